"""What is kept of a work item's revisions, and the life of the bug that they show."""

import re
from collections.abc import Collection, Mapping
from datetime import datetime
from functools import partial
from typing import NamedTuple

from srgm_engine.config.classify import word_key
from srgm_engine.config.known_trackers import tracker_words
from srgm_engine.extract.web.client import Json
from srgm_engine.extract.web.mirror import Record
from srgm_engine.extract.web.source import Row

ITERATION, AREA, TAGS = "System.IterationPath", "System.AreaPath", "System.Tags"
TYPE, PROJECT, CREATED = "System.WorkItemType", "System.TeamProject", "System.CreatedDate"
IS_DELETED = "System.IsDeleted"
# Renaming one of these changes the work items that have it, and makes no revision.
RENAMABLE = (ITERATION, AREA, TAGS)
CHANGED = "System.ChangedDate"
_OF_A_STEP = ("System.State", "System.Reason", "Microsoft.VSTS.Common.ResolvedReason")
_CLOSING_DATES = ("Microsoft.VSTS.Common.ResolvedDate", "Microsoft.VSTS.Common.ClosedDate")
OF_EVERY_BUG = (TYPE, PROJECT, CREATED, IS_DELETED, *_CLOSING_DATES)
OF_THE_HISTORY = (CHANGED, *_OF_A_STEP)
_OPEN_CATEGORIES = ("Proposed", "InProgress")
# The reason that a state of the team's own gives.
_MERELY_MOVED = re.compile(r"(?i)moved (?:to|out of) state\b")
# The lists whose words say that a bug has ended.
_ENDINGS = ("closed_statuses", "non_defect_statuses", "duplicate_statuses", "unfixed_resolutions")
_words = partial(tracker_words, "azure_devops")


class Step(NamedTuple):
    """A revision that changed the state or a reason."""

    at: str
    state: str | None
    reason: str | None
    resolved_reason: str | None


def with_revision(record: Record | None, revision: Json, wanted: Collection[str]) -> Record:
    """The record after one more revision. An empty field is absent, and is not null."""
    fields, steps = revision["fields"], list(record["steps"]) if record else []
    words = [fields.get(name) for name in _OF_A_STEP]
    if not steps or steps[-1][1:] != words:
        steps.append([fields.get(CHANGED) or fields[CREATED], *words])
    own = {name: fields[name] for name in wanted if fields.get(name) not in (None, "")}
    return {"rev": revision["rev"], "steps": steps, "fields": own, "marks": marks_of(own)}


def marks_of(fields: Json) -> list[str]:
    paths = [f"{name} {fields[name]}" for name in (ITERATION, AREA) if name in fields]
    return [*paths, *(f"tag {tag}" for tag in tags_of(fields))]


def tags_of(fields: Json) -> list[str]:
    return [tag for part in fields.get(TAGS, "").split(";") if (tag := part.strip())]


def life_of(record: Record, categories: Mapping[str, str]) -> Row:
    """The status, the resolution and the times. `categories` are those of its type's states."""
    steps = [Step(*each) for each in record["steps"]]
    closed = [_is_closed(each.state, categories) for each in steps]
    reopenings = [n for n in range(1, len(steps)) if closed[n - 1] and not closed[n]]
    analysed = (each.at for each in steps if not _awaits_analysis(each.state, categories))
    status = steps[-1].state
    life = {"status": status, "triaged_at": next(analysed, None), "reopen_count": len(reopenings)}
    if not closed[-1]:
        # A team's own "Verified" or "Deferred" may be a state of open bugs, whatever it means elsewhere.
        is_misleading = word_key(status or "") in _words(*_ENDINGS)
        return life | {"status": f"{status} ({categories[status]})" if status and is_misleading else status}

    closing = max((n + 1 for n, is_closed in enumerate(closed) if not is_closed), default=0)
    reopened = steps[reopenings[-1]] if reopenings else None
    # An imported bug has its true dates in these fields. A reopened one may still have those of before.
    dates = [record["fields"][name] for name in _CLOSING_DATES if name in record["fields"]]
    if reopened:
        dates = [at for at in dates if datetime.fromisoformat(at) >= datetime.fromisoformat(reopened.at)]
    leftover = reopened.resolved_reason if reopened else None
    return life | {
        "resolved_at": min(dates, key=datetime.fromisoformat, default=steps[closing].at),
        "resolution": _resolution(steps[closing:], leftover),
    }


def _resolution(closed: list[Step], leftover: str | None) -> str | None:
    """`closed` are the steps since it was last open, and `leftover` a Resolved Reason from before those.

    Either reason may say Fixed merely by default, so one that says something else wins. Closing a resolved
    bug overwrites its Reason with Verified, so that of the state before counts too.
    """
    now = closed[-1]
    before = next((each.reason for each in reversed(closed) if each.state != now.state), None)
    is_verified = word_key(now.reason or "") == "verified" or _MERELY_MOVED.match(now.reason or "")
    candidates = [
        now.resolved_reason if now.resolved_reason != leftover else None,
        now.reason,
        before if is_verified else None,
    ]
    reasons = [
        each
        for each in candidates
        if each and word_key(each) not in _words("no_resolutions") and not _MERELY_MOVED.match(each)
    ]
    fixes = _words("defect_resolutions") - _words("unfixed_resolutions")
    return min(reasons, key=lambda each: word_key(each) in fixes, default=None)


def _is_closed(state: str | None, categories: Mapping[str, str]) -> bool:
    """A state that the process no longer has is judged by its name."""
    category = categories.get(state or "")
    return category not in _OPEN_CATEGORIES if category else word_key(state or "") in _words(*_ENDINGS)


def _awaits_analysis(state: str | None, categories: Mapping[str, str]) -> bool:
    """Scrum's Approved is in the category Proposed, although someone has looked at the bug."""
    key = word_key(state or "")
    is_proposed = categories.get(state or "") == "Proposed" and key not in _words("defect_statuses")
    return is_proposed or key in _words("pending_statuses")
