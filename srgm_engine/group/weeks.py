"""Builds the rows of `weekly_metrics`."""

from datetime import timedelta

import numpy as np
import pandas as pd

from srgm_engine.classify.snapshot import Snapshot, day_for_each, days_of
from srgm_engine.config.settings import Settings
from srgm_engine.group.grid import WeekGrid
from srgm_engine.stats.arrays import Floats

# Wood (1996) saw 90% of reports analysed within two weeks.
TRIAGE_TIME = timedelta(weeks=2)
MIN_ANALYSED_REPORTS = 20


def weekly_metrics(
    snapshot: Snapshot,
    counted: pd.DataFrame,
    logs: pd.DataFrame,
    grid: WeekGrid,
    usual_shares: Floats,
    settings: Settings,
) -> tuple[pd.DataFrame, Floats]:
    """A row for each cell of the grid, and each release's share of defects. `counted` have a `day_cell`."""
    timelines = snapshot.timelines
    weeks = pd.DataFrame({"release": grid.release, "week": grid.week})
    starts = day_for_each(weeks, (each.first_week_start for each in timelines)) + (grid.week - 1) * 7
    weeks["release_id"] = pd.array([each.release_id for each in timelines], dtype="str")[grid.release]
    weeks["week_start"] = starts.astype(object)
    weeks["is_complete"] = grid.week <= np.array([each.complete_weeks for each in timelines])[grid.release]

    log_cells = grid.day_cells(logs, days_of(logs["logged_at"])) // 7
    rerun_weights = np.array([settings.grouping_for(each.release_id).rerun_weight for each in timelines])
    weights = np.where(logs["is_rerun"], rerun_weights[logs["release"]], 1.0)
    for name in ("hours", "test_cases"):
        weeks[name] = grid.add_up(log_cells, logs[name].fillna(0) * weights)
    weeks["raw_hours"] = grid.add_up(log_cells, logs["hours"].fillna(0))

    cells = counted["day_cell"].to_numpy() // 7
    for name, classes in (
        ("defects", ["defect"]),
        ("smoke", ["duplicate", "non_defect"]),
        ("pending", ["pending"]),
    ):
        weeks[name] = grid.add_up(cells, counted["report_class"].isin(classes)).astype(np.int64)
    weeks["reports"] = weeks["defects"] + weeks["smoke"] + weeks["pending"]

    by_release = weeks.groupby("release")
    for name in ("hours", "test_cases", "reports", "defects"):
        weeks[f"cum_{name}"] = by_release[name].cumsum().round(6)
    is_mature = starts + 7 <= np.datetime64(snapshot.as_of - TRIAGE_TIME)
    shares = defect_shares(weeks[is_mature], usual_shares)
    weeks["defect_share"] = shares[grid.release]
    weeks["effective_defects"] = weeks["cum_defects"] + weeks["defect_share"] * by_release["pending"].cumsum()
    return weeks, shares


def defect_shares(mature: pd.DataFrame, usual: Floats) -> Floats:
    """The share of each release's analysed reports that were defects.

    `mature` counts `defects` and `smoke`. A release with too few keeps its `usual` share.
    """
    defects = np.bincount(mature["release"], weights=mature["defects"], minlength=len(usual))
    analysed = defects + np.bincount(mature["release"], weights=mature["smoke"], minlength=len(usual))
    known = analysed >= MIN_ANALYSED_REPORTS
    return np.where(known, defects / np.maximum(analysed, 1), usual)
