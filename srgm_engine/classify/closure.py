"""Whether each report is open, and if not, since when."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from srgm_engine.assign.tracker import Tracker
from srgm_engine.classify.rules import CRITICAL, SMOKE, Rules
from srgm_engine.config.classify import word_key
from srgm_engine.stats.arrays import Floats, Ints

# An unknown severity may be critical, so it ranks just below that.
UNKNOWN_GRAVITY = CRITICAL - 0.5


def coded_words(cells: "pd.Series[str]") -> tuple[Ints, list[str]]:
    """The position of each cell's word among the distinct ones. A missing word is the empty one."""
    codes, words = pd.factorize(cells, use_na_sentinel=False)
    return codes, words.fillna("").tolist()


def distinct_words(reports: pd.DataFrame) -> tuple[list[tuple[str, str]], Ints]:
    """The pairs of resolution and status, and the position of each report's own among them."""
    resolution_codes, resolutions = coded_words(reports["resolution"])
    status_codes, statuses = coded_words(reports["status"])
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


def by_own_words(rows: pd.DataFrame, levels: Mapping[str, int | None], rules: Rules) -> pd.DataFrame:
    """Adds `level`, `is_smoke` and the `closure` to rows that are classified without regard to any other."""
    words, choice = distinct_words(rows)
    is_smoke = np.array([rules.classify(*pair).report_class in SMOKE for pair in words], dtype=bool)[choice]
    dated = rows.fillna({"reported_at": pd.Timestamp(0)})
    return rows.assign(
        level=level_of(rows["severity"], levels),
        **closure(dated, words, choice, rules),
        is_smoke=is_smoke,
    )


def level_of(severities: "pd.Series[str]", levels: Mapping[str, int | None]) -> Floats:
    codes, words = pd.factorize(severities)
    # A missing severity has the code -1, which picks the level of the empty word.
    return np.array([*map(levels.get, words), levels.get("")], dtype=np.float64)[codes]


def gravity(level: "pd.Series[float]") -> "pd.Series[float]":
    """Orders severities."""
    return level.fillna(UNKNOWN_GRAVITY)


def with_gravest_rivals(tracker: Tracker, levels: Mapping[str, int | None], rules: Rules) -> Tracker:
    """Where nothing shows which of a report's rows is the newer, takes the open one, and the more severe."""
    if tracker.rivals.empty:
        return tracker
    key, reports = ["release_id", "report_id"], tracker.reports
    is_contested = pd.MultiIndex.from_frame(reports[key]).isin(pd.MultiIndex.from_frame(tracker.rivals[key]))
    rows = by_own_words(pd.concat([reports[is_contested], tracker.rivals], ignore_index=True), levels, rules)
    risk = gravity(rows["level"]).where(rows["closed_at"].isna() & ~rows["is_smoke"], -1)
    chosen = rows.loc[risk.groupby([rows[name] for name in key]).idxmax(), reports.columns]
    merged = pd.concat([reports[~is_contested], chosen]).sort_values(key, ignore_index=True)
    return replace(tracker, reports=merged)
