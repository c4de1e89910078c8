"""Connects to the warehouse, on SQLite or PostgreSQL."""

import math
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import psycopg
import sqlalchemy as sa

from srgm_engine.config.operations import WarehouseSettings
from srgm_engine.connections.databases import cause, describe
from srgm_engine.connections.postgres import is_time_out, postgres_engine
from srgm_engine.errors import ServerError, SrgmError
from srgm_engine.publish.schema import require_current

# Without these, a server that vanishes would hang the run for hours.
_POSTGRES_TIMEOUTS = {
    "connect_timeout": "15",
    "keepalives_idle": "30",
    "keepalives_interval": "10",
    "tcp_user_timeout": "60000",
}


def url_of(settings: WarehouseSettings) -> sa.URL:
    return sa.make_url(settings.url.get_secret_value())


def sqlite_file(settings: WarehouseSettings) -> Path | None:
    url = url_of(settings)
    return Path(str(url.database)) if url.get_backend_name() == "sqlite" else None


def require_folder_of(file: Path) -> None:
    if not file.parent.is_dir():
        raise SrgmError(f"The warehouse's folder {file.parent} does not exist. Create it.")


@contextmanager
def clear_errors(settings: WarehouseSettings) -> Iterator[None]:
    """Turns a driver's error into one line without a password."""
    handled_already = sys.exception()
    try:
        yield
    except (sa.exc.DBAPIError, psycopg.Error, sqlite3.Error) as error:
        # An interruption closes the connection. The rollback that then fails must not hide it.
        earlier: BaseException | None = error
        while earlier and earlier is not handled_already:
            if not isinstance(earlier, Exception):
                raise earlier from None
            earlier = earlier.__context__
        url, original = url_of(settings), getattr(error, "orig", error)
        message = f"The warehouse {describe(url)} failed: {cause(error, url)}"
        if isinstance(original, psycopg.errors.UntranslatableCharacter):
            message += ". Its encoding cannot hold the tracker's text; use a database with ENCODING 'UTF8'."
        elif is_time_out(original):
            message += ". If it needs longer, raise timeout_seconds under [warehouse]."
        may_pass = isinstance(original, psycopg.OperationalError | sqlite3.OperationalError)
        raise (ServerError if may_pass else SrgmError)(message) from None


def connect(settings: WarehouseSettings, *, read_only: bool, **parameters: str) -> sa.Connection:
    """A connection whose every transaction is atomic, DDL included, and whose tables need no schema name.

    `parameters` are further settings of PostgreSQL.
    """
    url, timeout = url_of(settings), settings.timeout_seconds
    if sqlite_file(settings):
        engine = sa.create_engine(
            url,
            poolclass=sa.NullPool,
            connect_args={"isolation_level": None, "timeout": min(timeout, 30), "check_same_thread": False},
        )

        @sa.event.listens_for(engine, "connect")
        def configure(driver: Any, _: Any) -> None:
            # With a write-ahead log, readers and the writer do not block each other.
            driver.execute("PRAGMA query_only = ON" if read_only else "PRAGMA journal_mode = WAL")

        @sa.event.listens_for(engine, "begin")
        def begin(connection: sa.Connection) -> None:
            connection.exec_driver_sql("BEGIN" if read_only else "BEGIN IMMEDIATE")

        return engine.connect()

    options = {name: value for name, value in _POSTGRES_TIMEOUTS.items() if name not in url.query}
    # The server's own time-out comes first, as it leaves nothing behind.
    engine = postgres_engine(url, options, longest_wait=timeout + 2)
    parameters |= {"TimeZone": "UTC", "statement_timeout": f"{math.ceil(timeout * 1000)}"}
    if settings.schema_name:
        parameters["search_path"] = engine.dialect.identifier_preparer.quote_identifier(settings.schema_name)

    @sa.event.listens_for(engine, "begin")
    def set_for_this_transaction(connection: sa.Connection) -> None:
        # Behind a pooler, the next transaction may be another client's.
        connection.execute(sa.select(*(sa.func.set_config(*each, True) for each in parameters.items())))

    level = "REPEATABLE READ" if read_only else "READ COMMITTED"
    return engine.connect().execution_options(isolation_level=level, postgresql_readonly=read_only or None)


@contextmanager
def reading(settings: WarehouseSettings, *, in_any_format: bool = False) -> Iterator[sa.Connection]:
    """One consistent view of the warehouse. It creates and changes nothing."""
    file = sqlite_file(settings)
    if file and not file.exists():
        raise SrgmError(f"There is no warehouse at {file} yet. Make it with `srgm run`.")
    with clear_errors(settings), connect(settings, read_only=True) as connection, connection.begin():
        if not in_any_format:
            require_current(connection, describe(url_of(settings)))
        yield connection
