"""A folder with a tracker, a configuration and a warehouse, as a user has one."""

import email
import email.policy
import math
import os
import subprocess
import sys
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from pathlib import Path

import sqlalchemy as sa

from srgm_engine.config.loading import load_settings
from srgm_engine.demo.rows import TrackerRows
from srgm_engine.demo.tracker import write_tracker
from srgm_engine.pipeline.nightly import run_nightly
from srgm_engine.pipeline.request import RunRequest
from srgm_engine.runtime.runner import Runner

SRGM = str(Path(sys.executable).with_name("srgm"))
MONDAY = date(2024, 1, 1)
# Leaves out the comparison models, for tests that are not about them.
HEADLINE_ONLY = '[fit]\ncompare_models = []\nhistory = "headline"\n'

_LOGS = ("runs", "run_counts", "prediction_history", "forecast_history", "alerts", "alert_deliveries")
_STAMPS = ("run_id", "decided_on", "published_at", "reports_digest", "reference_total")


def after_week(week):
    """The Monday on which this week of a release that started on MONDAY has just become complete."""
    return MONDAY + timedelta(weeks=week)


def at(week, day=1, hour=12):
    return datetime.combine(after_week(week - 1) + timedelta(days=day), time(hour))


def add_report(rows, release_id, reported_at, resolution="Fixed", **columns):
    report = {"report_id": len(rows.problem_reports) + 1, "release_id": release_id, "severity": 2}
    rows.problem_reports.append(report | {"reported_at": reported_at, "resolution": resolution} | columns)
    return rows.problem_reports[-1]


def add_log(rows, release_id, logged_at, hours, **columns):
    log = {
        "log_id": len(rows.test_hours) + 1,
        "release_id": release_id,
        "logged_at": logged_at,
        "hours": hours,
    }
    rows.test_hours.append(log | columns)


def release_rows(defects, hours=100, release_id="1.0", rows=None, **facts):
    """A release that starts on MONDAY, with these weekly defects and hours (one number, or one a week)."""
    rows = rows or TrackerRows()
    rows.releases.append({"release_id": release_id, "qa_start": MONDAY} | facts)
    for week, count in enumerate(defects, 1):
        for _ in range(count):
            add_report(rows, release_id, at(week))
        if weekly := hours[week - 1] if isinstance(hours, list) else hours:
            add_log(rows, release_id, at(week), weekly)
    return rows


def engine_for(url):
    return sa.create_engine(url.replace("postgresql://", "postgresql+psycopg://"), poolclass=sa.NullPool)


class Site:
    def __init__(self, folder, tracker_url=None, warehouse_url=None):
        folder.mkdir(parents=True, exist_ok=True)
        self.folder = folder
        self.config = folder / "srgm.toml"
        self.tracker_url = tracker_url or f"sqlite:///{folder}/tracker.db"
        self.warehouse_url = warehouse_url or f"sqlite:///{folder}/warehouse.db"
        self.configure(HEADLINE_ONLY)

    def configure(self, sections="", warehouse="", run=""):
        self.config.write_text(
            f'[tracker]\nurl = "{self.tracker_url}"\n[warehouse]\nurl = "{self.warehouse_url}"\n{warehouse}\n'
            f"[run]\nretry_delay_seconds = 0.05\n{run}\n{sections}",
            encoding="utf-8",
        )

    def load(self, rows):
        write_tracker(engine_for(self.tracker_url).url, rows)

    def edit_tracker(self, statement):
        with engine_for(self.tracker_url).begin() as connection:
            connection.execute(sa.text(statement))

    def edit_warehouse(self, statement):
        with engine_for(self.warehouse_url).begin() as connection:
            connection.execute(sa.text(statement))

    @property
    def settings(self):
        return load_settings(self.config)

    def run(self, as_of, **request):
        settings = self.settings
        return run_nightly(settings, RunRequest(as_of, **request), Runner(settings.run))

    def srgm(self, *arguments, **environment):
        """Runs the real command in this folder."""
        return subprocess.run(
            [SRGM, *map(str, arguments)],
            cwd=self.folder,
            env=os.environ | {"PREFECT_HOME": str(self.folder / "prefect")} | environment,
            capture_output=True,
            text=True,
            timeout=600,
        )

    def query(self, statement):
        with engine_for(self.warehouse_url).connect() as connection:
            return [tuple(row) for row in connection.execute(sa.text(statement))]

    def column(self, statement):
        return [value for (value,) in self.query(statement)]

    def status(self, release_id="1.0"):
        with engine_for(self.warehouse_url).connect() as connection:
            view = sa.Table("release_status", sa.MetaData(), autoload_with=connection)
            return connection.execute(view.select().where(view.c.release_id == release_id)).one()

    def alerts(self):
        return self.query("SELECT kind, week FROM alerts ORDER BY run_id, kind")

    def outbox(self):
        files = sorted((self.folder / "outbox").glob("*.eml"))
        return [email.message_from_bytes(path.read_bytes(), policy=email.policy.default) for path in files]

    def current_rows(self):
        """Every current table, without the columns that depend on which runs came before."""
        tables = sa.MetaData()
        with engine_for(self.warehouse_url).connect() as connection:
            tables.reflect(connection)
            return {
                name: sorted(
                    map(tuple, connection.execute(sa.select(*(c for c in table.c if c.name not in _STAMPS)))),
                    key=repr,
                )
                for name, table in tables.tables.items()
                if name not in _LOGS
            }


def falling(total, rate, weeks):
    """Weekly counts on the curve total * (1 - exp(-rate * week))."""
    found = [round(total * -math.expm1(-rate * week)) for week in range(weeks + 1)]
    return [after - before for before, after in pairwise(found)]
