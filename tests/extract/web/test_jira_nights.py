"""A night reads what changed, and equals a whole read. Nothing is lost on the way."""

import time
from datetime import timedelta

import pytest

from srgm_engine.errors import ServerError, SrgmError
from tests.support.extracting import assert_night_equals_whole_read, cells, extracted
from tests.support.jira_server import moment
from tests.support.web import Reply

pytestmark = pytest.mark.slow

BOTH = {"projects": ["SHOP", "APP"]}


def add_bugs(jira, count):
    start = moment("2020-01-01 00:00")
    return [
        jira.add(
            f"SHOP-{n}", start + timedelta(days=1500 * n / count), versions=[f"1.{n * 400 // count // 20}"]
        )
        for n in range(1, count + 1)
    ]


def issues_fetched(requests):
    return [x for x in requests if x.body and x.body.get("fields", ["id"]) != ["id"]]


def test_a_night_equals_a_whole_read_after_every_kind_of_change(jira, tmp_path):
    jira.description = None
    bugs = add_bugs(jira, 60)
    old, hidden = jira.add("OTHER-1"), jira.add("APP-1", "2019-01-01 00:00")
    del jira.issues[hidden["id"]]
    jira.add("APP-2", components=["Search"])
    test = jira.add("SHOP-100", "2021-01-01 00:00", issuetype="Test")
    logs = [jira.log_work(test, "2024-03-05 10:00", 3600) for _ in range(25)]
    for duplicate, original in ((30, bugs[3]), (31, bugs[4]), (32, old)):
        jira.link(bugs[duplicate], "duplicates", original)
    jira.work_changes.clear()
    before = extracted(**jira.settings(tmp_path, **BOTH))

    def delete_version():
        version = jira.things.pop(("versions", "SHOP", "1.7"))
        for bug in bugs:
            bug["versions"] = [each for each in bug["versions"] if each is not version]

    changes = {
        "new": lambda: jira.add("SHOP-200", updated=moment("2024-03-04 10:00") + timedelta(days=300)),
        "resolved": lambda: jira.edit(bugs[0], resolution="Fixed", resolutiondate="2024-05-01 10:00"),
        "deleted": lambda: jira.issues.pop(bugs[1]["id"]),
        "moved out": lambda: jira.edit(bugs[2], key="OTHER-2"),
        "original moved": lambda: jira.edit(bugs[3], key="APP-3", versions=["1.0"]),
        "original deleted": lambda: jira.issues.pop(bugs[4]["id"]),
        "foreign original moved": lambda: jira.edit(old, key="THIRD-1"),
        "moved in": lambda: jira.edit(old, key="APP-4", versions=["1.0"]),
        "no longer a bug": lambda: jira.edit(bugs[5], issuetype="Story"),
        "no longer hidden": lambda: jira.issues.update({hidden["id"]: hidden}),
        "version renamed": lambda: jira.thing("versions", "1.5", "SHOP").update(name="Winter"),
        "version deleted": delete_version,
        "priority renamed": lambda: jira.thing("priority", "Major").update(name="Blocker"),
        "component renamed": lambda: jira.thing("components", "Search", "APP").update(name="Find"),
        "work added": lambda: jira.log_work(test, "2024-03-06 10:00", 1800),
        "work corrected": lambda: [
            jira.touch_work("updated", x) or x.update(timeSpentSeconds=900) for x in logs
        ],
        "work deleted": lambda: jira.work_changes.clear() or jira.touch_work("deleted", test["logs"].pop()),
    }
    for name, change in changes.items():
        change()
        night, _ = assert_night_equals_whole_read(jira, tmp_path, **BOTH)
        assert not (night.reports.equals(before.reports) and night.test_hours.equals(before.test_hours)), name
        before = night


def test_work_logs_are_all_read_again_where_their_changes_are_not_listed(cloud, tmp_path):
    cloud.add("SHOP-1")
    entry = cloud.log_work(
        cloud.add("SHOP-2", "2021-01-01 00:00", issuetype="Test"), "2024-03-05 10:00", 3600
    )
    extracted(**cloud.settings(tmp_path))
    entry["timeSpentSeconds"] = 1800
    cloud.once("worklog/updated", Reply({}, 403))
    assert cells(extracted(**cloud.settings(tmp_path)).test_hours, "hours") == [0.5]


def test_a_quiet_night_on_a_large_project_takes_few_requests(jira, tmp_path):
    jira.description, jira.page_sizes = None, [100]
    # Data Center evaluates a search anew for each page, which this server is slow at.
    count = 100_000 if jira.is_cloud else 10_500
    bugs = add_bugs(jira, count)
    extracted(**jira.settings(tmp_path))
    jira.requests.clear()
    jira.edit(bugs[7], priority="Blocker")
    del jira.issues[bugs[9]["id"]]
    reports = extracted(**jira.settings(tmp_path)).reports
    print(len(jira.requests), "requests")
    assert len(jira.requests) <= (60 if jira.is_cloud else 40)
    assert (len(reports), (reports["severity"] == "Blocker").sum()) == (count - 1, 1)


