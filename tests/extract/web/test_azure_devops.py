from datetime import date, timedelta

import pytest

from srgm_engine.classify.closure import by_own_words
from srgm_engine.classify.rules import Rules
from srgm_engine.config.classify import ClassifySettings
from srgm_engine.config.tracker import TrackerSettings
from srgm_engine.errors import InputError, ServerError, SrgmError
from srgm_engine.extract.columns import REPORTS
from srgm_engine.extract.web.azure_devops.iterations import versions_in
from tests.support.azure_server import TOKEN
from tests.support.extracting import (
    assert_night_equals_whole_read,
    cells,
    extracted,
    stored_in,
    unchecked_rows,
)
from tests.support.jira_server import PERSON, PROSE, moment
from tests.support.web import Reply, Service, serving

RULES = Rules.of(ClassifySettings(), "azure_devops")
OWN_STATES = {"Verified": "InProgress", "Later": "Proposed", "Ready for QA": "Resolved"}
# Each step is a state, its Reason, and the Resolved Reason if that changes. They are on 5, 6, 7 March and so
# on. Then come the class, and the days of March on which it was triaged and closed, and the reopenings.
LIVES = {
    "Agile": [
        ("", "pending", None, None, 0),
        ("Active/Approved", "defect", 5, None, 0),
        ("Active/Approved Resolved/Fixed/Fixed Closed/Verified", "defect", 5, 6, 0),
        ("Resolved/Duplicate/Duplicate Closed/Verified", "duplicate", 5, 5, 0),
        ("Resolved/As_Designed/Fixed Closed/Verified", "non_defect", 5, 5, 0),
        ("Resolved/Fixed/Cannot_Reproduce Closed/Verified", "non_defect", 5, 5, 0),
        ("Resolved/Duplicate/Duplicate Resolved/Fixed/Fixed Closed/Verified", "defect", 5, 5, 0),
        ("Closed/Deferred/Fixed", "unfixed", 5, 5, 0),
        ("Resolved/Fixed/Fixed Active/Test_Failed/", "defect", 5, None, 1),
        ("Closed/Duplicate/Duplicate Active/Reactivated", "defect", 5, None, 1),
        ("Closed/Duplicate/Duplicate Active/Reactivated Closed/Fixed_and_verified", "defect", 5, 7, 1),
        (
            "Resolved/Fixed/Fixed New/Not_fixed/ Closed/Fixed_and_verified Active/Regression",
            "defect",
            5,
            None,
            2,
        ),
        ("Verified/Moved_to_state_Verified", "pending", 5, None, 0),
        ("Later/Moved_to_state_Later", "pending", 5, None, 0),
        (
            "Ready_for_QA/Moved_to_state_Ready_for_QA Closed/Moved_out_of_state_Ready_for_QA",
            "defect",
            5,
            5,
            0,
        ),
    ],
    "Scrum": [
        (
            "Approved/Approved_by_the_Product_Owner Committed/Commitment_made_by_the_team",
            "defect",
            5,
            None,
            0,
        ),
        ("Committed/Commitment_made_by_the_team Done/Work_finished", "defect", 5, 6, 0),
        ("Removed/Duplicate", "duplicate", 5, 5, 0),
        ("Removed/Not_a_Bug", "non_defect", 5, 5, 0),
        ("Removed/Removed_from_the_backlog New/Reconsidering_backlog_item", "pending", 5, None, 1),
        ("Done/Work_finished Committed/Additional_work_found", "defect", 5, None, 1),
    ],
    "CMMI": [
        ("", "pending", None, None, 0),
        ("Closed/Rejected", "non_defect", 5, 5, 0),
        ("Active/Investigate Resolved/Obsolete/Obsolete Closed/Verified", "unfixed", 5, 6, 0),
        (
            "Active/Approved Resolved/Fixed/Fixed Closed/Verified Active/Closed_in_Error/",
            "defect",
            5,
            None,
            1,
        ),
    ],
}


def add_bugs(azure, count):
    start = moment("2022-01-01 00:00")
    return [
        azure.add(start + timedelta(days=800 * n / count), iteration=f"Shop\\1.{n * 5 // count}")
        for n in range(count)
    ]


