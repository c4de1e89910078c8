"""Puts pages into the report's folder, which may also hold other people's files."""

import shutil
import tempfile
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from srgm_engine.errors import InputError, SrgmError
from srgm_engine.report.expiry import GAP, WITHDRAWN
from srgm_engine.report.pages import INDEX
from srgm_engine.report.spreadsheets import DATA_ISSUES, REPORTS

_STAGING = ".srgm-report-"
_ABANDONED_AFTER_SECONDS = 3600


def replace_pages(folder: Path, pages: Iterable[tuple[str, str]]) -> None:
    """Makes these (name, content) the report's only files. Nothing changes until every one is written."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        _remove_abandoned_staging(folder)
        with tempfile.TemporaryDirectory(prefix=_STAGING, dir=folder) as staging:
            names = []
            for name, html in pages:
                _require_replaceable(folder / name)
                Path(staging, name).write_bytes(_signature(name) + html.encode())
                names.append(name)
            for name in names:
                Path(staging, name).replace(folder / name)
        written = _pages_beside_index(folder) | {folder / DATA_ISSUES, folder / REPORTS}
        for path in written - {folder / name for name in names}:
            if _is_ours(path):
                path.unlink(missing_ok=True)
    except (FileExistsError, NotADirectoryError):
        raise InputError(
            f"Cannot write the report to {folder}: it is not a folder. Choose another."
        ) from None
    except OSError as error:
        raise SrgmError(f"Cannot write the report to {folder}: {error.strerror}.") from None


def mark_out_of_date(folder: Path) -> None:
    """For pages that cannot be replaced. One that cannot be marked either is deleted, if that is allowed."""
    for path in (folder / INDEX, *_pages_beside_index(folder)):
        with suppress(OSError):
            if _is_ours(path) and not _marked(path):
                path.unlink()


def _pages_beside_index(folder: Path) -> set[Path]:
    return {*folder.glob("release-*.html"), *folder.glob("project-*.html")}


def _marked(path: Path) -> bool:
    with suppress(OSError), path.open("r+b", buffering=0) as file:
        content = file.read()
        if (place := content.find(GAP.encode())) >= 0:
            file.seek(place)
            file.write(WITHDRAWN.encode())
        return place >= 0 or WITHDRAWN.encode() in content
    return False


def read_page(folder: Path, name: str) -> str:
    """Empty if there is none to read."""
    try:
        return (folder / name).read_bytes().decode() if _is_ours(folder / name) else ""
    except (OSError, UnicodeError):
        return ""


def _signature(name: str) -> bytes:
    if name in (DATA_ISSUES, REPORTS):
        # A spreadsheet program that saves one would drop any mark, so their names alone make them ours.
        return b""
    # It names the file, so a copy that someone keeps under another name is theirs.
    return f"<!doctype html>\n<!-- srgm-engine writes {name} anew with every report. -->\n".encode()


def _is_ours(path: Path) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    signature = _signature(path.name)
    with path.open("rb") as file:
        return file.read(len(signature)) == signature


def _require_replaceable(path: Path) -> None:
    if (path.exists() or path.is_symlink()) and not _is_ours(path):
        raise InputError(
            f"{path} was not written by srgm, so the report would overwrite it. "
            "Move it, or choose another folder. Nothing was changed."
        )


def _remove_abandoned_staging(folder: Path) -> None:
    """A killed run leaves its own behind. A recent one may belong to a run that is still writing."""
    for path in folder.glob(f"{_STAGING}*"):
        if time.time() - path.lstat().st_mtime > _ABANDONED_AFTER_SECONDS:
            shutil.rmtree(path, ignore_errors=True)
