"""A failure reaches the operator, sooner or later, and shows in `srgm status` until then."""

import os
import re
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from srgm_engine.alert.operator import Operator
from srgm_engine.config.salvage import salvage_alerts
from srgm_engine.errors import SrgmError
from srgm_flows.settings import load_for_run
from tests.support.killing import killed_run
from tests.support.site import HEADLINE_ONLY, after_week, engine_for, release_rows
from tests.support.smtp import free_port, smtp_server

SPIKED = [28, 24, 20, 18, 16, 13, 11, 10, 70]
TONIGHT = after_week(9)
OPS, OTHER = "ops@example.org", "admin@example.org"


def configure(site, url, operator=(OPS,)):
    site.configure(
        f'{HEADLINE_ONLY}[alerts]\nsmtp_url = "{url}"\nto = ["qa@example.org"]\noperator = {list(operator)}'
    )
    site.load(release_rows(SPIKED))


def fail(site):
    site.edit_tracker("DROP TABLE problem_reports")
    with pytest.raises(SrgmError):
        site.run(after_week(3))
    site.load(release_rows(SPIKED))


@pytest.mark.slow
def test_a_failure_mail_that_fell_back_to_the_outbox_is_sent_later_once(site, srgm):
    configure(site, f"smtp://127.0.0.1:{(port := free_port())}")
    fail(site)
    (saved,) = site.outbox()
    site.run(after_week(3))
    assert "Undelivered: 1 notice to the operator" in srgm("status", "--max-age", "1h", status=1)
    with smtp_server(port) as inbox:
        for _ in range(2):
            site.run(after_week(3))
    (mail,) = inbox.to(OPS)
    assert (mail["Message-ID"], mail["Date"]) == (saved["Message-ID"], saved["Date"])
    assert f"Host: {socket.gethostname()}" in mail.get_content()
    assert f"Configuration: {site.config}" in mail.get_content()
    assert list((site.folder / "outbox").iterdir()) == []
    srgm("status", "--max-age", "1h")


def test_a_refused_operator_address_is_logged_and_delays_no_other(site, inbox, caplog):
    configure(site, inbox.url, (OPS, OTHER))
    inbox.refuse[OPS] = "550 No such user"
    fail(site)
    assert re.search(f"{OPS}.*550 No such user", caplog.text)
    inbox.refuse.clear()
    site.run(after_week(3))
    assert (len(inbox.to(OPS)), len(inbox.to(OTHER))) == (1, 1)


@pytest.mark.parametrize("is_failure", [True, False])
def test_a_4xx_reply_is_tried_again_after_five_minutes(site, inbox, monkeypatch, is_failure):
    configure(site, inbox.url)
    site.config.write_text(site.config.read_text().replace("retry_delay_seconds = 0.05", ""))
    inbox.refuse, pauses = dict.fromkeys([OPS, "qa@example.org"], "451 Greylisted"), []

    class Clock:
        def sleep(seconds):
            pauses.append(seconds)
            inbox.refuse.clear()

    monkeypatch.setattr("srgm_engine.runtime.retrying.time", Clock)
    if is_failure:
        fail(site)
    else:
        assert site.run(TONIGHT).problems == []
    assert (pauses, len(inbox.mail)) == ([300], 1)


@pytest.mark.slow
def test_status_fails_while_alerts_wait_and_after_a_failed_run(each_site, inbox, srgm):
    def health(status):
        (row,), _ = srgm("status", "--max-age", "1h", "--format", "json", status=status)
        return row["undelivered_alerts"], row["last_run_status"], bool(row["last_run_error"])

    configure(each_site, inbox.url)
    inbox.refuse["qa@example.org"] = "550 No such user"
    each_site.run(TONIGHT)
    assert health(1) == (2, "partial", True)
    assert [mail["Subject"] for mail in inbox.to(OPS)] == ["srgm-engine: alerts are undelivered"]
    inbox.refuse.clear()
    each_site.run(TONIGHT)
    assert health(0) == (0, "succeeded", False)
    each_site.edit_tracker("DROP TABLE problem_reports")
    with pytest.raises(SrgmError):
        each_site.run(TONIGHT)
    assert health(1) == (0, "failed", True)
    assert "The last run failed." in srgm("status")

    with engine_for(each_site.warehouse_url).begin() as connection:
        connection.exec_driver_sql("DELETE FROM runs WHERE status <> 'failed'")
        connection.exec_driver_sql("UPDATE runs SET status = 'running', started_at = '2024-01-01 02:00:00'")
    assert "has died or hangs" in srgm("status", "--max-age", "1h", status=1)


