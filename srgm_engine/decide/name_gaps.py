"""The signs that the configuration and the tracker do not mean the same release by a name."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

from srgm_engine.assign.release_list import identity
from srgm_engine.assign.version_numbers import VersionNumber
from srgm_engine.config.settings import Settings
from srgm_engine.decide.evidence import DataGap
from srgm_engine.decide.memory import Memory
from srgm_engine.decide.renames import new_names
from srgm_engine.extract.naming import Projects
from srgm_engine.group.stage import Grouped


def name_gaps(grouped: Grouped, memory: Memory, settings: Settings) -> dict[str, list[DataGap]]:
    """By release. In each case it would be judged without its own criteria, dates or project."""
    found = defaultdict(list)
    for reason, messages in (
        ("release_renamed", _sections_left_behind(memory, settings)),
        ("section_unmatched", _misspelt_sections(grouped, settings)),
        ("section_unmatched", _sections_of_no_project(grouped)),
    ):
        for name, message in messages:
            found[name].append(DataGap(reason, message, is_news=True, voids_forecast=True))
    return dict(found)


def _lacks_keys_of(section: str, name: str, settings: Settings) -> bool:
    """Whether the section has criteria or dates that the release's own does not."""

    def keys(name: str) -> set[str]:
        own = settings.releases.get(name)
        return (own.model_fields_set | own.criteria.model_fields_set) - {"to", "webhooks"} if own else set()

    return bool(keys(section) - keys(name))


def _sections_left_behind(memory: Memory, settings: Settings) -> Iterator[tuple[str, str]]:
    for old_name, departed in memory.departed.items():
        for name in new_names(departed):
            if _lacks_keys_of(old_name, name, settings):
                message = (
                    f'Its reports were those of {old_name}, and [releases."{old_name}"] no longer '
                    f'applies to them. Move its keys to [releases."{name}"], or remove it.'
                )
                yield name, message


def _misspelt_sections(grouped: Grouped, settings: Settings) -> Iterator[tuple[str, str]]:
    """[releases."6.0"] does not apply to v6.0.0, nor to SHOP 6.0, even if it makes a release of its own."""
    assigned = grouped.projects.assigned
    sections = {*(settings.releases.keys() - grouped.backlogs.keys()), *assigned.unlisted_sections}
    for section, name in product(sorted(sections), sorted(grouped.reports.active)):
        if _seems_meant_for(section, name, assigned.naming, settings) and _lacks_keys_of(
            section, name, settings
        ):
            message = (
                f'[releases."{section}"] matches no release of the tracker, so its keys do not apply here. '
                f'Call it [releases."{name}"] if it is meant for this one, or else copy its keys there.'
            )
            yield name, message


def _seems_meant_for(section: str, name: str, naming: Projects, settings: Settings) -> bool:
    (project, version), (own_project, own) = naming.split(section), identity(name, naming)
    if project not in (None, own_project):
        return False
    number = VersionNumber.of(version, own_project)
    # A candidate may well have other criteria than its release, and so may one that has its own section.
    is_apart = number.is_candidate or own.is_candidate or name in settings.releases
    return number == own or (number.may_be(own) and not is_apart)


def _sections_of_no_project(grouped: Grouped) -> Iterator[tuple[str, str]]:
    assigned = grouped.projects.assigned
    for name in grouped.reports.active.intersection(assigned.unowned_releases):
        project = grouped.projects.of_release(name)
        message = (
            f'The tracker has several projects, and [releases."{name}"] names none, so only the bugs of '
            f'{project} were counted. Put its project first: [releases."PROJECT {name}"].'
        )
        yield name, message
