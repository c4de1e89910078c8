"""The criteria on what ships: open defects, field defects, and both beside past releases."""

import math
from dataclasses import replace
from statistics import median
from typing import NamedTuple

import numpy as np

from srgm_engine.config.criteria import MAY_YET_SHIP_WEEKS, Criterion, limit_after
from srgm_engine.forecast.doubts import READY_TAIL
from srgm_engine.forecast.effort_plan import MOST_WEEKS
from srgm_engine.forecast.field import FieldForecast, is_seasoned, with_field
from srgm_engine.forecast.forecaster import Forecaster
from srgm_engine.forecast.job import ForecastJob
from srgm_engine.forecast.judgement import Judgement
from srgm_engine.forecast.open_defects import Which
from srgm_engine.stats.arrays import Bools, Floats
from srgm_engine.wording.formats import counted, in_a_row, number

# like_past_releases goes by the median: with a high confidence, an ordinary release would fail.
EVEN_ODDS = 0.5
PAST_RELEASES = 3
# With under these shares of the defects or the weeks of each of those, a release may be barely tested.
_FAR_FEWER, _FAR_SHORTER = 0.25, 0.6


class PastReleases(NamedTuple):
    """The medians of the last shipped releases: open on the day, and found in the first `weeks`."""

    names: tuple[str, ...]
    open_defects: float
    field_defects: float
    weeks: int
    fewest_found: float
    fewest_days: int

    def say_little_about(self, now: Forecaster) -> bool:
        series, record = now.job.series, now.job.history.record
        days: float = (record and record.test_days) or 7 * series.weeks
        if not (now.finished or series.is_overdue):
            # Without a plan, the rest of the usual length counts as skipped.
            days += 7 * now.plan.plan_weeks if now.planned_effort else math.inf
        return bool(
            series.defects.sum() < _FAR_FEWER * self.fewest_found or days < _FAR_SHORTER * self.fewest_days
        )


