"""Which rows of a series file belong to which release."""

import logging
import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import pairwise

import numpy as np

from srgm_engine.files.origin import listed
from srgm_engine.files.table import Table, refuse_cell
from srgm_engine.stats.arrays import Floats, Ints

log = logging.getLogger(__name__)


class Releases(Mapping[str, Ints]):
    """Each release's rows in the table. `order` has them end to end, so that all are checked at once."""

    def __init__(self, names: list[str], order: Ints, lengths: Ints) -> None:
        self.names, self.order, self.lengths = names, order, lengths
        self.starts = lengths.cumsum() - lengths

    @classmethod
    def single(cls, name: str, rows: int) -> "Releases":
        return cls([name], np.arange(rows), np.array([rows]))

    def split(self, values: Floats | Ints) -> list[np.ndarray]:
        """Values that are in `order`, by release."""
        return [values[start:end] for start, end in pairwise([*self.starts.tolist(), len(values)])]

    @cached_property
    def followers(self) -> Ints:
        """The places in `order` that are not a release's first."""
        follows = np.ones(len(self.order), dtype=bool)
        follows[self.starts] = False
        return follows.nonzero()[0]

    def steps(self, column: Floats) -> Floats:
        """The change into each of the `followers`."""
        values = column[self.order]
        return np.asarray((values[1:] - values[:-1])[self.followers - 1])

    @cached_property
    def _rows(self) -> dict[str, Ints]:
        return dict(zip(self.names, self.split(self.order), strict=True))

    def __getitem__(self, name: str) -> Ints:
        return self._rows[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)

    def __len__(self) -> int:
        return len(self.names)


def named_releases(table: Table, position: int, has_periods: bool) -> Releases:
    codes, names = table.distinct(position)
    if codes.min() < 0:
        refuse_cell(table, position, int(codes.argmin()), "is empty. Name the release in every row.")
    releases = Releases(names, codes.argsort(kind="stable"), np.bincount(codes))
    spellings: dict[str, str] = {}
    for name in names:
        if spellings.setdefault("".join(name.casefold().split()), name) != name:
            problem = (
                "differs from an earlier release only in case or spacing. Spell them alike, or rename one."
            )
            refuse_cell(table, position, releases[name][0], problem)
    numeric = (names[code] for code in np.bincount(codes[table.held_numbers(position)]).nonzero()[0])
    shortened = [name for name in numeric if re.fullmatch(r"\d+\.\d+", name)]
    for name in () if has_periods else shortened:
        if (gaps := np.flatnonzero(np.diff(releases[name]) > 1)).size:
            problem = f"is a number that comes again, so it may stand for {name}0. Store the names as text."
            refuse_cell(table, position, releases[name][gaps[0] + 1], problem)
    if shortened:
        message = "%s holds numbers, which lose a last zero: 3.10 becomes 3.1. Store release names as text."
        log.warning(message, table.origin(position).column)
    return releases


def releases_with_values(table: Table, position: int, releases: Releases) -> Releases:
    """A column that the user picked may be kept for some releases only."""
    kept = np.logical_or.reduceat(table.filled(position)[releases.order], releases.starts)
    if kept.all() or not kept.any():
        return releases
    names = np.array(releases.names, dtype=object)
    log.warning("%s is empty for %s: left out.", table.origin(position).column, listed(names[~kept].tolist()))
    return Releases(
        names[kept].tolist(), releases.order[kept.repeat(releases.lengths)], releases.lengths[kept]
    )
