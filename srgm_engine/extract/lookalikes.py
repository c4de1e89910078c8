"""Judges the columns of a file that no heading or setting gives a role, and asks about those that matter."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

import pandas as pd

from srgm_engine.config.classify import without_rank, word_key
from srgm_engine.config.known_trackers import TRACKERS, KnownTracker, known_tracker, known_words
from srgm_engine.config.pasting import UNDECIDED, toml
from srgm_engine.errors import InputError
from srgm_engine.extract.columns import RELEASES, REPORTS, SourceTable, listed
from srgm_engine.extract.issue_types import is_bug, labels_in
from srgm_engine.files.origin import Origin, quoted
from srgm_engine.files.patterns import matches
from srgm_engine.files.table import Table, header_key
from srgm_engine.files.values import parse_times

_MOST = 0.6
# A status, type or severity has no more words than this.
_FEW_WORDS = 30
_VERSION = r"(?:[\pL_-]+[ _\\-]?)?\d+(?:\.(?:\d+|x))+[\w .+()-]*|(?:release|rel|version|build|[rv]) ?\d+"
_RANK = r"(?:p|s|sev|prio|priority|severity)[ :-]*\d"
_DURATION = r"\d[\d.,:]*|(?:\d[\d.,]* ?[wdhms][a-z]* ?)+"
# Columns whose numbers look like versions, and are none of the product's.
_NO_VERSIONS = re.compile(
    r"(?i)point|estimat|hour|hrs|time|effort|days|age\b|cost|price|rank|score|ratio|rate|progress|weight|%|size|"
    r"browser|\bos\b|system|platform|environment|\bip\b|date|summary|title|description"
)
_ROLE_NAMES = {
    "report_id": "id",
    "release_id": "version",
    "reported_at": "date of filing",
    "logged_at": "date",
    "resolved_at": "date of closing",
    "issue_type": "issue type",
    "team": "kind of work",
}


class Question(NamedTuple):
    """A role that is not settled, and the headings that could have it."""

    role: str
    headings: Sequence[str]
    # Whether "" is an answer.
    is_optional: bool = True

    @property
    def line(self) -> str:
        """To paste. Only a single candidate is filled in."""
        choices = [toml(heading) for heading in self.headings] or ["a heading"]
        none = "number the rows" if self.role == "report_id" else "do without"
        other = f', or "" to {none}' if self.is_optional else ""
        if len(self.headings) == 1:
            return f"{self.role} = {choices[0]}" + (f"  #{other[1:]}" if other else "")
        return f"{self.role} = {toml(UNDECIDED)}  # {' or '.join(choices)}{other}"


def questions(
    table: Table,
    wanted: SourceTable,
    tracker: KnownTracker,
    found: Mapping[str, list[int]],
    settled: Mapping[str, str],
) -> list[Question]:
    """`settled` is the user's own mapping, which is never questioned."""
    used = {position for positions in found.values() for position in positions}
    others = [
        x for role in ("fix_version", "summary", "status_category") for x in tracker.unread.get(role, ())
    ]
    # Only where a tracker has a field for the version that a bug was found in is its fix version no stand-in.
    known = set(map(header_key, others)) - (
        _keys("fix_version") if tracker.key == "redmine" or "labels" in tracker.headings else set()
    )
    free = {
        position: _Column(table.headers[position], sample, len(table))
        for position in range(len(table.headers))
        if position not in used and table.keys[position] and table.keys[position] not in known
        if len(sample := table.sample(position))
    }
    asked = []
    for role, judge in _judges(wanted, found):
        is_needed = role in wanted.needed_in_a_file
        if role in settled or (role in found and not _is_stand_in(table, role, found, free)):
            continue
        fitting = [position for position, column in free.items() if judge(column)]
        if role in found:
            fitting = [n for n in fitting if _names_severity(table.keys[n])]
        # A heading that is known for the role decides between columns that look alike.
        elif is_needed or role == "status":
            fitting = [n for n in fitting if table.keys[n] in _keys(role)] or fitting
        if fitting or is_needed:
            headings = dict.fromkeys(table.headers[n] for n in (*fitting, *found.get(role, ())))
            asked.append(Question(role, list(headings)[:6], not is_needed or role == "report_id"))
        if len(fitting) == 1:
            del free[fitting[0]]
    return asked


