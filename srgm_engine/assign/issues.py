"""Builds rows of `data_issues`."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from srgm_engine.files.origin import quoted
from srgm_engine.tables.runs import DataIssue

_ID_COLUMNS = {"problem_reports": "report_id", "test_hours": "log_id"}


def issues_for(
    source: str, rows: pd.DataFrame, problem: str, detail: Any, *, excluded: bool = False
) -> pd.DataFrame:
    """One issue for each row; `detail` is one text, or a Series of them."""
    if rows.empty:
        return DataIssue.frame()
    source_id = rows[_ID_COLUMNS.get(source, "release_id")]
    return rows.assign(source=source, source_id=source_id, problem=problem, detail=detail, excluded=excluded)[
        DataIssue.filled()
    ]


def quoting(detail: str, values: "pd.Series[Any]") -> "pd.Series[str]":
    """The text for each value, which takes the place of its {}."""
    return pd.Series(
        [detail.replace("{}", quoted(str(value))) for value in values], values.index, dtype="str"
    )


def in_order(issues: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """As one frame, which does not depend on the order of the source's rows."""
    none = DataIssue.frame()
    if not (filled := [each.astype(none.dtypes.to_dict()) for each in issues if len(each)]):
        return none
    by_row = pd.concat(filled).sort_values(DataIssue.filled())
    # The releases come first, as a fault in one explains those in its reports.
    return by_row.sort_values(
        "source", key=lambda names: names != "releases", kind="stable", ignore_index=True
    )
