"""How often the spike test cries wolf, and how soon it sees a real jump.

python -m benchmarks.forecast_alarms [BACKTEST_CSV]
"""

import argparse
from collections.abc import Iterable

import numpy as np

from benchmarks.forecast_simulation import Kind, tandem_weeks, weekly_series
from srgm_engine.config.criteria import FEWEST_WEEKS
from srgm_engine.forecast.spikes import spike_in
from srgm_engine.guess.series import read_series
from srgm_engine.stats.arrays import Floats

RELEASES = 100
STEADY = {
    "exponential, Poisson counts": Kind(dispersion=1),
    "exponential": Kind(),
    "delayed S": Kind("delayed S"),
    "constant": Kind("constant"),
    "30 defects": Kind(defects=30),
    "5,000 defects": Kind(defects=5000, dispersion=10),
    "strong clusters": Kind(defects=600, dispersion=8),
    "uneven weeks": Kind(unevenness=1.0),
}


def spike_weeks(defects: Floats, hours: Floats, first: int = FEWEST_WEEKS + 1) -> list[int]:
    series = weekly_series(defects, hours)
    return [week for week in range(first, series.weeks + 1) if spike_in(series, "execution", week)]


def alarm_rate(releases: Iterable[tuple[Floats, Floats]]) -> float:
    counts = np.array([(len(spike_weeks(*each)), len(each[0]) - FEWEST_WEEKS) for each in releases])
    return float(counts[:, 0].sum() / counts[:, 1].sum())


def share_seen(jump: int, random: np.random.Generator) -> float:
    """The share flagged within three weeks, where a rate of 6 defects a week jumps in week 16."""
    rates, hours = np.repeat([6, 6 * jump], [15, 3]), np.full(18, 100.0)
    releases = (random.poisson(rates).astype(np.float64) for _ in range(RELEASES))
    return float(np.mean([bool(spike_weeks(defects, hours, first=16)) for defects in releases]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("backtest_csv", nargs="?")
    path = parser.parse_args().backtest_csv
    random = np.random.default_rng(0)
    for name, kind in STEADY.items():
        print(f"False alarms, {name}: {alarm_rate(kind.draw(random) for _ in range(RELEASES)):.1%} of weeks")
    if path:
        real = ((s.counts, s.effort) for s in read_series(path))
        print(f"Alarms on the public series: {alarm_rate(real):.1%} of periods")
    for jump in (2, 3, 5):
        print(f"A rate {jump} times as high is seen in {share_seen(jump, random):.0%} of releases")
    print("Release 3 follows Release 2 in week 20; spikes:", spike_weeks(*tandem_weeks("R2", "R3")) or "none")


if __name__ == "__main__":
    main()
