"""What a release ships with although it is not its own: the defects that it inherits from its project.

By version, those are the critical defects of no version, and all that name it in another way, as 6.0-rc1.
By date, it is the project's whole backlog.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from datetime import date, timedelta

import numpy as np
import pandas as pd

from srgm_engine.assign.release_list import identity
from srgm_engine.classify.rules import CRITICAL
from srgm_engine.classify.snapshot import Snapshot, day_for_each, days_of
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.criteria import MAY_YET_SHIP_WEEKS
from srgm_engine.group.backlog import Backlog
from srgm_engine.group.grid import WeekGrid
from srgm_engine.group.projects import Projects
from srgm_engine.stats.arrays import Floats, Ints

# A release that is tagged on Friday may go out on Monday.
_DAYS_TO_DEPLOY = timedelta(days=3)


def heirs(snapshot: Snapshot, projects: Projects, is_by_date: bool) -> dict[str, date]:
    """The releases that may yet ship, each with the last day of filing of the defects that it inherits."""
    members, found = defaultdict(list), dict[str, date]()
    for each in snapshot.timelines:
        members[projects.of_release(each.release_id)].append(each)
    for own in members.values():
        coming = [each for each in own if each.phase != "ended"] if is_by_date else _coming_by_version(own)
        found |= {each.release_id: date.max for each in coming}
        in_test = [
            each
            for each in own
            if each.phase == "in_test" and each.release_id not in projects.assigned.unnamed_releases
        ]
        ended = [(each, each.finished_on) for each in own if each.phase == "ended" and each.finished_on]
        last_day = max((day for _, day in ended), default=None)
        for each, day in ended:
            # Newer defects count for as long as anything suggests that it has not gone out yet.
            is_waiting = (
                snapshot.as_of - day <= _DAYS_TO_DEPLOY
                or (each.facts.planned_end or day) >= snapshot.as_of
                or each.release_id in projects.assigned.unmarked_releases
                or (day == last_day and not any(_succeeds(other, each, projects) for other in in_test))
            )
            if snapshot.as_of - day <= timedelta(weeks=MAY_YET_SHIP_WEEKS):
                found[each.release_id] = date.max if is_waiting else day
    return found


def _succeeds(other: Timeline, ended: Timeline, projects: Projects) -> bool:
    """The release under another name does not, nor does an older version, unless it is due later."""
    number, own = (identity(each.release_id, projects.assigned.naming)[1] for each in (other, ended))
    is_due_later = (other.facts.planned_end or date.min) > (ended.finished_on or date.max)
    return not number.may_be(own) and (is_due_later or not number.is_below(own))


def _coming_by_version(timelines: Sequence[Timeline]) -> list[Timeline]:
    """Those in test, and the next that is planned. The newest may be dormant only for want of versions."""
    dated = [each for each in timelines if each.phase in ("planned", "in_test") and each.facts.planned_end]
    due_first = min(dated, key=lambda each: each.facts.planned_end or date.max, default=None)
    newest = max(timelines, key=lambda each: (each.phase != "planned" and each.qa_start) or date.min)
    return [
        each
        for each in timelines
        if each.phase == "in_test" or each is due_first or (each is newest and each.phase == "dormant")
    ]


def with_unversioned(
    defects: pd.DataFrame,
    snapshot: Snapshot,
    projects: Projects,
    inherits: Mapping[str, date],
    is_by_date: bool,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Adds to the rows of `defect_rows` the critical ones of no version or project, and other spellings.

    Open ones with neither version nor severity come apart: they may be critical, but are no open defects.
    """
    rows = projects.defects
    is_unowned = (rows["project"] == "") & projects.assigned.is_no_project_any
    rows = rows[~(rows["level"] < CRITICAL) & (rows["has_no_version"] | is_unowned)].drop(columns="release")
    of_own_project = rows[rows["has_no_version"] & (not is_by_date)]
    of_any_project = rows[rows["project"] == ""]
    has_other_names = projects.defects["has_other_name"].any()
    if (of_own_project.empty and of_any_project.empty and not has_other_names) or not inherits:
        return defects, defects.iloc[:0]
    releases = pd.DataFrame(
        (number, projects.of_release(each.release_id), np.datetime64(inherits[each.release_id]))
        for number, each in enumerate(snapshot.timelines)
        if each.release_id in inherits
    ).set_axis(["release", "project", "filed_until"], axis=1)
    of_named_projects = releases[releases["project"] != ""].drop(columns="project")
    pairs = pd.concat([of_own_project.merge(releases), of_any_project.merge(of_named_projects, "cross")])
    if has_other_names:
        of_other_names = projects.under_other_names(projects.defects, snapshot.timelines).merge(releases)
        pairs = pd.concat([pairs, of_other_names]).drop_duplicates(["release", "project", "report_id"])
    first_days = day_for_each(
        pairs, (each.first_week_start or snapshot.cutoff for each in snapshot.timelines)
    )
    pairs = pairs[
        ~(days_of(pairs["reported_at"]) > days_of(pairs["filed_until"]))
        & ~(pairs["is_closed"] & (days_of(pairs["closed_at"]) < first_days))
    ]
    counted = pd.MultiIndex.from_frame(
        defects.loc[~defects["is_closed"] & (defects["level"] == CRITICAL), ["release", "report_id"]]
    )
    keys = pd.MultiIndex.from_frame(pairs[["release", "report_id"]])
    is_counted = keys.isin(counted)
    if has_other_names:
        # A report may name the release in both ways.
        own = defects.loc[defects["report_id"].isin(pairs["report_id"].unique()), ["release", "report_id"]]
        is_open_critical = (pairs["level"] == CRITICAL) & ~pairs["is_closed"]
        is_twice = pairs["has_other_name"] & ~is_open_critical & keys.isin(pd.MultiIndex.from_frame(own))
        is_counted |= is_twice.to_numpy()
    pairs = pairs[~is_counted]
    # One that names the release is its open defect, whatever its severity.
    is_its_defect = pairs["level"].notna() | pairs["has_other_name"]
    added = pairs[is_its_defect].assign(counted=False, is_older=True, is_inherited=True)
    unrated = pairs[~is_its_defect & ~pairs["is_closed"]]
    return pd.concat([defects, added[defects.columns]], ignore_index=True), unrated