@pytest.mark.parametrize(
    "typo", ["[stability]\ntreshold = 0.1", "stale_dayz = 3", "stale_days = 0", '[report]\nurl = "x']
)
def test_cron_hears_of_a_broken_configuration(site, inbox, srgm, typo):
    configure(site, inbox.url)
    site.config.write_text(f"{site.config.read_text()}\n{typo}")
    srgm("run", "--direct", status=2)
    assert inbox.mail == []
    srgm("run", "--direct", "--scheduled", status=2)
    assert "The run stopped with this error" in inbox.to(OPS)[0].get_content()
    assert list(site.folder.glob("outbox/*")) == []


def test_a_typo_before_any_run_is_mailed_once_it_is_corrected(site, inbox, srgm):
    configure(site, inbox.url)
    site.config.write_text(site.config.read_text().replace("[alerts]", "[alerts"))
    srgm("run", "--direct", "--scheduled", status=2)
    configure(site, inbox.url)
    site.run(after_week(3))
    assert "TOML" in inbox.to(OPS)[0].get_content()


@pytest.mark.parametrize(
    ("right", "typo"),
    [
        ("[alerts]", "[alerts"),
        ("[alerts]", "[alert]"),
        ("operator = [", "operator = "),
        ("operator", "opertor"),
        ('smtp_url = "', "smtp_url = "),
        ("smtp_url", "smpt_url"),
        ("to = [", "sender = qa\nto = ["),
    ],
)
def test_a_typo_in_the_alerts_reaches_the_operator_of_the_last_run(site, inbox, srgm, right, typo):
    configure(site, inbox.url)
    load_for_run(site.config, is_scheduled=True)
    site.config.write_text(site.config.read_text().replace(right, typo))
    srgm("run", "--direct", "--scheduled", status=2)
    assert [recipients for recipients, _ in inbox.mail] == [[OPS]]


@pytest.mark.parametrize("url", ["smtps://srgm:hunter2@127.0.0.1:1", "smtps://:hunter2@127.0.0.1:1"])
@pytest.mark.parametrize(
    ("right", "typo"), [(b':1"', b":1"), (b"smtp_url", b"smpt_url"), (b"to =", b"# caf\xe9\nto =")]
)
def test_a_password_is_not_remembered_but_found_in_its_broken_line(site, url, right, typo):
    configure(site, url)
    load_for_run(site.config, is_scheduled=True)
    assert "hunter2" not in (site.folder / ".srgm.toml.alerts").read_text()
    site.config.write_bytes(site.config.read_bytes().replace(right, typo))
    alerts = salvage_alerts(site.config)
    assert (alerts.smtp_url.get_secret_value(), alerts.operator) == (url, (OPS,))


@pytest.mark.parametrize(
    "text", ["[alerts\n{}", "[alerts]\nstale_days 14\n{}", "[alerts]\n{}\nstale_days 14"]
)
def test_a_webhook_beside_a_broken_line_is_still_used(site, text):
    site.configure(text.format('webhooks = [\n  { url = "http://127.0.0.1:1/hook", format = "json" },\n]'))
    assert len(salvage_alerts(site.config).webhooks_of_operator) == 1


