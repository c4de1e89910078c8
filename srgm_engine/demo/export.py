"""The generated product as files, like those that a team would start from."""

import csv
from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path

from srgm_engine.demo.product import add_product
from srgm_engine.demo.rows import TrackerRows

HEADINGS = (
    "Issue key",
    "Issue Type",
    "Status",
    "Priority",
    "Resolution",
    "Created",
    "Resolved",
    "Affects Version/s",
)
_DATES = ("release_id", "qa_start", "qa_end", "planned_end")


def write_export(folder: Path, monday: date) -> None:
    """bugs.csv has Jira's layout, and releases.csv the dates that such an export lacks."""
    add_product(rows := TrackerRows(), monday)
    bugs = (
        (
            f"SHOP-{row['report_id']}",
            "Bug",
            row["status"],
            "Blocker" if row["severity"] == 3 else "Major",
            *(row[name] for name in ("resolution", "reported_at", "resolved_at", "release_id")),
        )
        for row in rows.problem_reports
    )
    folder.mkdir(exist_ok=True)
    write_csv(folder / "bugs.csv", HEADINGS, bugs)
    write_csv(folder / "releases.csv", _DATES, (map(row.get, _DATES) for row in rows.releases))


def write_csv(path: Path, headings: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    """A file that is there already is kept."""
    if not path.exists():
        with path.with_suffix(".part").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([headings, *rows])
        path.with_suffix(".part").replace(path)
