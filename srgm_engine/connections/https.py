"""HTTP clients that verify certificates, and use the environment's proxies."""

import logging
import os
import ssl
import threading
from email.utils import parsedate_to_datetime
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from urllib.request import getproxies

import httpx

from srgm_engine.config.alerts import AlertSettings
from srgm_engine.config.urls import is_loopback
from srgm_engine.errors import InputError, ServerError, SrgmError, unverified_certificate
from srgm_engine.runtime.deadline import within


def http_client(url: str, ca_file: Path | None, section: str) -> httpx.Client:
    """It follows no redirect, so a secret goes only to the host that the user named."""
    is_encrypted = urlsplit(url).scheme == "https"
    # Plain http is for this machine only, and must not leave it through a proxy.
    proxies = [proxy for scheme, proxy in getproxies().items() if scheme in ("http", "all")]
    may_use_proxy = is_encrypted or all(is_loopback(urlsplit(proxy).hostname) for proxy in proxies)
    context = trusted(ca_file, section) if is_encrypted else ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    try:
        return httpx.Client(verify=context, trust_env=may_use_proxy, headers={"User-Agent": "srgm-engine"})
    except (ImportError, ValueError, httpx.InvalidURL):
        raise InputError("HTTPS_PROXY or ALL_PROXY is not of the form http://host:port.") from None


def request_in_secret(
    method: str, url: str, name: str, settings: AlertSettings, **request: Any
) -> httpx.Response:
    """One request, whose URL stays out of httpx's log. Errors call the server `name`."""
    return within(3 * settings.timeout_seconds, lambda: _request(method, url, name, settings, request), name)


def _request(method: str, url: str, name: str, settings: AlertSettings, request: Any) -> httpx.Response:
    def is_another(record: logging.LogRecord) -> bool:
        return record.thread != caller

    caller, logger = threading.get_ident(), logging.getLogger("httpx")
    logger.addFilter(is_another)
    try:
        with http_client(url, settings.ca_file, "alerts") as client:
            return client.request(method, url, timeout=settings.timeout_seconds, **request)
    except httpx.HTTPError as error:
        raise unreachable(error, name, "alerts") from None
    except (httpx.InvalidURL, UnicodeError):
        raise SrgmError(f"{name} has a URL that cannot be used.") from None
    finally:
        logger.removeFilter(is_another)


def trusted(ca_file: Path | None, section: str) -> ssl.SSLContext:
    """`ca_file` comes beside the usual authorities, as one section may name public servers too."""
    own = ca_file or os.environ.get("REQUESTS_CA_BUNDLE")
    try:
        context = httpx.create_ssl_context()
        context.load_default_certs()
        if own:
            context.load_verify_locations(own)
    except OSError:
        raise SrgmError(
            f"{own or 'SSL_CERT_FILE'} is no readable PEM certificate. Correct ca_file under [{section}]."
        ) from None
    return context


def unreachable(error: httpx.HTTPError, place: str, section: str) -> SrgmError:
    cause: BaseException | None = error
    while cause and not isinstance(cause, ssl.SSLCertVerificationError):
        cause = cause.__cause__ or cause.__context__
    if isinstance(cause, ssl.SSLCertVerificationError):
        return unverified_certificate(place, cause.verify_message, section)
    if isinstance(error, httpx.TimeoutException):
        return ServerError(f"{place} did not answer within timeout_seconds.")
    by_proxy = " through the proxy" * isinstance(error, httpx.ProxyError)
    return ServerError(f"{place} could not be reached{by_proxy}: {str(error) or type(error).__name__}")


def server_time(reply: httpx.Response) -> float | None:
    return _moment(reply.headers.get("Date", ""))


def retry_after(reply: httpx.Response, now: float) -> float | None:
    """The seconds that a Retry-After header asks for, as a number or as a date."""
    text = reply.headers.get("Retry-After", "").strip()
    if text.replace(".", "", 1).isdecimal():
        return float(text)
    return None if (moment := _moment(text)) is None else moment - now


def _moment(http_date: str) -> float | None:
    try:
        return parsedate_to_datetime(http_date).timestamp()
    except ValueError:
        return None
