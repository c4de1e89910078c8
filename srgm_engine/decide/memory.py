"""What earlier runs saw, by which tonight's run notices that something is gone."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from srgm_engine.tables.decisions import DepartedRelease, SeenBlocker
from srgm_engine.tables.releases import RowTotals

# By release, and then by report.
Blockers = Mapping[str, Mapping[str, SeenBlocker]]


class Baseline(NamedTuple):
    """A release as the last run that had it left it."""

    as_of: date
    totals: RowTotals
    open_critical: int = 0
    was_ready: bool = False
    # False once the configuration chooses other rows, so that fewer of them are no loss.
    is_comparable: bool = True


class ExportEnd(NamedTuple):
    """The rows in all files of reports together, and the id in the last row of each."""

    rows: int
    last_ids: list[str]


@dataclass(frozen=True)
class Memory:
    baselines: Mapping[str, Baseline] = field(default_factory=dict)
    blockers: Blockers = field(default_factory=dict)
    departed: Mapping[str, DepartedRelease] = field(default_factory=dict)
    export_end: ExportEnd | None = None
