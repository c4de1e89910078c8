"""The sentences that explain a verdict, and say what it assumes."""

from collections.abc import Iterator

from srgm_engine.config.criteria import LIMITS_ON_COUNTS, Criterion, limit_after
from srgm_engine.decide.evidence import Evidence
from srgm_engine.decide.naming import behind_the_count
from srgm_engine.decide.result import CriterionResult
from srgm_engine.forecast.effort_plan import FASTEST_PACE
from srgm_engine.forecast.project_comparison import ProjectComparison
from srgm_engine.forecast.result import PastComparison, PlanFigures
from srgm_engine.tables.declaration import known
from srgm_engine.wording.criteria import (
    OVER_A_LIMIT,
    describe_count,
    describe_each_criterion,
    limit_worked_out,
    ship_reason,
)
from srgm_engine.wording.formats import counted, in_a_row, number, percent, some_of


def verdict_sentence(name: Criterion, result: CriterionResult, evidence: Evidence) -> str:
    return " ".join([_verdict(name, result, evidence), *behind_the_count(name, result, evidence)])


def _verdict(name: Criterion, result: CriterionResult, evidence: Evidence) -> str:
    reason = ship_reason(result.reason, evidence.criteria.min_defects) if result.reason else ""
    if result.verdict == "cannot_tell":
        return f"Cannot tell: {reason}."
    finding, crossing = _finding(name, result, evidence) or reason, result.crossing
    if result.verdict == "met":
        return f"Met: {finding}."
    if crossing is None and result.reason in OVER_A_LIMIT:
        return f"Not met: {finding}."
    if evidence.forecast.plan is None:
        return f"Not met when testing stopped: {finding}."
    if crossing and crossing.day:
        testing = f", after {max(crossing.hours, 1):,.0f} more test hours" if crossing.hours else ""
        latest = crossing.day_high or "much later"
        limits = f"{percent(evidence.criteria.level)} range: {crossing.day_low} to {latest}"
        return f"Not met yet: {finding}. It should be met around {crossing.day} ({limits}){testing}."
    return f"Not met: {finding}. No date can be given, as {reason or 'testing is too slow'}."


def _finding(name: Criterion, result: CriterionResult, evidence: Evidence) -> str | None:
    """A clause with the figures behind the verdict."""
    if result.probability is None:
        return None
    goal, is_met = describe_each_criterion(evidence.criteria)[name], result.verdict == "met"
    if name in LIMITS_ON_COUNTS:
        return goal + _freed(name, evidence) if is_met else _too_many(name, result.value or 0, evidence)
    if evidence.criteria.is_counted(name):
        return _beside_the_last_ship_days(known(evidence.forecast.beside_last))
    if comparison := evidence.forecast.estimates[name].comparison:
        return _beside_the_past(comparison, evidence)
    # No forecast is certain, however its futures fall.
    chance = f"{min(max(int(100 * result.probability), 1), 99)}% likely"
    chance = f"less than {chance}" if result.probability < 0.01 else chance
    needed = "" if is_met else f" ({100 * evidence.criteria.confidence:g}% is needed)"
    return f"it is {chance}{needed} that {goal}"


def _too_many(name: Criterion, count: float, evidence: Evidence) -> str:
    limit = evidence.criteria.targets[name]
    allowed = f"at most {limit:,.0f} may be" if limit else "none is allowed"
    clause = f"{describe_count(name, count)}{_freed(name, evidence)}, and {allowed}"
    # The count of those with no version has the freed ones too.
    has_inherited = name in ("max_open_critical", "max_open_defects") and not evidence.backlog.freed_critical
    return clause + _unversioned(name, evidence) if has_inherited else clause


def _freed(name: Criterion, evidence: Evidence) -> str:
    backlog = evidence.backlog
    count = {
        "max_open_critical": backlog.freed_critical,
        "max_open_must_fix": backlog.waived_must_fix,
        "max_unfixed_critical": backlog.waived_unfixed,
        "max_open_defects": backlog.waived,
    }[name]
    how = "waived or put off" if name == "max_open_critical" else "waived"
    return f", apart from {count:,} {how}" if count else ""


def _unversioned(name: Criterion, evidence: Evidence) -> str:
    backlog = evidence.backlog
    count = backlog.inherited_critical if name == "max_open_critical" else backlog.inherited
    kind = "critical defect" if count == backlog.inherited_critical else "defect"
    return f". That includes {counted(count, kind)} {_not_its_own(evidence)}" if count else ""


def _not_its_own(evidence: Evidence) -> str:
    if evidence.criteria.is_by_date:
        return "with no project"
    others = f", or filed against {some_of(evidence.other_names, 3)}" if evidence.other_names else ""
    return f"with no version{others}"


def _beside_the_past(past: PastComparison, evidence: Evidence) -> str:
    own = " of its own" if evidence.backlog.inherited else ""
    state = "testing ended with" if past.is_at_end else "it has"
    weeks, count = f"the {counted(past.field_weeks, 'week')} after release", number(past.field_defects)
    if past.is_field_over:
        field = f"{weeks} brought {count}"
    elif evidence.phase in ("ended", "dormant"):
        field = f"{weeks} should in all bring about {count}"
    else:
        field = f"if it shipped today, {weeks} would bring about {_as_forecast_and_judged(past, evidence)}"
    return (
        f"{state} {counted(past.open_defects, 'open defect')}{own} {_usual_and_limit(past.usual_open)}, "
        f"and {field} {_usual_and_limit(past.usual_field)}"
    )


