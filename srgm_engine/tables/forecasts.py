"""The tables of the forecast stage."""

from datetime import date

from srgm_engine.tables.declaration import OfRelease, OfWeek, Table, Written, column, key, stamp
from srgm_engine.tables.weeks import WeeklyMetrics


class ComingWeek(OfWeek, Written, name="forecasts", like=[WeeklyMetrics]):
    """Further defects in each week of an active release that is not complete yet, to the end of the plan."""

    week_start: date
    time_basis: str = column("The unit of effort: execution (test hours), calendar (weeks) or test_cases.")
    effort_source: str = column("Where the effort comes from: planned_hours or recent_pace.")
    planned_effort: float = column("The testing assumed for the week.")
    cum_planned_effort: float = column("The testing assumed from the last complete week on.")
    expected_defects: float = column("The mean of the week's new defects.")
    median: float = column("The median of the new defects.")
    low: float = column("The low limit of the new defects.")
    high: float = column("The high limit of the new defects.")
    cum_expected_defects: float = column("The mean of all further defects up to the week's end.")
    cum_median: float = column("The median of all further defects up to the week's end.")
    cum_low: float = column("The low limit of all further defects up to the week's end.")
    cum_high: float = column("The high limit of all further defects up to the week's end.")
    level: float = column("The probability that each of the forecast's intervals is meant to have.")
    open_low: float | None = column("The low limit of open_median.")
    open_median: float | None = column("The median of weekly_metrics.open_defects; NULL where that is.")
    open_high: float | None = column("The high limit of open_median.")
    all_open_low: float | None = column("The low limit of all_open_median.")
    all_open_median: float | None = column(
        "The median of weekly_metrics.all_open_defects; NULL where that is."
    )
    all_open_high: float | None = column("The high limit of all_open_median.")


class FieldWeek(OfRelease, Written, name="field_forecasts", like=[ComingWeek]):
    """The first 52 weeks after testing ends, really or as planned. Weeks that are over hold what came."""

    week: int = key("The week in the field; week 1 holds the day after the end of testing.")
    week_start: date
    cum_low: float = column("The low limit of cum_median.")
    cum_median: float = column(
        "The median of the defects reported from the end of testing to the week's end."
    )
    cum_high: float = column("The high limit of cum_median.")
    level: float


class FieldMetrics(OfRelease, Written, name="field_metrics", like=[FieldWeek]):
    """The field defects of each complete week of a shipped release's first year."""

    week: int = key("The week in the field, numbered as in field_forecasts.")
    week_start: date
    cum_defects: float = column("Defects since the end of testing, with pending reports as fractions.")


class OptionFigures(Table, like=[ComingWeek]):
    choice: str = key("now, planned, two_weeks_later or four_weeks_later; with no plan, later than now.")
    ship_on: date = column("The last day of testing; for now, that of the newest complete week.")
    open_low: float | None
    open_median: float | None = column("The median of release_status.open_defects on that day.")
    open_high: float | None
    field_low: float | None = column("The low limit of field_median.")
    field_median: float | None = column("The median of the defects in the first field_weeks after that day.")
    field_high: float | None = column("The high limit of field_median.")
    field_weeks: int = column("The weeks after shipping that the field figures cover.")
    field_basis: str | None = column("history, or more_testing where that stands in for the field.")
    probability: float | None = column("The probability that the team's criteria hold on that coming day.")
    level: float


class EarlierRelease(OfRelease, Written, name="earlier_releases"):
    """The last three releases that each one is compared with: shipped ones, or else any of some size."""

    earlier_id: str = key("The earlier release.")
    compared_on: date = column("Its last day of testing, or else the day on which it was as old as this one.")
    has_shipped: bool = column("Whether compared_on is its last day of testing.")
    defects_found: float = column("Its defects up to that day.")
    open_defects: float | None = column("Those open on that day; NULL if the source cannot tell.")
    field_defects: float | None = column(
        "Its defects in the first field_weeks after shipping, once those are over."
    )
    field_weeks: int | None = column("The release's field_weeks, or fewer if none has been out for so long.")
    week_shift: int = column("Added to its weeks, this lines the ship days up; 0 lines up the starts.")


