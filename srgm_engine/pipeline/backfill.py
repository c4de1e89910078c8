"""Rebuilds what would have been said in past weeks, into the history tables only."""

import logging
import math
from collections.abc import Collection
from contextlib import closing
from dataclasses import replace
from datetime import date, timedelta

import pandas as pd

from srgm_engine.assign.stage import assign
from srgm_engine.changes.published import NEVER_PUBLISHED, Published
from srgm_engine.changes.settings_edits import headline_only
from srgm_engine.changes.stage import changed_headlines
from srgm_engine.config.settings import Settings
from srgm_engine.errors import UsageError
from srgm_engine.pipeline import guards
from srgm_engine.pipeline.reading import last_record, read_tracker
from srgm_engine.pipeline.steps import fit_and_forecast, prepare
from srgm_engine.publish.stage import publish_backfill
from srgm_engine.publish.warehouse import Warehouse
from srgm_engine.runtime.runner import Runner
from srgm_engine.wording.formats import release_title

log = logging.getLogger(__name__)


def run_backfill(settings: Settings, first: date, last: date, only: Collection[str]) -> tuple[str, list[str]]:
    """Returns a sentence on what was written, and the failures of single releases."""
    guards.refuse_future(last, settings.calendar.today())
    days = _week_starts(first, last, settings)
    # The history keeps only the headline, so the other models need not be fitted.
    settings = headline_only(settings)
    # Years of weeks may take longer than a night should.
    runner = Runner(settings.run.model_copy(update={"deadline_minutes": math.inf}))
    with Warehouse(settings.warehouse, "backfill", last) as warehouse, closing(runner.workers):
        runner.step("open warehouse", warehouse.open, talks_to_server=True)
        extracted = read_tracker(settings, runner, last_record(settings)).extracted
        known = {
            name
            for day in (first, last)
            for name in assign(extracted, settings, day).by_release.releases["release_id"]
        }
        guards.refuse_unknown_releases(only, known)

        said: dict[str, Published] = {}
        failures: dict[str, str] = {}
        predictions, forecasts = [], []
        for number, day in enumerate(days, 1):
            log.info("Week %d of %d: as of %s.", number, len(days), day)
            night = prepare(extracted, settings, day, only, runner)
            fits = fit_and_forecast(night, night.changed_since(said), runner)
            predictions.append(changed_headlines(fits.headlines, said).assign(as_of=day, is_backfill=True))
            for name, headline in fits.headlines.items():
                summary = replace(
                    NEVER_PUBLISHED, **vars(headline.newest), fit_digest=night.jobs[name].fit_digest
                )
                said[name] = Published(summary)
            failures |= fits.failures
            forecasts.append(fits.tables["forecast_history"].assign(as_of=day, is_backfill=True))

        history = pd.concat(predictions, ignore_index=True)
        issued = pd.concat(forecasts, ignore_index=True).drop_duplicates(
            ["release_id", "week_start", "horizon"]
        )
        runner.step(
            "publish",
            lambda: publish_backfill(warehouse, (first, last), only or known, history, issued),
            talks_to_server=True,
        )
        problems = [
            f"{release_title(name)} failed in some weeks: {cause}" for name, cause in sorted(failures.items())
        ]
        warehouse.finish("partial" if problems else "succeeded", "\n".join(problems) or None)
    return f"Backfilled {len(days):,} weeks, {days[0]} to {days[-1]}: {len(history):,} predictions.", problems


def _week_starts(first: date, last: date, settings: Settings) -> list[date]:
    start = settings.calendar.start_of_week(first + timedelta(days=6))
    if start > last:
        raise UsageError(
            f"No week starts between {first} and {last}. Give an earlier --from or a later --to."
        )
    return [start + timedelta(weeks=week) for week in range((last - start).days // 7 + 1)]