def _as_forecast_and_judged(past: PastComparison, evidence: Evidence) -> str:
    """An early next release takes reports away from this one, but makes it no better."""
    judged = number(past.field_defects)
    now = next((each for each in evidence.forecast.options if each.choice == "now"), None)
    if evidence.forecast.field_strictness == 1 or now is None or now.field_weeks != past.field_weeks:
        return judged
    if (forecast := number(now.field_median or 0)) == judged:
        return judged
    return f"{forecast}, which counts as {judged} because the next release follows unusually soon"


def _usual_and_limit(usual: float) -> str:
    return f"(usual: {number(usual)}; limit: {limit_after(usual):,})"


def _beside_the_last_ship_days(project: ProjectComparison) -> str:
    """What fails or, if nothing does, all that holds."""
    fixing, when = project.fixing, "before it shipped" if project.has_shipped else "up to now"
    has = "had" if project.has_shipped else "has"
    clauses = {
        "backlog_grew": f"the project {has} {counted(project.open_defects, 'open defect')} "
        f"{_usual_and_limit(project.usual_open)}",
        "arrivals_rose": f"the four weeks {when} brought {counted(project.arrivals, 'new defect')} "
        f"{_usual_and_limit(project.usual_arrivals)}",
        "fixing_stalled": f"the six weeks {when} saw {number(fixing.fixed)} fixed "
        f"and {number(fixing.filed)} filed",
    }
    return in_a_row([clauses[reason] for reason in project.failures or clauses])


def rule_applied(name: Criterion, evidence: Evidence) -> str:
    """The criterion in words. Where earlier releases set its limits, it adds the sums that give them."""
    rule, forecast = describe_each_criterion(evidence.criteria)[name], evidence.forecast
    if name != "like_past_releases":
        return rule
    if project := forecast.beside_last:
        return (
            f"{rule}. So the limit on open defects is {limit_worked_out(project.usual_open)}, going by the "
            f"median of {in_a_row(project.releases)}. The limit on new ones is "
            f"{limit_worked_out(project.usual_arrivals)}, going by the four weeks before recent ship days"
        )
    if name in forecast.estimates and (past := forecast.estimates[name].comparison):
        others = (
            "the same releases" if past.field_releases == past.releases else in_a_row(past.field_releases)
        )
        return (
            f"{rule}. So the limit on open defects is {limit_worked_out(past.usual_open)}, going by the "
            f"median of {in_a_row(past.releases)}. The limit after release is "
            f"{limit_worked_out(past.usual_field)}, going by {others}"
        )
    return rule


def verdict_caveats(result: CriterionResult, evidence: Evidence) -> Iterator[str]:
    """What one verdict and its date assume."""
    plan = evidence.forecast.plan if result.verdict == "not_met" else None
    if result.reason in ("reports_fell", "reports_stopped"):
        yield "If no report is missing, say so with complete_through under [tracker]."
    if plan and result.crossing and result.crossing.day:
        yield from _why_the_date_follows_the_plan(plan)
    if plan and plan.hours_needed_and_assumed:
        needed, assumed = plan.hours_needed_and_assumed
        yield (
            f"The plan needs {needed:,.0f} test hours a week; only {assumed:,.0f} "
            f"are assumed, {FASTEST_PACE} times the busiest week so far."
        )
    if plan and plan.idle_weeks and result.crossing:
        weeks = "week" if plan.idle_weeks == 1 else f"{plan.idle_weeks} weeks"
        yield f"No testing is logged for the last {weeks}; the date assumes that it resumes now."
    if evidence.continues:
        yield f"Only this release's own defects count here, not those of {evidence.continues}."


def _why_the_date_follows_the_plan(plan: PlanFigures) -> Iterator[str]:
    if plan.has_hours_due_by_end:
        yield "That date moves if the planned end does, as the planned test hours are spread up to it."
    elif plan.is_lined_up_on_end:
        yield (
            "That date moves if the planned end does, because the forecast copies the run-up to the end "
            "from earlier releases."
        )


def release_caveats(is_ready: bool, evidence: Evidence) -> Iterator[str]:
    """What to know beside the decision, whichever criterion made it."""
    backlog, criteria, plan = evidence.backlog, evidence.criteria, evidence.forecast.plan
    if not backlog.is_known:
        yield "The source has no status or date of resolving, so it cannot tell open from closed."
    if count := backlog.unfixed_defects:
        critical = f" ({backlog.unfixed_critical:,} critical)" if backlog.unfixed_critical else ""
        yield f"It has {counted(count, 'defect')} closed without a fix{critical}."
    if (
        backlog.inherited
        and not criteria.is_by_date
        and evidence.forecast.outlook.past_open_defects is not None
    ):
        yield (
            f"Its open defects include {backlog.inherited:,} {_not_its_own(evidence)}, "
            "which the last releases' counts leave out."
        )
    if evidence.has_too_few_logs:
        yield "Its logs cover too little of the testing to be used."
    if not (
        (criteria.like_past_releases and not criteria.is_by_date) or criteria.max_field_defects is not None
    ):
        return
    if criteria.max_field_defects is not None and evidence.forecast.field_strictness > 1.05:
        yield (
            "The next release is planned early, so fewer defects will be reported against this one. That "
            "makes it no better, so the criteria are judged by the figure that a usual gap would give."
        )
    if not is_ready:
        return
    if evidence.forecast.is_field_extrapolated:
        yield "It differs from the earlier releases, so the figure after release may not hold."
    if plan and plan.weeks_to_planned_end > 2:
        yield (
            f"The planned end is {plan.weeks_to_planned_end:.0f} weeks away. This holds for shipping now "
            "only if the code is complete"
            + (
                "."
                if criteria.is_by_date
                else ", and customers meet no more defects than the skipped testing would have found."
            )
        )