@pytest.mark.parametrize("process", LIVES)
def test_the_revisions_give_the_class_the_days_and_the_reopenings(azure, tmp_path, process):
    azure.use(process)
    azure.states |= OWN_STATES
    azure.page_size = 7
    for steps, *_ in LIVES[process]:
        number = azure.add()
        for day, step in enumerate(steps.split(), 5):
            state, reason, *resolved = step.replace("_", " ").split("/")
            more = {"resolved_reason": resolved[0] or None} if resolved else {}
            azure.edit(number, f"2024-03-{day:02} 10:00", state, reason, **more)
        azure.edit(number, "2024-04-01 10:00", title="An edit that changes no date")
    reports = by_own_words(extracted(**azure.settings(tmp_path)).reports, {}, RULES)
    reports = reports.sort_values("report_id", key=lambda ids: ids.astype(int))
    columns = ("resolution", "status", "is_unfixed", "triaged_at", "closed_at", "reopen_count")
    for (steps, *expected), row in zip(LIVES[process], cells(reports, *columns), strict=True):
        resolution, status, is_unfixed, *days, reopenings = row
        kind = "unfixed" if is_unfixed else RULES.classify(resolution, status).report_class
        assert [kind, *(day and int(day[8:10]) for day in days), reopenings] == expected, steps


def test_an_imported_bug_keeps_its_date_of_closing_and_a_reopened_one_does_not(azure, tmp_path):
    closed = {
        "state": "Closed",
        "reason": "Fixed",
        "resolved_date": "2024-03-06",
        "closed_date": "2024-03-08",
    }
    for _ in range(2):
        number = azure.edit(azure.add(), "2024-04-01", **closed)
    azure.edit(azure.edit(number, "2024-04-02", "Active", "Regression"), "2024-04-03", "Resolved", "Fixed")
    assert cells(extracted(**azure.settings(tmp_path)).reports, "resolved_at") == ["2024-03-06", "2024-04-03"]


def test_the_usual_fields_are_read_and_no_prose_is_stored(azure, tmp_path):
    azure.add(severity="1 - Critical", found_in="4.10", area="Shop\\Cart", iteration="Shop\\5.0\\Sprint 3")
    azure.add(severity=None)
    azure.add(type="Task")
    reports = extracted(**azure.settings(tmp_path)).reports
    assert cells(reports, "report_id", "release_id", "severity", "component", "fix_version") == [
        ("2", "1.0", None, "Shop", None),
        ("1", "4.10", "1 - Critical", "Shop\\Cart", "5.0"),
    ]
    words = ["1 - Critical", "2 - High", "3 - Medium", "4 - Low"]
    assert list(RULES.levels(words, numbers_are_wood_scale=False).values()) == [3, 2, 2, 1]
    stored = stored_in(tmp_path)
    assert [secret for secret in (PROSE, PERSON, TOKEN) if secret in stored] == []
    assert not azure.description or azure.description.checked


def test_other_fields_and_tags_may_hold_the_roles(azure, tmp_path):
    own = {"tags": "team cart; slow", "found_in_environment": "Production", "title": "Crash", "priority": 1}
    azure.add(iteration="Shop\\Release 2\\Sprint 9", **own)
    columns = {
        "release_id": "Iteration Path",
        "severity": "Microsoft.VSTS.Common.Priority",
        "component": "label:team *",
        "found_by": "found in environment",
        "title": "title",
    }
    reports = extracted(**azure.settings(tmp_path, reports={"columns": columns})).reports
    assert cells(reports, *columns) == [("Release 2", "1", "cart", "Production", "Crash")]


@pytest.mark.parametrize(
    ("path", "versions"),
    [
        ("Shop", []),
        ("Shop\\v3 Phoenix\\Sprint 1", ["v3 Phoenix"]),
        ("Shop 2.0\\Sprint 12", ["Sprint 12"]),
        ("Shop\\2024\\Sprint 12", ["2024\\Sprint 12"]),
        ("Shop\\2024\\Shop 4.1\\Sprint 4.1.2", ["Shop 4.1"]),
        ("Shop\\Release 4\\4.1\\Hardening", ["4.1"]),
        ("Shop\\V1 Team\\v3\\Iteration 1", ["v3"]),
        ("Shop\\4.1\\2026.12", ["4.1", "2026.12"]),
        ("Shop\\4.1\\Iteración 4.1.2", ["4.1", "Iteración 4.1.2"]),
    ],
)
def test_an_iteration_stands_for_the_versions_in_its_path(path, versions):
    assert versions_in(path) == versions


