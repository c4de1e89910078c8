"""Requests to one tracker: with the token, retried, within its rate limits and the run's deadline."""

import time
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import UTC, datetime
from functools import partial
from typing import Any

import httpx

from srgm_engine.config.known_trackers import known_tracker
from srgm_engine.config.tracker import TrackerSettings
from srgm_engine.connections.https import http_client, retry_after, server_time, unreachable
from srgm_engine.errors import InputError, ServerError, SrgmError
from srgm_engine.extract.rows import Reading
from srgm_engine.runtime.retrying import wait_for, with_retries

Json = dict[str, Any]

# The most that GitHub and GitLab give at once.
PAGE = 100
NEW_TOKEN = "Set SRGM_TRACKER__TOKEN to a valid token."
_MOST_REDIRECTS = 5
# A limit that one request meets so often in a row will not pass.
_MOST_RATE_LIMITS = 8


class Refusal(SrgmError):
    """The server understood the request, and will not answer it."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status

    def with_advice(self, advice: str) -> SrgmError:
        return SrgmError(f"{str(self).rstrip('.')}. {advice}")


class _RateLimitError(SrgmError):
    def __init__(self, message: str, reply: httpx.Response) -> None:
        super().__init__(message)
        self.reply = reply


class Client:
    def __init__(self, tracker: TrackerSettings, reading: Reading, headers: Mapping[str, str]) -> None:
        self.place = str(tracker.api)
        self._tracker, self._reading, self._headers = tracker, reading, headers
        self._http: httpx.Client | None = None
        # The server's clock, as of its last reply.
        self.now = time.time()
        # The seconds that the last reply, although it succeeded, asked us to wait.
        self._pause_seconds = 0.0

    def get(self, path: str, **parameters: Any) -> Any:
        return self.decoded(self.request("GET", path, parameters))

    def get_or_none(self, path: str, absent: Collection[int] = (403, 404), **parameters: Any) -> Any:
        """None if the reply has one of the statuses in `absent`."""
        reply = self.request("GET", path, parameters, expected=absent)
        return self.decoded(reply) if reply.status_code == 200 else None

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
            reply = self._with_retries(method, self._on_own_host(url), body)
            self._check_login(reply)
            if reply.status_code == 200 or reply.status_code in expected:
                return reply
            if not reply.has_redirect_location:
                raise Refusal(self._error_text(reply), reply.status_code)
            url = url.join(reply.headers["Location"])
        raise SrgmError(f"{self.place} redirects without end. Check api under [tracker].")

    def pages(self, path: str, **parameters: Any) -> Iterator[tuple[list[Json], str | None]]:
        """Each page of a list that has Link headers, with the link to the next. `path` may be such a link."""
        seen = {path}
        reply = self.request("GET", path, {**parameters, "per_page": PAGE} if path.startswith("/") else None)
        while True:
            page = self.decoded(reply)
            if (link := self._next_link(reply, page)) in seen:
                raise ServerError(f"{self.place} repeats a page of {reply.url.path}.")
            yield page, link
            if not link:
                return
            seen.add(link)
            reply = self.request("GET", link)

    def whole_list(self, path: str, **parameters: Any) -> list[Json]:
        return [each for page, _ in self.pages(path, **parameters) for each in page]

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

    def _next_link(self, reply: httpx.Response, page: Sequence[Json]) -> str | None:
        link = reply.links.get("next", {}).get("url")
        return str(reply.url.join(link)) if link else None

    def _pause_asked(self, reply: httpx.Response, times_asked: int) -> float | None:
        """The seconds to wait, if this reply is a rate limit."""
        # Some servers add a Retry-After of 0 to every refusal.
        if reply.status_code in (403, 429, 503) and (asked := retry_after(reply, self.now)):
            return asked
        return min(2.0**times_asked, 60) if reply.status_code == 429 else None

    def _on_own_host(self, url: httpx.URL) -> httpx.URL:
        home = httpx.URL(self.place)
        if (url.scheme, url.netloc, url.userinfo) != (home.scheme, home.netloc, b""):
            other = self.without_token(f"{url.scheme}://{url.netloc.decode()}")
            raise SrgmError(
                f"{self.place} points to another host, {other}, which is not sent the token. "
                "If the tracker has moved, change api under [tracker]."
            )
        return url

    def _with_retries(self, method: str, url: httpx.URL, body: Any) -> httpx.Response:
        run, deadline = self._reading.run, self._reading.deadline

        def attempt() -> httpx.Response:
            reply = self._once(method, url, body)
            if self._pause_asked(reply, 0) is not None:
                raise _RateLimitError(f"{self.place} has reached its rate limit", reply)
            if reply.status_code >= 500:
                raise ServerError(self._error_text(reply))
            return reply

        def within_deadline(seconds: float, error: SrgmError) -> float:
            deadline.require_time_for(seconds, str(error).rstrip("."))
            return seconds

        def after_failure(error: ServerError, retries: int) -> float:
            return within_deadline(run.retry_delay_seconds * 2**retries, error)

        def after_limit(error: _RateLimitError, retries: int) -> float:
            return within_deadline(max(self._pause_asked(error.reply, retries) or 0, retries + 0.1), error)

        until_answered = partial(with_retries, attempt, ServerError, run.retries, after_failure)
        try:
            return with_retries(until_answered, _RateLimitError, _MOST_RATE_LIMITS, after_limit)
        except _RateLimitError as error:
            raise SrgmError(
                f"{self._error_text(error.reply)}, also after {_MOST_RATE_LIMITS} waits."
            ) from None

    def _once(self, method: str, url: httpx.URL, body: Any) -> httpx.Response:
        deadline = self._reading.deadline
        deadline.check()
        if self._pause_seconds > 0:
            deadline.require_time_for(self._pause_seconds, f"{self.place} has reached its rate limit")
            wait_for(self._pause_seconds, f"{self.place} is near its rate limit")
            self._pause_seconds = 0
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
        self._pause_seconds = (reply.is_success and retry_after(reply, self.now)) or 0
        return reply

    def _error_text(self, reply: httpx.Response) -> str:
        try:
            body = reply.json()
            said = body.get("message") or body.get("error_description") or body.get("error")
            words = " ".join(map(str, body.get("errorMessages") or [said or reply.reason_phrase]))
        except (ValueError, AttributeError):
            words = reply.reason_phrase
        return f"{self.place} answered {reply.status_code} to " + self.without_token(
            f"{reply.url.path}: {words}"
        )


def in_batches(ids: Sequence[str], size: int) -> Iterator[Sequence[str]]:
    return (ids[start : start + size] for start in range(0, len(ids), size))


def utc_text(timestamp: float) -> str:
    return f"{datetime.fromtimestamp(timestamp, UTC):%Y-%m-%dT%H:%M:%SZ}"


def required_token(tracker: TrackerSettings) -> str:
    if not tracker.token:
        name = known_tracker(tracker.preset).name
        raise InputError(f"The api of {name} needs a token, as a visitor may not see every bug. {NEW_TOKEN}")
    return tracker.token.get_secret_value()
