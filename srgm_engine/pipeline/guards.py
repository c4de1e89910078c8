"""Reasons for which a run refuses to replace what is published."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date, timedelta
from typing import Any

from srgm_engine.assign.tracker import Tracker
from srgm_engine.errors import InputError, SrgmError, UsageError, near_miss
from srgm_engine.publish.warehouse import now
from srgm_engine.tables.declaration import known
from srgm_engine.tables.releases import ReleaseSummary

# A small tracker can lose half of its rows by ordinary tidying.
_FEW_ROWS = 10


def refuse_future(as_of: date, today: date) -> None:
    if as_of > today + timedelta(days=1):
        raise UsageError(
            f"{as_of} is in the future, where empty weeks would look like weeks without defects. "
            f"The latest date allowed is {today + timedelta(days=1)}."
        )


def refuse_earlier(as_of: date, held: Sequence[ReleaseSummary], *, is_now: bool) -> None:
    latest = max(held, key=lambda each: known(each.as_of), default=None)
    if latest is None or as_of >= known(latest.as_of):
        return
    if not is_now:
        raise UsageError(
            f"The warehouse holds the numbers as of {latest.as_of}, and {as_of} is earlier. To replace them "
            "anyway, add --allow-earlier. To see what was known in the past, use `srgm backfill`."
        )
    # A run as of tomorrow is simply replaced. A clock that went back is no mistyped option, so the run fails.
    if known(latest.published_at).replace(tzinfo=None) > now() or known(latest.as_of) > as_of + timedelta(
        days=1
    ):
        raise InputError(
            f"The warehouse holds the numbers as of {latest.as_of}, and this machine's clock says {as_of}. "
            "Correct the clock. If it is right, run once with --allow-earlier."
        )


def refuse_shrunken(tracker: Tracker, last_run: Mapping[Any, Any], releases_held: int) -> None:
    for rows, before, tonight in (
        ("problem reports", last_run["usable_reports"], len(tracker.reports)),
        ("test-hour logs", last_run["usable_logs"], len(tracker.test_hours)),
        ("releases", releases_held, len(tracker.releases)),
    ):
        if tonight < before / 2 and (tonight == 0 or before - tonight >= _FEW_ROWS):
            raise SrgmError(
                f"The tracker gave {tonight:,} usable {rows}, against {before:,} last time, so nothing was "
                "published. Look for the cause with `srgm check`. If the drop is real, run once with "
                "--allow-shrink." + "".join(f"\n{each}" for each in tracker.source.changes)
            )


def refuse_unknown_releases(wanted: Collection[str], listed: Collection[str]) -> None:
    for release_id in wanted:
        if release_id not in listed:
            hint = near_miss(release_id, listed) or "`srgm check` lists the releases."
            raise UsageError(f'The tracker has no release "{release_id}". {hint}')
