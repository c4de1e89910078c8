"""Draws one series of a file with its fitted models: the work of `srgm fit --plot`."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import cycle, product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib import font_manager

from srgm_engine.config.fit import SeriesFitOptions
from srgm_engine.errors import InputError
from srgm_engine.fit.catalogue import MODELS, main_variant
from srgm_engine.fit.results import Results
from srgm_engine.report.chart import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PALE_GREY,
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
from srgm_engine.report.picture import pictures
from srgm_engine.stats import trend
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.series import Series
from srgm_engine.wording import formats, labels

_FORMATS = ("png", "svg", "pdf")
_LINES: tuple[Shape, ...] = ("line", "dashes", "dotted")
_COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY)
# How far the curves run, as a multiple of the test time so far.
_REACH = 1.5
# The observed rate is shown for about this many stretches, as that of a single failure is mostly chance.
_STRETCHES = 20


class _Line(NamedTuple):
    """A fit as it is drawn. One without an estimate has no colour, and so is only named in the legend."""

    layer: Layer
    time: Floats
    mean: Floats
    intensity: Floats


def write_plot(
    path: Path, results: Results, fits: pd.DataFrame, options: SeriesFitOptions, panels: Sequence[str] = ()
) -> None:
    """Without `panels`, it draws all of them."""
    file_format = path.suffix.lower().removeprefix(".")
    if file_format not in _FORMATS:
        raise InputError(f"--plot {path}: end the name in .png, .svg or .pdf.")
    charts = series_charts(results, fits, options)
    chosen = [charts[name] for name in dict.fromkeys(panels) or charts]
    width, height = (8, 4.5) if len(chosen) == 1 else (5.5, 3.6)
    content = pictures(chosen, width, height, file_format)
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"--plot: cannot write {path}: {error.strerror}.") from None


@np.errstate(all="ignore")
def series_charts(results: Results, fits: pd.DataFrame, options: SeriesFitOptions) -> dict[str, Chart]:
    fitted = fits["release"].unique().tolist()
    names = [name for name in fitted if name not in options.continues.values()] or fitted
    if len(names) > 1:
        shown = ", ".join(names[:10]) + (", ..." if len(names) > 10 else "")
        raise InputError(f"--plot draws one series. Choose it with --release, from: {shown}.")
    observed = next(task.series for task in results.tasks if task.series.release == names[0])
    lines = list(_lines(results, fits[fits["release"] == names[0]], observed, options))
    by_period = not observed.exact and bool((observed.effort == 1).all())
    end = max([observed.observed_until or 1.0, *(each.time[-1] for each in lines)])
    x = _fine_axis("Period" if by_period else "Cumulative test time, in the file's unit", end)
    x = x._replace(high=end * 1.02, ticks=[tick for tick in x.ticks if tick[0] <= end])
    things, unit = "Failures" if observed.exact else "Defects", "period" if by_period else "unit of time"
    middles, rates = _observed_rates(observed)

    def chart(title: str, y: str, dots: Layer, height: Callable[[_Line], Floats], reach: float) -> Chart:
        """A curve may run off the top, so that one wild fit does not flatten the others."""
        # The legend lists the layers from the top one down.
        layers = [each.layer._replace(points=_points(each.time, height(each))) for each in reversed(lines)]
        top = max((point.y or 0 for point in dots.points), default=0)
        peak = max((point.y or 0 for layer in layers for point in layer.points), default=0)
        return Chart(title, "", x, _fine_axis(y, max(top, min(peak, reach * top)) or 1), [*layers, dots])

    found = Layer("dots", INK, f"{things} found", _points(observed.cum_time, observed.cum_counts))
    rate, gap = (
        Layer("rings", GREY, "Observed, in stretches", _points(middles, y)) for y in (rates, 1 / rates)
    )
    title = _title(f"{things} found and fitted curves", observed.release)
    return {
        "cumulative": chart(title, f"{things}, cumulative", found, lambda each: each.mean, np.inf),
        "intensity": chart(
            "Failure intensity", f"{things} for each {unit}", rate, lambda x: x.intensity, 1.2
        ),
        "mtbf": chart("Mean time between failures", "MTBF", gap, lambda each: 1 / each.intensity, 3),
        "trend": replace(_trend(observed, x), title=f"Laplace test: are {things.lower()} getting rarer?"),
    }


def _lines(
    results: Results, fits: pd.DataFrame, observed: Series, options: SeriesFitOptions
) -> Iterator[_Line]:
    newest = fits.drop_duplicates(["model", "variant", "method"], keep="last")
    newest = newest[newest["variant"] == [main_variant(model, options) for model in newest["model"]]]
    if "rank" in newest:
        newest = newest.sort_values("rank", kind="stable")[: len(_COLOURS)]
    styles, end = cycle(product(_LINES, _COLOURS)), observed.observed_until or 1.0
    for row, fit in newest.astype(object).where(newest.notna(), None).to_dict("index").items():
        if curve := results.estimates[row].curve:  # type: ignore[index]
            # The other models rest on inputs that say nothing of what comes after the data.
            runs_on = MODELS[fit["model"]].has_likelihood and fit["model"] != "covariate"
            time = np.linspace(0, end * (_REACH if runs_on else 1), 400)[1:]
            slopes = (curve(time) - curve(time * (1 - 1e-6))) / (time * 1e-6)
            yield _Line(Layer(*next(styles), _label(fit), []), time, curve(time), slopes)
        else:
            yield _Line(Layer("line", "none", _label(fit), []), *np.zeros((3, 1)))


def _points(x: Floats, y: Floats) -> list[Point]:
    return [Point(a, b if np.isfinite(b) else None) for a, b in zip(x.tolist(), y.tolist(), strict=True)]


def _observed_rates(observed: Series) -> tuple[Floats, Floats]:
    """The middle of each stretch of rows, and its count for each unit of time."""
    size = max(-(-len(observed) // _STRETCHES), 3 if observed.exact else 1)
    last_rows = np.append(np.arange(len(observed))[size - 1 : -1 : size], len(observed) - 1)
    ends = np.append(observed.cum_time[last_rows[:-1]], observed.observed_until)
    lengths = np.diff(ends, prepend=0)
    return ends - lengths / 2, np.diff(observed.cum_counts[last_rows], prepend=0) / lengths


def _trend(observed: Series, x: Axis) -> Chart:
    time = observed.cum_time
    if observed.exact:
        rows = np.unique(np.linspace(1, len(time), 400).astype(int))
        time = np.append(time[rows[:-1] - 1], observed.observed_until)
        cuts = zip(rows, time, strict=True)
        factors = np.array([trend.laplace_of_failure_times(observed.cum_time[:n], end) for n, end in cuts])
    else:
        factors = trend.laplace(observed.effort, observed.counts)
    band = [Point(at, trend.SIGNIFICANT, -trend.SIGNIFICANT) for at in (x.low, x.high)]
    layers = [
        Layer("band", PALE_GREY, "No clear trend; below it, reliability grows", band),
        Layer("line", INK, "Laplace factor", _points(time, factors)),
    ]
    y = value_axis("Laplace factor", np.nanmin([*factors, -2.5]), np.nanmax([*factors, 2.5]))
    return Chart("", "", x, y, layers)


def _label(fit: dict[Any, Any]) -> str:
    name = f"{labels.model_name(fit['model'], fit['variant'])}, {labels.METHODS[fit['method']]}"
    if fit["total_defects"] is None:
        return f"{name}: no total ({labels.NO_TOTAL[fit['status']]})"
    marks = "; ".join(labels.total_marks(fit["caution"], fit["total_kind"]))
    return f"{name}: total {formats.number(fit['total_defects'])}" + (f" ({marks})" if marks else "")


def _fine_axis(label: str, high: float) -> Axis:
    """A file's unit may be so large, or a rate so small, that all values are fractions."""
    if high >= 3:
        return value_axis(label, 0, high)
    scale = 10.0 ** np.floor(np.log10(high) - 1)
    axis = value_axis(label, 0, high / scale)
    return Axis(label, 0, axis.high * scale, [(at * scale, f"{at * scale:.3g}") for at, _ in axis.ticks])


def _title(words: str, name: str) -> str:
    """A name that the font cannot show is left out, since it would be drawn as empty boxes."""
    name = formats.shortened(formats.readable(name), 30).strip()
    glyphs = font_manager.get_font(font_manager.findfont(font_manager.FontProperties(weight="bold")))
    return f"{words}: {name}" if name and all(glyphs.get_char_index(ord(char)) for char in name) else words
