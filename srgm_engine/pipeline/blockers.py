"""The rows of the tables that list each release's reports."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from srgm_engine.config.settings import Settings
from srgm_engine.decide.stage import Decided
from srgm_engine.extract.from_file import is_line_number
from srgm_engine.pipeline.steps import Night
from srgm_engine.publish.stage import Replacement
from srgm_engine.tables.blockers import BurnDownDay, ReleaseReport

_LONGEST_TITLE = 300


def blocker_replacements(
    night: Night,
    decided: Decided,
    unannounced: Sequence[int],
    release_ids: Collection[str],
    settings: Settings,
) -> dict[str, Replacement]:
    """Ages and chances change every night, so these rows are always written again."""
    days = (day for each in decided.blockers.values() for day in each.burn_down)
    return {
        ReleaseReport.name: Replacement(release_ids, _listed(night, decided, unannounced, settings)),
        BurnDownDay.name: Replacement(release_ids, BurnDownDay.frame(days)),
    }


def _listed(night: Night, decided: Decided, unannounced: Sequence[int], settings: Settings) -> pd.DataFrame:
    lists = {name: each.listed for name, each in decided.blockers.items() if len(each.listed.get("row", ()))}
    if not lists:
        return ReleaseReport.frame()
    added = {
        name: np.concatenate([own[name] for own in lists.values()]) for name in next(iter(lists.values()))
    }
    release_ids = pd.array(list(lists), dtype="str").repeat([len(own["row"]) for own in lists.values()])
    added["is_unannounced"] = np.isin(added["row"], unannounced)
    rows = night.grouped.reports.frame.iloc[added.pop("row")].reset_index(drop=True)
    filed_on, tracker = rows["reported_at"].dt.normalize(), settings.tracker
    urls = None
    if tracker.link or tracker.api:
        urls = [
            None
            if is_line_number(report_id)
            else tracker.link_to(night.grouped.projects.of_release(name), report_id)
            for name, report_id in zip(release_ids.tolist(), rows["report_id"].tolist(), strict=True)
        ]
    return rows.assign(
        **added,
        release_id=release_ids,
        severity=rows["level"],
        severity_name=rows["severity"],
        reported_on=filed_on,
        age_days=(pd.Timestamp(night.as_of) - filed_on).dt.days.clip(lower=0),
        is_open=~rows["is_closed"],
        is_open_defect=rows["is_defect"] & ~rows["is_closed"],
        closed_on=rows["resolved_at"].dt.normalize().where(rows["is_closed"]),
        url=pd.Series(urls, rows.index, dtype="str"),
        title=rows["title"].str.slice(0, _LONGEST_TITLE),
    )[ReleaseReport.filled()]
