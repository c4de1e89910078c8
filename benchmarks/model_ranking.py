"""Scores the model that `srgm fit --model all` recommends: python -m benchmarks.model_ranking SERIES.csv

Each series is cut after 50, 60, 70 and 80% of its rows. The error is the miss of the further defects up to
its end, as a share of its final count. Without a fit to use, the mean rate so far goes on.
"""

import argparse

import numpy as np
import pandas as pd

from srgm_engine.config.fit import SeriesFitOptions
from srgm_engine.fit.file_results import as_frame, fit_series
from srgm_engine.guess.series import series_from_frame


def errors(series: pd.DataFrame) -> pd.DataFrame:
    cuts = [
        own[: round(share * len(own))].assign(release=f"{name} at {share}")
        for name, own in series.groupby("release")
        for share in (0.5, 0.6, 0.7, 0.8)
    ]
    options = SeriesFitOptions(interval="none")
    results = fit_series(series_from_frame(pd.concat(cuts)), ["all"], ["ml"], options)
    fits = as_frame(results, options, ranks=True)
    last = series.groupby("release").last().loc[fits["release"].str.rpartition(" at ")[0]]
    end, final = last["cum_time"].to_numpy(), last["cum_defects"].to_numpy()
    now, then = results.estimates.mean(np.arange(len(fits)), np.column_stack([fits["time"], end])).T
    further = final - fits["defects_found"]
    steady = (fits["defects_found"] * (end / fits["time"] - 1) - further).abs() / final
    fits["error"] = ((then - now - further).abs() / final).fillna(steady)
    choices = {
        "recommended": fits["is_recommended"],
        "lowest AIC": fits["aic_above_best"] == 0,
        **{model: fits["model"] == model for model in ("goel_okumoto", "geometric")},
    }
    otherwise = steady.groupby(fits["release"]).first()
    return pd.DataFrame(
        {
            name: fits[rows].groupby("release")["error"].first().combine_first(otherwise)
            for name, rows in choices.items()
        }
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("series", help="a file with release, cum_time and cum_defects")
    print(errors(pd.read_csv(parser.parse_args().series)).agg(["count", "mean", "median"]).round(3))


if __name__ == "__main__":
    main()
