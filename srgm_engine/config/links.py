"""Links to the tracker's own pages."""

import re
from typing import Annotated
from urllib.parse import quote

from pydantic import AfterValidator

_PLACEHOLDER = re.compile(r"\{(report_id|project)\}")
# The host is fixed and has no login, so no id can lead elsewhere, and no password gets into a mail.
_ADDRESS = re.compile(r"https?://[^/?#@{}\s\\]+[/?#]\S*", re.IGNORECASE)


def _template(text: str) -> str:
    text = text.strip()
    has_other_braces = re.search("[{}]", _PLACEHOLDER.sub("", text))
    if not (_ADDRESS.fullmatch(text) and text.isprintable() and "{report_id}" in text) or has_other_braces:
        raise ValueError(
            "write it like https://example.atlassian.net/browse/{report_id}, with no login in it; "
            "{project} may be used too"
        )
    return text


LinkTemplate = Annotated[str, AfterValidator(_template)]


def link_to(template: str, project: str, report_id: str) -> str | None:
    """None where a value is missing, or would climb out of the path."""
    values = {"project": quote(project), "report_id": quote(report_id.removeprefix("#"), safe="")}
    parts = (part for name in _PLACEHOLDER.findall(template) for part in values[name].split("/"))
    if not all(part.strip(".") for part in parts):
        return None
    return _PLACEHOLDER.sub(lambda found: values[found[1]], quote(template, safe="%/:?#[]@!$&*+,;={}"))
