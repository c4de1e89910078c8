"""The must-fix reports that lost their mark by a fault or a rename, and not by the team's decision."""

from collections.abc import Iterator

import pandas as pd

from srgm_engine.decide.evidence import DataGap
from srgm_engine.decide.losses import ACCEPT
from srgm_engine.decide.memory import Memory
from srgm_engine.group.stage import Grouped
from srgm_engine.wording.formats import in_a_row, some_of

_MOST_NAMED = 10


def unmarked_must_fix(grouped: Grouped, memory: Memory) -> pd.DataFrame:
    """Those still open, where the whole column is blank or they have what may be their release's new name.

    `memory` is that of the projects, and the rows have their project as `release_id`.
    """
    reports = grouped.projects.classified.reports
    known = [(name, key) for name, own in memory.blockers.items() for key in own if own[key].is_must_fix]
    if not known:
        return reports.iloc[:0]
    has_marks = reports.loc[reports["fix_version"].notna(), "release_id"].unique()
    rows = reports[reports["is_open"]].merge(
        pd.DataFrame(known, columns=["release_id", "report_id"], dtype="str")
    )
    is_lost = [
        project not in has_marks or version in grouped.reports.new_names.get(project, ())
        for project, version in zip(rows["release_id"], rows["fix_version"], strict=True)
    ]
    return rows[pd.Series(is_lost, rows.index, dtype=bool)]


def lost_marks(unmarked: pd.DataFrame, project: str) -> Iterator[DataGap]:
    if unmarked.empty or (own := unmarked[unmarked["release_id"] == project]).empty:
        return
    ids = some_of(sorted(own["report_id"]), _MOST_NAMED)
    if versions := sorted(own["fix_version"].dropna().unique()):
        message = (
            f"{ids} had to be fixed in it. Now no recent report has it as its fix version, and fixes go into "
            f"{in_a_row(versions)}. If that is its new name, rename it under [releases]. "
            "If not, run once with --allow-shrink."
        )
        yield DataGap("release_renamed", message, is_news=True, voids_forecast=True)
    else:
        message = f"No report has a fix version any more, but {ids} had to be fixed. {ACCEPT}"
        yield DataGap("no_fix_versions", message, is_news=True, voids_forecast=True)
