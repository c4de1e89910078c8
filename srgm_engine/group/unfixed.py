"""Finds the critical defects that each release ships with because they were closed without a fix."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date

import pandas as pd

from srgm_engine.classify.rules import CRITICAL
from srgm_engine.classify.snapshot import Snapshot, day_for_each, days_of
from srgm_engine.group.fix_versions import FixVersions
from srgm_engine.group.marks import KEY
from srgm_engine.group.must_fix import with_releases_meant
from srgm_engine.group.projects import Projects


def lately_unfixed(
    defects: pd.DataFrame,
    snapshot: Snapshot,
    projects: Projects,
    inherits: Mapping[str, date],
    versions: FixVersions,
    is_by_date: bool,
) -> pd.DataFrame:
    """The defects that may be critical, and were closed without a fix since the release before.

    By version, those that name a release or were to be fixed in it count whenever they were closed, as no
    earlier release was judged on them.
    """

    def unfixed(rows: pd.DataFrame) -> pd.DataFrame:
        # Words that no rule knows leave a report pending, and may mean that it was dropped.
        is_dropped = rows["is_closed"] & (rows["is_unfixed"] | rows["is_pending"])
        return rows[is_dropped & ~(rows["level"] < CRITICAL) & ~rows["is_inherited"]]

    own, shared = unfixed(defects.iloc[:0] if is_by_date else defects), unfixed(projects.defects)
    if not is_by_date and len(marked := shared[shared["fix_version"].notna()]):
        meant = with_releases_meant(marked.drop(columns="release"), versions, snapshot.timelines)
        own = pd.concat([own, meant], join="inner").drop_duplicates(KEY)
    if shared["has_other_name"].any():
        akin = projects.under_other_names(shared, snapshot.timelines)
        own = pd.concat([own, akin], join="inner").drop_duplicates(KEY)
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
    return pd.concat([own, pairs], join="inner").drop_duplicates(KEY)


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
