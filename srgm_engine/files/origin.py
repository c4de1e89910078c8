"""Where a column of values came from, so that a message can name the row and the setting that settles it."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

# Words one setting and its value, such as ("decimal", ","), the way this user has to give it.
Setting = Callable[[str, str | float], str]


def as_option(key: str, value: str | float) -> str:
    """On the command line: `--decimal ","`."""
    return f"--{key.replace('_', '-')} {json.dumps(value, ensure_ascii=False)}"


def as_argument(key: str, value: str | float) -> str:
    """In a Python call: `decimal=','`."""
    return f"{key}={value!r}"


def in_section(section: str) -> Setting:
    """In the configuration: `decimal = "," under [tracker.reports]`."""
    return lambda key, value: f"{key} = {json.dumps(value, ensure_ascii=False)} under [{section}]"


def quoted(text: str) -> str:
    """A cell as a message shows it: short, on one line and without control characters."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(names: Sequence[str], most: int = 20) -> str:
    distinct = list(dict.fromkeys(filter(None, names)))
    return ", ".join(map(quoted, distinct[:most])) + (", ..." if len(distinct) > most else "")


@dataclass(frozen=True)
class Origin:
    """`Table.origin` makes one for a file's column; a database column needs only the first three fields."""

    # The file or table and the column: "hours.csv, column 'Hours'".
    column: str
    # Names the row that has this index label: "line 7", "report 1234".
    row: Callable[[Any], str] = "row {}".format
    setting: Setting = as_option
    delimiter: str | None = None
    # By index label, the cells that a spreadsheet held as numbers: their point is always a decimal point.
    number_cells: pd.Series | None = None

    def cell(self, values: pd.Series, position: int) -> str:
        """One value and its place: "'1.234' in line 7"."""
        return f"{quoted(values.iloc[position])} in {self.row(values.index[position])}"


class Parsed(NamedTuple):
    """Both have the index of the text. An empty cell gives a missing value, and is not unreadable."""

    values: pd.Series
    unreadable: pd.Series
