"""Finds the reports that have begun to block a release near its ship day."""

import json
from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np

from srgm_engine.changes.published import Published, ReportKey, Standing
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.criteria import MAY_YET_SHIP_WEEKS
from srgm_engine.decide.rows import DecisionRows
from srgm_engine.group.marks import MarkedReports
from srgm_engine.stats.arrays import Bools
from srgm_engine.wording.formats import some_of

_WEEK, _NEAR = timedelta(weeks=1), timedelta(weeks=4)
_MOST_NAMED = 20
# Beside this many blockers, a further one waits while its project has had _MAILS_A_WEEK mails in a week.
_MANY_BLOCKERS, _MAILS_A_WEEK = 20, 2


def is_near_its_ship_day(timeline: Timeline, as_of: date, is_by_date: bool) -> bool:
    """By version, a release that is months overdue has more likely shipped unmarked."""
    if timeline.phase not in ("in_test", "planned") or timeline.ship_day is None:
        return False
    is_forgotten = not is_by_date and as_of - timeline.ship_day > timedelta(weeks=MAY_YET_SHIP_WEEKS)
    return timeline.ship_day - as_of <= _NEAR and not is_forgotten


def new_blockers(
    reports: MarkedReports, rows: DecisionRows, before: Published, of_project: Sequence[Published]
) -> Bools:
    """A limit on all open defects is left out, as under it every new defect would be news.

    `of_project` is what was published of each release of its project.
    """
    exceeded = [
        each.criterion
        for each in rows.criteria
        if each.verdict == "not_met" and rows.outlook.decision == "blocked"
    ]
    critical, must_fix, unfixed = (
        reports.against(name) & (name in exceeded)
        for name in ("max_open_critical", "max_open_must_fix", "max_unfixed_critical")
    )
    is_new = critical | must_fix | unfixed
    # A release whose turn has just come takes over what the others had. On a first run nothing is new.
    last_night = [before] if _was_listed(before) else list(filter(_was_listed, of_project))
    if not (last_night and is_new.any()):
        return np.zeros_like(is_new)
    watched = {key: was for each in last_night for key, was in each.watched.items()}
    announced = {key for each in of_project for key in each.announced}
    for position, key in zip(np.flatnonzero(is_new), keys_of(reports, is_new), strict=True):
        was = watched.get(key, Standing(False, False, False))
        # When a count passes its limit, only the reports that have joined it are news.
        has_joined = (critical[position] and not was.counts_as_critical) or (
            must_fix[position] and not was.is_must_fix
        )
        is_new[position] = (has_joined or unfixed[position]) and not (was.is_blocking or key in announced)
    return is_new


def can_wait(
    other_blockers: int, of_project: Sequence[Published], ship_day: date | None, as_of: date
) -> bool:
    """Where the decision is long settled, a mail for each further blocker would teach people to skip them."""
    if other_blockers < _MANY_BLOCKERS or ship_day == as_of:
        return False
    mail_days = {day for each in of_project for day in each.mailed_on if as_of - _WEEK < day <= as_of}
    # One of the last week's mails is kept for ship day, when all that waits goes out.
    in_last_week = [day for day in mail_days if ship_day and ship_day - _WEEK < day <= as_of < ship_day]
    return len(mail_days) >= _MAILS_A_WEEK or len(in_last_week) >= _MAILS_A_WEEK - 1


def _was_listed(published: Published) -> bool:
    return published.summary.blocking_reports is not None


def _pairs(reports: MarkedReports, chosen: Bools) -> list[tuple[str, str]]:
    days = reports.reported_at[chosen].astype("datetime64[D]").tolist()
    return list(zip(reports.report_id[chosen].tolist(), map(str, days), strict=True))


def keys_of(reports: MarkedReports, chosen: Bools) -> list[ReportKey]:
    return ReportKey.of_each(_pairs(reports, chosen))


def as_report_ids(reports: MarkedReports, chosen: Bools) -> str:
    return json.dumps(dict(_pairs(reports, chosen)))


def announcement(reports: MarkedReports, is_new: Bools, total: int | None, ship_day: date | None) -> str:
    ids = reports.report_id[is_new].tolist()
    others = f" In all, {total:,} do." if total and total > len(ids) else ""
    verb = "has" if len(ids) == 1 else "have"
    return f"{some_of(ids, _MOST_NAMED)} {verb} begun to block it.{others} Its planned end is {ship_day}."