@pytest.mark.slow
@pytest.mark.parametrize(("confirmation", "is_ready"), [("", False), ("qa_end = 2024-04-19", True)])
def test_a_finish_date_that_has_passed_hides_no_later_blocker(azure, site, confirmation, is_ready):
    for day in range(0, 115, 3):
        filed = moment("2024-01-01 10:00") + timedelta(days=day)
        azure.edit(azure.add(filed), filed, "Closed", "Fixed")
    azure.node("iteration", "Shop\\4.1\\Sprint 9", "2024-04-19")
    azure.node("iteration", "Shop\\4.2", "2024-07-01")
    azure.add("2024-04-25 10:00", severity="1 - Critical")
    site.config.write_text(
        f'[tracker]\npreset = "azure_devops"\napi = "{azure.url}/acme"\ntoken = "{TOKEN}"\n'
        'projects = "Shop"\nassign_by = "date"\n[criteria]\nmin_share_found = false\n'
        f'[releases."4.1"]\n{confirmation}'
    )
    site.run(date(2024, 4, 27))
    assert site.status("4.1").is_ready == is_ready


def test_an_area_that_the_token_may_not_view_stops_a_first_run_and_later_rules_out_ready(azure, site, srgm):
    for day in range(0, 115, 3):
        filed = moment("2024-01-01 10:00") + timedelta(days=day)
        azure.edit(azure.add(filed), filed, "Closed", "Fixed")
    azure.node("iteration", "Shop\\Release 4.1", "2024-05-03")
    azure.node("area", "Shop\\Security\\Audits")
    azure.node("area", "Shop\\Security team")
    config = (
        f'[criteria]\nmin_share_found = false\n[tracker]\npreset = "azure_devops"\napi = "{azure.url}/acme"\n'
        f'token = "{TOKEN}"\nprojects = "Shop"\nassign_by = "date"\n'
    )
    site.config.write_text(config)
    azure.denied_areas = {"Shop\\Security"}
    with pytest.raises(
        InputError, match=r"(?s)may not view the work items in Shop\\Security, and.*ignored_hidden_areas"
    ):
        site.run(date(2024, 4, 27))

    site.config.write_text(config + "reports.ignored_hidden_areas = ['shop\\security']")
    site.run(date(2024, 4, 27))
    assert site.status("Release 4.1").is_ready

    azure.denied_areas.add("Shop\\Security team")
    azure.add("2024-04-27 10:00", severity="1 - Critical", area="Shop\\Security team")
    site.run(date(2024, 4, 28))
    assert not site.status("Release 4.1").is_ready
    assert srgm("gate", "Release 4.1", status=1).startswith("Release 4.1 is not ready.")
    asked = "SELECT source_id FROM data_issues WHERE problem = 'hidden_area'"
    assert site.column(asked) == ["Shop\\Security team"]

    azure.once("permission", Reply({"message": "No"}, 403))
    site.run(date(2024, 4, 28))
    assert (site.status("Release 4.1").is_ready, site.column(asked)) == (False, ["Shop"])
    azure.once("permission", Reply({"message": "No"}, 403))
    site.run(date(2024, 4, 28), allow_shrink=True)
    assert site.status("Release 4.1").is_ready


def hidden_in(azure, folder):
    return unchecked_rows(TrackerSettings(**azure.settings(folder)))[REPORTS].hidden_areas


@pytest.mark.parametrize(("path", "status"), [("permission", 401), ("permission", 404), ("nodes/areas", 403)])
def test_a_server_that_keeps_permissions_to_itself_is_still_read(azure, tmp_path, path, status):
    azure.add()
    azure.once(path, Reply({"message": "No"}, status))
    assert hidden_in(azure, tmp_path) == {"Shop": None}


def test_a_hidden_area_with_a_visible_one_below_it_stands_only_for_itself(azure, tmp_path):
    azure.add(area="Shop\\Cart")
    azure.node("area", "Shop\\Checkout\\Cards")
    azure.denied_areas, azure.allowed_areas = {"Shop"}, {"Shop\\Cart"}
    assert hidden_in(azure, tmp_path) == {"Shop": ["Shop", "Shop\\Checkout"]}


