"""Notices an export that ends differently from the last one, as it does if it is half written."""

import re

import pandas as pd

from srgm_engine.assign.tracker import Tracker
from srgm_engine.decide.memory import ExportEnd
from srgm_engine.extract.from_file import LINE_NUMBER


def check_export_end(tracker: Tracker, last: ExportEnd | None) -> tuple[ExportEnd | None, str | None]:
    """The end of the last whole export, to remember, and a warning if that is not tonight's."""
    if tracker.source.last_rows is None:
        return None, None
    last_rows = [(report_id, str(filed)) for report_id, filed in tracker.source.last_rows]
    tonight = ExportEnd(tracker.source.rows, last_rows, tracker.source.ends_bare)
    if last and tonight.ends_bare and not last.ends_bare:
        return last, "The export used to end with a line break, and now does not, so it may be half written."
    if (
        last
        and tonight.rows < last.rows
        and (gone := [row[0] for row in last.last_rows if not _has(tracker, *row)])
    ):
        return last, (
            f"The export has {tonight.rows:,} rows where it had {last.rows:,}, and lacks its former "
            f"last row ({gone[0]}), so it may be half written."
        )
    return tonight, None


def _has(tracker: Tracker, report_id: str, filed: str) -> bool:
    if not report_id or re.fullmatch(LINE_NUMBER, report_id):
        rows = (tracker.reports, tracker.set_aside, tracker.unreadable)
        return any((each["reported_at"] == pd.Timestamp(filed)).any() for each in rows)
    left_out = tracker.issues.loc[tracker.issues["source"] == "problem_reports", "source_id"]
    return any((ids == report_id).any() for ids in (tracker.reports["report_id"], left_out))
