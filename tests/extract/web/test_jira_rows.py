import csv
import re
from collections import defaultdict
from datetime import timedelta, timezone
from importlib.resources import files
from itertools import count
from pathlib import Path

import pandas as pd
import psycopg
import pytest

from srgm_engine.config.known_trackers import known_tracker
from srgm_engine.errors import InputError, SrgmError
from srgm_engine.extract.web.jira.records import TEST_TYPES
from tests.support.extracting import assert_same_rows, cells, extracted, stored_in
from tests.support.jira_server import PERSON, PROSE, TOKEN, USER, moment
from tests.support.web import Reply


def copy_of_the_database(jira, connection):
    """Gives the server what the tables of jira_tables.sql hold."""

    def rows(query):
        return connection.execute(query).fetchall()

    def names(table, column="pname"):
        return {None: None} | dict(rows(f"SELECT id, {column} FROM {table}"))

    projects, versions, components = (
        names("project", "pkey"),
        names("projectversion", "vname"),
        names("component", "cname"),
    )
    types, priorities, statuses, resolutions = map(
        names, ("issuetype", "priority", "issuestatus", "resolution")
    )
    for key, project, name, released, day in rows(
        "SELECT id, project, vname, released, releasedate::date FROM projectversion"
    ):
        dates = {"releaseDate": str(day)} if day else {}
        jira.thing("versions", name, projects[project], id=str(key), released=bool(released), **dates)
    linked = defaultdict(list)
    for issue, sink, kind in rows(
        "SELECT source_node_id, sink_node_id, association_type FROM nodeassociation"
    ):
        linked[issue, kind].append((components if kind == "IssueComponent" else versions)[sink])
    issues = {
        key: jira.add(
            f"{projects[project]}-{number}",
            created,
            issuetype=types[kind],
            priority=priorities[priority],
            status=statuses[status],
            resolution=resolutions[resolution],
            resolutiondate=resolved,
            versions=linked[key, "IssueVersion"],
            fixVersions=linked[key, "IssueFixVersion"],
            components=linked[key, "IssueComponent"],
            labels=[label for (label,) in rows(f"SELECT label FROM label WHERE issue = {key}")],
        )
        for key, project, number, kind, priority, status, resolution, created, resolved in rows(
            "TABLE jiraissue"
        )
    }
    for word, source, target in rows(
        "SELECT outward, source, destination FROM issuelink JOIN issuelinktype t ON t.id = linktype"
    ):
        jira.link(issues[source], word, issues[target])
    for key, issue, started, seconds in rows("SELECT id, issueid, startdate, timeworked FROM worklog"):
        jira.log_work(issues[issue], started, int(seconds), key)
    changes = "SELECT issueid, created, field, oldvalue, newstring FROM changeitem i, changegroup g"
    for issue, at, field, old, new in rows(f"{changes} WHERE g.id = i.groupid"):
        jira.change(issues[issue], at, field, old and f"word {old}", new)


@pytest.mark.parametrize("projects", [[], ["shop"]])
def test_the_api_gives_the_rows_that_the_database_gives(jira, new_postgres, tmp_path, projects):
    script = (Path(__file__).parents[1] / "presets" / "jira_tables.sql").read_text()
    with psycopg.connect(url := new_postgres()) as connection:
        connection.execute("SET TIME ZONE 9")
        connection.execute(script.format(moment="timestamp with time zone"))
        copy_of_the_database(jira, connection)
    by_api = extracted("Europe/Berlin", **jira.settings(tmp_path, projects=projects))
    assert_same_rows(by_api, extracted("Europe/Berlin", url=url, preset="jira", projects=projects))
    # 15:00 and 08:00 in Tokyo: the first resolution, and the first move out of the waiting statuses.
    assert cells(by_api.reports, "report_id", "triaged_at", "reopen_count")[-4:-2] == [
        ("SHOP-1", "2024-03-04 07:00", 1),
        ("SHOP-2", "2024-03-07", 0),
    ]
    assert by_api.test_hours["hours"].sum() == 5.5


def test_the_queries_and_the_api_know_the_same_words():
    def words(name, start):
        query = (files("srgm_sql") / "trackers" / "jira" / name).read_text()
        return re.findall("'(.*?)'", query.split(start)[1].split(")")[0])

    assert words("reports.sql", "NOT IN (") == [
        *known_tracker("generic").listed("pending_statuses"),
        *known_tracker("jira").listed("pending_statuses")[:2],
    ]
    assert words("test_hours.sql", "pname) IN (") == list(TEST_TYPES)


