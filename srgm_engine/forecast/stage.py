"""The forecast stage: from each release's weeks to its rows in the warehouse."""

from collections.abc import Iterable, Iterator
from datetime import timedelta
from typing import Any

import numpy as np
import pandas as pd

from srgm_engine.config.criteria import FEWEST_WEEKS, Criterion
from srgm_engine.errors import InputError
from srgm_engine.forecast.comparison import earlier_releases, past_figures
from srgm_engine.forecast.criteria import judge_criteria
from srgm_engine.forecast.doubts import Doubt, doubts_in
from srgm_engine.forecast.effort_plan import EffortPlan
from srgm_engine.forecast.forecaster import Forecaster
from srgm_engine.forecast.job import ForecastJob
from srgm_engine.forecast.judgement import Judgement, decision, hardest
from srgm_engine.forecast.options import ship_options
from srgm_engine.forecast.ship_day import ship_day_figures
from srgm_engine.forecast.ship_note import caveats, field_caveats, standing_caveats, verdict_sentence
from srgm_engine.forecast.shipping_criteria import EVEN_ODDS
from srgm_engine.forecast.spikes import NOTABLE_DEFECTS, SPIKE_WEEKS, spike_in
from srgm_engine.forecast.weekly_forecast import RunningWeek, coming_weeks, field_so_far, field_weeks, issued
from srgm_engine.stats import bemar
from srgm_engine.stats.predictive.distribution import interval
from srgm_engine.tables.declaration import Table, by_name
from srgm_engine.tables.forecasts import (
    ComingWeek,
    EarlierRelease,
    FieldMetrics,
    FieldWeek,
    Outlook,
    PastForecast,
    ReleaseCriterion,
    ShipOption,
    Spike,
)
from srgm_engine.wording.criteria import describe_criteria, describe_each_criterion

_BEMAR_MAX_GAP = 20
_TABLES = (
    *(ComingWeek, FieldWeek, FieldMetrics, PastForecast, ShipOption),
    *(EarlierRelease, ReleaseCriterion, Outlook, Spike),
)


def forecast_releases(jobs: Iterable[ForecastJob]) -> dict[str, pd.DataFrame]:
    rows: dict[type[Table], list[Table]] = {table: [] for table in _TABLES}
    for job in jobs:
        for row in _rows(job):
            rows[type(row)].append(row)
    return by_name({table: table.frame(own) for table, own in rows.items()})


def warning_signs(job: ForecastJob) -> tuple[list[Spike], list[Doubt]]:
    series, basis = job.series, job.time_basis
    if job.history.problem:
        raise InputError(job.history.problem)
    newest = range(1, series.weeks + 1)[-SPIKE_WEEKS:]
    # A release that was left idle is never ready, so a spike matters only if it is large enough to publish.
    least = NOTABLE_DEFECTS if series.was_left_idle else 1
    busy = (week for week in newest if series.defects[week - 1] >= least)
    spikes = [spike for week in busy if (spike := spike_in(series, basis, week))]
    return spikes, [*job.doubts, *doubts_in(series, basis, job.wants_logs, job.signs)]


def _rows(job: ForecastJob) -> Iterator[Table]:
    series, settings, now = job.series, job.criteria, Forecaster.of(job)
    spikes, doubts = warning_signs(job)
    judgements = judge_criteria(now, spikes, doubts)
    plan = now.plan if now.has_forecast and not now.finished else None
    goals = describe_each_criterion(settings)

    def note(name: Criterion, judgement: Judgement) -> str:
        return " ".join(
            [
                verdict_sentence(goals[name], judgement, settings, plan),
                *caveats(judgement, plan, job.continues),
            ]
        )

    for name, each in judgements.items():
        yield ReleaseCriterion.blank(
            release_id=series.release_id,
            criterion=name,
            description=goals[name],
            target=settings.targets[name],
            current_value=each.value,
            verdict=each.verdict,
            probability=each.probability,
            confidence=EVEN_ODDS if name == "like_past_releases" else settings.confidence,
            probability_by_planned_end=each.probability_by_planned_end,
            note=note(name, each),
            level=settings.level,
            **_dates("met_date", each, plan),
        )
    deciding, overall = hardest(judgements)
    said = [*caveats(overall, plan, job.continues), *standing_caveats(job.backlog, series)]
    if overall.verdict == "met" and (settings.like_past_releases or settings.max_field_defects is not None):
        said += field_caveats(now.field, plan)
    news = next((doubt for doubt in doubts if doubt.news), None)
    earlier, record = earlier_releases(now), job.history.record
    yield Outlook.blank(
        decision=decision(judgements, settings.are_chosen, is_data_missing=news is not None),
        has_criteria=settings.are_chosen,
        shipped_open_defects=record.open_at_end if record and job.backlog.is_known else None,
        **past_figures(earlier, settings.field_weeks),
        release_id=series.release_id,
        time_basis=job.time_basis,
        ship_criteria=describe_criteria(settings),
        ship_verdict=overall.verdict,
        ship_reason=overall.reason
        or ("criteria_met" if overall.verdict == "met" else "more_testing" if plan else "testing_over"),
        ship_note=" ".join([verdict_sentence(goals[deciding], overall, settings, plan), *said]),
        data_problem=news.news if news else None,
        data_problem_week=news.week if news else None,
        ship_caveats=" ".join(said) or None,
        min_defects=settings.min_defects,
        probability_by_planned_end=overall.probability_by_planned_end,
        level=settings.level,
        **_dates("ship_date", overall, plan),
        **(_figures(now) | ship_day_figures(now) if now.has_forecast else {}),
    )
    yield from earlier
    yield from field_so_far(now)
    if plan:
        yield from ship_options(now, spikes, doubts)
        yield from coming_weeks(now)
        yield from issued(now) if now.worked_weeks else ()
    elif job.history.is_lingering:
        yield from coming_weeks(Forecaster.of(job.as_if_in_test()))
    if now.has_forecast:
        yield from field_weeks(now)
    yield from (spike for spike in spikes if spike.defects - spike.expected >= NOTABLE_DEFECTS)


def _dates(column: str, judgement: Judgement, plan: EffortPlan | None) -> dict[str, Any]:
    if plan is None or judgement.verdict == "cannot_tell" or plan.day_of(judgement.effort) is None:
        return {}
    efforts = {
        column: judgement.effort,
        f"{column}_low": judgement.effort_low,
        f"{column}_high": judgement.effort_high,
    }
    last_day = plan.start - timedelta(days=1)
    days: dict[str, Any] = {
        name: last_day if judgement.verdict == "met" else plan.day_of(effort)
        for name, effort in efforts.items()
    }
    return days | {"further_hours": plan.hours_to_log(judgement.effort)}


def _figures(now: Forecaster) -> dict[str, Any]:
    job, series, forecast, plan = now.job, now.job.series, now.forecast, now.plan
    if not now.worked_weeks:
        return {}
    row: dict[str, Any] = {"trend": "growth" if now.growing else "no_growth"}
    if not now.finished:
        row["weekly_effort"] = plan.plan_pace
    if now.worked_weeks >= FEWEST_WEEKS:
        expected = forecast.expected(np.array([forecast.elapsed]))
        limits = interval(forecast.counts(expected), job.criteria.level)[:, 0]
        low, median, high = RunningWeek.of(series, forecast, plan).lift(limits)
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
