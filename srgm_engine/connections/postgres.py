"""Connections to PostgreSQL that never wait for ever, and leave no query running when interrupted."""

import math
import time
from collections.abc import Generator, Mapping
from contextlib import suppress
from typing import Any

import psycopg
import sqlalchemy as sa

CANCEL_SECONDS = 3


class _Connection(psycopg.Connection[Any]):
    longest_wait = math.inf

    def wait(self, gen: Any, *arguments: Any, **options: Any) -> Any:
        try:
            return super().wait(self._bounded(gen), *arguments, **options)
        except BaseException as error:
            if isinstance(error, _NoAnswer) or not isinstance(error, Exception):
                with suppress(psycopg.Error):
                    self.cancel_safe(timeout=CANCEL_SECONDS)
                self.pgconn.finish()
            raise

    def _bounded(self, steps: Generator[Any, Any, Any]) -> Generator[Any, Any, Any]:
        """psycopg resumes these steps several times a second, also when the server is silent."""
        end, ready = time.monotonic() + self.longest_wait, None
        try:
            while True:
                ready = yield steps.send(ready)
                if not ready and time.monotonic() > end:
                    raise _NoAnswer(f"no answer within {self.longest_wait:g} s")
        except StopIteration as stop:
            return stop.value


class _NoAnswer(psycopg.OperationalError):
    pass


def is_time_out(error: BaseException) -> bool:
    return isinstance(error, _NoAnswer | psycopg.errors.QueryCanceled)


def postgres_engine(url: sa.URL, options: Mapping[str, Any], longest_wait: float = math.inf) -> sa.Engine:
    # Whatever the database's encoding, our text is UTF-8. A pooler may not keep prepared statements.
    own = {**options, "client_encoding": "utf8", "prepare_threshold": None}
    engine = sa.create_engine(url, poolclass=sa.NullPool, connect_args=own)

    @sa.event.listens_for(engine, "do_connect")
    def connect(_dialect: Any, _record: Any, arguments: Any, parameters: Any) -> _Connection:
        connection = _Connection.connect(*arguments, **parameters)
        connection.longest_wait = longest_wait
        return connection

    return engine
