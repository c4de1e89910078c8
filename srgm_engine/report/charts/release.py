"""Which charts each part of a release's page has."""

from srgm_engine.report.chart import Chart
from srgm_engine.report.charts import curves, lineup, testing
from srgm_engine.report.data import Release

_PARTS = {
    "decision": (
        testing.progress,
        lineup.found_beside_earlier,
        lineup.open_beside_earlier,
        lineup.in_the_field,
        testing.arrivals,
    ),
    "total": (curves.fitted_curve, curves.totals),
    "models": (curves.trend, curves.weibull),
}


def release_charts(release: Release) -> dict[str, list[Chart]]:
    return {part: [chart for draw in own if (chart := draw(release))] for part, own in _PARTS.items()}
