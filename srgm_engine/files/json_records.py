"""Reads JSON objects as rows, as `gh issue list --json` and trackers' web APIs write them."""

import json
import re
from typing import Any

import numpy as np

from srgm_engine.errors import InputError
from srgm_engine.files import limits
from srgm_engine.files.grid import BATCH_ROWS, BLANKS, ColumnBuilder, Grid, IsHeader, header_key, no_header

_START = re.compile(r"""\s*(?:\[\s*[]{]|\{\s*")""")
_VALUE = re.compile(r"\S|$")
# Parsed JSON takes many times its size.
_MAX_CHARACTERS = 200_000_000


def is_json(lines: list[str]) -> bool:
    return bool(_START.match("".join(line[:100] for line in lines[:5])))


def read_json(text: str, name: str, is_header: IsHeader) -> Grid:
    limits.refuse_above(_MAX_CHARACTERS, len(text), "characters of JSON", name)
    records = _records(text, name)
    headers = list(dict.fromkeys(key for record in records for key in record))
    limits.refuse_size(len(records), len(headers), name)
    if not is_header([header_key(header) for header in headers]):
        raise no_header(name, [headers])
    builder = ColumnBuilder(len(headers))
    for start in range(0, len(records), BATCH_ROWS):
        builder.add([[_text(row.get(key)) for key in headers] for row in records[start : start + BATCH_ROWS]])
    return Grid(name, headers, builder.columns(), np.arange(1, len(records) + 1))


def _records(text: str, name: str) -> list[dict[str, Any]]:
    """One list, several in a row as paging gives them, or an object on each line."""
    records, position, decoder = [], 0, json.JSONDecoder(parse_float=str)
    text = text.strip(BLANKS)
    while position < len(text):
        try:
            value, end = decoder.raw_decode(text, position)
        except (ValueError, RecursionError) as error:
            raise InputError(f"{name} is not whole JSON: {error}. Export it again.") from None
        records += value if isinstance(value, list) else [value]
        position = next(_VALUE.finditer(text, end)).start()
    if not all(isinstance(record, dict) for record in records) or any(
        isinstance(record.get(key), dict | list)
        for record in records[:1]
        for key in ("issues", "fields", "value", "bugs")
    ):
        raise InputError(f"{name} is JSON, but no plain list with an object for each row. Export it as CSV.")
    return records


def _text(value: Any) -> str:
    """A label or a milestone is an object, which goes by its name."""
    if isinstance(value, list):
        return ", ".join(filter(None, map(_text, value)))
    if isinstance(value, dict):
        return _text(next((value[key] for key in ("name", "title", "login", "url") if key in value), None))
    return "" if value is None else str(value).encode(errors="replace").decode()
