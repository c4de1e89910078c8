"""Sorts a tracker database's errors into those that a retry may cure and those that it cannot."""

import re

from sqlalchemy.engine import URL

from srgm_engine.connections.databases import cause, describe
from srgm_engine.errors import InputError, ServerError, SrgmError

# Connection, transaction conflict, server resources, lock not available, cancelled or shut down.
_POSTGRES_PASSING = ("08", "40", "53", "55P03", "57")
_POSTGRES_TIMED_OUT = "57014"
# libpq gives no code for a failure to connect.
_POSTGRES_REFUSED = re.compile(
    r"authentication failed|no password supplied|pg_hba\.conf|does not exist|permission denied"
    r"|not permitted to log in|certificate|invalid .*(option|value)"
)
_MYSQL_PASSING = {
    1040,
    1053,
    1158,
    1159,
    1160,
    1161,
    1203,
    1205,
    1213,
    1317,
    1412,
    1927,
    2002,
    2003,
    2006,
    2013,
}
_MYSQL_TIMED_OUT = {1969, 3024}
_SQLITE_PASSING = ("SQLITE_BUSY", "SQLITE_LOCKED")


def explain(error: BaseException, url: URL, doing: str, advice: str) -> SrgmError:
    """The error as one line for the user. `advice` is the fix to name when a retry cannot help."""
    driver_error = getattr(error, "orig", None) or error
    reason = cause(error, url).rstrip(".")
    start = f"cannot {doing} {describe(url)}"
    code = _code(driver_error)
    if code in (_POSTGRES_TIMED_OUT, "SQLITE_INTERRUPT", *_MYSQL_TIMED_OUT):
        return timed_out(url, doing, reason)
    if code == "SQLITE_NOTADB":
        return InputError(
            f"{start}: it is not a SQLite database; name a CSV or spreadsheet with file, not url"
        )
    if _may_pass(driver_error, code, url) or getattr(error, "connection_invalidated", False):
        return ServerError(f"{start}: {reason}; check that the database is up and can be reached")
    return SrgmError(f"{start}: {reason}; {advice}")


def timed_out(url: URL, doing: str, reason: str) -> ServerError:
    return ServerError(
        f"cannot {doing} {describe(url)}: {reason}; if it needs longer, raise timeout_seconds under [tracker]"
    )


def _code(error: BaseException) -> str | int | None:
    if error.args and isinstance(error.args[0], int):
        return error.args[0]
    return getattr(error, "sqlstate", None) or getattr(error, "sqlite_errorname", None)


def _may_pass(error: BaseException, code: str | int | None, url: URL) -> bool:
    if isinstance(code, int):
        return code in _MYSQL_PASSING
    if code:
        return code.startswith(_POSTGRES_PASSING + _SQLITE_PASSING)
    operational = any(kind.__name__ == "OperationalError" for kind in type(error).__mro__)
    return operational and url.get_backend_name() != "sqlite" and not _POSTGRES_REFUSED.search(str(error))