def test_runs_that_overlap_send_a_notice_once(site, inbox):
    configure(site, inbox.url)
    inbox.delay = 0.3
    with ThreadPoolExecutor() as other:
        other.submit(Operator.of(site.settings).tell, "the run was refused", "Another is running.")
        while not (inbox.mail or list(site.folder.glob("outbox/*.unsent"))):
            time.sleep(0.01)
        Operator.of(site.settings).send_unsent()
    assert len(inbox.mail) == 1


def test_a_notice_of_undelivered_alerts_that_could_not_be_delivered_is_tried_again(site, inbox):
    configure(site, inbox.url, (OPS, OTHER))
    inbox.refuse[OPS] = "550 Mailbox full"
    for _ in range(3):
        Operator.of(site.settings).tell_once("alerts are undelivered", "Two wait.", ["qa@example.org"])
        inbox.refuse.clear()
    assert (len(inbox.to(OPS)), len(inbox.to(OTHER))) == (1, 1)


@pytest.mark.slow
def test_waiting_alerts_are_sent_although_the_tracker_fails(site, inbox):
    configure(site, inbox.url)
    inbox.refuse["qa@example.org"] = "550 Mailbox full"
    site.run(TONIGHT)
    inbox.refuse.clear()
    site.edit_tracker("DROP TABLE problem_reports")
    for _ in range(2):
        with pytest.raises(SrgmError, match="problem_reports"):
            site.run(TONIGHT)
        assert len(inbox.to("qa@example.org")) == 1
    assert site.column("SELECT status FROM runs ORDER BY run_number") == ["partial", "failed", "failed"]


@pytest.mark.slow
@pytest.mark.parametrize("was_seen", [False, True], ids=["cron", "prefect"])
def test_a_killed_run_is_reported_once(site, inbox, was_seen):
    configure(site, inbox.url)
    site.run(after_week(3))
    assert killed_run(site, after_week(3), 8)
    if was_seen:
        Operator.of(site.settings).tell_of_crash("Its process exited with -9.")
    for _ in range(2):
        site.run(after_week(3))
    subject = "the run crashed" if was_seen else "the last run was killed"
    assert [mail["Subject"] for mail in inbox.to(OPS)] == [f"srgm-engine: {subject}"]


def test_a_serve_that_cannot_start_says_so_once(site, inbox, srgm):
    configure(site, inbox.url)
    site.config.write_text(site.config.read_text().replace("retry_delay", "retry_dely"))
    for _ in range(3):
        srgm("serve", status=2)
    assert [mail["Subject"] for mail in inbox.to(OPS)] == ["srgm-engine: serve failed"]


@pytest.mark.slow
def test_without_an_operator_a_refused_address_is_reported_to_the_others_once(site, inbox):
    site.configure(f'{HEADLINE_ONLY}[alerts]\nsmtp_url = "{inbox.url}"\nto = ["{OPS}", "{OTHER}"]')
    site.load(release_rows(SPIKED))
    inbox.refuse[OTHER] = "550 No such user"
    for _ in range(3):
        site.run(TONIGHT)
    assert [mail["Subject"] for mail in inbox.to(OPS)][1:] == ["srgm-engine: alerts are undelivered"]


def test_serve_resends_less_and_less_often(site, inbox, monkeypatch):
    configure(site, inbox.url)
    site.config.write_text(site.config.read_text().replace("retry_delay_seconds = 0.05", ""))
    inbox.refuse[OPS] = "550 No such user"
    fail(site)
    inbox.refuse.clear()
    (unsent,), now = site.folder.glob("outbox/*.unsent"), time.time()
    # The last attempt and the time now, in minutes after the failure.
    for tried, minutes, mails in ((0, 16, 0), (120, 200, 0), (120, 250, 1)):
        os.utime(unsent, (now, now + 60 * tried))
        monkeypatch.setattr(
            "srgm_engine.alert.unsent.time", SimpleNamespace(time=lambda m=minutes: now + 60 * m)
        )
        Operator.of(site.settings).send_unsent(only_due=True)
        assert len(inbox.mail) == mails
