"""The warehouse's views. Their queries are in sql/views, and each may use those declared before it."""

from datetime import date

from srgm_engine.tables.blockers import ListedReport, Pace
from srgm_engine.tables.decisions import DecisionColumns, Outlook, ShipDate, ShipOption
from srgm_engine.tables.declaration import OfRelease, OfWeek, Table, column, key
from srgm_engine.tables.fits import FittedCurve, ModelDiagnostics, OfFit, Prediction, Total
from srgm_engine.tables.forecasts import FieldWeek, ForecastAsIssued, Residual, ShipDay
from srgm_engine.tables.releases import HeadlineFigures, ReleaseState, ReleaseSummary, Stability
from srgm_engine.tables.runs import BacktestScore
from srgm_engine.tables.weeks import WeeklyMetrics


class ReleaseStatus(
    Pace,
    DecisionColumns,
    ShipDate,
    ShipDay,
    Residual,
    HeadlineFigures,
    ReleaseState,
    name="release_status",
    like=[Outlook],
):
    """One row per release: what is found, what is left, and whether it can ship.

    It withdraws a decision of ready once a later run has failed, or is past its deadline.
    """

    forecast_level: float | None = column("The probability that the forecast's intervals are meant to have.")
    ship_criteria: str | None
    ship_verdict: str | None
    ship_note: str | None
    ship_reason: str | None
    data_problem: str | None
    undelivered_alerts: int | None = column(
        "Its alerts and digests that some recipient or webhook has not yet got."
    )
    last_run_status: str | None = column("How the last nightly run ended, as in runs; the same in every row.")
    last_run_error: str | None = column("What went wrong in that run.")
    run_id: str = column("The run that last decided the release.")


class OpenReport(ListedReport, name="open_reports"):
    """The open reports that a release in test would ship with; by date, its project's whole backlog.

    A planned release has only its blocking and waived ones.
    """


class ModelComparison(Total, OfFit, name="model_comparison", like=[Prediction, ModelDiagnostics]):
    """Every model side by side, for each release's newest complete week."""

    is_headline: bool
    status: str
    defects_found: float
    total_kind: str | None
    interval_method: str | None
    note: str | None
    sse: float | None
    r_squared: float | None
    ks_distance: float | None
    aic: float | None
    aic_above_best: float | None = column("aic less the lowest of the same method, time basis and series.")
    bic: float | None
    relative_change: float | None
    state: str | None
    failure_intensity: float | None
    mtbf: float | None


class PredictionOverTime(OfWeek, name="prediction_over_time", like=[Prediction, Stability, WeeklyMetrics]):
    """Each week's headline, restated from today's classification. prediction_history keeps what was said."""

    week_start: date
    time_basis: str
    defects_found: float
    status: str
    total_defects: float | None
    total_kind: str | None
    total_low: float | None
    total_high: float | None
    caution: str | None
    band_low: float | None = column("Last week's total less the stability threshold.")
    band_high: float | None = column("Last week's total plus the stability threshold.")
    relative_change: float | None
    state: str


class CurveAgainstActuals(
    OfWeek, name="curve_against_actuals", like=[WeeklyMetrics, Prediction, FittedCurve, Outlook]
):
    """One row per release and week, past and coming: the defects found, the curve and the forecast."""

    week_start: date
    is_forecast: bool = column("Whether the week is still to be completed. Such rows have only a forecast.")
    cum_hours: float | None
    defects_found: float | None
    fitted_defects: float | None
    forecast_defects: float | None = column("The median forecast of defects_found at the week's end.")
    forecast_low: float | None = column("The forecast's low limit.")
    forecast_high: float | None = column("The forecast's high limit.")
    level: float | None
    open_defects: float | None
    open_critical: int | None
    defects_closed: float | None = column("Defects closed so far, with or without a fix.")
    forecast_open: float | None = column("The median forecast of open_defects.")
    forecast_open_low: float | None = column("Its low limit.")
    forecast_open_high: float | None = column("Its high limit.")
    all_open_defects: int | None
    forecast_all_open: float | None = column("The median forecast of all_open_defects.")
    forecast_all_open_low: float | None = column("Its low limit.")
    forecast_all_open_high: float | None = column("Its high limit.")


