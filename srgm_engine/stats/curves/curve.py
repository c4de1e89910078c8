"""What a growth curve declares, so that one fitter serves them all."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srgm_engine.stats.arrays import Floats

# Stands in for a shape of zero, where formulas are 0/0 but their limits are ordinary curves.
TINY = 1e-30


@dataclass(frozen=True)
class Scale:
    """Maps a search coordinate to a shape and back, so that a step of 1 is a large change anywhere."""

    shape: Callable[[Floats], Floats]
    coordinate: Callable[[Floats], Floats]
    least: float
    most: float


FROM_ZERO = Scale(np.expm1, np.log1p, 0.0, 1e9)
FROM_ZERO_VAST = Scale(lambda x: np.expm1(np.expm1(x)), lambda s: np.log1p(np.log1p(s)), 0.0, 1e290)
POSITIVE = Scale(np.exp, np.log, 1e-12, 1e7)
POSITIVE_VAST = Scale(lambda x: np.expm1(np.exp(x)), lambda s: np.log(np.log1p(s)), 1e-12, 1e230)


@dataclass(frozen=True)
class Axis:
    """One shape parameter, and the range in which the search starts. It is free to leave that range."""

    scale: Scale
    usual: tuple[float, float]


class Curve(ABC):
    """Mean defects `scale * (1 - exp(-hazard(u, *shapes)))`, where time u is 1 at the end of the data.

    The shapes are chosen so that a model's limiting curves lie at zero, where the search can reach them,
    and not at infinity. The first shape is zero when there is no growth, and so no finite total.
    Unlike the share found, the cumulative hazard keeps its digits in both tails.
    """

    name: str
    parameter_names: tuple[str, ...]
    axes: tuple[Axis, ...]
    # Whether it can narrow to a jump at any time. Every curve can at time zero.
    jumps_anywhere = False
    # Whether it tends to a finite number of defects.
    bounded = True
    # Whether that number is below the total that the literature reports.
    stops_short = False
    # Whether even a good fit can have a better one far away.
    has_rivals = False
    # Whether it has one shape, and a likelihood with one peak whatever the data.
    has_one_peak = False
    # Whether (0, s) and (s, 0) are like curves, so that an optimum can have a rival across the diagonal.
    mirrored = False

    @abstractmethod
    def hazard(self, u: Floats, shapes: Floats) -> Floats:
        """Minus the logarithm of the share of defects not yet found."""

    @abstractmethod
    def log_rate(self, u: Floats, shapes: Floats) -> Floats:
        """The logarithm of the hazard's derivative, for exact failure times."""

    @abstractmethod
    def parameters(self, scale: Floats, end: Floats, shapes: Floats) -> tuple[Floats, ...]:
        """The literature's parameters, for data that end at time `end`."""

    def reach(self, shapes: Floats) -> Floats | float:
        """The share of the scale that the curve tends to."""
        return 1.0

    def share(self, u: Floats, shapes: Floats) -> Floats:
        """The share of the scale found by then, in a new array. Some curves have a quicker formula."""
        share = np.negative(self.hazard(u, shapes))
        return np.asarray(np.negative(np.expm1(share, out=share), out=share))

    def density(self, u: Floats, shapes: Floats) -> Floats:
        """The derivative of the share."""
        return np.asarray(np.exp(self.log_rate(u, shapes) - self.hazard(u, shapes)))

    @property
    def free_parameters(self) -> int:
        return len(self.axes) + 1

    def shapes(self, point: Floats) -> Floats:
        """The shapes at search coordinates, whose first dimension runs over the axes."""
        return np.array([axis.scale.shape(x) for axis, x in zip(self.axes, point, strict=True)]) + TINY

    @cached_property
    def box(self) -> Floats:
        """The least and the greatest coordinates, shaped (2, axes, 1)."""
        ends = [axis.scale.coordinate(np.array([axis.scale.least, axis.scale.most])) for axis in self.axes]
        return np.array(ends).T[:, :, None]

    @cached_property
    def usual(self) -> Floats:
        """The ends of the usual coordinates, shaped (2, axes)."""
        return np.array([axis.scale.coordinate(np.array(axis.usual)) for axis in self.axes]).T

    def lattice(self, steps: int, margin: float = 0.0) -> Floats:
        """Evenly spaced coordinates over the usual shapes, shaped (axes, points); the last varies slowest."""
        lines = np.linspace(self.usual[0], self.usual[1] + margin, steps, axis=1)
        return np.array([x.ravel(order="F") for x in np.meshgrid(*lines, indexing="ij")])

    def __repr__(self) -> str:
        return f"<Curve {self.name}>"
