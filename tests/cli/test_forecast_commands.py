import json

import pytest
import typer
from typer.testing import CliRunner

from benchmarks.forecast_simulation import TANDEM
from srgm_engine.cli.backtest import backtest
from srgm_engine.cli.forecast import forecast
from srgm_engine.errors import InputError


def run(command, *arguments):
    app = typer.Typer()
    app.command()(command)
    result = CliRunner().invoke(app, [TANDEM, *arguments], catch_exceptions=False)
    assert result.exit_code == 0
    return result.stdout


def test_forecast_prints_the_same_figures_as_json_and_as_a_table():
    arguments = ["--until", "15000", "--level", "0.8"]
    rows = json.loads(run(forecast, *arguments, "--format", "json"))
    assert [(row["release"], row["level"]) for row in rows] == [(f"R{n}", 0.8) for n in (1, 2, 3, 4)]
    header, first, *_ = run(forecast, *arguments).splitlines()
    assert "80% interval" in header
    assert first.split()[-4:] == "{median} {low} to {high}".format_map(rows[0]).split()


@pytest.mark.parametrize(("arguments", "lines"), [([], 4), (["--format", "csv"], 4), (["--each-case"], 64)])
def test_backtest_prints_every_method(arguments, lines):
    _, *rows = run(backtest, *arguments).splitlines()
    assert len(rows) == lines
    assert sum("goel_okumoto_ml" in row for row in rows) == lines / 4


def test_releases_can_be_chosen():
    with pytest.raises(InputError, match=r"R4 already reach.*--release"):
        run(forecast, "--until", "11000")
    chosen = ["--release", "R1", "--format", "json"]
    assert [row["release"] for row in json.loads(run(forecast, "--until", "11000", *chosen))] == ["R1"]
    assert {row["cases"] for row in json.loads(run(backtest, *chosen))} == {4}
    with pytest.raises(InputError, match="Choose from: R1"):
        run(backtest, "--release", "R9")
