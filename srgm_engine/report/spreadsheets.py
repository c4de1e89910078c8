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
_ISSUE_COLUMNS = ("source", "problem", "source_id", "release_id", "excluded", "detail")
_REPORT_COLUMNS = (
    "release_id",
    "report_id",
    "title",
    "severity_name",
    "component",
    "reported_on",
    "is_open",
    "is_blocking",
    "is_must_fix",
    "is_put_off",
    "fix_version",
    "waiver",
    "probability_open_on_ship_day",
    "url",
)


def spreadsheets(connection: sa.Connection) -> Iterator[tuple[str, str]]:
    """Each file's name and content. A file that would have no rows is left out."""
    issues, reports, summary = (
        TABLES[name].c for name in ("data_issues", "release_reports", "release_summary")
    )
    queries = {
        DATA_ISSUES: sa.select(*issues[_ISSUE_COLUMNS]).order_by(*issues[_ISSUE_COLUMNS]),
        # A file cannot grey itself out as a page does, so each row says how old it is.
        REPORTS: sa.select(summary.as_of, *reports[_REPORT_COLUMNS])
        .where(summary.release_id == reports.release_id)
        .order_by(reports.release_id, reports.position),
    }
    for name, query in queries.items():
        result, text = connection.execute(query), io.StringIO()
        if rows := [list(map(_cell, row)) for row in result]:
            csv.writer(text).writerows([list(result.keys()), *rows])
            # Excel knows UTF-8 only by this mark.
            yield name, "\N{ZERO WIDTH NO-BREAK SPACE}" + text.getvalue()


def _cell(value: Any) -> Any:
    """In many countries a spreadsheet splits at semicolons, so the text after one may begin a cell too."""
    return ";".join(map(as_text, readable(value).split(";"))) if isinstance(value, str) else value
