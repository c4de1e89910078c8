"""What a project's own past errors say about a forecast: how wide it should be, and how far to trust it."""

import numpy as np

from srgm_engine.stats.arrays import Floats

# Before any errors are known, a forecast's prior variance is worth this many of them.
_PRIOR_ERRORS = 10
# A forecast starts to lean to its rival when that has been better by this many standard errors, and is the
# rival at one more. It is judgement.
_CLEARLY_BETTER = 1.0


def log_count(count: Floats) -> Floats:
    """The scale on which errors are measured. The 2 keeps small counts from dominating."""
    return np.asarray(np.log(np.maximum(count, 0) + 2))


def fading(releases: int, factor: float = 0.85) -> Floats:
    """The weights of earlier releases, the newest first. Each counts `factor` times the one after it."""
    return factor ** np.arange(releases, dtype=np.float64)


def error_scale(squares: Floats, weights: Floats | None = None) -> float:
    """The factor for a prior variance, given the squared errors as multiples of it, the newest first."""
    weights = fading(len(squares)) if weights is None else weights
    return float((weights @ squares + _PRIOR_ERRORS) / (weights.sum() + _PRIOR_ERRORS))


def rival_weight(errors: Floats, rival_errors: Floats) -> float:
    """How far a forecast should lean to its rival, from 0 to 1, by a paired t statistic of their errors."""
    if len(errors) < 3:
        return 0.0
    lead = np.abs(errors) - np.abs(rival_errors)
    # A lead of under a hundredth is none, however steady it is.
    standard_error = max(lead.std(ddof=1) / np.sqrt(len(lead)), 0.01)
    return float(np.clip(lead.mean() / standard_error - _CLEARLY_BETTER, 0, 1))
