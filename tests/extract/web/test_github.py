import time
from datetime import timedelta

import pytest

from srgm_engine.classify.rules import Rules
from srgm_engine.config.classify import ClassifySettings
from srgm_engine.errors import InputError, ServerError, SrgmError
from tests.support.extracting import (
    assert_night_equals_whole_read,
    cells,
    extracted,
    log,
    problems,
    sqlite_tracker,
    stored_in,
)
from tests.support.github_server import TOKEN
from tests.support.jira_server import PERSON, PROSE, moment
from tests.support.web import Reply

BOTH = {"projects": ["acme/shop", "acme/app"]}


def add_bugs(github, count):
    start = moment("2022-01-01 00:00")
    return [
        github.add(start + timedelta(days=800 * n / count), milestone=f"1.{n * 5 // count}")
        for n in range(count)
    ]


def field(github, name, value):
    own = {"issue_field_id": github.thing("field", name)["id"], "node_id": "F", "value": value}
    option = github.thing("option", value) | {"color": "red"}
    return own | {"data_type": "single_select", "single_select_option": option}


def test_bugs_come_by_type_or_label_and_pull_requests_do_not(github, tmp_path):
    github.add(labels=["bug", "severity: critical", "severity: minor"])
    github.add(labels=[], type="Bug", closed="2024-03-06 23:30")
    github.add(pull_request={})
    github.add(labels=["enhancement"])
    github.add(labels=[])
    github.add(closed="2024-03-06 10:00", state_reason="duplicate")
    github.add(closed="2024-03-06 10:00", state_reason="not_planned")
    github.add(closed="2024-03-06 10:00", state_reason="not_planned", labels=["bug", "invalid"])
    github.add(state_reason="reopened", closed_at="2024-03-05T10:00:00Z")
    github.add(milestone=None)
    tracker = extracted("Europe/Berlin", **github.settings(tmp_path))
    assert cells(
        tracker.reports, "report_id", "release_id", "severity", "status", "resolution", "resolved_at"
    ) == [
        ("1", "1.0", "severity: critical", "open", None, None),
        ("2", "1.0", None, "closed", "completed", "2024-03-07 00:30"),
        ("6", "1.0", None, "closed", "duplicate", "2024-03-06 11:00"),
        ("7", "1.0", None, "closed", "not_planned", "2024-03-06 11:00"),
        ("8", "1.0", None, "closed", "invalid", "2024-03-06 11:00"),
        ("9", "1.0", None, "open", "reopened", None),
    ]
    assert problems(tracker) == [("10", "no_version", True)]
    stored = stored_in(tmp_path)
    assert [secret for secret in (PROSE, PERSON, TOKEN, "qa-bot") if secret in stored] == []


def test_milestones_give_the_dates_in_any_zone(github, tmp_path):
    github.add()
    github.thing(
        "milestone", "1.0", state="closed", due_on="2024-04-30T07:00:00Z", closed_at="2024-05-03T02:00:00Z"
    )
    github.thing("milestone", "2.0", due_on="2024-09-30T00:00:00Z")
    releases = extracted("America/Los_Angeles", **github.settings(tmp_path)).releases
    assert cells(releases, "release_id", "qa_end", "planned_end") == [
        ("1.0", "2024-05-02", "2024-04-30"),
        ("2.0", None, "2024-09-30"),
    ]


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"release_id": "label:found in *"}, [("1.0", "P1"), ("3.10", "P1")]),
        ({"release_id": "Found in", "severity": "impact"}, [("2.0", "Blocker")]),
        ({"release_id": "", "severity": "label:impact/*"}, [("all", "low")]),
        ({"severity": ""}, [("1.0", None)]),
    ],
)
def test_the_release_and_the_severity_may_be_labels_or_fields(github, tmp_path, columns, expected):
    fields = [
        field(github, "Found in", "2.0"),
        field(github, "Impact", "Blocker"),
        field(github, "Note", PROSE),
    ]
    github.add(labels=["bug", "P1", "found in 1.0", "Found in 3.10", "impact/low"], issue_field_values=fields)
    tracker = extracted(**github.settings(tmp_path, reports={"columns": columns}))
    assert cells(tracker.reports, "release_id", "severity") == expected
    assert PROSE not in stored_in(tmp_path)


def test_hours_come_from_a_file_or_a_database(github, tmp_path):
    github.add()
    (tmp_path / "hours.csv").write_text("date,version,hours\n2024-03-04,1.0,8\n")
    for source in (
        {"file": tmp_path / "hours.csv"},
        {"url": sqlite_tracker(tmp_path / "h.db", test_hours=[log(1)])},
    ):
        hours = extracted(**github.settings(tmp_path, test_hours=source)).test_hours
        assert cells(hours, "release_id", "hours") == [("1.0", 8)]


