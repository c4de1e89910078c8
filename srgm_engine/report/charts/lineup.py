"""The charts that set a release beside its earlier ones. Their labels are text from the tracker."""

import math
from collections.abc import Iterator

from srgm_engine.report.chart import (
    GREEN,
    INK,
    ORANGE,
    PALE_BLUE,
    PURPLE,
    Chart,
    Layer,
    Point,
    Shape,
    date_axis,
    highest,
    marked,
    value_axis,
)
from srgm_engine.report.charts.axes import up_to_the_end
from srgm_engine.report.charts.testing import found_so_far, still_open
from srgm_engine.report.data import Release
from srgm_engine.report.figures import foresees_field
from srgm_engine.tables.declaration import known
from srgm_engine.wording.formats import counted, percent, shortened
from srgm_engine.wording.labels import field_title

_OWN = "This release"
_EARLIER_LINES: tuple[tuple[Shape, str], ...] = (
    ("long_dashes", ORANGE),
    ("dash_dot", GREEN),
    ("dash_dot_dot", PURPLE),
)


def found_beside_earlier(release: Release) -> Chart | None:
    return _beside(release, "Found", "defects", found_so_far(release, _OWN), "Defects so far")


def open_beside_earlier(release: Release) -> Chart | None:
    return _beside(
        release, "Open", "all_open_defects", still_open(release, _OWN, INK), "Open at the week's end"
    )


def in_the_field(release: Release) -> Chart | None:
    rows, outlook = release.in_field, release.outlook
    past = [Point(row.week, row.field_defects) for row in rows if row.field_defects is not None]
    coming = [row for row in rows if row.field_defects is None and foresees_field(release, row.field_basis)]
    if outlook is None or not (coming or any(point.y for point in past)):
        return None
    layers = [
        *_earlier(release, "field", "defects", math.inf),
        Layer("line", INK, _OWN, past and [Point(0, 0), *past]),
    ]
    if coming:
        week, now, _ = past[-1] if past else Point(0, 0)
        band = [Point(row.week, row.forecast_high, known(row.forecast_low)) for row in coming]
        median = [Point(row.week, row.forecast_defects) for row in coming]
        layers = [
            Layer(
                "band",
                PALE_BLUE,
                f"{percent(known(coming[0].level))} range",
                [Point(week, now, now or 0), *band],
            ),
            *layers,
            Layer("dashes", INK, "Forecast", [Point(week, now), *median]),
        ]
    y = value_axis("Defects since shipping", 0, highest(layers))
    if weeks := outlook.field_weeks:
        layers = marked(layers, f"After {counted(weeks, 'week')}", weeks, y)
    last = max(point.x for layer in layers for point in layer.points)
    x = date_axis("Its first year after release", rows[0].week_start, 0, last + 0.6)
    caption = "Defects reported after the end of testing."
    caption += " Earlier releases are lined up on that day." if release.earlier else ""
    return Chart(field_title(outlook.is_field_from_customers, is_past=True), caption, x, y, layers)


def _beside(release: Release, title: str, column: str, own: list[Layer], counts: str) -> Chart | None:
    weeks = [point.x for layer in own for point in layer.points]
    if not (release.earlier and weeks):
        return None
    has_shipped = release.earlier[0].has_shipped
    earlier = list(_earlier(release, "testing", column, math.inf if has_shipped else max(weeks)))
    if not any(point.y for layer in (*earlier, *own) for point in layer.points):
        return None
    has_day = (
        release.summary.phase == "ended"
        or known(release.outlook).field_weeks
        or any(each.choice == "planned" for each in release.options)
    )
    caption = (
        "Lined up on ship day."
        if has_shipped and has_day
        else "Lined up on their first days of testing, as there is no ship day."
    )
    return up_to_the_end(
        f"{title}, beside the last releases", caption, counts, [*earlier, *own], release.summary
    )


def _earlier(release: Release, period: str, column: str, last_week: float) -> Iterator[Layer]:
    for each, (shape, colour) in reversed(list(zip(release.earlier, _EARLIER_LINES, strict=False))):
        points = [
            Point(row.week, getattr(row, column))
            for row in release.lineup
            if row.shown_id == each.earlier_id and row.period == period and row.week <= last_week
        ]
        yield Layer(shape, colour, shortened(each.earlier_id, 40), points)
