"""The charts of one release. Each is None when it has nothing to show, and holds no text from a tracker."""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise

from srgm_engine.plain_language import TIME_BASES, percent
from srgm_engine.report.chart import (
    BLUE,
    GREY,
    INK,
    LIGHT_GREY,
    ORANGE,
    PALE_BLUE,
    PALE_GREY,
    VERMILION,
    Axis,
    Chart,
    Layer,
    Point,
    value_axis,
    week_axis,
)
from srgm_engine.report.data import Release
from srgm_engine.stats.stability import FAR_EXTRAPOLATION
from srgm_engine.tables.declaration import known
from srgm_engine.tables.forecasts import ComingWeek

_TREND_LIMIT = 1.96
_TRENDS = {
    "growth": "Over the whole test, defects have been getting rarer.",
    "decay": "Over the whole test, defects have been getting more frequent.",
    "none": "There is no clear trend so far.",
}
# For when the forecast's stricter test, which also looks at the later half alone, disagrees with this one.
_SECOND_OPINIONS = {
    (True, "no_growth"): " But the weekly counts vary so much that the fall may be chance.",
    (False, "growth"): " The later half of the test, taken alone, does show a fall.",
}
_WEIBULL_SHARES = (0.0001, 0.001, 0.01, 0.05, 0.2, 0.5, 0.9, 0.999)


def release_charts(release: Release) -> list[Chart]:
    charts = (draw(release) for draw in (cumulative, backlog, arrivals, totals, trend, weibull))
    return [chart for chart in charts if chart]


def cumulative(release: Release) -> Chart | None:
    found = [Point(row.week, row.effective_defects) for row in release.weeks if row.is_complete]
    if len(found) < 2 or not found[-1].y:
        return None
    week, now, coming = found[-1].x, found[-1].y, _foreseen(release)
    caption = "Dots that flatten mean fewer new defects a week, which less testing can cause too."
    curve = [Point(row.week, row.fitted_defects) for row in release.curve]
    layers = [Layer("line", BLUE, "Fitted curve", curve), Layer("dots", INK, "Defects found", found)]
    if coming:
        band = [Point(row.week, now + row.cum_high, now + row.cum_low) for row in coming]
        median = [Point(row.week, now + row.cum_median) for row in coming]
        layers = [
            Layer("band", PALE_BLUE, f"{percent(coming[0].level)} range", [Point(week, now, now), *band]),
            Layer("dashes", BLUE, "Forecast", [found[-1], *median]),
            *layers,
        ]
        pace = (
            "as planned, but at most twice as fast as in its busiest week"
            if coming[0].effort_source == "planned_hours"
            else "at its recent pace"
        )
        caption += f" The forecast assumes that testing goes on {pace}."
    last_week = max(point.x for layer in layers for point in layer.points)
    y = value_axis("Defects, cumulative", 0, _highest(layers))
    return Chart("Defects found so far", caption, week_axis(int(last_week)), y, layers)


def backlog(release: Release) -> Chart | None:
    past = [Point(row.week, row.open_defects) for row in release.weeks if row.is_complete]
    coming = [row for row in _foreseen(release) if row.open_median is not None]
    if len(past) < 2 or not coming or not any(point.y for point in past):
        return None
    week, now, _ = past[-1]
    band = [Point(week, now, now or 0), *(Point(x.week, x.open_high, known(x.open_low)) for x in coming)]
    layers = [
        Layer("band", PALE_BLUE, f"{percent(coming[0].level)} range", band),
        Layer("dashes", BLUE, "Forecast", [past[-1], *(Point(row.week, row.open_median) for row in coming)]),
        Layer("line", INK, "Open", past),
    ]
    caption = "Only those reported in testing. The forecast assumes that the team goes on fixing as it has."
    y = value_axis("Open at the week's end", 0, _highest(layers))
    return Chart("Open defects", caption, week_axis(coming[-1].week), y, layers)


def _foreseen(release: Release) -> Sequence[ComingWeek]:
    """With too little testing and no earlier releases, a band would be unfounded."""
    outlook = release.outlook
    is_founded = outlook and (outlook.residual_median is not None or outlook.forecast_basis == "both")
    return release.forecasts if is_founded and release.summary.phase == "in_test" else ()


def arrivals(release: Release) -> Chart | None:
    weeks = [row for row in release.weeks if row.is_complete or row.reports]
    if not any(row.reports for row in weeks):
        return None
    stack = [(row.week, 0, row.defects, row.defects + row.pending, row.reports) for row in weeks]
    layers = [
        Layer("bars", colour, label, [Point(w, ys[n + 1], ys[n]) for w, *ys in stack if ys[n + 1] > ys[n]])
        for n, (colour, label) in enumerate(
            [(BLUE, "Defects"), (ORANGE, "Pending: not analysed yet"), (LIGHT_GREY, "Smoke: no new defect")]
        )
    ]
    caption = "Smoke is duplicates and reports that were no defect. Only the counted severities are shown."
    if not weeks[-1].is_complete:
        caption += f" Week {weeks[-1].week} is not over, and is in no prediction yet."
    y = value_axis("Reports a week", 0, _highest(layers))
    return Chart("Reports week by week", caption, week_axis(weeks[-1].week), y, layers)


