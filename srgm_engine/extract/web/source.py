"""What the sources behind a web API share."""

import logging
import re
import time
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from srgm_engine.config.known_trackers import known_tracker
from srgm_engine.config.tracker import SourceSettings, TrackerSettings
from srgm_engine.errors import InputError, ServerError, SrgmError, near_miss
from srgm_engine.extract.columns import ONLY_IF_NAMED, RELEASES, REPORTS, TEST_HOURS, SourceTable
from srgm_engine.extract.rows import Reading, Rows, Source
from srgm_engine.extract.web.client import Client
from srgm_engine.extract.web.mirror import Record
from srgm_engine.files.origin import Origin, in_section

log = logging.getLogger(__name__)

Row = dict[str, Any]
# A count may be off by this many issues, however small it is.
FEW = 3
# The label of an issue whose logged time is test hours.
TEST_LABEL = "test-effort"
# Later stages tell by their absence that the source has no such thing.
_ONLY_IF_CHOSEN = ("release_id", "fix_version", *ONLY_IF_NAMED)
_RELEASE_COLUMNS = ("project", "release_id", "qa_end", "planned_end")
_LOG_COLUMNS = ("project", "log_id", "release_id", "logged_at", "hours")


class WebSource(Source):
    client: Client

    def __init__(self, tracker: TrackerSettings, reading: Reading, usual: Mapping[str, str]) -> None:
        self.place, self.tracker, self.reading = str(tracker.api), tracker, reading
        self.name = known_tracker(tracker.preset).name
        own = tracker.reports.columns if tracker.uses_api(tracker.reports) else {}
        roles = [*usual, *ONLY_IF_NAMED]
        for role in own.keys() - roles:
            hint = near_miss(role, roles) or f"Those are {', '.join(roles)}."
            raise InputError(
                f"{role} under [{REPORTS.section}.columns] cannot be chosen through an api. {hint}"
            )
        # The field or the labels that hold each role; "" for none.
        self.chosen = {**usual, **dict.fromkeys(ONLY_IF_NAMED, ""), **own}
        self._failure: SrgmError | None = None

    def read(self, wanted: SourceTable, settings: SourceSettings) -> Rows | None:
        # A refused login is not repeated, as that can lock the account.
        if self._failure and not isinstance(self._failure, InputError):
            raise self._failure
        if wanted is RELEASES and not (self.chosen["release_id"] or self.tracker.is_by_date):
            return None
        try:
            return self._read(wanted, settings)
        except SrgmError as error:
            self._failure = error
            raise

    def survey(self) -> list[str]:
        found: list[str] = []
        if not self._failure or isinstance(self._failure, InputError):
            with suppress(SrgmError):
                found.extend(self._survey())
        return found

    def close(self) -> None:
        self.client.close()

    @abstractmethod
    def find_project(self, name: str) -> bool:
        """For `srgm init`, where an address could be that of several services. It may raise for a no."""

    @abstractmethod
    def _read(self, wanted: SourceTable, settings: SourceSettings) -> Rows: ...

    @abstractmethod
    def _survey(self) -> Iterator[str]: ...

    def _rows(
        self, wanted: SourceTable, settings: SourceSettings, columns: Sequence[str], rows: Iterable[Row]
    ) -> Rows:
        kept = [x for x in columns if x not in _ONLY_IF_CHOSEN or self.chosen[x] or wanted is RELEASES]
        frame = pd.DataFrame(list(rows), columns=kept, dtype=object).astype("str")
        frame = frame.apply(lambda cells: cells.str.strip()) if len(frame) else frame
        return self._as_rows(wanted, settings, frame.mask(frame == ""))

    def _as_rows(self, wanted: SourceTable, settings: SourceSettings, frame: pd.DataFrame) -> Rows:
        ids, setting = frame[wanted.id_column], in_section(wanted.section)
        return Rows(
            wanted,
            settings,
            frame,
            {
                column: Origin(f"{self.place}, {column}", lambda row: str(ids[row]), setting)
                for column in frame.columns
            },
            numeric_version=np.zeros(len(frame), dtype=bool),
            timezone="UTC",
            vocabulary=self.tracker.preset,
            headings={role: name for role, name in self.chosen.items() if name and wanted is REPORTS},
        )

    def _hours(self, issues: Iterable[Record], settings: SourceSettings) -> Rows:
        """Each issue has its `project`, its `releases` with their ids, and `logs` of id, time and seconds.

        Its hours are shared evenly among its releases, so that none counts twice.
        """
        rows = [
            {
                "project": issue["project"],
                "log_id": f"{log_id}/{version_id}",
                "release_id": release,
                "logged_at": logged_at,
                "hours": repr(seconds / 3600 / len(releases)),
            }
            for issue in issues
            for releases in [(issue["releases"] if self.chosen["release_id"] else {}) or {None: 0}]
            for log_id, logged_at, seconds in issue["logs"]
            for release, version_id in releases.items()
        ]
        as_read = settings.model_copy(update={"hours_unit": "hours", "hours_are": "per-period"})
        return self._rows(TEST_HOURS, as_read, _LOG_COLUMNS, rows)

    def _releases(
        self, listed: Sequence[Row], named: set[tuple[str, str]] | None, settings: SourceSettings
    ) -> Rows:
        """`named` are the projects and releases of a field that is no list of versions or milestones."""
        if named is not None:
            dated = {(each["project"], each["release_id"].strip()): each for each in listed}
            listed = [
                dated.get(key) or dict(zip(_RELEASE_COLUMNS, key, strict=False)) for key in sorted(named)
            ]
        return self._rows(RELEASES, settings, _RELEASE_COLUMNS, listed)


def is_label_pattern(choice: str) -> bool:
    return choice.lower().startswith("label:")


def from_labels(choice: str, labels: Iterable[str]) -> list[str]:
    """What the * of a choice such as "label:found in *" stands for in each label that fits."""
    before, star, after = choice[len("label:") :].strip().partition("*")
    if not star:
        raise InputError(f'{choice!r} needs a * where the value stands, as in "label:found in *"')
    pattern = re.compile(f"{re.escape(before)}(.*\\S.*){re.escape(after)}", re.IGNORECASE)
    return [found[1].strip() for label in labels if (found := pattern.fullmatch(label))]


def as_text(value: str | float) -> str:
    return f"{value:.15g}" if isinstance(value, float) else str(value).strip()


def in_one_text(values: Iterable[str]) -> str | None:
    return ", ".join(sorted(set(values))) or None


def require_all(read: int, counted: int, place: str, what: str, *, exactly: bool = False) -> None:
    """A server's own count lags a little behind its issues."""
    problem = f"{place} counts {counted:,} {what}, but gave only {read:,}"
    if counted - read > (0 if exactly else FEW + 0.02 * counted):
        raise ServerError(f"{problem}, so none of them is used.")
    if counted > read:
        log.warning("%s. So small a gap is taken for a count that lags.", problem)


class Progress:
    """Logs each tenth of a long read, and at least once a minute."""

    def __init__(self, what: str, total: int) -> None:
        self._what, self._total, self._done, self._said, self._said_at = what, total, 0, 0, time.monotonic()

    def add(self, count: int) -> None:
        self._done += count
        if self._done - self._said >= max(self._total / 10, 200) or time.monotonic() > self._said_at + 60:
            of_total = f" of {self._total:,}" * (self._total >= self._done)
            log.info("Read %s%s %s.", f"{self._done:,}", of_total, self._what)
            self._said, self._said_at = self._done, time.monotonic()
