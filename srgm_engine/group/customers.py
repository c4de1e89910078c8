"""With `customer_sources`: the release that a customer's report is about, and where marks seem lost."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple, Self

import pandas as pd

from srgm_engine.classify.snapshot import Snapshot
from srgm_engine.group.projects import Projects

# Each of the first two quarters after a ship day is set beside the same one after other ship days,
# from _NEAR before it on.
_QUARTER, _NEAR = timedelta(weeks=13), timedelta(weeks=104)
# Marks seem to be missing if under _FALL of those due have come, and _FEW or more are wanting. A Poisson
# count with a mean of 7 is 0 once in a thousand times.
_FALL, _FEW = 1 / 3, 7


@dataclass(frozen=True)
class CustomerReports:
    # Rows of `defect_rows` that name no release which is out, each with the one that shipped last before it.
    unnamed: pd.DataFrame
    # The shipped releases whose customers' reports seem not to be marked, and the projects where that lasts.
    unmarked_releases: frozenset[str]
    unmarked_projects: frozenset[str]

    @classmethod
    def of(cls, snapshot: Snapshot, projects: Projects) -> Self:
        shipped = pd.DataFrame(
            [
                (projects.of_release(each.release_id), number, each.release_id, each.finished_on)
                for number, each in enumerate(snapshot.timelines)
                if each.phase == "ended" and not each.error
            ],
            columns=["project", "release", "release_id", "day"],
        )
        shipped = shipped.astype({"project": "str", "day": "datetime64[us]"}).sort_values(
            "day", kind="stable"
        )
        releases, lasting, reports = set[str](), set[str](), projects.classified.reports
        for project, own in reports[["reported_at", "found_by", "is_from_customer"]].groupby(
            reports["release_id"]
        ):
            ended = shipped[shipped["project"] == project]
            days = sorted(set(ended["day"].dt.date))
            unmarked = set(_unmarked_ship_days(own.sort_values("reported_at"), days))
            releases |= set(ended["release_id"][ended["day"].dt.date.isin(unmarked)])
            # The newest release may not have been out long enough to show it.
            seasoned = [day for day in days if day + _QUARTER < snapshot.as_of]
            if unmarked & {*days[-1:], *seasoned[-1:]}:
                lasting.add(str(project))
        main_line = shipped[~shipped["release_id"].isin(list(projects.assigned.side_releases))]
        return cls(_on_the_newest_release(projects, main_line), frozenset(releases), frozenset(lasting))


def _on_the_newest_release(projects: Projects, shipped: pd.DataFrame) -> pd.DataFrame:
    rows, named = projects.defects, projects.assigned.from_the_field
    rows = rows[rows["is_from_customer"] & rows["modelled"]].drop(columns="release")
    if named is None:
        rows = rows[rows["has_no_version"]]
    else:
        key = ["project", "report_id"]
        rows = rows[~pd.MultiIndex.from_frame(rows[key]).isin(pd.MultiIndex.from_frame(named[key]))]
    rows = rows.assign(day=rows["reported_at"].dt.normalize().astype("datetime64[us]")).sort_values("day")
    rows = pd.merge_asof(rows, shipped, on="day", by="project", allow_exact_matches=False)
    return rows.dropna(subset="release").astype({"release": int}).assign(counted=False, is_older=False)


class _Quarter(NamedTuple):
    ship_day: date
    # The found_by of the reports that are not marked as a customer's, and the number of those that are.
    others: "pd.Series[str]"
    marked: int

    @property
    def share(self) -> float:
        return self.marked / (self.marked + len(self.others))

    def seems_unmarked_beside(self, best: "_Quarter") -> bool:
        # A burst of testing lowers the share, but makes no more reports due from customers.
        due = min(best.share * (self.marked + len(self.others)), best.marked)
        unknown = (~self.others.isin(best.others.dropna().unique())).sum()
        return bool(self.marked < _FALL * due and _FEW <= due - self.marked <= 2 * unknown)


def _unmarked_ship_days(reports: pd.DataFrame, ship_days: Sequence[date]) -> Iterator[date]:
    """Those after which too few reports are marked, while empty or new values could be hiding the others."""
    times, is_marked = reports["reported_at"], reports["is_from_customer"]

    def between(start: date, stop: date) -> slice:
        return slice(*times.searchsorted([pd.Timestamp(start), pd.Timestamp(stop)]))

    yield from (day for day in ship_days if not is_marked.iloc[between(day - _NEAR, day + _NEAR)].any())
    for delay in (timedelta(days=1), _QUARTER):
        spans = {day: reports.iloc[between(day + delay, day + delay + _QUARTER)] for day in ship_days}
        quarters = [
            _Quarter(day, own["found_by"][~own["is_from_customer"]], int(own["is_from_customer"].sum()))
            for day, own in spans.items()
        ]
        telling, last_sound = [each for each in quarters if each.marked >= _FEW], list[_Quarter]()
        for each in quarters:
            # The last sound one stays the measure, or marks that are lost for years would become usual.
            others = [*last_sound, *(x for x in telling if x.ship_day >= each.ship_day - _NEAR)]
            if others and each.seems_unmarked_beside(max(others, key=lambda x: x.share)):
                yield each.ship_day
            elif each.marked >= _FEW:
                last_sound = [each]
