"""An export that comes in parts, and one of which a part is missing."""

import glob
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from srgm_engine.config.known_trackers import known_tracker
from srgm_engine.errors import InputError
from srgm_engine.extract.rows import Rows
from srgm_engine.files.origin import Origin

# Jira leaves the first two out of a file in which no issue has one, and the third is optional.
_ONLY_WHEN_USED = {"duplicate_of", "component", "updated_at"}


class FilePart(NamedTuple):
    name: str
    lines: int
    rows: Rows
    is_truncated: bool
    ends_bare: bool


def matching(patterns: Sequence[Path]) -> list[Path]:
    """Only * and ? are special, because brackets are common in the names of downloads."""
    paths = []
    for pattern in patterns:
        if pattern.exists() or not set("*?") & set(str(pattern)):
            paths.append(pattern)
        elif found := sorted(glob.glob(str(pattern).replace("[", "[[]"))):  # noqa: PTH207
            # Excel keeps such a file beside each one that is open.
            paths += [path for path in map(Path, found) if not path.name.startswith("~$")] or [pattern]
        else:
            raise InputError(f"No file matches {pattern}. Correct the pattern.")
    return list(dict.fromkeys(paths))


def joined(parts: Sequence[FilePart]) -> Rows:
    if len(parts) == 1:
        return parts[0].rows
    every = [part.rows for part in parts]
    frame = pd.concat([rows.frame for rows in every], ignore_index=True)
    if not all("fix_version" in rows.frame for rows in every):
        # Nobody has named that column, so its lack stops no run. But a part of the marks would mislead.
        frame = frame.drop(columns="fix_version", errors="ignore")
    for name, _, rows, *_ in parts:
        if lacking := sorted(set(frame.columns) - set(rows.frame.columns) - _ONLY_WHEN_USED):
            raise InputError(
                f"{name} has no column for {lacking[0]}, and another file has. Export all alike."
            )
    owner = np.repeat(np.arange(len(parts)), [len(rows.frame) for rows in every])
    place = np.concatenate([np.arange(len(rows.frame)) for rows in every])

    def name_row(row: int) -> str:
        return str(*every[owner[row]].name_rows(place[row : row + 1]))

    def origin(column: str) -> Origin:
        own = [rows.origins.get(column) for rows in every]
        first = next(filter(None, own))
        numbers = pd.concat(
            [
                pd.Series(each.number_cells if each else False, rows.frame.index)
                for each, rows in zip(own, every, strict=True)
            ],
            ignore_index=True,
        )
        return replace(
            first, column=f"{first.column} and the other files", row=name_row, number_cells=numbers
        )

    return replace(
        every[0],
        frame=frame,
        origins={column: origin(column) for column in {name for rows in every for name in rows.origins}},
        numeric_version=np.concatenate([rows.numeric_version for rows in every]),
        name_rows=lambda positions: map(name_row, positions),
        headings={role: heading for rows in every[::-1] for role, heading in rows.headings.items()},
        unused=[heading for rows in every for heading in rows.unused],
        skipped=[row for rows in every for row in rows.skipped],
    )


def cut_short(parts: Sequence[FilePart]) -> list[str]:
    """Full files are taken for pages where a shorter one goes on with a version of the same project."""
    full = [part for part in parts if part.lines in known_tracker(part.rows.vocabulary).caps]
    if not full:
        return []
    paged = pd.concat(map(_keys, full))
    rest = pd.concat(map(_keys, parts)).loc[lambda rows: ~rows["report_id"].isin(paged["report_id"])]
    finished = set(rest.merge(paged[["project", "release_id"]].drop_duplicates())["project"])
    return [
        f"{part.name} has exactly {part.lines:,} rows"
        for part in full
        if set(_keys(part)["project"]) - finished
    ]


def _keys(part: FilePart) -> pd.DataFrame:
    keys = pd.DataFrame({name: part.rows.text(name) for name in ("report_id", "release_id", "project")})
    return keys.fillna({"project": keys["report_id"].str.extract(r"^(.+)-\d+$", expand=False)}).fillna("")
