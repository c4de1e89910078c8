"""The lists that are too long for a page, as CSV files beside the pages."""

import csv
import io
from collections.abc import Iterator
from typing import Any

import sqlalchemy as sa

from srgm_engine.publish.declared import TABLES
from srgm_engine.wording.formats import readable
from srgm_engine.wording.spreadsheet import as_text

DATA_ISSUES, REPORTS = "srgm-data-issues.csv", "srgm-reports.csv"
# For each file: its table, its columns, and those by which it is sorted.
_CONTENTS = {
    DATA_ISSUES: (
        "data_issues",
        ("source", "problem", "source_id", "release_id", "excluded", "detail"),
        ("source", "problem", "source_id", "release_id"),
    ),
    REPORTS: (
        "release_reports",
        (
            *("release_id", "report_id", "title", "severity_name", "component", "reported_on", "is_open"),
            *("is_blocking", "is_must_fix", "is_put_off", "fix_version", "waiver"),
            *("probability_open_on_ship_day", "url"),
        ),
        ("release_id", "position"),
    ),
}


def spreadsheets(connection: sa.Connection) -> Iterator[tuple[str, str]]:
    """Each file's name, and its rows without the header. A file that would have none is left out."""
    for name, (table, columns, order) in _CONTENTS.items():
        stored, text = TABLES[table].c, io.StringIO()
        query = sa.select(*(stored[each] for each in columns)).order_by(*(stored[each] for each in order))
        csv.writer(text).writerows(map(_cell, row) for row in connection.execute(query))
        if text.tell():
            yield name, text.getvalue()


def header(name: str) -> str:
    """It begins with the mark by which Excel knows UTF-8."""
    return f"\ufeff{','.join(_CONTENTS[name][1])}\r\n"


def _cell(value: Any) -> Any:
    return as_text(readable(value)) if isinstance(value, str) else value
