"""What earlier runs saw, by which tonight's run notices that something is gone."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from srgm_engine.tables.decisions import DepartedRelease, FixVersionSample, SeenBlocker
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
    fix_versions: Sequence[FixVersionSample] = ()
    # The same by project, with each project's name in the place of a release's.
    of_projects: "Memory | None" = None

    def accepting_losses(self, releases: Collection[str], projects: Collection[str] = ()) -> "Memory":
        """Forgets what these releases and their projects had, or with none given, what any had."""
        if not releases:
            return Memory(departed=self.departed)
        baselines = {name: each for name, each in self.baselines.items() if name not in releases}
        blockers = {name: each for name, each in self.blockers.items() if name not in releases}
        of_projects = self.of_projects and self.of_projects.accepting_losses(projects)
        fix_versions = [each for each in self.fix_versions if each.release_id not in releases]
        return Memory(baselines, blockers, self.departed, fix_versions=fix_versions, of_projects=of_projects)

    def handed_to_projects(self, projects: Mapping[str, str]) -> "Memory":
        """For a run by date, in which only projects are followed. `projects` has that of each release."""
        whole = self.of_projects or Memory()
        handed = (
            replace(each, release_id=projects[name])
            for name in self.blockers.keys() & projects
            for each in self.blockers[name].values()
        )
        blockers = by_owner([*handed, *(each for own in whole.blockers.values() for each in own.values())])
        of_projects = replace(whole, blockers=blockers)
        return Memory(export_end=self.export_end, fix_versions=self.fix_versions, of_projects=of_projects)


def by_owner(blockers: Iterable[SeenBlocker]) -> Blockers:
    found: dict[str, dict[str, SeenBlocker]] = {}
    for blocker in blockers:
        found.setdefault(blocker.release_id, {})[blocker.report_id] = blocker
    return found


def changed_blockers(tonight: Blockers, stored: Blockers) -> Blockers:
    """Tonight's blockers of the releases or projects for which they are not as stored."""
    return {
        name: own
        for name, own in tonight.items()
        if {key: vars(each) for key, each in own.items()}
        != {key: vars(each) for key, each in stored.get(name, {}).items()}
    }
