"""One run's exclusive use of the warehouse, and its row in `runs`."""

import math
import secrets
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from typing import Any, Self

import sqlalchemy as sa

from srgm_engine.config.operations import WarehouseSettings
from srgm_engine.config.settings import Settings
from srgm_engine.connections.databases import describe
from srgm_engine.errors import RefusedRunError, SrgmError, explain
from srgm_engine.publish.connection import (
    clear_errors,
    connect,
    reading,
    require_folder_of,
    sqlite_file,
    url_of,
)
from srgm_engine.publish.declared import TABLES
from srgm_engine.publish.lock import lock_file, lock_postgres
from srgm_engine.publish.schema import upgrade
from srgm_engine.publish.unrecorded import UNRECORDED, FailureMarker
from srgm_engine.runtime.version import ENGINE_VERSION
from srgm_engine.tables.runs import Run

_SERVER_ENCODING = sa.text("SHOW server_encoding")
# The server may not know that we gave up on them, and they hold the rows that we need.
_END_OUR_LOST_CONNECTIONS = sa.text(
    "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE pid <> pg_backend_pid() "
    "AND usename = current_user AND application_name = current_setting('application_name')"
)


def now() -> datetime:
    """In UTC without a zone, which is how both databases' connections take and SQLite stores it."""
    return datetime.now(UTC).replace(tzinfo=None)


