"""A night draws only the bodies that changed, and its pages are those of a fresh report all the same."""

from datetime import timedelta

import pytest

from srgm_engine.report.body import Body
from srgm_engine.report.pages import page_name
from srgm_engine.report.site import write_report
from tests.support.history import product
from tests.support.pages import read_page, undated_pages
from tests.support.site import HEADLINE_ONLY, add_report, after_week, at, engine_for, falling, release_rows

REPORT = HEADLINE_ONLY + '[report]\nfolder = "report"\n'
TUESDAY = after_week(70) + timedelta(days=1)


@pytest.fixture
def rows():
    rows = release_rows(falling(60, 0.3, 10), release_id="old", qa_end=after_week(10))
    release_rows([1, 0] * 30, release_id="shipped", rows=rows, qa_end=after_week(60))
    return release_rows([1] * 70, release_id="testing", rows=rows)


@pytest.fixture
def night(site, rows, monkeypatch):
    """Runs so many days after the first night, and gives the releases whose bodies were drawn."""
    drawn, draw = [], Body.draw
    monkeypatch.setattr(
        Body, "draw", lambda body, details: drawn.append(body.brief.summary.release_id) or draw(body, details)
    )
    site.configure(REPORT)

    def run(days, **request):
        site.load(rows)
        drawn.clear()
        assert not site.run(TUESDAY + timedelta(days=days), **request).problems
        names = set(drawn)
        write_report(site.settings, site.folder / "fresh")
        assert undated_pages(site.folder / "report") == undated_pages(site.folder / "fresh")
        return names

    assert run(0) == {"old", "shipped", "testing"}
    return run


@pytest.mark.slow
def test_only_what_changed_is_drawn_again_and_every_page_has_the_new_date(site, rows, night):
    # In its first year, a shipped release's page counts the days.
    assert night(1) == {"shipped"}
    assert f"Figures as of {TUESDAY + timedelta(days=1)}" in read_page(site.folder / "report", "old").text
    # A duplicate in the running week changes the weekly rows, and no fit.
    add_report(rows, "testing", at(71, day=0), resolution="Duplicate")
    assert night(1) == {"testing"}
    rows.problem_reports[0]["resolution"] = "Invalid"
    assert "old" in night(1)
    assert night(1, releases=("old",)) == set()
    assert night(2, releases=("old",)) == {"shipped", "testing"}
    assert night(2, full=True) == {"old", "shipped", "testing"}


@pytest.mark.slow
def test_a_damaged_page_or_another_engine_or_setting_draws_anew(site, night, monkeypatch):
    page = site.folder / "report" / page_name("old")
    page.write_text(page.read_text("utf-8").replace("Defects found", "Defects lost"), "utf-8")
    (site.folder / "report" / page_name("shipped")).unlink()
    assert night(0) == {"old", "shipped"}
    site.configure(REPORT + "[criteria]\nmax_residual = 3")
    assert night(0) == {"old", "shipped", "testing"}
    monkeypatch.setattr("srgm_engine.pipeline.nightly.engine_digest", lambda: "newer")
    assert night(0) == {"old", "shipped", "testing"}


@pytest.mark.slow
def test_weekly_rows_are_written_again_only_when_they_change(each_site, rows):
    each_site.load(rows)
    each_site.run(TUESDAY)
    with engine_for(each_site.warehouse_url).begin() as connection:
        connection.exec_driver_sql("UPDATE weekly_metrics SET hours = -1")
    marked = "SELECT DISTINCT release_id FROM weekly_metrics WHERE hours < 0 ORDER BY 1"
    add_report(rows, "testing", at(71, day=0), resolution="Duplicate")
    each_site.load(rows)
    each_site.run(TUESDAY + timedelta(days=1))
    assert each_site.column(marked) == ["old", "shipped"]
    assert each_site.column("SELECT smoke FROM weekly_metrics WHERE week = 71") == [1]
    each_site.run(TUESDAY + timedelta(days=1), full=True)
    assert each_site.column(marked) == []


@pytest.mark.slow
def test_a_page_follows_the_earlier_releases_that_it_shows(site):
    """`now` has shipped, so its own rows do not depend on what r4 has had since."""
    rows = product(past={"field": [3] * 52})
    rows.releases[3]["qa_end"] += timedelta(weeks=20)
    site.configure(REPORT)
    site.load(rows)
    site.run(after_week(90))
    before = undated_pages(site.folder / "report")[page_name("now")]
    for _ in range(30):
        add_report(rows, "r4", at(30))
    site.load(rows)
    site.run(after_week(90))
    write_report(site.settings, site.folder / "fresh")
    assert undated_pages(site.folder / "report") == undated_pages(site.folder / "fresh")
    assert undated_pages(site.folder / "report")[page_name("now")] != before
