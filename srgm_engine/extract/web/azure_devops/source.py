"""A tracker's tables from Azure DevOps."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import UTC, datetime
from functools import cached_property
from typing import NamedTuple

from srgm_engine.config.tracker import SourceSettings, TrackerSettings
from srgm_engine.errors import InputError, near_miss
from srgm_engine.extract.columns import RELEASES, REPORTS, SourceTable
from srgm_engine.extract.issue_types import NoBugsError, counts_as_bug, gravest, is_other_type, judge_types
from srgm_engine.extract.rows import IssueType, Reading, Rows
from srgm_engine.extract.web.azure_devops import records as kept
from srgm_engine.extract.web.azure_devops.areas import hidden_areas
from srgm_engine.extract.web.azure_devops.client import AzureDevOpsClient
from srgm_engine.extract.web.azure_devops.iterations import (
    bare_version,
    finish_dates,
    is_version,
    versions_in,
)
from srgm_engine.extract.web.azure_devops.sync import AzureDevOpsSync
from srgm_engine.extract.web.client import Json, Refusal
from srgm_engine.extract.web.mirror import Record, kept_mirror
from srgm_engine.extract.web.source import Row, WebSource, as_text, from_labels, in_one_text, is_label_pattern
from srgm_engine.files.origin import listed

_USUAL = {
    "release_id": "Found In",
    "severity": "Severity",
    "component": "Area Path",
    "fix_version": "Iteration Path",
}
# These names mean the built-in fields, also on a server in another language.
_BUILT_IN = {
    "found in": "Microsoft.VSTS.Build.FoundIn",
    "severity": "Microsoft.VSTS.Common.Severity",
    "priority": "Microsoft.VSTS.Common.Priority",
    "area path": kept.AREA,
    "iteration path": kept.ITERATION,
    "title": "System.Title",
}
_LIKELY_NAMES = "version|release|found|build|iteration path|sever|priorit|impact"
FOR_BASIC = (
    'The Basic process has no Bug. If the Issues are bugs, set bug_types = ["Issue"] under '
    f'[{REPORTS.section}], and severity = "Priority" under [{REPORTS.section}.columns].'
)


class _Project(NamedTuple):
    name: str
    bugs: Mapping[str, Record]
    # For each type of bug, the category of each state.
    categories: Mapping[str, Mapping[str, str]]
    # How many work items it has of each type that may be a kind of bug.
    type_counts: Counter[str]


class AzureDevOpsSource(WebSource):
    client: AzureDevOpsClient

    def __init__(self, tracker: TrackerSettings, reading: Reading) -> None:
        super().__init__(tracker, reading, _USUAL)
        self.client = AzureDevOpsClient(tracker, reading)

    def find_project(self, name: str) -> bool:
        return bool(self.client.work_item_types(name))

    def _read(self, wanted: SourceTable, settings: SourceSettings) -> Rows:
        if wanted is not RELEASES:
            rows = self._rows(wanted, settings, ("project", *REPORTS.columns), self._bug_rows())
            rows.issue_types = self._issue_types
            rows.hidden_areas = {each.name: hidden_areas(self.client, each.name) for each in self._projects}
            self._require_chosen_fields(rows)
            return rows
        named, iterations = None, list(self._iterations())
        if not self.tracker.is_by_date:
            named = {
                (project.name, release)
                for project in self._projects
                for bug in project.bugs.values()
                for release in self._values("release_id", bug)
            }
            iterations += _under_other_spellings(iterations, named)
        rows = self._releases(iterations, named, settings)
        rows.has_inferred_ends = not self.tracker.releases.git
        return rows

    def _require_chosen_fields(self, rows: Rows) -> None:
        """A field may exist in the organisation, and not on these bugs."""
        for role in {"severity", "release_id"} & self.tracker.reports.columns.keys():
            if self.chosen[role] and len(rows.frame) and not rows.text(role).count():
                raise InputError(
                    f'No bug has "{self.chosen[role]}", which {role} under [{REPORTS.section}.columns] names.'
                )

    @cached_property
    def _known_fields(self) -> list[Json]:
        fields = (x for name in self.tracker.projects for x in self.client.call(name, "fields")["value"])
        return list({each["referenceName"]: each for each in fields}.values())

    @cached_property
    def _fields(self) -> dict[str, str]:
        """The reference name of the field that holds each role."""
        return {role: self._field(role, name) for role, name in self.chosen.items() if name}

    def _field(self, role: str, name: str) -> str:
        wanted, setting = name.strip().casefold(), f"{role} under [{REPORTS.section}.columns]"
        if is_label_pattern(name) and role != "title":
            return kept.TAGS
        if wanted in _BUILT_IN and (wanted == "title") == (role == "title"):
            return _BUILT_IN[wanted]
        for each in self._known_fields:
            if wanted in (each["name"].casefold(), each["referenceName"].casefold()):
                if _is_private(each) and (role, each["referenceName"]) != ("title", _BUILT_IN["title"]):
                    raise InputError(
                        f'"{name}" holds prose or people, which are not stored. Correct {setting}.'
                    )
                return str(each["referenceName"])
        hint = near_miss(name, [x["name"] for x in self._known_fields]) or "`srgm check` lists likely ones."
        raise InputError(f'Azure DevOps has no field "{name}", which {setting} names. {hint}')

    @cached_property
    def _projects(self) -> list[_Project]:
        return [self._project(name) for name in {x.lower(): x for x in self.tracker.projects}.values()]

    def _project(self, name: str) -> _Project:
        azure, own_types = self.client, self.tracker.reports.bug_types
        try:
            types = {each["name"]: each for each in azure.work_item_types(name)}
        except Refusal as refusal:
            raise refusal.with_advice(
                "Check projects, and that api ends with the organisation or the "
                "collection, as in https://dev.azure.com/acme."
            ) from None
        bug_types = sorted(each for each in types if counts_as_bug(each, own_types))
        # A team may have a type of its own for bugs, under a name that no rule knows.
        unknown = [each for each in types if each not in bug_types and not is_other_type(each)]
        counts = Counter({each: azure.count_up_to_a_limit(name, each) for each in unknown if not own_types})
        if not bug_types:
            advice = FOR_BASIC if "Issue" in types else f"List them as bug_types under [{REPORTS.section}]."
            raise NoBugsError(f"{name} has no type for bugs, only {listed(sorted(types))}. {advice}")

        roles = {field for role, field in self._fields.items() if role != "title"}
        fields, title = sorted({*kept.OF_EVERY_BUG, *roles}), self._fields.get("title", "")
        identity = [self.place, name.lower(), bug_types, fields]
        with kept_mirror(self.tracker.cache, identity, self.reading, title) as mirror:
            AzureDevOpsSync(azure, mirror, name, bug_types, [*fields, *filter(None, [title])]).run()
        counts.update(each["fields"][kept.TYPE] for each in mirror.records.values())
        if not counts.total():
            raise InputError(
                f"{name} shows no bugs to this token. Check projects, and that its account may view the work "
                "items of every area."
            )
        categories = {each: azure.state_categories(name, types[each]) for each in bug_types}
        return _Project(name, mirror.records, categories, +counts)

    @cached_property
    def _issue_types(self) -> list[IssueType]:
        counts = sum((each.type_counts for each in self._projects), Counter[str]())
        return judge_types(counts, self.tracker.reports.bug_types, self.place)

    def _values(self, role: str, bug: Record) -> list[str]:
        field = self._fields.get(role, "")
        if is_label_pattern(self.chosen[role]):
            return from_labels(self.chosen[role], kept.tags_of(bug["fields"]))
        if (value := bug["fields"].get(field)) is None:
            return []
        if field == kept.ITERATION and role in ("release_id", "fix_version"):
            return versions_in(value)[: 1 if role == "release_id" else None]
        return list(filter(None, [as_text(value)]))

    def _bug_rows(self) -> Iterator[Row]:
        for project in self._projects:
            for key in sorted(project.bugs, key=int):
                bug = project.bugs[key]
                row = kept.life_of(bug, project.categories[bug["fields"][kept.TYPE]]) | {
                    "project": project.name,
                    "report_id": key,
                    "reported_at": bug["fields"].get(kept.CREATED),
                    "severity": gravest(self._values("severity", bug)),
                    "component": min(self._values("component", bug), default=None),
                    **{x: in_one_text(self._values(x, bug)) for x in ("fix_version", "found_by", "title")},
                }
                for release in dict.fromkeys(self._values("release_id", bug)) or [None]:
                    yield row | {"release_id": release}

    def _iterations(self) -> Iterator[Row]:
        """Nothing marks an iteration as shipped. So one whose last day is over has, unless tags can tell."""
        has_tags = bool(self.tracker.releases.git)
        for project in self._projects:
            tree = self.client.tree(project.name, "iterations")
            today = f"{datetime.fromtimestamp(self.client.now, UTC):%Y-%m-%d}"
            for name, day in finish_dates(tree).items():
                if is_version(name) or not has_tags:
                    ended = day if day and day < today and not has_tags else None
                    yield {"project": project.name, "release_id": name, "qa_end": ended, "planned_end": day}

    def _survey(self) -> Iterator[str]:
        likely = [
            each["name"]
            for each in self._known_fields
            if re.search(_LIKELY_NAMES, each["name"], re.IGNORECASE) and not _is_private(each)
        ]
        yield f"Fields that could hold the release or the severity: {listed(sorted(likely))}."
        for project in self._projects:
            areas = Counter(bug["fields"].get(kept.AREA) for bug in project.bugs.values())
            within = ", ".join(f"{area} ({count:,})" for area, count in areas.most_common(30) if area)
            yield (
                f"The token sees {len(project.bugs):,} bugs in {project.name}"
                + f": {within}" * bool(within)
                + "."
            )


def _under_other_spellings(iterations: Sequence[Row], named: Collection[tuple[str, str]]) -> list[Row]:
    """Found In is free text, so its 4.1 takes the dates of the iteration "Release 4.1" or "Shop 4.1"."""
    spelt = defaultdict(list)
    for each in iterations:
        spelt[each["project"], bare_version(each["release_id"], each["project"])].append(each)
    return [
        alike[0] | {"release_id": name}
        for project, name in named
        if len(alike := spelt[project, bare_version(name, project)]) == 1
    ]


def _is_private(field: Json) -> bool:
    is_prose = field.get("type") in ("html", "plainText", "history")
    return is_prose or bool(field.get("isIdentity")) or field["referenceName"] == _BUILT_IN["title"]
