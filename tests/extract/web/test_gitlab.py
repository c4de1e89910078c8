from datetime import date, timedelta

import pytest

from srgm_engine.classify.rules import Rules
from srgm_engine.config.classify import ClassifySettings
from srgm_engine.config.tracker import TrackerSettings
from srgm_engine.errors import InputError, ServerError, SrgmError
from srgm_engine.extract.columns import REPORTS
from srgm_engine.extract.web.gitlab.records import net_time_logs
from tests.support.extracting import (
    assert_night_equals_whole_read,
    cells,
    extracted,
    problems,
    stored_in,
    unchecked_rows,
)
from tests.support.gitlab_server import GUEST, TOKEN
from tests.support.jira_server import PERSON, PROSE, moment
from tests.support.web import Reply

BOTH = {"projects": ["acme/shop", "acme/sub/app"]}
CLOSED = "2024-03-06 10:00"
one_server = pytest.mark.parametrize("gitlab", ["keyset"], indirect=True)


def add_bugs(gitlab, count):
    start = moment("2022-01-01 00:00:00.000700")
    return [
        gitlab.add(start + timedelta(days=800 * n / count), milestone=f"1.{n * 5 // count}")
        for n in range(count)
    ]


@one_server
def test_labels_give_the_bugs_and_their_severity(gitlab, tmp_path):
    original = gitlab.add(labels=["type::bug", "severity::3", "priority::1"])
    gitlab.add(labels=["bug", "priority::high"], closed="2024-03-06 23:30")
    gitlab.add(labels=["type::feature", "severity::1"])
    gitlab.add(labels=[])
    gitlab.add(closed=CLOSED, duplicate_of=original)
    gitlab.add(closed=CLOSED, duplicate_of=gitlab.add(project="acme/other"))
    gitlab.add(closed=CLOSED, labels=["bug", "resolution::won't fix"])
    gitlab.move(gitlab.add(), "acme/other")
    gitlab.add(duplicate_of=original, moved_to_id=1, confidential=True, issue_type="task")
    gitlab.add(state="closed", updated=moment(CLOSED))
    gitlab.add(milestone=None)
    for closed in (CLOSED, None):
        gitlab.add(closed=closed, labels=["bug", "Resolution::Not ours"], milestone="2.0")
    tracker = extracted("Europe/Berlin", **gitlab.settings(tmp_path))
    columns = ("report_id", "severity", "status", "resolution", "resolved_at", "duplicate_of", "fix_version")
    assert cells(tracker.reports, *columns) == [
        ("1", "severity::3", "opened", None, None, None, "1.0"),
        ("10", None, "closed", None, "2024-03-06 11:00", None, "1.0"),
        ("2", "priority::high", "closed", None, "2024-03-07 00:30", None, "1.0"),
        ("5", None, "closed", "duplicate", "2024-03-06 11:00", "1", "1.0"),
        ("6", None, "closed", "duplicate", "2024-03-06 11:00", None, "1.0"),
        ("7", None, "closed", "won't fix", "2024-03-06 11:00", None, "1.0"),
        ("9", None, "opened", None, None, None, "1.0"),
        ("12", None, "closed", "Not ours", "2024-03-06 11:00", None, "2.0"),
        ("13", None, "opened", None, None, None, "2.0"),
    ]
    assert problems(tracker) == [("11", "no_version", True)]
    stored = stored_in(tmp_path)
    assert [secret for secret in (PROSE, PERSON, TOKEN, "qa-bot") if secret in stored] == []


@one_server
def test_the_roles_may_be_any_scoped_labels(gitlab, tmp_path):
    gitlab.add(labels=["bug", "found::0.9", "impact::cosmetic", "team::cart", "from::support"], title="Crash")
    columns = {"release_id": "found", "severity": "impact", "component": "team", "found_by": "from"}
    columns = {role: f"label:{scope}::*" for role, scope in columns.items()} | {"title": "title"}
    reports = extracted(**gitlab.settings(tmp_path, reports={"columns": columns})).reports
    assert cells(reports, *columns) == [("0.9", "cosmetic", "cart", "support", "Crash")]


