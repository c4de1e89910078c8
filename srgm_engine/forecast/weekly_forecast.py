"""The forecast week by week: the rows of `forecasts`, `forecast_history` and the tables of the field."""

from collections.abc import Iterator
from datetime import date, timedelta

import numpy as np

from srgm_engine.forecast.effort_plan import MOST_WEEKS, WEEKS_WITHOUT_A_PLAN
from srgm_engine.forecast.forecaster import Forecaster
from srgm_engine.group.records import FIELD_WEEKS
from srgm_engine.group.series import ReleaseSeries
from srgm_engine.stats.predictive.distribution import interval
from srgm_engine.tables.forecasts import ComingWeek, FieldMetrics, FieldWeek, PastForecast

SCORED_HORIZONS = (1, 2, 4, 8)


def coming_weeks(now: Forecaster) -> Iterator[ComingWeek]:
    series, forecast, plan, level = now.job.series, now.forecast, now.plan, now.job.criteria.level
    ends = plan.week_ends(min(plan.plan_weeks, MOST_WEEKS) or WEEKS_WITHOUT_A_PLAN)
    cum_effort = plan.effort_by(ends)
    running = now.running_week
    futures = forecast.expected(cum_effort)
    cum_expected = running.lift(futures.mean(axis=1))
    cum_limits = running.lift(interval(forecast.counts(futures), level))
    limits = interval(forecast.counts(np.diff(futures, axis=0, prepend=0.0)), level)
    limits[:, 0] = cum_limits[:, 0]
    (low, median, high), (cum_low, cum_median, cum_high) = limits, cum_limits
    columns = {
        "planned_effort": np.diff(cum_effort, prepend=0.0),
        "cum_planned_effort": cum_effort,
        "expected_defects": np.diff(cum_expected, prepend=0.0),
        "median": median,
        "low": low,
        "high": high,
        "cum_expected_defects": cum_expected,
        "cum_median": cum_median,
        "cum_low": cum_low,
        "cum_high": cum_high,
    }
    if now.backlog:
        still_open = all_open = interval(now.backlog.counts("from_testing", plan, ends), level)
        if now.backlog.has_older_defects:
            all_open = interval(now.backlog.counts("all", plan, ends), level)
        columns |= dict(zip(("all_open_low", "all_open_median", "all_open_high"), all_open, strict=True))
        columns |= dict(zip(("open_low", "open_median", "open_high"), still_open, strict=True))
    source = "planned_hours" if plan.follows_planned_hours else "recent_pace"
    for week, values in enumerate(np.array(list(columns.values())).T.tolist(), start=series.weeks + 1):
        figures = dict(zip(columns, values, strict=True))
        yield ComingWeek.blank(
            release_id=series.release_id,
            week=week,
            week_start=series.week_start(week),
            time_basis=plan.basis,
            effort_source=source,
            level=level,
            **figures,
        )


def field_weeks(now: Forecaster) -> Iterator[FieldWeek]:
    """For a release in its first year, or in test with a planned end."""
    series, level, end = now.job.series, now.job.criteria.level, now.ships_on
    if end is None or (field := now.field.latest) is None or field.seen_weeks >= FIELD_WEEKS:
        return
    starts = _field_starts(series, end)
    limits = interval(field.by_week(np.array([((day - end).days + 6) / 7 for day in starts])), level)
    for week, (start, (low, median, high)) in enumerate(zip(starts, limits.T.tolist(), strict=True), 1):
        yield FieldWeek(series.release_id, week, start, low, median, high, level)


def field_so_far(now: Forecaster) -> Iterator[FieldMetrics]:
    series, history, end = now.job.series, now.job.history, now.ships_on
    if series.phase != "ended" or end is None or history.record is None:
        return
    found = np.cumsum(np.append(0.0, history.in_field)).round(6).tolist()
    for week, start in enumerate(_field_starts(series, end), 1):
        if (days := (start - end).days + 6) <= len(history.record.field):
            yield FieldMetrics(series.release_id, week, start, found[min(days, len(found) - 1)])


def _field_starts(series: ReleaseSeries, end: date) -> list[date]:
    first = series.week_start(series.week_of(end + timedelta(days=1)))
    return [first + timedelta(weeks=week) for week in range(FIELD_WEEKS)]


def issued(now: Forecaster) -> Iterator[PastForecast]:
    """The forecasts to score later. They ignore the running week, which would flatter the scores."""
    series, forecast, plan, level = now.job.series, now.forecast, now.plan, now.job.criteria.level
    efforts = plan.effort_by(np.array(SCORED_HORIZONS, dtype=np.float64))
    limits = interval(forecast.counts(forecast.expected(efforts)), level).T
    for horizon, effort, (low, median, high) in zip(SCORED_HORIZONS, efforts, limits, strict=True):
        yield PastForecast(
            series.release_id,
            series.weeks,
            series.week_start(series.weeks),
            horizon,
            plan.basis,
            effort,
            low=low,
            median=median,
            high=high,
            level=level,
        )
