"""The profile of a file's column: what its values look like, and how well they fit each role."""

import re
from collections.abc import Callable
from enum import IntEnum
from functools import cached_property

import pandas as pd

from srgm_engine.classify.rules import CRITICAL
from srgm_engine.config.classify import without_rank, word_key
from srgm_engine.config.known_trackers import is_other_work, is_testing, known_tracker, known_words
from srgm_engine.errors import InputError
from srgm_engine.extract.issue_types import is_bug, is_other_type, labels_in
from srgm_engine.files.numbers import parse_flags
from srgm_engine.files.origin import Origin
from srgm_engine.files.patterns import matches
from srgm_engine.files.table import Table, header_key
from srgm_engine.files.times import parse_times
from srgm_engine.guess.headings import HeadingFit, heading_fit, name_in

# The shares of its cells that must be known words, and the most words that a status or type has.
_MOST, _SOME, _FEW_WORDS = 0.6, 0.15, 30
# A version may be one step of a path, as in Kiosk\Release 1.0\Sprint 3.
_VERSION = (
    r"(?:.*\\)?(?:(?:[\pL_-]+[ _/-]?){0,2}\d+(?:\.(?:\d+|x))+[\w .,;+()-]*|(?:release|rel|version|build|"
    r"[rv]) ?\d+)(?:\\.*)?"
)
_RANK = re.compile(r"(?i)(?:p|s|sev|prio|priority|severity)[ :-]*\d\b.*")
_DURATION = r"\d[\d.,:]*|(?:\d[\d.,]* ?[wdhms][a-z]* ?)+"
_ID = r"#?[\pL_ -]{0,12}\d+(?:\.0)?"
_FAILED = r"fail(?:ed)?|nok|ko|ng|not ok"
_REJECTION_FLAG = re.compile("(?:is)?(?:dup|duplicate|valid|invalid|rejected)")
_DATE_ROLES = ("reported_at", "resolved_at", "logged_at", "qa_start", "qa_end", "planned_end")


class ValueFit(IntEnum):
    NONE = 0
    # It could have the role, but more probably has another.
    FAINT = 1
    CLEAR = 2


def _clear_if(is_clear: object, is_faint: object = False) -> ValueFit:
    return ValueFit.CLEAR if is_clear else ValueFit.FAINT if is_faint else ValueFit.NONE


