"""The quality figures of `generalized_exponential` (Subburaj, Gopal and Kapur)."""

import numpy as np

from srgm_engine.fit.curves import estimate_curves
from srgm_engine.fit.estimates import Estimates
from srgm_engine.fit.task import Tasks


def estimate_with_quality(tasks: Tasks) -> Estimates:
    estimates, prefixes = estimate_curves(tasks), tasks.prefixes
    given, of_failures, share = np.array(
        [(o.debugging_index, o.counts_failures or s.exact, s.defect_share) for s, o, *_ in tasks], float
    )[prefixes.owner].T
    # Every debugging index fits the data equally well, so it has to come from outside.
    seen = prefixes.at_week(lambda s: s.effort * np.nan if s.debugging_index is None else s.debugging_index)
    index = np.where(np.isnan(given), seen, given)
    faults_per_count = share * np.where(of_failures, index, 1.0)
    figures = {
        "debugging_index": index,
        "total_faults": faults_per_count * estimates.total,
        "faults_left": faults_per_count * np.maximum(estimates.total - prefixes.found, 0),
    }
    for curves, rows, positions in estimates.by_curves(np.arange(len(index))):
        beta = curves.parameters["beta"]
        curves.parameters["learning"] = np.where(np.isnan(beta), np.nan, beta > 1)
        for name, values in figures.items():
            curves.parameters.setdefault(name, beta * np.nan)[positions] = values[rows]
    return estimates
