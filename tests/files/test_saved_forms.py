"""However a file was saved, it gives the clean file's result."""

import codecs
import csv
from datetime import datetime, time, timedelta

import pytest

from srgm_engine.files.table import read_table
from srgm_engine.files.times import parse_times
from srgm_engine.guess.series import read_series
from tests.support.saved_files import as_ods, as_text, as_workbook, save

HEADER = ["release", "week", "hours", "defects"]
BODY = [
    ["Bêta", 1, 1.5, 1200],
    ["Bêta", 2, 1040.25, 12],
    ["Bêta", 3, 30, 0],
    ["3.10", 1, 24, 5],
    ["3.10", 2, 0.75, 2],
]
ROWS = [HEADER, *BODY]
CLEAN = as_text(ROWS)
EXPECTED = [("Bêta", [1.5, 1041.75, 1071.75], [1200, 1212, 1212]), ("3.10", [24, 24.75], [5, 7])]
TOTALS = ["Total", None, 1096.5, 1219]


def written(hours, first_count=1200):
    counts = [first_count, *(row[3] for row in BODY[1:])]
    return [HEADER, *([*row[:2], *cells] for row, *cells in zip(BODY, hours, counts, strict=True))]


def formatted(column, code):
    def prepare(book):
        for cell in book["Data"][column][1:]:
            cell.number_format = code

    return prepare


def merge_releases(book):
    book["Data"].merge_cells("A2:A4")
    book["Data"].merge_cells("A5:A6")


def hide_old(book):
    book["Old"].sheet_state = "hidden"


FORMS = {
    "clean": CLEAN,
    "utf-8 with bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "utf-16 without bom": CLEAN.encode("utf-16-le"),
    "utf-32": CLEAN.encode("utf-32"),
    "windows-1252": CLEAN.encode("cp1252"),
    "accents apart": CLEAN.replace("ê", "e\u0302", 1),
    "nul after a text": CLEAN.replace("Bêta", "Bêta\0", 1),
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "semicolons": as_text(ROWS, ";"),
    "tabs": as_text(ROWS, "\t"),
    "bars": as_text(ROWS, "|"),
    "excel unicode text": as_text(ROWS, "\t", lineterminator="\r\n").encode("utf-16"),
    "sep line": "sep=;\n" + as_text(ROWS, ";"),
    "all quoted": as_text(ROWS, quoting=csv.QUOTE_ALL),
    "spaces around quoted cells": as_text(ROWS, quoting=csv.QUOTE_ALL).replace(",", " , "),
    "text formulas": CLEAN.replace("3.10", '="3.10"'),
    "delimiter after every row": CLEAN.replace("\n", ",\n"),
    "delimiter after one row": CLEAN.replace("12\n", "12,\n"),
    "delimiter after the header": CLEAN.replace("\n", ",\n", 1),
    "decimal commas": as_text(written(["1,5", "1040,25", 30, 24, "0,75"]), ";"),
    "quoted decimal commas": as_text(written(["1,5", "1040,25", 30, 24, "0,75"])),
    "thousands commas": as_text(written([1.5, "1,040.25", 30, 24, 0.75], "1,200")),
    "thousands points": as_text(written(["1,5", "1.040,25", 30, 24, "0,75"], "1.200"), ";"),
    "thousands spaces": as_text(written(["1,5", "1\u202f040,25", 30, 24, "0,75"], "1\u00a0200"), ";"),
    "thousands apostrophes": as_text(written([1.5, "1'040.25", 30, 24, 0.75], "1'200"), ";"),
    "clock hours": as_text(written(["1:30", "1040:15", "30:00", "24:00:00", "0:45"])),
    "hours with units": as_text(written(["1h 30m", "1040h15", "30 hours", "24h", "45m"])),
    "header case and spacing": as_text([[" Release", "WEEK ", "Test Hours", "De fects"], *BODY]),
    "columns reversed": as_text([row[::-1] for row in ROWS]),
    "title": "QA figures, spring\n\n" + CLEAN,
    "title that is a column's name": "Defects\n" + CLEAN,
    "title with a stray quote": '"QA figures\n' + CLEAN,
    "summary above": "Defects\nRelease,4.2\nDefects,1219\n" + CLEAN,
    "title with other delimiters": "Defects, hours, weeks, teams, and more\n" + as_text(ROWS, ";"),
    "empty rows": as_text([HEADER, [], *BODY[:2], [""] * 4, ["  "], *BODY[2:], [], [""] * 4]),
    "totals row": as_text([*ROWS, TOTALS]),
    "totals row first": as_text([HEADER, ["Grand Total:", *TOTALS[1:]], *BODY]),
    "totals row without a label": as_text([*ROWS, [None, *TOTALS[1:]]]),
    "subtotals": as_text(
        [*ROWS[:4], ["Bêta Total", "", 1071.75, 1212], *BODY[3:], ["3.10", "Sum", 24.75, 7]]
    ),
    "footer and comment": as_text([*ROWS[:3], ["# holiday"], *ROWS[3:], TOTALS, [], ["Generated on 3 May"]]),
    "header again": as_text([*ROWS[:4], ["\ufeffrelease", *HEADER[1:]], *BODY[3:]]),
    "line breaks in cells": as_text([[*HEADER, "note"], *([*row, 'a, "b"\n\nc,d\r\n'] for row in BODY)]),
    "line break in the header": as_text([["release", "week", "test\nhours", "defects"], *BODY]),
    "last cells left out": as_text([[*HEADER, "note"], [*BODY[0], "slow start"], *BODY[1:]]),
    "ods": as_ods(ROWS),
    "xlsx": as_workbook(ROWS),
    "xlsx with title and totals": as_workbook([["Defects"], [], *([None, *row] for row in [*ROWS, TOTALS])]),
    "xlsx with other sheets": as_workbook({"Notes": [["Read me"]], "Data": ROWS, "Empty": []}),
    "xlsx with a hidden sheet": as_workbook({"Data": ROWS, "Old": ROWS[:3]}, hide_old),
    "xlsx with merged releases": as_workbook(ROWS, merge_releases),
    "xlsx with numbers as text": as_workbook(written(["1,5", 1040.25, "30", 24, 0.75])),
    "xlsx with durations": as_workbook(written([timedelta(hours=row[2]) for row in BODY])),
    "xlsx with clock times": as_workbook(
        written([time(1, 30), 1040.25, 30 / 24, 1, time(0, 45)]),
        lambda book: [setattr(book["Data"][cell], "number_format", "h:mm") for cell in ("C4", "C5")],
    ),
    "xlsx showing version 3.10": as_workbook(
        [*ROWS[:4], *([3.1, *row[1:]] for row in BODY[3:])], formatted("A", "0.00")
    ),
    "xlsx showing rounded hours": as_workbook(ROWS, formatted("C", "0.0")),
}


