"""Runs srgm with the unit's user, folders and environment. systemd itself only checks the file."""

import os
import re
import shlex
import shutil
import socket
import subprocess
from pathlib import Path

import psycopg
import pytest
import trustme

from benchmarks.postgres import programs
from tests.deploy.machine import ROOT, Machine, write_export
from tests.support.postgres import running_postgres
from tests.support.site import HEADLINE_ONLY

pytestmark = pytest.mark.system

UNIT = (ROOT / "deploy/srgm.service").read_text()
KEYS = dict(re.findall(r"(?m)^(\w+)=(.*)", UNIT))
ENVIRONMENT = dict(
    pair.split("=", 1) for line in re.findall(r"(?m)^Environment=(.*)", UNIT) for pair in shlex.split(line)
)
START = shlex.split(KEYS["ExecStart"])
CONFIG = Path(START[START.index("--config") + 1])


@pytest.fixture(scope="module")
def machine(tmp_path_factory, wheel):
    machine = Machine(tmp_path_factory.mktemp("machine") / "root", "/opt/srgm")
    shutil.copy(wheel, machine.path("/tmp"))
    machine.must(["pip", "install", "--no-index", "--no-deps", f"/tmp/{wheel.name}"])
    # The unit must also work for an account whose home is the usual one, under /home.
    machine.must(["useradd", "--system", KEYS["User"]])
    state = machine.path(f"/var/lib/{KEYS['StateDirectory']}")
    state.mkdir()
    os.chown(state, *machine.account(KEYS["User"])[:2])
    if KEYS.get("ProtectHome") == "true":
        machine.path("/home").chmod(0)
    write_export(machine.path(CONFIG.with_name("bugs.csv")))
    return machine


def run_once(machine, sections):
    machine.write(CONFIG, f'[tracker]\nfile = "bugs.csv"\n{HEADLINE_ONLY}[run]\nretries = 0\n{sections}')
    command = [START[0], "run", "--direct", *START[2:]]
    machine.must(command, user=KEYS["User"], folder=KEYS["WorkingDirectory"], environment=ENVIRONMENT)


@pytest.fixture(scope="module")
def tls_server():
    """Its port and its log. It takes connections with and without TLS, as most servers do."""
    with running_postgres() as server, socket.socket() as probe:
        key = server.folder / "server.pem"
        trustme.CA().issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(key)
        key.chmod(0o600)
        shutil.chown(key, server.folder.owner())
        with psycopg.connect(server.get_uri(), autocommit=True) as connection:
            connection.execute("CREATE ROLE srgm_writer LOGIN PASSWORD 'secret'")
            connection.execute("CREATE DATABASE warehouse OWNER srgm_writer")
        (server.folder / "data/pg_hba.conf").write_text("host all all 127.0.0.1/32 scram-sha-256\n")
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
        probe.close()
        options = f"-h 127.0.0.1 -p {port} -k {server.folder} -c log_connections=on -c ssl=on"
        options += f" -c ssl_cert_file={key} -c ssl_key_file={key}"
        subprocess.run(
            [programs() / "pg_ctl", "--pgdata=data", "--log=log", f"--options={options}", "restart"],
            cwd=server.folder,
            user=server.folder.owner(),
            stdout=subprocess.DEVNULL,
            check=True,
        )
        yield port, server.folder / "log"


@pytest.mark.parametrize("options", ["", "?sslmode=require"])
def test_every_connection_to_postgresql_is_encrypted(machine, tls_server, options):
    port, log = tls_server
    earlier = len(log.read_text())
    url = f"postgresql://srgm_writer:secret@127.0.0.1:{port}/warehouse{options}"
    run_once(machine, f'[warehouse]\nurl = "{url}"')
    logins = re.findall("connection authorized.*", log.read_text()[earlier:])
    assert {"SSL enabled" in login for login in logins} == {True}


def test_the_password_can_be_in_pgpass(machine, tls_server):
    port, _ = tls_server
    file = machine.write("/var/lib/srgm/.pgpass", f"127.0.0.1:{port}:*:srgm_writer:secret\n")
    file.chmod(0o600)
    os.chown(file, *machine.account(KEYS["User"])[:2])
    run_once(machine, f'[warehouse]\nurl = "postgresql://srgm_writer@127.0.0.1:{port}/warehouse"')


def test_relative_paths_are_writable(machine):
    run_once(machine, '[warehouse]\nurl = "sqlite:///warehouse.db"\n[report]\nfolder = "report"')
    assert machine.path("/var/lib/srgm/warehouse.db").exists()
    assert machine.path("/var/lib/srgm/report/index.html").exists()


def test_systemd_finds_no_fault_in_the_unit(tmp_path):
    if not shutil.which("systemd-analyze"):
        pytest.skip("systemd is not installed")
    # It also checks that the program exists.
    (unit := tmp_path / "srgm.service").write_text(UNIT.replace(START[0], "/bin/true"))
    result = subprocess.run(["systemd-analyze", "verify", unit], capture_output=True, text=True)
    assert (result.returncode, re.findall(r".*srgm\.service.*", result.stderr)) == (0, [])
