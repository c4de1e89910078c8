"""`srgm check`."""

from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime
from typing import TYPE_CHECKING, Annotated

import typer

from srgm_engine.cli.options import ConfigOption
from srgm_engine.cli.output import print_table, say
from srgm_engine.config import DEFAULT_CONFIG
from srgm_engine.errors import InputError, SrgmError
from srgm_engine.wording.formats import open_counts, readable
from srgm_engine.wording.labels import TIME_BASES

if TYPE_CHECKING:
    from srgm_engine.check.preview import Preview, Release, Tally
    from srgm_engine.check.vocabulary import Words
    from srgm_engine.config.classify import ClassifySettings
    from srgm_engine.extract.rows import Rows

_MATTERING = {"reports": ("release_id", "severity", "status", "resolution", "resolved_at")}


def check(
    config: ConfigOption = DEFAULT_CONFIG,
    send_test: Annotated[
        bool, typer.Option("--send-test", help="Send a test message to every address and webhook.")
    ] = False,
) -> None:
    """Test the configuration, and show how the tracker is read.

    Tries every connection, lists the releases, and accounts for every row. Writes nothing.
    """
    from srgm_engine.check.preview import check_all
    from srgm_flows.settings import load_settings

    settings = load_settings(config)
    findings = check_all(settings, send_test)
    _table(
        "Connections",
        ["what", "result", "where", "finding"],
        ([each.name, "FAILED" if each.error else "ok", each.place, each.finding] for each in findings.probes),
    )
    timetable = settings.timetable
    times = ", ".join(f"{each:%a %Y-%m-%d %H:%M}" for each in timetable.next_runs(datetime.now(UTC), 3))
    say(f"Next runs under `srgm serve`, in {timetable.timezone}: {times}.\n")
    if findings.survey:
        for sentence in findings.survey:
            say(readable(sentence))
        print()
    for rows in findings.sources:
        if rows.headings or rows.issue_types:
            _show_source(rows)
    if findings.preview:
        _show_preview(findings.preview)
    if findings.words:
        _show_words(findings.words, settings.classify)
    warnings = findings.preview.warnings if findings.preview else ()
    for advice in findings.preview.advice if findings.preview else ():
        say(readable(f"Advice: {advice}"))
    for warning in warnings:
        say(readable(f"Warning: {warning}"))
    if findings.questions:
        print("\n".join(map(readable, f"Question: {findings.questions}".split("\n"))))
    if findings.errors:
        is_input = any(isinstance(error, InputError) for error in findings.errors)
        causes = dict.fromkeys("\n".join(map(readable, str(error).split("\n"))) for error in findings.errors)
        raise (InputError if is_input else SrgmError)("\n".join(causes))
    if not warnings and not findings.questions and not (findings.words and findings.words.has_unknown):
        print("Ready for `srgm run`.")


def _show_source(rows: "Rows") -> None:
    title = f"Columns of the {rows.table.setting.replace('_', ' ')}"
    print_table(["role", "column"], (list(pair) for pair in rows.headings.items()), title)
    absent = [role for role in _MATTERING.get(rows.table.setting, ()) if role not in rows.frame]
    for label, names in (("No column for", absent), ("Not used", dict.fromkeys(rows.unused))):
        if names:
            say(readable(f"{label}: {', '.join(names)}."))
    print()
    if rows.issue_types:
        lines = (
            [x.word, f"{x.rows:,}", "UNKNOWN: " * (not x.is_known) + ("a bug" if x.is_bug else "left out")]
            for x in rows.issue_types
        )
        _table("Issue types", ["type", "rows", "class"], lines)


def _show_preview(preview: "Preview") -> None:
    from srgm_engine.publish.status import natural_order

    headers = ["release", "phase", "start", "end", "planned end", "weeks", "reports", "defects", "pending"]
    releases = sorted(preview.releases, key=lambda release: natural_order(release.release_id))
    _table("Releases", [*headers, "open", "field", "hours", "fitted on"], map(_release_cells, releases))
    say("Defects and pending are of the counted severities. Field: reports after testing ended.\n")
    _table(
        "Projects",
        ["project", "reports", "no version", "open", "critical open on the last ship days"],
        (
            [
                each.name or "-",
                f"{each.reports:,}",
                f"{each.without_version:,}",
                open_counts(*each.backlog.open_counts.values()),
                each.shipped_with or "-",
            ]
            for each in preview.projects
        ),
    )
    _table("Rows", ["source", "outcome", "rows", "for example"], map(_tally_cells, preview.accounts))
    if preview.doubts:
        headers = ["source", "problem", "rows", "for example"]
        _table("Used, but doubtful", headers, map(_tally_cells, preview.doubts))


def _show_words(words: "Words", settings: "ClassifySettings") -> None:
    from srgm_engine.check.vocabulary import section_to_paste

    for title, header, found in (
        ("Resolutions", "resolution", words.resolutions),
        ("Statuses", "status", words.statuses),
        ("Severities", "severity", words.severities),
    ):
        rows = (
            [word.text or "(none)", f"{word.reports:,}", ("UNKNOWN: " * word.is_unknown) + word.meaning]
            for word in found
        )
        _table(title, [header, "reports", "class"], rows)
    if section := section_to_paste(words, settings):
        where = (
            "in place of your [classify] settings" if settings.model_fields_set else "into the configuration"
        )
        say(f'No rule knows the words marked UNKNOWN. Paste this {where}, and replace each "?":')
        print(f"\n{section}\n")


def _table(title: str, headers: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print_table(headers, rows, title)
    print()


def _release_cells(release: "Release") -> list[str]:
    return [
        release.release_id,
        release.phase,
        *map(_day, (release.start, release.end, release.planned_end)),
        *(f"{n:,}" for n in (release.weeks, release.reports, release.defects, release.pending)),
        open_counts(*release.backlog.open_counts.values()),
        f"{release.field_reports:,}",
        f"{release.hours:,.1f}".removesuffix(".0"),
        TIME_BASES.get(release.time_basis or "", "-"),
    ]


def _tally_cells(tally: "Tally") -> list[str]:
    return [tally.source, tally.outcome, f"{tally.rows:,}", tally.example.removesuffix(" See `srgm check`.")]


def _day(day: date | None) -> str:
    return day.isoformat() if day else "-"
