"""Tries the ways in which history misleads: `python -m benchmarks.forecast_history [PRODUCTS]`."""

import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import pandas as pd

from benchmarks.history_simulation import TODAY, Process, Scenario, write_tracker

SIX_WEEKS = Process(weeks=6, defects=70)
SCENARIOS = {
    "An ordinary release": Scenario(),
    "Three times the size": Scenario(current=Process(defects=900)),
    "A third of the size": Scenario(current=Process(defects=100)),
    "Slipped by half, with the new date known": Scenario(current=Process(weeks=39, defects=450)),
    "About to slip by half": Scenario(current=Process(weeks=39, defects=450), planned_weeks=26),
    "Defects come late, where they came early": Scenario(Process(peak=0.1), Process(peak=0.9)),
    "Fixes take three times as long": Scenario(current=Process(weeks_to_fix=9)),
    "Six-week cycles": Scenario(SIX_WEEKS, SIX_WEEKS, releases=8),
    "A single earlier release": Scenario(releases=1),
}
AT_SHIPPING = {
    "An ordinary release": Scenario(),
    "Six-week cycles": SCENARIOS["Six-week cycles"],
    "A single earlier release": Scenario(releases=1),
    "Twice the defects": Scenario(current=Process(defects=600)),
    "Three times the defects": SCENARIOS["Three times the size"],
    "Fixes take three times as long": SCENARIOS["Fixes take three times as long"],
}
_QUESTIONS = {"end_defects": "found_by_end", "end_open": "open_at_end", "field": "field_26_weeks"}


def statuses(scenario: Scenario, shares_done: list[float], seed: int) -> pd.DataFrame:
    """Each current release's row of release_status, and its truth."""
    with tempfile.TemporaryDirectory() as name:
        truths = pd.DataFrame(write_tracker(Path(name), scenario, shares_done, seed))
        command = [str(Path(sys.executable).with_name("srgm")), "run", "--direct", "--as-of", str(TODAY)]
        command += [f"--release={each}" for each in truths["release_id"]]
        subprocess.run(command, cwd=name, check=True, capture_output=True)
        with closing(sqlite3.connect(Path(name) / "warehouse.db")) as warehouse:
            return truths.merge(pd.read_sql("SELECT * FROM release_status", warehouse))


def coverage(scenario: Scenario, products: int, seed: int) -> dict[str, float]:
    """With a quarter, half and three quarters of the testing done."""
    rows = statuses(scenario, [(1 + n % 3) / 4 for n in range(products)], seed)
    warned = rows["forecast_note"].str.contains("may not hold")
    figures, above = {}, []
    for name, truth in _QUESTIONS.items():
        figures[name] = rows[truth].between(rows[f"{name}_low"], rows[f"{name}_high"]).mean()
        above.append(rows[truth] > rows[f"{name}_high"])
    unwarned = [each & ~warned for each in above]
    return figures | {
        "above": pd.concat(above).mean(),
        "warned": warned.mean(),
        "above, unwarned": pd.concat(unwarned).mean(),
    }


def verdicts(scenario: Scenario, products: int, seed: int) -> dict[str, float]:
    """Under like_past_releases, on the day after testing ends."""
    said = statuses(scenario, [1.0] * products, seed)["ship_verdict"]
    return {verdict: (said == verdict).mean() for verdict in ("met", "not_met", "cannot_tell")}


def main(products: int = 150, seed: int = 100) -> None:
    for measure, scenarios in ((coverage, SCENARIOS), (verdicts, AT_SHIPPING)):
        table = pd.DataFrame({name: measure(each, products, seed) for name, each in scenarios.items()}).T
        print(table.to_string(float_format="{:.0%}".format), end="\n\n")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
