"""The reports behind each release's counts, and how fast its blockers go."""

from datetime import date

from srgm_engine.tables.declaration import OfRelease, Table, column, key
from srgm_engine.tables.weeks import ReportClass


class ListedReport(OfRelease, like=[ReportClass]):
    position: int = key("Its place in the release's list, from 1: blocking ones first, then the gravest.")
    report_id: str = column("The problem report.")
    severity: int | None
    severity_name: str | None = column("The tracker's own word for its severity.")
    reported_on: date | None
    age_days: int | None = column("Days from reported_on to the release's as_of.")
    component: str | None
    fix_version: str | None = column("The versions that its fix is meant for, as the tracker has them.")
    is_open_defect: bool = column(
        "Whether release_status.open_defects counts it. A must-fix of another version or a minor one is not."
    )
    is_must_fix: bool = column("Whether its fix version is this release.")
    is_put_off: bool = column("Whether it is critical, but freed by a later fix version.")
    is_blocking: bool = column("Whether it counts against a limit that is exceeded.")
    is_on_shortest_way: bool = column(
        "Whether it is one of the fewest whose fixes would meet the limits on open reports."
    )
    waiver: str | None = column("The reason why the configuration frees it.")
    probability_open_on_ship_day: float | None = column(
        "The probability that it is open when the planned end is over; NULL with no such day ahead."
    )
    url: str | None = column("Its page in the tracker.")
    title: str | None = column("Its title, only where the configuration names that column.")


class ReleaseReport(ListedReport, name="release_reports"):
    """The reports behind each release's counts.

    They are the rows of open_reports, the critical defects closed without a fix since the last release, and
    the blockers of releases that are no longer in test.
    """

    is_open: bool = column("False for a critical defect that was closed without a fix.")
    closed_on: date | None = column("The day on which it was closed without a fix, if that is known.")
    is_unannounced: bool = column("Whether it is a new blocker that waits for the next mail.")


class BurnDownDay(OfRelease, name="blocker_burn_down"):
    """For a release in test that is held back: its blockers a week apart, and on the planned end."""

    day: date = key("The day.")
    open_reports: int | None = column(
        "Reports of the kinds that block it now, open at the day's end; NULL for the planned end."
    )
    allowed: int = column("How many of today's blockers may stay open.")
    expected_open: float | None = column("For the planned end: how many of today's should be open still.")


class Pace(Table):
    open_must_fix: int | None = column(
        "Open reports of any severity whose fix version is this release; NULL if the source cannot tell."
    )
    unfixed_critical: int | None = column("Critical defects closed without a fix since the last release.")
    blocking_reports: int | None = column("How many reports count against a limit that is exceeded.")
    fixes_per_week: float | None = column(
        "Fixes a week in the last six, of the kinds that block it; if none does, of critical and must-fix."
    )
    fixes_per_week_needed: float | None = column(
        "Such fixes a week that would meet the limits by planned_end, if new ones come as they have."
    )
    fixes_to_ready: int | None = column("The fewest fixes that would meet the limits on open reports today.")
    probability_if_fixed: float | None = column("probability_by_planned_end, if those were fixed today.")
    way_to_ready: str | None = column("Those fixes and the pace in sentences, one to a line.")
