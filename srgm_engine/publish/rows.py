"""Moves frames into and out of the warehouse's tables, in bulk."""

import io
import math
from collections.abc import Collection, Iterator
from datetime import date, datetime
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import sqlalchemy as sa

_CHUNK_ROWS = 50_000
# About what a socket holds, so that the server stores one piece while we write the next.
_COPY_ROWS = 1_500
_ARROW_TYPES = {
    str: pa.large_string(),
    int: pa.int64(),
    float: pa.float64(),
    bool: pa.bool_(),
    date: pa.date32(),
    datetime: pa.timestamp("us"),
}


def insert(connection: sa.Connection, table: sa.Table, frame: pd.DataFrame) -> None:
    if frame.empty:
        return
    names = ", ".join(f'"{name}"' for name in frame.columns)
    rows = pa.table({name: _typed(values, table.c[str(name)]) for name, values in frame.items()})
    cursor: Any = connection.connection.cursor()
    if connection.dialect.name == "postgresql":
        with cursor.copy(f"COPY {table.name} ({names}) FROM STDIN (FORMAT csv)") as copy:
            for chunk in rows.to_batches(_COPY_ROWS):
                copy.write(_as_csv(chunk))
        return
    statement = f"INSERT INTO {table.name} ({names}) VALUES ({', '.join('?' * frame.shape[1])})"
    for chunk in rows.to_batches(_CHUNK_ROWS):
        cursor.executemany(statement, zip(*map(_for_sqlite, chunk), strict=True))


def _for_sqlite(column: Any) -> list[Any]:
    """NULL is NaN, which SQLite stores as NULL: Python's driver is slow to bind None, and bool."""
    if pa.types.is_boolean(column.type):
        column = column.cast(pa.int8())
    if pa.types.is_integer(column.type) or pa.types.is_floating(column.type):
        return list(column.to_numpy(zero_copy_only=False).tolist())
    coded = column.cast(pa.large_string()).dictionary_encode()
    values = np.array([*coded.dictionary.to_numpy(zero_copy_only=False), math.nan], dtype=object)
    return list(values[coded.indices.fill_null(-1).to_numpy()].tolist())


def _as_csv(rows: Any) -> bytes:
    buffer = io.BytesIO()
    pyarrow.csv.write_csv(rows, buffer, pyarrow.csv.WriteOptions(include_header=False))
    return buffer.getvalue()


def delete_releases(
    connection: sa.Connection, table: sa.Table, release_ids: Collection[str], *conditions: Any
) -> None:
    """In a table of projects, `release_ids` are projects."""
    key = table.c.release_id if "release_id" in table.c else table.c.project
    for chunk in _chunks(release_ids):
        connection.execute(table.delete().where(key.in_(chunk), *conditions))


def rows_of_releases(connection: sa.Connection, query: Any, release_ids: Collection[str]) -> Iterator[Any]:
    """The query's rows for some releases; it must select a release_id."""
    for chunk in _chunks(release_ids):
        yield from connection.execute(query.where(query.selected_columns.release_id.in_(chunk))).all()


def _chunks(release_ids: Collection[str]) -> list[list[str]]:
    # Both databases limit the parameters of one statement.
    ordered = sorted(release_ids)
    return [ordered[start : start + 5000] for start in range(0, len(ordered), 5000)]


def _typed(values: "pd.Series[Any]", column: sa.Column[Any]) -> Any:
    wanted = _ARROW_TYPES[column.type.python_type]
    array = pa.array(values, from_pandas=True)
    return pa.nulls(len(array), wanted) if array.null_count == len(array) else array.cast(wanted)
