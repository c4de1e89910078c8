"""The rule for "ready", on evidence written by hand."""

from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from srgm_engine.config.criteria import CriteriaSettings
from srgm_engine.decide.evidence import DataGap, Evidence
from srgm_engine.decide.label import label_of
from srgm_engine.decide.rows import rows_of
from srgm_engine.decide.rule import decide
from srgm_engine.forecast.result import Crossing, Estimate, PlanFigures, ReleaseForecast
from srgm_engine.group.backlog import Backlog
from srgm_engine.tables.forecasts import OutlookFigures
from tests.support.trackers import settings_of

JUNE, JULY = date(2024, 6, 2), date(2024, 7, 7)
GOOD, BAD = Estimate(2.0, 0.95), Estimate(40.0, 0.2, crossing=Crossing(5.0, JULY, JUNE, None))
RESIDUAL, COUNTS = {"max_residual": 5}, {"min_share_found": False, "max_open_defects": 5}
STALE = DataGap("source_silent", "Nothing has changed.")
LOST = DataGap("rows_lost", "Reports are gone.", is_news=True, voids_forecast=True)


def evidence(criteria=RESIDUAL, estimate=GOOD, backlog=None, gaps=(), phase="in_test", past=None, **forecast):
    settings = CriteriaSettings(**criteria)
    figures = OutlookFigures.blank(time_basis="calendar", level=0.9, trend="growth", past_open_defects=past)
    estimates = {name: Estimate() if "open" in name else estimate for name in settings.targets}
    plan = PlanFigures(JUNE, 0.0, False, 0, None)
    numbers = ReleaseForecast(figures, {} if "lacks" in forecast else estimates, plan=plan, **forecast)
    return Evidence(phase, settings, Backlog(**backlog or {}), numbers, gaps)


def stored(given):
    return rows_of("1.0", decide(given), given).outlook


@pytest.mark.parametrize(
    ("given", "decision", "reason"),
    [
        ({}, "ready", "criteria_met"),
        ({"estimate": Estimate(2.0, 0.9)}, "ready", "criteria_met"),
        ({"estimate": Estimate(2.0, 0.89)}, "not_ready", "out_of_reach"),
        ({"estimate": BAD}, "not_ready", "more_testing"),
        ({"backlog": {"open_defects": 1, "open_critical": 1}}, "blocked", "open_critical"),
        ({"backlog": {"open_defects": 1, "open_unrated": 1}}, "cannot_tell", "severity_unknown"),
        ({"backlog": {"open_critical": 1, "is_known": False}}, "cannot_tell", "open_unknown"),
        ({"lacks": "too_few_weeks"}, "cannot_tell", "too_few_weeks"),
        ({"disturbance": "spike"}, "cannot_tell", "spike"),
        ({"estimate": replace(GOOD, weakness="no_growth")}, "cannot_tell", "no_growth"),
        ({"estimate": replace(GOOD, probability_before={"idle": 0.5})}, "cannot_tell", "idle"),
        ({"estimate": replace(GOOD, probability_before={"idle": 0.9})}, "ready", "criteria_met"),
        ({"gaps": [STALE]}, "cannot_tell", "source_silent"),
        ({"gaps": [STALE], "estimate": BAD}, "not_ready", "more_testing"),
        ({"gaps": [LOST], "estimate": BAD}, "cannot_tell", "rows_lost"),
        ({"gaps": [LOST], "backlog": {"open_critical": 1}}, "blocked", "open_critical"),
        # Without criteria, the default can pass a release, but not fail it.
        ({"criteria": {}}, "ready", "criteria_met"),
        ({"criteria": {}, "estimate": BAD}, "no_criteria", "more_testing"),
        ({"criteria": {}, "estimate": BAD, "gaps": [LOST]}, "cannot_tell", "rows_lost"),
        ({"criteria": {}, "past": 40, "backlog": {"open_defects": 60}}, "ready", "criteria_met"),
        ({"criteria": {}, "past": 40, "backlog": {"open_defects": 177}}, "no_criteria", "worse_than_past"),
        ({"past": 40, "backlog": {"open_defects": 177}}, "ready", "criteria_met"),
        # Limits on counts need no forecast, but they do need data.
        (
            {"criteria": COUNTS, "lacks": "no_testing", "backlog": {"open_defects": 5}},
            "ready",
            "criteria_met",
        ),
        (
            {"criteria": COUNTS, "lacks": "no_testing", "backlog": {"open_defects": 6}},
            "blocked",
            "open_defects",
        ),
        ({"criteria": COUNTS, "disturbance": "spike"}, "ready", "criteria_met"),
        ({"criteria": COUNTS, "gaps": [STALE]}, "cannot_tell", "source_silent"),
        ({"criteria": COUNTS, "phase": "planned"}, "cannot_tell", "not_started"),
        ({"criteria": {"max_open_defects": 5}, "lacks": "too_few_defects"}, "cannot_tell", "too_few_defects"),
    ],
)
def test_the_decision_and_its_reason(given, decision, reason):
    row = stored(evidence(**given))
    assert (row.decision, row.ship_reason, row.is_ready) == (decision, reason, decision == "ready")


