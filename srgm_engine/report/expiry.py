"""The two ways in which a page shows for itself that it is out of date."""

import base64
import hashlib
from datetime import UTC, datetime, timedelta

from markupsafe import Markup

from srgm_engine.config.settings import Settings

# The gate allows the same age by default.
_LEAST_LIFE = timedelta(hours=26)

WITHDRAWN = (
    '<p class="notice expired"><strong>This page is out of date.</strong> '
    "A later run could not replace it, so do not ship on it.</p>"
)
# That notice can be written over this gap in place, which takes no room on a full disk.
GAP = Markup(f"<!--{' ' * (len(WITHDRAWN) - 7)}-->")
# Only the reader's browser knows the time, once nothing runs any more.
SCRIPT = Markup(
    'const due = Date.parse(document.querySelector("footer time").dateTime);'
    "function expire() {"
    'if (Date.now() < due || document.querySelector(".expired")) return;'
    'const notice = document.createElement("p");'
    'notice.className = "notice expired";'
    'notice.textContent = "A newer page was due by " + new Date(due).toLocaleString() + '
    '", so do not ship on this one. Reload it, and if this stays, tell whoever runs srgm-engine.";'
    'document.querySelector("main").prepend(notice);'
    "}"
    "expire(); setInterval(expire, 60000);"
)
SCRIPT_HASH = Markup(f"sha256-{base64.b64encode(hashlib.sha256(SCRIPT.encode()).digest()).decode()}")


def due_by(published_at: datetime, settings: Settings) -> datetime:
    """When the next scheduled run must have published."""
    published_at = published_at.replace(tzinfo=UTC)
    (next_run,) = settings.timetable.next_runs(published_at, 1)
    longest_run = timedelta(minutes=min(settings.run.deadline_minutes, 24 * 60))
    return max(next_run + longest_run, published_at + _LEAST_LIFE).astimezone(UTC)
