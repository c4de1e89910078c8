"""Tells bugs from other issues, by their type or their labels."""

import logging
import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from srgm_engine.config.classify import without_rank, word_key
from srgm_engine.config.known_trackers import known_tracker, known_words
from srgm_engine.config.pasting import toml
from srgm_engine.errors import InputError
from srgm_engine.extract.columns import REPORTS
from srgm_engine.extract.rows import IssueType, Rows
from srgm_engine.files.origin import listed

log = logging.getLogger(__name__)

NO_LABEL, NO_TYPE = "(no label)", "(no type)"
# "Sprint Defect", "kind/bug" and "bug: crash" are bugs. "Bug bash" and "not a bug" are not.
_KIND_OF_BUG = re.compile(r"(?i)(?!.*\b(?:not?|non)\b)(?:.*[\W_])?(?:bug|defect)s?(?: \(.*\)| ?[:/].*)?")
# Trello writes each label's colour after it.
_COLOUR = re.compile(r" \((?:red|orange|yellow|green|blue|purple|sky|lime|pink|black)(?:_\w+)?\)")
_ALARMING = re.compile(r"(?i)(?<![a-z])(?:blocker|critical|showstopper|urgent)(?![a-z])")
_RANKED = re.compile(r"(?i)(?:severity|priority|prio|sev)\b.*|[ps]\d\b.*")


class NoBugsError(InputError):
    """Every issue of a source has a type that is taken for no bug."""

    types: Sequence[IssueType] = ()


def is_bug(word: str) -> bool:
    return word_key(word) in known_words("bug_types") or bool(_KIND_OF_BUG.fullmatch(word))


def is_other_type(word: str) -> bool:
    """A scoped label such as type::task is known by its last part, or as a whole."""
    return any(word_key(each) in known_words("other_types") for each in (word, re.split("[:/]", word)[-1]))


def is_label_heading(heading: str) -> bool:
    return word_key(heading) in map(word_key, known_tracker("generic").unread["labels"])


def labels_in(cell: str) -> list[str]:
    return [label for part in re.split("[,;|]", _COLOUR.sub("", cell)) if (label := part.strip(" []'\""))]


def judge_types(counts: Mapping[str, int], bug_types: Sequence[str], place: str) -> list[IssueType]:
    """`bug_types` are the user's own, which replace the known ones."""
    types = [
        IssueType(
            word,
            count,
            counts_as_bug(word, bug_types),
            bool(bug_types) or is_bug(word) or is_other_type(word),
        )
        for word, count in sorted(counts.items(), key=lambda item: (-item[1], item[0]))
    ]
    if types and not any(each.is_bug for each in types):
        error = NoBugsError(
            f"{place} has no bugs, only the issue types {listed(sorted(counts))}; list those that are "
            f'problem reports as bug_types under [{REPORTS.section}], as in bug_types = ["..."]'
        )
        error.types = types
        raise error
    if unknown := [each.word for each in types if not each.is_known]:
        bugs = toml([each.word for each in types if each.is_bug])
        message = "%s: %s are taken for no bugs. To confirm or correct that, set bug_types = %s under [%s]."
        log.warning(message, place, listed(unknown, 8), bugs, REPORTS.section)
    return types


def keep_bugs(rows: Rows, place: str) -> None:
    if "pull_request" in rows.frame:
        rows.exclude(rows.frame.pop("pull_request").notna(), "not_a_bug", "It is a pull request.")
    if "labels" not in rows.frame and is_label_heading(rows.headings.get("issue_type", "")):
        # Whatever role it was given, a cell can hold several labels, and one with none marks no bug.
        rows.frame["labels"] = rows.frame.pop("issue_type")
    if "labels" in rows.frame:
        rows.has_labels = True
        _read_labels(rows)
    if "issue_type" in rows.frame:
        words = rows.frame.pop("issue_type")
        counts = {
            str(word): int(count) for word, count in words[rows.kept & rows.is_first].value_counts().items()
        }
        rows.issue_types = judge_types(counts, rows.settings.bug_types, place)
        others = [each.word for each in rows.issue_types if not each.is_bug]
        rows.exclude(words.isin(others), "not_a_bug", "Its issue type is {}.", words)
        if untyped := int((words.isna() & rows.kept & rows.is_first).sum()):
            are_bugs = rows.settings.untyped_are_bugs is not False
            rows.issue_types = [*rows.issue_types, IssueType(NO_TYPE, untyped, are_bugs, is_known=True)]
            rows.exclude(words.isna() & (not are_bugs), "not_a_bug", "It has no issue type.")
    elif rows.vocabulary == "bugzilla":
        wishes = rows.text("severity").str.lower() == "enhancement"
        rows.exclude(wishes, "not_a_bug", "Its severity is enhancement.")


def counts_as_bug(word: str, bug_types: Collection[str]) -> bool:
    return word_key(word) in set(map(word_key, bug_types)) if bug_types else is_bug(word)


def _read_labels(rows: Rows) -> None:
    """Labels stand in for the type and the severity, and say why an issue was closed."""
    # GitLab calls everything an Issue.
    types = rows.text("issue_type").fillna("").replace(r"(?i)^issue$", "", regex=True)
    cells = types + "," + rows.frame.pop("labels").fillna("")
    generic = known_tracker("generic")
    endings = {
        word_key(word)
        for name in ("duplicate", "non_defect", "unfixed")
        for word in generic.listed(f"{name}_resolutions")
    }
    read = {
        cell: _meaning(labels_in(cell), rows.settings.bug_types, generic.levels, endings)
        for cell in cells.unique()
    }
    kind, severity, resolution = (
        cells.map({cell: own[n] for cell, own in read.items()}).astype("str") for n in range(3)
    )
    if (kind != NO_LABEL).any():
        rows.frame["issue_type"] = kind
    else:
        rows.frame = rows.frame.drop(columns="issue_type", errors="ignore")
    # GitLab has a severity of its own only for incidents.
    rows.frame["severity"] = rows.text("severity").replace("UNKNOWN", None).fillna(severity)
    is_closed = rows.text("resolved_at").notna() | (rows.text("status").str.lower() == "closed")
    rows.frame["resolution"] = resolution.where(is_closed).fillna(rows.text("resolution"))


class _Meaning(NamedTuple):
    kind: str
    severity: str | None
    resolution: str | None


def _meaning(
    labels: list[str], bug_types: Collection[str], levels: Mapping[str, int], endings: Collection[str]
) -> _Meaning:
    # A bare "trivial" may be the size of the fix, and would hide the defect.
    severities = [
        x for x in labels if _RANKED.fullmatch(x) or _ALARMING.search(x) or levels.get(word_key(x), 0) >= 2
    ]
    kinds = sorted(labels, key=lambda x: (not counts_as_bug(x, bug_types), not is_other_type(x)))
    return _Meaning(
        next(iter(kinds), NO_LABEL),
        gravest(severities),
        next((part for x in labels if word_key(part := re.split("[:/]", x)[-1].strip()) in endings), None),
    )


def gravest(severities: Sequence[str]) -> str | None:
    """One that no rule knows may be critical, and of P1 and P3, the first is taken."""
    levels = known_tracker("generic").levels

    def gravity(word: str) -> tuple[float, bool, int, str]:
        rank = re.search(r"\d", word)
        return (
            levels.get(without_rank(word), 2.5),
            bool(_ALARMING.search(word)),
            -int(rank[0] if rank else 9),
            word,
        )

    return max(severities, key=gravity, default=None)
