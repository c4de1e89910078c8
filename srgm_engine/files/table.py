"""The one place that reads a user's file, whatever its format, as columns of text under a header."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple, NoReturn

import numpy as np
import pandas as pd

from srgm_engine.errors import InputError
from srgm_engine.files import limits
from srgm_engine.files.delimited import read_delimited
from srgm_engine.files.encodings import decode_lines
from srgm_engine.files.grid import HeaderNotFound, IsHeader, filled_cells, header_key
from srgm_engine.files.json_records import is_json, read_json
from srgm_engine.files.non_data_rows import Kind, cells_of, extra_rows
from srgm_engine.files.origin import Origin, Setting, as_option, quoted
from srgm_engine.files.ragged import refuse_ragged
from srgm_engine.files.workbook import read_workbook
from srgm_engine.stats.arrays import Bools, Floats, Ints

__all__ = ["HeaderNotFound", "SkippedRow", "Table", "header_key", "read_table", "refuse_cell"]

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_SAMPLE = 2000
# A download reserves its space with zero bytes. No encoding ends a text with this many.
_UNWRITTEN = bytes(8)

# How a text file ends: with a line break, without one, or in unwritten space.
Ending = Literal["whole", "bare", "unwritten"]


class SkippedRow(NamedTuple):
    """A row under the header that is not data. Empty rows are not listed."""

    line: int
    kind: Kind
    text: str


@dataclass(frozen=True)
class Table:
    # The file, and its sheet if it has one, as messages name it.
    name: str
    # As written, repeats kept.
    headers: list[str]
    # Each data row's first line in the file, or its row in the sheet.
    lines: Ints
    cells: list[pd.Series] = field(repr=False)
    # None for a spreadsheet.
    delimiter: str | None = None
    # For each column, which cells a spreadsheet held as numbers.
    number_cells: list[Bools] | None = field(default=None, repr=False)
    skipped: tuple[SkippedRow, ...] = ()
    setting: Setting = as_option
    ending: Ending = "whole"

    def __len__(self) -> int:
        return len(self.lines)

    @cached_property
    def keys(self) -> list[str]:
        return [header_key(header) for header in self.headers]

    def find(self, *names: str) -> list[int]:
        """The columns with any of these names: those of the first name first, then from left to right."""
        keys = self.keys
        wanted = dict.fromkeys(map(header_key, names))
        return [position for name in wanted for position, key in enumerate(keys) if key and key == name]

    def column(self, position: int) -> pd.Series:
        """Trimmed text, missing where empty, indexed from 0 like `lines`."""
        return self.cells[position].copy(deep=False)

    def numbers(self, position: int) -> Floats | None:
        """The column, NaN where empty, if it holds finite numbers that need no reading."""
        return None

    def filled(self, position: int) -> Bools:
        """Which of the column's cells hold something."""
        numbers = self.numbers(position)
        return ~np.asarray(self.column(position).array.isna() if numbers is None else np.isnan(numbers))

    def distinct(self, position: int) -> tuple[Ints, list[str]]:
        """For each row, its place among the column's values in order of appearance; -1 where it is empty."""
        codes, values = self.column(position).array.factorize()
        return codes, np.asarray(values).tolist()

    def leading(self, position: int, count: int) -> pd.Series:
        """The column's first values."""
        return self.column(position).dropna()[:count]

    def sample(self, position: int) -> pd.Series:
        """Enough of a column's values to judge it by."""
        cells = self.column(position).dropna()
        return cells.iloc[:: len(cells) // _SAMPLE + 1]

    def held_numbers(self, position: int) -> Bools:
        """Which cells were a spreadsheet's numbers. There, a version typed as 3.10 has become 3.1."""
        return self.number_cells[position] if self.number_cells else np.zeros(len(self), dtype=bool)

    def row_name(self, row: int) -> str:
        return f"{'line' if self.delimiter else 'row'} {self.lines[row]}"

    def origin(self, position: int) -> Origin:
        """What the value parsers need to know of a column, or of any selection of its rows."""
        return Origin(
            f"{self.name}, column {quoted(self.headers[position])}",
            self.row_name,
            self.setting,
            self.delimiter,
            pd.Series(self.number_cells[position]) if self.number_cells else None,
        )


def refuse_cell(table: Table, position: int, row: int, problem: str) -> NoReturn:
    cell = table.column(position).fillna("").iloc[row]
    subject = quoted(cell) if cell else "the cell"
    raise InputError(f"{table.origin(position).column}, {table.row_name(row)}: {subject} {problem}")


def read_table(
    path: Path | str,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    is_header: IsHeader,
    setting: Setting = as_option,
) -> Table:
    """Reads the rows under the first row that `is_header` accepts, given the `header_key` of its cells.

    Raises HeaderNotFound when there is none. The file's content decides its format, not its name.
    """
    name = str(path)
    data, lines = read_bytes(Path(path)), [""]
    if data.startswith(_WORKBOOK_STARTS):
        grid = read_workbook(data, name, sheet, is_header, setting)
    elif sheet:
        raise InputError(f"{name} is a text file, which has no sheets. Leave out {setting('sheet', sheet)}.")
    else:
        lines = decode_lines(data, name, encoding, setting)
        grid = (
            read_json("".join(lines), name, is_header)
            if is_json(lines)
            else read_delimited(lines, name, is_header)
        )

    filled = filled_cells(grid)
    extras = extra_rows(grid, filled)
    is_data = np.asarray(filled.any(axis=0))
    is_data[list(extras)] = False
    rows = np.flatnonzero(is_data)
    refuse_ragged(grid, rows, filled)
    columns = [column.filter(is_data) for column in grid.columns[: len(grid.headers)]]
    cells = [pd.Series(pd.array(column, dtype="str")) for column in columns]
    return Table(
        grid.name,
        grid.headers,
        grid.lines[rows],
        cells,
        grid.delimiter,
        [each[rows] for each in grid.number_cells] if grid.number_cells else None,
        tuple(
            SkippedRow(int(grid.lines[row]), kind, ", ".join(cells_of(grid, row)))
            for row, kind in sorted(extras.items())
        ),
        setting,
        ending=_ending(data, lines[-1]) if grid.delimiter else "whole",
    )


def _ending(data: bytes, last_line: str) -> Ending:
    if data.endswith(_UNWRITTEN):
        return "unwritten"
    return "whole" if last_line.endswith(("\n", "\r")) else "bare"


def read_bytes(path: Path) -> bytes:
    try:
        limits.refuse_above(limits.MAX_FILE_BYTES, path.stat().st_size, "bytes", str(path))
        with path.open("rb") as file:
            # A pipe has no size until it is read.
            data = file.read() if path.is_file() else file.read(limits.MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(
            f"{path} cannot be read: {error.strerror}. Check the path and its permissions."
        ) from None
    limits.refuse_above(limits.MAX_FILE_BYTES, len(data), "bytes", str(path))
    return data
