"""MTBF, reliability, the three classical models and the ranking, against SciPy and published figures."""

import numpy as np
import pandas as pd
import pytest
from scipy import linalg, optimize, stats

from srgm_engine.api import InputError, fit
from srgm_engine.stats.reliability.pure_birth import log_probability_of_counts
from tests.support.fitting import TANDEM, one, rows, tables_for, wood

TIMES = np.array([3, 8, 8, 15, 24, 31, 40, 55, 62, 90, 101, 140, 175, 260, 330.0])
END = 400.0
FAILURES = pd.DataFrame({"failure_time": TIMES, "observed_until": END})
R4 = TANDEM.loc[TANDEM.release == "R4", ["cum_hours", "cum_defects"]]
ALLOWANCE = stats.chi2.ppf(0.9, 1) / 2


def maximum(log_likelihood, start):
    found = optimize.minimize(
        lambda x: -log_likelihood(*np.exp(x)), np.log(start), method="Nelder-Mead", tol=1e-9
    )
    return np.exp(found.x), -found.fun


def profile_limits(log_likelihood, estimate, best, nuisance):
    """`log_likelihood` takes the quantity and one other parameter, which lies between `nuisance`."""

    def excess(value):
        inner = optimize.minimize_scalar(
            lambda x: -log_likelihood(value, np.exp(x)), bounds=np.log(nuisance), options={"xatol": 1e-9}
        )
        return best + inner.fun - ALLOWANCE

    return optimize.brentq(excess, estimate / 30, estimate), optimize.brentq(excess, estimate, estimate * 30)


def of_birth_rates(rates):
    gaps = np.diff([0, *TIMES, END])
    return np.log(rates[:-1]).sum() - rates @ gaps


def of_birth_counts(rates, lengths, counts):
    """By the matrix exponential of each period's generator."""
    total, state = 0, 0
    for length, count in zip(lengths, counts, strict=True):
        own = rates[state : state + count + 1]
        total += np.log(linalg.expm((np.diag(own[:-1], 1) - np.diag(own)) * length)[0, -1])
        state += count
    return total


@pytest.mark.parametrize(
    ("model", "parameters", "mtbf", "kind"),
    [
        ("jelinski_moranda", {"N": 141.90, "phi": 3.4967e-5}, 4845, "eventual"),
        ("geometric", {"D": 0.010630, "k": 0.97711}, 2192, "unbounded"),
        ("power_law", {"beta": 0.48079}, 1356, "unbounded"),
    ],
)
def test_musas_first_system(outside_data, model, parameters, mtbf, kind):
    musa = pd.read_csv(outside_data("musa.csv"))
    row = fit(musa.loc[musa.release == "sys1", ["failure_time"]], model).iloc[0]
    assert {name: row.parameters[name] for name in parameters} == pytest.approx(parameters, rel=5e-5)
    assert (row.mtbf, row.total_kind, row.method, row.time) == (
        pytest.approx(mtbf, abs=0.5),
        kind,
        "ml",
        88682,
    )
    assert ("no finite total" in str(row.note)) == np.isnan(row.total_defects) == (kind == "unbounded")


@pytest.mark.parametrize("is_exact", [True, False])
@pytest.mark.parametrize("model", ["jelinski_moranda", "geometric"])
def test_the_birth_models_reach_the_greatest_likelihood(model, is_exact):
    lengths, counts = (np.diff(R4[name], prepend=0) for name in R4)
    found = len(TIMES) if is_exact else counts.sum()

    def rates(first, other):
        states = np.arange(found + 1)
        return first * (found + other - states if model == "jelinski_moranda" else np.exp(-other * states))

    def log_likelihood(*values):
        return (
            of_birth_rates(rates(*values)) if is_exact else of_birth_counts(rates(*values), lengths, counts)
        )

    row = fit(FAILURES if is_exact else R4, model, interval="none").iloc[0]
    start = (1e-3, 3) if model == "jelinski_moranda" else (0.01, 0.05)
    best, greatest = maximum(log_likelihood, start)
    assert row.log_likelihood == pytest.approx(greatest, abs=1e-3)
    if model == "jelinski_moranda" and is_exact:
        assert (best[1] < 1e-3, row.total_defects, np.isnan(row.mtbf)) == (True, 15, True)
        assert "no proof" in row.note
    else:
        assert row.failure_intensity == pytest.approx(rates(*best)[-1], rel=1e-3)


def test_the_chance_of_counts_holds_where_the_rate_falls_far_within_a_period():
    rates, lengths, counts = 60 * 0.93 ** np.arange(47), np.array([2.0, 0.1, 1, 3]), np.array([31, 0, 1, 14])
    found = log_probability_of_counts(np.log(rates)[None], counts.astype(float), lengths)[0]
    assert found == pytest.approx(of_birth_counts(rates, lengths, counts), abs=2e-3)


