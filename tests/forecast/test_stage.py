from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.forecast_simulation import tandem_weeks, weekly_series
from srgm_engine.forecast.stage import forecast_releases
from tests.support.outlook import job_for, tables_for

WEEK = st.tuples(
    st.sampled_from([0, 1, 9, 400]), st.sampled_from([0, 0.001, 40, 1e5]), st.sampled_from([0, 5])
)


def test_no_jobs_still_give_every_table():
    tables = forecast_releases([])
    assert set(tables) == {
        "forecasts",
        "field_forecasts",
        "forecast_history",
        "stored_forecasts",
        "defect_spikes",
        "field_metrics",
        "earlier_releases",
    }
    assert all(frame.empty and "release_id" in frame for frame in tables.values())


def test_a_release_does_not_depend_on_its_batch():
    jobs = [job_for(weekly_series(*tandem_weeks(name), release_id=name)) for name in ("R2", "R1")]
    together, alone = forecast_releases(jobs), forecast_releases(jobs[1:])
    for table, frame in together.items():
        pd.testing.assert_frame_equal(frame[frame.release_id == "R1"].reset_index(drop=True), alone[table])


@pytest.mark.slow
@settings(max_examples=100, deadline=None, derandomize=True)
@given(
    weeks=st.lists(WEEK, max_size=13),
    repeats=st.sampled_from([1, 40]),
    falling=st.booleans(),
    basis=st.sampled_from(["execution", "calendar"]),
    phase=st.sampled_from(["planned", "in_test", "ended", "dormant"]),
    planned_hours=st.sampled_from([None, 0, 500, 1e9]),
    planned_end=st.sampled_from([None, date(2020, 1, 1), date(2026, 4, 1), date.max]),
)
def test_any_release_gets_finite_and_ordered_answers(weeks, repeats, falling, basis, **facts):
    weeks = sorted(weeks * repeats, reverse=True) if falling else weeks * repeats
    series = weekly_series(*np.reshape(weeks, (-1, 3)).T, **facts)
    tables = tables_for(series, basis=basis, max_residual=0, min_share_found=0.9, max_defects_per_100_hours=1)
    assert not any(np.isinf(frame.select_dtypes("number")).any(axis=None) for frame in tables.values())
    assert tables["forecasts"].filter(regex="^(?!(all_)?open_)").notna().all(axis=None)
    assert len(tables["release_outlook"]) == 1
    for row in tables["release_criteria"].itertuples():
        assert row.note
        if row.met_date:
            assert row.met_date_low <= row.met_date <= (row.met_date_high or date.max)
