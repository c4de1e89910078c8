"""A job that has published reads its source as it did, and notices what really changes."""

import pytest

from srgm_engine.config.settings import Settings
from srgm_engine.pipeline.reading import read_tracker
from srgm_engine.runtime.runner import Runner
from tests.decide.conftest import COLUMNS
from tests.support.advice import paste_columns
from tests.support.site import HEADLINE_ONLY, after_week, falling, release_rows


class Job:
    """Reads an export night after night, and publishes nothing but the record of its source."""

    def __init__(self, team):
        self.team, self.record, self.sections = team, None, {}
        team.columns = [*COLUMNS, "resolution", "issue_type"]
        for bug in team.bugs:
            bug.update(resolution="Fixed", issue_type="Bug")

    def night(self, **options):
        self.team.export()
        tracker = {"file": self.team.site.folder / "bugs.csv", **self.sections.get("tracker", {})}
        settings = Settings.model_validate({**self.sections, "tracker": tracker})
        self.read = read_tracker(settings, Runner(settings.run), self.record, **options)
        self.record = self.read.record
        return " ".join(self.read.extracted.source.changes)

    def set(self, rows=slice(None), **values):
        for bug in self.team.bugs[rows]:
            bug.update(values)


@pytest.fixture
def job(team):
    job = Job(team)
    job.set(slice(5), severity="Critical", issue_type="Defect")
    assert job.night() == ""
    return job


@pytest.mark.parametrize(
    ("rows", "values", "explanation"),
    [
        (slice(None), {"resolution": "Delivered"}, {"classify": {"resolutions": {"Delivered": "fixed"}}}),
        (slice(None), {"status": "Shipped"}, {"classify": {"statuses": {"Shipped": "fixed"}}}),
        (slice(5), {"severity": "P0"}, {"classify": {"severities": {"P0": 3}}}),
        (slice(5), {"severity": "High"}, {"classify": {"severities": {"High": 3}}}),
        (slice(5), {"issue_type": "Fault"}, {"tracker": {"reports": {"bug_types": ["Bug", "Fault"]}}}),
    ],
)
def test_a_replaced_word_is_named_until_it_is_explained(job, rows, values, explanation):
    job.set(rows, **values)
    [word] = values.values()
    assert f'"{word}"' in job.night() and word in job.read.news
    assert f'"{word}"' in job.night() and not job.read.news
    job.sections = explanation
    assert job.night() == ""


def test_a_word_that_only_new_reports_get_is_noticed_however_slowly_it_spreads(job, team):
    seen = []
    for _ in range(5):
        for _ in range(4):
            team.file(days_ago=0, status="Closed", resolution="Delivered", issue_type="Bug")
        seen.append("Delivered" in job.night())
    assert seen == [False, False, True, True, True]
    assert job.night(accepts_changes=True) == job.night() == ""


@pytest.mark.parametrize(
    ("rows", "values"),
    [
        (slice(None), {"resolution": "Done", "status": "Resolved", "issue_type": "Defect"}),
        (slice(None), {"resolution": "FIXED"}),
        (slice(5), {"severity": "Blocker"}),
        (slice(10, 14), {"resolution": "Parked"}),
    ],
)
def test_a_word_with_the_same_meaning_or_beside_the_old_ones_is_no_change(job, rows, values):
    job.set(rows, **values)
    assert job.night() == ""


@pytest.mark.parametrize(
    "role", ["severity", "status", "resolution", "resolved_at", "issue_type", "release_id"]
)
def test_a_lost_column_is_named_until_it_is_back(job, team, role):
    team.columns = [each for each in team.columns if each != role]
    for _ in range(2):
        assert f"the column '{role}' is gone" in job.night()
    team.columns.append(role)
    assert job.night() == "" and not job.read.questions


def test_an_emptied_column_can_be_accepted(job):
    job.set(slice(3, None), severity=None)
    assert "'severity' has emptied. It has 3 usable values, and had 40." in job.night()
    assert job.night(accepts_changes=True) == job.night() == ""


def test_a_column_that_is_turned_off_is_not_lost(job):
    job.sections = {"tracker": {"reports": {"columns": {"severity": ""}}}}
    assert job.night() == ""


