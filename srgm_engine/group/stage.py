"""Groups classified reports and test hours into each release's weeks."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import cast

import numpy as np
import pandas as pd

from srgm_engine.assign.issues import issues_for
from srgm_engine.classify.snapshot import Snapshot, day_for_each, days_of, periods
from srgm_engine.classify.stage import Classified
from srgm_engine.classify.timeline import Days
from srgm_engine.config.settings import Settings
from srgm_engine.group.backlog import (
    Backlog,
    count_backlogs,
    defect_rows,
    open_reports,
    weekly_backlogs,
)
from srgm_engine.group.customers import CustomerReports
from srgm_engine.group.grid import WeekGrid
from srgm_engine.group.inherited import (
    field_reports,
    heirs,
    whole_backlogs,
    whole_weekly_backlogs,
    with_field_defects,
    with_unversioned,
)
from srgm_engine.group.projects import Projects
from srgm_engine.group.records import Records
from srgm_engine.group.release_reports import ReleaseReports, release_reports
from srgm_engine.group.series import Phase, ReleaseSeries
from srgm_engine.group.weeks import weekly_metrics
from srgm_engine.stats.arrays import Floats
from srgm_engine.tables.weeks import ReportClass, WeeklyMetrics

FIELD_YEAR = np.timedelta64(365, "D")


@dataclass(frozen=True)
class Grouped:
    # The releases whose start of testing is known.
    series: Mapping[str, ReleaseSeries]
    backlogs: Mapping[str, Backlog]
    # The release_id, report_id, reported_at, level and is_inherited of each open defect.
    open_reports: pd.DataFrame
    reports: ReleaseReports
    records: Records
    weekly_metrics: pd.DataFrame
    report_classes: pd.DataFrame
    # field_defects and field_pending in the first year after testing, by release id.
    field_counts: pd.DataFrame
    issues: pd.DataFrame
    projects: Projects
    # The releases that inherit defects from their project, each with the last day of filing of those.
    heirs: Mapping[str, date]
    # The projects in which customer_sources now seems to miss the reports of customers.
    unmarked_projects: frozenset[str]


def group(classified: Classified, projects: Projects, settings: Settings) -> Grouped:
    snapshot, reports = classified.snapshot, classified.reports
    grid = WeekGrid(snapshot.timelines)
    in_test = (reports["period"] == "test").to_numpy() & grid.has_weeks(reports)
    day_cells = grid.day_cells(reports, _grouping_days(reports, snapshot, settings))
    week = np.full(len(reports), np.nan)
    week[in_test] = grid.week[day_cells[in_test] // 7]
    counted = reports[["release", "report_class", "component", "reopen_count"]].assign(day_cell=day_cells)[
        in_test & reports["counted"].to_numpy()
    ]

    too_early, too_late = periods(snapshot.logs, "logged_at", snapshot.timelines)
    logs = snapshot.logs[~too_early & ~too_late & grid.has_weeks(snapshot.logs)]
    is_by_date, default_share = settings.tracker.is_by_date, settings.classify.default_defect_share
    # By date, a release is too short to have a share of its own, and takes its project's.
    of_projects = projects.defect_shares if is_by_date else {}
    usual_shares = np.array(
        [of_projects.get(projects.of_release(each.release_id), default_share) for each in snapshot.timelines]
    )
    weeks, shares = weekly_metrics(snapshot, counted, logs, grid, usual_shares, settings)
    inherits = heirs(snapshot, projects, is_by_date)
    defects, unrated = with_unversioned(
        defect_rows(classified, shares), snapshot, projects, inherits, is_by_date
    )
    backlogs, weekly = count_backlogs(classified, defects), weekly_backlogs(classified, defects, grid)
    field, open_at_end = reports[(reports["period"] == "field") & reports["modelled"]], {}
    if is_by_date:
        defects, field = with_field_defects(defects, snapshot, projects), field_reports(snapshot, projects)
        backlogs = whole_backlogs(backlogs, defects, snapshot, projects, inherits)
        weekly |= whole_weekly_backlogs(snapshot, projects, grid)
        open_at_end = {
            each.release_id: counts[0]
            for each in snapshot.timelines
            if (counts := projects.open_at_end(each))
        }
    listed = release_reports(defects, unrated, snapshot, projects, inherits, settings)
    backlogs = _with_marks(backlogs, unrated, listed, snapshot, projects)
    further, customers, recorded = classified.further_defects, None, defects
    if settings.classify.customer_sources:
        customers = CustomerReports.of(snapshot, projects)
        recorded = pd.concat([defects, customers.unnamed[defects.columns]], ignore_index=True)
        unnamed = customers.unnamed.assign(
            report_class=np.where(customers.unnamed["is_pending"], "pending", "defect")
        )
        field = pd.concat([field[field["is_from_customer"]], unnamed], join="inner", ignore_index=True)
    filed_since = further.loc[further["reported_at"] >= pd.Timestamp(snapshot.cutoff), "release"]
    series = _series(snapshot, weeks, counted, grid, Counter(filed_since))
    issues = [
        issues_for("test_hours", snapshot.logs[rows], problem, detail, excluded=True)
        for rows, problem, detail in (
            (too_early, "before_testing", "Logged before the release's qa_start."),
            (too_late, "after_testing", "Logged after the release's last day of testing."),
        )
    ]
    return Grouped(
        series=series,
        backlogs={each.release_id: own for each, own in zip(snapshot.timelines, backlogs, strict=True)},
        open_reports=open_reports(classified, defects),
        reports=listed,
        records=Records(snapshot, recorded, open_at_end, customers),
        weekly_metrics=WeeklyMetrics.checked(weeks.drop(columns=["release", "raw_hours"]).assign(**weekly)),
        report_classes=reports.assign(
            week=week,
            severity=reports["level"],
            reported_on=reports["reported_at"].dt.normalize(),
            closed_on=reports["closed_at"]
            .dt.normalize()
            .where(reports["closed_at"] < pd.Timestamp(snapshot.cutoff)),
            is_open=reports["is_open"] if classified.tells_open_from_closed else None,
        )[ReportClass.filled()],
        field_counts=_field_counts(field, snapshot),
        issues=pd.concat([*issues, _reports_after_last_log(series), listed.issues]),
        projects=projects,
        heirs=inherits,
        unmarked_projects=customers.unmarked_projects if customers else frozenset(),
    )


def _with_marks(
    backlogs: list[Backlog],
    unrated: pd.DataFrame,
    listed: ReleaseReports,
    snapshot: Snapshot,
    projects: Projects,
) -> list[Backlog]:
    must_fix = 0 if projects.assigned.by_release.source.has_fix_versions else None
    unrated_counts, marked = Counter(unrated["release"].tolist()), []
    for number, (timeline, backlog) in enumerate(zip(snapshot.timelines, backlogs, strict=True)):
        own = backlog._replace(open_unrated=backlog.open_unrated + unrated_counts[number], must_fix=must_fix)
        reports = listed.by_release.get(timeline.release_id)
        marked.append(reports.counted_in(own) if reports else own)
    return marked


def _grouping_days(reports: pd.DataFrame, snapshot: Snapshot, settings: Settings) -> Days:
    """The day of reporting, or of resolving for the defects of releases that are grouped that way."""
    reported, resolved = days_of(reports["reported_at"]), days_of(reports["resolved_at"])
    dates = np.array([settings.grouping_for(each.release_id).defect_date for each in snapshot.timelines])
    moves = (dates == "resolved_at")[reports["release"]] & (reports["report_class"] == "defect").to_numpy()
    # A defect that is still open stays where it was reported: dropping it would look like growth.
    return np.where(
        moves & (reported < resolved) & (resolved < np.datetime64(snapshot.cutoff)), resolved, reported
    )


def _series(
    snapshot: Snapshot, weeks: pd.DataFrame, counted: pd.DataFrame, grid: WeekGrid, filed_since: Counter[int]
) -> dict[str, ReleaseSeries]:
    """`filed_since` counts by release the open defects that are newer than the snapshot of today."""
    weekly = {
        name: weeks[name].to_numpy(dtype=np.float64)
        for name in ("hours", "raw_hours", "test_cases", "reports", "defects", "pending", "defect_share")
    }
    day_cells = counted["day_cell"].to_numpy()
    confirmed, pending = ((counted["report_class"] == name).to_numpy() for name in ("defect", "pending"))
    weights = confirmed + pending * weekly["defect_share"][day_cells // 7]
    daily = np.bincount(day_cells, weights=weights, minlength=grid.size * 7).astype(np.float64).round(9)
    reopens = grid.add_up(day_cells // 7, counted["reopen_count"].fillna(0) * confirmed)
    counts_reopens = set(counted.loc[counted["reopen_count"].notna(), "release"].unique())
    component_codes, component_names = pd.factorize(counted["component"].fillna(""), sort=True)
    names = component_names.tolist()
    rows_of = counted.groupby("release").indices

    def by_component(release: int, cells: slice) -> dict[str, Floats]:
        rows = np.asarray(rows_of.get(release, []), dtype=np.int64)
        rows = rows[(day_cells[rows] // 7 < cells.stop) & (weights[rows] > 0)]
        present, which = np.unique(component_codes[rows], return_inverse=True)
        table = np.zeros((len(present), cells.stop - cells.start))
        np.add.at(table, (which, day_cells[rows] // 7 - cells.start), weights[rows])
        return {names[code]: counts for code, counts in zip(present, table.round(9), strict=True)}

    series = {}
    for release, timeline in enumerate(snapshot.timelines):
        if timeline.qa_start is None or timeline.first_week_start is None or timeline.error:
            continue
        cells = grid.complete_cells(release)
        planned_end = timeline.facts.planned_end or timeline.facts.qa_end
        running = daily[cells.stop * 7 : (cells.start + timeline.weeks) * 7].sum()
        running += filed_since[release] if timeline.phase == "in_test" else 0
        series[timeline.release_id] = ReleaseSeries(
            release_id=timeline.release_id,
            phase=cast(Phase, timeline.phase),
            first_week_start=timeline.first_week_start,
            qa_start=timeline.qa_start,
            finished_on=timeline.finished_on,
            hours=weekly["hours"][cells],
            raw_hours=weekly["raw_hours"][cells],
            test_cases=weekly["test_cases"][cells],
            reports=weekly["reports"][cells],
            confirmed=weekly["defects"][cells],
            pending=weekly["pending"][cells],
            defect_share=float(weekly["defect_share"][cells.start]) if timeline.weeks else 0.0,
            components=by_component(release, cells),
            daily_defects=daily[cells.start * 7 : cells.stop * 7],
            reopens=reopens[cells] if release in counts_reopens else None,
            planned_hours=timeline.facts.planned_hours,
            planned_end=planned_end,
            expected_defects=timeline.facts.expected_defects,
            running_defects=float(running.round(6)),
            is_overdue=planned_end is not None and planned_end < snapshot.as_of,
        )
    return series


def _field_counts(field: pd.DataFrame, snapshot: Snapshot) -> pd.DataFrame:
    ends = day_for_each(field, (each.last_test_day for each in snapshot.timelines))
    field = field[days_of(field["reported_at"]) <= ends + FIELD_YEAR]
    flags = {
        "field_defects": field["report_class"] == "defect",
        "field_pending": field["report_class"] == "pending",
    }
    finished = [each.release_id for each in snapshot.timelines if each.finished_on]
    return pd.DataFrame(flags).groupby(field["release_id"]).sum().reindex(finished, fill_value=0)


def _reports_after_last_log(series: Mapping[str, ReleaseSeries]) -> pd.DataFrame:
    late = pd.Series(
        {
            name: each.reports[each.last_logged_week :] @ each.unlogged[each.last_logged_week :]
            for name, each in series.items()
        },
        dtype=float,
    )
    counts = late[late > 0].astype(int).rename_axis("release_id").reset_index(name="reports")
    detail = counts["reports"].astype("str") + (
        " reports came well after the last log, and count as found in testing. "
        "If testing went on, log its hours; if it had ended, set qa_end."
    )
    return issues_for("releases", counts.astype({"release_id": "str"}), "reports_after_last_log", detail)
