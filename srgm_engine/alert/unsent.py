"""Notices that the operator has not yet got. They wait in the outbox, as the warehouse may be what failed."""

import hashlib
import json
import logging
import os
import time
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from srgm_engine.alert.notice import Notice, Part
from srgm_engine.alert.outbox import save
from srgm_engine.errors import SrgmError

log = logging.getLogger(__name__)

_DAY = 86_400


class Unsent(NamedTuple):
    notice: Notice
    # The recipients that do have it.
    reached: set[str]
    tried_at: float = 0

    def is_due(self, least_pause: float) -> bool:
        """Each pause is as long as all before it, up to a day, as a slow server may be taking every copy."""
        pause = min(self.tried_at - self.notice.written_at.timestamp(), _DAY)
        return time.time() >= self.tried_at + max(pause, least_pause)


def keep(folder: Path, notice: Notice, reached: Collection[str]) -> None:
    facts = {
        "message_id": notice.message_id,
        "subject": notice.subject,
        "written_at": notice.written_at.isoformat(),
        "text": notice.text,
        "reached": sorted(reached),
    }
    save(folder / f"{notice.file_name}.unsent", json.dumps(facts).encode())


def unsent_notices(folder: Path) -> list[Unsent]:
    """The oldest first."""
    found = []
    for path in folder.glob("*.unsent"):
        try:
            facts = json.loads(path.read_bytes())
            written_at, parts = datetime.fromisoformat(facts["written_at"]), [Part("", facts["text"])]
            notice = Notice("failure", facts["message_id"], facts["subject"], written_at, parts)
            found.append(Unsent(notice, set(facts["reached"]), path.stat().st_mtime))
        except OSError:
            # It has just been sent, or belongs to another user.
            continue
        except (ValueError, KeyError, TypeError):
            log.warning("%s cannot be read, so it is set aside.", path)
            with suppress(OSError):
                path.rename(path.with_suffix(".damaged"))
    return sorted(found, key=lambda each: each.notice.written_at)


@contextmanager
def sole_sender(folder: Path) -> Iterator[None]:
    """Two runs that overlap must not both send a notice. Windows cannot lock a folder."""
    with ExitStack() as lock:
        with suppress(ImportError, OSError):
            import fcntl

            lock.callback(os.close, handle := os.open(folder, os.O_RDONLY))
            fcntl.flock(handle, fcntl.LOCK_EX)
        yield


def said_at(folder: Path, topic: str, text: str) -> float:
    """When the operator was told this, if it was the last thing on its topic; otherwise 0."""
    with suppress(OSError):
        if (path := folder / f".{topic}.said").read_bytes() == fingerprint(text).encode():
            return path.stat().st_mtime
    return 0


def is_news(folder: Path, topic: str, text: str, days: float) -> bool:
    """False if the same was said on this topic within those days."""
    return time.time() >= said_at(folder, topic, text) + days * _DAY


def note_said(folder: Path, topic: str, text: str) -> None:
    """Call it only once the notice is delivered or kept, or a failure in between would lose it."""
    with suppress(SrgmError):
        save(folder / f".{topic}.said", fingerprint(text).encode())


def fingerprint(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