def test_the_power_law_has_crows_closed_form_and_fits_counts():
    row, beta = fit(FAILURES, "power_law").iloc[0], 15 / np.log(END / TIMES).sum()
    assert (row.parameters["beta"], row.mtbf) == pytest.approx((beta, END / (15 * beta)))
    row = fit(
        pd.DataFrame({"cum_time": [1, 4, 9, 16, 25], "cum_defects": [7, 14, 21, 28, 35]}), "power_law"
    ).iloc[0]
    assert row.parameters == pytest.approx({"lambda": 7, "beta": 0.5})
    assert row.log_likelihood == pytest.approx(5 * stats.poisson.logpmf(7, 7))


@pytest.mark.parametrize(
    ("frame", "model", "status", "note"),
    [
        ({"defects": [1, 0, 3, 2, 8]}, "jelinski_moranda", "no_finite_estimate", "not getting rarer"),
        ({"failure_time": [9, 15, 19, 21, 22]}, "geometric", "no_finite_estimate", "not getting rarer"),
        ({"defects": [9, 0, 0, 0, 0]}, "power_law", "too_few_data", "two different times"),
        ({"failure_time": [0, 1, 5, 9, 30]}, "power_law", "failed", "at time zero"),
        ({"failure_time": [1, 5, 9]}, "geometric", "too_few_data", "fewer than 4 failures"),
        ({"defects": [9e8, 5e8, 2e8, 1e8]}, "geometric", "failed", "at most 20,000"),
    ],
)
def test_a_model_says_why_it_has_no_estimate(frame, model, status, note):
    row = fit(pd.DataFrame(frame), model, mission_time=1).iloc[0]
    assert row.status == status and note in row.note
    assert np.isnan([row.total_defects, row.mtbf, row.reliability, row.mtbf_low]).all()


def test_goel_okumotos_measures_and_their_profile_limits():
    row = fit(FAILURES, method="ml", mission_time=20, target_mtbf=30_000).iloc[0]
    a, b = row.parameters["a"], row.parameters["b"]
    now = a * b * np.exp(-b * END)
    expected = (1 / now, np.exp(now / b * np.expm1(-20 * b)), np.log(now * 30_000) / b)
    assert (row.mtbf, row.reliability, row.time_to_target) == pytest.approx(expected, rel=1e-6)

    def log_likelihood(rate_now, b):
        first = rate_now * np.exp(b * END)
        return (np.log(first) - b * TIMES).sum() + first / b * np.expm1(-b * END)

    rates_now = {
        "mtbf": lambda mtbf, b: 1 / mtbf,
        "reliability": lambda expected, b: -expected * b / np.expm1(-20 * b),
        "time_to_target": lambda further, b: np.exp(b * further) / 30_000,
    }
    for name, rate_now in rates_now.items():
        estimate = -np.log(row[name]) if name == "reliability" else row[name]
        limits = profile_limits(
            lambda x, b, own=rate_now: log_likelihood(own(x, b), b),
            estimate,
            row.log_likelihood,
            (1e-4, 0.03),
        )
        limits = np.exp(np.negative(limits))[::-1] if name == "reliability" else limits
        assert [row[f"{name}_low"], row[f"{name}_high"]] == pytest.approx(limits, rel=2e-3), name


def test_the_birth_models_measures():
    jm, geometric = (
        fit(R4, x, mission_time=100, target_mtbf=5000).iloc[0] for x in ("jelinski_moranda", "geometric")
    )
    total, phi = jm.parameters.values()
    assert jm.reliability == pytest.approx(np.exp(-100 * phi * (total - 42)))
    assert jm.time_to_target == pytest.approx(np.log(5000 * phi * (total - 42)) / phi, rel=1e-5)
    first, k = geometric.parameters.values()
    # Each further failure adds its mean waiting time, until that is the target.
    further = np.log(5000 * first * k**42) / -np.log(k)
    assert geometric.time_to_target == pytest.approx(
        (k**-further - 1) / (1 / k - 1) / (first * k**42), rel=1e-5
    )

    lengths, counts = (np.diff(R4[name], prepend=0) for name in R4)

    def log_likelihood(left, phi):
        return of_birth_counts(phi * (42 + left - np.arange(43)), lengths, counts)

    low, high = profile_limits(log_likelihood, total - 42, jm.log_likelihood, (1e-6, 1e-3))
    assert (jm.total_low, jm.total_high) == pytest.approx((42 + low, 42 + high), rel=2e-3)


def test_a_target_may_be_met_already_lie_beyond_a_peak_or_be_out_of_reach():
    assert fit(R4, method="ml", target_mtbf=10).time_to_target_high[0] == 0
    rising = pd.DataFrame({"cum_defects": 1000 * stats.gamma.cdf(np.arange(1, 7) / 10, 2)})
    row = fit(rising, "delayed_s", "ml", target_mtbf=1 / 35, interval="none").iloc[0]
    after_the_peak = optimize.brentq(lambda t: 100 * stats.gamma.pdf(t / 10, 2) - 35, 10, 100)
    assert (row.mtbf > 1 / 35, row.time_to_target) == (True, pytest.approx(after_the_peak - 6, rel=1e-3))
    row = fit(rising, "power_law", target_mtbf=1).iloc[0]
    assert np.isnan(row.time_to_target) and "is not reached" in row.note


