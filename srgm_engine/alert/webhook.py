"""The channel that posts to a webhook, and the heartbeat. Their URLs are secrets."""

import json
import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any
from urllib.parse import unquote, urlsplit

from pydantic import SecretStr

from srgm_engine.alert.channel import Channel, DeferredError, RefusedError
from srgm_engine.alert.notice import Notice
from srgm_engine.alert.payloads import PAYLOADS
from srgm_engine.config.alerts import AlertSettings, Webhook
from srgm_engine.errors import ServerError, SrgmError

if TYPE_CHECKING:
    import httpx

_LONGEST_SHORT_PAUSE = 60


class WebhookChannel(Channel):
    def __init__(self, webhook: Webhook, settings: AlertSettings) -> None:
        self._webhook, self._settings = webhook, settings
        self.place = f"{webhook.name} at {urlsplit(webhook.url.get_secret_value()).hostname}"

    def send(self, notice: Notice, recipient: str) -> str:
        payload = json.dumps(PAYLOADS[self._webhook.format](notice), default=str)
        headers = {"Content-Type": "application/json", "Idempotency-Key": notice.message_id.strip("<>")}
        _call(
            self._webhook.url, f"The {self.place}", self._settings, "POST", content=payload, headers=headers
        )
        return f"Posted to the {self._webhook.name}:"

    def probe(self, recipients: Sequence[str]) -> str:
        return "not tried; --send-test posts to it"


def send_heartbeat(settings: AlertSettings) -> None:
    if settings.heartbeat_url:
        _call(settings.heartbeat_url, "The heartbeat_url", settings, "GET")


def _call(url: SecretStr, name: str, settings: AlertSettings, method: str, **request: Any) -> None:
    # Imported here because a run without webhooks needs no HTTP library.
    from srgm_engine.connections.https import request_in_secret, retry_after

    address = url.get_secret_value()
    for may_wait in (True, False):
        reply = request_in_secret(method, address, name, settings, **request)
        if reply.is_success:
            return
        pause = retry_after(reply, time.time()) if reply.status_code in (429, 503) else None
        if not may_wait or pause is None or pause > _LONGEST_SHORT_PAUSE:
            break
        time.sleep(max(pause, 0))
    problem = f"{name} answered {reply.status_code}: {_words(reply, address)}"
    if reply.status_code == 429:
        raise DeferredError(problem)
    if reply.status_code >= 500 or reply.status_code == 408:
        raise ServerError(problem)
    # Only these are about the one message.
    raise (RefusedError if reply.status_code in (400, 413, 422) else SrgmError)(f"{problem}. Check its URL.")


def _words(reply: "httpx.Response", address: str) -> str:
    """The server's own, which may repeat any part of the URL."""
    url, text = urlsplit(address), reply.text
    pieces = [url.password or "", *url.path.split("/"), *(x.rpartition("=")[2] for x in url.query.split("&"))]
    for piece in sorted({*pieces, *map(unquote, pieces)}, key=len, reverse=True):
        text = text.replace(piece, "***") if len(piece) > 3 else text
    return " ".join(text.replace("\0", " ").split())[:200].rstrip(".") or reply.reason_phrase
