"""A data frame as a table. Its numbers become text only where a check or a message needs that."""

from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa

from srgm_engine.errors import InputError
from srgm_engine.files.origin import Setting
from srgm_engine.files.patterns import TEXT, trimmed
from srgm_engine.files.table import Table
from srgm_engine.stats.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class _FrameTable(Table):
    """Its `cells` are as the frame holds them."""

    _text: dict[int, pd.Series] = field(default_factory=dict, repr=False)
    _numbers: dict[int, Floats] = field(default_factory=dict, repr=False)

    def column(self, position: int) -> pd.Series:
        if position not in self._text:
            self._text[position] = trimmed(self.cells[position])
        return self._text[position]

    def numbers(self, position: int) -> Floats | None:
        return self._numbers.get(position)

    def distinct(self, position: int) -> tuple[Ints, list[str]]:
        if self.cells[position].dtype == TEXT:
            text = pa.array(self.cells[position].array)
            coded = (text.combine_chunks() if isinstance(text, pa.ChunkedArray) else text).dictionary_encode()
            names = coded.dictionary.to_pylist()
            if not coded.null_count and all(name and name == name.strip() for name in names):
                return coded.indices.to_numpy().astype(np.int64), names
        return super().distinct(position)

    def leading(self, position: int, count: int) -> pd.Series:
        if position in self._numbers:
            return trimmed(self.cells[position].dropna()[:count])
        return super().leading(position, count)


def table_from_frame(frame: pd.DataFrame, setting: Setting) -> Table:
    """Its rows count from 0. A named index counts as columns."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"A pandas data frame is needed, not {type(frame).__name__}.")
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    if not frame.index.equals(pd.RangeIndex(len(frame))):
        frame = frame.reset_index(drop=True)
    headers, columns = zip(*frame.items(), strict=True) if frame.shape[1] else ((), ())
    return _FrameTable(
        "The data frame",
        [str(header) for header in headers],
        np.arange(len(frame)),
        list(columns),
        number_cells=[_number_cells(column) for column in columns],
        setting=setting,
        _numbers={n: each for n, each in enumerate(map(_finite_numbers, columns)) if each is not None},
    )


def _finite_numbers(column: pd.Series) -> Floats | None:
    # A narrower float goes by its text, in which 0.1 is 0.1.
    if not (column.dtype.kind in "iu" or column.dtype.type is np.float64):
        return None
    numbers = column.to_numpy(np.float64, copy=True)
    return None if np.isinf(numbers).any() else numbers


def _number_cells(column: pd.Series) -> Bools:
    if column.dtype.kind in "iuf" or isinstance(column.dtype, pd.StringDtype):
        return np.full(len(column), column.dtype.kind in "iuf")
    return np.array([type(cell) in (int, float, np.float64, Decimal) for cell in column], dtype=bool)
