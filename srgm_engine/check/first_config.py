"""The configuration for one export, with all that its headings and values show."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path

from srgm_engine.check.proposal import Proposal, comment, propose
from srgm_engine.check.vocabulary import find_words, section_to_paste
from srgm_engine.config.classify import ClassifySettings
from srgm_engine.config.criteria import CriteriaSettings
from srgm_engine.config.pasting import UNDECIDED, toml
from srgm_engine.config.tracker import SourceSettings
from srgm_engine.errors import InputError
from srgm_engine.extract.columns import REPORTS, find_columns
from srgm_engine.extract.exports import headings_of, tracker_of
from srgm_engine.extract.from_file import FileSource, read_file
from srgm_engine.extract.lookalikes import heading_keys
from srgm_engine.extract.questions import Question, closing_date, questions
from srgm_engine.extract.rows import Rows
from srgm_engine.files.values import parse_times
from srgm_engine.wording.formats import readable

_QUESTIONED = ("project", "release_id", "severity", "status", "resolution", "issue_type", "labels")
# From the finest to the coarsest: 3.4.1 and 3.4-rc2 go into 3.4, or into 3.
_PATTERNS = (r"(\D*\d+\.\d+)\D.*", r"(\D*\d+)\..*")


def describe_export(
    path: Path, named_as: str, sheet: str | None, encoding: str | None
) -> tuple[str, Proposal]:
    """The sections `[tracker]` and `[classify]`. What only the user can tell is marked as undecided."""
    source = SourceSettings(file=(path,), sheet=sheet, encoding=encoding)
    table = read_file(path, REPORTS, source)
    tracker = tracker_of(REPORTS, table.keys)
    found = find_columns(REPORTS, table.headers, headings_of(REPORTS, tracker), {}, table.name)
    asked = {each.role: each for each in questions(table, REPORTS, tracker, found, {})}
    if "reported_at" in asked and not asked["reported_at"].headings:
        raise InputError(
            f"{table.name} has no column of dates, so it is no export with a row for each report. "
            "For counts by week, `srgm fit FILE` needs no configuration."
        )
    if "resolved_at" not in found and (heading := closing_date(table)):
        asked["resolved_at"] = Question("resolved_at", [heading])
    columns = {role: table.headers[positions[0]] for role, positions in found.items() if role not in asked}
    # Naming one of several that are merged would shut out the others.
    columns = {role: heading for role, heading in columns.items() if role not in tracker.merged}
    lines = [f"{role} = {toml(heading)}" for role, heading in columns.items()]
    lines += [
        f"# {role}: from {' or '.join(tracker.headings[role])}" for role in tracker.merged if role in found
    ]
    for role, question in asked.items():
        lines.append(question.line)
        columns[role] = next(iter(question.headings), "")
    # A column that another answer leaves free may raise a further question, which the run will ask.
    columns = {role: "" for role in _QUESTIONED if role not in found} | columns

    head = [
        f"file = {toml(named_as)}",
        *(f"{k} = {toml(v)}" for k, v in (("sheet", sheet), ("encoding", encoding)) if v),
    ]
    try:
        rows = _rows(path, source, columns)
    except InputError as error:
        # Another setting is needed first, and the run will ask for it.
        head += comment(str(error))
        rows = _rows(
            path, source, columns | dict.fromkeys(("issue_type", "labels", "project", "release_id"), "")
        )
        if "has no bugs" in str(error):
            head.append(f"bug_types = {toml(UNDECIDED)}")
    fix_version = next(
        (x for x, key in zip(table.headers, table.keys, strict=True) if key in heading_keys("fix_version")),
        None,
    )
    if marks := rows.headings.get("fix_version"):
        # Only the team may loosen the gate.
        lines.append(f"# fix_version = {toml(marks)}  # lets a later version put a critical defect off")
    if titles := table.find(*tracker.unread.get("summary", ()), "title", "summary"):
        lines.append(f"# title = {toml(table.headers[titles[0]])}  # stores and shows the open bugs' titles")
    proposal = propose(
        rows, lambda: _rows(path, source, columns | {"release_id": fix_version}) if fix_version else None
    )
    text = "\n".join(
        [
            f"# Written for {readable(path.name)}"
            + (f", an export from {tracker.name}." if tracker.key != "generic" else "."),
            f"# Replace each {toml(UNDECIDED)}; nothing runs until you have.",
            "[tracker]",
            *proposal.tracker,
            '# link = "https://example.atlassian.net/browse/{report_id}"  # for links to the bugs',
            *_version_patterns(rows),
            "",
            f"[{REPORTS.section}]",
            *head,
            *_order_of_dates(rows),
            *_issue_types(rows),
            "",
            f"[{REPORTS.section}.columns]",
            *lines,
            *comment(f"Not used: {', '.join(dict.fromkeys(rows.unused))}" if rows.unused else ""),
            "",
            *_words(rows),
        ]
    )
    return text, proposal._replace(has_fix_versions=bool(marks))


def _rows(path: Path, source: SourceSettings, columns: Mapping[str, str]) -> Rows:
    return FileSource([path], (), "UTC").read(REPORTS, source.model_copy(update={"columns": dict(columns)}))


def _order_of_dates(rows: Rows) -> Iterator[str]:
    try:
        parse_times(rows.text("reported_at")[rows.kept], "UTC", None, rows.origins["reported_at"])
    except InputError:
        yield f"day_first = {toml(UNDECIDED)}  # true if 01/02 is 1 February, false if it is 2 January"


def _issue_types(rows: Rows) -> Iterator[str]:
    """A list of the user's own would shut out a type of bug that is added later, so it stays a comment."""
    if rows.issue_types:
        bugs = toml([each.word for each in rows.issue_types if each.is_bug])
        others = [f"{each.word} ({each.rows:,})" for each in rows.issue_types if not each.is_bug]
        yield from comment(f"Left out: {', '.join(others)}" if others else "")
        if unknown := [each.word for each in rows.issue_types if not each.is_known]:
            yield f"bug_types = {toml(UNDECIDED)}  # {bugs}, and those of {toml(unknown)} that are bugs too"
        else:
            yield f"# bug_types = {bugs}"


def _words(rows: Rows) -> Iterator[str]:
    settings = ClassifySettings()
    words = find_words(rows, "generic", settings)
    for name in ("resolutions", "statuses", "severities"):
        if known := [each for each in getattr(words, name) if each.text and not each.is_unknown]:
            yield f"# The {name} that are known:"
            yield from (readable(f"#   {each.text} ({each.reports:,}): {each.meaning}") for each in known)
    yield section_to_paste(words, settings) or ""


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