@pytest.mark.parametrize(
    ("heading", "value"), [("project", "Shop"), ("Issue key", "X-1"), ("triaged_at", "2024-01-02")]
)
def test_a_new_column_changes_nothing_even_under_a_known_heading(job, team, heading, value):
    before = job.read.extracted
    team.columns.append(heading)
    job.set(**{heading: value})
    assert job.night() == ""
    assert job.read.extracted.reports.equals(before.reports) and job.read.extracted.named.equals(before.named)


def test_a_critical_bug_that_is_sent_back_is_not_taken_for_closed_in_silence(job):
    job.set(slice(1), status="Failed retest")
    assert "'Failed retest' would count as closed" in job.night()
    job.sections = {"classify": {"statuses": {"Failed retest": "open_defect"}}}
    assert job.night() == ""


def test_a_status_that_was_harmless_holds_back_once_a_critical_bug_has_it(team):
    job = Job(team)
    job.set(slice(1), status="Sent back")
    assert job.night() == "" and "Sent back" in job.read.news
    job.set(slice(1), severity="Critical")
    assert "Sent back" in job.night() and "Sent back" in job.read.news


def test_a_type_that_only_new_reports_get(job, team):
    for _ in range(10):
        team.file(severity="Critical", issue_type="Problem")
    assert '"Problem" (10 reports) is new, and seems to have replaced "Bug"' in job.night()


def test_when_every_bug_gets_another_type_the_reports_stay(job):
    job.set(issue_type="Problem")
    for _ in range(2):
        assert '"Problem" (40 reports)' in job.night() and len(job.read.extracted.reports) == 40


def test_no_lenient_meaning_is_suggested_for_an_added_word(job, team):
    for _ in range(10):
        team.file(severity="P0", issue_type="Bug")
    assert "0 (no impact) to 3 (critical)" in job.night()


def test_only_a_new_line_explains_a_word(job):
    job.sections = {"classify": {"severities": {"High": 2}}}
    job.night()
    job.set(slice(5), severity="High")
    job.sections["tracker"] = {"reports": {"columns": {"severity": "severity"}}}
    assert "--allow-shrink" in job.night()


def test_closing_the_last_open_reports_is_no_change(job):
    job.set(slice(10, 14), resolution="Unresolved", status="Open")
    job.night()
    job.set(slice(10, 14), resolution="Cannot Reproduce", status="Resolved")
    assert job.night() == ""


def test_a_column_that_was_passed_over_does_not_stand_in_for_a_lost_one(job, team):
    job.set(version="9.9")
    team.columns.append("version")
    job.night()
    team.columns.remove("release_id")
    for _ in range(2):
        assert "'release_id' is gone" in job.night()


def test_hours_that_change_their_unit_hold_back(job, team):
    hours = team.site.folder / "hours.csv"
    job.sections = {"tracker": {"test_hours": {"file": hours}}}
    hours.write_text("date,hours\n2024-03-04,8\n2024-03-05,6\n")
    assert job.night() == ""
    hours.write_text("date,hours\n2024-03-04,28800\n2024-03-05,21600\n")
    assert "may be in seconds" in job.night()


def doubts_mailed(site):
    return [each.get_body().get_content() for each in site.outbox() if "doubt" in each["Subject"]]


@pytest.mark.slow
def test_a_new_doubtful_column_is_one_mail_and_a_data_issue(team):
    team.file(severity="Critical", status="Closed")
    assert team.night().is_ready
    team.columns = [*COLUMNS, "Kind"]
    for number, bug in enumerate(team.bugs):
        bug["Kind"] = "Task" if number % 8 == 0 else "Bug"
    for _ in range(2):
        assert team.night().is_ready
        assert team.site.column("SELECT count(*) FROM report_classes") == [41]
        assert team.site.column("SELECT problem FROM data_issues").count("doubtful_column") == 1
    assert 'issue_type = "Kind"' in team.srgm("check")
    [mail] = doubts_mailed(team.site)
    paste_columns(team.site, mail.replace("\r", ""))
    team.night(allow_shrink=True)
    assert team.site.column("SELECT count(*) FROM report_classes") == [35]
    assert "doubtful_column" not in team.site.column("SELECT problem FROM data_issues")


