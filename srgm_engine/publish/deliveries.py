"""Keeps track of who must get which alert, until they have it."""

import uuid
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from email.utils import parseaddr
from typing import Any

import sqlalchemy as sa

from srgm_engine.config.settings import Settings
from srgm_engine.publish.declared import TABLES
from srgm_engine.publish.status import MAILED, is_unsent
from srgm_engine.publish.warehouse import Warehouse, now
from srgm_engine.tables.releases import Alert, Digest

# Stands for the recipient while none is configured, and mail goes to files.
NOBODY = "undisclosed-recipients:;"


@dataclass(frozen=True)
class WaitingMail:
    message_id: str
    recipient: str
    # One of the two is empty.
    alerts: Sequence[Alert] = ()
    digests: Sequence[Digest] = ()

    @property
    def run_ids(self) -> set[str]:
        return {each.run_id for each in self.alerts} | {each.run_id for each in self.digests}


def new_message_id(sender: str) -> str:
    return f"<{uuid.uuid4().hex}@{parseaddr(sender)[1].rpartition('@')[2].encode('idna').decode()}>"


def address_alerts(connection: sa.Connection, settings: Settings) -> None:
    """Makes the deliveries of unsent alerts and digests match the configured recipients.

    Each gets one new mail with the alerts, and one with a digest. Older ones are included, so that correcting
    an address gets them to the right person.
    """
    message_ids: dict[Any, str] = defaultdict(lambda: new_message_id(settings.alerts.sender))
    for table, key in MAILED:
        unsent = sa.select(key, table.c.release_id, table.c.get("due_on", sa.null())).where(is_unsent(table))
        for alert_id, release_id, due_on in connection.execute(unsent).all():
            addresses = settings.recipients_for(release_id) or (NOBODY,)
            recipients = [*addresses, *(each.name for each in settings.webhooks_for(release_id))]
            _address(connection, alert_id, {each: message_ids[each, due_on] for each in recipients})
    _mark_sent(connection)


def _address(connection: sa.Connection, alert_id: str, message_ids: Mapping[str, str]) -> None:
    """`message_ids` are by recipient, for those that have none yet."""
    deliveries = TABLES["alert_deliveries"]
    own = deliveries.c.alert_id == alert_id
    undelivered = deliveries.update().where(own, deliveries.c.delivered_at.is_(None))
    is_wanted = deliveries.c.recipient.in_(list(message_ids))
    cancelled_at = sa.func.coalesce(deliveries.c.cancelled_at, now())
    connection.execute(undelivered.values(cancelled_at=sa.case((is_wanted, sa.null()), else_=cancelled_at)))
    known = set(connection.scalars(sa.select(deliveries.c.recipient).where(own)))
    for recipient in message_ids.keys() - known:
        values = {"alert_id": alert_id, "recipient": recipient, "message_id": message_ids[recipient]}
        connection.execute(deliveries.insert().values(attempts=0, **values))


def waiting_mail(warehouse: Warehouse) -> list[WaitingMail]:
    """Alerts come before digests."""
    deliveries, found = TABLES["alert_deliveries"], []
    with warehouse.transaction() as connection:
        for table, key in MAILED:
            order = [table.c[name] for name in ("release_id", "kind", "week") if name in table.c]
            query = (
                sa.select(deliveries.c.message_id, deliveries.c.recipient, table)
                .join_from(deliveries, table, deliveries.c.alert_id == key)
                .where(_is_waiting(deliveries))
                .order_by(table.c.run_id, deliveries.c.recipient, *order)
            )
            mails: dict[tuple[str, str], list[Any]] = defaultdict(list)
            for row in connection.execute(query):
                mails[row.message_id, row.recipient].append(row)
            for (message_id, recipient), rows in mails.items():
                found.append(WaitingMail(message_id, recipient, **{table.name: rows}))
    return found


def record_attempt(warehouse: Warehouse, mail: WaitingMail, error: str | None) -> None:
    deliveries = TABLES["alert_deliveries"]
    outcome = {"last_error": error} if error else {"delivered_at": now()}
    with warehouse.transaction() as connection:
        connection.execute(
            deliveries.update()
            .where(deliveries.c.message_id == mail.message_id, _is_waiting(deliveries))
            .values(attempts=deliveries.c.attempts + 1, **outcome)
        )
        _mark_sent(connection)


def _is_waiting(deliveries: sa.Table) -> sa.ColumnElement[bool]:
    return deliveries.c.delivered_at.is_(None) & deliveries.c.cancelled_at.is_(None)


def _mark_sent(connection: sa.Connection) -> None:
    deliveries = TABLES["alert_deliveries"]
    for table, key in MAILED:
        is_awaited = sa.exists().where(deliveries.c.alert_id == key, _is_waiting(deliveries))
        connection.execute(table.update().where(is_unsent(table), ~is_awaited).values(sent_at=now()))
