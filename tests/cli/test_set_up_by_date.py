import tomllib

import pytest

from srgm_engine.config.weeks import CalendarSettings
from srgm_engine.demo.train import write_train
from tests.support.trains import TODAY, days_ago, ship_day

HEADER = (
    "Issue key,Issue Type,Status,Priority,Resolution,Created,Resolved,"
    + "Affects Version/s," * 2
    + "Fix Version/s"
)


def export(site, names=lambda number: f"1.{number - 1},", blockers=0):
    """A bug a day, fixed on the next for the release that ships after that."""
    lines = [f"APP-{900 + n},Bug,Open,Blocker,,{days_ago(100)},,,," for n in range(blockers)]
    for ago in range(110, 1, -1):
        fixed = days_ago(ago - 1)
        number = next(n for n in range(22) if ship_day(n) >= fixed.date())
        lines.append(f"APP-{ago},Bug,Closed,Major,Fixed,{days_ago(ago)},{fixed},{names(number)},1.{number}.0")
    (site.folder / "bugs.csv").write_text("\n".join([HEADER, *lines, ""]))
    site.config.unlink()


@pytest.fixture(autouse=True)
def today(monkeypatch):
    monkeypatch.setattr(CalendarSettings, "today", lambda _: TODAY)


def test_init_proposes_the_date_and_guesses_the_ship_days(site, srgm):
    export(site)
    srgm("init", "bugs.csv")
    text = site.config.read_text()
    config = tomllib.loads(text)
    assert config["tracker"]["assign_by"] == "date"
    assert config["releases"]["1.17"] == {"qa_end": ship_day(17)}
    assert f"qa_end = {ship_day(17)}  # a guess" in text
    assert config["criteria"] == {"like_past_releases": True, "max_open_must_fix": 0}
    assert "fix_version" not in config["tracker"]["reports"]["columns"]
    assert config["alerts"] == {"digest_day": "monday"}
    assert "Ready for `srgm run`" in srgm("check")


def test_init_asks_for_the_limit_and_nothing_runs_until_it_is_given(site, srgm):
    export(site, blockers=2)
    srgm("init", "bugs.csv")
    text = site.config.read_text().replace("\n# ", " ")
    assert "2 critical defects are open now. On the last ship days there were 2 (" in text
    assert "max_open_critical" in srgm("run", "--direct", status=2)


def test_init_leaves_bugs_that_name_the_release_in_test_by_version(site, srgm):
    export(site, lambda number: f"1.{number},")
    srgm("init", "bugs.csv")
    config = tomllib.loads(site.config.read_text())
    assert "assign_by" not in config["tracker"]
    assert "releases" not in config


def test_init_and_check_count_reports_and_not_their_versions(site, srgm):
    export(site, lambda number: f"1.{number},1.{number + 1}")
    srgm("init", "bugs.csv")
    assert "Fixed (109): defect" in site.config.read_text()
    said = " ".join(srgm("check").split())
    assert "218" not in said
    for line in (
        "109 rows from Jira",
        "Bug 109 a bug",
        "problem_reports read 109",
        "problem_reports used 109",
    ):
        assert line in said


@pytest.mark.parametrize(
    ("way", "shift", "advice"),
    [("version", -1, "date"), ("date", 0, "version"), ("date", -1, None), ("version", 0, None)],
)
def test_check_says_when_the_other_way_would_serve(site, srgm, way, shift, advice):
    export(site, lambda number: f"1.{number + shift},")
    days = "".join(f'"1.{n}".qa_end = {ship_day(n)}\n' for n in range(10, 21))
    site.config.write_text(f'[tracker]\nfile = "bugs.csv"\nassign_by = "{way}"\n[releases]\n{days}')
    said = " ".join(srgm("check").split())
    assert [each for each in ("date", "version") if f'assign_by = "{each}"' in said] == [advice] * bool(
        advice
    )


@pytest.mark.parametrize(("days", "is_proposed"), [(200, False), (500, True)])
def test_a_file_without_versions_is_one_release_unless_it_spans_years(site, srgm, days, is_proposed):
    lines = [f"{ago},{days_ago(ago)},Closed\n" for ago in range(days, 0, -1)]
    (site.folder / "bugs.csv").write_text("".join(["id,created,status\n", *lines]))
    site.config.write_text('[tracker]\nfile = "bugs.csv"')
    assert ("assign_by" in srgm("check")) == is_proposed
    srgm("init", "bugs.csv", "--config", "new.toml")
    assert ("assign_by" in tomllib.loads((site.folder / "new.toml").read_text())["tracker"]) == is_proposed


def test_a_list_of_ship_days_shows_init_that_bugs_name_shipped_versions(site, srgm):
    site.config.unlink()
    write_train(site.folder / "train", TODAY)
    srgm("init", "train/bugs.csv", "--releases", "train/releases.csv")
    written = tomllib.loads(site.config.read_text())
    assert written["tracker"]["assign_by"] == "date"
    assert written["tracker"]["releases"] == {"file": "train/releases.csv"}
    assert written["criteria"]["max_open_critical"] == "?"
    assert "releases" not in written and "version_patterns" not in site.config.read_text()


@pytest.mark.parametrize("source", [[], ["https://github.com/a/b"]])
def test_a_list_of_ship_days_needs_an_export(site, srgm, source):
    site.config.unlink()
    assert "goes with an export" in srgm("init", *source, "--releases", "releases.csv", status=2)
    assert not site.config.exists()


@pytest.mark.parametrize(
    "listed",
    [
        "Version,Shipped,Planned\n1.0,2024-01-19,2024-01-19\n",
        "release,planned_end\n1.0,2024-01-19\n",
        "release,qa_end\n1.0,12/03/2024\n",
        "qa_end\n2024-01-19\n",
    ],
)
def test_init_refuses_a_list_whose_ship_days_it_cannot_read(site, srgm, listed):
    export(site)
    (site.folder / "releases.csv").write_text(listed)
    error = srgm("init", "bugs.csv", "--releases", "releases.csv", status=2)
    assert "releases.csv" in error and "head the list's columns release, qa_end" in error
    assert not site.config.exists()