class ForecastAsIssued(OfRelease, like=[ComingWeek]):
    week: int = key("The last complete week when the forecast was issued, as numbered then.")
    week_start: date = key("The first day of that week, which stays when the weeks are renumbered.")
    horizon: int = key("How many following weeks the forecast covers together.")
    time_basis: str
    assumed_effort: float = column("The testing assumed for those weeks.")
    median: float
    low: float
    high: float
    level: float
    as_of: date = stamp("The as-of date of the run that issued the forecast.")
    is_backfill: bool = stamp("Whether it was worked out afterwards, from data as classified later.")


class PastForecast(ForecastAsIssued, Written, name="forecast_history"):
    """Each forecast as first issued, never changed, so that it can be scored later."""


class Residual(Table):
    residual_median: float | None = column("The median of the defects that as much testing again would find.")
    residual_low: float | None = column("The low limit of those defects.")
    residual_high: float | None = column("The high limit of those defects.")
    quiet_hours: float | None = column("The test hours that probability_quiet is about.")
    probability_quiet: float | None = column("The probability of no new defect in the next quiet_hours.")


class ShipDay(Table):
    forecast_basis: str | None = column(
        "own_weeks, history (earlier releases alone), both, or project (by date)."
    )
    forecast_note: str | None = column("What the forecast learns from, and why its ranges may not hold.")
    forecast_state: str | None = column(
        "Whether end_defects_median has settled: stable, unstable or too_early."
    )
    forecast_end: date | None = column("The planned end if it lies ahead, and else the end of 12 more weeks.")
    end_defects_low: float | None = column("The low limit of end_defects_median.")
    end_defects_median: float | None = column("The median of all defects found by forecast_end.")
    end_defects_high: float | None = column("The high limit of end_defects_median.")
    end_open_low: float | None = column("The low limit of end_open_median.")
    end_open_median: float | None = column("The median of release_status.open_defects on forecast_end.")
    end_open_high: float | None = column("The high limit of end_open_median.")
    field_weeks: int | None = column("The weeks after shipping that the field figures beside it cover.")
    field_low: float | None = column("The low limit of field_median.")
    field_median: float | None = column(
        "The median of the defects in field_weeks, as foreseen until shipping."
    )
    field_high: float | None = column("The high limit of field_median.")
    field_basis: str | None = column("history, or more_testing where that stands in for the field.")
    is_field_from_customers: bool | None = column(
        "Whether the field is what customers found, and not all that is reported after release."
    )
    past_open_defects: float | None = column(
        "The median of what the last three shipped releases had open. By date, it can skip quick releases."
    )
    past_field_defects: float | None = column(
        "The median of the first field_weeks of the last three that have been out so long."
    )
    shipped_open_defects: float | None = column("The defects that were open when its testing ended.")


class OutlookFigures(ShipDay, Residual, like=[ComingWeek]):
    time_basis: str
    trend: str | None = column("growth if the Laplace test finds defects getting rarer, else no_growth.")
    residual_effort: float | None = column("The testing that the residual spans: all that was done so far.")
    weekly_effort: float | None = column("The testing assumed for each of the next weeks.")
    forecast_change: float | None = column(
        "The largest weekly change behind forecast_state, as a signed share."
    )
    field_found: float | None = column("The defects that field_weeks have brought so far.")
    bemar_by_planned_end: float | None = column("While there is no growth: Bemar's further defects by then.")
    level: float


class StoredForecast(OfRelease, Written, name="stored_forecasts"):
    """The engine's own copy of each release's forecast, so that a night can decide without fitting again."""

    forecast: str = column("The figures as JSON, in a form that any upgrade may change.")


class Spike(OfWeek, Written, name="defect_spikes"):
    """One row for each of the last three complete weeks that had far more defects than forecast."""

    defects: float = column("The week's defects, with pending reports as fractions.")
    expected: float = column("The mean forecast from the weeks before it.")
    upper_limit: float = column("The count that this forecast would exceed once in a hundred weeks.")
