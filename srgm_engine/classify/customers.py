"""Tells which reports customers found, by their `found_by` and the setting `customer_sources`."""

import re
from collections.abc import Iterator, Sequence

import pandas as pd

from srgm_engine.classify.closure import coded_words
from srgm_engine.config.classify import word_key
from srgm_engine.errors import near_miss
from srgm_engine.stats.arrays import Bools


def are_from_customers(found_by: "pd.Series[str]", sources: Sequence[str]) -> Bools:
    """A cell with several values needs only one of them. An empty cell counts only if "" is a source."""
    wanted = set(map(word_key, sources))
    codes, values = coded_words(found_by)
    return pd.Series([bool(wanted & _keys(each)) for each in values], dtype=bool).to_numpy()[codes]


def unmatched_sources(found_by: "pd.Series[str]", sources: Sequence[str]) -> Iterator[str]:
    """A sentence for each source that no report has."""
    values = found_by.fillna("").unique().tolist() if sources else []
    known = {key for each in values for key in _keys(each)}
    for source in sources:
        if word_key(source) not in known:
            hint = near_miss(source, values) or ""
            yield f'No report has the found_by "{source}", which customer_sources lists. {hint}'.strip()


def _keys(cell: str) -> set[str]:
    return {word_key(cell), *filter(None, map(word_key, re.split(r"[,;|\n]", cell)))}
