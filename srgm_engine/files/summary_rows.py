"""Finds the rows whose numbers only sum up the others, whatever they are called."""

import re

import numpy as np
import pandas as pd
import pyarrow as pa

from srgm_engine.files.grid import Grid
from srgm_engine.files.patterns import floats, matches
from srgm_engine.stats.arrays import Bools, Floats, Ints

DATE = re.compile(r"\d{1,4}([-/.])\w{1,9}\1\d{1,4}")

_MOST_SUMMARIES, _LONGEST_RUN = 50, 200
# How many additions must come out right to rule out chance: under an odd label, and under any other.
_ODD_PROOF, _PROOF = 2, 5


def summary_rows(grid: Grid, filled: Bools, rows: Ints) -> list[int]:
    """Among `rows`. `filled` tells which cells hold something, as columns by rows."""
    if rows.size < 3:
        return []
    first = _label_column(grid, filled, rows)
    labels = _text(grid.columns[first].take(rows)).fillna("")
    forms = labels.str.replace(r"\d+", "9", regex=True)
    # "Overall" stands out under "Sprint 9" and "Sprint 10", and under "Sep 23" and "Oct 23".
    is_odd = _rare(forms)
    is_odd = is_odd if is_odd.any() else _rare(pd.Series(matches(labels, r".*\d.*") + 2 * (labels == "")))
    found: list[int] = []
    for place in sorted({0, *np.flatnonzero(is_odd)[-_MOST_SUMMARIES:].tolist(), len(rows) - 1}):
        cells = {n: grid.columns[n][rows[place]].as_py() for n in np.flatnonzero(filled[:, rows[place]])}
        if (
            any(DATE.match(cell) for cell in cells.values())
            or sum(not x[0].isdigit() for x in cells.values()) > 3
        ):
            continue
        # A label that is numbered like its neighbour's is a period, unless it is their sum too.
        is_in_line = "9" in forms[place] and forms[place] == forms[place - 1 if place else 1]
        columns = [n for n in cells if n != first or is_in_line]
        numbers = np.array([_numbers(grid.columns[n].take(rows)) for n in columns]).reshape(-1, len(rows))
        above = np.delete(numbers[:, :place], found, axis=1)
        blocks = [above, numbers[:, max(found, default=-1) + 1 : place]] if place else [numbers[:, 1:]]
        for block in blocks:
            is_sum = np.isclose(block.sum(axis=1), numbers[:, place], rtol=1e-6)
            proof = (np.count_nonzero(block[is_sum], axis=1) - 1).clip(0).sum()
            if is_odd[place]:
                is_summary = proof >= _ODD_PROOF or _is_mean(numbers[:, place], block)
            else:
                # In a steep fall, the first period may well find as many defects as all the others.
                is_sure = is_sum.all() and len(columns) > 1 if is_in_line else place or is_sum.sum() > 1
                is_summary = bool(is_sure and proof >= _PROOF)
            # A total that is out of date, or a target: no one period comes near all the others.
            is_huge = (numbers[:, place] >= 0.7 * block.sum(axis=1)) & (np.count_nonzero(block, axis=1) > 5)
            if is_summary or (place and not is_in_line and is_huge.sum() > 1):
                found.append(place)
                break
    return [int(rows[place]) for place in found]


def ends_a_run(grid: Grid, row: int) -> bool:
    """Whether the row's last number is the sum of those just above it."""
    column = next(each for each in reversed(grid.columns) if each[row].is_valid)
    *above, last = _numbers(column[max(row - _LONGEST_RUN, 0) : row + 1])
    return bool(np.isclose(np.cumsum(above[::-1]), last).any())


def _label_column(grid: Grid, filled: Bools, rows: Ints) -> int:
    """The first column, unless that is numbers throughout and another is text throughout."""
    used = np.flatnonzero(filled[:, rows].any(axis=1)).tolist()
    ends = rows[[0, 1, -2, -1]]
    is_text = {n: np.isnan(_numbers(grid.columns[n].take(ends))) for n in used}
    if is_text[used[0]].any() or not filled[used[0], rows].all():
        return int(used[0])
    return int(next((n for n in used if is_text[n].all()), used[0]))


def _rare(kinds: pd.Series) -> Bools:
    shares = kinds.value_counts(normalize=True)
    return np.asarray((kinds != shares.index[0]) & (shares.iloc[0] > 0.5))


def _is_mean(row: Floats, above: Floats) -> bool:
    """One whole number may well be the mean of the others by chance."""
    if above.shape[1] < 2:
        return False
    means = above.mean(axis=1)
    fits = np.any([np.isclose(means.round(digits), row) for digits in (0, 1, 2, 3, 9)], axis=0)
    return bool((fits | np.isnan(row)).all() and (row % 1 > 0).any() and (np.ptp(above, axis=1) > 0).any())


def _text(cells: pa.ChunkedArray) -> pd.Series:
    return pd.Series(pd.array(cells, dtype="str"))


def _numbers(cells: pa.ChunkedArray) -> Floats:
    """An empty cell is 0, and any other that is no number NaN."""
    text = _text(cells).fillna("0").str.replace(",", ".")
    return floats(text.where(matches(text, r"-?\d{1,15}(?:\.\d+)?")))
