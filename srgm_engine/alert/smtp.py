"""The channel that hands mail to an SMTP server."""

import logging
import re
import smtplib
import ssl
from base64 import b64decode
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from email.message import EmailMessage
from email.utils import parseaddr
from urllib.parse import unquote, urlsplit

from srgm_engine.alert.channel import Channel, DeferredError, RefusedError
from srgm_engine.alert.notice import Notice
from srgm_engine.config.alerts import SMTP_PORTS, AlertSettings
from srgm_engine.config.urls import is_loopback
from srgm_engine.errors import ServerError, SrgmError, unverified_certificate
from srgm_engine.runtime.deadline import within

log = logging.getLogger(__name__)

# About as many as one session waits for.
_ANSWERS = 12


class MailServer(Channel):
    def __init__(self, url: str, settings: AlertSettings) -> None:
        self._url, self._settings, self._sender = urlsplit(url), settings, parseaddr(settings.sender)[1]
        self.place = f"{self._url.scheme}://{self._url.netloc.rpartition('@')[2]}"
        self._token: str | None = None

    def send(self, notice: Notice, recipient: str) -> str:
        message = notice.as_mail(self._settings.sender, recipient)
        return self._bounded(lambda: self._send(message, recipient))

    def probe(self, recipients: Sequence[str]) -> str:
        return self._bounded(lambda: self._probe(recipients))

    def _bounded(self, session: Callable[[], str]) -> str:
        return within(_ANSWERS * self._settings.timeout_seconds, session, f"The mail server {self.place}")

    def _send(self, message: EmailMessage, recipient: str) -> str:
        with self._connected() as server:
            try:
                server.send_message(message, self._sender, [recipient])
            except smtplib.SMTPRecipientsRefused as error:
                raise _refusal(recipient, *error.recipients[recipient]) from None
            except smtplib.SMTPDataError as error:
                raise _refusal(recipient, error.smtp_code, error.smtp_error) from None
            except smtplib.SMTPNotSupportedError:
                raise _refusal(recipient, 553, "it takes only ASCII addresses") from None
        return "Mailed"

    def _probe(self, recipients: Sequence[str]) -> str:
        """Offers the sender and the recipients, and takes the offer back before any message."""
        with self._connected() as server:
            options = [] if "".join([self._sender, *recipients]).isascii() else ["SMTPUTF8"]
            replies = [(self._sender, *server.mail(self._sender, options))]
            if replies[0][1] < 400:
                replies += [(address, *server.rcpt(address)) for address in recipients]
                server.rset()
        # A code in the 400s asks for another try, which a run makes.
        refused = [
            f"{name} ({code} {text.decode(errors='replace')})" for name, code, text in replies if code >= 500
        ]
        if refused:
            raise SrgmError(f"The mail server refuses {', '.join(refused)}. Correct the address or smtp_url.")
        deferred = [name for name, code, _ in replies if code >= 400]
        return (
            f"asks to try {', '.join(deferred)} later"
            if deferred
            else "takes every address; nothing was sent"
        )

    @contextmanager
    def _connected(self) -> Iterator[smtplib.SMTP]:
        """A session that is encrypted and logged in as the URL asks."""
        url, settings = self._url, self._settings
        host, port, timeout = url.hostname or "", url.port or SMTP_PORTS[url.scheme], settings.timeout_seconds
        name, needs_login = settings.ehlo_name, bool(url.username or settings.oauth2)
        try:
            if is_encrypted := url.scheme == "smtps":
                server: smtplib.SMTP = smtplib.SMTP_SSL(
                    host, port, name, timeout=timeout, context=_tls(settings)
                )
            else:
                server = smtplib.SMTP(host, port, name, timeout=timeout)
            with closing(server):
                server.ehlo_or_helo_if_needed()
                is_offered = server.has_extn("starttls") and not is_encrypted
                if url.scheme == "smtp+starttls" or (needs_login and is_offered):
                    server.starttls(context=_tls(settings))
                    server.ehlo_or_helo_if_needed()
                    is_encrypted = True
                if needs_login:
                    self._log_in(server, is_safe=is_encrypted or is_loopback(host))
                yield server
                # The mail is accepted by now; a failed goodbye must not cause a second copy.
                with suppress(OSError):
                    server.quit()
        except (OSError, UnicodeError) as error:
            failure = _failure(error, f"The mail server {host}:{port}", settings)
            raise type(failure)(self._without_secrets(str(failure))) from None

    def _log_in(self, server: smtplib.SMTP, is_safe: bool) -> None:
        user, login = unquote(self._url.username or "") or self._sender, self._settings.oauth2
        if not login:
            if not is_safe:
                log.warning("%s offers no STARTTLS, so the password goes to it in the clear.", self.place)
            server.login(user, unquote(self._url.password or ""))
            return
        if not is_safe:
            raise SrgmError(f"The mail server {self.place} offers no STARTTLS, so it is not sent a token.")
        # Imported here because other logins need no HTTP library.
        from srgm_engine.alert.oauth2 import access_token

        self._token = self._token or access_token(login, self._settings)
        proof = f"user={user}\1auth=Bearer {self._token}\1\1"
        # A server that refuses may first send its reason as a challenge, which takes an empty answer.
        answers = iter([proof])
        server.auth("XOAUTH2", lambda challenge=None: next(answers, ""), initial_response_ok=False)

    def _without_secrets(self, text: str) -> str:
        """A server may repeat what it was sent, which for a login is in base64."""
        secrets = list(filter(None, (unquote(self._url.password or ""), self._token)))
        for word in re.findall(r"[A-Za-z0-9+/]{4,}={0,2}", text):
            with suppress(ValueError):
                if any(secret.encode() in b64decode(word) for secret in secrets):
                    text = text.replace(word, "***")
        for secret in secrets:
            text = text.replace(secret, "***")
        return text


def _tls(settings: AlertSettings) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=settings.ca_file)
    except OSError:
        raise SrgmError(
            f"ca_file under [alerts]: {settings.ca_file} is no readable PEM certificate."
        ) from None


def _failure(error: Exception, server: str, settings: AlertSettings) -> SrgmError:
    if isinstance(error, ssl.SSLCertVerificationError):
        return unverified_certificate(server, error.verify_message, "alerts")
    if isinstance(error, UnicodeError):
        return SrgmError(f"{server} cannot be used: the host, user and password in smtp_url must be ASCII.")
    if not isinstance(error, smtplib.SMTPResponseException):
        # The plain kind is smtplib's word that it has no way of logging in to this server.
        is_lasting = type(error) in (smtplib.SMTPNotSupportedError, smtplib.SMTPException)
        return (SrgmError if is_lasting else ServerError)(f"{server} failed: {error}")
    reply = f"{error.smtp_code} {_text(error.smtp_error)}".rstrip(".")
    if 400 <= error.smtp_code < 500:
        return DeferredError(f"{server} asks to try later: {reply}")
    if isinstance(error, smtplib.SMTPAuthenticationError):
        fix = (
            "that the application may send as this mailbox"
            if settings.oauth2
            else "the user and password in smtp_url; if it takes no passwords, set [alerts.oauth2]"
        )
        return SrgmError(f"{server} refused the login ({reply}). Check {fix}.")
    return (ServerError if error.smtp_code < 400 else SrgmError)(f"{server} failed: {reply}")


def _refusal(recipient: str, code: int, reply: bytes | str) -> SrgmError:
    message = f"The mail server refused the mail to {recipient}: {code} {_text(reply)}"
    return (DeferredError if code < 500 else RefusedError)(message)


def _text(reply: bytes | str) -> str:
    text = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
    return " ".join(text.replace("\0", " ").split())
