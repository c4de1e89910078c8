"""The whole configuration, and each release's view of it."""

import json
from collections.abc import Mapping
from datetime import date
from typing import Annotated, Any, Self, TypeVar

from pydantic import BeforeValidator, Field, model_validator

from srgm_engine.config.alerts import AlertSettings, Recipients, Webhook
from srgm_engine.config.classify import ClassifySettings
from srgm_engine.config.criteria import CriteriaByDate, CriteriaSettings
from srgm_engine.config.fit import FitSettings, check_fit_settings
from srgm_engine.config.operations import ReportSettings, RunSettings, WarehouseSettings
from srgm_engine.config.schedule import ScheduleSettings, Timetable
from srgm_engine.config.section import Day, Section
from srgm_engine.config.stability import StabilitySettings
from srgm_engine.config.tracker import TrackerSettings
from srgm_engine.config.weeks import CalendarSettings, GroupingSettings

SectionT = TypeVar("SectionT", bound=Section)


class ReleaseFacts(Section):
    qa_start: Day | None = None
    qa_end: Day | None = None
    planned_hours: float | None = Field(None, gt=0)
    planned_end: Day | None = None
    expected_defects: float | None = Field(None, gt=0)


def _with_reasons(waivers: Any) -> Any:
    if not isinstance(waivers, Mapping):
        raise ValueError('write a section, with a line such as SHOP-12 = "Only on the old page" for each')
    for report_id, reason in waivers.items():
        if not (isinstance(reason, str) and reason.strip()):
            raise ValueError(
                f'give {report_id} a reason in quotes, such as "Only on the old page"; '
                "an id with a dot in it needs quotes too"
            )
    return {str(report_id).strip(): " ".join(reason.split()) for report_id, reason in waivers.items()}


class ReleaseSettings(ReleaseFacts, FitSettings, GroupingSettings):
    """A `[releases."X"]` section: the tracker's facts, and any key of `[fit]` or `[grouping]`."""

    to: Recipients = ()
    webhooks: tuple[Webhook, ...] | None = None
    # The releases to learn from; unset, the earlier ones of its project.
    similar_to: tuple[str, ...] | None = None
    criteria: CriteriaSettings = CriteriaSettings()
    # By report id, why it does not block this release.
    waivers: Annotated[Mapping[str, str], BeforeValidator(_with_reasons)] = Field(default_factory=dict)


class ForecastSettings(Section):
    learn_from_history: bool = True


