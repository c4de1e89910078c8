"""A release must not pass because the tracker or the configuration spells it in another way."""

from datetime import timedelta

import pytest

from tests.decide.conftest import COLUMNS
from tests.decide.test_blockers import decided, project
from tests.support.trackers import outlook
from tests.support.trains import COMING, TODAY, days_ago, ship_day, train


def test_by_version_a_critical_counts_under_another_spelling_and_under_a_candidate():
    same = (
        *("1.20.0", "v1.20", "1.20-rc1", "1.20.GA", "1.20 build 41", "1.20.0+41", "1.20.0.41", "1.20 (41)"),
        *("1.20 Milestone 2", "1.20 EAP", "1.20.0-41", "1.20 (Aurora)", "1.20 LTS", "Shop 1.20"),
        *("1.19, 1.20", "1.19;1.20-rc1", "1.19 and 1.20", "1.19,1.20"),
    )
    others = ("1.2", "1.20.1", "1.19-rc1", "Shop 1.3", "1.20 SP1", "1.20u2", "1.2 for Eclipse 1.20")
    rows = project(*({"severity": 3, "version": each} for each in (*same, *others)))
    # A version need not be listed.
    rows.releases.append({"release_id": "1.20-rc1"})
    result = decided(rows, "version", tracker=None)
    assert set(result.blocking) == {f"B{n}" for n in range(len(same))}
    assert result.backlog.open_critical == len(same)
    assert "or filed against 1.19 and 1.20, 1.19, 1.20" in result.decision_reasons


@pytest.mark.parametrize(
    ("version", "blocking"),
    [("App 1.20", []), ("1.20 Mobile", []), ("1.20 Milestone 2", ["B0"]), ("1.20 (41)", ["B0"])],
)
def test_a_ship_day_of_its_own_makes_another_release_of_a_version_that_is_no_candidate(version, blocking):
    rows = project({"severity": 3, "version": version})
    rows.releases.append({"release_id": version, "planned_end": ship_day(21)})
    assert decided(rows, "version", tracker=None).blocking == blocking


@pytest.mark.parametrize(
    ("release", "written"),
    [("3.0.0.413", "3.0.0.412"), ("3.0.0.413", "3.0"), ("Shop 3.0", "3.0"), ("3.0 LTS", "3.0-rc1")],
)
def test_the_release_may_be_the_one_with_the_longer_name(release, written):
    rows = project(*({"severity": 3, "version": each} for each in (written, "3.1")), {"version": release})
    rows.releases.append({"release_id": release})
    assert decided(rows, "version", tracker=None, release=release).blocking == ["B0"]


@pytest.mark.parametrize(
    ("earlier", "release"), [("2024-09", "2024-12"), ("2024/09", "2024/12"), ("Q1 2023", "Q1 2024")]
)
def test_names_that_share_a_year_or_a_quarter_are_different_releases(earlier, release):
    rows = project({"severity": 3, "version": earlier}, {"version": release})
    rows.releases.append({"release_id": release})
    assert decided(rows, "version", tracker=None, release=release).blocking == []


def test_what_is_due_in_the_candidate_of_a_build_is_due_in_that_build():
    rows = project({"version": "2.4.1.10", "fix_version": "2.4.1.10-rc1"})
    rows.releases += [{"release_id": "2.4.1"}, {"release_id": "2.4.1.10"}]
    assert decided(rows, "version", release="2.4.1.10").blocking == ["B0"]


def test_one_with_no_severity_is_an_open_defect_under_any_name():
    rows = project({"severity": None, "version": "1.20-rc1"})
    result = decided(rows, "version", tracker=None, max_open_critical=False, max_open_defects=10)
    # Ten of the train's own are open.
    assert (result.decision, result.backlog.open_defects, result.backlog.open_unrated) == ("blocked", 11, 1)
    assert "B0" in result.blocking


@pytest.mark.parametrize(
    ("in_test", "blocking"), [("1.20-rc1", ["B0"]), ("1.20.0", ["B0"]), ("0.9", ["B0"]), ("1.21", [])]
)
def test_after_qa_end_only_a_later_release_takes_over_the_newest_criticals(in_test, blocking):
    rows = project({"severity": 3, "version": None, "filed": days_ago(1)}, {"version": in_test})
    rows.releases[20:] = [
        {"release_id": COMING, "qa_end": TODAY - timedelta(days=6)},
        {"release_id": in_test},
    ]
    assert decided(rows, "version", tracker=None).blocking == blocking


def test_a_release_that_is_tested_only_as_a_candidate_says_how_to_join_them():
    rows = project()
    for row in rows.problem_reports:
        row["release_id"] = row["release_id"].replace(COMING, "1.20-rc1")
    rows.releases[20]["qa_start"] = TODAY - timedelta(days=30)
    result = decided(rows, "version", tracker=None)
    assert (result.decision, result.ship_reason) == ("cannot_tell", "no_reports")
    assert "Its reports name 1.20-rc1" in result.decision_reasons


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
        ("Shop 1.20", {"criteria": {"max_open_defects": 0}}, "section_unmatched"),
        ("1.20.0.Final", {"criteria": {"max_open_defects": 0}}, "section_unmatched"),
        ("1.20 LTS", {"planned_end": ship_day(20)}, "section_unmatched"),
        ("1.20-rc1", {"criteria": {"max_open_defects": 0}}, "criteria_met"),
        ("1.2.0", {"criteria": {"max_open_defects": 0}}, "criteria_met"),
    ],
)
def test_criteria_under_another_spelling_are_not_passed_over(section, keys, reason):
    found = outlook(project(), TODAY, COMING, criteria={"min_share_found": False}, releases={section: keys})
    assert found.ship_reason == reason


