"""The figures of a decision, each beside that of the last releases."""

from collections.abc import Callable
from typing import Any, NamedTuple

from srgm_engine.config.criteria import limit_after
from srgm_engine.report.data import Brief
from srgm_engine.tables.decisions import Outlook, ShipOption
from srgm_engine.tables.declaration import known
from srgm_engine.tables.views import FieldComparison
from srgm_engine.wording.formats import counted, number, open_count, span
from srgm_engine.wording.labels import field_title


class Figure(NamedTuple):
    label: str
    defects: float
    # The count as people are told it, and its range or what else qualifies it.
    value: str
    detail: str = ""
    # The median of the last shipped releases.
    past: str = ""
    is_worse: bool = False

    def __str__(self) -> str:
        return f"{self.value} ({self.detail})" if self.detail else self.value


def foresees_field(release: Brief, basis: str | None) -> bool:
    """More testing is too poor a stand-in to show, unless a criterion rests on it."""
    has_limit = any(each.criterion == "max_field_defects" for each in release.criteria)
    return basis == "history" or (basis is not None and has_limit)


def field_heading(release: Brief, weeks: int, *, is_past: bool = False) -> str:
    is_from_customers = release.outlook.is_field_from_customers if release.outlook else False
    title = field_title(is_from_customers, is_past=is_past)
    return f"{title}{'' if is_from_customers else ','} in {counted(weeks, 'week')}"


def open_figure(label: str, count: float | None, outlook: Outlook | None, limits: str = "") -> Figure:
    past = outlook.past_open_defects if outlook else None
    if count is None:
        return Figure(label, 0, "Unknown", "the source cannot tell open from closed")
    return Figure(label, count, open_count(count), limits, *_beside(count, past, open_count))


def field_ahead(release: Brief, option: ShipOption, outlook: Outlook) -> Figure | None:
    if not foresees_field(release, option.field_basis):
        return None
    count, limits = known(option.field_median), limits_of(option, "field")
    return Figure(
        field_heading(release, option.field_weeks),
        count,
        number(count),
        limits if option.field_basis == "history" else f"a guess, from testing alone: {limits}",
        *_beside(count, outlook.past_field_defects, number),
    )


def field_since(release: Brief, outlook: Outlook) -> Figure | None:
    found, field, is_foreseen = (
        outlook.field_found,
        release.field,
        foresees_field(release, outlook.field_basis),
    )
    # Without a forecast from history, a count of 0 may mean that the tracker holds no customers' reports.
    if field is None or found is None or not (found or outlook.field_basis == "history"):
        return None
    weeks = known(outlook.field_weeks)
    forecast = f"forecast on ship day: {number(known(outlook.field_median))}"
    forecast += f", range {limits}" if (limits := limits_of(outlook, "field")) else ""
    is_over = is_field_over(field)
    return Figure(
        field_heading(release, weeks, is_past=True),
        found,
        number(found) if is_over else f"{number(found)} so far",
        forecast if is_foreseen else "",
        *_beside(found, outlook.past_field_defects, number),
    )


def further_defects(release: Brief, outlook: Outlook) -> Figure:
    found = release.newest_week.effective_defects if release.newest_week else 0.0
    low, median, high = (
        max(round(known(total) - found, 3), 0)
        for total in (outlook.end_defects_low, outlook.end_defects_median, outlook.end_defects_high)
    )
    return Figure(f"New defects by {outlook.forecast_end}", median, number(median), span(low, high))


def _beside(count: float, past: float | None, words: Callable[[float], str]) -> tuple[str, bool]:
    return ("", False) if past is None else (words(past), count > limit_after(past))


def is_field_over(field: FieldComparison) -> bool:
    return known(field.days_in_field) >= 7 * known(field.field_weeks)


def limits_of(row: Any, name: str) -> str:
    low, high = getattr(row, f"{name}_low"), getattr(row, f"{name}_high")
    return "" if low == high else span(low, high)
