import csv
import re
import shutil
import subprocess
from datetime import timedelta

import pytest
import sqlalchemy as sa

from srgm_engine.demo.rows import TrackerRows
from srgm_engine.errors import SrgmError
from srgm_engine.report import site as report_site
from srgm_engine.report.pages import page_name, page_url
from srgm_engine.report.site import write_report
from tests.support.pages import HOSTILE_NAMES, SETTLING, hostile_rows, read_page, run_demo
from tests.support.site import HEADLINE_ONLY, SRGM, Site, add_report, after_week, at, engine_for, release_rows
from tests.support.words import has_figures

pytestmark = pytest.mark.slow


def report(site):
    return write_report(site.settings, site.folder / "report").parent


def report_on(site, rows, week):
    site.load(rows)
    site.run(after_week(week))
    return report(site)


def edit_warehouse(site, statement):
    with engine_for(site.warehouse_url).begin() as connection:
        connection.execute(sa.text(statement))


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("demo"))
    run_demo(site, '[report]\nfolder = "report"')
    return site.folder / "report"


def test_the_overview_puts_the_release_that_needs_attention_first(demo):
    page = read_page(demo)
    assert re.search(r"The coming release needs attention", page.text)
    # Wood's weeks 18 to 23 have 1,326 test hours, and week 24 has 662.
    assert re.search(
        r"Lost stability. In week 24 .* from 232 to 259 .* 3.0 times the usual testing", page.text
    )
    pages = [link for link in page.links if link.startswith("release-")]
    assert pages == [page_name(name) for name in ("R2+R3", "R4", "R3", "R2", "R1")]
    assert all((demo / name).exists() for name in pages)


def test_a_finished_release_shows_woods_figures(demo):
    text = read_page(demo, "R4").text
    assert "Defects found 42 In 19 weeks and 11,305 test hours." in text
    assert "The predicted total of 53 has settled. Stable does not mean right" in text
    assert "which leaves 11 not yet found. The curve's own 90% range for the total is 47 to 59" in text
    assert "That year brought 9 defects" in text
    unfolded = text.split("For engineers")[0]
    assert not re.search("(?i)likely left|predicted total|settled", unfolded)
    assert "80%" not in text and "ot met" not in text
    assert "Weibull plot" not in text


def test_a_release_in_test_has_every_chart_and_marks_doubtful_totals(demo):
    page = read_page(demo, "R2+R3")
    assert page.tags.count("figure") == 9
    assert "Do not rely on the predicted total of 259" in page.text
    assert "maximum likelihood far extrapolation 415 240 or more" in page.text
    assert "settled" not in page.text.split("For engineers")[0]
    # That curve levels off at 142, with 148 found.
    assert re.search(r"Set apart \(a total below the defects found\):[^.]*Delayed S", page.text)
    assert re.search(r" 23 \S+ 422 7 [\d ]+ 232 Stable 24 \S+ 662 8 [\d ]+ 259 Not stable", page.text)
    assert "A different total: as given by the team, not estimated Weibull arrival" in page.text


def test_the_report_is_the_same_on_both_databases_and_across_batches(each_site, monkeypatch):
    monkeypatch.setattr(report_site, "_BATCH", 1)
    rows = release_rows(SETTLING, release_id="3.10", rows=release_rows([5] * 12, release_id="3.9"))
    for _ in range(4):
        add_report(rows, "3.9", at(2), resolution="Frobnicated")
    folder = report_on(each_site, rows, 12)
    assert has_figures(read_page(folder, "3.10").text, 93, 12, 1200)
    assert "Data issues None" in read_page(folder, "3.10").text
    for page in (read_page(folder, "3.9"), read_page(folder)):
        assert "Unknown resolution in problem reports" in page.text
        assert has_figures(page.text, 154, 155, 156, 4)
    # Its defects are not getting rarer, so more are at stake.
    assert read_page(folder).text.index("3.9") < read_page(folder).text.index("3.10")


@pytest.mark.parametrize(
    ("defects", "hours", "mark"),
    [
        ([10, 10, 9, 9, 9, 8], 100, "far extrapolation"),
        ([40, 10, 2, 0, 0, 0, 0, 0, 0, 0, 0, 15], 100, "below the defects found"),
        (SETTLING, 0, "calendar time"),
        ([1, 2, 4, 8, 16], 100, "the curve does not level off"),
        ([3, 4], 100, "too few data"),
    ],
)
def test_a_doubtful_total_is_marked_and_kept_off_the_overview(site, defects, hours, mark):
    folder = report_on(site, release_rows(defects, hours), len(defects))
    assert "Predicted total" not in read_page(folder).text
    assert mark in read_page(folder, "1.0").text.split("Model comparison")[0]


