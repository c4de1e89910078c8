"""`decision_history` keeps what was said each day."""

from datetime import timedelta

import pytest

from tests.support.history import product
from tests.support.site import after_week

HISTORY = "SELECT decision, open_critical FROM decision_history ORDER BY as_of"


@pytest.mark.slow
def test_a_day_keeps_its_last_decision_whatever_later_days_find(team):
    team.night()
    first_day, blocker = team.today, team.file(severity="Blocker")
    team.night(days_later=0)
    blocker.update(status="Invalid")
    team.night()
    team.night()
    said = [("blocked", 1), ("ready", 0), ("ready", 0)]
    assert team.site.query(HISTORY) == said
    assert team.night(as_of=first_day, allow_earlier=True, full=True).is_ready
    team.srgm("backfill", "--from", first_day - timedelta(days=7), "--to", team.today)
    assert team.site.query(HISTORY) == said


@pytest.mark.slow
def test_a_run_as_of_tomorrow_does_not_take_the_place_of_tomorrows(team):
    team.night(as_of=team.today + timedelta(days=1), days_later=0)
    team.file(severity="Blocker")
    team.night(days_later=0)
    team.night()
    assert team.site.query(HISTORY) == [("blocked", 1)] * 2


@pytest.mark.slow
def test_it_has_the_figures_of_the_status_for_releases_in_test(each_site):
    each_site.load(product())
    each_site.run(after_week(12))
    columns = (
        "release_id, as_of, decision, ship_reason, ship_criteria, open_defects, end_open_median, field_high"
    )
    (row,) = each_site.query(f"SELECT {columns} FROM decision_history")
    assert [row] == each_site.query(f"SELECT {columns} FROM release_status WHERE phase = 'in_test'")
    # Two weeks of 20 defects are open.
    assert row[5] == 40 and None not in row
