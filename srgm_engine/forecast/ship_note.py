"""Criteria and verdicts in a manager's words."""

import math
from collections.abc import Iterator

from srgm_engine.config.criteria import CriteriaSettings
from srgm_engine.forecast.effort_plan import FASTEST_PACE, EffortPlan
from srgm_engine.forecast.field import FieldForecast
from srgm_engine.forecast.judgement import Judgement
from srgm_engine.group.backlog import Backlog
from srgm_engine.group.series import ReleaseSeries
from srgm_engine.wording.criteria import OVER_A_LIMIT, ship_reason
from srgm_engine.wording.formats import counted


def standing_caveats(backlog: Backlog, series: ReleaseSeries) -> Iterator[str]:
    """What to know beside any verdict on this release."""
    if not backlog.is_known:
        yield "The source has no status or date of resolving, so it cannot tell open from closed."
    if count := backlog.unfixed_defects:
        critical = f", {backlog.unfixed_critical:,} of them critical" if backlog.unfixed_critical else ""
        yield f"It ships with {counted(count, 'defect')} closed without a fix{critical}."
    if series.has_too_few_logs:
        yield "Its logs cover too little of the testing to be used."


def field_caveats(field: FieldForecast | None, plan: EffortPlan | None) -> Iterator[str]:
    """For a release that is ready by its field defects."""
    if field and field.is_unlike and not field.seen_weeks:
        yield "It differs from the releases that it learns from, so the forecast of the field may not hold."
    if plan and plan.planned_effort and plan.plan_weeks > 2:
        yield (
            f"The planned end is {plan.plan_weeks:.0f} weeks away. This holds for shipping now only if the "
            "code is complete, and customers find no more than the testing left out would have."
        )


def caveats(judgement: Judgement, plan: EffortPlan | None, continues: str | None) -> list[str]:
    """`plan` is None when no more testing is coming."""
    sentences = []
    if judgement.reason in ("reports_fell", "reports_stopped"):
        sentences.append("If no report is missing, say so with complete_through under [tracker].")
    if plan and judgement.verdict == "not_met" and plan.plan_pace < plan.needed_pace:
        needed, assumed = (pace / plan.hour_weight for pace in (plan.needed_pace, plan.plan_pace))
        sentences.append(
            f"The plan needs {needed:,.0f} test hours a week; only {assumed:,.0f} "
            f"are assumed, {FASTEST_PACE} times the busiest week so far."
        )
    if plan and plan.idle_weeks and judgement.verdict == "not_met" and judgement.effort is not None:
        weeks = "week" if plan.idle_weeks == 1 else f"{plan.idle_weeks} weeks"
        sentences.append(f"No testing is logged for the last {weeks}; the date assumes that it resumes now.")
    if continues:
        sentences.append(f"Only this release's own defects count here, not those of {continues}.")
    return sentences


def verdict_sentence(
    goal: str, judgement: Judgement, settings: CriteriaSettings, plan: EffortPlan | None
) -> str:
    reason = ship_reason(judgement.reason, settings.min_defects) if judgement.reason else ""
    if judgement.verdict == "cannot_tell" or judgement.probability is None:
        return f"Cannot tell: {reason}."
    if judgement.comparison:
        if judgement.verdict == "met":
            return f"Met: {judgement.comparison}."
        shortfall = judgement.comparison
    elif judgement.is_counted:
        if judgement.verdict == "met":
            return f"Met: {goal}."
        shortfall = _too_many_open(judgement, settings)
    else:
        # No forecast is certain, however its futures fall.
        chance = f"{min(max(int(100 * judgement.probability), 1), 99)}% likely"
        chance = f"less than {chance}" if judgement.probability < 0.01 else chance
        if judgement.verdict == "met":
            return f"Met: it is {chance} that {goal}."
        shortfall = f"it is {chance} ({100 * settings.confidence:g}% is needed) that {goal}"
    if judgement.effort is None and judgement.reason in OVER_A_LIMIT:
        return f"Not met: {shortfall}."
    if plan is None:
        return f"Not met when testing stopped: {shortfall}."
    if day := plan.day_of(judgement.effort):
        hours = plan.hours_to_log(judgement.effort)
        testing = f", after {max(hours, 1):,.0f} more test hours" if hours else ""
        doubt = "" if plan.day_of(judgement.effort_high) else ", but it could be much later"
        return f"Not met yet: {shortfall}. It should be met around {day}{testing}{doubt}."
    return f"Not met: {shortfall}. No date can be given, as {reason or 'testing is too slow'}."


def _too_many_open(judgement: Judgement, settings: CriteriaSettings) -> str:
    count, is_critical = math.ceil(judgement.value or 0), judgement.reason == "open_critical"
    limit = settings.max_open_critical if is_critical else settings.max_open_defects
    allowed = f"at most {limit:,} may be" if limit else "none is allowed"
    defects = counted(count, "critical defect" if is_critical else "defect")
    return f"{defects} {'is' if count == 1 else 'are'} open, and {allowed}"
