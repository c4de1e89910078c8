"""The order of releases and what is folded away, in the overview and in `srgm status`."""

import re
from datetime import timedelta
from functools import partial

import pytest

from srgm_engine.demo.rows import TrackerRows
from srgm_engine.report.site import write_report
from tests.support.history import add_release
from tests.support.pages import Page
from tests.support.site import HEADLINE_ONLY, Site, add_report, after_week, at, falling, release_rows

CURRENT = ["Web blocked", "Web large", "Web modest", "Web planned", "Web ready", "App 2"]
FOLDED = ["Web tiny", "Web old", "Tool 1"]


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    rows = TrackerRows()
    for name, weeks in {
        "Web blocked": [2] * 16,
        "Web large": [12] * 16,
        "Web modest": [4] * 16,
        "Web ready": falling(600, 0.25, 16),
        "Web tiny": [0] * 15 + [2],
        "App 2": [20] * 16,
        "Tool 1": [0] * 15 + [1],
    }.items():
        release_rows(weeks, release_id=name, rows=rows)
    release_rows(
        [1, 0] * 8, release_id="Web planned", rows=rows, planned_end=after_week(18) - timedelta(days=1)
    )
    add_release(rows, "Web old", start=-200, field=[])
    for name in ("Web blocked", "Web tiny"):
        add_report(rows, name, at(16), None, status="Open", severity=3)
    for row in rows.releases + rows.problem_reports:
        row["project"], row["release_id"] = row["release_id"].split()
    site = Site(tmp_path_factory.mktemp("portfolio"))
    columns = "".join(f'[tracker.{name}.columns]\nproject = "project"\n' for name in ("releases", "reports"))
    site.configure(HEADLINE_ONLY + columns + "[forecast]\nlearn_from_history = false")
    site.load(rows)
    site.run(after_week(16))
    return site


@pytest.fixture
def status(published, srgm):
    return partial(srgm, "status", "--config", published.config)


def names(text):
    return re.findall("|".join(CURRENT + FOLDED), text)


def test_the_overview_goes_by_project_and_risk_and_folds_the_rest(published):
    html = write_report(published.settings, published.folder / "report").read_text("utf-8")
    assert names(Page(re.sub(r"(?s)<details.*?</details>", "", html).split('id="guide"')[0]).text) == CURRENT
    assert sorted(set(names(" ".join(re.findall(r"(?s)<details.*?</details>", html))))) == sorted(FOLDED)
    assert re.search(r"\b1 small[^<]*critical[^<]*Web tiny", html)


def test_status_does_likewise(status):
    text = " ".join(status().split())
    folded = "Not shown: 1 small or unstarted release, with critical defects open in Web tiny; 1 finished"
    assert folded in text
    assert names(text.replace(folded, "")) == CURRENT
    assert "Tool: 1 small or unstarted release." in text


@pytest.mark.parametrize(
    ("options", "shown"),
    [
        (["--all"], CURRENT + FOLDED),
        (["--project", "app"], ["App 2"]),
        (["--project", "Tool"], ["Tool 1"]),
        (["--release", "Web old", "--release", "App 2"], ["App 2", "Web old"]),
        (["--format", "json"], CURRENT + FOLDED),
        (["--format", "csv", "--project", "Web"], [name for name in CURRENT + FOLDED if "Web" in name]),
    ],
)
def test_status_shows_what_is_asked_for(status, options, shown):
    text = status(*options)
    if "json" in options:
        text = " ".join(row["release_id"] for row in text[0])
    assert sorted(set(names(text))) == sorted(shown)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--project", "Zoo"], ["Zoo", "App", "Tool", "Web"]),
        (["--release", "Web larg"], ["Web large"]),
        (["--project", "App", "--release", "Web old"], ["project", "Web old"]),
    ],
)
def test_an_unknown_name_is_an_error(status, options, words):
    # Standard output would come before the error.
    text = status(*options, status=2)
    assert text.startswith("Error: ")
    assert all(word in text for word in words)


@pytest.mark.parametrize(
    ("critical", "facts"), [(3, {}), (1, {"qa_end": after_week(16) - timedelta(days=1)})]
)
def test_a_small_release_is_shown_with_many_blockers_or_with_one_on_ship_day(site, srgm, critical, facts):
    rows = release_rows([0] * 15 + [2], release_id="patch", rows=release_rows([9] * 16), **facts)
    for _ in range(critical):
        add_report(rows, "patch", at(16), None, status="Open", severity=3)
    site.load(rows)
    site.run(after_week(16))
    assert re.search(f"(?m)^patch .*\n .* {critical} critical defects? open; blocked by", srgm("status"))


@pytest.mark.parametrize(("columns", "widest"), [(None, 100), ("60", 60), ("220", 100)])
def test_status_fits_a_hundred_columns_or_the_terminal(status, monkeypatch, columns, widest):
    monkeypatch.setenv("COLUMNS", columns or "")
    for options in (["--all"], ["--release", "Web blocked"]):
        assert widest - 25 < max(map(len, status(*options).splitlines())) <= widest
