"""The configuration for one export, with all that its headings and values show."""

import re
import shlex
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from srgm_engine.check.proposal import Proposal, comment, propose, propose_with_ship_days
from srgm_engine.check.vocabulary import find_words, section_to_paste
from srgm_engine.config.classify import WORD_TABLES, ClassifySettings
from srgm_engine.config.criteria import CriteriaSettings
from srgm_engine.config.pasting import UNDECIDED, toml
from srgm_engine.config.settings import Settings
from srgm_engine.config.tracker import SourceSettings
from srgm_engine.errors import InputError
from srgm_engine.extract.columns import RELEASES, REPORTS
from srgm_engine.extract.from_file import FileSource
from srgm_engine.extract.issue_types import NO_TYPE, NoBugsError
from srgm_engine.extract.rows import Rows
from srgm_engine.extract.source_file import LastReading, SourceFile, open_file
from srgm_engine.files.layouts import SeriesOptions, is_series_header
from srgm_engine.files.origin import listed
from srgm_engine.files.times import parse_times
from srgm_engine.guess.headings import known_keys, legend_of
from srgm_engine.guess.question import Question
from srgm_engine.guess.ranking import Choice, choices
from srgm_engine.guess.stage import about_values
from srgm_engine.wording.formats import readable

# From the finest to the coarsest: 3.4.1 and 3.4-rc2 go into 3.4, or into 3.
_PATTERNS = (r"(\D*\d+\.\d+)\D.*", r"(\D*\d+)\..*")


def describe_export(
    path: Path,
    releases: Path | None,
    named_as: Callable[[Path], str],
    sheet: str | None,
    encoding: str | None,
) -> tuple[str, Proposal]:
    """The sections `[tracker]` and `[classify]`. What only the user can tell is marked as undecided."""
    source = SourceSettings(file=(path,), sheet=sheet, encoding=encoding)
    file = open_file(
        path,
        REPORTS,
        source,
        LastReading(),
        lambda key, value: f"`srgm init {shlex.quote(str(path))} --{key} {shlex.quote(str(value))}`",
    )
    asked = {each.role: each for each in choices(file)}
    if "reported_at" in asked and not asked["reported_at"].headings:
        raise InputError(_without_dates(file, asked))
    # Nothing is asked about the values of a column that the user may not choose.
    undecided = [each for each in asked.values() if each.answer == UNDECIDED]
    decided = {role: each.answer for role, each in asked.items()}
    decided |= {x.role: x.headings[0] if x.role in file.missing else "" for x in undecided}
    rows, remarks = _readable_rows(source, decided)
    likeliest = decided | {each.role: each.headings[0] for each in undecided}
    likely_rows = _readable_rows(source, likeliest)[0] if undecided else rows
    if releases:
        proposal = _proposal_from_list(path, likely_rows, releases)
    else:
        proposal = _proposal(file, likely_rows, likeliest)
    questions = list(about_values({REPORTS: rows}, Settings.model_validate({"tracker": {"file": path}})))

    def answers(section: str) -> Iterator[str]:
        return answers_under(section, questions, f"{rows.files[0].table.name}, ")

    tracker, given = file.tracker, {"file": named_as(path), "sheet": sheet, "encoding": encoding}
    text = "\n".join(
        [
            f"# Written for {readable(path.name)}"
            + (f", an export from {tracker.name}." if tracker.key != "generic" else "."),
            f"# Replace each {toml(UNDECIDED)}; nothing runs until you have.",
            "[tracker]",
            *proposal.tracker,
            '# link = "https://example.atlassian.net/browse/{report_id}"  # for links to the bugs',
            # By date, small versions do no harm, and to join them would join their ship days.
            *(list(answers("tracker")) or ([] if proposal.tracker else _version_patterns(rows))),
            "",
            f"[{REPORTS.section}]",
            *(f"{key} = {toml(value)}" for key, value in given.items() if value),
            *remarks,
            *_order_of_dates(rows),
            *issue_type_lines(rows),
            *answers(REPORTS.section),
            "",
            f"[{REPORTS.section}.columns]",
            *_columns(file, asked, rows),
            "",
            *([f"[{RELEASES.section}]", f"file = {toml(named_as(releases))}", ""] if releases else []),
            *word_lines(rows, questions),
            *(line for each in undecided for line in _words_of_candidates(each, source, decided)),
        ]
    )
    return text, proposal._replace(has_fix_versions="fix_version" in rows.headings)


