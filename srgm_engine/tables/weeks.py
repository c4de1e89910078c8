"""The tables of the group stage."""

from datetime import date

from srgm_engine.tables.declaration import OfRelease, OfWeek, column, key
from srgm_engine.tables.tracker import ClassifiedReport


class ReportClass(OfRelease, name="report_classes", like=[ClassifiedReport]):
    """One row per release and problem report: its class and the reason."""

    report_id: str = key("The problem report.")
    week: int | None = column("The week of testing; NULL before and after testing.")
    period: str
    report_class: str
    counted: bool
    reason: str
    severity: int | None = column("Severity on Wood's scale, 0 (none) to 3 (critical).")
    component: str | None
    reported_on: date | None = column("The day on which it was filed.")
    closed_on: date | None = column("The day on which it was closed; NULL while it is not.")
    is_open: bool | None = column(
        "Whether it is neither closed nor rejected, whatever its severity; NULL if the source cannot tell."
    )


class WeeklyMetrics(OfWeek, name="weekly_metrics"):
    """One row per release and week of testing, empty weeks too. Counted severities only."""

    week_start: date = column("The week's first day.")
    is_complete: bool = column("Whether the week is over. Only complete weeks are fitted.")
    hours: float = column("Test hours in the week, with reruns weighted.")
    test_cases: float = column("Test cases run in the week, with reruns weighted.")
    reports: int = column("Reports in the week: defects, smoke and pending.")
    defects: int = column("Confirmed defects in the week.")
    smoke: int = column("Duplicates and non-defects in the week.")
    pending: int = column("Reports of the week that are not analysed yet.")
    cum_hours: float = column("Test hours so far.")
    cum_test_cases: float = column("Test cases so far.")
    cum_reports: int = column("Reports so far.")
    cum_defects: int = column("Confirmed defects so far.")
    effective_defects: float = column("Defects so far, with pending reports as fractions: the fitted series.")
    defect_share: float = column("The fraction of a defect that a pending report counts as.")
    open_defects: float | None = column(
        "Defects reported in testing and open at the week's end; NULL if the source cannot tell."
    )
    open_critical: int | None = column("How many of them have severity 3.")
    closed_defects: float | None = column("Defects from testing closed in the week, with or without a fix.")
    all_open_defects: int | None = column(
        "All defects open at the week's end, whenever reported: the count of release_status.open_defects."
    )
    all_open_critical: int | None = column("How many of those have severity 3.")