def test_a_quiet_night_fetches_few_issues_until_the_copy_is_old_or_damaged(cloud, tmp_path, monkeypatch):
    cloud.description, cloud.page_sizes = None, [20]
    add_bugs(cloud, 300)

    def pages():
        cloud.requests.clear()
        assert len(extracted(**cloud.settings(tmp_path, test_hours={"enabled": False})).reports) == 300
        return len(issues_fetched(cloud.requests))

    assert pages() == 15
    assert pages() <= 3
    (path,) = (tmp_path / "cache").iterdir()
    path.write_bytes(path.read_bytes()[:-30])
    assert pages() == 15
    later = time.time() + 29 * 86_400
    monkeypatch.setattr(time, "time", lambda: later)
    assert pages() == 15


def test_a_first_read_that_fails_goes_on_where_it_stopped(cloud, tmp_path):
    cloud.description, cloud.page_sizes = None, [100]
    add_bugs(cloud, 1300)
    own = {"test_hours": {"enabled": False}}
    cloud.trap = lambda request: (
        Reply({}, 500) if (request.body or {}).get("nextPageToken") == "1200" else None
    )
    with pytest.raises(ServerError, match="answered 500"):
        extracted(**cloud.settings(tmp_path, **own))
    cloud.trap = lambda request: None
    night, requests = assert_night_equals_whole_read(cloud, tmp_path, **own)
    assert len(night.reports) == 1300
    assert len(issues_fetched(requests)) <= 5


def test_an_empty_page_is_not_the_last(cloud, tmp_path):
    add_bugs(cloud, 30)
    cloud.once("search/jql", Reply({"issues": [], "isLast": False, "nextPageToken": "0"}))
    assert len(extracted(**cloud.settings(tmp_path, test_hours={"enabled": False})).reports) == 30


@pytest.mark.parametrize(
    ("ending", "message"),
    [
        ({"nextPageToken": "10"}, "counts 40 issues for a search, but gave only 10"),
        ({"isLast": True}, "counts 40 issues for a search, but gave only 10"),
        ({"warnings": [{"message": "Results were truncated."}]}, "may be incomplete: Results were truncated"),
    ],
)
def test_a_search_that_ends_early_is_an_error(cloud, tmp_path, ending, message):
    add_bugs(cloud, 40)
    cloud.page_sizes = [10]
    cloud.once("search/jql", Reply({"issues": [], **ending}), skip=1)
    with pytest.raises(SrgmError, match=message):
        extracted(**cloud.settings(tmp_path, test_hours={"enabled": False}))


@pytest.mark.parametrize("error", [-2, 2])
def test_a_count_may_lag_a_little(cloud, tmp_path, error):
    add_bugs(cloud, 40)
    cloud.count_error = error
    assert len(extracted(**cloud.settings(tmp_path)).reports) == 40


def test_an_issue_that_one_list_leaves_out_is_not_taken_for_deleted(cloud, tmp_path):
    bugs = add_bugs(cloud, 40)
    settings = cloud.settings(tmp_path, test_hours={"enabled": False})
    extracted(**settings)
    cloud.once("search/jql", Reply({"issues": [{"id": bug["id"]} for bug in bugs[:-1]]}), skip=1)
    assert len(extracted(**settings).reports) == 40


def test_a_deletion_between_pages_hides_no_other_change(data_center, tmp_path):
    jira, settings = data_center, data_center.settings(tmp_path, test_hours={"enabled": False})
    bugs = add_bugs(jira, 30)
    extracted(**settings)
    jira.page_sizes = [10]
    for bug in bugs:
        jira.edit(bug, priority="Blocker")

    def delete(request):
        if " AND id > " in (request.body or {}).get("jql", ""):
            jira.issues.pop(bugs[0]["id"], None)

    jira.trap = delete
    # Its old priority would give a skipped bug away, so that sign is removed.
    jira.add("SHOP-99", updated=bugs[0]["updated"], versions=["1.7"])
    assert sorted(cells(extracted(**settings).reports, "severity")) == ["Blocker"] * 29 + ["Major"]


@pytest.mark.parametrize("requests_before", [0, 6, 8])
def test_an_expired_token_is_an_error_though_the_search_succeeds(cloud, tmp_path, requests_before):
    add_bugs(cloud, 5)
    cloud.description = None

    def expire(request):
        if len(cloud.requests) > requests_before:
            cloud.token = "a newer one"

    cloud.trap = expire
    with pytest.raises(SrgmError, match=r"the token is wrong or has expired. Set SRGM_TRACKER__TOKEN"):
        extracted(**cloud.settings(tmp_path))


def test_a_token_that_expires_without_a_sign_is_noticed_too(cloud, tmp_path):
    add_bugs(cloud, 5)
    extracted(**cloud.settings(tmp_path))
    cloud.requests.clear()

    def as_visitor(request):
        if cloud.asked("search/jql"):
            return Reply({}, 401) if "myself" in request.path else Reply({"issues": [], "count": 0})

    cloud.trap = as_visitor
    with pytest.raises(SrgmError, match="has expired"):
        extracted(**cloud.settings(tmp_path))


