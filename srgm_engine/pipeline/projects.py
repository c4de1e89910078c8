"""The steps for whole projects: their forecasts, and their rows in the warehouse."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date, timedelta
from typing import Any

import pandas as pd

from srgm_engine.config.settings import Settings
from srgm_engine.decide.gaps import GapFinder
from srgm_engine.decide.losses import with_missing
from srgm_engine.decide.memory import changed_blockers
from srgm_engine.forecast.effort_plan import FURTHEST_END_WEEKS
from srgm_engine.forecast.project import project_forecasters
from srgm_engine.group.project_history import ARRIVAL_DAYS, ProjectHistory
from srgm_engine.pipeline.steps import Night
from srgm_engine.publish.recall import Recalled
from srgm_engine.publish.stage import Replacement
from srgm_engine.runtime.digest import digests_by_release
from srgm_engine.tables.projects import ProjectBlocker, ProjectForecast, ProjectSummary, ProjectWeek


def forecast_projects(night: Night, settings: Settings) -> pd.DataFrame:
    """The rows of `project_forecasts`."""
    projects, ends = night.grouped.projects, defaultdict[str, list[date]](list)
    for each in night.classified.snapshot.timelines:
        day = each.ship_day
        if day and each.phase != "ended" and day <= night.as_of + timedelta(weeks=FURTHEST_END_WEEKS):
            ends[projects.of_release(each.release_id)].append(day)
    return ProjectForecast.frame(
        row
        for name, forecaster in project_forecasters(night.classified.snapshot.timelines, projects).items()
        for row in forecaster.coming_weeks(name, max(ends[name], default=None), settings.criteria.level)
    )


def project_replacements(
    night: Night,
    forecasts: pd.DataFrame,
    gaps: GapFinder,
    recalled: Recalled,
    settings: Settings,
    *,
    all_releases: bool,
    full: bool,
) -> dict[str, Replacement]:
    """A run on some releases publishes their projects, but follows the blockers of all."""
    projects, losses = night.grouped.projects, gaps.of_projects
    names: Collection[str] = (
        projects.backlogs.keys() | recalled.projects.keys()
        if all_releases
        else set(map(projects.of_release, night.timelines))
    )
    digests = digests_by_release(projects.weeks.rename(columns={"project": "release_id"}))
    summaries = [
        ProjectSummary.blank(
            project=name,
            **backlog.open_counts,
            **vars(with_missing(losses.totals[name], losses.missing(name))),
            as_of=night.as_of,
            assign_by=settings.tracker.assign_by,
            **(_last_weeks(history) if (history := projects.histories.get(name)) else {}),
            data_problem=gap.message if (gap := gaps.of_project(name)) else None,
            weeks_digest=digests.get(name, ""),
        )
        for name, backlog in projects.backlogs.items()
        if name in names
    ]
    stored = {name: each.weeks_digest for name, each in recalled.projects.items()}
    rewritten = [name for name in names if full or stored.get(name) != digests.get(name)]
    blockers = changed_blockers(losses.blockers, recalled.project_blockers)
    return {
        ProjectSummary.name: Replacement(names, ProjectSummary.frame(summaries)),
        ProjectWeek.name: Replacement(rewritten, projects.weeks[projects.weeks["project"].isin(rewritten)]),
        ProjectForecast.name: Replacement(names, forecasts[forecasts["project"].isin(list(names))]),
        ProjectBlocker.name: Replacement(
            blockers.keys(),
            ProjectBlocker.frame(
                ProjectBlocker.taken_from(each, project=name)
                for name, own in blockers.items()
                for each in own.values()
            ),
        ),
    }


def _last_weeks(history: ProjectHistory) -> dict[str, Any]:
    """Columns of `project_summary`."""
    before = history.last_day - timedelta(days=ARRIVAL_DAYS)
    filed, fixed = (
        history.in_days(each, history.last_day, ARRIVAL_DAYS) for each in (history.found, history.fixed)
    )
    return {
        "last_change_on": history.seen_on,
        "new_defects": filed,
        "usual_new_defects": ARRIVAL_DAYS * history.daily_rate(history.found, before)
        if before > history.first_report_on
        else None,
        "fixed_defects": int(fixed) if history.backlog.is_known else None,
    }
