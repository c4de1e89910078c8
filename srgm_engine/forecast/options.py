"""The days on which an active release could ship, and what each would give."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

import numpy as np

from srgm_engine.config.criteria import FEWEST_WEEKS
from srgm_engine.forecast.criteria import judge_criteria
from srgm_engine.forecast.doubts import Doubt
from srgm_engine.forecast.forecaster import Forecaster
from srgm_engine.forecast.judgement import hardest
from srgm_engine.forecast.ship_day import in_the_field, limits_as, open_after
from srgm_engine.stats.arrays import Floats
from srgm_engine.tables.forecasts import ShipOption, Spike

_LATER = {"two_weeks_later": timedelta(weeks=2), "four_weeks_later": timedelta(weeks=4)}


def ship_options(now: Forecaster, spikes: Sequence[Spike], doubts: Sequence[Doubt]) -> Iterator[ShipOption]:
    job, plan, field = now.job, now.plan, now.field_at_shipping

    def option(
        choice: str, day: date, still_open: Floats | None, case: Forecaster, chance: float | None = None
    ) -> ShipOption:
        return ShipOption.blank(
            release_id=job.series.release_id,
            choice=choice,
            ship_on=day,
            **limits_as("open", still_open),
            **limits_as("field", in_the_field(case, plan.weeks_through(day))),
            field_weeks=job.criteria.field_weeks,
            field_basis=field and field.basis,
            probability=chance,
            level=job.criteria.level,
        )

    today, days = plan.last_day_of(0), {}
    if job.series.phase == "in_test":
        yield option(
            "now", today, np.full(3, job.backlog.open_defects) if job.backlog.is_known else None, now
        )
    if now.planned_effort:
        days["planned"] = plan.last_day_of(plan.plan_weeks)
    if days or job.series.phase == "in_test":
        days |= {choice: days.get("planned", today) + delay for choice, delay in _LATER.items()}
    if now.worked_weeks < FEWEST_WEEKS and not now.precedents:
        return
    for choice, day in days.items():
        other, chance = now.trying(plan.until(day)), None
        if job.criteria.are_chosen:
            chance = hardest(judge_criteria(other, spikes, doubts))[1].probability_by_planned_end
        yield option(choice, day, open_after(other, other.plan.plan_weeks), other, chance)