@pytest.mark.slow
@pytest.mark.parametrize("way", ["version", "date"])
def test_nothing_is_ready_after_a_rename(team, way):
    team.tracker = f'assign_by = "{way}"\n'
    section = f'[releases."1.0"]\nplanned_end = {after_week(20)}\n'
    team.configure(section)
    assert team.night().is_ready
    for bug in team.bugs:
        bug["status"] = "Delivered"
    for _ in range(2):
        status = team.night()
        assert (status.is_ready, status.ship_reason) == (False, "source_changed")
        assert '"Delivered" = "fixed"' in status.data_problem
    assert len(doubts_mailed(team.site)) == 1
    team.configure(f'{section}[classify.statuses]\nDelivered = "fixed"\n')
    assert team.night().is_ready


@pytest.mark.slow
@pytest.mark.parametrize("has_record", [True, False], ids=["usual night", "night of the upgrade"])
def test_a_rename_in_a_database(each_site, has_record):
    site = each_site
    site.configure(f'{HEADLINE_ONLY}[tracker.reports.columns]\nresolution = "resolution"\n')
    site.load(release_rows(falling(60, 0.3, 8)))
    site.run(after_week(8))
    if not has_record:
        site.edit_warehouse("UPDATE runs SET source_record = NULL")
    site.edit_tracker("UPDATE problem_reports SET resolution = 'Delivered'")
    site.run(after_week(8))
    assert 'seems to have replaced "Fixed"' in site.status().data_problem
    assert site.status().defects_found == sum(falling(60, 0.3, 8))
    assert [kind for kind, _ in site.alerts() if kind != "became_stable"] == ["stale_data"]


@pytest.mark.slow
def test_after_the_first_release_no_newly_known_heading_is_read(team):
    """That release knew no heading of MantisBT's, so all reports were one release."""
    named = {
        "report_id": "Id",
        "reported_at": "Date Submitted",
        "release_id": "Product Version",
        "status": "Status",
    }
    team.columns = [*named.values(), "Category"]
    for bug in team.bugs:
        bug.update({heading: bug[role] for role, heading in named.items()}, Category="UI")
    team.configure('[tracker.reports.columns]\nreported_at = "Date Submitted"\nrelease_id = ""\n')
    team.night(release="all")
    team.site.edit_warehouse("UPDATE runs SET source_record = NULL, settings = NULL")
    team.configure('[tracker.reports.columns]\nreported_at = "Date Submitted"\n')
    for _ in range(2):
        team.night(release="all")
        assert team.site.column("SELECT release_id FROM release_status") == ["all"]
    [mail] = doubts_mailed(team.site)
    assert 'release_id = "Product Version"' in mail


def test_a_column_with_other_values_does_not_take_the_place_of_one_in_use(team):
    job = Job(team)
    for bug in team.bugs:
        bug.update({"Issue key": bug["report_id"], "Priority": "Minor"})
    team.columns[0] = "Issue key"
    job.night()
    team.columns[team.columns.index("severity")] = "Priority"
    assert "'Priority', which has other values, is read in its place" in job.night()


def test_a_critical_label_that_is_renamed(team):
    job = Job(team)
    team.columns = ["report_id", "reported_at", "Labels"]
    job.sections = {"tracker": {"reports": {"columns": {"labels": "Labels"}}}}
    job.set(Labels="bug, medium")
    job.set(slice(4), Labels="bug, medium, blocker")
    job.night()
    job.set(slice(4), Labels="bug, medium, stop-ship")
    assert "4 had 'blocker', and only 0 may be critical now" in job.night()


def test_a_status_that_was_out_of_use_for_a_night_is_not_new(team):
    job = Job(team)
    for status in ("Ready for Retest", "In Progress", "Ready for Retest"):
        job.set(slice(4), status=status, resolution=None, resolved_at=None)
        assert job.night() == ""


@pytest.mark.slow
def test_criticals_that_vanish_on_the_night_of_an_upgrade(site):
    site.load(release_rows(falling(60, 0.3, 8)))
    site.edit_tracker("UPDATE problem_reports SET severity = 3 WHERE report_id <= 5")
    site.run(after_week(8))
    site.edit_warehouse("UPDATE runs SET source_record = NULL")
    site.edit_tracker("UPDATE problem_reports SET severity = 2")
    for _ in range(2):
        site.run(after_week(8))
        assert "5 were critical, and only 0 may be" in site.status().data_problem
