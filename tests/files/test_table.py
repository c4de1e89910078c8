import gzip

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from srgm_engine.errors import InputError
from srgm_engine.files import limits
from srgm_engine.files.origin import in_section
from srgm_engine.files.table import HeaderNotFound, header_key, read_table
from tests.support.saved_files import as_text, as_workbook, save


@pytest.fixture
def read(tmp_path):
    return lambda content, **options: read_table(
        save(tmp_path, content), is_header=lambda keys: "id" in keys, **options
    )


def cells(table, position):
    return table.column(position).fillna("").tolist()


def test_header_keys_fold_case_spacing_and_punctuation():
    assert header_key(" Affects Version/s") == header_key("affects_versions") == "affectsversions"


def test_repeated_headers_are_kept(read):
    table = read("ID,Affects Version/s,Affects Version/s\n1, 3.10 ,\n")
    assert table.headers == ["ID", "Affects Version/s", "Affects Version/s"]
    assert table.find("affects versions", "id") == [1, 2, 0]
    assert cells(table, 1) == ["3.10"]
    assert table.column(2).isna().all()


def test_lines_are_those_of_the_file(read):
    table = read('Title\n\nid,text\n1,"a\nb"\n\n2,NA\nTotal,2\nMade by hand\n')
    assert table.lines.tolist() == [4, 7]
    assert cells(table, 1) == ["a\nb", "NA"]
    assert table.skipped == ((8, "totals", "Total, 2"), (9, "note", "Made by hand"))


def test_lines_of_a_sheet_are_its_rows(read):
    table = read(as_workbook([[], [], [None, "id", "v"], [None, 1, 3.1], [], [None, 2, "3.10"]]))
    (version,) = table.find("v")
    assert table.lines.tolist() == [4, 6]
    assert cells(table, version) == ["3.1", "3.10"]
    assert table.held_numbers(version).tolist() == [True, False]


def test_error_cells_are_not_empty(read):
    assert cells(read(as_workbook([["id", "hours"], [1, "#REF!"], [2, 0.1 + 0.2]])), 1) == ["#REF!", "0.3"]


@pytest.mark.parametrize(
    "content",
    [
        "summary,id,priority\nCrash,1,Minor\nTotal is wrong,2,Major\n",
        "summary,id,created\nCrash,1,2024-01-02\nWrong total,2,2024-01-03\n",
        "release,id\nTotal,1\nTotal,2\n",
        "id,note,hours\n1,build 5,3\n2,total outage,4\n",
        "id,hours\n1,2\n2,2\n3,4\n",
        "id,hours\n0,0\n0,0\n0,0\n5,5\n5,5\n",
    ],
)
def test_data_that_resembles_totals_is_kept(read, content):
    assert len(read(content)) == content.count("\n") - 1


def test_sums_under_every_column_are_totals(read):
    assert read("id,hours\n4,10\n9,20\n2,15\n1,5\n16,50\n").skipped == ((6, "totals", "16, 50"),)


@pytest.mark.parametrize(
    ("content", "line"),
    [
        ("id,hours\n1,5\n2,1,500\n3,5\n", 3),
        ("id,hours\n1,5,5\n2,1,5\n", 2),
        ("id,hours\n1,5\n2,5,,,x\n", 3),
        ("id,hours,note\n1,5,\n2,1,500,\n3,5,\n", 3),
        ("id,week,hours,note\n1,1,5,\n2,5,\n3,3,5,\n", 3),
        ("id,hours,cases\n1,5,9\n2,7\n3,5,9\n4,5,9\n", 3),
        ("id,created,status\n1,2024-01-02,Open\n2,Open\n", 3),
        ("id,severity,resolution\n1,Major,Fixed\n2,Fixed\n", 3),
    ],
)
def test_a_row_that_may_have_slipped_is_named(read, content, line):
    with pytest.raises(InputError, match=rf"line {line}, has \d cells where the header has"):
        read(content)


def test_rows_that_end_early_are_pointed_out(read, caplog):
    assert cells(read("id,status,note\n1,Open,slow\n2,Done\n"), 2) == ["slow", ""]
    assert "line 3" in caplog.text


@pytest.mark.parametrize(
    "rest",
    ['2,"b,5\n3,c,6\n', '2,b,"5', '2,b,"5\n', '2,"b,5\n3,"c, d",6\n', '2,"b,5\n3,c,6\n4,d",7\n'],
)
def test_an_unclosed_quote_is_named(read, rest):
    with pytest.raises(InputError, match=r"line 3: a quote .* is not closed"):
        read("id,text,hours\n1,a,4\n" + rest)


