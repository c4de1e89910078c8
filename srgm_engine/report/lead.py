"""What every page, mail and status line leads with: the stored decision, and what the release ships with."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from srgm_engine.config.criteria import LIMITS_ON_COUNTS
from srgm_engine.report.data import Brief
from srgm_engine.report.figures import (
    Figure,
    field_ahead,
    field_since,
    further_defects,
    limits_of,
    open_figure,
)
from srgm_engine.report.queries import StoredDecision
from srgm_engine.tables.decisions import ReleaseCriterion
from srgm_engine.tables.views import ForecastRecord
from srgm_engine.wording.criteria import WORSE_THAN_PAST
from srgm_engine.wording.formats import counted, percent
from srgm_engine.wording.labels import QUESTIONS, RIVALS, decision_in_words, field_title, trust

_NO_FIELD = (
    "New defects include this week's so far. "
    "What will be reported after release is not known, as no shipped release has such reports."
)
_UNTESTED = "Until it has been tested, these are rough guesses from earlier releases, and miss more often."
_NO_RECORD = "Not known yet. `srgm backtest` tries them on this project's past."


Tone = Literal["plain", "good", "doubt"]


class Lead(NamedTuple):
    stored: StoredDecision
    # The day that `open` and `field` are about: in a few words, and as the start of a sentence.
    day: str
    occasion: str
    open: Figure | None
    field: Figure | None
    # What testing will find, for a release whose field cannot be foreseen.
    further: Figure | None
    footnote: str
    field_title: str
    # How such forecasts have held for its project.
    record: Sequence[str]

    @property
    def label(self) -> str:
        return self.stored.decision_label or ""

    @property
    def detail(self) -> str:
        return self.stored.decision_detail or ""

    @property
    def tone(self) -> Tone:
        stored = self.stored
        is_bad = stored.decision in ("blocked", "not_ready") or stored.ship_reason == "out_of_date"
        return "good" if stored.is_ready else "doubt" if is_bad or self.label == WORSE_THAN_PAST else "plain"

    @property
    def reasons_title(self) -> str:
        if self.stored.phase == "ended":
            return "How it stands today"
        return "The criteria" if self.stored.is_ready else "What stands in the way"

    @property
    def reasons(self) -> list[str]:
        return (self.stored.decision_reasons or "").splitlines()

    @property
    def figures(self) -> list[Figure]:
        return [each for each in (self.open, self.field, self.further) if each]

    @property
    def lines(self) -> list[str]:
        """The decision and the figures, as plain text."""
        figures = [f"{x.label}: {x}{x.past and f'; last releases {x.past}'}." for x in self.figures]
        return [
            decision_in_words(self.stored),
            *([f"{self.occasion}:"] * bool(figures)),
            *figures,
        ]

    @property
    def grounds(self) -> dict[str, Sequence[str]]:
        """Sentences, by their heading."""
        parts = {self.reasons_title: self.reasons, "How such forecasts have held": self.record}
        return {title: sentences for title, sentences in parts.items() if sentences}


def lead_of(release: Brief, records: Sequence[ForecastRecord]) -> Lead:
    summary, outlook = release.summary, release.outlook
    options = {each.choice: each for each in release.options}
    still_open = field = further = None
    # Rows from before warehouse format 0009 lack the count on that day.
    if (
        outlook
        and summary.phase == "ended"
        and (outlook.shipped_open_defects is not None or summary.open_defects is None)
    ):
        day, occasion = str(summary.finished_on), f"When testing ended, on {summary.finished_on}"
        critical = summary.project_critical_at_end if summary.assign_by == "date" else None
        detail = f"{critical:,} critical" if critical else ""
        still_open = open_figure("Open that day", outlook.shipped_open_defects, outlook, detail)
        field = field_since(release, outlook)
    elif outlook and (option := options.get("planned")):
        day, occasion = str(option.ship_on), f"If it ships as planned, on {option.ship_on}"
        still_open = open_figure("Still open then", option.open_median, outlook, limits_of(option, "open"))
        field = field_ahead(release, option, outlook)
    else:
        end = summary.planned_end or summary.qa_end
        day = f"now (plan: {end})" if end and summary.phase == "in_test" else str(end or "not set")
        occasion = "If it shipped now" if summary.phase == "in_test" else "As it stands"
        if summary.reports_held or summary.open_defects:
            still_open = open_figure("Still open", summary.open_defects, outlook)
        if outlook and "now" in options:
            field = field_ahead(release, options["now"], outlook)
    is_foreseen = bool(options.keys() - {"now"})
    if outlook and is_foreseen and not field:
        further = further_defects(release, outlook)
    footnotes = []
    if outlook and (is_foreseen or field):
        footnotes.append(f"The true count should fall inside its range {percent(outlook.level)} of the time.")
        if outlook.forecast_basis == "history" and summary.phase != "ended":
            footnotes.append(_UNTESTED)
    if further:
        footnotes.append(_NO_FIELD)
    return Lead(
        release.decision,
        day,
        occasion,
        still_open,
        field,
        further,
        " ".join(footnotes),
        field_title(outlook.is_field_from_customers if outlook else False),
        ([held(each) for each in records] or [_NO_RECORD]) if is_foreseen else [],
    )


def held(record: ForecastRecord) -> str:
    inside, above = (round(share * record.cases) for share in (record.coverage, record.above_high))
    cases = counted(record.cases, "case") + (f", and {above:,} came out higher" if above else "")
    cases += f" and {below:,} lower" if above and (below := record.cases - inside - above) else ""
    return (
        f"{QUESTIONS[record.question].capitalize()}: the {percent(record.level)} range held in "
        f"{inside:,} of {cases} ({trust(record)}).{_beside_rival(record)}"
    )


def _beside_rival(record: ForecastRecord) -> str:
    """Errors are shares of all of a release's defects, so only their ratio means something to a manager."""
    own, rival = record.backtest_error, record.rival_error
    if own is None or rival is None:
        return ""
    if abs(own - rival) <= 0.05 * rival:
        how = "about as much as"
    elif own < rival:
        how = f"{1 - own / rival:.0%} less than"
    else:
        how = f"{own / rival - 1:.0%} more than" if rival else "more than"
    return f" In the backtest it missed by {how} a simple guess from {RIVALS[record.question]}."


def shown_criteria(release: Brief) -> list[ReleaseCriterion]:
    """A default that nobody chose is left out, unless the release is called ready by it."""
    if release.decision.has_criteria or release.decision.is_ready or release.summary.assign_by == "date":
        return list(release.criteria)
    return [each for each in release.criteria if each.criterion in LIMITS_ON_COUNTS]
