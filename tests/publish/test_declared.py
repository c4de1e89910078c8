import pandas as pd
import pytest
import sqlalchemy as sa

from srgm_engine.publish import schema
from srgm_engine.publish.connection import connect
from srgm_engine.publish.declared import TABLES, VIEWS
from srgm_engine.tables.forecasts import Spike


def test_the_migrations_and_views_build_what_is_declared(each_site):
    built = sa.MetaData()
    with connect(each_site.settings.warehouse, read_only=False) as connection, connection.begin():
        schema.upgrade(connection, "here", None)
        built.reflect(connection, views=True)
    on_postgres = connection.dialect.name == "postgresql"

    def described(table):
        # A view has no constraints, and on SQLite no types either.
        is_table = table.name not in VIEWS
        return {
            column.name: (
                column.type.python_type if is_table or on_postgres else None,
                (column.nullable, column.primary_key) if is_table else None,
                (table.comment, column.comment) if on_postgres else None,
            )
            for column in table.c
        }

    assert built.tables.keys() - {schema.VERSION_TABLE} == TABLES.keys()
    assert sorted(path.stem for path in (schema.SQL_FOLDER / "views").iterdir()) == sorted(VIEWS)
    for name, table in TABLES.items():
        assert described(built.tables[name]) == described(table), f"{name} needs a migration"


def test_an_unknown_or_missing_column_is_an_error():
    values = {"release_id": "1.0", "week": 9, "defects": 70.0, "expected": 9.0, "upper_limit": 21.0}
    frame = Spike.frame([Spike(**values)])
    assert Spike.checked(frame).to_dict("records") == [values]
    with pytest.raises(TypeError, match=r"unknown columns \['colour'\]"):
        Spike.checked(frame.assign(colour="red"))
    with pytest.raises(TypeError, match=r"lacks \['expected'\]"):
        Spike.checked(pd.DataFrame([values]).drop(columns="expected"))
    with pytest.raises(TypeError, match="colour"):
        Spike.blank(**values, colour="red")
