"""Joins the rows that a source has for each of a report's versions into one report."""

import numpy as np
import pandas as pd


def reports_once(
    rows: pd.DataFrame, has_unique_ids: bool = False
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The `reports`, `named` and `variants` of Extracted, from rows in order of release and id."""
    values = rows.drop(columns="release_id")
    if has_unique_ids or rows["report_id"].is_unique:
        return (
            values,
            pd.DataFrame({"report": np.arange(len(rows)), "release_id": rows["release_id"]}),
            rows.iloc[:0],
        )
    # Ids may start anew in each release, so the same report must also have the same day.
    key = [rows["project"], rows["report_id"], rows["reported_at"].dt.normalize()]
    report = rows.groupby(key, sort=False).ngroup().to_numpy()
    is_further = pd.Index(report).duplicated()
    reports, further = values[~is_further].reset_index(drop=True), values[is_further]
    first = reports.iloc[report[is_further]].set_index(further.index)
    differs = ((further != first) & (further.notna() | first.notna())).any(axis=1)
    named = pd.DataFrame({"report": report, "release_id": rows["release_id"]})
    return reports, named, rows.loc[further.index[differs]]
