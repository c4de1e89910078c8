"""The signs that a project's export has frozen or thinned out, either of which would drain its backlog."""

from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from srgm_engine.decide.evidence import DataGap
from srgm_engine.group.project_history import LONG_WEEKEND, OVERDUE_REPORTS, ProjectHistory
from srgm_engine.wording.formats import counted

# All of these are judgement, and were not fitted to data.
# After stale_days, a silence counts once this many changes were due. Its Poisson probability is then 5%.
_FEW_DUE = 3
# By a number of last weeks: reports have fallen if those brought at most this share of the reports due.
# Over many weeks a project may really calm down, so there only a near silence counts.
_FALLEN_SHARES = {2: 0.2, 4: 0.2, 8: 0.2, 26: 0.05, 52: 0.05, 104: 0.05}
_ENOUGH_DUE = 15
# A backlog has vanished if at least _FEW_OPEN are usually open, and at most _LEFT_SHARE of that is left.
_FEW_OPEN, _LEFT_SHARE = 5, 0.2
_VOUCH = "set complete_through under [tracker] to today's date."


class ProjectGap(NamedTuple):
    gap: DataGap
    # The last day up to which the data seems whole.
    since: date


def project_gap(history: ProjectHistory | None, stale_days: int, vouched: date | None) -> ProjectGap | None:
    if history is None:
        message = "Its project has no report. Check the source, and the project's name."
        return ProjectGap(DataGap("no_reports", message), date.min)
    return (
        _silence(history, stale_days)
        or _fall(history, vouched or date.min)
        or _vanished_backlog(history, vouched or date.min)
    )


def _silence(history: ProjectHistory, stale_days: int) -> ProjectGap | None:
    is_stale, due = history.silent_days >= stale_days, history.overdue_changes
    if not (history.seems_frozen or (is_stale and due >= _FEW_DUE)):
        return None
    message = (
        f"No report of the project has been filed or resolved since {history.seen_on}, where about "
        f"{due:,.0f} were due. Check that the source is refreshed. If it is, {_VOUCH}"
    )
    is_dead = history.seems_frozen and is_stale
    return ProjectGap(
        DataGap("source_silent", message, is_news=is_dead, voids_forecast=is_dead), history.seen_on
    )


def _fall(history: ProjectHistory, vouched: date) -> ProjectGap | None:
    """New reports can stop while old ones are still being closed."""
    yesterday = history.as_of - timedelta(days=1)
    last_filed_on = history.first_day + timedelta(days=len(np.trim_zeros(history.reports, "b")) - 1)
    spans = [
        (yesterday - timedelta(weeks=weeks), share, _ENOUGH_DUE) for weeks, share in _FALLEN_SHARES.items()
    ]
    for start, share, enough in [(last_filed_on, 0, OVERDUE_REPORTS), *spans]:
        before = max(start, vouched)
        days, due = (yesterday - before).days, history.due(history.reports, before, yesterday)
        if (
            days > LONG_WEEKEND
            and due >= enough
            and (came := history.in_days(history.reports, yesterday, days)) <= share * due
        ):
            message = (
                f"The project has had {counted(came, 'new report')} since {before}, where about {due:,.0f} "
                f"were due. Check that new reports still arrive. If none is missing, {_VOUCH}"
            )
            return ProjectGap(DataGap("reports_fell", message, is_news=days >= 14), before)
    return None


def _vanished_backlog(history: ProjectHistory, vouched: date) -> ProjectGap | None:
    """In an export of closed bugs the backlog drains at the end, with no more closed than usual."""
    # These are on the same weekday as today, as a backlog may be empty every Monday.
    past, left = history.open_defects[::-7][1:27], history.backlog.open_defects
    usual = float(np.median(past)) if past.size else 0.0
    if usual < _FEW_OPEN or left > _LEFT_SHARE * usual or vouched >= history.as_of - timedelta(days=1):
        return None
    days = 7 * (int(np.argmax(past >= usual)) + 1)
    since = history.last_day - timedelta(days=days)
    further = history.in_days(history.closed, history.last_day, days) - history.due(
        history.closed, since, history.last_day
    )
    if further >= (usual - left) / 2:
        return None
    message = (
        f"Open defects have gone from about {usual:,.0f} to {left:,}, with no more closed than usual. "
        f"Check that the export has the open reports too. If it has, {_VOUCH}"
    )
    return ProjectGap(DataGap("backlog_vanished", message, is_news=True), since)
