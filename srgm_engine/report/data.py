"""Reads what the report and the mail show from the warehouse."""

from collections import defaultdict, namedtuple
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from itertools import groupby
from operator import itemgetter
from typing import Any, cast, get_args, get_origin

import sqlalchemy as sa

from srgm_engine.publish.declared import TABLES
from srgm_engine.publish.listings import Listing, read_listings
from srgm_engine.publish.rows import rows_of_releases
from srgm_engine.publish.status import last_nightly_run, release_ids
from srgm_engine.report.queries import (
    Earlier,
    IssueExample,
    LastStableWeek,
    NewestWeek,
    StoredDecision,
    issue_examples,
    query_for,
)
from srgm_engine.tables.decisions import Outlook, ReleaseCriterion, ShipOption
from srgm_engine.tables.declaration import Table
from srgm_engine.tables.fits import FittedCurve, Trend, WeibullPoint
from srgm_engine.tables.forecasts import ComingWeek, Spike
from srgm_engine.tables.releases import Alert, ReleaseSummary, Stability
from srgm_engine.tables.runs import Run
from srgm_engine.tables.views import (
    FieldAgainstActuals,
    FieldComparison,
    ForecastRecord,
    ModelComparison,
    ReleaseLineup,
)
from srgm_engine.tables.weeks import WeeklyMetrics
from srgm_engine.wording.labels import QUESTIONS


@dataclass(frozen=True)
class Brief:
    """What is said of a release in words. Each field is read from the table of its type."""

    summary: ReleaseSummary
    decision: StoredDecision
    outlook: Outlook | None
    field: FieldComparison | None
    newest_week: NewestWeek | None
    last_stable: LastStableWeek | None
    options: Sequence[ShipOption]
    earlier: Sequence[Earlier]
    spikes: Sequence[Spike]
    criteria: Sequence[ReleaseCriterion]
    alerts: Sequence[Alert]
    issues: Sequence[IssueExample]


# For each field that a Release adds, its rows as plain tuples, which are quick to hand to another process.
Details = dict[str, list[tuple[Any, ...]]]


@dataclass(frozen=True)
class Release(Brief):
    """Adds the long tables.

    `weeks` changes with `summary.weeks_digest`, `lineup` with `earlier`, and the rest with `outlook.run_id`.
    """

    weeks: Sequence[WeeklyMetrics]
    stability: Sequence[Stability]
    curve: Sequence[FittedCurve]
    forecasts: Sequence[ComingWeek]
    in_field: Sequence[FieldAgainstActuals]
    lineup: Sequence[ReleaseLineup]
    trend: Sequence[Trend]
    weibull: Sequence[WeibullPoint]
    models: Sequence[ModelComparison]

    @classmethod
    def of(cls, brief: Brief, details: Details) -> "Release":
        rows: dict[str, Any] = {name: list(map(_ROW_TYPES[name]._make, own)) for name, own in details.items()}
        return cls(**vars(brief), **rows)


_LONG: dict[str, type[Table]] = {name: get_args(hint)[0] for name, hint in Release.__annotations__.items()}
_ROW_TYPES: dict[str, Any] = {name: namedtuple(name, list(table.columns)) for name, table in _LONG.items()}


class Reader:
    def __init__(self, connection: sa.Connection) -> None:
        self._connection = connection

    def release_ids(self) -> list[str]:
        return release_ids(self._connection)

    def releases(self, release_ids: Collection[str]) -> list[Release]:
        """Reads the releases in the order given, and skips any that is not in the warehouse."""
        briefs = self.briefs(release_ids)
        details = self.details(release_ids)
        return [Release.of(each, details[each.summary.release_id]) for each in briefs]

    def briefs(self, release_ids: Collection[str]) -> list[Brief]:
        parts: dict[str, dict[str, Any]] = {release_id: {} for release_id in release_ids}
        hints: dict[str, Any] = Brief.__annotations__
        for name, hint in hints.items():
            rows = self._by_release(query_for((get_args(hint) or [hint])[0]), release_ids)
            for release_id, own in parts.items():
                own[name] = (
                    rows[release_id] if get_origin(hint) is Sequence else next(iter(rows[release_id]), None)
                )
        return [Brief(**own) for own in parts.values() if own["summary"]]

    def decisions(self, release_ids: Collection[str]) -> dict[str, StoredDecision]:
        rows = rows_of_releases(self._connection, query_for(StoredDecision), release_ids)
        return {row.release_id: row for row in rows}

    def details(self, release_ids: Collection[str]) -> dict[str, Details]:
        details: dict[str, Details] = {each: {name: [] for name in _LONG} for each in release_ids}
        for name, table in _LONG.items():
            rows = map(tuple, rows_of_releases(self._connection, query_for(table), release_ids))
            for release_id, own in groupby(rows, itemgetter(list(table.columns).index("release_id"))):
                details[release_id][name] += own
        return details

    def listings(
        self, release_ids: Collection[str], most: int, first: Collection[str] = ()
    ) -> dict[str, Listing]:
        return read_listings(self._connection, release_ids, most, first)

    def all_issues(self) -> Sequence[IssueExample]:
        return cast(Sequence[IssueExample], self._connection.execute(issue_examples()).all())

    def records(self) -> dict[str, list[ForecastRecord]]:
        """By project, one for each question. Of two sources, that with more cases is taken."""
        table, best = TABLES[ForecastRecord.name], defaultdict[str, dict[str, Any]](dict)
        for row in self._connection.execute(table.select().order_by(table.c.cases, table.c.source.desc())):
            best[row.project][row.question] = row
        return {project: [own[each] for each in QUESTIONS if each in own] for project, own in best.items()}

    def newest_publication(self) -> tuple[date | None, datetime | None]:
        """The newest `as_of` and `published_at` of any release; both None while nothing is published."""
        columns = TABLES["release_summary"].c
        as_of, published_at = self._connection.execute(
            sa.select(sa.func.max(columns.as_of), sa.func.max(columns.published_at))
        ).one()
        return as_of, published_at

    def last_failure(self) -> Run | None:
        """The last nightly run if it published nothing and is over; otherwise None."""
        run = last_nightly_run(self._connection)
        return run if run and run.ended_unpublished else None

    def _by_release(self, query: Any, release_ids: Collection[str]) -> dict[str, list[Any]]:
        rows = defaultdict(list)
        for row in rows_of_releases(self._connection, query, release_ids):
            rows[row.release_id].append(row)
        return rows
