"""Brings the mirror of one Jira search up to date, so that it equals a whole read."""

import logging
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime

from srgm_engine.errors import ServerError
from srgm_engine.extract.web.client import Json, Refusal, in_batches
from srgm_engine.extract.web.jira.client import JiraClient
from srgm_engine.extract.web.jira.records import link_mark
from srgm_engine.extract.web.mirror import Mirror, Record
from srgm_engine.extract.web.source import FEW, Progress

log = logging.getLogger(__name__)

_WORK_LOGS_LAG = 3600


@dataclass
class JiraSync:
    jira: JiraClient
    mirror: Mirror
    what: str
    jql: str
    fields: Sequence[str]
    # Makes a record of each issue, with whatever further requests that takes.
    records_of: Callable[[Sequence[Json]], Iterable[Record]]
    _fresh: set[str] = field(default_factory=set)

    def run(self) -> None:
        jira, mirror = self.jira, self.mirror
        count, since = jira.count(self.jql), mirror.changes_since
        started, read_at = jira.now, mirror.state.get("read_at")
        if since is None:
            if count:
                log.info(
                    "Reading all %s %s from %s. Later runs read what changed.",
                    f"{count:,}",
                    self.what,
                    jira.place,
                )
            mirror.state["read_at"] = started
            self._store_pages(self._search(self.jql, count), count)
        else:
            changed = f'{self.jql} AND updated >= "{datetime.fromtimestamp(since, UTC):%Y-%m-%d %H:%M}"'
            self._store_pages(self._search(changed, some := jira.count(changed)), some)

        ids = self._ids(count)
        mirror.records = {key: record for key, record in mirror.records.items() if key in ids}
        if read_at is not None:
            self._forget(self._with_changed_work(read_at - _WORK_LOGS_LAG))
        self._forget_renamed()
        unread = sorted(ids - mirror.records.keys(), key=int)
        self._store_pages(self._by_id(unread), len(unread))
        # A token that expired on the way would have looked like deleted issues.
        jira.myself()
        mirror.state["read_at"] = started

    def _search(self, jql: str, count: int | None) -> Iterable[list[Json]]:
        return self.jira.search(jql, self.fields, count, history="worklog" not in self.fields)

    def _ids(self, count: int) -> set[str]:
        """Only this shows what was deleted, moved or hidden. Whatever seems gone is sought once more."""
        ids = set[str]()
        for order in ("ASC", "DESC"):
            ids.update(
                x["id"] for page in self.jira.search(self.jql, ["id"], count, order=order) for x in page
            )
            if len(ids) >= count and self.mirror.records.keys() <= ids:
                break
        # What is gone, though the server still counts as many, is not taken for deleted.
        if (doubtful := min(count - len(ids), len(self.mirror.records.keys() - ids))) > FEW:
            raise ServerError(
                f"{self.jira.place} still counts {doubtful:,} {self.what} that it no longer lists."
            )
        return ids

    def _store_pages(self, pages: Iterable[list[Json]], count: int) -> None:
        progress, waiting = Progress(self.what, count), list[Json]()
        for page in pages:
            waiting += page
            progress.add(len(page))
            if len(waiting) >= 1000:
                self._store(waiting)
                waiting = []
        self._store(waiting)

    def _store(self, issues: Sequence[Json]) -> None:
        ids = [issue["id"] for issue in issues]
        self.mirror.records.update(zip(ids, list(self.records_of(issues)), strict=True))
        self._fresh.update(ids)

    def _by_id(self, ids: Sequence[str]) -> Iterable[list[Json]]:
        for some in in_batches(ids, 100):
            pages = self._search(f"id in ({', '.join(some)})", None)
            found = {issue["id"]: issue for page in pages for issue in page}
            if missing := set(some) - found.keys():
                raise ServerError(
                    f"{self.jira.place} lists {len(missing)} {self.what} that it does not give."
                )
            yield [found[key] for key in some]

    def _forget(self, ids: Collection[str]) -> None:
        for key in ids:
            self.mirror.records.pop(key, None)

    def _forget_renamed(self) -> None:
        records = self.mirror.records
        linkable = {link_mark(key, record["key"]) for key, record in records.items()}
        self._forget(self.mirror.outdated(self._fresh, linkable.__contains__, self._as_they_are_now))

    def _as_they_are_now(self, ids: Sequence[str]) -> dict[str, Record]:
        issues = [issue for page in self._by_id(ids) for issue in page]
        return dict(zip(ids, self.records_of(issues), strict=True))

    def _with_changed_work(self, since: float) -> set[str]:
        """Correcting a work log need not change its issue's time of update."""
        records = self.mirror.records
        if "worklog" not in self.fields or not records:
            return set()
        owners = {str(entry[0]): key for key, record in records.items() for entry in record["logs"]}
        try:
            updated, deleted = (self.jira.changed_worklogs(kind, since) for kind in ("updated", "deleted"))
            added_to = self.jira.issues_of_worklogs(sorted(updated))
        except Refusal:
            return set(records)
        return added_to | {owners[entry] for entry in (updated | deleted) & owners.keys()}