class Warehouse:
    def __init__(self, settings: WarehouseSettings, kind: str, as_of: date) -> None:
        self.place = describe(url_of(settings))
        self.started_at = now()
        self.started_on: date | None = None
        self.run_id = _run_id(self.started_at)
        self._is_started = self.is_finished = False
        self._settings = settings
        self._run = {"kind": kind, "as_of": as_of, "engine_version": ENGINE_VERSION}
        self._minutes = math.inf
        self._marker: FailureMarker | None = None
        self._lock: ExitStack | None = None
        self._connection: sa.Connection | None = None

    @classmethod
    def for_nightly_run(cls, settings: Settings, as_of: date, today: date, minutes: float) -> Self:
        """`minutes` is the longest that the run may take."""
        warehouse = cls(settings.warehouse, "nightly", as_of)
        warehouse.started_on, warehouse._minutes, warehouse._marker = today, minutes, FailureMarker(settings)
        return warehouse

    def __enter__(self) -> Self:
        return self

    def __exit__(self, _type: object, error: BaseException | None, _traceback: object) -> None:
        # The warehouse may be what failed; then the next run marks this one as abandoned.
        try:
            status = "refused" if isinstance(error, RefusedRunError) else "failed"
            if error and self.is_unfinished:
                self._disconnect()
                self._settings = self._settings.briefly
                with suppress(SrgmError):
                    self.finish(status, explain(error) if isinstance(error, Exception) else "Interrupted.")
            elif error and not self._is_started and status == "failed" and self._marker:
                self._marker.leave()
        finally:
            self._disconnect()
            if self._lock:
                self._lock.close()

    def open(self) -> None:
        """Takes the lock, creates or upgrades the tables, and records that the run has started."""
        with self.transaction():
            pass

    @contextmanager
    def transaction(self) -> Iterator[sa.Connection]:
        """After a failure, the next one connects again. The lock is kept meanwhile."""
        try:
            with clear_errors(self._settings):
                self._lock = self._lock or self._locked()
                is_again = self._is_started and not self._connection
                self._connection = self._connection or self._connect(self.run_id)
                if not self._is_started:
                    with self._connection.begin():
                        upgrade(self._connection, self.place, self._settings.schema_name)
                        self._claim(self._connection)
                    self._is_started = True
                    if self._marker:
                        self._marker.remove()
                with self._connection.begin():
                    if is_again and self._connection.dialect.name == "postgresql":
                        self._connection.execute(_END_OUR_LOST_CONNECTIONS)
                    self._claim(self._connection)
                    yield self._connection
        except BaseException:
            self._disconnect()
            raise

    def update_run(self, connection: sa.Connection, **values: Any) -> None:
        runs = TABLES["runs"]
        connection.execute(runs.update().where(runs.c.run_id == self.run_id).values(values))

    def run_before(self) -> Run | None:
        """The last nightly run that got as far as to record its start."""
        runs = TABLES["runs"]
        was_recorded = sa.func.coalesce(runs.c.error, "") != UNRECORDED
        earlier = sa.select(*(runs.c[name] for name in Run.filled())).where(
            runs.c.kind == "nightly", runs.c.run_id != self.run_id, was_recorded
        )
        with self.transaction() as connection:
            row = connection.execute(earlier.order_by(runs.c.run_number.desc()).limit(1)).first()
        return Run(*row) if row else None

    @property
    def is_unfinished(self) -> bool:
        """Whether its row still says that it is running, which the next run takes for a killed one."""
        return self._is_started and not self.is_finished

    def finish(self, status: str, error: str | None = None) -> None:
        with self.transaction() as connection:
            # A database that is not in UTF-8 may refuse a tracker's text, and the failure must be stored.
            is_utf8 = connection.dialect.name == "sqlite" or connection.scalar(_SERVER_ENCODING) == "UTF8"
            codec = "utf-8" if is_utf8 else "ascii"
            text = error and error.replace("\0", "").encode(codec, "backslashreplace").decode(codec)
            self.update_run(connection, status=status, error=text, finished_at=now())
        self.is_finished = True

    def _disconnect(self) -> None:
        connection, self._connection = self._connection, None
        if connection:
            _drop(connection)

    def _connect(self, purpose: str) -> sa.Connection:
        # The server ends the transactions of a run that has frozen or vanished, and so frees its lock.
        longest = 0 if self._minutes == math.inf else math.ceil(self._minutes * 60) + 60
        return connect(
            self._settings,
            read_only=False,
            application_name=f"srgm {purpose}",
            idle_in_transaction_session_timeout=f"{longest}s",
        )

    def _locked(self) -> ExitStack:
        settings = self._settings
        with ExitStack() as lock:
            try:
                if file := sqlite_file(settings):
                    require_folder_of(file)
                    lock_file(Path(f"{file.resolve()}.lock"), settings.lock_wait_seconds, lock)
                else:
                    lock.callback(_drop, holder := self._connect("lock"))
                    lock_postgres(holder, settings.schema_name, settings.lock_wait_seconds)
            except RefusedRunError:
                self._require_sound_holder()
                raise
            return lock.pop_all()

    def _require_sound_holder(self) -> None:
        """Waiting for a run that hangs is a failure, and not bad luck."""
        runs, last = TABLES["runs"], None
        with suppress(SrgmError), reading(self._settings.briefly) as connection:
            last = connection.execute(runs.select().order_by(runs.c.run_number.desc()).limit(1)).first()
        if last and last.kind == "nightly" and last.status in ("running", "failed"):
            since = (last.finished_at or last.started_at).replace(tzinfo=None)
            if (self.started_at - since).total_seconds() > (0 if last.finished_at else 60 * self._minutes):
                raise SrgmError(
                    f"Another run is using the warehouse, and seems to hang: the run {last.run_id} should "
                    "have ended by now. End its process, or its session on the database server."
                )

    def _claim(self, connection: sa.Connection) -> None:
        """The lock can be lost with its connection. A run that then takes over must first get this row."""
        runs = TABLES["runs"]
        own = sa.select(runs.c.status).where(runs.c.run_id == self.run_id)
        status = connection.scalar(own.with_for_update())
        if status == "abandoned":
            raise RefusedRunError(
                "Another run took over while this one had lost its connection, so this one stops."
            )
        if status is None:
            # The lock is ours, so whatever still says that it is running is not.
            connection.execute(
                runs.update()
                .where(runs.c.status == "running")
                .values(
                    status="abandoned", error="The process died or lost the warehouse before it finished."
                )
            )
            if failed_at := self._marker and self._marker.left_at():
                self._add_run(connection, _run_id(failed_at), failed_at, status="failed", error=UNRECORDED)
            # The deadline may be as long as the user likes, but no calendar goes on for ever.
            deadline = (
                self.started_at + timedelta(minutes=min(self._minutes, 1e8)) if self.started_on else None
            )
            values = {"status": "running", "started_on": self.started_on, "deadline_at": deadline}
            self._add_run(connection, self.run_id, self.started_at, **values)

    def _add_run(self, connection: sa.Connection, run_id: str, started_at: datetime, **values: Any) -> None:
        runs = TABLES["runs"]
        number = (connection.scalar(sa.select(sa.func.max(runs.c.run_number))) or 0) + 1
        connection.execute(
            runs.insert().values(
                run_id=run_id, run_number=number, started_at=started_at, **self._run, **values
            )
        )


def _run_id(started_at: datetime) -> str:
    return f"{started_at:%Y%m%dT%H%M%S.%f}-{secrets.token_hex(2)}"


def _drop(connection: sa.Connection) -> None:
    """Without a rollback, which would wait for the server."""
    with suppress(sa.exc.SQLAlchemyError):
        connection.invalidate()
        connection.close()
