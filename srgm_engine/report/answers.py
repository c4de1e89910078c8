"""Answers a manager's questions about one release in plain words."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from srgm_engine.report.concerns import Concern, concerns_about
from srgm_engine.report.data import Brief
from srgm_engine.report.lead import Lead, Tone, lead_of
from srgm_engine.tables.decisions import Outlook
from srgm_engine.tables.declaration import known
from srgm_engine.tables.releases import ReleaseSummary
from srgm_engine.tables.views import ForecastRecord
from srgm_engine.wording.formats import counted, number, open_count, percent, span
from srgm_engine.wording.labels import (
    CALENDAR_TIME,
    CAUTIONS_EXPLAINED,
    NO_TOTAL,
    STATES,
    TIME_BASES,
    TOTAL_KINDS,
    total_marks,
    total_span,
    why_unusable,
)

_NO_VALUE = "\N{EN DASH}"
_NOT_USABLE = "It is not shown, as the curve does not describe this release. That is no reason to ship."


class Answer(NamedTuple):
    value: str
    # A few words for the overview, and a sentence or two for the release's own page.
    brief: str = ""
    detail: str = ""
    tone: Tone = "plain"


@dataclass(frozen=True)
class Answers:
    decision: Lead
    concerns: Sequence[Concern]
    found: Answer
    open: Answer
    # The answer to "how many are left?", unless the figure after release already gives one.
    left: Answer | None
    # The rest is for engineers: the same by the forecast, whatever else there is, and by Wood's curve.
    residual: Answer
    total: Answer
    belief: Answer
    # What to bear in mind when reading the forecast, and the predicted total.
    caveats: Sequence[str]
    total_caveats: Sequence[str]

    @property
    def has_field_trouble(self) -> bool:
        return any(each.is_of_field for each in self.concerns)


def answers_on(release: Brief, newest_as_of: date | None, records: Sequence[ForecastRecord]) -> Answers:
    lead, residual = lead_of(release, records), _residual(release.outlook)
    # By the calendar, "as much testing again" may be years.
    is_left_shown = residual.brief and not lead.field and release.summary.time_basis != "calendar"
    return Answers(
        decision=lead,
        concerns=concerns_about(release, newest_as_of),
        found=_found(release),
        open=_open(release.summary),
        left=residual if is_left_shown else None,
        residual=residual,
        total=_total(release.summary),
        belief=_belief(release),
        caveats=list(_caveats(release)),
        total_caveats=list(
            _total_caveats(
                release.summary,
                bool(release.decision.is_ready and release.outlook and release.outlook.min_defects),
            )
        ),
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
        brief.append(f"{number(confirmed)} confirmed")
        detail += f" That is {number(confirmed)} confirmed, plus the likely defects among {pending}."
    if earlier := round(known(summary.defects_found) - found, 1):
        brief.append(f"and {number(earlier)} in earlier stages")
        detail += f" Earlier stages found another {number(earlier)}, which the predicted total includes."
    detail += " The running week is not counted yet." if summary.phase == "in_test" else ""
    return Answer(number(found), ", ".join(brief), detail)


def _open(summary: ReleaseSummary) -> Answer:
    if summary.open_defects is None and summary.reports_held:
        return Answer("Unknown", detail="The source cannot tell open from closed.")
    if summary.open_defects is None or not (summary.reports_held or summary.open_defects):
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
        open_count(summary.open_defects),
        "; ".join(filter(None, parts)),
        detail.strip(),
        "doubt" if critical else "plain",
    )


def _residual(outlook: Outlook | None) -> Answer:
    if outlook is None or outlook.residual_median is None:
        return Answer(_NO_VALUE)
    limits = span(known(outlook.residual_low), outlook.residual_high)
    detail = f"What as much testing again would find. The {percent(outlook.level)} range is {limits}."
    return Answer(number(outlook.residual_median), limits, detail)


def _total(summary: ReleaseSummary) -> Answer:
    if summary.total_defects is None:
        why = NO_TOTAL.get(known(summary.status), "") if summary.week else ""
        return Answer(_NO_VALUE, detail=f"There is none: {why}." if why else "")
    if flaw := _why_unusable(summary):
        return Answer(_NO_VALUE, detail=f"The curve's total is {flaw}. {_NOT_USABLE}")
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
            f"{total_span(summary.total_low, summary.total_high, known(summary.defects_found))}; "
            "such ranges are often too narrow."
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
    if summary.total_defects is None or _why_unusable(summary):
        return Answer(
            "No usable total" if state == "Stable" else state, detail="There is no total to rely on."
        )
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


def _caveats(release: Brief) -> Iterator[str]:
    summary, outlook = release.summary, release.outlook
    if outlook is None:
        return
    if outlook.ship_caveats and outlook.has_criteria and not release.decision.is_ready:
        said = release.decision.decision_reasons or ""
        if unsaid := [each for each in re.split(r"(?<=\.) ", outlook.ship_caveats) if each not in said]:
            yield " ".join(unsaid)
    if summary.phase == "dormant":
        yield f"Activity died down, so testing is taken to have ended on {summary.finished_on}."
    elif outlook.forecast_note and (release.options or outlook.field_basis == "history"):
        has_moved = outlook.forecast_state == "unstable"
        yield outlook.forecast_note + (" The forecast has moved in the last weeks." if has_moved else "")
    if summary.phase == "in_test" and outlook.trend == "no_growth" and outlook.residual_median is not None:
        yield "Defects are not clearly getting rarer, so longer testing may find far more."
    if summary.week and summary.time_basis == "calendar":
        yield CALENDAR_TIME
    elif summary.week and summary.time_basis != "execution":
        yield f"Testing is measured in {TIME_BASES[known(summary.time_basis)]}, not test hours."


def _total_caveats(summary: ReleaseSummary, is_ready_by_forecast: bool) -> Iterator[str]:
    if is_ready_by_forecast and summary.state != "stable":
        yield "The criteria rest on the forecast, so they can be met before the predicted total settles."
    if summary.caution and not _why_unusable(summary):
        yield CAUTIONS_EXPLAINED[summary.caution]
    if summary.series == "reports":
        yield "The curve follows all reports, scaled by the share of them that turn out to be defects."


def _why_unusable(summary: ReleaseSummary) -> str | None:
    return why_unusable(summary.total_defects, summary.defects_found, summary.total_kind)