def closing_date(table: Table) -> str | None:
    """A heading for `resolved_at`. No count depends on it, so it is never asked for."""
    fitting = (n for n, key in enumerate(table.keys) if key in _keys("resolved_at"))
    return next(
        (table.headers[n] for n in fitting if _Column("", table.sample(n), len(table)).holds_dates()), None
    )


def refusal(
    table: Table,
    wanted: SourceTable,
    asked: Sequence[Question],
    settled: Mapping[str, str],
    tracker: KnownTracker,
) -> InputError:
    lines = []
    for role, headings, _ in asked:
        name = _ROLE_NAMES.get(role, role)
        if role in wanted.needed_in_a_file:
            usual = tracker.headings.get(role) if tracker.key != "generic" and not headings else None
            export = f" In {tracker.name}, export the column {usual[0]} too." if usual else ""
            lines.append(f"{table.name} has no column {role}; it has {listed(table.headers)}.{export}")
        elif len(headings) > 1:
            lines.append(f"{table.name}: {' and '.join(map(quoted, headings))} could each be the {name}.")
        else:
            values = table.sample(table.headers.index(headings[0])).value_counts().index[:4]
            lines.append(
                f"{table.name}: {quoted(headings[0])} is not read, but looks like the {name} "
                f"({listed(list(values))})."
            )
    place = ", in place of the columns named there now" if settled else ""
    lines += [
        f"Say how to read it, with these lines in the configuration{place}:",
        "",
        f"[{wanted.section}.columns]",
    ]
    lines += [f"{role} = {toml(heading)}" for role, heading in settled.items()]
    lines += [question.line for question in asked]
    if any(question.role == "team" for question in asked):
        lines += ["", "Then name the kinds that are testing, as teams under [grouping]."]
    return InputError("\n".join(lines))