class ColumnProfile:
    def __init__(self, table: Table, position: int) -> None:
        self.position, self.heading, self.cells = position, table.headers[position], table.sample(position)
        self.counts = self.cells.value_counts()
        self.filled = int(table.column(position).count())
        self.is_full = self.filled >= 0.9 * len(table)

    def heading_fit(self, role: str) -> HeadingFit:
        return heading_fit(self.heading, role)

    def is_headed(self, role: str) -> bool:
        return self.heading_fit(role) > HeadingFit.NONE

    def value_fit(self, role: str) -> ValueFit:
        if not self.filled or self.heading_fit(role) == HeadingFit.RULED_OUT:
            return ValueFit.NONE
        if role in _DATE_ROLES:
            return self._as_dates(role)
        judges = {
            "report_id": self._as_ids,
            "duplicate_of": self._as_links,
            "issue_type": self._as_types,
            "labels": self._as_labels,
            "severity": self._as_severities,
            "status": self._as_statuses,
            "resolution": self._as_resolutions,
            "release_id": self._as_versions,
            "project": lambda: _clear_if(self._is_choice("project")),
            "hours": lambda: _clear_if(matches(self.cells, _DURATION).mean() >= 0.8),
            "team": self._as_kinds_of_work,
        }
        # Hours and ids can pass for a spreadsheet's serial days.
        is_dated = self.holds_dates and not (role in ("report_id", "hours") and self._holds_whole_numbers)
        return ValueFit.NONE if is_dated else judges[role]()

    @cached_property
    def holds_dates(self) -> bool:
        cells = self.cells[matches(self.cells, r".*\d.*")][:50]
        if len(cells) < min(len(self.cells), 50) / 2 or not len(cells):
            return False
        if matches(cells, r"\d{1,4}|\d{6,7}|\d\.\d+\.\d+").any():
            return False
        try:
            readings = [
                parse_times(cells, "UTC", day_first, Origin("")).values for day_first in (True, False)
            ]
        except InputError:
            return False
        return bool((readings[0].notna() | readings[1].notna()).mean() > 0.8)

    @property
    def holds_free_text(self) -> bool:
        """Sentences that hardly ever come again, such as a description of each fix."""
        is_varied = len(self.counts) >= max(5, 0.6 * len(self.cells))
        return is_varied and self.cells.str.len().mean() > 15 and not self._share_in("resolution", "status")

    @property
    def has_critical(self) -> bool:
        levels = known_tracker("generic").levels
        return bool(
            self._share(lambda cell: any(levels.get(without_rank(x)) == CRITICAL for x in labels_in(cell)))
        )

    @cached_property
    def rejected_share(self) -> float:
        """The share of cells that mark a duplicate or a non-defect."""
        return self._share_in("duplicate_resolutions", "non_defect_resolutions")

    @property
    def _holds_whole_numbers(self) -> bool:
        return bool(matches(self.cells, r"\d+").all())

    def _as_dates(self, role: str) -> ValueFit:
        is_headed = self.is_headed(role)
        if not self.holds_dates or (
            self._holds_whole_numbers and (not is_headed or self.is_headed("report_id"))
        ):
            return ValueFit.NONE
        if role == "reported_at":
            return _clear_if(self.is_full, is_headed)
        is_always_dated = self.is_full and matches(self.cells, r".*\d.*").mean() >= 0.9
        # Under another heading, a date that some rows lack may be that of their closing.
        is_other = role in ("qa_start", "planned_end") or (
            role == "resolved_at" and (is_always_dated or self.is_headed("reported_at"))
        )
        return _clear_if(is_headed or not is_other)

    def _as_ids(self) -> ValueFit:
        is_distinct = self.cells.is_unique or self.heading_fit("report_id") == HeadingFit.KNOWN
        is_like = matches(self.cells, _ID).all() or (self.is_headed("report_id") and self.cells.is_unique)
        return _clear_if(self.is_full and is_distinct and is_like)

    def _as_links(self) -> ValueFit:
        return _clear_if(self.is_headed("duplicate_of") and matches(self.cells, _ID).mean() >= _MOST)

    def _as_types(self) -> ValueFit:
        bugs, others = self._share(is_bug), self._share_in("other_types")
        # Nothing is lost by ignoring a column of nothing but bugs, or a component called Documentation.
        if bugs == 1 or self._as_labels() or (not bugs and not self.is_headed("issue_type") and others < 1):
            return ValueFit.NONE
        is_like = bugs + others >= _MOST or (bugs >= _SOME and len(self.counts) <= _FEW_WORDS)
        is_like = is_like or bool(bugs and self._is_choice("issue_type"))
        # "Backend bug" beside "Performance" may well be two kinds of bug.
        is_plain = others or self._share_in("bug_types")
        return _clear_if(is_plain and is_like, is_like)

    def _as_labels(self) -> ValueFit:
        def share(fits: Callable[[str], bool], among: int = 1) -> float:
            def has_one(cell: str) -> bool:
                return len(cell) < 200 and len(labels := labels_in(cell)) >= among and any(map(fits, labels))

            # Every row may have another set of labels.
            return self._share(has_one, most_words=len(self.counts))

        is_headed, bugs = self.is_headed("labels"), share(is_bug)
        if not (share(is_bug, among=2) > 0.05 or (is_headed and (bugs or share(is_other_type) >= _SOME))):
            return ValueFit.NONE
        has_other_issues = bugs < 1 or (is_headed and not self.is_full)
        if self.cells.str.len().mean() > 30 and not is_headed:
            return ValueFit.NONE
        # Without a bug among them, labels such as "test" are more probably topics.
        return _clear_if(bugs and (has_other_issues or self.has_critical), not bugs)

    def _as_severities(self) -> ValueFit:
        known = self._share(lambda x: without_rank(x) in known_words("severity") or _RANK.fullmatch(x))
        is_named = self.is_headed("severity") and len(self.counts) <= 8 and not self.holds_free_text
        return _clear_if(known >= _MOST or self._is_choice("severity") or (is_named and len(self.counts) > 1))

    def _as_statuses(self) -> ValueFit:
        is_place = matches(self.cells, r"[a-z][a-z]").all() and not self._is_flag
        is_ticked = self._is_flag and (
            self.is_headed("resolved_at") or name_in(self.heading).endswith("open")
        )
        is_named = self._is_choice("status") and not is_place
        is_retest = (
            re.search("retest|re-test|verif", self.heading.lower()) and matches(self.cells, _FAILED).any()
        )
        is_like = self._share_in("status", "resolution") >= _MOST
        is_unexplained_tick = self._is_flag and not _REJECTION_FLAG.fullmatch(header_key(self.heading))
        return _clear_if(is_like or is_named or is_ticked or is_retest, is_unexplained_tick)

    def _as_resolutions(self) -> ValueFit:
        """Beside a status, they matter only if some are no defect."""
        is_flag = _REJECTION_FLAG.fullmatch(header_key(self.heading)) and len(self.counts) <= 3
        is_named = self._is_choice("resolution") and header_key(self.heading) != "reason"
        smoke = self.rejected_share
        return _clear_if(
            is_flag or is_named or smoke >= _SOME / 2 or (smoke and self._share_in("resolution") >= _MOST)
        )

    def _as_versions(self) -> ValueFit:
        # A path without a step of its own, or a word such as Backlog, is that of a report with no version.
        numbered = self.cells[matches(self.cells, r".*\d.*")]
        is_like = len(numbered) >= 0.3 * len(self.cells) and matches(numbered, _VERSION).mean() >= 0.8
        return _clear_if(is_like or self.is_headed("release_id"), self.is_headed("fix_version"))

    def _as_kinds_of_work(self) -> ValueFit:
        is_mixed = self.is_headed("team") and 0 < self._share(is_testing) < 1
        return _clear_if(self._share(is_other_work) >= _SOME or is_mixed)

    @property
    def _is_flag(self) -> bool:
        return len(self.counts) <= 2 and not parse_flags(pd.Series(self.counts.index)).unreadable.any()

    def _share(self, fits: Callable[[str], object], most_words: int = 10 * _FEW_WORDS) -> float:
        if len(self.counts) > most_words:
            return 0.0
        return float(sum(count for word, count in self.counts.items() if fits(str(word))) / len(self.cells))

    def _share_in(self, *kinds: str) -> float:
        return self._share(lambda word: any(word_key(word) in known_words(kind) for kind in kinds))

    def _is_choice(self, role: str) -> bool:
        """A few words that come again, in any language, under a heading that speaks for the role."""
        return 1 < len(self.counts) <= min(_FEW_WORDS, len(self.cells) / 2) and self.is_headed(role)
