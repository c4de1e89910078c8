"""Counts the defects that are open: tonight, and at the end of each week.

An open count is a count of rows. A report that nobody has analysed yet is a fraction of a defect to the fits,
but here it is one whole open defect.
"""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from srgm_engine.classify.further_defects import OF_A_REPORT
from srgm_engine.classify.rules import CRITICAL, SMOKE
from srgm_engine.classify.snapshot import day_for_each, days_of
from srgm_engine.classify.stage import Classified
from srgm_engine.config.criteria import Criterion
from srgm_engine.group.grid import WeekGrid
from srgm_engine.stats.arrays import Bools, Floats
from srgm_engine.stats.predictive.closing_rates import Lifetimes
from srgm_engine.tables.releases import OpenCounts

_COLUMNS = ["release", "modelled", "counted", "is_from_customer", *OF_A_REPORT]


class Backlog(NamedTuple):
    """A release's open defects, whenever they were filed, because they all ship with it."""

    open_defects: int = 0
    open_critical: int = 0
    # These are open and have no known severity, so each may be critical.
    open_unrated: int = 0
    unfixed_defects: int = 0
    unfixed_critical: int = 0
    # By version: the part that has no version or another spelling of this one, and its critical part.
    inherited: int = 0
    inherited_critical: int = 0
    # Where the source cannot tell open from closed, every defect is taken for open.
    is_known: bool = True
    # The open defects that a waiver frees, and the critical and unrated ones that are waived or put off.
    waived: int = 0
    freed_critical: int = 0
    freed_unrated: int = 0
    # The open reports whose fix version is the release; None where the source has no fix versions.
    must_fix: int | None = None
    waived_must_fix: int = 0
    # The critical defects closed without a fix since the last release, and the part that is waived.
    lately_unfixed: int = 0
    waived_unfixed: int = 0
    # Further ones that may count there, as their severity, resolution or day of closing is unknown.
    doubtful_unfixed: int = 0

    def against(self, limit: Criterion) -> tuple[int, int]:
        """How many reports are known to count against a limit on counts, and how many may."""
        count, doubtful = {
            "max_open_critical": (
                self.open_critical - self.freed_critical,
                self.open_unrated - self.freed_unrated,
            ),
            "max_open_must_fix": ((self.must_fix or 0) - self.waived_must_fix, 0),
            "max_unfixed_critical": (self.lately_unfixed - self.waived_unfixed, self.doubtful_unfixed),
            "max_open_defects": (self.open_defects - self.waived, 0),
        }[limit]
        return count, count + doubtful

    @property
    def open_counts(self) -> dict[str, Any]:
        """The columns of OpenCounts."""
        return {name: getattr(self, name) if self.is_known else None for name in OpenCounts.columns}


def defect_rows(classified: Classified, shares: Floats) -> pd.DataFrame:
    """Every report that is or may be a defect of a release. All open counts are counts of these rows.

    `found_weight` is a row's weight in the fits, and `shares` has that of a pending one, by release.
    """
    reports = classified.reports
    may_count = (reports["modelled"] | (reports["level"] == CRITICAL)) & ~reports["report_class"].isin(SMOKE)
    reports = reports.loc[may_count, [*_COLUMNS, "report_class", "period"]]
    is_confirmed = reports["report_class"] == "defect"
    own = reports[_COLUMNS].assign(
        opened_at=reports["reported_at"],
        is_older=reports["period"] == "before_test",
        is_unfixed=is_confirmed & reports["is_unfixed"],
        is_pending=~is_confirmed,
        found_weight=np.where(is_confirmed, 1.0, shares[reports["release"]]),
    )
    flags = dict.fromkeys(("modelled", "counted", "is_from_customer", "is_older", "is_pending"), False)
    further = classified.further_defects.assign(**flags, found_weight=0.0)
    rows = pd.concat([own, further.astype(own.dtypes.to_dict())], ignore_index=True) if len(further) else own
    return rows.assign(
        is_closed=days_of(rows["closed_at"]) < np.datetime64(classified.snapshot.cutoff), is_inherited=False
    )


