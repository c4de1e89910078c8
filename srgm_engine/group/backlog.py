"""Counts the defects that are open: tonight, and at the end of each week."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from srgm_engine.classify.rules import CRITICAL, SMOKE
from srgm_engine.classify.snapshot import day_for_each, days_of
from srgm_engine.classify.stage import Classified
from srgm_engine.classify.timeline import start_of, week_of
from srgm_engine.group.grid import WeekGrid
from srgm_engine.stats.arrays import Floats
from srgm_engine.tables.releases import OpenCounts

_COLUMNS = [
    *("report_id", "release", "report_class", "level", "modelled", "period", "counted"),
    *("reported_at", "closed_at", "is_unfixed"),
]


class Backlog(NamedTuple):
    """Of all a release's reports, whenever they were filed: they all ship with it."""

    open_defects: float = 0.0
    open_critical: int = 0
    # Open, and with no known severity, so that each may be critical.
    open_unrated: int = 0
    unfixed_defects: int = 0
    unfixed_critical: int = 0
    # Where the source cannot tell, every defect is taken for open.
    is_known: bool = True
    # The part of open_defects that was reported in testing, and such defects closed in the running week.
    open_from_testing: float = 0.0
    just_closed: float = 0.0
    # The part that was reported before testing, and those of them that are or may be critical.
    carried: float = 0.0
    carried_critical: float = 0.0

    @property
    def open_counts(self) -> dict[str, Any]:
        """The columns of OpenCounts."""
        return {name: getattr(self, name) if self.is_known else None for name in OpenCounts.columns}


def defect_rows(classified: Classified, shares: Floats) -> pd.DataFrame:
    """The reports that are or may be defects, and what each counts as. `shares` is by release."""
    reports = classified.reports
    rows = reports.loc[
        (reports["modelled"] | (reports["level"] == CRITICAL)) & ~reports["report_class"].isin(SMOKE),
        _COLUMNS,
    ]
    found_weight = np.where(rows["report_class"] == "defect", 1.0, shares[rows["release"]])
    return rows.assign(
        found_weight=found_weight,
        open_weight=np.where(rows["level"] == CRITICAL, 1.0, found_weight),
        is_closed=days_of(rows["closed_at"]) < np.datetime64(classified.snapshot.as_of),
    )


def count_backlogs(
    classified: Classified, rows: pd.DataFrame, grid: WeekGrid
) -> tuple[list[Backlog], dict[str, Floats]]:
    """Each release's backlog, and the weekly columns. `rows` are those of `defect_rows`."""
    snapshot, reports, is_known = classified.snapshot, classified.reports, classified.tells_open_from_closed
    releases = len(snapshot.timelines)
    release, level = rows["release"].to_numpy(), rows["level"].to_numpy()
    is_critical, is_defect = level == CRITICAL, (rows["report_class"] == "defect").to_numpy()
    weight, is_closed = rows["open_weight"].to_numpy(), rows["is_closed"].to_numpy()
    closed_on, is_counted = days_of(rows["closed_at"]), rows["counted"].to_numpy()
    running_weeks = (
        each.first_week_start
        and start_of(week_of(snapshot.as_of, each.first_week_start), each.first_week_start)
        if each.phase == "in_test"
        else None
        for each in snapshot.timelines
    )
    is_unfixed = is_closed & is_defect & rows["is_unfixed"].to_numpy()
    is_carried = ~is_closed & (rows["period"] == "before_test").to_numpy()
    sums = [
        np.bincount(release, values, releases).round(6).astype(float)
        for values in (
            weight * ~is_closed,
            is_critical & ~is_closed,
            np.isnan(level) & ~is_closed,
            is_unfixed,
            is_unfixed & is_critical,
            weight * (is_counted & ~is_closed),
            weight * (is_counted & is_closed & (closed_on >= day_for_each(rows, running_weeks))),
            weight * is_carried,
            is_carried & (is_critical | np.isnan(level)),
        )
    ]
    further = classified.further_critical.reindex(
        [each.release_id for each in snapshot.timelines], fill_value=0
    ).to_numpy()
    shared = _open_elsewhere(reports, rows[~is_closed])
    sums[0] += further + np.bincount(shared["release"], minlength=releases)
    sums[1] += further + np.bincount(shared["release"], shared["level"] == CRITICAL, releases)
    backlogs = [
        Backlog(float(total), int(a), int(b), int(c), int(d), is_known, *map(float, parts))
        for total, a, b, c, d, *parts in zip(*sums, strict=True)
    ]

    in_weeks = is_counted & grid.has_weeks(rows)
    last_day = (
        day_for_each(rows, (each.first_week_start for each in snapshot.timelines))
        + 7 * grid.weeks[release]
        - 1
    )
    leaves = in_weeks & is_closed & (closed_on <= last_day)
    arrival = grid.day_cells(rows[in_weeks], days_of(rows["reported_at"])[in_weeks]) // 7
    departure = grid.day_cells(rows[leaves], closed_on[leaves]) // 7

    def open_after_each_week(values: Floats) -> Floats:
        change = np.bincount(arrival, values[in_weeks], grid.size) - np.bincount(
            departure, values[leaves], grid.size
        )
        return np.abs(pd.Series(change, dtype=float).groupby(grid.release).cumsum().to_numpy().round(6))

    weekly = {
        "open_defects": open_after_each_week(weight),
        "open_critical": open_after_each_week(is_critical * 1.0),
        "closed_defects": grid.add_up(departure, weight[leaves]),
    }
    return backlogs, {name: values if is_known else values * np.nan for name, values in weekly.items()}


def _open_elsewhere(reports: pd.DataFrame, still_open: pd.DataFrame) -> pd.DataFrame:
    """Open defects of other releases that a duplicate shows to be in this one too: `release` and `level`."""
    links = reports.loc[reports["duplicate_of"].notna(), ["release", "duplicate_of", "report_id"]]
    own = pd.MultiIndex.from_frame(still_open[["release", "report_id"]])
    links = links[~pd.MultiIndex.from_frame(links[["release", "report_id"]]).isin(own)]
    links = links[["release", "duplicate_of"]].drop_duplicates().set_axis(["release", "report_id"], axis=1)
    links = links.merge(still_open.groupby("report_id", as_index=False)[["level"]].max())
    # Ids may repeat between releases, and then a link stays within its own.
    namesakes = reports.loc[reports["report_id"].isin(links["report_id"]), ["release", "report_id"]]
    return links[
        ~pd.MultiIndex.from_frame(links[["release", "report_id"]]).isin(pd.MultiIndex.from_frame(namesakes))
    ]
