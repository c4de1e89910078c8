from datetime import UTC, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from srgm_engine.errors import InputError
from srgm_engine.files.numbers import parse_flags, parse_hours, parse_numbers
from srgm_engine.files.origin import Origin, in_section
from srgm_engine.files.times import parse_times

ORIGIN = Origin("hours", "log {}".format, in_section("tracker.test_hours"))


def column(*cells):
    return pd.Series(cells, index=range(7, 7 + len(cells)), dtype="str")


def times(*cells, zone="Europe/Berlin", day_first=None, origin=ORIGIN):
    return parse_times(column(*cells), zone, day_first, origin)


@pytest.mark.parametrize(
    ("cells", "delimiter", "options", "expected"),
    [
        (["1.234", "2.5"], ";", {}, [1.234, 2.5]),
        (["1.234", "2,5"], ";", {}, [1234, 2.5]),
        (["1,234", "0,125"], ";", {}, [1.234, 0.125]),
        (["1,234", "1,234,567"], ";", {}, [1234, 1234567]),
        (["12,34,567.5"], ";", {}, [1234567.5]),
        (["1.234", "7"], ",", {}, [1.234, 7]),
        (["519", "1,430"], ",", {}, [519, 1430]),
        (["1.234", "7"], ";", {"whole": True}, [1234, 7]),
        (["950", "1.000"], ";", {"whole": True}, [950, 1000]),
        (["1.234"], ",", {"decimal": ","}, [1234]),
        (["968", "1.430"], ";", {"plausible": lambda values: values[1] > values[0]}, [968, 1430]),
        (["1e3", "1,5E-1", "\u22122", "+3", ",5"], ";", {}, [1000, 0.15, -2, 3, 0.5]),
    ],
)
def test_numbers_follow_the_columns_evidence(cells, delimiter, options, expected):
    parsed = parse_numbers(column(*cells), Origin("x", delimiter=delimiter), **options)
    assert parsed.values.tolist() == expected


@pytest.mark.parametrize(
    ("cells", "delimiter", "whole"),
    [(["5", "1.234"], ";", False), (["5", "1,234"], ",", False), ([None, "16.000", "24.000"], "\t", True)],
)
def test_an_ambiguous_number_names_row_value_and_setting(cells, delimiter, whole):
    origin = Origin(ORIGIN.column, ORIGIN.row, ORIGIN.setting, delimiter)
    with pytest.raises(
        InputError, match=rf"'{cells[1]}' in log 8 .*decimal = \",\" under \[tracker.test_hours"
    ):
        parse_numbers(column(*cells), origin, whole=whole)


def test_mixed_decimal_marks_are_refused_until_one_is_chosen():
    with pytest.raises(InputError, match=r"'1\.5' in log 7 and '2,5' in log 8"):
        parse_numbers(column("1.5", "2,5"), ORIGIN)
    assert parse_numbers(column("1.5", "2,5"), ORIGIN, ".").unreadable.tolist() == [False, True]


def test_number_cells_keep_their_point_whatever_the_setting():
    origin = Origin("x", number_cells=pd.Series({7: True, 8: False}))
    assert parse_numbers(column("1.234", "1.234"), origin, ",").values.tolist() == [1.234, 1234]


@pytest.mark.parametrize("parse", [parse_numbers, parse_hours])
def test_what_is_no_number_is_unreadable_and_an_empty_cell_is_not(parse):
    wrong = ["nan", "inf", "1e999", "1 2", "1,2,3", "5%", "about 3", "1y 2h", "1:75", "h", "-", "2024-01-02"]
    parsed = parse(column(None, " ", *wrong), ORIGIN)
    assert parsed.values.isna().all()
    assert parsed.unreadable.tolist() == [False, False] + [True] * len(wrong)


@pytest.mark.parametrize(
    "cell",
    ["1.5", "1,5", "1:30", "01:30:00", "1h 30m", "1H30", "90 min", "1,5 h", "1 hour, 30 minutes", "5400s"],
)
def test_an_hour_and_a_half(cell):
    assert parse_hours(column(cell, "1 day, 2:00:00"), ORIGIN).values.tolist() == [1.5, 26]


