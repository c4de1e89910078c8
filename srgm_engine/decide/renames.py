"""Follows a release that has left the tracker, so that its memory outlasts an absence or a new name."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

import pandas as pd

from srgm_engine.assign.tracker import Tracker
from srgm_engine.decide.memory import Baseline, Memory
from srgm_engine.extract.from_file import LINE_NUMBER
from srgm_engine.tables.decisions import DepartedRelease
from srgm_engine.tables.releases import RowTotals

_SAMPLE_SIZE = 25
_SAME_DAYS = 0.9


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
    """Hands each departed release's baseline and blockers to the releases that now have its reports."""
    if not memory.departed:
        return memory
    counts, baselines, blockers = _report_counts(tracker), dict(memory.baselines), dict(memory.blockers)
    away = {name: each for name, each in memory.departed.items() if not _is_there(counts.get(name), each)}
    successors, departed = _successors(away, tracker.reports), {}
    for name, each in memory.departed.items():
        heirs = successors.get(name, [name])
        if len(heirs) == 1:
            baselines.setdefault(
                heirs[0], memory.baselines.get(name) or Baseline(each.as_of, RowTotals.taken_from(each))
            )
        # A release that is still listed keeps its blockers, and shares them only on the night it shrinks.
        last = memory.baselines.get(name)
        if name in successors and (name not in counts or not (last and _is_there(counts[name], last.totals))):
            inherited = blockers.get(name, {}) if name in counts else blockers.pop(name, {})
            for heir in heirs:
                own = {key: replace(blocker, release_id=heir) for key, blocker in inherited.items()}
                blockers[heir] = own | dict(blockers.get(heir, {}))
        if name in away:
            # A release that had most of its reports before has only taken some over, and is no new name.
            renamed_to = [
                heir
                for heir in successors.get(name, ())
                if heir in new_names(each) or 2 * _reports_held(memory, heir) < counts[heir]
            ]
            departed[name] = replace(each, renamed_to=json.dumps(renamed_to) if renamed_to else None)
    return replace(memory, baselines=baselines, blockers=blockers, departed=departed)


def new_names(release: DepartedRelease) -> list[str]:
    return list(json.loads(release.renamed_to or "[]"))


def _reports_held(memory: Memory, name: str) -> int:
    return (memory.baselines[name].totals.reports_held or 0) if name in memory.baselines else 0


def _report_counts(tracker: Tracker) -> dict[str, int]:
    counts = (
        tracker.reports["release_id"].value_counts().reindex(tracker.releases["release_id"], fill_value=0)
    )
    return dict(zip(counts.index.tolist(), counts.tolist(), strict=True))


def _is_there(reports: int | None, last: RowTotals) -> bool:
    return reports is not None and 2 * reports >= (last.reports_held or 0)


def _successors(departed: Mapping[str, DepartedRelease], reports: pd.DataFrame) -> dict[str, list[str]]:
    """A departed release lives on in the releases that together have more than half of its sample."""
    samples = pd.DataFrame(
        [(name, *report) for name, each in departed.items() for report in json.loads(each.sample)],
        columns=["old_name", "report_id", "day"],
        dtype="str",
    ).reset_index(names="sampled")
    # A line's number changes between exports, so in a file without ids only the days can be compared.
    if is_by_day := samples["report_id"].str.fullmatch(LINE_NUMBER).any():
        samples, reports = samples.assign(report_id=""), reports.assign(report_id="")
    reports = reports[reports["report_id"].isin(samples["report_id"])]
    reports = reports[["release_id", "report_id"]].assign(
        filed=reports["reported_at"].dt.strftime("%Y-%m-%d")
    )
    found = samples.merge(reports.drop_duplicates(), on="report_id")
    # Ids may repeat between releases. A warehouse from before format 0010 has no days to tell them apart.
    is_same = (found["day"].isna() & (not is_by_day)) | (found["day"] == found["filed"])
    sizes, successors = Counter(samples["old_name"]), {}
    for name, own in found[is_same & (found["release_id"] != found["old_name"])].groupby("old_name"):
        matches, size = own["release_id"].value_counts(), sizes[name]
        # Any release may have some reports of the same days, but only one that has nearly all is the same.
        heirs = matches.index[matches >= _SAME_DAYS * size] if is_by_day else matches.index
        if len(heirs) and 2 * own["sampled"].nunique() > size:
            successors[str(name)] = sorted(heirs)
    return successors
