"""Follows docs/tutorial.md, in which `...` stands for any text."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from tests.support.site import SRGM

TUTORIAL = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text("utf-8")


def as_pattern(shown):
    pieces = re.split(r"\.\.\.|\n", shown)
    return "(?s:.*)".join(re.escape(" ".join(piece.split())) for piece in pieces if piece.strip())


@pytest.mark.slow
def test_each_command_prints_what_the_tutorial_shows(tmp_path):
    path = f"{Path(SRGM).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "PREFECT_HOME": str(tmp_path / "prefect")}
    folder, statuses = tmp_path, {}

    def shell(command):
        return subprocess.run(
            command, shell=True, cwd=folder, env=environment, capture_output=True, text=True
        )

    assert shell("srgm demo --direct").returncode == 0
    for language, block in re.findall(r"```(\w+)\n(.*?)```", TUTORIAL, re.DOTALL):
        if language == "toml":
            with (folder / "srgm.toml").open("a", encoding="utf-8") as config:
                config.write(f"\n{block}")
        for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", block, re.MULTILINE):
            if command.startswith("cd "):
                folder /= command.removeprefix("cd ")
                continue
            done = shell(command)
            statuses[command] = done.returncode
            printed = "\n".join(" ".join(line.split()) for line in done.stdout.splitlines())
            assert re.search(as_pattern(shown), printed), f"{command}\n{done.stdout}{done.stderr}"
    assert {command for command, status in statuses.items() if status} == {"srgm gate 4.0"}
    assert statuses["srgm gate 3.2"] == 0
