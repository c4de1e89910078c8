"""Functions that the curves need, written to keep their digits at extreme arguments."""

import numpy as np
from scipy.special import erfcx, gammainc, gammaincc, gammaln, log_ndtr, xlogy

from srgm_engine.stats.arrays import Floats

# Below the argument at which exp overflows.
_LARGE = 600.0


def softplus(z: Floats) -> Floats:
    """log(1 + exp(z)), several times faster than numpy.logaddexp."""
    return np.maximum(z, np.log1p(np.exp(np.minimum(z, _LARGE))))


def log_expm1(x: Floats) -> Floats:
    """log(exp(x) - 1)."""
    return x + np.log(-np.expm1(-x))


def log1m_exp(x: Floats) -> Floats:
    """log(1 - exp(-x))."""
    x = np.asarray(x)
    value, small = np.asarray(np.log1p(-np.exp(-x))), x < 1
    value[small] = np.log(-np.expm1(-x[small]))
    return value


def log1p_scaled_expm1(log_factor: Floats, x: Floats) -> Floats:
    """log(1 + exp(log_factor) (exp(x) - 1))."""
    plain: Floats = np.log1p(np.exp(log_factor) * np.expm1(x))
    if x.max(initial=0) <= _LARGE and log_factor.min(initial=0) >= -_LARGE:
        return plain
    return np.where((x <= _LARGE) & (log_factor >= -_LARGE), plain, softplus(log_factor + log_expm1(x)))


def gamma_hazard(shape: Floats, x: Floats) -> Floats:
    """Minus the logarithm of the gamma distribution's upper tail."""
    shape, x = np.broadcast_arrays(shape, x)
    below = gammainc(shape, x)
    hazard: Floats = -np.log1p(-below)
    far = below > 0.99
    hazard[far] = -np.log(gammaincc(shape[far], x[far]))
    beyond = hazard > _LARGE
    if beyond.any():  # the tail underflows, and its asymptotic form takes over
        k, z = shape[beyond], x[beyond]
        hazard[beyond] = z - k * np.log(z) + gammaln(k) + np.log(z - k + 1 + (k - 1) / (z - k + 3))
    return hazard


def gumbel_hazard(z: Floats) -> Floats:
    """The cumulative hazard of the distribution exp(-exp(-z))."""
    return np.where(z > _LARGE, z, -log1m_exp(np.exp(-z)))


def powered_exponential_hazard(power: Floats, x: Floats) -> Floats:
    """The cumulative hazard of the distribution (1 - exp(-x))^power."""
    capped = np.minimum(x, _LARGE)
    return (x - capped) - log1m_exp(-power * log1m_exp(capped))


def normal_hazard(start: Floats, distance: Floats) -> Floats:
    """The standard normal distribution's cumulative hazard from `start` to `start + distance`."""
    z = start + distance
    near = np.broadcast_to(start <= 1, z.shape)
    tail = np.empty(z.shape)
    tail[near], tail[~near] = log_ndtr(-z[near]), np.log(erfcx(z[~near] / np.sqrt(2)))
    at_start = np.where(start <= 1, log_ndtr(-start), np.log(erfcx(start / np.sqrt(2))))
    return np.asarray(at_start - tail + (start > 1) * distance * (start + z) / 2)


def normal_log_rate(z: Floats) -> Floats:
    """The logarithm of the standard normal distribution's hazard rate."""
    below = -z * z / 2 - log_ndtr(-z) - np.log(2 * np.pi) / 2
    return np.asarray(np.where(z < 0, below, -np.log(erfcx(z / np.sqrt(2)) * np.sqrt(np.pi / 2))))


def poisson_log_peak(count: Floats) -> Floats:
    """The Poisson log-probability of a count that equals its mean. Small whole counts are looked up."""
    whole = np.minimum(count, len(_PEAKS) - 1).astype(np.int64)
    peak = _PEAKS.take(whole)
    other = whole != count
    peak[other] = _log_peak(count[other])
    return peak


def _log_peak(count: Floats) -> Floats:
    return xlogy(count, count) - count - gammaln(count + 1)


_PEAKS = _log_peak(np.arange(256.0))
