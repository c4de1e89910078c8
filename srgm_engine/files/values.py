"""Parsers of whole columns of text, from a file or a database.

Each gives the values and a mask of unreadable cells, and raises InputError for a column that is ambiguous.
"""

import pandas as pd

from srgm_engine.files.numbers import DecimalMark, WorkWeek, parse_hours, parse_numbers
from srgm_engine.files.origin import Origin, Parsed, Setting, as_option, in_section
from srgm_engine.files.patterns import matches, trimmed
from srgm_engine.files.times import parse_times

__all__ = [
    "DecimalMark",
    "Origin",
    "Parsed",
    "Setting",
    "WorkWeek",
    "as_option",
    "in_section",
    "parse_flags",
    "parse_hours",
    "parse_numbers",
    "parse_times",
]

_YES = r"-?1(?:[.,]0+)?|true|t|yes|y|x|on|✓|✔|wahr|ja|vrai|oui|verdadero|s[ií]"
_NO = r"0(?:[.,]0+)?|false|f|no|n|off|-+|falsch|nein|faux|non|falso"


def parse_flags(values: pd.Series) -> Parsed:
    """Plain bool values: an empty or unreadable cell is False."""
    text = trimmed(values)
    flags = pd.Series(matches(text, _YES), index=text.index)
    return Parsed(flags, text.notna() & ~flags & ~matches(text, _NO))
