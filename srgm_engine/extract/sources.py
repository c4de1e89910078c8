"""Chooses the source of each of the tracker's tables, and reads them."""

from contextlib import ExitStack, closing
from functools import cache
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from srgm_engine.config.tracker import SourceSettings, TrackerSettings
from srgm_engine.config.web_services import WEB_SERVICES
from srgm_engine.extract.columns import RELEASES, REPORTS, TEST_HOURS, SourceTable
from srgm_engine.extract.from_database import DatabaseSource
from srgm_engine.extract.from_file import FileSource
from srgm_engine.extract.rows import Reading, Rows, Source

if TYPE_CHECKING:
    from srgm_engine.extract.web.source import WebSource


def sources_of(settings: TrackerSettings, timezone: str, reading: Reading) -> dict[SourceTable, Source]:
    """Databases come last, so that one is held no longer than it takes to read."""
    tracker_zone = settings.timezone or timezone
    tables = _for_databases(settings, reading)
    database = cache(lambda url: DatabaseSource(url, tables, tracker_zone))
    api = cache(lambda: web_source(settings, reading))
    first: dict[SourceTable, Source] = {}
    servers: dict[SourceTable, Source] = {}
    for table in (RELEASES, TEST_HOURS, REPORTS):
        own: SourceSettings = getattr(settings, table.setting)
        if own.enabled and own.file:
            # An export comes from the tracker; a sheet of hours or releases is kept by people.
            first[table] = FileSource(
                own.file, settings.projects, tracker_zone if table is REPORTS else timezone, reading.last
            )
        elif settings.uses_api(own):
            if table is not TEST_HOURS or WEB_SERVICES[settings.preset].has_test_hours:
                first[table] = api()
        elif (
            table is RELEASES
            and settings.releases.git
            and settings.preset == "generic"
            and not (own.url or own.query)
        ):
            # The tags stand in for the generic table of releases.
            continue
        elif own.enabled and (secret := own.url or settings.url):
            servers[table] = database(secret.get_secret_value())
    return first | servers


def _for_databases(settings: TrackerSettings, reading: Reading) -> TrackerSettings:
    # A query on SQLite cannot be interrupted, except by its own time-out.
    longest = max(min(settings.timeout_seconds, reading.deadline.seconds_left), 1e-3)
    changes: dict[str, object] = {"timeout_seconds": longest}
    if (service := WEB_SERVICES.get(settings.preset)) and not service.has_database:
        # A database beside such a tracker has the generic tables.
        changes |= {"preset": "generic", "projects": () if settings.api else settings.projects}
    return settings.model_copy(update=changes)


def web_source(settings: TrackerSettings, reading: Reading) -> "WebSource":
    source: WebSource = resolve_name(WEB_SERVICES[settings.preset].source)(settings, reading)
    return source


def read_sources(settings: TrackerSettings, timezone: str, reading: Reading) -> dict[SourceTable, Rows]:
    read = {}
    with ExitStack() as stack:
        for table, source in sources_of(settings, timezone, reading).items():
            if rows := stack.enter_context(closing(source)).read(table, getattr(settings, table.setting)):
                read[table] = rows
    return read
