"""How a release stands against one criterion, and against all together."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from srgm_engine.config.criteria import Criterion
from srgm_engine.stats.arrays import Bools

Verdict = Literal["met", "not_met", "cannot_tell"]


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    # A key of SHIP_REASONS.
    reason: str | None = None
    # The median of the criterion's measure, and the probability that the criterion holds, both now.
    value: float | None = None
    probability: float | None = None
    # The futures in which it holds at the planned end; None if that cannot be foreseen.
    holds_at_end: Bools | None = None
    # Further effort until the verdict is "met": the median and its interval.
    effort: float | None = None
    effort_low: float | None = None
    effort_high: float | None = None
    # Whether the measure is a count of what is there, and no forecast.
    is_counted: bool = False
    # The figures behind the verdict, where one measure does not tell them.
    comparison: str | None = None

    @property
    def probability_by_planned_end(self) -> float | None:
        return None if self.holds_at_end is None else float(self.holds_at_end.mean())

    @property
    def difficulty(self) -> tuple[int, float, float, bool]:
        return (
            ("met", "cannot_tell", "not_met").index(self.verdict),
            np.inf if self.effort is None else self.effort,
            -(self.probability or 0),
            self.is_counted == (self.verdict == "not_met"),
        )


def hardest(judgements: dict[Criterion, Judgement]) -> tuple[Criterion, Judgement]:
    """The criterion that decides when to ship, and the judgement of all criteria together."""

    def latest(efforts: list[float | None]) -> float | None:
        known = [effort for effort in efforts if effort is not None]
        return max(known) if len(known) == len(efforts) else None

    name = max(judgements, key=lambda name: judgements[name].difficulty)
    every = judgements.values()
    holds = [each.holds_at_end for each in every if each.holds_at_end is not None]
    return name, replace(
        judgements[name],
        reason=judgements[name].reason or next((each.reason for each in every if each.reason), None),
        holds_at_end=np.all(holds, axis=0) if len(holds) == len(every) else None,
        effort=latest([each.effort for each in every]),
        effort_low=latest([each.effort_low for each in every]),
        effort_high=latest([each.effort_high for each in every]),
    )


def decision(judgements: dict[Criterion, Judgement], are_chosen: bool, is_data_missing: bool) -> str:
    """The verdict for people. A default that nobody chose is not held against a release."""
    verdict = hardest(judgements)[1].verdict
    if any(each.is_counted and each.verdict == "not_met" for each in judgements.values()):
        return "blocked"
    if verdict == "met":
        return "cannot_tell" if is_data_missing else "ready"
    if not are_chosen:
        return "cannot_tell" if is_data_missing else "no_criteria"
    return "not_ready" if verdict == "not_met" else "cannot_tell"
