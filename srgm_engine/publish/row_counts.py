"""Accounts for every source row: it is used, or left out for a stated reason."""

from collections import Counter

import pandas as pd

from srgm_engine.assign.issues import issues_for
from srgm_engine.assign.tracker import Tracker
from srgm_engine.classify.customers import unmatched_sources
from srgm_engine.classify.stage import Classified
from srgm_engine.config.settings import Settings
from srgm_engine.group.stage import Grouped
from srgm_engine.tables.runs import DataIssue, RunCount


def data_issues(
    tracker: Tracker, classified: Classified, grouped: Grouped, settings: Settings
) -> pd.DataFrame:
    unmatched = sorted(set(settings.releases) - set(tracker.releases["release_id"]))
    configuration = issues_for(
        "configuration",
        pd.DataFrame({"release_id": unmatched}, dtype="str"),
        "unknown_release",
        "The configuration has a section for this release, but the tracker has no such release.",
    )
    found_by = grouped.projects.classified.reports["found_by"]
    unmatched_values = DataIssue.frame(
        DataIssue.blank(
            source="configuration", problem="unknown_customer_source", detail=each, excluded=False
        )
        for each in unmatched_sources(found_by, settings.classify.customer_sources)
    )
    issues = pd.concat(
        [tracker.issues, classified.issues, grouped.issues, configuration, unmatched_values],
        ignore_index=True,
    )
    return issues.astype({"excluded": bool})


def row_counts(classified: Classified, grouped: Grouped, issues: pd.DataFrame) -> pd.DataFrame:
    """The rows of `run_counts`."""
    counts = Counter(classified.snapshot.left_out)
    excluded = issues[issues["excluded"]]
    counts.update(zip(excluded["source"], excluded["problem"], strict=True))
    counts["releases", "used"] = len(classified.snapshot.timelines)
    counts["problem_reports", "used"] = len(grouped.report_classes)
    counts["test_hours", "used"] = len(classified.snapshot.logs) - int(grouped.issues["excluded"].sum())
    rows = [(*key, count) for key, count in sorted(counts.items()) if count or key[1] == "used"]
    return pd.DataFrame(rows, columns=RunCount.filled())


def row_totals(tracker: Tracker, classified: Classified, counts: pd.DataFrame) -> dict[str, int]:
    """The row counts in `runs`."""
    is_used, reports = counts["outcome"] == "used", classified.reports
    return {
        "rows_read": sum(tracker.rows_read.values()),
        "rows_used": int(counts.loc[is_used, "row_count"].sum()),
        "rows_excluded": int(counts.loc[~is_used, "row_count"].sum()),
        "reports_without_severity": int((reports["counted"] & reports["severity"].isna()).sum()),
    }
