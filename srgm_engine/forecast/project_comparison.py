"""By date: sets how a project stands beside how it stood on its last ship days."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from statistics import median
from typing import NamedTuple, Self

from srgm_engine.config.criteria import PAST_RELEASES, limit_after
from srgm_engine.group.project_history import ARRIVAL_DAYS, Fixing, ProjectHistory

# A fast train has many ship days in this time, and all of them say how many new defects are usual.
_USUAL_WITHIN = timedelta(weeks=26)


class ShipDay(NamedTuple):
    day: date
    release_id: str
    is_patch: bool = False


@dataclass(frozen=True)
class ProjectComparison:
    # The releases that set the limit on open defects, the oldest first.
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
    has_closing_dates: bool

    @classmethod
    def of(
        cls,
        history: ProjectHistory,
        earlier: Sequence[ShipDay],
        shipped_on: date | None,
        open_now: int,
        is_patch: bool,
    ) -> Self | None:
        """`earlier` has the newest first. None if they are too early in the project's life to tell."""
        day, window = shipped_on or history.last_day, timedelta(days=ARRIVAL_DAYS)
        last = earlier[:PAST_RELEASES]
        ship_days = {each.day for each in earlier if each in last or day - each.day <= _USUAL_WITHIN}
        # These weeks end before the last four begin, or shipping during a surge would make it usual.
        ends = [
            end
            for end in {min(each, day - window) for each in ship_days}
            if end - window >= history.first_day - timedelta(days=1)
        ]
        if not ends:
            return None

        def usual_open(releases: Sequence[ShipDay]) -> float:
            return median(
                history.open_on(each.day)[0] if shipped_on else history.comparable_open_on(each.day)
                for each in releases
            )

        still_open = history.open_on(shipped_on)[0] if shipped_on else open_now
        # Nor may a few quick releases or patches make a grown backlog usual.
        settled = [each for each in earlier if day - each.day >= window and (is_patch or not each.is_patch)][
            :PAST_RELEASES
        ]
        if settled and limit_after(usual_open(settled)) < still_open <= limit_after(usual_open(last)):
            last = settled
        return cls(
            releases=tuple(each.release_id for each in reversed(last)),
            has_shipped=shipped_on is not None,
            open_defects=still_open,
            usual_open=usual_open(last),
            arrivals=history.in_days(history.found, day, ARRIVAL_DAYS),
            usual_arrivals=median(history.in_days(history.found, end, ARRIVAL_DAYS) for end in ends),
            fixing=history.fixing(day),
            defects=history.in_days(history.found, day, len(history.found)),
            has_closing_dates=history.has_closing_dates,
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
