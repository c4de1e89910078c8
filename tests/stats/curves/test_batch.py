import numpy as np
import pytest

from srgm_engine.stats.curves.batch import Batch
from tests.support.curves import failure_time_batch, weekly


def test_short_rows_repeat_their_last_value():
    batch = Batch.of([weekly([4, 1]), weekly([]), weekly([3, 2, 1])])
    assert batch.time.tolist() == [[1, 2, 2], [0, 0, 0], [1, 2, 3]]
    assert batch.counts.tolist() == [[4, 5, 5], [0, 0, 0], [3, 5, 6]]
    assert batch.take([0]).counts.tolist() == [[4, 5]]


def test_failure_times_end_with_the_observation_or_else_the_last_failure():
    batch = failure_time_batch([(np.array([2, 5.0]), 9.0), (np.array([1, 3, 4.0]), np.nan)])
    assert batch.found.tolist() == [2, 3]
    assert batch.end.tolist() == [9, 4]


def test_unequal_lengths_are_refused():
    with pytest.raises(ValueError, match="one count for each time"):
        Batch.of([(np.ones(3), np.ones(2))])


def test_periods_without_defects_in_a_row_become_one():
    sparse, dense = np.cumsum([0.0, 0, 2, 0, 1, 0, 0, 0]), np.arange(1.0, 4)
    batch = Batch.of([(np.arange(1.0, 9), sparse), (dense, dense)]).with_empty_runs_joined()
    assert batch.time.tolist() == [[2, 3, 4, 5, 8], [1, 2, 3, 3, 3]]
    assert batch.counts.tolist() == [[0, 2, 2, 3, 3], [1, 2, 3, 3, 3]]
    assert batch.length.tolist() == [5, 3]
