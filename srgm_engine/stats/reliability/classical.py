"""Three classical models with two parameters each, by maximum likelihood on failure times or on counts."""

# NumPy types the rows of an array as Any, and every formula here is built from such rows.
# mypy: disable-error-code="no-any-return"

from abc import abstractmethod
from functools import cached_property

import numpy as np
from scipy.special import exprel, gammaln, xlogy

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.curves.fits import FARTHEST
from srgm_engine.stats.curves.newton import minimise
from srgm_engine.stats.reliability.process import LikelihoodProcess
from srgm_engine.stats.reliability.pure_birth import log_probability_of_counts

_LOG_RATES = (-30.0, 30.0)


class ClassicalModel(LikelihoodProcess):
    """Inside, time is a share of the end, so that its unit does not matter."""

    # The least and the greatest value of the first coordinate. The second is the logarithm of a rate.
    _shapes: tuple[float, float]

    def __init__(self, time: Floats, cum_counts: Floats, end: float, *, exact: bool) -> None:
        self.end, self.exact, self.found = end, exact, float(cum_counts[-1])
        self._u, self._counts = time / end, np.diff(cum_counts, prepend=0)
        self._lengths = np.diff(self._u, prepend=0)

    @property
    def box(self) -> Floats:  # type: ignore[override]
        return np.transpose([self._shapes, _LOG_RATES])[:, :, None]

    @cached_property
    def best(self) -> Floats:
        def loss(points: Floats, _: object) -> Floats:
            return -self.log_likelihood(points.reshape(2, -1)).reshape(points.shape[1:]) / self.found

        starts = self._starts()
        start = starts[:, [np.nan_to_num(self.log_likelihood(starts), nan=-np.inf).argmax()]]
        return minimise(loss, start, np.zeros(1, dtype=np.int64), self.box, precision=1e-4).point

    def log_likelihood(self, points: Floats) -> Floats:
        if self.exact:
            return self._of_failure_times(*points[:, :, None]) - self.found * np.log(self.end)
        return self._of_counts(*points[:, :, None])

    @property
    def has_estimate(self) -> bool:
        """A model that assumes growth has none for data that show no growth."""
        return True

    def total(self, points: Floats) -> Floats:
        return np.full(points.shape[1], np.inf)

    @abstractmethod
    def parameters(self) -> dict[str, float]: ...

    @abstractmethod
    def _starts(self) -> Floats: ...

    @abstractmethod
    def _of_failure_times(self, shape: Floats, log_rate: Floats) -> Floats: ...

    @abstractmethod
    def _of_counts(self, shape: Floats, log_rate: Floats) -> Floats: ...


class PureBirthModel(ClassicalModel):
    """The rate is constant between failures, and falls with each. It needs whole counts."""

    def reliability(self, points: Floats, mission_time: float) -> Floats:
        return np.exp(-mission_time * self.intensity(points, np.zeros(1))[:, 0])


class JelinskiMoranda(PureBirthModel):
    """The rate after j failures is phi (N - j).

    The coordinates are log(1 + N - n), for n failures found, and the logarithm of phi N / n.
    """

    @property
    def _shapes(self) -> tuple[float, float]:  # type: ignore[override]
        return 0.0, np.log1p(2 * FARTHEST * self.found)

    def _total_and_phi(self, shape: Floats, log_rate: Floats) -> tuple[Floats, Floats]:
        total = self.found + np.expm1(shape)
        return total, self.found * np.exp(log_rate) / total

    def _starts(self) -> Floats:
        left = np.geomspace(0.1, 30 * self.found, 24)
        total = self.found + left
        return np.array([np.log1p(left), np.log(np.log(total / left) * total / self.found)])

    def _log_rates(self, total: Floats, phi: Floats) -> Floats:
        """The sum of the logarithms of the rates before each failure."""
        return np.log(phi * (total - np.arange(self.found))).sum(axis=1)

    def _of_failure_times(self, shape: Floats, log_rate: Floats) -> Floats:
        total, phi = self._total_and_phi(shape, log_rate)
        return self._log_rates(total, phi) - (phi * (total - self.found + self._u.sum()))[:, 0]

    def _of_counts(self, shape: Floats, log_rate: Floats) -> Floats:
        """Each fault is found after an exponential time, so a period's count is binomial."""
        total, phi = self._total_and_phi(shape, log_rate)
        per_fault = np.log(self._lengths * exprel(-phi * self._lengths)) - phi * (self._u - self._lengths)
        not_found = (phi * (total - self.found))[:, 0]
        return (
            self._log_rates(total, phi)
            + per_fault @ self._counts
            - not_found
            - gammaln(self._counts + 1).sum()
        )

    @property
    def has_estimate(self) -> bool:
        return bool(self.total(self.best)[0] <= FARTHEST * self.found)

    def total(self, points: Floats) -> Floats:
        return self.found + np.expm1(points[0])

    def parameters(self) -> dict[str, float]:
        total, phi = self._total_and_phi(*self.best[:, 0])
        return {"N": float(total), "phi": float(phi / self.end)}

    def mean(self, points: Floats, time: Floats) -> Floats:
        total, phi = self._total_and_phi(*points[:, :, None])
        return -total * np.expm1(-phi * time / self.end)

    def intensity(self, points: Floats, further: Floats) -> Floats:
        total, phi = self._total_and_phi(*points[:, :, None])
        return phi * (total - self.found) * np.exp(-phi * further / self.end) / self.end


