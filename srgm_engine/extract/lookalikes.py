"""What a column of a file looks like, by its values and by the headings that any tracker uses."""

import re
from collections.abc import Callable
from functools import cache

from srgm_engine.config.classify import without_rank, word_key
from srgm_engine.config.known_trackers import TRACKERS, is_other_work, is_testing, known_tracker, known_words
from srgm_engine.extract.issue_types import is_bug, labels_in
from srgm_engine.files.origin import Origin
from srgm_engine.files.patterns import matches
from srgm_engine.files.table import Table, header_key
from srgm_engine.files.values import parse_times

# The shares of its cells that must be known words, and the most words that a status or type has.
_MOST, _SOME, _FEW_WORDS = 0.6, 0.15, 30
_VERSION = r"(?:[\pL_-]+[ _\\-]?)?\d+(?:\.(?:\d+|x))+[\w .+()-]*|(?:release|rel|version|build|[rv]) ?\d+"
_RANK = re.compile(r"(?i)(?:p|s|sev|prio|priority|severity)[ :-]*\d")
_DURATION = r"\d[\d.,:]*|(?:\d[\d.,]* ?[wdhms][a-z]* ?)+"
_ID = r"#?[\pL_ -]{0,12}\d+"
# Headings over numbers that look like versions and are none of the product's, and over later dates.
_NO_VERSIONS = re.compile(
    r"(?i)point|estimat|hour|hrs|time|effort|days|\bage\b|cost|price|amount|rank|score|ratio\b|rate|progress|"
    r"weight|%|size|browser|\bos\b|operating|device|platform|environment|\bip\b|\bdate|summary|title|description|"
    r"requirement|section|spec|\bfte\b|\(h\)|java|python"
)
_LATER = re.compile(r"(?i)chang|updat|modif|clos|resol|fix|due|view|target|plan")
_NO_SEVERITIES = re.compile(r"(?i)complex|difficult|effort|frequen|likel|probab|confiden|risk")
_FLAG = re.compile("(?:is)?(?:dup|duplicate|valid|invalid|rejected)")


@cache
def heading_keys(role: str) -> frozenset[str]:
    headings = [role, *(heading for key in TRACKERS for heading in known_tracker(key).known_headings(role))]
    return frozenset(map(header_key, headings))


class Column:
    def __init__(self, table: Table, position: int) -> None:
        self.heading, self.cells = table.headers[position], table.sample(position)
        self.counts = self.cells.value_counts()
        self.filled = int(table.column(position).count())
        self.is_full = self.filled >= 0.9 * len(table)

    def is_headed(self, role: str) -> bool:
        """Jira wraps a field's name, as in "Custom field (Severity)"."""
        name = re.sub(r".*\((.+)\)$", r"\1", self.heading)
        if role == "release_id" and re.search(r"(?i)\b(?:version|release)s?$", name):
            return not (_NO_VERSIONS.search(name) or _LATER.search(name))
        is_akin = role == "severity" and re.match("(?i)priorit|sever", name)
        return bool(is_akin) or header_key(name) in heading_keys(role)

    def holds_dates(self) -> bool:
        cells = self.cells[:50]
        if not len(cells) or matches(cells, r"\d{1,4}|\d{6,7}|\d\.\d+\.\d+").any():
            return False
        readings = (parse_times(cells, "UTC", day_first, Origin("")).values for day_first in (True, False))
        return any(times.notna().mean() > 0.8 for times in readings)

    def holds_first_dates(self) -> bool:
        is_later = _LATER.search(self.heading) or self.is_headed("resolved_at")
        return self.is_full and not is_later and self.holds_dates()

    def holds_ids(self) -> bool:
        is_distinct = self.cells.is_unique or self.is_headed("report_id")
        return bool(self.is_full and is_distinct and matches(self.cells, _ID).all())

    def holds_hours(self) -> bool:
        return bool(matches(self.cells, _DURATION).mean() >= 0.8) and not self.holds_dates()

    def holds_types(self) -> bool:
        bugs, others = self._share(is_bug), self._share_in("other_types")
        # Nothing is lost by ignoring a column of nothing but bugs, or a component called Documentation.
        if bugs == 1 or self.holds_labels() or (not bugs and not self.is_headed("issue_type") and others < 1):
            return False
        return (
            bugs + others >= _MOST
            or (bugs >= _SOME and len(self.counts) <= _FEW_WORDS)
            or (bugs > 0 and self._is_choice("issue_type"))
        )

    def holds_labels(self) -> bool:
        def has_bug(cell: str, among: int = 1) -> bool:
            return len(cell) < 100 and len(labels := labels_in(cell)) >= among and any(map(is_bug, labels))

        return self._share(has_bug) < 1 and self._share(lambda cell: has_bug(cell, among=2)) > 0.05

    def holds_severities(self) -> bool:
        known = self._share(
            lambda word: without_rank(word) in known_words("severity") or _RANK.fullmatch(word)
        )
        return (known >= _MOST and not _NO_SEVERITIES.search(self.heading)) or self._is_choice("severity")

    def holds_statuses(self) -> bool:
        is_place = matches(self.cells, r"[a-z][a-z]").all()
        return self._share_in("status", "resolution") >= _MOST or (self._is_choice("status") and not is_place)

    def holds_resolutions(self) -> bool:
        """Beside a status, they matter only if some are no defect."""
        smoke = self._share_in("duplicate_resolutions", "non_defect_resolutions")
        is_flag = _FLAG.fullmatch(header_key(self.heading)) and len(self.counts) <= 3
        is_named = self._is_choice("resolution") and header_key(self.heading) != "reason"
        return bool(
            is_flag or is_named or smoke >= _SOME / 2 or (smoke and self._share_in("resolution") >= _MOST)
        )

    def holds_versions(self) -> bool:
        is_like = matches(self.cells, _VERSION).mean() >= 0.8 and not _NO_VERSIONS.search(self.heading)
        return bool((is_like or self.is_headed("release_id")) and not self.holds_dates())

    def holds_shared_versions(self) -> bool:
        return len(self.counts) <= max(0.7 * len(self.cells), 2) and self.holds_versions()

    def holds_projects(self) -> bool:
        return self._is_choice("project")

    def holds_other_work(self) -> bool:
        other = self._share(is_other_work)
        return other >= _SOME or (self.is_headed("team") and 0 < self._share(is_testing) < 1)

    def _share(self, fits: Callable[[str], object]) -> float:
        if len(self.counts) > 10 * _FEW_WORDS:
            return 0.0
        return float(sum(count for word, count in self.counts.items() if fits(str(word))) / len(self.cells))

    def _share_in(self, *kinds: str) -> float:
        return self._share(lambda word: any(word_key(word) in known_words(kind) for kind in kinds))

    def _is_choice(self, role: str) -> bool:
        """A few words that come again, in any language, under a heading that is known for the role."""
        is_few = 1 < len(self.counts) <= min(_FEW_WORDS, len(self.cells) / 2)
        return is_few and self.is_headed(role) and not self.holds_dates()
