"""By version: finds the reports that name a release in another way, as 6.0.0 and 6.0-rc1 name 6.0."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import pandas as pd

from srgm_engine.assign.release_list import identity
from srgm_engine.assign.tracker import Tracker
from srgm_engine.assign.version_numbers import VersionNumber
from srgm_engine.extract.extracted import Extracted
from srgm_engine.extract.naming import Projects

# A fourth number from here on counts builds, as in 6.0.0.412. A smaller one is a patch, as in 0.8.1.1.
_FIRST_BUILD = 10


def under_other_names(extracted: Extracted, whole: Tracker, releases: pd.DataFrame) -> pd.DataFrame:
    """The `under_other_names` of Assigned. `whole` is the tracker by project."""
    named, unreadable = extracted.named, extracted.unreadable
    versions = {*named["release_id"].dropna().unique(), *unreadable["release_id"].dropna().unique()}
    pairs = list(_pairs(sorted(versions), releases["release_id"], extracted.projects))
    names = pd.DataFrame(pairs, columns=["written", "release_id"], dtype="str")
    named = named[named["release_id"].isin(names["written"])]
    reports = whole.reports[["release_id", "report_id", "duplicate_of"]].rename(
        columns={"release_id": "project"}
    )
    sound = reports.iloc[named["report"]].assign(written=named["release_id"].array)
    rows = pd.concat([sound, unreadable.assign(written=unreadable["release_id"])[sound.columns]])
    return _with_originals(rows.merge(names), reports).drop(columns="duplicate_of")


def _pairs(versions: Sequence[str], releases: Iterable[str], projects: Projects) -> Iterator[tuple[str, str]]:
    """Each version as it is written, with each other release that it names."""
    spelt, numbers_of = defaultdict(list), defaultdict(set)
    for name in releases:
        project, number = identity(name, projects)
        spelt[project, number.final].append(name)
    for project, number in (identity(each, projects) for each in versions):
        numbers_of[project, number.name].add(number.numbers)
    for written in versions:
        project, number = identity(written, projects)
        names = set(spelt[project, number.final])
        if number.numbers[3:] >= (_FIRST_BUILD,):
            first_three = VersionNumber.of(".".join(map(str, number.numbers[:3]))).numbers
            names.update(spelt[project, number.final._replace(numbers=first_three)])
        # "Shop 6.0" is the release 6.0, unless Shop is a product with further versions.
        is_alone = len(numbers_of[project, number.name]) == 1
        if number.numbers and (is_alone or number.name == (project or "").casefold()):
            names.update(spelt[project, number.final._replace(name="")])
        yield from ((written, name) for name in sorted(names - {written}))


def _with_originals(rows: pd.DataFrame, reports: pd.DataFrame) -> pd.DataFrame:
    """A release ships with the original of each of its duplicates, however long the chain."""
    rows, known = rows.drop_duplicates(), 0
    while len(rows) > known and rows["duplicate_of"].notna().any():
        links = rows.drop(columns="report_id").rename(columns={"duplicate_of": "report_id"})
        known, rows = len(rows), pd.concat([rows, links.merge(reports)]).drop_duplicates()
    return rows
