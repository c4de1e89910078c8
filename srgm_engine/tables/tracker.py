"""A tracker's rows, from the extract stage to the weeks. No frame here is stored.

Text is trimmed, and missing rather than empty. Times are wall-clock times in the configured zone, and days
are midnights. A source must have each column that cannot be None.
"""

from datetime import datetime

from srgm_engine.tables.declaration import OfRelease, Table, column, key


class TrackerRelease(OfRelease, name="releases"):
    qa_start: datetime | None = column("The first day of testing.")
    qa_end: datetime | None = column("The last day of testing.")
    planned_hours: float | None = column("Test hours planned in all.")
    planned_end: datetime | None = column("The planned last day of testing.")
    expected_defects: float | None = column("The total that the team expects.")


class Report(Table, name="problem_reports"):
    report_id: str = key("The problem report.")
    release_id: str = key("The release that it was found in.")
    reported_at: datetime = column("When it was filed.")
    severity: str | None = column("The tracker's word or number.")
    status: str | None = column("The tracker's word.")
    resolution: str | None = column("The tracker's word.")
    triaged_at: datetime | None = column("When it was analysed.")
    resolved_at: datetime | None = column("When it was resolved.")
    duplicate_of: str | None = column("The report_id of its original.")
    component: str | None = column("The component that it names.")
    reopen_count: float | None = column("How often it was reopened.")
    fix_version: str | None = column("The versions that its fix is meant for, with commas between them.")
    found_by: str | None = column("Who found it, or where, only where the configuration asks for that.")
    title: str | None = column("Its title, only where the configuration names that column.")


class HoursLog(Table, name="test_hours"):
    log_id: str = key("The log.")
    release_id: str = key("The release that was tested.")
    logged_at: datetime = column("When the testing was done.")
    hours: float = column("Test hours.")
    test_cases: float | None = column("Test cases run.")
    is_rerun: bool | None = column("Whether the tests had been run before.")
    team: str | None = column("Who tested.")


class ClassifiedReport(Report):
    release: int = column("The position of its release among the snapshot's timelines.")
    level: float | None = column("Severity on Wood's scale, 0 (none) to 3 (critical).")
    is_from_customer: bool = column("Whether its found_by is among the customer_sources.")
    modelled: bool = column("Whether its severity is counted.")
    period: str = column("before_test, test or field.")
    report_class: str = column("defect, duplicate, non_defect or pending.")
    closed_at: datetime | None = column("When it was closed, which may be after the as-of day.")
    is_open: bool = column("Whether it is neither closed nor rejected, whatever its severity.")
    is_unfixed: bool = column("Whether its words say that it is not to be fixed in this release.")
    counted: bool = column("Whether it is in weekly_metrics: of a counted severity, and from testing.")
    reason: str = column("Why it has this class, and why it is not counted.")
