"""Brings the mirror of one project's issues up to date, so that it equals a whole read."""

import logging
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from srgm_engine.extract.web.client import PAGE, Json, Refusal, utc_text
from srgm_engine.extract.web.gitlab.client import GitLabClient
from srgm_engine.extract.web.gitlab.records import original_mark
from srgm_engine.extract.web.halving import Span, Untraceable, differing_spans
from srgm_engine.extract.web.mirror import Mirror, Record
from srgm_engine.extract.web.source import Progress, require_all

log = logging.getLogger(__name__)

# The first second of the year 2100, which is after any issue.
_NEVER = 4_102_444_800


@dataclass
class GitLabSync:
    gitlab: GitLabClient
    mirror: Mirror
    project: Json
    # Makes a record of each issue, by its number, with whatever further requests that takes.
    records_of: Callable[[Sequence[Json]], dict[str, Record]]
    _fresh: set[str] = field(default_factory=set)

    def run(self) -> None:
        mirror, name = self.mirror, self.project["path_with_namespace"]
        if link := mirror.state.get("next_page"):
            try:
                self._read_all(link)
            except Refusal:
                mirror.clear()
            self._fresh.clear()
        if (since := mirror.changes_since) is not None:
            try:
                return self._catch_up(since)
            except Untraceable:
                log.info("What changed in %s cannot be traced with few requests.", name)
                mirror.clear()
        self._read_all()
        count: int | None
        try:
            count = self._settle_count()
        except Untraceable:
            count = self.gitlab.count(self.project)
        if count is None:
            # Only the numbers can now show a list that ended early.
            while self._find_arrivals():
                mirror.state["checked_to"] = self._last_number
            log.warning("%s cannot count its issues, so every run reads them all.", self.gitlab.place)
        else:
            self._require(count)

    def _require(self, count: int) -> None:
        what = f"issues in {self.project['path_with_namespace']}"
        require_all(len(self.mirror.records), count, self.gitlab.place, what)

    def _read_all(self, link: str | None = None) -> None:
        """`link` is where an earlier attempt stopped."""
        state, name = self.mirror.state, self.project["path_with_namespace"]
        log.info("Reading all issues of %s. Later runs read what changed.", name)
        progress = Progress(f"issues of {name}", self.gitlab.count(self.project) or 0)
        progress.add(len(self.mirror.records))
        started = state["first_page_at"] if link else self.gitlab.now
        for page, following in self.gitlab.pages(link) if link else self.gitlab.issue_pages(self.project):
            known = len(self.mirror.records)
            self._store([page])
            progress.add(len(self.mirror.records) - known)
            state.update(next_page=following, first_page_at=started)
        state.update(read_at=started, checked_to=self._last_number)

    @property
    def _last_number(self) -> int:
        return max(map(int, self.mirror.records), default=0)

    def _store(self, pages: Iterable[Sequence[Json]]) -> set[str]:
        stored = set[str]()
        for page in pages:
            self.mirror.records |= (records := self.records_of(page))
            stored.update(records)
        self._fresh |= stored
        return stored

    def _listed(self, **filters: str) -> Iterable[list[Json]]:
        return (page for page, _ in self.gitlab.issue_pages(self.project, **filters))

    def _catch_up(self, since: float) -> None:
        mirror, started = self.mirror, self.gitlab.now
        self._store(self._listed(updated_after=utc_text(since)))
        self._find_arrivals()
        count = self._settle_count()
        originals = {original_mark(self.project["id"], number) for number in mirror.records}
        outdated = mirror.outdated(self._fresh, originals.__contains__, self._as_they_are_now)
        self._store(self.gitlab.issues_numbered(self.project, outdated))
        self._require(count)
        mirror.state.update(read_at=started, checked_to=self._last_number)

    def _find_arrivals(self) -> set[str]:
        """An issue that is moved or imported here gets the next number, and may keep its old times.

        The count would miss it if another was deleted on the same day.
        """
        first, last = self.mirror.state["checked_to"] + 1, self._last_number
        # An import may leave a wide gap in the numbers, which is not worth searching.
        ahead = range(first, min(last, first + 20 * PAGE) + PAGE)
        numbers = [number for number in map(str, ahead) if number not in self._fresh]
        return self._store(self.gitlab.issues_numbered(self.project, numbers))

    def _as_they_are_now(self, numbers: Sequence[str]) -> dict[str, Record]:
        pages = self.gitlab.issues_numbered(self.project, numbers)
        return {number: record for page in pages for number, record in self.records_of(page).items()}

    def _settle_count(self) -> int:
        """GitLab has no list of deletions, and none of bare ids. So a count that differs is traced."""
        records = self.mirror.records
        # No more requests than a whole read would take.
        counts_left = iter(range(max(len(records) // PAGE, 30)))

        def count_in(first: int, last: int) -> int:
            count = self.gitlab.count(self.project, **_created_in(first, last))
            if count is None or next(counts_left, None) is None:
                raise Untraceable
            return count

        created = {key: int(datetime.fromisoformat(x["created"]).timestamp()) for key, x in records.items()}
        whole = Span(0, _NEVER, created, count_in(0, _NEVER))
        for span in differing_spans(whole, count_in):
            listed = self._store(self._listed(**_created_in(span.first, span.last)))
            # A list that ended early must not look like deleted issues, so each is asked for by its number.
            absent = sorted(span.expected.keys() - listed, key=int)
            for number in set(absent) - self._store(self.gitlab.issues_numbered(self.project, absent)):
                del records[number]
        return whole.counted


def _created_in(first: int, last: int) -> dict[str, str]:
    """Both limits are inclusive, and the server keeps microseconds."""
    after = {"created_after": utc_text(first)} if first else {}
    return after | ({"created_before": utc_text(last).replace("Z", ".999999Z")} if last < _NEVER else {})
