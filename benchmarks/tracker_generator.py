"""Seeded trackers: a large and even one in PostgreSQL, and an export in the shape of a real one."""

from datetime import date, timedelta
from typing import Any

import numpy as np
import pandas as pd
import sqlalchemy as sa

from srgm_engine.demo.tracker import TABLES
from srgm_engine.publish.rows import insert

WEEKS = 30
REPORTS_PER_RELEASE = 1000
START = date(2025, 1, 6)
AS_OF = START + timedelta(weeks=WEEKS)


def generate(connection: sa.Connection, releases: int, seed: int = 1996) -> None:
    """All releases are in test, with five logs a week, a triage lag, linked duplicates and six components."""
    random = np.random.default_rng(seed)
    names = np.array([f"{number // 20 + 1}.{number % 20}" for number in range(releases)], dtype=object)
    frames = {
        "releases": pd.DataFrame(
            {
                "release_id": names,
                "qa_start": START,
                "planned_hours": 14_000.0,
                "planned_end": AS_OF + timedelta(weeks=10),
            }
        ),
        "problem_reports": _reports(names, random),
        "test_hours": _logs(names, random),
    }
    TABLES.create_all(connection)
    for name, frame in frames.items():
        insert(connection, TABLES.tables[name], frame)


def _moments(days: Any) -> Any:
    return pd.Timestamp(START) + pd.to_timedelta(np.round(days * 86_400), unit="s")


def _reports(names: Any, random: np.random.Generator) -> pd.DataFrame:
    release = np.repeat(np.arange(len(names)), REPORTS_PER_RELEASE)
    size = len(release)
    # Weibull arrivals cut off after WEEKS, from concave to S-shaped.
    rate, shape = random.uniform(0.8, 3.5, len(names))[release], random.uniform(0.8, 1.6, len(names))[release]
    days = 7 * WEEKS * (-np.log1p(random.random(size) * np.expm1(-rate)) / rate) ** (1 / shape)
    triaged = days + 8.65 * random.weibull(1.73, size)
    is_open = triaged >= 7 * WEEKS
    words = np.array(["Fixed", "Won't Fix", "Duplicate", "Invalid", "Cannot Reproduce"], dtype=object)
    resolution = np.where(
        is_open, np.array(None), random.choice(words, size, p=[0.57, 0.03, 0.25, 0.1, 0.05])
    )
    original = release * REPORTS_PER_RELEASE + random.integers(0, REPORTS_PER_RELEASE, size)
    reports = pd.DataFrame(
        {
            "report_id": np.arange(size),
            "release_id": names[release],
            "reported_at": _moments(days),
            "severity": random.choice(4, size, p=[0.05, 0.15, 0.55, 0.25]),
            "status": np.where(is_open, "New", "Closed"),
            "resolution": resolution,
            "triaged_at": _moments(np.where(is_open, np.nan, triaged)),
            "resolved_at": _moments(np.where(is_open, np.nan, np.minimum(triaged + 2, 7 * WEEKS - 0.01))),
            "duplicate_of": np.where(resolution == "Duplicate", original, np.nan),
            "component": random.choice(["kernel", "database", "network", "ui", "api", "installer"], size),
            "reopen_count": random.poisson(0.1, size),
        }
    )
    # In order of arrival, as in a real tracker, so that the releases' rows are mixed.
    return reports.sort_values("reported_at")


def _logs(names: Any, random: np.random.Generator) -> pd.DataFrame:
    workdays = np.flatnonzero(np.arange(7 * WEEKS) % 7 < 5)
    size = len(names) * len(workdays)
    return pd.DataFrame(
        {
            "log_id": np.arange(size),
            "release_id": np.tile(names, len(workdays)),
            "logged_at": _moments(np.repeat(workdays, len(names)) + 0.7),
            "hours": random.gamma(8, 9, size).round(2),
            "test_cases": random.poisson(40, size),
            "is_rerun": random.random(size) < 0.2,
            "team": "QA",
        }
    )


def real_shaped(projects: int, seed: int = 1996) -> pd.DataFrame:
    """Ten years of reports, with no logs or dates: a few large versions, and many small ones."""
    random, days = np.random.default_rng(seed), 3650
    versions = 42 * projects
    sizes = np.ceil(random.lognormal(2.1, 1.5, versions).clip(max=600)).astype(int)
    version = np.repeat(np.arange(versions), sizes)
    # Most reports come within months, and stragglers for years.
    waits = random.lognormal(3.2, 1.25, len(version)) * sizes[version] ** 0.2
    reported = np.sort(random.uniform(0, days, (projects, 42))).ravel()[version] + waits
    resolved = reported + random.lognormal(2, 1.5, len(version))
    is_open = resolved >= days
    resolution = random.choice(["Fixed", "Duplicate", "Invalid"], len(version), p=[0.8, 0.1, 0.1])
    reports = pd.DataFrame(
        {
            "project": [f"P{number // 42}" for number in version],
            "release_id": [f"{number % 42 // 6 + 1}.{number % 6}.0" for number in version],
            "report_id": [f"P{number // 42}-{row}" for row, number in enumerate(version)],
            "reported_at": _moments(reported - days),
            "severity": random.choice(
                ["Blocker", "Critical", "Major", "Minor"], len(version), p=[0.04, 0.08, 0.63, 0.25]
            ),
            "resolution": np.where(is_open, "", resolution),
            "resolved_at": _moments(np.where(is_open, np.nan, resolved - days)),
        }
    )
    return reports.iloc[np.flatnonzero(reported < days)].sort_values("reported_at")
