import csv
import json
import subprocess
import sys

import pytest
import typer
from typer.testing import CliRunner

from srgm_engine.cli.fit import fit
from srgm_engine.errors import InputError
from tests.support.fitting import TANDEM_FILE

app = typer.Typer()
app.command()(fit)


def run(file, flags=""):
    result = CliRunner().invoke(app, [str(file), *flags.split()], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def records(file, flags=""):
    return json.loads(run(file, f"{flags} --format json"))


@pytest.fixture
def weekly_file(tmp_path):
    def write(*counts):
        path = tmp_path / "series.csv"
        path.write_text("\n".join(map(str, ["defects", *counts])))
        return path

    return write


def test_the_default_is_woods_standard_on_all_weeks():
    fits = records(TANDEM_FILE)
    assert [(fit["release"], fit["week"]) for fit in fits] == [("R1", 20), ("R2", 19), ("R3", 12), ("R4", 19)]
    assert [fit["total_defects"] for fit in fits] == pytest.approx([133.8, 187.6, 85.6, 53.1], abs=0.06)
    last = fits[-1]
    assert (last["model"], last["method"], last["status"]) == ("goel_okumoto", "ls", "ok")
    limits = [last[name] for name in ("residual_defects", "total_low", "total_high")]
    assert limits == pytest.approx([11.1, 47.4, 58.9], abs=0.06)
    assert last["parameters"]["a"] == last["total_defects"]
    assert last["aic"] == pytest.approx(4 - 2 * last["log_likelihood"])


def test_history_of_several_models_as_csv():
    flags = "--release R3 --model delayed_s --model weibull --method ml --history --format csv"
    fits = list(csv.DictReader(run(TANDEM_FILE, flags).splitlines()))
    expected = [(model, "ml", str(week)) for model in ("delayed_s", "weibull") for week in range(4, 13)]
    assert [(fit["model"], fit["method"], fit["week"]) for fit in fits] == expected


def test_all_takes_in_the_special_models_that_have_their_inputs(weekly_file):
    file = weekly_file(5, 10, 27, 82, 94, 61, 77, 111)
    plain = {fit["model"] for fit in records(file, "--model all")}
    fits = {
        fit["model"]: fit for fit in records(file, "--model all --expected-defects 1200 --planned-weeks 12")
    }
    assert set(fits) - plain == {"weibull_arrival", "bemar"}
    assert fits["weibull_arrival"]["parameters"]["shape"] == pytest.approx(2.4239, abs=5e-5)
    assert fits["goel_okumoto"]["total_defects"] is None


@pytest.mark.parametrize(("flags", "total"), [("", 206.5), ("--overlap 3", 229.8)])
def test_one_release_continued_by_another(flags, total):
    fits = records(TANDEM_FILE, f"--model multi_stage --continues R3=R2 {flags}")
    assert fits[2]["total_defects"] == pytest.approx(total, abs=0.06)


@pytest.mark.parametrize(("release", "total"), [("R3", 206.5), ("R2", 187.6)])
def test_a_chosen_release_keeps_the_one_it_continues(tmp_path, release, total):
    flags = f"--model multi_stage --continues R3=R2 --release {release} --plot {tmp_path}/plot.svg"
    (only,) = records(TANDEM_FILE, flags)
    assert (only["release"], only["total_defects"]) == (release, pytest.approx(total, abs=0.06))
    assert release in (tmp_path / "plot.svg").read_text()


def test_bemar_with_a_prior(weekly_file):
    (only,) = records(weekly_file(2, 0, 3, 1), "--model bemar --planned-weeks 12 --gap-prior 3 1 --max-gap 3")
    two, three = 0.60653066 / 16, 2 / 81
    assert only["total_defects"] == pytest.approx(12 * 2 * (two + three) / (2 * two + 3 * three))


@pytest.mark.parametrize(
    ("counts", "flags", "marks"),
    [
        ((6, 5, 6, 4, 5), "--method ml", ["far extrapolation", "to unbounded"]),
        ((50, 10, 1, 0, 0, 0, 0, 12), "", ["below_found"]),
        ((3, 1, 6, 10, 15), "", ["no finite estimate"]),
    ],
)
def test_doubtful_totals_are_marked_for_people(weekly_file, counts, flags, marks):
    table = run(weekly_file(*counts), flags)
    assert all(mark in table for mark in marks), table


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--model multi_stage", "needs --stage-week or --continues"),
        ("--level 90", "--level: input should be less than 1"),
        ("--continues R3", "write LATER=EARLIER"),
        ("--release R9", "Choose from: R1, R2, R3, R4"),
        ("--interval likelihood", "by ls has no likelihood interval"),
    ],
)
def test_wrong_flags_name_the_fix(flags, cause):
    with pytest.raises(InputError, match=cause):
        run(TANDEM_FILE, flags)


@pytest.mark.slow
def test_it_imports_none_of_the_slow_packages():
    code = (
        "import sys; from srgm_engine.cli.fit import fit; assert 'numpy' not in sys.modules;"
        "fit(sys.argv[1], ['all']);"
        "assert not {'prefect', 'sqlalchemy', 'scipy.stats', 'scipy.optimize'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, str(TANDEM_FILE)], check=True)


def test_on_failure_times_it_speaks_of_failures_and_names_the_model_to_use(tmp_path):
    (file := tmp_path / "log.csv").write_text("IF\n" + "\n".join(str(round(1.2**n)) for n in range(25)))
    for flags in (
        "",
        "--history",
        "--model all --method ml",
        "--model all --mission-time 10 --target-mtbf 500 --interval none",
    ):
        table = run(file, flags)
        assert "failures" in table and "MTBF" in table and "week" not in table
    assert "log: use geometric, by maximum likelihood." in table and "The best model with one is" in table
    assert "chance of no failure in 10" in table and "further time to an MTBF of 500" in table


def test_the_efforts_are_explained(tmp_path):
    rows = zip(
        range(1, 9),
        (9, 2, 12, 3, 7, 1, 4, 1),
        (5, 1, 8, 2, 7, 1, 6, 2),
        (1, 2, 2, 0, 1, 3, 0, 1),
        strict=True,
    )
    (file := tmp_path / "ds.csv").write_text("T,FC,E,F\n" + "\n".join(",".join(map(str, x)) for x in rows))
    text = " ".join(run(file, "--model covariate --planned-effort E=9,F=1 --budget 30").split())
    for words in (
        "finds more",
        "not shown",
        "the best first",
        "for the whole plan",
        "may be far off",
        "later period",
    ):
        assert words in text
    assert list(records(file, "--covariate E")[0]["parameters"]) == ["a", "b0", "b[E]"]
    with pytest.raises(InputError, match="--planned-effort 5: write A=2,B=20"):
        run(file, "--model covariate --planned-effort E=2,5")


def test_a_ranking_of_both_methods_warns_where_there_is_no_clear_growth(weekly_file):
    table = run(weekly_file(*[5] * 12), "--model all --interval none")
    assert "the Laplace test shows no clear growth" in table or "none is recommended" in table


@pytest.mark.parametrize(
    ("counts", "doubt"),
    [([5] * 10, "no clear growth"), (range(1, 11), "getting more frequent"), (range(10, 0, -1), None)],
)
def test_a_fit_says_when_the_data_show_no_growth(weekly_file, counts, doubt):
    table = run(weekly_file(*counts), "--model power_law --defects-are per-period")
    assert doubt in table if doubt else "Laplace" not in table
