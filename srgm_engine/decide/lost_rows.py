"""Counts the reports and hours that the last run had of a release, and that are gone tonight."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd

from srgm_engine.classify.rules import CRITICAL
from srgm_engine.classify.snapshot import day_for_each, days_of
from srgm_engine.classify.stage import Classified
from srgm_engine.decide.memory import Baseline
from srgm_engine.stats.arrays import Floats
from srgm_engine.tables.releases import RowTotals

# A loss is large if lost >= max(_FEW, _LARGE_SHARE (held + lost)). It then counts until it is undone or
# accepted. The sizes are judgement: tidying takes fewer reports away, and corrections fewer hours.
_FEW_REPORTS, _FEW_HOURS, _LARGE_SHARE = 3, 8, 0.1
# A smaller loss only keeps a release from becoming ready, for this long.
_SMALL_LOSS_FADES = timedelta(weeks=3)


def has_lost_much(totals: RowTotals) -> bool:
    def is_large(lost: float | None, held: float | None, few: int) -> bool:
        return lost is not None and lost >= max(few, _LARGE_SHARE * ((held or 0) + lost))

    return is_large(totals.reports_lost, totals.reports_held, _FEW_REPORTS) or is_large(
        totals.hours_lost, totals.hours_held, _FEW_HOURS
    )


def row_totals(classified: Classified, baselines: Mapping[str, Baseline]) -> dict[str, RowTotals]:
    """Each release's rows and losses, but for `critical_lost`, which goes by ids."""
    snapshot, reports = classified.snapshot, classified.reports
    names = [each.release_id for each in snapshot.timelines]
    last_nights = [baselines[name].as_of if name in baselines else None for name in names]

    def sums(rows: pd.DataFrame, column: str, values: Floats) -> list[Floats]:
        """By release, over the days that are over tonight, and over those that were at the last run."""
        days = days_of(rows[column])
        spans = (days < np.datetime64(snapshot.as_of), days < day_for_each(rows, last_nights))
        return [
            np.bincount(rows["release"], values * span, len(names)).round(6).astype(float) for span in spans
        ]

    reports_held, reports_kept = sums(reports, "reported_at", np.ones(len(reports)))
    critical_held, _ = sums(reports, "reported_at", (reports["level"] == CRITICAL).to_numpy().astype(float))
    hours_held, hours_kept = sums(
        snapshot.logs, "logged_at", snapshot.logs["hours"].fillna(0).to_numpy(float)
    )
    found = {}
    for n, name in enumerate(names):
        totals = RowTotals(int(reports_held[n]), int(critical_held[n]), float(hours_held[n]), 0, 0, 0.0, None)
        if (last := baselines.get(name)) and last.totals.reports_held is not None:
            old = last.totals
            gone = np.array([old.reports_held, old.hours_held]) - [reports_kept[n], hours_kept[n]]
            # What an edit of the configuration or an earlier as-of day leaves out is not lost.
            is_meant = not last.is_comparable or snapshot.as_of < last.as_of
            gone = gone.clip(max=0) if is_meant else gone
            totals = _with_losses(totals, last, int(gone[0]), float(gone[1]), snapshot.as_of)
        found[name] = totals
    return found


def _with_losses(totals: RowTotals, last: Baseline, reports: int, hours: float, as_of: date) -> RowTotals:
    """`reports` and `hours` are gone since the last run, or have come back if they are negative."""
    reports_lost = max((last.totals.reports_lost or 0) + reports, 0)
    hours_lost = max(round((last.totals.hours_lost or 0) + hours, 6), 0.0)
    lost_on = as_of if reports >= _FEW_REPORTS or hours >= _FEW_HOURS else last.totals.lost_on
    if lost_on is None:
        return totals
    missing = replace(totals, reports_lost=reports_lost, hours_lost=hours_lost, lost_on=lost_on)
    may_tip = as_of - lost_on < _SMALL_LOSS_FADES and not last.was_ready
    is_missed = reports_lost >= _FEW_REPORTS or hours_lost >= _FEW_HOURS
    return missing if has_lost_much(missing) or (may_tip and is_missed) else totals
