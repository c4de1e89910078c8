"""Rows that the last run had of a release, and that are gone tonight."""

from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from srgm_engine.changes.published import Published
from srgm_engine.changes.settings_edits import chooses_other_rows
from srgm_engine.classify.rules import CRITICAL
from srgm_engine.classify.snapshot import day_for_each, days_of
from srgm_engine.classify.stage import Classified
from srgm_engine.config.settings import Settings

# Ordinary tidying takes fewer reports away, and ordinary corrections fewer hours.
_FEW_REPORTS, _FEW_HOURS = 3, 8
# A loss of this share is missed until it is undone or accepted; a smaller one, for some weeks.
_LARGE_SHARE = 0.1
_SMALL_LOSS_FADES = timedelta(weeks=3)


class Holding(NamedTuple):
    """Columns of `release_summary`."""

    reports_held: int
    critical_held: int
    hours_held: float
    reports_lost: int = 0
    critical_lost: int = 0
    hours_lost: float = 0.0
    lost_on: date | None = None

    @property
    def has_lost_much(self) -> bool:
        return (
            self.critical_lost > 0
            or self.reports_lost >= max(_FEW_REPORTS, _LARGE_SHARE * (self.reports_held + self.reports_lost))
            or self.hours_lost >= max(_FEW_HOURS, _LARGE_SHARE * (self.hours_held + self.hours_lost))
        )


def holdings(
    classified: Classified, published: Mapping[str, Published], settings: Settings
) -> dict[str, Holding]:
    snapshot, reports = classified.snapshot, classified.reports
    before = [published.get(each.release_id, Published()) for each in snapshot.timelines]

    def sums(rows: pd.DataFrame, column: str, values: Any) -> list[Any]:
        """Of all rows, and of those from the days that the last run saw."""
        was_seen = days_of(rows[column]) < day_for_each(rows, (each.summary.as_of for each in before))
        return [
            np.bincount(rows["release"], own, len(before)).round(6) for own in (values, values * was_seen)
        ]

    is_critical = (reports["level"] == CRITICAL).to_numpy(float)
    held, kept = np.transpose(
        [
            sums(reports, "reported_at", np.ones(len(reports))),
            sums(reports, "reported_at", is_critical),
            sums(snapshot.logs, "logged_at", snapshot.logs["hours"].fillna(0).to_numpy(float)),
        ],
        (1, 2, 0),
    ).tolist()
    edited = {stored: chooses_other_rows(stored, settings) for stored in {each.settings for each in before}}
    found = {}
    for timeline, last, (count, critical, hours), own in zip(
        snapshot.timelines, before, held, kept, strict=True
    ):
        holding, old = Holding(int(count), int(critical), hours), last.summary
        if old.as_of and old.reports_held is not None:
            gone = np.array([old.reports_held, old.critical_held, old.hours_held]) - own
            # What an edit of the configuration or an earlier as-of day leaves out is not lost.
            is_meant = edited[last.settings] or snapshot.as_of < old.as_of
            holding = _with_losses(
                holding, last, (gone.clip(max=0) if is_meant else gone).tolist(), snapshot.as_of
            )
        found[timeline.release_id] = holding
    return found


def _with_losses(holding: Holding, last: Published, gone: list[float], as_of: date) -> Holding:
    (reports, critical, hours), old = gone, last.summary
    # Lowering a severity loses no report, and closed ones hold nothing back.
    blockers = max(int(min(reports, critical, old.open_critical or 0)), 0)
    reports_lost = max((old.reports_lost or 0) + int(reports), 0)
    missing = holding._replace(
        reports_lost=reports_lost,
        critical_lost=min((old.critical_lost or 0) + blockers, reports_lost),
        hours_lost=max(round((old.hours_lost or 0) + hours, 6), 0.0),
        lost_on=as_of if blockers or reports >= _FEW_REPORTS or hours >= _FEW_HOURS else old.lost_on,
    )
    if missing.lost_on is None:
        return holding
    # A small loss matters only in that it could tip the verdict.
    was_met = last.outlook is not None and last.outlook.ship_verdict == "met"
    may_tip = as_of - missing.lost_on < _SMALL_LOSS_FADES and not was_met
    is_missed = reports_lost >= _FEW_REPORTS or missing.hours_lost >= _FEW_HOURS
    return missing if missing.has_lost_much or (may_tip and is_missed) else holding
