"""Turns weeks into the periods that are fitted."""

import numpy as np

from srgm_engine.stats.arrays import Floats


def join_idle_weeks(effort: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """Cumulative effort and counts at the end of each week that had some effort.

    A week without effort joins the next week that has some (at the end: the last one), so its counts
    are kept. Both results are empty when there was no effort at all.
    """
    worked = effort > 0
    cum_counts = counts.cumsum(dtype=np.float64)
    joined = cum_counts[worked]
    if joined.size:
        joined[-1] = cum_counts[-1]
    return effort.cumsum(dtype=np.float64)[worked], joined
