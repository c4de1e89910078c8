"""Files as people have them. Each gives the right values, at once or by following the refusal's advice."""

import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

from srgm_engine.files import limits
from tests.support.advice import DAY, advice, configure, fit, paste_columns, read, run

pytestmark = pytest.mark.slow

CASES = Path(__file__).parents[1] / "data" / "cases"


@pytest.fixture
def case(site):
    def enter(name):
        shutil.copytree(CASES / name, site.folder, dirs_exist_ok=True)

    return enter


@pytest.mark.parametrize(
    ("name", "file", "right"),
    [
        ("month-labels-refused", "month-year.csv", (71, 84.1)),
        ("month-labels-refused", "month-day.csv", (71, 84.1)),
        ("month-labels-refused", "yearweek.csv", (71, 83.9)),
        ("summary-rows-counted", "overall.csv", (71, 84.1)),
        ("summary-rows-counted", "to-date.csv", (71, 84.1)),
        ("summary-rows-counted", "average.csv", (71, 84.1)),
        ("hours-column-ignored", "two-row-header.xlsx", (71, 73.0)),
    ],
)
def test_a_series_is_read(case, srgm, name, file, right):
    case(name)
    assert fit(srgm, file)[0] == right


@pytest.mark.parametrize(
    ("name", "file", "right"),
    [
        ("failures-beats-bugs", "weekly.csv", (71, 84.1)),
        ("hours-column-ignored", "french.csv", (71, 73.0)),
        ("hours-column-ignored", "person-days.csv", (71, 73.0)),
    ],
)
def test_a_series_is_read_by_the_advice(case, srgm, name, file, right):
    case(name)
    assert fit(srgm, file, *advice(srgm("fit", file, status=2)))[0] == right


def test_fit_names_its_columns_and_hints_at_execution_time(case, srgm):
    case("csfrat-effort-column")
    _, notes = fit(srgm, "data.csv", "--method", "ml")
    assert (
        "read 'FC' as defects (per-period), 'T' as test time (cumulative). Not used: 'E', 'F', 'C'." in notes
    )
    assert fit(srgm, "data.csv", "--method", "ml", *advice(notes))[0][1] == 45.1


def test_casre_files(case, site, srgm):
    case("casre-dat")
    assert fit(srgm, "counts.dat", "--method", "ml")[0] == (52, 58.0)
    assert "Add a header line just above them" in srgm("fit", "plain.dat", status=2)
    plain = site.folder / "plain.dat"
    plain.write_text(plain.read_text().replace("  1\t9", "week\tdefects\n  1\t9"))
    assert fit(srgm, "plain.dat", "--method", "ml")[0] == (52, 58.0)


@pytest.mark.parametrize(
    ("name", "file", "message"),
    [
        ("layout-message", "weeks-across.csv", "periods across the columns"),
        ("layout-message", "weeks-across-2.csv", "periods across the columns"),
        ("layout-message", "two-row-severity.xlsx", "under two header rows"),
        ("layout-message", "per-severity.csv", "counts in several columns ('Critical', 'Major', 'Minor')"),
        ("layout-message", "dates-only.csv", "`srgm init dates-only.csv`"),
        ("period-column-unchecked", "newest-first.csv", "with the oldest first"),
        ("period-column-unchecked", "gaps-commencing.csv", "follows '2024-01-29'"),
        ("period-column-unchecked", "gaps-week-labels.csv", "follows '2024-01-29'"),
    ],
)
def test_a_layout_is_named(case, srgm, name, file, message):
    case(name)
    assert message in srgm("fit", file, status=2)


def test_the_advice_on_layouts_works(case, site, srgm):
    case("layout-message")
    for name in ("weeks-across.csv", "weeks-across-2.csv"):
        pd.read_csv(site.folder / name, header=None).T.to_csv(site.folder / name, header=False, index=False)
        assert fit(srgm, name)[0] == (71, 84.1)
    table = pd.read_csv(site.folder / "per-severity.csv")
    table.eval("defects = Critical + Major + Minor").to_csv(site.folder / "per-severity.csv", index=False)
    assert fit(srgm, "per-severity.csv")[0] == (71, 84.1)
    site.config.unlink()
    srgm("init", "dates-only.csv")
    assert run(site, srgm)[1] == 71


EXPORTS = {
    "azure-devops-export": (3, 0, 2, 6),
    "github-json": (4, 0, 0, 0),
    "github-state-column": (8, 2, 0, 0),
    "jira-closed-no-resolution": (6, 1, 0, 0),
    "jira-custom-bug-types": (8, 0, 0, 4),
    "jira-done-but-rejected": (4, 0, 6, 0),
    "jira-export-without-key": (6, 1, 0, 0),
    "jira-polish-months": (0, 12, 0, 0),
    "jira-spanish-headers": (3, 0, 0, 8),
    "mantis-export": (5, 2, 2, 0),
    "utf8-one-stray-byte": (6, 0, 0, 0),
}


