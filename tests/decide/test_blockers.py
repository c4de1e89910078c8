"""The reports behind the counts, and the team's own marks on them. Release 1.20 is due in five days."""

import math
from datetime import timedelta
from types import SimpleNamespace

import numpy as np
import pytest
from pydantic import ValidationError

from srgm_engine.group.fix_versions import FixVersions
from srgm_engine.pipeline.blockers import blocker_replacements
from srgm_engine.stats.predictive.closing_rates import ClosingRates
from srgm_engine.tables.blockers import ReleaseReport
from tests.support.trackers import first_night, settings_of
from tests.support.trains import COMING, TODAY, add_bug, days_ago, ship_day, train

NAMED = {"reports": {"columns": {"fix_version": "fix_version"}}}
both_ways = pytest.mark.parametrize("way", ["date", "version"])


def project(*bugs):
    """A steady train whose bugs name the release, with further open bugs called B0, B1 and so on."""
    rows = train(days=120)
    for row in rows.problem_reports:
        row["release_id"] = (
            COMING if row["reported_at"].date() > ship_day(19) - timedelta(days=30) else "1.10"
        )
    for number, bug in enumerate(bugs):
        add_bug(rows, **{"filed": days_ago(3), "version": COMING, "report_id": f"B{number}"} | bug)
    return rows


def decided(rows, way="date", waivers=None, tracker=NAMED, release=COMING, **criteria):
    sections = {
        "assign_by": way,
        "tracker": tracker,
        "criteria": {"min_share_found": False} | criteria,
        "releases": {release: {"waivers": waivers or {}}},
    }
    night, result = first_night(rows, TODAY, release, **sections)
    frame = blocker_replacements(night, result, (), [release], settings_of(**sections))[
        "release_reports"
    ].rows
    listed = ReleaseReport.rows(frame)
    return SimpleNamespace(
        **vars(result.rows[release].outlook) | vars(result.blockers[release].pace),
        listed={each.report_id: each for each in listed},
        blocking=sorted(each.report_id for each in listed if each.is_blocking),
        backlog=night.grouped.backlogs[release],
        burn_down=result.blockers[release].burn_down,
        issues=night.grouped.issues,
    )


@both_ways
def test_the_list_is_what_the_counts_count(way):
    rows = project(
        {"severity": 3, "component": "Pay", "fix_version": None},
        {"severity": 3, "version": None, "filed": days_ago(100)},
        {"severity": 3, "version": "1.10"},
        {"severity": 1},
    )
    result = decided(rows, way)
    # Ten of the train's own are open. By version, one that names an old release is not this one's.
    critical = ["B0", "B1", "B2"] if way == "date" else ["B0", "B1"]
    assert result.blocking == critical
    assert len(result.listed) == result.backlog.open_defects == 10 + len(critical)
    assert (result.listed["B0"].age_days, result.listed["B0"].component) == (3, "Pay")
    assert all(name in result.decision_reasons for name in critical)
    assert result.listed["B1"].probability_open_on_ship_day > 0


def test_under_its_limit_nothing_blocks_and_over_it_all_do():
    bugs = [{"severity": 3, "fix_version": None, "filed": days_ago(age)} for age in (90, 2, 60, 5)]
    assert decided(project(*bugs), max_open_critical=4).blocking == []
    result = decided(project(*bugs), max_open_critical=2)
    assert (len(result.blocking), result.fixes_to_ready) == (4, 2)
    assert sorted(name for name, each in result.listed.items() if each.is_on_shortest_way) == ["B0", "B2"]
    assert "The shortest way to ready: fix B2 and B0." in result.way_to_ready


@both_ways
@pytest.mark.parametrize(
    "bug",
    [
        {"severity": 0},
        {"version": "1.10"},
        {"version": None, "severity": None},
        {"fix_version": "1.21, v1.20.0"},
        {"duplicate_of": "1"},
    ],
)
def test_any_open_bug_that_is_meant_for_the_release_must_be_fixed(way, bug):
    result = decided(project({"fix_version": COMING} | bug), way, max_open_critical=False)
    assert (result.decision, result.ship_reason) == ("blocked", "open_must_fix")
    assert (result.blocking, result.open_must_fix) == (["B0"], 1)


