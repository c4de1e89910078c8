"""The days on which an active release could ship, and what each would give."""

from collections.abc import Iterator
from datetime import date, timedelta

import numpy as np

from srgm_engine.config.criteria import FEWEST_WEEKS
from srgm_engine.forecast.forecaster import Forecaster
from srgm_engine.forecast.measures import probability_by_planned_end
from srgm_engine.forecast.ship_day import in_the_field, limits_as, open_after
from srgm_engine.stats.arrays import Floats
from srgm_engine.tables.forecasts import OptionFigures

_LATER = {"two_weeks_later": timedelta(weeks=2), "four_weeks_later": timedelta(weeks=4)}


def ship_options(now: Forecaster) -> Iterator[OptionFigures]:
    job, plan, field = now.job, now.plan, now.field.at_shipping

    def option(
        choice: str, day: date, still_open: Floats | None, case: Forecaster, chance: float | None = None
    ) -> OptionFigures:
        return OptionFigures.blank(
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
    if now.worked_weeks < FEWEST_WEEKS and not (now.precedents or now.project):
        return
    for choice, day in days.items():
        other = now.trying(plan.until(day))
        chance = probability_by_planned_end(other) if job.criteria.are_chosen else None
        yield option(choice, day, open_after(other, other.plan.plan_weeks), other, chance)
