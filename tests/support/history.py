"""A product whose releases all go the same way, so that the truth can be counted by hand."""

from datetime import timedelta

from srgm_engine.demo.rows import TrackerRows
from tests.support.site import add_log, add_report, after_week, at
from tests.support.trackers import outlook

# 216 defects in 20 weeks. Nothing in the first eight foretells the rest.
TESTING = [4] * 8 + [20] * 8 + [6] * 4
# 78 in the first 26 weeks, and 104 in the year.
FIELD = [3] * 26 + [1] * 26
# So a release ships with the 12 defects of its last two weeks open.
WEEKS_TO_FIX = 2
PLANNED_END = after_week(20) - timedelta(days=1)
APART = 60


def add_release(rows, name, start=0, testing=TESTING, field=FIELD, hours=0, fix=WEEKS_TO_FIX, **facts):
    """It starts `start` weeks after MONDAY. All its rows are there, also those still to come."""
    end = after_week(start + len(testing)) - timedelta(days=1)
    rows.releases.append({"release_id": name, "qa_start": after_week(start), "qa_end": end} | facts)
    for week, count in enumerate([*testing, *field], start + 1):
        for _ in range(count):
            add_report(rows, name, at(week), triaged_at=at(week), resolved_at=at(week + fix))
        if hours and week <= start + len(testing):
            add_log(rows, name, at(week), hours)
    return rows


def product(earlier=4, past=None, **current):
    """Releases r1, r2 and so on, which have shipped, and `now`, which starts on MONDAY."""
    rows = TrackerRows()
    for number in range(1, earlier + 1):
        add_release(rows, f"r{number}", APART * (number - earlier - 1), **(past or {}))
    return add_release(rows, "now", **current)


def times(factor, counts):
    return [round(factor * count) for count in counts]


def cut(rows, day):
    """The tracker as it stood at the start of that day."""
    reports = [
        row | ({"resolution": None, "resolved_at": None, "status": "Confirmed"} if is_open else {})
        for row in rows.problem_reports
        if row["reported_at"].date() < day
        for is_open in [row["resolved_at"].date() >= day]
    ]
    releases = [
        row | ({"qa_end": None, "planned_end": row["qa_end"]} if row["qa_end"] >= day else {})
        for row in rows.releases
    ]
    logs = [row for row in rows.test_hours if row["logged_at"].date() < day]
    return TrackerRows(releases=releases, problem_reports=reports, test_hours=logs)


def run(site, rows, week, name="now"):
    site.load(rows)
    site.run(after_week(week))
    return site.status(name)


def foreseen(rows, week, name="now", **sections):
    """The forecast and decision that `run` would publish on a first night, in a fraction of its time."""
    return outlook(rows, after_week(week), name, **sections)


def limits(status, name):
    return tuple(getattr(status, f"{name}_{part}") for part in ("low", "median", "high"))


def is_about(truth, limits, share):
    """The truth is in the interval, and the median within that share of it."""
    low, median, high = limits
    return low <= truth <= high and abs(median - truth) <= share * truth
