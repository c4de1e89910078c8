"""Regular expressions over whole columns, run by Arrow: pandas' `str.extract` is a Python loop."""

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from srgm_engine.stats.arrays import Bools, Floats

TEXT = pd.StringDtype("pyarrow", np.nan)
_EMPTY, _MISSING = pa.scalar("", pa.large_string()), pa.scalar(None, pa.large_string())


def trimmed(values: pd.Series) -> pd.Series:
    """Text without surrounding space, missing where it is empty."""
    is_quick = values.dtype == TEXT or (isinstance(values.dtype, np.dtype) and values.dtype.kind in "iu")
    text = pc.utf8_trim_whitespace(
        pa.array((values if is_quick else values.astype("str")).array).cast(pa.large_string())
    )
    text = pc.if_else(pc.equal(text, _EMPTY), _MISSING, text)
    return pd.Series(as_text(text), values.index, name=values.name, copy=False)


def as_text(strings: Any) -> Any:
    """Arrow's large strings as a pandas array."""
    return pd.arrays.ArrowStringArray(strings, dtype=TEXT)  # type: ignore[call-arg]


def matches(text: pd.Series, pattern: str) -> Bools:
    """Whether each whole cell fits the pattern, in any case."""
    found = pc.match_substring_regex(pa.array(text), f"(?i)^(?:{pattern})$")
    return np.asarray(found.fill_null(False), dtype=bool).copy()


def groups(text: pd.Series, pattern: str) -> pd.DataFrame:
    """Each whole cell's named groups: empty where one took no part, missing where the cell does not fit."""
    found = pc.extract_regex(pa.array(text), f"(?i)^(?:{pattern})$")
    parts = zip(found.type, found.flatten(), strict=True)
    return pd.DataFrame({field.name: pd.array(part, dtype="str") for field, part in parts}, index=text.index)


def floats(text: pd.Series, empty: float = np.nan) -> Floats:
    """Text already known to be plain numbers, empty or missing."""
    blank = (text == "").to_numpy()
    numbers = np.asarray(pc.cast(pa.array(text.mask(blank)), pa.float64()), dtype=np.float64).copy()
    numbers[blank] = empty
    return numbers
