from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from srgm_engine.api.fitting import fit
from srgm_engine.config.fit import SeriesFitOptions
from srgm_engine.errors import InputError
from srgm_engine.fit.file_results import fit_series
from srgm_engine.guess.series import series_from_frame
from tests.support.fitting import TANDEM, one, rows, tables_for, wood

OHBA = pd.read_csv(Path(__file__).parents[1] / "data" / "ohba.csv")
MODULES = OHBA[OHBA.release.str.startswith("module")]
FAILURES = pd.DataFrame({"failure_time": [3, 8, 8, 15, 24, 40, 55, 90, 140, 260], "observed_until": 400})


@pytest.mark.parametrize(
    ("series", "model", "options", "total", "rate"),
    [
        ("data_entry", "delayed_s", {}, 71.8, 0.104),
        ("pl1", "goel_okumoto", {}, 455.4, 0.0267),
        ("pl1", "inflection_s", {"inflection_rate": 0.2}, 346.7, 0.094),
    ],
)
def test_ohbas_examples(series, model, options, total, rate):
    row = one(fit(OHBA, model, "ml", **options), release=series)
    assert row.total_defects == pytest.approx(total, abs=0.06)
    assert row.parameters["b"] == pytest.approx(rate, rel=0.006)


def test_no_growth_gives_no_numbers():
    row = one(fit(OHBA, method="ml"), release="data_entry")
    assert (row.status, row.parameters) == ("no_finite_estimate", {})
    assert np.isnan([row.total_defects, row.total_low, row.sse, row.aic]).all()


def test_ohbas_modules_add_up():
    row = one(fit(MODULES, "hyperexponential", "ml", components=True), model="hyperexponential")
    assert (row.total_defects, row.defects_found) == pytest.approx((318.3, 279), abs=0.06)
    totals = [row.parameters[f"a[module_{letter}]"] for letter in "abc"]
    assert totals == pytest.approx([58.9, 94.9, 164.4], abs=0.06)


def test_a_cluster_is_fitted_on_the_times_that_its_components_share():
    row = fit(MODULES, "hyperexponential", components=True, clusters={"ab": ["module_a", "module_b"]}).iloc[0]
    both = pd.DataFrame(
        {"cum_time": [3, 4.5, 6, 8, 11, 12, 13], "cum_defects": [58, 84, 93, 107, 121, 128, 132]}
    )
    assert row.parameters["a[ab]"] == pytest.approx(fit(both).total_defects[0])


def test_the_target_rate_is_per_row_whatever_the_unit_of_time():
    weeks = pd.DataFrame({"defects": [5, 10, 27, 82, 94, 61, 77, 111]})
    in_weeks, in_hours = (
        fit(frame, "weibull_arrival", expected_defects=1200).parameters[0]["target_rate_at"]
        for frame in (weeks, weeks.assign(hours=40))
    )
    assert in_hours == pytest.approx(40 * in_weeks)


def test_a_frame_gives_what_the_nightly_run_gives():
    nightly = rows(
        tables_for(wood("R4"))["predictions"], week=19, method="ls", time_basis="execution", series="defects"
    )
    direct = rows(fit(TANDEM, "all"), release="R4")
    assert set(direct.model) - set(nightly.model) == {"jelinski_moranda", "geometric", "power_law"}
    direct = direct[direct.model.isin(nightly.model)]
    columns = ["total_defects", "total_low", "total_high", "failure_intensity", "mtbf"]
    pd.testing.assert_frame_equal(
        direct.set_index("model")[columns], nightly.set_index("model")[columns], rtol=1e-4
    )


def test_history_shows_when_woods_releases_became_stable():
    history = fit(TANDEM, history=True)
    assert history.week.min() == 4
    assert rows(history, state="stable").groupby("release").week.min().to_dict() == {
        "R1": 13,
        "R2": 13,
        "R4": 15,
    }


@pytest.mark.parametrize("history", [False, True])
def test_a_short_series_has_a_row_that_says_so(history):
    fits = fit(pd.DataFrame({"defects": [5, 3, 1]}), history=history)
    assert fits[["week", "status"]].to_numpy().tolist() == [[3, "too_few_data"]]


def test_failure_times_solve_the_likelihood_equations():
    row = fit(FAILURES, method="ml").iloc[0]
    a, b = row.parameters["a"], row.parameters["b"]
    assert a * -np.expm1(-400 * b) == pytest.approx(10)
    assert 10 / b == pytest.approx(FAILURES.failure_time.sum() + a * 400 * np.exp(-400 * b), rel=1e-5)


