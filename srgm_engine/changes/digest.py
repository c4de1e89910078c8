"""The weekly digest: what came and went in each release in test since the last one."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta

import numpy as np

from srgm_engine.changes.blockers import as_report_ids, keys_of
from srgm_engine.changes.published import Published, ReportKey
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.weeks import Weekday, last_weekday
from srgm_engine.decide.naming import named
from srgm_engine.decide.stage import Decided
from srgm_engine.group.backlog import Backlog
from srgm_engine.group.marks import RECENT_WEEKS, MarkedReports
from srgm_engine.group.stage import Grouped
from srgm_engine.tables.decisions import Outlook
from srgm_engine.tables.releases import Digest
from srgm_engine.wording.formats import chance, counted, open_counts, readable, some_of

_WEEK = timedelta(weeks=1)
_MOST_NAMED = 10


def due_day(
    weekday: Weekday | None, as_of: date, last_run_on: date | None, last_due: date | None
) -> date | None:
    """The digest day that tonight's digest is for, if one is due: today, or one whose night was missed."""
    if weekday is None:
        return None
    day = last_weekday(weekday, as_of)
    was_missed = last_run_on is not None and last_run_on < day
    is_sent = last_due is not None and day - last_due < _WEEK
    return day if (day == as_of or was_missed) and not is_sent else None


def digests(
    timelines: Sequence[Timeline],
    grouped: Grouped,
    decided: Decided,
    published: Mapping[str, Published],
    due_on: date,
    as_of: date,
) -> Iterator[Digest]:
    of_project = {each.digest.project or "": each.digest for each in published.values() if each.digest}
    for timeline in timelines:
        name, project = timeline.release_id, grouped.projects.of_release(timeline.release_id)
        # By version, a release that is due next has no start only because no report names it.
        is_due_next = timeline.phase == "planned" and not timeline.qa_start and name in grouped.reports.active
        if name not in decided.rows or not (timeline.phase == "in_test" or is_due_next):
            continue
        before, reports, backlog = (
            published.get(name) or Published(),
            grouped.reports.of(name),
            grouped.backlogs[name],
        )
        since = last.written_on if (last := of_project.get(project)) else as_of - _WEEK
        since = max(since, as_of - timedelta(weeks=RECENT_WEEKS))
        own_last = before.digest if before.digest and before.digest.written_on == since else None
        is_watched = reports.against("max_open_critical") | reports.against("max_open_must_fix")
        lines = [
            *_the_date(decided.rows[name].outlook, before, timeline.ship_day, since, as_of),
            *_all_defects(reports, backlog, own_last, since, as_of),
            *(_came_and_went(reports, own_last, since) if backlog.is_known else ()),
        ]
        yield Digest(
            **backlog.open_counts,
            release_id=name,
            project=project or None,
            due_on=due_on,
            written_on=as_of,
            since=since,
            summary="\n".join(map(readable, lines)),
            report_ids=as_report_ids(reports, is_watched),
        )


def _the_date(
    now: Outlook, before: Published, planned_end: date | None, since: date, as_of: date
) -> Iterator[str]:
    then = next((each for each in before.days if each.as_of == since), None)
    sentences = [
        f"Its planned end {'was' if planned_end < as_of else 'is'} {planned_end}."
        if planned_end
        else "It has no planned end."
    ]
    if then and then.planned_end not in (None, planned_end):
        sentences.append(f"On {since} it was {then.planned_end}.")
    if now.decision in ("blocked", "not_ready") and now.ship_date:
        sentences.append(f"It should be ready around {now.ship_date}.")
    if now.probability_by_planned_end is not None and now.decision != "no_criteria":
        was = then.probability_by_planned_end if then and then.planned_end == planned_end else None
        earlier = "" if was is None else f" (on {since}: {chance(was)})"
        tonight = chance(now.probability_by_planned_end)
        sentences.append(f"The chance of being ready on the planned end is {tonight}{earlier}.")
    yield " ".join(sentences)


def _all_defects(
    reports: MarkedReports, backlog: Backlog, last: Digest | None, since: date, as_of: date
) -> Iterator[str]:
    """Today's are left to the next digest, so that none counts twice."""
    is_filed, is_closed = (
        reports.is_defect & (times >= np.datetime64(since)) & (times < np.datetime64(as_of))
        for times in (reports.reported_at, reports.closed_at)
    )
    sentence = f"Since {since}: {counted(is_filed.sum(), 'defect')} filed"
    if not backlog.is_known:
        yield f"{sentence}."
        return
    unfixed = int((is_closed & reports.is_unfixed).sum())
    sentence += f" and {is_closed.sum():,} closed" + f", {unfixed:,} of them without a fix" * bool(unfixed)
    then = f"; then: {open_counts(last.open_defects, last.open_critical)}" if last else ""
    yield f"{sentence}. Open now: {open_counts(backlog.open_defects, backlog.open_critical)}{then}."
    if last and last.open_defects is not None:
        rest = round(backlog.open_defects - last.open_defects - is_filed.sum() + is_closed.sum())
        yield from _what_else_moved(rest)


def _what_else_moved(rest: int) -> Iterator[str]:
    """Without this, the counts of then and now would not add up."""
    if rest < 0:
        yield f"The count is a further {-rest:,} lower, by reports that were rejected, moved or closed today."
    elif rest > 0:
        yield f"The count is a further {rest:,} higher, by reports that were reopened, moved or filed today."


def _came_and_went(reports: MarkedReports, last: Digest | None, since: date) -> Iterator[str]:
    """The critical and must-fix reports, by name. Without a last digest, their dates tell which were open."""
    is_of_the_kind = reports.of_the_kind("max_open_critical") | reports.of_the_kind("max_open_must_fix")
    everyone, start = np.ones(len(reports.row), dtype=bool), np.datetime64(since)
    was_open = is_of_the_kind & ~(reports.reported_at >= start) & ~(reports.closed_at < start)
    gone: list[str] = []
    if last:
        known, keys = ReportKey.all_in(last.report_ids), keys_of(reports, everyone)
        was_open = np.array([key in known for key in keys], dtype=bool)
        gone = sorted(key.report_id or f"one of {key.reported_on}" for key in known - set(keys))
    is_closed = ~reports.is_open & (was_open | (is_of_the_kind & (reports.closed_at >= start)))
    groups = {
        "New critical or must-fix": reports.is_open & is_of_the_kind & ~was_open,
        "Fixed (critical or must-fix)": is_closed & ~reports.is_unfixed,
        "Closed without a fix (critical or must-fix)": is_closed & reports.is_unfixed,
        "Still open, but waived, put off or rated lower": reports.is_open & was_open & ~is_of_the_kind,
    }
    yield from (
        f"{title}: {named(reports, chosen, _MOST_NAMED)}." for title, chosen in groups.items() if chosen.any()
    )
    if gone:
        yield f"Rejected, rated lower, moved or gone: {some_of(gone, _MOST_NAMED)}."
