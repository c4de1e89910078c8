"""Releases for the forecast's benchmarks and tests: Wood's, and simulated ones whose truth is known."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from importlib.resources import files
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from srgm_engine.decide.evidence import Evidence
from srgm_engine.decide.rows import DecisionRows, rows_of
from srgm_engine.decide.rule import decide
from srgm_engine.forecast.job import ForecastJob
from srgm_engine.forecast.result import ReleaseForecast
from srgm_engine.group.series import ReleaseSeries
from srgm_engine.stats.arrays import Floats

MONDAY = date(2026, 1, 5)
TANDEM = str(files("srgm_engine.demo") / "tandem.csv")

# From time, 0 to 1, and a speed, 0 to 1, to cumulative defects on any scale.
CURVES: dict[str, Callable[[Floats, float], Floats]] = {
    "exponential": lambda t, speed: -np.exp(-(1 + 3 * speed) * t),
    "delayed S": lambda t, speed: -(1 + (3 + 4 * speed) * t) * np.exp(-(3 + 4 * speed) * t),
    "logistic": lambda t, speed: 1 / (1 + np.exp(-8 * (t - 0.6 + 0.35 * speed))),
    "power": lambda t, speed: t ** (0.8 - 0.5 * speed),
    "constant": lambda t, speed: t,
    "rising": lambda t, speed: t ** (1.2 + 0.5 * speed),
}


@dataclass(frozen=True)
class Kind:
    curve: str = "exponential"
    defects: int = 150
    weeks: int = 26
    dispersion: float = 2.0
    # The standard deviation of the log of the weekly hours.
    unevenness: float = 0.3
    # The variance that the log rate gains from first week to last.
    drift: float = 0.0

    def draw(self, random: np.random.Generator) -> tuple[Floats, Floats]:
        """Weekly defects and hours."""
        hours = 100 * random.lognormal(0, self.unevenness, self.weeks)
        mean = np.diff(CURVES[self.curve](np.append(0, hours.cumsum()) / hours.sum(), random.random()))
        mean *= np.exp(random.normal(0, np.sqrt(self.drift / self.weeks), self.weeks).cumsum())
        mean *= self.defects / mean.sum()
        if excess := self.dispersion - 1:
            mean = random.gamma(mean / excess, excess)
        return random.poisson(mean).astype(np.float64), hours


def weekly_series(
    confirmed: ArrayLike, hours: ArrayLike = 100.0, pending: ArrayLike = 0.0, **facts: Any
) -> ReleaseSeries:
    counts = np.array(confirmed, dtype=np.float64)
    zeros = np.zeros(len(counts))
    waiting = zeros + np.array(pending, dtype=np.float64)
    defaults: dict[str, Any] = {
        "release_id": "1.0",
        "phase": "in_test",
        "first_week_start": MONDAY,
        "qa_start": MONDAY,
        "hours": zeros + np.array(hours, dtype=np.float64),
        "test_cases": zeros,
        "reports": counts + waiting,
        "defect_share": 0.6,
        "components": {},
        "daily_defects": np.repeat(counts / 7, 7),
        **dict.fromkeys(["finished_on", "reopens", "planned_hours", "planned_end", "expected_defects"]),
    }
    return ReleaseSeries(confirmed=counts, pending=waiting, **(defaults | facts))


def tandem_weeks(*releases: str) -> tuple[Floats, Floats]:
    """Weekly defects and hours of Wood's releases, one after the other."""
    rows = pd.read_csv(TANDEM).set_index("release").loc[list(releases), ["cum_defects", "cum_hours"]]
    defects, hours = (rows - rows.groupby("release").shift(fill_value=0)).to_numpy(np.float64).T
    return defects, hours


def decided(job: ForecastJob, stored_forecast: str, continues: str | None = None) -> DecisionRows:
    """The decision on a release of which only the weeks are known, and which has no gaps in its data."""
    series, forecast = job.series, ReleaseForecast.from_json(stored_forecast)
    evidence = Evidence(series.phase, job.criteria, job.backlog, forecast, continues=continues)
    return rows_of(series.release_id, decide(evidence), evidence)