@one_server
def test_a_status_that_cancels_a_bug_is_its_resolution(gitlab, tmp_path):
    for name, category in (("Won't do", "canceled"), ("Duplicate", "CANCELED"), ("Done", "done")):
        gitlab.add(closed=CLOSED, status={"name": name, "category": category})
    assert cells(extracted(**gitlab.settings(tmp_path)).reports, "resolution") == [None] * 3
    assert gitlab.asked("graphql") == []
    gitlab.version["enterprise"] = True
    resolutions = cells(extracted(**gitlab.settings(tmp_path)).reports, "resolution")
    assert resolutions == ["Won't do", "Duplicate", None]
    rules = Rules.of(ClassifySettings(), "gitlab")
    assert "wontdo" in rules.unfixed
    assert rules.classify("Duplicate", "closed").report_class == "duplicate"


@one_server
def test_statuses_that_are_refused_one_night_are_read_the_next(gitlab, tmp_path, caplog):
    gitlab.version["enterprise"] = True
    gitlab.add(closed=CLOSED, status={"name": "Won't do", "category": "canceled"})
    gitlab.once("graphql", Reply({"message": "Forbidden"}, 403))
    assert cells(extracted(**gitlab.settings(tmp_path)).reports, "resolution") == [None]
    assert "Won't do counts as fixed" in caplog.text
    assert cells(extracted(**gitlab.settings(tmp_path)).reports, "resolution") == ["Won't do"]


@pytest.mark.slow
@one_server
def test_an_open_issue_that_lacks_only_its_label_lets_no_release_pass(gitlab, site):
    for day in range(0, 115, 3):
        filed = moment("2024-01-01 10:00") + timedelta(days=day)
        gitlab.add(filed, closed=filed, labels=["type::bug", "severity::high"])
    gitlab.add(labels=["type::feature", "severity::critical"])
    for labels in (
        ["severity::low"],
        ["non-blocker"],
        ["not a bug", "critical"],
        ["type::maintenance", "P0"],
        ["P2"],
        ["feature-request", "critical"],
    ):
        gitlab.add(labels=labels)
    site.config.write_text(
        f'[tracker]\npreset = "gitlab"\napi = "{gitlab.url}"\ntoken = "{TOKEN}"\nprojects = "acme/shop"\n'
        'reports.bug_types = ["type::bug"]\n[criteria]\nmin_share_found = false'
    )
    site.run(date(2024, 4, 27))
    assert site.status().is_ready
    gitlab.add(labels=["bug::vulnerability"])
    gitlab.add(labels=["P0", "source::support"])
    gitlab.add(labels=["priority::critical"], issue_type="incident")
    original = gitlab.add(labels=["frontend"])
    gitlab.add(labels=["type::bug", "severity::critical"], closed=CLOSED, duplicate_of=original)
    gitlab.add(labels=["type::regression", "enhancement", "severity::critical"])
    gitlab.add(labels=["support", "docs", "maintenance", "severity::critical"])
    site.run(date(2024, 4, 27))
    assert not site.status().is_ready
    assert "may be critical ones: '47', '48', '49', '50', '52', '53'." in site.status().data_problem


@one_server
def test_only_a_scoped_label_says_that_maintenance_is_no_bug(gitlab, tmp_path):
    gitlab.add(labels=["type::bug"])
    for label in ("type::maintenance", "kind/maintenance", "maintenance"):
        gitlab.add(labels=[label, "severity::critical"])
    reports = unchecked_rows(TrackerSettings(**gitlab.settings(tmp_path)))[REPORTS]
    assert [each.report_id for each in reports.suspects] == ["4"]


