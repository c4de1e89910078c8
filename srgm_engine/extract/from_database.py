"""A source's rows from a database: the preset's query, or the user's own."""

import re
from collections import defaultdict
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from sqlalchemy import make_url

from srgm_engine.config.tracker import SourceSettings, TrackerSettings
from srgm_engine.connections.databases import describe
from srgm_engine.errors import InputError, SrgmError
from srgm_engine.extract.columns import ONLY_IF_NAMED, REPORTS, SourceTable, find_columns, missing_column
from srgm_engine.extract.connection import ReadOnlyConnection
from srgm_engine.extract.fix_versions import in_one_cell
from srgm_engine.extract.issue_types import judge_types
from srgm_engine.extract.queries import Query, is_among, preset_query, query_from_file
from srgm_engine.extract.rows import Rows, Source
from srgm_engine.files.grid import BLANKS
from srgm_engine.files.origin import Origin, in_section
from srgm_engine.runtime.cores import in_threads


class DatabaseSource(Source):
    """The tables that are read before it is closed share one snapshot."""

    def __init__(self, url: str, tracker: TrackerSettings, timezone: str) -> None:
        self.place, self._url, self._tracker, self._timezone = describe(make_url(url)), url, tracker, timezone
        self._connection: ReadOnlyConnection | None = None
        self._failure: SrgmError | None = None

    def read(self, wanted: SourceTable, settings: SourceSettings) -> Rows | None:
        # A server that did not answer is not waited for again.
        if self._failure:
            raise self._failure
        try:
            self._connection = self._connection or ReadOnlyConnection(
                self._url, self._tracker.timeout_seconds
            )
        except SrgmError as error:
            self._failure = error
            raise
        return _rows(self._connection, wanted, settings, self._tracker, self._timezone)

    def close(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection = None


def _rows(
    connection: ReadOnlyConnection,
    wanted: SourceTable,
    source: SourceSettings,
    tracker: TrackerSettings,
    timezone: str,
) -> Rows | None:
    query = _query(wanted, source, tracker.preset, connection.backend)
    if query is None:
        return None
    query = query.with_named(source.columns)
    advice = _advice(wanted, source, tracker.preset)
    place = f"{wanted.name} in {describe(connection.url)}"
    headings = connection.column_names(query.select(["*"], "1 = 0", connection.backend), wanted.name, advice)
    # A generic table's other columns are the user's own business, even one that is called project.
    has_projects = (
        tracker.preset != "generic" or source.query or tracker.projects or "project" in source.columns
    )
    sought = [*wanted.columns, "project"] if has_projects else wanted.columns
    # So is one called issue_type, until they speak of types.
    if wanted is REPORTS and (
        source.bug_types
        or "issue_type" in source.columns
        or (tracker.preset != "generic" and not source.query)
    ):
        sought = [*sought, "issue_type"]
    chosen = _choose_columns(wanted, source, headings, sought, place)
    if source.bug_types and "issue_type" not in chosen:
        raise InputError(
            f"{place} has no column issue_type for bug_types; add one to the query, or remove bug_types"
        )
    quoted = {column: connection.quote(heading) for column, heading in chosen.items()}
    conditions, types = [], []
    # Databases share no way to join texts, so Jira's query has a row for each fix version.
    is_spread = wanted is REPORTS and tracker.preset == "jira" and "fix_version" in headings
    if tracker.projects and "project" in quoted:
        conditions.append(is_among(quoted["project"], tracker.projects, connection.backend))
    if column := quoted.pop("issue_type", None):
        # The other issues may be most of the tracker, so they are only counted.
        count = f"COUNT(DISTINCT {quoted['report_id']})" if is_spread else "COUNT(*)"
        counting = query.select([column, count], " AND ".join(conditions), connection.backend)
        counts = connection.fetch(
            f"{counting} GROUP BY {column}", ["word", "rows"], wanted.name, advice
        ).table
        types = judge_types(
            {x["word"]: int(x["rows"]) for x in counts.to_pylist() if x["word"]}, source.bug_types, place
        )
        bugs = is_among(column, [each.word for each in types if each.is_bug] or [""], connection.backend)
        conditions.append(f"({bugs} OR {column} IS NULL)")
    select = query.select(list(quoted.values()), " AND ".join(conditions), connection.backend)
    fetched = connection.fetch(select, list(quoted), wanted.name, advice)

    frame = pd.DataFrame(dict(zip(quoted, in_threads(_trimmed, fetched.table.columns), strict=True)))
    numeric_version = fetched.are_numbers["release_id"]
    if "fix_version" in frame:
        frame["fix_version"] = in_one_cell(
            [frame["fix_version"]], [fetched.are_numbers["fix_version"]], source
        )
    if is_spread:
        frame = _with_fix_versions_joined(frame)
        frame, numeric_version = frame.reset_index(drop=True), numeric_version[frame.index]
    ids = frame[wanted.id_column]
    return Rows(
        wanted,
        source,
        frame,
        origins={
            column: Origin(
                f"{place}, column {heading}", lambda row: f"row {ids[row]}", in_section(wanted.section)
            )
            for column, heading in chosen.items()
        },
        numeric_version=numeric_version,
        timezone=source.timezone or ("UTC" if query.timestamps_are_utc else timezone),
        headings=chosen,
        unused=[heading for heading in headings if heading not in chosen.values()],
        issue_types=types,
        numbers_are_wood_scale=(
            tracker.preset == "generic"
            and re.search(rf"\b{REPORTS.name}\b", query.sql, re.IGNORECASE) is not None
            and "severity" not in source.columns
        ),
    )


def _query(wanted: SourceTable, source: SourceSettings, preset: str, backend: str) -> Query | None:
    if source.query is None:
        return preset_query(preset, wanted.setting, backend)
    return query_from_file(Path(source.query)) if source.query_is_file else Query(source.query)


def _advice(wanted: SourceTable, source: SourceSettings, preset: str) -> str:
    if source.query:
        return f"correct the query under [{wanted.section}], which must be one SELECT"
    advice = f'check that preset = "{preset}" is right and that the user may read its tables'
    if wanted is REPORTS:
        return f"{advice}, or set query under [{wanted.section}]"
    return f"{advice}, or set query or file under [{wanted.section}], or enabled = false there to do without"


def _choose_columns(
    wanted: SourceTable, source: SourceSettings, headings: list[str], sought: list[str], place: str
) -> dict[str, str]:
    # SQLite tells repeated names apart as "name" and "name:1".
    written = [re.sub(r":\d+$", "", heading) for heading in headings]
    names = {column: [] if column in ONLY_IF_NAMED else [column] for column in sought}
    found = find_columns(wanted, written, names, source.columns, place)
    if len(found.get("fix_version", ())) > 1 and "fix_version" not in source.columns:
        # Nobody has asked for this column, so a doubt about it stops no run.
        del found["fix_version"]
    for column in wanted.required:
        if column not in found:
            raise SrgmError(missing_column(wanted, column, headings, place))
    for column, positions in found.items():
        if len(positions) > 1:
            raise InputError(f"{place} has {len(positions)} columns for {column}; select only one of them")
    return {column: headings[positions[0]] for column, positions in found.items()}


def _with_fix_versions_joined(frame: pd.DataFrame) -> pd.DataFrame:
    """Keeps the first of the rows that differ only in their fix version, and gives it all of theirs."""
    repeated = frame[frame["report_id"].duplicated(keep=False)]
    others = [column for column in frame if column != "fix_version"]
    group = repeated.groupby(others, dropna=False, sort=False).ngroup()
    if "fix_version" in frame:
        versions: dict[int, set[str]] = defaultdict(set)
        named = repeated["fix_version"].dropna()
        for key, version in zip(group[named.index], named, strict=True):
            versions[key].add(version)
        joined = {key: ", ".join(sorted(own)) for key, own in versions.items()}
        frame.loc[group.index, "fix_version"] = group.map(joined).astype("str")
    return frame.drop(index=group.index[group.duplicated()])


def _trimmed(cells: pa.ChunkedArray) -> pd.Series:
    chunks = []
    for chunk in cells.chunks:
        text = pc.utf8_trim(chunk, BLANKS)
        empty = pc.equal(text, "")
        if pc.any(empty).as_py():
            text = pc.if_else(empty, None, text)
        # Most text needs no trimming, and then its copy can go at once.
        chunks.append(chunk if text.equals(chunk) else text)
    return pd.Series(pd.array(pa.chunked_array(chunks, pa.large_string()), dtype="str"))
