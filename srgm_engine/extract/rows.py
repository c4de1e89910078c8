"""One source's rows on their way through the checks, and the account of what became of each."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from srgm_engine.config.operations import RunSettings
from srgm_engine.config.tracker import SourceSettings
from srgm_engine.extract.columns import REPORTS, SourceTable
from srgm_engine.extract.source_file import LastReading, SourceFile
from srgm_engine.files.numbers import DecimalMark
from srgm_engine.files.origin import Origin, quoted
from srgm_engine.files.table import SkippedRow
from srgm_engine.runtime.deadline import Deadline
from srgm_engine.stats.arrays import Bools, Ints
from srgm_engine.tables.runs import DataIssue

LONGEST_ID = 255


class _Finding(NamedTuple):
    positions: Ints
    problem: str
    details: list[str]
    excluded: bool


class IssueType(NamedTuple):
    word: str
    rows: int
    is_bug: bool
    is_known: bool


class Suspect(NamedTuple):
    """An open issue that is left out for want of a type, but may be a bug."""

    report_id: str
    severity: str | None
    # Whether it has a bug's label that bug_types lacks, or a bug was closed as its duplicate.
    is_like_a_bug: bool


class Tag(NamedTuple):
    """When a version was released. `project` is empty where the tag does not say."""

    project: str
    version: str
    moment: datetime


@dataclass
class Rows:
    table: SourceTable
    settings: SourceSettings
    # The generic columns that the source has, and perhaps `project`, indexed from 0. They start as trimmed
    # text, and the checks replace them with their values.
    frame: pd.DataFrame
    origins: Mapping[str, Origin]
    # The rows whose version was stored as a number.
    numeric_version: Bools
    # The zone of timestamps that name none.
    timezone: str
    # What to call the rows at some positions that have no id.
    name_rows: Callable[[Ints], Iterable[str]] = lambda positions: ["(no id)"] * len(positions)
    # None leaves it to be found from the numbers.
    decimal: DecimalMark | None = "."
    # Whether each value is stored on its own, so that one date's style says nothing about another's.
    may_mix_date_styles: bool = True
    # The rows under a header that are no data.
    skipped: Sequence[SkippedRow] = ()
    # The files that end exactly at a cap on exports, each with its number of rows.
    cut_short: Sequence[str] = ()
    # The files that end in the middle of a row, and whether any file lacks its final line break.
    truncated: Sequence[str] = ()
    ends_bare: bool = False
    # For rows from files: the position of each file's last row.
    file_ends: Sequence[int] = ()
    # The files themselves, with their unused columns.
    files: Sequence[SourceFile] = ()
    vocabulary: str = "generic"
    numbers_are_wood_scale: bool = False
    # For `srgm check`: the heading that each column was read from, the other headings, and the issue types.
    headings: Mapping[str, str] = field(default_factory=dict)
    unused: Sequence[str] = ()
    issue_types: Sequence[IssueType] = ()
    # Whether the types and severities come from labels.
    has_labels: bool = False
    # For releases from an API: what it says has shipped, beside its list.
    tags: Sequence[Tag] = ()
    # For releases: whether the newest ship day is merely a planned day that has passed.
    has_inferred_ends: bool = False
    suspects: Sequence[Suspect] = ()
    # By project of Azure DevOps, the areas whose bugs the token may not see. None if the server does not say.
    hidden_areas: Mapping[str, Sequence[str] | None] = field(default_factory=dict)
    kept: Bools = field(init=False)
    _findings: list[_Finding] = field(init=False, default_factory=list)

    def __post_init__(self) -> None:
        self.kept = np.ones(len(self.frame), dtype=bool)

    def vocabulary_under(self, preset: str) -> str:
        """The tracker whose words apply. A preset overrules the tracker that the source looks like."""
        return self.vocabulary if preset == "generic" else preset

    def copy(self) -> "Rows":
        own = copy(self)
        own.frame, own.kept, own._findings = self.frame.copy(deep=False), self.kept.copy(), [*self._findings]
        return own

    @property
    def read(self) -> int:
        return len(self.frame) + len(self.skipped)

    @property
    def report_numbers(self) -> Ints:
        """The same number for the rows that a report has for its versions. A copy of a row gets another."""
        if self.table is not REPORTS or (ids := self.frame["report_id"]).is_unique:
            return np.arange(len(self.frame))
        # A row without an id can only be told by its position.
        key = [
            self.text("project"),
            ids.fillna("\n" + ids.index.to_series().astype("str")),
            self.text("reported_at"),
        ]
        version = self.text("version" if "version" in self.frame else "release_id")
        copy_number = ids.groupby([*key, version], dropna=False).cumcount()
        return np.asarray(ids.groupby([*key, copy_number], dropna=False, sort=False).ngroup())

    @property
    def is_first(self) -> Bools:
        """Marks one row for each report, however many versions it names."""
        return ~pd.Index(self.report_numbers).duplicated()

    @property
    def scope(self) -> pd.Series:
        """Within what a row's id is unique: its release or, if it names none, its project."""
        names = self.frame["release_id"]
        return names.fillna("\n" + self.text("project").fillna("")) if names.hasnans else names

    def text(self, column: str) -> pd.Series:
        """A column as read, or missing values when the source does not have it."""
        if column in self.frame:
            return self.frame[column]
        return pd.Series(
            pd.array(pa.nulls(len(self.frame), pa.large_string()), dtype="str"), self.frame.index
        )

    def exclude(
        self, which: Bools | pd.Series, problem: str, detail: str, shown: pd.Series | None = None
    ) -> None:
        """Leaves rows out. A row keeps its first reason. `shown` fills the {} of `detail`."""
        self.kept[self._record(which, problem, detail, shown, excluded=True)] = False

    def note(
        self, which: Bools | pd.Series, problem: str, detail: str, shown: pd.Series | None = None
    ) -> None:
        self._record(which, problem, detail, shown, excluded=False)

    def _record(
        self, which: Bools | pd.Series, problem: str, detail: str, shown: pd.Series | None, excluded: bool
    ) -> Ints:
        positions = np.flatnonzero(np.asarray(which) & self.kept)
        if positions.size:
            details = [detail] * len(positions)
            if shown is not None:
                details = [detail.replace("{}", quoted(str(value))) for value in shown.iloc[positions]]
            self._findings.append(_Finding(positions, problem, details, excluded))
        return positions

    def take_back(self, problem: str) -> Ints:
        """Keeps the rows that were left out for this problem after all, and returns their positions."""
        positions = self.excluded_for(problem)
        self.kept[positions] = True
        self._findings = [each for each in self._findings if each.problem != problem]
        return positions

    def left_out(self) -> dict[str, int]:
        """By the cause, how many reports have no row that is kept."""
        causes = Counter({"not_data": len(self.skipped)})
        if not self.kept.all():
            numbers = self.report_numbers
            is_counted = np.isin(np.arange(len(numbers)), numbers[self.kept])
            for each in self._findings:
                if each.excluded:
                    own = np.unique(numbers[each.positions])
                    causes[each.problem] += int(np.count_nonzero(~is_counted[own]))
                    is_counted[own] = True
        return +causes

    def excluded_for(self, *problems: str) -> Ints:
        found = [each.positions for each in self._findings if each.excluded and each.problem in problems]
        return np.concatenate([np.zeros(0, dtype=np.int64), *found])

    def issues(self) -> pd.DataFrame:
        found = [self._as_issues(finding) for finding in self._findings]
        skipped = DataIssue.frame(
            DataIssue(
                self.table.name,
                f"line {row.line}",
                None,
                "not_data",
                f"A {row.kind} row: {quoted(row.text)}.",
                True,
            )
            for row in self.skipped
        )
        issues = pd.concat([*(frame.astype(skipped.dtypes.to_dict()) for frame in found), skipped])
        return issues.sort_values(DataIssue.filled(), ignore_index=True)

    def _as_issues(self, finding: _Finding) -> pd.DataFrame:
        ids = self.text(self.table.id_column).iloc[finding.positions].str.slice(0, LONGEST_ID)
        unnamed = pd.Series(list(self.name_rows(finding.positions)), ids.index)
        return pd.DataFrame(
            {
                "source": self.table.name,
                "source_id": ids.fillna(unnamed),
                "release_id": self.text("release_id").iloc[finding.positions].str.slice(0, LONGEST_ID),
                "problem": finding.problem,
                "detail": finding.details,
                "excluded": finding.excluded,
            }
        )


@dataclass(frozen=True)
class Reading:
    """What a source needs to know of the run."""

    run: RunSettings
    deadline: Deadline
    # Whether it may save what it read, so that the next run fetches only the changes.
    keeps_copy: bool = False
    # A copy that was begun before this moment is not used.
    not_before: float = 0
    last: LastReading = field(default_factory=LastReading)


class Source(ABC):
    """Where some of a tracker's tables come from. `place` names it to the user, and holds no secret."""

    place: str

    @abstractmethod
    def read(self, wanted: SourceTable, settings: SourceSettings) -> Rows | None:
        """None when it keeps no such table."""

    def survey(self) -> list[str]:
        """For `srgm check`: sentences on the login, and on what else could be read."""
        return []

    def close(self) -> None:  # noqa: B027
        """Lets go of a connection. A later read opens another."""
