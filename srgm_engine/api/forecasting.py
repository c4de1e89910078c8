"""Forecasts and backtests of series in a data frame."""

import logging
import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from srgm_engine.errors import InputError
from srgm_engine.forecast.backtest import baseline_limits, cases_of, forecast_limits, score, summarise
from srgm_engine.guess.series import SeriesOptions, series_from_frame
from srgm_engine.runtime.cores import in_threads
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.blend import Blend, forecast_with
from srgm_engine.stats.predictive.distribution import HIGHEST_LEVEL, interval, limits_of_each
from srgm_engine.stats.predictive.lineup import Track
from srgm_engine.stats.series import Series

log = logging.getLogger(__name__)

# Exact failure times are counted in this many equal periods.
EXACT_PERIODS = 25
# In multiples of the test time so far: how far the forecast has been scored, and how far it goes at all.
_SCORED_REACH = 4
_REACH = 1000
_AT_ONCE = 64


def forecast(
    frame: pd.DataFrame,
    until: float,
    level: float = 0.9,
    *,
    columns: SeriesOptions | None = None,
    earlier: pd.DataFrame | None = None,
    planned_end: float | None = None,
) -> pd.DataFrame:
    """Forecasts each release's further defects.

    Args:
        frame, columns: As for `fit`.
        until: The cumulative test time to forecast to; without a time column, the period.
        level: The probability of the interval, at most 0.99.
        earlier: Releases to learn from, oldest first, laid out like `frame` and in its unit of time.
        planned_end: The test time at which testing is to end. The earlier releases are then lined up on
            their ends; without it, on their starts.

    Returns:
        `release`, `median`, `low`, `high`, `level`, `defects_found`, `observed_until` and `until`. With
        `earlier`, also `forecast_basis`: `both`, or `own_weeks` if none of them got as far.

    Example:
        >>> weeks = pd.DataFrame({"bugs": [5] * 20})
        >>> columns = SeriesOptions(defects_column="bugs", defects_are="per-period")
        >>> further = forecast(weeks, until=21, columns=columns)
        >>> further.eval("low < 5 < high").tolist()
        [True]
    """
    options = columns or SeriesOptions()
    models = [] if earlier is None else series_from_frame(earlier, options)
    return forecast_series(
        series_from_frame(frame, options), until, level, earlier=models, planned_end=planned_end
    )


def backtest(
    frame: pd.DataFrame, level: float = 0.9, each_case: bool = False, *, columns: SeriesOptions | None = None
) -> pd.DataFrame:
    """Scores the forecast and three baselines on each series, cut at 50, 60, 70 and 80% of its periods.

    Args:
        frame, level, columns: As for `forecast`.
        each_case: Gives a row for each method, series and cut, in place of one for each method.

    Example:
        >>> backtest(pd.DataFrame({"defects": [5] * 20}))["cases"].tolist()
        [4, 4, 4, 4]
    """
    return backtest_series(series_from_frame(frame, columns or SeriesOptions()), level, each_case)


def forecast_series(
    series: Sequence[Series],
    until: float,
    level: float,
    how_to_choose: str = "leave that release out",
    earlier: Sequence[Series] = (),
    planned_end: float | None = None,
) -> pd.DataFrame:
    check_level(level)
    if not series:
        raise InputError("Every series is named as an earlier one, so none is left to forecast.")
    if planned_end is not None and not earlier:
        raise InputError(
            "The planned end only serves to line up earlier releases. Name some, or leave it out."
        )
    models, horizons, tracks = [(each, _track(each)) for each in reversed(earlier)], [], []
    for each in series:
        horizons.append(_horizon(each, until, f" Or {how_to_choose}." if len(series) > 1 else ""))
        if planned_end is not None and not each.observed_until < planned_end < math.inf:
            raise InputError(
                f"The planned end must be after {each.observed_until:g}, where release {each.release} is now."
            )
        tracks.append(_track(each))

    if earlier:
        futures = (
            _simulate_with_earlier(*each, models, planned_end)
            for each in zip(series, tracks, horizons, strict=True)
        )
        limits, bases = zip(*((interval(counts, level), basis) for counts, basis in futures), strict=True)
        low, median, high = np.hstack(limits).astype(np.int64)
    else:
        low, median, high = _own_limits(tracks, np.array(horizons), level).astype(np.int64)
    columns = {
        "release": [each.release for each in series],
        "median": median,
        "low": low,
        "high": high,
        "level": level,
        "defects_found": [track.total[-1] for track in tracks],
        "observed_until": [each.observed_until for each in series],
        "until": until,
    }
    return pd.DataFrame(columns | ({"forecast_basis": list(bases)} if earlier else {}))


