"""Alerts on a release's decision, and on its chance of being ready on the planned end."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import pairwise

from srgm_engine.changes.published import Published
from srgm_engine.config.criteria import LIMITS_ON_COUNTS
from srgm_engine.decide.rows import DecisionRows
from srgm_engine.tables.decisions import Outlook
from srgm_engine.wording.formats import chance

# A verdict that has gone back and forth in this time must stay ready for _SETTLED before that is told.
_UNSTEADY, _SETTLED = timedelta(weeks=2), timedelta(days=4)
# A count sits at its limit from this share of it, or one under it.
_AT_THE_LIMIT = 0.9
# A chance has fallen clearly if it lost _LARGE_FALL, or half of itself and _SMALL_FALL. Both are judgement.
_LARGE_FALL, _SMALL_FALL = 0.3, 0.15


def verdict_news(
    rows: DecisionRows, before: Published, planned_end: date | None, as_of: date
) -> Iterator[str]:
    """Whoever last heard "ready" hears of its end at once. Only the good news can wait."""
    outlook = rows.outlook
    if before.outlook is None:
        return
    is_due = planned_end is not None and as_of <= planned_end <= as_of + timedelta(days=1)
    if outlook.is_ready == before.was_told_ready or (
        outlook.is_ready and not is_due and _may_swing(rows, before, as_of)
    ):
        return
    news = f"The release criteria are {'now' if outlook.is_ready else 'no longer'} met."
    if (last := before.outlook.release_id) != outlook.release_id:
        then, now = ("was not ready", "are") if outlook.is_ready else ("was ready", "are not")
        news = f"It follows {last}, which {then}. Its own release criteria {now} met."
    yield f"{news} {outlook.ship_note}"


def _may_swing(rows: DecisionRows, before: Published, as_of: date) -> bool:
    """Whether a release that is ready again may well not stay so."""
    days = [each for each in before.days if as_of - each.as_of <= _UNSTEADY]
    if all(each.is_ready for each in days if as_of - each.as_of <= _SETTLED):
        return False
    losses = sum(earlier.is_ready and not later.is_ready for earlier, later in pairwise(days))
    return losses >= (1 if _sits_at_a_limit(rows) else 2)


def _sits_at_a_limit(rows: DecisionRows) -> bool:
    """A limit of 0 is left out, or the fix of a single blocker would never be told at once."""
    return any(
        each.current_value
        >= min(_AT_THE_LIMIT * each.target, each.target - (each.criterion in LIMITS_ON_COUNTS))
        for each in rows.criteria
        if each.target and each.current_value and each.criterion in (*LIMITS_ON_COUNTS, "like_past_releases")
    )


def date_news(now: Outlook, before: Published, planned_end: date) -> Iterator[str]:
    """The ready date has passed the planned end, or the chance of being ready on it has fallen clearly."""
    last, last_end = before.outlook, before.summary.planned_end or before.summary.qa_end
    # A default that nobody chose is not held against a release.
    if not (last and last_end) or now.decision not in ("blocked", "not_ready", "ready"):
        return
    was_in_time = _is_in_time(last, last_end) and (before.summary.as_of or last_end) <= last_end
    has_passed = was_in_time and not _is_in_time(now, planned_end)
    earlier = [
        (each.probability_by_planned_end, each.as_of)
        for each in before.days
        if each.planned_end == planned_end and each.probability_by_planned_end is not None
    ]
    (best, best_on), tonight = max(earlier, default=(0.0, None)), now.probability_by_planned_end
    fall = 0.0 if tonight is None else best - tonight
    has_fallen = fall >= min(_LARGE_FALL, max(_SMALL_FALL, best / 2))
    if not (has_passed or has_fallen):
        return
    sentences = []
    if not _is_in_time(now, planned_end):
        when = (
            f"It should be ready around {now.ship_date}"
            if now.ship_date
            else "We cannot say when it will be ready"
        )
        sentences.append(f"{when}, and its planned end is {planned_end}.")
    if tonight is not None:
        then = (
            f", down from {chance(best)} on {best_on}" if chance(best) != chance(tonight) and fall > 0 else ""
        )
        sentences.append(f"The chance of being ready on {planned_end} is {chance(tonight)}{then}.")
    yield " ".join(sentences)


def _is_in_time(outlook: Outlook, planned_end: date) -> bool:
    return bool(outlook.is_ready or (outlook.ship_date and outlook.ship_date <= planned_end))
