"""What one night remembers for the next: blockers, releases under an old name, and the end of the export."""

import pytest

from srgm_engine.errors import SrgmError
from srgm_engine.extract import from_file
from tests.decide.conftest import COLUMNS
from tests.support.extracting import extracted


@pytest.fixture
def blocker(team):
    """It is open on the first night, and is not the export's last row."""
    blocker = team.file(severity="Blocker", days_ago=5)
    for _ in range(50):
        team.file("2.0", days_ago=3, status="Closed")
    assert team.night().decision == "blocked"
    return blocker


def without(team, bug):
    return [each for each in team.bugs if each is not bug]


def is_missed(status, blocker):
    return (status.ship_reason, status.is_ready) == ("rows_lost", False) and (
        f"closed: {blocker['report_id']}." in status.data_problem
    )


@pytest.mark.slow
def test_a_vanished_blocker_is_named_although_another_row_takes_its_place(team, blocker):
    team.file(severity="Critical", days_ago=5, status="Closed")
    for _ in range(2):
        assert is_missed(team.night(without(team, blocker)), blocker)
    assert blocker["report_id"] in team.gate(1)
    assert team.site.column("SELECT kind FROM alerts") == ["stale_data"]
    blocker.update(status="Closed")
    assert team.night().is_ready


@pytest.mark.slow
def test_a_loss_can_be_accepted(team, blocker):
    team.bugs.remove(blocker)
    assert team.night(allow_shrink=True).is_ready and team.night().is_ready


@pytest.mark.parametrize("change", [{"status": "Invalid"}, {"severity": "Minor"}, {"release_id": "2.0"}])
def test_a_blocker_that_is_rejected_lowered_or_moved_has_not_vanished(team, blocker, change):
    blocker.update(change)
    assert team.night().is_ready


@pytest.mark.slow
def test_a_blocker_that_loses_its_version_blocks_until_it_closes(team, blocker):
    blocker.update(release_id=None)
    status = team.night()
    assert (status.decision, status.open_critical, status.data_problem) == ("blocked", 1, None)
    blocker.update(status="Closed")
    assert team.night().is_ready


@pytest.mark.slow
def test_a_namesake_in_another_release_is_not_the_blocker(team, blocker):
    team.bugs[-2].update(report_id=blocker["report_id"])
    assert is_missed(team.night(without(team, blocker)), blocker)


@pytest.mark.slow
def test_the_memory_outlasts_a_night_without_the_release(team, blocker):
    team.night([bug for bug in team.bugs if bug["release_id"] == "2.0"], release="2.0")
    assert team.site.column("SELECT release_id FROM release_status") == ["2.0"]
    status = team.night(without(team, blocker)[10:])
    assert is_missed(status, blocker) and "lost 11 reports" in status.data_problem
    assert team.site.column("SELECT release_id FROM departed_releases") == []


@pytest.mark.slow
def test_the_memory_outlasts_a_run_on_a_past_day_and_one_on_another_release(team, blocker):
    assert team.night(as_of=team.today.replace(day=1), allow_earlier=True).open_critical == 0
    team.night(without(team, blocker), releases=("2.0",))
    assert is_missed(team.night(without(team, blocker)), blocker)


def rename(team, old, new):
    for bug in team.bugs:
        bug["release_id"] = new if bug["release_id"] == old else bug["release_id"]


@pytest.mark.parametrize("is_absent_first", [False, True])
@pytest.mark.slow
def test_a_renamed_release_keeps_its_memory(team, blocker, is_absent_first):
    if is_absent_first:
        team.night([bug for bug in team.bugs if bug["release_id"] == "2.0"], release="2.0")
    for old, new in (("1.0", "1.0 GA"), ("1.0 GA", "Spring")):
        rename(team, old, new)
        assert is_missed(team.night(without(team, blocker), release=new), blocker)


@pytest.mark.slow
def test_a_renamed_release_is_not_decided_without_its_own_criteria(team):
    team.file()
    team.configure('[releases."1.0"]\ncriteria.max_open_defects = 0\n[releases."1.0.0"]\nplanned_hours = 9')
    assert team.night().decision == "blocked"
    rename(team, "1.0", "1.0.0")
    for _ in range(2):
        status = team.night(release="1.0.0")
        assert (status.decision, status.ship_reason) == ("cannot_tell", "release_renamed")
    assert '[releases."1.0.0"]' in status.data_problem
    team.configure('[releases."1.0.0"]\ncriteria.max_open_defects = 1')
    assert team.night(release="1.0.0").is_ready


@pytest.mark.slow
def test_without_ids_a_blocker_is_known_by_its_time(team):
    columns, blocker = COLUMNS[1:], team.file(severity="Blocker", days_ago=5)
    team.configure('[tracker.reports.columns]\nreport_id = ""')
    team.night(columns=columns)
    team.file(status="Closed")
    assert team.night(without(team, blocker), columns=columns).ship_reason == "rows_lost"
    blocker.update(status="Closed")
    assert team.night(team.bugs[::-1], columns=columns).is_ready


@pytest.mark.slow
def test_an_export_that_ends_before_its_former_last_row_is_not_whole(team):
    assert team.night().is_ready
    team.file(severity="Blocker")
    for _ in range(2):
        assert team.night(team.bugs[:-2]).ship_reason == "export_capped"
    assert team.night().decision == "blocked"


@pytest.mark.slow
def test_ordinary_tidying_is_no_cut(team):
    assert team.night().is_ready and team.night(team.bugs[2:]).is_ready