def test_what_cannot_be_read_is_explained(github, tmp_path):
    github.add()
    github.add(repository="acme/app", pull_request={})
    for own, kind, message in (
        (
            {"projects": ["acme/shpo"]},
            SrgmError,
            "404 to .*/repos/acme/shpo.*may read the repository's issues",
        ),
        ({"projects": ["acme/app"]}, InputError, "shows no issues to qa-bot.*Issues permission"),
        ({"token": "expired"}, SrgmError, "refused the token: it is wrong or has expired"),
        ({"reports": {"columns": {"severity": "Impact"}}}, InputError, 'No issue has "Impact"'),
    ):
        with pytest.raises(kind, match=message):
            extracted(**github.settings(tmp_path, **own))


def test_the_token_of_an_app_has_no_user(github, tmp_path):
    github.add()
    github.once("/user", Reply({"message": "Resource not accessible by integration"}, 403))
    assert len(extracted(**github.settings(tmp_path)).reports) == 1


def test_a_renamed_repository_keeps_its_releases_names(github, tmp_path):
    github.add()
    github.add(repository="acme/store")
    github.renamed["acme/app"] = "acme/store"
    assert cells(extracted(**github.settings(tmp_path, **BOTH)).reports, "release_id", "report_id") == [
        ("acme/app 1.0", "acme/app#1"),
        ("acme/shop 1.0", "acme/shop#1"),
    ]


@pytest.mark.slow
@pytest.mark.parametrize("can_search", [True, False])
def test_a_night_equals_a_whole_read_after_every_kind_of_change(github, tmp_path, can_search):
    github.can_search = can_search
    bugs = add_bugs(github, 12 if github.description else 230)
    other = [github.add("2022-02-01 00:00", "acme/app") for _ in range(2)]
    typed = github.add("2022-03-01 00:00", labels=["p1"], type="Bug")
    github.add("2022-03-01 00:00", labels=["glitch"])
    before = extracted(**github.settings(tmp_path, **BOTH))

    def delete_milestone():
        milestone = github.things.pop(("milestone", "acme/shop", "1.3"))
        for bug in bugs:
            bug["milestone"] = None if bug["milestone"] is milestone else bug["milestone"]

    changes = {
        "new": lambda: github.add("2024-05-01 00:00"),
        "closed": lambda: github.edit(bugs[0], closed="2024-05-01 10:00"),
        "deleted": lambda: github.remove(bugs[1]),
        "moved": lambda: github.transfer(bugs[2], "acme/shop", "acme/app"),
        "one out, one in": lambda: (
            github.remove(bugs[3]) or github.transfer(other[0], "acme/app", "acme/shop")
        ),
        "no longer a bug": lambda: github.edit(bugs[4], labels=["question"]),
        "label renamed": lambda: github.thing("label", "glitch").update(name="kind/bug"),
        "milestone renamed": lambda: github.thing("milestone", "1.4").update(title="Winter"),
        "milestone deleted": delete_milestone,
        "type renamed": lambda: typed["type"].update(name="Task"),
    }
    for name, change in changes.items():
        change()
        night, _ = assert_night_equals_whole_read(github, tmp_path, **BOTH)
        assert not night.reports.equals(before.reports), name
        before = night


