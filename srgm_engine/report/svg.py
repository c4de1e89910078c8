"""Draws a chart as SVG. Positions are percentages, so it fills any width while its text keeps its size."""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import groupby

from markupsafe import Markup, escape

from srgm_engine.report.chart import DASHES, Axis, Chart, Layer, Point

Place = Callable[[float], str]

_MARKS = ("dots", "rings", "arrows")
_BAR_WIDTH = 0.8
_CROWDED_WEEKS = 60
# A letter's share of a plot's width on a phone.
_LETTER_WIDTH = 0.025
_UNIT = Axis("", 0, 1, [])


def plot_area(chart: Chart) -> Markup:
    x, y = chart.x, chart.y
    # The same weeks and counts come again and again.
    across, down = cache(partial(_across, x)), cache(partial(_down, y))
    parts = [
        f'<line class="grid" x2="100%" y1="{down(at)}%" y2="{down(at)}%"/>'
        f'<text x="-8" y="{down(at)}%" dy=".35em" text-anchor="end">{escape(label)}</text>'
        for at, label in y.ticks
    ]
    parts += [
        f'<text x="{across(at)}%" y="100%" dy="1.6em" text-anchor="middle">{escape(label)}</text>'
        for at, label in x.ticks
    ]
    parts.append('<line class="axis" x2="100%" y1="100%" y2="100%"/>')
    parts += [_layer(layer, x, across, down) for layer in chart.drawn]
    parts += _events(chart, across)
    name = escape(f"{chart.title}. Up: {y.label}. Across: {x.label}.")
    return Markup(f'<svg class="plot" role="img" aria-label="{name}">{"".join(parts)}</svg>')


def _events(chart: Chart, across: Place) -> Iterator[str]:
    """Names take turns in two rows. Where both are taken the older name is left out, and its line stays."""
    taken = [math.inf, math.inf]
    for at, name in sorted(chart.events, reverse=True):
        x, text = f"{across(at)}%", escape(name)
        yield f'<line class="event" x1="{x}" x2="{x}" y2="100%"><title>{text}</title></line>'
        half_width = _LETTER_WIDTH * (len(name) + 1) / 2 * (chart.x.high - chart.x.low)
        if (row := next((n for n, left in enumerate(taken) if at + half_width <= left), None)) is not None:
            taken[row] = at - half_width
            yield f'<text x="{x}" dy="{-0.4 - 1.3 * row:.1f}em" text-anchor="middle">{text}</text>'


def legend_key(layer: Layer) -> Markup:
    if layer.shape in _MARKS:
        points = [Point(0.5, 0.5)]
    else:
        points = [Point(x, 0.5 if layer.shape in DASHES else 1) for x in (0, 1)]
    sample = layer._replace(shape="band" if layer.shape == "bars" else layer.shape, points=points)
    drawn = _layer(sample, _UNIT, partial(_across, _UNIT), partial(_down, _UNIT))
    return Markup(f'<svg class="key" aria-hidden="true">{drawn}</svg>')


def _layer(layer: Layer, x: Axis, across: Place, down: Place) -> str:
    if layer.shape in _MARKS:
        return _marks(layer, x, across, down)
    paint = f'fill="{layer.colour}"'
    if layer.shape in DASHES:
        dashes = " ".join(map(str, DASHES[layer.shape])) or "none"
        paint = f'class="line" stroke="{layer.colour}" stroke-dasharray="{dashes}"'
    path = "".join(
        "M" + "L".join([f"{across(a)} {down(b)}" for a, b in outline]) for outline in _outlines(layer)
    )
    # The inner picture stretches the path over the plot, and cuts off what lies outside.
    return f'<svg viewBox="0 0 100 100" preserveAspectRatio="none"><path {paint} d="{path}"/></svg>'


def _outlines(layer: Layer) -> Iterator[list[tuple[float, float]]]:
    if layer.shape == "bars":
        for x, y, base in layer.points:
            left, right = x - _BAR_WIDTH / 2, x + _BAR_WIDTH / 2
            yield [(left, base), (left, y or 0), (right, y or 0), (right, base)]
        return
    for _, run in groupby(layer.points, lambda point: point.y is None):
        if points := [(x, y, base) for x, y, base in run if y is not None]:
            back = [(x, base) for x, _, base in reversed(points)] if layer.shape == "band" else []
            yield [(x, y) for x, y, _ in points] + back


def _marks(layer: Layer, x: Axis, across: Place, down: Place) -> str:
    places = [(across(a), down(b)) for a, b, _ in layer.points if b is not None]
    radius = 1.8 if x.high - x.low > _CROWDED_WEEKS else 3.2
    if layer.shape == "arrows":
        marks = [
            f'<svg x="{a}%" y="{b}%" overflow="visible"><path d="M0-4 4 3H-4Z"/></svg>' for a, b in places
        ]
    else:
        marks = [f'<circle cx="{a}%" cy="{b}%" r="{radius}"/>' for a, b in places]
    fill = "#fff" if layer.shape == "rings" else layer.colour
    return f'<g fill="{fill}" stroke="{layer.colour}" stroke-width="{radius / 2}">{"".join(marks)}</g>'


def _across(axis: Axis, value: float) -> str:
    return f"{100 * (value - axis.low) / (axis.high - axis.low):.4g}"


def _down(axis: Axis, value: float) -> str:
    # Browsers misdraw a path with a point very far outside.
    return f"{max(100 * (axis.high - value) / (axis.high - axis.low), -1e5):.4g}"
