"""Open defects in the coming weeks, from a proportional hazards model of their closing.

    closing rate = rate at the defect's age * surge at that many weeks before ship day * the team's speed

Teams work against a change in their backlog, so only a share of the change that these rates give is expected:

    log(open + 2) = log(today + 2) + share * (log(open by the rates + 2) - log(today + 2)) + error

A share of 0 is the simple rival, today's count. The share and the size of the error are learnt by replaying
earlier releases. docs/history.md has the scores.

SHARE, FADING, SPEED_WEEKS and DRIFT were cross-validated by project.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from srgm_engine.stats.arrays import Bools, Floats
from srgm_engine.stats.predictive.blend import USUAL_DISPERSION
from srgm_engine.stats.predictive.closing_rates import ClosingRates, Lifetimes
from srgm_engine.stats.predictive.distribution import CLOSING_SCORES, medians
from srgm_engine.stats.predictive.own_record import error_scale, fading, log_count

# The surge is constant between these numbers of weeks before ship day, and has one more value for all others.
_SURGE_WEEKS = np.array([13, 8, 4, 2, 0])
# In the rates and the surge, each cycle counts this much of the one after it.
FADING = 0.5
MOST_CYCLES = 8
# The surge and the speed are drawn towards 1, as if each had this many closings at the usual rates.
_SURGE_CLOSINGS, _SPEED_CLOSINGS = 5, 20
SPEED_WEEKS = 8
# The prior of the share is Normal(SHARE, _SHARE_SD).
SHARE, _SHARE_SD = 0.7, 0.1
# The prior standard deviation of the error, beyond chance, if the whole backlog turns over in 13 weeks.
DRIFT = 0.2
# Defects that close within half a day are counted apart, as no constant rate fits both them and the others.
AT_ONCE = 0.5 / 7
# New defects are taken to come at these points of each period.
_WITHIN_PERIOD = np.linspace(0.1, 0.9, 5)[:, None]


class Cycle(NamedTuple):
    """The weeks in which one release was tested, as far as they are over, on the clock of its `defects`."""

    defects: Lifetimes
    start: float
    stop: float
    # Infinite where no ship day is known.
    ship: float = np.inf

    @property
    def is_new(self) -> Bools:
        return np.asarray((self.defects.opened >= self.start) & (self.defects.opened < self.stop))

    def tallies(self) -> Floats:
        """The closings and the exposure, by span of the surge and by age."""
        start = min(self.start, self.stop)
        edges = np.concatenate([[start], (self.ship - _SURGE_WEEKS).clip(start, self.stop), [self.stop]])
        tallies = self.defects.tallies(edges, _is_lasting(self.defects))
        # The weeks after a ship day that was missed are like those long before it.
        tallies[:, 0] += tallies[:, -1]
        return tallies[:, :-1]


class _Lately(NamedTuple):
    """The last SPEED_WEEKS of a cycle: their tallies, and their new defects that lasted and in all."""

    closed: Floats
    exposure: Floats
    lasting: int
    opened: int

    @classmethod
    def of(cls, cycle: Cycle) -> Self:
        weeks = cycle._replace(start=max(cycle.start, cycle.stop - SPEED_WEEKS))
        closed, exposure = weeks.tallies()
        return cls(closed, exposure, *_lasting_and_all(weeks))


@dataclass(frozen=True)
class BacklogModel:
    rates: ClosingRates
    surge: Floats
    # The share of new defects that is not closed at once.
    lasting: float
    speed: float = 1.0
    share: float = 1.0
    # The variance of the error, as a multiple of its prior.
    error_scale: float = 1.0

    @classmethod
    def of(cls, cycles: Sequence[Cycle], replays: Sequence[Cycle], weeks: float) -> Self:
        """`cycles` begin with today's. `replays` are earlier ones, cut off `weeks` before a known count."""
        tallies = np.array([each.tallies() for each in cycles])
        lately = _Lately.of(cycles[0])
        model, share, scale = cls._fitted(cycles, tallies)._at_the_speed_of(lately), SHARE, 1.0
        if replays:
            # Today's cycle is left out, or a team that has changed would seem to have been foreseen badly.
            usual = cls._fitted(cycles[1:], tallies[1:])
            share, scale = _share_and_scale(*np.transpose([usual._replay(each, weeks) for each in replays]))
        # A team that closes under half of what comes is not working against anything.
        effort = min(2 * (lately.closed.sum() + 1) / (lately.lasting + 1), 1)
        return replace(model, share=1 - effort * (1 - share), error_scale=scale)

    @classmethod
    def _fitted(cls, cycles: Sequence[Cycle], tallies: Floats) -> Self:
        weights, speeds, surge = fading(len(cycles), FADING), np.ones(len(cycles)), np.ones(len(_SURGE_WEEKS))
        # Both are by cycle, by span of the surge, and by age.
        closed, exposure = tallies.swapaxes(0, 1)
        # The three factors are fitted in turn, which settles within a few rounds.
        for _ in range(4):
            rates = ClosingRates.of(weights @ closed.sum(axis=1), (weights * speeds) @ (surge @ exposure))
            expected = exposure @ rates.rates
            speeds = (closed.sum(axis=(1, 2)) + _SPEED_CLOSINGS) / (expected @ surge + _SPEED_CLOSINGS)
            usual = (weights * speeds) @ expected
            surge = (weights @ closed.sum(axis=2) + _SURGE_CLOSINGS) / (usual + _SURGE_CLOSINGS)
        lasting, opened = weights @ [_lasting_and_all(each) for each in cycles]
        return cls(rates, surge, (lasting + 1) / (opened + 1))

    def counts(self, open_now: float, ages: Floats, arrivals: Floats, ends: Floats, ship: float) -> Floats:
        """Each future's count at the end of each period. `ends` and `ship` are weeks from now.

        `ages` are those of the open defects, and `arrivals` each future's mean of new ones in each period.
        """
        kept, still_open = self._survival(ages, ends, ship)
        old, new, today = open_now * kept, still_open @ arrivals, log_count(np.array(open_now))
        spread = np.sqrt(self.error_scale * _prior_variance(open_now, old, medians(new), ends))
        change = self.share * (log_count(old[:, None] + new) - today) + spread[:, None] * CLOSING_SCORES
        return np.asarray(np.rint(np.exp(today + change) - 2).clip(0))

    def _at_the_speed_of(self, lately: _Lately) -> Self:
        closed, exposure, lasting, opened = lately
        usual = self.surge @ exposure @ self.rates.rates
        return replace(
            self,
            lasting=(lasting + _SPEED_CLOSINGS * self.lasting) / (opened + _SPEED_CLOSINGS),
            speed=float((closed.sum() + _SPEED_CLOSINGS) / (usual + _SPEED_CLOSINGS)),
        )

    def _survival(self, ages: Floats, ends: Floats, ship: float) -> tuple[Floats, Floats]:
        """The shares that are open at each end: of today's defects, and of each period's (columns)."""
        edges = np.append(0.0, ends)
        span = np.searchsorted(-_SURGE_WEEKS, (edges[:-1] + ends) / 2 - ship) % len(_SURGE_WEEKS)
        factors = self.speed * self.surge[span]

        def chance_open(ages_now: Floats) -> Floats:
            hazards = np.diff(self.rates.cumulative_hazard(ages_now[..., None] + edges))
            return np.asarray(np.exp(-np.cumsum(hazards * factors, axis=-1)))

        days, counts = np.unique(np.round(7 * ages, 1), return_counts=True)
        kept = counts @ chance_open(days / 7) / len(ages) if len(ages) else np.ones(len(ends))
        born = edges[:-1] + _WITHIN_PERIOD * np.diff(edges)
        return kept, self.lasting * np.tril(chance_open(-born).mean(axis=0).T)

    def _replay(self, cycle: Cycle, weeks: float) -> tuple[float, float, float]:
        """The change that the rates give with the real arrivals, the real change, and its prior variance."""
        defects, ends = cycle.defects, np.arange(1.0, np.ceil(weeks) + 1).clip(max=weeks)
        ages = defects.ages_at(cycle.stop)
        model = self._at_the_speed_of(_Lately.of(cycle))
        kept, still_open = model._survival(ages, ends, cycle.ship - cycle.stop)
        arrivals = np.histogram(defects.opened, cycle.stop + np.append(0.0, ends))[0]
        old, new = len(ages) * kept[-1], still_open[-1] @ arrivals
        before, foreseen, came = log_count(
            np.array([len(ages), old + new, len(defects.ages_at(cycle.stop + weeks))])
        )
        return (
            foreseen - before,
            came - before,
            max(float(_prior_variance(len(ages), old, new, weeks)), 0.01**2),
        )


