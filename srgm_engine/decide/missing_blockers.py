"""Follows by its id each open report that counts against a limit, because one that vanishes is not fixed."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Any

import pandas as pd

from srgm_engine.classify.closure import gravity
from srgm_engine.classify.rules import CRITICAL
from srgm_engine.classify.stage import Classified
from srgm_engine.decide.memory import Baseline, Blockers, Memory
from srgm_engine.extract.from_file import LINE_NUMBER
from srgm_engine.tables.decisions import SeenBlocker


def follow_blockers(
    classified: Classified, open_reports: pd.DataFrame, memory: Memory, projects: Mapping[str, str]
) -> Blockers:
    """The blockers to remember for each release: the open ones, and the ones that have gone missing."""
    as_of, reports = classified.snapshot.as_of, classified.reports[["release_id", "report_id", "reported_at"]]
    if reports["report_id"][:1].str.fullmatch(LINE_NUMBER).any():
        reports, open_reports = _with_lasting_ids(reports, open_reports)
    tonight: dict[str, dict[str, SeenBlocker]] = {
        each.release_id: {} for each in classified.snapshot.timelines
    }
    # One id can stand for several reports of a file without ids, so the most severe comes last and wins.
    open_reports = open_reports.sort_values("level", key=gravity)
    marks = open_reports.reindex(columns=["level", "is_must_fix"], fill_value=False)
    for (name, report_id, day), level, is_must_fix in zip(
        _keys(open_reports), marks["level"].tolist(), marks["is_must_fix"].tolist(), strict=True
    ):
        is_critical = None if math.isnan(level) else level == CRITICAL
        tonight[name][report_id] = SeenBlocker(name, report_id, day, is_critical, None, is_must_fix or None)

    before = {name: memory.blockers.get(name, {}) for name in tonight}
    if no_longer_open := [
        each for name in tonight for key, each in before[name].items() if key not in tonight[name]
    ]:
        present, later = _whereabouts(no_longer_open, reports, classified, projects)
        for each in no_longer_open:
            if each not in present:
                # A run on a past day does not see later reports, but it forgets none.
                since = None if each in later else each.missing_since or as_of
                tonight[each.release_id][each.report_id] = replace(each, missing_since=since)

    for name, last in memory.baselines.items():
        if name in tonight and _has_lost_an_unnamed_one(name, last, before[name], classified):
            key = f"one that was open on {last.as_of}"
            tonight[name][key] = SeenBlocker(name, key, None, True, as_of, None)
    return tonight


class _Places:
    """Where some reports are. Ids may repeat between releases, so a move needs more than the same id."""

    def __init__(self, reports: pd.DataFrame, projects: Mapping[str, str], are_ids_unique: bool) -> None:
        self._by_id, self._projects, self._are_ids_unique = defaultdict(list), projects, are_ids_unique
        for name, report_id, day in _keys(reports):
            self._by_id[report_id].append((name, day))

    def __contains__(self, blocker: SeenBlocker) -> bool:
        project = self._projects.get(blocker.release_id)

        def has_moved_to(name: str, day: date | None) -> bool:
            is_same = day == blocker.reported_on if blocker.reported_on else self._are_ids_unique
            return is_same and self._projects.get(name, project) == project

        return any(
            name == blocker.release_id or has_moved_to(name, day)
            for name, day in self._by_id[blocker.report_id]
        )


def _whereabouts(
    blockers: list[SeenBlocker], reports: pd.DataFrame, classified: Classified, projects: Mapping[str, str]
) -> tuple[_Places, _Places]:
    """Where the tracker shows that these have not vanished, and where it has them after the as-of day."""
    ids, others = {each.report_id for each in blockers}, classified.other_reports
    others = others[others["report_id"].isin(ids)]
    is_later = others["reported_at"] >= pd.Timestamp(classified.snapshot.cutoff)
    # A report that has lost its version or its date must be seen to have closed.
    is_closed = others["closed_at"].notna() | ~others["is_defect"]
    # Formats before 0010 have no days of filing, so only an id that cannot repeat shows a move.
    has_no_days = any(each.reported_on is None for each in blockers)
    are_ids_unique = (
        has_no_days and reports.drop_duplicates(["report_id", "reported_at"])["report_id"].is_unique
    )
    present = pd.concat([reports[reports["report_id"].isin(ids)], others[is_closed]])
    return _Places(present, projects, are_ids_unique), _Places(others[is_later], projects, are_ids_unique)


def _has_lost_an_unnamed_one(
    name: str, last: Baseline, named: Mapping[str, SeenBlocker], classified: Classified
) -> bool:
    """Whether an earlier format counted more blockers than the night of the upgrade can account for."""
    if last.is_from_old_format and last.totals.critical_lost:
        return True
    if not (last.is_from_old_format and last.open_critical) or classified.snapshot.as_of < last.as_of:
        return False
    position = [each.release_id for each in classified.snapshot.timelines].index(name)
    rows = pd.concat(
        each[each["release"] == position] for each in (classified.reports, classified.further_defects)
    )
    day = pd.Timestamp(last.as_of)
    # The last run may have read an export that was some days old, and a closing may have no date.
    was_open = ~(rows["resolved_at"] < day - pd.Timedelta(weeks=1)) & ~(
        rows["reported_at"] >= day + pd.Timedelta(days=1)
    )
    was_critical = (rows["level"] == CRITICAL) | rows["report_id"].isin(list(named))
    # Those with a known id that are no longer in the release are followed by that id.
    return bool(
        (was_open & was_critical).sum() + len(named.keys() - set(rows["report_id"])) < last.open_critical
    )


def _keys(reports: pd.DataFrame) -> list[tuple[str, str, date | None]]:
    days = reports["reported_at"].to_numpy("datetime64[D]").tolist()
    return list(zip(reports["release_id"].tolist(), reports["report_id"].tolist(), days, strict=True))


def _with_lasting_ids(reports: pd.DataFrame, open_reports: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A line's number changes between exports, so such reports go by the time at which they were filed.

    Those filed at one time are numbered. A blocker takes the last number, which is gone if any of them is.
    """

    def numbered(rows: pd.DataFrame, numbers: "pd.Series[Any]") -> pd.DataFrame:
        times = rows["reported_at"].dt.strftime("%Y-%m-%d %H:%M:%S").fillna("no date")
        return rows.assign(report_id=times + " #" + numbers.astype("int64").astype("str"))

    key = ["release_id", "reported_at"]
    at_one_time = reports.groupby(key)
    last_numbers = open_reports.join(at_one_time.size().rename("last"), key)["last"].fillna(1)
    return numbered(reports, at_one_time.cumcount() + 1), numbered(open_reports, last_numbers)
