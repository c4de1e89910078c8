"""As `pd.DataFrame(columns)`, whose inspection of the columns would take as long as a small fit."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray
from pandas.api.internals import create_dataframe_from_blocks

from srgm_engine.files.patterns import as_text


def frame_of(columns: Mapping[str, NDArray[Any]]) -> pd.DataFrame:
    arrays, blocks = list(columns.values()), []
    alike: dict[np.dtype[Any], list[int]] = {}
    for place, values in enumerate(arrays):
        if values.dtype == object and isinstance(next((x for x in values if x is not None), None), str):
            text = as_text(pa.array(values, pa.large_string()))
            blocks.append((text, np.array([place])))
        else:
            alike.setdefault(values.dtype, []).append(place)
    blocks += [(np.array([arrays[place] for place in places]), np.array(places)) for places in alike.values()]
    frame: pd.DataFrame = create_dataframe_from_blocks(
        blocks, pd.RangeIndex(len(arrays[0])), _names(*columns).view()
    )
    return frame


@lru_cache
def _names(*names: str) -> pd.Index:
    return pd.Index(names)
