"""The small tables of a decision: the days on which a release could ship, and the last releases."""

from collections.abc import Sequence
from typing import NamedTuple

from srgm_engine.report.data import Brief
from srgm_engine.report.figures import field_heading, foresees_field, limits_of
from srgm_engine.report.queries import Earlier
from srgm_engine.tables.decisions import ShipOption
from srgm_engine.tables.declaration import known
from srgm_engine.wording.formats import chance, number, open_count

_CHOICES = {
    "now": "Now",
    "planned": "As planned",
    "two_weeks_later": "Two weeks later",
    "four_weeks_later": "Four weeks later",
}
_TODAY = {
    "ready": "ready",
    "blocked": "not ready",
    "not_ready": "not ready",
    "cannot_tell": "cannot tell",
    "no_criteria": "no criteria",
}


class Cell(NamedTuple):
    value: str
    detail: str = ""


class Grid(NamedTuple):
    """Each row starts with its name. A column with nothing in it is left out."""

    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    @classmethod
    def of(cls, rows: Sequence[dict[str, Cell | None]]) -> "Grid | None":
        if not rows:
            return None
        headers = [name for name in rows[0] if any(row[name] for row in rows)]
        return cls(headers, [[row[name] or Cell("") for name in headers] for row in rows])


def options_table(release: Brief) -> Grid | None:
    return Grid.of([_option(each, release) for each in release.options] if len(release.options) > 1 else [])


def earlier_table(release: Brief) -> Grid | None:
    rows = [_earlier(each, release) for each in release.earlier]
    if rows and release.earlier[0].has_shipped and release.outlook:
        usual = release.outlook.past_field_defects
        field = None if usual is None else Cell(number(usual))
        rows.append(_row(Cell("Usual"), None, release.outlook.past_open_defects, field, release))
    return Grid.of(rows)


def _option(option: ShipOption, release: Brief) -> dict[str, Cell | None]:
    still_open = field = criteria = None
    if option.open_median is not None:
        still_open = Cell(open_count(option.open_median), limits_of(option, "open"))
    if option.field_median is not None and foresees_field(release, option.field_basis):
        field = Cell(number(option.field_median), limits_of(option, "field"))
    if option.probability is not None:
        criteria = Cell(chance(option.probability))
    elif any(each.probability is not None for each in release.options):
        criteria = Cell(_TODAY[known(release.decision.decision)] if option.choice == "now" else "cannot tell")
    return {
        "Ship": Cell(_CHOICES[option.choice], "" if option.choice == "now" else str(option.ship_on)),
        "Still open": still_open,
        field_heading(release, option.field_weeks): field,
        "Chance that it is ready": criteria,
    }


def _earlier(earlier: Earlier, release: Brief) -> dict[str, Cell | None]:
    field = None
    if earlier.field_defects is not None:
        field = Cell(number(earlier.field_defects))
    elif earlier.field_weeks and earlier.field_found is not None:
        field = Cell(number(earlier.field_found), "too recent")
    name = Cell(earlier.earlier_id, str(earlier.compared_on))
    return _row(name, earlier.defects_found, earlier.open_defects, field, release)


def _row(
    name: Cell, found: float | None, still_open: float | None, field: Cell | None, release: Brief
) -> dict[str, Cell | None]:
    field_title = field_heading(release, release.earlier[0].field_weeks or 0, is_past=True)
    return {
        "Release": name,
        "Found": None if found is None else Cell(number(found)),
        "Still open": None if still_open is None else Cell(open_count(still_open)),
        field_title: field,
    }
