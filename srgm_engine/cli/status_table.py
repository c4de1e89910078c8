"""The status of releases, for people."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from srgm_engine.cli.output import note_to_fit, page_width, print_table, say_to_fit
from srgm_engine.wording.criteria import IS_WAIVED
from srgm_engine.wording.formats import open_count, readable, some_of
from srgm_engine.wording.labels import PHASES, TIME_BASES, decision_in_words

if TYPE_CHECKING:
    from srgm_engine.config.settings import Settings
    from srgm_engine.publish.listings import ReportList
    from srgm_engine.report.portfolio import Entry, Project
    from srgm_engine.tables.views import ReleaseStatus

_LEGEND = {
    "Open": "defects not yet closed on ship day. A forecast has its range in brackets.",
    "After release": "defects reported in the first months. With customer_sources, only customers' count.",
    "New": "defects from the start of this week to the planned end, or in 12 weeks.",
    "Likely left": "what as much testing again would find.",
}
_BY_CALENDAR = "Without test hours, less testing looks like better software."
_MOST_REPORTS, _MOST_NAMED = 20, 5
_TOLD_IN_FULL = ("Last run failed", "No new data", "Data may be missing")


def print_status(
    settings: "Settings", release_ids: Sequence[str], *, folds: bool, has_legend: bool = True
) -> None:
    from srgm_engine.publish.connection import reading
    from srgm_engine.report.data import Reader
    from srgm_engine.report.portfolio import Entry, by_project
    from srgm_engine.report.project import read_projects

    with reading(settings.warehouse) as connection:
        reader = Reader(connection)
        (as_of, _), records = reader.newest_publication(), reader.records()
        wholes = read_projects(connection)
        entries = [Entry.of(brief, as_of, records) for brief in reader.briefs(release_ids)]
        blocked = [each.summary.release_id for each in entries if each.is_blocked]
        blockers = {name: each.blocking for name, each in reader.listings(blocked, _MOST_NAMED + 1).items()}
    if not entries:
        note_to_fit("No release is published yet.")
        return
    projects, headers = by_project(entries, records, folds=folds), set()
    for number, project in enumerate(projects):
        if number and projects[number - 1].shown:
            print()
        title = project.name or ("No project" if len(projects) > 1 else "")
        headers |= _print_project(project, title, blockers)
        whole = wholes.get(project.name)
        if project.shown and whole and (whole.has_more_than_its_releases or whole.summary.data_problem):
            say_to_fit(f"The whole project: {whole.line}")
    legend = [f"{name}: {meaning}" for name, meaning in _LEGEND.items() if name in headers]
    if any(each.summary.week and each.summary.phase == "in_test" for each in entries):
        legend.append("The count of defects found leaves out the running week.")
    if any(each.summary.time_basis == "calendar" for project in projects for each in project.shown):
        legend.append(_BY_CALENDAR)
    if any(project.folds for project in projects):
        legend.append("--all shows the small and finished releases too.")
    note_to_fit("\n".join([f"\nAs of {as_of or 'no date'}.", *(legend if has_legend else ())]))
    if all(entry.summary.phase == "dormant" for entry in entries):
        note_to_fit(
            "\nEvery release is dormant: it has had few reports or none for eight weeks. "
            "To see an old export as it was at the time, use `srgm run --as-of DATE --allow-earlier`."
        )


def print_reports(settings: "Settings", releases: Sequence["ReleaseStatus"]) -> None:
    """Each release's reasons, and the reports behind them."""
    from srgm_engine.publish.connection import reading
    from srgm_engine.publish.listings import read_listings

    with reading(settings.warehouse) as connection:
        listings = read_listings(connection, [each.release_id for each in releases], _MOST_REPORTS)
    for status in releases:
        listing, sentences = listings[status.release_id], (status.decision_reasons, status.way_to_ready)
        say_to_fit(f"\n{readable(status.release_id)}: {readable(decision_in_words(status))}")
        say_to_fit("\n".join(filter(None, sentences)))
        for listed in listing.for_a_terminal(status.ship_reason):
            say_to_fit("\n".join(["", *listed.lines]))


