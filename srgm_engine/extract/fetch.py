"""Streams a query's rows into columns of text, the one form that every database's values can take."""

import selectors
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from typing import Any

import numpy as np
import psycopg
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
from sqlalchemy import Connection

from srgm_engine.stats.arrays import Bools

_BATCH_BYTES = 4 << 20
_BATCH_ROWS = 20_000
# real, double precision and numeric.
_POSTGRES_FRACTION_TYPES = (700, 701, 1700)
_VERSIONS = ("release_id", "fix_version")


@dataclass(frozen=True)
class Fetched:
    table: pa.Table
    # For each of _VERSIONS, the rows in which the database holds it as a number that can have a fraction.
    are_numbers: Mapping[str, Bools]


def copy_from_postgres(connection: psycopg.Connection[Any], sql: str, names: Sequence[str]) -> Fetched:
    schema = pa.schema([(name, pa.large_string()) for name in names])
    described = connection.execute(f"{sql} LIMIT 0".encode()).description or []
    numeric = [
        name
        for name, column in zip(names, described, strict=True)
        if column.type_code in _POSTGRES_FRACTION_TYPES
    ]

    def parse(batch: bytearray) -> pa.Table:
        return pyarrow.csv.read_csv(
            pa.BufferReader(batch),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=len(batch) + 1),
            pyarrow.csv.ParseOptions(newlines_in_values=True, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types=schema, null_values=[""], strings_can_be_null=True),
        )

    batches = _copy_batches(connection.pgconn, f"COPY ({sql}) TO STDOUT (FORMAT csv)")
    # The server stands still whenever we do not read, so another thread parses.
    with ThreadPoolExecutor(1) as parser:
        table = pa.concat_tables([schema.empty_table(), *parser.map(parse, batches)])
    return Fetched(table, {name: np.full(len(table), name in numeric) for name in _VERSIONS})


def _copy_batches(line: psycopg.pq.abc.PGconn, statement: str) -> Iterator[bytearray]:
    """Whole CSV rows, a few megabytes at a time.

    This talks to libpq itself, because psycopg's `Copy` sets up a wait for every single row.
    """
    line.send_query(statement.encode())
    with selectors.DefaultSelector() as selector:
        selector.register(line.socket, selectors.EVENT_WRITE)
        while line.flush():
            selector.select()
        selector.modify(line.socket, selectors.EVENT_READ)

        def receive() -> None:
            selector.select()
            line.consume_input()

        def check_result() -> None:
            while line.is_busy():
                receive()
            result = line.get_result()
            if result and result.status == psycopg.pq.ExecStatus.FATAL_ERROR:
                raise psycopg.errors.error_from_result(result)

        check_result()
        batch = bytearray()
        while True:
            size, row = line.get_copy_data(1)
            if size > 0:
                batch += row
            elif size < 0:
                break
            elif len(batch) < _BATCH_BYTES:
                receive()
            else:
                yield batch
                batch = bytearray()
        # The command's own result, and then the end of results.
        check_result()
        check_result()
    if batch:
        yield batch


def fetch_in_chunks(connection: Connection, sql: str, names: Sequence[str]) -> Fetched:
    batches = [pa.schema([(name, pa.large_string()) for name in names]).empty_table()]
    are_numbers: dict[str, list[bool]] = {name: [] for name in _VERSIONS}
    with connection.exec_driver_sql(sql, execution_options={"stream_results": True}) as result:
        for rows in result.partitions(_BATCH_ROWS):
            columns = dict(zip(names, zip(*rows, strict=True), strict=True))
            for name, flags in are_numbers.items():
                flags += [isinstance(value, float | Decimal) for value in columns.get(name, ())]
            batches.append(pa.table({name: _as_text(values) for name, values in columns.items()}))
    return Fetched(
        pa.concat_tables(batches), {name: np.array(flags, dtype=bool) for name, flags in are_numbers.items()}
    )


def _as_text(values: Sequence[object]) -> pa.Array:
    kinds = set(map(type, values)) - {type(None)}
    if kinds == {int}:
        values = [None if value is None else str(value) for value in values]
    elif kinds - {str}:
        values = [None if value is None else _text_of(value) for value in values]
    # PostgreSQL cannot store NUL, so it must not reach the warehouse.
    return pc.replace_substring(pa.array(values, pa.large_string()), "\0", "")


def _text_of(value: object) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else repr(value)
    if isinstance(value, bytes):
        # MySQL's BIT(1) is one byte.
        return str(value[0]) if value in (b"\0", b"\1") else value.decode(errors="replace")
    if isinstance(value, timedelta):
        return repr(value / timedelta(hours=1))
    return str(value)
