"""The tables of whole projects, which hold every report once, whatever version it names."""

from datetime import date

from srgm_engine.tables.decisions import SeenBlocker
from srgm_engine.tables.declaration import Table, Written, column, key
from srgm_engine.tables.forecasts import ComingWeek
from srgm_engine.tables.releases import OpenCounts, ReleaseSummary, RowTotals
from srgm_engine.tables.weeks import WeeklyMetrics


class OfProject(Table):
    project: str = key("The project; empty where the tracker names none.")


class ProjectWeek(OfProject, name="project_weeks", like=[WeeklyMetrics]):
    """One row per project and week since its first report, empty weeks too."""

    week_start: date = key("The week's first day.")
    is_complete: bool = column("Whether the week is over.")
    reports: int = column("All reports filed in the week, of any class and severity.")
    defects: int = column("Those that are confirmed defects of a counted severity.")
    pending: int = column("Those of a counted severity that are not analysed yet.")
    closed_defects: int | None = column("Defects closed in the week, with or without a fix.")
    open_defects: int | None = column(
        "Defects open at the week's end, pending ones too; NULL if the source cannot tell."
    )
    open_critical: int | None
    open_until_rejected: int | None = column(
        "Further reports that were open then, and have since proved to be smoke."
    )
    critical_until_rejected: int | None = column("How many of those have severity 3.")
    without_version: int = column("How many of the week's reports name no version.")
    from_customers: int | None = column(
        "How many of the week's reports customers found; NULL without customer_sources."
    )


class ProjectForecast(OfProject, Written, name="project_forecasts", like=[ComingWeek]):
    """Each project's coming weeks: at least 26, and up to its furthest planned end within three years."""

    week_start: date = key("The week's first day.")
    cum_low: float = column("The low limit of cum_median.")
    cum_median: float = column(
        "The median of the defects filed from the last complete week's end to this one's."
    )
    cum_high: float = column("The high limit of cum_median.")
    open_low: float | None
    open_median: float | None = column("The median of project_weeks.open_defects; NULL where that is.")
    open_high: float | None
    level: float


class ProjectSummary(
    RowTotals, OpenCounts, OfProject, Written, name="project_summary", like=[ReleaseSummary]
):
    """One row per project: how it stands as a whole."""

    as_of: date
    assign_by: str = column("How its reports were assigned to releases: version or date.")
    last_change_on: date | None = column(
        "The last day on which one of its reports was filed, analysed or resolved."
    )
    new_defects: float | None = column(
        "Defects filed in the last 28 days, with pending reports as fractions."
    )
    usual_new_defects: float | None = column("The same on average, in the half year before those days.")
    fixed_defects: int | None = column("Defects closed with a fix in the last 28 days.")
    data_problem: str | None = column("Why its data seems to be missing, and what settles it.")
    weeks_digest: str = column("Fingerprint of its rows in project_weeks.")


class ProjectBlocker(OfProject, name="project_blockers", like=[SeenBlocker]):
    """As seen_blockers, for the open reports that count against a limit without naming a release."""

    report_id: str = key("The report; in a file without ids, the time at which it was filed.")
    reported_on: date | None
    is_critical: bool | None
    missing_since: date | None
    is_must_fix: bool | None
