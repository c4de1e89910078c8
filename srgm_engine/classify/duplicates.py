"""Makes each group of linked duplicates count once."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from srgm_engine.stats.arrays import Bools


def find_stand_ins(rows: pd.DataFrame, reports: int) -> tuple[Bools, Bools]:
    """The duplicates that must count because their original does not, and the originals they displace.

    `rows` are the `duplicate_groups` of that many reports. They also have reported_at, `in_field`, and by
    their own words `non_defect` and `duplicate`. An original is displaced when it was filed from the
    field after its duplicate had been found in testing.
    """
    stands_in, displaced = np.zeros((2, reports), dtype=bool)
    if rows.empty:
        return stands_in, displaced

    # A report that is resolved as a duplicate of nothing known is no original.
    is_original, may_count = ~rows["linked"] & ~rows["duplicate"], rows["countable"] & ~rows["non_defect"]
    is_candidate = rows["linked"] & may_count
    late_originals = rows.loc[is_original & may_count & rows["in_field"], ["group", "release", "row"]]
    if len(late_originals):
        from_testing = rows.loc[is_candidate & ~rows["in_field"], ["group", "release"]]
        late_originals = late_originals.merge(from_testing.drop_duplicates())
    # A duplicate of a non-defect is no defect either.
    settles = (
        is_original & (rows["countable"] | rows["non_defect"]) & ~rows["row"].isin(late_originals["row"])
    )

    candidates = rows[is_candidate & ~rows["group"].isin(rows["group"][settles])]
    earliest = candidates.sort_values(["in_field", "reported_at", "report_id"]).drop_duplicates("group")
    # A report against several releases stands in for each of them.
    stands_in[candidates.merge(earliest[["group", "report_id"]])["row"]] = True
    displaced[late_originals["row"]] = True
    return stands_in, displaced


def duplicate_groups(reports: pd.DataFrame) -> pd.DataFrame:
    """The reports that links join, each with its `row` and `group`. A chain of any length is one group.

    `reports` has release, report_id, duplicate_of and the flags `linked` (the link is known by now) and
    `countable` (of a counted severity, and not from before testing).
    """
    rows = _involved(reports)
    return rows.assign(group=_groups(rows) if len(rows) else 0)


def _involved(reports: pd.DataFrame) -> pd.DataFrame:
    """The linked reports and those they point to, with ids as numbers: `own_id` and `target_id`."""
    targets = pc.unique(pa.array(reports.loc[reports["linked"], "duplicate_of"], pa.large_string()))

    def numbers(ids: "pd.Series[str]") -> "np.typing.NDArray[np.int32]":
        return np.asarray(pc.index_in(pa.array(ids, pa.large_string()), value_set=targets).fill_null(-1))

    own_id = numbers(reports["report_id"])
    row = np.flatnonzero(reports["linked"].to_numpy() | (own_id >= 0))
    rows = reports.iloc[row].reset_index(drop=True)
    return rows.assign(row=row, own_id=own_id[row], target_id=numbers(rows["duplicate_of"]))


def _groups(rows: pd.DataFrame) -> "np.typing.NDArray[np.int32]":
    links = rows.loc[rows["linked"], ["release", "target_id"]]
    targets = rows.loc[rows["own_id"] >= 0, ["release", "own_id", "countable"]]
    # A missing original gets a node of its own, which joins the reports that point to it.
    nodes = len(rows) + np.arange(links["target_id"].max() + 1)
    # Ids may repeat between releases, so a link stays within its own release where it can.
    same_release = pd.Index(targets["release"] * len(nodes) + targets["own_id"]).get_indexer(
        pd.Index(links["release"] * len(nodes) + links["target_id"])
    )
    elsewhere = targets.sort_values(["countable", "release"]).drop_duplicates("own_id", keep="last")
    nodes[elsewhere["own_id"]] = elsewhere.index
    ends = nodes[links["target_id"]]
    ends[same_release >= 0] = targets.index[same_release[same_release >= 0]]

    size = len(rows) + len(nodes)
    # Imported here because it is slow to, and many trackers link no duplicates.
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    graph = coo_array((np.ones(len(links)), (links.index.to_numpy(), ends)), shape=(size, size))
    return connected_components(graph, directed=False)[1][: len(rows)]