def totals(release: Release) -> Chart | None:
    rows = release.stability
    fitted = [(row, row.total_defects) for row in rows if row.total_defects is not None]
    if not fitted or release.summary.total_kind == "given":
        return None
    threshold = known(release.summary.stability_threshold)
    # Before the first fit, the count leaves out any release that this one continues.
    found = [Point(row.week, row.defects_found) for row in rows if row.week >= fitted[0][0].week]
    # One wild early total must not flatten all the others.
    ceiling = max(4 * rows[-1].defects_found, 1.5 * (rows[-1].total_defects or 0))
    shown = [total * (1 + threshold) for _, total in fitted if total <= ceiling]
    y = value_axis("Defects", 0, max([*shown, rows[-1].defects_found]))
    inside = [row for row, total in fitted if total <= y.high]

    band = []
    for before, row in pairwise(rows):
        if (total := before.total_defects) is None:
            band.append(Point(row.week, None))
        else:
            band += [
                Point(row.week + x, total * (1 + threshold), total * (1 - threshold)) for x in (-0.5, 0.5)
            ]
    stable = [Point(row.week, row.total_defects) for row in inside if row.state == "stable"]
    other = [Point(row.week, row.total_defects) for row in inside if row.state != "stable"]
    off_scale = [Point(row.week, y.high) for row, total in fitted if total > y.high]
    is_far = any(total > FAR_EXTRAPOLATION * row.defects_found for row, total in fitted)
    far = [Point(week, FAR_EXTRAPOLATION * (count or 0)) for week, count, _ in found if is_far]
    layers = [
        Layer("band", PALE_BLUE, f"Within {percent(threshold)} of the week before", band),
        Layer("dotted", GREY, "Above this: far extrapolation", far),
        Layer("line", GREY, "Defects found", found),
        Layer("arrows", VERMILION, "Total, off the scale", off_scale),
        Layer("rings", VERMILION, "Total, not stable", other),
        Layer("dots", BLUE, "Total, stable", stable),
    ]
    caption = (
        "Each mark is the total that the weeks up to then predict, with reports as they are classified now. "
        "It is stable once it has stayed inside the band for some weeks running."
    )
    if rows[-1].total_defects is None:
        caption += " Weeks without a mark, such as the newest, give no total."
    return Chart("Predicted total, week by week", caption, week_axis(rows[-1].week), y, layers)


def trend(release: Release) -> Chart | None:
    rows = [row for row in release.trend if row.laplace is not None]
    if len(rows) < 2:
        return None
    scores, x = [known(row.laplace) for row in rows], week_axis(rows[-1].week)
    band = [Point(week, _TREND_LIMIT, -_TREND_LIMIT) for week in (x.low, x.high)]
    layers = [
        Layer("band", PALE_GREY, "No clear trend", band),
        Layer("line", BLUE, "Trend score", [Point(row.week, row.laplace) for row in release.trend]),
    ]
    caption = (
        f"{_TRENDS[known(rows[-1].verdict)]} Below the band is good, above it is bad. This is the Laplace "
        f"test, by {TIME_BASES[rows[-1].time_basis]}; it uses no curve."
    )
    if release.outlook:
        caption += _SECOND_OPINIONS.get((rows[-1].verdict == "growth", release.outlook.trend or ""), "")
    y = value_axis("Score, in standard deviations", min(*scores, -2.5), max(*scores, 2.5))
    return Chart("Are defects getting rarer?", caption, x, y, layers)


def weibull(release: Release) -> Chart | None:
    variant = next((row.variant for row in release.weibull), None)
    rows = [row for row in release.weibull if row.variant == variant and row.point is not None]
    if len(rows) < 2:
        return None
    layers = [
        Layer("line", BLUE, "" if n else "Fitted line", [Point(row.log_week, row.line) for row in mode])
        for n, (_, mode) in enumerate(groupby(reversed(rows), lambda row: row.failure_mode))
    ]
    layers.append(Layer("dots", INK, "Share found", [Point(row.log_week, row.point) for row in rows]))
    weeks = [(math.log(week), str(week)) for week in (1, 2, 5, 10, 20, 50, 100, 200, 500)]
    shares = [(math.log(-math.log1p(-share)), percent(share)) for share in _WEIBULL_SHARES]
    x = _stretched("Week of testing (logarithmic)", [row.log_week for row in rows], weeks, 0.15)
    y = _stretched("Share of the expected total found", [known(row.point) for row in rows], shares, 0.8)
    total = f"{variant} total".strip()
    caption = (
        f"This rests on the {total} that the team expects, not on an estimate. "
        "Points on a straight line mean one steady pattern; a bend means that something changed."
    )
    return Chart("Weibull plot", caption, x, y, layers)


def _stretched(label: str, values: list[float], ticks: list[tuple[float, str]], margin: float) -> Axis:
    low, high = min(values) - margin, max(values) + margin
    return Axis(label, low, high, [tick for tick in ticks if low <= tick[0] <= high])


def _highest(layers: Iterable[Layer]) -> float:
    return max(point.y or 0 for layer in layers for point in layer.points)
