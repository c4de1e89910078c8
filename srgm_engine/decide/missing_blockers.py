"""Follows each open critical report by its id, because one that vanishes has not been fixed."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from datetime import date

import pandas as pd

from srgm_engine.classify.rules import CRITICAL
from srgm_engine.classify.stage import Classified
from srgm_engine.decide.memory import Blockers
from srgm_engine.tables.decisions import SeenBlocker

# The id that a report gets in a file that has none.
_LINE_NUMBER = r"(?:.*, )?line \d+"


def follow_blockers(
    classified: Classified, open_critical: pd.DataFrame, before: Blockers, releases: Collection[str]
) -> Blockers:
    """The blockers to remember for these releases: the open ones, and the ones that have gone missing."""
    reports = classified.reports[["release_id", "report_id", "reported_at"]]
    if reports["report_id"][:1].str.fullmatch(_LINE_NUMBER).any():
        reports, open_critical = _with_lasting_ids(reports, open_critical)
    tonight: dict[str, dict[str, SeenBlocker]] = {name: {} for name in releases}
    for name, report_id, day in _keys(open_critical.dropna(subset="report_id")):
        if name in tonight:
            tonight[name][report_id] = SeenBlocker(name, report_id, day, None)

    no_longer_open = [
        each
        for name in tonight
        for each in before.get(name, {}).values()
        if each.report_id not in tonight[name]
    ]
    if not no_longer_open:
        return tonight
    ids, others = {each.report_id for each in no_longer_open}, classified.other_reports
    others = others[others["report_id"].isin(ids)]
    is_later = others["reported_at"] >= pd.Timestamp(classified.snapshot.cutoff)
    # A report that has lost its version or its date must be seen to have closed, or to be less severe.
    is_harmless = others["closed_at"].notna() | others["is_smoke"] | (others["level"] < CRITICAL)
    present = _Places(pd.concat([reports[reports["report_id"].isin(ids)], others[is_harmless]]))
    later = _Places(others[is_later & ~is_harmless])
    for each in no_longer_open:
        if each in later and each not in present:
            # A run on a past day forgets nothing.
            tonight[each.release_id][each.report_id] = replace(each, missing_since=None)
        elif each not in present:
            since = each.missing_since or classified.snapshot.as_of
            tonight[each.release_id][each.report_id] = replace(each, missing_since=since)
    return tonight


class _Places:
    """Ids may repeat between releases, so in another release the day of filing must be the same too."""

    def __init__(self, reports: pd.DataFrame) -> None:
        self._by_id = defaultdict(list)
        for name, report_id, day in _keys(reports):
            self._by_id[report_id].append((name, day))

    def __contains__(self, blocker: SeenBlocker) -> bool:
        return any(
            name == blocker.release_id or (day is not None and day == blocker.reported_on)
            for name, day in self._by_id[blocker.report_id]
        )


def _keys(reports: pd.DataFrame) -> list[tuple[str, str, date | None]]:
    days = reports["reported_at"].to_numpy("datetime64[D]").tolist()
    return list(zip(reports["release_id"].tolist(), reports["report_id"].tolist(), days, strict=True))


def _with_lasting_ids(
    reports: pd.DataFrame, open_critical: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A line's number changes between exports, so such reports go by the time at which they were filed.

    Those filed at one time are numbered. A blocker takes the last number, which is gone if any of them is.
    """
    key = ["release_id", "reported_at"]
    numbers = (reports.groupby(key).cumcount() + 1).astype("str")
    reports = reports.assign(report_id=reports["reported_at"].dt.strftime("%Y-%m-%d %H:%M:%S #") + numbers)
    return reports, open_critical[key].merge(reports.drop_duplicates(key, keep="last"))
