"""The signs that a project's export has frozen or thinned out, either of which would drain its backlog."""

from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from srgm_engine.decide.evidence import DataGap
from srgm_engine.group.project_history import LONG_WEEKEND, ProjectHistory
from srgm_engine.wording.formats import counted

# After stale_days, a silence counts once this many reports were due. Its Poisson probability is then 5%.
_FEW_DUE = 3
# Reports have fallen when some weeks brought at most _FALLEN_SHARE of those due, and _ENOUGH_DUE were due.
# All are judgement. A longer fall is believed.
_FALL_WEEKS, _FALLEN_SHARE, _ENOUGH_DUE = (2, 4, 8), 0.2, 15
# An empty backlog is suspect if this many are usually open, and the fixes of these last weeks do not
# explain it.
_FEW_OPEN, _FIXES_WITHIN = 5, timedelta(weeks=2)
_VOUCH = "set complete_through under [tracker] to today's date."


class ProjectGap(NamedTuple):
    gap: DataGap
    # The last day up to which the data seems whole.
    since: date


def project_gap(history: ProjectHistory | None, stale_days: int, vouched: date | None) -> ProjectGap | None:
    if history is None:
        message = "Its project has no report. Check the source, and the project's name."
        return ProjectGap(DataGap("no_reports", message), date.min)
    days, due = history.silent_days, history.overdue_reports
    if history.seems_frozen or (days >= stale_days and due >= _FEW_DUE):
        message = (
            f"No report of the project has been filed or resolved since {history.seen_on}, where about "
            f"{due:,.0f} were due. Check that the source is refreshed. If it is, {_VOUCH}"
        )
        is_frozen = history.seems_frozen and days >= stale_days
        gap = DataGap("source_silent", message, is_news=is_frozen, voids_forecast=is_frozen)
        return ProjectGap(gap, history.seen_on)
    yesterday = history.as_of - timedelta(days=1)
    for weeks in _FALL_WEEKS:
        before = max(yesterday - timedelta(weeks=weeks), vouched or date.min)
        came, due = (
            history.in_days(history.reports, yesterday, (yesterday - before).days),
            history.reports_due(before, yesterday),
        )
        if (yesterday - before).days > LONG_WEEKEND and due >= _ENOUGH_DUE and came <= _FALLEN_SHARE * due:
            message = (
                f"The project has had {counted(came, 'new report')} since {before}, where about {due:,.0f} "
                f"were due. Check that new reports still arrive. If none is missing, {_VOUCH}"
            )
            return ProjectGap(DataGap("reports_fell", message, is_news=True), before)
    if (vouched or date.min) < yesterday and (usual := _vanished_backlog(history)):
        message = (
            f"Nothing is open, where about {usual:,.0f} defects usually are, and no fixes explain it. "
            f"Check that the export has the open reports too. If it has, {_VOUCH}"
        )
        return ProjectGap(DataGap("nothing_open", message, is_news=True), yesterday - _FIXES_WITHIN)
    return None


def _vanished_backlog(history: ProjectHistory) -> float:
    """The usual backlog, if it is gone without having been fixed, as in an export of closed bugs."""
    # These are on the same weekday as today, as a backlog may be empty every Monday.
    past = history.open_defects[::-7][1:27]
    if history.backlog.open_defects or not past.size or (usual := float(np.median(past))) < _FEW_OPEN:
        return 0
    days, last_day = _FIXES_WITHIN.days, history.last_day
    further_fixes = history.in_days(history.fixed, last_day, days) - days * history.daily_rate(
        history.fixed, last_day - _FIXES_WITHIN
    )
    was_empty = not past[: days // 7].any()
    return 0 if was_empty or further_fixes >= usual / 2 else usual