def past_releases(job: ForecastJob) -> PastReleases | None:
    """None without a shipped release that is large enough to judge by, and has been in the field a while."""
    shipped = [
        each
        for each in with_field(job.history.shipped)
        if each.record.found_in_testing >= job.criteria.min_defects
    ]
    if not shipped:
        return None
    weeks = min(job.criteria.field_weeks, max(len(each.record.field) // 7 for each in shipped))
    last = [each for each in shipped if len(each.record.field) >= 7 * weeks][:PAST_RELEASES]
    return PastReleases(
        tuple(each.release_id for each in reversed(last)),
        median(each.record.open_at_end or 0.0 for each in last),
        median(float(each.record.field[: 7 * weeks].sum()) for each in last),
        weeks,
        min(each.record.found_in_testing for each in last),
        min(each.record.test_days or 0 for each in last),
    )


def of_open(name: Criterion, target: float, now: Forecaster, is_foreseen: bool) -> Judgement:
    """Too many open defects are a fact, so this needs no forecast for its verdict."""
    backlog, which = now.job.backlog, _which(name)
    surely = backlog.open_critical if which == "critical" else backlog.open_defects
    perhaps = surely + (backlog.open_unrated if which == "critical" else 0)
    value = surely if backlog.is_known else None
    if backlog.is_known and surely > target:
        judgement = Judgement("not_met", name.removeprefix("max_"), value, 0.0, is_counted=True)
    elif perhaps > target:
        reason = "severity_unknown" if backlog.is_known else "open_unknown"
        return Judgement("cannot_tell", reason, value, is_counted=True)
    else:
        judgement = Judgement("met", None, value, 1.0, None, 0.0, 0.0, 0.0, is_counted=True)
    if not is_foreseen or (judgement.verdict == "met" and not now.planned_effort) or now.finished:
        return judgement
    if now.backlog is None:
        return replace(
            judgement,
            holds_at_end=np.ones_like(now.forecast.dispersion, dtype=bool)
            if judgement.verdict == "met"
            else None,
        )
    ends = _week_ends(now, judgement)
    return _with_prospects(
        judgement, now, ends, [(now.backlog.counts(which, now.plan, ends) <= target, EVEN_ODDS)]
    )


def of_field(target: float, now: Forecaster) -> Judgement:
    field, settings = now.field, now.job.criteria
    if field is None:
        return Judgement("cannot_tell", "too_few_weeks")
    today = field.if_shipped_after(np.array([now.effort_since]), settings.field_weeks)[0]
    value, probability = float(np.median(today)), float(np.mean(today <= target))
    judgement = Judgement("met", None, value, probability, None, 0.0, 0.0, 0.0)
    if probability < settings.confidence:
        judgement = Judgement("not_met", "field_defects", value, probability)
    elif field.learnt_from and ((past := past_releases(now.job)) is None or past.say_little_about(now)):
        return Judgement("cannot_tell", "unlike_past" if past else "no_past_releases", value)
    if now.finished or now.week < now.job.series.weeks:
        return judgement
    ends = _week_ends(now, judgement)
    holds = field_counts(now, field, now.plan.effort_by(ends), settings.field_weeks) <= target
    return _with_prospects(judgement, now, ends, [(holds, settings.confidence)])


def like_past_releases(now: Forecaster) -> Judgement:
    job, field, record = now.job, now.field, now.job.history.record
    if (past := past_releases(job)) is None or field is None:
        has_had_time = any(map(is_seasoned, job.history.shipped))
        is_unrecorded = has_had_time and not with_field(job.history.shipped)
        return Judgement("cannot_tell", "no_field_reports" if is_unrecorded else "no_past_releases")
    if not job.backlog.is_known:
        return Judgement("cannot_tell", "open_unknown")
    open_limit, field_limit = limit_after(past.open_defects), limit_after(past.field_defects)
    in_field = field.if_shipped_after(np.array([now.effort_since]), past.weeks)[0]
    still_open, expected = job.backlog.open_defects, float(np.median(in_field))
    state = "it has" if now.finished else "it would ship now with"
    if record and field.seen_weeks > MAY_YET_SHIP_WEEKS:
        state, still_open = "testing ended with", record.open_at_end or 0.0
    # The weeks since `now.week` are in doubt, and with no reports coming in, any backlog drains.
    if (
        record
        and now.week < job.series.weeks
        and now.chance_of_so_few_since(job.history.shipped) < READY_TAIL
    ):
        still_open = max(still_open, record.flow.first(7 * now.week).open[-1])
    probability = float(np.mean(in_field <= field_limit)) * (still_open <= open_limit)
    judgement = Judgement(
        "not_met",
        "worse_than_past",
        max(still_open / open_limit, expected / field_limit),
        probability,
        comparison=f"{state} {counted(math.ceil(still_open), 'open defect')}, "
        f"and its first {counted(past.weeks, 'week')} in the field "
        f"{'brought' if field.seen_weeks >= past.weeks else 'should bring about'} {number(expected)}. "
        f"Going by {in_a_row(past.names)}, the limits are {open_limit:,} and {field_limit:,}",
    )
    if probability >= EVEN_ODDS:
        if past.say_little_about(now):
            return Judgement("cannot_tell", "unlike_past", judgement.value)
        judgement = replace(
            judgement, verdict="met", reason=None, effort=0.0, effort_low=0.0, effort_high=0.0
        )
    if now.backlog is None or now.week < job.series.weeks:
        return judgement
    ends = _week_ends(now, judgement)
    tests = [
        now.backlog.counts("all", now.plan, ends) <= open_limit,
        field_counts(now, field, now.plan.effort_by(ends), past.weeks) <= field_limit,
    ]
    return _with_prospects(judgement, now, ends, [(holds, EVEN_ODDS) for holds in tests])


def _which(name: Criterion) -> Which:
    return "critical" if name == "max_open_critical" else "all"


def _week_ends(now: Forecaster, judgement: Judgement) -> Floats:
    """The days to look at: up to the planned end and, where a date is wanted, for a year at least."""
    planned = now.plan.week_ends(now.plan.plan_weeks if now.planned_effort else 1)
    return planned if judgement.verdict == "met" else np.union1d(planned, now.plan.week_ends(MOST_WEEKS))


def field_counts(now: Forecaster, field: FieldForecast, efforts: Floats, weeks: int) -> Floats:
    # Without growth, nothing shows that testing on would spare the customers anything.
    return field.if_shipped_after(efforts if now.growing else np.minimum(efforts, field.end_effort), weeks)


def _with_prospects(
    judgement: Judgement, now: Forecaster, ends: Floats, tests: list[tuple[Bools, float]]
) -> Judgement:
    """Each test is where a limit holds, by week end and future, and the probability that it needs."""
    if now.planned_effort:
        at_end = np.abs(ends - now.plan.plan_weeks).argmin()
        judgement = replace(judgement, holds_at_end=np.all([holds[at_end] for holds, _ in tests], axis=0))
    if judgement.verdict == "met":
        return judgement

    def first(least: float, most: float) -> float | None:
        passed = np.all(
            [holds.mean(axis=1) >= np.clip(needed, least, most) for holds, needed in tests], axis=0
        )
        return now.plan.effort_until(ends[passed.argmax()]) if passed.any() else None

    if (effort := first(0, 1)) is None:
        return judgement
    tail = (1 - now.job.criteria.level) / 2
    return replace(judgement, effort=effort, effort_low=first(0, tail), effort_high=first(1 - tail, 1))
