import tracemalloc

import numpy as np
import pytest
from scipy import optimize

from srgm_engine.stats import goodness
from srgm_engine.stats.curves.batch import Batch
from srgm_engine.stats.curves.fitter import fit_curves, methods_of
from srgm_engine.stats.curves.intervals import interval_kinds, total_interval
from srgm_engine.stats.curves.models import CURVES
from tests.support.curves import failure_time_batch, simulate, weekly

pytestmark = pytest.mark.filterwarnings("error")

GOEL_OKUMOTO = CURVES["goel_okumoto"]
SERIES = simulate(24, seed=3)
every_fitter = pytest.mark.parametrize(
    ("curve", "method"),
    [(curve, method) for curve in CURVES.values() for method in methods_of(curve)],
    ids=str,
)


@every_fitter
def test_the_units_of_time_and_counts_do_not_matter(curve, method):
    plain = fit_curves(curve, method, Batch.of(SERIES))
    assert (plain.status == "ok").sum() >= 5
    near = plain.total < 10 * Batch.of(SERIES).found  # beyond, the optimum is too flat for five digits
    for hours, defects in [(3600, 1), (1e-7, 1), (1, 0.37), (7, 1e9)]:
        scaled = fit_curves(curve, method, Batch.of([(t * hours, y * defects) for t, y in SERIES]))
        assert list(scaled.status) == list(plain.status)
        np.testing.assert_allclose(scaled.total[near], plain.total[near] * defects, rtol=1e-5)
        np.testing.assert_allclose(scaled.total, plain.total * defects, rtol=1e-3)


@every_fitter
@pytest.mark.parametrize("exact", [False, True])
def test_a_series_gives_the_same_digits_alone_as_in_a_batch(curve, method, exact):
    def results(batch):
        fits = fit_curves(curve, method, batch)
        limits = total_interval(fits, batch, interval_kinds(curve, method)[0], 0.9)
        return np.array([fits.total, fits.sse, fits.log_likelihood, *limits, *fits.parameters.values()])

    failure_times = [(time**2, 1.1 * time[-1] ** 2) for time, _ in SERIES]
    batch = failure_time_batch(failure_times) if exact else Batch.of(SERIES)
    together = results(batch)
    for rows in ([2], [11], [20, 4]):
        np.testing.assert_array_equal(results(batch.take(rows)), together[:, rows])


@every_fitter
def test_awkward_series_get_a_status_and_no_false_number(curve, method):
    random = np.random.default_rng(5)
    series = [
        weekly([]),
        weekly([4]),
        weekly([0] * 8),
        weekly([3] * 10),
        weekly([0, 0, 0, 0, 0, 9]),
        weekly([5, 0, 0, 0, 0, 5]),
        weekly(2.0 ** np.arange(12)),
        weekly(1e15 * 0.7 ** np.arange(10)),
        weekly(1e-12 * 0.7 ** np.arange(10)),
        weekly([1000, 100, 10, *[0] * 100, 1]),
        weekly([1, *[0] * 40, 1000, 5000, 1000, *[0] * 10]),
        (np.arange(6.0), np.array([2, 5, 7, 8, 9, 9.0])),
        (np.array([1, 2, 2, 3, 4, 5.0]), np.array([2, 5, 7, 8, 9, 9.0])),
        *[weekly(random.poisson(0.4, 7) * 10 ** random.integers(0, 4, 7)) for _ in range(12)],
    ]
    batch = Batch.of(series)
    fits = fit_curves(curve, method, batch)
    ok = fits.status == "ok"
    assert list(fits.status[:3]) == ["too_few_data"] * 3
    assert set(fits.status) <= {"ok", "too_few_data", "no_finite_estimate", "failed"}
    assert (fits.total[ok] <= 1000 * batch.found[ok]).all()
    for values in (fits.total, fits.mean(batch.time).T, *([fits.sse] if method == "ls" else [])):
        assert (np.isfinite(values) == ok).all()
    for values in fits.parameters.values():
        assert np.isnan(values[~ok]).all() and not np.isinf(values).any()
    for kind in interval_kinds(curve, method):
        low, high = total_interval(fits, batch, kind, 0.9)
        estimate = np.maximum(fits.total, batch.found)
        assert (
            (batch.found <= low) & (low <= estimate * 1.000001) & (estimate <= high * 1.000001) == ok
        ).all()


