import pytest

from srgm_engine.runtime import cores


@pytest.fixture(autouse=True, params=[1, 2])
def usable_cores(request, monkeypatch):
    monkeypatch.setattr(cores, "usable_cores", lambda: request.param)


def test_the_results_come_in_the_order_of_the_work():
    assert cores.side_by_side(lambda: "by release", lambda: "by project") == ("by release", "by project")


@pytest.mark.parametrize(("first", "named"), [("one", "one"), ("1", "two")])
def test_the_error_is_the_one_that_doing_them_in_turn_would_give(first, named):
    with pytest.raises(ValueError, match=named):
        cores.side_by_side(lambda: int(first), lambda: int("two"))
