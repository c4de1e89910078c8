"""Spares a run the work that is the same every time, or that only a few tests look at."""

import sqlite3
from functools import cache

import jinja2
import sqlalchemy as sa

from srgm_engine.alert import compose
from srgm_engine.publish import schema, warehouse


@cache
def _template():
    """The statements that copy an empty warehouse, which this process migrates once."""
    with sa.create_engine("sqlite://", poolclass=sa.NullPool).begin() as connection:
        schema.upgrade(connection, "the template", None)
        dump = connection.connection.driver_connection.iterdump()
        return [statement for statement in dump if statement not in ("BEGIN TRANSACTION;", "COMMIT;")]


def _upgrade_from_template(connection, place, schema_name):
    if connection.dialect.name == "sqlite":
        driver = connection.connection.driver_connection
        if not driver.execute("SELECT 1 FROM sqlite_master").fetchall():
            for statement in _template():
                driver.execute(statement)
    schema.upgrade(connection, place, schema_name)


def copy_new_warehouses(patch):
    """The copy is made when a run would migrate, so until then a test still has no warehouse."""
    patch.setattr(warehouse, "upgrade", _upgrade_from_template)


def leave_charts_out_of_mail(patch):
    patch.setattr(compose, "_picture", lambda *_: None)


class _Compiled(jinja2.BytecodeCache):
    def __init__(self):
        self._code = {}

    def load_bytecode(self, bucket):
        bucket.code = self._code.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket):
        self._code[bucket.key, bucket.checksum] = bucket.code


def compile_templates_once(patch):
    compiled = _Compiled()

    class Environment(jinja2.Environment):
        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **{"bytecode_cache": compiled} | options)

    patch.setattr(jinja2, "Environment", Environment)


def _without_fsync(driver, _):
    if isinstance(driver, sqlite3.Connection):
        driver.execute("PRAGMA synchronous = OFF")


def never_wait_for_the_disk():
    """Only a power cut could tell the difference."""
    sa.event.listen(sa.Pool, "connect", _without_fsync)
