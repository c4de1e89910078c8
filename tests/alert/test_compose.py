import email
import email.policy
from datetime import datetime
from types import SimpleNamespace
from typing import get_args

import pytest

from srgm_engine.alert.compose import compose
from srgm_engine.alert.release_alerts import ADVICE
from srgm_engine.config.alerts import AlertKind
from srgm_engine.publish.connection import reading
from srgm_engine.publish.deliveries import WaitingMail
from srgm_engine.report import picture
from srgm_engine.report.pages import page_name
from tests.support.pages import HOSTILE_NAMES, SETTLING, Page, hostile_rows, run_demo
from tests.support.site import HEADLINE_ONLY, Site, after_week, falling, release_rows
from tests.support.words import has_figures

pytestmark = pytest.mark.mail_charts


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("site"))
    site.load(release_rows(SETTLING, release_id="4.2"))
    site.run(after_week(12))
    return site


def mail_of(site, *changes):
    """The mail, as a recipient parses it, for one alert on release 4.2 with each of these changes."""
    alert = {
        "release_id": "4.2",
        "week": 12,
        "kind": "lost_stability",
        "as_of": after_week(12),
        "summary": "Something happened.",
        **dict.fromkeys(["cause", "ship_verdict", "open_defects", "open_critical", "report_ids"]),
        "previous_total": 120.4,
        "total_defects": 150.2,
        "defects_found": 93.0,
        "time_basis": "execution",
        "created_at": datetime(2024, 3, 25, 2),
        "run_id": site.column("SELECT run_id FROM release_summary")[0],
    }
    waiting = WaitingMail(
        "<1@example.org>", "qa@example.org", [SimpleNamespace(**alert | change) for change in changes]
    )
    with reading(site.settings.warehouse) as connection:
        message = compose(waiting, connection, site.settings).as_mail(
            site.settings.alerts.sender, waiting.recipient
        )
    return email.message_from_bytes(message.as_bytes(), policy=email.policy.default)


def bodies(mail):
    text, html = (mail.get_body((kind,)).get_content() for kind in ("plain", "html"))
    return " ".join(text.split()), Page(html).text


def charts(mail):
    return [part for part in mail.walk() if part.get_content_type() == "image/png"]


@pytest.mark.slow
def test_the_mail_says_what_happened_why_and_what_to_do(each_site, inbox):
    alerts = f'[alerts]\nsmtp_url = "{inbox.url}"\nto = ["qa@example.org"]\n'
    run_demo(each_site, HEADLINE_ONLY + alerts + '[report]\nurl = "https://qa.example.org/srgm"')
    (mail,) = inbox.to("qa@example.org")
    text, html = bodies(mail)
    assert mail["Subject"] == "Release R2+R3: prediction lost stability"
    assert "Predicted total was: 232 Predicted total now: 259 Defects found: 148" in text
    assert "Predicted total was 232 Predicted total now 259 Defects found 148 Open 0" in html
    for body in (text, html):
        assert (
            body.index("What happened")
            < body.index("Likely cause")
            < body.index("3.0 times the usual testing")
            < body.index("What to do")
            < body.index("If it ships as planned")
        )
        assert 'in the component "replication"' in body
        assert "What to do Do not quote the earlier total" in body
        assert "earlier run" not in body
    (chart,) = charts(mail)
    assert chart.get_content().startswith(b"\x89PNG")
    links = Page(mail.get_body(("html",)).get_content()).links
    url = f"https://qa.example.org/srgm/{page_name('R2+R3')}"
    assert links[:2] == [f"cid:{chart['Content-ID'].strip('<>')}", url]
    assert url in text


@pytest.mark.parametrize("kind", get_args(AlertKind))
def test_every_kind_has_a_plain_subject_advice_and_a_chart(published, kind):
    mail = mail_of(published, {"kind": kind, "report_ids": '{"7": "2024-03-01"}'})
    assert mail["Subject"].startswith("Release 4.2: ")
    assert "_" not in mail["Subject"]
    advice = ADVICE[kind].replace("`", "")
    assert all(advice in body.replace("`", "") and "None" not in body for body in bodies(mail))
    # The chart of the two others is the burn-down, and nothing blocks this release.
    assert len(charts(mail)) == (kind not in ("new_blocker", "date_at_risk"))


