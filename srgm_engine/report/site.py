"""Writes the HTML report: an overview, and a page for each release."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from srgm_engine.config.settings import Settings
from srgm_engine.plain_language import PHASES
from srgm_engine.publish.connection import reading
from srgm_engine.report import svg
from srgm_engine.report.answers import Answers, answers_on
from srgm_engine.report.charts import release_charts
from srgm_engine.report.comparison import compare, differences
from srgm_engine.report.data import Reader
from srgm_engine.report.folder import replace_pages
from srgm_engine.report.pages import INDEX, page_name, templates
from srgm_engine.report.ship_day import ship_day_of
from srgm_engine.tables.releases import ReleaseSummary

# Releases read at a time, so that memory does not grow with their number.
_BATCH = 250
_OLD_AFTER_DAYS = 2
_ATTENTION = "Needs attention"


class Entry(NamedTuple):
    summary: ReleaseSummary
    answers: Answers
    page: str


def write_report(settings: Settings, folder: Path) -> Path:
    """Returns the overview's file."""
    with reading(settings.warehouse) as connection:
        replace_pages(folder, _pages(Reader(connection)))
    return folder / INDEX


def _pages(reader: Reader) -> Iterator[tuple[str, str]]:
    """The overview comes last, so that it never links to a page that is not there yet."""
    (as_of, published_at), now = reader.newest_publication(), datetime.now(UTC)
    days_old = (now - published_at.replace(tzinfo=UTC)).days if published_at else 0
    environment = templates("srgm_engine.report")
    environment.globals |= {
        "svg": svg,
        "differences": differences,
        "written_at": now,
        "failed_run": reader.last_failure(),
        "days_old": days_old if days_old >= _OLD_AFTER_DAYS else None,
    }
    release_ids, entries, scores = reader.release_ids(), [], reader.backtest_scores()
    for start in range(0, len(release_ids), _BATCH):
        for release in reader.releases(release_ids[start : start + _BATCH]):
            summary = release.summary
            entry = Entry(summary, answers_on(release, as_of), page_name(summary.release_id))
            entries.append(entry)
            html = environment.get_template("release.html.j2").render(
                release=release,
                summary=summary,
                answers=entry.answers,
                ship_day=ship_day_of(release, scores),
                charts=release_charts(release),
                comparison=compare(release.models, summary),
            )
            yield entry.page, html
    overview = environment.get_template("index.html.j2").render(
        sections=_sections(entries),
        attention=_ATTENTION,
        as_of=as_of,
        scores=scores,
        issues=reader.all_issues(),
    )
    yield INDEX, overview


def _sections(entries: Sequence[Entry]) -> dict[str, list[Entry]]:
    """Within a section, the highest release number comes first; failures lead those needing attention."""
    sections: dict[str, list[Entry]] = {title: [] for title in (_ATTENTION, *PHASES.values())}
    for entry in reversed(entries):
        sections[_ATTENTION if entry.answers.concerns else PHASES[entry.summary.phase]].append(entry)
    sections[_ATTENTION].sort(
        key=lambda entry: (
            not entry.summary.error,
            entry.summary.phase != "in_test",
            -len(entry.answers.concerns),
        )
    )
    return {title: members for title, members in sections.items() if members}