def answers_under(section: str, questions: Sequence[Question], needless_start: str = "") -> Iterator[str]:
    for each in (each for each in questions if each.section == section):
        yield from (*comment(each.text.removeprefix(needless_start)), *each.lines)


def _without_dates(file: SourceFile, asked: Mapping[str, Choice]) -> str:
    table, roles = file.table, {*file.found, *(role for role, each in asked.items() if each.headings)}
    if roles.isdisjoint(("status", "severity", "resolution", "issue_type", "labels", "resolved_at")) and (
        is_series_header(table.keys, SeriesOptions()) or "report_id" not in file.found
    ):
        return (
            f"{table.name} has no column with the date of each report; it has {listed(table.headers)}. If "
            "it is a list of bugs, add that date. For counts by week, `srgm fit FILE` needs no configuration."
        )
    usual = file.tracker.headings["reported_at"][0] if file.tracker.marks else "Created"
    return (
        f"{table.name} has {len(table):,} reports, but not the date on which each was filed; it has "
        f"{listed(table.headers)}. Export it again with the column {usual}."
    )


def _rows(source: SourceSettings, columns: Mapping[str, str]) -> Rows:
    settings = source.model_copy(update={"columns": dict(columns)})
    return FileSource(source.file, (), "UTC", LastReading()).read(REPORTS, settings)


def _readable_rows(source: SourceSettings, columns: Mapping[str, str]) -> tuple[Rows, list[str]]:
    """Where another setting is needed first, the rows without the columns that need it, and lines on that."""
    try:
        return _rows(source, columns), []
    except InputError as error:
        rows = _rows(
            source, {**columns, **dict.fromkeys(("issue_type", "labels", "project", "release_id"), "")}
        )
        needs_types = isinstance(error, NoBugsError)
        return rows, comment(str(error)) + [f"bug_types = {toml(UNDECIDED)}"] * needs_types


def _proposal(file: SourceFile, rows: Rows, columns: Mapping[str, str]) -> Proposal:
    headings = zip(file.table.headers, file.table.keys, strict=True)
    fix_version = next((heading for heading, key in headings if key in known_keys("fix_version")), None)
    return propose(
        rows, lambda: _rows(file.settings, {**columns, "release_id": fix_version}) if fix_version else None
    )


def _proposal_from_list(export: Path, rows: Rows, releases: Path) -> Proposal:
    read = {REPORTS: rows, RELEASES: _release_list(releases)}
    tracker = {"file": export, "assign_by": "date", "releases": {"file": releases}}
    try:
        return propose_with_ship_days(read, Settings.model_validate({"tracker": tracker}))
    except InputError:
        # The export needs another setting first, which the configuration asks for.
        return Proposal()


def _release_list(path: Path) -> Rows:
    """Without its ship days, bugs that name a shipped version would seem to name the coming one."""
    remedy = (
        "For `srgm init`, head the list's columns release, qa_end (the day it shipped) and planned_end, "
        "and write its dates like 2026-03-14."
    )
    try:
        rows = FileSource((path,), (), "UTC", LastReading()).read(RELEASES, SourceSettings(file=(path,)))
        for column in rows.origins.keys() & {"qa_start", "qa_end", "planned_end"}:
            parse_times(rows.text(column), "UTC", None, rows.origins[column])
    except InputError as error:
        if not path.is_file():
            raise
        raise InputError(f"{error}\n{remedy}") from None
    if "qa_end" not in rows.headings:
        raise InputError(f"{path.name} has no column that is known to hold ship days. {remedy}")
    return rows


def _columns(file: SourceFile, asked: Mapping[str, Choice], rows: Rows) -> Iterator[str]:
    table, tracker = file.table, file.tracker
    for role, positions in file.found.items():
        if role in tracker.merged:
            # Naming one of several that are merged would shut out the others.
            yield f"# {role}: from {' or '.join(tracker.headings[role])}"
        elif role not in (*asked, "fix_version"):
            yield f"{role} = {toml(table.headers[positions[0]])}"
    yield from (each.line(file) for each in asked.values())
    if marks := rows.headings.get("fix_version"):
        # Only the team may loosen the gate.
        yield f"# fix_version = {toml(marks)}  # lets a later version put a critical defect off"
    if titles := table.find(*tracker.unread.get("summary", ()), "title", "summary"):
        yield f"# title = {toml(table.headers[titles[0]])}  # stores and shows the open bugs' titles"
    known = {
        *(table.headers[n] for n in file.used),
        *(x for y in asked.values() for x in y.headings),
    }
    if unused := [heading for heading in dict.fromkeys(rows.unused) if heading not in known]:
        yield from comment(f"Not used: {', '.join(unused)}")


