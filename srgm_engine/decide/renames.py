"""Follows a release that has left the tracker, so that its memory outlasts an absence or a new name."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

import pandas as pd

from srgm_engine.config.settings import Settings
from srgm_engine.decide.memory import Baseline, Memory
from srgm_engine.extract.tracker import Tracker
from srgm_engine.tables.decisions import DepartedRelease
from srgm_engine.tables.releases import RowTotals

_SAMPLE_SIZE = 25


def departures(tracker: Tracker, baselines: Mapping[str, Baseline]) -> list[str]:
    """The releases that are gone tonight, or have lost more than half of their reports."""
    counts = _report_counts(tracker)
    return [name for name, last in baselines.items() if not _is_there(counts.get(name), last.totals)]


def as_departed(name: str, last: Baseline, reports: Sequence[tuple[str, date | None]]) -> DepartedRelease:
    """`reports` are the ids and days of filing that the last run stored for it."""
    sample = json.dumps(sorted(reports)[:: len(reports) // _SAMPLE_SIZE + 1], default=str)
    return DepartedRelease.taken_from(
        last.totals, release_id=name, as_of=last.as_of, sample=sample, renamed_to=None
    )


def follow_renames(memory: Memory, tracker: Tracker) -> Memory:
    """Hands the baseline and the blockers of each departed release to whichever release it is tonight."""
    if not memory.departed:
        return memory
    counts, baselines, blockers = _report_counts(tracker), dict(memory.baselines), dict(memory.blockers)
    away = {name: each for name, each in memory.departed.items() if not _is_there(counts.get(name), each)}
    new_names = _new_names(away, tracker.reports)
    for name, each in memory.departed.items():
        heir = new_names.get(name, name)
        baselines.setdefault(
            heir, memory.baselines.get(name) or Baseline(each.as_of, RowTotals.taken_from(each))
        )
        if heir != name and name in blockers:
            inherited = {key: replace(blocker, release_id=heir) for key, blocker in blockers[name].items()}
            blockers |= {name: {}, heir: inherited | dict(blockers.get(heir, {}))}
    departed = {name: replace(each, renamed_to=new_names.get(name)) for name, each in away.items()}
    return replace(memory, baselines=baselines, blockers=blockers, departed=departed)


def names_left_in_settings(memory: Memory, settings: Settings) -> dict[str, str]:
    """By a release's new name, the old one under which the configuration still has its criteria or dates."""
    return {
        each.renamed_to: name
        for name, each in memory.departed.items()
        if each.renamed_to and each.renamed_to not in settings.releases
        if name in settings.releases and settings.releases[name].model_fields_set - {"to", "webhooks"}
    }


def _report_counts(tracker: Tracker) -> dict[str, int]:
    counts = (
        tracker.reports["release_id"].value_counts().reindex(tracker.releases["release_id"], fill_value=0)
    )
    return dict(zip(counts.index.tolist(), counts.tolist(), strict=True))


def _is_there(reports: int | None, last: RowTotals) -> bool:
    return reports is not None and 2 * reports >= (last.reports_held or 0)


def _new_names(departed: Mapping[str, DepartedRelease], reports: pd.DataFrame) -> dict[str, str]:
    """A departed release lives on in the one that has more than half of its sample."""
    samples = pd.DataFrame(
        [(name, *report) for name, each in departed.items() for report in json.loads(each.sample)],
        columns=["old_name", "report_id", "day"],
        dtype="str",
    )
    found = samples.merge(reports[reports["report_id"].isin(samples["report_id"])], on="report_id")
    # Ids may repeat between releases. A warehouse from before format 0010 has no days to tell them apart.
    is_same = found["day"].isna() | (found["day"] == found["reported_at"].dt.strftime("%Y-%m-%d"))
    found = found[is_same & (found["release_id"] != found["old_name"])]
    sizes, new_names = Counter(samples["old_name"]), dict[str, str]()
    for (old_name, name), matches in Counter(
        zip(found["old_name"], found["release_id"], strict=True)
    ).most_common():
        if 2 * matches > sizes[old_name]:
            new_names.setdefault(old_name, name)
    return new_names
