import json
import logging
import re
from datetime import datetime

import pytest

from srgm_engine.alert.notice import Notice, Part
from srgm_engine.alert.payloads import slack
from srgm_engine.errors import SrgmError
from tests.support.site import HEADLINE_ONLY, after_week, release_rows
from tests.support.smtp import free_port
from tests.support.web import Reply, Service, serving

SPIKED = [28, 24, 20, 18, 16, 13, 11, 10, 70]
TONIGHT = after_week(9)
SECRET = "T000/B000/s3cret-path"


@pytest.fixture
def chat():
    with serving(Service()) as server:
        yield server


def hooks(chat, *formats, path=""):
    entries = (
        f'{{ url = "{chat.url}/{path}{name}/{SECRET}?sig=s3cret-query", format = "{name}" }}'
        for name in formats
    )
    return f"[{', '.join(entries)}]"


def configure(site, alerts, names=("1.0",)):
    site.configure(f'{HEADLINE_ONLY}[alerts]\nmail_kinds = ["lost_stability"]\n{alerts}')
    rows = None
    for name in names:
        rows = release_rows(SPIKED, release_id=name, rows=rows)
    site.load(rows)


def nodes(value):
    if isinstance(value, dict):
        yield value
    for each in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        yield from nodes(each)


@pytest.mark.slow
def test_each_format_gets_the_alert_once_and_a_name_stays_text(site, chat):
    name = "<!channel> & [x](http://evil.example) <at>all</at>"
    configure(
        site,
        f'webhooks = {hooks(chat, "slack", "teams", "json")}\n[report]\nurl = "https://r.example/a"',
        [name],
    )
    for _ in range(2):
        assert site.run(TONIGHT).problems == []
    ((slack,), (teams,), (plain,)) = (chat.asked(f"/{each}/") for each in ("slack", "teams", "json"))

    assert slack.body["text"].startswith("Release &lt;!channel&gt; &amp; [x]")
    texts = [node for node in nodes(slack.body["blocks"]) if node.get("type") in ("plain_text", "mrkdwn")]
    assert [x["text"][:21] for x in texts if "<" in x["text"] or x["type"] == "mrkdwn"] == [
        "<https://r.example/a/"
    ]
    assert "Do not quote the earlier total" in texts[1]["text"]

    (attachment,) = teams.body["attachments"]
    assert (teams.body["type"], attachment["contentType"]) == (
        "message",
        "application/vnd.microsoft.card.adaptive",
    )
    assert {node["type"] for node in nodes(attachment["content"]) if name in node.get("text", "")} == {
        "TextRun"
    }

    (alert,) = plain.body["alerts"]
    assert (alert["release_id"], alert["kind"], alert["as_of"], alert["defects_found"]) == (
        name,
        "lost_stability",
        str(TONIGHT),
        sum(SPIKED),
    )
    assert (plain.body["type"], plain.headers["Idempotency-Key"]) == ("alerts", plain.body["id"])


@pytest.mark.slow
def test_many_alerts_stay_within_the_vendors_limits(site, chat):
    names = [f"{number} {'<界>' * 70}" for number in range(30)]
    configure(
        site, f'webhooks = {hooks(chat, "slack", "teams")}\n[report]\nurl = "https://r.example/a"', names
    )
    site.run(TONIGHT)
    blocks = chat.asked("/slack/")[0].body["blocks"]
    assert len(blocks) <= 50
    assert all(0 < len(x["text"]["text"]) <= (150 if x["type"] == "header" else 3000) for x in blocks)
    assert "22 more releases" in json.dumps(blocks)
    assert len(chat.asked("/teams/")[0].raw) < 28_000


@pytest.mark.slow
def test_a_post_waits_until_it_is_taken_and_its_url_shows_nowhere(each_site, chat, caplog):
    caplog.set_level(logging.DEBUG)
    configure(each_site, f"webhooks = {hooks(chat, 'json')}")
    chat.trap = lambda request: Reply(f"No {request.path} {request.query}", 500)
    (problem,) = each_site.run(TONIGHT).problems
    assert "answered 500" in problem
    assert (each_site.status().undelivered_alerts, len(each_site.outbox())) == (1, 1)

    chat.trap = lambda request: None
    assert each_site.run(TONIGHT).problems == []
    assert (len(chat.requests), len({request.body["id"] for request in chat.requests})) == (4, 1)
    assert (each_site.status().undelivered_alerts, len(each_site.outbox())) == (0, 1)
    assert "s3cret" not in repr(
        [problem, caplog.text, each_site.query("SELECT * FROM alert_deliveries, runs"), each_site.settings]
    )


def test_a_short_rate_limit_is_waited_out_and_a_redirect_is_not_followed(site, chat):
    configure(site, f"webhooks = {hooks(chat, 'slack', 'teams')}\noperator_webhooks = []")
    replies = iter([Reply("", 429, {"Retry-After": "0"}), None, Reply("", 302, {"Location": "/elsewhere"})])
    chat.trap = lambda request: next(replies)
    (problem,) = site.run(TONIGHT).problems
    assert ("teams webhook" in problem, "answered 302" in problem, len(chat.requests)) == (True, True, 3)


