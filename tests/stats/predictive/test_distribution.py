import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.forecast_simulation import tandem_weeks
from srgm_engine.stats.predictive.distribution import FUTURES, Forecast, interval, medians

DEFECTS, HOURS = (weekly.cumsum() for weekly in tandem_weeks("R1"))


def limits(forecast, *horizons, level=0.9):
    return interval(forecast.counts(forecast.expected(np.array(horizons, dtype=float))), level)


@pytest.mark.parametrize("unit", [1e-6, 1 / 7, 3600])
def test_the_time_unit_does_not_matter(unit):
    in_hours = limits(Forecast.of(HOURS, DEFECTS), 300, 8000)
    assert (limits(Forecast.of(HOURS * unit, DEFECTS), 300 * unit, 8000 * unit) == in_hours).all()


@pytest.mark.parametrize("weeks", [20, 400])
@pytest.mark.parametrize(
    "curve",
    [
        lambda t: 1 - np.exp(-1.7 * t),
        lambda t: 1 / (1 + np.exp(3 - 6 * t)),
        lambda t: np.log1p(5 * t),
        lambda t: t,
    ],
    ids=["exponential", "s_shaped", "logarithmic", "constant"],
)
def test_a_clean_curve_is_continued(curve, weeks):
    time = np.arange(1, weeks + 1) / weeks
    low, median, high = limits(Forecast.of(time, 5000 * (curve(time) - curve(0))), 0.5)[:, 0]
    truth = 5000 * (curve(1.5) - curve(1))
    assert median == pytest.approx(truth, rel=0.1)
    assert 0.6 * truth < low < truth < high < 1.5 * truth


def test_clustered_weeks_widen_the_interval():
    weeks = np.arange(1.0, 21)
    even, clustered = (limits(Forecast.of(weeks, np.cumsum(pair * 10)), 1) for pair in ([10, 10], [19, 1]))
    assert np.ptp(clustered) > 1.5 * np.ptp(even)


def test_a_lasting_change_of_rate_is_followed():
    forecast = Forecast.of(np.arange(1.0, 25), np.cumsum([40] * 8 + [10] * 10 + [30] * 6))
    assert limits(forecast, 1)[1, 0] == pytest.approx(30, abs=6)


def test_probabilities_and_limits_agree_with_the_futures():
    forecast = Forecast.of(HOURS, DEFECTS)
    counts = forecast.counts(forecast.expected(np.array([1000.0])))
    for count in (0, 3, 8):
        assert forecast.probability_at_most(count, 1000) == pytest.approx(np.mean(counts <= count), abs=0.02)
    limit = forecast.limit(0.99, 1000)
    assert forecast.probability_at_most(limit - 1, 1000) < 0.99 <= forecast.probability_at_most(limit, 1000)


def test_no_defect_so_far_does_not_promise_none():
    low, _, high = limits(Forecast.of(np.arange(1.0, 5), np.zeros(4)), 4)[:, 0]
    assert low == 0 < high


@settings(max_examples=100, deadline=None, derandomize=True)
@given(
    st.lists(
        st.tuples(st.floats(1e-4, 1e6), st.sampled_from([0, 0, 0.6, 1, 7, 300, 1e6])), min_size=1, max_size=50
    )
)
def test_any_series_gives_ordered_limits_that_grow_with_the_horizon(periods):
    time, counts = np.cumsum(periods, axis=0).T
    found = limits(Forecast.of(time, counts), *(time[-1] * np.array([0, 0.01, 1, 1000])))
    assert np.isfinite(found).all()
    assert (found[:, 0] == 0).all()
    assert (np.diff(found, axis=0) >= 0).all()
    assert (np.diff(found, axis=1) >= 0).all()


def test_a_series_has_the_same_futures_beside_longer_and_shorter_ones():
    series = [(HOURS[:weeks], DEFECTS[:weeks] * share) for weeks, share in ((20, 1), (3, 1), (11, 0.7))]
    doubts, horizons = np.array([0, 0.1, 0.2]), np.array([500.0, 9000])
    for together, own, doubt in zip(Forecast.of_each(series, doubts), series, doubts, strict=True):
        assert (together.expected(horizons) == Forecast.of(*own, doubt).expected(horizons)).all()


@pytest.mark.parametrize("horizon", [50, 500, 5000])
def test_the_shortcuts_for_tails_agree_with_the_exact_chance(horizon):
    forecast = Forecast.of(HOURS[:10], DEFECTS[:10])
    for count in range(150):
        exact = forecast.probability_at_most(count, horizon)
        quick = forecast.chance_of_so_few(count, forecast.expected(np.array([horizon]))[0], 0.05)
        assert quick == exact if exact < 0.05 else 0.05 <= quick <= exact
        assert forecast.is_too_many(count + 1, horizon, 0.01) == (exact >= 0.99)


def test_the_median_lies_between_the_two_middle_futures():
    falling = np.arange(float(FUTURES))[::-1]
    assert medians(np.array([falling, 2 * falling])).tolist() == [511.5, 1023]
