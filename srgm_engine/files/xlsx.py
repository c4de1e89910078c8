"""What calamine does not tell about an xlsx sheet: its size before loading, and how some cells are shown."""

import re
from collections.abc import Iterator
from contextlib import suppress
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

from srgm_engine.files import limits

_DIMENSION = re.compile(rb'<dimension ref="(?:\w+:)?([A-Z]+)(\d+)"')
_FILLED_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>/]*>(?!</c>)')
_ERROR_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>]*>(?:<f[^<]*(?:</f>)?)?<v>([^<]+)</v>')
_TWO_DECIMALS = "2"


class SheetXml:
    """Empty for a workbook of another kind, or with its parts in unusual places."""

    def __init__(self, archive: ZipFile | None, title: str) -> None:
        self._xml, self._decimals = b"", {}
        with suppress(KeyError):
            if archive:
                self._xml = archive.read(_sheet_path(archive, title))
                self._decimals = _fixed_decimals(archive)

    def refuse_if_huge(self, name: str) -> None:
        """Calamine allocates the whole rectangle, so one stray cell in a far corner would exhaust memory."""
        declared = _DIMENSION.search(self._xml, 0, 5000)
        # Formatting alone can inflate the declared size, and some programs always declare one cell.
        if declared and 1 < int(declared[2]) * (_column(declared[1]) + 1) <= limits.MAX_SHEET_CELLS:
            return
        letters, height = set(), 0
        for cell in _FILLED_CELL.finditer(self._xml):
            letters.add(cell[1])
            height = int(cell[2])
        width = max(map(_column, letters), default=0) + 1
        limits.refuse_above(limits.MAX_SHEET_CELLS, height * width, "cells up to the last one in use", name)

    def errors(self) -> Iterator[tuple[int, int, str]]:
        """Row, column and text of cells such as #REF!, which calamine gives as empty."""
        if b't="e"' in self._xml:
            for cell in _ERROR_CELL.finditer(self._xml):
                yield int(cell[2]) - 1, _column(cell[1]), cell[3].decode()

    def fixed_decimals(self) -> Iterator[tuple[int, int, int]]:
        """Row, column and decimals of cells with a format such as 0.00, which shows version 3.1 as 3.10."""
        if self._decimals:
            styles = b"|".join(self._decimals)
            for cell in re.finditer(rb'<c r="([A-Z]+)(\d+)"[^>]*? s="(%b)"[^>/]*>' % styles, self._xml):
                yield int(cell[2]) - 1, _column(cell[1]), self._decimals[cell[3]]


def _sheet_path(archive: ZipFile, title: str) -> str:
    sheets = fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet")
    ids = {
        sheet.get("name"): value for sheet in sheets for key, value in sheet.items() if key.endswith("}id")
    }
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = {link.get("Id"): link.attrib["Target"] for link in links}[ids[title]]
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _fixed_decimals(archive: ZipFile) -> dict[bytes, int]:
    """By style number."""
    styles = fromstring(archive.read("xl/styles.xml"))
    codes = {code.get("numFmtId"): code.get("formatCode", "") for code in styles.iterfind("{*}numFmts/*")}
    codes.setdefault(_TWO_DECIMALS, "0.00")
    used = (codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/*"))
    return {b"%d" % style: len(code) - 2 for style, code in enumerate(used) if re.fullmatch(r"0\.0+", code)}


def _column(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number - 1
