"""What the last run published about a release: the baseline of tonight's alerts."""

import json
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from srgm_engine.classify.timeline import week_of
from srgm_engine.extract.from_file import is_line_number
from srgm_engine.tables.decisions import Outlook
from srgm_engine.tables.releases import Digest, ReleaseSummary

HISTORY_DAYS = 56
NEVER_PUBLISHED = ReleaseSummary.blank(release_id="", phase="", run_id="")


class PublishedWeek(NamedTuple):
    found: float
    reference_total: float | None
    total: float | None
    state: str


class PastDay(NamedTuple):
    """Of `decision_history`."""

    as_of: date
    is_ready: bool
    planned_end: date | None
    probability_by_planned_end: float | None


class ToldVerdict(NamedTuple):
    as_of: date
    is_ready: bool


class ReportKey(NamedTuple):
    """Ids can start anew in each release, so a report is known by its day of filing too."""

    report_id: str
    reported_on: str
    # A line's number changes between exports, so reports without an id are counted by their day instead.
    place_in_day: int = 0

    @classmethod
    def of_each(cls, ids_and_days: Iterable[tuple[str, object]]) -> list["ReportKey"]:
        seen, keys = Counter[str](), []
        for report_id, day in ids_and_days:
            if is_line_number(report_id):
                seen[str(day)] += 1
                keys.append(cls("", str(day), seen[str(day)]))
            else:
                keys.append(cls(report_id, str(day)))
        return keys

    @classmethod
    def all_in(cls, report_ids: str | None) -> set["ReportKey"]:
        return set(cls.of_each(json.loads(report_ids or "{}").items()))


class Standing(NamedTuple):
    """Of a report in `release_reports`. A waived one has none."""

    is_blocking: bool
    counts_as_critical: bool
    is_must_fix: bool


@dataclass
class Published:
    # Blank for a release that was never published.
    summary: ReleaseSummary = NEVER_PUBLISHED
    outlook: Outlook | None = None
    # The `settings` of the run that published it.
    settings: str | None = None
    weeks: dict[int, PublishedWeek] = field(default_factory=dict)
    spike_weeks: set[int] = field(default_factory=set)
    # The kind and `week_start` of all its alerts.
    alerts: set[tuple[str, date]] = field(default_factory=set)
    # Its newest verdict_changed, the reports that any new_blocker has named, and its part of the last digest.
    told: ToldVerdict | None = None
    announced: set[ReportKey] = field(default_factory=set)
    digest: Digest | None = None
    mailed_on: set[date] = field(default_factory=set)
    # Its critical and must-fix reports, but for those that wait to be announced.
    watched: dict[ReportKey, Standing] = field(default_factory=dict)
    # Its decisions of the last HISTORY_DAYS, the oldest first.
    days: list[PastDay] = field(default_factory=list)

    @property
    def was_told_ready(self) -> bool:
        """Whether it was ready last night, and that was not withheld from all mail, the digest included."""
        if not (self.outlook and self.outlook.is_ready):
            return False
        if self.told is None or self.told.is_ready:
            return True
        told_on, digest_on = self.told.as_of, self.digest and self.digest.written_on
        return any(each.is_ready and told_on < each.as_of == digest_on for each in self.days)

    def numbered_from(self, first_week_start: date) -> "Published":
        """The same calendar weeks under tonight's numbers, which change when the start of testing moves."""
        shift = ((self.summary.first_week_start or first_week_start) - first_week_start).days // 7
        week = self.summary.week
        return replace(
            self,
            summary=replace(self.summary, first_week_start=first_week_start, week=week and week + shift),
            weeks={week + shift: each for week, each in self.weeks.items() if week + shift >= 1},
            spike_weeks={week + shift for week in self.spike_weeks},
        )

    def alerted_weeks(self, kind: str) -> set[int]:
        first = self.summary.first_week_start
        return {week_of(start, first) for alerted, start in self.alerts if first and alerted == kind}
