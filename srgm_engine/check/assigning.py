"""Which way of assigning reports would serve a tracker, and what its projects had open when they shipped."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import NamedTuple

import pandas as pd

from srgm_engine.assign.release_list import identity
from srgm_engine.classify.snapshot import Snapshot
from srgm_engine.config.criteria import PAST_RELEASES
from srgm_engine.config.settings import Settings
from srgm_engine.extract.extracted import Extracted
from srgm_engine.extract.naming import ALL_REPORTS
from srgm_engine.group.backlog import Backlog
from srgm_engine.group.projects import Projects
from srgm_engine.wording.formats import in_a_row

# Only the newest year of reports says how the team files them now, and it takes this many to tell.
_YEAR, _FEWEST_REPORTS = pd.Timedelta(days=365), 10
_MANY_REPORTS = 100
# The date serves better when under half of the reports name a coming release, and the version when nearly
# all do.
_DATE_BELOW, _VERSION_ABOVE = 0.5, 0.9


def is_many_releases(extracted: Extracted) -> bool:
    """Whether a source without versions is too long for the log of a single test phase."""
    filed = extracted.reports["reported_at"]
    return len(filed) >= _MANY_REPORTS and bool(filed.max() - filed.min() > _YEAR)


class VersionUsage(NamedTuple):
    """How many of the last year's reports name no version, or only versions that had already shipped."""

    reports: int
    no_version: int
    shipped: int

    @classmethod
    def of(cls, extracted: Extracted, ship_days: Mapping[str, date]) -> "VersionUsage":
        days = {identity(name, extracted.projects): pd.Timestamp(day) for name, day in ship_days.items()}

        def shipped_on(release_id: str) -> pd.Timestamp | None:
            """A patch with no day of its own came out after its line did."""
            project, version = identity(release_id, extracted.projects)
            return days.get((project, version)) or days.get((project, version.line))

        names, filed = extracted.named["release_id"], extracted.reports["reported_at"].dt.normalize()
        last_days = names.map({name: shipped_on(name) for name in names.dropna().unique()}).astype(
            "datetime64[us]"
        )
        rows = extracted.named.assign(filed=filed.to_numpy()[extracted.named["report"]], last_day=last_days)
        rows = rows[rows["filed"] > rows["filed"].max() - _YEAR]
        has_version = rows["release_id"].notna() & (
            (rows["release_id"] != ALL_REPORTS) | (not is_many_releases(extracted))
        )
        reports, versioned, coming = (
            each["report"].nunique()
            for each in (rows, rows[has_version], rows[has_version & ~(rows["filed"] > rows["last_day"])])
        )
        return cls(reports, reports - versioned, versioned - coming)

    @property
    def better_way(self) -> str | None:
        if self.reports < _FEWEST_REPORTS:
            return None
        share = 1 - (self.no_version + self.shipped) / self.reports
        return "date" if share < _DATE_BELOW else "version" if share > _VERSION_ABOVE else None

    def __str__(self) -> str:
        return (
            f"Of the last year's {self.reports:,} reports, {self.no_version:,} name no version, "
            f"and {self.shipped:,} one that had already shipped."
        )


def ship_days_of(snapshot: Snapshot) -> dict[str, date]:
    return {each.release_id: each.facts.qa_end for each in snapshot.timelines if each.facts.qa_end}


def advice_on_assigning(extracted: Extracted, snapshot: Snapshot, settings: Settings) -> Iterator[str]:
    ship_days = ship_days_of(snapshot)
    usage, way = VersionUsage.of(extracted, ship_days), settings.tracker.assign_by
    if way == "version" and usage.better_way == "date":
        yield (
            f"{usage} To count each in the release that was in test "
            'when it was filed, set assign_by = "date" under [tracker].'
        )
    elif way == "date" and not ship_days:
        yield (
            "No release has a ship day, so there is none to compare with. Under [tracker.releases], "
            'set git to a clone with tags, or file to a list; or give each [releases."X"] a qa_end.'
        )
    elif way == "date" and usage.better_way == "version":
        yield (
            f'{usage} As nearly all name the release in test, assign_by = "version" would serve too, '
            "and can tell apart releases that are tested at the same time."
        )
    has_other_days = extracted.tags or (
        extracted.versions is not None and extracted.versions["qa_end"].notna().any()
    )
    if way == "date" and has_other_days and any(own.qa_end for own in settings.releases.values()):
        yield "A qa_end under [releases] wins over the tags and the list. Remove any that were guesses."


class ProjectFacts(NamedTuple):
    name: str
    reports: int
    without_version: int
    backlog: Backlog
    # The critical defects that were open on the last ship days, by release, the oldest first.
    critical_when_shipped: Mapping[str, int]

    @property
    def shipped_with(self) -> str:
        counts = [f"{count:,} ({name})" for name, count in self.critical_when_shipped.items()]
        return in_a_row(counts) if counts else ""


def project_facts(projects: Projects, snapshot: Snapshot) -> Iterator[ProjectFacts]:
    totals = projects.weeks.groupby("project")[["reports", "without_version"]].sum()
    shipped: dict[str, dict[str, int]] = {name: {} for name in projects.histories}
    for each in sorted(snapshot.timelines, key=lambda each: each.finished_on or date.min):
        if (counts := projects.open_at_end(each)) and each.release_id not in projects.assigned.side_releases:
            shipped[projects.of_release(each.release_id)][each.release_id] = counts[1]
    for name, (reports, without_version) in zip(totals.index, totals.to_numpy().tolist(), strict=True):
        backlog = projects.backlogs[name]
        last = dict(list(shipped[name].items())[-PAST_RELEASES:]) if backlog.is_known else {}
        yield ProjectFacts(name, reports, without_version, backlog, last)
