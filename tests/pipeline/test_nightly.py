from datetime import date, datetime, timedelta
from itertools import product

import pytest

from srgm_engine.demo.rows import TrackerRows, woods_weeks
from srgm_engine.errors import SrgmError, UsageError
from srgm_engine.pipeline import fitting
from srgm_engine.publish.status import read_status
from tests.support.site import HEADLINE_ONLY, Site, add_log, add_report, after_week, at, release_rows
from tests.support.trackers import outlook

DEFECTS = [28, 24, 20, 18, 16, 13, 11, 10]
TONIGHT = after_week(8)


def two_releases():
    return release_rows(DEFECTS[1:], release_id="2.0", rows=release_rows(DEFECTS))


def of_release(tables, release_id):
    return {name: [row for row in rows if row[0] == release_id] for name, rows in tables.items()}


def test_pending_reports_do_not_make_a_release_look_finished(site):
    """Wood's Release 2 after week 12, with only every fifth report of the last two weeks analysed.

    There is one release for each choice of that fifth, and one more in which the others are left out.
    """
    weeks, rows = woods_weeks()["R2"][:12], TrackerRows()
    for case, fifth in product(("pending", "ignored"), range(5)):
        name = f"{case} {fifth}"
        release_rows([0] * 12, [week.hours for week in weeks], name, rows)
        for number, week in enumerate(weeks, 1):
            for index in range(week.reports):
                if number <= 10 or index % 5 == fifth:
                    add_report(rows, name, at(number), "Fixed" if index < week.defects else "Duplicate")
                elif case == "pending":
                    add_report(rows, name, at(number), None)
    site.load(rows)
    site.run(after_week(12))
    residuals = "SELECT residual_defects FROM release_status WHERE release_id LIKE '{}%'"
    once_analysed = 181.73 - 100
    assert site.column(residuals.format("pending")) == pytest.approx([once_analysed] * 5, rel=0.1)
    assert max(site.column(residuals.format("ignored"))) < 0.75 * once_analysed


def test_every_row_is_used_or_excluded_for_a_reason(each_site):
    rows = release_rows(DEFECTS)
    no_date = add_report(rows, "1.0", None)["report_id"]
    stray = add_report(rows, "9.9", at(2))["report_id"]
    add_report(rows, "1.0", at(9))
    add_log(rows, "1.0", at(2), -5)
    add_log(rows, "1.0", at(0), 5)
    each_site.load(rows)
    each_site.run(TONIGHT)

    read = 1 + len(rows.problem_reports) + len(rows.test_hours)
    assert each_site.query("SELECT rows_read, rows_used, rows_excluded FROM runs") == [(read, read - 5, 5)]
    assert sum(each_site.column("SELECT row_count FROM run_counts")) == read
    assert sorted(each_site.query("SELECT source, source_id FROM data_issues WHERE excluded")) == [
        ("problem_reports", str(no_date)),
        ("problem_reports", str(stray)),
        ("test_hours", "10"),
        ("test_hours", "9"),
    ]
    assert (each_site.status().defects_found, each_site.status().cum_hours) == (sum(DEFECTS), 800)


def test_weeks_follow_the_configured_time_zone(site):
    site.configure(HEADLINE_ONLY + '[calendar]\ntimezone = "Asia/Tokyo"')
    rows = release_rows([0, 0])
    for _ in range(3):
        add_report(rows, "1.0", datetime(2024, 1, 7, 20))
    site.load(rows)
    # Sunday 20:00 in UTC is Monday morning in Tokyo; without a zone it is Sunday there.
    site.edit_tracker("UPDATE problem_reports SET reported_at = '2024-01-07T20:00:00Z' WHERE report_id = 1")
    site.run(after_week(2))
    assert site.column("SELECT defects FROM weekly_metrics ORDER BY week") == [2, 1]


@pytest.mark.slow
def test_defects_of_weeks_without_hours_are_not_lost(tmp_path):
    totals = []
    for name, defects, hours in (
        ("gaps", [28, 10, 14, 20, 18, 16, 10, 3], [100, 0, 100, 100, 100, 100, 100, 0]),
        ("joined", [28, 24, 20, 18, 16, 13], 100),
    ):
        site = Site(tmp_path / name)
        site.load(release_rows(defects, hours))
        site.run(after_week(len(defects)))
        totals.append(site.status().total_defects)
    assert totals[0] == pytest.approx(totals[1]) == pytest.approx(200, rel=0.05)