@one_server
def test_ship_days_come_from_releases_then_tags_then_milestones(gitlab, tmp_path):
    def days(**more):
        releases = extracted(**gitlab.settings(tmp_path, **more)).releases
        return cells(releases, "release_id", "qa_end", "planned_end")

    gitlab.add("2024-01-02 10:00")
    for name, due in (("1.0", "2024-02-01"), ("1.1", "2024-03-01"), ("1.2", "2024-04-01")):
        gitlab.thing("milestone", name, state="closed", due_date=due)
        gitlab.add("2024-01-03 10:00", milestone=name, labels=["feature"])
    gitlab.thing("milestone", "Given up", state="closed", due_date="2024-05-01")
    gitlab.add(milestone=gitlab.thing("milestone", "2.0", "acme", due_date="2024-07-01", state="closed"))
    gitlab.thing("milestone", "Another product's 7.0", "acme", due_date="2024-06-10")
    commit = {"committed_date": "2024-03-08T23:30:00.000-02:00"}
    gitlab.tags = [
        {"name": name, "created_at": None, "commit": commit}
        for name in ("v1.0.0", "v1.1.0", "v1.2.0-rc1", "v2.0.0")
    ] + [{"name": "v1.1.1", "created_at": "2024-03-20T10:00:00.000Z", "commit": commit}]
    gitlab.tags.append({"name": "v0.1", "commit": None})
    gitlab.releases = [
        {"tag_name": "v1.0.0", "released_at": "2024-02-15T10:00:00.000Z", "upcoming_release": False},
        {"tag_name": "v2.0.0", "released_at": "2024-07-01T10:00:00.000Z", "upcoming_release": True},
    ]
    expected = [
        ("1.0", "2024-02-15", "2024-02-01"),
        ("1.1", "2024-03-09", "2024-03-01"),
        ("1.2", "2024-04-01", "2024-04-01"),
        ("2.0", None, "2024-07-01"),
    ]
    assert days() == [*expected, ("Given up", None, None)]
    assert days(assign_by="date") == [*expected[:2], ("1.1.1", "2024-03-20", None), *expected[2:]]
    gitlab.tags = gitlab.releases = None
    assert days()[0] == ("1.0", "2024-02-01", "2024-02-01")
    with pytest.raises(SrgmError, match="needs the role Reporter"):
        days(releases={"tags": "v(.*)"})


@one_server
def test_hours_are_the_time_logs_of_test_issues(gitlab, tmp_path):
    def hours(**more):
        logs = extracted(**gitlab.settings(tmp_path, **more)).test_hours
        return logs.groupby("release_id")["hours"].sum().to_dict()

    for labels, spent in (
        (["type::test"], 1),
        (["test-effort"], 2),
        (["bug", "test-effort"], 4),
        (["QA"], 8),
    ):
        gitlab.spend(gitlab.add(labels=labels), CLOSED, spent)
    long = gitlab.add(labels=["type::QA"], milestone="2.0")
    for _ in range(205):
        gitlab.spend(long, CLOSED, 0.5)
    gitlab.spend(long, "2024-03-07 10:00", -2.5)
    assert hours() == {"1.0": 3, "2.0": 100}
    assert hours(test_hours={"labels": ["qa"]}) == {"1.0": 8}
    gitlab.requests.clear()
    assert hours(test_hours={"enabled": False}) == {}
    assert gitlab.asked("graphql") == []


@pytest.mark.parametrize(
    ("spent", "left"),
    [([8, 4, -5], [7, 0, 0]), ([8, 4, -12, 3], [0, 0, 0, 3]), ([-1, 8], [0, 7])],
)
def test_a_negative_time_log_corrects_the_others(spent, left):
    logs = [
        {"id": f"gid://x/{n}", "spentAt": f"2024-03-0{n + 1}", "timeSpent": x} for n, x in enumerate(spent)
    ]
    assert net_time_logs(logs) == [(str(n), f"2024-03-0{n + 1}", x) for n, x in enumerate(left) if x]


