"""Finds the rows under a header that are not data: totals, notes and the header again."""

import re
from typing import Literal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from srgm_engine.files.grid import Grid, header_key
from srgm_engine.files.patterns import floats, matches
from srgm_engine.stats.arrays import Bools, Floats, Ints

Kind = Literal["totals", "note", "header"]

_WORD = (
    r"(?:(?:grand|sub)[ -]?)?totals?|sum|overall|average|avg|mean|"
    r"summe|gesamt(?:summe|ergebnis)?|ergebnis|somme|totaal|totale|suma|Σ"
)
_TOTALS_LABEL = rf"(?i)^(?:(?:{_WORD})(?:[ :(].*)?|.* (?:{_WORD}):?)$"
_BARE_LABEL = rf"(?i)^(?:{_WORD}):?$"
_AMOUNT = re.compile(r"[-\d][-\d.,:'\s%hms]*[a-z]*|=sum\(.*", re.IGNORECASE)
_MOST_SUMMARIES = 50
_DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{1,4}")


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
    extras.update({row: "note" for row in _where(labels, r"^#(\s|\pL)") if _is_comment(grid, row, lone)})
    rows = rows[~np.isin(rows, list(extras))]
    # A footer is a lone phrase, after rows that have more than that.
    while rows.size > 1 and lone[rows[-1]] and _is_phrase(labels[rows[-1]].as_py()) and not lone[rows[0]]:
        extras[int(rows[-1])] = "note"
        rows = rows[:-1]
    return extras | dict.fromkeys(_summaries(grid, filled, rows), "totals")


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
    return bool(
        under_number and amounts and all(map(_is_amount, amounts)) and not any(map(_DATE.match, cells))
    )


def _is_amount(cell: str) -> bool:
    return bool(_AMOUNT.fullmatch(cell)) and not _DATE.match(cell)


def _is_comment(grid: Grid, row: int, lone: Bools) -> bool:
    return bool(lone[row]) and grid.columns[0][row].is_valid


def _is_phrase(text: str) -> bool:
    return bool(re.search(r"[^\W\d]{3}", text)) and " " in text


def _summaries(grid: Grid, filled: Bools, rows: Ints) -> list[int]:
    """The rows whose numbers only sum up those above, in a way that is no coincidence."""
    if rows.size < 3:
        return []
    first = int(filled[:, rows].any(axis=1).argmax())
    labels = pd.Series(pd.array(grid.columns[first].take(rows), dtype="str")).fillna("")
    # "Overall" under "Sprint 9" and "Sprint 10" stands out, and so does no label at all.
    forms = labels.str.replace(r"\d[\d\W]*", "9", regex=True).to_numpy()
    if (forms == forms[0]).mean() <= 0.5:
        forms = matches(labels, r".*\d.*") + 2 * (labels == "").to_numpy()
    stands_out = (forms != forms[0]) & ((forms == forms[0]).mean() > 0.5)
    found: list[int] = []
    for place in [*np.flatnonzero(stands_out[:-1])[-_MOST_SUMMARIES:].tolist(), len(rows) - 1]:
        # A label that is a number like the others must be their sum too.
        is_free = stands_out[place] or not re.search(r"\d", labels[place])
        columns = [n for n in np.flatnonzero(filled[:, rows[place]]) if n != first or not is_free]
        if not columns or not all(_is_amount(grid.columns[n][rows[place]].as_py()) for n in columns):
            continue
        numbers = np.array([_numbers(grid.columns[n].take(rows[: place + 1])) for n in columns])
        above = np.delete(numbers[:, :-1], found, axis=1)
        blocks = (above, numbers[:, found[-1] + 1 : -1]) if found else (above,)
        if any(_sums_up(numbers[:, -1], block, stands_out[place]) for block in blocks):
            found.append(place)
    return [int(rows[place]) for place in found]


def _sums_up(row: Floats, above: Floats, stands_out: bool) -> bool:
    if above.shape[1] < 2 or not (np.abs(above) < 1e15).all():
        return False
    is_sum = np.isclose(above.sum(axis=1), row, rtol=1e-6)
    if not stands_out:
        # Cumulative values of 0, 0, 5, 5 end in their sum too.
        return bool(
            len(row) > 1 and above.shape[1] > 3 and is_sum.all() and np.count_nonzero(above, axis=1).min() > 2
        )
    means = above.mean(axis=1)
    is_mean = np.any([np.isclose(means.round(digits), row) for digits in (0, 1, 2, 3, 9)], axis=0)
    # One whole number may well be the mean of the others by chance.
    return bool(
        row.any()
        and (is_sum.all() or (is_mean.all() and (row % 1 > 0).any() and np.ptp(above, axis=1).any()))
    )


def _numbers(cells: pa.ChunkedArray) -> Floats:
    """An empty cell is 0, and any other that is no number NaN."""
    text = pd.Series(pd.array(cells, dtype="str")).fillna("0").str.replace(",", ".")
    return floats(text.where(matches(text, r"-?\d+(?:\.\d+)?")))
