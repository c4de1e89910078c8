"""The three tables of a tracker, and how their columns are found in a source."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from srgm_engine.errors import InputError
from srgm_engine.files.origin import listed
from srgm_engine.files.table import header_key
from srgm_engine.tables.declaration import Table
from srgm_engine.tables.tracker import HoursLog, Report, TrackerRelease


@dataclass(frozen=True)
class SourceTable:
    rows: type[Table]
    # What the configuration and the presets' files call it.
    setting: str

    @property
    def name(self) -> str:
        return self.rows.name

    @property
    def columns(self) -> list[str]:
        return self.rows.filled()

    @property
    def required(self) -> list[str]:
        return [name for name, column in self.rows.columns.items() if not column.is_nullable]

    @property
    def needed_in_a_file(self) -> list[str]:
        """A file's line can stand in for a log's id, and a file with no versions is one release."""
        spared = () if self is RELEASES else ("log_id", "release_id")
        return [column for column in self.required if column not in spared]

    @property
    def id_column(self) -> str:
        return self.columns[0]

    @property
    def section(self) -> str:
        return f"tracker.{self.setting}"


RELEASES = SourceTable(TrackerRelease, "releases")
REPORTS = SourceTable(Report, "reports")
TEST_HOURS = SourceTable(HoursLog, "test_hours")
# A title may be confidential, and "Found by" often holds people, so these are read only where they are named.
ONLY_IF_NAMED = ("title", "found_by")


def find_columns(
    wanted: SourceTable,
    headings: Sequence[str],
    names: Mapping[str, Sequence[str]],
    mapping: Mapping[str, str],
    place: str,
) -> dict[str, list[int]]:
    """The positions of each column that is there: under the user's mapping, or the first of its names."""
    for column in mapping.keys() - names.keys():
        near = get_close_matches(column, names, n=1)
        hint = f"did you mean {near[0]}?" if near else f"the columns are {', '.join(names)}"
        raise InputError(f"{column} under [{wanted.section}.columns] is not a column; {hint}")
    keys = [header_key(heading) for heading in headings]
    taken = {header_key(heading) for heading in mapping.values()}
    found = {}
    for column, usual in names.items():
        sought = [header_key(name) for name in usual if header_key(name) not in taken]
        if column in mapping:
            sought = [header_key(mapping[column])]
        key = next((key for key in sought if key and key in keys), None)
        if key:
            found[column] = [position for position, other in enumerate(keys) if other == key]
        elif mapping.get(column) == column == "found_by":
            raise InputError(f"{missing_column(wanted, column, headings, place)}. customer_sources needs it")
        elif mapping.get(column):
            raise InputError(
                f"{place} has no column {mapping[column]!r}, which [{wanted.section}.columns] names "
                f"as {column}; it has {listed(headings)}"
            )
    return found


def missing_column(wanted: SourceTable, column: str, headings: Sequence[str], place: str) -> str:
    return (
        f"{place} has no column {column}; it has {listed(headings)}. "
        f'Add it, or name the column that holds it: {column} = "..." under [{wanted.section}.columns]'
    )
