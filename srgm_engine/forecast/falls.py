"""Finds weeks with far fewer defects than the weeks before them foretold, which may mean missing reports."""

from collections.abc import Iterable, Mapping
from itertools import pairwise

import numpy as np

from srgm_engine.forecast.job import Coverage
from srgm_engine.forecast.own_weeks import forecast_after
from srgm_engine.forecast.result import Fall
from srgm_engine.forecast.spikes import SPIKE_WEEKS, TAIL
from srgm_engine.group.series import ReleaseSeries, TimeBasis

# A fall that has lasted this many weeks, with reports still coming, is believed.
_FALL_FADES = 8
# A fall is P(defects <= those found) < TAIL. For a release that looks ready, the test is this keener one,
# because to wait some weeks costs less than to ship on missing reports. See docs/readiness.md.
READY_TAIL = 0.05


def newest_fall(series: ReleaseSeries, basis: TimeBasis, coverage: Coverage) -> Fall | None:
    """Tests the newest one to three weeks, and all weeks since the last report."""
    weeks, last_heard = series.weeks, max(coverage.own_week, series.last_reported_week)
    spans = {first: [weeks] for first in (last_heard + 1, *range(weeks - SPIKE_WEEKS + 1, weeks + 1))}
    return _deepest_fall(series, basis, coverage, spans, TAIL)


def recent_fall(series: ReleaseSeries, basis: TimeBasis, coverage: Coverage) -> Fall | None:
    """Tests a longer span more keenly, because a source may have come back with some weeks missing."""
    weeks, reported = series.weeks, np.flatnonzero(series.reports) + 1
    # It tests each whole silence, and else two weeks at a time, or a smooth decline would be a fall too.
    spans = {first: {first, min(first + 1, weeks)} for first in range(weeks - _FALL_FADES + 1, weeks + 1)}
    for before, after in pairwise([*reported.tolist(), weeks + 1]):
        if after > max(before + 1, weeks - _FALL_FADES + 1):
            spans.setdefault(before + 1, set()).add(after - 1)
    return _deepest_fall(series, basis, coverage, spans, READY_TAIL)


def _deepest_fall(
    series: ReleaseSeries,
    basis: TimeBasis,
    coverage: Coverage,
    spans: Mapping[int, Iterable[int]],
    tail: float,
) -> Fall | None:
    """The least likely span, if its chance is under `tail`. `spans` maps first weeks to last weeks."""
    if series.was_left_idle:
        return None
    effort, falls = series.testing(basis), []
    for first, lasts in spans.items():
        if coverage.confirmed_weeks < first <= series.weeks and np.count_nonzero(effort[: first - 1]) >= 2:
            forecast = forecast_after(series, basis, first - 1)
            for last in lasts:
                tested, found = (float(each[first - 1 : last].sum()) for each in (effort, series.defects))
                futures = forecast.expected(np.array([tested]))[0]
                if found < (expected := float(futures.mean())):
                    falls.append((forecast.chance_of_so_few(found, futures, tail), first, found, expected))
    chance, first, found, expected = min(falls, default=(1.0, 0, 0.0, 0.0))
    return Fall(first, found, expected) if chance < tail else None
