"""What earlier runs saw, by which tonight's run notices that something is gone."""

from collections.abc import Collection, Mapping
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
    # Before format 0010, a warehouse counted its open critical reports, but did not keep their ids.
    is_from_old_format: bool = False
    was_ready: bool = False
    # False once the configuration chooses other rows, so that fewer of them are no loss.
    is_comparable: bool = True


class ExportEnd(NamedTuple):
    """The rows in all files of reports together, and how those files end."""

    rows: int
    # The id and the time of filing in each last row.
    last_rows: list[tuple[str, str]]
    ends_bare: bool


@dataclass(frozen=True)
class Memory:
    baselines: Mapping[str, Baseline] = field(default_factory=dict)
    blockers: Blockers = field(default_factory=dict)
    departed: Mapping[str, DepartedRelease] = field(default_factory=dict)
    export_end: ExportEnd | None = None

    def accepting_losses(self, releases: Collection[str]) -> "Memory":
        """Forgets what these releases had, or with none given, what any had."""
        if not releases:
            return Memory(departed=self.departed)
        baselines = {name: each for name, each in self.baselines.items() if name not in releases}
        blockers = {name: each for name, each in self.blockers.items() if name not in releases}
        return Memory(baselines, blockers, self.departed)
