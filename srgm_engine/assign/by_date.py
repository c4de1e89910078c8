"""Assigns each report to the release that was in test on the day on which it was filed."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from srgm_engine.assign.issues import in_order, issues_for
from srgm_engine.assign.release_list import (
    identity,
)
from srgm_engine.assign.schedule import Schedule
from srgm_engine.assign.tracker import Tracker
from srgm_engine.errors import InputError
from srgm_engine.extract.extracted import Extracted
from srgm_engine.extract.naming import MOST_WITHOUT_PROJECT
from srgm_engine.tables.tracker import HoursLog, Report

_NO_PROJECT = "It names no project, so it belongs to no release."


def by_date(extracted: Extracted, whole: Tracker, schedule: Schedule, as_of: date) -> Tracker:
    """`whole` is the tracker by project."""
    logs = extracted.test_hours.assign(release_id=extracted.test_hours["project"])[HoursLog.filled()]
    issues = [_without_versions(extracted.issues), *schedule.issues]
    for source, rows in ((Report.name, whole.reports), (HoursLog.name, logs)):
        outside = rows[~rows["release_id"].isin(extracted.projects.names)].assign(release_id=None)
        if len(outside) > max(MOST_WITHOUT_PROJECT * len(rows), 2):
            raise InputError(
                f"{len(outside):,} of {len(rows):,} rows of {source} name no project, so "
                "their date cannot tell their release. Give them a column called project."
            )
        issues.append(issues_for(source, outside, "no_project", _NO_PROJECT, excluded=True))
    reports = _in_stretches(whole.reports, "reported_at", schedule, as_of)
    # A rival goes with the report that it contests, even if it gives another day.
    places = reports[["report_id", "release_id"]].assign(
        project=reports["release_id"].map(schedule.projects).astype("str")
    )
    rivals = whole.rivals.rename(columns={"release_id": "project"}).merge(places)[Report.filled()]
    return replace(
        whole,
        releases=schedule.releases,
        reports=reports,
        test_hours=_in_stretches(logs, "logged_at", schedule, as_of),
        issues=in_order(issues),
        unreadable=whole.unreadable.assign(release_id=None).astype({"release_id": "str"}),
        set_aside=whole.reports[~whole.reports["release_id"].isin(extracted.projects.names)],
        rivals=rivals,
        projects={name: project for name, project in schedule.projects.items() if project},
    )


def _without_versions(issues: pd.DataFrame) -> pd.DataFrame:
    """The version that a report names is not its release, so its issue belongs on no release's page."""
    return issues.assign(
        release_id=issues["release_id"].where(issues["source"].isin(["releases", "configuration"]))
    )


def _in_stretches(rows: pd.DataFrame, column: str, schedule: Schedule, as_of: date) -> pd.DataFrame:
    """`rows` have their project as `release_id`. Each comes once for each stretch that holds its day."""
    days, positions, names = rows[column].to_numpy("datetime64[D]"), [], sorted(schedule.stretches)
    in_order = {
        project: np.asarray(own)[np.argsort(days[own], kind="stable")]
        for project, own in rows.groupby("release_id").indices.items()
    }
    days_of = {project: days[own] for project, own in in_order.items()}
    for name in names:
        project, (first_day, shipped_on, _) = schedule.projects[name], schedule.stretches[name]
        # A release whose turn has not come has no rows, not even those after the as-of day.
        if project not in in_order or (first_day or as_of) > as_of:
            positions.append(np.zeros(0, dtype=np.int64))
            continue
        start = days_of[project].searchsorted(np.datetime64(first_day or date.min))
        stop = days_of[project].searchsorted(np.datetime64(shipped_on or date.max), side="right")
        positions.append(in_order[project][start:stop])
    release_ids = pd.array(names, dtype="str").repeat([len(own) for own in positions])
    return rows.iloc[np.concatenate(positions)].assign(release_id=release_ids).reset_index(drop=True)


def from_the_field(extracted: Extracted, whole: Tracker, schedule: Schedule) -> pd.DataFrame:
    """The `from_the_field` of Assigned. A report on 6.0.0 is one on the release 6.0."""
    projects = extracted.projects
    shipped = {identity(name, projects): name for name, each in schedule.stretches.items() if each.shipped_on}
    release_of = {
        name: shipped.get(identity(name, projects))
        for name in extracted.named["release_id"].dropna().unique()
    }
    rows = whole.reports[["release_id", "report_id", "reported_at"]].iloc[extracted.named["report"]]
    rows = rows.assign(
        project=rows["release_id"],
        release_id=extracted.named["release_id"].map(release_of).astype("str").array,
    )
    last_days = schedule.releases.set_index("release_id")["qa_end"].reindex(rows["release_id"]).to_numpy()
    is_later = rows["reported_at"].dt.normalize().to_numpy() > last_days
    return pd.DataFrame(rows[is_later][["project", "report_id", "release_id"]]).drop_duplicates()
