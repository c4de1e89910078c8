"""Whether each report is open, and if not, since when."""

from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from srgm_engine.classify.rules import CRITICAL, SMOKE, Rules
from srgm_engine.config.classify import word_key
from srgm_engine.extract.tracker import Tracker
from srgm_engine.stats.arrays import Ints


def distinct_words(reports: pd.DataFrame) -> tuple[list[tuple[str, str]], Ints]:
    """The pairs of resolution and status, and the position of each report's own among them."""
    resolution_codes, resolutions = pd.factorize(reports["resolution"].fillna(""))
    status_codes, statuses = pd.factorize(reports["status"].fillna(""))
    choice, pairs = pd.factorize(resolution_codes * len(statuses) + status_codes)
    return [(resolutions[pair // len(statuses)], statuses[pair % len(statuses)]) for pair in pairs], choice


def closure(
    reports: pd.DataFrame, words: list[tuple[str, str]], choice: Ints, rules: Rules
) -> dict[str, Any]:
    """The columns `closed_at` and `is_unfixed`."""
    state = np.array([rules.state(*pair) or "" for pair in words], dtype=object)
    is_unfixed = np.array(
        [any(word_key(word) in rules.unfixed for word in pair) for pair in words], dtype=bool
    )
    undated = reports["triaged_at"].fillna(reports["reported_at"]).where((state == "closed")[choice])
    closed_at = reports["resolved_at"].fillna(undated).mask((state == "open")[choice])
    return {
        "closed_at": closed_at.mask(closed_at < reports["reported_at"], reports["reported_at"]),
        "is_unfixed": is_unfixed[choice],
    }


def tells_open_from_closed(reports: pd.DataFrame, rules: Rules) -> bool:
    """Whether the source records closing at all. If so, a report with no sign of closing is open."""
    if reports["resolved_at"].notna().any() or reports["status"].notna().any():
        return True
    return any(rules.state(word, None) for word in reports["resolution"].dropna().unique())


def critical_beside_the_snapshot(tracker: Tracker, rules: Rules, since: date | None) -> "pd.Series[int]":
    """By release: the open critical reports that are unreadable, or were filed on or after `since`."""
    later = tracker.reports[tracker.reports["reported_at"] >= pd.Timestamp(since or pd.NaT)]
    rows = pd.concat([tracker.unreadable, later], ignore_index=True)
    levels = rules.levels(
        rows["severity"].dropna().unique(), numbers_are_wood_scale=tracker.numbers_are_wood_scale
    )
    words, choice = distinct_words(rows)
    is_smoke = np.array([rules.classify(*pair).report_class in SMOKE for pair in words], dtype=bool)[choice]
    is_open = closure(rows.fillna({"reported_at": pd.Timestamp(0)}), words, choice, rules)["closed_at"].isna()
    is_critical = rows["severity"].isin([word for word, level in levels.items() if level == CRITICAL])
    return pd.Series(rows["release_id"][is_open & is_critical & ~is_smoke].value_counts())
