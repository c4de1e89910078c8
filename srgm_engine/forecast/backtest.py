"""Cuts past series short, forecasts the rest, and scores the forecasts."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.periods import join_idle_weeks
from srgm_engine.stats.predictive.baselines import (
    History,
    goel_okumoto_means,
    last_quarter_means,
    poisson_quantile,
)
from srgm_engine.stats.predictive.distribution import Forecast, interval
from srgm_engine.stats.predictive.posterior import DRIFT

CUTS = (0.5, 0.6, 0.7, 0.8)
_FEWEST_PERIODS = 2


@dataclass(frozen=True)
class Case:
    release: str
    periods: int
    history: History
    # Two of each: to the end of the series, and through the next period.
    horizons: Floats
    actual: Floats
    final_count: float


# From a level to limits, indexed by (low, median, high), case and horizon.
Limits = Callable[[float], Floats]


def cases_of(
    release: str, cum_time: Floats, cum_defects: Floats, cuts: Sequence[float] = CUTS
) -> Iterator[Case]:
    """Leaves out a cut with nothing to go on or nothing to forecast, and a series without defects."""
    effort, counts = np.diff(cum_time, prepend=0.0), np.diff(cum_defects, prepend=0.0)
    for cut in cuts:
        periods = round(cut * len(cum_time))
        history = join_idle_weeks(effort[:periods], counts[:periods])
        horizons, actual = join_idle_weeks(effort[periods:], counts[periods:])
        if len(history[0]) >= _FEWEST_PERIODS and horizons.size and cum_defects[-1] > 0:
            yield Case(release, periods, history, horizons[[-1, 0]], actual[[-1, 0]], float(cum_defects[-1]))


def forecast_limits(cases: Sequence[Case], typical_drift: float = DRIFT) -> Limits:
    forecasts = (Forecast.of(*case.history, typical_drift=typical_drift) for case in cases)
    counts = np.array(
        [each.counts(each.expected(case.horizons)) for each, case in zip(forecasts, cases, strict=True)]
    )
    return partial(interval, counts)


def baseline_limits(cases: Sequence[Case]) -> dict[str, Limits]:
    histories, horizons = [case.history for case in cases], np.array([case.horizons for case in cases])
    means = {
        "goel_okumoto_ls": goel_okumoto_means("ls", histories, horizons),
        "goel_okumoto_ml": goel_okumoto_means("ml", histories, horizons),
        "last_quarter_rate": last_quarter_means(histories, horizons),
    }
    return {name: partial(_poisson_limits, mean) for name, mean in means.items()}


def _poisson_limits(mean: Floats, level: float) -> Floats:
    return np.array([poisson_quantile(each, mean) for each in ((1 - level) / 2, 0.5, (1 + level) / 2)])


def accuracy(limits: Floats, actual: Floats, final: Floats, level: float) -> dict[str, Floats]:
    """Scores each forecast. Errors and scores are shares of the `final` count."""
    low, median, high = limits
    miss = np.maximum(low - actual, 0) + np.maximum(actual - high, 0)
    return {
        "coverage": (miss == 0).astype(np.float64),
        "error": np.abs(median - actual) / final,
        "interval_score": (high - low + 2 / (1 - level) * miss) / final,
        "above_high": (actual > high).astype(np.float64),
    }


def score(cases: Sequence[Case], methods: Mapping[str, Limits], level: float) -> pd.DataFrame:
    """One row per method and case."""
    final = np.array([case.final_count for case in cases])
    actual = np.array([case.actual for case in cases])

    def inside(limits: Floats) -> Floats:
        return np.asarray((limits[0] <= actual) & (actual <= limits[2]), dtype=np.float64)

    frames = []
    for method, limits_at in methods.items():
        limits = limits_at(level)
        (low, median, high), further = limits[:, :, 0], actual[:, 0]
        columns = {
            "method": method,
            "release": [case.release for case in cases],
            "periods": [case.periods for case in cases],
            "actual": further,
            "median": median,
            "low": low,
            "high": high,
            "level": level,
            **accuracy(limits[:, :, 0], further, final, level),
            "coverage_50": inside(limits_at(0.5))[:, 0],
            "coverage_80": inside(limits_at(0.8))[:, 0],
            "coverage_next_period": inside(limits)[:, 1],
        }
        frames.append(pd.DataFrame(columns))
    return pd.concat(frames, ignore_index=True)


def summarise(scores: pd.DataFrame) -> pd.DataFrame:
    by_method = scores.drop(columns=["release", "periods", "actual", "median", "low", "high"]).groupby(
        ["method", "level"], sort=False
    )
    summary = by_method.mean()
    summary.insert(0, "cases", by_method.size())
    return summary.reset_index()
