"""A notice as Slack, Teams and other programs take it. A tracker's text stays text in each."""

import html
import json
import re
from collections.abc import Callable
from datetime import UTC
from typing import Any
from urllib.parse import quote

from srgm_engine.alert.notice import Notice, Part
from srgm_engine.wording.formats import shortened

Payload = dict[str, Any]

# Teams takes 28 kB, and may count in UTF-16.
_TEAMS_CHARACTERS = 13_000
# Slack names no limit for a whole message, but is reported to refuse about 13,000.
_SLACK_CHARACTERS = 12_000


def _titled(notice: Notice) -> list[Part]:
    """A part's title is left out where the subject says the same."""
    return [part._replace(title="") if part.title == notice.subject else part for part in notice.parts]


def _slack_text(text: str, most: int) -> str:
    """Without the three characters from which Slack makes mentions and links."""
    length = most
    while len(escaped := html.escape(shortened(text, length), quote=False)) > most:
        length = length * 9 // 10
    return escaped


def _slack_links(part: Part, most: int) -> str:
    """The report's link is always there. An id is a label only if Slack can take nothing in it for markup."""

    def link(label: str, url: str) -> str:
        return f"<{_slack_text(quote(url, safe=':/%?=&#@'), 2900)}|{label}>"

    links = [link("Open the report", part.url)] if part.url else []
    for report_id, url in part.links:
        links.append(link(report_id if re.fullmatch(r"[^\W_][\w#./-]{0,60}", report_id) else "a report", url))
        if len("  ".join(links)) > most:
            links.pop()
            break
    return "  ".join(links)


def slack(notice: Notice) -> Payload:
    most = 3000
    while (
        len(json.dumps(message := _slack_message(notice, most), ensure_ascii=False)) > _SLACK_CHARACTERS
        and most > 50
    ):
        most = most * 7 // 8
    return message


def _slack_message(notice: Notice, longest: int) -> Payload:
    def block(kind: str, text: str, most: int) -> Payload:
        return {"type": kind, "text": {"type": "plain_text", "text": _slack_text(text, most), "emoji": False}}

    blocks = [block("header", notice.subject, 150)]
    for part in _titled(notice):
        blocks += [block("header", part.title, 150)] if part.title else []
        blocks.append(block("section", part.text, longest))
        if links := _slack_links(part, longest // 3):
            blocks.append({"type": "section", "text": {"type": "mrkdwn", "text": links, "verbatim": True}})
    # `text` is what a notification shows.
    return {"text": _slack_text(notice.subject, 3000), "mrkdwn": False, "blocks": blocks}


def teams(notice: Notice) -> Payload:
    """An Adaptive Card, as the Workflows app takes it."""
    most = 4000
    while len(json.dumps(card := _card(notice, most))) > _TEAMS_CHARACTERS and most > 50:
        most = most * 3 // 4
    attachment = {
        "contentType": "application/vnd.microsoft.card.adaptive",
        "contentUrl": None,
        "content": card,
    }
    return {"type": "message", "attachments": [attachment]}


def _card(notice: Notice, most: int) -> Payload:
    def line(text: str, **style: str) -> Payload:
        # A TextRun, unlike a TextBlock, is not read as Markdown.
        return {"type": "RichTextBlock", "inlines": [{"type": "TextRun", "text": text, **style}]}

    body = [line(notice.subject, weight="Bolder", size="Medium")]
    for part in _titled(notice):
        body += [line(part.title, weight="Bolder") | {"separator": True}] if part.title else []
        body += [line(text) for text in shortened(part.text, most).splitlines() if text]
        # The links go when the text has to be cut short.
        if links := part.links[: most // 400]:
            body.append({"type": "RichTextBlock", "inlines": [_teams_link(*each) for each in links]})
        if part.url:
            link = {"type": "Action.OpenUrl", "title": "Open the report", "url": part.url}
            body.append({"type": "ActionSet", "actions": [link]})
    schema = "http://adaptivecards.io/schemas/adaptive-card.json"
    return {"$schema": schema, "type": "AdaptiveCard", "version": "1.2", "body": body}


def _teams_link(report_id: str, url: str) -> Payload:
    return {
        "type": "TextRun",
        "text": f"{shortened(report_id, 60)}  ",
        "selectAction": {"type": "Action.OpenUrl", "url": url},
    }


def plain_json(notice: Notice) -> Payload:
    return {
        "id": notice.message_id.strip("<>"),
        "type": notice.kind,
        "created_at": notice.written_at.replace(tzinfo=UTC).isoformat(timespec="seconds"),
        "subject": notice.subject,
        "text": notice.text,
        "alerts": notice.alerts,
    }


PAYLOADS: dict[str, Callable[[Notice], Payload]] = {"slack": slack, "teams": teams, "json": plain_json}
