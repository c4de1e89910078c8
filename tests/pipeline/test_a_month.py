"""Thirty nights under cron, on PostgreSQL and a real mail server, with a fault on most of them."""

import random
import re
import subprocess
import time
from collections import Counter
from contextlib import contextmanager, nullcontext
from datetime import timedelta

import psycopg
import pytest

from tests.support.site import HEADLINE_ONLY, SRGM, Site, add_log, add_report, after_week, at, release_rows
from tests.support.smtp import free_port, smtp_server

pytestmark = pytest.mark.system

OPS, QA = "ops@example.org", "qa@example.org"
NIGHTS = 30


class Month:
    """A release in test, in which a critical bug is filed every third day."""

    def __init__(self, site, server):
        self.site, self.server, self.port, self.mail = site, server, free_port(), []
        self.rows = release_rows(
            [30, 26, 22, 18, 15, 12, 10, 8], planned_end=after_week(12) + timedelta(days=2)
        )
        for report in self.rows.problem_reports:
            report["resolved_at"] = report["reported_at"]
        self.sections = (
            f'{HEADLINE_ONLY}[report]\nfolder = "report"\n[criteria]\nmax_open_critical = 0\n'
            f'[alerts]\nsmtp_url = "smtp://127.0.0.1:{self.port}"\nto = ["{QA}"]\noperator = ["{OPS}"]\n'
        )
        site.configure(self.sections)

    def begin(self, night):
        yesterday = at(9, day=night)
        add_log(self.rows, "1.0", yesterday, 14)
        add_report(self.rows, "1.0", yesterday, resolved_at=yesterday)
        if night % 3 == 1:
            add_report(self.rows, "1.0", yesterday, resolution=None, status="In Progress", severity=3)
        self.site.load(self.rows)
        self.as_of, self.refused, self.is_mail_down = yesterday.date() + timedelta(days=1), {}, False
        self.run = self.run_to_the_end

    @contextmanager
    def mail_server(self):
        with nullcontext() if self.is_mail_down else smtp_server(self.port) as inbox:
            if inbox:
                inbox.mail, inbox.refuse = self.mail, self.refused
            yield

    @property
    def arguments(self):
        return ["run", "--direct", "--scheduled", "--as-of", str(self.as_of)]

    def run_to_the_end(self):
        return self.site.srgm(*self.arguments).returncode

    def run_until_killed(self):
        """It is held up in reading the tracker, so that it dies at the same point every time."""
        with psycopg.connect(self.site.tracker_url) as blocker:
            blocker.execute("LOCK TABLE problem_reports")
            with subprocess.Popen(
                [SRGM, *self.arguments], cwd=self.site.folder, stderr=subprocess.DEVNULL
            ) as run:
                while not blocker.execute(
                    "SELECT 1 FROM pg_locks WHERE NOT granted AND database = "
                    "(SELECT oid FROM pg_database WHERE datname = current_database())"
                ).fetchone():
                    assert run.poll() is None
                    time.sleep(0.1)
                run.kill()
        return run.returncode

    def to(self, address):
        return [message for recipients, message in self.mail if address in recipients]


# Each fault yields the exit status of its night, and a pattern for the one mail that the operator gets.


@contextmanager
def tracker_fails(month):
    month.site.edit_tracker("ALTER TABLE problem_reports RENAME TO elsewhere")
    yield 1, "the run failed.*problem_reports"
    month.site.edit_tracker("ALTER TABLE elsewhere RENAME TO problem_reports")


@contextmanager
def tracker_and_mail_fail(month):
    month.is_mail_down = True
    with tracker_fails(month) as expected:
        yield expected


@contextmanager
def tracker_is_emptied(month):
    month.site.edit_tracker("DELETE FROM problem_reports")
    yield 1, "the run failed.*0 usable problem reports"


@contextmanager
def warehouse_is_closed(month):
    name = month.site.warehouse_url.partition("?")[0].rpartition("/")[2]
    with psycopg.connect(month.server.get_uri(), autocommit=True) as server:
        server.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
        yield 1, "the run failed.*The warehouse"
        server.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")


@contextmanager
def run_is_killed(month):
    month.run = month.run_until_killed
    yield -9, "the last run was killed"


@contextmanager
def typo_in_alerts(month):
    month.site.configure(month.sections.replace("operator = [", "operator = "))
    yield 2, "the run failed.*not valid TOML"
    month.site.configure(month.sections)


@contextmanager
def report_cannot_be_written(month):
    index = month.site.folder / "report" / "index.html"
    index.write_text("Somebody else's page.")
    yield 3, "part of the run failed.*index.html"
    assert all("out of date" in page.read_text("utf-8") for page in index.parent.glob("release-*.html"))
    index.unlink()


@contextmanager
def fixed_is_renamed(month):
    month.site.edit_tracker("UPDATE problem_reports SET resolution = 'Delivered' WHERE resolution = 'Fixed'")
    yield 0, "a doubt about the source.*Delivered"


@contextmanager
def mailbox_is_full(month):
    month.refused[QA] = "550 Mailbox full"
    yield 3, "alerts are undelivered"


@contextmanager
def no_fault(month):
    yield 0, None


REPEATED = [
    *(tracker_fails, tracker_and_mail_fail, tracker_is_emptied, warehouse_is_closed),
    *(run_is_killed, typo_in_alerts, report_cannot_be_written),
]


def test_every_fault_and_every_alert_is_told_once(tmp_path, new_postgres, postgres_server):
    month = Month(Site(tmp_path / "month", new_postgres(), new_postgres()), postgres_server)
    shuffled = [*REPEATED * 3, fixed_is_renamed, *[no_fault] * 4]
    random.Random(28).shuffle(shuffled)
    # The first blocker's alert finds the mailbox full, and then waits while the tracker fails.
    faults, patterns = [no_fault, mailbox_is_full, tracker_fails, *shuffled, no_fault], []
    assert len(faults) == NIGHTS
    for night, fault in enumerate(faults):
        month.begin(night)
        with fault(month) as (status, pattern), month.mail_server():
            assert month.run() == status, (night, fault.__name__)
        patterns += filter(None, [pattern])
        if night == 2:
            assert len(month.to(QA)) == 1

    told = [f"{mail['Subject']} {mail.get_content()}" for mail in month.to(OPS)]
    matched = [[each for each in set(patterns) if re.search(each, text, re.DOTALL)] for text in told]
    assert Counter(each for own in matched for each in own or ["a mail about no fault"]) == Counter(patterns)

    site = month.site
    sent = site.column("SELECT DISTINCT message_id FROM alert_deliveries")
    assert sorted(mail["Message-ID"] for mail in month.to(QA)) == sorted(sent)
    assert site.column("SELECT count(*) FROM alerts WHERE is_mailed AND sent_at IS NULL") == [0]
    named = Counter(
        re.findall(r"\d+", " ".join(site.column("SELECT report_ids FROM alerts WHERE kind = 'new_blocker'")))
    )
    blockers = [str(each["report_id"]) for each in month.rows.problem_reports if each["severity"] == 3]
    assert [named[each] for each in blockers] == [1] * 10

    clean = Site(tmp_path / "clean", site.tracker_url, new_postgres())
    clean.configure(month.sections.partition("[alerts]")[0])
    clean.run(month.as_of, full=True)
    tonight, afresh = site.current_rows(), clean.current_rows()
    assert {name for name in afresh if tonight[name] != afresh[name]} == {"decision_history"}