def test_releases_without_data_are_published_too(each_site):
    rows = TrackerRows(releases=[{"release_id": "empty"}, {"release_id": "next", "qa_start": after_week(20)}])
    each_site.load(rows)
    each_site.run(TONIGHT)
    assert each_site.query(
        "SELECT release_id, phase, total_defects, state FROM release_status ORDER BY 1"
    ) == [
        ("empty", "planned", None, "too_early"),
        ("next", "planned", None, "too_early"),
    ]


def test_an_empty_tracker_is_an_empty_warehouse(site):
    site.load(TrackerRows())
    assert site.run(TONIGHT).totals["rows_read"] == 0


@pytest.mark.slow
def test_repeating_a_run_changes_nothing_and_fits_nothing(each_site):
    each_site.load(two_releases())
    each_site.run(TONIGHT)
    before = each_site.current_rows()
    histories = "SELECT (SELECT count(*) FROM prediction_history), (SELECT count(*) FROM forecast_history)"
    counts = each_site.query(histories)
    assert each_site.run(TONIGHT).totals["releases_fitted"] == 0
    assert each_site.run(TONIGHT, full=True).totals["releases_fitted"] == 2
    assert each_site.current_rows() == before
    assert each_site.query(histories) == counts
    assert counts[0][0] == 2


@pytest.mark.slow
def test_a_nightly_run_always_equals_a_full_one(each_site):
    each_site.configure('[releases."3.0"]\nmodel = "multi_stage"\ncontinues = "1.0"')
    rows = release_rows(
        [0] * 8 + [9, 7, 6, 4, 3], [0] * 8 + [100] * 5, "3.0", two_releases(), qa_start=after_week(8)
    )
    each_site.load(rows)
    night = after_week(13)
    each_site.run(night)
    # Release 3.0 learns from the other two.
    edits = [
        ("UPDATE problem_reports SET resolution = 'Invalid' WHERE report_id = 150", 2),
        ("UPDATE problem_reports SET resolution = 'Done' WHERE report_id = 151", 0),
        ("DELETE FROM problem_reports WHERE report_id = 3", 2),
        (
            "INSERT INTO test_hours VALUES (99, '2.0', '2024-01-10', 7, NULL, NULL, NULL)",
            2,
        ),
        ("UPDATE problem_reports SET release_id = '2.0' WHERE report_id IN (4, 5)", 3),
        ("DELETE FROM releases WHERE release_id = '2.0'", 1),
    ]
    for statement, refitted in edits:
        each_site.edit_tracker(statement)
        assert each_site.run(night).totals["releases_fitted"] == refitted, statement
        nightly = each_site.current_rows()
        if statement == edits[-1][0]:
            left = {name for name, own in of_release(nightly, "2.0").items() if own}
            assert left == {"decision_history", "departed_releases"}
        each_site.run(night, full=True)
        assert nightly == each_site.current_rows(), statement
    assert each_site.run(night + timedelta(days=1)).totals["releases_fitted"] == 0
    assert each_site.run(night + timedelta(days=7)).totals["releases_fitted"] == 2


@pytest.mark.slow
def test_a_failing_release_keeps_its_rows_and_stops_no_other(each_site, monkeypatch):
    each_site.load(two_releases())
    each_site.run(after_week(6))
    before = of_release(each_site.current_rows(), "2.0")
    real = fitting.forecast_releases

    def broken(jobs):
        if any(job.series.release_id == "2.0" for job in jobs):
            raise ZeroDivisionError("a fault of ours")
        return real(jobs)

    with monkeypatch.context() as patch:
        patch.setattr(fitting, "forecast_releases", broken)
        (problem,) = each_site.run(after_week(7)).problems
    after = of_release(each_site.current_rows(), "2.0")
    assert [name for name in before if before[name] != after[name]] == ["release_summary"]
    assert "2.0" in problem and "1.0" not in problem
    assert (each_site.status("1.0").week, each_site.status("2.0").week) == (7, 6)
    assert "a fault of ours" in each_site.status("2.0").error
    (mail,) = each_site.outbox()
    assert problem in mail.get_content()

    assert each_site.run(after_week(7)).problems == []
    assert (each_site.status("2.0").week, each_site.status("2.0").error) == (7, None)
    assert each_site.column("SELECT status FROM runs ORDER BY run_id") == [
        "succeeded",
        "partial",
        "succeeded",
    ]


