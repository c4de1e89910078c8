import gc
import json
import os
import sys
import uuid
from pathlib import Path

import hypothesis
import pytest

from srgm_engine.cli.app import main
from tests.support import shortcuts

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None)
hypothesis.settings.load_profile("seeded")

SHARED_DATA = Path(__file__).parents[2] / "shared" / "data"


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """Spares the garbage collector from searching the modules and the tests again and again."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.set_threshold(50_000)
        gc.enable()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A test with the fixture `srgm` runs whole commands or nights, so it is a slow one."""
    for item in items:
        if "srgm" in item.fixturenames:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session", autouse=True)
def shortcuts_for_all():
    shortcuts.never_wait_for_the_disk()
    with pytest.MonkeyPatch.context() as patch:
        shortcuts.compile_templates_once(patch)
        yield


@pytest.fixture(scope="module", autouse=True)
def shortcuts_for_the_module(request):
    with pytest.MonkeyPatch.context() as patch:
        # The tests of that stage are about the warehouse itself, so they migrate it in earnest.
        if request.path.parent.name != "publish":
            shortcuts.copy_new_warehouses(patch)
        if not request.node.get_closest_marker("mail_charts"):
            shortcuts.leave_charts_out_of_mail(patch)
        yield


@pytest.fixture(autouse=True)
def no_settings_from_the_environment(monkeypatch):
    for name in [name for name in os.environ if name.startswith(("SRGM_", "PREFECT_"))]:
        monkeypatch.delenv(name)


@pytest.fixture(scope="session")
def outside_data():
    """Finds a public data set that this project may not redistribute, or skips the test."""

    def find(name):
        path = SHARED_DATA / name
        if not path.exists():
            pytest.skip(f"{name} is not distributed with the project; put it in ../shared/data")
        return path

    return find


@pytest.fixture(scope="session")
def postgres_server():
    from tests.support.postgres import running_postgres

    with running_postgres() as server:
        yield server


@pytest.fixture
def new_postgres(postgres_server):
    """Makes an empty PostgreSQL database and returns its URL."""
    import psycopg

    def create():
        name = f"test_{uuid.uuid4().hex}"
        with psycopg.connect(postgres_server.get_uri(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return postgres_server.get_uri(name)

    return create


@pytest.fixture(scope="session")
def mariadb():
    from tests.support.mariadb import running_mariadb

    with running_mariadb() as server:
        yield server


@pytest.fixture
def site(tmp_path):
    from tests.support.site import Site

    return Site(tmp_path)


@pytest.fixture(params=["sqlite", pytest.param("postgresql", marks=pytest.mark.slow)])
def each_site(request, tmp_path):
    """A site with each kind of warehouse."""
    from tests.support.site import Site

    on_postgres = request.param == "postgresql"
    return Site(tmp_path, warehouse_url=request.getfixturevalue("new_postgres")() if on_postgres else None)


@pytest.fixture
def inbox():
    from tests.support.smtp import smtp_server

    with smtp_server() as server:
        yield server


@pytest.fixture
def srgm(site, monkeypatch, capsys):
    """Runs a command in the site's folder, in this process."""

    def call(*arguments, status=0):
        monkeypatch.chdir(site.folder)
        monkeypatch.setattr(sys, "argv", ["srgm", *map(str, arguments)])
        try:
            main()
            code = 0
        except SystemExit as stop:
            code = stop.code or 0
        out, err = capsys.readouterr()
        assert code == status, err
        return (json.loads(out), err) if "json" in arguments else out + err

    return call
