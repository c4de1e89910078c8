"""A tracker's tables from Jira Cloud or Data Center."""

import json
import logging
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from srgm_engine.config.tracker import SourceSettings, TrackerSettings
from srgm_engine.errors import InputError, SrgmError, near_miss
from srgm_engine.extract.columns import RELEASES, REPORTS, TEST_HOURS, SourceTable
from srgm_engine.extract.issue_types import counts_as_bug, judge_types
from srgm_engine.extract.rows import IssueType, Reading, Rows
from srgm_engine.extract.web.client import Json
from srgm_engine.extract.web.jira import records as kept
from srgm_engine.extract.web.jira.client import JiraClient
from srgm_engine.extract.web.jira.sync import JiraSync
from srgm_engine.extract.web.mirror import Record, kept_mirror
from srgm_engine.extract.web.source import TEST_LABEL, Row, WebSource
from srgm_engine.files.origin import listed

log = logging.getLogger(__name__)

_LIKELY_NAMES = {"release": "version|release|found|build|milestone", "severity": "sever|priorit|impact"}


class JiraSource(WebSource):
    client: JiraClient

    def __init__(self, tracker: TrackerSettings, reading: Reading) -> None:
        super().__init__(tracker, reading, kept.USUAL_FIELDS)
        self.client = JiraClient(tracker, reading)

    def find_project(self, name: str) -> bool:
        return self.client.project(name) is not None

    def _read(self, wanted: SourceTable, settings: SourceSettings) -> Rows:
        if wanted is RELEASES:
            return self._releases(list(self._versions()), self._named(), settings)
        if wanted is TEST_HOURS:
            return self._hours(self._tests, settings)
        reports = (
            bug | {"report_id": bug["key"], "release_id": release}
            for bug in self._bugs
            for release in bug["releases"] or [None]
        )
        rows = self._rows(wanted, settings, ("project", *REPORTS.columns), reports)
        rows.issue_types = self._types
        if "severity" not in settings.columns and (count := sum(x["has_rival_severity"] for x in self._bugs)):
            log.warning(
                '%s bugs have a Severity, but their Priority is read. Choose with severity = "Severity" or '
                '"Priority" under [%s.columns].',
                f"{count:,}",
                REPORTS.section,
            )
        return rows

    @cached_property
    def _account(self) -> Json:
        return self.client.myself()

    @cached_property
    def _projects(self) -> list[Json]:
        jira, account = self.client, self._account
        found = {key: jira.project(key) for key in self.tracker.projects}
        browsable = {each["id"] for each in jira.projects()} if jira.is_cloud and found else None
        for key, project in found.items():
            if project and browsable is not None and project["id"] not in browsable:
                raise InputError(
                    f"The account {account.get('displayName')} may administer the project {key!r} at "
                    f"{self.place}, but sees none of its issues. Grant it Browse projects."
                )
            # Jira also answers to a project's id and former keys, which the releases' names do not follow.
            if project is None or project["key"].casefold() != key.casefold():
                seen = [each["key"] for each in jira.projects()]
                hint = (
                    near_miss(project["key"] if project else key.upper(), seen)
                    or f"It sees {listed(seen) or 'none'}."
                )
                raise InputError(
                    f"The account {account.get('displayName')} sees no project with the key {key!r} at "
                    f"{self.place}. {hint} Correct projects under [tracker], or grant it Browse projects."
                )
        if not (projects := list({x["id"]: x for x in found.values() if x}.values()) or jira.projects()):
            raise SrgmError(f"The account sees no project at {self.place}. Grant it Browse projects.")
        jira.project_keys = [each["key"] for each in projects]
        return projects

    @property
    def _in_projects(self) -> str:
        return f"project in ({', '.join(json.dumps(x['key'], ensure_ascii=False) for x in self._projects)})"

    @cached_property
    def _known_fields(self) -> list[Json]:
        ours = (None, *(each["id"] for each in self._projects))
        return [
            each for each in self.client.get(f"{self.client.root}/field") if kept.project_of(each) in ours
        ]

    @cached_property
    def _fields(self) -> kept.Fields:
        return kept.Fields(self.chosen, self._known_fields)

    @cached_property
    def _type_ids(self) -> dict[str, set[str]]:
        """By name. Ids go into the JQL, as names may be translated."""
        lists = [each.get("issueTypes") for each in self._projects]
        types = (
            [x for own in lists for x in own or ()]
            if all(lists)
            else self.client.get(f"{self.client.root}/issuetype")
        )
        ours, found = (None, *(each["id"] for each in self._projects)), defaultdict(set)
        for each in types:
            if kept.project_of(each) in ours:
                found[each.get("untranslatedName") or each["name"]].add(each["id"])
        return found

    def _of_types(self, names: Iterable[str]) -> str:
        return f"issuetype in ({', '.join(sorted(key for name in names for key in self._type_ids[name]))})"

    def _checked(self, table: SourceTable) -> str | None:
        """The user's JQL for this table."""
        jql: str | None = getattr(self.tracker, table.setting).jql
        for mistake in self.client.mistakes_in(jql) if jql and self._account else ():
            # A version or a component that it names may have been deleted, or be yet to come.
            if not re.match(r"(?i)(?:a|the) value\b.*not exist", mistake):
                raise InputError(
                    f"Jira finds a mistake in jql under [{table.section}]: {mistake} The JQL was: {jql}"
                )
            log.warning("jql under [%s]: %s", table.section, mistake)
        return jql

    @cached_property
    def _reports_jql(self) -> str | None:
        return self._checked(REPORTS)

    @cached_property
    def _statuses(self) -> dict[str, Json]:
        return self.client.statuses()

    def _narrowed(self, names: Iterable[str]) -> str:
        own = self._reports_jql
        return f"{self._in_projects} AND {self._of_types(names)}" + (f" AND ({own})" if own else "")

    @cached_property
    def _types(self) -> list[IssueType]:
        counts = {name: self.client.count(self._narrowed([name])) for name in self._type_ids}
        if not any(counts.values()):
            self.client.myself()
            raise InputError(
                f"{self.place} has no issue that this account may see, for {self._narrowed(counts)[:300]}. "
                "Check projects, jql and the account's permissions."
            )
        return judge_types(
            {name: n for name, n in counts.items() if n}, self.tracker.reports.bug_types, self.place
        )

    @property
    def _bug_jql(self) -> str:
        own = self.tracker.reports.bug_types
        # A type is searched even if its count, which lags, is still 0.
        return self._narrowed(name for name in self._type_ids if self._types and counts_as_bug(name, own))

    @cached_property
    def _bugs(self) -> list[Record]:
        team_managed = {each["key"] for each in self._projects if each.get("simplified")}

        def records_of(issues: Sequence[Json]) -> Iterator[Record]:
            histories = self.client.histories(issues)
            for issue in issues:
                is_team_managed = issue["fields"]["project"]["key"] in team_managed
                history = histories.get(issue["id"], ())
                yield kept.bug_record(
                    issue, history, self._fields, is_team_managed, self._statuses if history else {}
                )

        return self._synced(REPORTS, "bugs", self._bug_jql, self._fields.of_bugs, records_of)

    @cached_property
    def _tests(self) -> list[Record]:
        def records_of(issues: Sequence[Json]) -> Iterator[Record]:
            return (kept.work_record(issue, self.client.worklogs(issue), self._fields) for issue in issues)

        types = [name for name in self._type_ids if name.lower() in kept.TEST_TYPES]
        usual = f"{self._of_types(types)} OR " * bool(types) + f'labels = "{TEST_LABEL}"'
        jql = f"{self._in_projects} AND ({self._checked(TEST_HOURS) or usual})"
        return self._synced(TEST_HOURS, "test issues", jql, self._fields.of_tests, records_of)

    def _synced(
        self,
        table: SourceTable,
        what: str,
        jql: str,
        fields: Sequence[str],
        records_of: Callable[[Sequence[Json]], Iterable[Record]],
    ) -> list[Record]:
        account = self._account.get("accountId") or self._account.get("key")
        own_jql = getattr(self.tracker, table.setting).jql
        # An unused found_by is left out, or a copy from before that column existed would be read anew.
        roles = {x: name for x, name in self.chosen.items() if x != "title" and (name or x != "found_by")}
        identity = [self.place, account, self.tracker.projects, own_jql, fields, roles]
        titles = self._fields.ids["title"] if table is REPORTS else []
        with kept_mirror(self.tracker.cache, identity, self.reading, " ".join(titles)) as mirror:
            JiraSync(self.client, mirror, what, jql, sorted({*fields, *titles}), records_of).run()
            return [mirror.records[key] for key in sorted(mirror.records, key=int)]

    def _versions(self) -> Iterator[Row]:
        for project in self._projects:
            for version in self.client.get(f"{self.client.root}/project/{project['key']}/versions"):
                day = version.get("releaseDate")
                ended = day if version.get("released") else None
                yield {
                    "project": project["key"],
                    "release_id": version["name"],
                    "qa_end": ended,
                    "planned_end": day,
                }

    def _named(self) -> set[tuple[str, str]] | None:
        if self.tracker.is_by_date or self._fields.release_is_version:
            return None
        return {(record["project"], name) for record in self._bugs for name in record["releases"]}

    def _survey(self) -> Iterator[str]:
        jira, account = self.client, self._account
        address = account.get("emailAddress") or account.get("name")
        kind = "Cloud" if jira.is_cloud else "Data Center"
        yield (
            f"Logged in to Jira {kind} as {account.get('displayName')}"
            + f" ({address})" * bool(address)
            + "."
        )
        yield (
            f"It sees the projects {listed([each['key'] for each in jira.projects()], 50) or '(none)'}. "
            "Issues and work logs that are hidden from it are left out without a sign."
        )
        bugs = jira.count(self._bug_jql)
        for role, likely in _LIKELY_NAMES.items():
            yield f"Fields that could hold the {role}, and how many of the {bugs:,} bugs have them:"
            for each in self._known_fields:
                is_version = role == "release" and kept.kind_of(each) == "version"
                is_fit = kept.kind_of(each) not in ("user", "date", "datetime")
                if is_version or (is_fit and re.search(likely, each["name"], re.IGNORECASE)):
                    yield f'- "{each["name"]}" ({each["id"]}): {self._filled(each)}'

    def _filled(self, field: Json) -> str:
        clauses = sorted(field.get("clauseNames") or (), key=lambda name: not name.startswith("cf["))
        # Not every field can be searched.
        with suppress(InputError):
            if clauses:
                return f"{self.client.count(f'{self._bug_jql} AND {clauses[0]} is not EMPTY'):,}"
        return "not known"
