"""A release's verdict in a few words."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Literal, NamedTuple

from srgm_engine.report.data import Brief
from srgm_engine.report.figures import Figure, is_field_over
from srgm_engine.tables.declaration import known
from srgm_engine.tables.forecasts import Outlook
from srgm_engine.wording.criteria import SHIP_REASONS, ship_reason
from srgm_engine.wording.formats import counted, open_count, percent

Tone = Literal["plain", "good", "doubt"]


class Verdict(NamedTuple):
    words: str
    # A few more, for a line of a table.
    why: str = ""
    tone: Tone = "plain"


def verdict_on(release: Brief, still_open: Figure | None, field: Figure | None) -> Verdict:
    summary, outlook = release.summary, release.outlook
    if outlook is None or (summary.phase == "planned" and outlook.decision != "blocked"):
        return (
            Verdict("Cannot tell", "the run failed", "doubt") if summary.error else Verdict("Not in test yet")
        )
    is_active = summary.phase in ("in_test", "planned")
    compared = [each for each in (still_open, field) if each and each.past]
    if outlook.decision == "no_criteria":
        return _by_comparison(release, compared)
    if outlook.decision == "ready":
        return _ready(release, outlook, any(each.is_worse for each in compared))
    if outlook.decision == "blocked":
        names = [each.criterion for each in release.criteria if each.verdict == "not_met"]
        why = f"{open_count(summary.open_defects)} open, over the limit"
        if "max_open_critical" in names:
            why = f"{counted(known(summary.open_critical), 'critical defect')} open"
        return Verdict("Held back" if is_active else "Criteria not met", why, "doubt")
    # Rows from before warehouse format 0004 have no code.
    why = ship_reason(outlook.ship_reason, outlook.min_defects).split(";")[0] if outlook.ship_reason else ""
    if outlook.decision == "cannot_tell":
        return Verdict("Cannot tell", "data may be missing" if outlook.data_problem else why)
    if is_active and outlook.ship_date:
        return Verdict(f"Not ready until about {outlook.ship_date}", _dates(outlook), "doubt")
    return Verdict("Not ready" if is_active else "Criteria not met", why, "doubt")


def _ready(release: Brief, outlook: Outlook, is_worse: bool) -> Verdict:
    summary = release.summary
    if summary.error:
        return Verdict("Cannot tell", f"it was ready on {summary.as_of}, but the last run failed", "doubt")
    if summary.silent_since:
        return Verdict("Criteria met", "but on old data", "doubt")
    if is_worse and not outlook.has_criteria:
        return Verdict("Default criteria met", "but worse than the last releases", "doubt")
    is_in_test = summary.phase == "in_test"
    days = {each.choice: each.ship_on for each in release.options}
    is_early = is_in_test and "planned" in days and days["planned"] - days["now"] > timedelta(weeks=2)
    why = ["by the default criteria" * (not outlook.has_criteria), "if the code is complete" * is_early]
    return Verdict("Ready" if is_in_test else "Criteria met", ", ".join(filter(None, why)), "good")


def _by_comparison(release: Brief, compared: Sequence[Figure]) -> Verdict:
    if any(each.is_worse for each in compared):
        return Verdict("Worse than the last releases", "no criteria set", "doubt")
    # Only counts can reassure: in a forecast, a release that has barely been tested looks better than any.
    if len(compared) == 2 and release.field and is_field_over(release.field):
        return Verdict("In line with the last releases", "no criteria set")
    may_be_critical = any(SHIP_REASONS["severity_unknown"] in each.note for each in release.criteria)
    return Verdict("No criteria set", "open defects may be critical" if may_be_critical else "")


def _dates(outlook: Outlook) -> str:
    return (
        f"{percent(outlook.level)} range: {outlook.ship_date_low} to {outlook.ship_date_high or 'much later'}"
    )