def _share_and_scale(foreseen: Floats, came: Floats, variance: Floats) -> tuple[float, float]:
    """Regresses the real changes on the foreseen ones. The closer the fit, the less the prior counts."""
    weight = fading(len(came)) * foreseen / variance
    slope = weight @ came / max(float(weight @ foreseen), 1e-9)
    weight /= (((came - slope * foreseen) ** 2 / variance).sum() + 0.5) / (len(came) - 0.5)
    share = float(
        np.clip((weight @ came + SHARE / _SHARE_SD**2) / (weight @ foreseen + 1 / _SHARE_SD**2), 0, 1)
    )
    return share, error_scale((came - share * foreseen) ** 2 / variance)


def _is_lasting(defects: Lifetimes) -> Bools:
    return np.asarray(defects.closed - defects.opened > AT_ONCE)


def _lasting_and_all(cycle: Cycle) -> tuple[int, int]:
    is_new = cycle.is_new
    return int(np.count_nonzero(is_new & _is_lasting(cycle.defects))), int(np.count_nonzero(is_new))


def _prior_variance(open_now: float, old: Floats, new: Floats, weeks: Floats | float) -> Floats:
    """That of the error, where `old` of today's defects and `new` others are expected to be open."""
    chance = (USUAL_DISPERSION * new + old * (1 - old / max(open_now, 1))) / (old + new + 2) ** 2
    turnover = (new + open_now - old) / (new + open_now + 1)
    return np.asarray(np.maximum(chance + DRIFT**2 * np.sqrt(weeks / 13) * turnover, 0))


def open_counts_at_capacity(open_now: float, arrivals: Floats, fixes: Floats) -> Floats:
    """Each future's count, if each period closes that many while any are open. `arrivals` are whole."""
    balance = open_now + np.cumsum(arrivals - fixes[:, None], axis=0)
    return np.asarray(np.ceil(balance - np.minimum(np.minimum.accumulate(balance), 0) - 1e-9).clip(0))
