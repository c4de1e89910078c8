"""Writes warehouse.md from the declared tables: python docs/make_dictionary.py"""

from collections.abc import Iterator
from pathlib import Path

from srgm_engine.publish.declared import DECLARED, VIEWS
from srgm_engine.tables.declaration import Table

PAGE = Path(__file__).with_name("warehouse.md")

_INTRODUCTION = """\
# The warehouse

Every view, table and column, with the comment that it carries in PostgreSQL. [bi.md](bi.md) says where to
start and has example queries. Columns in bold are a table's key, and `?` marks a table's columns that can be
NULL. SQLite has the same names, with flags as 0 or 1 and dates as ISO text.

This page is generated. Change the declarations in `srgm_engine/tables`, then run
`python docs/make_dictionary.py`.
"""
_TYPES = {"str": "text", "int": "integer", "float": "number", "bool": "flag", "datetime": "timestamp"}


def dictionary() -> str:
    lines = [_INTRODUCTION]
    for title, names in (("Views", sorted(VIEWS)), ("Tables", sorted(DECLARED.keys() - set(VIEWS)))):
        lines += [f"## {title}\n", ", ".join(f"[{name}](#{name})" for name in names), ""]
        for name in names:
            lines += _section(DECLARED[name], is_view=name in VIEWS)
    return "\n".join(lines)


def _section(table: type[Table], *, is_view: bool) -> Iterator[str]:
    yield f"### {table.name}\n\n{table.__doc__}\n\n| Column | Type | Meaning |\n|---|---|---|"
    for name, column in sorted(
        table.columns.items(), key=lambda item: (not item[1].is_key, item[1].is_stamp)
    ):
        shown = f"**`{name}`**" if column.is_key and not is_view else f"`{name}`"
        kind = _TYPES.get(column.kind.__name__, column.kind.__name__)
        yield f"| {shown} | {kind}{'?' * (column.is_nullable and not is_view)} | {column.meaning} |"
    yield ""


if __name__ == "__main__":
    PAGE.write_text(dictionary(), encoding="utf-8")
