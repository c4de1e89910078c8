"""Groups every report of each project into days and weeks, whatever version it names."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np
import pandas as pd

from srgm_engine.assign.tracker import Assigned
from srgm_engine.classify.rules import CRITICAL, SMOKE
from srgm_engine.classify.snapshot import days_of, last_sign_of_life
from srgm_engine.classify.stage import Classified
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.settings import Settings
from srgm_engine.config.weeks import MAX_WEEKS
from srgm_engine.group.backlog import Backlog, count_backlogs, defect_rows, lifetimes_of
from srgm_engine.group.project_history import LIFETIME_WEEKS, ProjectHistory
from srgm_engine.group.weeks import TRIAGE_TIME, defect_shares
from srgm_engine.stats.arrays import Bools, Floats
from srgm_engine.stats.predictive.closing_rates import Lifetimes
from srgm_engine.tables.projects import ProjectWeek

_YEAR = timedelta(days=365)
_REPORT_COLUMNS = ["reported_at", "triaged_at", "resolved_at"]


@dataclass(frozen=True)
class Projects:
    """All by the project's name."""

    assigned: Assigned
    # Each project stands in the place of a release here.
    classified: Classified
    # The rows of `defect_rows`, with `project`, `has_no_version` and `has_other_name`.
    defects: pd.DataFrame
    backlogs: Mapping[str, Backlog]
    # Of the projects that have a report.
    histories: Mapping[str, ProjectHistory]
    weeks: pd.DataFrame
    # The fraction of a defect that a pending report counts as.
    defect_shares: Mapping[str, float]

    def of_release(self, release_id: str) -> str:
        return self.assigned.by_release.projects.get(release_id, "")

    def under_other_names(self, rows: pd.DataFrame, timelines: Sequence[Timeline]) -> pd.DataFrame:
        """Rows of `defects`, once for each `release` that they name by another spelling or a candidate."""
        links = self.assigned.under_other_names.drop(columns="written").drop_duplicates()
        names = pd.Index([each.release_id for each in timelines], dtype="str")
        links["release"] = names.get_indexer(pd.Index(links.pop("release_id")))
        return rows[rows["has_other_name"]].drop(columns="release", errors="ignore").merge(links)

    def open_at_end(self, release: Timeline) -> tuple[int, int] | None:
        """What its project had open on a release's ship day: all defects, and the critical ones."""
        history, day = self.histories.get(self.of_release(release.release_id)), release.finished_on
        if release.phase != "ended" or not (history and day) or day < history.first_report_on:
            return None
        return history.open_on(day)


def group_projects(assigned: Assigned, classified: Classified, settings: Settings) -> Projects:
    snapshot, reports = classified.snapshot, classified.reports
    names = pd.array([each.release_id for each in snapshot.timelines], dtype="str")
    is_class = {
        name: (reports["modelled"] & reports["report_class"].isin(classes)).to_numpy()
        for name, classes in (("defects", ["defect"]), ("smoke", SMOKE), ("pending", ["pending"]))
    }
    if settings.classify.customer_sources:
        is_class["from_customers"] = reports["is_from_customer"].to_numpy()
    filed_on, mature_until = days_of(reports["reported_at"]), snapshot.as_of - TRIAGE_TIME
    is_mature = (filed_on < np.datetime64(mature_until)) & (filed_on >= np.datetime64(mature_until - _YEAR))
    shares = defect_shares(
        reports[["release"]].assign(**is_class)[is_mature],
        np.full(len(names), settings.classify.default_defect_share),
    )
    defects = defect_rows(classified, shares)
    defects = defects.assign(project=names[defects["release"].to_numpy()])
    defects["has_no_version"] = _are_among(defects["project"], defects["report_id"], assigned.unversioned)
    other_names = assigned.under_other_names[["project", "report_id"]]
    defects["has_other_name"] = _are_among(defects["project"], defects["report_id"], other_names)
    has_no_version = _are_among(reports["release_id"], reports["report_id"], assigned.unversioned)
    backlogs = dict(zip(names, count_backlogs(classified, defects), strict=True))

    rejected = _rejected(reports)
    rejected_of = rejected.groupby("release_id").indices
    histories, weeks, defects_of = {}, [], defects.groupby("project").indices
    for name, own in reports.groupby("release_id").indices.items():
        project = str(name)
        # Reports from before the longest series count in its first week.
        first_report_on = max(filed_on[own].min().item(), snapshot.as_of - timedelta(weeks=MAX_WEEKS - 1))
        days = _Days(settings.calendar.start_of_week(first_report_on), snapshot.cutoff)
        seen_on = last_sign_of_life(
            reports[_REPORT_COLUMNS].iloc[own], snapshot.as_of, snapshot.cutoff, settings
        )
        rows = defects.iloc[np.asarray(defects_of.get(project, []), dtype=np.int64)]
        smoke = rejected.iloc[np.asarray(rejected_of.get(project, []), dtype=np.int64)].drop(
            columns="release_id"
        )
        history = histories[project] = ProjectHistory(
            days.first,
            snapshot.as_of,
            first_report_on,
            seen_on or first_report_on,
            backlogs[project],
            reports=days.sums(filed_on[own]),
            **_defects_by_day(rows, days),
            open_until_rejected=days.still_open(smoke),
            critical_until_rejected=days.still_open(smoke, smoke["level"] == CRITICAL),
            open_pending=int((~rows["is_closed"] & (rows["found_weight"] < 1)).sum()),
            has_closing_dates=bool(
                reports["resolved_at"].iloc[own].count() >= reports["closed_at"].iloc[own].count() / 2
            ),
            lifetimes=_lifetimes(
                pd.concat([rows[smoke.columns], smoke]), settings.calendar.start_of_week(snapshot.as_of)
            ),
        )
        filed = {
            label: days.sums(filed_on[own], each[own])
            for label, each in (*is_class.items(), ("without_version", has_no_version))
        }
        weeks.append({"project": project, **_weeks(history, filed)})
    return Projects(
        assigned,
        classified,
        defects,
        backlogs,
        histories,
        ProjectWeek.joined(weeks) if weeks else ProjectWeek.frame(),
        dict(zip(names, shares.tolist(), strict=True)),
    )


