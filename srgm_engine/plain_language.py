"""The warehouse's codes and numbers, as every output says them."""

import math
import unicodedata
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from srgm_engine.config.criteria import CriteriaSettings
    from srgm_engine.tables.runs import BacktestScore
    from srgm_engine.tables.views import ForecastRecord

# Why a verdict is as it is, or has no date.
SHIP_REASONS = {
    "criteria_met": "every criterion holds",
    "more_testing": "more testing is needed",
    "testing_over": "testing stopped before the criteria held",
    "open_critical": "critical defects are open",
    "open_defects": "too many defects are open",
    "field_defects": "customers would find too many defects",
    "worse_than_past": "shipped as it is today, it leaves far more open or field defects than the "
    "last releases",
    "no_past_releases": "there is no shipped release to compare it with; that takes a qa_end, {min_defects} "
    "defects and {weeks} weeks in the field, so check the dates, similar_to and learn_from_history, or set "
    "another criterion",
    "no_field_reports": "the tracker has hardly any reports on shipped releases from after their qa_end; "
    "include customers' reports, or set another criterion in place of like_past_releases",
    "unlike_past": "it has far fewer defects or weeks of testing than each of the last releases, so it may "
    "be barely tested; if it is just smaller, name releases of its size in similar_to",
    "open_unknown": "the source cannot tell open from closed; give it a status, or turn the criterion off",
    "severity_unknown": "open defects have no known severity, so they may be critical; give them one, or "
    "set max_open_critical = false",
    "hours_missing": "defects were found in weeks for which no test hours are logged",
    "reports_fell": "far fewer defects came than foreseen, so reports may be missing",
    "reports_stopped": "only the quiet weeks meet the criteria, and the source may have been dead in them",
    "source_silent": "the source of reports has fallen silent",
    "export_capped": "the export may be cut off at the tracker's limit",
    "rows_lost": "reports or test hours that were there before are gone",
    "rows_unreadable": "some of its reports cannot be read",
    "no_testing": "there is no complete week of testing",
    "too_few_weeks": "there are fewer than {weeks} weeks of testing",
    "too_few_defects": "fewer than {min_defects} defects have been found, too few to judge by",
    "new_code": "new code is still to come, or has had fewer than {weeks} weeks of testing",
    "no_hours": "a criterion counts test hours, and none are logged",
    "no_growth": "defects are not clearly getting rarer",
    "spike": "the newest week had far more defects than foreseen",
    "running_spike": "the running week already has far more defects than foreseen",
    "idle": "reports died away, but with no test hours or qa_end it may be that testing did too",
    "out_of_reach": "even {reach} times the testing so far may not be enough",
}
OVER_A_LIMIT = ("open_critical", "open_defects", "field_defects", "worse_than_past")
NO_TOTAL = {
    "too_few_data": "too few data",
    "no_finite_estimate": "the curve does not level off",
    "failed": "the fit failed",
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
}
# A total this many times the defects found says only that the curve has hardly begun to bend.
ABSURD_TIMES = 5
ABSURD = "over five times the defects found"
VERDICTS = {"met": "met", "not_met": "not met", "cannot_tell": "cannot tell"}
STATES = {"stable": "Stable", "unstable": "Not stable", "too_early": "Too early"}
PHASES = {"in_test": "In test", "planned": "Planned", "ended": "Testing ended", "dormant": "Dormant"}
TIME_BASES = {"execution": "test hours", "calendar": "calendar time", "test_cases": "test cases"}
CALENDAR_TIME = (
    "Testing is measured in calendar time, not test hours, so less testing looks like better software."
)
EVENTS = {
    "verdict_changed": "criteria no longer met",
    "lost_stability": "prediction lost stability",
    "forecast_moved": "forecast moved",
    "restated": "past prediction changed",
    "growth_reversed": "spike in defects",
    "stale_data": "no new test data",
    "became_stable": "prediction became stable",
}
# What forecasts are scored on.
QUESTIONS = {
    "to_release": "further defects until shipping",
    "open_at_release": "defects open on ship day",
    "field": "defects in the field",
    "next_12_weeks": "defects in the next 12 weeks",
    "next_4_weeks": "defects in the next 4 weeks",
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
    "delayed_s": "Delayed S",
    "inflection_s": "Inflection S",
    "log_poisson": "Log Poisson",
    "yamada_rayleigh": "Yamada Rayleigh",
}
# They would reverse the text that follows a name, numbers included.
_DIRECTION_CONTROLS = ("LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI")


def ship_reason(code: str, min_defects: int | None) -> str:
    # Imported here because the settings bring in pydantic, which `srgm --help` need not wait for.
    from srgm_engine.config.criteria import FEWEST_WEEKS, REACH

    return SHIP_REASONS[code].format(weeks=FEWEST_WEEKS, reach=REACH, min_defects=min_defects)