@pytest.mark.parametrize(
    ("heading", "usual", "last", "is_cut"),
    [
        ("status", "Closed", "Closed", False),
        ("status", "Closed", "Open", False),
        ("status", "Closed", "Clos", True),
        ("status", "Closed", "", True),
        ("status", "Closed", "Closed\n" + "\0" * 9, True),
        ("resolution", "Fixed", "", False),
        ("release_id", "1.10", "1.1", False),
        ("Updated", "21/Dec/23 9:15 AM", "22/Dec/23 9:40 AM", False),
        ("Updated", "21/Dec/23 9:15 AM", "22/Dec", True),
        ("Updated", "21/Dec/23 9:15 AM", "22/Dec/23 9:", True),
    ],
)
def test_a_first_run_sees_a_file_that_ends_in_the_middle_of_a_value(tmp_path, heading, usual, last, is_cut):
    rows = [f"{number},2024-03-04,{usual if number < 99 else last}" for number in range(100)]
    (tmp_path / "bugs.csv").write_text("\n".join([f"report_id,reported_at,{heading}", *rows]))
    assert bool(extracted(file=str(tmp_path / "bugs.csv")).source.cap_warning) == is_cut


@pytest.mark.slow
def test_an_export_that_stops_ending_with_a_line_break_is_not_whole(team):
    team.night()
    file = team.site.folder / "bugs.csv"
    file.write_text(file.read_text().rstrip())
    team.site.run(None)
    assert team.site.status().ship_reason == "export_capped"
    assert team.night().is_ready


@pytest.mark.parametrize(("open_bugs", "reason"), [(6, "rows_lost"), (5, "criteria_met")])
@pytest.mark.slow
def test_a_vanished_major_bug_matters_if_it_could_tip_the_limit(team, open_bugs, reason):
    first, *_ = [team.file() for _ in range(open_bugs)]
    team.night()
    team.file(status="Closed")
    assert team.night(without(team, first)).ship_reason == reason


def test_a_file_that_grows_while_it_is_read_is_not_used(team, monkeypatch):
    read_file = from_file.open_file

    def read_while_it_is_written(*arguments):
        table = read_file(*arguments)
        team.file(severity="Blocker")
        team.export()
        return table

    monkeypatch.setattr(from_file, "open_file", read_while_it_is_written)
    with pytest.raises(SrgmError, match="changed while it was read"):
        team.night()


@pytest.mark.slow
def test_a_blocker_is_followed_into_a_release_that_the_run_left_out(team, blocker):
    blocker.update(release_id="2.0")
    assert team.night(releases=("1.0",)).is_ready
    assert is_missed(team.night(without(team, blocker), release="2.0"), blocker)


@pytest.mark.slow
def test_each_part_of_a_split_release_misses_its_blocker(team, blocker):
    for number, bug in enumerate(team.bugs[:40]):
        bug["release_id"] = f"1.0.{number % 3}"
    team.night(without(team, blocker), release="2.0")
    assert all(is_missed(team.site.status(f"1.0.{part}"), blocker) for part in range(3))


@pytest.mark.slow
def test_a_rename_is_followed_in_a_file_without_ids(team):
    team.configure('[tracker.reports.columns]\nreport_id = ""')
    blocker = team.file(severity="Blocker", days_ago=5)
    team.night(team.bugs[::-1], columns=COLUMNS[1:])
    rename(team, "1.0", "1.0.0")
    for _ in range(2):
        team.file("1.0.0", days_ago=0, status="Closed")
    status = team.night(without(team, blocker)[::-1], release="1.0.0", columns=COLUMNS[1:])
    assert status.ship_reason == "rows_lost"


@pytest.mark.slow
def test_moving_a_small_releases_only_bug_renames_nothing(team):
    bug = team.file("2.0")
    team.configure('[releases."2.0"]\ncriteria.max_open_defects = 0')
    team.night()
    bug.update(release_id="1.0")
    assert team.night().is_ready


@pytest.mark.slow
def test_a_release_that_gave_most_bugs_away_keeps_its_own_blocker(team, blocker):
    for bug in team.bugs[:25]:
        bug["release_id"] = "0.9"
    team.night(allow_shrink=True)
    team.night()
    assert is_missed(team.night(without(team, blocker)), blocker) and team.site.status("0.9").is_ready


@pytest.mark.slow
def test_a_rename_is_followed_after_an_accepted_loss(team, blocker):
    del team.bugs[:28]
    team.night(allow_shrink=True)
    rename(team, "1.0", "1.0.0")
    assert is_missed(team.night(without(team, blocker), release="1.0.0"), blocker)


@pytest.mark.slow
def test_another_projects_bug_with_the_same_id_and_day_is_not_the_blocker(team):
    blocker, columns = team.file(severity="Blocker", days_ago=5), [*COLUMNS, "project"]
    for bug in team.bugs:
        bug["project"] = "A"
    team.bugs.append(blocker | {"project": "B", "status": "Closed"})
    team.night(columns=columns, release="A 1.0")
    assert is_missed(team.night(without(team, blocker), columns=columns, release="A 1.0"), blocker)


@pytest.mark.slow
@pytest.mark.parametrize("change", [{"severity": None}, {"report_id": None}, {"reported_at": None}])
def test_whatever_may_be_critical_is_followed(team, change):
    bug = team.file(severity="Blocker")
    team.file(status="Closed")
    bug.update(change)
    assert not team.night().is_ready
    assert team.night(without(team, bug)).ship_reason == "rows_lost"


@pytest.mark.slow
@pytest.mark.parametrize(("first_column", "step"), [(0, -1), (1, 1)])
def test_old_closed_rows_may_leave_an_export_that_is_newest_first_or_has_no_ids(team, first_column, step):
    team.configure('[tracker.reports.columns]\nreport_id = ""' * first_column)
    for dropped in (0, 2):
        assert team.night(team.bugs[dropped:][::step], columns=COLUMNS[first_column:]).is_ready
