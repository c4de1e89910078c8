"""Small generic trackers for the tests of the extract stage."""

import gzip
import sqlite3
import uuid
from contextlib import closing
from datetime import date

import pandas as pd

from srgm_engine.assign.stage import assign
from srgm_engine.config.operations import RunSettings
from srgm_engine.config.settings import Settings
from srgm_engine.extract.rows import Reading
from srgm_engine.extract.sources import read_sources
from srgm_engine.extract.stage import check_rows
from srgm_engine.runtime.deadline import Deadline

TODAY = date(2024, 6, 1)


def unchecked_rows(tracker, zone="UTC"):
    run = RunSettings(retry_delay_seconds=0)
    return read_sources(tracker, zone, Reading(run, Deadline(run.deadline_minutes), keeps_copy=True))


def extract(tracker, zone="UTC", today=TODAY):
    """Reads the sources as they are configured, and asks no question."""
    return check_rows(unchecked_rows(tracker, zone), tracker, zone, today)


def extracted(calendar_zone="UTC", **settings):
    """Runs the stages extract and assign, and checks what they promise for any input."""
    sections = {"tracker": settings, "calendar": {"timezone": calendar_zone}}
    every = Settings.model_validate(sections)
    rows = extract(every.tracker, calendar_zone)
    tracker = assign(rows, every, TODAY).by_release
    assert not rows.reports.duplicated(["project", "report_id", "reported_at"]).any()
    frames = {
        "releases": tracker.releases,
        "problem_reports": tracker.reports,
        "test_hours": tracker.test_hours,
    }
    excluded = tracker.issues["source"][tracker.issues["excluded"]]
    if not every.tracker.is_by_date:
        assert rows.source.rows == len(tracker.reports) + (excluded == "problem_reports").sum()
    assert tracker.releases["release_id"].is_unique
    assert not tracker.reports.duplicated(["release_id", "report_id"]).any()
    for frame in (tracker.reports, tracker.test_hours):
        assert frame["release_id"].isin(tracker.releases["release_id"]).all()
    for frame in (*frames.values(), tracker.issues):
        assert frame.dtypes.astype(str).to_dict() == {column: _dtype(column) for column in frame}
    return tracker


def _dtype(column):
    if column.endswith(("_at", "_start", "_end")):
        return "datetime64[us]"
    if column in ("hours", "planned_hours", "expected_defects", "reopen_count", "test_cases"):
        return "float64"
    return "bool" if column in ("is_rerun", "excluded") else "str"


def sqlite_tracker(path, **tables):
    """Tables from lists of dicts. The columns have no type, so each value is stored as it is given."""
    defaults = {
        "releases": [{"release_id": "1.0"}],
        "problem_reports": [],
        "test_hours": [],
    }
    required = {
        "releases": ["release_id"],
        "problem_reports": ["report_id", "release_id", "reported_at"],
        "test_hours": ["log_id", "release_id", "logged_at", "hours"],
    }
    with closing(sqlite3.connect(path)) as connection, connection:
        for table, rows in {**defaults, **tables}.items():
            columns = list(dict.fromkeys([*required.get(table, []), *(key for row in rows for key in row)]))
            connection.execute(f"CREATE TABLE {table} ({', '.join(columns)})")
            connection.executemany(
                f"INSERT INTO {table} VALUES ({', '.join('?' * len(columns))})",
                [[row.get(column) for column in columns] for row in rows],
            )
    return f"sqlite:///{path}"


def report(report_id, reported_at="2024-03-04 10:00", release_id="1.0", **optional):
    return {"report_id": report_id, "release_id": release_id, "reported_at": reported_at, **optional}


def log(log_id, hours=8, logged_at="2024-03-04", release_id="1.0", **optional):
    return {"log_id": log_id, "release_id": release_id, "logged_at": logged_at, "hours": hours, **optional}


def cells(frame, *columns):
    """Rows as plain tuples, or one column as a list: times as text, and None for what is missing."""
    rows = [tuple(map(_plain, row)) for row in frame[list(columns)].itertuples(index=False)]
    return [row[0] for row in rows] if len(columns) == 1 else rows


def _plain(value):
    if pd.isna(value):
        return None
    return f"{value:%Y-%m-%d %H:%M}".removesuffix(" 00:00") if isinstance(value, pd.Timestamp) else value


def problems(tracker):
    return cells(tracker.issues, "source_id", "problem", "excluded")


def assert_same_rows(one, other):
    for name in ("releases", "reports", "test_hours", "issues"):
        pd.testing.assert_frame_equal(getattr(one, name), getattr(other, name))


def assert_night_equals_whole_read(server, folder, **more):
    """Returns the rows, and the requests that the night took."""
    server.requests.clear()
    night = extracted(**server.settings(folder, **more))
    requests = [*server.requests]
    assert_same_rows(night, extracted(**server.settings(folder / uuid.uuid4().hex, **more)))
    return night, requests


def stored_in(folder):
    return b"".join(gzip.decompress(path.read_bytes()) for path in (folder / "cache").iterdir()).decode()
