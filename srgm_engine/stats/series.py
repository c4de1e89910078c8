"""What is fitted, whether it comes from a file or a tracker."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from srgm_engine.stats.arrays import Bools, Floats, Ints

if TYPE_CHECKING:
    from srgm_engine.stats.bemar import GapPrior

# Shared, as each new object brings the garbage collector nearer when there are thousands of series.
_NONE: Mapping[str, Any] = {}


# Not frozen only because that would make it several times slower to create.
@dataclass(eq=False)
class Series:
    """The effort and the count of each week. A week may also be a row of a file, or one failure."""

    effort: Floats
    counts: Floats
    release: str = ""
    # For a file: whether each row is one failure, and the test time at which the watching stopped.
    exact: bool = False
    observed_until: float = 0.0
    # For a tracker: what the effort is, and whether the counts are defects or reports.
    time_basis: str = ""
    counted: str = "defects"
    # The weeks that count towards stability, where the effort does not tell: on calendar time.
    had_effort: Bools | None = None
    # The weeks in which the stability window starts anew.
    restarts: frozenset[int] = frozenset()
    # When the counts are problem reports: the share that are defects, and each week's defects so far.
    defect_share: float = 1.0
    defects_found: Floats | None = None
    # What only some models need. A configured debugging index comes before the tracker's weekly one.
    stages: "Stages | None" = None
    components: Mapping[str, "Component"] = field(default_factory=lambda: _NONE)
    expected_total: float | None = None
    intervals: "BemarIntervals | None" = None
    debugging_index: Floats | None = None
    # Each week's effort of each kind.
    covariates: Mapping[str, Floats] = field(default_factory=lambda: _NONE)

    @classmethod
    def of_totals(
        cls, release: str, cum_time: Floats, cum_counts: Floats, until: float | None = None
    ) -> "Series":
        """With `until`, the times are those of single failures."""
        effort, counts = (values - np.append(0.0, values[:-1]) for values in (cum_time, cum_counts))
        return cls(
            effort, counts, release, until is not None, float(cum_time[-1]) if until is None else until
        )

    @classmethod
    def end_to_end(
        cls, releases: Sequence[str], cum_time: Floats, cum_counts: Floats, lengths: Ints
    ) -> list["Series"]:
        """As `of_totals`, for many series that follow each other in the arrays."""
        ends = lengths.cumsum()
        starts, effort, counts = ends - lengths, cum_time.copy(), cum_counts.copy()
        for steps, totals in ((effort, cum_time), (counts, cum_counts)):
            steps[1:] -= totals[:-1]
            steps[starts] = totals[starts]
        many = []
        for name, own, until in zip(
            releases, map(slice, starts.tolist(), ends.tolist()), cum_time[ends - 1].tolist(), strict=True
        ):
            many.append(series := cls(effort[own], counts[own], name, False, until))
            series.cum_time, series.cum_counts = cum_time[own], cum_counts[own]
        return many

    def __len__(self) -> int:
        return len(self.effort)

    @cached_property
    def cum_time(self) -> Floats:
        return self.effort.cumsum(dtype=np.float64)

    @cached_property
    def cum_counts(self) -> Floats:
        return self.counts.cumsum(dtype=np.float64)

    @property
    def worked(self) -> Bools:
        return self.effort > 0 if self.had_effort is None else self.had_effort

    def periods(self, week: int) -> int:
        """How many of the weeks up to this one had some effort."""
        return int(np.count_nonzero(self.effort[:week]))

    def found(self, week: int) -> float:
        return float(self.cum_counts[week - 1]) if week else 0.0


@dataclass(frozen=True)
class Stages:
    """The whole history of the code under test, which may begin with earlier releases."""

    observed: Series
    # For each arrival of new code: how many weeks of the history come before it.
    starts: tuple[int, ...]
    # How many weeks of the history come before the series' own week 1.
    lead: int = 0

    @classmethod
    def of(cls, observed: Series, first_weeks: Sequence[int]) -> "Stages":
        """One release, with new code from each of the given weeks. Weeks outside its own are left out."""
        return cls(observed, tuple(sorted({week - 1 for week in first_weeks if 1 < week <= len(observed)})))

    def continued_by(self, later: "Stages", after_weeks: int, *, shared_clock: bool) -> "Stages":
        """This history and a later release, which began `after_weeks` into the newest release here.

        In weeks that overlap, counts add up, and so does effort unless it is a `shared_clock`: the calendar.
        """
        lead = min(self.lead + after_weeks, len(self.observed))
        weeks = max(len(self.observed), lead + len(later.observed))

        def placed(values: Floats, first: int) -> Floats:
            return np.concatenate([np.zeros(first), values, np.zeros(weeks - first - len(values))])

        merge = np.maximum if shared_clock else np.add
        effort = merge(placed(self.observed.effort, 0), placed(later.observed.effort, lead))
        counts = placed(self.observed.counts, 0) + placed(later.observed.counts, lead)
        starts = {*self.starts, lead, *(lead + start for start in later.starts)}
        return Stages(Series(effort, counts), tuple(sorted(starts)), lead)


@dataclass(frozen=True)
class Component:
    observed: Series
    # For each week of the series: how many of the component's own rows are known by then.
    rows: Ints


@dataclass(frozen=True)
class BemarIntervals:
    """The test intervals that Bemar counts."""

    counts: Floats
    # For each week of the series: how many intervals are over by then.
    elapsed: Ints
    planned: int
    # For each week of the series; empty when the uniform prior is wanted.
    priors: "Sequence[GapPrior | None]" = ()
