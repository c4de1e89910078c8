"""The tracker as it is now, or as it was at the start of one day."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from srgm_engine.assign.tracker import Tracker
from srgm_engine.classify.timeline import ONE_DAY, Activity, Days, Timeline, lay_out
from srgm_engine.config.classify import word_key
from srgm_engine.config.settings import ReleaseFacts, Settings
from srgm_engine.errors import InputError
from srgm_engine.stats.arrays import Bools

_MICROSECONDS_PER_DAY = 86_400_000_000


@dataclass(frozen=True)
class Snapshot:
    as_of: date
    # The first day whose rows are not seen: `as_of`, or the day after it for the tracker as it is now.
    cutoff: date
    timelines: Sequence[Timeline]
    # The tracker's columns, and `release`: the position of the row's release in `timelines`.
    reports: pd.DataFrame
    logs: pd.DataFrame
    # The number of sound rows that are left out, by source and reason.
    left_out: Mapping[tuple[str, str], int]
    # The last day on which any report was filed, analysed or resolved, or for which the user vouches.
    reports_seen_on: date | None

    @property
    def newest_report_on(self) -> date | None:
        return max(filter(None, (each.last_report_on for each in self.timelines)), default=None)


def take_snapshot(tracker: Tracker, settings: Settings, as_of: date, is_now: bool) -> Snapshot:
    cutoff = as_of + ONE_DAY if is_now else as_of
    releases = tracker.releases.sort_values("release_id")
    release_ids = pd.Index(releases["release_id"])
    reports = _before(cutoff, tracker.reports, "reported_at", release_ids)
    all_logs = _before(cutoff, tracker.test_hours, "logged_at", release_ids)
    _require_known_teams(tracker.test_hours["team"], release_ids, settings)
    logs = all_logs[_of_chosen_teams(all_logs, release_ids, settings)]

    reported = _days_by_release(reports, "reported_at")
    logged = _days_by_release(logs[(logs["hours"] > 0) | (logs["test_cases"] > 0)], "logged_at")
    timelines = []
    for position, row in enumerate(releases.to_dict("records")):
        activity = Activity(reported[position], logged[position], settings.tracker.is_by_date)
        timelines.append(
            lay_out(row["release_id"], _facts(row, settings), activity, settings.calendar, as_of, cutoff)
        )

    left_out = {
        ("problem_reports", "after_as_of"): len(tracker.reports) - len(reports),
        ("test_hours", "after_as_of"): len(tracker.test_hours) - len(all_logs),
        ("test_hours", "other_team"): len(all_logs) - len(logs),
    }
    seen_on = last_sign_of_life(reports, as_of, cutoff, settings)
    return Snapshot(as_of, cutoff, timelines, reports, logs, left_out, seen_on)


def days_of(times: "pd.Series[Any]") -> Days:
    moments = times.to_numpy(dtype="datetime64[us]")
    # Dividing is several times quicker than NumPy's conversion between units.
    days: Days = (moments.view(np.int64) // _MICROSECONDS_PER_DAY).view("datetime64[D]")
    days[np.isnat(moments)] = np.datetime64("NaT")
    return days


def day_for_each(rows: pd.DataFrame, by_release: Iterable[date | None]) -> Days:
    """Spreads one day per release over that release's rows. None becomes NaT, which fails any comparison."""
    days: Days = np.array(list(by_release), dtype="datetime64[D]")[rows["release"].to_numpy()]
    return days


def periods(rows: pd.DataFrame, column: str, timelines: Sequence[Timeline]) -> tuple[Bools, Bools]:
    """Which rows are from before their release's testing, and which from after it."""
    days = days_of(rows[column])
    after = days > day_for_each(rows, (timeline.last_test_day for timeline in timelines))
    started = days >= day_for_each(rows, (timeline.qa_start for timeline in timelines))
    return ~started & ~after, after


def _before(cutoff: date, rows: pd.DataFrame, column: str, release_ids: "pd.Index[str]") -> pd.DataFrame:
    seen = rows[column] < pd.Timestamp(cutoff)
    rows = rows if seen.all() else rows[seen]
    codes, names = pd.factorize(rows["release_id"])
    return rows.assign(release=release_ids.get_indexer(names)[codes]).reset_index(drop=True)


def _require_known_teams(teams: "pd.Series[str]", release_ids: "pd.Index[str]", settings: Settings) -> None:
    # A misspelt team would silently drop its hours.
    known = {word_key(team): team for team in sorted(teams.dropna().unique())}
    for section in (
        settings.grouping,
        *(own for name, own in settings.releases.items() if name in release_ids),
    ):
        for team in section.teams:
            if len(teams) and word_key(team) not in known:
                found = ", ".join(list(known.values())[:20]) or "none"
                raise InputError(f'teams names "{team}", which has no test-hour log. Teams found: {found}.')


def _of_chosen_teams(logs: pd.DataFrame, release_ids: "pd.Index[str]", settings: Settings) -> Bools:
    codes, teams = pd.factorize(logs["team"].fillna(""))
    keys = [word_key(team) for team in teams]
    allowed = np.ones((len(release_ids), len(keys)), dtype=bool)
    for position, release_id in enumerate(release_ids):
        if chosen := {word_key(team) for team in settings.grouping_for(release_id).teams}:
            allowed[position] = [key in chosen for key in keys]
    return allowed[logs["release"].to_numpy(), codes]


def _days_by_release(rows: pd.DataFrame, column: str) -> dict[Any, Days]:
    days = days_of(rows[column])
    found = {release: np.sort(days[own]) for release, own in rows.groupby("release").indices.items()}
    return defaultdict(lambda: days[:0], found)


def last_sign_of_life(reports: pd.DataFrame, as_of: date, cutoff: date, settings: Settings) -> date | None:
    times = (days_of(reports[column]) for column in ("reported_at", "triaged_at", "resolved_at"))
    seen = (each[each < np.datetime64(cutoff)] for each in times)
    days: list[date] = [each.max().item() for each in seen if len(each)]
    if vouched := settings.tracker.complete_through:
        days.append(min(vouched, as_of - ONE_DAY))
    return max(days, default=None)


def _facts(row: Mapping[Any, Any], settings: Settings) -> ReleaseFacts:
    own = settings.releases.get(row["release_id"])
    facts: dict[str, Any] = {}
    for name in ReleaseFacts.model_fields:
        tracked = None if pd.isna(row[name]) else row[name]
        tracked = tracked.date() if isinstance(tracked, pd.Timestamp) else tracked
        # By date, the assign stage has already fitted the configured days into the release's stretch.
        is_settled = settings.tracker.is_by_date and name in ("qa_start", "qa_end")
        facts[name] = tracked if is_settled else getattr(own, name, None) or tracked
    return ReleaseFacts.model_construct(None, **facts)
