"""What a release will ship with, what that rests on, and whether the forecast of it has settled."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from srgm_engine.config.criteria import FEWEST_WEEKS, CriteriaSettings
from srgm_engine.forecast.effort_plan import WEEKS_WITHOUT_A_PLAN
from srgm_engine.forecast.field import FieldForecast
from srgm_engine.forecast.forecaster import Forecaster
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.blend import Blend
from srgm_engine.stats.predictive.distribution import interval
from srgm_engine.stats.stability import judge_weeks
from srgm_engine.wording.formats import in_a_row

# With fewer, the errors of past forecasts are more assumed than learnt.
_ENOUGH_RELEASES = 3
_MOST_NAMED = 4


def ship_day_figures(now: Forecaster) -> dict[str, Any]:
    """Columns of `release_outlook`."""
    job, series = now.job, now.job.series
    row: dict[str, Any] = {}
    if now.has_forecast and not now.finished:
        weeks = horizon(now)
        further, still_open = at_the_end(now, weeks)
        row["forecast_end"] = now.plan.last_day_of(weeks)
        row |= limits_as("end_defects", now.forecast.found + further)
        row |= limits_as("end_open", still_open)
        row["forecast_state"], row["forecast_change"] = _steadiness(now, now.plan.effort_until(weeks))

    field = now.field.at_shipping if now.ships_on else None
    if field:
        row |= field_figures(field, job.criteria, job.history.in_field if series.phase == "ended" else None)

    if field or now.has_forecast:
        row["forecast_basis"], row["forecast_note"] = basis_of(now, field)
    return row


def field_figures(field: FieldForecast, criteria: CriteriaSettings, found: Floats | None) -> dict[str, Any]:
    """`found` are a shipped release's field defects by day."""
    weeks = criteria.field_weeks
    return limits_as("field", field.limits(weeks, criteria.level)) | {
        "field_weeks": weeks,
        "field_basis": field.basis,
        "field_found": None if found is None else round(float(found[: 7 * weeks].sum()), 6),
    }


def basis_of(now: Forecaster, field: FieldForecast | None) -> tuple[str, str]:
    """What the forecast rests on: as a code, and in words."""
    if now.project:
        return (
            "project",
            "The forecast assumes that the project's defects keep coming as in its recent weeks.",
        )
    names = [each.release_id for each in now.precedents] or list(field.learnt_from if field else ())
    basis = "own_weeks" if not names else "both" if now.worked_weeks else "history"
    is_unlike = (now.has_forecast and isinstance(now.forecast, Blend) and now.forecast.is_unlike) or bool(
        field and field.is_unlike
    )
    sentences = list(_basis(now, names, is_unlike))
    if field and not field.learnt_from:
        sentences.append(
            "No shipped release has field reports to learn from, so the field is taken to find what testing "
            "would if it went on at the recent pace. That is often far too many."
        )
    return basis, " ".join(sentences)


def horizon(now: Forecaster) -> float:
    """The weeks to the planned end, or else to the end of the forecast."""
    return now.plan.plan_weeks if now.planned_effort else WEEKS_WITHOUT_A_PLAN


def at_the_end(now: Forecaster, weeks: float) -> tuple[Floats, Floats | None]:
    """The limits of the further defects in that many weeks, and of all that are open then."""
    forecast, plan, level = now.forecast, now.plan, now.job.criteria.level
    further = interval(forecast.counts(forecast.expected(plan.effort_by(np.array([weeks])))), level)[:, 0]
    return now.running_week.lift(further), open_after(now, weeks)


def open_after(now: Forecaster, weeks: float) -> Floats | None:
    if now.backlog is None:
        return None
    counts = now.backlog.counts("all", now.plan, now.plan.week_ends(weeks))
    return interval(counts[-1], now.job.criteria.level)


def in_the_field(now: Forecaster, weeks_left: float | None = None) -> Floats | None:
    """The limits of the defects in `field_weeks`, if it ships after that many weeks, or else as assumed."""
    if (field := now.field.at_shipping) is None:
        return None
    weeks, level = now.job.criteria.field_weeks, now.job.criteria.level
    if weeks_left is None:
        return field.limits(weeks, level)
    return interval(now.field.counts(field, now.plan, np.array([weeks_left]), weeks)[0], level)


def limits_as(name: str, limits: Floats | None) -> dict[str, float | None]:
    values = [None] * 3 if limits is None else limits.tolist()
    return dict(zip((f"{name}_low", f"{name}_median", f"{name}_high"), values, strict=True))


def _steadiness(now: Forecaster, effort: float) -> tuple[str, float | None]:
    """Wood's rule on the count at one day, as each of the last weeks foresaw it; and the largest change."""
    series, rule = now.job.series, now.job.stability
    worked = series.had_effort(now.job.time_basis) & (np.cumsum(series.testing(now.job.time_basis)) > 0)
    weeks = np.union1d(np.flatnonzero(worked)[-rule.window - 1 :] + 1, [now.week]).tolist()
    if now.forecast.found < rule.min_defects or worked.sum() < max(rule.window + 1, FEWEST_WEEKS):
        return "too_early", None
    situations = [*map(now.after, weeks[:-1]), now]
    found = np.array([each.forecast.found for each in situations])
    further = [
        np.median(each.forecast.expected(np.array([each.effort_since + effort]))) for each in situations
    ]
    totals = found + further
    _, states = judge_weeks(
        totals,
        found,
        worked[np.array(weeks) - 1],
        threshold=rule.threshold,
        window=rule.window,
        min_defects=rule.min_defects,
    )
    return str(states[-1]), float(max(np.diff(totals) / np.maximum(totals[:-1], 1), key=abs))


def _basis(now: Forecaster, names: list[str], is_unlike: bool) -> Iterator[str]:
    if not names:
        yield "The forecast rests on this release's own weeks alone."
        return
    older = len(names) - _MOST_NAMED
    named = in_a_row([*names[:_MOST_NAMED], f"{older} older"] if older > 1 else names)
    alone = "" if now.worked_weeks else " alone, as no week is complete yet"
    yield f"The forecast learns from {named}{alone}."
    if is_unlike:
        yield "This release differs from all of those in size, trend or length, so the ranges may not hold."
    elif len(names) < _ENOUGH_RELEASES:
        yield "So few releases cannot show how much releases differ, so the ranges may not hold."
    elif not now.worked_weeks:
        yield "Nothing shows yet whether this one is like them, so the ranges may not hold."
    if now.planned_effort and now.job.history.shipped:
        yield "It assumes that the planned end holds. If the date slips, testing will find more."
