"""One run's exclusive use of the warehouse, and its row in `runs`."""

import math
import secrets
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any, Self

import sqlalchemy as sa

from srgm_engine.config.operations import WarehouseSettings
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
from srgm_engine.runtime.version import ENGINE_VERSION

# The server may not know that we gave up on them, and they hold the rows that we need.
_END_OUR_LOST_CONNECTIONS = sa.text(
    "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE pid <> pg_backend_pid() "
    "AND usename = current_user AND application_name = current_setting('application_name')"
)


def now() -> datetime:
    """In UTC without a zone, which is how both databases' connections take and SQLite stores it."""
    return datetime.now(UTC).replace(tzinfo=None)


class Warehouse:
    def __init__(
        self, settings: WarehouseSettings, kind: str, as_of: date, minutes: float = math.inf
    ) -> None:
        """`minutes` is the longest that a run may take."""
        self.place = describe(url_of(settings))
        self.started_at = now()
        self.run_id = f"{self.started_at:%Y%m%dT%H%M%S.%f}-{secrets.token_hex(2)}"
        self._is_started = False
        self._settings = settings
        self._run = {"kind": kind, "as_of": as_of, "engine_version": ENGINE_VERSION}
        self._minutes = minutes
        self._lock: ExitStack | None = None
        self._connection: sa.Connection | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, _type: object, error: BaseException | None, _traceback: object) -> None:
        # The warehouse may be what failed; then the next run marks this one as abandoned.
        try:
            with suppress(SrgmError):
                if error and self._is_started:
                    self._disconnect()
                    self._settings = self._briefly
                    status = "refused" if isinstance(error, RefusedRunError) else "failed"
                    self.finish(status, explain(error) if isinstance(error, Exception) else "Interrupted.")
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

    def finish(self, status: str, error: str | None = None) -> None:
        with self.transaction() as connection:
            self.update_run(connection, status=status, error=error, finished_at=now())

    @property
    def _briefly(self) -> WarehouseSettings:
        return self._settings.model_copy(update={"timeout_seconds": min(self._settings.timeout_seconds, 5)})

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
        with suppress(SrgmError), reading(self._briefly) as connection:
            last = connection.execute(runs.select().order_by(runs.c.started_at.desc()).limit(1)).first()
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
            connection.execute(
                runs.insert().values(
                    run_id=self.run_id, started_at=self.started_at, status="running", **self._run
                )
            )


def _drop(connection: sa.Connection) -> None:
    """Without a rollback, which would wait for the server."""
    with suppress(sa.exc.SQLAlchemyError):
        connection.invalidate()
        connection.close()