@every_fitter
def test_an_empty_batch_gives_empty_results(curve, method):
    assert fit_curves(curve, method, Batch.of([])).total.shape == (0,)


@pytest.mark.parametrize("method", ["ls", "ml"])
@pytest.mark.parametrize(
    ("model", "new"),
    [
        *[(model, [3] * 10) for model in ("goel_okumoto", "inflection_s", "pareto", "weibull", "gamma")],
        *[
            (model, [3] * 10)
            for model in ("yamada_exponential", "lognormal", "truncated_normal", "log_poisson")
        ],
        *[(model, 2.0 ** np.arange(12)) for model in CURVES if model != "logistic"],
        ("delayed_s", range(1, 20, 2)),
        ("gamma", np.diff(np.arange(12) ** 0.2)),
        ("weibull", [0, 0, 0, 2, 5]),
        ("gompertz", [1e4, 0, 1, 0, 0, 1, 0, 1]),
    ],
)
def test_without_growth_there_is_no_finite_estimate(model, new, method):
    assert fit_curves(CURVES[model], method, Batch.of([weekly(new)])).status[0] == "no_finite_estimate"


@pytest.mark.parametrize("method", ["ls", "ml"])
@pytest.mark.parametrize(
    ("model", "new"),
    [("goel_okumoto", [9, 0, 0, 0]), ("gamma", [0, 0, 9, 0, 0]), ("weibull", [0, 4, 5, 0, 0])],
)
def test_a_jump_has_a_total_but_no_rate(model, new, method):
    batch = Batch.of([weekly(new)])
    fits = fit_curves(CURVES[model], method, batch)
    assert (fits.status[0], fits.total[0], fits.sse[0]) == ("ok", 9, 0)
    assert np.isnan([fits.parameters[name] for name in CURVES[model].parameter_names[1:]]).all()
    np.testing.assert_array_equal(fits.mean(batch.time), batch.counts)


@pytest.mark.parametrize("method", ["ls", "ml"])
@pytest.mark.parametrize("model", ["pareto", "yamada_exponential", "yamada_rayleigh"])
def test_a_series_that_ends_almost_at_once_has_its_count_as_the_total(model, method):
    batch = Batch.of([weekly([16, 1, *[0] * 6]), weekly([86, 2, *[0] * 13]), weekly([100, 3, *[0] * 400])])
    assert fit_curves(CURVES[model], method, batch).total == pytest.approx(batch.found, rel=1e-3)


def test_a_defect_far_in_the_tail_keeps_its_weight():
    # For equal periods and a negligible remainder, 1 - exp(-b) is one over the mean period of discovery.
    new = np.array([1000, 100, 10, *[0] * 100, 1])
    fits = fit_curves(GOEL_OKUMOTO, "ml", Batch.of([weekly(new)]))
    mean_period = np.average(np.arange(1, len(new) + 1), weights=new)
    assert fits.parameters["b"][0] == pytest.approx(-np.log(1 - 1 / mean_period), rel=1e-5)


@pytest.mark.parametrize(
    ("model", "new"),
    [
        ("gompertz", [1, *[0] * 40, 1000, 5000, 1000, *[0] * 10]),
        ("generalized_exponential", [*[0] * 90, 1, 1000, 1, 0]),
    ],
)
def test_an_optimum_beyond_floating_point_is_a_failure(model, new):
    assert fit_curves(CURVES[model], "ml", Batch.of([weekly(new)])).status[0] == "failed"


