"""Blockers by name in every output, and the mail about them, night by night."""

import json
from datetime import timedelta

import pytest

from tests.support.pages import Page, read_page
from tests.support.smtp import free_port, smtp_server
from tests.support.web import Service, serving

TITLE = "<img src=x> | [a](https://evil.example) @all <!channel> *bold*"
LINK = "https://bugs.example.org/browse/"


@pytest.fixture
def team(team):
    """Release 1.0 is due in ten days, and today is a Wednesday."""
    team.columns = [*team.columns, "component", "resolution", "Target", "Summary"]
    team.tracker = f'link = "{LINK}{{report_id}}"\n[tracker.reports.columns]\nfix_version = "Target"\n'
    due_in(team, 10)
    return team


def due_in(team, days):
    planned_end = team.today + timedelta(days=days)
    team.criteria = f'[criteria]\nmin_share_found = false\n[releases."1.0"]\nplanned_end = {planned_end}\n'
    team.configure()


def subjects(team):
    """Of the mail since this was last asked."""
    found = sorted(mail["Subject"] for mail in team.site.outbox())
    for path in (team.site.folder / "outbox").glob("*.eml"):
        path.unlink()
    return found


@pytest.mark.slow
def test_every_output_leads_to_the_bug_and_its_text_stays_text(team):
    team.tracker += 'title = "Summary"\n'
    with serving(Service()) as chat:
        hooks = ", ".join(f'{{ url = "{chat.url}/{x}", format = "{x}" }}' for x in ("slack", "teams", "json"))
        waiver = '[releases."1.0".waivers]\nB-41 = "Only on the old page"\n'
        team.configure(f'{waiver}[alerts]\nwebhooks = [{hooks}]\n[report]\nfolder = "report"')
        team.file(severity="Critical")
        assert team.night().is_ready
        team.file(severity="Blocker", report_id="B 4/2?", component="Pay", Summary=TITLE, days_ago=2)
        team.night()
    url, (mail,) = f"{LINK}B%204%2F2%3F", team.site.outbox()
    pages = [read_page(team.site.folder / "report", "1.0"), Page(mail.get_body(("html",)).get_content())]
    for page in pages:
        assert [link for link in page.links if "example" in link][:1] == [url]
        assert "x" not in page.links
    posts = {each.path: json.dumps(each.body) for each in chat.requests}
    texts = [mail.get_body(("plain",)).get_content(), team.gate(1), team.srgm("status", "--release", "1.0")]
    for text in (*texts, *(page.text for page in pages), *posts.values()):
        assert all(word in text for word in ("B 4/2?", "Blocker", "3 days", "Pay", "Only on the old page"))
    assert all(url in text for text in (*texts, *posts.values()))
    assert all(TITLE in text for text in (*texts, *(page.text for page in pages)))
    assert "<!channel>" not in posts["/slack"]
    assert "Blocked by B 4/2?" in read_page(team.site.folder / "report").text

    answer, _ = team.gate(1, "--format", "json")
    assert (answer["decision"], answer["is_ready"], answer["open_critical"]) == ("blocked", False, 2)
    assert [(x["report_id"], x["url"], x["title"]) for x in answer["blocking_reports"]] == [
        ("B 4/2?", url, TITLE)
    ]
    assert [x["waiver"] for x in answer["set_aside_reports"]] == ["Only on the old page"]
    markdown = team.gate(1, "--format", "markdown")
    assert f"| [B 4/2?]({url}) | &lt;img src=x&gt; \\| \\[a\\](https:" in markdown
    assert not any(each in markdown for each in ("@all", "https://evil", "<", "*bold*"))
    history = team.site.column("SELECT waivers FROM decision_history")
    assert list(map(json.loads, history)) == [{"B-41": "Only on the old page"}] * 2
    assert team.site.query(
        "SELECT is_open, closed_on IS NULL FROM report_classes WHERE report_id IN ('B-1', 'B-41') ORDER BY 1"
    ) == [(False, False), (True, True)]