@one_server
@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ({"data": {"project": None}}, "did not give the issues"),
        ({"data": {"project": {"issues": {"nodes": []}}}}, "does not give all time logs"),
        ({"data": None, "errors": [{"message": "Timeout"}]}, "Timeout"),
        ({"errors": [{"message": "Field 'timelogs' doesn't exist"}]}, "set enabled = false"),
    ],
)
def test_time_logs_that_fail_with_the_status_200_are_not_taken_for_none(gitlab, tmp_path, answer, message):
    gitlab.add()
    gitlab.spend(gitlab.add(labels=["type::test"]), CLOSED, 8)
    gitlab.once("graphql", Reply(answer))
    with pytest.raises(SrgmError, match=message):
        extracted(**gitlab.settings(tmp_path))


@one_server
def test_an_account_that_sees_no_confidential_issues_is_refused(gitlab, tmp_path):
    gitlab.add()
    gitlab.add(confidential=True, labels=["bug", "severity::blocker"])
    gitlab.is_invited = True
    assert len(extracted(**gitlab.settings(tmp_path)).reports) == 2
    gitlab.role = GUEST
    for gitlab.is_invited in (True, False):
        with pytest.raises(SrgmError, match="hides the confidential issues of acme/shop from qa-bot"):
            extracted(**gitlab.settings(tmp_path))


@one_server
def test_what_cannot_be_read_is_explained(gitlab, tmp_path):
    gitlab.add()
    gitlab.remove(gitlab.add(project="acme/empty"))
    for own, kind, message in (
        ({"projects": ["acme/shpo"]}, SrgmError, "404 .*Check api and projects"),
        ({"projects": ["acme/empty"]}, InputError, "shows no issues to qa-bot"),
        ({"token": "expired"}, SrgmError, "refused the token: it is wrong or has expired"),
        ({"token": None}, InputError, "api of GitLab needs a token"),
        ({"reports": {"columns": {"severity": "Severity"}}}, InputError, "have no field 'severity'"),
        ({"reports": {"columns": {"severity": "label:sev::*"}}}, InputError, 'No issue has "label:sev'),
    ):
        with pytest.raises(kind, match=message):
            extracted(**gitlab.settings(tmp_path, **own))
    gitlab.once("/user", Reply({"error": "insufficient_scope"}, 403))
    with pytest.raises(SrgmError, match="needs the scope read_api"):
        extracted(**gitlab.settings(tmp_path))


@one_server
def test_a_project_that_has_moved_keeps_its_releases_names(gitlab, tmp_path):
    gitlab.root = "/gitlab"
    gitlab.add(closed=CLOSED, duplicate_of=gitlab.add(project="acme/store"))
    gitlab.renamed["acme/sub/app"] = "acme/store"
    reports = extracted(**gitlab.settings(tmp_path, api=f"{gitlab.url}/gitlab/api/v4/", **BOTH)).reports
    assert cells(reports, "release_id", "report_id", "duplicate_of") == [
        ("acme/shop 1.0", "acme/shop#1", "acme/sub/app#1"),
        ("acme/sub/app 1.0", "acme/sub/app#1", None),
    ]


