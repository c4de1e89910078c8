"""A decision as rows of the warehouse, with all the words that any output shows of it."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from srgm_engine.config.criteria import LIMITS_ON_COUNTS, Criterion
from srgm_engine.decide.evidence import Evidence
from srgm_engine.decide.label import label_of
from srgm_engine.decide.naming import set_aside
from srgm_engine.decide.notes import release_caveats, rule_applied, verdict_caveats, verdict_sentence
from srgm_engine.decide.result import CriterionResult, Decision
from srgm_engine.tables.decisions import Outlook, ReleaseCriterion, ShipOption
from srgm_engine.wording.criteria import describe_criteria, ship_reason
from srgm_engine.wording.formats import number, readable


@dataclass(frozen=True)
class DecisionRows:
    outlook: Outlook
    criteria: Sequence[ReleaseCriterion]
    options: Sequence[ShipOption]

    @property
    def digest(self) -> str:
        values = [list(vars(row).values()) for row in (self.outlook, *self.criteria, *self.options)]
        return hashlib.sha256(repr(values).encode()).hexdigest()[:32]


def rows_of(release_id: str, decision: Decision, evidence: Evidence) -> DecisionRows:
    settings, forecast, overall = evidence.criteria, evidence.forecast, decision.overall
    notes = {
        name: " ".join([verdict_sentence(name, each, evidence), *verdict_caveats(each, evidence)])
        for name, each in decision.criteria.items()
    }
    criteria = [
        ReleaseCriterion.blank(
            release_id=release_id,
            criterion=name,
            description=rule_applied(name, evidence),
            target=settings.targets[name],
            current_value=each.value,
            verdict=each.verdict,
            probability=each.probability,
            confidence=settings.confidence_for(name),
            note=notes[name],
            level=settings.level,
            **_coming_days("met_date", each),
        )
        for name, each in decision.criteria.items()
    ]

    unmet = "more_testing" if forecast.plan else "testing_over"
    reason = overall.reason or ("criteria_met" if decision.is_ready else unmet)
    caveats = " ".join([*verdict_caveats(overall, evidence), *release_caveats(decision.is_ready, evidence)])
    label, detail = label_of(decision, reason, evidence)
    # By date, the backlog is another release's until this one's turn comes.
    aside = [] if settings.is_by_date and evidence.phase == "planned" else list(set_aside(evidence))
    reasons = dict.fromkeys(filter(None, [*_reasons(decision, evidence, notes, caveats), *aside]))
    caveats = " ".join([caveats, *aside]).strip()
    problem = evidence.data_problem
    outlook = Outlook.blank(
        release_id=release_id,
        **vars(forecast.outlook) | {"is_field_from_customers": evidence.is_field_from_customers},
        decision=decision.outcome,
        is_ready=decision.is_ready,
        decision_label=label,
        decision_detail=detail or None,
        decision_reasons="\n".join(map(readable, reasons)) or None,
        has_criteria=settings.are_chosen,
        criteria_settings=evidence.criteria_json,
        ship_criteria=describe_criteria(settings),
        ship_verdict=overall.verdict,
        ship_reason=reason,
        ship_note=f"{verdict_sentence(decision.hardest, overall, evidence)} {caveats}".strip(),
        ship_caveats=caveats or None,
        data_problem=problem and problem.message,
        data_problem_week=problem and problem.week,
        min_defects=settings.min_defects if settings.need_a_forecast else 0,
        **_coming_days("ship_date", overall),
    )
    withheld = {} if overall.is_foreseeable else {"probability": None}
    options = [ShipOption.taken_from(each, release_id=release_id, **withheld) for each in forecast.options]
    return DecisionRows(outlook, criteria, options)


def _coming_days(column: str, result: CriterionResult) -> dict[str, Any]:
    columns: dict[str, Any] = {"probability_by_planned_end": result.probability_by_planned_end}
    if (crossing := result.crossing) and crossing.day and result.verdict != "cannot_tell":
        columns |= {
            column: crossing.day,
            f"{column}_low": crossing.day_low,
            f"{column}_high": crossing.day_high,
        }
        columns["further_hours"] = crossing.hours
    return columns


def _reasons(
    decision: Decision, evidence: Evidence, notes: Mapping[Criterion, str], caveats: str
) -> Iterator[str]:
    """Missing data comes first, then what is known to fail, and then what cannot be told."""
    results = decision.criteria
    names = sorted(results, key=lambda name: name not in LIMITS_ON_COUNTS)
    if decision.is_ready:
        yield from (*(notes[name] for name in names), caveats)
        return
    if evidence.phase == "planned" and decision.outcome != "blocked":
        return
    criteria_hold = all(each.verdict == "met" for each in results.values())
    named = (
        {each.reason for each in results.values()}
        if evidence.criteria.are_chosen or evidence.criteria.is_by_date
        else set()
    )
    yield from (gap.message for gap in evidence.gaps if gap.is_news or criteria_hold or gap.reason in named)
    if criteria_hold and decision.outcome == "no_criteria":
        yield _worse_than_past(evidence)
    if criteria_hold and decision.overall.reason == "customers_unmarked":
        yield f"Cannot tell, as {ship_reason('customers_unmarked', evidence.criteria.min_defects)}."
    # A default that nobody chose is not held against a release.
    names = [name for name in names if evidence.criteria.are_chosen or evidence.criteria.is_counted(name)]
    for verdict in ("not_met", "cannot_tell"):
        yield from (notes[name] for name in names if results[name].verdict == verdict)


def _worse_than_past(evidence: Evidence) -> str:
    usual = evidence.forecast.outlook.past_open_defects
    counts = (
        ""
        if usual is None
        else f" It has {evidence.backlog.open_defects:,} open, and they had {number(usual)}."
    )
    return (
        "Testing finds few new defects, but far more would be open, or be reported after release, than with "
        f"the last releases.{counts} To ship it all the same, set criteria of your own under [criteria]."
    )
