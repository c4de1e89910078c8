"""What the models answer, in the units of the series' counts. Only an `ok` fit carries numbers."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from srgm_engine.stats.arrays import Floats, Ints
from srgm_engine.stats.reliability.process import Fitted

if TYPE_CHECKING:
    from srgm_engine.fit.task import Task

MIN_PERIODS = 4
TOO_SHORT = f"fewer than {MIN_PERIODS} periods of testing"


@dataclass(slots=True)
class Estimate:
    """One fit, for the models that are worked out one at a time."""

    status: str = "too_few_data"
    note: str | None = TOO_SHORT
    total: float = math.nan
    parameters: Mapping[str, float] = field(default_factory=dict)
    # The fitted cumulative counts at the given times.
    curve: Callable[[Floats], Floats] | None = None
    free_parameters: int = 0
    # Defects of earlier releases, which `total` includes.
    found_earlier: float = 0.0
    # Only for a model with a likelihood of its own. `low` and `high` are the total's profile limits.
    log_likelihood: float = math.nan
    intensity: float = math.nan
    low: float = math.nan
    high: float = math.nan
    fitted: Fitted | None = None


@dataclass(eq=False)
class Curves:
    """Fits of one formula. `mean` takes some of their positions, and a row of times for each."""

    parameters: dict[str, Floats]
    mean: Callable[[Ints, Floats], Floats]
    # The process behind the fit at one position, where there is more to it than its curve.
    fitted: Callable[[int], Fitted | None]


class Estimates:
    """Many fits, as columns. Each starts as too short to fit."""

    def __init__(self, size: int) -> None:
        self.status, self.note = (np.full(size, text, object) for text in ("too_few_data", TOO_SHORT))
        self.total, self.low, self.high, self.intensity = np.full((4, size), np.nan)
        self.free_parameters, self.found_earlier = np.zeros((2, size))
        # Where it is not known, it and the intensity are worked out from the curve.
        self.log_likelihood, self.knows_likelihood = np.full(size, np.nan), np.zeros(size, bool)
        self.interval_method, self.curves = np.full((2, size), None)
        self.position = np.zeros(size, int)

    @classmethod
    def of(cls, fits: Sequence[Estimate]) -> "Estimates":
        estimates = cls(len(fits))
        numbers = ("total", "free_parameters", "found_earlier", "log_likelihood", "intensity", "low", "high")
        for name in ("status", "note", *numbers):
            getattr(estimates, name)[:] = [getattr(fit, name) for fit in fits]
        estimates.knows_likelihood = ~np.isnan(estimates.log_likelihood)
        estimates.interval_method[~np.isnan(estimates.low)] = "profile"
        for row, fit in enumerate(fits):
            if fit.curve:
                estimates.curves[row] = _single_curve(fit, fit.curve)
        return estimates

    def __getitem__(self, row: int) -> Estimate:
        fit = Estimate(self.status[row], self.note[row], self.total[row])
        if curves := self.curves[row]:
            at = self.position[row : row + 1]
            fit.parameters = {name: values[at[0]] for name, values in curves.parameters.items()}
            fit.curve = lambda time: curves.mean(at, time[None])[0]
            fit.free_parameters = self.free_parameters[row]
        return fit

    def put(self, rows: Ints, others: "Estimates") -> None:
        for name, values in vars(others).items():
            getattr(self, name)[rows] = values

    def copy(self, sources: Ints) -> None:
        """Gives each row the fit of its source."""
        for values in vars(self).values():
            values[:] = values[sources]

    def by_curves(self, rows: Ints) -> Iterator[tuple[Curves, Ints, Ints]]:
        """The curves that the rows have, with their places in `rows` and their positions in the curves."""
        own = self.curves[rows]
        if len(own) and own[0] and (own == own[0]).all():
            yield own[0], np.arange(len(rows)), self.position[rows]
            return
        codes, distinct = pd.factorize(own)
        order = codes.argsort(kind="stable")
        edges = codes[order].searchsorted(np.arange(len(distinct) + 1)).tolist()
        for curves, (start, end) in zip(distinct, pairwise(edges), strict=True):
            places = order[start:end]
            yield curves, places, self.position[rows[places]]

    def mean(self, rows: Ints, time: Floats) -> Floats:
        """Each row's curve at its own row of times; NaN without one."""
        fitted = np.full(time.shape, np.nan)
        for curves, places, positions in self.by_curves(rows):
            fitted[places] = curves.mean(positions, time[places])
        return fitted


def _single_curve(fit: Estimate, curve: Callable[[Floats], Floats]) -> Curves:
    parameters = {name: np.array([value]) for name, value in fit.parameters.items()}
    return Curves(parameters, lambda _, time: curve(time[0])[None], lambda _: fit.fitted)


def week_by_week(estimate: Callable[["Task", int], Estimate]) -> Callable[[Sequence["Task"]], Estimates]:
    """The estimator of a model that fits one week of one task at a time."""
    return lambda tasks: Estimates.of([estimate(task, week) for task in tasks for week in task.weeks])


def join_notes(*notes: str | None) -> str | None:
    return "; ".join(filter(None, notes)) or None
