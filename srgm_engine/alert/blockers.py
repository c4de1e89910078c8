"""The reports that stand in a release's way, as a mail or a chat post lists them."""

from collections.abc import Collection, Sequence
from typing import NamedTuple, Self

from srgm_engine.publish.listings import ReportList
from srgm_engine.report.data import Brief, Reader
from srgm_engine.tables.blockers import BurnDownDay

_MOST_REPORTS = 8


class InTheWay(NamedTuple):
    listed: ReportList
    # The shortest way to ready, and the pace.
    sentences: Sequence[str]
    burn_down: Sequence[BurnDownDay]

    @classmethod
    def of(cls, release: Brief, reader: Reader, first: Collection[str] = ()) -> Self | None:
        """As it is now, with the reports in `first` leading. None if nothing is in the way."""
        name = release.summary.release_id
        listing = reader.listings([name], _MOST_REPORTS, first)[name]
        listed = listing.in_the_way(release.decision.ship_reason)
        sentences = (release.summary.way_to_ready or "").splitlines()
        return cls(listed, sentences, listing.burn_down) if listed.total else None

    @property
    def lines(self) -> list[str]:
        return [*self.listed.lines, *self.sentences]

    @property
    def links(self) -> list[tuple[str, str]]:
        return [(row.report_id, row.url) for row in self.listed.rows if row.url]
