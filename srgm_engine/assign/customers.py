"""Tells which reports customers found, by their `found_by` and the setting `customer_sources`."""

import re
from collections.abc import Iterator, Sequence
from datetime import date

import pandas as pd

from srgm_engine.config.classify import word_key
from srgm_engine.errors import near_miss
from srgm_engine.stats.arrays import Bools

# As many reports that were due from customers, with none come, are no chance.
_OVERDUE = 10


def are_from_customers(found_by: "pd.Series[str]", sources: Sequence[str]) -> Bools:
    """A cell with several values needs only one of them. An empty cell counts only if "" is a source."""
    wanted = set(map(word_key, sources))
    codes, values = pd.factorize(found_by.fillna(""))
    return pd.Series([bool(wanted & _keys(each)) for each in values], dtype=bool).to_numpy()[codes]


def unmatched_sources(found_by: "pd.Series[str]", sources: Sequence[str]) -> Iterator[str]:
    """A sentence for each source that no report has."""
    values = found_by.fillna("").unique().tolist() if sources else []
    known = {key for each in values for key in _keys(each)}
    for source in sources:
        if word_key(source) not in known:
            hint = near_miss(source, values) or ""
            yield f'No report has the found_by "{source}", which customer_sources lists. {hint}'.strip()


def unmarked_spans(reports: pd.DataFrame) -> list[tuple[date, date]]:
    """The times in which a project's reports from customers seem not to be marked as such.

    Those are the gaps between such reports in which too many were due, and enough others have a found_by that
    is empty or is seen only there. A gap that still lasts ends on `date.max`.
    """
    reports = reports.sort_values("reported_at", kind="stable")
    times, is_customers = reports["reported_at"], reports["is_from_customer"].to_numpy()
    if not is_customers.any():
        return [(date.min, date.max)]
    first, last = times[is_customers].iloc[[0, -1]]
    share = is_customers[times.between(max(first, last - pd.Timedelta(weeks=52)), last)].mean()
    gaps = pd.Series(is_customers.cumsum(), reports.index)
    is_unknown = ~(gaps.groupby(reports["found_by"]).transform("nunique") > 1)
    by_gap = is_unknown[~is_customers].groupby(gaps).agg(["size", "mean"])
    suspect = by_gap.index[(share * by_gap["size"] >= _OVERDUE) & (by_gap["mean"] >= share / 2)]
    edges = [date.min, *times[is_customers].dt.date, date.max]
    return [(edges[gap], edges[gap + 1]) for gap in suspect]


def _keys(cell: str) -> set[str]:
    return {word_key(cell), *filter(None, map(word_key, re.split(r"[,;|\n]", cell)))}
