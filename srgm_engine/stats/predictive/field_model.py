"""A release's defects after it ships, from those of the last releases and what is different this time.

    log(field + 2) = level + a log(arrivals) + b log(backlog) + c log(weeks until the next release) + error

The level is smoothed exponentially over the releases. The error is the logarithm of a gamma factor, so the
range reaches further down than up. docs/field.md has the scores.

ARRIVAL_EXPONENT, BACKLOG_EXPONENT, FADING and ERROR were cross-validated by project. SUCCESSOR_EXPONENT was
chosen on the real ship days of all seven trackers.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.blend import USUAL_DISPERSION
from srgm_engine.stats.predictive.distribution import FIELD_SCORES, factors
from srgm_engine.stats.predictive.own_record import error_scale, fading, log_count, rival_weight

# a, the prior mean of b, and c. The project's own releases move b as in a ridge regression.
ARRIVAL_EXPONENT, BACKLOG_EXPONENT, SUCCESSOR_EXPONENT = 0.5, 0.3, 0.6
_RIDGE = 2.0
# Fixing does not undo a stream of new defects, so the backlog's ratio to the last releases' counts as at
# least this share of the arrivals' ratio. It is judgement.
_LEAST_BACKLOG = 0.5
# In the level, each release counts this much of the one after it.
FADING = 0.5
# The prior variance of the error is ERROR^2 + _CHANCE / (field + 2).
ERROR, _CHANCE = 0.4, 3.0
# The exponents are uncertain by this much, which matters for a release that is unlike the last ones.
_EXPONENT_SD = 0.2
# A release is unlike the others if its arrivals are outside their range by this factor.
_UNLIKE = 1.5
# The simple rival smooths the last releases alone, and scales them by a power of the half year's arrivals.
_RIVAL_FADING, _RIVAL_EXPONENT = 0.7, 0.7
# The weekly shape starts from a release with this many defects, at a rate of 1 / (weeks + _DECAY_WEEKS).
_PRIOR_DEFECTS, _DECAY_WEEKS = 10, 4


class Signals(NamedTuple):
    """How a project stands on a ship day. Each is a number, or an array of releases or of futures."""

    # Its new defects in the last 13 weeks and in the last 26, and its open ones; NaN if those are unknown.
    arrivals: Floats | float
    half_year_arrivals: Floats | float
    backlog: Floats | float
    # The weeks until the next release; NaN if that is unknown.
    weeks_as_newest: Floats | float


@dataclass(frozen=True)
class FieldModel:
    # The share of the defects of `weeks` that has come by the end of each week.
    shape: Floats
    weeks: int
    # The smoothed log(field + 2), at the smoothed logarithms of the signals.
    level: float
    usual: Signals
    backlog_exponent: float
    # The rival's level at its own smoothed arrivals, its past errors, and how far to lean to it.
    rival_level: float
    rival_errors: Floats
    lean: float
    variance: float
    # The least and the most log(arrivals) of the releases.
    arrival_range: tuple[float, float]

    @classmethod
    def of(cls, fields: Sequence[Floats], signals: Signals, weeks: int, horizon: int) -> Self:
        """`fields` are the earlier releases' weekly defects so far, the newest first.

        The model is of the defects in `weeks`, and its shape goes on to `horizon`.
        """
        shape = _development(fields, horizon)
        shape /= shape[weeks - 1]
        done = shape[[min(len(each), weeks) - 1 for each in fields]]
        sizes, logs = log_count([each[:weeks].sum() for each in fields] / done), _logarithms(signals, weeks)
        rest = (
            sizes
            - ARRIVAL_EXPONENT * logs.arrivals
            - SUCCESSOR_EXPONENT * np.nan_to_num(logs.weeks_as_newest)
        )
        backlog = np.nan_to_num(logs.backlog - np.mean(logs.backlog))
        exponent = np.clip((backlog @ rest + _RIDGE * BACKLOG_EXPONENT) / (backlog @ backlog + _RIDGE), 0, 1)

        _, errors = _smoothed(rest - exponent * backlog, done, FADING)
        _, rival_errors = _smoothed(sizes - _RIVAL_EXPONENT * logs.half_year_arrivals, done, _RIVAL_FADING)
        lean, level = rival_weight(errors, rival_errors), _smoothed(sizes, done, FADING)[0]
        prior = ERROR**2 + _CHANCE / np.exp(level)
        squares = (errors + lean * (rival_errors - errors)) ** 2 / prior
        # Beyond the weeks that any release has seen, the shape is a guess.
        variance = prior * error_scale(squares, (fading(len(done)) * done)[:-1]) + np.log(done.max()) ** 2 / 9
        usual = Signals(*(_smoothed(np.asarray(each), done, FADING)[0] for each in logs))._replace(
            half_year_arrivals=_smoothed(np.asarray(logs.half_year_arrivals), done, _RIVAL_FADING)[0]
        )
        reach = float(np.min(logs.arrivals)), float(np.max(logs.arrivals))
        rival_level = _smoothed(sizes, done, _RIVAL_FADING)[0]
        return cls(
            shape,
            weeks,
            level,
            usual,
            float(exponent),
            rival_level,
            rival_errors,
            lean,
            float(variance),
            reach,
        )

    def means(self, signals: Signals) -> Floats:
        """Each future's mean of the defects in `weeks`."""
        change = self._change(signals)
        own = self.level + ARRIVAL_EXPONENT * change.arrivals + self.backlog_exponent * change.backlog
        own += SUCCESSOR_EXPONENT * np.nan_to_num(change.weeks_as_newest)
        # Beyond the busiest of those releases, the field is taken to grow in full proportion.
        excess = np.maximum(self.usual.arrivals + change.arrivals - self.arrival_range[1], 0)
        own += max(1 - ARRIVAL_EXPONENT - self.backlog_exponent, 0) * excess
        size = np.exp(own + self.lean * (self.rival(signals) - own))
        typical, variance = np.median(size), self.variance + (_EXPONENT_SD * np.median(change.arrivals)) ** 2
        # The counts add their own chance, so only the rest is doubt about the mean.
        doubt = max(variance - USUAL_DISPERSION * (typical - 2) / typical**2, variance / 3)
        return np.asarray(np.maximum(size * factors(FIELD_SCORES, doubt) - 2, 0.1))

    def rival(self, signals: Signals) -> Floats:
        """The rival's log(field + 2)."""
        return np.asarray(self.rival_level + _RIVAL_EXPONENT * self._change(signals).half_year_arrivals)

    def backlog_factor(self, signals: Signals, backlog: Floats) -> Floats:
        """What the means are multiplied by if it ships with that backlog instead."""
        other, assumed = (self._change(each).backlog for each in (signals._replace(backlog=backlog), signals))
        return np.asarray(np.exp(self.backlog_exponent * (1 - self.lean) * (other - assumed)))

    def successor_factor(self, signals: Signals) -> float:
        """What they have been multiplied by because the next release comes sooner or later than usual."""
        change = np.nan_to_num(self._change(signals).weeks_as_newest)
        return float(np.exp(SUCCESSOR_EXPONENT * (1 - self.lean) * change))

    def is_unlike(self, signals: Signals) -> bool:
        (least, most), own = self.arrival_range, np.median(_logarithms(signals, self.weeks).arrivals)
        return bool(max(least - own, own - most) > np.log(_UNLIKE))

    @property
    def backlog_effect(self) -> float | None:
        """The share by which half the backlog lowers the forecast; None if the backlog is unknown."""
        return None if np.isnan(self.usual.backlog) else 1 - 0.5 ** (self.backlog_exponent * (1 - self.lean))

    def _change(self, signals: Signals) -> Signals:
        logs = _logarithms(signals, self.weeks)
        change = Signals(*(own - usual for own, usual in zip(logs, self.usual, strict=True)))
        backlog = np.maximum(change.backlog, change.arrivals + np.log(_LEAST_BACKLOG))
        # An unknown backlog is taken to move half as much as the arrivals.
        return change._replace(backlog=np.where(np.isnan(backlog), change.arrivals / 2, backlog))


