"""The fitter against a slow, independent optimiser."""

import numpy as np
import pytest

from srgm_engine.stats.curves.batch import Batch
from srgm_engine.stats.curves.fits import FARTHEST
from srgm_engine.stats.curves.fitter import fit_curves
from srgm_engine.stats.curves.models import CURVES
from tests.support.curves import TEXTBOOK, criterion, simulate, slow_fit


def check(model, method, series):
    batch = Batch.of(series)
    fits = fit_curves(CURVES[model], method, batch)
    means = fits.mean(batch.time)
    for row, (time, counts) in enumerate(series):
        theirs, their_total = slow_fit(model, method, time, counts)
        if fits.status[row] == "ok":
            ours = fits.sse[row] if method == "ls" else -fits.log_likelihood[row]
            assert ours <= theirs * (1 + 1e-6) + 1e-6, row
            recomputed = criterion(method, means[row, : len(time)], counts)
            assert ours == pytest.approx(recomputed, rel=1e-6) or np.isinf(recomputed), row
        else:
            assert fits.status[row] == "no_finite_estimate", row
            farthest = FARTHEST * counts[-1]
            if their_total < farthest and model != "log_poisson":  # then it must have stopped on a plateau
                assert slow_fit(model, method, time, counts, farthest)[0] <= theirs * (1 + 1e-6), row


@pytest.mark.parametrize("method", ["ls", "ml"])
@pytest.mark.parametrize("model", TEXTBOOK)
@pytest.mark.parametrize(("count", "seed"), [(6, 7), pytest.param(100, 8, marks=pytest.mark.slow)])
def test_no_better_optimum_exists(model, method, count, seed):
    check(model, method, simulate(count, seed))


@pytest.mark.parametrize(
    ("model", "method", "seed", "count", "weeks"),
    [
        ("inflection_s", "ls", 1, 48, 6),
        ("weibull", "ls", 1, 32, 8),
        ("lognormal", "ls", 1, 107, 11),
        ("pareto", "ml", 1, 128, 19),
        ("pareto", "ls", 4, 153, 36),
        ("yamada_rayleigh", "ml", 1, 228, 6),
        ("truncated_normal", "ls", 4, 24, 11),
    ],
)
def test_series_with_rival_optima(model, method, seed, count, weeks):
    chosen = [
        (time, counts) for time, counts in simulate(1000, seed) if (len(time), counts[-1]) == (weeks, count)
    ]
    assert chosen
    check(model, method, chosen)


@pytest.mark.parametrize("method", ["ls", "ml"])
@pytest.mark.parametrize("model", ["goel_okumoto", "weibull", "inflection_s"])
def test_years_of_weeks_with_a_few_defects(model, method):
    random, weeks = np.random.default_rng(3), np.arange(1.0, 201)
    arrivals = (np.sort(random.lognormal(3, 1, count)) for count in (7, 12, 40))
    check(model, method, [(weeks, np.searchsorted(each, weeks).astype(float)) for each in arrivals])
