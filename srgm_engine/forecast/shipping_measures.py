"""Estimates what ships: open defects, field defects, and both beside past releases."""

import math
from dataclasses import replace
from statistics import median
from typing import NamedTuple

import numpy as np

from srgm_engine.config.criteria import EVEN_ODDS, MAY_YET_SHIP_WEEKS, PAST_RELEASES, Criterion, limit_after
from srgm_engine.forecast.effort_plan import MOST_WEEKS
from srgm_engine.forecast.field_history import has_field_reports, is_seasoned
from srgm_engine.forecast.forecaster import Forecaster
from srgm_engine.forecast.job import ForecastJob
from srgm_engine.forecast.result import Crossing, Estimate, Measured, PastComparison
from srgm_engine.group.project_history import ARRIVAL_DAYS
from srgm_engine.stats.arrays import Bools, Floats
from srgm_engine.stats.predictive.distribution import FUTURES

# A release may be barely tested if its defects < _FAR_FEWER times the fewest of those releases, or its
# days of testing < _FAR_SHORTER times the shortest. Both shares are judgement, and were not fitted to data.
_FAR_FEWER, _FAR_SHORTER = 0.25, 0.6


class PastReleases(NamedTuple):
    """The medians of the last shipped releases: open on the day, and found in the first `weeks`."""

    names: tuple[str, ...]
    # The newest releases have not been out for long enough, so the field goes by these.
    field_names: tuple[str, ...]
    open_defects: float
    field_defects: float
    weeks: int
    # The least among the last releases of some size.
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
        for each in job.history.shipped
        if is_seasoned(each.record) and each.record.found_in_testing >= job.criteria.min_defects
    ]
    if not (
        shipped and job.history.field and has_field_reports([each.record for each in job.history.shipped])
    ):
        return None
    weeks = min(job.criteria.field_weeks, max(len(each.record.field) // 7 for each in shipped))
    sizeable, in_field = (
        [each for each in releases if len(each.record.field) >= 7 * weeks][:PAST_RELEASES]
        for releases in (shipped, job.history.last)
    )
    last, in_field = job.history.last[:PAST_RELEASES], in_field or sizeable
    return PastReleases(
        tuple(each.release_id for each in reversed(last)),
        tuple(each.release_id for each in reversed(in_field)),
        median(each.record.open_at_end or 0.0 for each in last),
        median(float(each.record.field[: 7 * weeks].sum()) for each in in_field),
        weeks,
        min(each.record.found_in_testing for each in sizeable),
        min(each.record.test_days or 0 for each in sizeable),
    )


def measure_open(name: Criterion, limit: float, now: Forecaster) -> Measured:
    """Only the coming days: tonight's open defects are counted, and need no estimate."""
    is_within = now.job.backlog.against(name)[0] <= limit
    if now.finished or (is_within and not now.planned_effort):
        return Measured(Estimate())
    if name == "max_unfixed_critical":
        # Only somebody's choice changes this count.
        return Measured(Estimate(), np.full(FUTURES, is_within) if now.planned_effort else None)
    if now.backlog is None:
        return Measured(Estimate(), np.ones_like(now.forecast.dispersion, dtype=bool) if is_within else None)
    ends = _week_ends(now, is_within)
    tests = [(now.backlog.against(name, now.plan, ends) <= limit, EVEN_ODDS)]
    return _with_coming_days(Estimate(), is_within, now, ends, tests)


def measure_field(limit: float, now: Forecaster) -> Measured:
    field, settings = now.field.latest, now.job.criteria
    if now.job.history.are_customers_unmarked:
        return Measured(Estimate(lacks="customers_unmarked"))
    if field is None:
        return Measured(Estimate(lacks="too_few_weeks"))
    field = field.times(now.field.strictness)
    today = now.field.counts(field, now.plan, np.zeros(1), settings.field_weeks)[0]
    probability, weakness = float(np.mean(today <= limit)), None
    if field.learnt_from and ((past := past_releases(now.job)) is None or past.say_little_about(now)):
        weakness = "unlike_past" if past else "no_past_releases"
    estimate = Estimate(float(np.median(today)), probability, weakness=weakness)
    is_within = probability >= settings.confidence
    if now.finished or now.week < now.job.series.weeks or (is_within and weakness):
        return Measured(estimate)
    ends = _week_ends(now, is_within)
    holds = now.field.counts(field, now.plan, ends, settings.field_weeks) <= limit
    return _with_coming_days(estimate, is_within, now, ends, [(holds, settings.confidence)])


def measure_like_past(now: Forecaster) -> Measured:
    """The value is the larger of the open and the field defects, each as a share of its limit."""
    job, field = now.job, now.field.latest
    if job.history.are_customers_unmarked:
        return Measured(Estimate(lacks="customers_unmarked"))
    if (past := past_releases(job)) is None or field is None:
        records = [each.record for each in job.history.shipped]
        is_unrecorded = any(map(is_seasoned, records)) and not has_field_reports(records)
        return Measured(Estimate(lacks="no_field_reports" if is_unrecorded else "no_past_releases"))
    if not job.backlog.is_known:
        return Measured(Estimate(lacks="open_unknown"))
    open_limit, field_limit = limit_after(past.open_defects), limit_after(past.field_defects)
    field = field.times(now.field.strictness)
    in_field = now.field.counts(field, now.plan, np.zeros(1), past.weeks)[0]
    is_at_end = field.seen_weeks > MAY_YET_SHIP_WEEKS
    still_open, expected = _open_to_compare(now, is_at_end), float(np.median(in_field))
    probability = float(np.mean(in_field <= field_limit)) * (still_open <= open_limit)
    estimate = Estimate(
        max(still_open / open_limit, expected / field_limit),
        probability,
        weakness="unlike_past" if past.say_little_about(now) else None,
        comparison=PastComparison(
            releases=past.names,
            field_releases=past.field_names,
            open_defects=still_open,
            usual_open=past.open_defects,
            is_at_end=is_at_end,
            field_weeks=past.weeks,
            field_defects=expected,
            usual_field=past.field_defects,
            is_field_over=field.seen_weeks >= past.weeks,
        ),
    )
    is_within = probability >= EVEN_ODDS
    if now.backlog is None or now.week < job.series.weeks or (is_within and estimate.weakness):
        return Measured(estimate)
    ends = _week_ends(now, is_within)
    tests = [
        now.backlog.counts("all", now.plan, ends) <= open_limit + job.backlog.inherited,
        now.field.counts(field, now.plan, ends, past.weeks) <= field_limit,
    ]
    return _with_coming_days(estimate, is_within, now, ends, [(holds, EVEN_ODDS) for holds in tests])


def measure_like_project(now: Forecaster) -> Measured:
    """By date. Only the coming days: how the project stands tonight is counted, and needs no estimate."""
    comparison, project = now.job.history.comparison, now.project
    if comparison is None or project is None or now.backlog is None:
        return Measured(Estimate())
    is_within = not comparison.failures
    ends, history = _week_ends(now, is_within), project.history
    # Of the four weeks up to each coming day, some are over, and the others are forecast.
    days_over = np.rint(ARRIVAL_DAYS - 7 * ends).clip(0).astype(int)
    seen = [history.in_days(history.found, now.plan.last_day_of(0), days) for days in days_over]
    coming = project.arrivals.expected(ends) - project.arrivals.expected((ends - ARRIVAL_DAYS / 7).clip(0))
    running = history.in_days(history.found, history.last_day, (history.last_day - project.start).days + 1)
    arrivals = (
        np.maximum(project.arrivals.counts(coming), running * (ends <= ARRIVAL_DAYS / 7)[:, None])
        + np.array(seen)[:, None]
    )
    is_fixing = bool(now.plan.fixes_per_week) or not comparison.fixing.is_stalled
    tests = [
        (now.backlog.counts("all", now.plan, ends) <= comparison.open_limit) & is_fixing,
        arrivals <= comparison.arrival_limit,
    ]
    return _with_coming_days(Estimate(), is_within, now, ends, [(holds, EVEN_ODDS) for holds in tests])


def _open_to_compare(now: Forecaster, is_at_end: bool) -> float:
    """Without the critical defects of no version, which the last releases' counts do not have either."""
    job, record = now.job, now.job.history.record
    assert record is not None
    still_open = (
        (record.open_at_end or 0.0) if is_at_end else float(job.backlog.open_defects - job.backlog.inherited)
    )
    # Reports may be missing since `now.week`, and with none coming in, any backlog drains.
    if now.may_lack_reports:
        return max(still_open, float(record.open_after(7 * now.week)))
    return still_open


def _week_ends(now: Forecaster, is_within: bool) -> Floats:
    """The days to look at: up to the planned end and, where a date is wanted, for a year at least."""
    planned = now.plan.week_ends(now.plan.plan_weeks if now.planned_effort else 1)
    if is_within or not now.plan.seeks_crossing:
        return planned
    return np.union1d(planned, now.plan.week_ends(MOST_WEEKS))


def _with_coming_days(
    estimate: Estimate, is_within: bool, now: Forecaster, ends: Floats, tests: list[tuple[Bools, float]]
) -> Measured:
    """Each test is where a limit holds, by week end and future, and the probability that it needs."""
    at_end = np.abs(ends - now.plan.plan_weeks).argmin()
    holds_at_end = np.all([holds[at_end] for holds, _ in tests], axis=0) if now.planned_effort else None
    if is_within or not now.plan.seeks_crossing:
        return Measured(estimate, holds_at_end)

    def first(least: float, most: float) -> float | None:
        passed = np.all(
            [holds.mean(axis=1) >= np.clip(needed, least, most) for holds, needed in tests], axis=0
        )
        return now.plan.effort_until(ends[passed.argmax()]) if passed.any() else None

    tail = (1 - now.job.criteria.level) / 2
    crossing = Crossing.after(now.plan, first(0, tail), first(0, 1), first(1 - tail, 1))
    return Measured(replace(estimate, crossing=crossing), holds_at_end)
