"""What every page, mail and status line leads with: the verdict, and what the release ships with."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal, NamedTuple

from srgm_engine.config.criteria import ABOUT_OPEN_DEFECTS, limit_after
from srgm_engine.plain_language import (
    QUESTIONS,
    counted,
    number,
    open_count,
    percent,
    ship_reason,
    span,
    trust,
)
from srgm_engine.report.data import Brief
from srgm_engine.tables.declaration import known
from srgm_engine.tables.forecasts import Outlook, ReleaseCriterion, ShipOption
from srgm_engine.tables.views import FieldComparison, ForecastRecord

Tone = Literal["plain", "good", "doubt"]

_NO_FIELD = "What customers will find is not known: that takes shipped releases with a qa_end."
_NO_RECORD = "Not known yet. `srgm backtest --config` tries them on this project's past."


class Verdict(NamedTuple):
    words: str
    # A few more, for a line of a table.
    why: str = ""
    tone: Tone = "plain"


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


class Decision(NamedTuple):
    verdict: Verdict
    # The day that `open` and `field` are about: in a few words, and as the start of a sentence.
    day: str
    occasion: str
    open: Figure | None
    field: Figure | None
    # What testing will find, for a release whose field cannot be foreseen.
    further: Figure | None
    footnote: str
    reasons_title: str
    reasons: Sequence[str]
    # How such forecasts have held for its project.
    record: Sequence[str]

    @property
    def figures(self) -> list[Figure]:
        return [each for each in (self.open, self.field, self.further) if each]

    @property
    def lines(self) -> list[str]:
        """All of it as plain text."""
        figures = [f"{x.label}: {x}{x.past and f'; last releases {x.past}'}." for x in self.figures]
        return [
            f"{self.verdict.words}.",
            *([f"{self.occasion}:", *figures] if figures else []),
            *([self.footnote] if self.footnote else []),
            *([f"{self.reasons_title}: {' '.join(self.reasons)}"] if self.reasons else []),
            *([f"How such forecasts have held: {' '.join(self.record)}"] if self.record else []),
        ]


def decision_on(release: Brief, records: Sequence[ForecastRecord]) -> Decision:
    summary, outlook = release.summary, release.outlook
    options = {each.choice: each for each in release.options}
    still_open = field = further = None
    if outlook and summary.phase == "ended":
        day, occasion = str(summary.finished_on), f"Testing ended on {summary.finished_on}"
        still_open = _open("Open that day", outlook.shipped_open_defects, outlook)
        field = _field_since(release, outlook)
    elif outlook and (option := options.get("planned")):
        day, occasion = str(option.ship_on), f"If it ships as planned, on {option.ship_on}"
        still_open = _open("Still open then", option.open_median, outlook, limits_of(option, "open"))
        field = _field_ahead(release, option, outlook)
    else:
        day, occasion = "not set", "If it shipped now" if summary.phase == "in_test" else "As it stands"
        if summary.reports_held:
            still_open = _open("Still open", summary.open_defects, outlook)
        if outlook and "now" in options:
            field = _field_ahead(release, options["now"], outlook)
    is_foreseen = bool(options.keys() - {"now"})
    if outlook and is_foreseen and not field:
        further = _further(release, outlook)
    footnotes = []
    if outlook and (is_foreseen or field):
        footnotes.append(f"Ranges are meant to hold {percent(outlook.level)} of the time.")
    if further:
        footnotes.append(_NO_FIELD)
    return Decision(
        _verdict(release, still_open, field),
        day,
        occasion,
        still_open,
        field,
        further,
        " ".join(footnotes),
        "Why" if outlook and outlook.decision == "ready" else "What stands in the way",
        list(dict.fromkeys(_reasons(release))),
        ([held(each) for each in records] or [_NO_RECORD]) if is_foreseen else [],
    )


def held(record: ForecastRecord) -> str:
    inside, above = (round(share * record.cases) for share in (record.coverage, record.above_high))
    cases = counted(record.cases, "case") + (f", and {above:,} came out higher" if above else "")
    return (
        f"{QUESTIONS[record.question].capitalize()}: the {percent(record.level)} range held in "
        f"{inside:,} of {cases} ({trust(record)})."
    )


def limits_of(row: Any, name: str) -> str:
    low, high = getattr(row, f"{name}_low"), getattr(row, f"{name}_high")
    return "" if low == high else span(low, high)


def shown_criteria(release: Brief) -> list[ReleaseCriterion]:
    """A default that nobody chose is left out, unless the release is called ready by it."""
    outlook = release.outlook
    if outlook and (outlook.has_criteria or outlook.decision == "ready"):
        return list(release.criteria)
    return [each for each in release.criteria if each.criterion in ABOUT_OPEN_DEFECTS]


def foresees_field(release: Brief, basis: str | None) -> bool:
    """More testing is too poor a stand-in to show, unless a criterion rests on it."""
    has_limit = any(each.criterion == "max_field_defects" for each in release.criteria)
    return basis == "history" or (basis is not None and has_limit)


def _open(label: str, count: float | None, outlook: Outlook | None, limits: str = "") -> Figure:
    past = outlook.past_open_defects if outlook else None
    if count is None:
        return Figure(label, 0, "Unknown", "the source cannot tell open from closed")
    return Figure(label, count, open_count(count), limits, *_beside(count, past, open_count))


def _field_ahead(release: Brief, option: ShipOption, outlook: Outlook) -> Figure | None:
    if not foresees_field(release, option.field_basis):
        return None
    count, rough = known(option.field_median), "" if option.field_basis == "history" else ", at a guess"
    return Figure(
        f"Customers find in {counted(option.field_weeks, 'week')}{rough}",
        count,
        number(count),
        limits_of(option, "field"),
        *_beside(count, outlook.past_field_defects, number),
    )


def _field_since(release: Brief, outlook: Outlook) -> Figure | None:
    found, field, is_foreseen = (
        outlook.field_found,
        release.field,
        foresees_field(release, outlook.field_basis),
    )
    # Without a forecast from history, a count of 0 may mean that the tracker holds no customers' reports.
    if field is None or found is None or not (found or outlook.field_basis == "history"):
        return None
    weeks = counted(known(outlook.field_weeks), "week")
    forecast = f"{number(known(outlook.field_median))} foreseen, {limits_of(outlook, 'field')}".rstrip(", ")
    is_over = _is_over(field)
    return Figure(
        f"Customers found in {weeks}" if is_over else f"Customers found so far, of {weeks}",
        found,
        number(found) if is_over else f"{number(found)} so far",
        forecast if is_foreseen else "",
        *_beside(found, outlook.past_field_defects, number),
    )


def _further(release: Brief, outlook: Outlook) -> Figure:
    found = release.newest_week.effective_defects if release.newest_week else 0.0
    low, median, high = (
        max(round(known(total) - found, 3), 0)
        for total in (outlook.end_defects_low, outlook.end_defects_median, outlook.end_defects_high)
    )
    return Figure(f"New defects by {outlook.forecast_end}", median, number(median), span(low, high))


def _beside(count: float, past: float | None, words: Any) -> tuple[str, bool]:
    return ("", False) if past is None else (words(past), count > limit_after(past))


def _verdict(release: Brief, still_open: Figure | None, field: Figure | None) -> Verdict:
    summary, outlook = release.summary, release.outlook
    if outlook is None or (summary.phase == "planned" and outlook.decision != "blocked"):
        return (
            Verdict("Cannot tell", "the run failed", "doubt") if summary.error else Verdict("Not in test yet")
        )
    is_active = summary.phase in ("in_test", "planned")
    if outlook.decision == "ready":
        if summary.error:
            return Verdict(
                "Cannot tell", f"it was ready on {summary.as_of}, but the last run failed", "doubt"
            )
        why = "" if outlook.has_criteria else "by the default criteria"
        return Verdict("Ready" if is_active else "Criteria met", why, "good")
    if outlook.decision == "blocked":
        names = [each.criterion for each in release.criteria if each.verdict == "not_met"]
        why = f"{open_count(summary.open_defects)} open, over the limit"
        if "max_open_critical" in names:
            why = f"{counted(known(summary.open_critical), 'critical defect')} open"
        return Verdict("Held back" if is_active else "Criteria not met", why, "doubt")
    if outlook.decision == "no_criteria":
        return _by_comparison(release, [each for each in (still_open, field) if each and each.past])
    # Rows from before warehouse format 0004 have no code.
    why = ship_reason(outlook.ship_reason, outlook.min_defects).split(";")[0] if outlook.ship_reason else ""
    if outlook.decision == "cannot_tell":
        return Verdict("Cannot tell", "data may be missing" if outlook.data_problem else why)
    if is_active and outlook.ship_date:
        return Verdict(f"Not ready until about {outlook.ship_date}", _dates(outlook), "doubt")
    return Verdict("Not ready" if is_active else "Criteria not met", why, "doubt")


def _by_comparison(release: Brief, compared: Sequence[Figure]) -> Verdict:
    if any(each.is_worse for each in compared):
        return Verdict("Worse than the last releases", "no criteria set", "doubt")
    # Only counts can reassure: in a forecast, a release that has barely been tested looks better than any.
    if len(compared) == 2 and release.field and _is_over(release.field):
        return Verdict("Like the last releases, or better", "no criteria set")
    return Verdict("No criteria set")


def _is_over(field: FieldComparison) -> bool:
    return known(field.days_in_field) >= 7 * known(field.field_weeks)


def _dates(outlook: Outlook) -> str:
    return (
        f"{percent(outlook.level)} range: {outlook.ship_date_low} to {outlook.ship_date_high or 'much later'}"
    )


def _reasons(release: Brief) -> Iterator[str]:
    summary, outlook = release.summary, release.outlook
    if outlook is None or (summary.phase == "planned" and outlook.decision != "blocked"):
        return
    if outlook.data_problem:
        yield outlook.data_problem
    # What is known to fail comes before what cannot be told, and counts before forecasts.
    criteria = sorted(shown_criteria(release), key=lambda each: each.criterion not in ABOUT_OPEN_DEFECTS)
    for verdict in ("met",) if outlook.decision == "ready" else ("not_met", "cannot_tell"):
        yield from (each.note for each in criteria if each.verdict == verdict)
