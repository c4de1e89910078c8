"""Notices an export that ends differently from the last one, as it does if it is half written."""

import pandas as pd

from srgm_engine.decide.memory import ExportEnd
from srgm_engine.extract.tracker import Tracker


def check_export_end(tracker: Tracker, last: ExportEnd | None) -> tuple[ExportEnd | None, str | None]:
    """The end of the last whole export, to remember, and a warning if that is not tonight's."""
    tonight = ExportEnd(
        tracker.rows_read.get("problem_reports", 0), list(tracker.last_ids), tracker.ends_bare
    )
    if not tonight.last_ids:
        return None, None
    if last and tonight.ends_bare and not last.ends_bare:
        return last, "The export used to end with a line break, and now does not, so it may be half written."
    if last and tonight.rows < last.rows:
        left_out = tracker.issues.loc[tracker.issues["source"] == "problem_reports", "source_id"]
        read = pd.concat([tracker.reports["report_id"], left_out])
        if gone := sorted(set(last.last_ids) - set(read[read.isin(last.last_ids)])):
            return last, (
                f"The export has {tonight.rows:,} rows where it had {last.rows:,}, and lacks its former "
                f"last row ({gone[0]}), so it may be half written."
            )
    return tonight, None
