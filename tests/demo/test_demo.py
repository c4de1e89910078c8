import csv
from datetime import date, timedelta
from pathlib import Path

import pytest

from srgm_engine.demo.folder import day_made, prepare_demo
from srgm_engine.demo.rows import demo_rows
from srgm_engine.errors import InputError
from tests.support.site import Site

ROOT = Path(__file__).parents[2]
MONDAY = date(2024, 6, 3)


def read_csv(path):
    return list(csv.DictReader((ROOT / path).read_text().splitlines()))


def run_demo(site):
    site.configure()
    site.load(demo_rows(MONDAY))
    site.run(MONDAY)
    return site


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    return run_demo(Site(tmp_path_factory.mktemp("demo")))


def test_the_weeks_are_woods(demo):
    published = demo.query(
        "SELECT release_id, week, cum_hours, cum_defects, cum_reports, cum_test_cases, pending "
        "FROM weekly_metrics WHERE release_id <> 'R2+R3' ORDER BY 1, 2"
    )
    assert published == [
        (
            row["release"],
            *(int(row[name]) for name in ("week", "cum_hours", "cum_defects")),
            int(row["cum_reports"] or row["cum_defects"]),
            int(row["cum_test_cases"] or 0),
            0,
        )
        for row in read_csv("srgm_engine/demo/tandem.csv")
    ]


def test_every_headline_of_the_reference_holds(demo):
    headlines = demo.query("SELECT release_id, week, total_defects FROM predictions WHERE is_headline")
    published = {(release_id, week): total for release_id, week, total in headlines}
    expected = {
        (row["release"], int(row["week"])): float(row["computed"])
        for row in read_csv("tests/data/tandem_reference.csv")
        if [row[key] for key in ("model", "method", "time_basis", "series")]
        == ["goel_okumoto", "ls", "execution", "defects"]
    }
    assert len(expected) == 36
    assert {key: published[key] for key in expected} == pytest.approx(expected, rel=0.005)
    assert min(week for _, week in published) == 4


def test_final_status(demo):
    status = demo.query("SELECT release_id, phase, total_defects, state FROM release_status ORDER BY 1")
    assert [(name, phase, round(total, 1), state) for name, phase, total, state in status] == [
        ("R1", "ended", 133.8, "stable"),
        ("R2", "ended", 187.6, "stable"),
        ("R2+R3", "in_test", 259.3, "unstable"),
        ("R3", "ended", 85.6, "unstable"),
        ("R4", "ended", 53.1, "stable"),
    ]


def test_first_stable_weeks(demo):
    first = demo.query("SELECT release_id, min(week) FROM stability WHERE state = 'stable' GROUP BY 1")
    assert dict(first) == {"R1": 13, "R2": 13, "R2+R3": 13, "R4": 15}


def test_the_reports_surrogate_is_scaled_by_the_defect_share(demo):
    (row,) = demo.query(
        "SELECT fitted_total, total_defects FROM predictions WHERE release_id = 'R2' AND week = 19 "
        "AND series = 'reports' AND model = 'goel_okumoto' AND method = 'ls' AND time_basis = 'execution'"
    )
    assert row == pytest.approx((278.10, 278.10 * 120 / 195), rel=0.001)


def test_field_defects_are_woods(demo):
    field = demo.query("SELECT release_id, field_defects FROM release_summary WHERE phase = 'ended'")
    assert dict(field) == {"R1": 34, "R2": 8, "R3": 20, "R4": 9}


def test_only_the_release_in_test_raises_an_alert(demo):
    assert demo.query("SELECT release_id, kind, week FROM alerts") == [("R2+R3", "lost_stability", 24)]
    assert len(demo.outbox()) == 1


@pytest.mark.slow
def test_postgresql_on_both_sides_gives_the_same_rows(demo, new_postgres, tmp_path):
    rows = run_demo(Site(tmp_path, new_postgres(), new_postgres())).current_rows()
    assert len(rows["predictions"]) > 300
    assert rows == demo.current_rows()


