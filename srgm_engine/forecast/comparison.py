"""The earlier releases that a release is set beside."""

from datetime import timedelta
from statistics import median

from srgm_engine.config.criteria import PAST_RELEASES
from srgm_engine.forecast.forecaster import Forecaster
from srgm_engine.forecast.history import Earlier
from srgm_engine.forecast.job import ForecastJob
from srgm_engine.forecast.shipping_measures import past_releases
from srgm_engine.tables.forecasts import EarlierRelease


def earlier_releases(now: Forecaster) -> list[EarlierRelease]:
    """The last shipped releases, or else the last of some size."""
    job, history = now.job, now.job.history
    if history.last:
        weeks = past.weeks if (past := past_releases(job)) else None
        return [_shipped(now, each, weeks) for each in history.last[:PAST_RELEASES]]
    if job.series.phase != "in_test" or not job.series.weeks:
        return []
    days = 7 * job.series.weeks
    large = [each for each in history.begun if each.record.found_in_testing >= job.criteria.min_defects]
    older = [each for each in large if days <= (each.record.test_days or each.record.days)]
    return [_at_the_same_age(now, each, days) for each in older[:PAST_RELEASES]]


def past_figures(earlier: list[EarlierRelease], job: ForecastJob) -> dict[str, float | None]:
    """Columns of `release_outlook`."""
    still_open = [each.open_defects for each in earlier if each.has_shipped and each.open_defects is not None]
    usual_open, past = median(still_open) if still_open else None, past_releases(job)
    if still_open and job.history.comparison:
        # By date, the criterion may pass over a few quick releases. People must see the count that it uses.
        usual_open = job.history.comparison.usual_open
    return {
        "past_open_defects": usual_open,
        "past_field_defects": round(past.field_defects, 6)
        if past and past.weeks == job.criteria.field_weeks
        else None,
    }


def _shipped(now: Forecaster, earlier: Earlier, field_weeks: int | None) -> EarlierRelease:
    record, series = earlier.record, now.job.series
    last_day = (record.test_days or 1) - 1
    is_field_over = field_weeks and len(record.field) >= 7 * field_weeks
    return EarlierRelease(
        series.release_id,
        earlier.release_id,
        compared_on=record.first_day + timedelta(days=last_day),
        has_shipped=True,
        defects_found=round(record.found_in_testing, 6),
        open_defects=record.open_at_end if now.job.backlog.is_known else None,
        field_defects=round(float(record.field[: 7 * (field_weeks or 0)].sum()), 6)
        if is_field_over
        else None,
        field_weeks=field_weeks,
        week_shift=series.week_of(now.ships_on) - (last_day // 7 + 1) if now.ships_on else 0,
    )


def _at_the_same_age(now: Forecaster, earlier: Earlier, days: int) -> EarlierRelease:
    return EarlierRelease.blank(
        release_id=now.job.series.release_id,
        earlier_id=earlier.release_id,
        compared_on=earlier.record.first_day + timedelta(days=days - 1),
        has_shipped=False,
        defects_found=round(float(earlier.record.found[:days].sum()), 6),
        open_defects=float(earlier.record.open_after(days)) if now.job.backlog.is_known else None,
        week_shift=0,
    )
