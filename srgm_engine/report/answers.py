"""Answers a manager's questions about one release in plain words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from srgm_engine.plain_language import (
    CALENDAR_TIME,
    CAUTIONS_EXPLAINED,
    NO_TOTAL,
    OVER_A_LIMIT,
    STATES,
    TIME_BASES,
    TOTAL_KINDS,
    counted,
    number,
    percent,
    ship_reason,
    span,
    total_marks,
)
from srgm_engine.report.concerns import Concern, concerns_about
from srgm_engine.report.data import Brief
from srgm_engine.tables.declaration import known
from srgm_engine.tables.forecasts import Outlook
from srgm_engine.tables.releases import ReleaseSummary

_NO_VALUE = "\N{EN DASH}"


class Answer(NamedTuple):
    value: str
    # A few words for the overview, and a sentence or two for the release's own page.
    brief: str = ""
    detail: str = ""
    tone: Literal["plain", "good", "doubt"] = "plain"


@dataclass(frozen=True)
class Answers:
    found: Answer
    open: Answer
    left: Answer
    field: Answer
    total: Answer
    belief: Answer
    ship: Answer
    concerns: Sequence[Concern]
    # What to bear in mind when reading its numbers.
    caveats: Sequence[str]


def answers_on(release: Brief, newest_as_of: date | None) -> Answers:
    return Answers(
        found=_found(release),
        open=_open(release.summary),
        left=_left(release.outlook),
        field=_field(release),
        total=_total(release.summary),
        belief=_belief(release),
        ship=_ship(release.summary, release.outlook),
        concerns=concerns_about(release, newest_as_of),
        caveats=list(_caveats(release.summary, release.outlook)),
    )


def _found(release: Brief) -> Answer:
    summary = release.summary
    if not summary.week:
        return Answer(_NO_VALUE, detail="No week of testing is complete.")
    # Not the summary's count, which includes any release that this one continues.
    found = known(release.newest_week).effective_defects
    brief, detail = [], f"In {counted(summary.week, 'week')}"
    detail += f" and {counted(summary.cum_hours, 'test hour')}." if summary.cum_hours else "."
    if summary.pending_reports:
        pending, confirmed = (
            counted(summary.pending_reports, "pending report"),
            known(summary.confirmed_defects),
        )
        brief.append(f"{number(summary.pending_reports)} pending")
        detail += f" {number(confirmed)} confirmed, and {pending} counted as {number(found - confirmed)}."
    if earlier := round(known(summary.defects_found) - found, 1):
        brief.append(f"and {number(earlier)} in earlier stages")
        detail += f" The predicted total also holds the {number(earlier)} found in earlier stages."
    return Answer(number(found), ", ".join(brief), detail)


def _open(summary: ReleaseSummary) -> Answer:
    if summary.open_defects is None and summary.reports_held:
        return Answer("Unknown", detail="The source cannot tell open from closed.")
    if summary.open_defects is None or not summary.reports_held:
        return Answer(_NO_VALUE)
    critical, unfixed = summary.open_critical, summary.unfixed_defects
    parts = [
        f"{critical:,} critical" if critical else "",
        f"{unfixed:,} more left unfixed" if unfixed else "",
    ]
    detail = (
        f"{critical:,} critical."
        if critical
        else "None is known to be critical."
        if summary.open_defects
        else ""
    )
    detail += f" {unfixed:,} more closed without a fix." if unfixed else ""
    return Answer(
        number(summary.open_defects),
        "; ".join(filter(None, parts)),
        detail.strip(),
        "doubt" if critical else "plain",
    )


def _left(outlook: Outlook | None) -> Answer:
    if outlook is None or outlook.residual_median is None:
        return Answer(_NO_VALUE, detail="There is too little testing for a forecast.")
    limits = span(known(outlook.residual_low), outlook.residual_high)
    detail = f"{limits} ({percent(outlook.level)} range): what as much testing again would find."
    return Answer(number(outlook.residual_median), limits, detail)


def _field(release: Brief) -> Answer:
    """Only where earlier releases stand behind it; else it would repeat "likely left"."""
    outlook, field = release.outlook, release.field
    if outlook is None or outlook.field_basis != "history" or release.summary.phase == "planned":
        return Answer(_NO_VALUE)
    median, limits = number(known(outlook.field_median)), span(known(outlook.field_low), outlook.field_high)
    brief = f"{limits} in {counted(known(outlook.field_weeks), 'week')}"
    detail = f"The forecast for the field is {median} ({brief})."
    if field and field.field_found is not None:
        is_over = known(field.days_in_field) >= 7 * known(field.field_weeks)
        came = f"{number(field.field_found)} came{'' if is_over else ' so far'}"
        brief, detail = f"{brief}; {came}", f"On shipping, the forecast was {median} ({brief}), and {came}."
    return Answer(median, brief, detail)


def _total(summary: ReleaseSummary) -> Answer:
    if summary.total_defects is None:
        return Answer(_NO_VALUE, NO_TOTAL.get(known(summary.status), "") if summary.week else "")
    marks = total_marks(summary.caution, summary.total_kind)
    kind = TOTAL_KINDS[known(summary.total_kind)]
    detail = f"The predicted total is {counted(summary.total_defects, 'defect')} {kind}"
    if summary.residual_defects:
        detail += f", which leaves {number(summary.residual_defects)} not yet found."
    else:
        detail += ". That is no more than those found, which is common and no reason to ship."
    if summary.total_low is not None:
        detail += (
            f" The curve's own {percent(known(summary.interval_level))} range for the total is "
            f"{span(summary.total_low, summary.total_high)}; such ranges are often too narrow."
        )
        marks += ["no upper limit"] if summary.total_high is None else []
    return Answer(number(summary.total_defects), "; ".join(marks), detail, "doubt" if marks else "plain")


def _belief(release: Brief) -> Answer:
    summary = release.summary
    if not summary.week:
        return Answer(_NO_VALUE, detail="There is no prediction yet.")
    state = STATES[known(summary.state)]
    # "Too early" would promise that waiting helps.
    if summary.state == "too_early" and summary.phase != "in_test":
        state = "Never settled"
    elif summary.state == "too_early" and summary.status == "no_finite_estimate":
        state = "No total yet"
    if summary.total_defects is None:
        detail = f"There is no predicted total: {NO_TOTAL[known(summary.status)]}."
        is_settled = release.outlook and release.outlook.forecast_state == "stable"
        brief = "but the forecast has settled" if is_settled else ""
        detail += " The forecast has settled." if is_settled else ""
        return Answer(state, brief, detail, "doubt" if summary.state == "unstable" else "plain")
    marks = "; ".join(total_marks(summary.caution, summary.total_kind))
    if summary.total_kind == "given":
        detail = f"The total of {number(summary.total_defects)} ({marks}) never moves, so it cannot settle."
        return Answer("Cannot tell", detail=detail)
    total = f"predicted total of {number(summary.total_defects)}" + (f" ({marks})" if marks else "")
    if summary.state == "too_early":
        return Answer(state, detail=f"Too few weeks or defects stand behind the {total}.")
    if summary.state == "unstable":
        return Answer(state, detail=f"Do not rely on the {total}: it has not settled.", tone="doubt")
    detail = f"The {total} has settled. Stable does not mean right: new code or tests can move it."
    return Answer(state, detail=detail, tone="doubt" if marks else "good")


def _ship(summary: ReleaseSummary, outlook: Outlook | None) -> Answer:
    if outlook is None:
        return Answer(_NO_VALUE, detail="There is no forecast yet.")
    answer = _ship_verdict(summary, outlook)
    return answer._replace(detail=f"{answer.detail} {outlook.ship_caveats or ''}".strip())


def _ship_verdict(summary: ReleaseSummary, outlook: Outlook) -> Answer:
    if outlook.ship_verdict == "met":
        return Answer("Criteria met", detail=f"Criteria: {outlook.ship_criteria}.", tone="good")
    if outlook.ship_verdict == "cannot_tell":
        # Rows from before warehouse format 0004 have no code.
        reason = (
            outlook.ship_reason and f"{ship_reason(outlook.ship_reason, outlook.min_defects).capitalize()}."
        )
        return Answer("Cannot tell", detail=reason or outlook.ship_note)
    reason = ship_reason(str(outlook.ship_reason), None) if outlook.ship_reason in OVER_A_LIMIT else ""
    if reason and outlook.ship_date is None:
        no_date = " No date can be given." if summary.phase == "in_test" else ""
        return Answer("Criteria not met", reason, f"{reason.capitalize()}.{no_date}", "doubt")
    if summary.phase != "in_test":
        return Answer(
            "Criteria not met", detail=f"Not shown to hold when testing stopped: {outlook.ship_criteria}."
        )
    plan = f" The planned end is {summary.planned_end}." if summary.planned_end else ""
    if outlook.ship_date is None:
        detail = f"The criteria are not met, and the data does not show when they will be.{plan}"
        return Answer("No date yet", "criteria not met", detail, "doubt")
    limits = f"{outlook.ship_date_low} to {outlook.ship_date_high or 'much later'}"
    detail = f"{limits} ({percent(outlook.level)} range).{plan}"
    if reason:
        # A date must not hide what blocks the release today.
        brief = f"{reason}; expected to be met around {outlook.ship_date}"
        return Answer("Criteria not met", brief, f"{brief.capitalize()}: {detail}", "doubt")
    return Answer(str(outlook.ship_date), limits, detail)


def _caveats(summary: ReleaseSummary, outlook: Outlook | None) -> Iterator[str]:
    if not summary.week:
        return
    if summary.phase == "dormant":
        yield f"Activity died down, so testing is taken to have ended on {summary.finished_on}."
    if outlook and outlook.data_problem and summary.phase != "in_test":
        yield outlook.data_problem
    if outlook and outlook.trend == "no_growth" and outlook.residual_median is not None:
        yield "Defects are not clearly getting rarer, so longer testing may find far more than “likely left”."
    left, by_curve = outlook.residual_median if outlook else None, summary.residual_defects
    if left is not None and outlook and outlook.field_basis == "history":
        yield "For what customers will find, go by the forecast for the field, not by “likely left”."
    if left is not None and by_curve is not None and abs(left - by_curve) >= 1:
        yield (
            "Plan testing with “likely left” and its range. The predicted total is a second opinion, "
            "from one curve, and need not agree with it."
        )
    if outlook and outlook.ship_verdict == "met" and summary.state != "stable":
        yield "The criteria rest on the forecast, so they can be met before the predicted total settles."
    if summary.caution:
        yield CAUTIONS_EXPLAINED[summary.caution]
    if summary.time_basis == "calendar":
        yield CALENDAR_TIME
    elif summary.time_basis != "execution":
        yield f"Testing is measured in {TIME_BASES[known(summary.time_basis)]}, not test hours."
    if summary.series == "reports":
        yield "The curve follows all reports, scaled by the share of them that turn out to be defects."
