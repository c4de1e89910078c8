import pytest

from srgm_engine.config.operations import RunSettings
from srgm_engine.config.tracker import TrackerSettings
from srgm_engine.errors import InputError
from srgm_engine.extract.columns import REPORTS
from srgm_engine.extract.rows import Reading
from srgm_engine.extract.web.github.source import GitHubSource
from srgm_engine.extract.web.jira.source import JiraSource
from srgm_engine.runtime.deadline import Deadline
from tests.support.extracting import assert_night_equals_whole_read, cells, extracted, problems, stored_in
from tests.support.jira_server import PROSE

pytestmark = pytest.mark.slow


def naming(**columns):
    return {"reports": {"columns": columns}}


def optional_columns(kind, settings):
    tracker = TrackerSettings.model_validate(settings)
    source = kind(tracker, Reading(RunSettings(), Deadline(1), keeps_copy=False))
    try:
        return {"fix_version", "title"} & set(source.read(REPORTS, tracker.reports).frame)
    finally:
        source.close()


@pytest.mark.parametrize("name", [None, "fixVersions", "Fix Version/s", "Fix versions"])
def test_jira_gives_all_fix_versions_in_any_language(jira, tmp_path, name):
    jira.fields[1]["name"] = "Lösungsversionen"
    jira.add("SHOP-1", fixVersions=["2.0", "1.1"])
    jira.add("SHOP-2")
    tracker = extracted(**jira.settings(tmp_path, **(naming(fix_version=name) if name else {})))
    assert cells(tracker.reports, "fix_version") == ["1.1, 2.0", None]
    assert problems(tracker) == []


@pytest.mark.parametrize(("name", "expected"), [("Target", "3.0"), ("label:fix-*", "4.0, 4.1"), ("", None)])
def test_jiras_fix_version_may_come_from_elsewhere(cloud, tmp_path, name, expected):
    target = {cloud.custom_field("Target", type="option"): cloud.thing("option", "3.0")}
    cloud.add("SHOP-1", fixVersions=["2.0"], labels=["fix-4.1", "fix-4.0", "ui"], **target)
    reports = extracted(**cloud.settings(tmp_path, **naming(fix_version=name))).reports
    assert cells(reports, "fix_version") == [expected]


def test_a_night_notices_a_renamed_or_deleted_fix_version(jira, tmp_path):
    bugs = [jira.add(f"SHOP-{n}", f"202{n}-01-01 00:00", fixVersions=["2.0", "3.0"]) for n in (1, 2)]
    # Only the newest bug is fetched again for its time of update.
    jira.add("SHOP-3")
    extracted(**jira.settings(tmp_path))
    jira.thing("versions", "2.0", "SHOP").update(name="2.5")
    night, _ = assert_night_equals_whole_read(jira, tmp_path)
    assert cells(night.reports, "fix_version") == ["2.5, 3.0", "2.5, 3.0", None]
    del jira.things["versions", "SHOP", "3.0"]
    for bug in bugs:
        bug["fixVersions"].pop()
    night, _ = assert_night_equals_whole_read(jira, tmp_path)
    assert cells(night.reports, "fix_version") == ["2.5", "2.5", None]


def test_jiras_summary_is_fetched_and_stored_only_while_it_is_named(jira, tmp_path):
    jira.add("SHOP-1", "2021-01-01 00:00", summary="Cart is empty")
    jira.add("SHOP-2", summary="Search is slow")
    jira.log_work(jira.add("SHOP-3", issuetype="Test"), "2024-03-05 10:00", 60)
    for name in ("", "Summary", ""):
        jira.requests.clear()
        titles = cells(extracted(**jira.settings(tmp_path, **naming(title=name))).reports, "title")
        assert titles == (["Cart is empty", "Search is slow"] if name else [None, None])
        assert any("summary" in (x.body or {}).get("fields", ()) for x in jira.requests) == bool(name)
        assert ("Cart is empty" in stored_in(tmp_path)) == bool(name)
        assert PROSE not in stored_in(tmp_path)


def test_a_role_without_a_field_has_no_column(cloud, github, tmp_path):
    cloud.add("SHOP-1")
    github.add()
    for kind, server, title in ((JiraSource, cloud, "Summary"), (GitHubSource, github, "title")):
        assert optional_columns(kind, server.settings(tmp_path)) == {"fix_version"}
        own = naming(fix_version="", title=title)
        assert optional_columns(kind, server.settings(tmp_path, **own)) == {"title"}


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({}, "2.0"),
        ({"fix_version": "Milestone"}, "2.0"),
        ({"fix_version": "label:fix in *"}, "3.0, 3.1"),
        ({"fix_version": "Target"}, "4.0"),
    ],
)
def test_githubs_fix_version_is_the_milestone_labels_or_a_field(github, tmp_path, columns, expected):
    target = {"issue_field_id": github.thing("field", "Target")["id"], "node_id": "F"}
    github.add(
        milestone="2.0",
        labels=["bug", "found in 1.0", "fix in 3.1", "fix in 3.0"],
        issue_field_values=[target | {"data_type": "text", "value": "4.0"}],
    )
    tracker = extracted(**github.settings(tmp_path, **naming(release_id="label:found in *", **columns)))
    assert cells(tracker.reports, "release_id", "fix_version") == [("1.0", expected)]


@pytest.mark.parametrize(("name", "warns"), [("milestone", False), ("label:fix in *", True)])
def test_it_is_no_error_that_no_issue_has_a_fix_version(github, tmp_path, caplog, name, warns):
    github.add(milestone=None)
    tracker = extracted(**github.settings(tmp_path, **naming(release_id="", fix_version=name)))
    assert cells(tracker.reports, "fix_version") == [None]
    assert ("Check its spelling" in caplog.text) == warns


def test_githubs_title_is_stored_only_while_it_is_named(github, tmp_path):
    github.add("2021-01-01 00:00", title="Cart is empty")
    github.add(title="Search is slow")
    for name in ("", "title", ""):
        titles = cells(extracted(**github.settings(tmp_path, **naming(title=name))).reports, "title")
        assert titles == (["Cart is empty", "Search is slow"] if name else [None, None])
        assert ("Cart is empty" in stored_in(tmp_path)) == bool(name)
        assert PROSE not in stored_in(tmp_path)


@pytest.mark.parametrize(
    ("columns", "message"), [({"component": "title"}, 'No issue has "title"'), ({"title": "body"}, "only be")]
)
def test_no_other_prose_is_read_from_github(github, tmp_path, columns, message):
    github.add()
    with pytest.raises(InputError, match=message):
        extracted(**github.settings(tmp_path, **naming(**columns)))


def test_found_by_may_be_jiras_environment_or_a_label(jira, github, tmp_path):
    jira.fields.append({"id": "environment", "name": "Environment", "clauseNames": ["environment"]})
    lines = [{"type": "paragraph", "content": [{"type": "text", "text": x}]} for x in ("Production", "iOS")]
    jira.add("SHOP-1", environment={"type": "doc", "content": lines} if jira.is_cloud else "Production\niOS")
    jira.add("SHOP-2")
    for name, expected in (("", None), ("Environment", "Production\niOS")):
        reports = extracted(**jira.settings(tmp_path, **naming(found_by=name))).reports
        assert cells(reports, "found_by") == [expected, None]
    github.add(labels=["bug", "from: support"])
    reports = extracted(**github.settings(tmp_path, **naming(found_by="label:from: *"))).reports
    assert cells(reports, "found_by") == ["support"]
