"""A generated product, as most teams have one: a history, a backlog, and no logged test hours."""

import math
import random
from datetime import date, datetime, time, timedelta

from srgm_engine.demo.rows import TrackerRows

PROJECT = "Generated Shop"
# By version: the weeks since its testing began, and about how many defects testing finds.
_VERSIONS = {
    "1.0": (135, 230),
    "1.1": (122, 190),
    "1.2": (109, 210),
    "2.0": (96, 250),
    "2.1": (83, 200),
    "2.2": (70, 180),
    "3.0": (57, 220),
    "3.1": (44, 200),
    "3.2": (23, 170),
    "4.0": (21, 240),
    "4.1": (12, 210),
}
_BLOCKED, _BLOCKERS = "4.0", 4
_TEST_WEEKS, _FIELD_WEEKS = 24, 52
_FIELD_SHARE, _SMOKE_SHARE = 0.25, 0.2
# The mean days that a defect stays open, by severity.
_DAYS_TO_FIX = {2: 24, 3: 2}
_COMPONENTS = ("cart", "checkout", "search", "accounts")


def add_product(rows: TrackerRows, monday: date) -> None:
    """As the tracker stands at the start of this Monday."""
    now = datetime.combine(monday, time())
    for version, (age, size) in _VERSIONS.items():
        chance, start = random.Random(version), now - timedelta(weeks=age)
        end = start + timedelta(weeks=_TEST_WEEKS)
        release = {"project": PROJECT, "release_id": version}
        last_day = {"qa_end" if end <= now else "planned_end": end.date() - timedelta(days=1)}
        rows.releases.append(release | {"qa_start": start.date()} | last_day)

        shares = [
            chance.betavariate(1.3, 2.2) if chance.random() < 0.7 else chance.random() for _ in range(size)
        ]
        in_test = [start + timedelta(weeks=_TEST_WEEKS * share) for share in shares]
        in_field = [
            end + timedelta(weeks=_FIELD_WEEKS * chance.betavariate(1, 2))
            for _ in range(round(size * _FIELD_SHARE * math.exp(chance.gauss(0, 0.15))))
        ]
        smoke = [each + timedelta(hours=5) for each in chance.sample(in_test, round(size * _SMOKE_SHARE))]
        filings = [(each, "Fixed") for each in in_test + in_field] + [(each, "Duplicate") for each in smoke]
        first = len(rows.problem_reports)
        for filed, resolution in sorted(filings):
            severity = 3 if chance.random() < 0.08 else 2
            days = chance.expovariate(1 / _DAYS_TO_FIX[severity]) if resolution == "Fixed" else 0.1
            closed = filed + timedelta(days=days)
            if filed < now:
                rows.problem_reports.append(
                    release
                    | {
                        "report_id": len(rows.problem_reports) + 1,
                        "reported_at": filed.replace(microsecond=0),
                        # Only the blockers below are left open.
                        "severity": severity if closed < now else 2,
                        "status": "Closed" if closed < now else "Confirmed",
                        "resolution": resolution if closed < now else None,
                        "triaged_at": filed.replace(microsecond=0),
                        "resolved_at": closed.replace(microsecond=0) if closed < now else None,
                        "component": chance.choice(_COMPONENTS),
                    }
                )
        if version == _BLOCKED:
            for report in [each for each in rows.problem_reports[first:] if not each["resolution"]][
                :_BLOCKERS
            ]:
                report["severity"] = 3


def add_faulty_reports(rows: TrackerRows) -> None:
    """Faults that real trackers have, so that the report has data issues to show."""
    sample = next(
        x for x in rows.problem_reports if x.get("project") == PROJECT and x["resolution"] == "Fixed"
    )
    for fault in [{"release_id": None}] * 5 + [{"resolution": "Parked"}]:
        rows.problem_reports.append(sample | fault | {"report_id": len(rows.problem_reports) + 1})
