"""Draws a chart with matplotlib, for mail and for files."""

import io
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from srgm_engine.report.chart import DASHES, GREY, INK, PALE_GREY, Chart, Layer

_STYLES: dict[str, dict[str, Any]] = {
    # matplotlib measures dashes in widths of the line.
    **{
        shape: {"linestyle": (0, [each / 2 for each in dashes]) if dashes else "-"}
        for shape, dashes in DASHES.items()
    },
    "dots": {"linestyle": "", "marker": "o", "clip_on": False},
    "rings": {"linestyle": "", "marker": "o", "clip_on": False, "markerfacecolor": "white"},
    "arrows": {"linestyle": "", "marker": "^", "clip_on": False},
}
_CROWDED_POINTS = 60
_LEGEND_ROW_INCHES = 0.21
# A legend with a longer label than this has one column.
_SHORT_LABEL = 32


def picture(chart: Chart, width: float, height: float, file_format: str = "png") -> bytes:
    return pictures([chart], width, height, file_format)


def pictures(charts: Sequence[Chart], width: float, height: float, file_format: str) -> bytes:
    """Two charts in a row, with one legend. The size is that of each, in inches."""
    labels = list(dict.fromkeys(x.label for chart in charts for x in reversed(chart.drawn) if x.label))
    across, down = min(len(charts), 2), -(-len(charts) // 2)
    columns = 1 if max(map(len, labels), default=0) > _SHORT_LABEL * across else 2
    size = (width * across, height * down + _LEGEND_ROW_INCHES * -(-len(labels) // columns))
    figure = Figure(figsize=size, dpi=160, layout="constrained", facecolor="white")
    handles: dict[str, Any] = {}
    for place, chart in enumerate(charts, 1):
        axes = figure.add_subplot(down, across, place)
        handles |= {layer.label: _draw(axes, layer) for layer in chart.drawn}
        _frame(axes, chart)
    named = [handles[label] for label in labels]
    figure.legend(
        named, labels, loc="outside lower left", ncols=columns, frameon=False, fontsize=9, handlelength=3
    )
    content = io.BytesIO()
    figure.savefig(content, format=file_format)
    return content.getvalue()


def _frame(axes: Axes, chart: Chart) -> None:
    axes.set_title(
        chart.title, loc="left", color=INK, fontsize=10, fontweight="bold", pad=10, parse_math=False
    )
    for axis, scale in ((axes.xaxis, chart.x), (axes.yaxis, chart.y)):
        axis.set_ticks([at for at, _ in scale.ticks], [label for _, label in scale.ticks])
        axis.set_label_text(scale.label, color=GREY)
    axes.set(xlim=(chart.x.low, chart.x.high), ylim=(chart.y.low, chart.y.high), axisbelow=True)
    axes.grid(axis="y", color=PALE_GREY)
    axes.tick_params(length=0, labelcolor=GREY)
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.spines["bottom"].set_color(GREY)


def _draw(axes: Axes, layer: Layer) -> Any:
    x, y, base = np.array(layer.points, dtype=np.float64).T
    if layer.shape == "band":
        return axes.fill_between(x, base, y, color=layer.colour, linewidth=0)
    if layer.shape == "bars":
        return axes.bar(x, y - base, bottom=base, color=layer.colour)
    size = 2.5 if len(x) > _CROWDED_POINTS else 5
    return axes.plot(x, y, color=layer.colour, markersize=size, **_STYLES[layer.shape])[0]
