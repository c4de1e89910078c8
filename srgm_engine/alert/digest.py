"""Writes one recipient's weekly digest."""

from collections.abc import Sequence
from email.message import EmailMessage
from typing import NamedTuple

import sqlalchemy as sa

from srgm_engine.alert.blockers import InTheWay
from srgm_engine.alert.compose import MOST_IN_BRIEF, MOST_IN_FULL
from srgm_engine.alert.notice import Notice, Part
from srgm_engine.config.settings import Settings
from srgm_engine.publish.deliveries import WaitingMail
from srgm_engine.report.data import Reader
from srgm_engine.report.lead import Lead
from srgm_engine.report.pages import INDEX, page_name, page_url, templates
from srgm_engine.report.portfolio import Entry
from srgm_engine.tables.releases import Digest
from srgm_engine.wording.formats import counted, readable, release_title, shortened
from srgm_engine.wording.labels import decision_in_words


class Section(NamedTuple):
    """The decision and the blockers are as they stand now, so that a late digest shows no old "ready"."""

    name: str
    decision: Lead
    news: Sequence[str]
    in_the_way: InTheWay | None
    url: str | None

    @property
    def lines(self) -> list[str]:
        return [
            decision_in_words(self.decision.stored),
            *self.news,
            *([self.decision.reasons_title] if self.decision.reasons else []),
            *self.decision.reasons,
            *(self.in_the_way.lines if self.in_the_way else ()),
        ]


def compose_digest(mail: WaitingMail, connection: sa.Connection, settings: Settings) -> Notice:
    reader, url = Reader(connection), settings.report.url
    digests = {each.release_id: each for each in mail.digests}
    briefs = {each.summary.release_id: each for each in reader.briefs(digests)}
    entries = [Entry.of(each, each.summary.as_of, {}) for each in briefs.values()]
    # Releases with a ship day and a place on the first page come before old versions that still get reports.
    entries.sort(
        key=lambda x: (x.shelf == "current", bool(x.summary.planned_end or x.summary.qa_end), x.risk),
        reverse=True,
    )
    sections = []
    for entry in entries[:MOST_IN_FULL]:
        name = entry.summary.release_id
        news, link = _news(digests[name], entry), page_url(url, page_name(name)) if url else None
        sections.append(
            Section(_name(name), entry.answers.decision, news, InTheWay.of(briefs[name], reader), link)
        )
    rest = [
        f"{_name(x.summary.release_id)}: {decision_in_words(x.answers.decision.stored)}"
        for x in entries[MOST_IN_FULL:]
    ]
    rest += [f"{_name(name)}: no longer in the warehouse." for name in sorted(digests.keys() - briefs.keys())]
    if len(rest) > MOST_IN_BRIEF:
        rest[MOST_IN_BRIEF:] = [f"And {len(rest) - MOST_IN_BRIEF:,} more."]
    overview_url = page_url(url, INDEX) if url else None
    parts = [
        Part(
            release_title(x.name),
            "\n".join(map(readable, x.lines)),
            x.url,
            x.in_the_way.links if x.in_the_way else (),
        )
        for x in sections
    ]
    parts += [Part("More releases", "\n".join(rest), overview_url)] if rest else []
    subject = _subject(mail.digests[0], sections, len(digests))

    def write_mail(message: EmailMessage) -> None:
        message.set_content(f"{notice.text}\n\nSent by srgm-engine.\n")
        page = templates("srgm_engine.alert").get_template("digest.html.j2")
        content = {"sections": sections, "rest": rest, "overview_url": overview_url}
        message.add_alternative(page.render(content, written_on=mail.digests[0].written_on), subtype="html")

    notice = Notice(
        "digest", mail.message_id, subject, mail.digests[0].created_at, parts, write_mail=write_mail
    )
    return notice


def _name(release_id: str) -> str:
    return shortened(readable(release_id), 60)


def _news(digest: Digest, now: Entry) -> list[str]:
    lines = digest.summary.splitlines()
    if now.summary.as_of == digest.written_on:
        return lines
    return [
        f"The decision is as of {now.summary.as_of}, but this was written on {digest.written_on}:",
        *lines,
    ]


def _subject(digest: Digest, sections: Sequence[Section], releases: int) -> str:
    subject = f"Weekly digest, {digest.written_on}"
    if not sections:
        return subject
    others = f" (and {counted(releases - 1, 'more release')})" if releases > 1 else ""
    return f"{subject}: {sections[0].name}, {sections[0].decision.label}{others}"
