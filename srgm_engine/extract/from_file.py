"""A source's rows from a file: a tracker's export, or any table through a column mapping."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from srgm_engine.config.tracker import SourceSettings
from srgm_engine.errors import InputError, ServerError
from srgm_engine.extract.columns import RELEASES, REPORTS, TEST_HOURS, SourceTable
from srgm_engine.extract.fix_versions import in_one_cell
from srgm_engine.extract.issue_types import keep_bugs
from srgm_engine.extract.rows import Rows, Source
from srgm_engine.extract.several_files import FilePart, cut_short, joined, matching
from srgm_engine.extract.source_file import LastReading, MissingColumnError, SourceFile, open_file
from srgm_engine.extract.truncation import is_truncated
from srgm_engine.files.origin import Origin
from srgm_engine.files.patterns import matches
from srgm_engine.files.table import Table
from srgm_engine.stats.arrays import Ints

# Jira writes several values of these under a repeated heading.
_REPEATABLE = ("release_id", "component", "duplicate_of", "fix_version", "found_by")
# The time of a report's last change, which shows the newer row where exports overlap.
_UPDATED = (
    *("updated", "updated at", "updated at (UTC)", "updated on", "last updated", "changed", "changed date"),
    *("last changed", "last change time", "modified", "last modified"),
)
# How Bugzilla, people, programs and spreadsheets write that there is no value.
_DASHES = "-*"
_NOTHING = rf"(?i){_DASHES}|#?n/?a|nan|nat|null|none|#[a-z/0]+[!?]"
# Here "None" or "N/A" may be a real choice.
_WORDS = ("severity", "status", "resolution", "component", "team", "labels", "title", "found_by")
# What stands between the versions of a list. The weaker ones also occur within the name of one version.
_IN_A_LIST, _WEAKLY_IN_A_LIST = r"[,;|\n]", r"[,;|\n/&+]|\band\b"
_UNSHIPPED = (
    "unreleased|not .*|open|active|planned|scheduled|upcoming|pending|delayed|postponed|late|overdue|"
    "in (?:progress|development|qa|test)|(?:in )?testing|false|no"
)
# The id that a report gets in a file that has none.
LINE_NUMBER = r"(?:.*, )?line \d+"


class FileSource(Source):
    def __init__(
        self, paths: Sequence[Path], projects: Sequence[str], timezone: str, last: LastReading
    ) -> None:
        self.place = ", ".join(map(str, paths))
        self._paths, self._projects, self._timezone, self._last = paths, projects, timezone, last

    def read(self, wanted: SourceTable, settings: SourceSettings) -> Rows:
        paths = matching(self._paths)
        stamps = _sizes_and_times(paths)
        files = [open_file(path, wanted, settings, self._last) for path in paths]
        if _sizes_and_times(paths) != stamps:
            raise ServerError(f"{self.place} changed while it was read, so it may be half written.")
        labels = [f"{path}, line " for path in paths] if len(paths) > 1 else ["line "]
        parts = [_rows(file, label, self._timezone) for file, label in zip(files, labels, strict=True)]
        rows, projects = joined(parts), self._projects
        rows.files = files
        if wanted is REPORTS:
            rows.cut_short = cut_short(parts)
            rows.truncated = [part.name for part in parts if part.is_truncated]
            rows.ends_bare = any(part.ends_bare for part in parts)
            ends = np.cumsum([len(part.rows.frame) for part in parts]) - 1
            rows.file_ends = np.unique(ends[ends >= 0]).tolist()
        if rows.vocabulary == "jira":
            _links_as_keys(rows)
            _project_from_keys(rows, projects, self.place)
        if projects and "project" in rows.frame:
            named = rows.frame["project"]
            foreign = named.notna() & ~named.str.lower().isin([project.lower() for project in projects])
            rows.exclude(foreign, "other_project", "Its project, {}, is not in projects.", named)
        keep_bugs(rows, self.place)
        return rows


def _sizes_and_times(paths: Sequence[Path]) -> list[tuple[int, int]]:
    with suppress(OSError):
        return [(path.stat().st_size, path.stat().st_mtime_ns) for path in paths if path.is_file()]
    return []


def _rows(file: SourceFile, label: str, timezone: str) -> FilePart:
    """`label` comes before a line's number, where that names a row."""
    _require_one_column_each(file)
    table, wanted, source, tracker = file.table, file.wanted, file.settings, file.tracker
    found, one_of_many = dict(file.found), label != "line "
    cells = {
        column: [_cells(table, column, position) for position in positions]
        for column, positions in found.items()
    }
    if related := set(found.get("duplicate_of", ())) & set(table.find(*tracker.unread.get("relations", ()))):
        words = "|".join(map(re.escape, tracker.duplicate_links))
        cells["duplicate_of"] = [
            table.column(n).str.extract(rf"(?:^|, )(?:{words}) #(\d+)", expand=False) for n in related
        ]
    updated = table.find(*_UPDATED) if wanted is REPORTS else []
    if updated and (one_of_many or not all(ids.is_unique for ids in cells.get("report_id", ()))):
        found["updated_at"], cells["updated_at"] = updated[:1], [_cells(table, "updated_at", updated[0])]
    frame = pd.DataFrame({column: _first(values) for column, values in cells.items()})
    if "fix_version" in found:
        frame["fix_version"] = in_one_cell(
            cells["fix_version"], [table.held_numbers(each) for each in found["fix_version"]], source
        )
    if len(cells.get("found_by", ())) > 1:
        each_once = pd.concat(cells["found_by"]).dropna()
        frame["found_by"] = each_once.groupby(level=0).agg(", ".join).astype("str")
    if wanted is RELEASES and source.columns.get("qa_end"):
        _unshipped_as_planned(frame, table)
    if wanted is TEST_HOURS or wanted.id_column not in found:
        frame[wanted.id_column] = _first([*cells.get("log_id", []), _line_names(label, table.lines)])
    ids = table.find(*tracker.headings["report_id"]) if tracker.key == "jira" else []
    if ids := [n for n in ids if table.sample(n).str.isdecimal().all()]:
        frame["issue_id"] = table.column(ids[0])

    taken, numeric = np.arange(len(table)), np.zeros(len(table), dtype=bool)
    if "release_id" in found:
        versions = _versions(table, found["release_id"], file)
        taken, numeric = versions.index.to_numpy(), versions["numeric"].to_numpy()
        frame = frame.iloc[taken].assign(release_id=versions["version"].array).reset_index(drop=True)
    rows = Rows(
        wanted,
        source,
        frame,
        origins={
            column: _origin(table, positions[0], taken)
            for column, positions in ({"planned_end": found.get("qa_end", [])} | found).items()
            if positions
        },
        numeric_version=numeric,
        timezone=source.timezone or tracker.timezone or timezone,
        name_rows=lambda positions: _line_names(label, table.lines[taken[positions]]),
        decimal=source.decimal,
        may_mix_date_styles=False,
        skipped=table.skipped,
        vocabulary=tracker.key,
        headings={column: table.headers[positions[0]] for column, positions in found.items()},
        unused=[x for n, x in enumerate(table.headers) if x and not any(n in own for own in found.values())],
    )
    last_column = next((column for column, own in found.items() if len(table.headers) - 1 in own), None)
    return FilePart(table.name, len(table), rows, is_truncated(table, last_column), table.ending == "bare")


