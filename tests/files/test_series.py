import subprocess
import sys
from importlib.resources import files

import pandas as pd
import pytest

from srgm_engine.cli.file_options import load_series
from srgm_engine.errors import InputError
from srgm_engine.guess.series import SeriesOptions, read_series, series_from_frame
from tests.support.saved_files import as_workbook, save

TANDEM = files("srgm_engine.demo") / "tandem.csv"


@pytest.fixture
def read(tmp_path):
    """Reads a file whose lines are written with spaces between them."""
    return lambda text, **options: load_series(save(tmp_path, text.replace(" ", "\n")), **options)


def points(series):
    return list(zip(series.cum_time.tolist(), series.cum_counts.tolist(), strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "cum_hours,cum_defects 10,5 30,8 45,8",
        "hours,defects 10,5 20,3 15,0",
        "cum_time,defects 0,0 10,5 30,3 45,0",
        "T,FC,E,F 10,5,1,x 30,3,2,y 45,0,3,z",
        "T,CFC,week 10,5,1 30,8,1 45,8,1",
        "T,FC,CFC 10,5,5 30,3,8 45,0,8",
        "week,hours,defects 52,10,5 1,20,3 3,15,0",
        "week,date,hours,defects 1,01/02/2024,10,5 1,02/02/2024,20,3 2,05/02/2024,15,0",
        "day,hours,defects Mon,10,5 Fri,20,3 Mon,15,0",
    ],
)
def test_grouped_layouts(read, text):
    (series,) = read(text)
    assert points(series) == [(10, 5), (30, 8), (45, 8)]
    assert (series.release, series.exact, series.observed_until) == ("data", False, 45)


@pytest.mark.parametrize(
    "text",
    [
        "defects 0 5 3",
        "FC 0 5 3",
        "week,cum_defects 0,0 1,0 2,5 3,8",
        "week,defects 2024-W52,0 2025-W01,5 2025-W02,3",
        "date,defects 2024-01-04,0 2024-01-05,5 2024-01-08,3",
        "date,defects 2024-01-31,0 2024-02-29,5 2024-03-31,3",
    ],
)
def test_without_a_time_column_each_row_is_one_period(read, text):
    assert points(read(text)[0]) == [(1, 0), (2, 5), (3, 8)]


@pytest.mark.parametrize(
    ("text", "until"),
    [
        ("failure_time 3 33 33", 33),
        ("failure_time,observed_until 3,50 33,50 33,50", 50),
        ("failure_time,observed_until 3, 33, 33,50", 50),
        ("FN,IF,FT 1,3,3 2,30,33 3,0,33", 33),
        ("FN,IF 1,3 2,30 3,0", 33),
        ("FT,failures 3,1 33,1 33,1", 33),
    ],
)
def test_failure_time_layouts(read, text, until):
    (series,) = read(text)
    assert points(series) == [(3, 1), (33, 2), (33, 3)]
    assert (series.exact, series.observed_until) == (True, until)


def test_periods_without_test_time_are_kept(read):
    assert points(read("hours,defects 0,2 10,5 0,1")[0]) == [(0, 2), (10, 7), (10, 8)]


def test_releases_keep_their_names_and_order_and_may_interleave(read):
    later, earlier = read("release,week,defects 3.10,1,4 3.1,1,9 3.10,2,1 3.1,2,2")
    assert (later.release, points(later)) == ("3.10", [(1, 4), (2, 5)])
    assert (earlier.release, points(earlier)) == ("3.1", [(1, 9), (2, 11)])


def test_thousands_are_told_from_a_cumulative_column_that_would_fall(read):
    assert points(read("cum_hours;cum_defects 968;24 1.430;27")[0]) == [(968, 24), (1430, 27)]


@pytest.mark.parametrize(
    ("text", "option", "cumulative", "per_period"),
    [
        ("defects 2 6 8 9", "defects_are", (4, 9), (4, 25)),
        ("hours,defects 10,4 20,1 30,2 40,0", "time_is", (40, 7), (100, 7)),
        ("time,defects 10,4 20,1", "time_is", (20, 5), (30, 5)),
    ],
)
def test_a_column_that_could_be_either_names_the_setting(read, text, option, cumulative, per_period):
    with pytest.raises(InputError, match=f"cumulative or per period.*--{option.replace('_', '-')}"):
        read(text)
    assert points(read(text, **{option: "cumulative"})[0])[-1] == cumulative
    assert points(read(text, **{option: "per-period"})[0])[-1] == per_period


