"""The sentences that explain a verdict, and say what it assumes."""

from collections.abc import Iterator

from srgm_engine.config.criteria import LIMITS_ON_COUNTS, Criterion
from srgm_engine.decide.evidence import Evidence
from srgm_engine.decide.naming import behind_the_count
from srgm_engine.decide.result import CriterionResult
from srgm_engine.forecast.effort_plan import FASTEST_PACE
from srgm_engine.forecast.project_comparison import ProjectComparison
from srgm_engine.forecast.result import PastComparison
from srgm_engine.tables.declaration import known
from srgm_engine.wording.criteria import OVER_A_LIMIT, describe_count, describe_each_criterion, ship_reason
from srgm_engine.wording.formats import counted, in_a_row, number, some_of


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
        warning = "" if crossing.day_high else ", but it could be much later"
        return f"Not met yet: {finding}. It should be met around {crossing.day}{testing}{warning}."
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
        return _beside_the_past(comparison, is_finished=evidence.phase in ("ended", "dormant"))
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


def _beside_the_past(past: PastComparison, is_finished: bool) -> str:
    state = "testing ended with" if past.is_at_end else "it has" if is_finished else "it would ship now with"
    return (
        f"{state} {counted(past.open_defects, 'open defect')}, "
        f"and its first {counted(past.field_weeks, 'week')} in the field "
        f"{'brought' if past.is_field_over else 'should bring about'} {number(past.field_defects)}. "
        f"Going by {in_a_row(past.releases)}, the limits are {past.open_limit:,} and {past.field_limit:,}"
    ) + (
        f" (for the field, by {in_a_row(past.field_releases)})"
        if past.field_releases != past.releases
        else ""
    )


def _beside_the_last_ship_days(project: ProjectComparison) -> str:
    """What fails or, if nothing does, all that holds."""
    fixing, when = project.fixing, "before it shipped" if project.has_shipped else "up to now"
    has = "had" if project.has_shipped else "has"
    clauses = {
        "backlog_grew": f"the project {has} {counted(project.open_defects, 'open defect')} "
        f"(usual: {number(project.usual_open)}; limit: {project.open_limit:,})",
        "arrivals_rose": f"the four weeks {when} brought {counted(project.arrivals, 'new defect')} "
        f"(usual: {number(project.usual_arrivals)}; limit: {project.arrival_limit:,})",
        "fixing_stalled": f"the six weeks {when} saw {number(fixing.fixed)} fixed "
        f"and {number(fixing.filed)} filed",
    }
    said = in_a_row([clauses[reason] for reason in project.failures or clauses])
    return f"{said}. It is compared with {in_a_row(project.releases)}"


def verdict_caveats(result: CriterionResult, evidence: Evidence) -> Iterator[str]:
    """What one verdict and its date assume."""
    plan = evidence.forecast.plan if result.verdict == "not_met" else None
    if result.reason in ("reports_fell", "reports_stopped"):
        yield "If no report is missing, say so with complete_through under [tracker]."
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


def release_caveats(is_ready: bool, evidence: Evidence) -> Iterator[str]:
    """What to know beside the decision, whichever criterion made it."""
    backlog, criteria, plan = evidence.backlog, evidence.criteria, evidence.forecast.plan
    if not backlog.is_known:
        yield "The source has no status or date of resolving, so it cannot tell open from closed."
    if count := backlog.unfixed_defects:
        critical = f", {backlog.unfixed_critical:,} of them critical" if backlog.unfixed_critical else ""
        yield f"It ships with {counted(count, 'defect')} closed without a fix{critical}."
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
    if evidence.forecast.field_strictness > 1.05:
        yield (
            "The forecast of the field is lower because the next release is planned early. That makes "
            "this one no better, so the criteria are judged without it."
        )
    if not is_ready:
        return
    if evidence.forecast.is_field_extrapolated:
        yield "It differs from the releases that it learns from, so the forecast of the field may not hold."
    if plan and plan.weeks_to_planned_end > 2:
        yield (
            f"The planned end is {plan.weeks_to_planned_end:.0f} weeks away. This holds for shipping now "
            "only if the code is complete"
            + (
                "."
                if criteria.is_by_date
                else ", and the field gains no more than the testing left out would find."
            )
        )
