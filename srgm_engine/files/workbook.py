"""Reads one sheet of an xlsx, xls or ods workbook."""

import io
import zlib
from dataclasses import dataclass
from datetime import time, timedelta
from itertools import islice
from typing import Any
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile, ZipFile

import numpy as np
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from srgm_engine.errors import InputError
from srgm_engine.files import limits
from srgm_engine.files.grid import (
    BATCH_ROWS,
    BLANKS,
    ColumnBuilder,
    Grid,
    HeaderNotFound,
    IsHeader,
    find_header,
    merged_header,
    no_header,
)
from srgm_engine.files.origin import Setting, listed, quoted
from srgm_engine.files.xlsx import SheetXml

# zipfile raises RuntimeError for an encrypted part or an unknown compression.
_DAMAGED = (CalamineError, BadZipFile, ParseError, EOFError, RuntimeError, zlib.error)


@dataclass(frozen=True)
class _Sheet:
    name: str
    cells: CalamineSheet
    xml: SheetXml

    def top(self) -> list[list[str]]:
        rows = self.cells.to_python(skip_empty_area=False, nrows=limits.MAX_HEADER_ROW)
        return [[_text(cell).strip(BLANKS) for cell in row] for row in rows]


class _Shown(str):
    """A number cell, with the trailing zeros that the sheet shows."""


_NUMBERS = (float, int, _Shown)


def read_workbook(data: bytes, name: str, sheet: str | None, is_header: IsHeader, setting: Setting) -> Grid:
    try:
        archive = ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
        size = sum(member.file_size for member in archive.infolist()) if archive else len(data)
        limits.refuse_above(limits.MAX_UNPACKED_BYTES, size, "bytes when unzipped", name)
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            titles = [_title(book, sheet, name)] if sheet else _visible_titles(book)
            sheets = [_load(book, archive, title, name) for title in titles]
        return _grid(
            sheets[0] if len(sheets) == 1 else _sheet_with_header(sheets, name, is_header, setting), is_header
        )
    except _DAMAGED as error:
        raise InputError(
            f"{name} cannot be opened as a spreadsheet ({error}). "
            "Save it again as xlsx or CSV, with no password."
        ) from None


def _title(book: CalamineWorkbook, sheet: str, name: str) -> str:
    if sheet in book.sheet_names:
        return sheet
    alike = [title for title in book.sheet_names if title.casefold().split() == sheet.casefold().split()]
    if len(alike) != 1:
        raise InputError(f"{name} has no sheet {quoted(sheet)}. Its sheets are {listed(book.sheet_names)}.")
    return alike[0]


def _visible_titles(book: CalamineWorkbook) -> list[str]:
    return [
        sheet.name
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
    ]


def _load(book: CalamineWorkbook, archive: ZipFile | None, title: str, file: str) -> _Sheet:
    name = f"{file}, sheet {quoted(title)}"
    xml = SheetXml(archive, title)
    xml.refuse_if_huge(name)
    return _Sheet(name, book.get_sheet_by_name(title), xml)


def _sheet_with_header(sheets: list[_Sheet], name: str, is_header: IsHeader, setting: Setting) -> _Sheet:
    fitting = [sheet for sheet in sheets if find_header(sheet.top(), is_header) is not None]
    if len(fitting) == 1:
        return fitting[0]
    titles = [sheet.cells.name for sheet in fitting or sheets]
    if not fitting:
        raise HeaderNotFound(f"{name} has no header row with the columns needed in sheets {listed(titles)}.")
    raise InputError(
        f"{name} has several sheets that could be meant: {listed(titles)}. "
        f"Choose one, such as {setting('sheet', titles[0])}. If they belong together, as open and closed "
        "bugs do, put their rows on one sheet."
    )


def _grid(sheet: _Sheet, is_header: IsHeader) -> Grid:
    top = sheet.top()
    position = find_header(top, is_header)
    if position is None:
        raise no_header(sheet.name, top)
    headers = merged_header(top[position - 1] if position else [], top[position])
    rows = _rows_as_shown(sheet, position)
    builder = ColumnBuilder(len(headers))
    numbers = [np.zeros((0, len(headers)), dtype=bool)]
    body = islice(rows, position + 1, None)
    while batch := list(islice(body, BATCH_ROWS)):
        builder.add([[cell if type(cell) is str else _text(cell) for cell in row] for row in batch])
        numbers.append(np.array([[type(cell) in _NUMBERS for cell in row] for row in batch]))
    lines = np.arange(position + 2, len(rows) + 1)
    return Grid(sheet.name, headers, builder.columns(), lines, number_cells=list(np.concatenate(numbers).T))


def _rows_as_shown(sheet: _Sheet, header: int) -> list[list[Any]]:
    rows: list[list[Any]] = sheet.cells.to_python(skip_empty_area=False)

    def in_body(row: int, column: int) -> bool:
        return header < row < len(rows) and column < len(rows[row])

    for row, column, error in sheet.xml.errors():
        if in_body(row, column):
            rows[row][column] = error
    for row, column, decimals in sheet.xml.fixed_decimals():
        if in_body(row, column) and type(number := rows[row][column]) in (float, int):
            shown = f"{number:.{decimals}f}"
            rows[row][column] = _Shown(shown) if float(shown) == number else number
    # A label merged down several rows belongs to each. A merged number is not repeated: it would add up.
    for (row, column), (last, _) in sheet.cells.merged_cell_ranges or []:
        if in_body(row, column) and type(label := rows[row][column]) not in (*_NUMBERS, timedelta, time):
            for cells in rows[row + 1 : last + 1]:
                if any(cell != "" for cell in cells):
                    cells[column] = label
    return rows


def _text(cell: object) -> str:
    """A cell as text that the value parsers read back in only one way."""
    if isinstance(cell, float):
        # Spreadsheets keep 15 digits; the rest is the noise of binary sums.
        return f"{cell:.15g}"
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(abs(cell).total_seconds()), 60)
        return f"{'-' if cell < timedelta(0) else ''}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(cell)
