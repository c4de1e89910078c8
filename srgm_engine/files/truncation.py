"""Signs that a text file was cut off while it was being written."""

import re

import pandas as pd

# A download reserves its space with zero bytes. No encoding ends a text with this many.
_UNWRITTEN = bytes(8)


def is_truncated(data: bytes, last_line: str, last_column: pd.Series) -> bool:
    """Whether the file ends in unwritten space, or in the middle of a value that other rows have in full.

    Many whole files lack the final line break, so that alone is no sign.
    """
    if data.endswith(_UNWRITTEN):
        return True
    if last_line.endswith(("\n", "\r", '"')) or last_column.empty or pd.isna(value := last_column.iloc[-1]):
        return False
    others = last_column.iloc[:-1].dropna()
    # The id 12 is no piece of the id 120, nor the version 1.1 of 1.10.
    if re.fullmatch(r"\D*\d+(\.\d+)*", value) or (others == value).any():
        return False
    longer = others[others.str.startswith(value)]
    return bool(longer.str.get(len(value)).str.isalnum().any())