def _logarithms(signals: Signals, weeks: int) -> Signals:
    """A next release takes no reports away once `weeks` are over, and never all of them."""
    arrivals, half_year, backlog = (log_count(np.asarray(each)) for each in signals[:3])
    return Signals(
        arrivals, half_year, backlog, np.log(np.clip(signals.weeks_as_newest, min(2, weeks), weeks))
    )


def _smoothed(values: Floats, worth: Floats, factor: float) -> tuple[float, Floats]:
    """The weighted mean of values that come newest first, and each one's error from the mean of the older."""
    weights = fading(len(values), factor) * worth
    means = (np.cumsum((weights * values)[::-1]) / np.cumsum(weights[::-1]))[::-1]
    return float(means[0]), values[:-1] - means[1:]


def _development(fields: Sequence[Floats], horizon: int) -> Floats:
    """The usual running total by week, by the chain ladder method. After the weeks seen, the rate stays."""
    known = min(max(map(len, fields)), horizon)
    prior = 1 / (np.arange(known) + 0.5 + _DECAY_WEEKS)
    weekly = np.array(
        [np.pad(each[:known], (0, known - len(each[:known])), constant_values=np.nan) for each in fields]
    )
    weekly = np.vstack([weekly * fading(len(fields))[:, None], _PRIOR_DEFECTS * prior / prior.sum()])
    totals = np.cumsum(weekly, axis=1)
    growth = np.nansum(totals[:, 1:], axis=0) / np.nansum((totals - weekly)[:, 1:], axis=0)
    curve = np.cumprod(np.append(1.0, growth))
    lately = np.diff(curve, prepend=0.0)[-max(known // 4, 2) :].mean()
    return np.append(curve, curve[-1] + lately * np.arange(1, horizon - known + 1))
