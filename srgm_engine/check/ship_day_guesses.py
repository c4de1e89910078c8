"""Guesses each release's ship day from the bugs whose Fix Version it is."""

import re
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import pandas as pd

from srgm_engine.assign.version_numbers import VersionNumber
from srgm_engine.extract.extracted import Extracted

# The day of the very last fix is useless, as old bugs are tidied up for years.
_SHARE_RESOLVED = 0.95
_FEWEST_BUGS = 3
# A version whose day would be this near to the end of the export is still being worked on.
_STILL_WORKED_ON = pd.Timedelta(weeks=3)
# With fewer releases of the form x.y, the patches are the releases.
_FEWEST_LINES = 3


class Guess(NamedTuple):
    release_id: str
    # None for the release that seems to be in test.
    shipped_on: date | None


def guess_ship_days(by_fix_version: Extracted) -> Iterator[Guess]:
    """`by_fix_version` was read with the Fix Version in place of the version.

    Each project's come in order.
    """
    named, projects = by_fix_version.named.dropna(), by_fix_version.projects
    bugs = (
        by_fix_version.reports[["project", "resolved_at"]]
        .iloc[named["report"]]
        .assign(release_id=named["release_id"].array)
    )
    newest = by_fix_version.reports[["reported_at", "resolved_at"]].max().max()
    for _, own in bugs.groupby("project"):
        # One release may be spelt in two ways, such as 6.0 and 6.0.0, and goes by the commoner.
        numbers = {
            name: VersionNumber.of(projects.split(name)[1]) for name in own["release_id"].value_counts().index
        }
        spelling = {number: name for name, number in reversed(numbers.items())}
        versions = {name: number for number, name in spelling.items()}
        versions = {name: each for name, each in versions.items() if each.numbers and each.is_final}
        lines = {name: each for name, each in versions.items() if not each.is_patch}
        releases = lines if len(lines) >= _FEWEST_LINES else versions
        resolved = {
            str(name): times
            for name, times in own["resolved_at"].groupby(
                own["release_id"].map({name: spelling[each] for name, each in numbers.items()})
            )
            if len(times) >= _FEWEST_BUGS
        }
        in_order = sorted(releases.keys() & resolved.keys(), key=releases.__getitem__)
        days = {name: resolved[name].quantile(_SHARE_RESOLVED, "higher") for name in in_order}
        # Only the newest versions can be unfinished. An older one with open bugs was never tidied up.
        finished = [
            name
            for name in in_order
            if resolved[name].notna().mean() >= _SHARE_RESOLVED and newest - days[name] > _STILL_WORKED_ON
        ]
        shipped = in_order[: in_order.index(finished[-1]) + 1] if finished else []
        short = {
            name: re.sub(r"(\d\.\d+)\.0$", r"\1", name) if releases is lines else name for name in in_order
        }
        yield from (Guess(short[name], days[name].date()) for name in shipped if pd.notna(days[name]))
        yield from (Guess(short[name], None) for name in in_order[len(shipped) :][:1])
