"""The charts of the predicted total, and of the models behind it."""

import math
from itertools import groupby, pairwise

from srgm_engine.report.chart import (
    BLUE,
    GREY,
    INK,
    PALE_BLUE,
    PALE_GREY,
    VERMILION,
    Axis,
    Chart,
    Layer,
    Point,
    value_axis,
)
from srgm_engine.report.charts.axes import up_to_the_end, weeks_axis
from srgm_engine.report.data import Release
from srgm_engine.stats.stability import FAR_EXTRAPOLATION
from srgm_engine.stats.trend import SIGNIFICANT
from srgm_engine.tables.declaration import known
from srgm_engine.wording.formats import percent
from srgm_engine.wording.labels import ABSURD_TIMES, TIME_BASES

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


def fitted_curve(release: Release) -> Chart | None:
    if len(release.curve) < 2:
        return None
    found = [Point(row.week, row.effective_defects) for row in release.weeks if row.is_complete]
    curve = [Point(row.week, row.fitted_defects) for row in release.curve]
    layers = [Layer("line", BLUE, "Fitted curve", curve), Layer("dots", INK, "Defects found", found)]
    caption = "Dots that flatten mean fewer new defects a week, which less testing can cause too."
    return up_to_the_end(
        "The curve through the defects found", caption, "Defects so far", layers, release.summary
    )


def totals(release: Release) -> Chart | None:
    rows = release.stability
    fitted = [(row, row.total_defects) for row in rows if row.total_defects is not None]
    if not fitted or release.summary.total_kind == "given":
        return None
    threshold = known(release.summary.stability_threshold)
    # Before the first fit, the count leaves out any release that this one continues.
    found = [Point(row.week, row.defects_found) for row in rows if row.week >= fitted[0][0].week]
    # One wild early total must not flatten all the others.
    ceiling = max(
        4 * rows[-1].defects_found,
        min(1.5 * (rows[-1].total_defects or 0), ABSURD_TIMES * rows[-1].defects_found),
    )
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
    return Chart(
        "Predicted total, week by week", caption, weeks_axis(release.summary, rows[-1].week), y, layers
    )


def trend(release: Release) -> Chart | None:
    rows = [row for row in release.trend if row.laplace is not None]
    if len(rows) < 2:
        return None
    scores, x = [known(row.laplace) for row in rows], weeks_axis(release.summary, rows[-1].week)
    band = [Point(week, SIGNIFICANT, -SIGNIFICANT) for week in (x.low, x.high)]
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
