"""The `[classify]` section."""

import re
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from srgm_engine.config.section import Section

Severity = Annotated[int, Field(ge=0, le=3)]

# Each list of words, and the class that its words give; None leaves the decision to the status.
RESOLUTION_LISTS = {
    "no_resolutions": None,
    "defect_resolutions": "defect",
    "non_defect_resolutions": "non_defect",
    "duplicate_resolutions": "duplicate",
}
STATUS_LISTS = {
    "pending_statuses": "pending",
    "defect_statuses": "defect",
    "non_defect_statuses": "non_defect",
    "duplicate_statuses": "duplicate",
}
# For each column of words: the table under [classify] that says what they mean.
WORD_TABLES = {"resolution": "resolutions", "status": "statuses", "severity": "severities"}
# For the tables `resolutions` and `statuses`: each meaning of a word, and the lists that it goes into.
MEANINGS = {
    "resolutions": {
        "fixed": ("defect_resolutions",),
        "unfixed": ("defect_resolutions", "unfixed_resolutions"),
        "non_defect": ("non_defect_resolutions",),
        "duplicate": ("duplicate_resolutions",),
        "unresolved": ("no_resolutions",),
    },
    "statuses": {
        "pending": ("pending_statuses",),
        "open_defect": ("defect_statuses", "open_statuses"),
        "fixed": ("defect_statuses", "closed_statuses"),
        "unfixed": ("defect_statuses", "closed_statuses", "unfixed_resolutions"),
        "non_defect": ("non_defect_statuses",),
        "duplicate": ("duplicate_statuses",),
    },
}
_RANK = re.compile(r"(?i)\b(?:severity|priority|prio|sev|[ps](?=\d))|\d")


def word_key(word: str) -> str:
    """The word without case, spaces and punctuation; a number keeps its value, so 1.0 is 1 and not 10."""
    number = bare_number(word)
    return f"{number:g}" if number is not None else "".join(filter(str.isalnum, word.casefold()))


def without_rank(severity: str) -> str:
    """The `word_key` of the word in "2 - High", "P1 (Critical)" or "priority: low"."""
    return word_key(_RANK.sub("", severity))


def bare_number(word: str) -> float | None:
    digits = word.strip().removeprefix("-").replace(".", "", 1)
    return float(word) if digits.isdecimal() and "-" not in digits else None


class ClassifySettings(Section):
    """Words given here are added to the tracker's own vocabulary, and win over it."""

    duplicate_resolutions: tuple[str, ...] = ()
    non_defect_resolutions: tuple[str, ...] = ()
    defect_resolutions: tuple[str, ...] = ()
    no_resolutions: tuple[str, ...] = ()
    duplicate_statuses: tuple[str, ...] = ()
    non_defect_statuses: tuple[str, ...] = ()
    defect_statuses: tuple[str, ...] = ()
    pending_statuses: tuple[str, ...] = ()
    # Beside its class: whether a report is open, and whether it was closed without a fix.
    open_statuses: tuple[str, ...] = ()
    closed_statuses: tuple[str, ...] = ()
    unfixed_resolutions: tuple[str, ...] = ()
    # Values of found_by. With any, only those reports are field defects.
    customer_sources: tuple[str, ...] = ()
    severities: dict[str, Severity] = Field(default_factory=dict)
    counted_severities: tuple[Severity, ...] = Field((2, 3), min_length=1)
    default_defect_share: float = Field(0.6, gt=0, le=1)

    @model_validator(mode="before")
    @classmethod
    def _tables_into_lists(cls, values: Any) -> Any:
        if not isinstance(values, dict):
            return values
        values = dict(values)
        for table, meanings in MEANINGS.items():
            if not isinstance(words := values.pop(table, {}), dict):
                raise ValueError(f"{table} should be a section, as in [classify.{table}]")
            for word, meaning in words.items():
                if not isinstance(meaning, str) or meaning not in meanings:
                    raise ValueError(f"under {table}, {word!r} must be one of {', '.join(meanings)}")
                for name in meanings[meaning]:
                    if isinstance(listed := values.get(name, ()), list | tuple):
                        values[name] = [*listed, word]
        return values

    @model_validator(mode="after")
    def _each_word_has_one_meaning(self) -> Self:
        for lists in (RESOLUTION_LISTS, STATUS_LISTS, ("open_statuses", "closed_statuses")):
            seen: dict[str, str] = {}
            for name in lists:
                for word in getattr(self, name):
                    if seen.setdefault(word_key(word), name) != name:
                        raise ValueError(f"{word!r} is in both {seen[word_key(word)]} and {name}; keep one")
        return self
