"""Tells what an edit of the configuration moved from what the data did, as only the second is news."""

import json
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from pydantic import ValidationError

from srgm_engine.changes.published import Published
from srgm_engine.config.settings import Settings
from srgm_engine.errors import SrgmError
from srgm_engine.fit.headline import Headline
from srgm_engine.runtime.digest import digest

_SECTIONS = {"calendar", "classify", "grouping", "fit", "stability", "forecast", "releases"}
_PLACE = {"url": True, "file": True, "git": True}
_BESIDE_THE_ROWS: Any = (
    _PLACE
    | dict.fromkeys(
        ("api", "user", "token", "ca_file", "cache", "timeout_seconds", "complete_through", "link"), True
    )
    | dict.fromkeys(("reports", "test_hours", "releases"), _PLACE)
)


def reading_digest(settings: Settings) -> str:
    """A fingerprint of how the tracker is read, but not of where it is."""
    return digest(settings.tracker.model_dump(exclude=_BESIDE_THE_ROWS, exclude_defaults=True))


def as_stored(settings: Settings) -> str:
    sections = settings.model_dump(
        mode="json",
        include=_SECTIONS,
        exclude={"releases": {"__all__": {"to", "webhooks", "waivers"}}},
        exclude_unset=True,
    )
    return json.dumps({"tracker": reading_digest(settings), "rows": _choice_of_rows(settings), **sections})


def chooses_other_rows(stored: str | None, settings: Settings) -> bool:
    return stored is not None and json.loads(stored)["rows"] != _choice_of_rows(settings)


def _choice_of_rows(settings: Settings) -> str:
    tracker, sections = settings.tracker, {"": settings.grouping, **settings.releases}
    sources = [
        (
            each.enabled,
            each.query or each.jql or each.labels or None,
            each.bug_types,
            each.columns.get("release_id"),
        )
        for each in (tracker.reports, tracker.test_hours)
    ]
    teams = {name: each.teams for name, each in sections.items() if each.teams}
    # It is left out where it is not set, so that the fingerprints of earlier releases still hold.
    untyped = [False] if tracker.reports.untyped_are_bugs is False else []
    return digest(tracker.preset, tracker.projects, tracker.version_patterns, sources, teams, *untyped)


def moved_by_settings(
    headlines: Mapping[str, Headline],
    published: Mapping[str, Published],
    settings: Settings,
    replay: Callable[[Settings, Collection[str]], Mapping[str, Headline]],
) -> set[str]:
    """Which of these releases, whose settings have changed, that change has given another headline.

    Where published weeks have changed, `replay` shows what the old settings make of tonight's rows.
    """
    changed = {name for name, each in headlines.items() if not _is_as_published(each, published[name])}
    moved = set(changed)
    for stored in filter(None, {published[name].settings for name in changed}):
        values, names = json.loads(stored), [name for name in changed if published[name].settings == stored]
        # Rows that were read in another way cannot be had again.
        if values["tracker"] == reading_digest(settings):
            with suppress(ValidationError, SrgmError):
                old = replay(
                    Settings.model_validate(
                        {"tracker": settings.tracker}
                        | {key: values[key] for key in _SECTIONS & values.keys()}
                    ),
                    names,
                )
                moved -= {name for name in old if _is_same(old[name], headlines[name])}
    return moved | {
        name
        for name, each in headlines.items()
        if each.newest.time_basis != published[name].summary.time_basis
    }


def _is_as_published(headline: Headline, published: Published) -> bool:
    weeks = published.numbered_from(headline.job.series.first_week_start).weeks
    rows = np.array(list(weeks), dtype=int) - 1
    if rows.max(initial=-1) >= len(headline.states):
        return False
    totals = np.array([each.total for each in weeks.values()], dtype=float)
    states = [each.state for each in weeks.values()]
    return states == list(headline.states[rows]) and np.allclose(
        totals, headline.totals[rows], equal_nan=True
    )


def _is_same(one: Headline, other: Headline) -> bool:
    return list(one.states) == list(other.states) and np.allclose(
        [one.found, one.totals], [other.found, other.totals], equal_nan=True
    )


def headline_only(settings: Settings) -> Settings:
    brief = {"compare_models": (), "history": "headline"}
    return settings.model_copy(update={"fit": settings.fit.model_copy(update=brief)})
