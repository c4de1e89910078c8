"""Assigns each report to the releases that it names."""

from datetime import date, timedelta

import numpy as np
import pandas as pd

from srgm_engine.assign.issues import in_order, issues_for, quoting
from srgm_engine.assign.release_list import joined, with_configured, with_names, with_tags
from srgm_engine.assign.stray_dates import find_strays
from srgm_engine.assign.tracker import Tracker
from srgm_engine.config.criteria import MAY_YET_SHIP_WEEKS
from srgm_engine.config.settings import Settings
from srgm_engine.extract.extracted import Extracted
from srgm_engine.tables.tracker import HoursLog, Report, TrackerRelease

_NO_VERSION = "It names no version, so it counts only for its project, unless it is critical and open."


def by_version(extracted: Extracted, settings: Settings, as_of: date) -> Tracker:
    releases, projects = _releases(extracted, settings, as_of), extracted.projects
    reports, logs = _row_for_each_version(extracted), extracted.test_hours[HoursLog.filled()]
    unknown = (
        "has no reports, and releases are not listed"
        if extracted.versions is None
        else "is not among the releases"
    )
    issues, is_known = [extracted.issues], []
    for source, rows in ((Report.name, reports), (HoursLog.name, logs)):
        is_known.append(rows["release_id"].isin(releases["release_id"]).to_numpy())
        if not is_known[-1].all():
            outside = rows[~is_known[-1]]
            unnamed, named = outside[outside["release_id"].isna()], outside[outside["release_id"].notna()]
            detail = quoting(f"Its release, {{}}, {unknown}.", named["release_id"])
            issues.append(issues_for(source, unnamed, "no_version", _NO_VERSION, excluded=True))
            issues.append(issues_for(source, named, "unknown_release", detail, excluded=True))
    strays = find_strays(releases, reports, logs)
    used_reports, used_logs = is_known[0] & ~strays.late_reports, is_known[1] & ~strays.late_logs
    return Tracker(
        strays.releases,
        _only(reports, used_reports),
        _only(logs, used_logs),
        extracted.source,
        in_order([*issues, *strays.issues]),
        unreadable=extracted.unreadable[Report.filled()],
        set_aside=pd.concat([reports[~used_reports], extracted.ambiguous[Report.filled()]]),
        rivals=extracted.rivals[extracted.rivals["release_id"].isin(releases["release_id"])][Report.filled()],
        projects={name: project for name in releases["release_id"] if (project := projects.split(name)[0])},
    )


def _releases(extracted: Extracted, settings: Settings, as_of: date) -> pd.DataFrame:
    if extracted.versions is None:
        releases = with_names(TrackerRelease.frame(), extracted.named["release_id"].dropna().unique())
    else:
        releases = joined(extracted.versions)
    # A section that is left over from long ago makes no release.
    earliest = as_of - timedelta(weeks=MAY_YET_SHIP_WEEKS)
    planned = [name for name, own in settings.releases.items() if (own.planned_end or date.min) >= earliest]
    return with_configured(with_tags(releases, extracted, settings), planned, extracted.projects)


def _row_for_each_version(extracted: Extracted) -> pd.DataFrame:
    rows, named, variants = extracted.reports, extracted.named, extracted.variants
    if len(rows) < len(named):
        positions = named["report"].to_numpy().copy()
        positions[variants.index] = len(rows) + np.arange(len(variants))
        rows = pd.concat([rows, variants[rows.columns]]).iloc[positions].reset_index(drop=True)
    return rows.assign(release_id=named["release_id"])[Report.filled()]


def _only(rows: pd.DataFrame, is_used: "np.typing.NDArray[np.bool_]") -> pd.DataFrame:
    return rows if is_used.all() else rows[is_used].reset_index(drop=True)
