"""Times a first night by date, beside an earlier commit by version.

    python -m benchmarks.by_date REPORTS RELEASES

REPORTS has a row for each report, with its project. RELEASES has project, release_id and released.
"""

import argparse
import tempfile
from collections.abc import Mapping
from pathlib import Path
from statistics import median

import pandas as pd

from benchmarks.nightly import timed_run
from benchmarks.versions import LAST_RELEASED, THIS, environments

_COPIES, _ROUNDS = 10, 3
_CONFIG = """
[tracker]
file = "../reports.csv"
releases.file = "../releases.csv"
{}
[report]
folder = "report"
"""


def copied(rows: pd.DataFrame, column: str) -> pd.DataFrame:
    return pd.concat(rows.assign(**{column: rows[column] + f"x{copy}"}) for copy in range(_COPIES))


def first_night(
    folder: Path, as_of: pd.Timestamp, environment: Mapping[str, str], is_by_date: bool
) -> tuple[float, float]:
    with tempfile.TemporaryDirectory(dir=folder) as site:
        Path(site, "srgm.toml").write_text(_CONFIG.format("assign_by = 'date'" * is_by_date))
        return timed_run(Path(site), as_of.date(), environment, direct=True)[:2]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reports")
    parser.add_argument("releases")
    parser.add_argument("--against", default=LAST_RELEASED, metavar="COMMIT")
    arguments = parser.parse_args()
    reports = pd.read_csv(arguments.reports, dtype=str)
    releases = pd.read_csv(arguments.releases, dtype=str).rename(columns={"released": "qa_end"})
    as_of = pd.to_datetime(reports["reported_at"]).max()
    cases = {
        f"{arguments.against}, by version": (arguments.against, reports, releases),
        "Now, by date": (THIS, reports, releases),
        "Ten times the reports in each project": (THIS, copied(reports, "report_id"), releases),
        "Ten times the projects": (THIS, copied(reports, "project"), copied(releases, "project")),
    }
    timings: dict[str, list[tuple[float, float]]] = {name: [] for name in cases}
    with tempfile.TemporaryDirectory(prefix="srgm-benchmark-") as temporary:
        folder = Path(temporary)
        versions = environments(arguments.against, folder)
        # The cases take turns, so that a busy moment of the machine does not fall on one alone.
        for name in list(cases) * _ROUNDS:
            version, own_reports, own_releases = cases[name]
            own_reports.to_csv(folder / "reports.csv", index=False)
            own_releases.to_csv(folder / "releases.csv", index=False)
            timings[name].append(first_night(folder, as_of, versions[version], version == THIS))
    medians = {name: list(map(median, zip(*own, strict=True))) for name, own in timings.items()}
    print("| First night | Reports | Time, memory | Times as long as by date |\n|---|---|---|---|")
    for name, (seconds, gigabytes) in medians.items():
        ratio = seconds / medians["Now, by date"][0]
        print(f"| {name} | {len(cases[name][1]):,} | {seconds:.1f} s, {gigabytes:.2f} GB | {ratio:.1f} |")


if __name__ == "__main__":
    main()
