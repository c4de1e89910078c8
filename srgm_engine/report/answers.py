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
    chance,
    counted,
    number,
    percent,
    ship_reason,
    span,
    total_marks,
)
from srgm_engine.report.data import Release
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


class Concern(NamedTuple):
    label: str
    detail: str


@dataclass(frozen=True)
class Answers:
    found: Answer
    open: Answer
    left: Answer
    total: Answer
    belief: Answer
    ship: Answer
    # Reasons to look at the release today, the gravest first.
    concerns: Sequence[Concern]
    # What to bear in mind when reading its numbers.
    caveats: Sequence[str]


def answers_on(release: Release, newest_as_of: date | None) -> Answers:
    return Answers(
        found=_found(release),
        open=_open(release.summary),
        left=_left(release.outlook),
        total=_total(release.summary),
        belief=_belief(release),
        ship=_ship(release.summary, release.outlook),
        concerns=[*_out_of_date(release.summary, newest_as_of), *_bad_news(release)],
        caveats=list(_caveats(release.summary, release.outlook)),
    )


def _found(release: Release) -> Answer:
    summary = release.summary
    if not summary.week:
        return Answer(_NO_VALUE, detail="No week of testing is complete.")
    # Not the summary's count, which includes any release that this one continues.
    found = release.weeks[summary.week - 1].effective_defects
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


def _belief(release: Release) -> Answer:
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
        return Answer(state, detail=detail, tone="doubt" if summary.state == "unstable" else "plain")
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
    if outlook.ship_reason in OVER_A_LIMIT:
        reason = ship_reason(str(outlook.ship_reason), None)
        detail = f"{reason.capitalize()}. There is no date until enough are closed."
        return Answer("Criteria not met", reason, detail, "doubt")
    if summary.phase != "in_test":
        return Answer(
            "Criteria not met", detail=f"Not shown to hold when testing stopped: {outlook.ship_criteria}."
        )
    plan = f" The planned end is {summary.planned_end}." if summary.planned_end else ""
    if outlook.ship_date is None:
        detail = f"The criteria are not met, and the data does not show when they will be.{plan}"
        return Answer("No date yet", "criteria not met", detail, "doubt")
    limits = f"{outlook.ship_date_low} to {outlook.ship_date_high or 'much later'}"
    return Answer(str(outlook.ship_date), limits, f"{limits} ({percent(outlook.level)} range).{plan}")


def _out_of_date(summary: ReleaseSummary, newest_as_of: date | None) -> Iterator[Concern]:
    age = f"The figures are from {summary.as_of}." if summary.as_of else "It has never been published."
    if summary.error:
        yield Concern("Last run failed", f"{age} The error: {summary.error}")
    elif summary.as_of != newest_as_of:
        yield Concern("Not up to date", f"{age} The run of {newest_as_of} left this release out.")
    if summary.silent_since:
        yield Concern("No new data", f"No report or test-hour log has arrived since {summary.silent_since}.")


def _bad_news(release: Release) -> Iterator[Concern]:
    summary, outlook, field = release.summary, release.outlook, release.field
    if field and field.outcome == "above" and not field.is_year_complete:
        found, most = number(known(field.field_defects)), number(known(field.forecast_high))
        yield Concern("More field defects than forecast", f"{found} so far, against at most {most} expected.")
    if summary.phase != "in_test":
        return
    if outlook and outlook.data_problem:
        yield Concern("Data may be missing", outlook.data_problem)
    stable_weeks = [row.week for row in release.stability if row.state == "stable"]
    losses = [alert.week for alert in release.alerts if alert.kind == "lost_stability"]
    if summary.state != "stable" and stable_weeks:
        yield Concern("Lost stability", f"The prediction was last stable in week {stable_weeks[-1]}.")
    elif summary.state != "stable" and losses:
        yield Concern("Lost stability", f"The prediction stopped being stable in week {losses[-1]}.")
    for spike in release.spikes[-1:]:
        yield Concern(
            "Spike in defects",
            f"Week {spike.week} brought {number(spike.defects)}; about {spike.expected:,.0f} were expected.",
        )
    if outlook and outlook.ship_verdict == "not_met" and summary.planned_end and summary.as_of:
        yield from _plan_at_risk(summary.planned_end, summary.as_of, outlook)


def _plan_at_risk(end: date, as_of: date, outlook: Outlook) -> Iterator[Concern]:
    probability = outlook.probability_by_planned_end
    if end < as_of:
        yield Concern("Past its planned end", f"Testing was to end on {end}, and the criteria are not met.")
    elif outlook.ship_date is None or outlook.ship_date > end:
        detail = f"Nothing shows yet that the criteria will be met by {end}."
        if probability is not None:
            detail = f"The chance that the criteria hold by {end} is {chance(probability)}."
        if outlook.ship_date:
            detail += f" Evidence enough to ship is expected around {outlook.ship_date}."
        yield Concern("Planned end at risk", detail)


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
    if left is not None and by_curve is not None and abs(left - by_curve) >= 1:
        yield (
            "Plan with “likely left” and its range. The predicted total is a second opinion, "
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
