"""Each project as a whole: every report once, whatever version it names."""

from datetime import date

import pandas as pd

from srgm_engine.assign.tracker import Tracker
from srgm_engine.extract.extracted import Extracted
from srgm_engine.tables.tracker import HoursLog, Report, TrackerRelease


def by_project(extracted: Extracted, as_of: date) -> Tracker:
    """Its reports are in the order of `extracted.reports`."""
    reports = extracted.reports.assign(report_id=_distinct_ids(extracted))
    variants = extracted.variants.assign(
        report_id=reports["report_id"].array[extracted.named["report"].to_numpy()[extracted.variants.index]]
    )
    rivals = extracted.rivals
    if len(rivals) and not reports["report_id"].equals(extracted.reports["report_id"]):
        rivals = rivals.assign(report_id=_ids_of_rivals(extracted, reports["report_id"]))
    unreadable = pd.concat([extracted.unreadable, extracted.ambiguous])
    names = sorted({*extracted.projects.names, *reports["project"].unique(), *unreadable["project"]})
    # With a planned end of today, a project never counts as dormant.
    projects = TrackerRelease.frame(
        TrackerRelease.blank(release_id=name, planned_end=pd.Timestamp(as_of)) for name in names
    )
    return Tracker(
        projects,
        _in_projects(reports),
        HoursLog.frame(),
        extracted.source,
        unreadable=_in_projects(unreadable).drop_duplicates(),
        rivals=_in_projects(pd.concat([rivals, variants])),
    )


def _in_projects(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(release_id=rows["project"])[Report.filled()]


def _distinct_ids(extracted: Extracted) -> "pd.Series[str]":
    """Where ids start anew in each release, the later reports with an id get their day after it."""
    reports, ids = extracted.reports, extracted.reports["report_id"]
    if extracted.has_unique_ids or ids.is_unique:
        return ids
    is_later = reports.sort_values("reported_at").duplicated(["project", "report_id"]).sort_index()
    return ids.mask(is_later, ids + reports["reported_at"][is_later].dt.strftime(" (%Y-%m-%d)"))


def _ids_of_rivals(extracted: Extracted, distinct_ids: "pd.Series[str]") -> list[str]:
    key, report = ["project", "release_id", "report_id"], extracted.named["report"].to_numpy()
    kept = extracted.reports.assign(distinct_id=distinct_ids).iloc[report]
    kept = kept.assign(release_id=extracted.named["release_id"].array)[[*key, "distinct_id"]]
    return extracted.rivals[key].merge(kept, "left")["distinct_id"].tolist()