class Geometric(PureBirthModel):
    """Moranda's: the rate after j failures is D k^j.

    The coordinates are n log(1 / k), for n failures found, and the logarithm of the rate halfway over n.
    """

    _shapes = (0.0, 100.0)

    def _log_rates(self, fall: Floats, log_rate: Floats) -> Floats:
        """After 0, 1, ..., n failures."""
        return np.log(self.found) + log_rate + fall * (0.5 - np.arange(self.found + 1) / self.found)

    def _starts(self) -> Floats:
        falls = np.geomspace(0.05, 30, 12)
        return np.array([falls, np.log(exprel(falls)) - falls / 2])

    def _of_failure_times(self, shape: Floats, log_rate: Floats) -> Floats:
        log_rates = self._log_rates(shape, log_rate)
        return log_rates[:, :-1].sum(axis=1) - np.exp(log_rates) @ np.append(self._lengths, 1 - self._u[-1])

    def _of_counts(self, shape: Floats, log_rate: Floats) -> Floats:
        return log_probability_of_counts(self._log_rates(shape, log_rate), self._counts, self._lengths)

    @property
    def has_estimate(self) -> bool:
        return bool(1e-4 < self.best[0, 0] < self._shapes[1])

    def parameters(self) -> dict[str, float]:
        fall, log_rate = self.best[:, 0]
        first = self.found * np.exp(log_rate + fall / 2) / self.end
        return {"D": float(first), "k": float(np.exp(-fall / self.found))}

    def mean(self, points: Floats, time: Floats) -> Floats:
        """The failures whose mean waiting times add up to the time: ln(1 + D (1/k - 1) t) / ln(1/k)."""
        fall, log_rate = points[:, :, None]
        first, step = self.found * np.exp(log_rate + fall / 2), fall / self.found + 1e-300
        return np.log1p(first * np.expm1(step) * time / self.end) / step

    def intensity(self, points: Floats, further: Floats) -> Floats:
        fall, log_rate = points[:, :, None]
        now = self.found * np.exp(log_rate - fall / 2) / self.end
        return now / (1 + now * np.expm1(fall / self.found) * further)


class PowerLaw(ClassicalModel):
    """Crow's AMSAA model: lambda t^beta failures by time t.

    The coordinates are the logarithms of beta, and of the expected count over the count found.
    """

    _shapes = (-7.0, 7.0)

    def _starts(self) -> Floats:
        return np.array([np.linspace(-3, 3, 13), np.zeros(13)])

    def _of_failure_times(self, shape: Floats, log_rate: Floats) -> Floats:
        per_failure = np.log(self.found) + log_rate + shape - np.exp(log_rate)
        return (self.found * per_failure + np.expm1(shape) * np.log(self._u).sum())[:, 0]

    def _of_counts(self, shape: Floats, log_rate: Floats) -> Floats:
        means = self.found * np.exp(log_rate) * np.diff(self._u ** np.exp(shape), prepend=0)
        return (xlogy(self._counts, means) - means - gammaln(self._counts + 1)).sum(axis=1)

    def parameters(self) -> dict[str, float]:
        beta, expected = np.exp(self.best[:, 0])
        return {"lambda": float(self.found * expected / self.end**beta), "beta": float(beta)}

    def mean(self, points: Floats, time: Floats) -> Floats:
        beta, expected = np.exp(points[:, :, None])
        return self.found * expected * (time / self.end) ** beta

    def intensity(self, points: Floats, further: Floats) -> Floats:
        time = self.end + further
        return np.exp(points[0, :, None]) * self.mean(points, time) / time