@pytest.mark.parametrize("refuses_dates", [False, True])
def test_a_feed_that_lags_hides_no_reopening(azure, tmp_path, refuses_dates):
    def refuse_dates(request):
        if refuses_dates and "wiql" in request.path and "ChangedDate" in request.body["query"]:
            return Reply({"message": "TF51011: The date is not valid."}, 400)

    azure.trap = refuse_dates
    closed = azure.edit(azure.add(), "2024-03-05 10:00", "Closed", "Fixed")
    extracted(**azure.settings(tmp_path))
    azure.add("2024-03-05 10:02")
    azure.edit(closed, "2024-03-05 10:01", "Active", "Regression")
    for azure.lag in (1, 1, 0):
        night, _ = assert_night_equals_whole_read(azure, tmp_path)
        assert cells(night.reports, "status", "reopen_count") == [("Active", 1), ("New", 0)]


def test_bugs_that_cannot_be_checked_against_the_feed_are_not_used(azure, tmp_path):
    def refuse_both_checks(request):
        if "workitemsbatch" in request.path or "ChangedDate" in (request.body or {}).get("query", ""):
            return Reply({"message": "Not supported."}, 400)

    azure.add()
    extracted(**azure.settings(tmp_path))
    azure.trap = refuse_both_checks
    with pytest.raises(SrgmError, match="answered 400"):
        extracted(**azure.settings(tmp_path))


def test_found_in_takes_the_dates_of_an_iteration_that_is_spelt_otherwise(azure, tmp_path):
    for found_in, iteration, day in (
        ("4.1", "Shop 4.1", "2040-01-01"),
        ("v4.2", "Release 4.2", "2040-02-01"),
        ("4.3", "Android 4.3", "2040-03-01"),
    ):
        azure.add(found_in=found_in)
        azure.node("iteration", f"Shop\\{iteration}", day)
    releases = extracted(**azure.settings(tmp_path)).releases
    assert dict(cells(releases, "release_id", "planned_end")) == {
        "4.1": "2040-01-01",
        "v4.2": "2040-02-01",
        "4.3": None,
    }


def test_a_night_that_fails_leaves_nothing_half_done(azure, tmp_path):
    closed, *planned = (azure.add(iteration="Shop\\4.2") for _ in range(4))
    azure.edit(closed, "2024-03-05", "Closed", "Fixed")
    extracted(**azure.settings(tmp_path))
    azure.hidden.add(azure.edit(closed, "2024-03-06", "Active", "Regression"))
    azure.nodes.pop(("iteration", "Shop\\4.2")).update(name="4.1")
    azure.edit(planned[0], iteration="Shop\\4.2")
    azure.once("wiql", Reply({"message": "No"}, 403))
    with pytest.raises(SrgmError):
        extracted(**azure.settings(tmp_path))
    azure.hidden.clear()
    night, _ = assert_night_equals_whole_read(azure, tmp_path)
    assert cells(night.reports, "status", "fix_version")[:3] == [
        ("Active", "4.1"),
        ("New", "4.2"),
        ("New", "4.1"),
    ]


def test_iterations_date_the_releases(azure, tmp_path):
    def days(**more):
        releases = extracted(**azure.settings(tmp_path, **more)).releases
        return cells(releases, "release_id", "qa_end", "planned_end")

    azure.add("2024-01-02 10:00")
    azure.node("iteration", "Shop\\Sprint 1", "2024-01-12")
    assert days(assign_by="date") == [("Sprint 1", "2024-01-12", "2024-01-12"), ("next", None, None)]
    azure.node("iteration", "Shop\\1.0\\Sprint 2", "2024-01-26")
    azure.node("iteration", "Shop\\1.0\\Sprint 3", "2024-02-09")
    azure.node("iteration", "Shop\\1.1", "2040-05-01")
    azure.node("iteration", "Shop\\1.1\\Sprint 4", "2024-02-23")
    shipped = ("1.0", "2024-02-09", "2024-02-09")
    assert days(calendar_zone="America/Los_Angeles", assign_by="date") == [
        shipped,
        ("1.1", None, "2040-05-01"),
    ]
    assert days() == [shipped]


def test_the_basic_process_is_told_what_to_set(azure, tmp_path):
    azure.use("Basic")
    azure.edit(azure.add(severity=None, found_in=None, priority=1), state="Done", reason="Completed")
    advice = r'bug_types = \["Issue"\] under \[tracker.reports\], and severity = "Priority"'
    with pytest.raises(InputError, match=advice):
        extracted(**azure.settings(tmp_path, assign_by="date"))
    own = {"bug_types": ["Issue"], "columns": {"severity": "Priority"}}
    reports = extracted(**azure.settings(tmp_path, assign_by="date", reports=own)).reports
    assert cells(reports, "severity", "status", "resolved_at") == [("1", "Done", "2024-05-01 10:00")]


