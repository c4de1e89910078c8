"""A release's headline week by week, with the state of each week."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from srgm_engine.fit.catalogue import MODELS
from srgm_engine.fit.jobs import FitJob
from srgm_engine.stats.arrays import Bools, Floats
from srgm_engine.stats.stability import judge_weeks
from srgm_engine.tables.fits import Total
from srgm_engine.tables.releases import NewestHeadline, Stability

_FROM_THE_FIT = [*Total.filled(), "status", "total_kind", "interval_level"]


@dataclass(frozen=True)
class Headline:
    """The arrays hold one value for each complete week."""

    job: FitJob
    found: Floats
    totals: Floats
    changes: Floats
    had_effort: Bools
    states: NDArray[np.object_]
    shrinking: NDArray[np.object_]
    newest: NewestHeadline


def headlines_of(jobs: Mapping[str, FitJob], predictions: pd.DataFrame) -> dict[str, Headline]:
    rows = predictions[predictions["is_headline"].astype(bool)].sort_values("week")
    positions = rows.groupby("release_id").indices
    columns = ["week", "defects_found", "total_defects", "total_low", "total_high"]
    numbers = rows[columns].to_numpy(np.float64, na_value=np.nan)
    newest = rows.drop_duplicates("release_id", keep="last").set_index("release_id")[_FROM_THE_FIT]
    newest_of = newest.astype(object).where(newest.notna(), None).to_dict("index")
    return {
        release_id: _headline(
            job, numbers[positions.get(release_id, slice(0))], newest_of.get(release_id, {})
        )
        for release_id, job in jobs.items()
    }


def _headline(job: FitJob, fits: Floats, newest_fit: Mapping[Any, Any]) -> Headline:
    series, rule, key = job.series, job.stability, job.headline
    by_week = np.full((series.weeks, 4), np.nan)
    # The fits' own count replaces this one: for a release that continues another, it covers both.
    by_week[:, 0] = np.cumsum(series.defects)
    by_week[fits[:, 0].astype(int) - 1] = fits[:, 1:]
    found, totals, low, high = by_week.T
    # A total that was given as input never moves, which proves nothing.
    estimates = np.full_like(totals, np.nan) if MODELS[key.model].total_kind == "given" else totals
    had_effort = series.had_effort(key.time_basis)
    changes, states = judge_weeks(
        estimates,
        found,
        had_effort,
        threshold=rule.threshold,
        window=rule.window,
        min_defects=rule.min_defects,
        restarts=series.weeks_beside_dormancy,
    )

    widths = np.where(np.isnan(high), np.inf, high) - low
    earlier = np.concatenate([[np.nan], widths])[:-1]
    shrinking = (widths < earlier).astype(object)
    shrinking[np.isnan(widths) | np.isnan(earlier)] = None

    newest = NewestHeadline.blank(
        week=series.weeks or None,
        cum_hours=float(series.hours.sum()),
        confirmed_defects=int(series.confirmed.sum()),
        pending_reports=int(series.pending.sum()),
        defects_found=float(found[-1]) if series.weeks else 0.0,
        model=key.model,
        method=key.method,
        time_basis=key.time_basis,
        series=key.series,
        state=states[-1] if series.weeks else "too_early",
        stability_threshold=rule.threshold,
        **(newest_fit or {"status": "too_few_data"}),
    )
    return Headline(job, found, totals, changes, had_effort, states, shrinking, newest)


def stability_rows(headlines: Mapping[str, Headline], references: Mapping[str, Floats]) -> pd.DataFrame:
    parts = [
        {
            "release_id": np.full(len(each.found), release_id, dtype=object),
            "week": np.arange(1, len(each.found) + 1),
            "defects_found": each.found,
            "total_defects": each.totals,
            "relative_change": each.changes,
            "had_effort": each.had_effort,
            "state": each.states,
            "interval_shrinking": each.shrinking,
            "reference_total": references[release_id],
        }
        for release_id, each in headlines.items()
    ]
    if not parts:
        return Stability.frame()
    return pd.DataFrame({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})
