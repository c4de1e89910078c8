"""The cells under a header, as the CSV and spreadsheet readers both deliver them."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, islice, repeat, zip_longest

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from srgm_engine.errors import InputError
from srgm_engine.files import limits
from srgm_engine.files.origin import listed
from srgm_engine.stats.arrays import Bools, Ints

IsHeader = Callable[[list[str]], bool]

# Small enough that the garbage collector never has many rows to walk through.
BATCH_ROWS = 500

# Unicode's spaces, and the invisible marks that come with pasted text or joined files.
BLANKS = (
    " \t\r\n\v\f\x1a\x85\u00a0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a"
    "\u200b\u200e\u200f\u2028\u2029\u202f\u205f\u2060\u3000\ufeff"
)


class HeaderNotFound(InputError):
    """No row is the header that the caller looks for. The caller adds which columns it needs."""


@dataclass(frozen=True)
class Grid:
    name: str
    headers: list[str]
    # Trimmed text, null where empty; there can be more columns than headers.
    columns: list[pa.ChunkedArray]
    lines: Ints
    # Text files only: the delimiter, and how many cells each row wrote.
    delimiter: str | None = None
    widths: Ints | None = None
    # Spreadsheets only: for each column, which cells held numbers.
    number_cells: list[Bools] | None = None


@lru_cache(maxsize=4096)
def header_key(text: str) -> str:
    """Letters and digits only, in lower case: `Affects Version/s` and `affects_versions` are the same."""
    folded = unicodedata.normalize("NFKC", text).casefold().strip()
    # Redmine heads its ids with a bare #.
    return folded if folded == "#" else re.sub(r"[\W_]+", "", folded)


def find_header(rows: Iterable[Sequence[str]], is_header: IsHeader) -> int | None:
    """The header's position. A title such as "Defects" can pass for one, until a better one follows it."""
    found, best, after_gap = None, (False, 0), False
    for position, row in enumerate(islice(rows, limits.MAX_HEADER_ROW)):
        keys = [header_key(cell) for cell in row]
        only_words, width = rank = not any(key.isdigit() for key in keys), sum(map(bool, keys))
        data_begins = not only_words and best[0] and (best[1] > 1 or width == 1)
        if data_begins:
            break
        if width and (rank > best or (rank == best and after_gap)) and is_header(keys):
            found, best = position, rank
        after_gap = not width
    return found


def merged_header(above: Sequence[str], header: Sequence[str]) -> list[str]:
    """In a header of two rows, a column with nothing in the lower one goes by the upper."""
    if sum(bool(cell.strip(BLANKS)) for cell in above) < 2:
        return list(header)
    return [
        cell.strip(BLANKS) or upper for cell, upper in zip(header, chain(above, repeat("")), strict=False)
    ]


def no_header(name: str, rows: Iterable[Sequence[str]]) -> HeaderNotFound:
    filled = [[cell for cell in row if cell.strip(BLANKS)] for row in islice(rows, 10)]
    widest = max(filled, key=lambda row: (sum(not x[0].isdigit() for x in row), len(row)), default=[])
    if not widest:
        return HeaderNotFound(f"{name} is empty.")
    return HeaderNotFound(f"{name} has no header row with the columns needed; it has {listed(widest)}.")


class ColumnBuilder:
    """Turns rows into Arrow columns a batch at a time: Python's strings take ten times the memory."""

    def __init__(self, width: int) -> None:
        self._chunks: list[list[pa.Array]] = [[] for _ in range(width)]

    def add(self, rows: Sequence[Sequence[str]]) -> None:
        columns = zip_longest(*rows, fillvalue="")
        for chunks in self._chunks:
            chunks.append(pa.array(next(columns, [""] * len(rows)), pa.large_string()))

    def columns(self) -> list[pa.ChunkedArray]:
        """Hands the cells over, so that only one column at a time is held twice."""
        return [_cleaned(self._chunks.pop(0)) for _ in range(len(self._chunks))]


def _cleaned(chunks: list[pa.Array]) -> pa.ChunkedArray:
    chunks = [
        chunk if pc.all(pc.string_is_ascii(chunk)).as_py() else _usual_spelling(chunk) for chunk in chunks
    ]
    cells = pc.utf8_trim(pa.chunked_array(chunks, pa.large_string()).combine_chunks(), BLANKS)
    # Exporters write ="3.10" so that a spreadsheet keeps it as text.
    if pc.any(pc.starts_with(cells, '="')).as_py():
        cells = pc.replace_substring_regex(cells, r'^="([^"]*)"$', r"\1")
    return pa.chunked_array([pc.if_else(pc.equal(cells, ""), None, cells)])


def _usual_spelling(cells: pa.Array) -> pa.Array:
    """Makes look-alikes equal: macOS stores accents apart, and web pages use no-break spaces."""
    texts = [unicodedata.normalize("NFC", cell).replace("\u00a0", " ") for cell in cells.to_pylist()]
    return pa.array(texts, pa.large_string())


def filled_cells(grid: Grid) -> Bools:
    """Which cells hold something, as columns by rows."""
    return np.array([np.asarray(column.is_valid()) for column in grid.columns], dtype=bool)
