"""Replays the weeks before a project's releases night by night, and counts the mails.

    python -m benchmarks.replay_mail REPORTS.csv RELEASES.csv titanium --releases 10 --keep FOLDER

REPORTS.csv has the generic columns with their final values. RELEASES.csv has project, release_id and
released. Each night sees the tracker as that day began, with the real ship day as the planned end.
"""

import argparse
import email
import email.policy
import logging
import sqlite3
import tempfile
from collections import Counter
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

import pandas as pd

from srgm_engine.config.loading import load_settings
from srgm_engine.pipeline.nightly import run_nightly
from srgm_engine.pipeline.request import RunRequest
from srgm_engine.runtime.runner import Runner

_WEEKS, _NIGHTS_AFTER = 8, 3
_CONFIG = """
[tracker]
file = "reports.csv"
assign_by = "{assign_by}"
link = "https://tracker.example.org/browse/{{report_id}}"
releases.file = "releases.csv"
[classify]
severities = {{ "" = 2 }}
non_defect_resolutions = ["Not Our Bug", "Needs more info", "not_planned"]
unfixed_resolutions = ["Hold"]
[criteria]
like_past_releases = true
{criteria}
[fit]
compare_models = []
history = "headline"
[alerts]
digest_day = "monday"
[run]
workers = 1
"""


def write_night(folder: Path, reports: pd.DataFrame, releases: pd.DataFrame, day: date) -> None:
    """Fix versions are left out, as many were set only when the bug was fixed."""
    now = pd.Timestamp(day)
    known = reports[reports["reported_at"] < now].drop(columns="fix_version", errors="ignore")
    is_later = known["resolved_at"] >= now
    known.assign(
        status=known["status"].mask(is_later, "Open"),
        resolution=known["resolution"].mask(is_later),
        resolved_at=known["resolved_at"].mask(is_later),
    ).drop(columns="project").to_csv(folder / "reports.csv", index=False)
    days = releases["released"]
    listed = releases[~(days > days[days >= now].min())]
    listed[["release_id"]].assign(planned_end=days, qa_end=days.where(days < now)).to_csv(
        folder / "releases.csv", index=False
    )


def replay(folder: Path, reports: pd.DataFrame, releases: pd.DataFrame, ship_day: date) -> Counter[str]:
    mail_days, counts = [], Counter[str]()
    for nights_left in range(7 * _WEEKS, -_NIGHTS_AFTER - 1, -1):
        day = ship_day - timedelta(days=nights_left)
        write_night(folder, reports, releases, day)
        settings = load_settings(folder / "srgm.toml")
        run_nightly(settings, RunRequest(day), Runner(settings.run))
        for number, path in enumerate((folder / "outbox").glob("*.eml")):
            subject = email.message_from_bytes(path.read_bytes(), policy=email.policy.default)["Subject"]
            path.rename(folder / f"{day}-{number}.eml")
            if subject.startswith("Weekly digest"):
                counts["digests"] += 1
            else:
                mail_days.append(day)
    counts["other mails"] = len(mail_days)
    counts["most in a week"] = max(
        (sum(0 <= (day - first).days < 7 for day in mail_days) for first in mail_days), default=0
    )
    with closing(sqlite3.connect(folder / "warehouse.db")) as warehouse:
        counts.update(kind for (kind,) in warehouse.execute("SELECT kind FROM alerts WHERE is_mailed"))
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("reports", type=Path)
    parser.add_argument("ship_days", type=Path)
    parser.add_argument("project")
    parser.add_argument("--releases", type=int, default=10, help="how many")
    parser.add_argument("--first", help="the release to begin with; by default the project's first")
    parser.add_argument("--assign-by", choices=["date", "version"], default="date")
    parser.add_argument("--criteria", default="", help="a further line for [criteria]")
    parser.add_argument("--keep", type=Path, help="a folder for the mails and warehouses")
    options = parser.parse_args()
    logging.disable(logging.WARNING)
    reports = pd.read_csv(options.reports, dtype=str, parse_dates=["reported_at", "resolved_at"])
    releases = pd.read_csv(options.ship_days, dtype=str, parse_dates=["released"])
    reports, releases = (each[each["project"] == options.project] for each in (reports, releases))
    start = releases["release_id"].tolist().index(options.first) if options.first else 0
    results = {}
    with tempfile.TemporaryDirectory() as scratch:
        for _, name, day in releases[start : start + options.releases].to_numpy():
            (folder := (options.keep or Path(scratch)) / name).mkdir(parents=True)
            config = _CONFIG.format(assign_by=options.assign_by, criteria=options.criteria)
            (folder / "srgm.toml").write_text(config, encoding="utf-8")
            results[name] = replay(folder, reports, releases, day.date())
    table = pd.DataFrame(results).T.fillna(0).astype(int)
    print(table.to_string())
    weeks = len(table) * (_WEEKS + _NIGHTS_AFTER / 7)
    print(f"Apart from the digest: {table['other mails'].sum() / weeks:.2f} mails a week.")


if __name__ == "__main__":
    main()