@pytest.mark.parametrize("bug", [{"fixed": days_ago(1)}, {"resolution": "Duplicate", "status": None}])
def test_a_closed_or_rejected_one_need_not(bug):
    result = decided(project({"fix_version": COMING} | bug))
    assert (result.decision, result.open_must_fix) == ("ready", 0)


@both_ways
def test_a_later_fix_version_frees_a_critical_only_where_the_column_is_named(way):
    rows = project({"severity": 3, "fix_version": "1.21"})
    result = decided(rows, way)
    assert (result.decision, result.backlog.open_critical, result.listed["B0"].is_put_off) == (
        "ready",
        1,
        True,
    )
    assert "1 critical defect is put off: B0 (to 1.21)." in result.decision_reasons
    unnamed = decided(rows, way, tracker=None)
    assert (unnamed.decision, unnamed.blocking) == ("blocked", ["B0"])
    assert "once you name its column" in unnamed.decision_reasons
    # It still ships, so it counts among all open defects.
    assert decided(rows, way, max_open_defects=10).decision == "blocked"


def test_an_unnamed_column_adds_no_criterion_but_is_shown():
    result = decided(project({"fix_version": COMING}), tracker=None)
    assert (result.decision, result.open_must_fix) == ("ready", 1)
    assert "blocks nothing without max_open_must_fix: B0" in result.decision_reasons


def test_a_limit_on_must_fix_reports_cannot_be_met_without_fix_versions():
    result = decided(project(), tracker=None, max_open_must_fix=0)
    assert (result.decision, result.ship_reason, result.open_must_fix) == (
        "cannot_tell",
        "no_fix_versions",
        None,
    )


@pytest.fixture(scope="module")
def versions():
    rows = project()
    rows.releases += [
        {"release_id": "Aurora", "planned_end": ship_day(30)},
        {"release_id": "1.30", "planned_end": ship_day(20) - timedelta(days=1)},
        {"release_id": "2.0", "qa_end": ship_day(3)},
    ]
    night, _ = first_night(rows, TODAY, COMING)
    return FixVersions(night.classified.snapshot.timelines, night.grouped.projects, settings_of())


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        *((text, "this") for text in ("1.20", "Release 1.20.0", "SDK 1.20", "1.20-rc1", "1.19; 1.20")),
        *((text, "this") for text in ("1.20.0.412", "1.20 (412)", "1.20 LTS")),
        *(
            (text, "this")
            for text in ("3.0\n1.20", "3.0 1.20", "3.0-beta/1.20", "3.0 and 1.20", "3.0,1.20", "1,2")
        ),
        *(
            (text, "later")
            for text in ("1.21", "1,21", "1.20.1", "v3.0", "3.x", "3.0.GA", "1.21, 1.22", "Aurora")
        ),
        # Earlier, unknown, no version, another product's, only partly later, due before it, and shipped.
        *(
            (text, None)
            for text in ("1.2", "Backlog", "2026 Sprint 3", "App 9.0", "1.21, none", "1.30", "2.0")
        ),
        # A sprint's number, and versions from a numbering by years.
        *((text, None) for text in ("7", "2025.04", "24.10")),
    ],
)
def test_what_a_fix_version_means(versions, text, meaning):
    assert (COMING in versions.releases_meant("", text)) == (meaning == "this")
    assert versions.is_later(COMING, text) == (meaning == "later")


def test_what_was_meant_for_a_version_that_never_came_is_due_in_the_next():
    rows = project(*({"fix_version": each} for each in ("1.20", "1.20-rc1", "1.19", "1.19.1", "0.9")))
    rows.releases[20:] = [rows.releases[20] | {"release_id": "2.0"}]
    assert decided(rows, release="2.0").blocking == ["B0", "B1"]


def test_fixing_a_bug_early_in_a_later_version_raises_no_doubt():
    rows = project({"severity": 3, "fix_version": "2.0"}, {"fix_version": "2.0", "fixed": days_ago(1)})
    assert decided(rows).decision == "ready"


def test_a_release_with_no_name_must_fix_whatever_has_not_shipped():
    rows = project({"fix_version": "1.20"}, {"fix_version": "1.19"}, {"fix_version": "2.0", "severity": 3})
    del rows.releases[20:]
    assert decided(rows, release="next").blocking == ["B0", "B2"]


