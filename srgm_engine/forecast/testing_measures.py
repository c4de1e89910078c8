"""Estimates what further testing would find: the residual, and the rate."""

import numpy as np

from srgm_engine.config.criteria import FEWEST_WEEKS, MAY_YET_SHIP_WEEKS, REACH, Criterion
from srgm_engine.forecast.forecaster import Forecaster
from srgm_engine.forecast.result import Crossing, Estimate, Measured
from srgm_engine.forecast.spikes import NOTABLE_DEFECTS, is_spike
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.distribution import Futures

_STEPS = REACH * np.linspace(0, 1, 17) ** 2
_ABOUT_THE_RESIDUAL = ("max_residual", "min_share_found")
# So that 80 of 100 is a share of 0.8, whichever way floats round.
_ROUNDING = 1e-12


def measure_testing(name: Criterion, target: float, now: Forecaster) -> Measured:
    """Takes the worse of two estimates, as only a release's own weeks can show that its defects are few."""
    if name == "max_defects_per_100_hours" and now.plan.hours_per_effort is None:
        return Measured(Estimate(lacks="no_hours"))

    def distance(measured: Measured) -> tuple[bool, float, float]:
        probability, crossing = measured.estimate.probability or 0, measured.estimate.crossing
        return (
            probability < now.job.criteria.confidence,
            crossing.effort if crossing else np.inf,
            -probability,
        )

    has_both = now.precedents or (now.project and now.worked_weeks >= FEWEST_WEEKS)
    forecasts = [now.forecast, now.own] if has_both else [now.forecast]
    return max((_measure_by(each, name, target, now) for each in forecasts if each), key=distance)


def _measure_by(forecast: Futures, name: Criterion, target: float, now: Forecaster) -> Measured:
    confidence = now.job.criteria.confidence
    today, at_end = _bounded(name, now, forecast, np.array([0.0, now.planned_effort or 0.0]), whole=True)
    value, limit = float(np.median(today)), target
    if name == "min_share_found":
        value, limit = 1 / (1 + value), (1 - target) / target + _ROUNDING
    probability, crossing = float(np.mean(today <= limit)), None
    if probability < confidence and now.growing and not now.finished:
        bound = float(np.quantile(today, confidence, method="inverted_cdf"))
        # Half a defect lets a limit of 0 be a ratio.
        fall = (limit + 0.5) / (bound + 0.5) if name == "max_residual" else limit / bound
        crossing = Crossing.after(now.plan, *_efforts_to_fall(name, fall, now, forecast))
    # At a constant rate, the residual says more about its span than about the software.
    weakness = "no_growth" if name in _ABOUT_THE_RESIDUAL and not now.growing else None
    if probability >= confidence and _is_overrun_since_testing(now):
        weakness = weakness or "spike_after_testing"
    holds = at_end <= limit if now.planned_effort and not weakness else None
    return Measured(Estimate(value, probability, crossing=crossing, weakness=weakness), holds)


def _is_overrun_since_testing(now: Forecaster) -> bool:
    """Whether a release that may yet ship has had far more defects since qa_end than testing would find."""
    history = now.job.history
    if now.job.series.phase != "ended" or history.record is None or now.own is None:
        return False
    weeks, found = (history.record.days - history.record.tested_days) / 7 + 1, history.found_since_testing
    is_notable = weeks <= MAY_YET_SHIP_WEEKS and found >= NOTABLE_DEFECTS
    return is_notable and is_spike(found, now.own, now.effort_since + weeks * now.plan.pace)


def _bounded(name: Criterion, now: Forecaster, forecast: Futures, efforts: Floats, whole: bool) -> Floats:
    """What the criterion bounds from above, after each further effort (rows) in each future (columns).

    The residual spans as much testing as has been done today, and is a `whole` number of defects or else
    its mean. The share found is bounded as the residual for each defect found.
    """
    expected = forecast.expected(efforts)
    if name in _ABOUT_THE_RESIDUAL:
        residual = forecast.expected(forecast.elapsed + efforts) - expected
        residual = forecast.counts(residual) if whole else residual
        return residual if name == "max_residual" else residual / (forecast.found + expected)
    # A full week, so that testing less cannot meet the criterion.
    week = max(now.plan.pace, forecast.elapsed / max(now.worked_weeks, 1))
    weekly = forecast.expected(efforts + week) - expected
    hours = now.plan.in_hours(week)
    return 100 * weekly / hours if hours and name == "max_defects_per_100_hours" else weekly


def _efforts_to_fall(name: Criterion, fall: float, now: Forecaster, forecast: Futures) -> list[float | None]:
    """The low limit, median and high limit of the testing until the measure is `fall` times today's median.

    That is when the verdict turns, if the measure is by then known as well as today, in relative terms.
    """
    efforts, level = _STEPS * forecast.elapsed, now.job.criteria.level
    measure = _bounded(name, now, forecast, efforts, whole=False)
    chances = (measure <= fall * np.median(measure[0])).mean(axis=1)

    def effort_for(chance: float) -> float | None:
        reached = np.flatnonzero(chances >= chance)
        if not reached.size:
            return None
        around = slice(max(reached[0] - 1, 0), reached[0] + 1)
        return float(np.interp(chance, chances[around], efforts[around]))

    return [effort_for(chance) for chance in ((1 - level) / 2, 0.5, (1 + level) / 2)]
