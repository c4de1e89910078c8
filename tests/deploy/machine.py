"""A folder that stands in for a new machine or a container, with its own users and its own mounts."""

import csv
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
from datetime import date, timedelta
from pathlib import Path

import pytest

from tests.support.site import falling

ROOT = Path(__file__).parents[2]
PACKAGES = Path(sysconfig.get_path("purelib"))


class Machine:
    """Its Python has srgm-engine's dependencies, but not srgm-engine."""

    def __init__(self, root, venv):
        if sys.platform != "linux" or os.geteuid() != 0:
            pytest.skip("making users and mounts needs root on Linux")
        if not all(map(shutil.which, ("unshare", "chroot", "useradd"))):
            pytest.skip("unshare, chroot or useradd is not installed")
        if subprocess.run(["unshare", "--mount", "true"], capture_output=True).returncode:
            pytest.skip("this machine allows no mount namespaces")
        self.root, self.venv, self.mounts = root, venv, {}
        for folder in ("etc", "home", "tmp", "var/lib", "dev", "proc"):
            self.path(folder).mkdir(parents=True)
        self.path("tmp").chmod(0o1777)
        self.write("/etc/passwd", "root:x:0:0::/root:/bin/sh\n")
        self.write("/etc/group", "root:x:0:\n")
        self.write("/etc/hosts", "127.0.0.1 localhost\n")
        for folder in map(Path, ("/usr", "/bin", "/sbin", "/lib", "/lib64", sys.base_prefix, PACKAGES)):
            if folder.is_symlink():
                self.path(folder).symlink_to(folder.readlink())
            elif folder.exists():
                self.mounts[folder] = folder
        self.must([Path(sys.executable).resolve(), "-m", "venv", "--without-pip", venv])
        self.packages = next(self.path(venv).glob("lib/*/site-packages"))
        for package in PACKAGES.iterdir():
            if "srgm" not in package.name and package.name != "__pycache__":
                (self.packages / package.name).symlink_to(package)
        self.write(f"{venv}/bin/pip", f'#!/bin/sh\nexec {venv}/bin/python -m pip "$@"\n').chmod(0o755)

    def path(self, inside):
        return self.root / str(inside).lstrip("/")

    def write(self, inside, text):
        (path := self.path(inside)).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def account(self, user):
        """The user's id, group id and home."""
        lines = self.path("/etc/passwd").read_text().splitlines()
        fields = next(line.split(":") for line in lines if line.startswith(f"{user}:"))
        return int(fields[2]), int(fields[3]), fields[5]

    def run(self, command, user="root", folder="/", environment=None):
        """Like systemd and Docker, it takes HOME from the user's account unless it is given."""
        uid, gid, home = self.account(user)
        variables = {"PATH": f"{self.venv}/bin:/usr/sbin:/usr/bin:/sbin:/bin", "HOME": home}
        variables |= {"OMP_NUM_THREADS": "1", **(environment or {})}
        steps = [["mount", "--rbind", name, self.path(name)] for name in ("/dev", "/proc")]
        for inside, source in self.mounts.items():
            if source.is_dir():
                self.path(inside).mkdir(parents=True, exist_ok=True)
            else:
                self.write(inside, "")
            steps.append(["mount", "--bind", "--read-only", source, self.path(inside)])
        settings = [f"{name}={value}" for name, value in variables.items()]
        enter = ["exec", "chroot", f"--userspec={uid}:{gid}", self.root]
        steps.append([*enter, "/usr/bin/env", "-i", f"--chdir={folder}", *settings, *command])
        script = " && ".join(shlex.join(map(str, step)) for step in steps)
        # The mounts exist only for this command, so removing the folder cannot reach through them.
        private = ["unshare", "--mount", "--propagation=private", "sh", "-c", script]
        return subprocess.run(private, capture_output=True, text=True, timeout=600)

    def must(self, command, **options):
        result = self.run(command, **options)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout


def write_export(file):
    """Twelve weeks of fixed bugs, up to last week."""
    file.parent.mkdir(parents=True, exist_ok=True)
    weeks = [week for week, count in enumerate(falling(60, 0.2, 12)) for _ in range(count)]
    with file.open("w", newline="") as stream:
        rows = csv.writer(stream)
        rows.writerow(["report_id", "release_id", "reported_at", "severity", "resolution", "status"])
        for number, week in enumerate(weeks, 1):
            rows.writerow(
                [number, "1.0", date.today() - timedelta(weeks=12 - week), "Major", "Fixed", "Closed"]
            )
