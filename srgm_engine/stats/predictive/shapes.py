"""The trends that the defect rate may follow. Time is in units of the testing done so far: now is 1."""

from itertools import product

import numpy as np
from scipy.special import expit

from srgm_engine.stats.arrays import Floats

# (b, c) of 1 - exp(-b t^c): Goel-Okumoto at c = 1, a fast start below it, S-shaped above it.
_EXPONENTIAL = [(b, 1.0) for b in (0.4, 0.8, 1.2, 1.7, 2.3, 3.0, 4.0, 5.5, 8.0)]
_WEIBULL = list(product((0.3, 0.8, 1.5, 2.5, 4.0), (0.6, 1.4, 2.0)))
# (peak, steepness) of a logistic curve: the inflection S-shaped model.
_INFLECTION = list(product((0.25, 0.5, 0.75, 1.1), (3.0, 6.0, 12.0)))
# Without a finite total: s of log(1 + t / s) (logarithmic Poisson), and c of t^c (Duane).
_LOGARITHMIC = [0.01, 0.05, 0.2, 0.8]
_POWER = [0.3, 0.5, 0.7]

# Each family, and no growth at all, is equally likely before the data are seen.
_FAMILY_SIZES = (len(_EXPONENTIAL), len(_WEIBULL), len(_INFLECTION), len(_LOGARITHMIC), len(_POWER), 1)
PRIOR_WEIGHTS = np.repeat(1 / np.array(_FAMILY_SIZES), _FAMILY_SIZES)

_B, _C = np.array(_EXPONENTIAL + _WEIBULL).T
_POWERS, _WHICH_POWER = np.unique(_C, return_inverse=True)
_PEAK, _STEEPNESS = np.array(_INFLECTION).T


def curves_at(times: Floats) -> Floats:
    # Bounded curves are written to end at 0, which keeps small differences in their tails exact.
    t = times[..., None]
    return np.concatenate(
        [
            -np.exp(-_B * (t**_POWERS)[..., _WHICH_POWER]),
            -expit(_STEEPNESS * (_PEAK - t)),
            np.log1p(t / _LOGARITHMIC),
            t**_POWER,
            t,  # no growth at all
        ],
        axis=-1,
    )


_SO_FAR = np.diff(curves_at(np.array([0.0, 1.0])), axis=0)


def growth_between(edges: Floats) -> Floats:
    """What each trend (last axis) yields between the edges (first axis), as a share of its yield so far."""
    curves = curves_at(edges)
    return np.asarray((curves[1:] - curves[:-1]) / _SO_FAR)


def growth_from(starts: Floats, times: Floats) -> Floats:
    """The same up to each time, from a start whose `curves_at` are known."""
    return np.asarray((curves_at(times) - starts) / _SO_FAR)
