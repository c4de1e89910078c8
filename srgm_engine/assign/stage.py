"""The assign stage: from every report once to the reports of each release."""

from datetime import date

import pandas as pd

from srgm_engine.assign.by_date import by_date, from_the_field
from srgm_engine.assign.by_project import by_project
from srgm_engine.assign.by_version import by_version
from srgm_engine.assign.other_names import under_other_names
from srgm_engine.assign.release_list import identity, unlisted_sections
from srgm_engine.assign.schedule import schedule_of, with_owners
from srgm_engine.assign.tracker import Assigned
from srgm_engine.assign.unversioned import unversioned
from srgm_engine.config.settings import Settings
from srgm_engine.extract.extracted import Extracted


def assign(extracted: Extracted, settings: Settings, as_of: date) -> Assigned:
    """`as_of` tells which releases have shipped."""
    whole, is_no_project_any = by_project(extracted, as_of), "" not in extracted.projects.names
    if not settings.tracker.is_by_date:
        tracker = by_version(extracted, settings, as_of)
        without_version = unversioned(extracted, whole, tracker.releases, settings)
        other_names = under_other_names(extracted, whole, tracker.releases, settings)
        return Assigned(
            tracker,
            whole,
            without_version,
            extracted.projects,
            is_no_project_any,
            other_names,
            unmarked_releases=_with_inferred_ship_days(tracker.releases, extracted, settings),
            unlisted_sections=unlisted_sections(extracted, settings),
        )
    unowned = [name for name in settings.releases if extracted.projects.split(name)[0] is None]
    extracted = with_owners(extracted, unowned)
    schedule = schedule_of(extracted, settings, as_of)
    return Assigned(
        by_date(extracted, whole, schedule, as_of),
        whole,
        unversioned(extracted, whole, schedule.releases, settings),
        extracted.projects,
        is_no_project_any,
        from_the_field=from_the_field(extracted, whole, schedule),
        side_releases={name for name, each in schedule.stretches.items() if each.is_side},
        unnamed_releases=schedule.unnamed,
        unmarked_releases={
            *schedule.unmarked,
            *_with_inferred_ship_days(schedule.releases, extracted, settings),
        },
        patch_releases={
            name for name in schedule.stretches if identity(name, extracted.projects)[1].is_patch
        },
        unowned_releases=unowned,
        unlisted_sections=unlisted_sections(extracted, settings),
    )


def _with_inferred_ship_days(releases: pd.DataFrame, extracted: Extracted, settings: Settings) -> set[str]:
    """A qa_end in the configuration is somebody's word that the release has shipped."""
    if not extracted.source.has_inferred_ship_days:
        return set()
    confirmed = {name for name, own in settings.releases.items() if own.qa_end}
    return set(releases["release_id"]) - confirmed