@pytest.mark.parametrize(
    ("change", "mark"),
    [
        ({"total_defects": 200.0}, "far extrapolation"),
        ({"total_defects": 80.0}, "below the defects already found"),
        ({"total_defects": 92.0}, "no reason to ship"),
        ({"time_basis": "calendar"}, "calendar time"),
        ({"total_defects": 24_471.0}, "not usable"),
    ],
)
def test_a_doubtful_total_is_marked(published, change, mark):
    assert all(mark in body for body in bodies(mail_of(published, change)))


@pytest.mark.slow
def test_a_changed_verdict_gives_its_reason_once(site):
    site.configure(HEADLINE_ONLY + '[alerts]\nto = ["qa@example.org"]')
    site.load(rows := release_rows(falling(150, 0.2, 16)))
    site.run(after_week(16))
    rows.problem_reports[0].update(severity=3, status="Reopened")
    site.load(rows)
    site.run(after_week(16))
    assert site.status().ship_reason == "open_critical"
    for body in bodies(site.outbox()[-1]):
        assert body.index("Held back") < body.index("What happened The release criteria are no longer met.")
        assert body.count("none is allowed") == 1


def test_a_missing_total_is_no_figure(published):
    text, _ = bodies(mail_of(published, {"total_defects": None, "previous_total": None}))
    assert "Predicted total now: none" in text and "Predicted total was" not in text


def test_a_late_mail_keeps_its_nights_figures_and_adds_todays(published):
    mail = mail_of(published, {"run_id": "earlier", "as_of": after_week(9), "defects_found": 86.0})
    text, _ = bodies(mail)
    assert f"As of {after_week(9)}." in text
    assert "Predicted total now: 150 Defects found: 86" in text
    assert has_figures(text.partition(f"As of {after_week(12)}")[2], 99, 93)


def test_a_release_that_is_gone_is_mailed_without_a_chart(published):
    mail = mail_of(published, {"release_id": "4.1"})
    assert all("no longer in the warehouse" in body and "150" in body for body in bodies(mail))
    assert not charts(mail)


def test_a_chart_that_cannot_be_drawn_does_not_stop_the_mail(published, monkeypatch):
    monkeypatch.setattr(picture, "Figure", None)
    mail = mail_of(published, {})
    assert "Something happened." in bodies(mail)[1]
    assert "cid:" not in mail.get_body(("html",)).get_content()


def test_one_nights_alerts_on_a_release_are_told_together(published):
    mail = mail_of(published, {"kind": "growth_reversed", "cause": "New code."}, {"cause": "New code."})
    assert mail["Subject"] == "Release 4.2: prediction lost stability; spike in defects"
    assert bodies(mail)[0].count("New code.") == len(charts(mail)) == 1


def test_very_many_alerts_make_a_short_mail_with_the_gravest_first(published):
    quiet = [{"release_id": f"{'W' * 300}{n}", "kind": "stale_data", "cause": "&" * 900} for n in range(2000)]
    mail = mail_of(published, *quiet, {})
    assert "lost stability" in mail["Subject"]
    assert has_figures(mail["Subject"], 4.2, 2000)
    assert all(has_figures(body, 1893) for body in bodies(mail))
    assert len(mail.get_body(("html",)).get_content()) < 100_000


@pytest.mark.parametrize("name", HOSTILE_NAMES)
def test_a_trackers_text_stays_text(published, name):
    mail = mail_of(published, {"release_id": name, "cause": f"In {name}."})
    shown = " ".join(name.replace("\u202e", " ").split())
    assert shown[:50].replace("=?", "= ?") in " ".join(mail["Subject"].split())
    assert "Bcc" not in mail
    assert all(f"In {shown}." in body for body in bodies(mail))
    assert not {"script", "img"} & set(Page(mail.get_body(("html",)).get_content()).tags)


@pytest.mark.filterwarnings("error:Glyph")
def test_a_name_that_matplotlib_cannot_draw_still_gets_its_chart(site):
    site.load(hostile_rows(["リリース $\\frac{$"]))
    site.run(after_week(13))
    (mail,) = site.outbox()
    assert mail["Subject"].startswith("Release リリース $\\frac{$: ")
    assert len(charts(mail)) == 1
