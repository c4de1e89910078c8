"""A release's blockers over the last weeks, and what it takes to be within its limits on ship day."""

from collections.abc import Sequence

from srgm_engine.report.chart import (
    GREEN,
    INK,
    VERMILION,
    Chart,
    Layer,
    Point,
    date_axis,
    highest,
    value_axis,
)
from srgm_engine.tables.blockers import BurnDownDay


def burn_down(days: Sequence[BurnDownDay]) -> Chart | None:
    if not days:
        return None
    first, last = days[0].day, days[-1]
    weeks = [(each.day - first).days / 7 for each in days]
    counts = [
        Point(x, each.open_reports)
        for x, each in zip(weeks, days, strict=True)
        if each.open_reports is not None
    ]
    caption = "The kinds of report that stand in the way, week by week."
    layers = [Layer("line", INK, "Open", counts), Layer("dots", INK, "", counts)]
    if last.expected_open is None:
        layers.append(Layer("dashes", GREEN, "Allowed", [Point(x, last.allowed) for x in (0, weeks[-1])]))
    else:
        caption += " The lines ahead follow only those that are open now."
        layers += [
            Layer("dashes", GREEN, f"Needed by {last.day}", [counts[-1], Point(weeks[-1], last.allowed)]),
            Layer(
                "dotted",
                VERMILION,
                "At the usual closing rates",
                [counts[-1], Point(weeks[-1], last.expected_open)],
            ),
        ]
    x, y = date_axis("Date", first, 0, weeks[-1] + 0.3), value_axis("Open reports", 0, highest(layers))
    return Chart("Burn-down", caption, x, y, layers)
