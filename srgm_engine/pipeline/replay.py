"""Replays a tracker's past, and holds each forecast against what came."""

import logging
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import chain
from typing import NamedTuple

import numpy as np
import pandas as pd

from srgm_engine.classify.timeline import ONE_DAY
from srgm_engine.config.settings import Settings
from srgm_engine.errors import InputError
from srgm_engine.forecast import rivals
from srgm_engine.forecast.backtest import accuracy
from srgm_engine.forecast.effort_plan import WEEKS_WITHOUT_A_PLAN
from srgm_engine.forecast.forecaster import Forecaster
from srgm_engine.forecast.job import ForecastJob
from srgm_engine.forecast.ship_day import at_the_end, in_the_field
from srgm_engine.group.series import ReleaseSeries
from srgm_engine.pipeline.steps import Night, look_at, prepare
from srgm_engine.publish.stage import publish_backtest
from srgm_engine.publish.warehouse import Warehouse
from srgm_engine.runtime.runner import Runner
from srgm_engine.stats.arrays import Floats
from srgm_engine.tables.declaration import known
from srgm_engine.tables.runs import BacktestScore
from srgm_engine.wording.labels import QUESTIONS

log = logging.getLogger(__name__)

# A shipped release is forecast with these shares of its testing to go.
_SHARES_LEFT = (1 / 2, 1 / 4, 1 / 8)
# Any other is forecast once a quarter, if it had this many defects in that many weeks before.
_QUARTER, _ACTIVE_DEFECTS, _ACTIVE_WEEKS = 13, 3, 8
# For each project. Older ones say little about today's forecasts.
_MOST_RELEASES, _MOST_QUARTERS = 12, 24
_LIMITS = ["low", "median", "high"]
_RIVAL_LIMITS = [f"rival_{name}" for name in _LIMITS]
_RIVAL_SCORES = ("coverage", "error", "interval_score")


class Case(NamedTuple):
    project: str
    question: str
    release: str
    as_of: date
    # The last day that the forecast covers.
    until: date
    actual: float
    # What errors are a share of: the count on that day.
    final_count: float


def replay(settings: Settings, as_of: date, only: Collection[str], level: float) -> pd.DataFrame:
    """One row for each past forecast, with its scores."""
    today = look_at(settings, as_of, only)
    by_day = defaultdict(list)
    for case in _cases(today, settings):
        by_day[case.as_of].append(case)
    rows, inherited = [], _inherited_on_ship_day(today, settings, [*chain(*by_day.values())])
    for number, (day, cases) in enumerate(sorted(by_day.items()), 1):
        log.info("Day %d of %d: as of %s.", number, len(by_day), day)
        jobs = _night(today, settings, day, {case.release for case in cases}).jobs
        situations = {name: _situation(job.forecast, level) for name, job in jobs.items()}
        for case in cases:
            if (now := situations.get(case.release)) and (limits := _answer(case, now)) is not None:
                learns = bool(
                    now.field.latest and now.field.latest.learnt_from
                    if now.finished
                    else now.precedents or now.project
                )
                if case.question == "open_at_release":
                    all_open = case.actual + inherited.get(case.release, 0)
                    case = case._replace(actual=all_open, final_count=all_open)
                rows.append((*case, learns, *limits, *_rival(case, now)))
    if not rows:
        raise InputError(
            "There is nothing to backtest yet. It takes a release with a qa_end and min_defects defects, or "
            f"one that was active at least {WEEKS_WITHOUT_A_PLAN} weeks before the newest report."
        )
    scores = pd.DataFrame(rows, columns=[*Case._fields, "had_history", *_LIMITS, *_RIVAL_LIMITS])
    # Once a project has a history, so have today's forecasts.
    can_learn = scores.groupby(["project", "question"])["had_history"].transform("any")
    scores = scores[scores["had_history"] | ~can_learn].sort_values(
        ["project", "question", "as_of", "release"]
    )
    actual, final = scores["actual"].to_numpy(float), scores["final_count"].to_numpy(float).clip(1)
    own, rival = (
        accuracy(scores[x].to_numpy(float).T, actual, final, level) for x in (_LIMITS, _RIVAL_LIMITS)
    )
    of_rival = {
        f"rival_{x}": np.where(scores["rival_median"].isna(), np.nan, rival[x]) for x in _RIVAL_SCORES
    }
    return scores.assign(level=level, **own, **of_rival).reset_index(drop=True)


def summarise_replay(scores: pd.DataFrame) -> pd.DataFrame:
    """The rows of `backtest_scores`."""
    names = ("above_high", *_RIVAL_SCORES, *(f"rival_{name}" for name in _RIVAL_SCORES))
    means = {name: (name, "mean") for name in names}
    summary = scores.groupby(["project", "question"], as_index=False).agg(
        cases=("release", "size"), releases=("release", "nunique"), **means, level=("level", "first")
    )
    order = summary["question"].map(list(QUESTIONS).index)
    return summary.assign(order=order).sort_values(["project", "order"])[BacktestScore.filled()]


def store_replay(settings: Settings, as_of: date, summary: pd.DataFrame) -> None:
    """`summary` is that of `summarise_replay`."""
    with Warehouse(settings.warehouse, "backtest", as_of) as warehouse:
        publish_backtest(warehouse, summary.assign(as_of=as_of))
        warehouse.finish("succeeded")


