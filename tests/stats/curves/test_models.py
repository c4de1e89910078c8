"""Each curve's published parameters, put into the literature's formula, must give the fitted curve."""

import numpy as np
import pytest
from scipy import optimize, stats

from srgm_engine.stats.curves.batch import Batch
from srgm_engine.stats.curves.fitter import fit_curves
from srgm_engine.stats.curves.models import CURVES, inflection_s_with_rate
from tests.support.curves import failure_time_batch

exp = np.exp
TIME = np.cumsum(np.tile([3.0, 5.0, 4.0], 8))


def inflection_s(t, a, b, c):
    return a * (1 - exp(-b * t)) / (1 + c * exp(-b * t))


# A formula, and parameters for which most defects are found by the end of TIME.
CASES = {
    "goel_okumoto": (lambda t, a, b: a * (1 - exp(-b * t)), {"a": 300, "b": 0.02}),
    "delayed_s": (lambda t, a, b: a * (1 - (1 + b * t) * exp(-b * t)), {"a": 300, "b": 0.04}),
    "inflection_s": (inflection_s, {"a": 300, "b": 0.06, "c": 7}),
    "hossain_dahiya": (inflection_s, {"a": 300, "b": 0.04, "c": 1.5}),
    "gompertz": (lambda t, a, b, c: a * b ** (c**t), {"a": 300, "b": 0.02, "c": 0.96}),
    "logistic": (lambda t, a, b, c: a / (1 + c * exp(-b * t)), {"a": 300, "b": 0.07, "c": 30}),
    "pareto": (lambda t, a, b, c: a * (1 - (1 + t / b) ** -c), {"a": 300, "b": 20, "c": 1.2}),
    "weibull": (lambda t, a, b, c: a * (1 - exp(-b * t**c)), {"a": 300, "b": 0.001, "c": 1.7}),
    "yamada_exponential": (
        lambda t, a, r, b: a * (1 - exp(-r * (1 - exp(-b * t)))),
        {"a": 300, "r": 3, "b": 0.015},
    ),
    "yamada_rayleigh": (
        lambda t, a, r, b: a * (1 - exp(-r * (1 - exp(-b * t**2 / 2)))),
        {"a": 300, "r": 3, "b": 0.0004},
    ),
    "log_poisson": (lambda t, a, c: np.log(1 + c * a * t) / c, {"a": 15, "c": 0.01}),
    "generalized_exponential": (
        lambda t, N, theta, beta: N * (1 - exp(-t / theta)) ** beta,
        {"N": 300, "theta": 30, "beta": 2.2},
    ),
    "gamma": (
        lambda t, a, shape, rate: a * stats.gamma.cdf(t * rate, shape),
        {"a": 300, "shape": 2.6, "rate": 0.05},
    ),
    "lognormal": (
        lambda t, a, meanlog, sdlog: a * stats.lognorm.cdf(t, sdlog, scale=exp(meanlog)),
        {"a": 300, "meanlog": 3.6, "sdlog": 0.8},
    ),
    "loglogistic": (
        lambda t, a, locationlog, scalelog: a * stats.fisk.cdf(t, 1 / scalelog, scale=exp(locationlog)),
        {"a": 300, "locationlog": 3.6, "scalelog": 0.45},
    ),
    "truncated_normal": (
        lambda t, a, mean, sd: a * (1 - stats.norm.sf(t, mean, sd) / stats.norm.sf(0, mean, sd)),
        {"a": 300, "mean": 30, "sd": 35},
    ),
}


def first(fits):
    return {name: values[0] for name, values in fits.parameters.items()}