def field_reports(snapshot: Snapshot, projects: Projects) -> pd.DataFrame:
    """By date: the reports that name a release after it has shipped, although a later one has them too."""
    reports = projects.classified.reports.rename(columns={"release_id": "project"})
    return _in_the_field(reports, snapshot, projects)


def with_field_defects(defects: pd.DataFrame, snapshot: Snapshot, projects: Projects) -> pd.DataFrame:
    """By date: adds the defects among the `field_reports` to the rows of `defect_rows`."""
    rows = _in_the_field(projects.defects, snapshot, projects).assign(
        counted=False, is_older=False, is_unfixed=False
    )
    return pd.concat([defects, rows[defects.columns]], ignore_index=True)


def _in_the_field(rows: pd.DataFrame, snapshot: Snapshot, projects: Projects) -> pd.DataFrame:
    assert projects.assigned.from_the_field is not None
    rows = rows[rows["modelled"]].merge(projects.assigned.from_the_field)
    names = pd.Index([each.release_id for each in snapshot.timelines], dtype="str")
    return rows.assign(release=names.get_indexer(pd.Index(rows["release_id"])))


def whole_rows(
    defects: pd.DataFrame,
    snapshot: Snapshot,
    projects: Projects,
    inherits: Mapping[str, date],
    is_wanted: Callable[[pd.DataFrame], "pd.Series[bool]"],
) -> tuple[pd.DataFrame, list[Ints]]:
    """By date: the wanted defects, and for each release the positions of those up to its ship day."""
    of_projects = projects.defects[is_wanted(projects.defects)]
    filed_on, of_project = days_of(of_projects["reported_at"]), of_projects.groupby("project").indices
    # What the release has beyond its project's count: defects from its field, and those of no project.
    last_days = [inherits.get(each.release_id, each.finished_on) for each in snapshot.timelines]
    is_beyond = defects["is_inherited"] | (days_of(defects["reported_at"]) > day_for_each(defects, last_days))
    beyond = defects[is_beyond & is_wanted(defects)]
    beyond_of, positions, none = beyond.groupby("release").indices, [], np.zeros(0, dtype=np.int64)
    for number, timeline in enumerate(snapshot.timelines):
        own = np.asarray(of_project.get(projects.of_release(timeline.release_id), none))
        further = len(of_projects) + np.asarray(beyond_of.get(number, none))
        positions.append(np.append(own[~(filed_on[own] > np.datetime64(last_days[number]))], further))
    return pd.concat([of_projects[beyond.columns], beyond], ignore_index=True), positions


def whole_backlogs(
    own: Sequence[Backlog],
    defects: pd.DataFrame,
    snapshot: Snapshot,
    projects: Projects,
    inherits: Mapping[str, date],
) -> list[Backlog]:
    """By date: each release's backlog, with all that its project has open from up to its ship day."""
    rows, positions = whole_rows(defects, snapshot, projects, inherits, lambda rows: ~rows["is_closed"])
    levels = rows["level"].to_numpy()
    return [
        backlog._replace(
            open_defects=len(its),
            open_critical=int((levels[its] == CRITICAL).sum()),
            open_unrated=int(np.isnan(levels[its]).sum()),
        )
        for backlog, its in zip(own, positions, strict=True)
    ]


def whole_weekly_backlogs(snapshot: Snapshot, projects: Projects, grid: WeekGrid) -> dict[str, Floats]:
    """By date: the columns of `weekly_metrics` that count all that is open.

    The last week ends on ship day.
    """
    counts: list[tuple[float, float]] = []
    for timeline, weeks in zip(snapshot.timelines, grid.weeks.tolist(), strict=True):
        history = projects.histories.get(projects.of_release(timeline.release_id))
        if history and history.backlog.is_known and (first := timeline.first_week_start):
            ends = (first + timedelta(days=7 * week + 6) for week in range(weeks))
            counts += [history.open_on(min(day, timeline.last_test_day or day)) for day in ends]
        else:
            counts += [(np.nan, np.nan)] * weeks
    every, critical = np.array(counts, dtype=np.float64).reshape(-1, 2).T
    return {"all_open_defects": every, "all_open_critical": critical}
