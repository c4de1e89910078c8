"""Which reports block a release, how fast such reports are fixed, and the shortest way to ready."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any, NamedTuple

import numpy as np

from srgm_engine.classify.timeline import ONE_DAY, Timeline
from srgm_engine.config.criteria import EVEN_ODDS, Criterion
from srgm_engine.decide.evidence import Evidence
from srgm_engine.decide.naming import named
from srgm_engine.decide.result import Decision
from srgm_engine.forecast.blockers import RatesBySeverity, shortest_way
from srgm_engine.group.marks import RECENT_WEEKS, MarkedReports
from srgm_engine.group.project_history import FIXING_DAYS
from srgm_engine.stats.arrays import Bools, Floats
from srgm_engine.tables.blockers import BurnDownDay, Pace
from srgm_engine.wording.criteria import COUNTED_BY
from srgm_engine.wording.formats import chance, counted, in_a_row, readable, weekly

# More fixes than these are only counted, if there is no choice among them.
_FEW = 6


@dataclass(frozen=True)
class Blockers:
    pace: Pace
    # For `release_reports`: each report's `row` in the frame of details, and what the decision adds to it.
    listed: Mapping[str, Any]
    burn_down: Sequence[BurnDownDay] = ()


class _Work(NamedTuple):
    """What must be fixed."""

    # The limits that fixes must meet, and the reports of those kinds, open or closed lately.
    limits: Sequence[Criterion]
    is_of_the_kind: Bools
    fixes: int


def only_counts(evidence: Evidence) -> dict[str, int | None]:
    backlog = evidence.backlog
    counts = {"open_must_fix": backlog.must_fix, "unfixed_critical": backlog.lately_unfixed}
    return {name: count if backlog.is_known else None for name, count in counts.items()}


def blockers_of(
    timeline: Timeline, decision: Decision, evidence: Evidence, rates: RatesBySeverity, as_of: date
) -> Blockers:
    """One that is not in test lists only its blocking and waived reports."""
    reports, is_in_test = evidence.reports, timeline.phase == "in_test"
    is_blocking = _any_of([reports.against(name) for name in decision.exceeded], reports)
    to_fix = shortest_way(reports, evidence.criteria) & is_blocking
    ship_day = timeline.ship_day if (timeline.ship_day or date.min) >= as_of else None
    chances = np.where(
        reports.is_open, rates.chance_open(reports, as_of, ship_day) if ship_day else np.nan, np.nan
    )

    is_unfixed = reports.against("max_unfixed_critical")
    is_listed = is_blocking | reports.is_waived | ((reports.is_open | is_unfixed) & is_in_test)
    order = reports.in_order(to_fix, is_blocking)
    order = order[is_listed[order]]
    columns = {
        "row": reports.row,
        "is_put_off": reports.is_put_off,
        "is_blocking": is_blocking,
        "is_on_shortest_way": to_fix,
        "probability_open_on_ship_day": chances,
    }
    listed = {name: values[order] for name, values in columns.items()} | {
        "position": np.arange(1, len(order) + 1)
    }
    counts = {**only_counts(evidence), "blocking_reports": int(is_blocking.sum())}
    if not is_in_test:
        return Blockers(Pace.blank(**counts), listed)

    work = _work(decision, evidence, to_fix)
    fixed, needed = _fixes_a_week(reports, work, as_of, ship_day)
    is_foreseen = decision.overall.probability_by_planned_end is not None and to_fix.any()
    if_fixed = evidence.forecast.probability_if_fixed if is_foreseen else None
    sentences = [
        *_the_way(decision, evidence, to_fix, ship_day, if_fixed),
        *_the_pace(work, fixed, needed, ship_day),
    ]
    pace = Pace.blank(
        **counts,
        fixes_per_week=fixed,
        fixes_per_week_needed=needed,
        fixes_to_ready=work.fixes,
        probability_if_fixed=if_fixed,
        way_to_ready="\n".join(map(readable, sentences)) or None,
    )
    return Blockers(
        pace, listed, list(_burn_down(timeline, reports, work, chances, as_of)) if work.fixes else ()
    )


def _any_of(choices: Sequence[Bools], reports: MarkedReports) -> Bools:
    return np.asarray(np.any([np.zeros(len(reports.row), dtype=bool), *choices], axis=0))


def _work(decision: Decision, evidence: Evidence, to_fix: Bools) -> _Work:
    reports, project = evidence.reports, evidence.forecast.beside_last
    limits, fixes = decision.exceeded_by_open_reports, int(to_fix.sum())
    like_past = decision.criteria.get("like_past_releases")
    if not limits and project and like_past and like_past.reason == "backlog_grew":
        limits, fixes = ["max_open_defects"], project.open_defects - project.open_limit
    kinds: Sequence[Criterion] = limits or ("max_open_critical", "max_open_must_fix")
    return _Work(limits, _any_of([reports.of_the_kind(name) for name in kinds], reports), fixes)


def _fixes_a_week(
    reports: MarkedReports, work: _Work, as_of: date, ship_day: date | None
) -> tuple[float, float | None]:
    """Those of the last six weeks, and those needed for today's excess and as many new ones as lately."""
    since, weeks = np.datetime64(as_of - timedelta(days=FIXING_DAYS)), FIXING_DAYS / 7
    needs_a_fix = work.is_of_the_kind & (reports.is_open | ~reports.is_unfixed)
    fixed, filed = (
        np.count_nonzero(needs_a_fix & (times >= since)) / weeks
        for times in (reports.closed_at, reports.reported_at)
    )
    if not ship_day:
        return fixed, None
    return fixed, work.fixes * 7 / (ship_day + ONE_DAY - as_of).days + filed if work.fixes else 0.0


