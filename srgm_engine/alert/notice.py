"""What people are told, before a channel gives it its form."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import format_datetime
from typing import Any, Literal, NamedTuple


class Part(NamedTuple):
    title: str
    text: str
    url: str | None = None
    # The id and the address of each report that the text lists, for a chat that shows no link in plain text.
    links: Sequence[tuple[str, str]] = ()


@dataclass(frozen=True)
class Notice:
    kind: Literal["alerts", "digest", "failure", "test"]
    # The same on every attempt.
    message_id: str
    subject: str
    written_at: datetime
    parts: Sequence[Part]
    # For programs.
    alerts: Sequence[Mapping[str, Any]] = ()
    # Gives a mail a richer body than the parts.
    write_mail: Callable[[EmailMessage], None] | None = None

    @property
    def text(self) -> str:
        return "\n\n".join("\n".join(filter(None, (part.title, part.text, part.url))) for part in self.parts)

    def as_mail(self, sender: str, to: str) -> EmailMessage:
        # Seven-bit bodies pass every server unchanged.
        message = EmailMessage(policy=SMTP.clone(cte_type="7bit"))
        message["From"] = sender
        message["To"] = to
        # A space keeps a tracker's text from being decoded as an encoded word, which could hold a line break.
        message["Subject"] = "".join(x if x.isprintable() else " " for x in self.subject).replace("=?", "= ?")
        message["Message-ID"] = self.message_id
        message["Date"] = format_datetime(self.written_at.replace(tzinfo=self.written_at.tzinfo or UTC))
        message["Auto-Submitted"] = "auto-generated"
        if self.write_mail:
            self.write_mail(message)
        else:
            message.set_content(self.text)
        return message

    @property
    def file_name(self) -> str:
        """By the Message-ID, so that a repeated attempt replaces its own file."""
        return f"{self.written_at:%Y-%m-%d}-{self.message_id.strip('<>').partition('@')[0][:12]}"
