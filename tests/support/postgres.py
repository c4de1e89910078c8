"""A PostgreSQL server of the tests' own."""

from contextlib import contextmanager

import psycopg
import pytest

from benchmarks.postgres import NOT_INSTALLED, programs, running_server


@contextmanager
def running_postgres():
    if programs() is None:
        pytest.skip(NOT_INSTALLED)
    with running_server() as server:
        # Its data are thrown away, so it need not wait for the disk.
        with psycopg.connect(server.get_uri(), autocommit=True) as connection:
            connection.execute("ALTER SYSTEM SET fsync = off")
            connection.execute("SELECT pg_reload_conf()")
        yield server