def test_a_headline_total_of_another_kind_is_marked(site):
    site.configure(HEADLINE_ONLY + 'model = "weibull_arrival"')
    folder = report_on(site, release_rows(SETTLING, expected_defects=120), 12)
    assert "total of 120 (total as given by the team, not estimated)" in read_page(folder, "1.0").text


def test_a_release_that_continues_another_keeps_its_own_count(site):
    rows = release_rows(SETTLING, release_id="0.9")
    for row in rows.problem_reports + rows.test_hours:
        row["reported_at" if "reported_at" in row else "logged_at"] -= timedelta(weeks=12)
    rows.releases[0] |= {"qa_start": after_week(-12), "qa_end": after_week(0) - timedelta(days=1)}
    site.configure(HEADLINE_ONLY + '[releases."1.0"]\nmodel = "multi_stage"\ncontinues = "0.9"')
    folder = report_on(site, release_rows([15, 11, 8, 6, 4, 3], rows=rows), 6)
    assert has_figures(read_page(folder).text, 47, 93)
    assert has_figures(read_page(folder, "1.0").text, 47, 6, 600)
    (further,) = site.column("SELECT cum_median FROM forecasts WHERE week = 7")
    query = "SELECT forecast_defects FROM curve_against_actuals WHERE is_forecast AND week = 7"
    assert site.column(query) == [47 + further]


def test_a_ship_date_after_the_planned_end_needs_attention(site):
    site.configure(HEADLINE_ONLY + "[criteria]\nmin_share_found = 0.8")
    folder = report_on(site, release_rows(SETTLING[:7], planned_end=after_week(7)), 7)
    status, text = site.status(), read_page(folder, "1.0").text
    assert status.ship_date > after_week(7)
    assert re.search(f"{status.ship_date}.{{0,30}}{status.ship_date_low}", text)
    assert "Planned end at risk" in read_page(folder).text


def test_failed_left_out_and_silent_releases_need_attention(site):
    rows = None
    for name in ("broken", "left out", "sound"):
        rows = release_rows(SETTLING, release_id=name, rows=rows)
    site.load(release_rows(SETTLING[:9], release_id="silent", rows=rows))
    site.run(after_week(11))
    site.configure(HEADLINE_ONLY + '[releases.broken]\nmodel = "multi_stage"\ncontinues = "missing"')
    site.run(after_week(12), releases=("broken", "sound", "silent"))
    folder = report(site)
    overview = read_page(folder).text
    assert re.search(r"\b3 of 4 coming releases need attention. The last run failed for 1 release", overview)
    assert overview.index("broken") < overview.index("left out")
    assert f"Last run failed. The figures are from {after_week(11)}." in read_page(folder, "broken").text
    assert f"Not up to date. The figures are from {after_week(11)}." in read_page(folder, "left out").text
    assert f"has arrived since {at(9).date()}" in read_page(folder, "silent").text


def test_old_figures_and_a_failed_run_are_announced_on_every_page(site):
    folder = report_on(site, release_rows(SETTLING), 12)
    assert "These figures are old" not in read_page(folder).text
    edit_warehouse(site, "UPDATE release_summary SET published_at = datetime('now', '-121 hours')")
    assert re.search(r"These figures are old.{0,60}\b5 days", read_page(report(site), "1.0").text)
    site.edit_tracker("DROP TABLE problem_reports")
    with pytest.raises(SrgmError):
        site.run(after_week(13))
    assert "The last run failed" in read_page(report(site)).text
    assert "The last run failed" in read_page(folder, "1.0").text


def test_releases_with_nothing_to_show_get_a_page_without_charts(site):
    rows = TrackerRows()
    rows.releases += [{"release_id": "undated"}, {"release_id": "next", "qa_start": after_week(30)}]
    release_rows([0] * 6, release_id="clean", rows=rows)
    release_rows(SETTLING[:6], release_id="never published", rows=rows)
    site.configure(HEADLINE_ONLY + '[releases."never published"]\nmodel = "multi_stage"\ncontinues = "x"')
    folder = report_on(site, rows, 6)
    for name in ("undated", "next", "clean", "never published"):
        page = read_page(folder, name)
        assert "figure" not in page.tags
        assert "None" not in page.text.replace("None in this release", "").replace("None are set", "")
    assert "It has never been published" in read_page(folder).text


def test_the_field_count_of_a_running_year_is_called_open(site):
    rows = release_rows(SETTLING, qa_end=after_week(12) - timedelta(days=1))
    for _ in range(80):
        add_report(rows, "1.0", at(14))
    folder = report_on(site, rows, 15)
    text = read_page(folder, "1.0").text
    assert has_figures(text, 21, 80) and "above the range" in text
    assert "can still rise" in text
    assert "More defects after release than forecast" in read_page(folder).text
    assert "No release is planned or in test." in read_page(folder).text


