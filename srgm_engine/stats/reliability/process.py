"""What a model declares, so that its measures of reliability and their limits can be worked out."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from srgm_engine.stats.arrays import Floats

# The step of a numerical derivative, as a share of the time.
_STEP = 1e-6


class Process(ABC):
    """A model of one series, whose data stop at the time `end`.

    `points` are trial values of its parameters, shaped (coordinates, trials). Times are shaped (times) or
    (trials, times), and the results for them (trials, times).
    """

    end: float

    @abstractmethod
    def mean(self, points: Floats, time: Floats) -> Floats:
        """The failures to expect by each time."""

    @abstractmethod
    def intensity(self, points: Floats, further: Floats) -> Floats:
        """The failures for each unit of time, after that much further testing."""

    def reliability(self, points: Floats, mission_time: float) -> Floats:
        """The chance of no failure in that much further time: exp(m(end) - m(end + mission_time))."""
        now, then = self.mean(points, np.array([self.end, self.end + mission_time])).T
        return np.asarray(np.exp(now - then))


class LikelihoodProcess(Process):
    # The least and the greatest coordinates, shaped (2, coordinates, 1).
    box: Floats

    @abstractmethod
    def log_likelihood(self, points: Floats) -> Floats: ...

    @property
    @abstractmethod
    def best(self) -> Floats:
        """The point of the greatest likelihood, shaped (coordinates, 1)."""


class Fitted(NamedTuple):
    process: Process
    # Shaped (coordinates, 1). Least squares chooses another point than the likelihood does.
    point: Floats


class GivenCurve(Process):
    """A model that is built from several fits, and so has a curve but no likelihood of its own."""

    def __init__(self, curve: Callable[[Floats], Floats], end: float) -> None:
        self._curve, self.end = curve, end

    def mean(self, points: Floats, time: Floats) -> Floats:
        return self._curve(time.ravel())[None]

    def intensity(self, points: Floats, further: Floats) -> Floats:
        time = self.end + further.ravel()
        before, at = self._curve(np.concatenate([time * (1 - _STEP), time])).reshape(2, -1)
        return np.asarray(np.maximum(at - before, 0) / (time * _STEP))[None]
