"""The discrete proportional-hazards model of C-SFRAT, with its geometric hazard.

A defect that is still there is found in a period with the probability 1 - exp(-exp(b0 + b . x)), where x are
that period's efforts. The counts are Poisson.
"""

from functools import cached_property

import numpy as np
from scipy.special import exprel, gammaln

from srgm_engine.stats.arrays import Floats, Ints
from srgm_engine.stats.reliability.process import LikelihoodProcess

# From a small hazard the search can stall at an infinite total, so it starts from several: these are the
# hazards of all periods together.
_FIRST_HAZARDS = np.array([0.3, 1, 2, 4, 8])
_STEP_SIZES = 1.5 * (2 / 3) ** np.array([0, 1, 2, 4, 7, 12])
_MOST_STEPS, _LONGEST_STEP = 200, 2.0
# For each standard deviation of its effort. A coefficient that comes near this is not bounded by the data.
LARGEST_COEFFICIENT = 30.0


class CovariateModel(LikelihoodProcess):
    """The coordinates are b0 and b for standardised efforts, and the logarithm of expected over found."""

    def __init__(self, counts: Floats, efforts: Floats, period_ends: Floats) -> None:
        """`efforts` has a row for each period, and may go on after `counts`. Its last row is repeated."""
        self._counts, self.period_ends, self.found = counts, period_ends, float(counts.sum())
        self.end = float(period_ends[len(counts) - 1])
        seen = efforts[: len(counts)]
        self._centres, self.deviations = seen.mean(axis=0), seen.std(axis=0)
        standardised = (efforts - self._centres) / np.where(self.deviations > 0, self.deviations, 1)
        self._all = np.column_stack([np.ones(len(efforts)), standardised])
        self._design = self._all[: len(counts)]
        self.box = np.full((2, efforts.shape[1] + 2, 1), LARGEST_COEFFICIENT) * [[[-1]], [[1]]]

    @property
    def is_identified(self) -> bool:
        """No effort may be constant, or follow from the others."""
        return bool(np.linalg.matrix_rank(self._design, tol=1e-8) == self._design.shape[1])

    def _log_shares(self, coefficients: Floats) -> tuple[Floats, Floats]:
        """The logarithm of each period's share of the expected count, and its hazard; (trials, periods)."""
        hazard = np.exp(np.clip(coefficients.T @ self._design.T, -300, 300))
        so_far = hazard.cumsum(axis=1)
        log_shares = np.log(np.expm1(-hazard) / np.expm1(-so_far[:, -1:]))
        log_shares[:, 1:] -= so_far[:, :-1]
        return log_shares, hazard

    def log_likelihood(self, points: Floats) -> Floats:
        of_the_sum = self.found * (np.log(self.found) + points[-1] - np.exp(points[-1]))
        of_the_shares = self._log_shares(points[:-1])[0] @ self._counts
        return np.asarray(of_the_sum + of_the_shares - gammaln(self._counts + 1).sum())

    @cached_property
    def best(self) -> Floats:
        """Fisher scoring from all starts at once, each with a search along its step."""
        size = self._design.shape[1]
        points = np.zeros((size, len(_FIRST_HAZARDS)))
        points[0] = np.log(_FIRST_HAZARDS / len(self._counts))
        values = self._log_shares(points)[0] @ self._counts
        active = np.arange(len(values))
        for _ in range(_MOST_STEPS):
            trials = points[:, active, None] + self._steps(points[:, active])[:, :, None] * _STEP_SIZES
            trials = np.clip(trials, -LARGEST_COEFFICIENT, LARGEST_COEFFICIENT)
            tried = (self._log_shares(trials.reshape(size, -1))[0] @ self._counts).reshape(len(active), -1)
            chosen = np.arange(len(active)), tried.argmax(axis=1)
            gains = tried[chosen] - values[active]
            moved = active[gains > 0]
            points[:, moved], values[moved] = trials[:, *chosen][:, gains > 0], tried[chosen][gains > 0]
            if not (active := active[gains > 1e-11 * self.found]).size:
                break
        return np.append(points[:, values.argmax()], 0.0)[:, None]

    def _steps(self, points: Floats) -> Floats:
        log_shares, hazard = self._log_shares(points)
        shares, weighted = np.exp(log_shares)[:, :, None], hazard[:, :, None] * self._design
        slopes = self._design / exprel(hazard)[:, :, None]
        slopes[:, 1:] -= weighted.cumsum(axis=1)[:, :-1]
        slopes -= (shares * slopes).sum(axis=1, keepdims=True)
        information = (shares * slopes).transpose(0, 2, 1) @ slopes + 1e-7 * np.eye(len(points))
        steps = np.linalg.solve(information, (self._counts @ slopes / self.found)[:, :, None])[:, :, 0].T
        return np.asarray(steps / np.maximum(np.abs(steps).max(axis=0) / _LONGEST_STEP, 1))

    @property
    def hazards(self) -> Floats:
        """Of each period so far, at the best point."""
        return np.asarray(self._log_shares(self.best[:-1])[1][0])

    def coefficients(self, points: Floats) -> Floats:
        """b, for efforts in their own units."""
        return np.asarray(points[1:-1] / self.deviations[:, None])

    def intercept(self, points: Floats) -> Floats:
        return np.asarray(points[0] - self._centres @ self.coefficients(points))

    def total(self, points: Floats) -> Floats:
        so_far = self._log_shares(points[:-1])[1].sum(axis=1)
        return np.asarray(self.found * np.exp(points[-1]) / -np.expm1(-so_far))

    def _hazards(self, points: Floats, time: Floats) -> tuple[Floats, Floats]:
        """The cumulative hazard by each time, and its slope. Within a period, that is constant."""
        hazard = np.exp(np.clip(points[:-1].T @ self._all.T, -300, 300))
        lengths = np.diff(self.period_ends, prepend=0)
        period: Ints = np.minimum(self.period_ends.searchsorted(time), np.flatnonzero(lengths)[-1])
        cell = np.arange(len(hazard))[:, None], period
        slope = hazard[cell] / np.where(lengths > 0, lengths, np.inf)[period]
        before = np.column_stack([np.zeros(len(hazard)), hazard.cumsum(axis=1)])[cell]
        return before + slope * (time - (self.period_ends - lengths)[period]), slope

    def mean(self, points: Floats, time: Floats) -> Floats:
        return np.asarray(-self.total(points)[:, None] * np.expm1(-self._hazards(points, time)[0]))

    def intensity(self, points: Floats, further: Floats) -> Floats:
        so_far, slope = self._hazards(points, self.end + further)
        return np.asarray(self.total(points)[:, None] * np.exp(-so_far) * slope)


def best_split(budget: float, coefficients: Floats, costs: Floats, most: Floats) -> Floats:
    """The efforts of one period that find the most defects for the budget, none above `most`.

    The hazard rises with b . x alone, so the effort with the greatest b for its cost is filled first.
    """
    amounts = np.zeros(len(coefficients))
    for effort in np.argsort(-coefficients / costs, kind="stable"):
        if coefficients[effort] > 0:
            amounts[effort] = min(most[effort], max(budget - amounts @ costs, 0) / costs[effort])
    return amounts