@pytest.mark.parametrize("form", FORMS)
def test_series_is_the_clean_files(tmp_path, form):
    series = read_series(save(tmp_path, FORMS[form]))
    assert [(one.release, one.cum_time.tolist(), one.cum_counts.tolist()) for one in series] == EXPECTED


MOMENTS = [datetime(2021, 9, 30, 17, 20), datetime(2026, 9, 1, 9), datetime(2024, 2, 3)]
DATE_FORMS = {
    "iso": as_text([["created"], *([moment] for moment in MOMENTS)]),
    "jira data center": "Created\n30/Sep/21 17:20\n01/Sep/26 09:00\n03/Feb/24 00:00\n",
    "jira cloud": "Created\n30/Sep/21 5:20 PM\n01/Sep/26 9:00 AM\n03/Feb/24 12:00 AM\n",
    "day first": "Created\n30.09.2021 17:20\n01.09.2026 09:00\n03.02.2024\n",
    "month first": "Created\n9/30/2021 5:20 PM\n9/1/2026 9:00 AM\n2/3/2024\n",
    "serial numbers": "Created\n44469.72222222\n46266.375\n45325\n",
    "date cells": as_workbook([["created"], *([moment] for moment in MOMENTS)]),
    "date cells counted from 1904": as_workbook(
        [["created"], *([moment] for moment in MOMENTS)],
        lambda book: setattr(book, "epoch", datetime(1904, 1, 1)),
    ),
}


@pytest.mark.parametrize("form", DATE_FORMS)
def test_dates_are_the_clean_files(tmp_path, form):
    table = read_table(save(tmp_path, DATE_FORMS[form]), is_header=lambda keys: "created" in keys)
    assert parse_times(table.column(0), "Europe/Berlin", None, table.origin(0)).values.tolist() == MOMENTS
