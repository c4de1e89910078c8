"""Reads the reports behind a release's counts, as every output lists them."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import sqlalchemy as sa

from srgm_engine.publish.declared import TABLES
from srgm_engine.tables.blockers import BurnDownDay, ReleaseReport
from srgm_engine.wording import reports

# For these reasons nothing in particular blocks a release, but its open defects as a whole stand in the way.
_ABOUT_THE_BACKLOG = ("backlog_grew", "arrivals_rose", "worse_than_past", "severity_unknown")

_FEW = 5


class ReportList(NamedTuple):
    title: str
    # The first rows, and how many there are in all.
    rows: Sequence[ReleaseReport]
    total: int

    @property
    def rest(self) -> str:
        if not (count := self.total - len(self.rows)):
            return ""
        return f"And {count:,} more. `srgm report` and the table {ReleaseReport.name} list them all."

    def cut(self, most: int) -> "ReportList":
        return self._replace(rows=self.rows[:most])

    @property
    def lines(self) -> list[str]:
        """As plain text."""
        rows = [f"- {reports.line(row)}" for row in self.rows]
        return list(filter(None, [f"{self.title}:", *rows, self.rest])) if rows else []


class Listing(NamedTuple):
    blocking: ReportList
    set_aside: ReportList
    others: ReportList
    burn_down: Sequence[BurnDownDay]

    def in_the_way(self, ship_reason: str | None) -> ReportList:
        """The one list to show where there is room for only one. It may be empty."""
        return self.others if not self.blocking.total and ship_reason in _ABOUT_THE_BACKLOG else self.blocking

    def for_a_terminal(self, ship_reason: str | None) -> list[ReportList]:
        """The lists that have any rows. The reasons have named those that are set aside already."""
        return [each for each in (self.in_the_way(ship_reason), self.set_aside.cut(_FEW)) if each.total]


_TITLES = ("What blocks it", "Waived, put off, or closed without a fix", "Open, the gravest and newest first")


def read_listings(
    connection: sa.Connection, release_ids: Collection[str], most: int | None, first: Collection[str] = ()
) -> dict[str, Listing]:
    """Each list is cut after `most` rows, and begins with the reports in `first`."""
    table, days = TABLES[ReleaseReport.name], TABLES[BurnDownDay.name]
    is_set_aside = table.c.waiver.is_not(None) | table.c.is_put_off | ~table.c.is_open
    which = sa.case(
        (table.c.is_blocking, sa.literal_column("0")),
        (is_set_aside, sa.literal_column("1")),
        else_=sa.literal_column("2"),
    )
    within = [table.c.release_id, which]
    order = [table.c.report_id.not_in(list(first)[:1000]), table.c.position] if first else [table.c.position]
    # Put-off reports can be many, and must not push the others out of their list.
    order.insert(-1, table.c.is_put_off)
    numbered = (
        sa.select(
            table,
            which.label("which"),
            sa.func.count().over(partition_by=within).label("total"),
            sa.func.row_number().over(partition_by=within, order_by=order).label("place"),
        )
        .where(table.c.release_id.in_(release_ids))
        .subquery()
    )
    query = (
        numbered.select().where(numbered.c.place <= most if most else sa.true()).order_by(numbered.c.place)
    )
    rows: dict[Any, list[Any]] = defaultdict(list)
    for row in connection.execute(query).all():
        rows[row.release_id, row.which].append(row)
    for row in connection.execute(
        days.select().where(days.c.release_id.in_(release_ids)).order_by(days.c.day)
    ):
        rows[row.release_id].append(row)

    def listing(name: str) -> Listing:
        blocking, set_aside, others = (
            ReportList(title, own, own[0].total if own else 0)
            for title, own in zip(_TITLES, (rows[name, number] for number in range(3)), strict=True)
        )
        return Listing(blocking, set_aside, others, rows[name])

    return {name: listing(name) for name in release_ids}
