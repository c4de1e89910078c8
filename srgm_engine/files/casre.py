"""Reads CASRE's data files: a line with the unit of time, and then rows of numbers with no header."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pandas as pd

from srgm_engine.errors import InputError
from srgm_engine.files.encodings import decode_lines
from srgm_engine.files.frame import table_from_frame
from srgm_engine.files.origin import as_option
from srgm_engine.files.table import Table, read_bytes

# Larger files were not laid out by hand, and are not read twice.
MOST_BYTES_BY_HAND = 2_000_000
_NUMBER = r"\d+(?:\.\d*)?(?:[eE][-+]?\d+)?"
ROW_OF_NUMBERS = re.compile(rf"{_NUMBER}(?:[\s,;]+{_NUMBER})*")
_UNIT = re.compile(r"(?:second|minute|hour|day|week|month|year)s?", re.IGNORECASE)


def read_casre(path: Path) -> Table | None:
    lines = lines_of_small_file(path)
    if len(lines) < 2 or not _UNIT.fullmatch(lines[0]) or not all(map(ROW_OF_NUMBERS.fullmatch, lines[1:])):
        return None
    rows = [line.split() for line in lines[1:]]
    if (widths := set(map(len, rows))) == {3}:
        frame = pd.DataFrame(rows).iloc[:, :2].set_axis(["FN", "IF"], axis=1)
    elif widths in ({4}, {7}):
        # An interval has a row for each severity.
        numbers = pd.DataFrame(rows).astype(float).groupby(0, sort=False).agg({1: "sum", 2: "first"})
        frame = pd.DataFrame({"period": numbers.index, "FC": numbers[1], "cum_time": numbers[2].cumsum()})
    else:
        return None
    return replace(table_from_frame(frame.reset_index(drop=True), as_option), name=f"{path}, a CASRE file")


def lines_of_small_file(path: Path) -> list[str]:
    with suppress(InputError, OSError):
        if path.is_file() and path.stat().st_size <= MOST_BYTES_BY_HAND:
            return list(
                filter(None, map(str.strip, decode_lines(read_bytes(path), "", "latin-1", as_option)))
            )
    return []