def lifetimes_of(rows: pd.DataFrame, origin: Any) -> Lifetimes:
    """`rows` are those of `defect_rows`, and `origin` is the day from which their weeks count."""
    opened, closed = (
        (rows[name].to_numpy("datetime64[us]") - origin) / np.timedelta64(7, "D")
        for name in ("opened_at", "closed_at")
    )
    closed = np.where(rows["is_closed"], np.maximum(closed, opened), np.inf)
    return Lifetimes(opened, closed, ~(rows["level"] < CRITICAL).to_numpy())


def count_backlogs(classified: Classified, rows: pd.DataFrame) -> list[Backlog]:
    """Each release's backlog tonight. `rows` are those of `defect_rows`."""
    snapshot = classified.snapshot
    release, level = rows["release"].to_numpy(), rows["level"].to_numpy()
    is_open, is_critical, is_unrated = ~rows["is_closed"].to_numpy(), level == CRITICAL, np.isnan(level)
    is_unfixed = ~is_open & (rows["is_unfixed"] & ~rows["is_inherited"]).to_numpy()
    chosen = {
        "open_defects": is_open,
        "open_critical": is_open & is_critical,
        "open_unrated": is_open & is_unrated,
        "unfixed_defects": is_unfixed,
        "unfixed_critical": is_unfixed & is_critical,
        "inherited": is_open & rows["is_inherited"].to_numpy(),
        "inherited_critical": is_open & (rows["is_inherited"] & (rows["level"] == CRITICAL)).to_numpy(),
    }
    counts = {
        name: np.bincount(release[own], minlength=len(snapshot.timelines)) for name, own in chosen.items()
    }
    is_known = classified.tells_open_from_closed
    return [
        Backlog(**dict(zip(counts, values, strict=True)), is_known=is_known)
        for values in np.transpose(list(counts.values())).tolist()
    ]


def weekly_backlogs(classified: Classified, rows: pd.DataFrame, grid: WeekGrid) -> dict[str, Floats]:
    """The columns of `weekly_metrics` that count open and closed defects."""
    rows = rows[grid.has_weeks(rows)]
    first_day = day_for_each(rows, (each.first_week_start for each in classified.snapshot.timelines))
    end = first_day + 7 * grid.weeks[rows["release"].to_numpy()]
    opened_on, closed_on = days_of(rows["opened_at"]), days_of(rows["closed_at"])
    is_closed = rows["is_closed"].to_numpy()
    # What was already open when testing began arrives in week 1.
    arrives = (opened_on < end) & ~(is_closed & (closed_on < first_day))
    leaves = arrives & is_closed & (closed_on < end)
    arrival = grid.day_cells(rows, np.maximum(opened_on, first_day)) // 7
    departure = grid.day_cells(rows, np.where(leaves, closed_on, first_day)) // 7

    def open_after_each_week(chosen: Bools) -> Floats:
        change = grid.add_up(arrival, chosen & arrives) - grid.add_up(departure, chosen & leaves)
        return np.asarray(pd.Series(change).groupby(grid.release).cumsum(), dtype=np.float64)

    in_testing, is_critical = rows["counted"].to_numpy(), (rows["level"] == CRITICAL).to_numpy()
    weekly = {
        "open_defects": open_after_each_week(in_testing),
        "open_critical": open_after_each_week(in_testing & is_critical),
        "closed_defects": grid.add_up(departure, in_testing & leaves),
        "all_open_defects": open_after_each_week(np.ones(len(rows), dtype=bool)),
        "all_open_critical": open_after_each_week(is_critical),
    }
    return {
        name: each if classified.tells_open_from_closed else each * np.nan for name, each in weekly.items()
    }


def open_reports(classified: Classified, rows: pd.DataFrame) -> pd.DataFrame:
    """The reports that `Backlog.open_defects` counts. `rows` are those of `defect_rows`."""
    rows = rows[~rows["is_closed"]]
    names = pd.array([each.release_id for each in classified.snapshot.timelines], dtype="str")
    return rows[["report_id", "reported_at", "is_inherited"]].assign(
        release_id=names[rows["release"].to_numpy()], level=rows["level"]
    )
