"""A decision, and the verdicts on the criteria behind it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from srgm_engine.config.criteria import LIMITS_ON_COUNTS, Criterion
from srgm_engine.forecast.result import Crossing
from srgm_engine.group.marks import OPEN_LIMITS

Verdict = Literal["met", "not_met", "cannot_tell"]
Outcome = Literal["ready", "blocked", "not_ready", "cannot_tell", "no_criteria"]


@dataclass(frozen=True)
class CriterionResult:
    verdict: Verdict
    # A key of SHIP_REASONS.
    reason: str | None = None
    # The measure's median or count, and the probability that the criterion holds, both now.
    value: float | None = None
    probability: float | None = None
    # When it will be met, and the probability that it holds on the planned end.
    crossing: Crossing | None = None
    probability_by_planned_end: float | None = None
    # Whether what the forecast says of coming days, under any plan, can be believed.
    is_foreseeable: bool = False


@dataclass(frozen=True)
class Decision:
    outcome: Outcome
    criteria: Mapping[Criterion, CriterionResult]
    # The criterion that will be met last, and the result for the release as a whole.
    hardest: Criterion
    overall: CriterionResult

    @property
    def is_ready(self) -> bool:
        return self.outcome == "ready"

    @property
    def exceeded(self) -> list[Criterion]:
        """The limits on counts that hold it back."""
        over = (name for name in LIMITS_ON_COUNTS if name in self.criteria)
        return [
            name for name in over if self.criteria[name].verdict == "not_met" and self.outcome == "blocked"
        ]

    @property
    def exceeded_by_open_reports(self) -> list[Criterion]:
        """Those of them that fixes can meet."""
        return [name for name in self.exceeded if name in OPEN_LIMITS]


def hardest_of(results: Mapping[Criterion, CriterionResult]) -> Criterion:
    def difficulty(name: Criterion) -> tuple[int, float, float, bool]:
        result = results[name]
        return (
            ("met", "cannot_tell", "not_met").index(result.verdict),
            result.crossing.effort if result.crossing else math.inf,
            -(result.probability or 0),
            # In a tie, a count explains a failure best, and a forecast explains anything else.
            (name in LIMITS_ON_COUNTS) == (result.verdict == "not_met"),
        )

    return max(results, key=difficulty)


def together(results: Mapping[Criterion, CriterionResult], probability: float | None) -> CriterionResult:
    """The hardest criterion's result, with the day on which all are met, and the `probability` of that."""
    hardest, every = results[hardest_of(results)], results.values()
    crossings = [vars(each.crossing).values() for each in every if each.crossing]
    is_foreseeable = all(each.is_foreseeable for each in every)

    def latest(values: tuple[Any, ...]) -> Any:
        return None if None in values else max(values)

    return replace(
        hardest,
        reason=hardest.reason or next((each.reason for each in every if each.reason), None),
        crossing=Crossing(*map(latest, zip(*crossings, strict=True)))
        if len(crossings) == len(every)
        else None,
        probability_by_planned_end=probability if is_foreseeable else None,
        is_foreseeable=is_foreseeable,
    )