@both_ways
def test_a_waiver_frees_one_bug_from_every_limit_and_is_said(way):
    rows = project({"severity": 3, "fix_version": COMING}, {"severity": 3})
    one = decided(rows, way, {"B0": "Only on the old page"})
    assert (one.decision_detail, one.listed["B0"].waiver) == (
        "1 critical defect open",
        "Only on the old page",
    )
    assert one.blocking == ["B1"] and "B0 is waived: Only on the old page." in one.decision_reasons
    both = decided(rows, way, {"B0": "Old page", "B1": "Agreed"}, max_open_defects=10)
    assert (both.decision, both.backlog.open_critical) == ("ready", 2)
    assert "no critical defect is open, apart from 2 waived" in both.decision_reasons


@pytest.mark.parametrize("report_id", ["b0", "1", "line 9"])
def test_a_waiver_that_matches_no_open_report_frees_nothing_and_is_reported(report_id):
    rows = project({"severity": 3, "fix_version": None}, {"severity": 3, "report_id": "line 9"})
    result = decided(rows, waivers={report_id: "Agreed"})
    assert result.blocking == ["B0", "line 9"]
    assert f"The waiver for {report_id} matches no open report" in result.decision_reasons
    assert "unmatched_waiver" in set(result.issues.problem)


@pytest.mark.parametrize("waivers", [{"B0": " "}, {"B0": True}, {"B": {"1": "dotted"}}, ["B0"]])
def test_a_waiver_needs_a_reason(waivers):
    with pytest.raises(ValidationError, match="Only on the old page"):
        settings_of(releases={"1.0": {"waivers": waivers}})


@both_ways
@pytest.mark.slow
def test_criticals_that_were_closed_without_a_fix_are_shown_and_can_be_limited(way):
    dropped = {"severity": 3, "filed": days_ago(60), "resolution": "Won't Fix", "version": None}
    rows = project(
        dropped | {"fixed": days_ago(2)},
        dropped | {"fixed": days_ago(5), "resolution": "Deferred", "version": COMING},
        dropped | {"fixed": days_ago(20)},
        dropped | {"fixed": days_ago(2), "severity": 2},
    )
    shown = decided(rows, way, tracker=None)
    assert (shown.decision, shown.unfixed_critical, shown.listed["B0"].is_open) == ("ready", 2, False)
    assert "2 critical defects were closed without a fix since the last release" in shown.decision_reasons
    limited = decided(rows, way, tracker=None, max_unfixed_critical=0)
    assert (limited.ship_reason, limited.blocking) == ("unfixed_critical", ["B0", "B1"])
    assert decided(rows, way, {"B0": "Agreed"}, None, max_unfixed_critical=1).decision == "ready"


def test_a_critical_that_was_deferred_on_an_unknown_day_may_count():
    rows = project({"severity": 3, "filed": days_ago(60), "status": "Deferred"})
    result = decided(rows, tracker=None, max_unfixed_critical=0)
    assert (result.decision, result.ship_reason) == ("cannot_tell", "unfixed_unknown")
    assert "This concerns 1 report: B0." in result.decision_reasons


@both_ways
def test_the_pace_and_the_burn_down_of_a_worked_case(way):
    fixed = [{"severity": 3, "filed": days_ago(50), "fixed": days_ago(age)} for age in (45, 30, 20, 10)]
    result = decided(
        project(*fixed, *[{"severity": 3, "filed": days_ago(x)} for x in (70, 70, 3)]), way, None, None
    )
    # Three fixes in six weeks. Three open in five days, and one new one in six weeks.
    assert result.fixes_per_week == pytest.approx(0.5)
    assert result.fixes_per_week_needed == pytest.approx(3 * 7 / 5 + 1 / 6)
    assert [each.open_reports for each in result.burn_down] == [2, 6, 5, 5, 4, 4, 3, 2, 3, None]
    assert result.probability_by_planned_end < 0.2 < 0.5 < result.probability_if_fixed
    assert f"the chance of being ready on {ship_day(20)} goes from" in result.way_to_ready


def test_the_chance_of_the_release_is_that_of_its_one_blocker():
    result = decided(
        project({"severity": 1, "fix_version": COMING, "filed": days_ago(7)}), max_open_critical=False
    )
    stays = result.listed["B0"].probability_open_on_ship_day
    assert 0.05 < stays < 0.8
    assert result.probability_by_planned_end == pytest.approx(1 - stays, abs=0.03)