@pytest.mark.parametrize(
    ("time", "counts"),
    [
        ([1, 2, 3, 4, 5], [5, 8, 7, 9, 9]),
        ([1, 3, 2, 4, 5], [5, 7, 8, 9, 9]),
        ([1, 2, 3, 4, 5], [5, np.nan, 8, 9, 9]),
        ([1, 2, 3, 4, np.inf], [5, 7, 8, 9, 9]),
    ],
)
def test_a_series_that_is_not_cumulative_fails_alone(time, counts):
    batch = Batch.of([(np.array(time), np.array(counts)), weekly([8, 4, 2, 1])])
    fits = fit_curves(GOEL_OKUMOTO, "ls", batch)
    assert list(fits.status) == ["failed", "ok"]
    assert fits.total[1] == pytest.approx(16)


def test_a_series_needs_more_periods_than_parameters():
    batch = Batch.of([weekly([8, 4, 2, 1][:n]) for n in (2, 3, 4)])
    assert list(fit_curves(GOEL_OKUMOTO, "ml", batch).status) == ["too_few_data", "ok", "ok"]
    assert list(fit_curves(CURVES["weibull"], "ml", batch).status) == ["too_few_data", "too_few_data", "ok"]


def test_aic_counts_the_free_parameters():
    fits = fit_curves(GOEL_OKUMOTO, "ml", Batch.of([weekly([4, 2, 1])]))
    log_likelihood = np.log(4**4 / 24 * 2**2 / 2) - 7
    aic = goodness.aic(fits.log_likelihood, fits.free_parameters)
    assert (fits.log_likelihood[0], aic[0]) == pytest.approx((log_likelihood, 4 - 2 * log_likelihood))


def test_classical_least_squares_joins_periods_without_defects():
    fits = fit_curves(GOEL_OKUMOTO, "classical_ls", Batch.of([weekly([0, 30, 9, 0, 12, 3, 2, 0])]))
    rate, counts = np.array([30 / 2, 9, 12 / 2, 3, 2 / 2]), np.array([30, 39, 51, 54, 56])
    expected = optimize.least_squares(lambda p: np.log(rate / (p[1] * (p[0] - counts))), [58, 0.5]).x
    assert (fits.total[0], fits.parameters["b"][0]) == pytest.approx(expected, rel=1e-4)
    assert fits.joined_periods[0] == 3


def test_classical_least_squares_joins_simultaneous_failures():
    exact = failure_time_batch([(np.array([1, 2, 2, 4, 7, 12.0]), 15.0)])
    grouped = Batch.of([(np.array([1, 2, 4, 7, 15.0]), np.array([1, 3, 4, 5, 6.0]))])
    totals = [fit_curves(GOEL_OKUMOTO, "classical_ls", batch).total[0] for batch in (exact, grouped)]
    assert totals[0] == pytest.approx(totals[1])


def test_a_method_that_does_not_apply_is_refused():
    with pytest.raises(ValueError, match="weibull is fitted by ls or ml"):
        fit_curves(CURVES["weibull"], "classical_ls", Batch.of(SERIES))


def test_taking_rows_keeps_each_curve():
    batch = Batch.of(SERIES)
    fits = fit_curves(CURVES["weibull"], "ls", batch)
    np.testing.assert_array_equal(fits.take([9, 2]).mean(batch.time[[9, 2]]), fits.mean(batch.time)[[9, 2]])


def test_many_series_are_fitted_in_less_memory_than_they_fill():
    few = Batch.of(simulate(10, seed=4, weeks=(50, 60)))
    rows = np.tile(np.arange(10), 5000)
    many = few.take(rows)
    tracemalloc.start()
    totals = fit_curves(GOEL_OKUMOTO, "ml", many).total
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < many.time.nbytes + many.counts.nbytes
    np.testing.assert_array_equal(totals, fit_curves(GOEL_OKUMOTO, "ml", few).total[rows])
