"""Backs up, upgrades and restores a warehouse with the commands that the manual gives."""

import os
import re
import sqlite3
import subprocess
from contextlib import closing
from shutil import which

import psycopg
import pytest
import sqlalchemy as sa

from benchmarks.postgres import programs
from srgm_engine.publish import schema
from srgm_engine.publish.connection import connect
from tests.deploy.machine import ROOT
from tests.publish.test_schema import SPIKED, all_rows
from tests.support.postgres import running_postgres
from tests.support.site import HEADLINE_ONLY, Site, after_week, release_rows

pytestmark = pytest.mark.slow

SECTION = (ROOT / "docs/operations.md").read_text().partition("### Backup commands")[2].partition("\n## ")[0]
BACK_UP, RESTORE = re.findall(r"(?s)```sh\n(.*?)```", SECTION)
RELEASED = ["0003", "0009"]


def load(version, file):
    with closing(sqlite3.connect(file)) as database:
        database.executescript((ROOT / f"tests/data/warehouse_{version}.sql").read_text())


class Installation:
    def __init__(self, folder, url=None, name=None):
        self.site = Site(folder, warehouse_url=url)
        self.site.configure(HEADLINE_ONLY, warehouse=f'schema = "{name}"' if name else "")
        self.site.load(release_rows(SPIKED))
        self.environment = dict(os.environ)
        (folder / "deploy").symlink_to(ROOT / "deploy")

    def shell(self, command):
        options = {"cwd": self.site.folder, "env": self.environment, "capture_output": True, "text": True}
        return subprocess.run(["sh", "-c", command], **options)

    def follow(self, block, succeeds=True):
        commands = block.replace("&&\n", "&&").splitlines()
        (command,) = (each for each in commands if each.startswith(self.program))
        result = self.shell(self.adapt(command))
        assert (result.returncode == 0) == succeeds, result.stderr
        return result.stderr

    def adapt(self, command):
        return command

    def upgrade(self):
        assert self.site.run(after_week(10)).problems == []
        assert self.version() == schema.known_versions()[-1]

    def version(self):
        with connect(self.site.settings.warehouse, read_only=True) as connection:
            return schema.stored_version(connection, "here")


class OnSqlite(Installation):
    program = "sqlite3"

    def fill(self, version):
        load(version, self.site.folder / "warehouse.db")

    def contents(self):
        with closing(sqlite3.connect(self.site.folder / "warehouse.db")) as database:
            return list(database.iterdump())


class OnPostgres(Installation):
    program = "pg_"

    def __init__(self, folder, server, name="srgm"):
        self.server, self.name = server, name
        url = server.get_uri("warehouse").replace("postgres:", "srgm_writer:", 1)
        super().__init__(folder, url, None if name == "public" else name)
        self.environment |= {"PGHOST": str(server.folder), "PGUSER": "postgres"}
        self.environment["PATH"] = f"{programs()}{os.pathsep}{os.environ['PATH']}"
        self.start_anew()

    def start_anew(self):
        """Leaves the server as a new one is after roles.sql."""
        with psycopg.connect(self.server.get_uri(), autocommit=True) as connection:
            connection.execute("DROP DATABASE IF EXISTS warehouse WITH (FORCE)")
            connection.execute("DROP ROLE IF EXISTS srgm_writer, srgm_reader, analyst")
            connection.execute("CREATE DATABASE warehouse")
        self.sql((ROOT / "deploy/roles.sql").read_text())
        if self.name == "public":
            self.sql("GRANT CREATE ON SCHEMA public TO srgm_writer")

    def adapt(self, command):
        return re.sub(r"(schema[ =])srgm", rf"\1{self.name}", command)

    def sql(self, statement, role="postgres"):
        with psycopg.connect(self.server.get_uri("warehouse"), user=role, autocommit=True) as connection:
            cursor = connection.execute(statement)
            return cursor.description and cursor.fetchall()

    def fill(self, version):
        load(version, file := self.site.folder / "stored.db")
        stored, tables = all_rows(f"sqlite:///{file}"), sa.MetaData()
        with connect(self.site.settings.warehouse, read_only=False) as connection, connection.begin():
            schema.migrate(connection, version)
            tables.reflect(connection)
            for name in tables.tables.keys() & {name for name, rows in stored.items() if rows}:
                connection.execute(tables.tables[name].insert(), stored[name])

    def contents(self):
        """The whole database, with its owners and grants."""
        dump = self.shell("pg_dump warehouse")
        assert dump.returncode == 0, dump.stderr
        # Each dump has a new key, and a restored view gives names to the unnamed columns of a UNION.
        return re.sub(r"(?m)^\\(un)?restrict .*|(?<=::text) AS text", "", dump.stdout).splitlines()


