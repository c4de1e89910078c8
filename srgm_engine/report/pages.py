"""The names and addresses of the report's pages, and the templates' settings."""

import hashlib
import re
from typing import Any
from urllib.parse import urlsplit

import jinja2
from markupsafe import Markup, escape

from srgm_engine.report import spreadsheets
from srgm_engine.wording import formats, labels, reports

INDEX = "index.html"


def page_name(release_id: str, kind: str = "release") -> str:
    """Safe on every file system, the same every night, and distinct even for names that differ in case."""
    hint = re.sub(r"[^a-z0-9]+", "-", release_id.lower())[:40].strip("-")
    digest = hashlib.sha256(release_id.encode()).hexdigest()[:10]
    return "-".join(filter(None, [kind, hint, digest])) + ".html"


def page_url(report_url: str, name: str) -> str:
    """`report_url` is that of the report's folder or of its index."""
    url = urlsplit(report_url)
    return url._replace(path=f"{url.path.removesuffix(INDEX).rstrip('/')}/{name}", fragment="").geturl()


def templates(package: str) -> jinja2.Environment:
    """A package's templates. In those for HTML, every value is escaped."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(package),
        autoescape=jinja2.select_autoescape(["html.j2"]),
        undefined=jinja2.StrictUndefined,
        finalize=_readable,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals |= {
        "formats": formats,
        "labels": labels,
        "reports": reports,
        "spreadsheets": spreadsheets,
    }
    environment.filters |= {"number": formats.number, "percent": formats.percent, "counted": formats.counted}
    environment.filters["prose"] = _prose
    return environment


def _prose(text: object) -> Markup:
    """Marks commands up, and keeps a line from breaking inside a date."""
    escaped = str(escape(formats.readable(str(text))))
    escaped = re.sub(r"`(srgm [^`]+)`", r"<code>\1</code>", escaped)
    return Markup(re.sub(r"\d{4}-\d\d-\d\d", r'<span style="white-space:nowrap">\g<0></span>', escaped))


def _readable(value: Any) -> Any:
    return formats.readable(value) if isinstance(value, str) and not isinstance(value, Markup) else value
