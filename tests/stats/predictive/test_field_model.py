import numpy as np
import pytest

from srgm_engine.stats.predictive.distribution import interval
from srgm_engine.stats.predictive.field_model import FieldModel, Signals
from srgm_engine.stats.predictive.own_record import error_scale, rival_weight

# Large counts keep the 2 in log(count + 2) from mattering.
USUAL = Signals(1000.0, 2000.0, 1000.0, 10.0)


def model_of(sizes, **signals):
    columns = Signals(*(np.full(len(sizes), each) for each in USUAL))
    columns = columns._replace(**{name: np.array(each, float) for name, each in signals.items()})
    return FieldModel.of([np.full(26, size / 26) for size in sizes], columns, 26, 52)


def mean(model, **signals):
    return model.means(USUAL._replace(**signals)).mean()


def test_each_release_counts_half_as_much_as_the_next():
    expected = (800**4 * 400**2 * 200) ** (1 / 7)
    assert mean(model_of([800, 400, 200])) == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(
    ("signals", "factor"),
    [
        ({"arrivals": 250}, 0.25**0.5),
        ({"backlog": 2000}, 2**0.3),
        ({"backlog": 0}, 0.5**0.3),
        ({"weeks_as_newest": 20}, 2**0.6),
        ({"weeks_as_newest": 100}, 2.6**0.6),
        ({"weeks_as_newest": np.nan}, 1),
        ({"arrivals": 3000, "backlog": 3000}, 3),
    ],
)
def test_the_signals_scale_the_last_releases(signals, factor):
    assert mean(model_of([500] * 4), **signals) == pytest.approx(500 * factor, rel=0.02)


def test_a_release_that_is_partly_seen_is_completed_by_the_shape_of_the_others():
    weekly = np.repeat([300.0, 100.0], 13)
    signals = Signals(*(np.full(3, each) for each in USUAL))
    model = FieldModel.of([weekly[:13], weekly, weekly], signals, 26, 52)
    assert mean(model) == pytest.approx(5200, rel=0.02)
    assert model.shape[[12, 25, 51]] == pytest.approx([0.75, 1, 1.5], rel=0.02)


def test_a_project_whose_releases_differ_widely_gets_a_wider_range():
    steady, wild = (interval(model_of(x).means(USUAL), 0.9) for x in ([400] * 10, [1000, 160] * 5))
    assert steady[0] > 160 and steady[2] < 1000
    assert wild[0] < 160 and wild[2] > 1000


def test_it_becomes_the_rival_where_that_has_always_been_right():
    half_years = np.array([1000, 4000] * 5)
    model = model_of(half_years**0.7, half_year_arrivals=half_years)
    assert mean(model, half_year_arrivals=4000) == pytest.approx(4000**0.7, rel=0.03)
    assert model.backlog_effect == 0


def test_a_lead_within_chance_is_no_reason_to_lean():
    assert rival_weight(np.array([0.5, 0.1, 0.4, 0.2]), np.array([0.1, 0.4, 0.2, 0.3])) == 0
    # The leads 0.1, 0.4 and 0 have a mean of 1.387 standard errors.
    assert rival_weight(np.array([0.2, 0.5, 0.1]), np.full(3, 0.1)) == pytest.approx(0.387, abs=0.001)


def test_the_prior_variance_is_worth_ten_errors():
    assert error_scale(np.full(10, 3.0), np.ones(10)) == 2
