"""Reads what the report and the mail show from the warehouse."""

from collections import defaultdict, namedtuple
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from itertools import groupby
from operator import itemgetter
from typing import Any, cast, get_args, get_origin

import sqlalchemy as sa

from srgm_engine.plain_language import QUESTIONS
from srgm_engine.publish.declared import TABLES
from srgm_engine.publish.rows import rows_of_releases
from srgm_engine.publish.status import last_nightly_run, natural_order
from srgm_engine.tables.declaration import OfWeek, Table, column
from srgm_engine.tables.fits import FittedCurve, Trend, WeibullPoint
from srgm_engine.tables.forecasts import ComingWeek, Outlook, ReleaseCriterion, Spike
from srgm_engine.tables.releases import Alert, ReleaseSummary, Stability
from srgm_engine.tables.runs import BacktestScore, DataIssue, Run
from srgm_engine.tables.views import FieldComparison, ModelComparison
from srgm_engine.tables.weeks import WeeklyMetrics

ISSUE_EXAMPLES = 3


class IssueExample(DataIssue):
    row_count: int = column("How many issues there are of its kind.")


class NewestWeek(WeeklyMetrics):
    """The one that the release's figures are of."""


class LastStableWeek(OfWeek):
    pass


@dataclass(frozen=True)
class Brief:
    """What is said of a release in words. Each field is read from the table of its type."""

    summary: ReleaseSummary
    outlook: Outlook | None
    field: FieldComparison | None
    newest_week: NewestWeek | None
    last_stable: LastStableWeek | None
    spikes: Sequence[Spike]
    criteria: Sequence[ReleaseCriterion]
    alerts: Sequence[Alert]
    issues: Sequence[IssueExample]


# For each field that a Release adds, its rows as plain tuples, which are quick to hand to another process.
Details = dict[str, list[tuple[Any, ...]]]


@dataclass(frozen=True)
class Release(Brief):
    """Adds the long tables. `weeks` changes with `summary.weeks_digest`, the rest with `outlook.run_id`."""

    weeks: Sequence[WeeklyMetrics]
    stability: Sequence[Stability]
    curve: Sequence[FittedCurve]
    forecasts: Sequence[ComingWeek]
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
        query = sa.select(TABLES["release_summary"].c.release_id)
        return sorted(self._connection.scalars(query), key=natural_order)

    def releases(self, release_ids: Collection[str]) -> list[Release]:
        """Those of the releases that are in the warehouse, in the order given."""
        briefs = self.briefs(release_ids)
        details = self.details(release_ids)
        return [Release.of(each, details[each.summary.release_id]) for each in briefs]

    def briefs(self, release_ids: Collection[str]) -> list[Brief]:
        parts: dict[str, dict[str, Any]] = {release_id: {} for release_id in release_ids}
        hints: dict[str, Any] = Brief.__annotations__
        for name, hint in hints.items():
            rows = self._by_release(self._query((get_args(hint) or [hint])[0]), release_ids)
            for release_id, own in parts.items():
                own[name] = (
                    rows[release_id] if get_origin(hint) is Sequence else next(iter(rows[release_id]), None)
                )
        return [Brief(**own) for own in parts.values() if own["summary"]]

    def details(self, release_ids: Collection[str]) -> dict[str, Details]:
        details: dict[str, Details] = {each: {name: [] for name in _LONG} for each in release_ids}
        for name, table in _LONG.items():
            rows = map(tuple, rows_of_releases(self._connection, self._query(table), release_ids))
            for release_id, own in groupby(rows, itemgetter(list(table.columns).index("release_id"))):
                details[release_id][name] += own
        return details

    def _query(self, declared: type[Table]) -> Any:
        if declared is IssueExample:
            return self._issue_examples("release_id")
        if declared is NewestWeek:
            weeks, summary = TABLES["weekly_metrics"], TABLES["release_summary"].c
            others = (column for column in weeks.c if column.name != "release_id")
            return sa.select(summary.release_id, *others).where(
                weeks.c.release_id == summary.release_id, weeks.c.week == summary.week
            )
        if declared is LastStableWeek:
            judged = TABLES["stability"].c
            newest = sa.select(judged.release_id, sa.func.max(judged.week).label("week"))
            return newest.where(judged.state == "stable").group_by(judged.release_id)
        table = TABLES[declared.name]
        order = (table.c.created_at, table.c.kind) if declared is Alert else table.primary_key
        return table.select().order_by(*order)

    def all_issues(self) -> Sequence[IssueExample]:
        return cast(Sequence[IssueExample], self._connection.execute(self._issue_examples()).all())

    def backtest_scores(self) -> Sequence[BacktestScore]:
        rows = cast(Sequence[BacktestScore], self._connection.execute(self._query(BacktestScore)).all())
        return sorted(rows, key=lambda row: (row.project, list(QUESTIONS).index(row.question)))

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

    def _issue_examples(self, *within: str) -> Any:
        """The first few rows of each kind of data issue, each with the `row_count` of its kind."""
        issues = TABLES["data_issues"]
        kind = [issues.c[name] for name in (*within, "source", "problem", "excluded")]
        numbered = sa.select(
            issues,
            sa.func.count().over(partition_by=kind).label("row_count"),
            sa.func.row_number()
            .over(partition_by=kind, order_by=[issues.c.source_id, issues.c.release_id])
            .label("position"),
        ).subquery()
        order = [numbered.c[name] for name in ("source", "problem", "excluded", "position")]
        return (
            numbered.select()
            .where(numbered.c.position <= ISSUE_EXAMPLES)
            .order_by(numbered.c.row_count.desc(), *order)
        )

    def _by_release(self, query: Any, release_ids: Collection[str]) -> dict[str, list[Any]]:
        rows = defaultdict(list)
        for row in rows_of_releases(self._connection, query, release_ids):
            rows[row.release_id].append(row)
        return rows
