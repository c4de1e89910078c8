"""The words for the warehouse's codes, and for a predicted total."""

from typing import TYPE_CHECKING

from srgm_engine.wording.formats import number, span

if TYPE_CHECKING:
    from srgm_engine.tables.decisions import DecisionColumns
    from srgm_engine.tables.releases import Alert
    from srgm_engine.tables.runs import BacktestScore
    from srgm_engine.tables.views import ForecastRecord

NO_TOTAL = {
    "too_few_data": "too few data",
    "no_finite_estimate": "the curve does not level off",
    "failed": "the fit failed",
    "ok": "in this model, failures never end",
}
CAUTIONS = {"far_extrapolation": "far extrapolation", "below_found": "below the defects found"}
CAUTIONS_EXPLAINED = {
    "far_extrapolation": "The predicted total is a far extrapolation: more than twice the defects found. "
    "A few more weeks can change it greatly.",
    "below_found": "The predicted total is below the defects already found, so the curve does not describe "
    "this release. That is no reason to ship.",
}
TOTAL_KINDS = {
    "eventual": "if testing went on for ever",
    "finite_horizon": "at a fixed horizon, as this curve never levels off",
    "all_stages": "of all stages of the code together",
    "given": "as given by the team, not estimated",
    "by_planned_end": "by the planned end of testing",
    "unbounded": "without bound",
}
# A total this many times the defects found says only that the curve has hardly begun to bend.
ABSURD_TIMES = 5
VERDICTS = {"met": "met", "not_met": "not met", "cannot_tell": "cannot tell"}
STATES = {"stable": "Stable", "unstable": "Not stable", "too_early": "Too early"}
PHASES = {"in_test": "In test", "planned": "Planned", "ended": "Testing ended", "dormant": "Dormant"}
TIME_BASES = {"execution": "test hours", "calendar": "calendar time", "test_cases": "test cases"}
CALENDAR_TIME = (
    "Testing is measured in calendar time, as no test hours are used. So if the team tests less, the "
    "software will look better than it is."
)
EVENTS = {
    "verdict_changed": "criteria no longer met",
    "new_blocker": "new blocker",
    "date_at_risk": "ship day at risk",
    "lost_stability": "prediction lost stability",
    "forecast_moved": "forecast moved",
    "restated": "past prediction changed",
    "growth_reversed": "spike in defects",
    "stale_data": "no new test data",
    "became_stable": "prediction became stable",
}
# How a stale_data alert begins that is about silence, and not about a loss.
SILENCE = "No problem report or test-hour log has arrived"
NO_LONGER_STABLE = "The prediction is no longer stable: "
# What forecasts are scored on.
QUESTIONS = {
    "to_release": "further defects until shipping",
    "open_at_release": "defects open on ship day",
    "field": "defects reported after release",
    "next_12_weeks": "defects in the next 12 weeks",
    "next_4_weeks": "defects in the next 4 weeks",
}
RIVALS = {
    "to_release": "the recent pace",
    "open_at_release": "today's count",
    "field": "the last releases",
    "next_12_weeks": "the recent pace",
}
METHODS = {
    "ls": "least squares",
    "ml": "maximum likelihood",
    "classical_ls": "classical least squares",
    "bayes": "Bayesian",
}
_MODEL_NAMES = {
    "goel_okumoto": "Goel-Okumoto",
    "hossain_dahiya": "Hossain-Dahiya",
    "jelinski_moranda": "Jelinski-Moranda",
    "delayed_s": "Delayed S",
    "inflection_s": "Inflection S",
    "log_poisson": "Log Poisson",
    "yamada_rayleigh": "Yamada Rayleigh",
}


def trust(score: "BacktestScore | ForecastRecord") -> str:
    """How far the past bears one kind of forecast out. Of a 90% range, 5% should be above and 10% outside."""
    outside = 1 - score.level
    # One miss shows nothing, however few the cases.
    if score.above_high > max(1.5 * outside, 1.5 / score.cases):
        return "too hopeful: plan for more than the high limit"
    if 1 - score.coverage > max(2 * outside + 1e-9, 1.5 / score.cases):
        return "ranges too narrow"
    return "ranges held" if score.cases >= 10 and score.releases >= 3 else "too few cases to tell"


def field_title(is_from_customers: bool | None, *, is_past: bool = False) -> str:
    """Only customer_sources can tell that a report after release is a customer's."""
    if not is_from_customers:
        return "Reported after release"
    return "Customers found" if is_past else "Customers find"


def decision_in_words(row: "DecisionColumns") -> str:
    return (
        f"{row.decision_label} ({row.decision_detail})." if row.decision_detail else f"{row.decision_label}."
    )


def event(alert: "Alert") -> str:
    if alert.kind == "stale_data" and not alert.summary.startswith(SILENCE):
        return "data may be missing"
    return "criteria now met" if alert.ship_verdict == "met" else EVENTS[alert.kind]


def model_name(model: str, variant: str = "") -> str:
    name = _MODEL_NAMES.get(model) or model.replace("_", " ").capitalize()
    return f"{name} ({variant})" if variant else name


def total_marks(caution: str | None, kind: str | None) -> list[str]:
    """What must be said beside a total wherever it is shown."""
    marks = [CAUTIONS[caution]] if caution else []
    return marks if kind in (None, "eventual") else [*marks, f"total {TOTAL_KINDS[str(kind)]}"]


def why_unusable(total: float | None, found: float | None, kind: str | None) -> str | None:
    """Why a fitted total is not shown to people; None if it is."""
    if kind != "given" and (total or 0) > ABSURD_TIMES * (found or 0):
        return "over five times the defects found"
    return CAUTIONS["below_found"] if total is not None and round(total) < round(found or 0) else None


def total_span(low: float, high: float | None, found: float) -> str:
    is_open = high is None or high > ABSURD_TIMES * max(found, low)
    return f"{number(low)} or more" if is_open else span(low, high)
