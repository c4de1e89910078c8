"""What a publication notes of its sources, by which the next run reads them alike and sees what changed."""

from collections.abc import Mapping

import pandas as pd
from pydantic import BaseModel

from srgm_engine.extract.columns import RELEASES, REPORTS, TEST_HOURS, SourceTable
from srgm_engine.extract.extracted import Extracted
from srgm_engine.extract.issue_types import NO_TYPE
from srgm_engine.extract.rows import Rows
from srgm_engine.extract.source_file import ColumnsInUse, LastReading

WORD_ROLES = ("status", "resolution", "severity")
# The columns that the figures rest on. Fix versions and customers' marks have rules of their own.
_WATCHED = {
    REPORTS: (*WORD_ROLES, "resolved_at", "duplicate_of", "project"),
    TEST_HOURS: ("team", "test_cases", "is_rerun", "release_id"),
    RELEASES: ("qa_start", "qa_end", "planned_end"),
}
# A column with more different words is free text.
_MOST_WORDS = 200


class ColumnRecord(BaseModel):
    heading: str | None = None
    # What the configuration names for the role, if anything.
    named: str | None = None
    # How many rows have a value, out of how many, and how many have each word.
    filled: int = 0
    rows: int = 0
    words: dict[str, int] = {}
    # Whether the words are labels, of which only some are read.
    from_labels: bool = False
    # A warehouse of an earlier format has only some of the words, and of severities only their levels.
    is_partial: bool = False
    critical: int = 0
    # The unknown words that came later, each with the count that the commonest known word had then.
    usual_when_new: dict[str, int] = {}
    # The words that the configuration listed. Only one that is listed later explains a change.
    configured: list[str] = []


class SourceRecord(BaseModel):
    """It is stored as JSON in `runs.source_record`."""

    # By source: how its files were read, and each role's column.
    files: dict[str, ColumnsInUse] = {}
    columns: dict[str, dict[str, ColumnRecord]] = {}
    # The keys of the questions that the operator has ever heard of, and of those there from the start.
    told: list[str] = []
    tolerated: list[str] = []
    # The keys of the changes that are still unexplained. One that comes again later is news again.
    changes_told: list[str] = []
    # For a warehouse from before there were such records: the format that its last publication may have had.
    stands_in_for: str | None = None

    @property
    def issue_types(self) -> Mapping[str, int]:
        return self.columns.get(REPORTS.setting, {}).get("issue_type", ColumnRecord()).words

    @property
    def last_reading(self) -> LastReading:
        return LastReading(self.files, is_format_0003=self.stands_in_for == "0003")


def used_headings(read: Mapping[SourceTable, Rows]) -> dict[SourceTable, list[str]]:
    return {
        table: sorted({x.table.headers[n] for x in rows.files for n in x.used})
        for table, rows in read.items()
    }


def record_of(
    read: Mapping[SourceTable, Rows], extracted: Extracted, used: Mapping[SourceTable, list[str]]
) -> SourceRecord:
    frames = {REPORTS: extracted.reports, TEST_HOURS: extracted.test_hours, RELEASES: extracted.versions}
    record = SourceRecord()
    for table, rows in read.items():
        if rows.settings.file:
            record.files[table.setting] = _columns_in_use(rows, used[table])
        frame = frames[table]
        assert frame is not None
        cells = {role: frame[role] for role in _WATCHED[table]}
        if table is TEST_HOURS:
            cells["is_rerun"] = cells["is_rerun"].where(cells["is_rerun"])
        if table is REPORTS:
            cells["project"] = cells["project"].replace("", None)
            cells["release_id"] = extracted.named["release_id"]
        record.columns[table.setting] = {role: _column(role, rows, own) for role, own in cells.items()}
    types = {each.word: each.rows for each in read[REPORTS].issue_types}
    named = read[REPORTS].settings.columns
    role = "labels" if "labels" in read[REPORTS].headings or named.get("labels") else "issue_type"
    record.columns[REPORTS.setting]["issue_type"] = ColumnRecord(
        heading=read[REPORTS].headings.get(role),
        named=named.get(role, named.get("labels")),
        filled=sum(types.values()) - types.get(NO_TYPE, 0),
        rows=sum(types.values()) or len(extracted.reports),
        words=types,
        from_labels=read[REPORTS].has_labels,
    )
    return record


def _column(role: str, rows: Rows, cells: pd.Series) -> ColumnRecord:
    counts = cells.value_counts() if role in WORD_ROLES else pd.Series()
    return ColumnRecord(
        heading=rows.headings.get(role),
        named=rows.settings.columns.get(role),
        filled=int(cells.count()),
        rows=len(cells),
        from_labels=rows.has_labels and role == "severity",
        words={str(word): count for word, count in counts.items()} if len(counts) <= _MOST_WORDS else {},
    )


def _columns_in_use(rows: Rows, used: list[str]) -> ColumnsInUse:
    """A role that the configuration names is left out, so that removing that line has its usual effect."""
    roles = (*rows.table.columns, "project", "issue_type", "labels")
    unnamed = [
        role for role in roles if role not in rows.settings.columns or role in rows.table.needed_in_a_file
    ]
    return ColumnsInUse(
        rows.vocabulary,
        {role: rows.headings.get(role, "") for role in unnamed},
        used,
        list(dict.fromkeys(rows.unused)),
    )