def _the_way(
    decision: Decision, evidence: Evidence, to_fix: Bools, ship_day: date | None, if_fixed: float | None
) -> Iterator[str]:
    if not (count := int(to_fix.sum())):
        return
    limits = decision.exceeded_by_open_reports
    choice = int(_any_of([evidence.reports.against(name) for name in limits], evidence.reports).sum())
    others = [each for name, each in decision.criteria.items() if name not in limits]
    critical, at_most = evidence.backlog.against("max_open_critical")
    unrated = at_most - critical if "max_open_critical" in limits else 0
    is_enough = all(each.verdict == "met" for each in others) and not evidence.gaps and not unrated
    what = f"all {count:,}" if count == choice > _FEW else named(evidence.reports, to_fix)
    sentences = [f"{'The shortest way to ready:' if is_enough else 'To get within its limits,'} fix {what}."]
    if count < choice:
        sentences.append("Fixing others would count too, but these are the least likely to be closed anyway.")
    now = decision.overall.probability_by_planned_end
    if unrated:
        sentences.append(
            f"Also give a severity to {counted(unrated, 'open defect')} without one, as any may be critical."
        )
    elif now is not None and if_fixed is not None:
        change = f"goes from {chance(now)} to" if chance(now) != chance(if_fixed) else "stays at"
        why = ", as new ones keep coming" if is_enough and if_fixed < EVEN_ODDS else ""
        sentences.append(
            f"With that, the chance of being ready on {ship_day} {change} {chance(if_fixed)}{why}."
        )
    if not (is_enough or unrated):
        sentences.append("That alone may not make it ready, as other criteria must hold too.")
    yield " ".join(sentences)


def _the_pace(work: _Work, fixed: float, needed: float | None, ship_day: date | None) -> Iterator[str]:
    if not work.fixes:
        return
    limits = ["max_open_defects"] if "max_open_defects" in work.limits else work.limits
    kinds = in_a_row([f"{COUNTED_BY[name][0]}s" for name in limits])
    sentence = f"In the last six weeks, {kinds} were fixed at a rate of {weekly(fixed)} a week."
    if needed is not None:
        sentence += (
            f" It takes {weekly(needed)} a week to be within the limit on {ship_day}, counting new ones."
        )
    yield sentence


def _burn_down(
    timeline: Timeline, reports: MarkedReports, work: _Work, chances: Floats, as_of: date
) -> Iterator[BurnDownDay]:
    own, is_open = reports.only(work.is_of_the_kind), reports.is_open & work.is_of_the_kind
    allowed = max(int(is_open.sum()) - work.fixes, 0)
    for weeks_ago in range(RECENT_WEEKS, 0, -1):
        end = np.datetime64((day := as_of - timedelta(weeks=weeks_ago)) + ONE_DAY)
        count = np.count_nonzero(~(own.reported_at >= end) & ~(own.closed_at < end))
        yield BurnDownDay(timeline.release_id, day, int(count), allowed, None)
    yield BurnDownDay(timeline.release_id, as_of, int(is_open.sum()), allowed, None)
    if timeline.ship_day and timeline.ship_day > as_of:
        yield BurnDownDay(
            timeline.release_id, timeline.ship_day, None, allowed, float(chances[is_open].sum())
        )