def _simulate_with_earlier(
    series: Series,
    track: Track,
    horizon: float,
    models: Sequence[tuple[Series, Track]],
    planned_end: float | None,
) -> tuple[Floats, str]:
    """Each future's count, and the forecast's basis."""
    left = None if planned_end is None else planned_end - series.observed_until
    futures = forecast_with(track, [other for model, other in models if model is not series], horizon, left)
    if isinstance(futures, Blend) and futures.is_unlike:
        log.warning("Release %s is unlike the earlier ones, so the interval may not hold.", series.release)
    basis = "both" if isinstance(futures, Blend) else "own_weeks"
    return futures.counts(futures.expected(np.array([horizon]))), basis


def _own_limits(tracks: Sequence[Track], horizons: Floats, level: float) -> Floats:
    """Tracks of like length are forecast together."""
    order = sorted(range(len(tracks)), key=lambda number: len(tracks[number].clock))
    parts = [order[first : first + _AT_ONCE] for first in range(0, len(order), _AT_ONCE)]

    def limits_of(part: list[int]) -> Floats:
        return limits_of_each(
            [(tracks[n].clock[1:], tracks[n].total[1:]) for n in part], horizons[part], level
        )

    limits = np.empty((3, len(tracks)))
    limits[:, order] = np.hstack(list(in_threads(limits_of, parts)))
    return limits


def _track(series: Series) -> Track:
    cum_time, cum_defects = in_periods(series)
    if not cum_time[-1] > 0:
        raise InputError(f"Release {series.release} has no test time to learn from. Add it, or leave it out.")
    if not series.exact:
        return Track.of_periods(series.effort, series.counts)
    return Track.of_periods(np.diff(cum_time, prepend=0), np.diff(cum_defects, prepend=0))


def backtest_series(series: Sequence[Series], level: float, each_case: bool) -> pd.DataFrame:
    check_level(level)
    cases = []
    for each in series:
        own = list(cases_of(each.release, *in_periods(each)))
        if not own:
            log.warning(
                "Release %s is left out: it has too few periods of testing, or no defect.", each.release
            )
        cases += own
    if not cases:
        raise InputError(
            "There is nothing to backtest. A series needs a defect and 3 periods with test time."
        )
    scores = score(cases, {"forecast": forecast_limits(cases), **baseline_limits(cases)}, level)
    return scores if each_case else summarise(scores)


def in_periods(series: Series, exact_periods: int = EXACT_PERIODS) -> tuple[Floats, Floats]:
    if not series.exact:
        return series.cum_time, series.cum_counts
    ends = np.linspace(0, series.observed_until, exact_periods + 1)[1:]
    # A failure on an edge belongs to the period that ends there, whatever the unit's rounding.
    return ends, np.searchsorted(series.cum_time, ends * (1 + 1e-12), side="right").astype(np.float64)


def _horizon(series: Series, until: float, other_fix: str) -> float:
    end, name = series.observed_until, series.release
    if end <= 0:
        raise InputError(f"Release {name} has no test time to forecast from. Add it.{other_fix}")
    if not math.isfinite(until) or until > _REACH * end:
        raise InputError(
            f"Cannot forecast until {until:g}: the data of release {name} end at {end:g}. "
            f"Give a time in the same unit, at most {_REACH} times that.{other_fix}"
        )
    if until < end and not math.isclose(until, end):
        raise InputError(
            f"Cannot forecast until {until:.12g}: the data of release {name} already reach {end:.12g}. "
            f"Give the cumulative test time to forecast to, not the time to add.{other_fix}"
        )
    if until - end > _SCORED_REACH * end:
        log.warning(
            "Release %s: this looks ahead %.1f times the test time so far; forecasts are tested up to %d.",
            name,
            until / end - 1,
            _SCORED_REACH,
        )
    return max(until - end, 0.0)


def check_level(level: float) -> None:
    if not 0 < level <= HIGHEST_LEVEL:
        raise InputError(
            f"The level must be above 0 and at most {HIGHEST_LEVEL}, such as 0.9, not {level:g}."
        )