class FieldAgainstActuals(OfRelease, name="field_against_actuals", like=[FieldWeek, Outlook]):
    """One row per release and week in the field: the defects that came, and then those that should come."""

    week: int = key("The week in the field; week 1 holds the day after the end of testing.")
    week_start: date
    field_defects: float | None = column("Defects since the end of testing; NULL until the week is over.")
    forecast_defects: float | None = column("Their median forecast, for the weeks that are not over.")
    forecast_low: float | None = column("The forecast's low limit.")
    forecast_high: float | None = column("The forecast's high limit.")
    level: float | None
    field_basis: str | None = column("history, or more_testing, which is often far too many.")


class ReleaseLineup(OfRelease, name="release_lineup", like=[WeeklyMetrics]):
    """Each release's weeks beside those of its earlier_releases, lined up on ship day if it has one."""

    shown_id: str = key("The release whose figures the row holds: this one, or an earlier one.")
    period: str = key("testing or field.")
    week: int = key("In testing, this release's week, under 1 before its start; else the week in the field.")
    defects: float = column("Defects so far in that period.")
    open_defects: float | None
    all_open_defects: int | None


class ShipDayComparison(OfRelease, name="ship_day_comparison", like=[ShipOption]):
    """An active release's ship_options, and below them what its earlier_releases shipped with."""

    label: str = column("The choice in words, or the earlier release.")
    is_forecast: bool = column("False for an earlier release, whose figures are counts and have no limits.")
    ship_on: date
    open_low: float | None
    open_median: float | None
    open_high: float | None
    field_low: float | None
    field_median: float | None = column("As in ship_options, but NULL where more testing stands in.")
    field_high: float | None
    field_weeks: int | None
    probability: float | None


class ComponentReports(OfWeek, name="component_reports", like=[WeeklyMetrics]):
    """One row per release, week and component that has counted reports: where defects are being found."""

    week_start: date
    is_complete: bool
    component: str | None = column("The component that the reports name; NULL for those that name none.")
    reports: int
    defects: int
    smoke: int
    pending: int


class ForecastScore(ForecastAsIssued, name="forecast_scores", like=[ReleaseSummary]):
    """One row per past forecast whose weeks are all complete, beside what then happened."""

    actual_effort: float = column("The testing that was done.")
    effort_as_assumed: bool = column("Whether that is within 25% of the plan. Other rows score the plan too.")
    actual_defects: float = column("The defects of those weeks, with pending reports as fractions.")
    pending_reports: int = column("Reports of those weeks not analysed yet; until 0, the score can change.")
    is_inside: int = column("1 if the interval held actual_defects, else 0. Its average is the coverage.")
    error: float = column("median less actual_defects.")
    interval_score: float = column(
        "The interval's width plus 2 / (1 - level) times any miss; lower is better."
    )
    project: str | None


class FieldComparison(OfRelease, name="field_comparison", like=[ReleaseSummary, Outlook]):
    """One row per release whose testing has ended: the residual predicted then, beside the field since."""

    qa_end: date
    defects_found: float | None
    predicted_residual: float | None = column("The headline's residual at the end of testing, if it has one.")
    forecast_residual: float | None = column("The forecast's median residual at the end of testing.")
    forecast_low: float | None = column("The low limit of that residual.")
    forecast_high: float | None = column("The high limit of that residual.")
    level: float | None
    field_defects: int | None
    field_pending: int | None
    days_in_field: int | None
    is_year_complete: bool | None = column("Whether the first year is over; until then the count can rise.")
    prediction_error: float | None = column("predicted_residual less field_defects.")
    outcome: str | None = column("inside, above or below the interval; open while it may yet be above.")
    field_weeks: int | None
    field_low: float | None
    field_median: float | None
    field_high: float | None
    field_basis: str | None
    field_found: float | None
    field_outcome: str | None = column("As outcome, for field_found against field_low and field_high.")
    max_field_defects: float | None = column("The release's limit on field_found, if it has one.")
    is_within_limit: bool | None = column("Whether field_found is within that limit so far.")
    project: str | None


class ForecastRecord(Table, name="forecast_record", like=[BacktestScore]):
    """How each project's forecasts have held: in the last backtest, and as the nightly runs made them."""

    project: str = key("The project; empty where the tracker names none.")
    question: str = key("As in backtest_scores, or next_4_weeks.")
    source: str = key("backtest; shipped (the field, as foreseen on shipping); or nightly (forecast_scores).")
    cases: int
    releases: int
    coverage: float
    above_high: float
    level: float
    backtest_error: float | None = column("backtest_scores.error for that question, whatever the source.")
    rival_error: float | None
