"""The growth curves. To add one, declare it here and list it in CURVES.

`h` is the hazard at the end of the data, and `x` a rate times the length of the data.
"""

# NumPy types the rows of an array as Any, and every formula here is built from such rows.
# mypy: disable-error-code="no-any-return"

from collections.abc import Mapping

import numpy as np
from scipy.special import expit, gammainc, gammaln, log_ndtr, ndtr, xlogy

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.curves.curve import (
    FROM_ZERO,
    FROM_ZERO_VAST,
    POSITIVE,
    POSITIVE_VAST,
    TINY,
    Axis,
    Curve,
)
from srgm_engine.stats.curves.special import (
    gamma_hazard,
    gumbel_hazard,
    log1m_exp,
    log1p_scaled_expm1,
    log_expm1,
    normal_hazard,
    normal_log_rate,
    powered_exponential_hazard,
    softplus,
)

_RATE = Axis(FROM_ZERO, usual=(0, 60))
_GROWTH = Axis(FROM_ZERO, usual=(0, 20))
_VAST_GROWTH = Axis(FROM_ZERO_VAST, usual=(0, 1000))
_BEND = Axis(FROM_ZERO, usual=(0, 10))
_POWER = Axis(POSITIVE, usual=(0.5, 5))
_STEEPNESS = Axis(POSITIVE, usual=(1, 15))

# Some curves underflow on the way to their limit of no growth. They stop short of it, where the share
# found is about exp(-_REMOTE): the total there is far beyond any that is reported.
_REMOTE = 300.0


class GoelOkumoto(Curve):
    """a (1 - exp(-b t))"""

    name = "goel_okumoto"
    parameter_names = ("a", "b")
    axes = (_RATE,)
    has_one_peak = True

    def hazard(self, u: Floats, shapes: Floats) -> Floats:
        return u * shapes[0]

    def share(self, u: Floats, shapes: Floats) -> Floats:
        share = u * -shapes[0]
        return np.negative(np.expm1(share, out=share), out=share)

    def log_rate(self, u: Floats, shapes: Floats) -> Floats:
        return np.log(shapes[0])

    def parameters(self, scale: Floats, end: Floats, shapes: Floats) -> tuple[Floats, ...]:
        return scale, shapes[0] / end


class DelayedS(Curve):
    """a (1 - (1 + b t) exp(-b t))"""

    name = "delayed_s"
    parameter_names = ("a", "b")
    axes = (_RATE,)
    has_one_peak = True
    _least_rate = 1e-3  # below it the hazard cancels to noise

    def hazard(self, u: Floats, shapes: Floats) -> Floats:
        bt = u * (shapes[0] + self._least_rate)
        return bt - np.log1p(bt)

    def log_rate(self, u: Floats, shapes: Floats) -> Floats:
        x = shapes[0] + self._least_rate
        return np.log(x * x * u / (1 + x * u))

    def parameters(self, scale: Floats, end: Floats, shapes: Floats) -> tuple[Floats, ...]:
        return scale, (shapes[0] + self._least_rate) / end


class InflectionS(Curve):
    """a (1 - exp(-b t)) / (1 + c exp(-b t)). The second shape is x - h, which is zero when c is."""

    name = "inflection_s"
    parameter_names = ("a", "b", "c")
    axes: tuple[Axis, ...] = (_GROWTH, _BEND)
    jumps_anywhere = True

    def _rate_and_log_r(self, shapes: Floats) -> tuple[Floats, Floats]:
        h, delay = shapes[0], shapes[1]
        return h + delay, np.log(np.expm1(-h) / np.expm1(-h - delay)) - delay

    def hazard(self, u: Floats, shapes: Floats) -> Floats:
        x, log_r = self._rate_and_log_r(shapes)
        return log1p_scaled_expm1(log_r, x * u)

    def share(self, u: Floats, shapes: Floats) -> Floats:
        x, log_r = self._rate_and_log_r(shapes)
        return 1 / (1 + np.exp(-log_r - x * u) / -np.expm1(-x * u))

    def log_rate(self, u: Floats, shapes: Floats) -> Floats:
        x, log_r = self._rate_and_log_r(shapes)
        return np.log(x) + log_r + x * u - self.hazard(u, shapes)

    def parameters(self, scale: Floats, end: Floats, shapes: Floats) -> tuple[Floats, ...]:
        x, log_r = self._rate_and_log_r(shapes)
        return scale, x / end, np.abs(np.expm1(-log_r))


class HossainDahiya(InflectionS):
    name = "hossain_dahiya"


