"""Open defects, from a tracker's words to the verdict, the mail and `srgm gate`."""

import tomllib
from datetime import timedelta

import pytest

from srgm_engine.errors import InputError
from srgm_engine.group.backlog import Backlog
from tests.support.site import HEADLINE_ONLY, add_report, after_week, at, falling, release_rows
from tests.support.trackers import classified, grouped, outlook

pytestmark = pytest.mark.slow

READY = falling(142, 0.3, 16)


def with_blockers(count, **facts):
    rows = release_rows(READY, **facts)
    for report in rows.problem_reports[:count]:
        report.update(severity=3, status="In Progress", resolution=None)
    return rows


def backlog(rows, as_of=None, **sections):
    return grouped(rows, as_of or after_week(4), **sections).backlogs["1.0"]


def test_blockers_hold_a_release_back_and_every_change_of_verdict_is_mailed(each_site):
    site, day = each_site, after_week(16)
    site.load(with_blockers(47))
    site.run(day)
    status = site.status()
    assert (status.defects_found, status.open_defects, status.open_critical) == (141, 47, 47)
    assert (status.ship_verdict, status.ship_reason, status.ship_date) == ("not_met", "open_critical", None)
    for night, blockers in enumerate([0, 0, 1, 0], 1):
        site.load(with_blockers(blockers))
        site.run(day + timedelta(days=night))
    assert site.query("SELECT kind, ship_verdict, open_critical FROM alerts ORDER BY run_id") == [
        ("verdict_changed", "met", 0),
        ("verdict_changed", "not_met", 1),
        ("verdict_changed", "met", 0),
    ]
    assert sorted(mail["Subject"] for mail in site.outbox()) == [
        "Release 1.0: criteria no longer met",
        *["Release 1.0: criteria now met"] * 2,
    ]


@pytest.mark.parametrize(
    ("criteria", "reason"),
    [
        ("max_open_critical = 3", "criteria_met"),
        ("max_open_critical = 2", "open_critical"),
        ("max_open_critical = false", "criteria_met"),
        ("max_residual = 50", "open_critical"),
        ("max_open_critical = false\nmax_open_defects = 2", "open_defects"),
        ('[releases."1.0"]\ncriteria.max_open_critical = false', "criteria_met"),
    ],
)
def test_the_limits_can_be_set(criteria, reason):
    sections = tomllib.loads(f"[criteria]\n{criteria}")
    assert outlook(with_blockers(3), after_week(16), **sections).ship_reason == reason


def test_true_is_no_limit(site):
    site.configure("[criteria]\nmax_open_critical = true")
    with pytest.raises(InputError, match=r"max_open_critical.*number"):
        site.run(after_week(16))


def test_a_worked_backlog():
    rows = release_rows([0] * 4)
    add_report(rows, "1.0", at(1), resolved_at=at(3))
    add_report(rows, "1.0", at(1), resolved_at=at(9), triaged_at=at(1), severity=3)
    add_report(rows, "1.0", at(2), None, status="New")
    add_report(rows, "1.0", at(2), None, status="New", severity=3)
    add_report(rows, "1.0", at(2), "Won't fix", resolved_at=at(4), severity=3)
    add_report(rows, "1.0", at(3), "Duplicate")
    add_report(rows, "1.0", at(3), None, status="New", severity=1)
    weeks = grouped(rows, after_week(4)).weekly_metrics
    assert weeks.open_defects.tolist() == [2, 5, 4, 3]
    assert weeks.open_critical.tolist() == [1, 3, 3, 2]
    assert weeks.closed_defects.tolist() == [0, 0, 1, 1]
    assert backlog(rows) == Backlog(
        3, open_critical=2, unfixed_defects=1, unfixed_critical=1, lately_unfixed=1
    )


@pytest.mark.parametrize("week", [-3, 3, 5])
def test_a_blocker_counts_whether_it_came_before_in_or_after_testing(week):
    rows = release_rows([1] * 4, qa_end=after_week(4) - timedelta(days=1))
    add_report(rows, "1.0", at(week), None, status="Open", severity=3)
    assert backlog(rows, after_week(6)).open_critical == 1


@pytest.mark.parametrize(
    ("resolution", "status", "resolved_at", "is_open"),
    [
        ("Fixed", "Reopened", at(2), True),
        ("Fixed", "In QA", None, False),
        ("Confirmed", None, None, True),
        ("Not fixed", None, None, True),
        ("Abandoned", None, at(2), False),
        ("Unresolved", "Waiting", at(2), True),
        ("Cannot Reproduce", "Reopened", at(2), True),
        (None, "Ready for test", None, True),
        (None, "Closed", None, False),
        (None, "Deferred", None, False),
        (None, "Erledigt", None, True),
        (None, "Erledigt", at(2), False),
    ],
)
def test_what_is_open(resolution, status, resolved_at, is_open):
    rows = release_rows([1])
    add_report(rows, "1.0", at(1), resolution, status=status, resolved_at=resolved_at, severity=3)
    assert backlog(rows).open_critical == is_open
    assert backlog(rows, classify={"closed_statuses": [status or "x"]}).open_critical == (
        is_open and not status
    )


