"""What another plan would give: another ship day, more testing, or faster fixing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from srgm_engine.decide.evidence import Evidence
from srgm_engine.decide.rule import decide
from srgm_engine.errors import InputError
from srgm_engine.forecast.effort_plan import FASTEST_PACE, FURTHEST_END_WEEKS, RECENT_WEEKS
from srgm_engine.forecast.forecaster import Forecaster
from srgm_engine.forecast.measures import estimate_criteria, with_earlier_weeks
from srgm_engine.forecast.ship_day import at_the_end, basis_of, horizon, in_the_field, limits_as
from srgm_engine.group.project_history import FIXING_DAYS
from srgm_engine.stats.predictive.field_model import FieldModel
from srgm_engine.wording.criteria import ship_reason
from srgm_engine.wording.formats import counted, number, release_title
from srgm_engine.wording.labels import PHASES

_FURTHEST = timedelta(weeks=FURTHEST_END_WEEKS)
_NOTABLE_SHARE = 0.05


@dataclass(frozen=True)
class Change:
    ends: Sequence[date] = ()
    hours_per_week: float | None = None
    fixes_per_week: float | None = None


def try_plans(
    now: Forecaster, evidence: Evidence, change: Change, as_of: date
) -> tuple[list[dict[str, Any]], list[str]]:
    """A row for the plan as it stands and one for each other, and what those rest on in words."""
    job = now.job
    _check(now, change, as_of)
    plan, usual_end = now.plan, now.plan.last_day_of(horizon(now))
    changes_pace = change.hours_per_week is not None or change.fixes_per_week is not None
    ends = set(change.ends) or {usual_end}
    plans = [("current", usual_end, Change())]
    plans += [("changed", end, change) for end in sorted(ends) if changes_pace or end != usual_end]

    rows: list[dict[str, Any]] = []
    obstacles = []
    for label, end, own in plans:
        other = now.trying(plan.until(end, own.hours_per_week, own.fixes_per_week))
        weeks = other.plan.plan_weeks
        further, still_open = at_the_end(other, weeks)
        decision = decide(_under_plan(evidence, other))
        overall = decision.overall
        if overall.probability_by_planned_end is None:
            results = (*decision.criteria.values(), overall)
            obstacles += [
                each.reason for each in results if each.probability_by_planned_end is None and each.reason
            ]
        rows.append(
            {
                "release": job.series.release_id,
                "plan": label,
                "end": end,
                "hours_per_week": plan.hours_to_log(other.plan.plan_pace),
                "fixes_per_week": own.fixes_per_week,
                **limits_as("further", further),
                **limits_as("open", still_open),
                **limits_as("field", in_the_field(other, weeks)),
                "field_weeks": job.criteria.field_weeks,
                "probability": overall.probability_by_planned_end,
                "level": job.criteria.level,
            }
        )
    notes = [basis_of(now, now.field.latest)[1], *(gap.message for gap in evidence.gaps if gap.is_news)]
    if obstacles:
        notes.append(f"No chance can be given, as {ship_reason(obstacles[0], job.criteria.min_defects)}.")
    if not now.planned_effort:
        notes.append("No planned end lies ahead, so the current plan is taken to run for 12 more weeks.")
    if now.field.model:
        notes.append(_effect_of_the_backlog(now.field.model, [row["field_median"] for row in rows]))
    assumed_end = now.ships_on or usual_end
    return rows, [*notes, *_assumptions(now, change, ends - {assumed_end}, assumed_end)]


def _effect_of_the_backlog(model: FieldModel, medians: Sequence[float]) -> str:
    if model.backlog_effect is None:
        return "The source does not show the backlog on earlier ship days, so the field figure ignores it."
    if model.lean > 0.5:
        return (
            "On this project, going by the last releases alone has foreseen the field better, so its figure "
            "takes little account of the backlog."
        )
    if model.backlog_effect < _NOTABLE_SHARE:
        return (
            "This project's releases show no link between the backlog on ship day and the defects reported "
            "afterwards, so fixing more does not lower the field figure."
        )
    is_level = len(medians) > 1 and max(medians) - min(medians) <= _NOTABLE_SHARE * max(medians)
    return (
        "Going by this project's releases and those of other projects, half the backlog on ship day means "
        f"about {model.backlog_effect:.0%} fewer field defects. The field figure follows that, and "
        "counts no gain beyond it." + (" These plans change too little to move it." if is_level else "")
    )


def _under_plan(evidence: Evidence, other: Forecaster) -> Evidence:
    forecast, (estimates, probability) = evidence.forecast, estimate_criteria(other)
    estimates = {
        name: with_earlier_weeks(name, each, other, forecast.fall) for name, each in estimates.items()
    }
    return replace(
        evidence, forecast=replace(forecast, estimates=estimates, probability_by_planned_end=probability)
    )


def _check(now: Forecaster, change: Change, as_of: date) -> None:
    name = release_title(now.job.series.release_id)
    if now.finished:
        raise InputError(
            f"{name} is not in test ({PHASES[now.job.series.phase].lower()}), so it has no plan to "
            "change. To look at an earlier day, add --as-of."
        )
    if now.job.criteria.is_by_date and now.job.series.phase == "planned":
        raise InputError(f"{name} is not in test until the one before it ships. Plan that one.")
    if not now.has_forecast:
        raise InputError(f"{name} has no complete week, and no earlier release to learn from.")
    first = max(as_of, now.job.series.qa_start)
    for end in change.ends:
        if not first <= end <= first + _FURTHEST:
            raise InputError(f"--end {end} is not between {first} and {first + _FURTHEST}.")
    if change.hours_per_week is not None and now.plan.hours_per_effort is None:
        raise InputError(f"{name} logs no test hours, so nothing shows what more of them would find.")
    if change.fixes_per_week is not None and now.backlog is None:
        raise InputError("The source cannot tell open from closed, so there is no backlog to fix faster.")


def _assumptions(now: Forecaster, change: Change, other_ends: set[date], usual_end: date) -> Iterator[str]:
    """Nobody has seen the same release shipped twice, so no backtest can prove any of these."""
    series, prefix = now.job.series, "Assumed, and no backtest can prove it:"
    hours, usual_hours = change.hours_per_week, now.plan.hours_to_log(now.plan.plan_pace) or 0
    if other_ends or hours is not None:
        yield f"{prefix} the code stays the same, and only the testing and fixing change."
    is_less = any(end < usual_end for end in other_ends) or (hours is not None and hours < usual_hours)
    is_more = any(end > usual_end for end in other_ends) or (hours or 0) > usual_hours
    if is_less and now.field.follows_testing:
        yield f"{prefix} the field gets every defect that the testing left out would have found."
    if is_more and now.field.follows_testing:
        yield f"{prefix} further testing lowers the field's rate of defects as much as the testers'."
        if not now.growing:
            yield "Defects are not clearly getting rarer, so no such gain is counted here."
    if hours is not None:
        yield f"{prefix} each added test hour finds as much as any other."
        if hours > FASTEST_PACE * (busiest := float(series.hours_as_logged.max())):
            yield f"No week so far had more than {counted(busiest, 'test hour')}."
    if change.fixes_per_week is not None and (record := now.job.history.record):
        yield f"{prefix} critical defects are fixed first, and no fix brings a new defect."
        if project := now.job.history.project:
            fixed = project.history.fixing(project.history.last_day).fixed
            yield f"The last six weeks fixed about {number(7 * fixed / FIXING_DAYS)} a week."
        elif weeks := min(series.weeks, RECENT_WEEKS):
            closed = np.count_nonzero(
                (record.lifetimes.closed >= series.weeks - weeks) & np.isfinite(record.lifetimes.closed)
            )
            yield f"The last {counted(weeks, 'week')} closed about {number(closed / weeks)} a week."
