import numpy as np
import pytest
from scipy import optimize, stats

from srgm_engine.stats.curves.batch import Batch
from srgm_engine.stats.curves.fitter import fit_curves
from srgm_engine.stats.curves.intervals import interval_kinds, total_interval
from srgm_engine.stats.curves.models import CURVES
from tests.support.curves import TEXTBOOK, simulate, slow_fit, weekly

TIME, COUNTS = weekly([40, 66, 61, 72, 55, 58, 41, 45, 30, 33, 22, 25])
BOUNDED = [model for model in TEXTBOOK if model != "log_poisson"]


def interval(model, method, kind, series=(TIME, COUNTS)):
    batch = Batch.of([series])
    fits = fit_curves(CURVES[model], method, batch)
    low, high = total_interval(fits, batch, kind, 0.9)
    return fits, low[0], high[0]


@pytest.mark.parametrize(
    ("model", "start"),
    [("goel_okumoto", [1]), ("weibull", [2, 1]), ("gamma", [2, 1]), ("inflection_s", [2, 1])],
)
def test_t_limits_match_the_covariance_of_curve_fit(model, start):
    best, covariance = optimize.curve_fit(
        lambda t, a, *shapes: a * TEXTBOOK[model](t / TIME[-1], *shapes), TIME, COUNTS, [700, *start]
    )
    half = stats.t.ppf(0.95, len(TIME) - len(best)) * np.sqrt(covariance[0, 0])
    assert interval(model, "ls", "t")[1:] == pytest.approx((best[0] - half, best[0] + half), rel=1e-4)


def test_classical_t_limits_match_the_covariance_of_curve_fit():
    log_rate = np.log(np.diff(COUNTS, prepend=0))
    best, covariance = optimize.curve_fit(lambda y, a, b: np.log(b * (a - y)), COUNTS, log_rate, [900, 0.08])
    half = stats.t.ppf(0.95, len(TIME) - 2) * np.sqrt(covariance[0, 0])
    limits = interval("goel_okumoto", "classical_ls", "t")[1:]
    assert limits == pytest.approx((best[0] - half, best[0] + half), rel=1e-4)


def check_profile(model, method, time, counts, valleys=4):
    """At a limit, the slow optimiser's best curve with that total uses up exactly the allowance."""
    fits, low, high = interval(model, method, "profile", (time, counts))
    if fits.status[0] != "ok":
        return
    if method == "ls":
        freedom = len(time) - fits.free_parameters
        least, allowance = fits.sse[0], fits.sse[0] * stats.f.ppf(0.9, 1, freedom) / freedom
    else:
        least, allowance = -fits.log_likelihood[0], stats.chi2.ppf(0.9, 1) / 2
    for limit in (low, high):
        if limit > counts[-1]:
            total = min(limit, 1000 * counts[-1])
            used = (slow_fit(model, method, time, counts, total, valleys)[0] - least) / allowance
            assert used == pytest.approx(1, abs=0.02) if limit < np.inf else used < 1.02


@pytest.mark.parametrize("method", ["ls", "ml"])
@pytest.mark.parametrize("model", BOUNDED)
def test_profile_limits_use_up_the_allowance(model, method):
    assert interval(model, method, "profile")[0].status[0] == "ok"
    check_profile(model, method, TIME, COUNTS)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["ls", "ml"])
@pytest.mark.parametrize("model", BOUNDED)
def test_profile_limits_on_simulated_series(model, method):
    for time, counts in simulate(15, seed=11):
        check_profile(model, method, time, counts, valleys=12)


def test_profile_limits_cover_the_true_total_as_often_as_they_claim():
    time = np.arange(1.0, 21)
    new = np.random.default_rng(6).poisson(np.diff(300 * -np.expm1(-0.08 * time), prepend=0), (3000, 20))
    batch = Batch.of([weekly(row) for row in new])
    low, high = total_interval(fit_curves(CURVES["goel_okumoto"], "ml", batch), batch, "profile", 0.9)
    assert np.mean((low <= 300) & (high >= 300)) == pytest.approx(0.9, abs=0.02)


@pytest.mark.parametrize("kind", ["likelihood", "profile"])
def test_weak_growth_has_no_upper_limit(kind):
    fits, low, high = interval("goel_okumoto", "ml", kind, weekly([5, 6, 4, 5, 4, 4]))
    assert 28 <= low < fits.total[0] < high == np.inf


def test_profile_limit_of_a_jump_is_that_of_a_poisson_count():
    expected = optimize.brentq(lambda a: a - 9 - 9 * np.log(a / 9) - stats.chi2.ppf(0.9, 1) / 2, 9, 50)
    limits = interval("goel_okumoto", "ml", "profile", weekly([9, 0, 0, 0, 0]))[1:]
    assert limits == pytest.approx((9, expected), rel=1e-3)


def test_least_squares_limits_scale_with_the_counts():
    limits = np.array(interval("goel_okumoto", "ls", "t")[1:])
    assert interval("goel_okumoto", "ls", "t", (TIME * 60, COUNTS * 3))[1:] == pytest.approx(3 * limits)


@pytest.mark.parametrize(
    ("model", "method", "kind"),
    [("goel_okumoto", "ml", "t"), ("weibull", "ml", "likelihood"), ("log_poisson", "ls", "t")],
)
def test_a_kind_that_does_not_apply_gives_no_limits(model, method, kind):
    assert kind not in interval_kinds(CURVES[model], method)
    assert np.isnan(interval(model, method, kind)[1:]).all()


@pytest.mark.parametrize(
    ("kind", "level", "message"), [("wald", 0.9, "no interval called"), ("t", 90, "between 0")]
)
def test_a_wrong_request_is_refused(kind, level, message):
    batch = Batch.of([(TIME, COUNTS)])
    with pytest.raises(ValueError, match=message):
        total_interval(fit_curves(CURVES["goel_okumoto"], "ls", batch), batch, kind, level)


@pytest.mark.parametrize("model", ["goel_okumoto", "delayed_s"])
@pytest.mark.parametrize(
    "new",
    [
        [1, 1, 0, 1, 0, 0, 0],
        [1, *[0] * 50, 1, *[0] * 250],
        [9, 4, 0, 0, 1, 1, *[0] * 30],
        [900, 90, 9, 1, 0, 0],
    ],
)
def test_profile_limits_of_a_few_defects_and_of_a_curve_that_has_levelled_off(model, new):
    check_profile(model, "ml", np.arange(1.0, len(new) + 1), np.cumsum(new, dtype=float), valleys=12)
