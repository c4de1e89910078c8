"""Ship days from the tags of a git clone."""

import os
import re
import subprocess
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from pathlib import Path

from srgm_engine.errors import InputError, SrgmError
from srgm_engine.extract.columns import RELEASES
from srgm_engine.extract.rows import Tag
from srgm_engine.files.origin import listed

# It takes 1.2, v1.2.3 and release-1.2, and passes over candidates such as v1.2-rc1.
_USUAL_TAGS = r"(?i)(?:v|rel(?:ease)?[-_/]v?)?(\d+(?:\.\d+)+)"


def release_tags(
    moments: Iterable[tuple[str, datetime]], pattern: str | None, project: str = ""
) -> Iterator[Tag]:
    """The tags that are releases, from each tag's name and time."""
    for name, moment in moments:
        if (found := re.fullmatch(pattern or _USUAL_TAGS, name)) and (version := found[found.re.groups]):
            yield Tag(project, version, moment)


def git_tags(clone: Path, pattern: str | None, timeout_seconds: float) -> list[Tag]:
    """An annotated tag has its own time, and a lightweight one that of its commit."""
    if _git(clone, timeout_seconds, "rev-parse", "--is-shallow-repository").strip() == "true":
        raise InputError(
            f"{clone} is a shallow clone, which may lack tags. Run `git fetch --unshallow --tags` in it."
        )
    lines = _git(
        clone,
        timeout_seconds,
        "for-each-ref",
        "--format=%(refname:lstrip=2) %(creatordate:unix)",
        "refs/tags",
    )
    pairs = (line.rpartition(" ")[::2] for line in lines.split("\n"))
    moments = [(name, datetime.fromtimestamp(int(time), UTC)) for name, time in pairs if time.isdecimal()]
    if not moments:
        raise InputError(f"{clone} has no tags. Run `git fetch --tags` in it.")
    if not (tags := list(release_tags(moments, pattern))):
        newest = [name for name, _ in sorted(moments, key=lambda each: each[1], reverse=True)]
        raise InputError(
            f"No tag of {clone} is taken for a release; it has {listed(newest, 8)}. "
            f"Under [{RELEASES.section}], set tags to a pattern that fits a whole tag, "
            r"with the version in parentheses, such as 'v(\d+\.\d+)\.0'."
        )
    return tags


def _git(clone: Path, timeout_seconds: float, *arguments: str) -> str:
    # Inside a git hook, these would point at the hook's repository instead.
    environment = {
        name: value for name, value in os.environ.items() if name not in ("GIT_DIR", "GIT_WORK_TREE")
    }
    try:
        done = subprocess.run(
            ["git", "-C", str(clone), *arguments],
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            env=environment,
            timeout=timeout_seconds,
            check=False,
        )
    except FileNotFoundError:
        raise SrgmError(
            f"git under [{RELEASES.section}] needs the program git, which is not installed."
        ) from None
    except subprocess.TimeoutExpired:
        raise SrgmError(f"git gave no answer on {clone} in {timeout_seconds:g} seconds.") from None
    if done.returncode:
        cause = done.stderr.strip().split("\n")[0].removeprefix("fatal: ")
        raise InputError(f"Cannot read the tags of {clone}: {cause}. Correct git under [{RELEASES.section}].")
    return done.stdout
