"""Every kind of decision goes through every output, and they all say the same."""

import json
from datetime import timedelta
from pathlib import Path

import pytest
import sqlalchemy as sa
import yaml

from srgm_engine.config.weeks import CalendarSettings
from srgm_engine.demo.rows import TrackerRows
from srgm_engine.errors import SrgmError
from srgm_engine.report.pages import page_name
from tests.support.history import add_release
from tests.support.pages import Page, read_page
from tests.support.site import HEADLINE_ONLY, add_report, after_week, at, engine_for, falling, release_rows
from tests.support.web import Service, serving

TODAY = after_week(16)
DASHBOARD = yaml.safe_load(
    (Path(__file__).parents[2] / "deploy/superset/datasets/release_status.yaml").read_text()
)
# By release: its decision, and how its label begins.
KINDS = {
    "ready": ("ready", "Ready"),
    "counts": ("ready", "Ready"),
    "ended": ("ready", "Criteria met"),
    "blocked": ("blocked", "Held back"),
    "early": ("not_ready", "Not ready until about"),
    "small": ("cannot_tell", "Cannot tell"),
    "unlogged": ("cannot_tell", "Cannot tell"),
    "fallen": ("cannot_tell", "Cannot tell"),
    "unset": ("no_criteria", "No criteria set"),
    "worse": ("no_criteria", "Worse than the last releases"),
    "planned": ("no_criteria", "Not in test yet"),
}
CRITERIA = {
    "counts": "min_share_found = false, max_open_defects = 5",
    "early": "max_residual = 30",
    "small": "max_residual = 30",
}
SETTINGS = '[report]\nfolder = "report"\n[releases]\n' + "\n".join(
    f"{name}.similar_to = {['r1'] * (name == 'worse')}\n{name}.criteria = {{ {CRITERIA.get(name, '')} }}"
    for name in KINDS
)


def every_kind():
    done = falling(142, 0.3, 16)
    rows = add_release(TrackerRows(), "r1", start=-60, testing=done)
    weeks = {
        "counts": [0] * 15 + [2],
        "early": falling(600, 0.12, 16),
        "small": [1] * 16,
        "unlogged": falling(142, 0.5, 12),
        "fallen": [20] * 13 + [0] * 3,
        "unset": [5] * 16,
        "worse": falling(600, 0.35, 16),
    }
    for name in sorted(KINDS.keys() - {"planned"}):
        facts = {"qa_end": TODAY - timedelta(days=1)} if name == "ended" else {}
        release_rows(weeks.get(name, done), release_id=name, rows=rows, **facts)
    rows.releases.append({"release_id": "planned", "qa_start": after_week(20)})
    for report in [each for each in rows.problem_reports if each["release_id"] == "worse"][:177]:
        report.update(resolution=None, status="In Progress")
    add_report(rows, "blocked", at(3), None, status="Open", severity=3)
    add_report(rows, "r1", at(16, day=6), "Invalid")
    return rows


def announce(site, name):
    """Makes the stored decision the opposite one, so that the next run has a change to send."""
    with engine_for(site.warehouse_url).begin() as connection:
        connection.execute(
            sa.text(f"UPDATE release_outlook SET is_ready = NOT is_ready WHERE release_id = '{name}'")
        )
    for path in (site.folder / "outbox").glob("*.eml"):
        path.unlink()
    site.run(None, releases=(name,), full=True)


def assert_that_readers_agree(site, srgm, expected):
    statuses = {row["release_id"]: row for row in srgm("status", "--format", "json")[0]}
    overview = (site.folder / "report/index.html").read_text("utf-8").split("<tbody>")
    for name, (decision, words) in expected.items():
        row = site.status(name)
        label, reasons = row.decision_label, (row.decision_reasons or "").splitlines()
        assert (row.decision, label[: len(words)]) == (decision, words), name
        assert row.is_ready == (row.ship_verdict == "met") == (decision == "ready"), name
        assert (statuses[name]["is_ready"], statuses[name]["decision_label"]) == (row.is_ready, label), name
        assert label in " ".join(srgm("status", "--release", name).split()), name
        gate = " ".join(srgm("gate", name, status=0 if decision == "ready" else 1).split())
        page = read_page(site.folder / "report", name).text
        for text in (gate, page):
            assert all(each.replace("`", "") in text.replace("`", "") for each in (label, *reasons)), name
        (line,) = [each for each in overview if page_name(name) in each]
        assert Page(line.split('class="decision">')[1]).text.startswith(label), name
    (ready,) = [each["expression"] for each in DASHBOARD["metrics"] if each["metric_name"] == "Ready"]
    count = sum(decision == "ready" for decision, _ in expected.values())
    assert site.column(f"SELECT {ready} FROM release_status WHERE release_id <> 'r1'") == [count]


@pytest.mark.slow
def test_all_outputs_show_the_stored_decision(each_site, srgm, monkeypatch):
    site = each_site
    monkeypatch.setattr(CalendarSettings, "today", lambda _: TODAY)
    site.load(every_kind())
    with serving(Service()) as chat:
        hooks = ", ".join(f'{{ url = "{chat.url}/{kind}", format = "{kind}" }}' for kind in ("json", "slack"))
        site.configure(f'{HEADLINE_ONLY}[alerts]\nto = ["qa@example.org"]\nwebhooks = [{hooks}]\n{SETTINGS}')
        site.run(None)
        for name, (decision, _) in KINDS.items():
            chat.requests.clear()
            announce(site, name)
            if name == "ended":
                assert (site.outbox(), chat.requests) == ([], [])
                continue
            label, (mail,) = site.status(name).decision_label, site.outbox()
            assert ("criteria now met" in mail["Subject"]) == (decision == "ready"), name
            for kind in ("plain", "html"):
                assert label[:21] in mail.get_body((kind,)).get_content(), name
            assert label in json.dumps(chat.asked("slack")[0].body), name
            assert {each["decision"] for each in chat.asked("json")[0].body["alerts"]} == {decision}, name

        assert_that_readers_agree(site, srgm, KINDS)
        history = dict(site.query("SELECT release_id, decision FROM decision_history"))
        assert history == {name: each[0] for name, each in KINDS.items() if name not in ("ended", "planned")}
        for name in history:
            assert f"as of {TODAY}: {site.status(name).decision_label}" in srgm("plan", name), name

        site.edit_tracker("DELETE FROM problem_reports")
        with pytest.raises(SrgmError):
            site.run(None)
    withdrawn = {name: ("cannot_tell", "Cannot tell") for name, each in KINDS.items() if each[0] == "ready"}
    assert_that_readers_agree(site, srgm, KINDS | withdrawn)


@pytest.mark.slow
def test_a_delayed_mail_does_not_announce_what_is_no_longer_true(team, inbox):
    blocker = team.file(severity="Blocker")
    team.configure('[alerts]\nto = ["qa@example.org"]\noutbox = "bugs.csv"')
    team.night()
    blocker.update(status="Closed")
    assert team.night().undelivered_alerts == 1
    team.configure(f'[alerts]\nto = ["qa@example.org"]\nsmtp_url = "{inbox.url}"')
    blocker.update(status="Reopened")
    team.night()
    subjects = sorted(mail["Subject"] for _, mail in inbox.mail if mail["Subject"].startswith("Release"))
    assert subjects == [
        "Release 1.0: criteria no longer met",
        "Release 1.0: criteria were met, but no longer are",
    ]
    assert not any("now met" in mail.get_body(("plain",)).get_content() for _, mail in inbox.mail)
