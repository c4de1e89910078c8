import os
import subprocess
from datetime import date

import pytest

from srgm_engine.assign.stage import assign
from srgm_engine.config.settings import Settings
from srgm_engine.errors import InputError
from tests.support.extracting import cells, extract, problems

TODAY = date(2024, 6, 1)
BUGS = """id,project,version,created,status
1,Shop,1.0,2024-01-31 23:59,Closed
2,Shop,1.0,2024-02-01 00:00,Closed
2,Shop,0.9,2024-02-01 00:00,Closed
3,Shop,,2024-04-02 09:00,Open
"""
RELEASES = "release,qa_end,planned_end\n1.0,2024-01-31,\n1.1,2024-03-31,\n1.2,,2024-06-30\n"


@pytest.fixture
def assigned(tmp_path):
    def run(bugs=BUGS, listed=RELEASES, sections=None, source=None, **tracker):
        (tmp_path / "bugs.csv").write_text(bugs)
        (tmp_path / "releases.csv").write_text(listed or "")
        source = ({"file": tmp_path / "releases.csv"} if listed else {}) | (source or {})
        tracker = {"file": tmp_path / "bugs.csv", "releases": source, "assign_by": "date"} | tracker
        settings = Settings.model_validate({"tracker": tracker, **(sections or {})})
        run.extracted = extract(settings.tracker, "UTC", TODAY)
        return assign(run.extracted, settings, TODAY)

    return run


def test_extract_has_each_report_once_with_its_project_and_versions(assigned):
    assigned(assign_by="version", listed=None)
    reports, named = assigned.extracted.reports, assigned.extracted.named
    assert sorted(cells(reports, "report_id", "project")) == [("1", "Shop"), ("2", "Shop"), ("3", "Shop")]
    versions = {(reports["report_id"][row], version) for row, version in cells(named, "report", "release_id")}
    assert versions == {("1", "Shop 1.0"), ("2", "Shop 0.9"), ("2", "Shop 1.0"), ("3", None)}


def test_by_date_a_report_belongs_to_the_release_that_was_in_test(assigned):
    result = assigned()
    assert cells(result.by_release.reports, "report_id", "release_id") == [
        ("1", "Shop 1.0"),
        ("2", "Shop 1.1"),
        ("3", "Shop 1.2"),
    ]
    assert cells(result.by_release.releases, "qa_start") == ["2024-01-31", "2024-02-01", "2024-04-01"]
    assert cells(result.from_the_field, "report_id", "release_id") == [("2", "Shop 1.0")]
    assert problems(result.by_release) == []


def test_by_version_a_report_keeps_what_each_of_its_versions_says(assigned):
    bugs = BUGS.replace("0.9,2024-02-01 00:00,Closed", "0.9,2024-02-01 00:00,Open")
    reports = assigned(bugs, None, assign_by="version").by_release.reports
    assert cells(reports, "release_id", "report_id", "status") == [
        ("Shop 0.9", "2", "Open"),
        ("Shop 1.0", "1", "Closed"),
        ("Shop 1.0", "2", "Closed"),
    ]


def test_ids_that_start_anew_in_each_release_are_different_reports(assigned):
    reports = assigned(BUGS + "1,Shop,1.1,2024-01-10 10:00,Open\n").by_release.reports
    assert cells(reports, "report_id")[:2] == ["1", "1 (2024-01-31)"]


def test_a_list_without_projects_is_every_projects(assigned):
    reports = assigned(BUGS + "3,App,,2024-03-01 10:00,Open\n").by_release.reports
    assert {("3", "App 1.1"), ("3", "Shop 1.2")} <= set(cells(reports, "report_id", "release_id"))


def test_a_slip_in_one_row_makes_no_project_without_a_name(assigned):
    bugs = (
        BUGS
        + "".join(f"{n},Shop,,2024-03-01 10:00,Closed\n" for n in range(10, 30))
        + "4,,1.1.1,2024-05-01 10:00,Open\n"
    )
    assert ("4", "Shop 1.2") in cells(assigned(bugs).by_release.reports, "report_id", "release_id")


def test_a_new_project_does_not_stop_sections_that_name_none(assigned):
    sections = {"releases": {"1.0": {"qa_end": date(2024, 1, 31)}}}
    bugs = BUGS + "3,App,,2024-05-01 10:00,Open\n"
    tracker = assigned(bugs, None, sections).by_release
    assert tracker.projects == {"1.0": "Shop", "Shop next": "Shop", "App next": "App"}
    assert problems(tracker) == [("1.0", "no_project", False)]


