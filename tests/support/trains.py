"""A team that ships every two weeks, and whose bugs name no version. Its counts are even, not random."""

from datetime import datetime, time, timedelta

from srgm_engine.demo.rows import TrackerRows
from tests.support.site import add_report, after_week

# A Monday, far from the end of a year. Release 1.20 is due on its Friday.
TODAY = after_week(42)
COMING = "1.20"


def ship_day(number):
    return TODAY + timedelta(days=4, weeks=2 * (number - 20))


def days_ago(days):
    return datetime.combine(TODAY - timedelta(days=days), time(12))


def add_bug(rows, filed, fixed=None, version=None, **columns):
    state = {"status": "Closed", "resolved_at": fixed} if fixed else {"status": "In Progress"}
    resolution = columns.pop("resolution", "Fixed" if fixed else None)
    return add_report(rows, version, filed, resolution, **state | columns)


def train(bugs_a_day=lambda ago: 1, fixes_until=0, frozen_for=0, ancient=0, days=290):
    """Each bug is fixed after ten days. `ancient` bugs from the first day stay open."""
    rows = TrackerRows()
    for number in range(22):
        day = ship_day(number)
        rows.releases.append({"release_id": f"1.{number}", "qa_end" if day < TODAY else "planned_end": day})
    for _ in range(ancient):
        add_bug(rows, days_ago(days))
    for ago in range(days, frozen_for, -1):
        is_fixed = ago - 10 > max(fixes_until, frozen_for)
        for _ in range(bugs_a_day(ago)):
            add_bug(rows, days_ago(ago), days_ago(ago - 10) if is_fixed else None)
    return rows
