"""The `[tracker]` section: where reports, test hours and releases come from."""

import re
from collections.abc import Iterable
from itertools import accumulate, product
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from srgm_engine.config.links import LinkTemplate, link_to
from srgm_engine.config.section import ConfigPath, Day, Section, config_folder
from srgm_engine.config.urls import ApiAddress, DatabaseUrl, Token
from srgm_engine.config.web_services import WEB_SERVICES
from srgm_engine.config.weeks import TimeZone, lower_case

_FILE_OPTIONS = ("sheet", "encoding", "decimal", "version_separator")
_HOURS_OPTIONS = ("hours_unit", "hours_are")
Files = Annotated[
    tuple[ConfigPath, ...], BeforeValidator(lambda value: [value] if isinstance(value, str | Path) else value)
]


def _compiled(pattern: str) -> re.Pattern[str]:
    try:
        return re.compile(pattern)
    except re.error as error:
        raise ValueError(f"'{pattern}' is not a regular expression: {error}") from None


class VersionPattern(Section):
    """Puts every version that `match` fits as a whole into `release`, which may name its groups."""

    match: str
    # Empty for a word that stands for no version.
    release: str = r"\1"

    @model_validator(mode="before")
    @classmethod
    def _from_bare_pattern(cls, value: Any) -> Any:
        return {"match": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _compiles(self) -> Self:
        pattern = _compiled(self.match)
        try:
            pattern.sub(self.release, "")
        except (re.error, IndexError):
            raise ValueError(
                f"release '{self.release}' names a group that '{self.match}' lacks; "
                "put the release's part of the version in parentheses, or give the release a fixed name"
            ) from None
        return self


class SourceSettings(Section):
    """One of reports, test hours and releases. With nothing set, it is the preset's query on the tracker."""

    enabled: bool = True
    url: DatabaseUrl | None = None
    # A SELECT, or the path of a .sql file that holds one.
    query: str | None = Field(default=None, min_length=1)
    # Through Jira's API: narrows the bugs, or chooses the issues whose work logs are test hours.
    jql: str | None = None
    # Through GitLab's API: the labels of the issues whose time logs are test hours.
    labels: tuple[str, ...] = ()
    # Through Azure DevOps's API: areas that the token may not view, and that hold no bugs of the product.
    ignored_hidden_areas: tuple[str, ...] = ()
    # One file or several; * and ? in a name stand for any characters.
    file: Files = ()
    sheet: str | None = None
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    day_first: bool | None = None
    # The zone of this source's timestamps that name none.
    timezone: TimeZone | None = None
    # What stands between several versions in one cell.
    version_separator: str | None = Field(default=None, min_length=1)
    # Takes versions that are stored as numbers at face value, although 3.10 would have become 3.1.
    numeric_versions: bool = False
    # The issue types that are problem reports, where the usual words do not fit.
    bug_types: tuple[str, ...] = ()
    # Whether a file's rows with an empty issue type count. They do until it is set.
    untyped_are_bugs: bool | None = None
    # For test hours: what a bare number is, whether it is a running total, and the length of 1d and 1w.
    hours_unit: Literal["milliseconds", "seconds", "minutes", "hours", "days"] | None = None
    hours_are: Literal["cumulative", "per-period"] | None = None
    hours_per_day: float | None = Field(default=None, gt=0, le=24)
    days_per_week: float | None = Field(default=None, gt=0, le=7)
    # Leaves out the rows whose date or hours cannot be read, however many they are.
    skip_unreadable: bool = False
    # The source's own name for a generic column; "" ignores the column.
    columns: dict[str, str] = Field(default_factory=dict)

    @field_validator("query")
    @classmethod
    def _sql_file_from_config_folder(cls, query: str | None, info: ValidationInfo) -> str | None:
        return str(config_folder(info) / query.strip()) if query and _names_sql_file(query) else query

    @field_validator("jql")
    @classmethod
    def _is_one_condition(cls, jql: str | None) -> str | None:
        """It is put in parentheses, and must not reach out of them."""
        jql = jql or ""
        bare = re.sub(r"""(?s)\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'""", lambda x: "_" * len(x[0]), jql)
        bare = re.split(r"(?i)\border\s+by\b", bare)[0]
        depths = [0, *accumulate((char == "(") - (char == ")") for char in bare)]
        if min(depths) < 0 or depths[-1] or re.search(r"""["'\\]""", bare):
            raise ValueError("a quote or parenthesis has no partner")
        return jql[: len(bare)].strip() or None

    @model_validator(mode="after")
    def _file_or_database(self) -> Self:
        if self.file and (self.url or self.query):
            raise ValueError("set either file, or url and query, but not both")
        for option in _FILE_OPTIONS:
            if not self.file and getattr(self, option) not in (None, ""):
                raise ValueError(f"{option} applies to a file, and no file is set")
        if self.hours_unit == "days" and not self.hours_per_day:
            raise ValueError('hours_unit = "days" needs hours_per_day')
        return self

    @property
    def query_is_file(self) -> bool:
        return self.query is not None and _names_sql_file(self.query)


class ReleaseSourceSettings(SourceSettings):
    """`[tracker.releases]`, which can also take ship days from tags."""

    git: ConfigPath | None = None
    # The tags that are releases, in the clone or on GitHub or GitLab. Its group is the version.
    tags: str | None = Field(default=None, min_length=1)

    @field_validator("tags")
    @classmethod
    def _has_at_most_one_group(cls, tags: str | None) -> str | None:
        if (groups := _compiled(tags or "").groups) > 1:
            raise ValueError(
                f"'{tags}' has {groups} groups; keep the one around the version, and write (?:...) for others"
            )
        return tags


def _names_sql_file(query: str) -> bool:
    return query.strip().lower().endswith(".sql") and not re.search(r"\n|\bselect\s", query.strip(), re.I)


def _known_preset(preset: str) -> str:
    if preset not in (presets := ("generic", *WEB_SERVICES, "bugzilla", "redmine")):
        raise ValueError(f"must be {_any_of(presets)}")
    return preset


def _any_of(words: Iterable[str]) -> str:
    *others, last = (f'"{word}"' for word in words)
    return f"{', '.join(others)} or {last}"


class TrackerSettings(Section):
    url: DatabaseUrl | None = None
    preset: Annotated[str, AfterValidator(_known_preset)] = "generic"
    # The tracker's web API, in place of url. Only Jira Cloud has a user.
    api: ApiAddress | None = None
    user: str | None = Field(default=None, min_length=1)
    token: Token | None = None
    ca_file: ConfigPath | None = None
    # Where the issues read through the API are kept for the next run.
    cache: ConfigPath = Field(Path("tracker-cache"), validate_default=True)
    # Short for `file` under [tracker.reports].
    file: Files = ()
    projects: tuple[Annotated[str, Field(min_length=1)], ...] = ()
    # For each query, and for connecting.
    timeout_seconds: float = Field(default=300, gt=0, le=86_400)
    # The zone of the tracker's timestamps that name none, where it is not the calendar's.
    timezone: TimeZone | None = None
    # The user's word that no report up to this day is missing, however the export or a silence looks.
    complete_through: Day | None = None
    version_patterns: tuple[VersionPattern, ...] = ()
    # The address of a report's page, with {report_id} in it. An API knows its own.
    link: LinkTemplate | None = None
    # Whether a report belongs to the releases that it names, or to the one in test when it was filed.
    assign_by: Annotated[Literal["version", "date"], BeforeValidator(lower_case)] = "version"
    reports: SourceSettings = SourceSettings()
    test_hours: SourceSettings = SourceSettings()
    releases: ReleaseSourceSettings = ReleaseSourceSettings()

    @model_validator(mode="before")
    @classmethod
    def _file_is_the_reports_file(cls, values: Any) -> Any:
        if not isinstance(values, dict) or not values.get("file"):
            return values
        reports = values.get("reports", {})
        if not isinstance(reports, dict) or any(reports.get(key) for key in ("file", "url", "query")):
            raise ValueError(
                "file under [tracker] names the reports, and so does [tracker.reports]; keep one"
            )
        return {**values, "file": (), "reports": {**reports, "file": values["file"]}}

    @field_validator("projects", "version_patterns", mode="before")
    @classmethod
    def _one_is_a_list_of_one(cls, value: Any) -> Any:
        return [value] if isinstance(value, str) else value

    @model_validator(mode="after")
    def _sources_are_complete(self) -> Self:
        if not self.reports.enabled:
            raise ValueError("reports cannot be turned off; remove enabled from [tracker.reports]")
        if not (self.url or self.api or self.reports.url or self.reports.file):
            raise ValueError(
                "name a source of reports: under [tracker], set file to an export or url to a database, "
                "or api to the tracker's web API"
            )
        for name, option in product(("reports", "releases"), _HOURS_OPTIONS):
            if getattr(getattr(self, name), option):
                raise ValueError(f"{option} belongs under [tracker.test_hours]")
        for name in ("test_hours", "releases"):
            source: SourceSettings = getattr(self, name)
            has_place = source.file or source.url or self.url or source.jql or source.labels
            is_set = source.model_dump(exclude_defaults=True, exclude={"git", "tags"})
            if source.enabled and is_set and not has_place:
                raise ValueError(f"[tracker.{name}] needs a file, or a url there or under [tracker]")
        service = WEB_SERVICES.get(self.preset)
        has_tags = self.releases.git or (service and service.has_tags and self.uses_api(self.releases))
        if self.releases.enabled and self.releases.tags and not has_tags:
            raise ValueError(
                "tags under [tracker.releases] needs git, the folder of a clone, or GitHub's or GitLab's api"
            )
        return self

    @property
    def is_by_date(self) -> bool:
        return self.assign_by == "date"

    @property
    def names_fix_version(self) -> bool:
        """Whether the configuration itself names that column. Only then may it free a critical defect."""
        return bool(self.reports.columns.get("fix_version"))

    def link_to(self, project: str, report_id: str) -> str | None:
        if self.link or not (self.api and self.uses_api(self.reports)):
            return self.link and link_to(self.link, project, report_id)
        # Where all bugs form one release, they have no project.
        only = self.projects[0] if len({name.lower() for name in self.projects}) == 1 else ""
        return WEB_SERVICES[self.preset].link(self.api, project or only, report_id)

    def uses_api(self, source: SourceSettings) -> bool:
        return bool(self.api and source.enabled and not (source.file or source.url))

    @model_validator(mode="after")
    def _api_is_complete(self) -> Self:
        for name in ("reports", "test_hours", "releases"):
            source: SourceSettings = getattr(self, name)
            if source.query and self.uses_api(source):
                raise ValueError(f"query under [tracker.{name}] is SQL, and needs a url there; JQL is jql")
            is_jira = self.preset == "jira" and self.uses_api(source) and name != "releases"
            if source.jql and source.enabled and not is_jira:
                raise ValueError("jql applies to reports and test hours that are read through Jira's api")
            has_labels = self.preset in ("github", "gitlab") and self.uses_api(source)
            if not source.file and source.untyped_are_bugs not in (None, False if has_labels else None):
                raise ValueError("untyped_are_bugs applies to a file; on GitHub and GitLab, it may be false")
            is_gitlab = self.preset == "gitlab" and self.uses_api(source) and name == "test_hours"
            if source.labels and source.enabled and not is_gitlab:
                raise ValueError("labels applies to test hours from GitLab's api; for bugs, set bug_types")
            is_azure = self.preset == "azure_devops" and self.uses_api(source) and name == "reports"
            if source.ignored_hidden_areas and not is_azure:
                raise ValueError("ignored_hidden_areas applies to reports from the api of Azure DevOps")
        if not self.api:
            return self
        if self.url:
            raise ValueError(
                "set either api or url; a database of hours has its url under [tracker.test_hours]"
            )
        if not (service := WEB_SERVICES.get(self.preset)):
            raise ValueError(f"api needs preset = {_any_of(WEB_SERVICES)}")
        if (
            self.preset == "jira"
            and not self.user
            and re.match(r"\w+://[^/]*\.atlassian\.(net|com)", self.api)
        ):
            raise ValueError("Jira Cloud needs user, the mail address of the token's account")
        form = service.project_form
        if form and not (self.projects and all(re.fullmatch(form, name) for name in self.projects)):
            raise ValueError(f'name the projects, as in projects = ["{service.project_example}"]')
        return self