@pytest.mark.parametrize(
    "cell",
    [
        "2021-09-30 17:20",
        "2021-09-30T17:20:00.000000000",
        "2021-09-30T15:20:00Z",
        "2021-09-30 20:50:00+05:30",
        "2021-09-30T11:20:00.000-0400",
        "2021-09-30 15:20:00+00",
        "2021-09-30 08:20:00 PDT",
        "2021-09-30 15:20 UTC",
        "2021/9/30 17:20",
        "30/Sep/21 17:20",
        "30/sept./21 5:20\u202fpm",
        "30. September 2021 17:20",
        "Sep 30th, 2021 at 5:20 p.m.",
        "Thu, 30 Sep 2021 16:20:00 +0100",
        "30-09-21 17:20",
        "9/30/2021, 5:20:00 PM",
        "44469,7222222",
        "1633015200",
        "1633015200000",
    ],
)
def test_one_moment_in_many_spellings(cell):
    parsed = times(cell, "2021-01-01T00:00:00Z", None)
    assert parsed.values.dtype == "datetime64[us]"
    assert parsed.values.tolist() == [datetime(2021, 9, 30, 17, 20), datetime(2021, 1, 1, 1), pd.NaT]
    assert not parsed.unreadable.any()


@pytest.mark.slow
@settings(max_examples=30, deadline=None)
@given(st.datetimes(datetime(1971, 1, 1), datetime(2060, 1, 1)), st.integers(-48, 56))
def test_offsets_agree_with_the_standard_library(moment, quarters):
    written = moment.replace(tzinfo=UTC).astimezone(timezone(timedelta(minutes=15 * quarters)))
    expected = written.astimezone(ZoneInfo("America/New_York")).replace(tzinfo=None)
    parsed = times(written.isoformat(), f"{written:%d %b %Y %I:%M:%S.%f %p %z}", zone="America/New_York")
    assert parsed.values.tolist() == [expected, expected]


def test_an_abbreviation_of_several_zones_is_read_only_in_its_own():
    assert times("2021-07-01 10:00 BST", zone="Europe/London").values.tolist() == [datetime(2021, 7, 1, 10)]
    assert times("2021-07-01 10:00 BST").unreadable.all()


def test_impossible_times_are_unreadable_and_spoil_no_others():
    wrong = [
        "2021-02-30",
        "0000-00-00",
        "2021-01-01 25:00",
        "31/Foo/21",
        "1/Sep/21 13:00 PM",
        "soon",
        "2021",
        "7",
    ]
    parsed = times("2021-02-28", *wrong, "9999-12-31 23:59:59Z0", "9999-12-31 23:00-05:00")
    assert parsed.values.iloc[0] == datetime(2021, 2, 28)
    assert parsed.unreadable.tolist() == [False] + [True] * (len(wrong) + 2)


def test_far_years_are_read_for_the_caller_to_judge():
    parsed = times("1900-01-01", "2204-05-06T10:00Z", "0021-09-30", "9999-12-31", "31/12/1600")
    assert parsed.values.dt.year.tolist() == [1900, 2204, 21, 9999, 1600]


def test_dates_that_fit_both_orders_name_the_setting():
    cells = "03/03/2024", "01/02/2024"
    with pytest.raises(InputError, match=r"'01/02/2024' in log 8 could be 1 February.*day_first = true"):
        times(*cells)
    assert times(*cells, day_first=True).values.dt.month.tolist() == [3, 2]
    assert times(*cells, day_first=False).values.dt.month.tolist() == [3, 1]
    assert times(*cells, "13/02/2024").values.dt.month.tolist() == [3, 2, 2]


def test_dates_in_both_orders_are_refused():
    with pytest.raises(InputError, match=r"'13/01/2024' in log 7.*'01/14/2024' in log 8"):
        times("13/01/2024", "01/14/2024")


def test_short_years_that_come_first_are_not_taken_for_days():
    with pytest.raises(InputError, match="start with the year"):
        times("24/01/15", "24/01/22", "24/02/03")
    assert times("15/01/24", "22/01/24", "03/02/24").values.dt.year.tolist() == [2024] * 3


def test_dates_that_a_spreadsheet_half_converted_are_refused():
    cells = "2024-01-03", "2024-04-03", "2024-08-03", "2024-11-03", "15/03/2024 10:00"
    sheet = Origin("x", number_cells=pd.Series(False, range(20)))
    with pytest.raises(InputError, match="swapped"):
        times(*cells, origin=sheet)
    assert not times(*cells, "2024-03-20", origin=sheet).unreadable.any()


def test_flags():
    parsed = parse_flags(column("TRUE", "y", "1.0", "x", "No", "0", None, "maybe"))
    assert parsed.values.tolist() == [True] * 4 + [False] * 4
    assert parsed.unreadable.tolist() == [False] * 7 + [True]


@pytest.mark.parametrize("cells", [(), (None,)])
def test_columns_with_nothing_in_them(cells):
    for parsed in (times(*cells), parse_hours(column(*cells), ORIGIN), parse_flags(column(*cells))):
        assert parsed.unreadable.tolist() == [False] * len(cells)