@dataclass(frozen=True)
class _Days:
    first: date
    cutoff: date

    def sums(self, days: Any, weights: Any = 1.0) -> Floats:
        """By day. Earlier days count on the first, and later ones not at all."""
        is_seen = days < np.datetime64(self.cutoff)
        positions = (days[is_seen] - np.datetime64(self.first)).astype(np.int64).clip(0)
        amounts = np.broadcast_to(np.asarray(weights, dtype=np.float64), is_seen.shape)[is_seen]
        return np.bincount(positions, amounts, (self.cutoff - self.first).days).astype(np.float64).round(6)

    def still_open(self, rows: pd.DataFrame, chosen: Any = True) -> Floats:
        """At the end of each day."""
        opened, closed = days_of(rows["opened_at"]), days_of(rows["closed_at"])
        return np.cumsum(self.sums(opened, chosen) - self.sums(closed, rows["is_closed"] & chosen))


def _rejected(reports: pd.DataFrame) -> pd.DataFrame:
    """The smoke that was pending, and so open, until it was analysed."""
    analysed_at = reports["triaged_at"].fillna(reports["resolved_at"])
    was_open = (
        reports["modelled"] & reports["report_class"].isin(SMOKE) & (analysed_at > reports["reported_at"])
    )
    return reports[["release_id", "level"]].assign(
        opened_at=reports["reported_at"], closed_at=analysed_at, is_closed=True
    )[was_open]


def _defects_by_day(rows: pd.DataFrame, days: _Days) -> dict[str, Any]:
    # A report whose date cannot be read is only known to be open now.
    last_moment = pd.Timestamp(days.cutoff) - pd.Timedelta(seconds=1)
    rows = rows.assign(opened_at=rows["opened_at"].where(rows["reported_at"].notna(), last_moment))
    return {
        "found": days.sums(days_of(rows["opened_at"]), rows["found_weight"] * rows["modelled"]),
        "closed": days.sums(days_of(rows["closed_at"]), rows["is_closed"]),
        "fixed": days.sums(days_of(rows["closed_at"]), rows["is_closed"] & ~rows["is_unfixed"]),
        "open_defects": days.still_open(rows),
        "open_critical": days.still_open(rows, rows["level"] == CRITICAL),
    }


def _lifetimes(rows: pd.DataFrame, origin: date) -> Lifetimes:
    lifetimes = lifetimes_of(rows, np.datetime64(origin))
    return lifetimes.only(lifetimes.closed >= -LIFETIME_WEEKS)


def _weeks(history: ProjectHistory, filed: Mapping[str, Floats]) -> dict[str, Any]:
    """The columns of `project_weeks`, from daily counts."""
    starts = np.arange(0, len(history.closed), 7)
    ends = np.minimum(starts + 6, len(history.closed) - 1)
    of_backlog = {
        "closed_defects": np.add.reduceat(history.closed, starts),
        "open_defects": history.open_defects[ends],
        "open_critical": history.open_critical[ends],
        "open_until_rejected": history.open_until_rejected[ends],
        "critical_until_rejected": history.critical_until_rejected[ends],
    }
    return {
        "week_start": (np.datetime64(history.first_day) + starts).astype(object),
        "from_customers": None,
        "is_complete": starts < 7 * history.complete_weeks,
        **{
            name: np.add.reduceat(daily, starts)
            for name, daily in {"reports": history.reports, **filed}.items()
        },
        **{name: each.astype(int) if history.backlog.is_known else None for name, each in of_backlog.items()},
    }


def _are_among(projects: "pd.Series[str]", ids: "pd.Series[str]", reports: pd.DataFrame) -> Bools:
    found = np.zeros(len(ids), dtype=bool)
    if len(reports):
        rows = pd.DataFrame(
            {"project": projects.array, "report_id": ids.array, "position": np.arange(len(ids))}
        )
        found[rows.merge(reports)["position"]] = True
    return found
