"""One release's reports, with the marks by which each counts against its limits or is freed."""

from datetime import timedelta
from functools import cache
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from srgm_engine.classify.closure import UNKNOWN_GRAVITY
from srgm_engine.classify.rules import CRITICAL
from srgm_engine.classify.snapshot import Snapshot
from srgm_engine.config.criteria import Criterion
from srgm_engine.group.backlog import Backlog
from srgm_engine.stats.arrays import Bools, Floats, Ints

# The limits that fixing can meet, in the order in which fixes are chosen for them.
OPEN_LIMITS: tuple[Criterion, ...] = ("max_open_must_fix", "max_open_critical", "max_open_defects")
# Reports that were closed in this time show how fast a release's blockers go.
RECENT_WEEKS = 8
# The columns that tell one release's report from any other, also where ids start anew.
KEY = ["release", "report_id", "reported_at"]


def is_recent(rows: pd.DataFrame, snapshot: Snapshot) -> "pd.Series[bool]":
    """Whether each is open, or was closed in the last RECENT_WEEKS."""
    first_day = pd.Timestamp(snapshot.as_of - timedelta(weeks=RECENT_WEEKS))
    return ~(rows["closed_at"] < first_day)


class MarkedReports(NamedTuple):
    """Each array has a value for each report. The gravest come first, and among those the oldest.

    Beside the open reports, there are those closed lately, which show how fast they go.
    """

    # The report's position in the frame that has its details.
    row: Ints
    report_id: NDArray[Any]
    fix_version: NDArray[Any]
    level: Floats
    reported_at: NDArray[np.datetime64]
    # NaT while it is open.
    closed_at: NDArray[np.datetime64]
    is_open: Bools
    # Whether it is one of the release's defects, and so in its open count while it is open.
    is_defect: Bools
    is_must_fix: Bools
    # Whether it may be critical and has a later fix version, and whether that frees it.
    is_for_later: Bools
    is_put_off: Bools
    is_waived: Bools
    # Whether it may be a critical defect that was closed without a fix since the last release.
    is_lately_unfixed: Bools
    # Whether its words say that it was closed without a fix, and whether the day of that is known too.
    is_unfixed: Bools
    is_surely_unfixed: Bools
    # Whether it may be critical, and the release ships with it.
    may_be_critical: Bools

    @classmethod
    @cache
    def none(cls) -> Self:
        kinds = {"row": "int64", "level": "float64", "reported_at": "M8[us]", "closed_at": "M8[us]"}
        return cls._make(np.zeros(0, dtype=kinds.get(name, "bool")) for name in cls._fields)

    def only(self, chosen: Bools | slice) -> Self:
        arrays: list[Any] = [each[chosen] for each in self]
        return type(self)(*arrays)

    def in_order(self, *first: Bools) -> Ints:
        """The positions by these flags, of which the last leads, and then the gravest and newest first."""
        gravity = np.where(np.isnan(self.level), UNKNOWN_GRAVITY, self.level)
        return np.lexsort((self.reported_at, gravity, *first))[::-1]

    def of_the_kind(self, limit: Criterion) -> Bools:
        """Those that count against a limit or, if they have been closed, did."""
        if limit == "max_open_critical":
            chosen = self.may_be_critical & (self.level == CRITICAL) & ~self.is_put_off
        elif limit == "max_unfixed_critical":
            chosen = self.is_lately_unfixed & (self.level == CRITICAL) & self.is_surely_unfixed
        else:
            chosen = self.is_must_fix if limit == "max_open_must_fix" else self.is_defect
        return np.asarray(chosen & ~self.is_waived)

    def against(self, limit: Criterion) -> Bools:
        return self.of_the_kind(limit) & (self.is_open | (limit == "max_unfixed_critical"))

    def maybe_against(self, limit: Criterion) -> Bools:
        """As `against`, with those of which it is unknown."""
        if limit == "max_open_critical":
            return self.is_open & self.may_be_critical & ~(self.is_put_off | self.is_waived)
        return (
            self.is_lately_unfixed & ~self.is_waived
            if limit == "max_unfixed_critical"
            else self.against(limit)
        )

    def counted_in(self, backlog: Backlog) -> Backlog:
        """Adds the counts that the marks give."""
        is_critical, is_waived = self.level == CRITICAL, self.is_open & self.is_waived
        is_freed = self.may_be_critical & (is_waived | self.is_put_off)
        is_unfixed = self.is_lately_unfixed & is_critical & self.is_surely_unfixed
        chosen = {
            "waived": is_waived & self.is_defect,
            "freed_critical": is_freed & is_critical,
            "freed_unrated": is_freed & ~is_critical,
            "waived_must_fix": is_waived & self.is_must_fix,
            "lately_unfixed": is_unfixed,
            "waived_unfixed": is_unfixed & self.is_waived,
            "doubtful_unfixed": self.maybe_against("max_unfixed_critical") & ~is_unfixed,
        }
        if backlog.must_fix is not None:
            chosen["must_fix"] = self.is_open & self.is_must_fix
        counts: dict[str, Any] = {name: int(np.count_nonzero(own)) for name, own in chosen.items()}
        return backlog._replace(**counts)