def test_a_constant_rate_gives_the_exponential_law():
    rates, ages = ClosingRates(np.full(11, 0.25)), np.array([0.0, 3.0, 50.0])
    # The mean of exp(-0.5 exp(0.4 z)) over a standard normal z, by quadrature.
    z, weights = np.polynomial.hermite_e.hermegauss(40)
    expected = np.exp(-0.5 * np.exp(0.4 * z)) @ weights / math.sqrt(2 * math.pi)
    assert rates.chance_open(ages, ages + 2) == pytest.approx([expected] * 3, abs=0.005)
    outlasts = rates.ages_when_closed(ages, range(3)) > ages[:, None] + 2
    assert outlasts.mean(axis=1) == pytest.approx([expected] * 3, abs=0.03)


def test_criticals_that_are_left_alone_get_a_slower_rate_than_the_rest():
    result = decided(
        project(*[{"severity": 3, "filed": days_ago(x)} for x in (8, *range(20, 110, 3))]), tracker=None
    )
    major = next(each for each in result.listed.values() if each.severity == 2 and each.age_days == 8)
    assert result.listed["B0"].probability_open_on_ship_day > major.probability_open_on_ship_day + 0.1


def test_must_fix_bugs_go_at_the_pace_that_the_releases_others_went():
    ancient = [{"filed": days_ago(110)}] * 100
    fixed = [{"filed": days_ago(110), "fixed": days_ago(age)} for age in range(1, 41, 2)]

    def stays(marks):
        rows = project({"filed": days_ago(110), "fix_version": COMING}, *ancient, *(x | marks for x in fixed))
        return decided(rows).listed["B0"].probability_open_on_ship_day

    assert stays({"fix_version": COMING}) < stays({}) - 0.1


def test_two_whole_numbers_are_a_list_where_releases_have_such_names():
    rows = project({"severity": 3, "fix_version": "12,13"})
    rows.releases[20]["release_id"] = "12"
    assert decided(rows, release="12").open_must_fix == 1


@both_ways
@pytest.mark.slow
def test_a_must_fix_that_is_closed_as_a_duplicate_passes_its_mark_on(way):
    duplicate = {"fixed": days_ago(1), "resolution": "Duplicate", "fix_version": COMING}
    rows = project(
        {}, duplicate | {"duplicate_of": "B0", "fix_version": None}, duplicate | {"duplicate_of": "B1"}
    )
    assert decided(rows, way).blocking == ["B0"]
    for own, blocking in (("Backlog", ["B0"]), ("1.19", ["B0"]), ("1.21", [])):
        rows.problem_reports[-3]["fix_version"] = own
        assert decided(rows, way).blocking == blocking
    for row in (*rows.releases, *rows.problem_reports):
        row["project"] = "Library" if row.get("report_id") == "B0" else "Shop"
    rows.problem_reports[-3]["release_id"] = None
    assert decided(rows, way).blocking == ["B0"]


@both_ways
def test_a_critical_must_fix_from_an_old_version_that_is_dropped_counts(way):
    bug = {
        "severity": 3,
        "version": "1.10",
        "fix_version": COMING,
        "fixed": days_ago(1),
        "resolution": "Won't Fix",
    }
    assert decided(project(bug), way, max_unfixed_critical=0).blocking == ["B0"]


@both_ways
def test_a_critical_that_is_dropped_in_unknown_words_or_through_its_original_is_not_missed(way):
    closed = {"severity": 3, "fixed": days_ago(1)}
    unknown = decided(
        project(closed | {"resolution": "Abandoned"}), way, tracker=None, max_unfixed_critical=0
    )
    assert unknown.ship_reason == "unfixed_unknown"
    rows = project(
        closed | {"resolution": "Won't Fix", "version": "1.10"},
        closed | {"resolution": "Duplicate", "duplicate_of": "B0", "fixed": days_ago(2)},
    )
    assert decided(rows, way, tracker=None, max_unfixed_critical=0).blocking == ["B0"]


@pytest.mark.parametrize(("way", "release"), [("date", "1.19"), ("date", "1.12"), ("version", "1.21")])
def test_a_release_that_is_not_in_test_still_lists_its_blockers(way, release):
    rows = project({"severity": 3, "filed": days_ago(119), "fix_version": "1.21"})
    assert decided(rows, way, tracker=None, release=release, max_open_must_fix=0).blocking == ["B0"]
