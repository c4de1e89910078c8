"""A release must not pass because the tracker or the configuration spells it in another way."""

import pytest

from tests.decide.conftest import COLUMNS
from tests.decide.test_blockers import decided, project
from tests.support.trackers import outlook
from tests.support.trains import COMING, TODAY, days_ago, ship_day, train


def test_by_version_a_critical_counts_under_another_spelling_and_under_a_candidate():
    same = ("1.20.0", "v1.20", "1.20-rc1", "1.20.GA", "1.20 build 41", "1.20.0+41", "1.20.0.41", "Shop 1.20")
    others = ("1.2", "1.20.1", "1.20 Mobile", "1.19-rc1", "App 1.20", "App 1.3")
    rows = project(*({"severity": 3, "version": each} for each in (*same, *others)))
    # A version need not be listed.
    rows.releases.append({"release_id": "1.20-rc1"})
    result = decided(rows, "version", tracker=None)
    assert (result.blocking, result.backlog.open_critical) == ([f"B{n}" for n in range(8)], 8)
    assert "or filed against 1.20 build 41, 1.20-rc1" in result.decision_reasons


def test_a_small_fourth_number_is_a_patch():
    rows = project({"severity": 3, "version": "0.10.0.1"}, {"severity": 3, "version": "0.10.0.0"})
    rows.releases.append({"release_id": "0.10.0.0"})
    assert decided(rows, "version", tracker=None, release="0.10.0.0").blocking == ["B1"]


def test_a_candidate_has_the_criticals_of_the_one_before():
    rows = project({"severity": 3, "version": "1.20-rc1"}, {"version": "1.20-rc2"})
    rows.releases.append({"release_id": "1.20-rc2"})
    assert decided(rows, "version", tracker=None, release="1.20-rc2").blocking == ["B0"]


def test_lesser_defects_and_the_originals_of_duplicates_count_too():
    duplicate = {"fixed": days_ago(1), "resolution": "Duplicate"}
    rows = project(
        {"severity": 3, "version": "1.10"},
        duplicate | {"version": "1.10", "duplicate_of": "B0"},
        duplicate | {"version": "1.20.0", "duplicate_of": "B1"},
        {"version": "1.20.0"},
        {},
        {"version": "1.20.0", "report_id": "B4"},
    )
    result = decided(rows, "version", tracker=None)
    # Ten of the train's own are open, and B4 names the release in both ways.
    assert (result.blocking, result.backlog.open_defects) == (["B0"], 10 + 3)


@pytest.mark.slow
def test_so_does_a_report_whose_date_cannot_be_read(team):
    team.file("1.0.0", "Blocker", reported_at="soon")
    assert team.night().ship_reason == "open_critical"


def test_it_counts_once_if_it_names_both_and_also_if_it_was_dropped():
    dropped = {"version": "1.20-rc1", "fixed": days_ago(1), "resolution": "Won't Fix", "severity": 3}
    rows = project({"severity": 3}, {"severity": 3, "version": "1.20-rc1", "report_id": "B0"}, dropped)
    result = decided(rows, "version", tracker=None, max_unfixed_critical=0)
    assert (result.backlog.open_critical, result.backlog.lately_unfixed) == (1, 1)


@pytest.mark.slow
def test_a_candidates_critical_that_vanishes_holds_the_release_back(team):
    team.file("1.0-rc1", status="Closed")
    team.file("1.0-rc1", "Blocker")
    assert team.night().ship_reason == "open_critical"
    assert team.night(team.bugs[:-1]).ship_reason == "rows_lost"


@pytest.mark.parametrize(
    ("section", "keys", "reason"),
    [
        ("v1.20.0", {"criteria": {"max_open_defects": 0}}, "section_unmatched"),
        ("v1.20.0", {"to": ["qa@example.org"]}, "criteria_met"),
        ("1.2.0", {"criteria": {"max_open_defects": 0}}, "criteria_met"),
    ],
)
def test_criteria_under_another_spelling_are_not_passed_over(section, keys, reason):
    found = outlook(project(), TODAY, COMING, criteria={"min_share_found": False}, releases={section: keys})
    assert found.ship_reason == reason


def test_by_date_a_section_that_names_none_of_several_projects_is_never_ready():
    rows = train(days=120)
    del rows.releases[20:]
    for row in (*rows.releases, *rows.problem_reports):
        row["project"] = "Shop"
    sections = {"assign_by": "date", "releases": {COMING: {"planned_end": ship_day(20)}}}
    assert outlook(rows, TODAY, COMING, **sections).decision == "ready"
    rows.problem_reports[-1]["project"] = "Api"
    assert outlook(rows, TODAY, COMING, **sections).ship_reason == "section_unmatched"


@pytest.mark.slow
def test_a_fix_version_column_that_goes_blank_frees_nothing(team):
    team.tracker, team.columns = 'reports.columns.fix_version = "fix_version"\n', [*COLUMNS, "fix_version"]
    team.configure()
    bug = team.file(fix_version="1.0")
    assert team.night().ship_reason == "open_must_fix"
    bug["fix_version"] = None
    for _ in range(2):
        status = team.night()
        assert (status.decision, status.ship_reason) == ("cannot_tell", "no_fix_versions")
    assert bug["report_id"] in status.data_problem
    # With other reports marked, the team has only taken its mark away.
    team.bugs[0]["fix_version"] = "1.0"
    assert team.night().decision == "ready"


@pytest.mark.slow
@pytest.mark.parametrize("new_name", ["2.0", "Aurora"])
def test_a_release_that_only_the_tracker_has_renamed_is_not_ready(team, new_name):
    team.tracker, team.columns = 'reports.columns.fix_version = "fix_version"\n', [*COLUMNS, "fix_version"]
    team.configure()
    bugs = [team.file(fix_version="1.0"), team.file(fix_version="1.0", status="Closed")]
    assert team.night().ship_reason == "open_must_fix"
    for bug in bugs:
        bug["fix_version"] = new_name
    assert [team.night().ship_reason for _ in range(2)] == ["release_renamed"] * 2
    assert team.night(allow_shrink=True).decision == "ready"