def test_a_type_that_no_rule_knows_is_not_left_out_in_silence(azure, tmp_path, caplog):
    azure.other_types += ["Customer Defect", "Escalation", "Unused"]
    for kind in ("Bug", "Customer Defect", "Escalation", "Task"):
        azure.add(type=kind)
    assert cells(extracted(**azure.settings(tmp_path)).reports, "report_id") == ["1", "2"]
    assert "'Escalation' are taken for no bugs" in caplog.text


def test_what_cannot_be_read_is_explained(azure, tmp_path):
    azure.add()
    azure.projects.append("New App")
    for own, kind, message in (
        ({"projects": ["Shpo"]}, SrgmError, "project does not exist: Shpo. Check projects"),
        ({"projects": ["New App"]}, InputError, "New App shows no bugs"),
        ({"token": "expired"}, SrgmError, r"refused the token \(status 203\): it has expired"),
        ({"token": None}, InputError, "api of Azure DevOps needs a token"),
        ({"reports": {"columns": {"severity": "Sevrity"}}}, InputError, "no field .*Severity"),
        ({"reports": {"columns": {"severity": "Priority"}}}, InputError, 'No bug has "Priority"'),
        ({"reports": {"columns": {"found_by": "Assigned To"}}}, InputError, "holds prose or people"),
        ({"reports": {"columns": {"component": "Title"}}}, InputError, "holds prose or people"),
        ({"reports": {"columns": {"title": "Repro Steps"}}}, InputError, "holds prose or people"),
    ):
        with pytest.raises(kind, match=message):
            extracted(**azure.settings(tmp_path, **own))


@pytest.mark.parametrize("path", ["workitemrevisions", "wiql", "workitemsbatch"])
def test_a_token_that_expires_on_the_way_is_named_and_not_sent_to_the_sign_in_page(azure, tmp_path, path):
    azure.add()
    with serving(Service()) as other:
        for reply in (Reply(b"<html>", 203), Reply(b"", 302, {"Location": f"{other.url}/_signin?realm=x"})):
            azure.once(path, reply)
            with pytest.raises(SrgmError, match="it has expired"):
                extracted(**azure.settings(tmp_path / str(reply.status)))
    assert other.requests == []


def test_an_older_server_and_a_token_from_entra_will_do(azure, tmp_path):
    azure.root, azure.version, azure.token_is_in_link_only, azure.page_size = "/tfs/Main", 5.1, True, 2
    azure.login = "Bearer eyJhbGc.eyJhdWQ.c2ln"
    add_bugs(azure, 5)
    assert len(extracted(**azure.settings(tmp_path, token="eyJhbGc.eyJhdWQ.c2ln")).reports) == 5
    assert [x.query["api-version"] for x in azure.requests][:5] == ["7.1", "7.0", "6.0", "5.0", "5.0"]


def test_a_pause_that_is_asked_with_a_good_answer_is_made(azure, tmp_path, waits):
    azure.add()
    azure.once(
        "workitemtypes", Reply({"count": 1, "value": [{"name": "Bug"}]}, headers={"Retry-After": "12"})
    )
    assert len(extracted(**azure.settings(tmp_path)).reports) == 1
    assert waits == [12]


