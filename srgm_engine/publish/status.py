"""Reads the state of every release."""

import re
from datetime import UTC, datetime

import sqlalchemy as sa

from srgm_engine.config.operations import WarehouseSettings
from srgm_engine.publish.connection import reading
from srgm_engine.publish.declared import TABLES
from srgm_engine.tables.runs import Run
from srgm_engine.tables.views import ReleaseStatus


def natural_order(release_id: str) -> list[tuple[int, str]]:
    """Sorts 3.9 before 3.10."""
    return [(len(part), part) if part.isdecimal() else (0, part) for part in re.split(r"(\d+)", release_id)]


def last_nightly_run(connection: sa.Connection) -> Run | None:
    """A run that was refused for a mistyped flag says nothing about health."""
    runs = TABLES[Run.name]
    attempts = runs.select().where(runs.c.kind == "nightly", runs.c.status != "refused")
    row = connection.execute(attempts.order_by(runs.c.started_at.desc()).limit(1)).mappings().first()
    return Run(**row) if row else None


def read_status(settings: WarehouseSettings) -> tuple[list[ReleaseStatus], list[str], Run | None]:
    """The rows of `release_status`, its columns in the view's order, and the last nightly run."""
    with reading(settings) as connection:
        columns = list(connection.exec_driver_sql("SELECT * FROM release_status LIMIT 0").keys())
        rows = [
            # SQLite stores no zone.
            ReleaseStatus(
                **{**row, "published_at": row["published_at"] and row["published_at"].replace(tzinfo=UTC)}
            )
            for row in connection.execute(TABLES[ReleaseStatus.name].select()).mappings()
        ]
        return (
            sorted(rows, key=lambda row: natural_order(row.release_id)),
            columns,
            last_nightly_run(connection),
        )


def count_undelivered(settings: WarehouseSettings) -> int:
    """Counts the waiting alerts, including those on releases that have left the warehouse."""
    alerts = TABLES["alerts"]
    with reading(settings) as connection:
        return (
            connection.scalar(
                sa.select(sa.func.count()).where(alerts.c.is_mailed, alerts.c.sent_at.is_(None))
            )
            or 0
        )


def last_whole_publication(settings: WarehouseSettings) -> datetime | None:
    """When the last run that published every release started."""
    runs = TABLES[Run.name]
    with reading(settings) as connection:
        started: datetime | None = connection.scalar(
            sa.select(sa.func.max(runs.c.started_at)).where(runs.c.usable_reports.is_not(None))
        )
    return started and started.replace(tzinfo=UTC)
