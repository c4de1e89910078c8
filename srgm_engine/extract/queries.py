"""The SQL that a source runs: a preset's or the user's, wrapped to pick columns and projects."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files
from itertools import accumulate
from pathlib import Path

from srgm_engine.errors import InputError

_UTC_HEADER = re.compile(r"\A(?:\s*--[^\n]*\n)*?\s*--\s*timestamps:\s*utc\b", re.IGNORECASE)
_IF_NAMED = re.compile(r"^ *-- if named: (?P<line>.* AS (?P<column>\w+),\n)", re.MULTILINE)
_TOKEN = re.compile(
    r"(?P<ignorable>--[^\n]*|#(?:\s[^\n]*)?$|/\*.*?\*/|[;\s])|'[^']*'|\"[^\"]*\"|`[^`]*`|\[\w[^\]']*\]|\w+|.",
    re.DOTALL | re.MULTILINE,
)


@dataclass(frozen=True)
class Query:
    sql: str

    @property
    def timestamps_are_utc(self) -> bool:
        return _UTC_HEADER.match(self.sql) is not None

    def with_named(self, columns: Mapping[str, str]) -> "Query":
        """Turns on the lines for the columns that the user names. The others may need a further grant."""
        return Query(_IF_NAMED.sub(lambda x: x["line"] if columns.get(x["column"]) else "", self.sql))

    def select(self, columns: Sequence[str], condition: str, backend: str) -> str:
        select, where = f"SELECT {', '.join(columns)} FROM", f" WHERE {condition}" if condition else ""
        statement = self._statement()
        # SQL Server allows no WITH in a subquery, so there the query becomes the last of its own.
        if backend == "mssql" and (start := _after_with(statement)):
            own = statement[:start].lstrip("; ")
            return f"{own}\n, srgm_source AS (\n{statement[start:]}\n)\n{select} srgm_source{where}"
        return f"{select} (\n{statement}\n) srgm_source{where}"

    def _statement(self) -> str:
        """The query without the semicolon and comments after it, which a subquery cannot have."""
        ends = [token.end() for token in _TOKEN.finditer(self.sql) if not token["ignorable"]]
        return self.sql[: max(ends, default=0)]


def _after_with(statement: str) -> int | None:
    """Where the main SELECT of a query that starts with WITH begins."""
    tokens = [token for token in _TOKEN.finditer(statement) if not token["ignorable"]]
    if not tokens or tokens[0][0].upper() != "WITH":
        return None
    depths = accumulate((token[0] == "(") - (token[0] == ")") for token in tokens)
    starts = (
        x.start() for x, depth in zip(tokens, depths, strict=True) if not depth and x[0].upper() == "SELECT"
    )
    return next(starts, None)


def preset_query(preset: str, source: str, backend: str) -> Query | None:
    """The preset's query for this kind of database; None when that tracker keeps no such source."""
    dialect = "mysql" if backend == "mariadb" else backend
    folder = files("srgm_sql") / "trackers" / preset
    for name in (f"{source}.{dialect}.sql", f"{source}.sql"):
        if (folder / name).is_file():
            return Query((folder / name).read_text(encoding="utf-8"))
    if any(entry.name.startswith(f"{source}.") for entry in folder.iterdir()):
        raise InputError(
            f"the {preset} preset has no {source} query for {backend}; "
            f"use PostgreSQL, MySQL or MariaDB, or set query under [tracker.{source}]"
        )
    return None


def query_from_file(path: Path) -> Query:
    try:
        content = path.read_bytes()
        marked_utf16 = content.startswith((b"\xff\xfe", b"\xfe\xff"))
        return Query(content.decode("utf-16" if marked_utf16 else "utf-8-sig").replace("\r\n", "\n"))
    except OSError as error:
        raise InputError(f"cannot read the query file {path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise InputError(f"the query file {path} is not UTF-8; save it as UTF-8") from None


def is_among(column: str, words: Sequence[str], backend: str) -> str:
    """A condition that holds for those words, whatever their case."""
    backslash = "\\\\" if backend in ("mysql", "mariadb") else "\\"
    literals = [word.replace("\\", backslash).replace("'", "''") for word in words]
    prefix = "N" if backend == "mssql" else ""
    listed = ", ".join(f"LOWER({prefix}'{literal}')" for literal in literals)
    return f"LOWER({column}) IN ({listed})"
