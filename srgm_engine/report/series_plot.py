"""Draws one series of a file with its fitted curves: the work of `srgm fit --plot`."""

from collections.abc import Iterator
from itertools import cycle, product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import font_manager

from srgm_engine.config.fit import SPECIAL_MODELS, SeriesFitOptions
from srgm_engine.errors import InputError
from srgm_engine.fit.catalogue import main_variant
from srgm_engine.fit.results import Results
from srgm_engine.report.chart import (
    BLUE,
    GREEN,
    INK,
    ORANGE,
    PURPLE,
    SKY,
    VERMILION,
    Axis,
    Chart,
    Layer,
    Point,
    Shape,
    value_axis,
)
from srgm_engine.report.picture import picture
from srgm_engine.wording import formats, labels

_FORMATS = ("png", "svg", "pdf")
_LINES: tuple[Shape, ...] = ("line", "dashes", "dotted")
_COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY)
# How far the curves run, as a multiple of the test time so far.
_REACH = 1.5


def write_plot(path: Path, results: Results, fits: pd.DataFrame, options: SeriesFitOptions) -> None:
    file_format = path.suffix.lower().removeprefix(".")
    if file_format not in _FORMATS:
        raise InputError(f"--plot {path}: end the name in .png, .svg or .pdf.")
    content = picture(series_chart(results, fits, options), 8, 4.5, file_format)
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"--plot: cannot write {path}: {error.strerror}.") from None


def series_chart(results: Results, fits: pd.DataFrame, options: SeriesFitOptions) -> Chart:
    fitted = fits["release"].unique().tolist()
    names = [name for name in fitted if name not in options.continues.values()] or fitted
    if len(names) > 1:
        shown = ", ".join(names[:10]) + (", ..." if len(names) > 10 else "")
        raise InputError(f"--plot draws one series. Choose it with --release, from: {shown}.")
    name = names[0]
    observed = next(task.series for task in results.tasks if task.series.release == name)
    end = observed.observed_until or 1.0

    layers, missing = [], []
    styles = cycle(product(_LINES, _COLOURS))
    for row, fit in _newest(fits, name, options):
        if fit["status"] != "ok":
            missing.append(Layer("line", "none", _label(fit), [Point(0, 0)]))
        elif curve := results.estimates[row].curve:
            time = np.linspace(0, end * (1 if fit["model"] in SPECIAL_MODELS else _REACH), 200)[1:]
            layers.append(Layer(*next(styles), _label(fit), list(map(Point, time, curve(time)))))
    found = Layer("dots", INK, "Defects found", list(map(Point, observed.cum_time, observed.cum_counts)))
    # The legend lists the layers from the top one down.
    layers = [*missing[::-1], *layers[::-1], found]

    points = np.array([point for layer in layers for point in layer.points])
    by_period = not observed.exact and bool((observed.effort == 1).all())
    x = _time_axis("Period" if by_period else "Cumulative test time, in the file's unit", points[:, 0].max())
    y = value_axis("Defects, cumulative", 0, np.nanmax(points[:, 1]))
    return Chart(_title(name), "", x, y, layers)


def _newest(fits: pd.DataFrame, name: str, options: SeriesFitOptions) -> Iterator[tuple[Any, dict[Any, Any]]]:
    own = fits[fits["release"] == name].drop_duplicates(["model", "variant", "method"], keep="last")
    for row, fit in own.astype(object).where(own.notna(), None).to_dict("index").items():
        if fit["variant"] == main_variant(fit["model"], options):
            yield row, fit


def _label(fit: dict[Any, Any]) -> str:
    name = f"{labels.model_name(fit['model'], fit['variant'])}, {labels.METHODS[fit['method']]}"
    if fit["status"] != "ok":
        return f"{name}: no total ({labels.NO_TOTAL[fit['status']]})"
    marks = "; ".join(labels.total_marks(fit["caution"], fit["total_kind"]))
    return f"{name}: total {formats.number(fit['total_defects'])}" + (f" ({marks})" if marks else "")


def _time_axis(label: str, end: float) -> Axis:
    """A file's unit may be so large that the whole test is a fraction of it."""
    ticks = (
        value_axis(label, 0, end).ticks if end >= 3 else [(at, f"{at:.3g}") for at in np.linspace(0, end, 4)]
    )
    return Axis(label, 0, end * 1.02, [tick for tick in ticks if tick[0] <= end])


def _title(name: str) -> str:
    """A name that the font cannot show is left out, since it would be drawn as empty boxes."""
    name = formats.shortened(formats.readable(name), 40).strip()
    glyphs = font_manager.get_font(font_manager.findfont(font_manager.FontProperties(weight="bold")))
    if name and all(glyphs.get_char_index(ord(char)) for char in name):
        return f"Defects found and fitted curves: {name}"
    return "Defects found and fitted curves"
