import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from srgm_engine.fit.stage import fit_releases
from srgm_engine.stats.curves.models import CURVES
from tests.support.fitting import (
    HEADLINE_ONLY,
    jobs_for,
    monday,
    one,
    parameters,
    release,
    rows,
    tables_for,
    weekly,
    wood,
)

REFERENCE = pd.read_csv(Path(__file__).parents[1] / "data" / "tandem_reference.csv")
KEY = ["release_id", "week", "model", "method", "time_basis", "series"]
HEADLINE = {"model": "goel_okumoto", "method": "ls", "time_basis": "execution", "series": "defects"}


@pytest.fixture(scope="module")
def tandem():
    return tables_for(*map(wood, ["R1", "R2", "R3", "R4"]))


@pytest.fixture(scope="module")
def release_1_curve():
    time, found = np.cumsum(weekly("R1", "cum_hours")), np.cumsum(weekly("R1", "cum_defects"))

    def fitted_at(week):
        (a, b), _ = optimize.curve_fit(
            lambda t, a, b: -a * np.expm1(-b * t), time[:week], found[:week], (100, 1e-4)
        )
        return -a * np.expm1(-b * time)

    return time, found, fitted_at


def test_every_reference_fit_of_woods_data():
    releases = map(wood, ["R1", "R2", "R3", "R4"])
    fits = tables_for(*releases, compare_models=list(REFERENCE.model.unique()), history="all")["predictions"]
    both = REFERENCE.rename(columns={"release": "release_id"}).merge(fits, on=KEY, validate="1:1")
    assert len(both) == len(REFERENCE)
    assert both.fitted_total.to_numpy() == pytest.approx(both.computed.to_numpy(), rel=0.005, nan_ok=True)
    assert (both.status[both.computed.isna()] == "no_finite_estimate").all()


def test_by_default_goel_okumoto_has_a_history_and_every_curve_the_newest_week(tandem):
    fits = rows(tandem["predictions"], release_id="R3")
    assert rows(fits, is_headline=True).week.tolist() == list(range(4, 13))
    assert set(rows(fits, week=12).model) == set(CURVES) - {"hossain_dahiya"}
    assert set(rows(fits, week=8)[KEY[2:]].itertuples(index=False, name=None)) == {
        ("goel_okumoto", "ml", "execution", "defects"),
        ("goel_okumoto", "classical_ls", "execution", "defects"),
        ("goel_okumoto", "ls", "execution", "defects"),
        ("goel_okumoto", "ls", "calendar", "defects"),
        ("goel_okumoto", "ls", "test_cases", "defects"),
        ("goel_okumoto", "ls", "execution", "reports"),
    }
    assert set(rows(fits, week=12, model="goel_okumoto").method) == {"ls", "ml", "classical_ls"}


def test_history_and_comparison_can_be_narrowed_and_widened():
    settings = {"compare_models": ["delayed_s"], "compare_methods": ["ls", "ml"], "history": "headline"}
    fits = tables_for(wood("R3"), **settings)["predictions"]
    assert fits.groupby(["model", "method"]).size().to_dict() == {
        ("goel_okumoto", "ls"): 9,
        ("delayed_s", "ls"): 1,
        ("delayed_s", "ml"): 1,
    }


def test_reports_are_scaled_to_defects(tandem):
    fit = one(tandem["predictions"], release_id="R2", week=19, series="reports")
    assert fit.total_defects == pytest.approx(fit.fitted_total * 120 / 195)
    assert fit.residual_defects == pytest.approx(fit.total_defects - 120)
    assert 120 <= fit.total_low < fit.total_defects < fit.total_high < fit.fitted_total


def test_pending_reports_count_as_fractions_of_a_defect():
    series = release("a", [20, 12, 8, 5, 1], pending=np.array([0, 0, 0, 0, 4.0]), defect_share=0.5)
    fit = one(tables_for(series, **HEADLINE_ONLY)["predictions"], week=5)
    assert fit.defects_found == 48
    assert fit.residual_defects == pytest.approx(fit.total_defects - 48)