@pytest.mark.slow
def test_apache_through_jira_gives_the_rows_of_the_file(cloud, outside_data, tmp_path):
    path, issues = outside_data("apache_reports.csv"), defaultdict(list)
    with path.open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            issues[row["report_id"]].append(row)
    for key, (row, *others) in issues.items():
        cloud.add(
            key,
            row["reported_at"],
            versions=[each["release_id"] for each in (row, *others)],
            priority=row["severity"] or None,
            status=None,
            resolution=row["resolution"] or None,
            resolutiondate=row["resolved_at"] or None,
            components=[row["component"]] if row["component"] else [],
        )
    by_api, by_file = extracted(**cloud.settings(tmp_path)), extracted(file=path)
    assert len(by_file.reports) > 11_000
    # The file has no reopenings to count.
    pd.testing.assert_frame_equal(by_api.reports.assign(reopen_count=float("nan")), by_file.reports)
    pd.testing.assert_frame_equal(by_api.releases, by_file.releases)
    assert by_api.projects == by_file.projects


def test_times_keep_their_offset(jira, tmp_path):
    jira.zone = timezone(timedelta(hours=8))
    jira.add("SHOP-1", "2024-03-03 23:30")
    assert cells(extracted("Europe/Berlin", **jira.settings(tmp_path)).reports, "reported_at") == [
        "2024-03-04 00:30"
    ]


@pytest.mark.parametrize("unit", [1, 1000])
def test_the_change_log_may_count_from_1970(cloud, tmp_path, unit):
    issue = cloud.add("SHOP-1")
    change = {"id": "1", "created": int(moment("2024-03-05 08:00").timestamp()) * unit}
    change["items"] = [{"field": "Status", "fieldId": "status", "to": "3", "toString": "In Progress"}]
    cloud.once(
        "bulkfetch", Reply({"issueChangeLogs": [{"issueId": issue["id"], "changeHistories": [change]}]})
    )
    assert cells(extracted(**cloud.settings(tmp_path)).reports, "triaged_at") == ["2024-03-05 08:00"]


def test_long_change_logs_and_work_logs_are_read_whole(jira, tmp_path):
    bug, test = jira.add("SHOP-1"), jira.add("SHOP-2", issuetype="Test")
    for day in range(5, 25, 2):
        jira.change(bug, f"2024-03-{day:02} 10:00", "resolution", None, "Fixed")
        jira.change(bug, f"2024-03-{day + 1:02} 10:00", "resolution", "Fixed", None)
    for _ in range(50):
        jira.log_work(test, "2024-03-05 10:00", 1800)
    tracker = extracted(**jira.settings(tmp_path))
    assert cells(tracker.reports, "triaged_at", "reopen_count") == [("2024-03-05 10:00", 10)]
    assert tracker.test_hours["hours"].sum() == 25


def test_without_time_tracking_logged_hours_are_not_dropped_in_silence(cloud, tmp_path):
    cloud.add("SHOP-1")
    test, cloud.time_tracking = cloud.add("SHOP-2", issuetype="Test"), False
    assert extracted(**cloud.settings(tmp_path)).test_hours.empty
    cloud.log_work(test, "2024-03-05 10:00", 1800)
    with pytest.raises(SrgmError, match="If time tracking is off, set enabled = false"):
        extracted(**cloud.settings(tmp_path))


def test_types_in_another_language_are_sought_by_id(cloud, tmp_path):
    cloud.add("SHOP-1", issuetype="缺陷")
    cloud.add("SHOP-2", issuetype="故事")
    assert cells(extracted(**cloud.settings(tmp_path)).reports, "report_id") == ["SHOP-1"]
    assert all(request.body["jql"].isascii() for request in cloud.asked("search/"))


def test_a_team_managed_project_has_its_own_release_field_and_no_resolution(cloud, tmp_path):
    fields = [cloud.custom_field("Found in", project, type="option") for project in ("SHOP", "APP", "OTHER")]
    cloud.thing("project", "SHOP", simplified=True)
    cloud.thing("status", "Shipped", statusCategory={"key": "done"})
    cloud.thing("versions", "4.2", "SHOP", releaseDate="2024-09-30")
    done = cloud.add("SHOP-1", versions=[], status="Shipped", **{fields[0]: cloud.thing("option", "4.2")})
    cloud.change(done, "2024-03-05 10:00", "status", "To Do", "In Progress")
    cloud.change(done, "2024-03-09 10:00", "status", "In Progress", "Shipped")
    cloud.add("APP-1", **{fields[1]: cloud.thing("option", "3.10")})
    own = {"projects": ["SHOP", "APP"], "reports": {"columns": {"release_id": "found in"}}}
    tracker = extracted(**cloud.settings(tmp_path, **own))
    assert cells(tracker.reports, "release_id", "triaged_at", "resolved_at") == [
        ("APP 3.10", None, None),
        ("SHOP 4.2", "2024-03-05 10:00", "2024-03-09 10:00"),
    ]
    assert cells(tracker.releases, "release_id", "planned_end") == [
        ("APP 3.10", None),
        ("SHOP 4.2", "2024-09-30"),
    ]


