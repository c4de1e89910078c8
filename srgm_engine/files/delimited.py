"""Reads comma-, semicolon-, tab- and bar-separated text."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from srgm_engine.errors import InputError
from srgm_engine.files import limits
from srgm_engine.files.grid import (
    BATCH_ROWS,
    BLANKS,
    ColumnBuilder,
    Grid,
    IsHeader,
    find_header,
    merged_header,
    no_header,
)

# Tab is first so that a file of one column keeps its decimal commas.
_DELIMITERS = "\t,;|"
_LONGEST_HEADER = 200_000
_DECLARED = re.compile(r'"?sep=([^\w"\r\n])"?[,;\t]*\s*', re.IGNORECASE)
_QUOTED_CELL_END = r'(?<!")((?:"")*")[ ]+(?={}|\r|\n|$)'


def read_delimited(lines: list[str], name: str, is_header: IsHeader) -> Grid:
    # The default of 131,072 characters is less than a stack trace pasted into a bug's description.
    csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_FILE_BYTES))
    if _is_spaced(lines):
        lines = ["\t".join(line.split()) + "\n" for line in lines]
    delimiter, header_line = _layout(lines, name, is_header)
    longest = max(lines, key=len)
    if '"' not in longest:
        limits.refuse_width(longest.rstrip(delimiter + BLANKS).count(delimiter) + 1, name)
    records = _records(lines, header_line, delimiter, name)
    headers = next(records)[1]
    if len(lines) > limits.MAX_ROWS or len(lines) * len(headers) > limits.MAX_CELLS:
        # Counted before any is kept. A row can have many lines.
        body = islice(lines, header_line + 1, None)
        count = (
            sum(1 for _, row in _rows(body, delimiter) if row)
            if any('"' in x for x in lines)
            else sum(not x.isspace() for x in body)
        )
        limits.refuse_size(count, len(headers), name)
    limits.refuse_width(len(headers), name)
    above = _split(lines[header_line - 1][:_LONGEST_HEADER], delimiter) if header_line else []
    headers = merged_header(above, headers)
    # One column more than the header has, to show what a row that is too long spills.
    builder = ColumnBuilder(len(headers) + 1)
    numbers: list[int] = []
    widths: list[int] = []
    while batch := list(islice(records, BATCH_ROWS)):
        rows = [row for _, row in batch]
        numbers += [line for line, _ in batch]
        widths += map(len, rows)
        for row in rows:
            if len(row) > len(headers) + 1:
                row[len(headers) :] = ["".join(row[len(headers) :])]
        builder.add(rows)
    return Grid(
        name,
        [header.strip(BLANKS) for header in headers],
        builder.columns(),
        np.array(numbers, dtype=np.int64),
        delimiter,
        np.array(widths, dtype=np.int64),
    )


def _is_spaced(lines: list[str]) -> bool:
    """Numbers in columns with only spaces between them, under as many words. "1 234" is one number."""
    top = [line.split() for line in lines[: limits.MAX_HEADER_ROW] if not line.isspace()]
    if len(top) < 3 or not all(re.fullmatch(r"[\d.\s]+", line) for line in lines[-2:]):
        return False
    header = next((row for row in reversed(top) if not row[0][0].isdigit()), [])
    return (
        len(header) == len(top[-1]) > 1
        and " " in lines[-2].strip()
        and not all(len(x) == 3 for x in top[-1][1:])
    )


def _split(line: str, delimiter: str) -> list[str]:
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))


def _layout(lines: list[str], name: str, is_header: IsHeader) -> tuple[str, int]:
    """The delimiter that best splits a header and the row below it, and the index of that header's line."""
    declared = _DECLARED.fullmatch(lines[0]) if lines else None
    start = 1 if declared else 0
    top = [line[:_LONGEST_HEADER] for line in lines[start : start + limits.MAX_HEADER_ROW]]
    delimiters = declared[1] if declared else _DELIMITERS
    layouts = []
    # Whole records find a header with a line break in it; single lines, one under a title with a stray quote.
    for whole_records in (True, False):
        for delimiter in delimiters:
            rows = list(
                _rows(top, delimiter) if whole_records else enumerate(_split(x, delimiter) for x in top)
            )
            position = find_header((row for _, row in rows), is_header)
            if position is not None:
                index, header = rows[position]
                below = next((row for _, row in rows[position + 1 :] if row), header)
                layouts.append(((min(len(header), len(below)), len(header)), delimiter, start + index))
    if layouts:
        return max(layouts, key=lambda layout: layout[0])[1:]
    likeliest = max(delimiters, key="".join(top).count)
    raise no_header(name, (row for _, row in _rows(top, likeliest)))


def _rows(lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    index = 0
    for row in reader:
        yield index, row
        index = reader.line_num


def _records(lines: list[str], start: int, delimiter: str, name: str) -> Iterator[tuple[int, list[str]]]:
    """Each record's line number and cells, from the line with index `start` on."""
    # The line added makes a quote left open in the last line span two, like any other.
    lines = [*lines[start:], "\n"]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    index = 0
    for row in reader:
        end = reader.line_num
        if end - index > 1 and not _is_one_record(lines[index:end], delimiter, len(row)):
            raise InputError(
                f'{name}, line {start + index + 1}: a quote (") opens a cell and is not closed, so the lines '
                "after it would be lost in that cell. Close the quote or remove it."
            )
        if row:
            yield start + index + 1, row
        index = end


def _is_one_record(lines: list[str], delimiter: str, width: int) -> bool:
    """Whether these lines are a cell with line breaks in it, rather than rows swallowed by a stray quote."""
    text = "".join(lines)
    if '" ' in text:
        text = re.sub(_QUOTED_CELL_END.format(re.escape(delimiter)), r"\1", text)
    try:
        next(csv.reader([text], delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return False
    # Two stray quotes close each other. Then every line is a full row, with its numbers in the same columns.
    if lines[0].count(delimiter) < width - 1 or lines[-1].count(delimiter) < width - 1:
        return True
    shapes = {
        tuple(cell.strip(' "')[:1].isdigit() for cell in line.split(delimiter))
        for line in (lines[0], lines[-1])
    }
    return len(shapes) > 1 or not any(shapes.pop())