class Settings(Section):
    tracker: TrackerSettings
    warehouse: WarehouseSettings = Field({}, validate_default=True)
    calendar: CalendarSettings = CalendarSettings()
    classify: ClassifySettings = ClassifySettings()
    grouping: GroupingSettings = GroupingSettings()
    fit: FitSettings = FitSettings()
    stability: StabilitySettings = StabilitySettings()
    forecast: ForecastSettings = ForecastSettings()
    criteria: CriteriaSettings = CriteriaSettings()
    alerts: AlertSettings = Field({}, validate_default=True)
    report: ReportSettings = ReportSettings()
    schedule: ScheduleSettings = ScheduleSettings()
    run: RunSettings = RunSettings()
    releases: Mapping[str, ReleaseSettings] = Field(default_factory=dict)
    # Where it was loaded from, for failure mail.
    _origin: str = "not from a file"

    def fit_for(self, release_id: str) -> FitSettings:
        return _overlay(self.fit, self.releases.get(release_id))

    def grouping_for(self, release_id: str) -> GroupingSettings:
        return _overlay(self.grouping, self.releases.get(release_id))

    def criteria_for(self, release_id: str) -> CriteriaSettings:
        own = self.releases.get(release_id)
        criteria = _overlay(self.criteria, own.criteria if own else None)
        if self.tracker.names_fix_version and "max_open_must_fix" not in criteria.model_fields_set:
            criteria = criteria.model_copy(update={"max_open_must_fix": 0})
        return CriteriaByDate.of(criteria) if self.tracker.is_by_date else criteria

    def waivers_for(self, release_id: str) -> Mapping[str, str]:
        own = self.releases.get(release_id)
        return own.waivers if own else {}

    def criteria_as_json(self, release_id: str) -> str:
        """Every key that can change a decision, by which the gate notices an edit."""
        keys = self.criteria_for(release_id).model_dump(exclude={"level", "quiet_hours"})
        keys |= {"waivers": dict(sorted(self.waivers_for(release_id).items()))}
        keys |= {"customer_sources": sorted(own)} if (own := self.classify.customer_sources) else {}
        return json.dumps(keys | {"names_fix_version": self.tracker.names_fix_version})

    def similar_to(self, release_id: str) -> tuple[str, ...] | None:
        """The releases to learn from; None stands for the earlier ones of its project."""
        own = self.releases.get(release_id)
        return (own.similar_to if own else None) if self.forecast.learn_from_history else ()

    def recipients_for(self, release_id: str) -> tuple[str, ...]:
        own = self.releases.get(release_id)
        return own.to if own and own.to else self.alerts.to

    def webhooks_for(self, release_id: str) -> tuple[Webhook, ...]:
        own = self.releases.get(release_id)
        return own.webhooks if own and own.webhooks is not None else self.alerts.webhooks

    @property
    def all_webhooks(self) -> list[Webhook]:
        own = [hook for each in self.releases.values() for hook in each.webhooks or ()]
        return list(
            {x.name: x for x in (*self.alerts.webhooks, *self.alerts.webhooks_of_operator, *own)}.values()
        )

    @property
    def origin(self) -> str:
        return self._origin

    @property
    def timetable(self) -> Timetable:
        return Timetable(self.schedule.cron, self.schedule.timezone or self.calendar.timezone)

    def model_post_init(self, context: Any) -> None:
        self._origin = (context or {}).get("origin", self._origin)

    @model_validator(mode="after")
    def _customer_sources_need_their_column(self) -> Self:
        reports = self.tracker.reports
        if self.classify.customer_sources and not reports.columns.get("found_by"):
            if "found_by" in reports.columns:
                raise ValueError("customer_sources needs the column found_by, which is turned off")
            reports = reports.model_copy(update={"columns": {**reports.columns, "found_by": "found_by"}})
            vars(self)["tracker"] = self.tracker.model_copy(update={"reports": reports})
        return self

    @model_validator(mode="after")
    def _tracker_file_is_only_read(self) -> Self:
        tracker, url = self.tracker, self.warehouse.url
        sources = (tracker, tracker.reports, tracker.test_hours, tracker.releases)
        if url.get_secret_value().startswith("sqlite") and any(source.url == url for source in sources):
            raise ValueError(
                "the warehouse is the tracker's own SQLite file; give it another under [warehouse]"
            )
        return self

    @model_validator(mode="after")
    def _nobody_vouches_for_the_future(self) -> Self:
        if (self.tracker.complete_through or date.min) > self.calendar.today():
            raise ValueError("complete_through is in the future; give the last day that you have checked")
        return self

    @model_validator(mode="after")
    def _some_criterion_is_left(self) -> Self:
        sections = {f'releases."{name}".criteria': self.criteria_for(name) for name in self.releases}
        for section, criteria in {"criteria": self.criteria_for(""), **sections}.items():
            if not criteria.targets:
                raise ValueError(
                    f"[{section}]: every criterion is turned off, so anything would be ready; "
                    "set one, such as max_open_critical = 0"
                )
        return self

    @model_validator(mode="after")
    def _model_settings_agree(self) -> Self:
        for release_id in (None, *self.releases):
            try:
                check_fit_settings(self.fit if release_id is None else self.fit_for(release_id))
            except ValueError as error:
                section = "fit" if release_id is None else f'releases."{release_id}"'
                raise ValueError(f"[{section}]: {error}") from None
        return self


def _overlay(general: SectionT, own: Section | None) -> SectionT:
    """The general section, with the keys that a release sets for itself."""
    keys = own.model_fields_set & type(general).model_fields.keys() if own else set()
    return general.model_copy(update={key: getattr(own, key) for key in keys}) if keys else general
