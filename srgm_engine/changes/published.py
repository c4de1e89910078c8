"""What the last run published about a release: the baseline of tonight's alerts."""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from srgm_engine.classify.timeline import week_of
from srgm_engine.tables.decisions import Outlook
from srgm_engine.tables.releases import ReleaseSummary

NEVER_PUBLISHED = ReleaseSummary.blank(release_id="", phase="", run_id="")


class PublishedWeek(NamedTuple):
    found: float
    reference_total: float | None
    total: float | None
    state: str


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
