"""The `[calendar]` and `[grouping]` sections."""

from datetime import date, datetime, timedelta
from difflib import get_close_matches
from typing import Annotated, Any, Literal, get_args
from zoneinfo import ZoneInfo, available_timezones

from pydantic import AfterValidator, BeforeValidator, Field

from srgm_engine.config.section import Section

Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]

# The longest series of weeks: twenty years.
MAX_WEEKS = 1040


def _known_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        near = get_close_matches(name, available_timezones(), n=1, cutoff=0.5) or ["Europe/Berlin"]
        raise ValueError(f"{name!r} is not a time zone; use a name such as {near[0]!r}") from None
    return name


def lower_case(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def last_weekday(weekday: Weekday, day: date) -> date:
    """On or before `day`."""
    return day - timedelta(days=(day.weekday() - get_args(Weekday).index(weekday)) % 7)


TimeZone = Annotated[str, AfterValidator(_known_zone)]


class CalendarSettings(Section):
    timezone: TimeZone = "UTC"
    week_starts: Annotated[Weekday, BeforeValidator(lower_case)] = "monday"

    def today(self) -> date:
        return datetime.now(ZoneInfo(self.timezone)).date()

    def start_of_week(self, day: date) -> date:
        return last_weekday(self.week_starts, day)


class GroupingSettings(Section):
    # Wood (1996) gained nothing by lowering it.
    rerun_weight: float = Field(1.0, ge=0, le=1)
    teams: tuple[str, ...] = ()
    # The model delayed_s was meant for resolved_at (Ohba, 1984).
    defect_date: Literal["reported_at", "resolved_at"] = "reported_at"