class _Column:
    def __init__(self, heading: str, sample: pd.Series, rows: int) -> None:
        self.heading, self.cells, self.counts = heading, sample, sample.value_counts()
        self.is_full = rows > 2000 or len(sample) >= 0.9 * rows

    def share(self, fits: Callable[[str], object]) -> float:
        """Of the cells, where they hold few different words."""
        if len(self.counts) > 10 * _FEW_WORDS:
            return 0.0
        return float(sum(n for word, n in self.counts.items() if fits(str(word))) / len(self.cells))

    def share_in(self, *kinds: str) -> float:
        return self.share(lambda word: any(word_key(word) in known_words(kind) for kind in kinds))

    def is_named(self, role: str) -> bool:
        """By a heading that some tracker has for it, over a few words that come again."""
        is_few = len(self.counts) <= min(_FEW_WORDS, len(self.cells) / 2) and not self.holds_dates()
        return is_few and header_key(re.sub(r".*\((.+)\)$", r"\1", self.heading)) in _keys(role)

    def holds_dates(self) -> bool:
        cells = self.cells[:50]
        if not len(cells) or matches(cells, r"\d{1,4}|\d{6,7}|\d\.\d+\.\d+").any():
            return False
        return any(
            parse_times(cells, "UTC", first, Origin("")).values.notna().mean() > 0.8
            for first in (True, False)
        )

    def holds_ids(self) -> bool:
        is_id = matches(self.cells, r"#?[\pL_ -]{0,12}\d+").all() and header_key(self.heading) in _keys(
            "report_id"
        )
        return bool(
            self.is_full
            and (is_id or (self.cells.is_unique and matches(self.cells, r"#?[\pL_-]{0,12}\d+").all()))
        )

    def holds_types(self) -> bool:
        others = self.share_in("other_types") - self.share(
            lambda x: word_key(x) in known_words("other_types") & known_words("severity")
        )
        bugs = self.share(is_bug)
        # Nothing is lost by ignoring a column that calls every row a bug.
        return bugs < 1 and (
            (self.share_in("other_types") + bugs >= _MOST and (others > 0 or bugs > 0))
            or (bugs > 0 and self.is_named("issue_type"))
        )

    def holds_labels(self) -> bool:
        has_bugs = self.share(lambda cell: any(map(is_bug, labels_in(cell))))
        return (
            0 < has_bugs < 1
            and self.share(
                lambda cell: (
                    len(labels_in(cell)) > 1 and len(cell) < 100 and any(map(is_bug, labels_in(cell)))
                )
            )
            > 0.05
        )

    def holds_severities(self) -> bool:
        known = self.share(
            lambda word: without_rank(word) in known_words("severity") or re.fullmatch(_RANK, word, re.I)
        )
        return known >= _MOST or (self.is_named("severity") and len(self.counts) > 1)

    def holds_statuses(self) -> bool:
        return self.share_in("status", "resolution") >= _MOST or (
            self.is_named("status") and len(self.counts) > 1 and not matches(self.cells, r"\pL\pL").all()
        )

    def holds_resolutions(self) -> bool:
        """Beside a status, they matter only if some are no defect."""
        smoke = self.share_in("duplicate_resolutions", "non_defect_resolutions")
        return (smoke > 0 and self.share_in("resolution") >= _MOST) or (
            self.is_named("resolution") and len(self.counts) > 1 and header_key(self.heading) != "reason"
        )

    def holds_versions(self) -> bool:
        if not 1 < len(self.counts) <= max(0.7 * len(self.cells), 2) or _NO_VERSIONS.search(self.heading):
            return False
        is_named = header_key(self.heading) in _keys("release_id")
        return bool((is_named or matches(self.cells, _VERSION).mean() >= 0.8) and not self.holds_dates())

    def holds_work(self) -> bool:
        return (
            self.share_in("other_work", "other_types", "bug_types")
            - self.share(lambda x: word_key(x) in known_words("testing") & known_words("other_types"))
            > 0
            and self.share_in("testing", "other_work", "other_types", "bug_types") >= _MOST
        )


def _judges(
    wanted: SourceTable, found: Mapping[str, list[int]]
) -> Iterator[tuple[str, Callable[[_Column], bool]]]:
    if wanted is RELEASES:
        yield "release_id", lambda column: bool(matches(column.cells, _VERSION).mean() >= 0.8)
    elif wanted is REPORTS:
        yield "reported_at", lambda column: column.is_full and column.holds_dates()
        yield "report_id", _Column.holds_ids
        if "labels" not in found:
            yield "issue_type", lambda column: column.holds_types() and not column.holds_labels()
        if not found.keys() & {"issue_type", "labels"}:
            yield "labels", _Column.holds_labels
        yield "severity", _Column.holds_severities
        yield "status", _Column.holds_statuses
        yield "resolution", _Column.holds_resolutions
        yield "release_id", _Column.holds_versions
        yield (
            "project",
            lambda column: len(column.counts) > 1 and "release_id" in found and column.is_named("project"),
        )
    else:
        yield "logged_at", lambda column: column.is_full and column.holds_dates()
        yield "hours", lambda column: bool(matches(column.cells, _DURATION).mean() >= 0.8)
        yield "team", _Column.holds_work
        yield "release_id", _Column.holds_versions


def _is_stand_in(
    table: Table, role: str, found: Mapping[str, list[int]], free: Mapping[int, _Column]
) -> bool:
    """A priority stands in for the severity only where there is none."""
    return (
        role == "severity"
        and not _names_severity(table.keys[found[role][0]])
        and any(_names_severity(table.keys[n]) for n in free)
    )


def _names_severity(key: str) -> bool:
    return (
        any(
            header_key(word) in key
            for word in known_tracker("mantis").headings["severity"]
            if word != "Impact"
        )
        or key == "impact"
    )


@cache
def _keys(role: str) -> frozenset[str]:
    headings = [role, *(heading for key in TRACKERS for heading in known_tracker(key).known_headings(role))]
    return frozenset(map(header_key, headings))