@pytest.mark.parametrize("method", ["ls", "ml"])
@pytest.mark.parametrize("model", CURVES)
def test_a_curve_is_recovered_from_its_own_values(model, method):
    formula, truth = CASES[model]
    fits = fit_curves(CURVES[model], method, Batch.of([(TIME, formula(TIME, **truth))]))
    assert tuple(truth) == CURVES[model].parameter_names
    assert first(fits) == pytest.approx(truth, rel=1e-4)
    times = np.array([0, 1, 50, 400.0])
    assert fits.mean(times[None])[0] == pytest.approx(formula(times, **truth), rel=1e-4)
    before, after = formula(TIME[-1] + np.array([-0.01, 0.01]), **truth)
    assert fits.intensity[0] == pytest.approx((after - before) / 0.02, rel=1e-3)
    assert fits.limit[0] == pytest.approx(
        np.inf if model == "log_poisson" else formula(1e30, **truth), rel=1e-4
    )


@pytest.mark.parametrize("model", CURVES)
def test_likelihood_of_exact_failure_times_is_at_its_maximum(model):
    formula, truth = CASES[model]
    end, fine = TIME[-1], np.linspace(0, TIME[-1], 2000)
    counts = formula(fine, **truth)
    failures = np.interp(np.linspace(counts[0], counts[-1], 82)[1:-1], counts, fine)

    def log_likelihood(values):
        rate = (formula(failures + 1e-4, *values) - formula(failures - 1e-4, *values)) / 2e-4
        return np.log(rate).sum() - formula(end, *values)

    fits = fit_curves(CURVES[model], "ml", failure_time_batch([(failures, end)]))
    ours = np.array(list(first(fits).values()))
    assert fits.log_likelihood[0] == pytest.approx(log_likelihood(ours), abs=1e-6)
    with np.errstate(all="ignore"):
        rival = optimize.minimize(
            lambda x: -log_likelihood(ours * x), [1.01] * len(ours), method="Nelder-Mead"
        )
    assert -rival.fun == pytest.approx(fits.log_likelihood[0], abs=1e-3)
    assert -rival.fun < fits.log_likelihood[0] + 1e-6


@pytest.mark.parametrize("method", ["ls", "ml"])
@pytest.mark.parametrize(
    ("model", "power", "expected"),
    [
        ("inflection_s", 1, {"a": 300, "b": 0.02, "c": 0}),
        ("pareto", 1, {"a": 300, "b": np.nan, "c": np.nan}),
        ("truncated_normal", 1, {"a": 300, "mean": np.nan, "sd": np.nan}),
        ("yamada_exponential", 1, {"a": 300, "r": np.nan, "b": 0}),
        ("yamada_rayleigh", 2, {"a": 300, "r": np.nan, "b": 0}),
    ],
)
def test_a_boundary_with_a_finite_total_is_ok(model, power, expected, method):
    def curve(t):
        return 300 * (1 - exp(-((0.02 * t) ** power)))

    fits = fit_curves(CURVES[model], method, Batch.of([(TIME, curve(TIME))]))
    assert fits.status[0] == "ok"
    assert first(fits) == pytest.approx(expected, rel=1e-4, nan_ok=True)
    times = np.array([0, 10, 500, np.inf])
    assert fits.mean(times[None])[0] == pytest.approx(curve(times), rel=1e-4)


def test_a_fixed_inflection_rate_sets_c():
    fits = fit_curves(inflection_s_with_rate(0.2), "ls", Batch.of([(TIME, inflection_s(TIME, 300, 0.05, 4))]))
    assert first(fits) == pytest.approx({"a": 300, "b": 0.05, "c": 4}, rel=1e-5)


@pytest.mark.parametrize("rate", [0, -1, 1.5, np.nan])
def test_an_impossible_inflection_rate_is_refused(rate):
    with pytest.raises(ValueError, match="inflection rate"):
        inflection_s_with_rate(rate)


@pytest.mark.parametrize("curve", [*CURVES.values(), inflection_s_with_rate(0.1)], ids=repr)
def test_the_share_found_is_that_of_the_hazard(curve):
    u, shapes = (
        np.array([0, 1e-4, 0.01, 0.3, 0.9, 1, 5])[:, None],
        curve.shapes(curve.lattice(15, margin=2.4)),
    )
    with np.errstate(all="ignore"):
        assert curve.share(u, shapes) == pytest.approx(
            -np.expm1(-curve.hazard(u, shapes)), rel=1e-9, abs=1e-280
        )
