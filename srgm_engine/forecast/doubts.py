"""Signs that data is missing, which would otherwise look like good software."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from srgm_engine.config.criteria import FEWEST_WEEKS
from srgm_engine.forecast.evidence import forecast_after
from srgm_engine.forecast.spikes import NOTABLE_DEFECTS, SPIKE_WEEKS, TAIL
from srgm_engine.group.series import ReleaseSeries, TimeBasis
from srgm_engine.wording.formats import counted

_NOTABLE_SHARE = 0.1
# A fall that has lasted this many weeks, with reports still coming, is believed.
_FALL_FADES = 8
# Against TAIL for an alert: to wait some weeks costs less than to ship on a hole.
READY_TAIL = 0.05


@dataclass(frozen=True)
class Doubt:
    # A key of SHIP_REASONS.
    reason: str
    # The week in which it began; 0 if it is about no week in particular.
    week: int
    # What happened and what settles it; None if that is not worth anybody's attention.
    news: str | None = None
    # Whether there is no verdict at all. If not, the criteria must also have held before `week`.
    is_grave: bool = True


@dataclass(frozen=True)
class SignsOfLife:
    """In the release's week numbers. A week after its last stands for "up to now"."""

    # The week of its own newest report of any severity, and of the newest change to any report in the source.
    own_week: int = 0
    source_week: int | None = None
    # Whether the source was still changing as the newest complete week ended.
    source_is_alive: bool = True
    # The weeks for which the user vouches.
    confirmed_weeks: int = 0
    stale_weeks: int = 2


def doubts_in(
    series: ReleaseSeries, basis: TimeBasis, wants_logs: bool, signs: SignsOfLife
) -> Iterator[Doubt]:
    if wants_logs and (doubt := _missing_hours(series)):
        yield doubt
    if doubt := _newest_fall(series, basis, signs):
        yield doubt


def _missing_hours(series: ReleaseSeries) -> Doubt | None:
    last, unlogged = series.last_logged_week, series.defects * series.unlogged
    if not series.has_logs and series.logged.sum() < FEWEST_WEEKS:
        return None
    if (since := unlogged[last:].sum()) >= NOTABLE_DEFECTS:
        news = (
            f"No test hours are logged after week {last}, but {counted(since, 'defect')} came since. "
            'If testing went on, log its hours or set time_basis = "calendar" for this release. '
            "If it ended then, set its qa_end to that day."
        )
        return Doubt("hours_missing", last, news)
    if (total := unlogged.sum()) >= max(NOTABLE_DEFECTS, _NOTABLE_SHARE * series.defects.sum()):
        news = (
            f"{counted(total, 'defect')} came in long gaps between the logs of test hours. "
            'Log the missing hours, or set time_basis = "calendar" for this release.'
        )
        return Doubt("hours_missing", int(np.argmax(unlogged > 0)) + 1, news)
    return None


class _Fall(NamedTuple):
    # Of so few defects in those weeks, by the forecast from the weeks before. Above READY_TAIL, a bound.
    chance: float
    first: int
    found: float
    expected: float


def _deepest_fall(
    series: ReleaseSeries, basis: TimeBasis, signs: SignsOfLife, spans: Mapping[int, Iterable[int]]
) -> _Fall:
    """`spans` holds the last weeks to try with each first week."""
    effort, falls = series.testing(basis), [_Fall(1, 0, 0, 0)]
    if series.was_left_idle:
        return falls[0]
    for first, lasts in spans.items():
        if signs.confirmed_weeks < first <= series.weeks and np.count_nonzero(effort[: first - 1]) >= 2:
            forecast = forecast_after(series, basis, first - 1)
            for last in lasts:
                tested, found = (float(each[first - 1 : last].sum()) for each in (effort, series.defects))
                if found < (expected := float(forecast.expected(np.array([tested])).mean())):
                    falls.append(
                        _Fall(forecast.chance_of_so_few(found, tested, READY_TAIL), first, found, expected)
                    )
    return min(falls)


def recent_fall(series: ReleaseSeries, basis: TimeBasis, signs: SignsOfLife) -> Doubt | None:
    """A wider and keener search, for a release that looks ready: a source may have come back with a hole."""
    weeks, reported = series.weeks, np.flatnonzero(series.reports) + 1
    # Two weeks at a time, because a smooth decline is a surprise too in the long run; and each whole silence.
    spans = {first: {first, min(first + 1, weeks)} for first in range(weeks - _FALL_FADES + 1, weeks + 1)}
    for before, after in pairwise([*reported.tolist(), weeks + 1]):
        if after > max(before + 1, weeks - _FALL_FADES + 1):
            spans.setdefault(before + 1, set()).add(after - 1)
    fall = _deepest_fall(series, basis, signs, spans)
    return Doubt("reports_fell", fall.first, is_grave=False) if fall.chance < READY_TAIL else None


def _newest_fall(series: ReleaseSeries, basis: TimeBasis, signs: SignsOfLife) -> Doubt | None:
    """The newest weeks, or all since the last report, with far fewer defects than those before foretold."""
    weeks, heard = series.weeks, max(signs.own_week, series.last_reported_week)
    spans = {first: [weeks] for first in (heard + 1, *range(weeks - SPIKE_WEEKS + 1, weeks + 1))}
    chance, first, found, expected = _deepest_fall(series, basis, signs, spans)
    if chance >= TAIL:
        return None
    span = f"Week {first}" if first == weeks else f"Weeks {first} to {weeks}"
    news = (
        f"{span} brought {counted(found, 'defect')}, where about {expected:,.0f} were expected. Check that "
        "the reports still arrive, and under this release. If none is missing, set complete_through under "
        "[tracker] to today's date."
    )
    is_dead = not signs.source_is_alive and (signs.source_week or 0) <= max(first, heard)
    # Without logs, a lull may be a holiday; without a plan too, even silence may be the next version.
    is_unexplained = is_dead or (series.planned_end and found <= _NOTABLE_SHARE * expected)
    is_news = series.has_logs or (is_unexplained and weeks - first + 1 >= signs.stale_weeks)
    return Doubt("reports_fell", first, news if is_news else None, is_grave=is_dead)