def test_by_version_a_slip_or_a_leftover_section_makes_no_release(assigned):
    sections = {"releases": {"1.0": {"planned_end": TODAY}, "Shop 0.1": {"planned_end": date(2020, 1, 1)}}}
    tracker = assigned(
        BUGS + "3,App,1.0,2024-05-01 10:00,Open\n", None, sections, assign_by="version"
    ).by_release
    assert cells(tracker.releases, "release_id") == ["App 1.0", "Shop 0.9", "Shop 1.0"]


def test_without_a_coming_release_the_newest_reports_are_those_of_next(assigned):
    reports = assigned(listed="release,qa_end\n1.0,2024-01-31\nBacklog,\n").by_release.reports
    assert cells(reports, "release_id") == ["Shop 1.0", "Shop next", "Shop next"]


def test_joined_versions_have_the_day_of_the_release_itself(assigned):
    listed = (
        "release,qa_end\n1.0-rc1,2024-01-05\n1.0.0,2024-01-31\n1.0.1,2024-05-01\n1.0.2,\n1.1-rc1,2024-05-20\n"
    )
    releases = assigned(listed=listed, version_patterns=[r"(\d+\.\d+).*"]).by_release.releases
    assert cells(releases, "release_id", "qa_end") == [("Shop 1.0", "2024-01-31"), ("Shop 1.1", None)]


@pytest.mark.parametrize("assign_by", ["version", "date"])
def test_a_planned_end_in_the_configuration_makes_a_release(assigned, assign_by):
    sections = {"releases": {"Shop 2.0": {"planned_end": date(2024, 7, 1)}}}
    tracker = assigned(listed=None, sections=sections, assign_by=assign_by).by_release
    assert tracker.projects["Shop 2.0"] == "Shop"


@pytest.fixture
def clone(tmp_path):
    def git(*arguments, when="2024-01-01T00:00:00Z"):
        names = {f"GIT_{who}_{what}": "qa" for who in ("AUTHOR", "COMMITTER") for what in ("NAME", "EMAIL")}
        own = {"GIT_COMMITTER_DATE": when, "GIT_CONFIG_GLOBAL": os.devnull, **names}
        subprocess.run(
            ["git", *arguments], cwd=tmp_path / "shop", env=os.environ | own, check=True, capture_output=True
        )

    (tmp_path / "shop").mkdir()
    git("init")
    git("commit", "--allow-empty", "-m", "First", when="2024-01-31T23:30:00Z")
    git("tag", "v1.0.0")
    for tag, when in (("v1.1.0-rc1", "03-01"), ("v1.1.0", "03-31"), ("v1.1.1", "04-20"), ("docs", "05-01")):
        git("tag", "-a", tag, "-m", tag, when=f"2024-{when}T12:00:00Z")
    git("commit", "--allow-empty", "-m", "Second")
    git("clone", "--depth", "1", f"file://{tmp_path / 'shop'}", "../shallow")
    return tmp_path / "shop"


def test_tags_give_the_ship_days(assigned, clone):
    def days(**options):
        return dict(cells(assigned(**options).by_release.releases, "release_id", "qa_end"))

    source = {"git": clone, "tags": r"v(\d+\.\d+)\.0"}
    assert days(listed=None, source=source) == {
        "Shop 1.0": "2024-01-31",
        "Shop 1.1": "2024-03-31",
        "Shop next": None,
    }
    assert (
        days(listed=None, source=source, sections={"calendar": {"timezone": "Asia/Tokyo"}})["Shop 1.0"]
        == "2024-02-01"
    )
    # The usual pattern takes patches too, and a tag dates a listed release of another spelling.
    assert days(listed="release,planned_end\n1.1,2024-03-20\n1.2,2024-06-30\n", source={"git": clone}) == {
        "Shop 1.0.0": "2024-01-31",
        "Shop 1.1": "2024-03-31",
        "Shop 1.1.1": "2024-04-20",
        "Shop 1.2": None,
    }
    by_version = days(listed=None, source=source, assign_by="version")
    assert by_version == {"Shop 0.9": None, "Shop 1.0": "2024-01-31", "Shop 1.1": "2024-03-31"}


def test_a_clone_that_cannot_give_them_is_an_error(assigned, clone):
    for source, cause in (
        ({"git": clone, "tags": "release-(.*)"}, "No tag of .* it has 'docs', 'v1.1.1'"),
        ({"git": clone.with_name("shallow")}, "shallow clone"),
        ({"git": clone.with_name("absent")}, "Cannot read the tags"),
    ):
        with pytest.raises(InputError, match=cause):
            assigned(source=source)
