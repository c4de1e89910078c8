"""Sends the engine's log to stderr."""

import logging
import os
import sys
import time


class _Stderr(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        # Looked up each time, because a progress display replaces sys.stderr while it is shown.
        stamp = "" if sys.stderr.isatty() else time.strftime("%Y-%m-%d %H:%M:%S ")
        print(stamp + printable(self.format(record)), file=sys.stderr, flush=True)


def is_debugging() -> bool:
    return os.environ.get("SRGM_DEBUG", "0") not in ("", "0")


def printable(text: str) -> str:
    """The text without the control characters by which a tracker's text could steer a terminal."""
    return "".join(
        " " if char != "\n" and (char < " " or "\x7f" <= char <= "\x9f") else char for char in text
    )


def log_to_stderr() -> logging.Logger:
    logger = logging.getLogger("srgm_engine")
    if not any(isinstance(handler, _Stderr) for handler in logger.handlers):
        logger.addHandler(_Stderr())
        logger.setLevel(logging.DEBUG if is_debugging() else logging.INFO)
        logger.propagate = False
    return logger
