"""What is kept of a GitLab issue."""

import re
from collections.abc import Collection, Sequence

from srgm_engine.config.classify import word_key
from srgm_engine.config.known_trackers import known_words
from srgm_engine.extract.issue_types import counts_as_bug
from srgm_engine.extract.web.client import Json
from srgm_engine.extract.web.labelled import MILESTONE, labels_of, mark
from srgm_engine.extract.web.mirror import Record
from srgm_engine.extract.web.source import TEST_LABEL

_LINK_TO_ORIGINAL = re.compile(r"/projects/(\d+)/issues/(\d+)/?$")


def original_mark(project_id: int | str, number: str) -> str:
    return f"original {project_id} {number}"


def issue_record(issue: Json, *, has_title: bool) -> Record:
    labels, milestone, is_closed = labels_of(issue), issue.get(MILESTONE), issue["state"] == "closed"
    marks = [mark("label", each, "name") for each in labels]
    schedule = None
    if milestone:
        schedule = {key: milestone.get(key) for key in ("title", "state", "due_date")}
        marks.append(f"{MILESTONE} {milestone.get('id')} {list(schedule.values())}")
    # Older servers keep both links of an issue that is reopened.
    link = is_closed and (issue.get("_links") or {}).get("closed_as_duplicate_of")
    original = list(found.groups()) if link and (found := _LINK_TO_ORIGINAL.search(link)) else None
    is_moved = is_closed and bool(issue.get("moved_to_id"))
    marks += [original_mark(*original)] if original else []
    return {
        "created": issue["created_at"],
        "updated": issue["updated_at"],
        # An old or imported issue may be closed without a date.
        "closed": (issue.get("closed_at") or issue["updated_at"]) if is_closed else None,
        "state": issue["state"],
        "reason": "duplicate" if link else None,
        "original": original,
        "is_moved": is_moved,
        "type": issue.get("issue_type"),
        "labels": [each["name"] for each in labels],
        MILESTONE: milestone["title"] if milestone else None,
        "schedule": schedule,
        "seconds_spent": (issue.get("time_stats") or {}).get("total_time_spent") or 0,
        "marks": marks,
    } | ({"title": issue["title"]} if has_title else {})


def may_be_bug(record: Record, bug_types: Collection[str]) -> bool:
    words = [*record["labels"], record["type"] or ""]
    return not record["labels"] or any(counts_as_bug(word, bug_types) for word in words)


def is_test_issue(record: Record, test_labels: Collection[str], bug_types: Collection[str]) -> bool:
    """Whether its time logs are test hours. `test_labels` are the user's own, which replace the usual rule.

    A bare "testing" is often a column of a board, and the time on such an issue is that of its development.
    """
    if test_labels:
        return not set(map(word_key, test_labels)).isdisjoint(map(word_key, record["labels"]))
    kinds = [found[1] for x in record["labels"] if (found := re.fullmatch(r"(?i)(?:type|kind)::(.*)", x))]
    is_test = word_key(TEST_LABEL) in map(word_key, record["labels"]) or any(
        word_key(kind) in known_words("testing") for kind in kinds
    )
    return is_test and not may_be_bug(record, bug_types)


def net_time_logs(logs: Sequence[Json]) -> list[tuple[str, str, int]]:
    """The id, time and seconds of each. A correction is a negative log, and reduces the ones before it."""
    in_order = sorted(logs, key=lambda each: (each["spentAt"], each["id"]))
    seconds = [max(each["timeSpent"], 0) for each in in_order]
    for position, each in enumerate(in_order):
        owed = max(-each["timeSpent"], 0)
        # A correction may bear an earlier date than the log that it corrects.
        for other in (*range(position, -1, -1), *range(position + 1, len(seconds))) if owed else ():
            taken = min(owed, seconds[other])
            seconds[other], owed = seconds[other] - taken, owed - taken
    return [
        (each["id"].rpartition("/")[2], each["spentAt"], left)
        for each, left in zip(in_order, seconds, strict=True)
        if left
    ]