@pytest.mark.parametrize("section", ["Shop 1.20", "SHOP 1.20"])
@pytest.mark.parametrize("way", ["date", "version"])
def test_nor_are_those_of_a_section_that_starts_with_the_only_project(way, section):
    rows = project()
    for row in (*rows.releases, *rows.problem_reports):
        row["project"] = "Shop"
    releases = {section: {"planned_end": ship_day(20), "criteria": {"max_open_defects": 0}}}
    assert outlook(rows, TODAY, COMING, assign_by=way, releases=releases).ship_reason == "section_unmatched"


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
def test_a_fix_version_column_that_goes_blank_frees_nothing(marking_team):
    team = marking_team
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


@pytest.fixture
def marking_team(team):
    team.tracker, team.columns = 'reports.columns.fix_version = "fix_version"\n', [*COLUMNS, "fix_version"]
    team.configure()
    return team


@pytest.mark.slow
@pytest.mark.parametrize("new_name", ["2.0", "Aurora", None])
def test_a_release_that_only_the_tracker_has_renamed_is_not_ready(marking_team, new_name):
    team = marking_team
    bugs = [team.file(fix_version="1.0"), team.file(fix_version="1.0", status="Closed", days_ago=39)]
    # The candidate keeps its name, and the new one is a release.
    team.file(fix_version="1.0-rc1", status="Closed")
    team.file("2.0", status="Closed")
    assert team.night().ship_reason == "open_must_fix"
    for bug in bugs:
        bug["fix_version"] = new_name
    assert [team.night().ship_reason for _ in range(2)] == ["release_renamed"] * 2
    assert team.night(allow_shrink=True).decision == "ready"


@pytest.mark.slow
def test_by_date_a_rename_is_noticed_before_any_bug_is_put_off_by_it(marking_team):
    team = marking_team
    team.tracker += 'assign_by = "date"\n'
    team.configure(f'[releases."1.0"]\nplanned_end = {team.today + timedelta(days=9)}\n')
    fixed = team.file(fix_version="1.0", status="Closed")
    assert team.night().decision == "ready"
    fixed["fix_version"] = "2.0"
    team.file(severity="Blocker", fix_version="2.0")
    assert team.night().ship_reason == "release_renamed"
    team.configure(f'[releases."2.0"]\nplanned_end = {team.today + timedelta(days=9)}\n')
    assert team.night(release="2.0").decision == "blocked"


@pytest.mark.slow
@pytest.mark.parametrize("later", ["1.1", "Backlog"])
def test_neither_putting_a_bug_off_nor_another_spelling_is_a_rename(marking_team, later):
    team = marking_team
    bug = team.file(fix_version="1.0")
    team.file(fix_version=later, status="Closed")
    assert team.night().ship_reason == "open_must_fix"
    bug["fix_version"] = later
    fixed = team.file(fix_version="1.0-rc1", status="Closed")
    assert team.night().decision == "ready"
    fixed["fix_version"] = "1.0.0"
    assert team.night().decision == "ready"


@pytest.mark.slow
@pytest.mark.parametrize("missing_on", [0, 1])
def test_a_rename_is_not_forgotten_with_the_report_that_showed_it(marking_team, missing_on):
    team = marking_team
    bug, fixed = team.file(fix_version="1.0"), team.file(fix_version="1.0", status="Closed", days_ago=5)
    team.file(status="Closed")
    assert team.night().ship_reason == "open_must_fix"
    bug["fix_version"] = fixed["fix_version"] = "2.0"
    for night in range(2):
        status = team.night([each for each in team.bugs if each is not fixed or night != missing_on])
    assert status.ship_reason == "release_renamed"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("status", "before", "after"),
    [("Open", "1.0", "2.0"), ("Closed", "1.0-rc1, 1.0", "1.0-rc1, 2.0"), ("Closed", "0.9,1.0", "0.9,2.0")],
)
def test_a_rename_shows_in_the_first_fix_and_among_several_versions(marking_team, status, before, after):
    team = marking_team
    bug, other = team.file(fix_version="1.0"), team.file(fix_version=before, status=status)
    assert team.night().ship_reason == "open_must_fix"
    bug["fix_version"] = "2.0"
    other.update(fix_version=after, status="Closed", resolved_at=other["reported_at"])
    assert team.night().ship_reason == "release_renamed"


@pytest.mark.slow
@pytest.mark.parametrize(
    "change", [{"status": "Open", "resolved_at": None, "fix_version": "1.1"}, {"fix_version": "0.9.1"}]
)
def test_the_only_fix_may_be_reopened_or_moved(marking_team, change):
    team = marking_team
    fixed = team.file(fix_version="1.0", status="Closed")
    assert team.night().decision == "ready"
    fixed.update(change)
    assert team.night().decision == "ready"