@pytest.mark.slow
def test_a_night_equals_a_whole_read_after_every_kind_of_change(azure, tmp_path):
    own = {"projects": ["Shop", "App"], "reports": {"columns": {"found_by": "label:from *"}}}
    azure.projects.append("App")
    azure.add(project="App")
    bugs, task = add_bugs(azure, 30), azure.add(type="Task")
    azure.add(area="Shop\\Cart", tags="from support")
    for number in bugs[:12]:
        azure.edit(number, "2024-03-01 10:00", "Closed", "Fixed and verified")
    before = extracted(**azure.settings(tmp_path, **own))

    def reopen(number, **fields):
        azure.edit(number, "2024-05-02 10:00", "Active", "Regression", **fields)

    def rotate_iterations():
        azure.nodes.pop(("iteration", "Shop\\1.0")).update(name="0.9")
        azure.edit(bugs[0], iteration="Shop\\1.0")

    changes = {
        "new": lambda: azure.add("2024-05-01 00:00"),
        "reopened": lambda: reopen(bugs[0]),
        "deleted": lambda: azure.edit(bugs[1], is_deleted=True),
        "restored": lambda: azure.edit(bugs[1], is_deleted=False),
        "destroyed": lambda: azure.destroy(bugs[2]),
        "moved": lambda: azure.edit(bugs[3], project="App", iteration="App", area="App"),
        "moved back": lambda: reopen(bugs[3], project="Shop", iteration="Shop", area="Shop"),
        "no longer a bug": lambda: azure.edit(bugs[4], type="Task"),
        "a bug again": lambda: reopen(bugs[4], type="Bug"),
        "now a bug": lambda: azure.edit(task, type="Bug"),
        "hidden, and reopened": lambda: azure.hidden.add(bugs[5]) or reopen(bugs[5]),
        "shown again": azure.hidden.clear,
        "iteration renamed": lambda: azure.node("iteration", "Shop\\1.4").update(name="2.0"),
        "iteration's name reused": rotate_iterations,
        "area renamed": lambda: azure.node("area", "Shop\\Cart").update(name="Basket"),
        "tag renamed": lambda: next(x for x in azure.feed if "tags" in x).update(tags="from sales"),
        "category changed": lambda: azure.states.update(Closed="InProgress"),
    }
    for name, change in changes.items():
        change()
        night, requests = assert_night_equals_whole_read(azure, tmp_path, **own)
        assert not night.reports.equals(before.reports), name
        assert all("continuationToken" in x.query for x in requests if "reporting" in x.path), name
        before = night


@pytest.mark.parametrize(
    ("count", "applies_top"),
    [(500, True), *(pytest.param(100_000, x, marks=pytest.mark.slow) for x in (True, False))],
)
def test_a_night_takes_few_requests_and_finds_a_deletion(azure, tmp_path, count, applies_top):
    azure.description, azure.applies_top, bugs = None, applies_top, add_bugs(azure, count)
    extracted(**azure.settings(tmp_path))
    azure.requests.clear()
    azure.destroy(bugs[count // 3])
    assert len(extracted(**azure.settings(tmp_path)).reports) == count - 1
    print(len(azure.requests), "requests")
    assert len(azure.requests) <= 25


def test_a_first_read_that_fails_goes_on_where_it_stopped(azure, tmp_path):
    azure.page_size, bugs = 5, add_bugs(azure, 30)
    azure.trap = lambda request: "drop" if request.query.get("continuationToken") == "25;0;1" else None
    with pytest.raises(ServerError, match="could not be reached"):
        extracted(**azure.settings(tmp_path))
    azure.trap = lambda request: None
    azure.edit(bugs[0], state="Closed", reason="Duplicate")
    night, requests = assert_night_equals_whole_read(azure, tmp_path)
    assert len(night.reports) == 30
    assert [x.query["continuationToken"] for x in requests if "reporting" in x.path] == ["25;0;1", "30;0;1"]


def test_a_watermark_that_is_refused_costs_a_whole_read(azure, tmp_path):
    add_bugs(azure, 3)
    extracted(**azure.settings(tmp_path))
    azure.once("reporting", Reply({"message": "The continuation token is not valid."}, 400))
    assert len(extracted(**azure.settings(tmp_path)).reports) == 3


def test_a_feed_or_a_query_that_ends_early_is_made_whole_or_refused(azure, tmp_path):
    azure.description, empty = None, Reply({"values": [], "isLastBatch": True})
    add_bugs(azure, 4)
    for number, (path, reply) in enumerate((("reporting", empty), ("wiql", Reply({"workItems": []})))):
        azure.once(path, reply)
        assert len(extracted(**azure.settings(tmp_path / str(number))).reports) == 4
    add_bugs(azure, 200)
    azure.once("reporting", empty)
    with pytest.raises(ServerError, match="lists 204 bugs in Shop that are missing from its revisions"):
        extracted(**azure.settings(tmp_path))
    stuck = Reply({"values": [], "continuationToken": "1;0;1", "isLastBatch": False})
    azure.trap = lambda request: stuck if "reporting" in request.path else None
    with pytest.raises(ServerError, match="repeats a batch"):
        extracted(**azure.settings(tmp_path))