def test_the_history_of_failure_times_does_not_see_the_future():
    history = fit(FAILURES, method="ml", history=True).set_index("week")
    then = fit(FAILURES[["failure_time"]][:9], method="ml")
    assert history.total_defects[9] == pytest.approx(then.total_defects[0])


@pytest.mark.parametrize(
    ("system", "total", "beta", "r_squared"),
    [("sys1", 157.0, 0.60, 0.996), ("sys17", 38.5, 1.45, 0.989), ("ss4", 477.3, 1.12, 0.997)],
)
def test_generalized_exponential_on_musas_failure_times(outside_data, system, total, beta, r_squared):
    musa = pd.read_csv(outside_data("musa.csv"))
    row = fit(musa[musa.release == system], "generalized_exponential", debugging_index=0.5).iloc[0]
    assert row.total_defects == pytest.approx(total, abs=0.06)
    assert row.parameters["beta"] == pytest.approx(beta, abs=0.006)
    assert row.r_squared == pytest.approx(r_squared, abs=0.0006)
    assert row.parameters["total_faults"] == pytest.approx(total / 2, abs=0.06)


def test_a_fitted_curve_can_be_drawn_at_any_time():
    results = fit_series(series_from_frame(TANDEM), ["goel_okumoto"], ["ls"], SeriesFitOptions())
    assert results.estimates[0].curve(np.array([0, 1e9])) == pytest.approx([0, 133.8], abs=0.06)


@pytest.mark.parametrize(
    ("frame", "arguments", "cause"),
    [
        (TANDEM, {"model": "weibul"}, "did you mean weibull"),
        (TANDEM, {"method": "mle"}, "Unknown method"),
        (TANDEM, {"model": []}, "at least one model"),
        (TANDEM, {"levle": 0.8}, "levle: no such option"),
        (TANDEM, {"model": "bemar"}, "needs planned_weeks"),
        (TANDEM, {"continues": {"R3": "R9"}}, "no series 'R9'"),
        (TANDEM, {"continues": {"R3": "R2", "R2": "R3"}}, "circle"),
        (TANDEM, {"continues": {"R3": "R2"}, "overlap": 19}, "shorter than R2"),
        (TANDEM, {"components": True}, "must end at the same time"),
        (MODULES, {"clusters": {"x": ["module_a"]}}, "clusters needs components"),
        (MODULES, {"components": True, "clusters": {"x": ["module_z"]}}, "no series 'module_z'"),
        (FAILURES, {"method": "classical_ls"}, "needs counts"),
        (FAILURES, {"model": "bemar", "planned_weeks": 30}, "needs counts"),
    ],
)
def test_wrong_requests_name_their_cause(frame, arguments, cause):
    with pytest.raises(InputError, match=cause):
        fit(frame, **arguments)


def test_an_upper_limit_under_the_defects_found_is_unbounded_and_not_a_certainty():
    # Flat at 40 for so long that least squares ends, with its whole interval, under the last count.
    result = fit(pd.DataFrame({"cum_defects": [30, 38, *[40] * 17, 48]})).iloc[0]
    assert (result.caution, result.total_low, pd.isna(result.total_high)) == ("below_found", 48, True)


@pytest.mark.parametrize(
    ("method", "until", "noted"), [("ls", 40_000, True), ("ls", 520, False), ("ml", 40_000, False)]
)
def test_least_squares_owns_up_to_a_quiet_end(method, until, noted):
    times = -1000 * np.log(1 - np.arange(1, 41) / 100)
    row = one(fit(pd.DataFrame({"failure_time": times, "observed_until": until}), method=method), status="ok")
    assert ("expects 60 more; use the method ml" in str(row.note)) == noted


def test_a_fixed_inflection_rate_has_the_likelihood_interval():
    # With r = 1 the curve is Goel-Okumoto, whose limits for Release 4 are known.
    row = one(fit(TANDEM, "inflection_s", "ml", inflection_rate=1, interval="likelihood"), release="R4")
    assert row.interval_method == "likelihood"
    assert (row.total_low, row.total_high) == pytest.approx((49.2, 391.6), rel=0.005)
    with pytest.raises(InputError, match="no likelihood interval"):
        fit(TANDEM, "inflection_s", "ml", interval="likelihood")
