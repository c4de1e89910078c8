"""A release's own calendar, as its charts show it."""

from collections.abc import Sequence
from datetime import date

from srgm_engine.forecast.effort_plan import FURTHEST_END_WEEKS
from srgm_engine.report.chart import Axis, Chart, Layer, bands_first, date_axis, highest, marked, value_axis
from srgm_engine.tables.declaration import known
from srgm_engine.tables.releases import ReleaseSummary


def weeks_axis(summary: ReleaseSummary, last: float, first: float = 1) -> Axis:
    label = f"Weeks 1 to {last:.0f} of testing" if first == 1 else "This release's dates"
    return date_axis(label, known(summary.first_week_start), first - 1, last + 0.6)


def up_to_the_end(
    title: str, caption: str, counted: str, layers: Sequence[Layer], summary: ReleaseSummary
) -> Chart:
    """A chart of counts by week of testing, with the real or planned end marked."""
    weeks, y = (
        [point.x for layer in layers for point in layer.points],
        value_axis(counted, 0, highest(layers)),
    )
    if end := _end_of(summary):
        words, day = end
        x = ((day - known(summary.first_week_start)).days + 1) / 7
        if 0 < x <= (summary.week or 0) + FURTHEST_END_WEEKS:
            layers, weeks = marked(layers, f"{words}, {day}", x, y), [*weeks, x]
    return Chart(title, caption, weeks_axis(summary, max(weeks), min(*weeks, 1)), y, bands_first(layers))


def _end_of(summary: ReleaseSummary) -> tuple[str, date] | None:
    if summary.phase == "ended":
        return "End of testing", known(summary.finished_on)
    day = summary.planned_end or summary.qa_end
    return ("Planned end", day) if day and summary.phase != "dormant" else None
