"""Prints results as a table, JSON or CSV. Text from a tracker or a file always stays text."""

import csv
import io
import json
import math
import shutil
import sys
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any, TextIO

import typer
from rich.console import Console
from rich.text import Text

from srgm_engine.cli.table import table_lines, wrapped
from srgm_engine.runtime.logs import printable
from srgm_engine.wording.formats import readable
from srgm_engine.wording.spreadsheet import as_text

if TYPE_CHECKING:
    import pandas as pd


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"


FormatOption = Annotated[Format, typer.Option("--format", help="How to print the result.")]


# Longer lines are hard to read, and wrap in logs and in review tools.
WIDEST = 100


def say(text: str, stream: TextIO | None = None, width: int | None = None) -> None:
    """Prints sentences, broken at spaces to `width`, or else to that of a terminal."""
    stream = stream or sys.stdout
    if width := width or _terminal_width(stream):
        text = "\n".join("\n".join(wrapped(line, width)) for line in text.split("\n"))
    print(text, file=stream)


def note(message: str) -> None:
    """A remark for the person at the terminal, kept out of the results."""
    say(message, sys.stderr)


def page_width() -> int:
    """For output that people read wherever it goes, a pipe too."""
    return min(shutil.get_terminal_size((WIDEST, 24)).columns, WIDEST)


def say_to_fit(text: str) -> None:
    say(text, width=page_width())


def note_to_fit(message: str) -> None:
    say(message, sys.stderr, page_width())


def print_table(
    headers: Sequence[str],
    rows: Iterable[Sequence[str]],
    title: str | None = None,
    *,
    width: int | None = None,
    notes: Sequence[Sequence[str]] = (),
) -> None:
    """`notes` has the lines to stand under each row."""
    cells = [[readable(cell) for cell in row] for row in rows]
    width = width or _terminal_width(sys.stdout)
    header, *lines = table_lines(headers, cells, width, [list(map(readable, own)) for own in notes])
    console = Console()
    for heading in filter(None, (title, header)):
        console.print(Text(readable(heading), style="bold"), soft_wrap=True)
    for line in lines:
        print(line)


def print_frame(frame: "pd.DataFrame", templates: dict[str, str]) -> None:
    rows = frame.to_dict("records")
    print_table(list(templates), ([each.format_map(row) for each in templates.values()] for row in rows))


def _terminal_width(stream: TextIO) -> int | None:
    """None for a pipe, where a row or a message stays on one line so that grep finds all of it."""
    return Console(file=stream).width if stream.isatty() else None


def print_records(frame: "pd.DataFrame", output: Format) -> None:
    """Prints a frame for a program to read, as JSON or CSV."""
    records = [
        _plain(record) for record in frame.astype(object).where(frame.notna(), None).to_dict("records")
    ]
    if output is Format.json:
        print(json.dumps(records, indent=2, allow_nan=False))
        return
    for line in map(_csv_line, [list(frame.columns), *(list(record.values()) for record in records)]):
        print(printable(line) if sys.stdout.isatty() else line)


def _csv_line(cells: Iterable[Any]) -> str:
    # With any other line ending, Python 3.11 leaves a carriage return unquoted, and it starts a new row.
    line = io.StringIO()
    csv.writer(line, lineterminator="\r\n").writerow(map(_csv_cell, cells))
    return line.getvalue().removesuffix("\r\n")


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, date):
        return value.isoformat()
    if hasattr(value, "item"):
        value = value.item()
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _csv_cell(value: Any) -> Any:
    if isinstance(value, dict | list):
        return json.dumps(value)
    return as_text(value) if isinstance(value, str) else value
