"""The rule for "ready". It is a pure function, and every page, mail, table and exit status shows its result.

A release is ready when all of these hold:

1. No more reports are open, or were closed without a fix, than its limits allow. A waiver frees one from
   those limits, and a later fix version frees a critical one from the limit on those.
2. Each of its other criteria holds with the confidence asked for, on weeks that can be believed.
3. No data seems to be missing or stale; gaps.py lists the signs.
4. Its testing has begun.
5. If the team has set no criteria, it is not far worse than the last releases.

The result holds until a later run fails (sql/views/release_status.sql). `srgm gate` also refuses it when it
is old, when the criteria have been edited since, and while a later run has not yet published.
"""

from dataclasses import replace

from srgm_engine.config.criteria import LIMITS_ON_COUNTS, Criterion
from srgm_engine.decide.comparison import is_worse_than_past
from srgm_engine.decide.evidence import Evidence
from srgm_engine.decide.result import CriterionResult, Decision, Outcome, Verdict, hardest_of, together
from srgm_engine.forecast.result import Crossing, Estimate

_OVER_THE_LIMIT = {"max_field_defects": "field_defects", "like_past_releases": "worse_than_past"}


def decide(evidence: Evidence) -> Decision:
    criteria, forecast = evidence.criteria, evidence.forecast
    results = {name: _judge(name, evidence) for name in criteria.targets}
    overall = together(results, forecast.probability_by_planned_end)

    is_by_default = criteria.default_criterion == "min_share_found" and not criteria.are_chosen
    outcome: Outcome
    if criteria.is_by_date and evidence.phase == "planned":
        # Its turn has not come, so today's backlog is that of the release before it.
        outcome, overall = "cannot_tell", CriterionResult("cannot_tell", "not_started")
    elif any(results[name].verdict == "not_met" for name in results if name in LIMITS_ON_COUNTS):
        outcome = "blocked"
    elif overall.verdict != "met" and not criteria.are_chosen:
        # A default that nobody chose is not held against a release.
        outcome = "cannot_tell" if evidence.data_problem else "no_criteria"
    elif overall.verdict != "met":
        outcome = "not_ready" if overall.verdict == "not_met" else "cannot_tell"
    elif evidence.phase == "planned":
        outcome, overall = "cannot_tell", CriterionResult("cannot_tell", "not_started")
    elif evidence.gaps:
        outcome, overall = "cannot_tell", CriterionResult("cannot_tell", evidence.gaps[0].reason)
    elif is_by_default and is_worse_than_past(evidence, also_if_shipped_now=True):
        outcome, overall = "no_criteria", CriterionResult("not_met", "worse_than_past")
    elif is_by_default and forecast.are_customers_unmarked:
        outcome, overall = "cannot_tell", CriterionResult("cannot_tell", "customers_unmarked")
    else:
        outcome = "ready"
    if overall.verdict == "not_met" and not overall.reason:
        overall = replace(overall, reason=forecast.disturbance)
    return Decision(outcome, results, hardest_of(results), overall)


def _judge(name: Criterion, evidence: Evidence) -> CriterionResult:
    if name in LIMITS_ON_COUNTS:
        return _judge_count(name, evidence)
    return _judge_project(evidence) if evidence.criteria.is_counted(name) else _judge_estimate(name, evidence)


def _judge_project(evidence: Evidence) -> CriterionResult:
    """like_past_releases by date.

    A short release has too little data of its own, so its project's is used.
    """
    comparison = evidence.forecast.beside_last
    if not evidence.backlog.is_known:
        return CriterionResult("cannot_tell", "open_unknown")
    if evidence.voiding_gap:
        return CriterionResult("cannot_tell", evidence.voiding_gap)
    if comparison is None:
        return CriterionResult("cannot_tell", "no_ship_days")
    if comparison.defects < evidence.criteria.min_defects:
        return CriterionResult("cannot_tell", "too_few_defects")
    value = max(
        comparison.open_defects / comparison.open_limit, comparison.arrivals / comparison.arrival_limit
    )
    failure = next(iter(comparison.failures), None)
    if failure and "arrivals_rose" not in comparison.failures and not comparison.has_closing_dates:
        return CriterionResult("cannot_tell", "no_closing_dates")
    result = CriterionResult("not_met" if failure else "met", failure, value, probability=float(not failure))
    return _with_coming_days(result, evidence, evidence.forecast.estimates.get("like_past_releases"))


def _judge_count(name: Criterion, evidence: Evidence) -> CriterionResult:
    """Open defects are counted, so this needs no forecast, and no least number of weeks or defects."""
    backlog, forecast, limit = evidence.backlog, evidence.forecast, evidence.criteria.targets[name]
    count, at_most = backlog.against(name)
    value = count if backlog.is_known else None

    if name == "max_open_must_fix" and backlog.must_fix is None:
        return CriterionResult("cannot_tell", "no_fix_versions")
    if name == "max_unfixed_critical" and not backlog.is_known:
        return CriterionResult("cannot_tell", "open_unknown")
    if backlog.is_known and count > limit:
        result = CriterionResult("not_met", name.removeprefix("max_"), value, probability=0.0)
    elif at_most > limit:
        doubt = "unfixed_unknown" if name == "max_unfixed_critical" else "severity_unknown"
        return CriterionResult("cannot_tell", doubt if backlog.is_known else "open_unknown", value)
    elif evidence.voiding_gap:
        return CriterionResult("cannot_tell", evidence.voiding_gap, value)
    else:
        result = CriterionResult("met", None, value, probability=1.0)
    is_foreseeable = not (forecast.lacks or evidence.voiding_gap or forecast.disturbance == "running_spike")
    return _with_coming_days(result, evidence, forecast.estimates[name] if is_foreseeable else None)


def _judge_estimate(name: Criterion, evidence: Evidence) -> CriterionResult:
    forecast, needed = evidence.forecast, evidence.criteria.confidence_for(name)
    if lacking := forecast.lacks or evidence.voiding_gap or forecast.estimates[name].lacks:
        return CriterionResult("cannot_tell", lacking)
    estimate = forecast.estimates[name]

    def result(verdict: Verdict, reason: str | None = None) -> CriterionResult:
        return CriterionResult(verdict, reason, estimate.value, estimate.probability)

    if (estimate.probability or 0) >= needed:
        # A good value must not be owed to weeks that may be quiet only for want of data.
        owed_to = next(
            (cause for cause, before in estimate.probability_before.items() if before < needed), None
        )
        if obstacle := estimate.weakness or forecast.disturbance or owed_to:
            return CriterionResult("cannot_tell", obstacle, estimate.value)
        return _with_coming_days(result("met"), evidence, estimate)

    reason = _OVER_THE_LIMIT.get(name)
    if forecast.plan and forecast.disturbance == "running_spike":
        return result("not_met", "running_spike")
    if forecast.plan and not (reason or estimate.crossing):
        reason = "out_of_reach" if forecast.outlook.trend == "growth" else "no_growth"
    return _with_coming_days(result("not_met", reason), evidence, estimate)


def _with_coming_days(
    result: CriterionResult, evidence: Evidence, estimate: Estimate | None
) -> CriterionResult:
    """`estimate` is None where its figures for the coming days cannot be believed."""
    ahead = estimate or Estimate()
    return replace(
        result,
        crossing=Crossing.now(evidence.forecast.plan) if result.verdict == "met" else ahead.crossing,
        probability_by_planned_end=ahead.probability_by_planned_end,
        is_foreseeable=estimate is not None,
    )
