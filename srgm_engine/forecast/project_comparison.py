"""By date: sets how a project stands beside how it stood on its last ship days."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from statistics import median
from typing import Self

from srgm_engine.config.criteria import PAST_RELEASES, limit_after
from srgm_engine.group.project_history import ARRIVAL_DAYS, Fixing, ProjectHistory

# A fast train has many ship days in this time, and all of them say how many new defects are usual.
_USUAL_WITHIN = timedelta(weeks=26)


@dataclass(frozen=True)
class ProjectComparison:
    # The last releases, the oldest first.
    releases: tuple[str, ...]
    # Whether the figures are of the release's ship day, and not of today.
    has_shipped: bool
    open_defects: int
    usual_open: float
    # The new defects in the last ARRIVAL_DAYS.
    arrivals: float
    usual_arrivals: float
    fixing: Fixing
    # All defects that the project has had.
    defects: float

    @classmethod
    def of(
        cls,
        history: ProjectHistory,
        earlier: Sequence[tuple[str, date]],
        shipped_on: date | None,
        open_now: int,
    ) -> Self | None:
        """`earlier` are releases and their ship days, the newest first.

        None if they are too early to tell.
        """
        day, window = shipped_on or history.last_day, timedelta(days=ARRIVAL_DAYS)
        last = earlier[:PAST_RELEASES]
        ship_days = {each for _, each in last} | {each for _, each in earlier if day - each <= _USUAL_WITHIN}
        # These weeks end before the last four begin, or a train that has shipped in a surge would call it
        # usual.
        ends = [
            end
            for end in {min(each, day - window) for each in ship_days}
            if end - window >= history.first_day - timedelta(days=1)
        ]
        if not ends:
            return None
        return cls(
            releases=tuple(name for name, _ in reversed(last)),
            has_shipped=shipped_on is not None,
            open_defects=history.open_on(shipped_on)[0] if shipped_on else open_now,
            usual_open=median(
                history.open_on(each)[0] if shipped_on else history.comparable_open_on(each)
                for _, each in last
            ),
            arrivals=history.in_days(history.found, day, ARRIVAL_DAYS),
            usual_arrivals=median(history.in_days(history.found, end, ARRIVAL_DAYS) for end in ends),
            fixing=history.fixing(day),
            defects=history.in_days(history.found, day, len(history.found)),
        )

    @property
    def open_limit(self) -> int:
        return limit_after(self.usual_open)

    @property
    def arrival_limit(self) -> int:
        return limit_after(self.usual_arrivals)

    @property
    def failures(self) -> list[str]:
        """The ways in which it is unlike the last releases, as keys of SHIP_REASONS."""
        tests = {
            "backlog_grew": self.open_defects > self.open_limit,
            "arrivals_rose": self.arrivals > self.arrival_limit,
            "fixing_stalled": self.fixing.is_stalled,
        }
        return [reason for reason, fails in tests.items() if fails]