def test_woods_intervals_for_release_4(tandem):
    limits = rows(tandem["total_intervals"], release_id="R4").set_index("interval_method")
    assert limits.loc["t", ["total_low", "total_high"]].tolist() == pytest.approx([47.4, 58.9], abs=0.06)
    # The Poisson lower limit of 41.1 is under the 42 defects found.
    assert limits.loc["poisson", ["total_low", "total_high"]].tolist() == pytest.approx([42, 65.1], abs=0.06)
    settings = {"method": "ml", "interval": "likelihood", **HEADLINE_ONLY}
    fit = one(tables_for(wood("R4"), **settings)["predictions"], week=19)
    assert (fit.total_low, fit.total_defects, fit.total_high) == pytest.approx((49.2, 65.8, 391.6), rel=0.005)


def test_an_unbounded_limit_is_null_beside_a_lower_limit():
    fit = one(tables_for(release("a", [6, 5, 6, 4, 5]), method="ml", **HEADLINE_ONLY)["predictions"], week=5)
    assert (fit.interval_method, fit.caution) == ("profile", "far_extrapolation")
    assert fit.total_low >= 26 and np.isnan(fit.total_high)


@pytest.mark.parametrize(("week", "total"), [(10, 119), (14, 157), (20, 161)])
def test_log_poisson_has_woods_total(week, total):
    fit = one(tables_for(wood("R1"), model="log_poisson", **HEADLINE_ONLY)["predictions"], week=week)
    assert fit.total_defects == pytest.approx(total, abs=0.6)
    assert fit.total_kind == "finite_horizon"


def test_yamada_also_gives_the_limit_of_its_curve(tandem):
    values = parameters(tandem, release_id="R1", model="yamada_rayleigh")
    assert values["limit"] == pytest.approx(values["a"] * -np.expm1(-values["r"]))


def test_diagnostics_and_curve_agree_with_an_independent_fit(tandem, release_1_curve):
    _, found, fitted_at = release_1_curve
    fitted = fitted_at(20)
    likelihood = stats.poisson.logpmf(np.diff(found, prepend=0), np.diff(fitted, prepend=0)).sum()
    row = one(tandem["model_diagnostics"], release_id="R1", **HEADLINE)
    assert row.sse == pytest.approx(((found - fitted) ** 2).sum())
    assert (row.aic, row.bic) == pytest.approx(
        (4 - 2 * likelihood, 2 * np.log(20) - 2 * likelihood), rel=1e-4
    )
    curve = rows(tandem["fitted_curves"], release_id="R1")
    assert curve.fitted_defects.to_numpy() == pytest.approx(fitted, rel=1e-4)


def test_prediction_errors_by_share_of_test_time(tandem, release_1_curve):
    time, _, fitted_at = release_1_curve
    errors = rows(tandem["prediction_errors"], release_id="R1", **HEADLINE)
    assert errors.week.tolist() == [4, 7, 10, 14]
    assert errors.time_share.tolist() == pytest.approx(time[[3, 6, 9, 13]] / 10_000)
    expected = [fitted_at(week)[-1] / 100 - 1 for week in errors.week]
    assert errors.relative_error.tolist() == pytest.approx(expected, abs=1e-3)


def test_each_model_has_its_own_stability(tandem):
    states = rows(tandem["model_diagnostics"], **HEADLINE).set_index("release_id").state
    assert states.to_dict() == {"R1": "stable", "R2": "stable", "R3": "unstable", "R4": "stable"}


def test_stability_is_the_same_with_and_without_a_published_history():
    series = release("a", [30, 22, 15, 12, 8, 9, 0, 3, 0, 2], [9, 9, 9, 9, 9, 9, 0, 9, 0, 9])
    states = [
        one(
            tables_for(series, compare_models=["delayed_s"], history=history)["model_diagnostics"],
            model="delayed_s",
        )
        for history in ("headline", "all")
    ]
    assert states[0].state == states[1].state == "stable"


def test_holidays_make_no_model_stable_on_calendar_time():
    series = release("a", [40, 16, 6, 2, 0, 0, 0], [9, 9, 9, 9, 0, 0, 0])
    row = one(tables_for(series, time_basis="calendar", **HEADLINE_ONLY)["model_diagnostics"], week=7)
    assert row.relative_change < 0.01 and row.state == "too_early"


