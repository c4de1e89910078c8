"""Gathers all of a report's fix versions in one text, however the source spreads them."""

from collections.abc import Sequence
from functools import reduce

import pandas as pd

from srgm_engine.config.tracker import SourceSettings
from srgm_engine.extract.rows import Rows
from srgm_engine.stats.arrays import Bools


def in_one_cell(
    columns: Sequence["pd.Series[str]"], are_numbers: Sequence[Bools], source: SourceSettings
) -> "pd.Series[str]":
    """`are_numbers` marks the cells of each column that a spreadsheet or a database held as numbers."""
    cells = []
    for versions, is_number in zip(columns, are_numbers, strict=True):
        if source.version_separator:
            versions = versions.str.replace(source.version_separator, ", ")
        if is_number.any() and not source.numeric_versions:
            # The number 3.1 may have been typed as 3.10, so it stands for both.
            is_ambiguous = is_number & versions.str.fullmatch(r"\d+\.[1-9]").to_numpy()
            versions = versions.mask(is_ambiguous, versions + ", " + versions + "0")
        cells.append(versions)
    return reduce(lambda joined, more: (joined + ", " + more).fillna(joined).fillna(more), cells)


def join_over_rows(rows: Rows) -> None:
    """Gives all rows of one report the same fix versions, title and found_by, so that none conflict.

    A query may have a row for each fix version. Of two exports, nothing may show which is the newer.
    """
    if not {"fix_version", "title", "found_by"} & set(rows.frame):
        return
    kept = rows.frame[rows.kept]
    report = kept.groupby(["project", "report_id", "reported_at"], dropna=False).ngroup()
    if "title" in kept:
        rows.frame.loc[kept.index, "title"] = kept["title"].groupby(report).transform("last")
    # The word keeps a report from counting as put off while one of its rows does not say so.
    for column, blank in (("fix_version", "none"), ("found_by", None)):
        if column in kept:
            values = kept[column].fillna(blank) if blank else kept[column]
            distinct = pd.DataFrame({"report": report, "value": values}).dropna().drop_duplicates()
            distinct = distinct.sort_values("value")
            several = distinct[distinct.duplicated("report", keep=False)].groupby("report")["value"]
            joined = report.map(several.agg(", ".join)).astype("str")
            rows.frame.loc[kept.index, column] = joined.fillna(kept[column].groupby(report).transform("last"))
