"""Scores the forecast on public series, with each left out of the tuning, and on simulated ones.

python -m benchmarks.forecast_calibration BACKTEST_CSV MUSA_CSV
"""

import argparse
from collections.abc import Sequence

import numpy as np
import pandas as pd

from benchmarks.forecast_simulation import CURVES, Kind
from srgm_engine.api.forecasting import in_periods
from srgm_engine.forecast.backtest import (
    CUTS,
    Case,
    baseline_limits,
    cases_of,
    forecast_limits,
    score,
    summarise,
)
from srgm_engine.guess.series import read_series
from srgm_engine.stats.series import Series

DRIFTS = (0.05, 0.1, 0.2, 0.4, 0.8)
KINDS = {
    **{curve: Kind(curve) for curve in CURVES},
    "Poisson counts": Kind(dispersion=1),
    "strong clusters": Kind(defects=600, dispersion=8),
    "10 defects": Kind(defects=10),
    "5,000 defects": Kind(defects=5000, dispersion=10),
    "5,000 defects, drifting": Kind(defects=5000, dispersion=10, drift=0.5),
    "drifting": Kind(drift=0.5),
    "8 weeks": Kind(weeks=8),
    "200 weeks": Kind(weeks=200, defects=500),
    "uneven weeks": Kind(unevenness=1.0),
}


def all_cases(series: Sequence[Series], cuts: Sequence[float] = CUTS, periods: int = 25) -> list[Case]:
    return [case for each in series for case in cases_of(each.release, *in_periods(each, periods), cuts)]


def simulated_cases(kind: Kind, releases: int) -> list[Case]:
    random = np.random.default_rng(0)
    weeks = (kind.draw(random) for _ in range(releases))
    return [case for defects, hours in weeks for case in cases_of("", hours.cumsum(), defects.cumsum())]


def tuning(cases: Sequence[Case]) -> pd.DataFrame:
    """Each drift's scores, and those of giving each series the drift that is best on all the others."""
    scores = score(cases, {f"drift {drift}": forecast_limits(cases, drift) for drift in DRIFTS}, 0.9)
    parts = [scores]
    for aim in ("interval_score", "error"):
        for release, own in scores.groupby("release"):
            best = scores[scores["release"] != release].groupby("method")[aim].mean().idxmin()
            parts.append(own[own["method"] == best].assign(method=f"left out, tuned on {aim}"))
    return summarise(pd.concat(parts))


def against_baselines(sets: dict[str, list[Case]]) -> pd.DataFrame:
    rows = {}
    for name, cases in sets.items():
        summary = summarise(score(cases, {"forecast": forecast_limits(cases), **baseline_limits(cases)}, 0.9))
        best = summary.iloc[1:].sort_values("interval_score").iloc[0][["coverage", "error", "interval_score"]]
        rows[name] = (
            summary.iloc[0].drop(["method", "level"]).to_dict() | best.add_prefix("baseline_").to_dict()
        )
    return pd.DataFrame.from_dict(rows, orient="index")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("backtest_csv")
    parser.add_argument("musa_csv")
    paths = parser.parse_args()
    public, musa = read_series(paths.backtest_csv), read_series(paths.musa_csv)
    other_views = {
        "cut at 20 and 30%": all_cases(public, (0.2, 0.3)),
        "cut at 40%": all_cases(public, (0.4,)),
        "cut at 90%": all_cases(public, (0.9,)),
        **{f"Musa in {periods} periods": all_cases(musa, periods=periods) for periods in (10, 50, 200)},
    }
    simulated = {name: simulated_cases(kind, 100) for name, kind in KINDS.items()}
    for table in (tuning(all_cases(public)), against_baselines(other_views), against_baselines(simulated)):
        print(table.round(3).to_string(), end="\n\n")


if __name__ == "__main__":
    main()
