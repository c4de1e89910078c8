"""Lays a table out for a terminal of any width, without breaking a name, a date or a number."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import accumulate

from rich.cells import cell_len

_GAP = "  "
_INDENT = "    "
# In less room than this, a last column of prose is easier to read under its row.
_PROSE_WIDTH = 24


def wrapped(text: str, width: int, indent: str = "") -> list[str]:
    """Breaks at spaces only, so that a path can still be copied."""
    return textwrap.wrap(
        text,
        max(width, 1),
        initial_indent=indent,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )


def table_lines(
    headers: Sequence[str],
    rows: Sequence[Sequence[str]],
    width: int | None,
    notes: Sequence[Sequence[str]] = (),
) -> Iterator[str]:
    """The header's line comes first. Columns that do not fit go under their row, with their names."""
    widths = [max(map(cell_len, column)) for column in zip(headers, *rows, strict=True)]
    starts = [0, *accumulate(each + len(_GAP) for each in widths)]
    width = width or starts[-1]
    shown = max(1, sum(start - len(_GAP) <= width for start in starts[1:]))
    room = width - starts[-2]
    wraps_last = shown == len(headers) - 1 and room >= _PROSE_WIDTH

    def aligned(cells: Sequence[str]) -> str:
        padded = (cell + " " * (each - cell_len(cell)) for cell, each in zip(cells, widths, strict=False))
        return _GAP.join(padded).rstrip()

    yield aligned(headers if wraps_last else headers[:shown])
    for row, remarks in zip(rows, notes or [()] * len(rows), strict=True):
        if wraps_last:
            first, *others = wrapped(row[-1], room) or [""]
            yield aligned([*row[:-1], first])
            yield from (" " * starts[-2] + line for line in others)
        else:
            yield aligned(row[:shown])
            rest = zip(headers[shown:], row[shown:], strict=True)
            named = _GAP.join(f"{name}: {cell}" for name, cell in rest if cell not in ("", "-"))
            yield from wrapped(named, width, _INDENT)
        for line in remarks:
            yield from wrapped(line, width, _INDENT)
