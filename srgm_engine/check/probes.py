"""Tries each thing that a run reads from or writes to, and changes none of them unless asked to send."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from urllib.parse import urlsplit

import sqlalchemy as sa

from srgm_engine.alert.channel import Channel
from srgm_engine.alert.courier import Courier, as_one_error
from srgm_engine.alert.operator import Operator
from srgm_engine.config.known_trackers import known_tracker
from srgm_engine.config.operations import WarehouseSettings
from srgm_engine.config.settings import Settings
from srgm_engine.connections.databases import describe
from srgm_engine.errors import SrgmError, require_writable
from srgm_engine.extract.columns import RELEASES, REPORTS, TEST_HOURS, SourceTable
from srgm_engine.extract.rows import Reading, Rows
from srgm_engine.extract.source_file import LastReading, MissingColumnError
from srgm_engine.extract.sources import sources_of
from srgm_engine.guess.stage import with_offers
from srgm_engine.publish.connection import clear_errors, connect, require_folder_of, sqlite_file, url_of
from srgm_engine.publish.deliveries import NOBODY
from srgm_engine.publish.schema import known_versions, stored_version
from srgm_engine.runtime.deadline import Deadline

_WITHOUT = {TEST_HOURS: "none: calendar time is used", RELEASES: "none: taken from the reports"}
_MAY_CREATE = sa.text(
    """
    SELECT CASE WHEN current_schema() IS NOT NULL THEN has_schema_privilege(current_schema(), 'CREATE')
        ELSE :creates_schema AND has_database_privilege(current_database(), 'CREATE') END
    """
)
_MAY_PUBLISH = sa.text("SELECT has_table_privilege('runs', 'INSERT')")


@dataclass(frozen=True)
class Probe:
    name: str
    place: str
    finding: str = ""
    error: SrgmError | None = None


def probe_sources(
    settings: Settings, last: LastReading
) -> tuple[list[Probe], dict[SourceTable, Rows], list[str]]:
    """The probes, the rows and the survey. One source's failure hides no other's."""
    reading = Reading(settings.run, Deadline(settings.run.deadline_minutes), last=last)
    sources = sources_of(settings.tracker, settings.calendar.timezone, reading)
    probes, read, survey = [], {}, []
    for table in (REPORTS, TEST_HOURS, RELEASES):
        probes.append(Probe(table.setting, "", _WITHOUT.get(table, "none")))
        if source := sources.get(table):
            try:
                with closing(source):
                    rows = source.read(table, getattr(settings.tracker, table.setting))
                if rows:
                    read[table] = rows
                    export = f" from {known_tracker(rows.vocabulary).name}" * (rows.vocabulary != "generic")
                    finding = f"{rows.is_first.sum() + len(rows.skipped):,} rows{export}"
                    probes[-1] = Probe(table.setting, source.place, finding)
            except MissingColumnError as error:
                probes[-1] = Probe(table.setting, source.place, error=with_offers(error, settings.tracker))
            except SrgmError as error:
                probes[-1] = Probe(table.setting, source.place, error=error)
    for source in dict.fromkeys(sources.values()):
        with closing(source):
            survey += source.survey()
    return probes, read, survey


def probe_outputs(settings: Settings, send_test: bool) -> Iterator[Probe]:
    warehouse, alerts = settings.warehouse, settings.alerts
    yield _probe("warehouse", describe(url_of(warehouse)), lambda: _warehouse(warehouse))
    of_releases = [address for release in settings.releases.values() for address in release.to]
    addresses = list(dict.fromkeys([*alerts.to, *alerts.operator, *of_releases]))
    courier = Courier(alerts, settings.all_webhooks)

    def attempt(channel: Channel, recipients: Sequence[str]) -> str:
        if not send_test:
            return channel.probe(recipients)
        notice = Operator.of(settings).notice(
            "a test", "`srgm check --send-test` sent this. Nothing is wrong.", "test"
        )
        if problems := [x for each in recipients or [NOBODY] if (x := courier.deliver(notice, each))]:
            raise as_one_error("The test did not arrive.", problems)
        return "took the test" + f" for {', '.join(recipients)}" * (
            channel is courier.mail and bool(recipients)
        )

    yield _probe("mail", courier.mail.place, partial(attempt, courier.mail, addresses))
    for name, channel in courier.webhooks.items():
        yield _probe("webhook", channel.place, partial(attempt, channel, [name]))
    if alerts.heartbeat_url:
        host = urlsplit(alerts.heartbeat_url.get_secret_value()).hostname
        yield Probe("heartbeat", str(host), "not tried, as it would count as a good run")
    if folder := settings.report.folder:
        yield _probe("report", str(folder), lambda: require_writable(folder, "folder under [report]"))


def _probe(name: str, place: str, attempt: Callable[[], str]) -> Probe:
    try:
        return Probe(name, place, attempt())
    except SrgmError as error:
        return Probe(name, place, error=error)


def _warehouse(settings: WarehouseSettings) -> str:
    place = describe(url_of(settings))
    if file := sqlite_file(settings):
        require_folder_of(file)
        require_writable(file.parent, "url under [warehouse]")
        if not file.exists():
            return "the first run will create it"
    with clear_errors(settings), connect(settings, read_only=True) as connection, connection.begin():
        version = stored_version(connection, place)
        if file:
            may_write = os.access(file, os.W_OK)
        elif version:
            may_write = bool(connection.scalar(_MAY_PUBLISH))
        else:
            may_write = bool(connection.scalar(_MAY_CREATE, {"creates_schema": bool(settings.schema_name)}))
    if not may_write:
        raise SrgmError(f"This user may not write to the warehouse {place}. Grant that, or use its owner.")
    if version is None:
        return "empty: the first run will create its tables"
    return "up to date" if version == known_versions()[-1] else "the next run will upgrade it"
