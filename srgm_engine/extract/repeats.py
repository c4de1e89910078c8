"""Keeps one row for each id in a release, the same one whatever order the rows came in."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from srgm_engine.extract.rows import Rows
from srgm_engine.stats.arrays import Bools, Ints


def exclude_repeats(rows: Rows, id_column: str, latest_by: Sequence[str] = ()) -> Ints:
    """Returns the positions of the rows that are kept, in order of release and id.

    Of rows that differ, the one with the latest `latest_by` stays, and then the one with the most in it.
    """
    release_of = rows.scope.factorize(sort=True)[0]
    # Ids are sorted sooner once those of each release lie together in memory.
    order: Ints = pc.sort_indices(pa.array(release_of)).to_numpy().astype(np.int64)
    order = order[rows.kept[order]]
    releases, ids = release_of[order], pa.array(rows.frame[id_column]).take(order)
    keys = pa.table({"release": releases, "id": ids}).combine_chunks()
    by_id: Ints = pc.sort_indices(keys, [("release", "ascending"), ("id", "ascending")]).to_numpy()
    order, ids = order[by_id], keys["id"].take(by_id)
    same_as_next = (releases[1:] == releases[:-1]) & np.asarray(pc.equal(ids[1:], ids[:-1]), dtype=bool)
    if same_as_next.any():
        involved = order[np.append(same_as_next, False) | np.append(False, same_as_next)]
        repeated = rows.frame.iloc[involved].assign(release_id=release_of[involved])
        _resolve(rows, repeated, ["release_id", id_column], latest_by)
    return order[rows.kept[order]]


def _resolve(rows: Rows, repeated: pd.DataFrame, key: list[str], latest_by: Sequence[str]) -> None:
    values = [column for column in rows.table.columns if column not in key]
    preference = list(dict.fromkeys([*latest_by, "filled", *values, "version"]))
    repeated = repeated.assign(filled=repeated[values].count(axis=1)).sort_values(preference, ascending=False)

    def among_all(which: pd.Series) -> Bools:
        found = np.zeros(len(rows.frame), dtype=bool)
        found[which.index[which]] = True
        return found

    copies = repeated.duplicated(list(dict.fromkeys([*key, *values, "version"])))
    rows.exclude(among_all(copies), "repeated_row", "It is a copy of another row, which is used.")
    rows.exclude(
        among_all(repeated.duplicated([*key, *values])),
        "same_release",
        "Its version {} is in the same release as another of its versions, and it counts there once.",
        rows.frame["version"],
    )
    rows.exclude(
        among_all(repeated.duplicated(key)),
        "conflicting_id",
        "Another row has the same id and other values, and is used instead.",
    )
