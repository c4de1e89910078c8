import json
from importlib.resources import files

import numpy as np
import pytest

from srgm_engine.config.fit import SeriesFitOptions
from srgm_engine.errors import InputError
from srgm_engine.fit.file_results import as_frame, fit_series
from srgm_engine.guess.series import read_series
from srgm_engine.report.series_plot import series_charts, write_plot
from srgm_engine.stats.series import Series
from tests.support.pages import HOSTILE_NAMES, SETTLING

pytestmark = pytest.mark.slow

TANDEM = str(files("srgm_engine.demo") / "tandem.csv")
DEFAULTS = SeriesFitOptions()


def weekly(counts, name="1.0", unit=1.0):
    time = unit * np.arange(1.0, len(counts) + 1)
    return [Series.of_totals(name, time, np.cumsum(counts, dtype=float))]


def fitted(series, models=("goel_okumoto",), options=DEFAULTS, history=False):
    results = fit_series(series, models, ["ls"], options, history=history)
    return results, as_frame(results, options, history=history), options


def series_chart(*fit):
    return series_charts(*fit)["cumulative"]


def test_the_newest_fit_is_drawn_through_woods_points():
    release_4 = [each for each in read_series(TANDEM) if each.release == "R4"]
    curve, found = series_chart(*fitted(release_4, history=True)).layers
    assert curve.label == "Goel-Okumoto, least squares: total 53"
    assert found.points[-1][:2] == (11305, 42)
    assert np.interp(11305, *np.array(curve.points).T[:2]) == pytest.approx(42, abs=2)


def test_a_release_that_continues_another_is_the_one_drawn():
    series = [each for each in read_series(TANDEM) if each.release in ("R2", "R3")]
    chart = series_chart(*fitted(series, ["multi_stage"], SeriesFitOptions(continues={"R3": "R2"})))
    curve, found = chart.layers
    assert chart.title.endswith("R3")
    assert "of all stages" in curve.label
    assert curve.points[-1].y == pytest.approx(found.points[-1].y, rel=0.1)


@pytest.mark.parametrize(
    ("series", "label"),
    [
        (weekly([1, 2, 4, 8, 16]), "no total (the curve does not level off)"),
        (weekly([0]), "no total (too few data)"),
        (weekly([10, 10, 9, 9, 9, 8], unit=0.001), "(far extrapolation)"),
        ([Series.of_totals("", np.array([1.0, 2, 4, 7, 15]), np.arange(1.0, 6), 60.0)], "total 5"),
    ],
)
def test_the_legend_says_what_became_of_the_fit(tmp_path, series, label):
    write_plot(tmp_path / "plot.svg", *fitted(series))
    assert label in (tmp_path / "plot.svg").read_text()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", [name for name in HOSTILE_NAMES if name[0] in "<$tリW"])
def test_any_name_can_be_drawn(tmp_path, name):
    write_plot(tmp_path / "plot.pdf", *fitted(weekly(SETTLING, name)))
    assert (tmp_path / "plot.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("series", "name", "message"),
    [
        (weekly(SETTLING, "a") + weekly(SETTLING, "b"), "plot.png", "Choose it with --release, from: a, b"),
        (weekly(SETTLING), "data.csv", "end the name in .png"),
        (weekly(SETTLING), "missing/plot.png", "cannot write"),
    ],
)
def test_a_wrong_request_writes_nothing(tmp_path, series, name, message):
    with pytest.raises(InputError, match=message):
        write_plot(tmp_path / name, *fitted(series))
    assert not list(tmp_path.iterdir())


def test_the_command_draws_and_still_prints(site):
    done = site.srgm("fit", TANDEM, "--release", "R4", "--plot", "r4.PNG", "--format", "json")
    assert json.loads(done.stdout)[0]["total_defects"] == pytest.approx(53.1, abs=0.1)
    assert (site.folder / "r4.PNG").read_bytes().startswith(b"\x89PNG")


def test_the_other_charts_show_the_rate_its_inverse_and_the_trend():
    charts = series_charts(*fitted(weekly([64, 32, 16, 8, 4])))
    for name, power in (("intensity", 1), ("mtbf", -1)):
        curve, observed = (np.array(layer.points) for layer in charts[name].layers)
        assert observed[:, :2].tolist() == [[n + 0.5, (64 / 2**n) ** power] for n in range(5)]
        assert curve[:, 1] == pytest.approx((128 * np.log(2) / 2 ** curve[:, 0]) ** power, rel=1e-4)
    # The counts' mean period is 104 / 124, where 2 is expected, with a variance of 2 for each defect.
    assert charts["trend"].layers[-1].points[-1].y == pytest.approx((104 - 248) / np.sqrt(248))
