"""Generated products, each with earlier releases and one in test, and what that one goes on to bring."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

# A Monday. Every product is seen on this day.
TODAY = date(2024, 1, 1)
CURRENT = "now"


@dataclass(frozen=True)
class Process:
    weeks: int = 26
    defects: float = 300
    # The share of the way at which most defects are found.
    peak: float = 0.5
    # The field's first year, as a share of the defects found in testing.
    field_share: float = 0.4
    weeks_to_fix: float = 3


@dataclass(frozen=True)
class Scenario:
    earlier: Process = Process()
    current: Process = Process()
    releases: int = 5
    # The length that the plan gives the current release, if that is not its real one.
    planned_weeks: int | None = None


class Truth(NamedTuple):
    release_id: str
    found_by_end: int
    open_at_end: int
    field_26_weeks: int


def write_tracker(folder: Path, scenario: Scenario, shares_done: list[float], seed: int) -> list[Truth]:
    """One product for each share of its current release's testing that is done by TODAY."""
    random, releases, reports, truths = np.random.default_rng(seed), [], [], []
    for number, share in enumerate(shares_done):
        project, planned = f"P{number}", scenario.planned_weeks or scenario.current.weeks
        start = -7 * round(share * planned)
        for name, first, process in _releases(scenario, start):
            filed, closed = (first + days for days in _defects(process, random))
            after = first + 7 * (planned if name == CURRENT else process.weeks)
            key: dict[str, Any] = {"project": project, "release_id": name}
            ends = {"planned_end": _day(after - 1), "qa_end": _day(after - 1) if after <= 0 else None}
            releases.append(key | {"qa_start": _day(first)} | ends)
            reports += [
                key | {"reported_at": _day(day), "resolved_at": _day(end) if end < 0 else None}
                for day, end in zip(filed.tolist(), closed.tolist(), strict=True)
                if day < 0
            ]
        in_test, in_field = filed < after, (after <= filed) & (filed < after + 7 * 26)
        counts = (in_test.sum(), (in_test & (closed >= after)).sum(), in_field.sum())
        truths.append(Truth(f"{project} {CURRENT}", *map(int, counts)))
    rows = pd.DataFrame(reports).rename_axis("report_id").assign(severity="major")
    rows["status"] = np.where(rows["resolved_at"].isna(), "Confirmed", "Resolved")
    rows["resolution"] = np.where(rows["resolved_at"].isna(), "", "Fixed")
    rows.assign(triaged_at=rows["reported_at"]).to_csv(folder / "reports.csv")
    pd.DataFrame(releases).to_csv(folder / "releases.csv", index=False)
    (folder / "srgm.toml").write_text(
        '[tracker]\nfile = "reports.csv"\n[tracker.releases]\nfile = "releases.csv"\n'
        '[fit]\ncompare_models = []\nhistory = "headline"\n[criteria]\nlike_past_releases = true\n',
        encoding="utf-8",
    )
    return truths


def _releases(scenario: Scenario, start: int) -> Iterator[tuple[str, int, Process]]:
    for back in range(scenario.releases, 0, -1):
        yield f"r{scenario.releases + 1 - back}", start - 7 * back * scenario.earlier.weeks, scenario.earlier
    yield CURRENT, start, scenario.current


def _defects(usual: Process, random: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """The days of filing and of closing. No two releases are alike, and defects come in clusters."""
    size, field, fixing = np.exp(random.normal(0, [0.25, 0.2, 0.2]))
    own = replace(usual, defects=usual.defects * size, peak=usual.peak + random.normal(0, 0.07))
    way = (np.arange(own.weeks) + 0.5) / own.weeks
    testing, later = 0.15 + np.exp(-(((way - own.peak) / 0.35) ** 2)), np.exp(-np.arange(52) / 25)
    means = own.defects * np.append(testing / testing.sum(), own.field_share * field * later / later.sum())
    weeks = np.repeat(np.arange(len(means)), random.negative_binomial(means, 0.5))
    filed = 7 * weeks + random.integers(0, 7, len(weeks))
    waits = random.lognormal(np.log(7 * own.weeks_to_fix * fixing) - 0.5, 1, len(weeks))
    return filed, filed + waits.astype(int)


def _day(offset: int) -> date:
    return TODAY + timedelta(days=offset)
