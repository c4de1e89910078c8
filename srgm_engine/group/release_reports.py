"""Collects the reports behind each release's counts, and puts the team's own marks on them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from srgm_engine.assign.issues import issues_for
from srgm_engine.classify.closure import gravity
from srgm_engine.classify.further_defects import OF_A_REPORT
from srgm_engine.classify.rules import CRITICAL
from srgm_engine.classify.snapshot import Snapshot
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.settings import Settings
from srgm_engine.extract.from_file import is_line_number
from srgm_engine.group.fix_versions import FixVersions
from srgm_engine.group.inherited import whole_rows
from srgm_engine.group.marks import KEY, MarkedReports, is_recent
from srgm_engine.group.must_fix import is_for_later, must_fix, with_fix_versions
from srgm_engine.group.projects import Projects
from srgm_engine.group.unfixed import lately_unfixed
from srgm_engine.stats.arrays import Bools

_COLUMNS = ["release", *OF_A_REPORT, "is_closed"]
_FLAGS = ("is_defect", "may_be_critical", "is_lately_unfixed", "is_must_fix", "is_for_later")


@dataclass(frozen=True)
class ReleaseReports:
    # The details of every release's reports, with `release`: its position among the snapshot's timelines.
    frame: pd.DataFrame
    by_release: Mapping[str, MarkedReports]
    # The releases that are in test or may yet ship. Others have only the reports that can hold them back.
    active: frozenset[str]
    # By release, the waivers that free nothing.
    idle_waivers: Mapping[str, Sequence[str]]

    def of(self, release_id: str) -> MarkedReports:
        return self.by_release.get(release_id) or MarkedReports.none()

    @property
    def issues(self) -> pd.DataFrame:
        pairs = [(name, key) for name, own in self.idle_waivers.items() for key in own]
        rows = pd.DataFrame(pairs, columns=["release_id", "report_id"], dtype="str")
        detail = "The waiver for " + rows["report_id"] + " matches no open report of the release, or several."
        return issues_for("configuration", rows, "unmatched_waiver", detail)


def release_reports(
    defects: pd.DataFrame,
    unrated: pd.DataFrame,
    snapshot: Snapshot,
    projects: Projects,
    inherits: Mapping[str, date],
    settings: Settings,
) -> ReleaseReports:
    """`defects` and `unrated` are those of `with_unversioned`."""
    timelines, is_by_date = snapshot.timelines, settings.tracker.is_by_date
    is_active = np.array([_is_active(each, inherits, is_by_date) for each in timelines], dtype=bool)
    versions = FixVersions(timelines, projects, settings)
    shipping = _shipping(defects, is_active, snapshot, projects, inherits, settings)
    rows = _flagged(shipping, is_defect=True, may_be_critical=~(shipping["level"] < CRITICAL))
    rows = pd.concat([rows, _flagged(unrated, may_be_critical=True)]) if len(unrated) else rows
    rows = rows.reset_index(drop=True)
    unfixed = lately_unfixed(defects, snapshot, projects, inherits, versions, is_by_date)
    rows = _joined(rows, unfixed, "is_lately_unfixed")
    if projects.assigned.by_release.source.has_fix_versions:
        marked = with_fix_versions(projects, settings)
        rows = _joined(rows, must_fix(marked, is_active, versions, timelines), "is_must_fix")
        rows["is_for_later"] = is_for_later(rows, marked, versions, timelines, projects)
    rows["rank"] = -gravity(rows["level"])
    rows = rows.sort_values(["release", "rank", "reported_at", "report_id"], ignore_index=True)
    rows["waiver"], idle = _waivers(rows, timelines, settings)

    is_closed = rows["is_closed"].to_numpy()
    every = MarkedReports(
        row=np.arange(len(rows)),
        closed_at=rows["closed_at"].where(is_closed).to_numpy("datetime64[us]"),
        is_open=~is_closed,
        is_put_off=rows["is_for_later"].to_numpy() & settings.tracker.names_fix_version,
        is_waived=rows["waiver"].notna().to_numpy(),
        is_surely_unfixed=(rows["is_unfixed"] & rows["resolved_at"].notna()).to_numpy(),
        **{
            name: rows[name].to_numpy()
            for name in MarkedReports._fields
            if name in rows and name != "closed_at"
        },
    )
    edges = rows["release"].searchsorted(np.arange(len(timelines) + 1))
    return ReleaseReports(
        rows,
        {
            each.release_id: every.only(slice(start, stop))
            for each, start, stop in zip(timelines, edges, edges[1:], strict=False)
            if start < stop
        },
        frozenset(each.release_id for each, own in zip(timelines, is_active, strict=True) if own),
        idle,
    )


def _is_active(timeline: Timeline, inherits: Mapping[str, date], is_by_date: bool) -> bool:
    """By date, the backlog is another release's until this one's turn comes."""
    is_heir = timeline.release_id in inherits and not (is_by_date and timeline.phase == "planned")
    return timeline.phase == "in_test" or is_heir


def _flagged(rows: pd.DataFrame, **flags: "bool | pd.Series[bool]") -> pd.DataFrame:
    return rows[_COLUMNS].assign(**dict.fromkeys(_FLAGS, False) | flags)


def _joined(rows: pd.DataFrame, more: pd.DataFrame, flag: str) -> pd.DataFrame:
    """Sets the flag on the rows that are among `more`, and adds the rest of those."""
    if more.empty:
        return rows
    candidates = rows[rows["report_id"].isin(more["report_id"].unique())]
    own, other = (pd.MultiIndex.from_frame(each[KEY]) for each in (candidates, more))
    rows = rows.assign(**{flag: rows.index.isin(candidates.index[own.isin(other)])})
    return pd.concat([rows, _flagged(more[~other.isin(own)], **{flag: True})], ignore_index=True)


def _shipping(
    defects: pd.DataFrame,
    is_active: Bools,
    snapshot: Snapshot,
    projects: Projects,
    inherits: Mapping[str, date],
    settings: Settings,
) -> pd.DataFrame:
    """The rows that the open counts are made of, and for an active release those closed lately too."""
    waived = [report_id for own in settings.releases.values() for report_id in own.waivers]

    def always_matter(rows: pd.DataFrame) -> "pd.Series[bool]":
        return ~rows["is_closed"] & (~(rows["level"] < CRITICAL) | rows["report_id"].isin(waived))

    if not settings.tracker.is_by_date:
        return defects[
            always_matter(defects) | (is_active[defects["release"]] & is_recent(defects, snapshot))
        ]
    pool, positions = whole_rows(defects, snapshot, projects, inherits, lambda x: is_recent(x, snapshot))
    matters = always_matter(pool).to_numpy()
    positions = [own[matters[own] | active] for own, active in zip(positions, is_active, strict=True)]
    releases = np.arange(len(positions)).repeat([len(own) for own in positions])
    return pool.iloc[np.concatenate([releases[:0], *positions])].assign(release=releases)


def _waivers(
    rows: pd.DataFrame, timelines: Sequence[Timeline], settings: Settings
) -> tuple["pd.Series[str]", dict[str, list[str]]]:
    """Each row's waiver, and by release the ids that have one to no purpose."""
    reasons, idle = pd.Series(index=rows.index, dtype="str"), {}
    for number, timeline in enumerate(timelines):
        if not (waivers := settings.waivers_for(timeline.release_id)):
            continue
        can_block = (rows["release"] == number) & (~rows["is_closed"] | rows["is_lately_unfixed"])
        ids = rows.loc[can_block & rows["report_id"].isin(list(waivers)), "report_id"]
        # A waiver frees one report. A line's number would be another's in the next export.
        matches = Counter(ids.tolist())
        used = {
            key: reason for key, reason in waivers.items() if matches[key] == 1 and not is_line_number(key)
        }
        reasons.loc[ids.index] = ids.map(used).astype("str")
        if unused := sorted(waivers.keys() - used.keys()):
            idle[timeline.release_id] = unused
    return reasons, idle
