"""The status of releases, for people."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from srgm_engine.cli.output import note, print_table, say
from srgm_engine.wording.criteria import IS_WAIVED
from srgm_engine.wording.formats import open_count, readable
from srgm_engine.wording.labels import PHASES, TIME_BASES, decision_in_words

if TYPE_CHECKING:
    from srgm_engine.config.settings import Settings
    from srgm_engine.report.portfolio import Entry, Project
    from srgm_engine.tables.views import ReleaseStatus

_LEGEND = {
    "Open": "defects not yet closed on ship day. In brackets is a forecast's range.",
    "Field": "defects reported in the first months after it; only customers', if customer_sources is set.",
    "Last releases": "the same, for the middle one of the last three.",
    "New": "defects still to be found by the planned end, or in 12 weeks.",
    "Likely left": "what as much testing again would find.",
    "Total": "where a curve through the defects found levels off, and whether that has settled.",
}
_MOST_REPORTS = 20
_TOLD_IN_FULL = ("Last run failed", "No new data", "Data may be missing")


def print_status(settings: "Settings", release_ids: Sequence[str], *, folds: bool) -> None:
    from srgm_engine.publish.connection import reading
    from srgm_engine.report.data import Reader
    from srgm_engine.report.portfolio import Entry, by_project
    from srgm_engine.report.project import read_projects

    with reading(settings.warehouse) as connection:
        reader = Reader(connection)
        (as_of, _), records = reader.newest_publication(), reader.records()
        wholes = read_projects(connection)
        entries = [Entry.of(brief, as_of, records) for brief in reader.briefs(release_ids)]
    if not entries:
        note("No release is published yet.")
        return
    projects, headers = by_project(entries, records, folds=folds), set()
    for number, project in enumerate(projects):
        if number and projects[number - 1].shown:
            print()
        headers |= _print_project(project, project.name or ("No project" if len(projects) > 1 else ""))
        if project.shown and (whole := wholes.get(project.name)) and whole.has_more_than_its_releases:
            say(f"The whole project: {whole.line}")
    legend = [f"{name}: {meaning}" for name, meaning in _LEGEND.items() if name in headers]
    if any(project.folds for project in projects):
        legend.append("--all shows the small and finished releases too.")
    note("\n".join([f"\nAs of {as_of or 'no date'}.", *legend]))
    if all(entry.summary.phase == "dormant" for entry in entries):
        note(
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
        say(f"\n{readable(status.release_id)}: {readable(decision_in_words(status))}")
        say("\n".join(filter(None, sentences)))
        for listed in listing.for_a_terminal(status.ship_reason):
            say("\n".join(["", *listed.lines]))


def _print_project(project: "Project", title: str) -> set[str]:
    """Returns the headers that it used."""
    folded = "; ".join(fold.title for fold in project.folds)
    if not project.shown:
        say(readable(f"{title}: {folded}."))
        return set()
    lines = [_cells(entry) for entry in project.shown]
    headers = [name for name in lines[0] if any(line[name] for line in lines)]
    cells = ([line[name] or ("" if name == "Notes" else "-") for name in headers] for line in lines)
    print_table(headers, cells, title)
    if project.record and any(entry.answers.decision.record for entry in project.shown):
        say(" ".join(["How its forecasts have held:", *project.record]))
    if folded:
        say(readable(f"Not shown: {folded}."))
    return set(headers)


def _cells(entry: "Entry") -> dict[str, str]:
    answers, decision = entry.answers, entry.answers.decision
    past = [
        f"{each.past} {name}"
        for name, each in (("open", decision.open), ("field", decision.field))
        if each and each.past
    ]
    # By the calendar, "as much testing again" may be years.
    left, is_left_shown = answers.left, not decision.field and entry.summary.time_basis != "calendar"
    has_total = answers.total.value[0].isdigit()
    return {
        "Release": entry.summary.release_id,
        "Decision": decision.label,
        "Ship day": decision.day,
        "Open": "unknown"
        if decision.open and entry.summary.open_defects is None
        else str(decision.open or ""),
        "Field": (decision.field.value if entry.summary.phase == "ended" else str(decision.field))
        if decision.field
        else "",
        "Last releases": ", ".join(past),
        "New": str(decision.further or ""),
        "Likely left": f"{left.value} ({left.brief})" if left.brief and is_left_shown else "",
        "Found": answers.found.value if entry.summary.week else "",
        "Total": f"{answers.total.value}, {answers.belief.value.lower()}" if has_total else "",
        "Notes": "; ".join(filter(None, _notes(entry))),
    }


def _notes(entry: "Entry") -> Iterator[str]:
    summary, answers = entry.summary, entry.answers
    if summary.error:
        yield f"FAILED, last published {summary.as_of or 'never'}: {summary.error}"
    yield answers.decision.detail
    yield from (each.label.lower() for each in answers.concerns if each.label not in _TOLD_IN_FULL)
    if summary.silent_since:
        yield f"no data since {summary.silent_since}"
    yield from (each.detail for each in answers.concerns if each.label == "Data may be missing")
    if summary.phase in ("ended", "dormant"):
        yield PHASES[summary.phase].lower()
    if (
        summary.open_defects
        and answers.decision.open
        and answers.decision.open.defects != summary.open_defects
    ):
        yield f"{open_count(summary.open_defects)} open now"
    if summary.open_critical and not entry.is_blocked:
        yield f"{summary.open_critical:,} critical open"
    if summary.phase == "in_test":
        yield from (each.removesuffix(".") for each in answers.decision.reasons if IS_WAIVED in each)
    if summary.unfixed_defects:
        yield f"{summary.unfixed_defects:,} closed without a fix"
    yield answers.found.brief
    if answers.total.value[0].isdigit():
        yield answers.total.brief
    if summary.week and summary.time_basis != "execution":
        yield f"by {TIME_BASES[str(summary.time_basis)]}"
