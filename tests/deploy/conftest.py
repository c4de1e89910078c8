import shutil
import subprocess
import sys

import pytest

from tests.deploy.machine import ROOT


def pip(*arguments):
    return subprocess.run([sys.executable, "-m", "pip", *arguments], capture_output=True, text=True)


@pytest.fixture(scope="session")
def build_tools(tmp_path_factory):
    """A folder with setuptools, so that a build needs no network."""
    folder = tmp_path_factory.mktemp("tools")
    if pip("download", "--retries=1", f"--dest={folder}", "setuptools>=77").returncode:
        pytest.skip("pip cannot download setuptools")
    return folder


@pytest.fixture(scope="session")
def clone(tmp_path_factory):
    """A copy, because a build writes into its source."""
    folder = tmp_path_factory.mktemp("clone")
    for name in ("srgm_engine", "flows", "sql", "deploy"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__", ".env"))
    for name in ("pyproject.toml", "README.md", "constraints.txt"):
        shutil.copy(ROOT / name, folder)
    return folder


@pytest.fixture(scope="session")
def wheel(clone, build_tools, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    source = shutil.copytree(clone, folder / "source")
    built = pip("wheel", "--no-deps", "--no-index", f"--find-links={build_tools}", f"-w{folder}", source)
    assert built.returncode == 0, built.stderr
    return next(folder.glob("*.whl"))