@pytest.mark.parametrize(
    ("choice", "releases"),
    [("Fix Version/s", ["2.0"]), ("label:found-*", ["1.1", "1.2"]), ("Build", ["3.10"]), ("", ["all"])],
)
def test_the_release_may_come_from_another_field(cloud, tmp_path, choice, releases):
    build = cloud.custom_field("Build", type="string")
    cloud.add("SHOP-1", fixVersions=["2.0"], labels=["found-1.1", "found-1.2", "ui"], **{build: " 3.10 "})
    own = {"projects": ["SHOP"], "reports": {"columns": {"release_id": choice}}}
    assert cells(extracted(**cloud.settings(tmp_path, **own)).reports, "release_id") == releases


def test_a_severity_field_beside_the_priority_is_pointed_out(cloud, site, srgm):
    severity = cloud.custom_field("Severity", type="option")
    cloud.add("SHOP-1", priority="Low", **{severity: cloud.thing("option", "Blocker")})
    site.config.write_text(
        f'[tracker]\npreset = "jira"\napi = "{cloud.url}"\nuser = "{USER}"\ntoken = "{TOKEN}"'
    )
    assert '1 bugs have a Severity, but their Priority is read. Choose with severity = "Severity"' in srgm(
        "check"
    )
    chosen = cloud.settings(site.folder, reports={"columns": {"severity": "Severity"}})
    assert cells(extracted(**chosen).reports, "severity") == ["Blocker"]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"release_id": "Fund in"}, 'no field "Fund in".*Did you mean "Found in"'),
        ({"release_id": "Found in"}, 'several fields called "Found in".*"customfield_\\d+" or "customfield_'),
        ({"component": "Reporter"}, "prose or people"),
        ({"component": "Summary"}, "prose or people"),
        ({"fix_version": "Summary"}, "prose or people"),
        ({"title": "Description"}, "prose or people"),
        ({"title": "Reporter"}, "prose or people"),
        ({"release": "Found in"}, 'cannot be chosen through an api. Did you mean "release_id"'),
        ({"release_id": "label:found"}, "needs a \\*"),
    ],
)
def test_a_wrong_field_is_named(cloud, tmp_path, columns, message):
    cloud.add("SHOP-1")
    for _ in range(2):
        cloud.custom_field("Found in", type="string")
    with pytest.raises(InputError, match=message):
        extracted(**cloud.settings(tmp_path, reports={"columns": columns}))


def test_own_jql_narrows_the_bugs_and_chooses_the_tests(jira, tmp_path):
    numbers = count(1)
    for project, labels in (("SHOP", ["a"]), ("SHOP", ["b"]), ("SHOP", ["c"]), ("APP", ["b"])):
        jira.log_work(jira.add(f"{project}-{next(numbers)}", labels=labels), "2024-03-05 10:00", 3600)
    own = {
        "reports": {"jql": "labels = a OR labels = b order by created"},
        "test_hours": {"jql": "labels = c"},
    }
    tracker = extracted(**jira.settings(tmp_path, projects=["SHOP"], **own))
    assert cells(tracker.reports, "report_id") == ["SHOP-1", "SHOP-2"]
    assert tracker.test_hours["hours"].sum() == 1
    with pytest.raises(InputError, match=r"Field 'lables' does not exist.*The JQL was"):
        extracted(**jira.settings(tmp_path, reports={"jql": "lables = a"}))


def test_project_names_stay_text(cloud, tmp_path):
    cloud.add("AND-1")
    cloud.add("SHOP-1")
    assert cells(extracted(**cloud.settings(tmp_path, projects=["and"])).reports, "report_id") == ["AND-1"]
    for name in ('AND") OR project in ("SHOP', "SHOP/versions", "..", "SHPO"):
        cloud.description = None
        with pytest.raises(InputError, match="sees no project with the key"):
            extracted(**cloud.settings(tmp_path, projects=[name]))


def test_only_the_needed_fields_are_fetched_and_no_prose_or_person_is_stored(jira, tmp_path):
    jira.link(bug := jira.add("SHOP-1"), "duplicates", test := jira.add("SHOP-2", issuetype="Test"))
    jira.change(bug, "2024-03-05 10:00", "status", "Open", "Closed")
    jira.log_work(test, "2024-03-05 10:00", 60)
    extracted(**jira.settings(tmp_path))
    asked = {field for request in jira.asked("/search") for field in (request.body or {}).get("fields", ())}
    assert asked == {
        *("id", "project", "issuetype", "created", "updated", "status", "resolution", "resolutiondate"),
        *("priority", "versions", "fixVersions", "components", "issuelinks", "worklog", "timespent"),
    }
    stored = stored_in(tmp_path)
    assert "SHOP-2" in stored
    assert [secret for secret in (PROSE, PERSON, USER, TOKEN) if secret in stored] == []
