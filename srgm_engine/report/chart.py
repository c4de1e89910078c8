"""What a chart shows, apart from how it is drawn: svg.py draws it for pages, and picture.py for files."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal, NamedTuple

# Okabe and Ito's colours, which colour-blind readers can tell apart. Shape and dashes repeat what they say.
BLUE, SKY, ORANGE, VERMILION, GREEN, PURPLE = "#0072b2", "#56b4e9", "#e69f00", "#d55e00", "#009e73", "#cc79a7"
INK, GREY, LIGHT_GREY, PALE_BLUE, PALE_GREY = "#1d2733", "#5b6673", "#d5dae0", "#cfe6f5", "#e6e9ed"
PALE_ORANGE = "#fbe7bf"

# A label within this share of an edge would stick out, or cover the other axis's.
_MOST_DATES, _WEEKS_BY_DAY, _EDGE = 5, 14, 0.06

Shape = Literal[
    "band",
    "bars",
    "line",
    "dashes",
    "long_dashes",
    "dash_dot",
    "dash_dot_dot",
    "dotted",
    "dots",
    "rings",
    "arrows",
]
# The lengths of each kind of line's strokes and gaps. They tell the lines apart in a grey print.
DASHES: dict[Shape, tuple[int, ...]] = {
    "line": (),
    "dashes": (6, 5),
    "long_dashes": (15, 4),
    "dash_dot": (10, 3, 2, 3),
    "dash_dot_dot": (6, 2, 2, 2, 2, 2),
    "dotted": (2, 4),
}


class Point(NamedTuple):
    x: float
    # None leaves a gap.
    y: float | None
    # Where a band or a bar starts.
    base: float = 0.0


class Layer(NamedTuple):
    shape: Shape
    colour: str
    # Empty for a layer that the legend leaves out.
    label: str
    points: Sequence[Point]


class Axis(NamedTuple):
    label: str
    low: float
    high: float
    ticks: Sequence[tuple[float, str]]


@dataclass(frozen=True)
class Chart:
    title: str
    caption: str
    x: Axis
    y: Axis
    layers: Sequence[Layer]
    # Places along x that get a thin upright line, each with its name.
    events: Sequence[tuple[float, str]] = ()

    @property
    def drawn(self) -> list[Layer]:
        return [layer for layer in self.layers if any(point.y is not None for point in layer.points)]


def value_axis(label: str, low: float, high: float) -> Axis:
    """From a round number at or under `low` to one over `high`."""
    step = _step(high - low, 5)
    first, last = math.floor(low / step), math.floor(high / step + 0.1) + 1
    return Axis(label, first * step, last * step, _ticks(first, last, step))


def date_axis(label: str, first_day: date, low: float, high: float) -> Axis:
    """In weeks from the start of `first_day`, so that week 1 ends at 1. Its dates fit on a phone."""
    edge, least_gap = _EDGE * (high - low), (high - low) / _MOST_DATES
    first, last = (first_day + timedelta(days=math.ceil(7 * x)) for x in (low + edge, high - edge))
    if high - low <= _WEEKS_BY_DAY:
        weeks = range(math.ceil(low + edge), (last - first_day).days // 7 + 1)
        starts = [first_day + timedelta(weeks=n) for n in weeks[:: math.ceil(least_gap)]]
        ticks = [(day, f"{day.day} {day:%b}") for day in starts]
        label += f" ({first.year}{f' to {last.year}' * (last.year != first.year)})"
    else:
        months = range(12 * first.year + first.month - (first.day == 1), 12 * last.year + last.month)
        step = next((n for n in (1, 2, 3, 4, 6) if 4 * n >= least_gap), 12 * math.ceil(least_gap / 52))
        starts = [date(n // 12, n % 12 + 1, 1) for n in months if n % step == 0]
        ticks = [(day, f"{day:%b '%y}" if step < 12 else str(day.year)) for day in starts]
    return Axis(label, low, high, [((day - first_day).days / 7, words) for day, words in ticks])


def marked(layers: Sequence[Layer], label: str, x: float, y: Axis) -> list[Layer]:
    """With an upright line, and in an order in which no band hides a line."""
    return bands_first([Layer("dotted", VERMILION, label, [Point(x, y.low), Point(x, y.high)]), *layers])


def bands_first(layers: Sequence[Layer]) -> list[Layer]:
    return sorted(layers, key=lambda layer: layer.shape != "band")


def highest(layers: Iterable[Layer]) -> float:
    return max(point.y or 0 for layer in layers for point in layer.points)


def _step(length: float, most_steps: int) -> float:
    """1, 2 or 5 times a power of ten, and at least 1: there are no half defects or weeks."""
    least = max(length / most_steps, 1)
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)


def _ticks(first: int, last: int, step: float) -> list[tuple[float, str]]:
    unit, suffix = (1e6, "M") if step >= 1e6 else (1e3, "k") if step >= 1e3 else (1, "")
    return [(n * step, f"{n * step / unit:,.0f}{suffix if n else ''}") for n in range(first, last + 1)]