class InflectionSWithRate(InflectionS):
    """The inflection S curve with c fixed at (1 - r) / r."""

    axes = (_RATE,)
    jumps_anywhere = False

    def __init__(self, r: float) -> None:
        self.r = r

    def _rate_and_log_r(self, shapes: Floats) -> tuple[Floats, Floats]:
        return shapes[0], np.full_like(shapes[0], np.log(self.r))


class Gompertz(Curve):
    """a b^(c^t)

    It starts above zero, as the logistic curve does. The likelihood counts that start in the first period, so
    that it compares with other curves'. On failure times, this favours curves that start near zero.
    """

    name = "gompertz"
    parameter_names = ("a", "b", "c")
    axes = (_VAST_GROWTH, _STEEPNESS)
    jumps_anywhere = True

    def _rate_and_log_depth(self, shapes: Floats) -> tuple[Floats, Floats]:
        """The depth is -log(b). Without growth it is large and the rate small, their product finite."""
        odds = shapes[0] + 1 / _REMOTE
        x = shapes[1] * (odds / (1 + odds))
        return x, x - np.log(odds)

    def hazard(self, u: Floats, shapes: Floats) -> Floats:
        x, log_depth = self._rate_and_log_depth(shapes)
        return gumbel_hazard(x * u - log_depth)

    def share(self, u: Floats, shapes: Floats) -> Floats:
        x, log_depth = self._rate_and_log_depth(shapes)
        return np.exp(-np.exp(log_depth - x * u))

    def log_rate(self, u: Floats, shapes: Floats) -> Floats:
        x, log_depth = self._rate_and_log_depth(shapes)
        z = x * u - log_depth
        return np.log(x) - z - np.exp(-z) + gumbel_hazard(z)

    def parameters(self, scale: Floats, end: Floats, shapes: Floats) -> tuple[Floats, ...]:
        x, log_depth = self._rate_and_log_depth(shapes)
        return scale, np.exp(-np.exp(log_depth)), np.exp(-x / end)


class Logistic(Curve):
    """a / (1 + c exp(-b t))"""

    name = "logistic"
    parameter_names = ("a", "b", "c")
    axes = (_GROWTH, _STEEPNESS)
    jumps_anywhere = True

    def hazard(self, u: Floats, shapes: Floats) -> Floats:
        h, x = shapes
        return softplus(log_expm1(h) + x * (u - 1))

    def share(self, u: Floats, shapes: Floats) -> Floats:
        h, x = shapes
        return expit(log_expm1(h) + x * (u - 1))

    def log_rate(self, u: Floats, shapes: Floats) -> Floats:
        h, x = shapes
        return np.log(x) - softplus(x * (1 - u) - log_expm1(h))

    def parameters(self, scale: Floats, end: Floats, shapes: Floats) -> tuple[Floats, ...]:
        h, x = shapes
        return scale, x / end, np.exp(x - log_expm1(h))


def _log_time(u: Floats, span: Floats) -> Floats:
    """log(1 + k u) for span = log(1 + k), also where k would overflow."""
    capped = np.minimum(span, _REMOTE)
    log_time: Floats = np.log1p(np.expm1(capped) * u)
    return log_time + (span - capped) * (u > 0) if (span > capped).any() else log_time


class Pareto(Curve):
    """a (1 - (1 + t / b)^-c). The second shape is log(1 + end / b); at zero this is Goel-Okumoto."""

    name = "pareto"
    parameter_names = ("a", "b", "c")
    axes = (_GROWTH, _BEND)
    mirrored = True

    def hazard(self, u: Floats, shapes: Floats) -> Floats:
        h, span = shapes
        return _log_time(u, span) * (h / span)

    def log_rate(self, u: Floats, shapes: Floats) -> Floats:
        h, span = shapes
        return np.log(h / span) + log_expm1(span) - _log_time(u, span)

    def parameters(self, scale: Floats, end: Floats, shapes: Floats) -> tuple[Floats, ...]:
        h, span = shapes
        return scale, end / np.expm1(span), h / span


class LogPoisson(Curve):
    """log(1 + c a t) / c: the Pareto curve with a vanishing hazard and a scale to match."""

    name = "log_poisson"
    parameter_names = ("a", "c")
    axes = (_RATE,)
    bounded = False

    def hazard(self, u: Floats, shapes: Floats) -> Floats:
        return _log_time(u, shapes[0]) * (TINY / shapes[0])

    def log_rate(self, u: Floats, shapes: Floats) -> Floats:
        return np.log(TINY / shapes[0]) + log_expm1(shapes[0]) - _log_time(u, shapes[0])

    def parameters(self, scale: Floats, end: Floats, shapes: Floats) -> tuple[Floats, ...]:
        span = shapes[0] + TINY
        return scale * TINY * np.expm1(span) / span / end, shapes[0] / (scale * TINY)


