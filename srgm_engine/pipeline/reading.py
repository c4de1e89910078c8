"""Reads the tracker. A first run stops to ask; a job that has published goes on, and says what it doubts.

Every run reads all of it, because trackers do not mark edits and deletions reliably.
"""

import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import pandas as pd

from srgm_engine.config.settings import Settings
from srgm_engine.config.tracker import TrackerSettings
from srgm_engine.decide.source_changes import SourceChange, next_record, source_changes
from srgm_engine.decide.source_record import WORD_ROLES, SourceRecord, record_of, used_headings
from srgm_engine.decide.word_weights import WordWeights
from srgm_engine.errors import InputError, SrgmError
from srgm_engine.extract.columns import RELEASES, REPORTS, TEST_HOURS, SourceTable
from srgm_engine.extract.extracted import Extracted
from srgm_engine.extract.issue_types import NoBugsError, counts_as_bug, is_other_type
from srgm_engine.extract.rows import LONGEST_ID, Reading, Rows
from srgm_engine.extract.source_file import MissingColumnError
from srgm_engine.extract.sources import read_sources
from srgm_engine.extract.stage import check_rows
from srgm_engine.guess.question import Question, as_message
from srgm_engine.guess.stage import questions_about, with_offers
from srgm_engine.publish.connection import reading as reading_warehouse
from srgm_engine.publish.recall_source import recall_source
from srgm_engine.runtime.runner import Runner
from srgm_engine.tables.runs import DataIssue

_SOURCE_NAMES = {table.setting: table.name for table in (REPORTS, TEST_HOURS, RELEASES)}


@dataclass(frozen=True)
class TrackerRead:
    extracted: Extracted
    questions: Sequence[Question]
    changes: Sequence[SourceChange]
    # What to store with tonight's publication.
    record: SourceRecord
    # The doubts of which the operator has not heard yet, with the lines to paste.
    news: str


def last_record(settings: Settings) -> SourceRecord | None:
    """For commands that can do without the warehouse, and must not upgrade it."""
    with suppress(SrgmError), reading_warehouse(settings.warehouse.briefly, in_any_format=True) as connection:
        return recall_source(connection)
    return None


def read_tracker(
    settings: Settings,
    runner: Runner,
    last: SourceRecord | None,
    *,
    keeps_copy: bool = True,
    full: bool = False,
    accepts_changes: bool = False,
) -> TrackerRead:
    """`last` is None until a run has published."""
    reading = Reading(
        runner.settings,
        runner.deadline,
        keeps_copy,
        not_before=time.time() if full else 0,
        last=(last or SourceRecord()).last_reading,
    )

    def read_with(more_bug_types: Sequence[str] = ()) -> TrackerRead:
        tracker = _with_bug_types(settings.tracker, more_bug_types) if more_bug_types else settings.tracker
        try:
            read = read_sources(tracker, settings.calendar.timezone, reading)
        except MissingColumnError as error:
            raise with_offers(error, settings.tracker) from None
        return examine(read, settings, last, accepts_changes=accepts_changes)

    def extract() -> TrackerRead:
        """The bugs of a renamed issue type stay in, so that their releases remain to show the problem."""
        before = last.issue_types if last else {}
        try:
            found = read_with()
        except NoBugsError as error:
            unknown = [each.word for each in error.types if not is_other_type(each.word)]
            new = [word for word in unknown if word not in before]
            if before and new and _renamed_types(found := read_with(new)):
                return found
            raise
        bugs = [word for word in before if counts_as_bug(word, settings.tracker.reports.bug_types)]
        return read_with([*bugs, *renamed]) if (renamed := _renamed_types(found)) else found

    found = runner.step("extract", extract, talks_to_server=True)
    issues = pd.concat([found.extracted.issues, _as_issues(found)], ignore_index=True)
    return replace(found, extracted=replace(found.extracted, issues=issues))


def _with_bug_types(tracker: TrackerSettings, words: Sequence[str]) -> TrackerSettings:
    reports = tracker.reports.model_copy(update={"bug_types": (*tracker.reports.bug_types, *words)})
    return tracker.model_copy(update={"reports": reports})


def _renamed_types(found: TrackerRead) -> list[str]:
    return [word for x in found.changes if x.role == "issue_type" and x.is_rename for word in x.subjects]


def examine(
    read: Mapping[SourceTable, Rows],
    settings: Settings,
    last: SourceRecord | None,
    *,
    accepts_changes: bool = False,
) -> TrackerRead:
    """Questions the rows, checks them, and holds them against the last publication. It empties `read`."""
    questions = questions_about(read, settings)
    if last is None and any(each.stops_first_run for each in questions):
        raise InputError(as_message(questions, settings.tracker))
    used = used_headings(read)
    for rows in read.values():
        # The unused columns may be most of the memory.
        rows.files = ()
    extracted = check_rows(read, settings.tracker, settings.calendar.timezone, settings.calendar.today())

    before, tonight = last or SourceRecord(), record_of(read, extracted, used)
    weights, baseline = WordWeights(settings, extracted.source), SourceRecord() if accepts_changes else before
    changes = list(source_changes(baseline, tonight, weights))
    record = next_record(baseline, tonight, changes, weights)
    # A word that replaced another has its own advice.
    renamed = {word for each in changes if each.role == "status" for word in each.subjects}
    questions = [x for x in questions if x.problem != "doubtful_status" or x.subject not in renamed]

    is_start = last is None or last.stands_in_for is not None or accepts_changes
    record.tolerated = (
        [x.key for x in questions if x.holds_back == "if_new"] if is_start else before.tolerated
    )
    holding = [x for x in questions if x.holds_back != "never" and x.key not in record.tolerated]
    holding_back = [each.text for each in changes]
    holding_back += [
        x.text + " `srgm check` prints the lines that settle it." * bool(x.lines) for x in holding
    ]
    news = [each.text for each in changes if each.key not in before.changes_told]
    if untold := [each for each in questions if _told_as(each, holding) not in before.told]:
        news.append(as_message(untold, settings.tracker))
    record.changes_told = [each.key for each in changes]
    record.told = sorted({*before.told, *(key for x in questions for key in (x.key, _told_as(x, holding)))})

    _read_as_the_old_words(extracted, changes)
    extracted = replace(extracted, source=replace(extracted.source, changes=holding_back))
    return TrackerRead(extracted, questions, changes, record, "\n\n".join(news))


def _told_as(question: Question, holding: Sequence[Question]) -> str:
    """A question is news again when it begins to hold releases back."""
    return question.key + " (holds back)" * (question in holding)


def _read_as_the_old_words(extracted: Extracted, changes: Sequence[SourceChange]) -> None:
    """Until a rename is explained, the figures must not collapse for it."""
    frames = (
        extracted.reports,
        extracted.variants,
        extracted.rivals,
        extracted.unreadable,
        extracted.ambiguous,
    )
    for change in (each for each in changes if each.stands_for and each.role in WORD_ROLES):
        for rows in frames:
            rows[change.role] = rows[change.role].replace(change.subjects[0], change.stands_for)


def _as_issues(found: TrackerRead) -> pd.DataFrame:
    doubts = [(_SOURCE_NAMES[x.source], ", ".join(x.subjects), x.problem, x.text) for x in found.changes]
    for each in found.questions:
        lines = f" Under [{each.section}]: {' '.join(map(str.strip, each.lines))}" * bool(each.lines)
        doubts.append((each.source.name, each.subject, each.problem, each.text + lines))
    return DataIssue.frame(
        DataIssue(source, subject[:LONGEST_ID], None, problem, detail, False)
        for source, subject, problem, detail in doubts
    )
