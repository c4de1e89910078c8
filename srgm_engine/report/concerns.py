"""The reasons to look at a release today."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from srgm_engine.config.criteria import EVEN_ODDS
from srgm_engine.report.data import Brief
from srgm_engine.tables.decisions import Outlook
from srgm_engine.tables.releases import ReleaseSummary
from srgm_engine.tables.views import FieldComparison
from srgm_engine.wording.formats import chance, number
from srgm_engine.wording.labels import NO_LONGER_STABLE

# A first run finds losses of stability that raised no alert. Older ones than this are history.
_LOSS_IS_NEWS_WEEKS = 8


class Concern(NamedTuple):
    label: str
    detail: str
    is_of_field: bool = False


def concerns_about(release: Brief, newest_as_of: date | None) -> list[Concern]:
    """The gravest first."""
    return [*_out_of_date(release.summary, newest_as_of), *_in_the_field(release.field), *_in_test(release)]


def _out_of_date(summary: ReleaseSummary, newest_as_of: date | None) -> Iterator[Concern]:
    age = f"The figures are from {summary.as_of}." if summary.as_of else "It has never been published."
    if summary.error:
        yield Concern("Last run failed", f"{age} The error: {summary.error}")
    elif summary.as_of != newest_as_of:
        yield Concern("Not up to date", f"{age} The run of {newest_as_of} left this release out.")
    if summary.silent_since:
        yield Concern("No new data", f"No report or test-hour log has arrived since {summary.silent_since}.")


def _in_the_field(field: FieldComparison | None) -> Iterator[Concern]:
    if field is None or field.is_year_complete:
        return
    found: float | None
    found, most = field.field_defects, field.forecast_high
    if field.field_basis == "history":
        found, most = field.field_found, field.field_high
    if found is not None and most is not None and found > most:
        detail = f"{number(found)} so far, against at most {number(most)} expected."
        yield Concern("More defects after release than forecast", detail, is_of_field=True)
    if field.max_field_defects is not None and not field.is_within_limit and field.field_found:
        detail = f"{number(field.field_found)} so far, against a limit of {number(field.max_field_defects)}."
        yield Concern("More defects after release than allowed", detail, is_of_field=True)


def _in_test(release: Brief) -> Iterator[Concern]:
    summary, outlook = release.summary, release.outlook
    if summary.phase != "in_test":
        return
    if outlook and outlook.data_problem:
        yield Concern("Data may be missing", outlook.data_problem)
    # By date, no decision rests on the predicted total.
    if summary.state != "stable" and summary.assign_by != "date":
        yield from _lost_stability(release)
    moves = [alert for alert in release.alerts if alert.kind == "forecast_moved"]
    if moves and outlook and outlook.forecast_state != "stable":
        yield Concern("Forecast moved", f"On {moves[-1].as_of}: {moves[-1].summary}")
    for spike in release.spikes[-1:]:
        yield Concern(
            "Spike in defects",
            f"Week {spike.week} brought {number(spike.defects)}; about {spike.expected:,.0f} were expected.",
        )
    if (end := summary.planned_end or summary.qa_end) and summary.as_of and outlook:
        yield from _plan_at_risk(end, summary.as_of, outlook)


def _lost_stability(release: Brief) -> Iterator[Concern]:
    last_stable = release.last_stable.week if release.last_stable else 0
    losses = [each for each in release.alerts if each.kind == "lost_stability" and each.week >= last_stable]
    if losses:
        what = losses[-1].summary.removeprefix(NO_LONGER_STABLE)
        yield Concern("Lost stability", f"{what[:1].upper()}{what[1:]} {losses[-1].cause or ''}".strip())
    elif last_stable and (release.summary.week or 0) - last_stable <= _LOSS_IS_NEWS_WEEKS:
        yield Concern("Lost stability", f"The predicted total was last stable in week {last_stable}.")


def _plan_at_risk(end: date, as_of: date, outlook: Outlook) -> Iterator[Concern]:
    probability, is_short = outlook.probability_by_planned_end, outlook.decision in ("not_ready", "blocked")
    if end < as_of:
        advice = (
            ", and the criteria are not met." if is_short else ". If it is over, set the release's qa_end."
        )
        yield Concern("Past its planned end", f"Testing was to end on {end}{advice}")
    elif is_short and outlook.has_criteria and (outlook.ship_date is None or outlook.ship_date > end):
        detail = f"Nothing shows yet that the criteria will be met by {end}."
        if probability is not None:
            detail = f"The chance that the criteria hold by {end} is {chance(probability)}."
        yield Concern("Planned end at risk", detail)
    elif outlook.is_ready and probability is not None and probability < EVEN_ODDS:
        detail = f"It is ready today. The chance that it still is on {end} is {chance(probability)}."
        yield Concern("Planned end at risk", detail)
