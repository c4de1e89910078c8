"""What the extract stage hands on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime

import pandas as pd

from srgm_engine.tables.runs import DataIssue
from srgm_engine.tables.tracker import HoursLog, Report, TrackerRelease


@dataclass(frozen=True)
class Tracker:
    """The tracker's usable rows. Every report and log belongs to a row of `releases`."""

    releases: pd.DataFrame
    reports: pd.DataFrame
    test_hours: pd.DataFrame
    issues: pd.DataFrame
    # By source: the rows used plus the rows with an `excluded` issue, of which such a row has exactly one.
    rows_read: Mapping[str, int]
    # Whose words the reports use: one of TRACKERS.
    vocabulary: str
    # Whether bare severities of 0 to 3 are on Wood's scale, which only the generic tables promise.
    numbers_are_wood_scale: bool
    # The reports that are left out for their id or date.
    unreadable: pd.DataFrame = field(default_factory=Report.frame)
    # The sound reports that belong to no release, or whose date is years after the rest of theirs.
    set_aside: pd.DataFrame = field(default_factory=Report.frame)
    # Rows that differ from the one in `reports` with their id, and may be the newer of the two.
    rivals: pd.DataFrame = field(default_factory=Report.frame)
    # The id and time in the last row of each file whose newest reports come last; None without files.
    last_rows: Sequence[tuple[str, datetime]] | None = None
    # Whether any file of reports lacks its final line break.
    ends_bare: bool = False
    # Why the export of reports may be incomplete, unless the user has said that it is not.
    cap_warning: str | None = None
    # By release. Those that have none are taken for one project.
    projects: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        TrackerRelease.checked(self.releases)
        Report.checked(self.reports)
        HoursLog.checked(self.test_hours)
        DataIssue.checked(self.issues)
