"""Brings the mirror of one project's bugs up to date, so that it equals a whole read."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property

from srgm_engine.errors import ServerError
from srgm_engine.extract.web.azure_devops import records as kept
from srgm_engine.extract.web.azure_devops.client import AzureDevOpsClient
from srgm_engine.extract.web.client import Json, Refusal
from srgm_engine.extract.web.mirror import Mirror, Record
from srgm_engine.extract.web.source import FEW, Progress

log = logging.getLogger(__name__)

# With more bugs than this to fetch one by one, reading the whole feed is the better way.
_MOST_SINGLE_READS = 200


@dataclass
class AzureDevOpsSync:
    azure: AzureDevOpsClient
    mirror: Mirror
    project: str
    types: Sequence[str]
    # The fields whose last values are kept.
    fields: Sequence[str]
    _fresh: set[str] = field(default_factory=set)

    def run(self) -> None:
        """A first read that fails is resumed. A night that fails is undone, as its checks belong together."""
        mirror = self.mirror
        records, state = dict(mirror.records), dict(mirror.state)
        try:
            self._bring_up_to_date(is_night=bool(state.get("is_whole")))
        except BaseException:
            if state.get("is_whole") and mirror.state.get("is_whole"):
                mirror.records, mirror.state = records, state
            raise

    def _bring_up_to_date(self, *, is_night: bool) -> None:
        mirror = self.mirror
        if mirror.state.get("watermark"):
            try:
                self._follow_feed(is_night)
                if len(unread := self._compare_ids()) <= _MOST_SINGLE_READS:
                    return self._finish(unread, is_night)
            except Refusal as refusal:
                if refusal.status != 400:
                    raise
            log.info("What changed in %s cannot be traced with few requests.", self.project)
        mirror.clear()
        log.info("Reading all bugs of %s. Later runs read what changed.", self.project)
        self._follow_feed(is_night=False)
        if len(unread := self._compare_ids()) > _MOST_SINGLE_READS:
            raise ServerError(
                f"{self.azure.place} lists {len(unread):,} bugs in {self.project} that are missing from its "
                "revisions, or newer than those, so none is used."
            )
        self._finish(unread, is_night=False)

    def _follow_feed(self, is_night: bool) -> None:
        records, state = self.mirror.records, self.mirror.state
        progress = Progress(f"revisions of {self.project}", 0)
        asked = [*self.fields, *kept.OF_THE_HISTORY]
        for revisions, watermark in self.azure.feed(self.project, self.types, asked, state.get("watermark")):
            for revision in sorted(revisions, key=lambda each: each["rev"]):
                before = records.get(key := str(revision["id"]))
                if revision["rev"] <= (last := before["rev"] if before else 0):
                    continue
                records[key] = kept.with_revision(before, revision, self.fields)
                # While a bug was hidden, deleted, elsewhere or of another type, we missed or dropped some.
                if (is_night and revision["rev"] > last + 1) or (before and before.get("has_gaps")):
                    records[key]["has_gaps"] = True
                self._fresh.add(key)
            changes = (state.get("last_change"), *(each["fields"].get(kept.CHANGED) for each in revisions))
            state["last_change"] = max(filter(None, changes), key=datetime.fromisoformat, default=None)
            state["watermark"] = watermark
            progress.add(len(revisions))

    def _compare_ids(self) -> list[str]:
        """Drops what is gone, and returns the bugs that the feed has not given in full.

        The feed has no word of a bug that was destroyed, hidden, moved away or given another type.
        """
        records = self.mirror.records
        ids = self.azure.ids(self.project, self.types, records.keys())
        deleted = {key for key, each in records.items() if each["fields"].get(kept.IS_DELETED)}
        # A query that ends early must not look like deleted bugs, so each is asked for by its id.
        absent = sorted(records.keys() - ids - deleted, key=int)
        items = self.azure.work_items(self.project, absent, [kept.TYPE, kept.PROJECT])
        ids |= (unlisted := {str(each["id"]) for each in items if self._is_ours(each)})
        if len(unlisted) > FEW:
            log.warning("A query on %s missed %s of its bugs.", self.project, f"{len(unlisted):,}")
        for key in records.keys() - ids:
            del records[key]
        unread = ids - records.keys() | {key for key, each in records.items() if each.get("has_gaps")}
        return sorted(unread | (deleted & ids) | self._ahead_of_the_feed(), key=int)

    def _ahead_of_the_feed(self) -> set[str]:
        """A feed that lags or ends early would leave a reopened bug closed, so a query looks for changes."""
        records, state = self.mirror.records, self.mirror.state
        if not state.get("last_change"):
            return set()
        # The feed need not be in the order of time, so a first read looks a day back.
        day_before = datetime.fromisoformat(state["last_change"]) - timedelta(days=1)
        since = state.get("compared_until") or f"{day_before:%Y-%m-%dT%H:%M:%SZ}"
        try:
            changed = self.azure.ids(self.project, self.types, records.keys(), changed_after=since)
        except Refusal as refusal:
            if refusal.status != 400:
                raise
            log.info("Checking every bug of %s, as its changes cannot be queried. %s", self.project, refusal)
            changed = set(records)
        items = self.azure.work_items(self.project, sorted(changed & records.keys(), key=int), [kept.TYPE])
        return {str(each["id"]) for each in items if each["rev"] > records[str(each["id"])]["rev"]}

    def _is_ours(self, item: Json) -> bool:
        project = item["fields"].get(kept.PROJECT, self.project)
        return item["fields"].get(kept.TYPE) in self.types and project.casefold() in self._project_names

    @cached_property
    def _project_names(self) -> set[str]:
        """The configuration may have the project's id or an old name. The feed gives only its own bugs."""
        names = {each["fields"].get(kept.PROJECT, self.project) for each in self.mirror.records.values()}
        return {name.casefold() for name in (self.project, *names)}

    def _finish(self, unread: Sequence[str], is_night: bool) -> None:
        for key in unread:
            self._read_singly(key)
        # On a whole read, any revision may be older than a rename.
        fresh = self._fresh if is_night else ()
        outdated = self.mirror.outdated(fresh, lambda mark: False, self._with_current_names)
        self.mirror.records |= self._with_current_names(outdated)
        self.mirror.state |= {"is_whole": True, "compared_until": self.mirror.state.get("last_change")}

    def _read_singly(self, key: str) -> None:
        """Takes the revisions that the feed would give."""
        record = None
        try:
            for revision in filter(self._is_ours, self.azure.revisions(self.project, key)):
                record = kept.with_revision(record, revision, self.fields)
        except Refusal as refusal:
            if refusal.status != 404:
                raise
        if record is None:
            raise ServerError(f"{self.azure.place} lists the bug {key}, but does not give it.")
        self.mirror.records[key] = record
        self._fresh.add(key)

    def _with_current_names(self, ids: Sequence[str]) -> dict[str, Record]:
        names, renamed = [name for name in kept.RENAMABLE if name in self.fields], {}
        for item in self.azure.work_items(self.project, ids, names):
            record = self.mirror.records[key := str(item["id"])]
            fields = {name: value for name, value in record["fields"].items() if name not in names}
            fields |= {name: item["fields"][name] for name in names if item["fields"].get(name)}
            renamed[key] = record | {"fields": fields, "marks": kept.marks_of(fields)}
        return renamed
