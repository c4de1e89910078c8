"""Brings the mirror of one repository's issues up to date, so that it equals a whole read."""

import logging
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import cast

from srgm_engine.extract.web.client import PAGE, Json, Refusal, utc_text
from srgm_engine.extract.web.github.client import GitHubClient
from srgm_engine.extract.web.halving import Span, Untraceable, differing_spans
from srgm_engine.extract.web.mirror import Mirror, Record
from srgm_engine.extract.web.source import Progress, require_all

log = logging.getLogger(__name__)

# Searches and single issues. Beyond that, reading all is the better way.
_MOST_PROBES = 200


@dataclass
class GitHubSync:
    github: GitHubClient
    mirror: Mirror
    repository: str
    record_of: Callable[[Json], Record]
    # The marks of the labels and milestones as they are now.
    current_marks: Callable[[], Collection[str]]
    _fresh: set[str] = field(default_factory=set)
    _probes_left: int = 0

    def run(self) -> None:
        mirror = self.mirror
        if mirror.state.get("next_page"):
            try:
                self._read_all(resumes=True)
            except Refusal:
                mirror.clear()
        if (since := mirror.changes_since) is not None:
            # No more than a whole read would take.
            self._probes_left = min(max(mirror.state["last_number"] // PAGE, 30), _MOST_PROBES)
            try:
                return self._catch_up(since)
            except Untraceable:
                log.info("What changed in %s cannot be traced with few requests.", self.repository)
                unindexed, leftovers = self._unindexed, self._leftovers
                mirror.clear()
                mirror.state.update(unindexed=unindexed, leftovers=leftovers)
        count, self._probes_left = self._read_all(), _MOST_PROBES
        try:
            self._settle_count()
        except Untraceable:
            if count is None:
                log.warning("%s cannot count its issues, so every run reads them all.", self.github.place)
            else:
                count -= len(self._leftovers)
                require_all(len(mirror.records), count, self.github.place, f"issues in {self.repository}")

    @property
    def _unindexed(self) -> dict[str, str]:
        """The times of creation of issues that the search misses: new ones, and suspended accounts'."""
        return cast(dict[str, str], self.mirror.state.setdefault("unindexed", {}))

    @property
    def _leftovers(self) -> dict[str, str]:
        """The same of issues that are gone, and that the search still finds."""
        return cast(dict[str, str], self.mirror.state.setdefault("leftovers", {}))

    def _read_all(self, resumes: bool = False) -> int | None:
        state, count = self.mirror.state, self._count()
        log.info("Reading all issues of %s. Later runs read what changed.", self.repository)
        started = state["first_page_at"] if resumes else self.github.now
        progress = Progress(f"issues of {self.repository}", count or 0)
        progress.add(len(self.mirror.records))
        for page, link in self._pages(state["next_page"] if resumes else None):
            progress.add(self._store(page))
            state.update(next_page=link, first_page_at=started)
        if resumes:
            self._fresh.clear()
        state["read_at"] = started
        return count

    def _pages(self, link: str | None = None, **more: str) -> Iterable[tuple[list[Json], str | None]]:
        # In this order, neither a new issue nor an edit moves others onto a page that is already read.
        path = link or f"/repos/{self.repository}/issues"
        return self.github.pages(path, state="all", sort="created", direction="asc", **more)

    def _store(self, items: Iterable[Json]) -> int:
        state, issues = self.mirror.state, 0
        for item in items:
            state["last_number"] = max(state.get("last_number", 0), item["number"])
            self._fresh.add(key := str(item["number"]))
            if "pull_request" not in item:
                self.mirror.records[key] = self.record_of(item)
                issues += 1
        return issues

    def _catch_up(self, since: float) -> None:
        state, started = self.mirror.state, self.github.now
        known = state.get("checked_to") or state["last_number"]
        state["checked_to"] = known
        for page, _ in self._pages(since=utc_text(since)):
            self._store(page)
        # An issue that is transferred here gets the next number, and may keep its old times.
        number = known
        while (number := number + 1) <= min(state["last_number"] + 1, known + _MOST_PROBES):
            if str(number) not in self._fresh:
                self._look_at(str(number))
        self._settle_count()
        # Deleting one of these changes no count.
        for key in sorted(self._unindexed.keys() - self._fresh)[:_MOST_PROBES]:
            self._look_at(key)
        self._follow_renames()
        state.update(read_at=started, checked_to=state["last_number"])

    def _look_at(self, key: str) -> None:
        if issue := self.github.issue(self.repository, key, is_known=key in self.mirror.records):
            self._store([issue])
        else:
            self.mirror.records.pop(key, None)
            self._unindexed.pop(key, None)

    def _spend(self, probes: int) -> None:
        self._probes_left -= probes
        if self._probes_left < 0:
            raise Untraceable

    def _follow_renames(self) -> None:
        holders = self.mirror.outdated(self._fresh, self.current_marks().__contains__, self._as_they_are_now)
        self._spend(len(holders))
        for key in holders:
            self._look_at(key)

    def _as_they_are_now(self, keys: Sequence[str]) -> dict[str, Record]:
        self._spend(len(keys))
        issues = {key: issue for key in keys if (issue := self.github.issue(self.repository, key))}
        if len(issues) < len(keys):
            raise Untraceable
        return {key: self.record_of(issue) for key, issue in issues.items()}

    def _count(self) -> int | None:
        found = self.github.search(f"repo:{self.repository} is:issue", 1)
        return found[0] if found else None

    def _settle_count(self) -> None:
        """No list shows deletions, so a count that differs is traced to its issues by halving."""
        if (count := self._count()) is None:
            raise Untraceable
        ours = {
            key: each["created"] for key, each in self.mirror.records.items() if key not in self._unindexed
        }
        created = {
            key: int(datetime.fromisoformat(at).timestamp()) for key, at in (ours | self._leftovers).items()
        }
        whole = Span(0, int(self.github.now) + 86_400, created, count)
        for span in differing_spans(whole, lambda first, last: self._search(first, last, 1)[0]):
            items = self._search(span.first, span.last, PAGE)[1]
            if len(found := {str(each["number"]): each["created_at"] for each in items}) != span.counted:
                raise Untraceable
            self._explain_differences(span.expected.keys(), found)

    def _explain_differences(self, expected: Collection[str], found: dict[str, str]) -> None:
        records, differing = self.mirror.records, sorted(found.keys() ^ set(expected))
        self._spend(len(differing) + 1)
        for key in differing:
            self._look_at(key)
            self._unindexed.pop(key, None)
            self._leftovers.pop(key, None)
            if key in records and key not in found:
                self._unindexed[key] = records[key]["created"]
        gone = {key: found[key] for key in differing if key in found and key not in records}
        # A token that has lost its access makes every issue look gone.
        if gone and not (records and self.github.issue(self.repository, next(iter(records)))):
            raise Untraceable
        self._leftovers.update(gone)

    def _search(self, first: int, last: int, most: int) -> tuple[int, list[Json]]:
        self._spend(1)
        span = f"{utc_text(first)}..{utc_text(last)}" if first else f"<={utc_text(last)}"
        if not (found := self.github.search(f"repo:{self.repository} is:issue created:{span}", most)):
            raise Untraceable
        return found
