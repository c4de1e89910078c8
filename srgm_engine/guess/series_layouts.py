"""Names the layout of a series file that is not a header with a row for each period."""

import re
from contextlib import suppress
from pathlib import Path

import pandas as pd

from srgm_engine.config.known_trackers import known_words
from srgm_engine.errors import InputError
from srgm_engine.files.casre import MOST_BYTES_BY_HAND, ROW_OF_NUMBERS, lines_of_small_file
from srgm_engine.files.layouts import SeriesOptions, is_series_header
from srgm_engine.files.origin import listed
from srgm_engine.files.patterns import matches
from srgm_engine.files.periods import steps_between
from srgm_engine.files.table import Table, header_key, read_table


def layout_problem(path: Path, options: SeriesOptions) -> str | None:
    """For a file that could not be read: what its layout is, and what to do."""
    lines = lines_of_small_file(path)
    rows = [line for line in lines if ROW_OF_NUMBERS.fullmatch(line)]
    width = len(re.split(r"[\s,;]+", rows[-1])) if rows else 0
    if rows and (len(rows) == len(lines) or (width > 1 and not any(map(_names_counts, lines)))):
        last = lines[-len(rows) - 1] if len(rows) < len(lines) else ""
        if not last or len(re.split(r"\t|[,;]", last)) != width:
            return (
                f"{path} has {width} column(s) of numbers and no header to say what they are. Add a header "
                "line just above them, with a name for each, such as week, hours, defects or failure_time."
            )
    with suppress(InputError, OSError):
        if path.stat().st_size <= MOST_BYTES_BY_HAND:
            table = read_table(path, sheet=options.sheet, encoding=options.encoding, is_header=any)
            return _problem(table, options) if len(table) else None
    return None


def _problem(table: Table, options: SeriesOptions) -> str | None:
    columns = [table.column(n) for n in range(len(table.headers))]
    first_row = [str(cells[0]) for cells in columns if cells[:1].notna().any()]
    if (
        len(columns) > 4
        and _names_counts(" ".join([table.headers[0], *columns[0].dropna()]))
        and matches(pd.Series(table.headers[1:]), r".*\d.*").mean() > 0.8
    ):
        return (
            f"{table.name} has its periods across the columns. Turn it, so that each period is a row: in a "
            "spreadsheet, copy it and use Paste Special, Transpose."
        )
    has_two_rows = len(table) > 2 and len(first_row) > 1 and not any(re.search(r"\d", x) for x in first_row)
    parts = [x for x in (first_row if has_two_rows else table.headers) if _names_a_severity(x)]
    if len(parts) > 1 and (has_two_rows or not is_series_header(table.keys, options)):
        two_rows = " under two header rows. Keep one header row, and add" if has_two_rows else ". Add"
        return (
            f"{table.name} has its counts in several columns ({listed(parts)}){two_rows} a column defects "
            "with the sum of those that count."
        )
    if has_two_rows and matches(columns[-1][1:], r"\d.*").all():
        return f"{table.name} has two header rows. Keep one, with a name for each column."
    if not is_series_header(table.keys, options):
        for cells in map(table.sample, range(len(columns))):
            if (
                len(cells) > 2
                and (steps := steps_between(cells, "date"))
                and cells.duplicated().any()
                and steps[1]
            ):
                return (
                    f"{table.name} seems to have a row for each defect, with its date, and not one for each "
                    f"period. Read it as a tracker's export: `srgm init {table.name.split(', sheet')[0]}`."
                )
    return None


def _names_a_severity(heading: str) -> bool:
    return header_key(re.sub(r"(?i)\b(?:bugs|defects|failures|faults)\b", "", heading)) in known_words(
        "severity"
    )


def _names_counts(text: str) -> bool:
    return ":" not in text and is_series_header(
        [header_key(x) for x in re.split(r"[\s,;|]+", text)], SeriesOptions()
    )
