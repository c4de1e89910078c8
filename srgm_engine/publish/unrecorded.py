"""Notes a run that failed before it could store its row, as on a full disk, for the gate to see."""

from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from srgm_engine.config.settings import Settings
from srgm_engine.publish.connection import sqlite_file

UNRECORDED = "It could not write to the warehouse, which may have been full or out of reach."


class FailureMarker:
    """An empty file, which even a full disk can usually take. The next run turns it into a row of `runs`."""

    def __init__(self, settings: Settings) -> None:
        file = sqlite_file(settings.warehouse)
        self._path = Path(f"{file.resolve()}.failed") if file else settings.alerts.outbox / ".run.failed"
        self._makes_folder = file is None

    def leave(self) -> None:
        with suppress(OSError):
            if self._makes_folder:
                self._path.parent.mkdir(parents=True, exist_ok=True)
            self._path.touch()

    def left_at(self) -> datetime | None:
        """In UTC without a zone; None if there is no marker."""
        with suppress(OSError):
            return datetime.fromtimestamp(self._path.stat().st_mtime, UTC).replace(tzinfo=None)
        return None

    def remove(self) -> None:
        with suppress(OSError):
            self._path.unlink()
