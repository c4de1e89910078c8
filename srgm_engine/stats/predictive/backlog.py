"""Open defects in the coming periods.

A share of the new defects outlasts its first week, and each week closes a share of those that have:

    open[t + 1] = (1 - closing) open[t] + lasting found[t]

The constants below were tuned on the backlogs of Eclipse's releases (docs/history.md).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.distribution import CLOSING_SCORES, LUCK_SCORES, Futures
from srgm_engine.stats.predictive.lineup import fading

# A period of age a has the weight exp(-a / _MEMORY) in the recent rates.
_MEMORY = 8
# The log closing rate to come has the variance _RATE_DRIFT^2 + 1 / (closings seen + 1).
_RATE_DRIFT = 0.25
# A release's rate is (its events + _PRIOR_DEFECTS usual rate) / (its exposure + _PRIOR_DEFECTS).
_PRIOR_DEFECTS = 2.0
# The correction is sum(weight error) / (sum(weight) + _PRIOR_RELEASES), so few releases correct little.
_PRIOR_RELEASES = 0.5
# Teams work against a change in their backlog, so its logarithm is multiplied by 1 - _INERTIA reliance.
_INERTIA = 0.35


class Flow(NamedTuple):
    """By period: the defects found, those that outlast their first week, and closings of such defects."""

    found: Floats
    lasting: Floats
    closed: Floats

    @property
    def open(self) -> Floats:
        """At the start of each period, and at the end of the last."""
        return np.cumsum(np.append(0.0, self.lasting - self.closed)).clip(0)

    @property
    def amounts(self) -> Floats:
        return np.array([*self, self.open[:-1]])

    def first(self, periods: int) -> "Flow":
        return Flow(*(each[:periods] for each in self))


class Rates(NamedTuple):
    # It can exceed 1, because a pending report is a fraction of a defect found, but a whole open one.
    lasting: float
    closing: float
    # The closings that the rate rests on.
    evidence: float = 0.0

    @classmethod
    def of(cls, flow: Flow, usual: "Rates") -> "Rates":
        """The recent rates."""
        return cls._from(flow.amounts @ np.exp(-np.arange(len(flow.found))[::-1] / _MEMORY), usual)

    @classmethod
    def over(cls, flows: Sequence[Flow], usual: "Rates") -> "Rates":
        """The rates over all periods of several releases."""
        return cls._from(np.sum([flow.amounts.sum(axis=1) for flow in flows], axis=0), usual)

    @classmethod
    def _from(cls, amounts: Floats, usual: "Rates") -> "Rates":
        found, lasting, closed, waiting = amounts.tolist()
        return cls(
            (lasting + _PRIOR_DEFECTS * usual.lasting) / (found + _PRIOR_DEFECTS),
            min((closed + _PRIOR_DEFECTS * usual.closing) / (waiting + _PRIOR_DEFECTS), 1.0),
            closed,
        )


# Where nothing is known: half of the defects outlast their week, and then some ten more.
UNKNOWN_RATES = Rates(0.5, 0.1)


class BacklogCorrection(NamedTuple):
    """How earlier releases' backlogs departed from their rates: teams fix faster before they ship, say."""

    # By coming period: the logarithm of the usual departure, and how far to rely on it, from 0 to 1.
    departure: Floats
    reliance: Floats

    @classmethod
    def of(cls, flows: Sequence[Flow], past: int, usual: Rates) -> "BacklogCorrection":
        """From the periods after the first `past` of each flow. The newest release comes first."""
        reach = max((len(flow.found) - past for flow in flows), default=0)
        errors, worth = np.zeros(reach), np.zeros(reach)
        for weight, flow in zip(fading(len(flows)) ** 2, flows, strict=True):
            rates, (before, *after) = Rates.of(flow.first(past), usual), flow.open[past:]
            actual, kept = np.array(after), (1 - rates.closing) ** np.arange(len(after) + 1)
            foreseen = before * kept[1:] + rates.lasting * np.convolve(flow.found[past:], kept)[: len(after)]
            error = np.log((actual + 1) / (foreseen + 1)) + _INERTIA * np.log((foreseen + 1) / (before + 1))
            # A small backlog says less.
            own = weight * (actual + foreseen + 2) / (actual + foreseen + 50)
            errors[: len(own)] += own * error
            worth[: len(own)] += own
        return cls(errors / (worth + _PRIOR_RELEASES), worth / (worth + _PRIOR_RELEASES))

    def for_team(self, rates: Rates, usual: Rates) -> "BacklogCorrection":
        """A team that now closes under half of its usual share no longer behaves like its past releases."""
        kept = min(2 * rates.closing / usual.closing, 1.0)
        return BacklogCorrection(kept * self.departure, kept * self.reliance)

    def at(self, ends: Floats) -> "BacklogCorrection":
        periods = np.arange(len(self.departure) + 1)
        return BacklogCorrection(*(np.interp(ends, periods, np.append(0.0, each))[:, None] for each in self))


def open_counts(
    open_now: float,
    rates: Rates,
    forecast: Futures,
    arrivals: Floats,
    weeks: Floats,
    correction: BacklogCorrection,
) -> Floats:
    """Each future's open defects after each period. `arrivals` are its means, and `weeks` its length."""
    lengths, which = np.unique(weeks, return_inverse=True)
    kept, new = np.exp(-lengths[:, None] * _hazard(rates))[which], rates.lasting * arrivals
    surviving = kept.copy()
    for period in range(1, len(new)):
        new[period] += new[period - 1] * kept[period]
        surviving[period] *= surviving[period - 1]
    if correction.reliance.any() or correction.departure.any():
        change = np.log((open_now * surviving + new + 1) / (open_now + 1))
        factor = np.exp(correction.departure - _INERTIA * correction.reliance * change)
        new = factor * new + open_now * np.maximum(factor * surviving - 1, 0)
        surviving = np.minimum(factor * surviving, 1)
    return np.asarray(survivors(open_now, surviving) + forecast.counts(new, rates.lasting))


def still_open(open_now: float, rates: Rates, weeks: Floats) -> Floats:
    """The same, for defects that no new ones join."""
    return survivors(open_now, np.exp(-np.cumsum(weeks)[:, None] * _hazard(rates)))


def _hazard(rates: Rates) -> Floats:
    spread = np.sqrt(_RATE_DRIFT**2 + 1 / (rates.evidence + 1))
    return np.asarray(-np.log1p(-min(rates.closing, 0.99)) * np.exp(spread * CLOSING_SCORES))


def survivors(open_now: float, share: Floats) -> Floats:
    """Each future's number of the defects open now that stay open, if each does with that chance."""
    count = open_now * share + LUCK_SCORES * np.sqrt(open_now * share * (1 - share))
    return np.asarray(np.rint(count).clip(0, np.ceil(open_now)))


def open_counts_at_capacity(open_now: float, arrivals: Floats, fixes: Floats) -> Floats:
    """The same, if each period closes that many defects while any are open. `arrivals` are whole."""
    balance = open_now + np.cumsum(arrivals - fixes[:, None], axis=0)
    return np.asarray(np.ceil(balance - np.minimum(np.minimum.accumulate(balance), 0) - 1e-9).clip(0))
