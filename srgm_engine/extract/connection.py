"""A read-only connection that sees the tracker as at one moment, and never waits for ever."""

import math
import os
import socket
import sqlite3
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from operator import methodcaller
from pathlib import Path
from typing import Any

import psycopg
from sqlalchemy import Connection, Engine, NullPool, create_engine, make_url
from sqlalchemy.engine import URL
from sqlalchemy.exc import NoSuchModuleError, SQLAlchemyError

from srgm_engine.connections.databases import describe
from srgm_engine.connections.postgres import CANCEL_SECONDS, postgres_engine
from srgm_engine.errors import InputError
from srgm_engine.extract.database_errors import explain, timed_out
from srgm_engine.extract.fetch import Fetched, copy_from_postgres, fetch_in_chunks

_LONGEST_CONNECT_SECONDS = 30
# The server's own time-out comes first, and the client gives up this much later on a server that hangs.
_GRACE_SECONDS = 2


class ReadOnlyConnection:
    def __init__(self, url: str, timeout_seconds: float) -> None:
        self.url = make_url(url)
        self.backend = self.url.get_backend_name()
        self._timeout = timeout_seconds
        self._gave_up = False
        engine = _engine(self.url, timeout_seconds)
        self._errors = (SQLAlchemyError, engine.dialect.loaded_dbapi.Error, OSError)
        self._connection = self._connect(engine)
        self._driver: Any = self._connection.connection.driver_connection
        self._canceller = _canceller(self._driver, self.url)
        try:
            with self._guarded("start reading", "check the user's rights"):
                for statement in _opening_statements(self._connection, timeout_seconds):
                    self._connection.exec_driver_sql(statement)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        # Dropping the connection ends the transaction without waiting for the server's answer.
        with suppress(*self._errors):
            self._connection.invalidate()
            self._connection.close()

    def quote(self, column: str) -> str:
        # SQLAlchemy's own quoting doubles % for drivers that would be given parameters.
        mark = self._connection.dialect.identifier_preparer
        return mark.initial_quote + column.replace(mark.final_quote, mark.final_quote * 2) + mark.final_quote

    def column_names(self, sql: str, source: str, advice: str) -> list[str]:
        with self._guarded(f"read {source} from", advice), self._connection.exec_driver_sql(sql) as result:
            return list(result.keys())

    def fetch(self, sql: str, names: Sequence[str], source: str, advice: str) -> Fetched:
        with self._guarded(f"read {source} from", advice):
            if isinstance(self._driver, psycopg.Connection):
                return copy_from_postgres(self._driver, sql, names)
            return fetch_in_chunks(self._connection, sql, names)

    def _connect(self, engine: Engine) -> Connection:
        try:
            # With no parameters, the drivers leave % and : in a query alone.
            return engine.connect().execution_options(no_parameters=True)
        except (*self._errors, TypeError, ValueError) as error:
            advice = "check the user, the password and the database in the tracker's url"
            raise explain(error, self.url, "connect to the tracker", advice) from None

    @contextmanager
    def _guarded(self, doing: str, advice: str) -> Iterator[None]:
        watchdog = threading.Timer(self._timeout + _GRACE_SECONDS * (self.backend != "sqlite"), self._give_up)
        watchdog.daemon = True
        watchdog.start()
        try:
            yield
        except self._errors as error:
            if self._gave_up:
                raise timed_out(self.url, doing, f"no answer within {self._timeout:g} s") from None
            raise explain(error, self.url, doing, advice) from None
        except BaseException:
            self._cancel_query()
            raise
        finally:
            watchdog.cancel()

    def _cancel_query(self) -> None:
        """A server goes on with a query after its client has left."""
        with suppress(*self._errors):
            if self._canceller:
                self._canceller()

    def _give_up(self) -> None:
        self._gave_up = True
        with suppress(*self._errors):
            if isinstance(self._driver, sqlite3.Connection):
                self._driver.interrupt()
            elif isinstance(self._driver, psycopg.Connection):
                with socket.socket(fileno=os.dup(self._driver.fileno())) as line:
                    line.shutdown(socket.SHUT_RDWR)


def _canceller(driver: Any, url: URL) -> Callable[[], None] | None:
    """Made beforehand, because an interrupted connection may already be closed."""
    if isinstance(driver, psycopg.Connection):
        return lambda: driver.cancel_safe(timeout=CANCEL_SECONDS)
    if url.get_backend_name() not in ("mysql", "mariadb") or not hasattr(driver, "thread_id"):
        return None
    statement = f"KILL {driver.thread_id():d}"

    def kill() -> None:
        with _engine(url, CANCEL_SECONDS).connect() as other:
            other.exec_driver_sql(statement)

    return kill


def _engine(url: URL, timeout: float) -> Engine:
    backend = url.get_backend_name()
    if backend == "sqlite":
        path = Path(str(url.database))
        if not path.is_file():
            raise InputError(f"the tracker database {path} does not exist; correct the tracker's url")
        return create_engine("sqlite://", creator=lambda: _open_sqlite(path, timeout), poolclass=NullPool)
    defaults: dict[str, int | str] = {}
    connect_timeout = math.ceil(min(timeout, _LONGEST_CONNECT_SECONDS))
    try:
        driver = url.get_driver_name()
        if driver.startswith("psycopg"):
            defaults = {"connect_timeout": connect_timeout, "application_name": "srgm"}
        elif driver in ("pymysql", "mysqldb"):
            wait = math.ceil(timeout) + _GRACE_SECONDS
            defaults = {"connect_timeout": connect_timeout, "read_timeout": wait, "write_timeout": wait}
        options = {name: value for name, value in defaults.items() if name not in url.query}
        if driver == "psycopg":
            return postgres_engine(url, options)
        return create_engine(url, connect_args=options, poolclass=NullPool)
    except NoSuchModuleError:
        raise InputError(f"{url.drivername} is no kind of database known here; correct the url") from None
    except ImportError as error:
        package = "srgm-engine[mysql]" if error.name == "pymysql" else error.name
        raise InputError(f"reading {describe(url)} needs its driver: pip install '{package}'") from None
    except (SQLAlchemyError, ValueError):
        raise InputError(f"the options after ? in the url of {describe(url)} are not valid") from None


def _open_sqlite(path: Path, timeout: float) -> sqlite3.Connection:
    uri = f"{path.resolve().as_uri()}?mode=ro"
    connection = sqlite3.connect(uri, uri=True, timeout=timeout, isolation_level=None)
    connection.text_factory = methodcaller("decode", "utf-8", "replace")
    return connection


def _opening_statements(connection: Connection, timeout: float) -> list[str]:
    milliseconds = math.ceil(timeout * 1000)
    if connection.dialect.name == "sqlite":
        return ["PRAGMA query_only = ON", "BEGIN"]
    if connection.dialect.name == "postgresql":
        # LOCAL settings leave a pooled server connection as they found it.
        return [
            "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY",
            f"SET LOCAL statement_timeout = {milliseconds}",
            "SET LOCAL DateStyle = ISO",
            "SET LOCAL IntervalStyle = postgres",
        ]
    if connection.dialect.name in ("mysql", "mariadb"):
        is_mariadb = getattr(connection.dialect, "is_mariadb", False)
        limit = f"max_statement_time = {timeout}" if is_mariadb else f"max_execution_time = {milliseconds}"
        return [
            f"SET SESSION {limit}",
            "SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY",
            "START TRANSACTION WITH CONSISTENT SNAPSHOT",
        ]
    return []
