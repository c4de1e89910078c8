"""Gathers the questions about the sources that were read."""

from collections.abc import Iterator, Mapping

from srgm_engine.config.settings import Settings
from srgm_engine.config.tracker import TrackerSettings
from srgm_engine.errors import InputError
from srgm_engine.extract.columns import RELEASES, REPORTS, TEST_HOURS, SourceTable
from srgm_engine.extract.rows import Rows
from srgm_engine.extract.source_file import MissingColumnError
from srgm_engine.guess.hours import about_hours
from srgm_engine.guess.question import Question, as_message
from srgm_engine.guess.ranking import choices
from srgm_engine.guess.reports import about_hidden_areas, about_statuses, about_suspects, about_untyped
from srgm_engine.guess.versions import about_spellings, about_unmatched


def questions_about(read: Mapping[SourceTable, Rows], settings: Settings) -> list[Question]:
    """`read` must not have been checked yet, so that its cells are still text."""
    on_columns = [x.question(file) for rows in read.values() for file in rows.files for x in choices(file)]
    # The files of one export raise the same questions.
    return list({each.key: each for each in (*on_columns, *about_values(read, settings))}.values())


def about_values(read: Mapping[SourceTable, Rows], settings: Settings) -> Iterator[Question]:
    if reports := read.get(REPORTS):
        yield from about_untyped(reports)
        yield from about_suspects(reports, settings)
        yield from about_hidden_areas(reports)
        yield from about_statuses(reports, settings)
        yield from about_spellings(read, settings.tracker)
        for table in (each for each in (RELEASES, TEST_HOURS) if each in read):
            yield from about_unmatched(read[table], reports, settings.tracker)
    if TEST_HOURS in read:
        yield from about_hours(read[TEST_HOURS], settings)


def with_offers(error: MissingColumnError, tracker: TrackerSettings) -> InputError:
    """The same error, with the columns that could be the missing one."""
    return InputError(as_message([each.question(error.file) for each in choices(error.file)], tracker))