class Weibull(Curve):
    """a (1 - exp(-b t^c))"""

    name = "weibull"
    parameter_names = ("a", "b", "c")
    axes = (_VAST_GROWTH, _POWER)
    jumps_anywhere = True

    def hazard(self, u: Floats, shapes: Floats) -> Floats:
        h, c = shapes
        power = c * np.log(u)
        return np.multiply(np.exp(power, out=power), h, out=power)

    def log_rate(self, u: Floats, shapes: Floats) -> Floats:
        h, c = shapes
        return np.log(h * c) + (c - 1) * np.log(u)

    def parameters(self, scale: Floats, end: Floats, shapes: Floats) -> tuple[Floats, ...]:
        h, c = shapes
        return scale, np.exp(np.log(h) - c * np.log(end)), c


class YamadaExponential(Curve):
    """a (1 - exp(-r (1 - exp(-b t)))). With r infinite and b zero, or the reverse, it is Goel-Okumoto."""

    name = "yamada_exponential"
    parameter_names = ("a", "r", "b")
    axes = (Axis(FROM_ZERO, usual=(0, 150)),) * 2
    has_rivals = True
    mirrored = True
    stops_short = True
    _power = 1

    def hazard(self, u: Floats, shapes: Floats) -> Floats:
        rx, x = shapes
        return np.expm1(-x * u**self._power) * (-rx / x)

    def log_rate(self, u: Floats, shapes: Floats) -> Floats:
        rx, x = shapes
        return np.log(self._power * rx) + xlogy(self._power - 1, u) - x * u**self._power

    def parameters(self, scale: Floats, end: Floats, shapes: Floats) -> tuple[Floats, ...]:
        rx, x = shapes
        return scale, rx / x, self._power * x / end**self._power

    def reach(self, shapes: Floats) -> Floats:
        return self.share(np.array(np.inf), shapes)


class YamadaRayleigh(YamadaExponential):
    """a (1 - exp(-r (1 - exp(-b t^2 / 2))))"""

    name = "yamada_rayleigh"
    _power = 2


class GeneralizedExponential(Curve):
    """N (1 - exp(-t / theta))^beta"""

    name = "generalized_exponential"
    parameter_names = ("N", "theta", "beta")
    axes = (_GROWTH, Axis(POSITIVE_VAST, usual=(0.5, 1000)))
    jumps_anywhere = True

    def _rate(self, shapes: Floats) -> Floats:
        return shapes[0] - log1m_exp(_REMOTE / shapes[1])

    def hazard(self, u: Floats, shapes: Floats) -> Floats:
        return powered_exponential_hazard(shapes[1], self._rate(shapes) * u)

    def share(self, u: Floats, shapes: Floats) -> Floats:
        return np.exp(shapes[1] * log1m_exp(self._rate(shapes) * u))

    def log_rate(self, u: Floats, shapes: Floats) -> Floats:
        x, beta = self._rate(shapes), shapes[1]
        return np.log(beta * x) - x * u + (beta - 1) * log1m_exp(x * u) + self.hazard(u, shapes)

    def parameters(self, scale: Floats, end: Floats, shapes: Floats) -> tuple[Floats, ...]:
        return scale, end / self._rate(shapes), shapes[1]


class Gamma(Curve):
    """a P(shape, rate t), with P the regularised incomplete gamma function"""

    name = "gamma"
    parameter_names = ("a", "shape", "rate")
    axes = (_GROWTH, Axis(POSITIVE, usual=(0.5, 8)))
    jumps_anywhere = True

    def _rate(self, shapes: Floats) -> Floats:
        return shapes[0] + shapes[1] * np.exp(-1 - _REMOTE / shapes[1])

    def hazard(self, u: Floats, shapes: Floats) -> Floats:
        return gamma_hazard(shapes[1], self._rate(shapes) * u)

    def share(self, u: Floats, shapes: Floats) -> Floats:
        return gammainc(shapes[1], self._rate(shapes) * u)

    def log_rate(self, u: Floats, shapes: Floats) -> Floats:
        x, k = self._rate(shapes), shapes[1]
        return k * np.log(x) + (k - 1) * np.log(u) - x * u - gammaln(k) + self.hazard(u, shapes)

    def parameters(self, scale: Floats, end: Floats, shapes: Floats) -> tuple[Floats, ...]:
        return scale, shapes[1], self._rate(shapes) / end


