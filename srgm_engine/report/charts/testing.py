"""The charts of a release's testing. They hold no text from a tracker, so a mail's picture can show them."""

from collections.abc import Sequence
from itertools import accumulate

from srgm_engine.report.chart import (
    BLUE,
    GREEN,
    INK,
    LIGHT_GREY,
    ORANGE,
    PALE_BLUE,
    PALE_ORANGE,
    Chart,
    Layer,
    Point,
    highest,
    value_axis,
)
from srgm_engine.report.charts.axes import up_to_the_end, weeks_axis
from srgm_engine.report.data import Release
from srgm_engine.tables.declaration import known
from srgm_engine.tables.forecasts import ComingWeek
from srgm_engine.wording.formats import percent


def progress(release: Release) -> Chart | None:
    weeks, coming = [row for row in release.weeks if row.is_complete], _foreseen(release)
    if len(weeks) < 2 or not weeks[-1].effective_defects:
        return None
    layers, title = found_so_far(release, "Found"), "Defects found"
    caption = "Found and closed count this release's own defects. Open counts all that it would ship with."
    if weeks[-1].all_open_defects is not None:
        closed = accumulate(row.closed_defects or 0 for row in weeks)
        closing = Layer(
            "dash_dot", GREEN, "Closed", [Point(row.week, y) for row, y in zip(weeks, closed, strict=True)]
        )
        layers, title = [*still_open(release, "Open", ORANGE), closing, *layers], "Found, closed and open"
    if coming:
        pace = (
            "as planned, but at most twice as fast as in its busiest week"
            if coming[0].effort_source == "planned_hours"
            else "at its recent pace"
        )
        caption += f" The forecast assumes that fixing keeps its pace, and that testing goes on {pace}."
    return up_to_the_end(title, caption, "Defects", layers, release.summary)


def found_so_far(release: Release, label: str) -> list[Layer]:
    past = [Point(row.week, row.effective_defects) for row in release.weeks if row.is_complete]
    now = (past[-1].y or 0) if past else 0
    coming = [
        (_end(row, release), now + row.cum_low, now + row.cum_median, now + row.cum_high)
        for row in _foreseen(release)
    ]
    return _continued(Layer("line", INK, label, past), coming, PALE_BLUE, release)


def still_open(release: Release, label: str, colour: str) -> list[Layer]:
    past = [Point(row.week, row.all_open_defects) for row in release.weeks if row.is_complete]
    coming = [
        (_end(row, release), known(row.all_open_low), row.all_open_median, known(row.all_open_high))
        for row in _foreseen(release)
        if row.all_open_median is not None
    ]
    return _continued(
        Layer("line", colour, label, past), coming, PALE_BLUE if colour == INK else PALE_ORANGE, release
    )


def _continued(
    past: Layer, coming: Sequence[tuple[float, float, float, float]], shade: str, release: Release
) -> list[Layer]:
    """The line, and after it the median and the band of `coming`: each week's end, low, median and high."""
    if not coming:
        return [past]
    week, now, _ = past.points[-1] if past.points else Point(0, 0)
    band = [Point(week, now, now or 0), *(Point(x, high, low) for x, low, _, high in coming)]
    median = [Point(week, now), *(Point(x, middle) for x, _, middle, _ in coming)]
    return [
        Layer("band", shade, f"{past.label}: {percent(release.forecasts[0].level)} range", band),
        Layer("dashes", past.colour, f"{past.label}: forecast", median),
        past,
    ]


def _foreseen(release: Release) -> Sequence[ComingWeek]:
    """With too little testing and no earlier releases, a band would be unfounded."""
    return release.forecasts if len(release.options) > 1 else ()


def _end(week: ComingWeek, release: Release) -> float:
    """The plan may end within its last week."""
    last_day = known(known(release.outlook).forecast_end)
    return week.week - 1 + min(max((last_day - week.week_start).days + 1, 0) or 7, 7) / 7


def arrivals(release: Release) -> Chart | None:
    weeks = [row for row in release.weeks if row.is_complete or row.reports]
    if not any(row.reports for row in weeks):
        return None
    stack = [(row.week, 0, row.defects, row.defects + row.pending, row.reports) for row in weeks]
    layers = [
        Layer(
            "bars", colour, label, [Point(w - 0.5, ys[n + 1], ys[n]) for w, *ys in stack if ys[n + 1] > ys[n]]
        )
        for n, (colour, label) in enumerate(
            [
                (BLUE, "Defects"),
                (ORANGE, "Pending: not analysed yet"),
                (LIGHT_GREY, "Duplicates and non-defects"),
            ]
        )
    ]
    caption = "Only the severities that count are shown."
    if not weeks[-1].is_complete:
        caption += f" Week {weeks[-1].week} is not over, and is in no prediction yet."
    y = value_axis("Reports a week", 0, highest(layers))
    return Chart("Reports week by week", caption, weeks_axis(release.summary, weeks[-1].week), y, layers)
