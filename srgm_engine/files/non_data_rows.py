"""Finds the rows under a header that are not data: totals, notes and the header again."""

import re
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from srgm_engine.files.grid import Grid, header_key
from srgm_engine.files.summary_rows import DATE, ends_a_run, summary_rows
from srgm_engine.stats.arrays import Bools

Kind = Literal["totals", "note", "header"]

_WORD = (
    r"(?:(?:grand|sub)[ -]?)?totals?|sum|overall|average|avg|mean|"
    r"summe|gesamt(?:summe|ergebnis)?|ergebnis|somme|totaal|totale|suma|Σ"
)
_TOTALS_LABEL = rf"(?i)^(?:(?:{_WORD})(?:[ :(].*)?|.* (?:{_WORD}):?)$"
_BARE_LABEL = rf"(?i)^(?:{_WORD}):?$"
_AMOUNT = re.compile(r"[-\d][-\d.,:'\s%hms]*[a-z]*|=sum\(.*", re.IGNORECASE)


def extra_rows(grid: Grid, filled: Bools) -> dict[int, Kind]:
    """By position. `filled` tells which cells hold something, as columns by rows."""
    rows = np.flatnonzero(filled.any(axis=0))
    if not rows.size:
        return {}
    labels = pc.coalesce(*grid.columns)
    extras: dict[int, Kind] = dict.fromkeys(_repeated_headers(grid, labels), "header")
    for row in _where(labels, _TOTALS_LABEL):
        if _is_totals(grid, labels, row):
            extras[row] = "totals"
    # A release's own totals have its name first, and the label where the week or the date would be.
    for column in grid.columns[1:3]:
        extras.update(
            {row: "totals" for row in _where(column, _BARE_LABEL) if _is_subtotal(grid, column, row)}
        )
    lone = filled.sum(axis=0) == 1
    comments = (row for row in _where(labels, r"^#(\s|\pL)") if lone[row] and grid.columns[0][row].is_valid)
    extras.update(dict.fromkeys(comments, "note"))
    rows = rows[~np.isin(rows, list(extras))]
    # A footer is a lone phrase, after rows that have more than that.
    while rows.size > 1 and lone[rows[-1]] and _is_phrase(labels[rows[-1]].as_py()) and not lone[rows[0]]:
        extras[int(rows[-1])] = "note"
        rows = rows[:-1]
    return extras | dict.fromkeys(summary_rows(grid, filled, rows), "totals")


def cells_of(grid: Grid, row: int) -> list[str]:
    return [cell for column in grid.columns if (cell := column[row].as_py())]


def _where(labels: pa.ChunkedArray, pattern: str) -> list[int]:
    found = pc.match_substring_regex(labels, pattern).fill_null(False)
    return [int(row) for row in np.flatnonzero(np.asarray(found))]


def _repeated_headers(grid: Grid, labels: pa.ChunkedArray) -> list[int]:
    """Exports joined end to end bring their headers along."""
    names = [header for header in grid.headers if header]
    alike = np.flatnonzero(np.asarray(pc.equal(labels, names[0]).fill_null(False))).tolist()
    keys = [header_key(name) for name in names]
    return [row for row in alike if [header_key(cell) for cell in cells_of(grid, row)] == keys]


def _is_totals(grid: Grid, labels: pa.ChunkedArray, row: int) -> bool:
    # A label shared with a neighbour is the name of a release, even if that is "Total".
    if any(labels[other] == labels[row] for other in (row - 1, row + 1) if 0 <= other < len(labels)):
        return False
    return all(map(_is_amount, cells_of(grid, row)[1:]))


def _is_subtotal(grid: Grid, column: pa.ChunkedArray, row: int) -> bool:
    cells = cells_of(grid, row)
    label = cells.index(column[row].as_py())
    under_number = row > 0 and re.search(r"\d", column[row - 1].as_py() or "")
    amounts = cells[label + 1 :]
    if not amounts or not all(map(_is_amount, amounts)):
        return False
    return bool(under_number and not any(map(DATE.match, cells))) or ends_a_run(grid, row)


def _is_amount(cell: str) -> bool:
    return bool(_AMOUNT.fullmatch(cell)) and not DATE.match(cell)


def _is_phrase(text: str) -> bool:
    return bool(re.search(r"[^\W\d]{3}", text)) and " " in text