def _unshipped_as_planned(frame: pd.DataFrame, table: Table) -> None:
    """Trackers have one date for a version. Until the version is marked as released, it is only a plan."""
    for position in table.find("status", "state", "stage", "phase", "released", "shipped"):
        is_plan = matches(table.column(position), _UNSHIPPED) & frame["qa_end"].notna()
        if is_plan.any():
            frame["planned_end"] = frame["qa_end"].where(is_plan).fillna(frame.get("planned_end", np.nan))
            frame["qa_end"] = frame["qa_end"].mask(is_plan)


def is_line_number(report_id: str) -> bool:
    return re.fullmatch(LINE_NUMBER, report_id) is not None


def _line_names(label: str, lines: Ints) -> pd.Series:
    return label + pd.Series(lines).astype("str")


def _require_one_column_each(file: SourceFile) -> None:
    if file.missing:
        raise MissingColumnError(file)
    for column, positions in file.found.items():
        is_repeated = len({file.table.keys[position] for position in positions}) < len(positions)
        if is_repeated and not (file.wanted is REPORTS and column in _REPEATABLE):
            raise InputError(
                f"{file.table.name} has {len(positions)} columns called "
                f"{file.table.headers[positions[0]]!r}; rename or remove all but one"
            )


def _cells(table: Table, column: str, position: int) -> pd.Series:
    cells = table.column(position).str.replace("\0", "")
    return cells.mask(cells.str.fullmatch(_DASHES if column in _WORDS else _NOTHING))