def test_no_title_is_stored_unless_named_and_a_long_list_is_cut_with_a_count(team):
    team.columns = [*team.columns, "title"]
    team.configure('[report]\nfolder = "report"')
    for _ in range(25):
        team.file(severity="Critical", Summary="Confidential", title="Confidential")
    team.night()
    stored = [path for path in team.site.folder.rglob("*") if path.is_file() and path.name != "bugs.csv"]
    assert not any(b"Confidential" in path.read_bytes() for path in stored)
    assert "And 5 more." in team.gate(1)
    assert "And 5 more." in read_page(team.site.folder / "report", "1.0").text
    assert len(team.gate(1, "--format", "json")[0]["blocking_reports"]) == 25
    assert team.site.column("SELECT COUNT(*) FROM open_reports WHERE is_blocking") == [25]
    assert subjects(team) == []


def test_the_gate_closes_when_a_waiver_is_withdrawn_and_its_json_shows_no_ready(team):
    team.file(severity="Critical")
    team.configure('[releases."1.0".waivers]\nB-41 = "Agreed"')
    team.night()
    assert team.gate(0, "--format", "json")[0]["is_ready"] is True
    team.configure()
    answer, _ = team.gate(1, "--format", "json")
    assert (answer["is_ready"], answer["decision"], answer["ship_reason"]) == (
        False,
        "cannot_tell",
        "out_of_date",
    )
    assert team.gate(1, "--format", "json", release="9.9")[0]["blocking_reports"] == []


@pytest.mark.slow
@pytest.mark.parametrize("way", ["version", "date"])
@pytest.mark.parametrize(
    ("marks", "reason"),
    [
        ({"severity": "Trivial", "Target": "1.0"}, "open_must_fix"),
        ({"severity": "Critical", "status": "Closed", "resolution": "Won't Fix"}, "unfixed_critical"),
    ],
)
def test_a_must_fix_or_dropped_blocker_that_vanishes_is_not_fixed(team, way, marks, reason):
    team.tracker = f'assign_by = "{way}"\n{team.tracker}'
    team.configure('[releases."1.0".criteria]\nmax_unfixed_critical = 0')
    bug = team.file(None, days_ago=5, **marks)
    team.file(status="Closed")
    assert team.night().ship_reason == reason
    status = team.night([each for each in team.bugs if each is not bug])
    assert status.ship_reason == "rows_lost" and "B-41" in status.data_problem


@pytest.mark.slow
def test_each_new_blocker_is_mailed_on_its_night_and_never_again(team):
    team.file(severity="Critical")
    team.night()
    first = team.file(severity="Critical")
    team.file(severity="Minor", Target="1.0")
    team.file()
    team.night()
    assert [each.split(";")[0] for each in subjects(team)] == ["Release 1.0: new blockers B-42 and B-43"]
    for status in ("Open", "Closed", "Reopened"):
        first["status"] = status
        team.night()
    assert not [each for each in subjects(team) if "blocker" in each]
    team.bugs[-1]["severity"] = "Blocker"
    team.night()
    assert [each.split(";")[0] for each in subjects(team)] == ["Release 1.0: new blocker B-44"]


@pytest.mark.slow
def test_far_from_ship_day_a_blocker_is_no_alert_then_or_later(team):
    due_in(team, 32)
    team.file(severity="Critical")
    team.night()
    team.file(severity="Critical")
    team.night()
    team.night(days_later=4)
    assert team.site.column("SELECT kind FROM alerts WHERE kind = 'new_blocker'") == []


@pytest.mark.slow
def test_beside_many_blockers_the_third_mail_of_a_week_waits_and_loses_nothing(team):
    due_in(team, 20)
    for _ in range(20):
        team.file(severity="Critical")
    team.night()
    told = []
    for night in range(8):
        team.file(severity="Critical" if night < 4 else "Major")
        team.night()
        told.append("".join(subjects(team)).removeprefix("Release 1.0: new "))
    assert told == ["blocker B-61", "blocker B-62", *[""] * 5, "blockers B-63 and B-64"]


@pytest.mark.slow
def test_the_date_at_risk_is_mailed_once_for_each_plan(team):
    team.tracker = f'assign_by = "date"\n{team.tracker}'
    team.configure()
    assert team.night().is_ready
    for _ in range(3):
        team.file(severity="Critical", days_ago=30)
        team.night()
    assert team.site.column("SELECT COUNT(*) FROM alerts WHERE kind = 'date_at_risk'") == [1]