@pytest.mark.parametrize("count", [2000, pytest.param(100_000, marks=pytest.mark.slow)])
def test_a_night_takes_few_requests_and_finds_a_deletion(github, tmp_path, count):
    if github.description:
        pytest.skip("Too many replies to hold against the description.")
    github.page_sizes, bugs = [100], add_bugs(github, count)
    bugs[5]["unindexed"] = True
    extracted(**github.settings(tmp_path))
    for deleted, most in ((0, 9), (1, 22)):
        github.requests.clear()
        if deleted:
            github.remove(bugs[count // 3])
        assert len(extracted(**github.settings(tmp_path)).reports) == count - deleted
        print(len(github.requests), "requests")
        assert len(github.requests) <= most


def test_a_first_read_that_fails_goes_on_where_it_stopped(github, tmp_path):
    github.page_sizes, bugs = [5], add_bugs(github, 30)
    github.trap = lambda request: "drop" if request.query.get("after") == "25" else None
    with pytest.raises(ServerError, match="could not be reached"):
        extracted(**github.settings(tmp_path))
    github.trap = lambda request: None
    github.edit(bugs[0], closed="2024-05-01 10:00")
    night, requests = assert_night_equals_whole_read(github, tmp_path)
    assert len(night.reports) == 30
    assert sum(request.path.endswith("/issues") and "search" not in request.path for request in requests) == 2


def test_a_list_that_ends_early_is_made_whole_or_refused(github, tmp_path):
    github.page_sizes = [10]
    add_bugs(github, 12)
    github.trap = lambda request: Reply([]) if "after" in request.query else None
    assert len(extracted(**github.settings(tmp_path)).reports) == 12
    github.description = None
    add_bugs(github, 400)
    with pytest.raises(ServerError, match="counts 412 issues in acme/shop, but gave only"):
        extracted(**github.settings(tmp_path / "again"))


@pytest.mark.parametrize(
    ("status", "headers", "message", "seconds"),
    [
        (403, {"retry-after": "17", "x-ratelimit-remaining": "0", "x-ratelimit-reset": "900"}, "", 17),
        (403, {"x-ratelimit-remaining": "0", "x-ratelimit-reset": "900"}, "", 900),
        (429, {"x-ratelimit-remaining": "0", "x-ratelimit-reset": "900"}, "", 900),
        (403, {"x-ratelimit-remaining": "12"}, "You have exceeded a secondary rate limit.", 60),
        (429, {}, "", 60),
    ],
)
def test_rate_limits_are_waited_out(github, tmp_path, waits, status, headers, message, seconds):
    github.add()
    if "x-ratelimit-reset" in headers:
        headers = headers | {"x-ratelimit-reset": str(int(time.time()) + 900)}
    github.once("/milestones", Reply({"message": message}, status, headers))
    assert len(extracted(**github.settings(tmp_path)).reports) == 1
    assert waits == [pytest.approx(seconds, rel=0.02)]


def test_a_403_that_is_no_rate_limit_is_not_waited_out(github, tmp_path, waits):
    github.add()
    github.once(
        "/repos/acme/shop/issues", Reply({"message": "Protected by organization SAML enforcement."}, 403)
    )
    with pytest.raises(SrgmError, match=r"answered 403 .*SAML enforcement"):
        extracted(**github.settings(tmp_path))
    assert waits == []


@pytest.mark.slow
def test_a_search_that_is_out_of_step_costs_one_whole_read_and_hides_nothing(github, tmp_path):
    github.description, bugs = None, add_bugs(github, 1000)
    for bug in bugs[5::50]:
        bug["unindexed"] = True
    for bug in bugs[10::25]:
        github.remove(bug)
        github.still_indexed.append(bug)
    assert len(extracted(**github.settings(tmp_path)).reports) == 960
    github.remove(bugs[5])
    github.requests.clear()
    assert len(extracted(**github.settings(tmp_path)).reports) == 959
    assert [request for request in github.requests if "after" in request.query] == []


@pytest.mark.parametrize("status", [403, 404])
def test_pull_requests_that_the_token_may_not_see_do_no_harm(github, tmp_path, status):
    github.description = None
    github.add()
    extracted(**github.settings(tmp_path))
    for _ in range(40):
        github.remove(github.add(), status=status)
    github.edit(github.add())
    night, requests = assert_night_equals_whole_read(github, tmp_path)
    assert len(night.reports) == 2
    assert all("since" in request.query for request in requests if request.path.endswith("shop/issues"))


def test_published_releases_give_ship_days_by_date_or_on_request(github, tmp_path):
    def ship_days(**more):
        return dict(cells(extracted(**github.settings(tmp_path, **more)).releases, "release_id", "qa_end"))

    github.add("2024-01-10 10:00")
    github.thing("milestone", "1.1", due_on="2024-07-01T07:00:00Z")
    assert ship_days(assign_by="date") == {"1.1": None}
    with pytest.raises(SrgmError, match="Contents permission"):
        ship_days(releases={"tags": "v(.*)"})
    usual = {"draft": False, "prerelease": False, "published_at": "2024-03-05T10:00:00Z"}
    github.releases = [
        usual | {"tag_name": "v1.0.0"},
        usual | {"tag_name": "v1.1.0", "prerelease": True},
        usual | {"tag_name": "v1.2.0", "draft": True, "published_at": None},
    ]
    dated = {"1.0": "2024-03-05", "1.1": None}
    assert ship_days(assign_by="date") == ship_days(releases={"tags": "v(.*)"}) == dated
    assert ship_days() == {"1.0": None, "1.1": None}


def test_an_issue_that_became_a_discussion_is_no_fixed_bug(github, tmp_path):
    converted, locked = (
        github.add(closed="2024-03-06", locked=True, active_lock_reason=None) for _ in range(2)
    )
    github.add(closed="2024-03-06", locked=True, active_lock_reason="resolved")
    github.events = {converted["number"]: ["locked", "converted_to_discussion"], locked["number"]: ["locked"]}
    resolutions = cells(extracted(**github.settings(tmp_path)).reports, "resolution")
    rules = Rules.of(ClassifySettings(), "github")
    assert [rules.classify(each, "closed").report_class for each in resolutions] == [
        "non_defect",
        "defect",
        "defect",
    ]
    assert sum(each.path.endswith("/events") for each in github.requests) == 2


@pytest.mark.parametrize(
    ("reply", "pauses"),
    [
        (Reply({"message": "Forbidden by policy"}, 403, {"Retry-After": "0"}), 0),
        (Reply({"message": "Forbidden by policy"}, 403, {"Retry-After": "1"}), 8),
    ],
)
def test_a_refusal_that_asks_to_wait_is_not_tried_for_ever(github, tmp_path, waits, reply, pauses):
    github.add()
    github.trap = lambda request: reply if request.path.endswith("/issues") else None
    with pytest.raises(SrgmError, match="Forbidden by policy"):
        extracted(**github.settings(tmp_path))
    assert len(waits) == pauses