def _order_of_dates(rows: Rows) -> Iterator[str]:
    def is_readable(column: str, day_first: bool | None) -> bool:
        with suppress(InputError):
            parse_times(rows.text(column), "UTC", day_first, rows.origins[column])
            return True
        return False

    columns = [column for column in ("reported_at", "resolved_at") if column in rows.origins]
    if not all(is_readable(column, None) for column in columns):
        for column in columns:
            if not (is_readable(column, True) and is_readable(column, False)):
                # No setting would help, so the fault is shown at once.
                parse_times(rows.text(column), "UTC", None, rows.origins[column])
        yield f"day_first = {toml(UNDECIDED)}  # true if 01/02 is 1 February, false if it is 2 January"


def issue_type_lines(rows: Rows) -> Iterator[str]:
    """A list of the user's own would shut out a type of bug that is added later, so it stays a comment."""
    if types := [each for each in rows.issue_types if each.word != NO_TYPE]:
        bugs = toml([each.word for each in types if each.is_bug])
        others = [f"{each.word} ({each.rows:,})" for each in types if not each.is_bug]
        yield from comment(f"Left out: {', '.join(others)}" if others else "")
        if unknown := [each.word for each in types if not each.is_known]:
            yield f"bug_types = {toml(UNDECIDED)}  # {bugs}, and those of {toml(unknown)} that are bugs too"
        else:
            yield f"# bug_types = {bugs}"


def word_lines(rows: Rows, questions: Sequence[Question]) -> Iterator[str]:
    settings = ClassifySettings()
    words = find_words(rows, "generic", settings)
    statuses = {each.subject: each for each in questions if each.section == "classify.statuses"}
    for name in WORD_TABLES.values():
        if known := [
            x for x in getattr(words, name) if x.text and not x.is_unknown and x.text not in statuses
        ]:
            yield f"# The {name} that are known:"
            yield from (readable(f"#   {each.text} ({each.reports:,}): {each.meaning}") for each in known)
    legend = legend_of(rows.headings.get("severity", ""))
    proposed = {
        "statuses": {word: "\n".join([*comment(each.text), *each.lines]) for word, each in statuses.items()},
        "severities": {
            each.text: f"{toml(each.text)} = {legend[each.text]}  # as its heading says"
            for each in words.severities
            if each.is_unknown and each.text in legend
        },
    }
    if section := section_to_paste(words, settings, proposed):
        yield "# These words are from the columns named above. If you change a column, delete its words."
        yield section


def _words_of_candidates(choice: Choice, source: SourceSettings, columns: Mapping[str, str]) -> Iterator[str]:
    for heading in choice.headings if choice.role in WORD_TABLES else ():
        rows = _readable_rows(source, {**columns, choice.role: heading})[0]
        found = getattr(find_words(rows, "generic", ClassifySettings()), WORD_TABLES[choice.role])
        if unknown := [each.text for each in found if each.is_unknown]:
            yield from comment(
                f"With {choice.role} = {toml(heading)}, `srgm check` will ask what these mean: "
                f"{listed(unknown)}."
            )


def _version_patterns(rows: Rows) -> Iterator[str]:
    sizes = Counter(
        zip(*(rows.text(x)[rows.kept].fillna("") for x in ("project", "release_id")), strict=True)
    )
    enough = CriteriaSettings().min_defects

    def too_small(counts: Counter[tuple[str, str]]) -> int:
        return sum(count < enough for count in counts.values())

    if len(sizes) < 4 or too_small(sizes) <= len(sizes) / 2:
        return
    for pattern in _PATTERNS:
        grouped: Counter[tuple[str, str]] = Counter()
        for (project, version), count in sizes.items():
            grouped[project, found[1] if (found := re.fullmatch(pattern, version)) else version] += count
        if len(grouped) <= 0.75 * len(sizes):
            yield from comment(
                f"{too_small(sizes)} of {len(sizes)} versions have under {enough} reports, too few to model. "
                f"This would join them into {len(grouped)} releases, {too_small(grouped)} of them that small:"
            )
            yield f"# version_patterns = ['{pattern}']"
            return
