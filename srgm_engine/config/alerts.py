"""The `[alerts]` section."""

import hashlib
import re
from email.utils import getaddresses, parseaddr
from pathlib import Path
from typing import Annotated, Any, Literal, Self, get_args
from urllib.parse import urlsplit

from pydantic import AfterValidator, BeforeValidator, Field, SecretStr, model_validator

from srgm_engine.config.section import ConfigPath, Section
from srgm_engine.config.urls import Token, web_address
from srgm_engine.config.weeks import Weekday, lower_case

AlertKind = Literal[
    "lost_stability",
    "restated",
    "growth_reversed",
    "stale_data",
    "became_stable",
    "verdict_changed",
    "forecast_moved",
    "new_blocker",
    "date_at_risk",
]
SMTP_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}


def _mailbox(text: str) -> str:
    is_single = text.isprintable() and len(getaddresses([text])) == 1 and text.count("@") == 1
    if not is_single or not re.fullmatch(r"[^@\s,;]+@[^@\s,;]+", parseaddr(text)[1]):
        raise ValueError(f"{text!r} is not one mail address, such as qa@example.org")
    return text


def _as_list(value: Any) -> Any:
    return [address or value for _, address in getaddresses([value])] if isinstance(value, str) else value


def _bare_and_distinct(mailboxes: tuple[str, ...]) -> tuple[str, ...]:
    addresses = [parseaddr(mailbox)[1] for mailbox in mailboxes]
    return tuple({address.lower(): address for address in addresses}.values())


def _smtp_url(secret: SecretStr) -> SecretStr:
    try:
        url = urlsplit(secret.get_secret_value())
        usable = url.scheme in SMTP_PORTS and url.hostname and url.port != 0
    except ValueError:
        usable = False
    # An unescaped / ? or # in a password would end the host early, and show the rest in errors.
    if not usable or url.path.strip("/") or url.query or url.fragment:
        raise ValueError(
            "write smtp://, smtp+starttls:// or smtps://, then [user:password@]host[:port], "
            "with special characters in the password percent-encoded"
        )
    return secret


Mailbox = Annotated[str, AfterValidator(_mailbox)]
Recipients = Annotated[tuple[Mailbox, ...], BeforeValidator(_as_list), AfterValidator(_bare_and_distinct)]


def _secret_address(secret: SecretStr) -> SecretStr:
    return SecretStr(web_address(secret.get_secret_value()))


SecretAddress = Annotated[SecretStr, AfterValidator(_secret_address)]


class Webhook(Section):
    url: SecretAddress
    format: Literal["slack", "teams", "json"]

    @property
    def name(self) -> str:
        """Stands for it in logs and in the warehouse, where its URL must not."""
        return (
            f"{self.format} webhook {hashlib.sha256(self.url.get_secret_value().encode()).hexdigest()[:10]}"
        )


class OAuth2(Section):
    """The client credentials by which the mail server is logged in to."""

    token_url: Annotated[str, AfterValidator(web_address)]
    client_id: str = Field(min_length=1)
    client_secret: Token
    scope: str = "https://outlook.office365.com/.default"


class AlertSettings(Section):
    smtp_url: Annotated[SecretStr, AfterValidator(_smtp_url)] | None = None
    oauth2: OAuth2 | None = None
    ehlo_name: str | None = Field(None, pattern=r"^[!-~]+$")
    ca_file: ConfigPath | None = None
    timeout_seconds: float = Field(20, gt=0)
    sender: Mailbox = "srgm@localhost"
    to: Recipients = ()
    operator: Recipients = ()
    webhooks: tuple[Webhook, ...] = ()
    # Unset, the operator gets the same webhooks.
    operator_webhooks: tuple[Webhook, ...] | None = None
    heartbeat_url: SecretAddress | None = None
    outbox: ConfigPath = Field(Path("outbox"), validate_default=True)
    mail_kinds: tuple[AlertKind, ...] = tuple(kind for kind in get_args(AlertKind) if kind != "became_stable")
    digest_day: Annotated[Weekday, BeforeValidator(lower_case)] | None = None
    stale_days: int = Field(14, ge=1)

    @model_validator(mode="after")
    def _mail_has_somewhere_to_go(self) -> Self:
        if self.smtp_url and not self.to:
            raise ValueError('smtp_url is set but nobody would get mail; add to = ["qa@example.org"]')
        if self.oauth2 and (not self.smtp_url or urlsplit(self.smtp_url.get_secret_value()).password):
            raise ValueError("oauth2 needs an smtp_url with no password in it")
        return self

    @property
    def webhooks_of_operator(self) -> tuple[Webhook, ...]:
        return self.webhooks if self.operator_webhooks is None else self.operator_webhooks