@pytest.mark.slow
@pytest.mark.parametrize("can_count", [True, False])
def test_a_night_equals_a_whole_read_after_every_kind_of_change(gitlab, tmp_path, can_count):
    gitlab.can_count, gitlab.version = can_count, {"version": "18.2.0-ee", "enterprise": True}
    bugs, old = add_bugs(gitlab, 230), "2022-02-01 00:00"
    other = [gitlab.add(old, "acme/sub/app") for _ in range(2)]
    gitlab.add(old, labels=["glitch"])
    gitlab.add(old, closed=CLOSED, duplicate_of=bugs[9])
    gitlab.add(old, labels=["bug", "severity::low"])
    gitlab.add(old, labels=["bug", "severity::high"])
    gitlab.add(old, closed=CLOSED, status=(status := {"name": "Won't do", "category": "canceled"}))
    gitlab.add(old, milestone=(of_group := gitlab.thing("milestone", "3.0", "acme")))
    gitlab.spend(test := gitlab.add(old, labels=["type::test"]), old, 8)
    gitlab.spend(not_yet := gitlab.add(old, labels=["checks"]), old, 5)
    test["updated"] = not_yet["updated"] = moment(old)
    before = extracted(**gitlab.settings(tmp_path, **BOTH))

    def swap_labels():
        gitlab.thing("label", "severity::low").update(name="severity::high")
        gitlab.thing("label", "severity::high").update(name="severity::low")

    def delete_milestone():
        milestone = gitlab.things.pop(("milestone", "acme/shop", "1.3"))
        for bug in bugs:
            bug["milestone"] = None if bug["milestone"] is milestone else bug["milestone"]

    changes = {
        "new": lambda: gitlab.add("2024-05-01 00:00"),
        "closed": lambda: gitlab.edit(bugs[0], closed="2024-05-01 10:00"),
        "reopened": lambda: gitlab.edit(bugs[0], state="opened", closed=None),
        "deleted": lambda: gitlab.remove(bugs[1]),
        "hidden": lambda: bugs[150].update(hidden=True),
        "shown again": lambda: bugs[150].update(hidden=False),
        "moved": lambda: gitlab.move(bugs[2], "acme/sub/app"),
        "one out, one in": lambda: gitlab.remove(bugs[3]) or gitlab.move(other[0], "acme/shop"),
        "original deleted": lambda: gitlab.remove(bugs[9]),
        "no longer a bug": lambda: gitlab.edit(bugs[4], labels=["question"]),
        "label renamed": lambda: gitlab.thing("label", "glitch").update(name="bug::crash"),
        "labels swapped": swap_labels,
        "status renamed": lambda: status.update(name="Deferred"),
        "milestone renamed": lambda: gitlab.thing("milestone", "1.4").update(title="Winter"),
        "milestone deleted": delete_milestone,
        "group's milestone moved": lambda: of_group.update(due_date="2024-09-01"),
        "time logged": lambda: gitlab.spend(test, "2022-02-02 00:00", 3),
        "time log deleted": lambda: gitlab.edit(test, logs=test["logs"][1:]),
        "now a test": lambda: gitlab.thing("label", "checks").update(name="test-effort"),
    }
    for name, change in changes.items():
        change()
        night, requests = assert_night_equals_whole_read(gitlab, tmp_path, **BOTH)
        assert not all(
            getattr(night, x).equals(getattr(before, x)) for x in ("reports", "test_hours", "releases")
        ), name
        filters = {"updated_after", "iids[]", "created_after", "created_before"}
        lists = [x for x in requests if x.path.endswith("100/issues")]
        assert all(filters & x.query.keys() for x in lists) == can_count, name
        before = night


