"""Writes a run's results in one transaction."""

import hashlib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import pandas as pd
import sqlalchemy as sa

from srgm_engine.config.settings import Settings
from srgm_engine.publish.declared import DECLARED, TABLES
from srgm_engine.publish.deliveries import address_alerts
from srgm_engine.publish.rows import delete_releases, insert, rows_of_releases
from srgm_engine.publish.warehouse import Warehouse, now
from srgm_engine.tables.releases import Alert, Digest
from srgm_engine.tables.runs import DataIssue


@dataclass(frozen=True)
class Replacement:
    """The new rows of some releases in one table, or of some projects in theirs.

    One may be left with none.
    """

    release_ids: Collection[str]
    rows: pd.DataFrame


@dataclass(frozen=True)
class Publication:
    as_of: date
    replacements: Mapping[str, Replacement]
    # The releases whose data issues are replaced; None for all, those of no release included.
    issues_of: Collection[str] | None
    data_issues: pd.DataFrame
    prediction_history: pd.DataFrame
    forecast_history: pd.DataFrame
    decision_history: pd.DataFrame
    alerts: Sequence[Alert]
    digests: Sequence[Digest]
    run_counts: pd.DataFrame
    # Values for the run's own row: the counts that it reports, and the rest.
    totals: Mapping[str, int]
    run_values: Mapping[str, Any]


def publish(warehouse: Warehouse, publication: Publication, settings: Settings) -> None:
    runs = TABLES["runs"]
    with warehouse.transaction() as connection:
        # A retry may follow a commit whose acknowledgement was lost.
        if connection.scalar(sa.select(runs.c.published_at).where(runs.c.run_id == warehouse.run_id)):
            return
        for name, replacement in publication.replacements.items():
            delete_releases(connection, TABLES[name], replacement.release_ids)
            _insert(connection, warehouse, name, replacement.rows)
        if publication.issues_of is None:
            connection.execute(TABLES["data_issues"].delete())
        else:
            delete_releases(connection, TABLES["data_issues"], publication.issues_of)
        _insert(connection, warehouse, "data_issues", _with_ids(publication.data_issues))
        _insert(connection, warehouse, "run_counts", publication.run_counts)

        stamp: dict[str, Any] = {"as_of": publication.as_of, "is_backfill": False}
        _append_history(
            connection,
            warehouse,
            publication.prediction_history.assign(**stamp),
            publication.forecast_history.assign(**stamp),
        )
        _record_decisions(connection, warehouse, publication.decision_history, publication.as_of)
        _insert(connection, warehouse, "alerts", _alert_rows(publication, settings, warehouse.run_id))
        _insert(connection, warehouse, "digests", _digest_rows(publication.digests))
        address_alerts(connection, settings)
        warehouse.update_run(connection, published_at=now(), **publication.run_values, **publication.totals)


def publish_backfill(
    warehouse: Warehouse,
    days: tuple[date, date],
    release_ids: Collection[str],
    predictions: pd.DataFrame,
    forecasts: pd.DataFrame,
) -> None:
    """Replaces the backfilled history of some days. What nightly runs said is never touched."""
    with warehouse.transaction() as connection:
        for table in (TABLES["prediction_history"], TABLES["forecast_history"]):
            delete_releases(connection, table, release_ids, table.c.is_backfill, table.c.as_of.between(*days))
        _append_history(connection, warehouse, predictions, forecasts)


def publish_backtest(warehouse: Warehouse, scores: pd.DataFrame) -> None:
    with warehouse.transaction() as connection:
        connection.execute(TABLES["backtest_scores"].delete())
        _insert(connection, warehouse, "backtest_scores", scores)


def _append_history(
    connection: sa.Connection, warehouse: Warehouse, predictions: pd.DataFrame, forecasts: pd.DataFrame
) -> None:
    _insert(connection, warehouse, "prediction_history", predictions)
    if forecasts.empty:
        return
    table = TABLES["forecast_history"]
    if not forecasts["is_backfill"].any():
        # What is really issued takes the place of a reconstruction.
        for start, rows in forecasts.groupby("week_start"):
            delete_releases(
                connection, table, set(rows["release_id"]), table.c.is_backfill, table.c.week_start == start
            )
    query = sa.select(table.c.release_id, table.c.week_start).distinct()
    known = {tuple(row) for row in rows_of_releases(connection, query, set(forecasts["release_id"]))}
    is_first = [
        key not in known for key in zip(forecasts["release_id"], forecasts["week_start"], strict=True)
    ]
    _insert(connection, warehouse, "forecast_history", forecasts[is_first])


def _record_decisions(
    connection: sa.Connection, warehouse: Warehouse, rows: pd.DataFrame, as_of: date
) -> None:
    """A further run on the same day replaces that day's row. It is final once a later day has come."""
    history, today = TABLES["decision_history"].c, warehouse.started_on or as_of
    stored = sa.select(history.release_id, history.as_of, history.decided_on).where(history.as_of >= as_of)
    has_row, is_final = set(), set()
    for release_id, day, decided_on in connection.execute(stored):
        if day == as_of:
            has_row.add(release_id)
        # A run as of tomorrow does not end today.
        if as_of < day <= today or (day == as_of and max(day, decided_on) < today):
            is_final.add(release_id)
    rows = rows[~rows["release_id"].isin(has_row & is_final)]
    delete_releases(
        connection, TABLES["decision_history"], has_row & set(rows["release_id"]), history.as_of == as_of
    )
    _insert(connection, warehouse, "decision_history", rows.assign(as_of=as_of, decided_on=today))


def _insert(connection: sa.Connection, warehouse: Warehouse, name: str, rows: pd.DataFrame) -> None:
    table = TABLES[name]
    if len(rows) and "run_id" in table.c and "run_id" not in rows:
        rows = rows.assign(run_id=warehouse.run_id)
    insert(connection, table, DECLARED[name].checked(rows))


def _with_ids(issues: pd.DataFrame) -> pd.DataFrame:
    """Equal rows are numbered."""
    content = pd.util.hash_pandas_object(issues[DataIssue.filled()].astype("str"), index=False).to_numpy()
    digests = pd.Series(content, issues.index)
    return issues.assign(
        issue_id=digests.astype("str") + "-" + digests.groupby(content).cumcount().astype("str")
    )


def _alert_rows(publication: Publication, settings: Settings, run_id: str) -> pd.DataFrame:
    rows = Alert.frame(publication.alerts).assign(as_of=publication.as_of, created_at=now())
    return rows.assign(
        alert_id=[_alert_id(alert, run_id) for alert in publication.alerts],
        is_mailed=rows["kind"].isin(settings.alerts.mail_kinds),
    )


def _alert_id(alert: Alert, run_id: str) -> str:
    when = run_id if alert.kind in ("verdict_changed", "new_blocker") else alert.week_start
    return _id_of(alert.kind, when, alert.release_id)


def _digest_rows(digests: Sequence[Digest]) -> pd.DataFrame:
    ids = [_id_of("digest", each.due_on, each.release_id) for each in digests]
    return Digest.frame(digests).assign(digest_id=ids, created_at=now())


def _id_of(kind: str, when: object, release_id: str) -> str:
    return hashlib.sha256(f"{kind} {when} {release_id}".encode()).hexdigest()[:16]
