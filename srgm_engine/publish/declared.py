"""The declared tables and views, for SQLAlchemy."""

from datetime import date, datetime
from typing import Any

import sqlalchemy as sa

from srgm_engine.tables import blockers, decisions, fits, forecasts, projects, releases, runs, views, weeks
from srgm_engine.tables.declaration import Table

SQL_TYPES: dict[type, sa.types.TypeEngine[Any]] = {
    str: sa.Text(),
    int: sa.Integer(),
    float: sa.Double(),
    bool: sa.Boolean(),
    date: sa.Date(),
    datetime: sa.DateTime(timezone=True),
}

DECLARED = {
    each.name: each
    for module in (fits, forecasts, decisions, blockers, releases, projects, runs, views, weeks)
    for each in vars(module).values()
    if isinstance(each, type) and each.__module__ == module.__name__ and issubclass(each, Table) and each.name
}
VIEWS = [name for name, each in DECLARED.items() if each.__module__ == views.__name__]
METADATA = sa.MetaData()
for _name, _table in DECLARED.items():
    _columns = (
        sa.Column(
            name,
            SQL_TYPES[c.kind],
            primary_key=c.is_key,
            nullable=c.is_nullable,
            autoincrement=False,
            comment=c.meaning,
        )
        for name, c in _table.columns.items()
    )
    sa.Table(_name, METADATA, *_columns, comment=_table.__doc__)
TABLES = METADATA.tables
