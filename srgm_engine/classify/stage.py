"""Gives each report its class, and the reason for it."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from srgm_engine.assign.issues import issues_for
from srgm_engine.assign.tracker import Assigned, Tracker
from srgm_engine.classify.closure import (
    by_own_words,
    closure,
    distinct_words,
    level_of,
    tells_open_from_closed,
    with_gravest_rivals,
)
from srgm_engine.classify.customers import are_from_customers
from srgm_engine.classify.duplicates import duplicate_groups, find_stand_ins
from srgm_engine.classify.further_defects import further_defects
from srgm_engine.classify.rules import CRITICAL, SMOKE, Classification, Rules
from srgm_engine.classify.snapshot import Snapshot, days_of, periods, take_snapshot
from srgm_engine.config.classify import bare_number
from srgm_engine.config.settings import Settings
from srgm_engine.errors import InputError
from srgm_engine.stats.arrays import Bools, Ints
from srgm_engine.tables.runs import DataIssue
from srgm_engine.tables.tracker import ClassifiedReport

LONG_PENDING = np.timedelta64(60, "D")
CLASSES = ["defect", "duplicate", "non_defect", "pending"]

_ANALYSED_LATER = Classification("pending", "not analysed yet on this date")
_LOGGED = Classification("defect", "in a log that has no status or resolution")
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
    # The defects that count as open in a release without being its own, in further_defects.COLUMNS.
    further_defects: pd.DataFrame
    # The tracker's reports that `reports` lacks, with `level`, `closed_at` and `is_defect`.
    other_reports: pd.DataFrame


def classify(tracker: Tracker, settings: Settings, as_of: date, *, is_now: bool = False) -> Classified:
    """With `is_now`, the rows of the day `as_of` are seen too."""
    return _classify(tracker, settings, as_of, is_now, *_rules_and_levels(tracker, settings))


def classify_projects(assigned: Assigned, settings: Settings, as_of: date, *, is_now: bool) -> Classified:
    """The tracker by project, with the same severities as by release."""
    rules, levels = _rules_and_levels(assigned.by_release, settings)
    # A release's own section must not apply to a project of the same name.
    general = settings.model_copy(update={"releases": {}})
    return _classify(assigned.by_project, general, as_of, is_now, rules, levels, lists_issues=False)


def _rules_and_levels(tracker: Tracker, settings: Settings) -> tuple[Rules, dict[str, int | None]]:
    rules = Rules.of(settings.classify, tracker.source.vocabulary)
    return rules, _levels(rules, tracker) | {"": settings.classify.severities.get("")}


def _classify(
    tracker: Tracker,
    settings: Settings,
    as_of: date,
    is_now: bool,
    rules: Rules,
    levels: Mapping[str, int | None],
    *,
    lists_issues: bool = True,
) -> Classified:
    tracker = with_gravest_rivals(tracker, levels, rules)
    snapshot = take_snapshot(tracker, settings, as_of, is_now)
    reports = snapshot.reports
    level = level_of(reports["severity"], levels)
    modelled = np.isnan(level) | np.isin(level, settings.classify.counted_severities)
    before, after = periods(reports, "reported_at", snapshot.timelines)
    words, wording = distinct_words(reports)
    # A team that has set its own share has said that not every row is a defect.
    are_all_defects = (
        tracker.source.has_only_closing_dates
        and "default_defect_share" not in settings.classify.model_fields_set
    )
    own_outcomes = [_LOGGED if are_all_defects else rules.classify(*pair) for pair in words]
    outcomes, choice, groups = _outcomes(
        snapshot,
        [*own_outcomes],
        wording.copy(),
        countable=modelled & ~before,
        in_field=after,
        closing_is_analysis=not are_all_defects,
    )

    why_not_counted = np.select([before, after, ~modelled], [2, 3, 1], 0)
    reasons = [outcome.reason + addition for outcome in outcomes for addition in _NOT_COUNTED]
    reason_codes, distinct_reasons = pd.factorize(pd.Index(reasons))
    class_codes = np.array([CLASSES.index(outcome.report_class) for outcome in outcomes])
    reports = reports.assign(
        level=level,
        is_from_customer=are_from_customers(reports["found_by"], settings.classify.customer_sources),
        modelled=modelled,
        period=_labels(before + 2 * after, ["test", "before_test", "field"]),
        report_class=_labels(class_codes[choice], CLASSES),
        **closure(reports, words, wording, rules),
        counted=why_not_counted == 0,
        reason=_labels(reason_codes[choice * len(_NOT_COUNTED) + why_not_counted], distinct_reasons),
    )
    is_original = np.array([each.report_class not in SMOKE for each in own_outcomes], dtype=bool)[wording]
    # A link to an original does not close a report that has a status of its own.
    is_bug = ~reports["report_class"].isin(SMOKE) | (is_original & reports["status"].notna())
    reports["is_open"] = is_bug & ~(reports["closed_at"] < pd.Timestamp(snapshot.cutoff))
    unknown_word = np.array([outcome.unknown for outcome in outcomes], dtype=object)
    others = _other_reports(tracker, snapshot, levels, rules, settings)
    is_today = as_of >= settings.calendar.today()
    return Classified(
        snapshot,
        ClassifiedReport.checked(reports),
        _issues(reports, unknown_word, choice, snapshot) if lists_issues else DataIssue.frame(),
        tells_open_from_closed(tracker.reports, rules),
        further_defects(reports, is_original, groups, others, snapshot, is_today),
        others,
    )


def _other_reports(
    tracker: Tracker, snapshot: Snapshot, levels: Mapping[str, int | None], rules: Rules, settings: Settings
) -> pd.DataFrame:
    """The reports that are newer than the snapshot, unreadable, or in no release."""
    later = tracker.reports[tracker.reports["reported_at"] >= pd.Timestamp(snapshot.cutoff)]
    rows = pd.concat([later, tracker.unreadable, tracker.set_aside], ignore_index=True)
    rows = by_own_words(rows, levels, rules)
    level = rows["level"]
    is_defect = ~rows["is_smoke"] & (
        level.isna() | level.isin([*settings.classify.counted_severities, CRITICAL])
    )
    release = pd.Index([each.release_id for each in snapshot.timelines], dtype="str").get_indexer(
        pd.Index(rows["release_id"])
    )
    return rows.assign(release=release, is_defect=is_defect)


def _labels(codes: Any, labels: Any) -> pd.Categorical:
    return pd.Categorical.from_codes(codes, pd.Index(labels, dtype="str"))


def _levels(rules: Rules, tracker: Tracker) -> dict[str, int | None]:
    """The level of each severity in the tracker. Later reports show its scale too."""
    in_use, is_wood_scale = (
        tracker.reports["severity"].dropna().unique(),
        tracker.source.numbers_are_wood_scale,
    )
    levels = rules.levels(in_use, numbers_are_wood_scale=is_wood_scale)
    numbers = sorted(
        word for word, level in levels.items() if level is None and bare_number(word) is not None
    )
    if numbers:
        raise InputError(
            f"The severities {', '.join(numbers[:12])} are bare numbers, and trackers number them either way "
            "round. Under [classify.severities], map each to 0 (no impact), 1 (minor), 2 (major) or "
            "3 (critical). `srgm check` prints the lines to fill in."
        )
    # A row that is left out never stops a run. If no rule knows its severity, it may be critical.
    left_out = pd.concat(
        [each["severity"] for each in (tracker.unreadable, tracker.set_aside, tracker.rivals)]
    )
    return rules.levels([*in_use, *left_out.dropna().unique()], numbers_are_wood_scale=is_wood_scale) | levels


def _outcomes(
    snapshot: Snapshot,
    outcomes: list[Classification],
    choice: Ints,
    countable: Bools,
    in_field: Bools,
    closing_is_analysis: bool,
) -> tuple[list[Classification], Ints, pd.DataFrame]:
    """Adds what words cannot tell to the distinct outcomes, and to each report's position among them.

    It also returns the `duplicate_groups` that it went by.
    """
    reports = snapshot.reports
    own_class = np.array([CLASSES.index(outcome.report_class) for outcome in outcomes], dtype=int)[choice]

    analysed_at = (
        reports["triaged_at"].fillna(reports["resolved_at"]) if closing_is_analysis else reports["triaged_at"]
    )
    analysed_later = (analysed_at >= pd.Timestamp(snapshot.cutoff)).to_numpy()
    linked = reports["duplicate_of"].notna().to_numpy() & ~analysed_later
    groups = duplicate_groups(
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
    stands_in, displaced = find_stand_ins(groups, len(reports))
    overrides = {
        _ANALYSED_LATER: analysed_later,
        _LINKED: linked,
        _STANDS_IN: stands_in,
        _DISPLACED: displaced,
    }
    for outcome, applies in overrides.items():
        choice[applies] = len(outcomes)
        outcomes.append(outcome)
    return outcomes, choice, groups


def _issues(reports: pd.DataFrame, unknown_word: Any, choice: Ints, snapshot: Snapshot) -> pd.DataFrame:
    unknown = {
        "resolution": (unknown_word == "resolution")[choice],
        "status": (unknown_word == "status")[choice],
        "severity": (reports["severity"].notna() & reports["level"].isna()).to_numpy(),
    }
    found = []
    for column, applies in unknown.items():
        if (rows := reports[applies]).empty:
            continue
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