@pytest.mark.parametrize(
    ("counts", "total"), [("1 2 4 8 16 32", 63), ("1 2 3 4 5 6", 21), ("1 3 4 8 9 15", 40)]
)
def test_counts_that_never_slow_down_are_per_period_with_a_warning(read, caplog, counts, total):
    assert points(read(f"defects {counts}")[0])[-1] == (6, total)
    assert "--defects-are" in caplog.text


def test_constant_counts_and_hours_are_per_period(read, caplog):
    assert points(read("hours,defects" + " 40,5" * 8)[0])[-1] == (320, 40)
    assert not caplog.text


def test_growth_curves_under_a_per_period_name_are_refused(read):
    for _, release in pd.read_csv(TANDEM).groupby("release"):
        with pytest.raises(InputError, match="cumulative or per period"):
            series_from_frame(pd.DataFrame({"defects": release.cum_defects}))
    with pytest.raises(InputError, match="cumulative or per period"):
        read("defects 1 2 3 5 20 40 60 70 75 77")


def test_a_running_total_with_one_slip_is_not_taken_as_per_period(read):
    with pytest.raises(InputError, match="cumulative or per period"):
        read("defects 16 24 27 33 31 49 54 58 69 75 81")


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("hours,defects 40,4 40,1 40,2 40,0", (160, 7)),
        ("hours,defects 40,4 40,1 42,2 42,0 45,1", (209, 8)),
        ("defects 5 10 27 82 94 61 77 111", (8, 467)),
        ("FC 1 2 3 4 5", (5, 15)),
    ],
)
def test_ordinary_amounts_per_period_raise_no_doubt(read, text, last):
    assert points(read(text)[0])[-1] == last


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("cum_defects 5 9 8", "line 4: '8' is less than 9 in line 3"),
        ("cum_hours,defects 20,1 10,2", "'cum_hours', line 3: '10' is less than 20"),
        ("failure_time 30 3", "line 3.*--time-is"),
        ("hours,defects 5,1 5,", "'defects', line 3: the cell is empty"),
        ("hours,defects 5,1 ,2 5,1", "'hours', line 3: the cell is empty"),
        ("defects 5 -1", "line 3: '-1' is negative"),
        ("defects 5 n/a", "line 3: 'n/a' is not a number"),
        ("defects 5 1e300", "line 3.*over the limit"),
        ("hours;defects 5;3 1.250;2", "'1.250' in line 3.*--decimal"),
        ("week,defects 1,5 2,3 2,3", "line 4: '2' is also in line 3"),
        ("week,hours,defects 1,4,5 3,4,3 2,4,3", "line 4: '2' comes after '3' in line 3"),
        ("date,defects 2024-01-15,1 2024-01-08,5", "line 3.*oldest first"),
        ("week,defects 1,5 2,3 4,1", "line 4: '4' follows '2'.*--time-column"),
        ("date,defects 2024-01-01,5 2024-01-08,3 2024-01-22,1", "line 4.*each row is one period"),
        ("week,defects 1,5 2,3 Later,9", "line 4: 'Later' names no period"),
        ("release,defects A,5 ,3", "line 3: the cell is empty"),
        ("release,defects R1,5 r1,3", "line 3: 'r1' differs"),
        ("FC,CFC 5,5 3,9", "line 3: '3' disagrees with 'CFC', which rises by 4"),
        ("FN,FT 1,3 3,9", "line 3.*one row for each failure"),
        ("failure_time,defects 3,2 9,1", "line 2.*one row for each failure"),
        ("failure_time,observed_until 3,8 9,8", "line 2.*before the last failure"),
        ("failure_time,observed_until 3,20 9,30", "line 3: '30' differs from line 2"),
        ("cpu_hours,defects 5,3 4,1", '--time-column "cpu_hours"'),
        ("cum_huors,defects 5,3 9,1", '--time-column "cum_huors"'),
        ("defects,Defects 1,2", "two different columns"),
        ("week,found 1,2", "'week', 'found'.*--defects-column"),
        ("week,defects", "no rows of data"),
    ],
)
def test_a_wrong_file_names_the_cause(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_missing_week_can_be_kept_or_ignored(read):
    text = "week,defects 1,5 2,3 4,1"
    assert points(read(text, time_column="week")[0])[-1] == (4, 9)
    assert points(read(text, time_column="none")[0])[-1] == (3, 9)


def test_columns_can_be_named(read):
    text = "build,effort,found a,5,3 a,4,1"
    names = {"release_column": "Build", "time_column": "effort", "defects_column": "found"}
    (series,) = read(text, **names, time_is="per-period", defects_are="per-period")
    assert (series.release, points(series)) == ("a", [(5, 3), (9, 4)])
    with pytest.raises(InputError, match="Did you mean 'effort'"):
        read(text, **{**names, "time_column": "efort"})


def test_too_many_periods_are_refused(read):
    with pytest.raises(InputError, match="limit of 100,000 rows"):
        read("defects" + " 1" * 100_001)


def test_versions_that_a_spreadsheet_shortened_are_not_merged(tmp_path, caplog):
    rows = [["release", "defects"], [3.1, 5], [3.9, 4], [3.10, 2]]
    with pytest.raises(InputError, match=r"row 4.*may stand for 3\.10"):
        read_series(save(tmp_path, as_workbook(rows)))
    read_series(save(tmp_path, as_workbook(rows[:3])))
    assert "3.10 becomes 3.1" in caplog.text


def test_woods_data():
    series = read_series(TANDEM)
    assert [(one.release, one.cum_counts[-1]) for one in series] == [
        ("R1", 100),
        ("R2", 120),
        ("R3", 61),
        ("R4", 42),
    ]
    assert points(series[0])[0] == (519, 16)


@pytest.mark.parametrize(
    ("option", "field", "column"),
    [("defects_column", "cum_counts", "cum_reports"), ("time_column", "cum_time", "cum_test_cases")],
)
def test_releases_that_lack_a_chosen_column_are_left_out_aloud(caplog, option, field, column):
    expected = pd.read_csv(TANDEM).dropna(subset=column).groupby("release")[column].agg(list).to_dict()
    series = read_series(TANDEM, SeriesOptions(**{option: column}))
    assert {one.release: getattr(one, field).tolist() for one in series} == expected
    assert "'R1'" in caplog.text


@pytest.mark.parametrize(("name", "time"), [("backtest.csv", "cum_time"), ("musa.csv", "failure_time")])
def test_public_data_reads_as_it_is(outside_data, name, time):
    expected = pd.read_csv(outside_data(name)).groupby("release")[time].agg(list)
    assert {
        one.release: one.cum_time.tolist() for one in read_series(outside_data(name))
    } == expected.to_dict()


def test_a_frame_gives_what_its_file_gives():
    frame = pd.read_csv(TANDEM)
    for shaped in (frame, frame.set_index(["release", "week"]), frame.convert_dtypes(), frame.astype(object)):
        assert list(map(points, series_from_frame(shaped))) == list(map(points, read_series(TANDEM)))


def test_a_frames_numbers_and_durations_are_not_ambiguous():
    frame = pd.DataFrame({"hours": pd.to_timedelta(["90min", "26h"]), "defects": [1.125, 2.125]})
    (series,) = series_from_frame(frame)
    assert (series.release, points(series)) == ("series", [(1.5, 1.125), (27.5, 3.25)])


def test_a_frames_errors_name_arguments():
    with pytest.raises(InputError, match=r"row 1.*defects_are='per-period'"):
        series_from_frame(pd.DataFrame({"cum_defects": [5, 4]}))
    with pytest.raises(InputError, match="time_is must be"):
        SeriesOptions(time_is="weekly")


@pytest.mark.slow
def test_reading_series_imports_nothing_heavy():
    code = (
        "import sys, srgm_engine.guess.series; print({'sqlalchemy', 'scipy', 'prefect'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
