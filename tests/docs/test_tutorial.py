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


def edit(config, block):
    """A block with a heading is added. In any other, each line replaces the one with the same key."""
    text = config.read_text("utf-8")
    if block.startswith("["):
        text += f"\n{block}"
    else:
        for line in block.splitlines():
            text, count = re.subn(rf"(?m)^(# )?{line.split()[0]} = .*", line, text)
            assert count == 1, line
    config.write_text(text, "utf-8")


@pytest.mark.slow
def test_each_command_prints_what_the_tutorial_shows(tmp_path):
    path = f"{Path(SRGM).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "PREFECT_HOME": str(tmp_path / "prefect")}
    folder, statuses = tmp_path, []

    def shell(command):
        return subprocess.run(
            command, shell=True, cwd=folder, env=environment, capture_output=True, text=True
        )

    assert shell("srgm demo --direct").returncode == 0
    for language, block in re.findall(r"```(\w+)\n(.*?)```", TUTORIAL, re.DOTALL):
        if language == "toml":
            edit(folder / "srgm.toml", block)
        for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", block, re.MULTILINE):
            if command.startswith("cd "):
                folder /= command.removeprefix("cd ")
                continue
            done = shell(command)
            statuses.append((command, done.returncode))
            printed = "\n".join(" ".join(line.split()) for line in done.stdout.splitlines())
            assert re.search(as_pattern(shown), printed), f"{command}\n{done.stdout}{done.stderr}"
    assert [command for command, status in statuses if status] == ["srgm gate 2.40"]
    assert [status for command, status in statuses if command == "srgm gate 2.40"] == [1, 0]