@pytest.mark.parametrize(
    ("change", "reason", "words"),
    [
        ({"resolution": "Deferred", "severity": 3}, "criteria_met", "141 defects closed without a fix"),
        ({"resolution": None, "severity": 3}, "open_unknown", "cannot tell open from closed"),
        ({"resolution": None, "severity": 2}, "criteria_met", "cannot tell open from closed"),
        (
            {"resolution": None, "status": "Confirmed", "severity": None},
            "severity_unknown",
            "may be critical",
        ),
    ],
)
def test_what_ships_and_what_cannot_be_told_is_said(site, change, reason, words):
    rows = release_rows(READY)
    for report in rows.problem_reports:
        report.update(change)
    site.load(rows)
    site.run(after_week(16))
    status = site.status()
    assert (status.ship_reason, words in status.ship_note) == (reason, True)
    assert (status.open_defects is None) == (change["resolution"] is None and "status" not in change)


@pytest.mark.parametrize(
    ("resolution", "status", "own", "expected"),
    [
        ("Done", "Done", [], "defect"),
        ("Done", "Duplicate", [], "duplicate"),
        ("Done", "Not a Bug", [], "non_defect"),
        ("Done", "Cannot Reproduce", [], "non_defect"),
        ("Done", "Spam", ["Spam"], "non_defect"),
        ("Fixed", "Rejected", [], "defect"),
        ("Fixed", "Rejected", ["Rejected"], "non_defect"),
    ],
)
def test_a_status_that_rejects_overrules_a_resolution_that_only_closes(resolution, status, own, expected):
    rows = release_rows([])
    add_report(rows, "1.0", at(1), resolution, status=status)
    reports = classified(rows, after_week(2), classify={"non_defect_statuses": own}).reports
    assert reports.report_class.tolist() == [expected]


def test_bugzillas_confirmed_is_no_sign_of_triage(site):
    (site.folder / "bugs.csv").write_text(
        "Bug ID,Opened,Status\n1,2024-01-02,CONFIRMED\n2,2024-01-02,IN_PROGRESS\n"
    )
    site.config.write_text('[tracker]\nfile = "bugs.csv"')
    site.run(after_week(1))
    assert site.column("SELECT report_class FROM report_classes ORDER BY report_id") == ["pending", "defect"]


def test_a_limit_on_open_defects_does_not_replace_the_default_criterion():
    found = outlook(release_rows([20] * 10), after_week(10), criteria={"max_open_defects": 20})
    assert (found.ship_verdict, found.ship_reason) == ("not_met", "no_growth")


def test_an_open_blocker_is_open_once_in_each_release_that_has_a_duplicate_of_it():
    rows = release_rows([1], rows=release_rows([1], release_id="0.9"))
    original = add_report(rows, "0.9", at(1), None, status="Open", severity=3)
    for release in ("0.9", "1.0", "1.0"):
        add_report(rows, release, at(2), "Duplicate", duplicate_of=original["report_id"])
    assert [each[:2] for each in grouped(rows, after_week(4)).backlogs.values()] == [(1, 1), (1, 1)]


def test_a_blocker_counts_although_its_date_or_its_severity_does_not(site):
    site.configure(HEADLINE_ONLY + "[classify]\ncounted_severities = [2]")
    site.load(with_blockers(2))
    site.edit_tracker("UPDATE problem_reports SET reported_at = NULL WHERE report_id IN (1, 9)")
    site.run(after_week(16))
    assert site.status().open_critical == 2


@pytest.mark.parametrize(("nights", "verdict"), [((1, 0), "met"), ((0, 1), "not_met")])
def test_after_qa_end_the_decision_still_changes_but_no_verdict_is_mailed(site, nights, verdict):
    for blockers in nights:
        site.load(with_blockers(blockers, qa_end=after_week(16) - timedelta(days=1)))
        site.run(after_week(17))
    assert (site.status().ship_verdict, [kind for kind, _ in site.alerts()]) == (verdict, [])


def test_a_blocker_that_vanishes_is_not_fixed(site):
    site.load(with_blockers(1))
    site.run(after_week(16))
    site.edit_tracker("DELETE FROM problem_reports WHERE report_id = 1")
    site.config.write_text(site.config.read_text().replace("[tracker]", '[tracker]\ntimezone = "UTC"'))
    for days in (1, 0, 30):
        site.run(after_week(16) + timedelta(days=days), allow_earlier=True)
        assert site.status().ship_reason == "rows_lost"
    assert "gone without having closed: 1." in site.column("SELECT summary FROM alerts ORDER BY run_id")[0]
