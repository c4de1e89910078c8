"""A decision in a few words, which every output shows as they are stored."""

from srgm_engine.decide.comparison import is_in_line_with_past, is_worse_than_past
from srgm_engine.decide.evidence import Evidence
from srgm_engine.decide.result import Decision
from srgm_engine.wording.criteria import COUNTED_BY, UNLIKE_THE_PROJECT, WORSE_THAN_PAST, ship_reason
from srgm_engine.wording.formats import counted


def label_of(decision: Decision, reason: str, evidence: Evidence) -> tuple[str, str]:
    """The label, and the reason in a few words."""
    is_active, crossing = evidence.phase in ("in_test", "planned"), decision.overall.crossing
    if decision.outcome == "blocked":
        counts = _over_the_limit(decision, evidence)
        # The limits go by what is open now, which is not what it shipped with.
        return ("Held back", counts) if is_active else ("Criteria not met", f"as of today, {counts}")
    if evidence.phase == "planned":
        return "Not in test yet", ""
    if decision.outcome == "ready":
        return "Ready" if is_active else "Criteria met", _conditions(evidence)
    if decision.outcome == "no_criteria":
        return _without_criteria(decision, evidence)
    why = ship_reason(reason, evidence.criteria.min_defects).split(";")[0]
    if decision.outcome == "cannot_tell":
        return "Cannot tell", "data may be missing" if evidence.data_problem else why
    if is_active and crossing and crossing.day:
        return f"Not ready until about {crossing.day}", why
    return "Not ready" if is_active else "Criteria not met", why


def _over_the_limit(decision: Decision, evidence: Evidence) -> str:
    words = []
    for name in decision.exceeded:
        count, (noun, *_, state) = evidence.backlog.against(name)[0], COUNTED_BY[name]
        if name != "max_open_defects":
            words.append(f"{counted(count, noun)} {state.removesuffix(' since the last release')}")
        elif not words:
            words.append(f"{count:,} open, over the limit of {evidence.criteria.max_open_defects:,}")
    return ", ".join(words)


def _conditions(evidence: Evidence) -> str:
    """What nobody who reads "ready" should have to look for."""
    backlog, plan, conditions = evidence.backlog, evidence.forecast.plan, []
    critical = {"open": backlog.open_critical, "closed without a fix": backlog.lately_unfixed}
    if counts := [
        f"{counted(n, 'critical defect')} {state}" for state, n in critical.items() if n and backlog.is_known
    ]:
        conditions.append(f"with {' and '.join(counts)}")
    if not evidence.criteria.are_chosen:
        conditions.append("by the default criteria")
    if plan and plan.weeks_to_planned_end > 2:
        conditions.append("if the code is complete")
    return ", ".join(conditions)


def _without_criteria(decision: Decision, evidence: Evidence) -> tuple[str, str]:
    if decision.overall.reason in UNLIKE_THE_PROJECT:
        return WORSE_THAN_PAST, ship_reason(str(decision.overall.reason), None)
    if decision.overall.reason == "worse_than_past" or is_worse_than_past(evidence):
        return WORSE_THAN_PAST, "no criteria set"
    if is_in_line_with_past(evidence):
        return "In line with the last releases", "no criteria set"
    may_be_critical = any(each.reason == "severity_unknown" for each in decision.criteria.values())
    if may_be_critical:
        return "No criteria set", "open defects may be critical"
    return "No criteria set", "the default ones do not call it ready" if evidence.phase == "in_test" else ""
