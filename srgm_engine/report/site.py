"""Writes the HTML report: an overview, and a page for each release and each project."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import UTC, date, datetime
from functools import cache, partial
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from markupsafe import Markup

from srgm_engine.config.settings import Settings
from srgm_engine.publish.connection import reading
from srgm_engine.publish.listings import Listing
from srgm_engine.report import expiry, svg
from srgm_engine.report.body import Body, draw_all, with_reports
from srgm_engine.report.charts.burn_down import burn_down
from srgm_engine.report.charts.project import project_charts, ship_day
from srgm_engine.report.data import Reader
from srgm_engine.report.folder import read_page, replace_pages
from srgm_engine.report.pages import INDEX, page_name, templates
from srgm_engine.report.portfolio import Entry, by_project
from srgm_engine.report.project import WholeProject, read_projects
from srgm_engine.report.spreadsheets import spreadsheets

# Releases read at a time, so that memory does not grow with their number.
_BATCH = 300
_DRAWN_AT_ONCE = 15
_OLD_AFTER_DAYS = 2
_MOST_REPORTS = 20


class Drawing(NamedTuple):
    """How the bodies of the releases' pages come about."""

    # A fingerprint of the code, without which no body can be used again.
    engine: str = ""
    reuses: bool = False
    map: Callable[[Any, Sequence[Any]], Iterable[Any]] = map


def write_report(settings: Settings, folder: Path, drawing: Drawing | None = None) -> Path:
    """Returns the overview's file."""
    with reading(settings.warehouse) as connection:
        pages = _pages(Reader(connection), read_projects(connection), folder, drawing or Drawing(), settings)
        replace_pages(folder, chain(spreadsheets(connection), pages))
    return folder / INDEX


def _by_ship_day(entry: Entry) -> date:
    summary = entry.summary
    return ship_day(summary) or summary.finished_on or (date.max if summary.phase == "in_test" else date.min)


def _pages(
    reader: Reader, wholes: Mapping[str, WholeProject], folder: Path, drawing: Drawing, settings: Settings
) -> Iterator[tuple[str, str]]:
    """The overview comes last, so that it never links to a page that is not there yet."""
    (as_of, published_at), now = reader.newest_publication(), datetime.now(UTC)
    days_old = (now - published_at.replace(tzinfo=UTC)).days if published_at else 0
    environment = templates("srgm_engine.report")
    environment.globals |= {
        "written_at": now,
        "expiry": expiry,
        "failed_run": reader.last_failure(),
        "page_name": page_name,
        "ship_day": ship_day,
        "svg": svg,
        "wholes": wholes,
        "days_old": days_old if days_old >= _OLD_AFTER_DAYS else None,
    }

    listings: dict[str, Listing] = {}
    # Nearly all pages were published at one time, and the schedule is slow to look up.
    due_after = cache(partial(expiry.due_by, settings=settings))

    def due_by(shown: Iterable[Entry]) -> datetime:
        """A run on some releases does not renew the others' "ready"."""
        ready = (each.summary.published_at for each in shown if each.answers.decision.stored.is_ready)
        return due_after(min(filter(None, ready), default=published_at or now))

    def page(entry: Entry, body: str) -> tuple[str, str]:
        summary, listing = entry.summary, listings[entry.summary.release_id]
        lists = environment.get_template("reports.html.j2").render(
            summary=summary,
            listing=listing,
            ship_reason=entry.answers.decision.stored.ship_reason,
            chart=burn_down(listing.burn_down),
        )
        return page_name(summary.release_id), environment.get_template("release.html.j2").render(
            summary=summary, due_by=due_by([entry]), body=Markup(with_reports(body, lists))
        )

    release_ids, entries, records = reader.release_ids(), [], reader.records()
    for start in range(0, len(release_ids), _BATCH):
        changed: dict[str, tuple[Entry, Body]] = {}
        listings |= reader.listings(release_ids[start : start + _BATCH], _MOST_REPORTS)
        for brief in reader.briefs(release_ids[start : start + _BATCH]):
            entries.append(entry := Entry.of(brief, as_of, records))
            body, name = Body.of(brief, entry.answers, drawing.engine), page_name(brief.summary.release_id)
            if drawing.reuses and (html := body.found_in(read_page(folder, name))):
                yield page(entry, html)
            else:
                changed[brief.summary.release_id] = entry, body
        details = reader.details(changed)
        work = [(body, details[release_id]) for release_id, (_, body) in changed.items()]
        parts = [work[first : first + _DRAWN_AT_ONCE] for first in range(0, len(work), _DRAWN_AT_ONCE)]
        drawn = chain.from_iterable(drawing.map(draw_all, parts))
        yield from (page(entry, html) for (entry, _), html in zip(changed.values(), drawn, strict=True))
    members = defaultdict(list)
    for entry in sorted(entries, key=_by_ship_day, reverse=True):
        members[entry.summary.project or ""].append(entry)
    for project, whole in wholes.items():
        charts = project_charts(whole, [each.summary for each in members[project]])
        html = environment.get_template("project.html.j2").render(
            project=whole, charts=charts, entries=members[project], due_by=due_by(members[project])
        )
        yield page_name(project, "project"), html
    overview = environment.get_template("index.html.j2").render(
        projects=by_project(entries, records),
        entries=entries,
        listings=listings,
        as_of=as_of,
        due_by=due_by(entries),
        issues=reader.all_issues(),
    )
    yield INDEX, overview