@pytest.mark.slow
def test_a_run_for_one_release_leaves_the_others(site):
    site.load(two_releases())
    site.run(after_week(6))
    before = of_release(site.current_rows(), "1.0")
    site.run(after_week(7), releases=("2.0",))
    assert of_release(site.current_rows(), "1.0") == before
    assert site.status("2.0").week == 7
    with pytest.raises(UsageError, match=r'"2\.1".*"2\.0"'):
        site.run(after_week(7), releases=("2.1",))
    assert site.column("SELECT status FROM runs ORDER BY run_id")[-1] == "refused"
    assert read_status(site.settings.warehouse)[2].status == "succeeded"


@pytest.mark.slow
def test_an_earlier_date_needs_a_flag_and_raises_no_alert(site):
    site.load(release_rows(DEFECTS))
    site.run(TONIGHT)
    with pytest.raises(UsageError, match="--allow-earlier"):
        site.run(after_week(5))
    assert site.status().state == "stable"
    site.run(after_week(5), allow_earlier=True)
    assert (site.status().week, site.status().state, site.alerts(), site.outbox()) == (5, "too_early", [], [])


def test_the_future_is_refused(site):
    with pytest.raises(UsageError, match="in the future"):
        site.run(date.today() + timedelta(days=5))


@pytest.mark.parametrize(
    "statement",
    [
        "DELETE FROM problem_reports",
        "DELETE FROM problem_reports WHERE report_id > 50",
        "UPDATE problem_reports SET reported_at = NULL",
        "DELETE FROM test_hours",
        "DELETE FROM releases",
    ],
)
@pytest.mark.slow
def test_a_tracker_that_lost_most_rows_does_not_wipe_the_warehouse(each_site, statement):
    each_site.load(release_rows(DEFECTS))
    each_site.run(TONIGHT)
    before = each_site.current_rows()
    each_site.edit_tracker(statement)
    for _ in range(2):
        with pytest.raises(SrgmError, match="--allow-shrink"):
            each_site.run(TONIGHT)
    assert each_site.current_rows() == before
    each_site.run(TONIGHT, allow_shrink=True)
    assert each_site.current_rows() != before


def test_a_section_for_no_release_is_a_data_issue(site):
    site.configure(HEADLINE_ONLY + '[releases."1.00"]\nplanned_hours = 5')
    site.load(release_rows(DEFECTS))
    site.run(TONIGHT)
    assert site.query("SELECT source, source_id FROM data_issues") == [("configuration", "1.00")]


@pytest.mark.slow
def test_any_text_survives_the_warehouse(each_site):
    names = ["<script>", "a,\"b\"'c'", "two\nlines", "\\.", "\\N", "NULL", "日本語", "100%", "3.10", "3.1"]
    rows = TrackerRows()
    for name in names:
        release_rows([1], release_id=name, rows=rows)
    each_site.load(rows)
    for _ in range(2):
        each_site.run(after_week(1), full=True)
        assert sorted(each_site.column("SELECT release_id FROM report_classes")) == sorted(names)


@pytest.mark.slow
def test_allowing_one_release_to_shrink_keeps_the_guard_for_the_rest(site):
    site.load(two_releases())
    site.run(TONIGHT)
    site.edit_tracker("DELETE FROM problem_reports")
    site.run(TONIGHT, releases=("1.0",), allow_shrink=True)
    with pytest.raises(SrgmError, match="--allow-shrink"):
        site.run(TONIGHT)


@pytest.mark.slow
def test_a_placeholder_for_no_link_makes_no_duplicates(site):
    site.load(release_rows(DEFECTS))
    for placeholder in ("0", "-1", "N/A", "none", "NULL", "-"):
        site.edit_tracker(f"UPDATE problem_reports SET duplicate_of = '{placeholder}'")
        site.run(TONIGHT)
        assert site.status().defects_found == sum(DEFECTS), placeholder
    site.edit_tracker("UPDATE problem_reports SET duplicate_of = 'keine'")
    with pytest.raises(SrgmError, match=r"140 of 140 .*'keine'.* duplicate_of"):
        site.run(TONIGHT)


def test_a_ship_date_says_so_when_it_assumes_that_paused_testing_resumes():
    outlooks = [outlook(release_rows([*DEFECTS, 8, 7]), after_week(week)) for week in (10, 13)]
    assert all(each.ship_date for each in outlooks)
    paused = ["No testing is logged for the last 3 weeks" in each.ship_note for each in outlooks]
    assert paused == [False, True]
