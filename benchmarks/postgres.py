"""A throwaway PostgreSQL server, from the programs installed on this machine. The tests use it too."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

NOT_INSTALLED = "PostgreSQL 15 or newer is not installed; put its initdb on PATH"
_START_SECONDS = 300


class Server(NamedTuple):
    folder: Path

    def get_uri(self, database: str = "postgres") -> str:
        return f"postgresql://postgres:@/{database}?host={self.folder}"


def programs() -> Path | None:
    """The folder of initdb, psql and the rest. Debian keeps it off PATH."""
    if initdb := shutil.which("initdb"):
        return Path(initdb).resolve().parent
    found = Path("/usr/lib/postgresql").glob("*/bin/initdb")
    return max((path.parent for path in found), key=lambda path: float(path.parent.name), default=None)


@contextmanager
def running_server() -> Iterator[Server]:
    """Listens on a socket in its own folder, and on no port."""
    if (tools := programs()) is None:
        raise SystemExit(NOT_INSTALLED)
    with tempfile.TemporaryDirectory(prefix="srgm-pg-") as name:
        options: dict[str, Any] = {"cwd": name, "check": True, "stdout": subprocess.DEVNULL}
        # It refuses to run as root.
        if os.geteuid() == 0:
            shutil.chown(name, "nobody")
            options["user"] = "nobody"
        settings = ["--username=postgres", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync"]
        subprocess.run([tools / "initdb", "--pgdata=data", *settings], **options)
        control = [str(tools / "pg_ctl"), "--pgdata=data", f"--timeout={_START_SECONDS}"]
        subprocess.run([*control, "--log=log", f"--options=-h '' -k {name}", "start"], **options)
        try:
            yield Server(Path(name))
        finally:
            subprocess.run([*control, "--mode=immediate", "stop"], **options)
