"""Creates and upgrades the warehouse's tables and views."""

from pathlib import Path

import psycopg
import sqlalchemy as sa

import srgm_sql
from srgm_engine.errors import SrgmError
from srgm_engine.publish.declared import TABLES, VIEWS

VERSION_TABLE = "srgm_schema_version"
SQL_FOLDER = Path(srgm_sql.__file__).parent
# The tables and views that came after the first release, by format. Before it, such a name is a user's.
_ADDED_IN = {
    "0006": ("backtest_scores", "field_forecasts"),
    "0009": (
        *("earlier_releases", "field_metrics", "ship_options"),
        *("field_against_actuals", "forecast_record", "release_lineup", "ship_day_comparison"),
    ),
    "0010": ("decision_history", "departed_releases", "seen_blockers", "stored_forecasts"),
    "0011": ("project_blockers", "project_forecasts", "project_summary", "project_weeks"),
    "0012": ("blocker_burn_down", "digests", "fix_version_samples", "open_reports", "release_reports"),
}
# What users may have added to a view, and replacing it would lose: security_invoker, say.
_VIEW_OPTIONS = sa.text("SELECT reloptions FROM pg_class WHERE oid = to_regclass(:name)")
_VIEW_TRIGGERS = sa.text("SELECT sql FROM sqlite_master WHERE type = 'trigger' AND tbl_name = :name")


def known_versions() -> list[str]:
    """Oldest first. Taken from the file names, so that only an upgrade pays for importing Alembic."""
    return sorted(path.name[:4] for path in (SQL_FOLDER / "migrations" / "versions").glob("[0-9]*.py"))


def stored_version(connection: sa.Connection, place: str) -> str | None:
    """The warehouse's format version, or None while it is empty. A newer one is refused."""
    if not sa.inspect(connection).has_table(VERSION_TABLE):
        return None
    version: str | None = connection.scalar(sa.text(f"SELECT version_num FROM {VERSION_TABLE}"))
    if version and version not in known_versions():
        raise SrgmError(
            f"The warehouse {place} has format {version}, from a newer release of srgm-engine; this one "
            f"knows formats up to {known_versions()[-1]}. Upgrade srgm-engine. Nothing was changed."
        )
    return version


def require_current(connection: sa.Connection, place: str) -> None:
    version = stored_version(connection, place)
    if version is None:
        raise SrgmError(f"The warehouse {place} is empty. Fill it with `srgm run`.")
    if version != known_versions()[-1]:
        raise SrgmError(f"The warehouse {place} has the older format {version}. `srgm run` upgrades it.")


def upgrade(connection: sa.Connection, place: str, schema: str | None) -> None:
    """Brings the warehouse to the newest format, within the caller's transaction."""
    is_postgres = connection.dialect.name == "postgresql"
    if is_postgres and schema and not sa.inspect(connection).has_schema(schema):
        connection.execute(sa.schema.CreateSchema(schema))
    current: list[str] = []
    version, views = stored_version(connection, place), sa.inspect(connection).get_view_names()
    if version == known_versions()[-1]:
        current = views
    else:
        _require_free_names(connection, place, version)
        migrate(connection, "head")
    # Replacing a view blocks its readers, so that waits for a migration: a changed view needs one too.
    missing = [name for name in VIEWS if name not in current]
    for name in missing:
        query = (SQL_FOLDER / "views" / f"{name}.sql").read_text(encoding="utf-8")
        if is_postgres:
            # Replacing, unlike dropping, keeps grants and the views that users built on top.
            options = connection.scalar(_VIEW_OPTIONS, {"name": name})
            own = f" WITH ({', '.join(options)})" if options else ""
            try:
                connection.exec_driver_sql(
                    f"CREATE OR REPLACE VIEW {name}{own} AS\n{query}".replace("%", "%%")
                )
            except sa.exc.ProgrammingError as error:
                if not isinstance(error.orig, psycopg.errors.InvalidTableDefinition):
                    raise
                raise SrgmError(
                    f"The view {name} in {place} has other columns than srgm-engine gave it. Rename it, and "
                    "the next run makes its own. Nothing was changed."
                ) from None
        else:
            triggers = connection.scalars(_VIEW_TRIGGERS, {"name": name}).all()
            for statement in (f"DROP VIEW IF EXISTS {name}", f"CREATE VIEW {name} AS\n{query}", *triggers):
                connection.exec_driver_sql(statement)
    if is_postgres:
        for table in (TABLES[name] for name in (missing if current else TABLES)):
            _comment(connection, f"{'VIEW' if table.name in VIEWS else 'TABLE'} {table.name}", table.comment)
            for column in table.c:
                _comment(connection, f'COLUMN {table.name}."{column.name}"', column.comment)


def _require_free_names(connection: sa.Connection, place: str, version: str | None) -> None:
    new = [name for added, names in _ADDED_IN.items() if added > (version or "") for name in names]
    inspector = sa.inspect(connection)
    for kind, names in (("view", inspector.get_view_names()), ("table", inspector.get_table_names())):
        if taken := [name for name in (new if version else VIEWS) if name in names]:
            remedy = "Rename it" if version else "Rename it, or set schema under [warehouse]"
            raise SrgmError(
                f"{place} has a {kind} {taken[0]} that is not srgm-engine's. {remedy}. Nothing was changed."
            )


def migrate(connection: sa.Connection, version: str) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection, "version_table": VERSION_TABLE})
    config.set_main_option("script_location", str(SQL_FOLDER / "migrations").replace("%", "%%"))
    command.upgrade(config, version)
    if connection.dialect.name == "postgresql":
        _comment(connection, f"TABLE {VERSION_TABLE}", "The warehouse's format version.")
        _comment(connection, f"COLUMN {VERSION_TABLE}.version_num", "The newest migration applied.")


def _comment(connection: sa.Connection, target: str, comment: str | None) -> None:
    literal = sa.literal(comment).compile(connection, compile_kwargs={"literal_binds": True})
    connection.exec_driver_sql(f"COMMENT ON {target} IS {literal}")
