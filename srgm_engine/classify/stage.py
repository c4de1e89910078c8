"""Gives each report its class, and the reason for it."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from srgm_engine.classify.closure import (
    closure,
    critical_beside_the_snapshot,
    distinct_words,
    tells_open_from_closed,
)
from srgm_engine.classify.duplicates import find_stand_ins
from srgm_engine.classify.issues import issues_for
from srgm_engine.classify.rules import Classification, Rules
from srgm_engine.classify.snapshot import Snapshot, days_of, periods, take_snapshot
from srgm_engine.config.classify import bare_number
from srgm_engine.config.settings import Settings
from srgm_engine.errors import InputError
from srgm_engine.extract.tracker import Tracker
from srgm_engine.stats.arrays import Bools, Floats, Ints
from srgm_engine.tables.tracker import ClassifiedReport

LONG_PENDING = np.timedelta64(60, "D")
CLASSES = ["defect", "duplicate", "non_defect", "pending"]

_ANALYSED_LATER = Classification("pending", "not analysed yet on this date")
_LINKED = Classification("duplicate", "linked as a duplicate of another report")
_STANDS_IN = Classification("defect", "earliest of a group of duplicates with no counted original")
_DISPLACED = Classification("duplicate", "counted through its duplicate, which was found in testing")
_NOT_COUNTED = ["", "; severity not counted", "; reported before qa_start", "; reported after testing"]


@dataclass(frozen=True)
class Classified:
    snapshot: Snapshot
    # ClassifiedReport and DataIssue.
    reports: pd.DataFrame
    issues: pd.DataFrame
    tells_open_from_closed: bool
    further_critical: "pd.Series[int]"


def classify(tracker: Tracker, settings: Settings, as_of: date) -> Classified:
    snapshot = take_snapshot(tracker, settings, as_of)
    reports = snapshot.reports
    rules = Rules.of(settings.classify, tracker.vocabulary)
    level = _levels(reports["severity"], rules, tracker)
    modelled = np.isnan(level) | np.isin(level, settings.classify.counted_severities)
    before, after = periods(reports, "reported_at", snapshot.timelines)
    words, wording = distinct_words(reports)
    outcomes, choice = _outcomes(
        snapshot,
        [rules.classify(*pair) for pair in words],
        wording.copy(),
        countable=modelled & ~before,
        in_field=after,
    )

    why_not_counted = np.select([before, after, ~modelled], [2, 3, 1], 0)
    reasons = [outcome.reason + addition for outcome in outcomes for addition in _NOT_COUNTED]
    reason_codes, distinct_reasons = pd.factorize(pd.Index(reasons))
    class_codes = np.array([CLASSES.index(outcome.report_class) for outcome in outcomes])
    reports = reports.assign(
        level=level,
        modelled=modelled,
        period=_labels(before + 2 * after, ["test", "before_test", "field"]),
        report_class=_labels(class_codes[choice], CLASSES),
        **closure(reports, words, wording, rules),
        counted=why_not_counted == 0,
        reason=_labels(reason_codes[choice * len(_NOT_COUNTED) + why_not_counted], distinct_reasons),
    )
    unknown_word = np.array([outcome.unknown for outcome in outcomes], dtype=object)
    return Classified(
        snapshot,
        ClassifiedReport.checked(reports),
        _issues(reports, unknown_word, choice, snapshot),
        tells_open_from_closed(tracker.reports, rules),
        # A past day is shown as it began, but nobody should ship on a blocker that was filed this morning.
        critical_beside_the_snapshot(tracker, rules, as_of if as_of >= settings.calendar.today() else None),
    )


def _labels(codes: Any, labels: Any) -> pd.Categorical:
    return pd.Categorical.from_codes(codes, pd.Index(labels, dtype="str"))


def _levels(severities: "pd.Series[str]", rules: Rules, tracker: Tracker) -> Floats:
    # Later reports show the tracker's scale too.
    in_use = tracker.reports["severity"].dropna().unique()
    levels = rules.levels(in_use, numbers_are_wood_scale=tracker.numbers_are_wood_scale)
    numbers = sorted(
        word for word, level in levels.items() if level is None and bare_number(word) is not None
    )
    if numbers:
        raise InputError(
            f"The severities {', '.join(numbers[:12])} are bare numbers, and trackers number them either way "
            "round. Under [classify.severities], map each to 0 (no impact), 1 (minor), 2 (major) or "
            "3 (critical). `srgm check` prints the lines to fill in."
        )
    codes, words = pd.factorize(severities)
    # A missing severity has the code -1, which picks the last entry.
    return np.array([*(levels[word] for word in words), None], dtype=np.float64)[codes]


def _outcomes(
    snapshot: Snapshot, outcomes: list[Classification], choice: Ints, countable: Bools, in_field: Bools
) -> tuple[list[Classification], Ints]:
    """Adds what words cannot tell to the distinct outcomes, and to each report's position among them."""
    reports = snapshot.reports
    own_class = np.array([CLASSES.index(outcome.report_class) for outcome in outcomes], dtype=int)[choice]

    analysed_at = reports["triaged_at"].fillna(reports["resolved_at"])
    analysed_later = (analysed_at >= pd.Timestamp(snapshot.as_of)).to_numpy()
    linked = reports["duplicate_of"].notna().to_numpy() & ~analysed_later
    stands_in, displaced = find_stand_ins(
        reports[["release", "report_id", "reported_at", "duplicate_of"]].assign(
            linked=linked,
            countable=countable,
            in_field=in_field,
            **{
                name: (own_class == CLASSES.index(name)) & ~analysed_later
                for name in ("non_defect", "duplicate")
            },
        )
    )
    overrides = {
        _ANALYSED_LATER: analysed_later,
        _LINKED: linked,
        _STANDS_IN: stands_in,
        _DISPLACED: displaced,
    }
    for outcome, applies in overrides.items():
        choice[applies] = len(outcomes)
        outcomes.append(outcome)
    return outcomes, choice


def _issues(reports: pd.DataFrame, unknown_word: Any, choice: Ints, snapshot: Snapshot) -> pd.DataFrame:
    unknown = {
        "resolution": (unknown_word == "resolution")[choice],
        "status": (unknown_word == "status")[choice],
        "severity": (reports["severity"].notna() & reports["level"].isna()).to_numpy(),
    }
    found = []
    for column, applies in unknown.items():
        rows = reports[applies]
        effect = "counts" if column == "severity" else "is pending"
        detail = (
            f'No rule knows the {column} "' + rows[column] + f'", so the report {effect}. See `srgm check`.'
        )
        found.append(issues_for("problem_reports", rows, f"unknown_{column}", detail))

    for applies, problem, text in (
        (
            (reports["period"] == "before_test") & reports["modelled"],
            "before_testing",
            "Reported before the release's qa_start, so it is classified but not counted.",
        ),
        (
            reports["reason"] == _STANDS_IN.reason,
            "uncounted_original",
            "A duplicate that counts as a defect, because no original of its group does.",
        ),
    ):
        found.append(issues_for("problem_reports", reports[applies], problem, text))

    is_old = days_of(reports["reported_at"]) < np.datetime64(snapshot.as_of) - LONG_PENDING
    waiting = reports["counted"] & (reports["report_class"] == "pending") & is_old
    detail = "Not analysed after two months; it counts as a fraction of a defect until it is."
    rows = reports[waiting & ~unknown["resolution"] & ~unknown["status"]]
    return pd.concat([*found, issues_for("problem_reports", rows, "long_pending", detail)])
