"""The signs that a project's export has frozen or thinned out, either of which would drain its backlog."""

from datetime import date, timedelta

from srgm_engine.decide.evidence import DataGap
from srgm_engine.group.project_history import LONG_WEEKEND, ProjectHistory
from srgm_engine.wording.formats import counted

# After stale_days, a silence counts once this many reports were due. Its Poisson probability is then 5%.
_FEW_DUE = 3
# Reports have fallen when some weeks brought at most _FALLEN_SHARE of those due, and _ENOUGH_DUE were due.
# All are judgement. A longer fall is believed.
_FALL_WEEKS, _FALLEN_SHARE, _ENOUGH_DUE = (2, 4, 8), 0.2, 15
_VOUCH = "set complete_through under [tracker] to today's date."


def project_gap(history: ProjectHistory | None, stale_days: int, vouched: date | None) -> DataGap | None:
    if history is None:
        return DataGap("no_reports", "Its project has no report. Check the source, and the project's name.")
    days, due = history.silent_days, history.overdue_reports
    if history.seems_frozen or (days >= stale_days and due >= _FEW_DUE):
        message = (
            f"No report of the project has been filed or resolved since {history.seen_on}, where about "
            f"{due:,.0f} were due. Check that the source is refreshed. If it is, {_VOUCH}"
        )
        is_frozen = history.seems_frozen and days >= stale_days
        return DataGap("source_silent", message, is_news=is_frozen, voids_forecast=is_frozen)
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
            return DataGap("reports_fell", message, is_news=True)
    return None
