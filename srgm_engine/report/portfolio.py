"""Arranges all releases for the overview and `srgm status`: by project, with the largest risk first."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Literal, NamedTuple

from srgm_engine.config.criteria import MAY_YET_SHIP_WEEKS
from srgm_engine.publish.status import natural_order
from srgm_engine.report.answers import Answers, answers_on
from srgm_engine.report.data import Brief
from srgm_engine.report.lead import held
from srgm_engine.tables.declaration import known
from srgm_engine.tables.releases import ReleaseSummary
from srgm_engine.tables.views import ForecastRecord
from srgm_engine.wording.formats import counted, in_a_row, shortened, some_of

Records = Mapping[str, Sequence[ForecastRecord]]
Shelf = Literal["current", "small", "finished"]

_FOLDED = {"small": "small or unstarted", "finished": "finished"}
# Where no release is current, this many are shown all the same.
_FEW = 10
# With fewer, a small release is only named in its fold's title.
_MANY_CRITICAL, _MOST_NAMED = 3, 3


class Entry(NamedTuple):
    summary: ReleaseSummary
    answers: Answers
    shelf: Shelf
    is_blocked: bool

    @classmethod
    def of(cls, brief: Brief, newest_as_of: date | None, records: Records) -> "Entry":
        answers = answers_on(brief, newest_as_of, records.get(brief.summary.project or "", ()))
        is_blocked = brief.decision.decision == "blocked"
        return cls(brief.summary, answers, _shelf(brief, answers, is_blocked), is_blocked)

    @property
    def is_coming(self) -> bool:
        return self.summary.phase not in ("ended", "dormant")

    @property
    def untold_critical(self) -> int:
        """Its open critical defects, unless the decision's own words count them."""
        lead = self.answers.decision
        is_told = self.is_blocked or (
            lead.stored.is_ready and re.search("critical defects? open", lead.detail)
        )
        return 0 if is_told else self.summary.open_critical or 0

    @property
    def needs_attention(self) -> bool:
        """Only a release that is yet to ship. The others keep their warnings."""
        if not self.is_coming:
            return False
        if self.shelf != "current":
            return self.is_blocked
        lead = self.answers.decision
        is_worse = any(figure.is_worse for figure in lead.figures)
        is_unknown = lead.stored.decision == "cannot_tell" and self.summary.phase == "in_test"
        return lead.tone == "doubt" or is_unknown or is_worse or bool(self.answers.concerns)

    @property
    def risk(self) -> tuple[bool, bool, bool, bool, float]:
        """A failed run; then those yet to ship: held back, not ready, and by the defects at stake."""
        decision = self.answers.decision
        return (
            bool(self.summary.error),
            self.summary.phase == "in_test",
            self.is_blocked,
            not decision.stored.is_ready,
            sum(figure.defects for figure in decision.figures),
        )


class Fold(NamedTuple):
    title: str
    entries: Sequence[Entry]


class Project(NamedTuple):
    # Empty for the releases that name none.
    name: str
    shown: Sequence[Entry]
    folds: Sequence[Fold]
    record: Sequence[str]


def by_project(entries: Iterable[Entry], records: Records, *, folds: bool = True) -> list[Project]:
    ordered = sorted(entries, key=lambda each: natural_order(each.summary.release_id), reverse=True)
    ordered.sort(key=_order, reverse=True)
    if not any(each.shelf == "current" for each in ordered):
        ordered[:_FEW] = [each._replace(shelf="current") for each in ordered[:_FEW]]
    shelves: dict[str, dict[str, list[Entry]]] = defaultdict(lambda: defaultdict(list))
    for each in ordered:
        shelves[each.summary.project or ""][each.shelf if folds else "current"].append(each)
    return [
        Project(
            name,
            own["current"],
            [_fold(words, own[shelf]) for shelf, words in _FOLDED.items() if own[shelf]],
            [held(each) for each in records.get(name, ())],
        )
        for name, own in shelves.items()
    ]


def _shelf(brief: Brief, answers: Answers, is_blocked: bool) -> Shelf:
    summary, outlook = brief.summary, brief.outlook
    size = max(summary.defects_found or 0, summary.open_defects or 0)
    is_large = outlook is not None and size >= (outlook.min_defects or 0)
    if summary.error:
        return "current"
    if summary.phase == "dormant":
        return "finished"
    if summary.phase == "ended":
        is_new = (summary.days_in_field or 0) <= 7 * MAY_YET_SHIP_WEEKS
        # By date it has shipped. By version it may still be waiting for its fixes.
        may_yet_ship = summary.assign_by != "date" and (is_large or is_blocked)
        return "current" if is_new and (answers.has_field_trouble or may_yet_ship) else "finished"
    if summary.phase == "planned":
        # By version, a release that is due soon has no start only because no report names it.
        is_due = (
            summary.planned_end
            and summary.as_of
            and (summary.planned_end - summary.as_of).days <= 7 * MAY_YET_SHIP_WEEKS
        )
        return (
            "current"
            if is_due and not summary.qa_start and known(summary.planned_end) >= known(summary.as_of)
            else "small"
        )
    # A release may look small only because its data is missing.
    is_doubted = summary.silent_since or (outlook and outlook.data_problem)
    matters = (
        is_large or summary.planned_end or summary.qa_end or (summary.open_critical or 0) >= _MANY_CRITICAL
    )
    return "current" if matters or is_doubted else "small"


def _order(entry: Entry) -> tuple[object, ...]:
    """Highest first: the current and the small by risk, the next to start, and the last to finish."""
    if entry.shelf == "finished":
        return 0, entry.summary.finished_on or date.min
    if entry.summary.phase == "planned" and entry.shelf == "small":
        return 1, date.max - (entry.summary.qa_start or date.max)
    return 3 if entry.shelf == "current" else 2, entry.risk


def _fold(words: str, entries: Sequence[Entry]) -> Fold:
    title = counted(len(entries), f"{words} release")
    # By date, all releases would be named for the same defects of their project.
    critical = [each for each in entries if each.summary.open_critical and each.summary.assign_by != "date"]
    if critical and len(critical) <= _MOST_NAMED and critical[0].shelf == "small":
        names = [shortened(each.summary.release_id, 40) for each in critical]
        title += f", with critical defects open in {in_a_row(names)}"
    elif critical:
        title += f", {len(critical):,} with open critical defects"
    if troubled := [
        shortened(each.summary.release_id, 40) for each in entries if each.answers.has_field_trouble
    ]:
        title += f", with unexpectedly many defects after release in {some_of(troubled, _MOST_NAMED)}"
    return Fold(title, entries)