def test_a_very_long_cell_is_read(read):
    assert cells(read(as_text([["id", "trace"], [1, "at x\n" * 50_000 + "end"]])), 1)[0].endswith("x\nend")


@settings(max_examples=60, deadline=None)
@given(st.lists(st.text('ab ,;\t"\n\ré', max_size=8), min_size=1, max_size=5), st.sampled_from(",;\t"))
def test_any_text_survives_saving(tmp_path_factory, texts, delimiter):
    rows = [["id", "text", "n"], *([number, text, 7] for number, text in enumerate(texts))]
    path = save(tmp_path_factory.mktemp("saved"), as_text(rows, delimiter, lineterminator="\r\n"))
    table = read_table(path, is_header=lambda keys: "id" in keys)
    assert cells(table, 1) == [text.strip() for text in texts]


@pytest.mark.parametrize(
    ("word", "encoding"), [("Выпуск", "cp1251"), ("リリース", "cp932"), ("版本一", "gbk")]
)
def test_another_code_page_needs_its_name(read, word, encoding):
    content = f"id,release\n1,{word}\n".encode(encoding)
    with pytest.raises(InputError, match=r"line 2.*encoding = .* under \[tracker.reports\]"):
        read(content, setting=in_section("tracker.reports"))
    assert cells(read(content, encoding=encoding), 1) == [word]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("id\né\n".encode() + "ошибка\n".encode("cp1251"), {}, "UTF-8 in part, but line 3"),
        (b"id\n1\n\xe9\n", {"encoding": "utf-8"}, "line 3, is not utf-8"),
        ("id\n1\n", {"encoding": "klingon"}, "not a known encoding"),
        ("id\n1\n", {"sheet": "Data"}, "has no sheets"),
        (gzip.compress(b"id\n1\n" * 50), {}, "not a text file"),
        ("<html><table><tr><td>id", {}, "web page"),
        (as_workbook([["id"], [1]])[:900], {}, "cannot be opened as a spreadsheet"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), {}, "cannot be opened as a spreadsheet"),
        (as_workbook({"A": [["id"]], "B": [["id"]]}), {}, "several sheets.*'A', 'B'.*--sheet"),
        (as_workbook({"A": [["id"]]}), {"sheet": "C"}, "no sheet 'C'. Its sheets are 'A'"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_says_why(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, **options)


@pytest.mark.parametrize(
    ("content", "message"),
    [("", "is empty"), ("a;b\n1;2\n", "it has 'a', 'b'"), (as_workbook([]), "is empty")],
    ids=["empty", "other columns", "empty sheet"],
)
def test_a_missing_header_shows_what_is_there(read, content, message):
    with pytest.raises(HeaderNotFound, match=message):
        read(content)


def test_a_missing_file_or_a_folder_is_an_input_error(tmp_path):
    for path in (tmp_path / "none.csv", tmp_path):
        with pytest.raises(InputError, match="cannot be read"):
            read_table(path, is_header=any)


def test_a_sheet_is_chosen_by_name_in_any_case(read):
    book = as_workbook({"3.1": [["id"], [1]], "Release 31": [["id"], [2]]})
    assert cells(read(book, sheet="release 31"), 0) == ["2"]


def test_a_file_over_the_size_limit_is_refused_unread(tmp_path):
    path = tmp_path / "huge.csv"
    with path.open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 500,000,000 bytes"):
        read_table(path, is_header=any)


def test_too_many_rows_are_refused(read, monkeypatch):
    with pytest.raises(InputError, match="limit of 2,000,000 rows"):
        read("id\n" + "1\n" * 2_100_000)
    monkeypatch.setattr(limits, "MAX_ROWS", 10)
    with pytest.raises(InputError, match="limit of 10 rows"):
        read("id\n" + '"1"\n' * 11)


def test_a_stray_cell_in_a_sheets_far_corner_is_refused(read):
    with pytest.raises(InputError, match="cells up to the last one in use"):
        read(as_workbook([["id"], [1]], lambda book: book["Data"].cell(1_000_000, 16_000, "x")))


def test_formatting_in_a_far_corner_does_no_harm(read):
    def colour(book):
        book["Data"].cell(1_000_000, 16_000).number_format = "0.00"

    assert len(read(as_workbook([["id"], [1]], colour))) == 1
