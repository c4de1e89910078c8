"""Collects the reports behind each release's counts, and puts the team's own marks on them."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from srgm_engine.assign.issues import issues_for
from srgm_engine.classify.closure import gravity
from srgm_engine.classify.further_defects import OF_A_REPORT
from srgm_engine.classify.rules import CRITICAL, SMOKE
from srgm_engine.classify.snapshot import Snapshot, day_for_each, days_of
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.settings import Settings
from srgm_engine.extract.from_file import is_line_number
from srgm_engine.group.fix_versions import FixVersions
from srgm_engine.group.inherited import whole_rows
from srgm_engine.group.marks import MarkedReports
from srgm_engine.group.projects import Projects
from srgm_engine.stats.arrays import Bools

# Reports that were closed in this time show how fast a release's blockers go.
RECENT_WEEKS = 8
_COLUMNS = ["release", *OF_A_REPORT, "is_closed"]
_KEY = ["release", "report_id", "reported_at"]
_FLAGS = ("is_defect", "may_be_critical", "is_lately_unfixed")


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
    rows = pd.concat(
        [
            _flagged(shipping, is_defect=True, may_be_critical=~(shipping["level"] < CRITICAL)),
            _flagged(unrated, may_be_critical=True),
        ],
        ignore_index=True,
    )
    unfixed = _lately_unfixed(defects, snapshot, projects, inherits, is_by_date)
    rows = _joined(rows, unfixed, "is_lately_unfixed")
    marked = _with_fix_versions(projects, settings)
    rows = _joined(rows, _must_fix(marked, is_active, versions, timelines), "is_must_fix")
    rows = rows.assign(
        rank=-gravity(rows["level"]),
        is_for_later=_is_for_later(rows, marked, versions, timelines, projects),
    ).sort_values(["release", "rank", "reported_at", "report_id"], ignore_index=True)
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
    return rows[_COLUMNS].assign(**dict.fromkeys((*_FLAGS, "is_must_fix"), False) | flags)


def _joined(rows: pd.DataFrame, more: pd.DataFrame, flag: str) -> pd.DataFrame:
    """Sets the flag on the rows that are among `more`, and adds the rest of those."""
    if more.empty:
        return rows
    candidates = rows[rows["report_id"].isin(more["report_id"].unique())]
    own, other = (pd.MultiIndex.from_frame(each[_KEY]) for each in (candidates, more))
    rows = rows.assign(**{flag: rows.index.isin(candidates.index[own.isin(other)])})
    return pd.concat([rows, _flagged(more[~other.isin(own)], **{flag: True})], ignore_index=True)


def _is_recent(rows: pd.DataFrame, snapshot: Snapshot) -> "pd.Series[bool]":
    first_day = pd.Timestamp(snapshot.as_of - timedelta(weeks=RECENT_WEEKS))
    return ~(rows["closed_at"] < first_day)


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
            always_matter(defects) | (is_active[defects["release"]] & _is_recent(defects, snapshot))
        ]
    pool, positions = whole_rows(defects, snapshot, projects, inherits, lambda x: _is_recent(x, snapshot))
    matters = always_matter(pool).to_numpy()
    positions = [own[matters[own] | active] for own, active in zip(positions, is_active, strict=True)]
    releases = np.arange(len(positions)).repeat([len(own) for own in positions])
    return pool.iloc[np.concatenate([releases[:0], *positions])].assign(release=releases)


def _lately_unfixed(
    defects: pd.DataFrame,
    snapshot: Snapshot,
    projects: Projects,
    inherits: Mapping[str, date],
    is_by_date: bool,
) -> pd.DataFrame:
    """The defects that may be critical, and were closed without a fix since the release before.

    By version, a release's own count whenever they were closed, as no earlier release was judged on them.
    """

    def unfixed(rows: pd.DataFrame) -> pd.DataFrame:
        # Words that no rule knows leave a report pending, and may mean that it was dropped.
        is_dropped = rows["is_closed"] & (rows["is_unfixed"] | rows["is_pending"])
        return rows[is_dropped & ~(rows["level"] < CRITICAL) & ~rows["is_inherited"]]

    own, shared = unfixed(defects.iloc[:0] if is_by_date else defects), unfixed(projects.defects)
    shared = shared[shared["has_no_version"] | is_by_date]
    others = projects.classified.other_reports
    if len(unreadable := others[others["is_defect"] & (others["closed_at"] < pd.Timestamp(snapshot.cutoff))]):
        flags = {"is_closed": True, "is_pending": False, "is_inherited": False}
        shared = pd.concat(
            [shared, unfixed(unreadable.assign(**flags, project=unreadable["release_id"]))], join="inner"
        )
    shared = shared.drop(columns="release")
    if shared.empty:
        return own
    releases = pd.DataFrame(
        [
            (number, project)
            for number, each in enumerate(snapshot.timelines)
            if is_by_date or each.release_id in inherits
            for project in {projects.of_release(each.release_id), *[""] * projects.assigned.is_no_project_any}
        ],
        columns=["release", "project"],
    ).astype({"release": "int64", "project": "str"})
    pairs = shared.merge(releases)
    last_days = day_for_each(pairs, (inherits.get(x.release_id, x.finished_on) for x in snapshot.timelines))
    first_days, closed_on = (
        day_for_each(pairs, _last_ship_days(snapshot, projects)),
        days_of(pairs["closed_at"]),
    )
    is_earlier = (closed_on < first_days) & pairs["resolved_at"].notna()
    pairs = pairs[~is_earlier & ~(closed_on > last_days)]
    return pd.concat([own[_COLUMNS], pairs[_COLUMNS]]).drop_duplicates(_KEY)


def _last_ship_days(snapshot: Snapshot, projects: Projects) -> list[date | None]:
    """For each release, the ship day before its own. A patch's counts only for another patch."""
    assigned, shipped = projects.assigned, defaultdict(list)
    for each in snapshot.timelines:
        if each.phase == "ended" and each.finished_on and each.release_id not in assigned.side_releases:
            is_patch = each.release_id in assigned.patch_releases
            shipped[projects.of_release(each.release_id)].append((each.finished_on, is_patch))
    return [
        max(
            (
                day
                for day, is_patch in shipped[projects.of_release(each.release_id)]
                if (each.phase != "ended" or day < (each.finished_on or day))
                and (each.release_id in assigned.patch_releases or not is_patch)
            ),
            default=None,
        )
        for each in snapshot.timelines
    ]