@pytest.fixture(scope="module")
def server():
    """Roles belong to a whole server, so these tests get one of their own."""
    with running_postgres() as server:
        yield server


@pytest.fixture
def postgresql(tmp_path, server):
    return OnPostgres(tmp_path, server)


@pytest.fixture
def sqlite(tmp_path):
    if not which("sqlite3"):
        pytest.skip("the program sqlite3 is not installed")
    return OnSqlite(tmp_path)


@pytest.fixture(params=["sqlite", "postgresql"])
def each(request):
    return request.getfixturevalue(request.param)


def undo_an_upgrade(installation):
    before = installation.contents()
    installation.follow(BACK_UP)
    installation.upgrade()
    installation.follow(RESTORE)
    assert installation.contents() == before


@pytest.mark.parametrize("version", RELEASED)
def test_a_restore_undoes_an_upgrade_which_can_then_be_repeated(each, version):
    each.fill(version)
    undo_an_upgrade(each)
    assert each.version() == version
    each.upgrade()


def test_readers_keep_their_grants_and_views_and_other_schemas_are_left_alone(postgresql):
    postgresql.fill("0009")
    postgresql.sql(
        "CREATE VIEW srgm.mine AS SELECT week FROM srgm.prediction_history; CREATE ROLE analyst LOGIN;"
        "GRANT USAGE ON SCHEMA srgm TO analyst; GRANT SELECT ON srgm.mine TO analyst;"
        "CREATE TABLE public.other AS SELECT 1 AS number"
    )
    undo_an_upgrade(postgresql)
    postgresql.upgrade()
    assert (10,) in postgresql.sql("SELECT week FROM srgm.mine", "analyst")
    assert postgresql.sql("SELECT count(*) > 0 FROM decision_history", "srgm_reader") == [(True,)]


def test_a_warehouse_without_a_schema_of_its_own_is_restored_too(tmp_path, server):
    installation = OnPostgres(tmp_path, server, "public")
    installation.fill("0003")
    undo_an_upgrade(installation)
    installation.upgrade()


def test_a_backup_can_be_restored_on_a_new_server(postgresql):
    postgresql.site.run(after_week(8))
    before = postgresql.contents()
    postgresql.follow(BACK_UP)
    postgresql.start_anew()
    postgresql.follow(RESTORE)
    assert postgresql.contents() == before
    postgresql.site.run(after_week(9))
    assert postgresql.sql("SELECT week FROM prediction_history ORDER BY 1", "srgm_reader") == [(8,), (9,)]
    assert ("lost_stability",) in postgresql.sql("SELECT kind FROM alerts", "srgm_reader")


@pytest.mark.parametrize("damage", ["missing", "cut short"])
def test_a_bad_backup_changes_nothing(each, damage):
    each.fill("0003")
    before = each.contents()
    if damage == "cut short":
        each.follow(BACK_UP)
        (file,) = (*each.site.folder.glob("*.dump"), *each.site.folder.glob("*-backup.db"))
        os.truncate(file, file.stat().st_size - 5000)
    each.follow(RESTORE, succeeds=False)
    assert each.contents() == before


def test_a_backup_of_a_file_that_is_not_there_fails(sqlite):
    sqlite.follow(BACK_UP, succeeds=False)


@pytest.mark.parametrize(
    ("change", "error"),
    [
        ("CREATE VIEW public.mine AS SELECT * FROM srgm.runs", "public.mine"),
        ("CREATE TABLE public.mine (run text REFERENCES srgm.runs)", "public.mine"),
        ("CREATE EXTENSION citext SCHEMA srgm", "the extension citext"),
        ("DROP OWNED BY srgm_reader; DROP ROLE srgm_reader", 'role "srgm_reader" does not exist'),
    ],
)
def test_a_restore_that_would_lose_something_changes_nothing(postgresql, change, error):
    postgresql.fill("0003")
    postgresql.follow(BACK_UP)
    postgresql.sql(change)
    before = postgresql.contents()
    assert error in postgresql.follow(RESTORE, succeeds=False)
    assert postgresql.contents() == before


def test_naming_another_schema_than_the_backups_drops_nothing(postgresql):
    postgresql.fill("0003")
    postgresql.follow(BACK_UP)
    postgresql.sql("DROP SCHEMA srgm CASCADE; CREATE TABLE public.other AS SELECT 1 AS number")
    before, postgresql.name = postgresql.contents(), "public"
    assert "no warehouse in the schema public" in postgresql.follow(RESTORE, succeeds=False)
    assert postgresql.contents() == before
