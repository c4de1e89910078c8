"""Tries other plans for one release, for `srgm plan`."""

from contextlib import suppress
from datetime import date
from typing import Any, NamedTuple

from srgm_engine.config.settings import Settings
from srgm_engine.decide.memory import Memory
from srgm_engine.decide.other_plans import Change, try_plans
from srgm_engine.decide.renames import follow_renames
from srgm_engine.decide.stage import evidence_on
from srgm_engine.errors import InputError, SrgmError
from srgm_engine.forecast.forecaster import Forecaster
from srgm_engine.forecast.stage import forecast_release
from srgm_engine.pipeline.steps import look_at
from srgm_engine.publish.connection import reading
from srgm_engine.publish.recall import recall, with_departures
from srgm_engine.publish.status import read_standing
from srgm_engine.tables.views import ReleaseStatus
from srgm_engine.wording.formats import release_title


class Plans(NamedTuple):
    as_of: date
    rows: list[dict[str, Any]]
    notes: list[str]
    # What the warehouse says of the release, if there is one that has it.
    stored: ReleaseStatus | None


def plan_release(settings: Settings, release_id: str, change: Change, as_of: date | None) -> Plans:
    night = look_at(settings, as_of, [release_id])
    timeline = night.timelines[release_id]
    if release_id not in night.jobs:
        raise InputError(timeline.error or f"{release_title(release_id)} has no qa_start, report or log yet.")

    memory, standing = Memory(), None
    # A plan can be tried before the first run, and without the warehouse.
    with suppress(SrgmError), reading(settings.warehouse.briefly) as connection:
        standing = read_standing(connection, release_id)
        recalled = with_departures(connection, recall(connection, settings).memory, night.tracker)
        memory = follow_renames(recalled, night.tracker)

    now = Forecaster.of(night.jobs[release_id].forecast)
    forecast, _, _ = forecast_release(now)
    evidence = evidence_on(timeline, forecast, night.grouped, night.gap_finder(memory, settings), settings)
    return Plans(night.as_of, *try_plans(now, evidence, change, night.as_of), standing and standing.status)
