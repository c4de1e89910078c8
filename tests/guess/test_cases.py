"""Files from which a new user gets the right values, at once or by following the advice."""

import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

from tests.support.advice import configure, fit, paste_columns

pytestmark = pytest.mark.slow

CASES = Path(__file__).parents[1] / "data" / "cases"
RUN = ("run", "--direct", "--as-of", "2026-12-21")


@pytest.fixture
def case(site):
    def enter(name):
        site.config.unlink()
        shutil.copytree(CASES / name, site.folder, dirs_exist_ok=True)

    return enter


def releases(site):
    columns = "release_id, defects_found, open_defects, open_critical"
    return site.query(f"SELECT {columns} FROM release_status ORDER BY 1")


@pytest.mark.parametrize(
    ("name", "right"),
    [
        ("close-date-unread", [("all", 30, 4, 0)]),
        ("log-without-status", [("all", 30, 4, 0)]),
        ("sent-back-keeps-close-date", [("1.0", 30, 3, 3)]),
        ("several-versions-in-a-cell", [("1.0", 20, 2, 2), ("2.0", 20, 2, 2)]),
        ("severity-heading-with-legend", [("all", 24, 4, 4)]),
        ("translated-duplicate-link", [("3.0", 18, 0, 0)]),
        ("version-placeholder-and-spelling", [("V4.2", 18, 0, 0)]),
    ],
)
def test_init_reads_it_right(case, site, srgm, name, right):
    case(name)
    srgm("init", "bugs.csv")
    assert "Question" not in srgm("check")
    srgm(*RUN)
    assert releases(site) == right


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("close-date-unread", 'resolved_at = "Close Date"'),
        ("sent-back-keeps-close-date", '"In QA" = "open_defect"'),
        ("severity-heading-with-legend", 'severity = "Severity (1 - Critical'),
        ("translated-duplicate-link", 'duplicate_of = "Внешняя'),
        ("version-column-not-offered", '"Iteration Path" to use it'),
        ("version-placeholder-and-spelling", """'No affected versions|Unknown', release = \"\""""),
    ],
)
def test_without_init_the_first_run_asks(case, site, srgm, name, line):
    case(name)
    site.config.write_text('[tracker]\nfile = "bugs.csv"\n')
    assert line in srgm(*RUN, status=2)
    assert line in srgm("check", status=2)


@pytest.mark.parametrize(
    ("name", "last_day", "reports"),
    [("id-offered-as-date", "2026-12-02", 30), ("javascript-dates", "2026-11-12", 20)],
)
def test_the_dates_of_filing(case, site, srgm, name, last_day, reports):
    case(name)
    srgm("init", "bugs.csv")
    assert re.search(r'reported_at = "[\w ]+"\n', site.config.read_text())
    srgm(*RUN)
    days = site.query("SELECT min(reported_on), max(reported_on), count(*) FROM report_classes")
    assert days == [("2026-10-05", last_day, reports)]


def test_gitlabs_json_goes_by_its_labels(case, site, srgm):
    case("gitlab-json-labels-unread")
    srgm("init", "issues.json")
    configure(site, "classify.statuses", closed="fixed")
    srgm(*RUN)
    assert site.query("SELECT severity, count(*), sum(is_open) FROM report_classes GROUP BY 1") == [(3, 8, 2)]


def test_rows_with_no_label_are_no_bugs(case, site, srgm):
    case("unlabelled-rows-count-as-bugs")
    assert re.search(r"\(no label\) +12 +left out", srgm("check"))
    srgm(*RUN)
    assert releases(site) == [("all", 3, 0, 0)]


def test_rows_with_no_type_are_a_question(case, site, srgm):
    case("unlabelled-rows-count-as-bugs")
    bugs = site.folder / "bugs.csv"
    bugs.write_text(bugs.read_text().replace("Labels", "Kind"))
    configure(site, "tracker.reports.columns", issue_type="Kind")
    assert "is empty in 12 rows" in srgm(*RUN, status=2)
    configure(site, "tracker.reports", untyped_are_bugs=False)
    srgm(*RUN)
    assert releases(site) == [("all", 3, 0, 0)]


def test_an_iteration_path_is_offered(case, site, srgm):
    case("version-column-not-offered")
    srgm("init", "bugs.csv")
    assert 'release_id = "?"  # "Iteration Path" to use it' in site.config.read_text()
    configure(site, "tracker.reports.columns", release_id="Iteration Path")
    srgm(*RUN)
    assert [row[:2] for row in releases(site)] == [("Kiosk\\Release 1.0", 15), ("Kiosk\\Release 2.0", 15)]


def test_only_the_chosen_columns_words_are_asked_for(case, site, srgm):
    case("words-of-unchosen-column")
    srgm("init", "bugs.csv")
    assert "classify" not in tomllib.loads(site.config.read_text())
    configure(site, "tracker.reports.columns", severity="sv")
    srgm(*RUN)
    assert releases(site) == [("all", 30, 0, 0)]


@pytest.mark.parametrize("name", ["release-date-unread", "release-list-matches-nothing"])
def test_a_list_of_releases_is_read_by_the_advice(case, site, srgm, name):
    case(name)
    paste_columns(site, srgm(*RUN, status=2))
    srgm(*RUN)
    assert str(site.status("7").qa_end) == "2026-07-10"
    periods = "SELECT release_id, period, count(*) FROM report_classes GROUP BY 1, 2 ORDER BY 1, 2"
    assert site.query(periods) == [("7", "field", 6), ("7", "test", 14), ("8", "test", 20)]


@pytest.mark.parametrize(
    ("name", "file", "message"),
    [
        ("export-without-dates", "bugs.csv", "Export it again with the column Created Date."),
        ("swapped-day-month-cells", "bugs.xlsx", "probably swapped their day and month"),
    ],
)
def test_init_names_what_is_wrong_with_a_file(case, site, srgm, name, file, message):
    case(name)
    assert message in srgm("init", file, status=2)
    assert not site.config.exists()


def test_init_advises_its_own_option_for_the_sheet(case, site, srgm):
    case("init-sheet-advice")
    srgm(*shlex.split(re.search(r"`srgm (.+?)`", srgm("init", "bugs.xlsx", status=2))[1]))
    assert tomllib.loads(site.config.read_text())["tracker"]["reports"]["sheet"] == "Web"


def test_a_count_is_not_offered_as_the_time(case, srgm):
    case("count-column-offered-as-time")
    rows, _ = srgm(
        "fit", "series.csv", "--defects-column", "s", "--defects-are", "cumulative", "--format", "json"
    )
    assert [round(row["total_defects"], 1) for row in rows] == [76.9, 51.7]


def test_failure_times_are_not_taken_for_counts(case, site, srgm):
    case("failure-times-read-as-counts")
    assert "change its heading to failure_time" in srgm("fit", "series.csv", status=2)
    series = site.folder / "series.csv"
    series.write_text(series.read_text().replace("failures", "failure_time"))
    assert fit(srgm, "series.csv")[0] == (24, 27.0)


@pytest.mark.parametrize(
    "name", ["category", "labels", "one-severity-cell", "product", "retest", "root-cause"]
)
def test_a_configuration_that_ran_before_still_runs(case, site, srgm, name):
    case("ran-before")
    site.config.write_text(f'[tracker]\nfile = "{name}.csv"\n')
    srgm(*RUN)
    assert site.query("SELECT release_id, count(*) FROM report_classes GROUP BY 1") == [("2.0", 30)]
    assert "Question: " in srgm("check")
