"""The forecast stage: from each release's weeks to its rows in the warehouse."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.criteria import FEWEST_WEEKS, CriteriaSettings
from srgm_engine.errors import InputError
from srgm_engine.forecast.archive import Archive
from srgm_engine.forecast.comparison import earlier_releases, past_figures
from srgm_engine.forecast.effort_plan import FURTHEST_END_WEEKS
from srgm_engine.forecast.falls import newest_fall
from srgm_engine.forecast.field import FieldForecast
from srgm_engine.forecast.forecaster import Forecaster
from srgm_engine.forecast.job import ForecastJob
from srgm_engine.forecast.measures import (
    estimate_criteria,
    lack_of_testing,
    probability_by_planned_end,
    with_earlier_weeks,
)
from srgm_engine.forecast.options import ship_options
from srgm_engine.forecast.result import PlanFigures, ReleaseForecast
from srgm_engine.forecast.ship_day import field_figures, ship_day_figures
from srgm_engine.forecast.spikes import NOTABLE_DEFECTS, SPIKE_WEEKS, is_spike, spike_in
from srgm_engine.forecast.weekly_forecast import coming_weeks, field_so_far, field_weeks, issued
from srgm_engine.stats import bemar
from srgm_engine.stats.predictive.distribution import interval
from srgm_engine.tables.declaration import Table, by_name
from srgm_engine.tables.forecasts import (
    ComingWeek,
    EarlierRelease,
    FieldMetrics,
    FieldWeek,
    OutlookFigures,
    PastForecast,
    Spike,
    StoredForecast,
)

_BEMAR_MAX_GAP = 20
_TABLES = (ComingWeek, FieldWeek, FieldMetrics, PastForecast, EarlierRelease, Spike, StoredForecast)


def forecast_releases(jobs: Iterable[ForecastJob]) -> dict[str, pd.DataFrame]:
    rows: dict[type[Table], list[Table]] = {table: [] for table in _TABLES}
    for job in jobs:
        for row in _rows(job):
            rows[type(row)].append(row)
    return by_name({table: table.frame(own) for table, own in rows.items()})


def forecast_release(now: Forecaster) -> tuple[ReleaseForecast, list[Spike], list[EarlierRelease]]:
    """The numbers that the decision needs, with the spikes and the earlier releases that they rest on."""
    job, record = now.job, now.job.history.record
    if job.history.problem:
        raise InputError(job.history.problem)
    spikes, earlier = _newest_spikes(job), earlier_releases(now)
    fall, is_active = (
        newest_fall(job.series, job.time_basis, job.coverage),
        now.has_forecast and not now.finished,
    )
    estimates, probability = estimate_criteria(now)
    field = now.field.latest if estimates else None
    forecast = ReleaseForecast(
        OutlookFigures.blank(
            time_basis=job.time_basis,
            level=job.criteria.level,
            shipped_open_defects=record.open_at_end if record and job.backlog.is_known else None,
            **past_figures(earlier, job),
            **_figures(now),
            **ship_day_figures(now),
        ),
        {name: with_earlier_weeks(name, each, now, fall) for name, each in estimates.items()},
        probability,
        options=tuple(ship_options(now)) if is_active else (),
        lacks=None if now.project else lack_of_testing(now),
        beside_last=job.history.comparison,
        disturbance=_disturbance(now, spikes) if estimates and not lack_of_testing(now) else None,
        fall=fall,
        plan=_plan_figures(now) if is_active else None,
        is_field_extrapolated=bool(field and field.is_unlike and not field.seen_weeks),
        field_strictness=now.field.strictness if is_active else 1.0,
        are_customers_unmarked=job.history.are_customers_unmarked,
        probability_if_fixed=None if probability is None else _probability_if_fixed(now),
    )
    return forecast, spikes, earlier


def forecast_untested(timeline: Timeline, archive: Archive, criteria: CriteriaSettings) -> ReleaseForecast:
    """For a release whose testing has no start. Its field can be forecast from the last releases."""
    outlook = OutlookFigures.blank(time_basis="calendar", level=criteria.level)
    history, day = archive.field_of(timeline), timeline.ship_day
    if history and day and (weeks_left := archive.weeks_until(day)) <= FURTHEST_END_WEEKS:
        field = FieldForecast.learnt(
            history.model(criteria.field_weeks), history.signals_after(weeks_left), history.names
        )
        outlook = replace(outlook, **field_figures(field, criteria, archive.found_in_field(timeline)))
    return ReleaseForecast(outlook, lacks="no_testing")


def _probability_if_fixed(now: Forecaster) -> float | None:
    if not now.job.blockers.is_on_shortest_way.any():
        return None
    return probability_by_planned_end(now.trying(replace(now.plan, takes_shortest_way=True)))


def _rows(job: ForecastJob) -> Iterator[Table]:
    now = Forecaster.of(job)
    forecast, spikes, earlier = forecast_release(now)
    yield StoredForecast(job.series.release_id, forecast.to_json())
    yield from earlier
    yield from field_so_far(now)
    if forecast.plan:
        yield from coming_weeks(now)
        yield from issued(now) if now.worked_weeks else ()
    elif job.history.is_lingering:
        yield from coming_weeks(Forecaster.of(job.as_if_in_test()))
    yield from field_weeks(now)
    yield from (spike for spike in spikes if spike.defects - spike.expected >= NOTABLE_DEFECTS)


def _newest_spikes(job: ForecastJob) -> list[Spike]:
    series = job.series
    newest = range(1, series.weeks + 1)[-SPIKE_WEEKS:]
    # A release that was left idle is never ready, so a spike matters only if it is large enough to publish.
    least = NOTABLE_DEFECTS if series.was_left_idle else 1
    busy = (week for week in newest if series.defects[week - 1] >= least)
    return [spike for week in busy if (spike := spike_in(series, job.time_basis, week))]


def _disturbance(now: Forecaster, spikes: list[Spike]) -> str | None:
    series, basis = now.job.series, now.job.time_basis
    if now.own and is_spike(series.running_defects, now.own, now.plan.pace):
        return "running_spike"
    if series.was_left_idle:
        return "idle"
    # The forecast takes one such week for a cluster. Only a further week of testing can tell it from
    # new code, however long that takes to come.
    last_tested = int(np.flatnonzero(series.testing(basis))[-1]) + 1
    is_newest = any(spike.week >= last_tested for spike in spikes)
    return (
        "spike"
        if is_newest or (last_tested < series.weeks and spike_in(series, basis, last_tested))
        else None
    )


def _plan_figures(now: Forecaster) -> PlanFigures:
    plan = now.plan
    hours = (plan.needed_pace / plan.hour_weight, plan.plan_pace / plan.hour_weight)
    return PlanFigures(
        last_day=plan.last_day_of(0),
        weeks_to_planned_end=plan.plan_weeks if plan.planned_effort else 0.0,
        has_hours=plan.hours_per_effort is not None,
        idle_weeks=plan.idle_weeks,
        hours_needed_and_assumed=hours if plan.plan_pace < plan.needed_pace else None,
        is_lined_up_on_end=bool(plan.planned_effort and now.job.history.shipped and not now.project),
        has_hours_due_by_end=bool(plan.planned_effort and plan.follows_planned_hours),
    )


def _figures(now: Forecaster) -> dict[str, Any]:
    if not now.worked_weeks:
        return {}
    job, series, forecast, plan = now.job, now.job.series, now.forecast, now.plan
    row: dict[str, Any] = {"trend": "growth" if now.growing else "no_growth"}
    if not now.finished:
        row["weekly_effort"] = plan.plan_pace
    if now.worked_weeks >= FEWEST_WEEKS:
        expected = forecast.expected(np.array([forecast.elapsed]))
        limits = interval(forecast.counts(expected), job.criteria.level)[:, 0]
        low, median, high = now.running_week.lift(limits)
        row |= {"residual_low": low, "residual_median": median, "residual_high": high}
        row["residual_effort"] = forecast.elapsed
    if plan.hours_per_effort:
        row["quiet_hours"] = hours = job.criteria.quiet_hours or plan.pace * plan.hours_per_effort
        row["probability_quiet"] = forecast.probability_at_most(0, hours / plan.hours_per_effort)
    if series.planned_end and plan.planned_effort and not now.finished and not now.growing:
        counts = series.defects_by_working_day
        days_left = max(series.working_days_through(series.planned_end) - len(counts), 0)
        prediction = bemar.predict(counts, days_left, _BEMAR_MAX_GAP, None)
        if prediction and not bemar.is_crowded(counts):
            row["bemar_by_planned_end"] = prediction.failures
    return row
