"""Requests to one tracker: with the token, retried, within its rate limits and the run's deadline."""

import logging
import time
from collections.abc import Collection, Mapping
from typing import Any

import httpx

from srgm_engine.config.tracker import TrackerSettings
from srgm_engine.connections.https import http_client, retry_after, server_time, unreachable
from srgm_engine.errors import ServerError, SrgmError
from srgm_engine.extract.rows import Reading

log = logging.getLogger(__name__)

NEW_TOKEN = "Set SRGM_TRACKER__TOKEN to a valid token."
_MOST_REDIRECTS = 5


class Refusal(SrgmError):
    """The server understood the request, and will not answer it."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status


class Client:
    def __init__(self, tracker: TrackerSettings, reading: Reading, headers: Mapping[str, str]) -> None:
        self.place = str(tracker.api)
        self._tracker, self._reading, self._headers = tracker, reading, headers
        self._http: httpx.Client | None = None
        # The server's clock, as of its last reply.
        self.now = time.time()

    def get(self, path: str, **parameters: Any) -> Any:
        return self.decoded(self.request("GET", path, parameters))

    def post(self, path: str, **body: Any) -> Any:
        return self.decoded(self.request("POST", path, body=body))

    def request(
        self,
        method: str,
        path: str,
        parameters: Mapping[str, Any] | None = None,
        body: Any = None,
        expected: Collection[int] = (),
    ) -> httpx.Response:
        """`path` starts with a slash, or is a link that the server gave. Other statuses than 200 raise."""
        url = httpx.URL(self.place + path if path.startswith("/") else path)
        url = url.copy_merge_params(parameters) if parameters else url
        for _ in range(_MOST_REDIRECTS):
            reply = self._patiently(method, self._own(url), body)
            self._check_login(reply)
            if reply.status_code == 200 or reply.status_code in expected:
                return reply
            if not reply.has_redirect_location:
                raise Refusal(self._said(reply), reply.status_code)
            url = url.join(reply.headers["Location"])
        raise SrgmError(f"{self.place} redirects without end. Check api under [tracker].")

    def decoded(self, reply: httpx.Response) -> Any:
        try:
            return reply.json()
        except ValueError:
            if "json" in reply.headers.get("Content-Type", ""):
                raise ServerError(f"{self.place} broke off its answer to {reply.url.path}.") from None
            raise Refusal(
                f"{self.place} answers with a page, perhaps of a login, and not as an API.", 404
            ) from None

    def close(self) -> None:
        if self._http:
            self._http.close()
        self._http = None

    def without_token(self, text: str) -> str:
        """Removes the token from a server's answer, which may quote the request."""
        token = self._tracker.token.get_secret_value() if self._tracker.token else ""
        for secret in filter(None, (self._headers.get("Authorization", "").partition(" ")[2], token)):
            text = text.replace(secret, "***")
        return " ".join(text.split())[:400]

    def _check_login(self, reply: httpx.Response) -> None:
        if reply.status_code == 401:
            raise SrgmError(f"{self.place} refused the token: it is wrong or has expired. {NEW_TOKEN}")

    def _pause_asked(self, reply: httpx.Response, times_asked: int) -> float | None:
        """The seconds to wait, if this reply is a rate limit."""
        asked = retry_after(reply, self.now) if reply.status_code in (403, 429, 503) else None
        return min(2.0**times_asked, 60) if asked is None and reply.status_code == 429 else asked

    def _own(self, url: httpx.URL) -> httpx.URL:
        home = httpx.URL(self.place)
        if (url.scheme, url.netloc, url.userinfo) != (home.scheme, home.netloc, b""):
            other = self.without_token(f"{url.scheme}://{url.netloc.decode()}")
            raise SrgmError(
                f"{self.place} points to another host, {other}, which is not sent the token. "
                "If the tracker has moved, change api under [tracker]."
            )
        return url

    def _patiently(self, method: str, url: httpx.URL, body: Any) -> httpx.Response:
        run, failures, limits = self._reading.run, 0, 0
        while True:
            try:
                reply = self._once(method, url, body)
                pause = self._pause_asked(reply, limits)
                if pause is None and reply.status_code >= 500:
                    raise ServerError(self._said(reply))
            except ServerError as error:
                if failures == run.retries:
                    raise
                self._wait(run.retry_delay_seconds * 2**failures, str(error).rstrip("."))
                failures += 1
                continue
            if pause is None:
                return reply
            self._wait(max(pause, min(limits + 0.1, 60)), f"{self.place} has reached its rate limit")
            limits += 1

    def _once(self, method: str, url: httpx.URL, body: Any) -> httpx.Response:
        deadline = self._reading.deadline
        deadline.check()
        self._http = self._http or http_client(self.place, self._tracker.ca_file, "tracker")
        timeout = min(self._tracker.timeout_seconds, deadline.seconds_left)
        try:
            reply = self._http.request(
                method,
                url,
                json=body,
                headers=self._headers,
                timeout=httpx.Timeout(timeout, connect=min(timeout, 30)),
            )
        except httpx.HTTPError as error:
            failure = unreachable(error, self.place, "tracker")
            raise type(failure)(self.without_token(str(failure))) from None
        self.now = server_time(reply) or time.time()
        return reply

    def _wait(self, seconds: float, cause: str) -> None:
        self._reading.deadline.require_time_for(seconds, cause)
        log.info("%s. Waiting %s s.", cause, f"{seconds:,.0f}")
        time.sleep(seconds)

    def _said(self, reply: httpx.Response) -> str:
        try:
            body = reply.json()
            words = " ".join(map(str, body.get("errorMessages") or [body["message"]]))
        except (ValueError, KeyError, AttributeError):
            words = reply.reason_phrase
        return f"{self.place} answered {reply.status_code} to " + self.without_token(
            f"{reply.url.path}: {words}"
        )