def _first(columns: Sequence[pd.Series]) -> pd.Series:
    first = columns[0]
    for column in columns[1:]:
        first = first.fillna(column)
    return first


def _origin(table: Table, position: int, taken: Ints) -> Origin:
    return replace(
        table.origin(position),
        row=lambda row: table.row_name(taken[row]),
        number_cells=pd.Series(table.held_numbers(position)[taken]),
    )


def _versions(table: Table, positions: list[int], file: SourceFile) -> pd.DataFrame:
    """Indexed by the table's row: one row for each version that it names, or one with none."""
    versions = pd.concat(
        pd.DataFrame(
            {"version": _cells(table, "release_id", position), "numeric": table.held_numbers(position)}
        )
        for position in positions
    )
    # Hours would count twice in a list of versions, so there it takes the setting.
    separator = file.settings.version_separator
    if separator or (file.wanted is REPORTS and len(positions) == 1):
        cells = set(versions["version"].dropna())
        parts = {cell: _split(cell, separator, cells) for cell in cells}
        if any(part != [cell] for cell, part in parts.items()):
            versions = versions.assign(version=versions["version"].map(parts)).explode("version")
    versions = versions.astype({"version": "str"})
    # Where the decimal mark is a comma, a spreadsheet that took 3.10 for a number saves it as 3,1.
    saved_number = versions["version"].str.fullmatch(r"\d+,\d+").to_numpy()
    if saved_number.any():
        versions.loc[saved_number, "numeric"] = True
        versions["version"] = versions["version"].str.replace(r"^(\d+),(\d+)$", r"\1.\2", regex=True)
    if file.tracker.key == "bugzilla":
        versions["version"] = versions["version"].mask(versions["version"].str.lower() == "unspecified")
    named = versions[versions["version"].notna()]
    unnamed = versions[~versions.index.isin(named.index) & ~versions.index.duplicated()]
    return pd.concat([named, unnamed]).sort_index(kind="stable")


def _split(cell: str, separator: str | None, others: Collection[str]) -> list[str]:
    """A cell is a list if its parts are all numbered like versions, or all stand alone in `others` too."""

    def parts(between: str) -> list[str]:
        return [part.strip(" []'\"") for part in re.split(between, cell) if part.strip()] or [cell]

    if separator:
        return [part.strip() for part in cell.split(separator) if part.strip()]
    # 3,1 is a number, and not the versions 3 and 1.
    if re.fullmatch(r"\d+,\d+", cell):
        return [cell]
    if len(listed := parts(_IN_A_LIST)) > 1 and all(re.search(r"\d\.\d", x) or x in others for x in listed):
        return listed
    for listed in (parts(_WEAKLY_IN_A_LIST), cell.split()):
        if len(listed) > 1 and all(x in others or re.fullmatch(r"[vV]?\d+(?:\.\d+)+", x) for x in listed):
            return listed if any(x in others for x in listed) else [cell]
    return [cell]


def _links_as_keys(rows: Rows) -> None:
    """A link may name its other end by id, although the reports go by their keys."""
    if "issue_id" in rows.frame and "duplicate_of" in rows.frame:
        own_ids = rows.frame.pop("issue_id")
        links = rows.frame["duplicate_of"]
        linked = own_ids.isin(links.dropna().unique()).to_numpy()
        keys = dict(zip(own_ids[linked], rows.frame["report_id"][linked], strict=True))
        rows.frame["duplicate_of"] = links.map(keys).astype("str").fillna(links)


def _project_from_keys(rows: Rows, projects: Sequence[str], name: str) -> None:
    """Without a project column, a key such as CORE-12 still tells the project."""
    if "project" in rows.frame or "project" in rows.settings.columns:
        return
    keys = rows.frame["report_id"]
    prefixes = keys.str.replace(r"-\d+$", "", regex=True).where(keys.str.fullmatch(r".+-\d+"))
    if projects and prefixes.notna().any():
        rows.frame["project"] = prefixes
    elif "release_id" in rows.frame:
        sharing = prefixes.groupby(rows.frame["release_id"]).nunique()
        if (sharing > 1).any():
            names = ", ".join(f'"{prefix}"' for prefix in sorted(prefixes.dropna().unique()))
            raise InputError(
                f"{name} has version {sharing.idxmax()!r} in several projects. Keep them apart with "
                f'projects = [{names}] under [tracker], or count them together with project = "" '
                f"under [{REPORTS.section}.columns]"
            )
