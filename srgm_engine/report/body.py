"""The body of a release's page: all but its heading and its dates, which change every night."""

import hashlib
import re
from collections.abc import Sequence
from functools import cache, lru_cache
from types import SimpleNamespace
from typing import Any, NamedTuple

import jinja2
from markupsafe import Markup

from srgm_engine.report import svg
from srgm_engine.report.answers import Answers
from srgm_engine.report.charts.release import release_charts
from srgm_engine.report.comparison import compare, differences
from srgm_engine.report.data import Brief, Details, Release
from srgm_engine.report.lead import shown_criteria
from srgm_engine.report.options import earlier_table, options_table
from srgm_engine.report.pages import page_name, templates
from srgm_engine.tables.blockers import Pace
from srgm_engine.tables.releases import Stability
from srgm_engine.wording import formats
from srgm_engine.wording.labels import STATES, why_unusable

_OPENING = re.compile(r"<!-- body (\w+) -->\n")
_CLOSING = "<!-- end of body -->"
# The lists of reports stand between these inside a body, but their ages and chances change every night.
_BEFORE_REPORTS, _AFTER_REPORTS = "<!-- reports -->", "<!-- end of reports -->"
_CHANGING = ("as_of", "published_at", "run_id", "days_in_field", "reports_seen_on")
_OF_THE_PROJECT = ("project_open_defects", "project_open_critical")


class Body(NamedTuple):
    """All that it is drawn from, but for the details, of which `brief` holds the fingerprints."""

    brief: Brief
    answers: Answers
    engine: str

    @classmethod
    def of(cls, brief: Brief, answers: Answers, engine: str) -> "Body":
        """Leaves out what every run changes, so that a body cannot show it."""
        rows: dict[str, Any] = vars(brief) | {
            "summary": _without(brief.summary, *_CHANGING, *_OF_THE_PROJECT, *Pace.columns),
            "issues": [_without(issue, "run_id") for issue in brief.issues],
        }
        if brief.field and brief.field.is_year_complete:
            rows["field"] = _without(brief.field, "days_in_field")
        return cls(Brief(**rows), answers, engine)

    def found_in(self, page: str) -> str | None:
        """As `draw` would give it, if the page has it from the same data, and whole."""
        page = with_reports(page, "")
        if not (opening := _OPENING.search(page)) or (end := page.rfind(_CLOSING)) < 0:
            return None
        is_same = opening[1] == self._seal(page[opening.end() : end])
        return page[opening.start() : end] + _CLOSING if is_same else None

    def draw(self, details: Details) -> str:
        release = Release.of(self.brief, details)
        html = _template().render(
            release=release,
            summary=release.summary,
            answers=self.answers,
            options=options_table(release),
            earlier=earlier_table(release),
            criteria=shown_criteria(release),
            charts=release_charts(release),
            comparison=compare(release.models, release.summary),
        )
        return f"<!-- body {self._seal(html)} -->\n{html}{_CLOSING}"

    def _seal(self, html: str) -> str:
        # A database row's own text shortens long values.
        rows = [_plain(rows) for rows in vars(self.brief).values()]
        return hashlib.sha256(f"{rows!r}{self[1:]!r}{html}".encode()).hexdigest()[:32]


def with_reports(body: str, html: str) -> str:
    before, mark, rest = body.partition(_BEFORE_REPORTS)
    return "".join([before, mark, html, *rest.partition(_AFTER_REPORTS)[1:]]) if mark else body


def draw_all(bodies: Sequence[tuple[Body, Details]]) -> list[str]:
    return [body.draw(details) for body, details in bodies]


def _without(row: Any, *columns: str) -> SimpleNamespace:
    return SimpleNamespace(**{name: value for name, value in row._asdict().items() if name not in columns})


def _plain(rows: Any) -> Any:
    if isinstance(rows, list):
        return list(map(_plain, rows))
    return rows if rows is None or isinstance(rows, SimpleNamespace) else tuple(rows)


@cache
def _template() -> jinja2.Template:
    environment = templates("srgm_engine.report")
    environment.globals |= {
        "svg": svg,
        "differences": differences,
        "week_rows": _week_rows,
        "page_name": page_name,
    }
    return environment.get_template("release_body.html.j2")


def _week_rows(release: Release) -> Markup:
    """Not in the template, which is too slow for years of weeks. The cells hold no text from a tracker."""
    number, open_counts = lru_cache(formats.number), lru_cache(formats.open_counts)
    totals = {row.week: _total_cells(row, release.summary.total_kind) for row in release.stability}
    return Markup(
        "\n".join(
            f"<tr><th>{row.week}{'' if row.is_complete else ' (not over)'}<td>{row.week_start}"
            f"<td>{number(row.hours)}<td>{row.defects}<td>{row.pending}<td>{row.smoke}"
            f"<td>{number(row.effective_defects)}"
            f"<td>{'unknown' if row.closed_defects is None else number(row.closed_defects)}"
            f"<td>{open_counts(row.all_open_defects, row.all_open_critical)}"
            f"{totals.get(row.week, '<td><td>')}"
            for row in release.weeks
        )
    )


def _total_cells(row: Stability, kind: str | None) -> str:
    if row.total_defects is None:
        return "<td>none<td>"
    if why_unusable(row.total_defects, row.defects_found, kind):
        return "<td>not usable<td>"
    return f"<td>{formats.number(row.total_defects)}<td>{STATES[row.state]}"
