"""The issues as last read, kept in a file so that the next run fetches only what changed."""

import gzip
import hashlib
import json
import logging
import os
import tempfile
import time
import zlib
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from srgm_engine.extract.rows import Reading

log = logging.getLogger(__name__)

# What is needed of one issue. Its `marks` stand for the named things that it refers to, such as a version.
Record = dict[str, Any]

_FORMAT = 1
# Raise this when a record is derived in another way. The older copy is then read anew, and overwritten.
_RULES = 2
_DAY = 86_400
# Whatever changed without any sign is put right by a whole read. Examples are a deleted GitHub issue
# that the search still counts, and a link to an issue that the account could not see before.
_LONGEST_USE = 28 * _DAY


class Mirror:
    def __init__(self) -> None:
        self.records: dict[str, Record] = {}
        # `begun` is by our clock. `read_at` is by the server's: no record misses a change from before it.
        self.state: dict[str, Any] = {"begun": time.time()}

    def clear(self) -> None:
        self.records, self.state = {}, {"begun": time.time()}

    @property
    def changes_since(self) -> float | None:
        """Early enough for a search index that lags, and for a server that reads times in another zone."""
        if (read_at := self.state.get("read_at")) is None:
            return None
        newest = max(
            (datetime.fromisoformat(each["updated"]).timestamp() for each in self.records.values()),
            default=read_at,
        )
        return float(min(read_at - _DAY, newest + 60))

    def outdated(
        self,
        fresh: Collection[str],
        is_current: Callable[[str], bool],
        read_again: Callable[[Sequence[str]], Mapping[str, Record]],
    ) -> list[str]:
        """The issues that refer to something that was renamed or deleted, such as a version or a label.

        That changes them, but not their time of update. So a few issues that between them have every mark
        are read again. Those that are `fresh` from the server cannot show a change, and a mark that
        `is_current` needs no check.
        """
        seen, sample = set[str](), []
        for key, record in self.records.items():
            if key not in fresh and any(
                mark not in seen and not is_current(mark) for mark in record["marks"]
            ):
                seen.update(record["marks"])
                sample.append(key)
        now, lost = read_again(sample), set[str]()
        for key in sample:
            lost |= set(self.records[key]["marks"]) - set(now[key]["marks"] if key in now else ())
        return [key for key, record in self.records.items() if not lost.isdisjoint(record["marks"])]


@contextmanager
def kept_mirror(folder: Path, identity: Any, reading: Reading, title: str) -> Iterator[Mirror]:
    """It is saved after a failure too, so that a long first read goes on where it stopped.

    `title` is the field that titles come from, if any. It is no part of the file's name, so that a copy
    with titles is overwritten once they are no longer wanted.
    """
    name = hashlib.sha256(json.dumps([_FORMAT, identity]).encode()).hexdigest()[:24]
    path, mirror = folder / f"{name}.json.gz", Mirror()
    with suppress(OSError, EOFError, ValueError, KeyError, TypeError, zlib.error):
        state, records = json.loads(gzip.decompress(path.read_bytes()))
        is_recent = state["begun"] >= max(reading.not_before, time.time() - _LONGEST_USE)
        if is_recent and state.get("title", "") == title and state.get("rules") == _RULES:
            mirror.state, mirror.records = state, records
    try:
        yield mirror
    finally:
        if reading.keeps_copy and mirror.records:
            mirror.state |= {"title": title, "rules": _RULES}
            _save(mirror, path)


def _save(mirror: Mirror, path: Path) -> None:
    content = gzip.compress(json.dumps([mirror.state, mirror.records]).encode(), compresslevel=1)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        # Only its owner can read a temporary file.
        handle, part = tempfile.mkstemp(".part", dir=path.parent)
        try:
            with os.fdopen(handle, "wb") as file:
                file.write(content)
            Path(part).replace(path)
        finally:
            Path(part).unlink(missing_ok=True)
    except OSError as error:
        log.warning(
            "Cannot write to %s (%s), so the next run reads all again. Correct cache under [tracker].",
            path.parent,
            error.strerror,
        )
