"""Keeps a tracker's text from being run as a formula when a CSV file is opened in a spreadsheet."""

import re

_FORMULA_START = re.compile(r"""[\s"]*[=+\-@]""")


def as_text(cell: str) -> str:
    return f"'{cell}" if _FORMULA_START.match(cell) else cell
