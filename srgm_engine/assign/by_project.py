"""Each project as a whole: every report once, whatever version it names."""

import re
from datetime import date

import pandas as pd

from srgm_engine.assign.tracker import Tracker
from srgm_engine.extract.extracted import Extracted
from srgm_engine.tables.tracker import HoursLog, Report, TrackerRelease

# As in 20261230.3, Shop-CI_20261230.3, 2026-12-30, "build 412" and a commit's hash. None tells its release.
_BUILD_STAMP = re.compile(r"(?i)\D*(?:\d{5}|\d{4}-\d\d-\d\d).*|\D*build\W*\d+|[\da-f]{7,40}")


def by_project(extracted: Extracted, as_of: date) -> Tracker:
    """Its reports are in the order of `extracted.reports`."""
    reports = extracted.reports.assign(report_id=_distinct_ids(extracted.reports))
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


def unversioned(extracted: Extracted, whole: Tracker, releases: pd.DataFrame) -> pd.DataFrame:
    """The `unversioned` of Assigned.

    A word such as "Unknown" is no version, unless it is a release with dates, or most releases are words.
    Nor is a build's stamp without dates, unless no release has an ordinary number.
    """

    def is_stamp(release_id: str) -> bool:
        return bool(_BUILD_STAMP.fullmatch(extracted.projects.split(release_id)[1]))

    def is_word(release_id: str) -> bool:
        return not any(map(str.isdigit, extracted.projects.split(release_id)[1]))

    names, has_dates = (
        releases["release_id"],
        releases[["qa_start", "qa_end", "planned_end"]].notna().any(axis=1),
    )
    dated, are_most_words = set(names[has_dates]), 2 * sum(map(is_word, names)) > len(names)
    has_ordinary_numbers = any(not (is_word(name) or is_stamp(name)) for name in names)
    listed = set(names)

    def is_no_version(name: str) -> bool:
        if is_word(name):
            return not (name in dated or (are_most_words and name in listed))
        return has_ordinary_numbers and name not in dated and is_stamp(name)

    def names_none(rows: pd.DataFrame) -> "pd.Series[bool]":
        no_versions = filter(is_no_version, rows["release_id"].dropna().unique())
        return rows["release_id"].isna() | rows["release_id"].isin(list(no_versions))

    positions = extracted.named["report"][names_none(extracted.named)]
    sound = (
        whole.reports[["release_id", "report_id"]].iloc[positions].rename(columns={"release_id": "project"})
    )
    left_out = [extracted.unreadable[names_none(extracted.unreadable)], extracted.ambiguous]
    return pd.concat([sound, *(rows[sound.columns] for rows in left_out)]).drop_duplicates(ignore_index=True)


def _in_projects(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(release_id=rows["project"])[Report.filled()]


def _distinct_ids(reports: pd.DataFrame) -> "pd.Series[str]":
    """Where ids start anew in each release, the later reports with an id get their day after it."""
    ids = reports["report_id"]
    if ids.is_unique:
        return ids
    is_later = reports.sort_values("reported_at").duplicated(["project", "report_id"]).sort_index()
    return ids.mask(is_later, ids + reports["reported_at"][is_later].dt.strftime(" (%Y-%m-%d)"))


def _ids_of_rivals(extracted: Extracted, distinct_ids: "pd.Series[str]") -> list[str]:
    key, report = ["project", "release_id", "report_id"], extracted.named["report"].to_numpy()
    kept = extracted.reports.assign(distinct_id=distinct_ids).iloc[report]
    kept = kept.assign(release_id=extracted.named["release_id"].array)[[*key, "distinct_id"]]
    return extracted.rivals[key].merge(kept, "left")["distinct_id"].tolist()