def _print_project(project: "Project", title: str, blockers: Mapping[str, "ReportList"]) -> set[str]:
    """Returns the headers that it used."""
    folded = "; ".join(fold.title for fold in project.folds)
    if not project.shown:
        say_to_fit(readable(f"{title}: {folded}."))
        return set()
    lines = [_cells(entry) for entry in project.shown]
    headers = [name for name in lines[0] if any(line[name] for line in lines)]
    cells = ([line[name] or "-" for name in headers] for line in lines)
    notes = [
        [_joined(_warnings(entry, blockers.get(entry.summary.release_id))), _joined(_counts(entry))]
        for entry in project.shown
    ]
    print_table(headers, cells, title, width=page_width(), notes=notes)
    if project.record and any(entry.answers.decision.record for entry in project.shown):
        say_to_fit("\n".join(["How its forecasts have held:", *(f"- {each}" for each in project.record)]))
    if folded:
        say_to_fit(readable(f"Not shown: {folded}."))
    return set(headers)


def _cells(entry: "Entry") -> dict[str, str]:
    answers, decision = entry.answers, entry.answers.decision
    is_unknown = decision.open and entry.summary.open_defects is None
    field = decision.field and (decision.field.value if entry.summary.phase == "ended" else decision.field)
    return {
        "Release": entry.summary.release_id,
        "Decision": decision.label,
        "Ship day": decision.day,
        "Open": "unknown" if is_unknown else str(decision.open or ""),
        "After release": str(field or ""),
        "New": str(decision.further or ""),
        "Likely left": f"{answers.left.value} ({answers.left.brief})" if answers.left else "",
    }


def _joined(clauses: Iterable[str]) -> str:
    return "; ".join(filter(None, clauses))


def _warnings(entry: "Entry", blockers: "ReportList | None") -> Iterator[str]:
    summary, answers = entry.summary, entry.answers
    if summary.error:
        yield f"FAILED, last published {summary.as_of or 'never'}: {summary.error}"
    yield answers.decision.detail
    if blockers and blockers.total:
        yield f"blocked by {some_of([each.report_id for each in blockers.rows], _MOST_NAMED, blockers.total)}"
    yield from (each.label.lower() for each in answers.concerns if each.label not in _TOLD_IN_FULL)
    if summary.silent_since:
        yield f"no data since {summary.silent_since}"
    yield from (each.detail for each in answers.concerns if each.label == "Data may be missing")
    if summary.phase == "in_test":
        yield from (each.removesuffix(".") for each in answers.decision.reasons if IS_WAIVED in each)


def _counts(entry: "Entry") -> Iterator[str]:
    summary, answers = entry.summary, entry.answers
    if summary.phase in ("ended", "dormant"):
        yield PHASES[summary.phase].lower()
    if (
        summary.open_defects
        and answers.decision.open
        and answers.decision.open.defects != summary.open_defects
    ):
        yield f"{open_count(summary.open_defects)} open now"
    if entry.untold_critical:
        yield f"{entry.untold_critical:,} critical open"
    if summary.unfixed_defects:
        yield f"{summary.unfixed_defects:,} closed without a fix"
    if summary.week:
        yield f"{answers.found.value} found" + (f" ({answers.found.brief})" if answers.found.brief else "")
    usual = {"open": answers.decision.open, "after release": answers.decision.field}
    if past := [f"{figure.past} {name}" for name, figure in usual.items() if figure and figure.past]:
        yield f"last releases: {', '.join(past)}"
    # By calendar time, a single curve's total is too poor a guide to stand beside the decision.
    if summary.time_basis != "calendar" and answers.total.value[0].isdigit():
        marks = f" ({answers.total.brief})" if answers.total.brief else ""
        yield f"predicted total {answers.total.value}, {answers.belief.value.lower()}{marks}"
    if summary.week and summary.time_basis == "test_cases":
        yield f"by {TIME_BASES[summary.time_basis]}"
