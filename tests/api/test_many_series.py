"""Many series at once give what each gives alone, and a frame's numbers what their text gives."""

import pandas as pd
import pytest

from benchmarks.fitting import simulate
from srgm_engine.api import InputError, fit, forecast

MANY = simulate(150)


@pytest.mark.parametrize(
    "call", [lambda f: fit(f, method=["ls", "ml"]), lambda f: forecast(f, 45)], ids=["fit", "forecast"]
)
def test_threads_and_batches_change_no_digit(call, monkeypatch):
    monkeypatch.setattr("srgm_engine.runtime.cores.usable_cores", lambda: 2)
    monkeypatch.setattr("srgm_engine.fit.curves._THREADS_FROM", 1)
    monkeypatch.setattr("srgm_engine.stats.curves.batch._MOST_SERIES", 40)
    together = call(MANY)
    for name in ("R0", "R77", "R149"):
        alone = call(MANY[MANY.release == name])
        assert together[together.release == name].to_csv(index=False) == alone.to_csv(index=False)


def test_a_sparse_column_of_names_or_of_no_use_is_read():
    frame = pd.DataFrame(
        {"release": 7, "hours": [1, 1, 1, 1, 1], "defects": [64, 32, 16, 8, 4], "x": [9, 0, 3, 0, 1]}
    )
    assert fit(frame.astype("Sparse[int64]"))["total_defects"].tolist() == pytest.approx([128], rel=1e-5)


def test_the_result_is_an_ordinary_frame():
    fits = fit(MANY[MANY.release == "R0"], ["goel_okumoto", "bemar"], planned_weeks=40)
    pd.testing.assert_frame_equal(fits, pd.DataFrame(fits.to_dict("list")), check_dtype=False)
    assert fits.dtypes[["release", "week", "total_defects", "parameters"]].tolist() == [
        "str",
        "int64",
        "float64",
        object,
    ]
    fits.columns.name, fits.loc[0, "release"], fits.loc[0, "sse"] = "changed", "other", 1.0
    assert fit(MANY[MANY.release == "R0"]).columns.name is None


WEEKS = pd.DataFrame(
    {
        "release": ["B", "A"] * 6,
        "week": [week for week in range(6) for _ in "BA"],
        "defects": [0, 0, 16, 32, 8, 16, 4, 8, 2, 4, 1, 2],
    }
)


@pytest.mark.parametrize(
    "dtype",
    ["int64", "uint8", "Int64", "float64", "float32", "int64[pyarrow]", "Sparse[int64]", "object", "str"],
)
def test_interleaved_releases_with_an_origin_in_every_type_of_column(dtype):
    fits = fit(WEEKS.astype({"week": dtype, "defects": dtype}).set_axis(range(50, 38, -1)))
    assert fits[["release", "week"]].to_numpy().tolist() == [["B", 5], ["A", 5]]
    assert fits["total_defects"].tolist() == pytest.approx([32, 64], rel=1e-5)


@pytest.mark.parametrize(
    ("column", "value", "problem"),
    [
        ("defects", None, "row 7: the cell is empty"),
        ("defects", -1, "row 7: '-1.0' is negative"),
        ("defects", float("inf"), "row 7: 'inf' is not a number"),
        ("week", 2, "row 7: '2.0' is also in row 5"),
        ("release", "a", "row 7: 'a' differs from an earlier release"),
        ("release", " ", "row 7: the cell is empty"),
    ],
)
def test_a_wrong_number_is_named_by_its_row(column, value, problem):
    frame = WEEKS.astype({"week": float, "defects": float})
    frame.loc[7, column] = value
    with pytest.raises(InputError, match=problem):
        fit(frame)
