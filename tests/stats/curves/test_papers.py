"""The figures of the source papers, as recomputed independently with SciPy."""

from importlib.resources import files
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from srgm_engine.stats.curves.batch import Batch
from srgm_engine.stats.curves.fitter import fit_curves
from srgm_engine.stats.curves.intervals import total_interval
from srgm_engine.stats.curves.models import CURVES, inflection_s_with_rate
from tests.support.curves import failure_time_batch

DATA = Path(__file__).parents[2] / "data"
TANDEM = pd.read_csv(files("srgm_engine.demo") / "tandem.csv")
REFERENCE = pd.read_csv(DATA / "tandem_reference.csv")
OHBA = pd.read_csv(DATA / "ohba.csv")
TIME_COLUMNS = {"execution": "cum_hours", "calendar": "week", "test_cases": "cum_test_cases"}


def tandem(release, week, time_basis="execution", series="defects"):
    weeks = TANDEM[TANDEM.release == release].head(week)
    return weeks[TIME_COLUMNS[time_basis]].to_numpy(float), weeks[f"cum_{series}"].to_numpy(float)


def ohba(release):
    rows = OHBA[OHBA.release == release]
    return Batch.of([(rows.cum_time.to_numpy(float), rows.cum_defects.to_numpy(float))])


@pytest.mark.parametrize(
    ("model", "method"), sorted(set(zip(REFERENCE.model, REFERENCE.method, strict=True)))
)
def test_woods_totals(model, method):
    rows = REFERENCE[(REFERENCE.model == model) & (REFERENCE.method == method)]
    batch = Batch.of([tandem(r.release, r.week, r.time_basis, r.series) for r in rows.itertuples()])
    fits = fit_curves(CURVES[model], method, batch)
    assert list(fits.status) == list(np.where(rows.computed.isna(), "no_finite_estimate", "ok"))
    np.testing.assert_allclose(fits.total, rows.computed, rtol=5e-4)


def test_log_poisson_total_follows_woods_rule():
    fits = fit_curves(CURVES["log_poisson"], "ls", Batch.of([tandem("R1", week) for week in (20, 14, 10)]))
    assert fits.total.round().tolist() == [161, 157, 119]
    assert np.isposinf(fits.limit).all()


@pytest.mark.parametrize(
    ("method", "kind", "total", "low", "high"),
    [
        ("ls", "t", 53.1, 47.4, 58.9),
        ("ls", "poisson", 53.1, 42, 65.1),  # the formula's 41.1 is under the 42 defects found
        ("ml", "likelihood", 65.8, 49.2, 391.6),
    ],
)
def test_woods_intervals(method, kind, total, low, high):
    batch = Batch.of([tandem("R4", 19)])
    fits = fit_curves(CURVES["goel_okumoto"], method, batch)
    assert np.ravel([fits.total, *total_interval(fits, batch, kind, 0.9)]) == pytest.approx(
        [total, low, high], rel=1e-3
    )


@pytest.mark.parametrize(
    ("release", "curve", "total", "rate"),
    [
        ("data_entry", CURVES["delayed_s"], 71.8, 0.104),
        ("pl1", CURVES["goel_okumoto"], 455.4, 0.0267),
        ("pl1", inflection_s_with_rate(0.2), 346.7, 0.094),
    ],
)
def test_ohbas_fits(release, curve, total, rate):
    fits = fit_curves(curve, "ml", ohba(release))
    assert fits.total[0] == pytest.approx(total, abs=0.05)
    assert fits.parameters["b"][0] == pytest.approx(rate, rel=5e-3)
    assert fits.free_parameters == 2


def test_ohbas_data_entry_system_has_no_exponential_total():
    assert fit_curves(CURVES["goel_okumoto"], "ml", ohba("data_entry")).status[0] == "no_finite_estimate"


@pytest.mark.parametrize(("module", "total"), [("a", 58.9), ("b", 94.9), ("c", 164.4)])
def test_ohbas_modules(module, total):
    fits = fit_curves(CURVES["goel_okumoto"], "ml", ohba(f"module_{module}"))
    assert fits.total[0] == pytest.approx(total, abs=0.05)


@pytest.mark.parametrize(
    ("system", "total", "beta", "r_squared"),
    [("sys1", 157.0, 0.60, 0.996), ("sys17", 38.5, 1.45, 0.989), ("ss4", 477.3, 1.12, 0.997)],
)
def test_generalized_exponential_on_musas_failure_times(outside_data, system, total, beta, r_squared):
    rows = pd.read_csv(outside_data("musa.csv")).query("release == @system")
    batch = failure_time_batch([(rows.failure_time.to_numpy(float), rows.observed_until.iloc[0])])
    fits = fit_curves(CURVES["generalized_exponential"], "ls", batch)
    assert fits.total[0] == pytest.approx(total, abs=0.05)
    assert fits.parameters["beta"][0] == pytest.approx(beta, abs=0.005)
    assert 1 - fits.sse[0] / (batch.counts.var() * len(rows)) == pytest.approx(r_squared, abs=5e-4)
