"""Notices a quantity that goes on in another column."""

import re
from collections.abc import Iterable

from srgm_engine.files.origin import listed, quoted
from srgm_engine.files.patterns import floats, matches
from srgm_engine.files.table import Table

# This is how pandas and Excel's tables name a column that has no heading.
_NO_HEADING = re.compile(r"|Unnamed: \d+|Column ?\d+")
_MINUTES = re.compile(r"(?i)\W*(?:m|mins?|minut\w*)\W*")
_WORK = re.compile(
    r"(?i)hour|hrs|\(h\)|overtime|shift|night|weekend|shore|manual|automat|stunden|heures|horas"
)
_NOT_SPENT = re.compile(
    r"(?i)plan|estimat|budget|remain|left|cum|total|sum|bill|rate|cost|per\b|/ ?(?:h|day|week)\b|case|tests|%"
)
_AMOUNT = r"\d[\d.,: ]*(?:h|hrs?|m|min)?\.?"


def split_column(table: Table, position: int) -> str | None:
    """The problem and its remedy, if the column after this one may be its second part."""
    beside = position + 1
    if beside == len(table.headers):
        return None
    is_minutes = _MINUTES.fullmatch(table.headers[beside])
    if not is_minutes and not _NO_HEADING.fullmatch(table.headers[beside]):
        return None
    own, cells, heading = table.column(position), table.column(beside), quoted(table.headers[position])
    if is_minutes:
        if not cells.count() or not matches(cells.dropna(), r"[0-5]?\d").all():
            return None
        return (
            f"{table.name} has hours in {heading} and minutes in {quoted(table.headers[beside])}. "
            "Add the two up in one column, as 1.5 or 1:30."
        )
    amounts = matches(cells, _AMOUNT)
    # A single number may be a total or a remark, unless it stands in for an empty cell.
    if amounts.sum() < cells.count() / 2 or (amounts.sum() < 2 and not (amounts & own.isna()).any()):
        return None
    numbers, others = (floats(x.where(matches(x, r"\d+(?:\.\d+)?"))) for x in (own, cells))
    if (abs(numbers.cumsum() - others) < 0.01).all():
        return None
    return (
        f"{table.name}, column {beside + 1}, has no heading, but has numbers right beside {heading}. If they "
        f"are a part of {heading}, add the two up in one column. Otherwise give it a heading of its own."
    )


def further_hours(table: Table, position: int, unused: Iterable[int]) -> str | None:
    """A warning, if unused columns hold hours too. They may be meant to stay out."""
    headings = [
        table.headers[n]
        for n in unused
        if _WORK.search(table.headers[n])
        and not _NOT_SPENT.search(table.headers[n])
        and matches(table.column(n).dropna(), _AMOUNT).mean() > 0.8
    ]
    if not headings or re.search("(?i)total|sum", table.headers[position]):
        return None
    return (
        f"{table.name}: only {quoted(table.headers[position])} is read as test time, and not "
        f"{listed(headings)}. If those count too, add them up in one column."
    )