@pytest.mark.slow
def test_a_revoked_webhook_is_mailed_about_and_its_replacement_gets_the_alert(site, chat):
    configure(site, f"webhooks = {hooks(chat, 'slack')}")
    chat.trap = lambda request: Reply(b"no_service", 404)
    site.run(TONIGHT)
    (notice,) = (mail for mail in site.outbox() if mail["Subject"] == "srgm-engine: alerts are undelivered")
    assert re.search("404.*no_service", notice.get_content())
    chat.trap = lambda request: None
    configure(site, f"webhooks = {hooks(chat, 'slack', path='new-')}")
    assert site.run(TONIGHT).problems == []
    assert len(chat.asked("/new-slack/")) == 1


@pytest.mark.slow
def test_mail_that_stays_down_is_posted_about_on_the_second_night(site, chat):
    configure(
        site,
        f'smtp_url = "smtp://127.0.0.1:{free_port()}"\nto = ["qa@example.org"]\n'
        f"webhooks = {hooks(chat, 'json')}",
    )
    for _ in range(2):
        site.run(TONIGHT)
    assert [request.body["type"] for request in chat.requests] == ["alerts", "failure"]
    assert "1 message(s) wait" in chat.requests[1].body["text"]


def test_a_release_may_have_its_own_webhooks_or_none(site, chat):
    own = f"[releases.B]\nwebhooks = {hooks(chat, 'json', path='own-')}\n[releases.C]\nwebhooks = []"
    configure(site, f"webhooks = {hooks(chat, 'json')}\n{own}", "ABC")
    site.run(TONIGHT)
    posted = {
        x.path.split("/")[1]: [alert["release_id"] for alert in x.body["alerts"]] for x in chat.requests
    }
    assert posted == {"json": ["A"], "own-json": ["B"]}
    assert "s3cret" not in repr(site.query("SELECT * FROM runs"))


def test_a_failure_is_posted_to_the_operators_webhooks_also_later(site, chat):
    configure(site, f"webhooks = {hooks(chat, 'slack')}\noperator_webhooks = {hooks(chat, 'json')}")
    site.edit_tracker("DROP TABLE problem_reports")
    chat.once("json", Reply("", 503))
    with pytest.raises(SrgmError):
        site.run(after_week(2))
    site.load(release_rows(SPIKED))
    site.run(after_week(2))
    first, second = chat.requests
    assert first.body == second.body
    assert (first.body["type"], "problem_reports" in first.body["text"]) == ("failure", True)
    assert len(site.outbox()) == 1


@pytest.mark.slow
def test_the_heartbeat_follows_only_a_wholly_good_run(site, chat, caplog):
    configure(site, f'heartbeat_url = "{chat.url}/ping/{SECRET}"\nwebhooks = {hooks(chat, "json")}')
    site.run(after_week(8))
    assert [(request.method, request.path) for request in chat.requests] == [("GET", f"/ping/{SECRET}")]
    chat.trap = lambda request: Reply("", 500)
    assert site.run(TONIGHT).problems
    with pytest.raises(SrgmError):
        site.run(after_week(1))
    assert len(chat.asked("/ping/")) == 1
    chat.trap = lambda request: Reply("", 404) if "ping" in request.path else None
    assert site.run(TONIGHT).problems == []
    assert re.search(r"heartbeat_url.* 404\b", caplog.text)


def test_check_sends_only_when_asked_and_tries_every_channel(site, chat, inbox, srgm):
    mail = f'smtp_url = "{inbox.url}"\nto = ["qa@example.org"]\noperator = ["ops@example.org"]'
    own = f'[releases."1.0"]\nwebhooks = {hooks(chat, "teams")}'
    configure(site, f'{mail}\nheartbeat_url = "{chat.url}/ping"\nwebhooks = {hooks(chat, "slack")}\n{own}')
    assert "--send-test posts to it" in " ".join(srgm("check").split())
    assert (chat.requests, inbox.mail) == ([], [])
    chat.once("slack", Reply(b"invalid_token", 403))
    text = srgm("check", "--send-test", status=1)
    assert re.search("403.*invalid_token", text)
    assert "s3cret" not in text
    assert [request.path.split("/")[1] for request in chat.requests] == ["slack", "teams"]
    assert [recipients for recipients, _ in inbox.mail] == [["qa@example.org"], ["ops@example.org"]]


@pytest.mark.parametrize(
    "entry",
    [
        'url = "http://chat.invalid/s3cret", format = "slack"',
        'url = "https://chat.invalid/s3cret", format = "irc"',
    ],
)
def test_a_wrong_webhook_is_refused_without_its_url(site, srgm, entry):
    configure(site, f"webhooks = [{{ {entry} }}]")
    text = srgm("check", status=2)
    assert ("alerts.webhooks.0" in text, "s3cret" in text) == (True, False)


def test_a_slack_message_on_many_blocked_releases_stays_under_its_limit():
    links = [(f"SHOP-{n}", f"https://bugs.example.org/browse/SHOP-{n}") for n in range(8)]
    parts = [Part("Release " + "W" * 140, "日本語 " * 900, "https://qa.example.org/" + "r" * 70, links)] * 9
    message = slack(Notice("digest", "<1@example.org>", "S" * 200, datetime(2024, 1, 1), parts))
    assert len(json.dumps(message, ensure_ascii=False)) < 13_000
    assert json.dumps(message).count("|Open the report>") == 9