@pytest.mark.slow
def test_the_command_is_safe_to_repeat_and_ignores_the_environment(site):
    elsewhere = site.folder / "production.db"
    for _ in range(2):
        result = site.srgm("demo", "--direct", SRGM_WAREHOUSE__URL=f"sqlite:///{elsewhere}")
        assert result.returncode == 0, result.stderr
        totals = ("134, stable", "188, stable", "86, not stable", "53, stable")
        assert all(text in " ".join(result.stdout.split()) for text in (*totals, "generated"))
        assert max(map(len, (result.stdout + result.stderr).splitlines())) <= 100
        assert len(list(site.folder.glob("srgm-demo/outbox/*.eml"))) == 1
    assert not elsewhere.exists()


@pytest.mark.slow
def test_the_generated_product_has_each_decision_and_leaves_woods_releases_alone(demo, tmp_path):
    site = Site(tmp_path)
    site.config.unlink()
    (tmp_path / ".srgm-demo").write_text(str(MONDAY))
    site.run(prepare_demo(tmp_path))
    active = (
        "SELECT release_id, decision, open_critical FROM release_status WHERE phase = 'in_test' ORDER BY 1"
    )
    assert site.query(active) == [
        ("Generated Shop 3.2", "ready", 0),
        ("Generated Shop 4.0", "blocked", 4),
        ("Generated Shop 4.1", "not_ready", 0),
        ("R2+R3", "no_criteria", 0),
    ]
    assert not site.query("SELECT release_id FROM release_status WHERE data_problem IS NOT NULL")
    issues = site.query("SELECT problem, count(*) FROM data_issues GROUP BY 1")
    assert dict(issues) == {"no_version": 5, "unknown_resolution": 1}
    coming = site.status("Generated Shop 4.1")
    assert MONDAY < coming.ship_date_low <= coming.planned_end
    woods = "SELECT release_id, total_defects, residual_median, field_median FROM release_status "
    woods += "WHERE project IS NULL"
    assert sorted(site.query(woods)) == [pytest.approx(row) for row in sorted(demo.query(woods))]


def test_it_leaves_a_users_own_folder_alone(site):
    before = site.config.read_text()
    with pytest.raises(InputError, match="is not the demo's"):
        prepare_demo(site.folder)
    assert site.config.read_text() == before


@pytest.mark.slow
def test_the_train_is_held_back_by_its_blockers_alone_and_judged_by_its_projects_history(tmp_path):
    prepare_demo(tmp_path)
    train = Site(tmp_path / "site")
    train.config, train.warehouse_url = (
        tmp_path / "train" / "srgm.toml",
        f"sqlite:///{tmp_path}/train/warehouse.db",
    )
    train.run(day_made(tmp_path))
    assert train.query("SELECT release_id, decision FROM release_status WHERE phase = 'in_test'") == [
        ("2.40", "blocked")
    ]
    verdicts = train.query("SELECT criterion, verdict FROM release_criteria WHERE release_id = '2.40'")
    assert dict(verdicts) == {"like_past_releases": "met", "max_open_critical": "not_met"}


@pytest.mark.slow
def test_a_fast_trains_backtest_scores_releases_that_have_been_out_long_enough(tmp_path, srgm):
    prepare_demo(tmp_path / "demo")
    scores, _ = srgm("backtest", "--config", tmp_path / "demo" / "train" / "srgm.toml", "--format", "json")
    assert [each["releases"] for each in scores if each["question"] == "field"] == [12]


@pytest.mark.slow
def test_reports_lost_from_a_long_past_release_raise_no_alarm_but_rule_out_ready(tmp_path):
    site = Site(tmp_path)
    site.config.unlink()
    monday = prepare_demo(tmp_path)
    with site.config.open("a") as config:
        config.write('"Generated Shop 2.2".criteria.like_past_releases = true\n')
    # Its 24 weeks of testing began 70 weeks ago.
    first, last = (monday - timedelta(weeks=weeks) for weeks in (49, 46))
    site.edit_tracker(
        f"DELETE FROM problem_reports WHERE release_id = '2.2' AND reported_at BETWEEN '{first}' AND '{last}'"
    )
    site.run(monday)
    status = site.status("Generated Shop 2.2")
    assert (status.decision, status.ship_reason, status.data_problem) == ("cannot_tell", "reports_fell", None)
