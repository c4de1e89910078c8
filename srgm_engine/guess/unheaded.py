"""Notices a quantity that goes on in the next column, which has no heading of its own."""

import re

from srgm_engine.files.origin import quoted
from srgm_engine.files.patterns import floats, matches
from srgm_engine.files.table import Table

# This is how pandas and Excel's tables name a column that has no heading.
_NO_HEADING = re.compile(r"|Unnamed: \d+|Column ?\d+")


def split_column(table: Table, position: int) -> str | None:
    """The problem and its remedy, if the column after this one may be its second part."""
    beside = position + 1
    if beside == len(table.headers) or not _NO_HEADING.fullmatch(table.headers[beside]):
        return None
    own, cells = table.column(position), table.column(beside)
    amounts = matches(cells, r"\d[\d.,: ]*(?:h|hrs?|m|min)?\.?")
    # A single number may be a total or a remark, unless it stands in for an empty cell.
    if amounts.sum() < cells.count() / 2 or (amounts.sum() < 2 and not (amounts & own.isna()).any()):
        return None
    numbers, others = (floats(x.where(matches(x, r"\d+(?:\.\d+)?"))) for x in (own, cells))
    if (abs(numbers.cumsum() - others) < 0.01).all():
        return None
    heading = quoted(table.headers[position])
    return (
        f"{table.name}, column {beside + 1}, has no heading, but has numbers right beside {heading}. If they "
        f"are a part of {heading}, add the two up in one column. Otherwise give it a heading of its own."
    )
