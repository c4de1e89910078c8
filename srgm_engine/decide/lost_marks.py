"""The must-fix reports that lost their mark because the whole column of fix versions went blank."""

from collections.abc import Iterator

import pandas as pd

from srgm_engine.decide.evidence import DataGap
from srgm_engine.decide.losses import ACCEPT
from srgm_engine.decide.memory import Memory
from srgm_engine.group.stage import Grouped
from srgm_engine.wording.formats import some_of

_MOST_NAMED = 10


def unmarked_must_fix(grouped: Grouped, memory: Memory) -> pd.DataFrame:
    """Those still open. `memory` is that of the projects, and the rows have their project as `release_id`."""
    reports = grouped.projects.classified.reports
    known = [(name, key) for name, own in memory.blockers.items() for key in own if own[key].is_must_fix]
    if not known:
        return reports.iloc[:0]
    has_marks = reports.loc[reports["fix_version"].notna(), "release_id"].unique()
    rows = reports[reports["is_open"] & ~reports["release_id"].isin(has_marks)]
    return rows.merge(pd.DataFrame(known, columns=["release_id", "report_id"], dtype="str"))


def lost_marks(unmarked: pd.DataFrame, project: str) -> Iterator[DataGap]:
    if unmarked.empty or (own := unmarked[unmarked["release_id"] == project]).empty:
        return
    ids = some_of(sorted(own["report_id"]), _MOST_NAMED)
    message = f"No report has a fix version any more, but {ids} had to be fixed. {ACCEPT}"
    yield DataGap("no_fix_versions", message, is_news=True, voids_forecast=True)