def _night(today: Night, settings: Settings, day: date, names: set[str]) -> Night:
    models = {model for name in names for model in settings.similar_to(name) or ()}
    needed = today.extracted.of_projects(set(map(today.grouped.projects.of_release, names | models)))
    return prepare(needed, settings, day, names, Runner(settings.run))


def _inherited_on_ship_day(today: Night, settings: Settings, cases: Sequence[Case]) -> dict[str, int]:
    """By version, a forecast includes critical defects of no version, which a record leaves out."""
    defects = today.grouped.projects.defects
    if settings.tracker.is_by_date or not (defects["has_no_version"] | defects["has_other_name"]).any():
        return {}
    ends = {case.release: case.until + ONE_DAY for case in cases if case.question == "open_at_release"}
    return {
        name: _night(today, settings, day, {name}).grouped.backlogs[name].inherited
        for name, day in ends.items()
    }


def _situation(job: ForecastJob, level: float) -> Forecaster | None:
    if job.history.problem:
        raise InputError(job.history.problem)
    now = Forecaster.of(
        replace(job.as_if_in_test(), criteria=job.criteria.model_copy(update={"level": level}))
    )
    return now if now.has_forecast else None


def _answer(case: Case, now: Forecaster) -> Floats | None:
    if case.question == "field":
        return in_the_field(now)
    if now.finished:
        return None
    further, still_open = at_the_end(now, now.plan.weeks_through(case.until))
    return still_open if case.question == "open_at_release" else further


def _rival(case: Case, now: Forecaster) -> Floats:
    """NaN where it has nothing to go on."""
    if case.question == "field":
        return np.full(3, np.nan) if (limits := rivals.last_releases(now)) is None else limits
    rival = rivals.todays_count if case.question == "open_at_release" else rivals.recent_pace
    return rival(now, now.plan.weeks_through(case.until))


def _cases(today: Night, settings: Settings) -> Iterator[Case]:
    by_project = defaultdict(list)
    for name, job in today.jobs.items():
        by_project[today.tracker.projects.get(name, "")].append(job.forecast.series)
    # What follows the newest report is not known to be quiet: an export may end there.
    last_day = max(
        today.classified.snapshot.newest_report_on or date.min, settings.tracker.complete_through or date.min
    )
    last_day = min(last_day, today.as_of - ONE_DAY)
    for project, releases in by_project.items():
        shipped = [
            each
            for each in releases
            if each.phase == "ended"
            and (
                settings.tracker.is_by_date
                or each.defects.sum() >= settings.criteria_for(each.release_id).min_defects
            )
        ]
        shipped.sort(key=lambda each: each.finished_on or date.max)
        for series in shipped[-_MOST_RELEASES:]:
            yield from _of_shipped(project, series, today, settings.tracker.is_by_date)
        # A fast train's newest releases have not been out for long enough, so these can be older ones.
        in_field = [
            _of_the_field(project, each, today, settings.criteria_for(each.release_id).field_weeks)
            for each in shipped
        ]
        yield from [case for case in in_field if case.until <= last_day][-_MOST_RELEASES:]
        undated = [
            case
            for each in releases
            if each.phase != "ended" and not (settings.tracker.is_by_date and shipped)
            for case in _of_undated(project, each, last_day)
        ]
        days = sorted({case.as_of for case in undated})[-_MOST_QUARTERS:]
        yield from (case for case in undated if case.as_of in days)


def _of_shipped(project: str, series: ReleaseSeries, today: Night, is_by_date: bool) -> Iterator[Case]:
    name, end, total = series.release_id, series.finished_on, float(series.defects.sum())
    record = today.grouped.records[name]
    assert end is not None and record.open_at_end is not None
    for week in {series.weeks - max(int(share * series.weeks), 1) for share in _SHARES_LEFT}:
        day, further = series.week_start(week + 1), float(series.defects[week:].sum())
        if day < series.qa_start and is_by_date:
            # By date, the release before it was still in test.
            continue
        yield Case(project, "to_release", name, day, end, further, total)
        yield Case(project, "open_at_release", name, day, end, record.open_at_end, record.open_at_end)


def _of_the_field(project: str, series: ReleaseSeries, today: Night, weeks: int) -> Case:
    name, end = series.release_id, known(series.finished_on)
    found = float(today.grouped.records.found_in_field(name)[: 7 * weeks].sum())
    until, total = end + timedelta(weeks=weeks), float(series.defects.sum()) + found
    return Case(project, "field", name, end + ONE_DAY, until, found, total)


def _of_undated(project: str, series: ReleaseSeries, last_day: date) -> Iterator[Case]:
    found: Sequence[float] = np.cumsum(np.append(0.0, np.pad(series.defects, (0, 2 * _QUARTER)))).tolist()
    for week in range(1, series.weeks + _ACTIVE_WEEKS):
        day = series.week_start(week + 1)
        until = day + timedelta(weeks=WEEKS_WITHOUT_A_PLAN) - ONE_DAY
        is_active = found[week] - found[max(week - _ACTIVE_WEEKS, 0)] >= _ACTIVE_DEFECTS
        # The same days for every release, so that one replay serves them all.
        if day.toordinal() // 7 % _QUARTER == 0 and is_active and until <= last_day:
            total = found[week + WEEKS_WITHOUT_A_PLAN]
            yield Case(project, "next_12_weeks", series.release_id, day, until, total - found[week], total)
