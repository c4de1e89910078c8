"""Times the public API beside pysrat and an earlier commit: python -m benchmarks.fitting

Needs the `benchmark` extra. Exits with 1 when a target is missed.
"""

import argparse
import json
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.versions import FIRST_RELEASED, THIS, environments

SERIES, FORECASTS, SINGLES, WITH_EFFORTS, ROUNDS = 10_000, 1_000, 60, 40, 3
# By model: how many series pysrat gets in each round, and how many times as fast as it we aim to be.
MODELS = {"goel_okumoto": (300, 100), "pareto": (40, 100), "inflection_s": (10, 100), "weibull": (40, 100)}
MOST_SLOWER_ALONE, FORECAST_TARGET, LIKELIHOOD_TOLERANCE = 3, 5, 0.001

# Takes the version, the call, the model and a range of series; gives seconds for each, and log-likelihoods.
Timer = Callable[[str, str, str, int, int], tuple[float, list[float]]]


def simulate(count: int) -> pd.DataFrame:
    """Poisson counts over 20 to 30 uneven weeks, from concave and S-shaped curves of 50 to 500 defects."""
    random = np.random.default_rng(1996)
    parts = []
    for number in range(count):
        elapsed = np.cumsum(random.uniform(0.5, 1.5, random.integers(20, 31)))
        share = 1 - np.exp(-random.uniform(1, 4) * (elapsed / elapsed[-1]) ** random.uniform(0.7, 1.6))
        new = random.poisson(random.uniform(50, 500) * np.diff(share, prepend=0))
        parts.append((np.full(len(new), f"R{number}"), elapsed, np.cumsum(new)))
    release, cum_time, cum_defects = map(np.concatenate, zip(*parts, strict=True))
    return pd.DataFrame({"release": release, "cum_time": cum_time, "cum_defects": cum_defects})


def simulate_efforts(count: int) -> pd.DataFrame:
    """Poisson counts over 15 to 25 weeks with three kinds of effort, in C-SFRAT's layout."""
    random, parts = np.random.default_rng(2020), []
    for number in range(count):
        efforts = random.gamma(2, [1, 8, 2], (random.integers(15, 26), 3))
        hazard = np.exp(efforts @ random.uniform(0, [0.3, 0.04, 0.15]))
        hazard *= random.uniform(1, 4) / hazard.sum()
        counts = random.poisson(random.uniform(50, 300) * np.diff(-np.expm1(-hazard.cumsum()), prepend=0))
        parts.append(pd.DataFrame(efforts, columns=["E", "F", "C"]).assign(FC=counts, release=f"R{number}"))
    return pd.concat(parts, ignore_index=True)


def timer(versions: Mapping[str, Mapping[str, str]], data: Path, stack: ExitStack) -> Timer:
    """Each version stays loaded in a process of its own, so that they can take turns."""
    command = [sys.executable, "-P", str(Path(__file__).with_name("stopwatch.py")), str(data)]
    processes: dict[str, Any] = {
        name: stack.enter_context(
            subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=own)
        )
        for name, own in versions.items()
    }

    def timed(version: str, call: str, model: str, first: int, count: int) -> tuple[float, list[float]]:
        print(json.dumps([call, model, first, first + count]), file=processes[version].stdin, flush=True)
        seconds, likelihoods = json.loads(processes[version].stdout.readline())
        return seconds / count, likelihoods

    for model in MODELS:
        for version, call in [(THIS, "pysrat"), *((name, "fit") for name in versions)]:
            timed(version, call, model, 0, 1)
    return timed


def rows(timed: Timer, before: str) -> Iterator[tuple[str, list[float], str, bool]]:
    """The work; seconds a series for pysrat, before and now; the outcome; and whether it meets its target."""
    for model, (sample, target) in MODELS.items():
        rounds, leads = [], []
        for first in range(0, ROUNDS * sample, sample):
            runs = [
                timed(THIS, "pysrat", model, first, sample),
                *(timed(each, "fit", model, 0, SERIES) for each in (before, THIS)),
            ]
            rounds.append([seconds for seconds, _ in runs])
            leads += list(np.array(runs[2][1][first : first + sample]) - runs[0][1])
        pysrat, _, now = seconds = np.mean(rounds, axis=0).tolist()
        # Without a finite total we give no likelihood.
        lead = np.nanmin(leads)
        outcome = f"{pysrat / now:,.0f} times pysrat; least lead {lead:+.0e}"
        yield (
            f"`fit`, {SERIES:,} series, `{model}`",
            seconds,
            outcome,
            pysrat / now >= target and lead >= -LIKELIHOOD_TOLERANCE,
        )

    turns = [(THIS, "pysrat"), (before, "fit"), (THIS, "fit")]
    singles = [
        [min(timed(*turn, "goel_okumoto", first, 1)[0] for _ in range(3)) for turn in turns]
        for first in range(SINGLES)
    ]
    pysrat, _, now = seconds = np.median(singles, axis=0).tolist()
    yield (
        "`fit`, one series, `goel_okumoto`",
        seconds,
        f"{now / pysrat:.1f} times slower than pysrat",
        now / pysrat <= MOST_SLOWER_ALONE,
    )

    calls = ("pysrat", "fit")
    (pysrat, theirs), (now, ours) = (timed(THIS, call, "covariate", 0, WITH_EFFORTS) for call in calls)
    lead = np.nanmin(np.array(ours) - theirs)
    yield (
        "`fit`, `covariate` with all 8 subsets of 3 efforts",
        [pysrat, np.nan, now],
        f"{pysrat / now:.1f} times pysrat; least lead {lead:+.0e}",
        lead >= -LIKELIHOOD_TOLERANCE,
    )

    rounds = [
        [timed(each, "forecast", "", 0, FORECASTS)[0] for each in (before, THIS)] for _ in range(ROUNDS)
    ]
    old, now = np.mean(rounds, axis=0).tolist()
    yield (
        f"`forecast`, {FORECASTS:,} series",
        [np.nan, old, now],
        f"{old / now:.1f} times as fast",
        old / now >= FORECAST_TARGET,
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", default=FIRST_RELEASED, metavar="COMMIT")
    before, missed = parser.parse_args().against, []
    with tempfile.TemporaryDirectory(prefix="srgm-benchmark-") as folder, ExitStack() as stack:
        data = Path(folder, "series.pickle")
        data.write_bytes(pickle.dumps([simulate(SERIES), simulate_efforts(WITH_EFFORTS)]))
        timed = timer(environments(before, Path(folder)), data, stack)
        print(f"| Milliseconds a series | pysrat | {before} | Now | Outcome |\n|---|---|---|---|---|")
        for work, seconds, outcome, is_met in rows(timed, before):
            cells = ["" if np.isnan(each) else f"{each * 1e3:.3g}" for each in seconds]
            print(f"| {' | '.join([work, *cells, outcome])} |", flush=True)
            missed += [] if is_met else [work]
    print(f"\nTargets missed: {'; '.join(missed)}" if missed else "\nAll targets met.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
