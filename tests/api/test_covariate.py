"""The covariate model, against SciPy, pysrat and the figures for C-SFRAT's data."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from benchmarks.fitting import simulate_efforts
from srgm_engine.api import InputError, SeriesOptions, fit
from tests.support.fitting import one, tables_for, wood

WEEKS = pd.DataFrame(
    {
        "FC": [4, 15, 3, 17, 9, 2, 12, 3, 7, 1, 4, 2],
        "runs": [2, 9, 1, 8, 6, 1, 9, 3, 8, 2, 7, 6],
        "reviews": [1, 0, 2, 4, 1, 0, 3, 2, 4, 0, 1, 3],
    }
)
EFFORTS = ["runs", "reviews"]


def means(efforts, total, b0, *b):
    """Written as the paper has it: a chance for each period, times that of not being found before."""
    chance = -np.expm1(-np.exp(b0 + np.asarray(efforts, float) @ b))
    return total * chance * np.cumprod([1, *(1 - chance[:-1])])


def log_likelihood(values, counts=WEEKS["FC"], efforts=WEEKS[EFFORTS]):
    with np.errstate(all="ignore"):
        value = stats.poisson.logpmf(counts, means(efforts, np.exp(values[0]), *values[1:])).sum()
    return value if np.isfinite(value) else -1e9


def greatest(function, start):
    return optimize.minimize(lambda x: -function(x), start, method="BFGS")


@pytest.fixture(scope="module")
def best():
    return greatest(log_likelihood, [4.6, -3, 0.1, 0.1])


@pytest.mark.parametrize(("name", "total", "likelihood"), [("ds1", 55.12, -28.404), ("ds2", 41.63, -23.007)])
def test_c_sfrats_files_are_read_as_they_are(outside_data, name, total, likelihood):
    row = fit(pd.read_csv(outside_data(f"csfrat_{name}.csv")), "covariate", interval="none").iloc[0]
    assert (row.total_defects, row.log_likelihood) == pytest.approx((total, likelihood), abs=5e-3)
    assert [each["effort"] for each in row.coefficients] == ["E", "F", "C"]


def test_the_coefficients_have_their_profile_limits(best):
    row = fit(WEEKS, "covariate").iloc[0]
    assert list(row.parameters.values()) == pytest.approx([np.exp(best.x[0]), *best.x[1:]], rel=1e-4)
    limits = [(0, np.log(row.total_high))]
    limits += [(n, each[end]) for n, each in enumerate(row.coefficients, 2) for end in ("low", "high")]
    for position, limit in limits:
        others = np.delete(best.x, position)
        held = greatest(lambda x, n=position, at=limit: log_likelihood(np.insert(x, n, at)), others)
        assert 2 * (held.fun - best.fun) == pytest.approx(stats.chi2.ppf(0.9, 1), abs=0.01)


def test_the_subsets_are_ranked_by_aic():
    expected = []
    for names in ([], ["runs"], ["reviews"], EFFORTS):
        found = greatest(
            lambda x, own=WEEKS[names]: log_likelihood(x, efforts=own), [4.6, -2, *[0.1] * len(names)]
        )
        expected.append((2 * found.fun + 2 * len(found.x), names))
    subsets = fit(WEEKS, "covariate", interval="none").subsets[0]
    assert [(x["aic"], x["efforts"]) for x in subsets] == [(pytest.approx(a), b) for a, b in sorted(expected)]


def test_a_plan_is_forecast_and_a_budget_split(best):
    def further(*periods):
        return means([*WEEKS[EFFORTS].to_numpy(), *periods], np.exp(best.x[0]), *best.x[1:])[12:]

    plan = [{"runs": 12, "reviews": 0}, {"reviews": 2, "runs": 3}]
    costs = {"runs": 4, "reviews": 0.5}
    row = fit(WEEKS, "covariate", planned_effort=plan, planned_periods=3, budget=10, effort_costs=costs).iloc[
        0
    ]
    planned, split = pd.DataFrame(row.planned_defects), pd.DataFrame(row.budget_split)
    assert planned["further_defects"].tolist() == pytest.approx(
        further([12, 0], [3, 2], [3, 2]).cumsum(), rel=1e-3
    )
    assert planned["is_beyond_the_data"].tolist() == [True, False, False]
    assert planned["low"][2] < planned["further_defects"][2] < planned["high"][2]
    affordable = [x for x in product(np.arange(0, 9.1, 0.25), range(5)) if 4 * x[0] + 0.5 * x[1] <= 10]
    amounts = max(affordable, key=lambda each: further(each)[0])
    assert split["amount"].tolist() == list(amounts)
    assert split["further_defects"][0] == pytest.approx(further(amounts)[0], rel=1e-3)


@pytest.mark.parametrize(
    ("columns", "status", "note"),
    [
        ({"reviews": 3}, "too_few_data", "the effort reviews never varies"),
        ({"reviews": WEEKS["runs"] * 2}, "too_few_data", "one effort follows from the others"),
        ({"FC": [1, 3, 2, 5, 4, 4, 9, 7, 12, 9, 17, 19]}, "no_finite_estimate", "not getting rarer"),
    ],
)
def test_it_says_why_it_has_no_estimate_and_still_ranks_the_subsets(columns, status, note):
    row = fit(WEEKS.assign(**columns), "covariate").iloc[0]
    assert row.status == status and note in row.note
    assert ["runs"] in [each["efforts"] for each in row.subsets]
    assert row.coefficients == []


def test_each_release_has_its_own_efforts_and_an_origin_is_no_period():
    weeks = WEEKS.rename(columns={"FC": "defects"}).assign(week=range(1, 13))
    with_origin = pd.concat([weeks[:1] * 0, weeks])
    both = pd.concat([with_origin.assign(release="a"), weeks.assign(release="b", runs=weeks["runs"] * 10)])
    fits = fit(both.sort_values("week"), "covariate", covariates=EFFORTS, interval="none")
    assert fits.parameters[0]["b[runs]"] == pytest.approx(10 * fits.parameters[1]["b[runs]"])


@pytest.mark.parametrize(
    ("frame", "arguments", "cause"),
    [
        (WEEKS, {"covariates": "run"}, "no column 'run'. Did you mean 'runs'"),
        (WEEKS, {"covariates": "FC"}, "'FC' is no effort"),
        (WEEKS[["FC"]], {}, "Name each with covariates"),
        (WEEKS.assign(runs=[None, *range(11)]), {}, "column 'runs', row 0: the cell is empty"),
        (WEEKS.assign(runs="many"), {"covariates": "runs"}, "is not a number"),
        (WEEKS, {"planned_effort": [{"runs": 1}]}, "needs exactly these in each period: 'runs', 'reviews'"),
        (WEEKS, {"budget": 1, "effort_costs": {"rums": 1}}, "takes only these efforts"),
        (WEEKS, {"planned_periods": 2}, "planned_periods needs planned_effort"),
        (WEEKS, {"model": "weibull", "covariates": "runs"}, "covariates needs the model covariate"),
        (pd.DataFrame({"failure_time": range(1, 9), "runs": 1}), {"covariates": "runs"}, "needs counts"),
    ],
)
def test_wrong_requests_name_their_cause(frame, arguments, cause):
    with pytest.raises(InputError, match=cause):
        fit(frame, **{"model": "covariate"} | arguments)


def test_a_nightly_run_takes_the_hours_and_test_cases_as_efforts():
    release = wood("R1")
    weeks = pd.DataFrame({"FC": release.defects, "h": release.hours, "cases": release.test_cases})
    nightly = one(tables_for(release, compare_models=["covariate"])["predictions"], model="covariate")
    efforts = ["h", "cases"] if release.test_cases.any() else ["h"]
    alone = fit(weeks, "covariate", covariates=efforts).iloc[0]
    assert (nightly.status, nightly.time_basis) == ("ok", "calendar")
    assert (nightly.total_defects, nightly.mtbf) == pytest.approx((alone.total_defects, alone.mtbf))


@pytest.mark.slow
def test_no_search_from_random_starts_does_better():
    frame, random = simulate_efforts(25), np.random.default_rng(1)
    subsets = fit(frame, "covariate", interval="none").subsets
    for (_, own), ranked in zip(frame.groupby("release", sort=False), subsets, strict=True):
        ours = next(each["log_likelihood"] for each in ranked if len(each["efforts"]) == 3)
        counts, efforts = own["FC"].to_numpy(), stats.zscore(own[["E", "F", "C"]].to_numpy())
        for start in random.normal(
            [np.log(1.3 * counts.sum()), -2.5, 0, 0, 0], [0.1, 1, 0.5, 0.5, 0.5], (3, 5)
        ):
            assert -greatest(lambda x, y=counts, z=efforts: log_likelihood(x, y, z), start).fun <= ours + 1e-3


def test_pysrat_agrees():
    """It is in the `benchmark` extra."""
    nhpp, data = (pytest.importorskip(f"pysrat.{name}") for name in ("nhpp", "data"))
    theirs = nhpp.MFCloglogNHPP().fit(data.DMetricsData.from_dataframe(WEEKS, metrics=EFFORTS, fault="FC"))
    row = fit(WEEKS, "covariate", interval="none").iloc[0]
    assert (row.log_likelihood, row.aic) == pytest.approx((theirs.llf_, theirs.aic_), abs=1e-3)


def test_only_efforts_are_taken_for_efforts_and_an_idle_end_is_pointed_out():
    weeks = WEEKS.assign(
        T=range(1, 13), remarks="checked", runs=[*WEEKS["runs"][:-1], 0], FC=[*WEEKS["FC"][:-1], 0]
    )
    row = fit(weeks, "covariate", columns=SeriesOptions(time_column="none"), interval="none").iloc[0]
    assert [each["effort"] for each in row.coefficients] == EFFORTS
    assert "flatters its MTBF" in row.note