@pytest.mark.slow
def test_a_digest_waits_for_the_server_and_says_what_came_and_went(team):
    port = free_port()
    team.configure(
        f'[alerts]\ndigest_day = "Friday"\nsmtp_url = "smtp://127.0.0.1:{port}"\n'
        'to = ["qa@example.org"]\nmail_kinds = []'
    )
    fixed, dropped, _ = (team.file(severity="Critical", days_ago=20) for _ in range(3))
    team.night()
    assert team.night().undelivered_alerts == 1
    with smtp_server(port) as inbox:
        assert team.night().undelivered_alerts == 0
        fixed.update(status="Closed", resolved_at=f"{team.today} 00:00")
        dropped.update(status="Closed", resolved_at=f"{team.today} 00:00", resolution="Won't Fix")
        team.file(severity="Critical", days_ago=0)
        # Friday's run is missed.
        team.night(days_later=7)
        team.night()
    late, second = (mail for mail in inbox.to("qa@example.org") if "digest" in mail["Subject"])
    assert late["Subject"] == "Weekly digest, 2024-04-26: 1.0, Held back"
    assert "but this was written on 2024-04-26" in late.get_body(("plain",)).get_content()
    for text in (
        second.get_body(("plain",)).get_content(),
        Page(second.get_body(("html",)).get_content()).text,
    ):
        assert "Since 2024-04-26: 1 defect filed and 2 closed, 1 of them without a fix." in text
        assert "Open now: 2 (2 critical); then: 3 (3 critical)." in text
        assert "a further" not in text
        for words in (
            "New critical or must-fix: B-44",
            "Fixed (critical or must-fix): B-41",
            "Closed without a fix (critical or must-fix): B-42",
            "B-43",
        ):
            assert words in text
        assert "Its planned end is 2024-05-04" in text


def test_a_dropped_critical_counts_even_if_its_day_of_filing_cannot_be_read(team):
    team.configure('[releases."1.0".criteria]\nmax_unfixed_critical = 0')
    team.file(severity="Critical", status="Closed", resolution="Won't Fix", reported_at="soon")
    assert team.night().ship_reason == "unfixed_critical"


@pytest.mark.slow
def test_a_ready_that_only_the_digest_told_is_taken_back_at_once(team):
    team.configure('[alerts]\ndigest_day = "wednesday"')
    bug = team.file(severity="Critical")
    team.today -= timedelta(days=1)
    for status in ("Closed", "Open", "Closed", "Open", "Closed", "Closed", "Closed", "Closed"):
        bug["status"] = status
        team.night()
    assert "Weekly digest, 2024-05-01: 1.0, Ready" in subjects(team)
    bug["status"] = "Open"
    team.night()
    assert ["criteria no longer met" in each for each in subjects(team)] == [True]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("bug", "change"),
    [
        (
            {"status": "Closed", "resolution": "Won't Fix"},
            {"status": "Reopened", "resolved_at": None, "Target": "1.0"},
        ),
        ({}, {"Target": "1.0"}),
    ],
)
def test_a_known_critical_that_begins_to_block_is_news(team, bug, change):
    team.configure('[releases."1.0".criteria]\nmax_open_critical = 5')
    team.file(Target="1.0")
    known = team.file(severity="Critical", **bug)
    team.night()
    known.update(change)
    team.night()
    assert ["new blocker B-42" in each for each in subjects(team)] == [True]


@pytest.mark.slow
def test_a_digest_adds_up_when_a_report_is_rejected(team):
    team.configure('[alerts]\ndigest_day = "friday"\n')
    rejected, _ = team.file(days_ago=9), team.file(days_ago=9)
    team.night()
    team.night(days_later=7)
    rejected.update(status="Closed", duplicate_of="B-1")
    team.night(days_later=7)
    summary = team.site.column("SELECT summary FROM digests ORDER BY due_on")[-1]
    assert "0 defects filed and 0 closed" in summary and "a further 1 lower" in summary
