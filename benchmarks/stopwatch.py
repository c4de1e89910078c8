"""Times calls of the public API, or of pysrat, for `benchmarks.fitting`: a line of JSON in, and one out."""

import json
import sys
import time
import warnings
from collections.abc import Callable
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from srgm_engine import api

# The same families under pysrat's names.
PYSRAT_MODELS = {
    "goel_okumoto": "ExponentialNHPP",
    "weibull": "LogExtremeValueMinNHPP",
    "pareto": "Pareto2NHPP",
    "inflection_s": "TruncatedLogisticNHPP",
}


def by_pysrat(model: str, frame: pd.DataFrame) -> Callable[[], list[float]]:
    """Its data are made ready before the clock starts."""
    from pysrat.data import NHPPData
    from pysrat.nhpp import models

    data = [
        NHPPData.from_intervals(
            intervals=np.diff(own["cum_time"], prepend=0), counts=np.diff(own["cum_defects"], prepend=0)
        )
        for _, own in frame.groupby("release", sort=False)
    ]
    return lambda: [getattr(models, PYSRAT_MODELS[model])().fit(one).llf_ for one in data]


def subsets_by_pysrat(frame: pd.DataFrame) -> Callable[[], list[float]]:
    """It fits the same subsets of the efforts as we do, and gives the likelihood with all three."""
    from pysrat.data import DMetricsData
    from pysrat.nhpp import MFCloglogNHPP

    subsets = [list(each) for size in range(4) for each in combinations("EFC", size)]
    data = [
        [DMetricsData.from_dataframe(own, metrics=names, fault="FC") for names in subsets]
        for _, own in frame.groupby("release", sort=False)
    ]
    return lambda: [[MFCloglogNHPP().fit(one).llf_ for one in own][-1] for own in data]


def measure(frame: pd.DataFrame, call: str, model: str) -> tuple[float, list[float]]:
    """The seconds, and any log-likelihoods."""
    work: Callable[[], Any] = partial(api.fit, frame, model, "ml")
    if model == "covariate":
        # pysrat gives no intervals.
        work = (
            subsets_by_pysrat(frame) if call == "pysrat" else partial(api.fit, frame, model, interval="none")
        )
    elif call == "pysrat":
        work = by_pysrat(model, frame)
    elif call == "forecast":
        work = partial(api.forecast, frame, 45)
    started = time.perf_counter()
    result = work()
    seconds = time.perf_counter() - started
    return seconds, list(result if call == "pysrat" else result.get("log_likelihood", []))


def main() -> None:
    warnings.simplefilter("ignore")  # pysrat warns when it does not converge
    frames = [(each, pd.factorize(each["release"])[0]) for each in pd.read_pickle(sys.argv[1])]
    for line in sys.stdin:
        call, model, *series = json.loads(line)
        everything, numbers = frames[model == "covariate"]
        frame = everything.iloc[slice(*numbers.searchsorted(series))].reset_index(drop=True)
        print(json.dumps(measure(frame, call, model)), flush=True)


if __name__ == "__main__":
    main()
