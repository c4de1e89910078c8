"""Describes databases and their errors without giving a password away."""

import re
from urllib.parse import quote, quote_plus

from sqlalchemy.engine import URL

_SECRET_OPTION = re.compile(r"pass|pwd|secret|token|odbc_connect", re.IGNORECASE)


def describe(url: URL) -> str:
    """The URL as it may be shown: no password, and no options, which can hold one."""
    if url.get_backend_name() == "sqlite":
        return str(url.database)
    public = URL.create(url.get_backend_name(), url.username, None, url.host, url.port, url.database)
    return public.render_as_string()


def cause(error: BaseException, url: URL) -> str:
    """The first line of the driver's own message, with the URL's secrets blanked."""
    text = str(getattr(error, "orig", None) or error).strip() or type(error).__name__
    secrets = [url.password or ""]
    for option, values in url.normalized_query.items():
        if _SECRET_OPTION.search(option):
            secrets += values
    for secret in filter(None, secrets):
        for spelling in (secret, quote(secret, safe=""), quote_plus(secret)):
            text = text.replace(spelling, "***")
    return text.splitlines()[0].strip()
