"""The rows and open reports that earlier runs saw in a release or project, and that are gone tonight."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from srgm_engine.classify.stage import Classified
from srgm_engine.config.criteria import CriteriaSettings
from srgm_engine.decide.lost_rows import row_totals
from srgm_engine.decide.memory import Memory
from srgm_engine.decide.missing_blockers import follow_blockers
from srgm_engine.tables.decisions import SeenBlocker
from srgm_engine.tables.releases import RowTotals
from srgm_engine.wording.formats import counted, some_of

_MOST_NAMED = 10
ACCEPT = "Restore the source or, if that was meant, run once with --allow-shrink."


class Losses:
    """All by the names of the releases in `classified`, which may stand for projects."""

    def __init__(
        self, classified: Classified, followed: pd.DataFrame, memory: Memory, projects: Mapping[str, str]
    ) -> None:
        """`followed` are the open reports to remember."""
        self.blockers = follow_blockers(classified, followed, memory, projects)
        self.totals = row_totals(classified, memory.baselines)

    def missing(self, name: str) -> list[SeenBlocker]:
        return [each for each in self.blockers.get(name, {}).values() if each.missing_since]


def that_matter(missing: list[SeenBlocker], criteria: CriteriaSettings, room: float) -> list[SeenBlocker]:
    """The critical and must-fix ones among vanished reports, or all if they exceed a limit's `room`."""
    if len(missing) > room:
        return missing
    # One of unknown severity may have been critical.
    matters = {True: True, False: False, None: criteria.max_open_critical is not None}
    limits_must_fix = criteria.max_open_must_fix is not None
    return [each for each in missing if matters[each.is_critical] or (each.is_must_fix and limits_must_fix)]


def with_missing(totals: RowTotals, missing: list[SeenBlocker]) -> RowTotals:
    if not missing:
        return totals
    lost_on = max(filter(None, [totals.lost_on, *(each.missing_since for each in missing)]))
    return replace(totals, critical_lost=sum(bool(each.is_critical) for each in missing), lost_on=lost_on)


def loss_in_words(totals: RowTotals, missing: list[SeenBlocker]) -> str:
    sentences = []
    amounts = ((totals.reports_lost, "report"), (totals.hours_lost, "test hour"))
    if lost := " and ".join(counted(amount, unit) for amount, unit in amounts if amount):
        sentences.append(f"It has lost {lost} that earlier runs had.")
    if missing:
        ids = some_of(sorted(each.report_id for each in missing), _MOST_NAMED)
        kind = "open critical defect" if all(each.is_critical for each in missing) else "open defect"
        verb = "is" if len(missing) == 1 else "are"
        sentences.append(f"{counted(len(missing), kind)} {verb} gone without having closed: {ids}.")
    return " ".join([*sentences, ACCEPT])
