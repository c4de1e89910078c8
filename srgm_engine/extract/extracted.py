"""What the extract stage hands on."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Self

import numpy as np
import pandas as pd

from srgm_engine.extract.naming import Projects
from srgm_engine.extract.rows import Tag
from srgm_engine.tables.tracker import Report


def _no_reports() -> pd.DataFrame:
    return Report.frame().assign(project=pd.Series(dtype="str"))


@dataclass(frozen=True)
class SourceFacts:
    """What is known of the source of reports as a whole."""

    # Whose words the reports use: one of TRACKERS.
    vocabulary: str = "generic"
    # Whether bare severities of 0 to 3 are on Wood's scale, which only the generic tables promise.
    numbers_are_wood_scale: bool = False
    # Its rows, of which a report has one for each version that it names.
    rows: int = 0
    # The id and time in the last row of each file whose newest reports come last; None without files.
    last_rows: Sequence[tuple[str, datetime]] | None = None
    # Whether any file of reports lacks its final line break.
    ends_bare: bool = False
    # Why the export of reports may be incomplete, unless the user has said that it is not.
    cap_warning: str | None = None
    # Whether it has a column for the fix version, however empty.
    has_fix_versions: bool = False
    # Whether it is a log with closing dates, but with no status or resolution that could reject a report.
    has_only_closing_dates: bool = False
    # Whether the newest ship day is merely a planned day that has passed.
    has_inferred_ship_days: bool = False
    # What seems to have changed in any source since the last publication, and nobody has explained.
    changes: Sequence[str] = ()


@dataclass(frozen=True)
class Extracted:
    """The tracker's sound rows, before any is assigned to a release.

    Reports and logs have a `project`, which is empty where none is named.
    """

    # Every report once, in the columns of Report without release_id.
    reports: pd.DataFrame
    # A row for each version that a report names, or one with none, in order of release and id. `report` is
    # its position in `reports`, and `release_id` the release that the version stands for.
    named: pd.DataFrame
    # Where the source says something else of a report under one of its versions: that row, indexed as
    # `named`.
    variants: pd.DataFrame
    test_hours: pd.DataFrame
    # The listed versions, in the columns of TrackerRelease and `version`; None where the source lists none.
    versions: pd.DataFrame | None
    issues: pd.DataFrame
    projects: Projects
    source: SourceFacts
    tags: Sequence[Tag] = ()
    # The reports that are left out for their id or date, and those whose version fits several releases.
    unreadable: pd.DataFrame = field(default_factory=_no_reports)
    ambiguous: pd.DataFrame = field(default_factory=_no_reports)
    # Rows that differ from the one in `reports` with their id and version, and may be the newer of the two.
    rivals: pd.DataFrame = field(default_factory=_no_reports)
    # By the cause, how many reports of the source are left out.
    left_out: Mapping[str, int] = field(default_factory=dict)
    # Whether it is known that no two reports share an id, which takes long to find out.
    has_unique_ids: bool = False

    def of_projects(self, projects: Collection[str]) -> Self:
        """With only the reports of some projects, and those that name none."""
        is_kept = self.reports["project"].isin([*projects, ""]).to_numpy()
        named = self.named[is_kept[self.named["report"]]]
        variants = self.variants[self.variants.index.isin(named.index)]
        return replace(
            self,
            reports=self.reports[is_kept].reset_index(drop=True),
            named=named.assign(report=np.cumsum(is_kept)[named["report"]] - 1).reset_index(drop=True),
            variants=variants.set_axis(named.index.get_indexer(variants.index)),
            rivals=self.rivals[self.rivals["project"].isin([*projects, ""])],
        )
