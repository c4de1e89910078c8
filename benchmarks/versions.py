"""This checkout, and an earlier commit to measure it against."""

import os
import subprocess
import sys
from pathlib import Path

FIRST_RELEASED, LAST_RELEASED = "d05f4dd", "b831d5f"
THIS = "now"


def environments(commit: str, folder: Path) -> dict[str, dict[str, str]]:
    """For each version, the environment in which `srgm` and `import srgm_engine` are that one."""
    # Users' installations have their bytecode.
    own = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    checkout, source, site = Path(__file__).parents[1], folder / "source.tar", folder / "site"
    subprocess.run(
        [sys.executable, "-m", "compileall", "-q", "srgm_engine", "flows", "sql"], cwd=checkout, check=True
    )
    if commit == "none":
        return {THIS: own}
    subprocess.run(
        ["git", "archive", "--prefix", "source/", "--output", source, commit], cwd=checkout, check=True
    )
    # Both get the same libraries; only the first release uses cronsim.
    install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", str(site)]
    subprocess.run([*install, source, "cronsim"], env=own, check=True, capture_output=True)
    return {commit: own | {"PYTHONPATH": str(site)}, THIS: own}