@pytest.mark.parametrize("count", [1000, pytest.param(100_000, marks=pytest.mark.slow)])
def test_a_night_takes_few_requests_and_finds_a_deletion(gitlab, tmp_path, count):
    bugs = add_bugs(gitlab, count)
    extracted(**gitlab.settings(tmp_path))
    for deleted, most in ((0, 10), (1, 24)):
        gitlab.requests.clear()
        if deleted:
            gitlab.remove(bugs[count // 3])
        assert len(extracted(**gitlab.settings(tmp_path)).reports) == count - deleted
        print(len(gitlab.requests), "requests")
        assert len(gitlab.requests) <= most


def test_issues_of_one_moment_and_a_deletion_between_pages_lose_nothing(gitlab, tmp_path):
    gitlab.page_size, bugs = 5, add_bugs(gitlab, 12)
    for _ in range(13):
        gitlab.add("2023-01-01 00:00:00.000700")

    def delete_after_the_first_page(request):
        if len(gitlab.asked("100/issues")) == 3:
            gitlab.remove(bugs[0])

    gitlab.trap = delete_after_the_first_page
    reports = extracted(**gitlab.settings(tmp_path)).reports
    assert sorted(map(int, reports["report_id"])) == list(range(2, 26))


def test_a_first_read_that_fails_goes_on_where_it_stopped(gitlab, tmp_path):
    gitlab.page_size, bugs = 5, add_bugs(gitlab, 30)
    gitlab.trap = lambda request: "drop" if len(gitlab.asked("100/issues")) > 5 else None
    with pytest.raises(ServerError, match="could not be reached"):
        extracted(**gitlab.settings(tmp_path))
    gitlab.trap = lambda request: None
    gitlab.edit(bugs[0], closed="2024-05-01 10:00")
    night, requests = assert_night_equals_whole_read(gitlab, tmp_path)
    assert len(night.reports) == 30
    assert {"cursor", "created_after"} & next(x for x in requests if x.path.endswith("issues")).query.keys()


@one_server
def test_a_list_that_ends_early_is_made_whole_or_refused(gitlab, tmp_path):
    add_bugs(gitlab, 150)
    gitlab.once("100/issues", Reply([]), skip=2)
    assert len(extracted(**gitlab.settings(tmp_path)).reports) == 150
    gitlab.can_count = False
    gitlab.trap = lambda request: Reply([]) if "cursor" in request.query else None
    assert len(extracted(**gitlab.settings(tmp_path / "uncounted")).reports) == 150
    gitlab.can_count = True
    gitlab.trap = lambda request: Reply([]) if request.path.endswith("issues") else None
    with pytest.raises(ServerError, match="counts 150 issues in acme/shop, but gave only 0"):
        extracted(**gitlab.settings(tmp_path / "again"))


@one_server
def test_a_server_that_refuses_keyset_paging_is_read_without_it(gitlab, tmp_path):
    add_bugs(gitlab, 120)
    gitlab.trap = lambda request: (
        Reply({"error": "Not available"}, 405) if "pagination" in request.query else None
    )
    assert len(extracted(**gitlab.settings(tmp_path)).reports) == 120


@one_server
def test_a_rate_limit_in_plain_text_is_waited_out(gitlab, tmp_path, waits):
    gitlab.add()
    gitlab.once(
        "milestones", Reply(b"Retry later\n", 429, {"Retry-After": "42", "Content-Type": "text/plain"})
    )
    assert len(extracted(**gitlab.settings(tmp_path)).reports) == 1
    assert waits == [42]


@pytest.mark.slow
@one_server
@pytest.mark.parametrize(
    ("announced", "is_ready"), [("2024-01-10", False), ("2024-04-19", True), (None, False)]
)
def test_a_planned_day_that_has_passed_hides_no_later_blocker(gitlab, site, announced, is_ready):
    for day in range(0, 115, 3):
        filed = moment("2024-01-01 10:00") + timedelta(days=day)
        gitlab.add(filed, closed=filed, labels=["bug", "severity::high"])
    gitlab.add("2024-04-25 10:00", milestone=None, labels=["bug", "severity::critical"])
    gitlab.add(labels=["critical"])
    gitlab.thing("milestone", "1.0", state="closed", due_date="2024-04-19")
    gitlab.thing("milestone", "1.1", due_date="2024-07-01")
    days = {"created_at": f"{announced}T09:00:00Z", "released_at": "2024-04-19T10:00:00Z"}
    gitlab.releases = [{"tag_name": "v1.0.0", **days}] if announced else []
    site.config.write_text(
        f'[tracker]\npreset = "gitlab"\napi = "{gitlab.url}"\ntoken = "{TOKEN}"\nprojects = "acme/shop"\n'
        'assign_by = "date"\nreports.untyped_are_bugs = false\n[criteria]\nmin_share_found = false'
    )
    site.run(date(2024, 4, 27))
    assert site.status().is_ready == is_ready