def _describe_criterion(name: str, target: float, field_weeks: int) -> str:
    """A clause that is true when the criterion holds."""
    defects = f"{target:g} defect{'' if target == 1 else 's'}"
    return {
        "max_residual": f"as much testing again would find at most {defects}",
        "min_share_found": f"at least {100 * target:g}% of the defects are found, "
        "counting those that as much testing again would find",
        "max_defects_per_week": f"testing finds at most {defects} a week",
        "max_defects_per_100_hours": f"testing finds at most {defects} per 100 hours",
        "max_field_defects": f"customers find at most {defects} in the first {counted(field_weeks, 'week')}",
        "like_past_releases": f"open defects, and those expected in the first {counted(field_weeks, 'week')} "
        "in the field, are at most one and a half times the median of the last three shipped releases",
        "max_open_defects": f"at most {defects} {'is' if target == 1 else 'are'} open",
        "max_open_critical": f"at most {target:g} critical defect{' is' if target == 1 else 's are'} open"
        if target
        else "no critical defect is open",
    }[name]


def describe_each_criterion(settings: "CriteriaSettings") -> dict[str, str]:
    words: dict[str, str] = {
        name: _describe_criterion(name, x, settings.field_weeks) for name, x in settings.targets.items()
    }
    if "min_share_found" in words and settings.min_share_found is None:
        words["min_share_found"] += " (the default rule)"
    return words


def describe_criteria(settings: "CriteriaSettings") -> str:
    return "; ".join(describe_each_criterion(settings).values())


def trust(score: "BacktestScore | ForecastRecord") -> str:
    """How far the past bears one kind of forecast out. Of a 90% range, 5% should be above and 10% outside."""
    outside = 1 - score.level
    # One miss shows nothing, however few the cases.
    if score.above_high > max(1.5 * outside, 1.5 / score.cases):
        return "too hopeful: plan for more than the high limit"
    if 1 - score.coverage > max(2 * outside + 1e-9, 1.5 / score.cases):
        return "ranges too narrow"
    return "ranges held" if score.cases >= 10 and score.releases >= 3 else "too few cases to tell"


def in_a_row(names: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def readable(text: str) -> str:
    """A tracker's text on one line, without the characters that steer how other text is shown."""
    if text.isprintable():
        return text
    return "".join(
        " "
        if unicodedata.category(char) in ("Cc", "Cs", "Zl", "Zp")
        or unicodedata.bidirectional(char) in _DIRECTION_CONTROLS
        else char
        for char in text
    )


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def number(value: float) -> str:
    """Whole. The fraction that a pending report adds is never rounded to none."""
    return f"{max(value, 1) if value > 1e-6 else value:z,.0f}"


def counted(value: float, noun: str) -> str:
    return f"{number(value)} {noun}{'' if number(value) == '1' else 's'}"


def open_count(defects: float | None) -> str:
    """Rounded up, as any fraction counts against a limit."""
    return "unknown" if defects is None else number(math.ceil(round(defects, 6)))


def open_counts(defects: float | None, critical: int | None) -> str:
    return open_count(defects) + (f" ({critical:,} critical)" if critical and defects is not None else "")


def span(low: float, high: float | None) -> str:
    return f"{number(low)} to unbounded" if high is None else f"{number(low)} to {number(high)}"


def percent(share: float) -> str:
    return f"{round(100 * share, 1):g}%"


def chance(probability: float) -> str:
    """No forecast is certain, however its futures fall."""
    if probability < 0.01:
        return "under 1%"
    return f"{min(int(100 * probability), 99)}%"


def event(kind: str, ship_verdict: str | None) -> str:
    return "criteria now met" if ship_verdict == "met" else EVENTS[kind]


def model_name(model: str, variant: str = "") -> str:
    name = _MODEL_NAMES.get(model) or model.replace("_", " ").capitalize()
    return f"{name} ({variant})" if variant else name


def total_marks(caution: str | None, kind: str | None) -> list[str]:
    """What must be said beside a total wherever it is shown."""
    marks = [CAUTIONS[caution]] if caution else []
    return marks if kind in (None, "eventual") else [*marks, f"total {TOTAL_KINDS[str(kind)]}"]


def is_absurd(total: float | None, found: float | None, caution: str | None) -> bool:
    return caution == "far_extrapolation" and (total or 0) > ABSURD_TIMES * (found or 0)


def total_span(low: float, high: float | None, found: float) -> str:
    is_open = high is None or high > ABSURD_TIMES * max(found, low)
    return f"{number(low)} or more" if is_open else span(low, high)
