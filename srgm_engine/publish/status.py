"""Reads the state of every release."""

import re
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any, NamedTuple

import sqlalchemy as sa

from srgm_engine.config.operations import WarehouseSettings
from srgm_engine.publish.connection import reading
from srgm_engine.publish.declared import TABLES
from srgm_engine.tables.runs import Run
from srgm_engine.tables.views import ReleaseStatus

# The tables whose rows are delivered, each with the column that `alert_deliveries` refers to.
MAILED = [
    (TABLES[name], TABLES[name].c[key]) for name, key in (("alerts", "alert_id"), ("digests", "digest_id"))
]


def natural_order(release_id: str) -> list[tuple[int, str]]:
    """Sorts 3.9 before 3.10."""
    return [(len(part), part) if part.isdecimal() else (0, part) for part in re.split(r"(\d+)", release_id)]


def _newest_run(connection: sa.Connection, *conditions: sa.ColumnElement[bool]) -> Run | None:
    runs = TABLES[Run.name]
    query = runs.select().where(*conditions).order_by(runs.c.run_number.desc()).limit(1)
    row = connection.execute(query).mappings().first()
    return Run(**row) if row else None


def last_nightly_run(connection: sa.Connection) -> Run | None:
    """A run that was refused for a mistyped flag says nothing about health."""
    runs = TABLES[Run.name]
    return _newest_run(connection, runs.c.kind == "nightly", runs.c.status != "refused")


def read_status(settings: WarehouseSettings) -> tuple[list[ReleaseStatus], list[str], Run | None]:
    """The rows of `release_status`, its columns in the view's order, and the last nightly run."""
    with reading(settings) as connection:
        columns = list(connection.exec_driver_sql("SELECT * FROM release_status LIMIT 0").keys())
        rows = map(_status, connection.execute(TABLES[ReleaseStatus.name].select()).mappings())
        return (
            sorted(rows, key=lambda row: natural_order(row.release_id)),
            columns,
            last_nightly_run(connection),
        )


class Standing(NamedTuple):
    """A release's status, the run that decided it, and any later run that has not published."""

    status: ReleaseStatus
    run: Run | None
    unpublished_run: Run | None


def read_standing(connection: sa.Connection, release_id: str) -> Standing | None:
    view, runs = TABLES[ReleaseStatus.name], TABLES[Run.name]
    if (
        row := connection.execute(view.select().where(view.c.release_id == release_id)).mappings().first()
    ) is None:
        return None
    run = _newest_run(connection, runs.c.run_id == row["run_id"])
    later = runs.c.run_number > ((run and run.run_number) or 0)
    is_unpublished = (runs.c.kind == "nightly", runs.c.published_at.is_(None), runs.c.status != "refused")
    return Standing(_status(row), run, _newest_run(connection, later, *is_unpublished))


def _status(row: Mapping[Any, Any]) -> ReleaseStatus:
    # SQLite stores no zone.
    return ReleaseStatus(
        **{**row, "published_at": row["published_at"] and row["published_at"].replace(tzinfo=UTC)}
    )


def release_ids(connection: sa.Connection) -> list[str]:
    return sorted(connection.scalars(sa.select(TABLES["release_summary"].c.release_id)), key=natural_order)


def count_undelivered(settings: WarehouseSettings) -> int:
    """Counts the waiting alerts and digests, including those on releases that have left the warehouse."""
    with reading(settings) as connection:
        return sum(connection.scalar(sa.select(sa.func.count()).where(is_unsent(x))) or 0 for x, _ in MAILED)


def is_unsent(table: sa.Table) -> sa.ColumnElement[bool]:
    return table.c.sent_at.is_(None) & table.c.get("is_mailed", sa.true())


def last_whole_publication(settings: WarehouseSettings) -> datetime | None:
    """When the last run that published every release started."""
    runs = TABLES[Run.name]
    with reading(settings) as connection:
        started: datetime | None = connection.scalar(
            sa.select(sa.func.max(runs.c.started_at)).where(runs.c.usable_reports.is_not(None))
        )
    return started and started.replace(tzinfo=UTC)
