"""Keeps a tracker's text from being run as a formula when a CSV file is opened in a spreadsheet."""

import re

# In many countries a spreadsheet splits at semicolons, so the text after one may begin a cell too.
_FORMULA_START = re.compile(r"""(?:^|(?<=;))(?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])""")


def as_text(cell: str) -> str:
    return _FORMULA_START.sub("'", cell)
