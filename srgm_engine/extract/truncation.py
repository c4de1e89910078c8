"""Signs that an export was cut off while it was being written."""

import pandas as pd

from srgm_engine.files.table import Table

# A newly filed report may well be the only one without these.
_MAY_BE_EMPTY = (
    "release_id",
    "severity",
    "resolution",
    "triaged_at",
    "resolved_at",
    "duplicate_of",
    "component",
    "fix_version",
)
# With fewer rows, a column may be full by chance. With more shapes, it is free text.
_ENOUGH_ROWS, _MOST_SHAPES = 20, 8
_ID_OR_VERSION = r"\D*\d+(?:\.\d+)*"


def is_truncated(table: Table, last_column: str | None) -> bool:
    """Whether the file ends in unwritten space, or in a cell that is only the start of a value.

    Many whole files lack the final line break, so that alone is no sign. `last_column` is the generic
    column that the last one is read as, if any.
    """
    if table.ending != "bare" or len(table) < 2:
        return table.ending == "unwritten"
    cells = table.column(len(table.headers) - 1)
    value, others = cells.iloc[-1], cells.iloc[:-1]
    if pd.isna(value):
        return last_column not in _MAY_BE_EMPTY and len(others) >= _ENOUGH_ROWS and bool(others.notna().all())
    others = others.dropna().drop_duplicates()
    # The id 12 is no piece of the id 120, nor the version 1.1 of 1.10.
    if (others == value).any() or others.str.fullmatch(_ID_OR_VERSION).all():
        return False
    if others[others.str.startswith(value)].str.slice(len(value), len(value) + 1).str.isalnum().any():
        return True
    # Dates all have one of a few shapes, such as 99/aaa/99 9:99 aa.
    shapes, shape = set(_shapes(others)), _shapes(cells.iloc[-1:]).iloc[0]
    is_start = shape not in shapes and any(each.startswith(shape) for each in shapes)
    return "9" in shape and len(shapes) <= _MOST_SHAPES and is_start


def _shapes(values: "pd.Series[str]") -> "pd.Series[str]":
    return values.str.replace("[A-Za-z]", "a", regex=True).str.replace("[0-9]", "9", regex=True)
