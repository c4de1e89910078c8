import numpy as np
import pytest
from scipy.special import gammaln, softmax

from srgm_engine.stats.predictive.posterior import DRIFT_STEPS, weigh
from srgm_engine.stats.predictive.shapes import PRIOR_WEIGHTS, growth_between


@pytest.mark.parametrize(
    "new", [[3, 0, 0, 7, 1, 0], [64, 65, 30, 12, 2], [4, 2.5, 1.25, 0], [10**9, 50, 20, 1]]
)
def test_weights_are_those_of_the_filter_with_scipys_gamma_functions(new):
    time, found = np.arange(1.0, len(new) + 1), sum(new)
    exposures = np.maximum(growth_between(np.append(0, time / time[-1])), 1e-100)
    scores = []
    for dispersion in np.geomspace(1, max(8, found / len(new)), 6):
        for drift in 0.2 * DRIFT_STEPS:
            shape, rate, score = 0.5, 0.5 / (found + 0.5), 0
            for count, exposure in zip(new, exposures, strict=True):
                kept = 1 / (1 + shape * drift / len(new))
                shape, rate = shape * kept, rate * kept
                mean = shape / rate * exposure
                excess = dispersion - 1 + mean / shape
                size = mean / excess
                score += gammaln(count + size) - gammaln(size) + count * np.log(excess)
                score -= (count + size) * np.log1p(excess)
                shape, rate = shape + count / dispersion, rate + exposure / dispersion
            scores.append(score)
    expected = softmax(np.transpose(scores) + np.log(PRIOR_WEIGHTS)[:, None]).ravel()
    assert weigh([(time, np.cumsum(new, dtype=float))], 0.2).weight[0] == pytest.approx(
        expected, rel=1e-4, abs=1e-12
    )
