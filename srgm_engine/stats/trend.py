"""Tests of whether defects are getting rarer, which need no model."""

import math
from operator import methodcaller

import numpy as np

from srgm_engine.stats.arrays import Floats

# The two-sided 5% point of the normal distribution.
SIGNIFICANT = 1.96


def laplace(effort: Floats, counts: Floats) -> Floats:
    """The Laplace factor after each period: about standard normal at a constant rate, negative in growth.

    Periods may differ in length; for equal ones this is the usual formula for grouped data.
    NaN until there is a defect and a second period with effort.
    """
    so_far = methodcaller("cumsum", -1)
    end, found = so_far(effort), so_far(counts)
    end_or_nan = np.where((found > 0) & (so_far(effort > 0) > 1), end, np.nan)
    lateness = so_far(counts * (end - effort / 2)) - found * end / 2
    variance = found * (end**2 - so_far(effort * effort * effort) / end_or_nan) / 12
    return np.asarray(lateness / np.sqrt(np.where(variance > 0, variance, np.nan)))


def laplace_of_failure_times(times: Floats, end: float) -> float:
    """The Laplace factor of failures watched until `end`. A failure that ended the watch is not counted."""
    free = times[:-1] if len(times) and times[-1] >= end else times
    if not len(free) or end <= 0:
        return np.nan
    return float((free.mean() / end - 0.5) * np.sqrt(12 * len(free)))


def running_average(effort: Floats, counts: Floats) -> Floats:
    """Defects for each unit of effort so far, after each period. It falls while reliability grows."""
    spent = np.cumsum(effort)
    return np.asarray(np.cumsum(counts) / np.where(spent > 0, spent, np.nan))


def verdict(factor: float) -> str | None:
    if math.isnan(factor):
        return None
    return "growth" if factor < -SIGNIFICANT else "decay" if factor > SIGNIFICANT else "none"