def test_weeks_without_effort_have_a_row_and_lose_no_defects():
    idle = release("idle", [20, 12, 3, 5, 5, 2, 1], [10, 10, 0, 10, 10, 10, 0])
    joined = release("joined", [20, 12, 8, 5, 3], [10] * 5)
    fits = tables_for(idle, joined, **HEADLINE_ONLY)["predictions"]
    assert rows(fits, release_id="idle").status.tolist() == ["too_few_data", "ok", "ok", "ok"]
    last = one(fits, release_id="idle", week=7)
    assert last.total_defects == pytest.approx(one(fits, release_id="joined", week=5).total_defects)
    assert last.note == "periods with no effort joined to a neighbour: 2"


def test_a_release_without_hours_is_fitted_on_calendar_time():
    (job,) = jobs_for(release("a", [20, 12, 8, 5, 3], [0] * 5)).values()
    assert job.headline == ("goel_okumoto", "", "ls", "calendar", "defects")
    assert set(fit_releases([job])["predictions"].time_basis) == {"calendar"}


def test_a_headline_without_an_estimate_is_not_replaced():
    tables = tables_for(release("a", [1, 3, 6, 10, 15, 22]))
    assert set(rows(tables["predictions"], is_headline=True).status) == {"no_finite_estimate"}
    assert tables["fitted_curves"].empty and tables["total_intervals"].empty
    assert tables["trend"].verdict.iloc[-1] == "decay"


def test_a_fixed_inflection_rate_is_a_variant():
    tables = tables_for(wood("R4"), model="inflection_s", inflection_rate=1, **HEADLINE_ONLY)
    fit = one(tables["predictions"], week=19)
    # With r = 1 the curve is Goel-Okumoto.
    assert (fit.variant, fit.total_defects) == ("r=1", pytest.approx(53.1, abs=0.06))


def awkward_releases():
    rng = np.random.default_rng(5)
    shapes = [
        [],
        [3],
        [0] * 6,
        [5] * 6,
        [40, 0, 0, 0, 0],
        [0, 0, 0, 0, 9],
        [1, 2, 4, 8, 16],
        [0, 0, 1, 0, 0, 0],
    ]
    shapes += [[4e6, 2e6, 1e6, 6e5, 2e5], *(rng.poisson(9 * 0.9 ** np.arange(n)) for n in (4, 9, 14))]
    for number, counts in enumerate(np.array(shape, dtype=float) for shape in shapes):
        half = np.floor(counts / 2)
        yield release(
            str(number),
            counts,
            rng.choice([0, 0.1, 40, 55], len(counts)) if number % 2 else None,
            components={"a": half, "b": counts - half},
            expected_defects=counts.sum() or 10,
            planned_end=monday(9),
            reopens=half,
        )


@pytest.mark.slow
def test_awkward_releases_give_statuses_and_the_same_rows_alone_as_together():
    settings = {"stage_dates": [monday(5), monday(6)], "failure_mode_weeks": [2], "bemar_prior": "learnt"}
    jobs = list(jobs_for(*awkward_releases(), **settings, compare_methods=["ls", "ml"]).values())
    together = fit_releases(pickle.loads(pickle.dumps(jobs)))
    fits = together["predictions"]
    assert not fits.duplicated([*KEY, "variant"]).any()
    assert (fits.total_defects.notna() == (fits.status == "ok")).all()
    assert not (fits.total_low < fits.defects_found).any()
    for table in together.values():
        assert not np.isinf(table.select_dtypes("number").to_numpy(float)).any()
    for job in jobs[-2:]:
        for name, alone in fit_releases([job]).items():
            among = rows(together[name], release_id=job.series.release_id).reset_index(drop=True)
            pd.testing.assert_frame_equal(numbers(alone), numbers(among), rtol=1e-4)


def numbers(table):
    return table.select_dtypes("number") if len(table) else pd.DataFrame()


def test_no_jobs_give_every_table_empty():
    assert [len(table) for table in fit_releases([]).values()] == [0] * 8


def test_splitting_into_batches_changes_nothing(monkeypatch):
    whole = tables_for(wood("R1"), wood("R3"), **HEADLINE_ONLY)["predictions"]
    monkeypatch.setattr("srgm_engine.stats.curves.batch._CHUNK", 30)
    pd.testing.assert_frame_equal(tables_for(wood("R1"), wood("R3"), **HEADLINE_ONLY)["predictions"], whole)
