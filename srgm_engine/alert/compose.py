"""Writes one recipient's alerts: briefly for a chat, and as text and HTML with charts for a mail."""

import json
import logging
from collections.abc import Iterator, Sequence
from dataclasses import replace
from email.message import EmailMessage
from typing import Any, NamedTuple

import sqlalchemy as sa

from srgm_engine.alert.blockers import InTheWay
from srgm_engine.alert.notice import Notice, Part
from srgm_engine.alert.release_alerts import ReleaseAlerts, by_release, subject_of
from srgm_engine.config.settings import Settings
from srgm_engine.errors import explain
from srgm_engine.publish.deliveries import WaitingMail
from srgm_engine.report.charts.burn_down import burn_down
from srgm_engine.report.charts.curves import totals
from srgm_engine.report.charts.testing import arrivals, progress
from srgm_engine.report.data import Reader, Release
from srgm_engine.report.lead import Lead, lead_of
from srgm_engine.report.pages import INDEX, page_name, page_url, templates
from srgm_engine.report.queries import StoredDecision
from srgm_engine.tables.releases import Alert
from srgm_engine.wording.formats import counted, readable, release_title, shortened

log = logging.getLogger(__name__)

# These keep the HTML under the 100 kB at which Gmail cuts a mail off.
MOST_IN_FULL = 8
MOST_IN_BRIEF = 100
_CHARTS = {
    "growth_reversed": arrivals,
    "stale_data": arrivals,
    "verdict_changed": progress,
    "forecast_moved": progress,
    "new_blocker": progress,
    "date_at_risk": progress,
}
_FOR_PROGRAMS = (
    *("alert_id", "release_id", "kind", "as_of", "week", "summary", "cause", "ship_verdict"),
    *("previous_total", "total_defects", "defects_found", "open_defects", "open_critical"),
)


class Picture(NamedTuple):
    content_id: str
    description: str
    png: bytes


class Story(NamedTuple):
    news: ReleaseAlerts
    # As it is now; None once it has left the warehouse.
    release: Release | None
    decision: Lead | None
    picture: Picture | None
    url: str | None
    in_the_way: InTheWay | None

    @property
    def causes(self) -> list[str]:
        return [shortened(cause, 1000) for cause in self.news.causes]

    @property
    def happened(self) -> list[str]:
        """Without what the decision has already said."""
        summaries = list(map(self.news.summary_of, self.news.alerts))
        for reason in self.decision.reasons if self.decision else ():
            summaries = [
                "Data may be missing." if each == reason else each.replace(f" {reason}", "")
                for each in summaries
            ]
        return summaries


def compose(mail: WaitingMail, connection: sa.Connection, settings: Settings) -> Notice:
    reader, url = Reader(connection), settings.report.url
    decisions = reader.decisions({alert.release_id for alert in mail.alerts})
    news = by_release(mail.alerts, decisions, settings.tracker.is_by_date)
    found, records = reader.releases({each.lead.release_id for each in news[:MOST_IN_FULL]}), reader.records()
    releases = {release.summary.release_id: release for release in found}
    stories = []
    for each in news[:MOST_IN_FULL]:
        release = releases.get(each.lead.release_id)
        link = page_url(url, page_name(each.lead.release_id)) if url and release else None
        decision = lead_of(release, records.get(release.summary.project or "", ())) if release else None
        in_the_way = InTheWay.of(release, reader, each.new_blockers) if release else None
        stories.append(Story(each, release, decision, None, link, in_the_way))
    parts = [_part(story) for story in stories]
    if rest := news[MOST_IN_FULL:]:
        lines = "\n".join(f"{release_title(each.name)}: {each.events}" for each in rest[:MOST_IN_BRIEF])
        parts.append(
            Part(f"Alerts on {counted(len(rest), 'more release')}", lines, url and page_url(url, INDEX))
        )
    return Notice(
        "alerts",
        mail.message_id,
        subject_of(news),
        max(alert.created_at for alert in mail.alerts),
        parts,
        [_for_programs(alert, decisions.get(alert.release_id)) for alert in mail.alerts],
        lambda message: _write_mail(message, news, list(_illustrated(stories, mail.message_id)), url),
    )


def _for_programs(alert: Alert, decision: StoredDecision | None) -> dict[str, Any]:
    now = {name: getattr(decision, name, None) for name in ("decision", "is_ready", "decision_label")}
    report_ids = list(json.loads(alert.report_ids or "{}"))
    return {name: getattr(alert, name, None) for name in _FOR_PROGRAMS} | now | {"report_ids": report_ids}


def _part(story: Story) -> Part:
    news, release, decision = story.news, story.release, story.decision
    # A chat cuts a long text off, so what happened comes before the decision's grounds.
    lines = [
        *(decision.lines if decision else ()),
        news.since_then(release),
        f"What happened: {' '.join(story.happened)}",
        *(f"Likely cause: {shortened(cause, 300)}" for cause in news.causes),
        *(story.in_the_way.lines if story.in_the_way else ()),
        *(f"{title}: {' '.join(own)}" for title, own in (decision.grounds if decision else {}).items()),
        f"As of {news.lead.as_of}. "
        + " ".join(f"{label}: {value}." for label, value in news.figures.items()),
        *news.caveats(release),
        *(f"What to do: {advice}" for advice in news.advice),
    ]
    text = "\n".join(readable(line) for line in lines if line)
    return Part(
        f"{release_title(news.name)}: {news.events}",
        text,
        story.url,
        story.in_the_way.links if story.in_the_way else (),
    )


def _write_mail(
    message: EmailMessage, news: Sequence[ReleaseAlerts], stories: Sequence[Story], url: str | None
) -> None:
    rest = news[MOST_IN_FULL:]
    content = {
        "stories": stories,
        "in_brief": rest[:MOST_IN_BRIEF],
        "not_shown": sum(len(each.alerts) for each in rest[MOST_IN_BRIEF:]),
        "overview_url": page_url(url, INDEX) if url else None,
    }
    environment = templates("srgm_engine.alert")
    message.set_content(environment.get_template("mail.txt.j2").render(content))
    message.add_alternative(environment.get_template("mail.html.j2").render(content), subtype="html")
    *_, html = message.iter_parts()
    for number, picture in enumerate(filter(None, (story.picture for story in stories)), 1):
        html.add_related(
            picture.png,
            "image",
            "png",
            cid=f"<{picture.content_id}>",
            disposition="inline",
            filename=f"chart-{number}.png",
        )


def _illustrated(stories: Sequence[Story], message_id: str) -> Iterator[Story]:
    for number, story in enumerate(stories, 1):
        # Short enough never to be folded, which would break the link to it.
        content_id = f"{number}.{message_id.strip('<>')[:16].split('@')[0]}@srgm"
        yield story._replace(picture=_picture(story, story.release, content_id)) if story.release else story


def _picture(story: Story, release: Release, content_id: str) -> Picture | None:
    news = story.news
    try:
        # Imported here because matplotlib takes a second that nights without mail need not spend.
        from srgm_engine.report.picture import picture

        if news.is_about_reports:
            chart = burn_down(story.in_the_way.burn_down) if story.in_the_way else None
        else:
            chart = _CHARTS.get(news.lead.kind, totals)(release) or arrivals(release)
        if not chart:
            return None
        chart = replace(chart, title=f"{chart.title} ({release.summary.as_of})")
        return Picture(content_id, chart.title, picture(chart, 4.8, 2.6))
    except Exception as error:
        log.warning("The mail on release %s goes without its chart. %s", news.name, explain(error))
        return None
