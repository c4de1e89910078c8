"""Replays releases week by week, and checks the verdicts and ship dates against what followed.

python -m benchmarks.forecast_shipping [BACKTEST_CSV]
"""

import argparse
from collections.abc import Sequence

import numpy as np
import pandas as pd

from benchmarks.forecast_simulation import MONDAY, Kind, decided, weekly_series
from srgm_engine.config.criteria import DEFAULT_SHARE_FOUND, CriteriaSettings
from srgm_engine.forecast.job import ForecastJob
from srgm_engine.forecast.stage import forecast_releases
from srgm_engine.guess.series import read_series
from srgm_engine.stats.arrays import Floats
from srgm_engine.tables.decisions import Outlook

RELEASES = 30
KINDS = {
    curve: Kind(curve, weeks=40, unevenness=0) for curve in ("exponential", "delayed S", "power", "constant")
}


def replay(defects: Floats, hours: Floats) -> pd.DataFrame:
    """One row per week before the default criterion is first met, with NaN where the truth is unknown."""
    weeks = np.arange(1, len(defects) + 1)
    jobs = [
        ForecastJob(weekly_series(defects[:n], hours[:n]), "execution", CriteriaSettings()) for n in weeks
    ]
    forecasts = forecast_releases(jobs)["stored_forecasts"]["forecast"]
    outlook = Outlook.frame(rows.outlook for rows in map(decided, jobs, forecasts))
    met = weeks[outlook["ship_verdict"] == "met"]
    said, low, high = (
        ((pd.to_datetime(outlook[column]) - pd.Timestamp(MONDAY)).dt.days + 1) / 7
        for column in ("ship_date", "ship_date_low", "ship_date_high")
    )
    last = met[0] if met.size else weeks[-1]
    rows = pd.DataFrame(
        {
            "dated": said.notna(),
            "open_ended": high.isna().where(said.notna()),
            "met_before_low": ((low > last) & bool(met.size)).where(said.notna()),
            "met_after_high": (np.ceil(high) < last).where(said.notna()),
            "wait_said_over_true": (said - weeks) / (last - weeks) if met.size else np.nan,
        }
    )
    rows.loc[0, ["ever_met", "met_wrongly"]] = [float(bool(met.size)), 0.0]
    if met.size:
        # The rest of the series gives at least this many of the residual defects.
        found, spent = defects.cumsum(), hours.cumsum()
        later = found[spent <= 2 * spent[last - 1]][-1]
        rows.loc[0, "met_wrongly"] = float(found[last - 1] / later < DEFAULT_SHARE_FOUND)
    return rows.iloc[: last - 1].astype(float)


def summary(releases: Sequence[tuple[Floats, Floats]]) -> "pd.Series[float]":
    rows = pd.concat([replay(*each) for each in releases])
    figures = rows.mean()
    figures["wait_said_over_true"] = rows["wait_said_over_true"].median()
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("backtest_csv", nargs="?")
    path = parser.parse_args().backtest_csv
    random = np.random.default_rng(0)
    sets = {name: [kind.draw(random) for _ in range(RELEASES)] for name, kind in KINDS.items()}
    if path:
        sets["public"] = [(each.counts, each.effort) for each in read_series(path)]
    print(pd.DataFrame({name: summary(releases) for name, releases in sets.items()}).round(2).to_string())


if __name__ == "__main__":
    main()