@given(
    criteria=st.sampled_from([{}, RESIDUAL, COUNTS, {"like_past_releases": True, "max_field_defects": 9}]),
    estimate=st.sampled_from([GOOD, BAD, Estimate(lacks="no_hours")]),
    critical=st.integers(0, 1),
    gaps=st.lists(st.sampled_from([STALE, LOST]), max_size=2),
    phase=st.sampled_from(["planned", "in_test", "ended", "dormant"]),
)
def test_the_columns_never_disagree_and_no_gap_or_blocker_is_ready(criteria, estimate, critical, gaps, phase):
    row = stored(evidence(criteria, estimate, {"open_critical": critical}, gaps, phase))
    signs = {row.decision == "ready", row.ship_verdict == "met", row.ship_note.startswith("Met")}
    assert signs == {row.is_ready, row.decision_label in ("Ready", "Criteria met")} == {row.is_ready}
    assert not (row.is_ready and (gaps or critical or phase == "planned"))


@pytest.mark.parametrize(
    ("given", "label", "detail", "reasons"),
    [
        (
            {},
            "Ready",
            None,
            [
                "Met: no critical defect is open.",
                "Met: it is 95% likely that as much testing again would find at most 5 defects.",
            ],
        ),
        (
            {"estimate": BAD, "backlog": {"open_critical": 2}},
            "Held back",
            "2 critical defects open",
            [
                "Not met: 2 critical defects are open, and none is allowed.",
                "Not met yet: it is 20% likely (90% is needed) that as much testing again would find at most "
                "5 defects. It should be met around 2024-07-07 (90% range: 2024-06-02 to much later).",
            ],
        ),
        (
            {"gaps": [STALE]},
            "Cannot tell",
            "the source of reports has fallen silent",
            ["Nothing has changed."],
        ),
        ({"criteria": {}, "estimate": BAD}, "No criteria set", "the default ones do not call it ready", []),
    ],
)
def test_the_words(given, label, detail, reasons):
    row = stored(evidence(**given))
    assert (row.decision_label, row.decision_detail) == (label, detail)
    assert (row.decision_reasons or "").splitlines() == reasons


def test_a_stale_source_takes_the_date_from_a_release_that_would_be_ready_but_not_from_one_that_is_not():
    assert [stored(evidence(estimate=each, gaps=[STALE])).ship_date for each in (GOOD, BAD)] == [None, JULY]


@pytest.mark.parametrize(
    ("value", "targets"),
    [
        (False, {"max_open_critical": 0}),
        ("false", {"max_open_critical": 0}),
        (None, {"min_share_found": 0.8, "max_open_critical": 0}),
        ("0.9", {"min_share_found": 0.9, "max_open_critical": 0}),
    ],
)
def test_false_drops_the_default_rule(value, targets):
    settings = CriteriaSettings(min_share_found=value)
    assert (settings.targets, settings.are_chosen) == (targets, value is not None)


@pytest.mark.parametrize("value", [True, 0, "no", 1])
def test_other_values_are_not_taken_for_false(value):
    with pytest.raises(ValidationError, match="or false"):
        CriteriaSettings(min_share_found=value)


def test_some_criterion_must_be_left():
    own = {"1.0": {"criteria": {"max_open_critical": False}}}
    with pytest.raises(ValidationError, match="every criterion is turned off"):
        settings_of(criteria={"min_share_found": False}, releases=own)


@pytest.mark.parametrize(
    ("depends_on", "why"),
    [
        ("is_lined_up_on_end", "from earlier releases"),
        ("has_hours_due_by_end", "planned test hours"),
    ],
)
def test_a_date_that_moves_with_the_planned_end_says_why(depends_on, why):
    given = evidence(estimate=BAD)
    assert "planned end" not in stored(given).decision_reasons
    plan = replace(given.forecast.plan, **{depends_on: True})
    reasons = stored(replace(given, forecast=replace(given.forecast, plan=plan))).decision_reasons
    assert "That date moves if the planned end does" in reasons and why in reasons


@pytest.mark.parametrize(
    ("backlog", "detail"),
    [
        ({"open_defects": 2, "open_critical": 2, "freed_critical": 2}, "with 2 critical defects open"),
        ({"lately_unfixed": 1}, "with 1 critical defect closed without a fix"),
    ],
)
def test_ready_says_which_critical_defects_go_out_with_it(backlog, detail):
    given = evidence(backlog=backlog)
    assert label_of(decide(given), "criteria_met", given) == ("Ready", detail)