def test_a_trackers_text_stays_text(site):
    folder = report_on(site, hostile_rows(), 13)
    assert len(list(folder.glob("*.html"))) == len(HOSTILE_NAMES) + 2
    assert len({page_name(name).casefold() for name in HOSTILE_NAMES}) == len(HOSTILE_NAMES)
    for name in HOSTILE_NAMES:
        page, shown = read_page(folder, name), " ".join(name.replace("\u202e", "").split())
        for tags in (page.tags, read_page(folder).tags):
            # The one script is the page's own, by which it expires.
            assert "img" not in tags and tags.count("script") == 1
        assert f"Release {shown} In test" in page.text
        assert shown in page.text.split("in the component")[1].split("Model comparison")[0]
        assert "\u202e" not in page.text


def test_the_page_of_a_release_that_is_gone_goes_too(site):
    folder = report_on(site, release_rows(SETTLING, release_id="2.0", rows=release_rows(SETTLING)), 12)
    shutil.copy(folder / page_name("2.0"), folder / "release-kept.html")
    for table in ("releases", "problem_reports", "test_hours"):
        site.edit_tracker(f"DELETE FROM {table} WHERE release_id = '2.0'")
    site.run(after_week(12), full=True)
    assert {path.name for path in report(site).iterdir()} == {
        "index.html",
        page_name("1.0"),
        page_name("", "project"),
        "release-kept.html",
    }


def test_the_command_writes_the_report_or_says_what_is_missing(site):
    unplaced = site.srgm("report")
    assert (unplaced.returncode, "--out DIR" in unplaced.stderr) == (2, True)
    site.load(release_rows(SETTLING))
    site.run(after_week(12))
    done = subprocess.run(
        [SRGM, "report", "--config", site.config, "--out", site.folder / "a" / "b"],
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stdout) == (0, f"{site.folder / 'a' / 'b' / 'index.html'}\n")
    assert "No coming release needs attention" in read_page(site.folder / "a" / "b").text


@pytest.mark.parametrize("ending", ["", "/", "/index.html", "/index.html#guide"])
def test_a_page_is_found_from_either_form_of_the_reports_address(ending):
    assert page_url(f"https://example.org/qa{ending}", "a.html") == "https://example.org/qa/a.html"


@pytest.mark.parametrize(
    ("counts", "week", "answer"),
    [([9, 6], 2, "Too early"), ([5, 6, 7, 8, 9], 5, "No total yet"), ([9, 6], 20, "Never settled")],
)
def test_too_early_is_said_only_where_waiting_may_help(site, counts, week, answer):
    folder = report_on(site, release_rows(counts, release_id="1.0"), week)
    assert f"Believable yet? {answer}" in read_page(folder, "1.0").text


def test_criteria_that_are_met_before_the_total_settles_are_explained(site):
    rows = release_rows([90, 50, 25, 12, 6, 3, 1, 1, 0, 0, 0, 0], release_id="1.0")
    add_report(rows, "1.0", at(12), "Invalid")
    site.configure(HEADLINE_ONLY + "[stability]\nwindow = 20")
    text = read_page(report_on(site, rows, 12), "1.0").text
    assert "Ready by the default criteria" in text and "can be met before the predicted total settles" in text


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_every_data_issue_and_open_report_can_be_downloaded(each_site):
    rows = release_rows(SETTLING)
    for _ in range(30):
        add_report(rows, "1.0", at(2), resolution="Frobnicated", component="=cmd|'/c calc'!A1;+1")
    folder = report_on(each_site, rows, 12)
    ids = {str(each["report_id"]) for each in rows.problem_reports[-30:]}
    assert {"srgm-data-issues.csv", "srgm-reports.csv"} <= set(read_page(folder, "1.0").links)
    assert "srgm-data-issues.csv" in read_page(folder).links
    assert {row["source_id"] for row in read_csv(folder / "srgm-data-issues.csv")} == ids
    reports = read_csv(folder / "srgm-reports.csv")
    assert {row["report_id"] for row in reports} == ids
    assert {(row["as_of"], row["component"]) for row in reports} == {
        (str(after_week(12)), "'=cmd|'/c calc'!A1;'+1")
    }

    (folder / "srgm-reports.csv").write_text("as a spreadsheet program saved it")
    assert read_csv(report(each_site) / "srgm-reports.csv") == reports

    each_site.edit_tracker("UPDATE problem_reports SET resolution = 'Fixed'")
    each_site.run(after_week(12))
    assert not list(report(each_site).glob("*.csv"))


def test_a_shipped_release_with_too_many_defects_is_named_in_its_fold(site):
    rows = release_rows([9] * 30, release_id="2.0")
    release_rows(SETTLING, rows=rows, qa_end=after_week(12) - timedelta(days=1))
    for _ in range(80):
        add_report(rows, "1.0", at(14))
    text = read_page(report_on(site, rows, 30)).text
    assert "No coming release needs attention" in text
    assert "1 finished release, with unexpectedly many defects after release in 1.0" in text