@pytest.mark.parametrize(
    ("name", "config"),
    [
        *((name, config) for name in EXPORTS for config in ("srgm.toml", "init")),
        *((name, "workaround.toml") for name in EXPORTS if (CASES / name / "workaround.toml").exists()),
    ],
)
def test_an_export_is_read(case, site, srgm, name, config):
    case(name)
    if config == "init":
        site.config.unlink()
        srgm("init", next(site.folder.glob("bugs.*")).name)
        found = run(site, srgm)
    else:
        (site.folder / config).replace(site.config)
        found = read(site)
    assert found[:4] == EXPORTS[name]


def test_mantis_versions_and_polish_months(case, site, srgm):
    case("mantis-export")
    run(site, srgm)
    by_release = "SELECT release_id, sum(defects), sum(pending) FROM weekly_metrics GROUP BY 1 ORDER BY 1"
    assert site.query(by_release) == [("Shop 1.0", 3, 0), ("Shop 2.0", 2, 2)]
    case("jira-polish-months")
    assert re.search(r"all +dormant +2025-02-13 +2025-02-24", srgm("check"))


def test_an_own_log_is_read_by_the_lines_to_paste(case, site, srgm):
    case("own-log-columns-ignored")
    message = srgm("run", "--direct", status=2)
    assert "'Priority' is not read, but looks like the severity" in message
    paste_columns(site, message)
    log = pd.read_csv(site.folder / "bugs.csv").query("Priority != 'Low'")
    smoke = log.State.isin(["Duplicate", "Rejected"]).sum()
    assert run(site, srgm, "2024-02-19")[:3] == (
        (log.State == "Fixed").sum(),
        (log.State == "Open").sum(),
        smoke,
    )
    assert site.column("SELECT release_id FROM release_status ORDER BY 1") == ["1.0", "2.0"]
    configure(
        site, "tracker.reports", columns=dict.fromkeys(["release_id", "severity", "status", "resolution"], "")
    )
    assert "Not used: Found in, Priority, State." in srgm("check")


@pytest.mark.parametrize(("heading", "defects"), [("Custom field (Severity)", 4), ("Priority", 8)])
def test_two_severities_are_a_question(case, site, srgm, heading, defects):
    case("jira-custom-severity-field")
    paste_columns(site, srgm("run", "--direct", status=2))
    assert "still has \"?\" for 'severity'" in srgm("run", "--direct", status=2)
    configure(site, "tracker.reports.columns", severity=heading)
    assert read(site)[0] == defects


def test_hours_of_another_build(case, site, srgm):
    case("hours-build-column")
    paste_columns(site, srgm("run", "--direct", status=2))
    assert read(site, "2024-02-19")[4] == 6 * 8


def test_hours_of_other_work(case, site, srgm):
    case("hours-redmine-activity")
    paste_columns(site, srgm("run", "--direct", status=2))
    assert 'teams = ["Testing"]' in srgm("run", "--direct", status=2)
    configure(site, "grouping", teams=["Testing"])
    assert read(site)[4] == 12


@pytest.mark.parametrize(
    ("name", "day", "hours"), [("hours-days-weeks", DAY, 75), ("hours-days-dropped", "2024-02-19", 108.5)]
)
def test_days_and_weeks_need_their_length(case, site, srgm, name, day, hours):
    case(name)
    settings = re.findall(r"(\w+) = (\d) under \[tracker.test_hours\]", srgm("run", "--direct", status=2))
    configure(site, "tracker.test_hours", **{key: int(value) for key, value in settings})
    assert read(site, day)[4] == hours


def test_check_lists_columns_and_issue_types(case, srgm):
    case("jira-custom-bug-types")
    shown = " ".join(srgm("check").split())
    for text in (
        "rows from Jira",
        "severity Priority",
        "No column for: release_id, resolved_at.",
        "Sprint Defect 4 a bug",
        "Task 4 left out",
    ):
        assert text in shown


def test_xml_is_named(case, srgm):
    case("jira-xml")
    assert "is a web page or XML" in srgm("check", status=2)


@pytest.mark.parametrize("cell", ["3", '"3"'])
def test_too_many_cells_are_refused_before_any_is_kept(site, srgm, monkeypatch, cell):
    monkeypatch.delattr("srgm_engine.files.delimited.ColumnBuilder")
    header = "defects" + "".join(f",c{n}" for n in range(9999))
    (site.folder / "cells.csv").write_text(f"{header}\n" + f"{cell}\n" * (limits.MAX_CELLS // 10_000 + 1))
    assert "over the limit of 200,000,000 cells" in srgm("fit", "cells.csv", status=2)
