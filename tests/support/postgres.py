"""A PostgreSQL server of the tests' own."""

import pytest

from benchmarks.postgres import NOT_INSTALLED, programs, running_server


def running_postgres():
    if programs() is None:
        pytest.skip(NOT_INSTALLED)
    return running_server()
