"""The most that is read from one file: far above real use, so that a wrong file is refused at once."""

from srgm_engine.errors import InputError

MAX_FILE_BYTES = 500_000_000
# A workbook's size once unzipped.
MAX_UNPACKED_BYTES = 1_000_000_000
MAX_ROWS = 2_000_000
# A quoted cell can have many lines.
MAX_LINES = 20_000_000
MAX_COLUMNS = 16_384
# Rows times columns of a text file.
MAX_CELLS = 200_000_000
# Rows times columns, up to a sheet's last used cell.
MAX_SHEET_CELLS = 30_000_000
# The rows from the top among which the header is looked for.
MAX_HEADER_ROW = 100
# Periods or failure times of one release in a series file.
MAX_SERIES_ROWS = 100_000
MAX_RELEASES = 50_000
# Beyond this, float64 no longer holds every whole number.
MAX_AMOUNT = 1e15


def refuse_above(limit: int, found: int, unit: str, name: str) -> None:
    if found > limit:
        raise InputError(
            f"{name} is over the limit of {limit:,} {unit}. "
            "Check that it is the right file, and remove the rows and columns that are not needed."
        )


def refuse_width(columns: int, name: str) -> None:
    refuse_above(MAX_COLUMNS, columns, "columns", name)


def refuse_size(rows: int, columns: int, name: str) -> None:
    refuse_width(columns, name)
    refuse_above(MAX_ROWS, rows, "rows", name)
    refuse_above(MAX_CELLS, rows * columns, "cells", name)