class Lognormal(Curve):
    """a Phi((log t - meanlog) / sdlog)"""

    name = "lognormal"
    parameter_names = ("a", "meanlog", "sdlog")
    axes = (_GROWTH, _POWER)
    jumps_anywhere = True

    def _score_and_slope(self, shapes: Floats) -> tuple[Floats, Floats]:
        """The normal score at the end, and 1 / sdlog. Without growth their product stays finite."""
        s = np.sqrt(shapes[0] + 1 / (2 * _REMOTE))
        return s - 1 / s, shapes[1] * s / np.hypot(1, s)

    def hazard(self, u: Floats, shapes: Floats) -> Floats:
        score, slope = self._score_and_slope(shapes)
        return -log_ndtr(-score - slope * np.log(u))

    def share(self, u: Floats, shapes: Floats) -> Floats:
        score, slope = self._score_and_slope(shapes)
        return ndtr(score + slope * np.log(u))

    def log_rate(self, u: Floats, shapes: Floats) -> Floats:
        score, slope = self._score_and_slope(shapes)
        return normal_log_rate(score + slope * np.log(u)) + np.log(slope / u)

    def parameters(self, scale: Floats, end: Floats, shapes: Floats) -> tuple[Floats, ...]:
        score, slope = self._score_and_slope(shapes)
        return scale, np.log(end) - score / slope, 1 / slope


class Loglogistic(Curve):
    """a / (1 + exp(-(log t - locationlog) / scalelog))"""

    name = "loglogistic"
    parameter_names = ("a", "locationlog", "scalelog")
    axes = (_GROWTH, _POWER)
    jumps_anywhere = True

    def hazard(self, u: Floats, shapes: Floats) -> Floats:
        h, c = shapes
        return softplus(log_expm1(h) + c * np.log(u))

    def share(self, u: Floats, shapes: Floats) -> Floats:
        h, c = shapes
        return expit(log_expm1(h) + c * np.log(u))

    def log_rate(self, u: Floats, shapes: Floats) -> Floats:
        h, c = shapes
        return np.log(c / u) - softplus(-log_expm1(h) - c * np.log(u))

    def parameters(self, scale: Floats, end: Floats, shapes: Floats) -> tuple[Floats, ...]:
        h, c = shapes
        return scale, np.log(end) - log_expm1(h) / c, 1 / c


class TruncatedNormal(Curve):
    """a (1 - Phi((mean - t) / sd) / Phi(mean / sd))

    Its rate is proportional to exp((rise - fall) u - rise fall u^2 / 2). With no rise it is Goel-Okumoto.
    """

    name = "truncated_normal"
    parameter_names = ("a", "mean", "sd")
    axes = (Axis(FROM_ZERO, usual=(0, 8)), _RATE)
    jumps_anywhere = True
    _least_fall = 1e-4  # below it the hazard cancels to noise

    def _score_and_slope(self, shapes: Floats) -> tuple[Floats, Floats]:
        """The normal score at time zero, and end / sd."""
        rise = shapes[1]
        fall = shapes[0] + self._least_fall + rise / (2 * _REMOTE + rise)
        slope = np.sqrt(rise * fall)
        return (fall - rise) / slope, slope

    def hazard(self, u: Floats, shapes: Floats) -> Floats:
        score, slope = self._score_and_slope(shapes)
        return normal_hazard(score, slope * u)

    def log_rate(self, u: Floats, shapes: Floats) -> Floats:
        score, slope = self._score_and_slope(shapes)
        return normal_log_rate(score + slope * u) + np.log(slope)

    def parameters(self, scale: Floats, end: Floats, shapes: Floats) -> tuple[Floats, ...]:
        score, slope = self._score_and_slope(shapes)
        return scale, -score * end / slope, end / slope


def inflection_s_with_rate(r: float) -> Curve:
    """The inflection S curve for Ohba's inflection rate r, the share of defects detectable at the start."""
    if not 0 < r <= 1:
        raise ValueError(f"The inflection rate must be above 0 and at most 1, not {r}.")
    return InflectionSWithRate(r)


CURVES: Mapping[str, Curve] = {
    curve.name: curve
    for curve in (
        GoelOkumoto(),
        DelayedS(),
        InflectionS(),
        HossainDahiya(),
        Gompertz(),
        Logistic(),
        Pareto(),
        Weibull(),
        YamadaExponential(),
        YamadaRayleigh(),
        LogPoisson(),
        GeneralizedExponential(),
        Gamma(),
        Lognormal(),
        Loglogistic(),
        TruncatedNormal(),
    )
}
