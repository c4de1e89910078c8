import numpy as np
import pytest

from srgm_engine.stats.predictive.backlog import BacklogModel, Cycle
from srgm_engine.stats.predictive.closing_rates import Lifetimes
from srgm_engine.stats.predictive.distribution import FUTURES, interval


def cycle(seed, surge=1.0, at_once=0.0, weekly=100, stop=30):
    """30 weeks in which open defects close at 0.1 a week, and `surge` times as fast in the last four."""
    random = np.random.default_rng(seed)
    opened = random.uniform(0, 30, 30 * weekly)
    hazards = np.array([0, 2.6, 2.6 + 0.4 * surge, 1e3])
    weeks = np.array([0, 26, 30, 1e4])
    closed = np.interp(np.interp(opened, weeks, hazards) + random.exponential(1, len(opened)), hazards, weeks)
    closed = np.where(random.random(len(opened)) < at_once, opened, closed)
    return Cycle(Lifetimes(opened, closed, opened < 0).until(stop), 0, stop, 30)


def on_ship_day(now, earlier, weekly=100):
    model = BacklogModel.of([now, *earlier], [each._replace(stop=20) for each in earlier], 10)
    ages = now.defects.ages_at(20)
    counts = model.counts(len(ages), ages, np.full((10, FUTURES), weekly), np.arange(1.0, 11), 10)
    return interval(counts[-1], 0.9)


@pytest.mark.parametrize(("surge", "at_once"), [(1, 0), (4, 0), (4, 0.8)])
def test_the_surge_before_earlier_ship_days_is_expected_again(surge, at_once):
    # The solution of d open / dt = arrivals - rate * open.
    arrivals, rate = 100 * (1 - at_once), 0.1 * surge
    after_26_weeks = 10 * arrivals * (1 - np.exp(-2.6))
    expected = arrivals / rate + (after_26_weeks - arrivals / rate) * np.exp(-4 * rate)
    earlier = [cycle(seed, surge, at_once) for seed in range(1, 7)]
    low, median, high = on_ship_day(cycle(0, surge, at_once, stop=20), earlier)
    assert low < expected < high
    assert median == pytest.approx(expected, rel=0.2)


def test_tallies_count_closings_and_weeks_open_by_age():
    defects = Lifetimes(np.array([-3.0, 0.0]), np.array([1.5, np.inf]), np.zeros(2, dtype=bool))
    closed, exposure = defects.tallies(np.array([0.0, 2.0]))[:, 0]
    # The spans end at ages of 0.25, 0.5, 1, 2, 4 and 8 weeks.
    assert closed[:6].tolist() == [0, 0, 0, 0, 0, 1]
    assert exposure[:6].tolist() == [0.25, 0.25, 0.5, 1, 1, 0.5]


def test_old_defects_stay_while_young_ones_go():
    young, old = cycle(0, stop=20).defects, np.full(500, -100.0)
    opened, closed = np.append(young.opened, old), np.append(young.closed, np.full(500, np.inf))
    model = BacklogModel.of([Cycle(Lifetimes(opened, closed, opened < 0), 0, 20)], [], 10)
    ends, none = np.arange(1.0, 11), np.zeros((10, FUTURES))
    left = {age: np.median(model.counts(100, np.full(100, age), none, ends, np.inf)[-1]) for age in (1, 120)}
    # The rates leave 1 / e of the young ones, and 70% of that change is expected.
    assert left == pytest.approx({1: 100 * np.exp(-0.7), 120: 100}, rel=0.08)