def test_a_model_without_a_likelihood_has_measures_but_no_limits():
    weeks = pd.DataFrame({"defects": [5, 10, 27, 82, 94, 61, 77, 111]})
    row = fit(weeks, "weibull_arrival", expected_defects=1200, mission_time=0.01).iloc[0]
    simmons = stats.weibull_min(2.4239, scale=10.61)
    assert row.failure_intensity == pytest.approx(1200 * simmons.pdf(8), rel=2e-3)
    assert row.reliability == pytest.approx(np.exp(-12 * simmons.pdf(8)), rel=3e-3)
    assert np.isnan(row.reliability_low)


def test_a_total_under_what_was_found_has_that_of_the_likelihood_beside_it():
    weeks = pd.DataFrame({"defects": [50, 10, 1, 0, 0, 0, 0, 12]})
    by_squares, by_likelihood = (row for _, row in fit(weeks, method=["ls", "ml"], mission_time=1).iterrows())
    assert by_squares.total_defects < 73 < by_squares.ml_total_defects == by_likelihood.total_defects
    assert (
        f"under the 73 found; maximum likelihood gives {by_likelihood.total_defects:.1f}" in by_squares.note
    )
    assert by_squares.mtbf_low == by_likelihood.mtbf_low
    assert by_likelihood.mtbf_high < by_squares.mtbf_high == pytest.approx(by_squares.mtbf)
    assert np.isnan(by_likelihood.ml_total_defects)


@pytest.mark.parametrize(
    ("truth", "curve"),
    [("delayed_s", lambda t: 500 * stats.gamma.cdf(t / 4, 2)), ("power_law", lambda t: 90 * t**0.6)],
)
def test_the_ranking_names_the_model_that_made_the_data(truth, curve):
    fits = fit(pd.DataFrame({"cum_defects": curve(np.arange(1.0, 21))}), "all", interval="none")
    assert fits.model[fits.is_recommended].tolist() == [truth]
    assert sorted(fits["rank"].dropna()) == list(range(1, (fits.status == "ok").sum() + 1))


def test_the_rankings_figures_are_those_of_separate_fits():
    fits = fit(R4, "all", expected_defects=60, interval="none").set_index("model")
    aic = fit(R4, ["goel_okumoto", "weibull", "geometric"], "ml", interval="none").set_index("model").aic
    assert (fits.aic_above_best[aic.index] - aic).std() == pytest.approx(0, abs=1e-9)
    assert np.isnan(fits.aic_above_best["weibull_arrival"]) and not fits.is_recommended["weibull_arrival"]
    misses = []
    for weeks in (11, 13, 15, 17):
        own, (hours, found) = fit(R4[:weeks], method="ml").parameters[0], R4.iloc[weeks - 1]
        further = found * (11305 / hours - 1)
        if own:
            further = own["a"] * (np.exp(-own["b"] * hours) - np.exp(-own["b"] * 11305))
        misses.append(abs(further - (42 - found)) / 42)
    assert fits.holdout_error["goel_okumoto"] == pytest.approx(np.mean(misses))


def test_a_model_has_one_rank_whatever_the_method():
    alone, both = (fit(R4, "all", methods, interval="none") for methods in ("ls", ["ls", "ml"]))
    assert alone.set_index("model")["rank"].equals(both.groupby("model", sort=False)["rank"].mean())
    best = one(both, is_recommended=True)
    assert (best.method, best.mtbf) == ("ml", one(alone, is_recommended=True).ml_mtbf)


def test_no_model_is_recommended_that_the_likelihood_rules_out(outside_data):
    musa = pd.read_csv(outside_data("musa.csv"))
    fits = fit(musa[musa.release == "sys40"], "all", interval="none")
    assert one(fits, is_recommended=True).aic_above_best < 10


def test_a_nightly_run_fits_the_new_models_only_where_they_are_named():
    named = ["jelinski_moranda", "geometric", "power_law"]
    nightly = rows(tables_for(wood("R4"), compare_models=["all", *named])["predictions"], week=19)
    for model, mtbf in fit(R4, named)[["model", "mtbf"]].to_numpy():
        assert one(nightly, model=model, time_basis="execution").mtbf == pytest.approx(mtbf)


@pytest.mark.parametrize("option", [{"mission_time": 0}, {"target_mtbf": -1}, {"target_mtbf": np.inf}])
def test_a_time_must_be_positive_and_finite(option):
    with pytest.raises(InputError, match=next(iter(option))):
        fit(R4, **option)
