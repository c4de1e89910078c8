"""Follows the Dockerfile and the compose file without a container engine, on this machine's Python."""

import json
import re
import shlex
import shutil
from datetime import timedelta

import pytest
import yaml

from srgm_engine.cli.status import duration
from tests.deploy.machine import ROOT, Machine, write_export
from tests.support.site import HEADLINE_ONLY

SERVICES = yaml.safe_load((ROOT / "deploy/compose.yaml").read_text())["services"]
DOCKERFILE = (ROOT / "deploy/Dockerfile").read_text().replace("\\\n", "")
# The test leaves this file empty, so choosing it fails the build.
OLDER_WHEEL = "srgm_engine-0.5.10-py3-none-any.whl"


def build(folder, context, build_tools):
    """The machine, the options that run a command as the image does, and the entry point."""
    machine = Machine(folder / "root", "/opt/python")
    machine.mounts["/tools"] = build_tools
    image, entry_point = {"user": "root", "folder": "/", "environment": {}}, []
    for word, rest in re.findall(r"(?m)^([A-Z]+) (.*)", DOCKERFILE):
        if word == "RUN":
            target, command = re.fullmatch(r"--mount=target=(\S+),rw (.*)", rest).groups()
            shutil.copytree(context, machine.path(target))
            offline = image["environment"] | {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": "/tools"}
            machine.must(["sh", "-c", command], **image | {"environment": offline})
            shutil.rmtree(machine.path(target))
        elif word == "ENV":
            image["environment"] |= dict(pair.split("=", 1) for pair in shlex.split(rest))
        elif word in ("USER", "WORKDIR"):
            image["user" if word == "USER" else "folder"] = rest
        elif word == "ENTRYPOINT":
            entry_point = json.loads(rest)
        else:
            assert word in ("FROM", "CMD"), f"this test cannot follow {word}"
    return machine, image, entry_point


@pytest.mark.system
def test_an_image_from_a_clone_reads_an_export_and_writes_to_relative_paths(
    tmp_path, clone, build_tools, wheel
):
    context = shutil.copytree(clone, tmp_path / "context")
    (context / wheel.name).write_text("A wheel that was left in the clone.")
    machine, image, srgm = build(tmp_path, context, build_tools)

    page = (ROOT / "docs/how-to/run-in-containers.md").read_text()
    example = re.search(r"(?s)```toml\n(.*?)```", page)[1]
    (context / "deploy/srgm.toml").write_text(example + HEADLINE_ONLY)
    write_export(context / "deploy" / re.search(r'file = "(.*?)"', example)[1])
    volumes = [volume.split(":") for volume in SERVICES["srgm"]["volumes"]]
    for source, target, *mode in volumes:
        if source.startswith("."):
            assert mode == ["ro"]
            machine.mounts[target] = context / "deploy" / source
    # Compose passes on the variables that .env lacks as empty ones. The warehouse stays on SQLite.
    unset = [name for name, value in SERVICES["srgm"]["environment"].items() if value.endswith(":-}")]
    image["environment"] |= dict.fromkeys(unset, "")

    _, *health_check = SERVICES["srgm"]["healthcheck"]["test"]
    assert machine.run(health_check, **image).returncode == 1
    machine.must([*srgm, "run", "--direct"], **image)
    machine.must(health_check, **image)
    (kept,) = (target for source, target, *_ in volumes if source == "state")
    assert machine.path(f"{kept}/warehouse.db").exists()
    report = re.search(r"docker compose cp srgm:(\S+)", page)[1]
    assert report.startswith(kept) and machine.path(f"{report}/index.html").exists()
    # PostgreSQL's client gives up on TLS if it may not look into the home.
    machine.must(["sh", "-c", 'test -x "$HOME" -a -w "$HOME"'], **image)


@pytest.mark.system
def test_of_several_wheels_the_newest_is_installed(tmp_path, build_tools, wheel):
    (context := tmp_path / "context").mkdir()
    shutil.copy(wheel, context)
    (context / OLDER_WHEEL).touch()
    machine, image, srgm = build(tmp_path, context, build_tools)
    assert wheel.name.split("-")[1] in machine.must([*srgm, "--version"], **image)


@pytest.mark.parametrize("name", SERVICES)
def test_no_health_check_runs_every_few_seconds_for_long(name):
    check, minute = SERVICES[name]["healthcheck"], timedelta(minutes=1)
    assert duration(check["interval"]) >= minute
    # Until a check passes, Docker repeats it at start_interval, which is five seconds unless it is set.
    is_brief = duration(check.get("start_period", "0s")) <= 5 * minute
    assert is_brief or duration(check.get("start_interval", "5s")) >= minute