def _with_fix_versions(projects: Projects, settings: Settings) -> pd.DataFrame:
    """Every report that has a fix version, and is open or was closed lately, with its `project`."""
    classified = projects.classified
    reports, others, snapshot = classified.reports, classified.other_reports, classified.snapshot
    reports = _with_marks_of_duplicates(reports)
    reports = reports[reports["fix_version"].notna() & _is_recent(reports, snapshot)]
    reports = reports[reports["is_open"] | ~reports["report_class"].isin(SMOKE)]
    # A past day ignores later reports, but nobody should ship today on one that was filed this morning.
    cutoff = pd.Timestamp(snapshot.cutoff)
    is_seen = ~(others["reported_at"] >= cutoff) | (snapshot.as_of >= settings.calendar.today())
    others = others[is_seen & others["fix_version"].notna() & ~others["is_smoke"]]
    others = others[others["closed_at"].isna()].assign(is_open=True)
    rows = pd.concat([each[["release_id", "is_open", *OF_A_REPORT]] for each in (reports, others)])
    return rows.assign(project=rows["release_id"], is_closed=~rows["is_open"])


def _with_marks_of_duplicates(reports: pd.DataFrame) -> pd.DataFrame:
    """Closing a must-fix as a duplicate fixes nothing, so an open original with no fix version takes its."""
    duplicates = reports[reports["duplicate_of"].notna()]
    marked = duplicates[duplicates["fix_version"].notna()]
    if marked.empty:
        return reports
    original_of, marks = (
        dict(zip(duplicates["report_id"], duplicates["duplicate_of"], strict=True)),
        defaultdict(set),
    )
    for project, report_id, text in zip(
        *(marked[x].tolist() for x in ("release_id", "report_id", "fix_version")), strict=True
    ):
        chain = [report_id]
        while (original := original_of.get(chain[-1])) and original not in chain:
            chain.append(original)
        marks[project, chain[-1]].add(text)
    heirs = reports[
        reports["is_open"] & reports["fix_version"].isna() & reports["report_id"].isin(original_of.values())
    ]
    texts = [
        ", ".join(sorted(marks[key])) or None
        for key in zip(heirs["release_id"], heirs["report_id"], strict=True)
    ]
    return reports.assign(
        fix_version=reports["fix_version"].fillna(pd.Series(texts, heirs.index, dtype="str"))
    )


def _must_fix(
    marked: pd.DataFrame,
    is_active: Bools,
    versions: FixVersions,
    timelines: Sequence[Timeline],
) -> pd.DataFrame:
    if marked.empty:
        return marked
    numbers = {each.release_id: number for number, each in enumerate(timelines)}
    meant = pd.DataFrame(
        [
            (project, text, numbers[name])
            for project, text in set(zip(marked["project"], marked["fix_version"], strict=True))
            for name in versions.releases_meant(project, text)
        ],
        columns=["project", "fix_version", "release"],
    ).astype({"project": "str", "fix_version": "str", "release": "int64"})
    rows = marked.merge(meant)
    is_kept: Bools = ~rows["is_closed"].to_numpy(bool) | is_active[rows["release"].to_numpy()]
    return rows[is_kept]


def _is_for_later(
    rows: pd.DataFrame,
    marked: pd.DataFrame,
    versions: FixVersions,
    timelines: Sequence[Timeline],
    projects: Projects,
) -> "pd.Series[bool]":
    """The original of a duplicate may be another project's, whose versions say nothing about this one's."""
    chosen = rows[rows["may_be_critical"] & ~rows["is_closed"] & rows["fix_version"].notna()]
    marked = marked[~marked["is_closed"] & ~(marked["level"] < CRITICAL)]
    known = set(
        zip(*(marked[name].tolist() for name in ("project", "report_id", "fix_version")), strict=True)
    )
    is_later = [
        (projects.of_release(name := timelines[release].release_id), report_id, text) in known
        and versions.is_later(name, text)
        for release, report_id, text in zip(
            *(chosen[column].tolist() for column in ("release", "report_id", "fix_version")), strict=True
        )
    ]
    return pd.Series(rows.index.isin(chosen.index[np.array(is_later, dtype=bool)]), rows.index)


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