def test_the_wrong_kind_of_login_is_explained(cloud, data_center, tmp_path):
    with pytest.raises(SrgmError, match="Jira Cloud also needs user"):
        extracted(**cloud.settings(tmp_path, user=None))
    with pytest.raises(SrgmError, match="Data Center takes no user"):
        extracted(**data_center.settings(tmp_path, user="qa"))


def test_a_token_with_scopes_goes_through_the_gateway(cloud, tmp_path):
    add_bugs(cloud, 5)
    assert len(extracted(**cloud.settings(tmp_path, api=f"{cloud.url}/ex/jira/1a2b/")).reports) == 5
    assert all(request.path.startswith("/ex/jira/1a2b/rest/") for request in cloud.requests)


def test_bugs_that_are_still_counted_are_not_taken_for_deleted(cloud, tmp_path):
    cloud.description, bugs = None, add_bugs(cloud, 400)
    extracted(**cloud.settings(tmp_path))
    short = Reply({"issues": [{"id": bug["id"]} for bug in bugs[:-8]]})
    cloud.trap = lambda request: short if (request.body or {}).get("fields") == ["id"] else None
    with pytest.raises(ServerError, match="still counts 8 bugs that it no longer lists"):
        extracted(**cloud.settings(tmp_path))


def test_a_moved_work_log_is_followed_and_old_changes_are_not_asked_for(cloud, tmp_path):
    cloud.add("SHOP-1")
    first, second = (
        cloud.add(f"SHOP-{n}", "2021-01-01 00:00", issuetype="Test", versions=[f"{n}.0"]) for n in (2, 3)
    )
    cloud.add("SHOP-4", "2022-01-01 00:00", issuetype="Test", versions=["2.0", "3.0"])
    cloud.log_work(first, "2024-03-05 10:00", 3600)
    extracted(**cloud.settings(tmp_path))
    second["logs"].append(first["logs"].pop())
    assert cells(extracted(**cloud.settings(tmp_path)).test_hours, "release_id") == ["SHOP 3.0"]
    assert int(cloud.asked("worklog/updated")[0].query["since"]) / 1000 > time.time() - 86_400


def test_a_missing_scope_is_not_called_an_expired_token(cloud, tmp_path):
    cloud.once("myself", Reply({"code": 401, "message": "Unauthorized; scope does not match"}, 401))
    with pytest.raises(SrgmError, match="needs the scopes read:jira-work and read:jira-user"):
        extracted(**cloud.settings(tmp_path))


def test_data_center_is_read_beyond_its_window_in_every_project(data_center, tmp_path, monkeypatch):
    monkeypatch.setattr("srgm_engine.extract.web.jira.client._IDS_A_PAGE", 100)
    data_center.window, data_center.page_sizes = 100, [7]
    keys = [f"{project}-{n}" for n in range(1, 81) for project in ("WEB", "APP")]
    for key in keys:
        data_center.add(key)
    for _ in ("whole read", "night"):
        assert sorted(cells(extracted(**data_center.settings(tmp_path)).reports, "report_id")) == sorted(keys)


@pytest.mark.parametrize("table", ["reports", "test_hours"])
def test_a_misspelt_field_in_the_jql_is_named(jira, tmp_path, table):
    jira.add("SHOP-1")
    with pytest.raises(SrgmError, match="Field 'busines value' does not exist"):
        extracted(**jira.settings(tmp_path, **{table: {"jql": '"Busines Value" = High OR status = Open'}}))


def test_a_project_that_the_account_only_administers(cloud, tmp_path):
    cloud.add("SHOP-1")
    cloud.thing("project", "HR")
    cloud.administered.add("HR")
    assert cells(extracted(**cloud.settings(tmp_path)).reports, "report_id") == ["SHOP-1"]
    with pytest.raises(SrgmError, match=r"may administer the project 'HR'.*Grant it Browse projects"):
        extracted(**cloud.settings(tmp_path, projects=["SHOP", "HR"]))


@pytest.mark.parametrize(
    ("status", "category", "is_triage"),
    [
        ("Zu erledigen", None, False),
        ("Waiting for customer", "indeterminate", False),
        ("Awaiting logs", "indeterminate", False),
        ("Sähköposti", "new", False),
        ("Selected for Development", "new", True),
        ("Waiting for QA", "indeterminate", True),
        ("Työn alla", "indeterminate", True),
    ],
)
def test_a_move_to_a_waiting_status_is_no_triage(jira, tmp_path, status, category, is_triage):
    jira.change(jira.add("SHOP-1"), "2024-03-05 10:00", "status", "Open", status)
    jira.thing("status", status, **({"statusCategory": {"key": category}} if category else {}))
    reports = extracted(**jira.settings(tmp_path)).reports
    assert cells(reports, "triaged_at") == ["2024-03-05 10:00" if is_triage else None]
