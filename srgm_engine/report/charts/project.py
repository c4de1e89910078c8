"""A project's time lines, with its releases marked. Their names are text from the tracker."""

from collections.abc import Iterator, Sequence
from datetime import date

from srgm_engine.report.chart import (
    BLUE,
    INK,
    ORANGE,
    PALE_BLUE,
    VERMILION,
    Chart,
    Layer,
    Point,
    bands_first,
    date_axis,
    highest,
    value_axis,
)
from srgm_engine.report.project import WholeProject
from srgm_engine.tables.declaration import known
from srgm_engine.tables.projects import ProjectForecast, ProjectWeek
from srgm_engine.tables.releases import ReleaseSummary
from srgm_engine.wording.formats import percent, readable, shortened

_MOST_WEEKS_AHEAD = 52


def project_charts(project: WholeProject, releases: Sequence[ReleaseSummary]) -> list[Chart]:
    if not project.weeks:
        return []
    first_day, coming = project.weeks[0].week_start, project.forecasts[:_MOST_WEEKS_AHEAD]
    last = _end_of((coming or project.weeks)[-1], first_day)
    events = [(x, name) for x, name in _ship_days(releases, first_day) if 0 <= x <= last]

    def chart(title: str, caption: str, counted: str, layers: list[Layer]) -> Chart:
        x, y = date_axis("Date", first_day, 0, last + 0.6), value_axis(counted, 0, highest(layers))
        caption += " Dotted lines are ship days, real or planned." if events else ""
        return Chart(title, caption, x, y, bands_first(layers), events)

    caption = "Of the counted severities, by the week in which they were filed."
    charts = [chart("New defects", caption, "Defects a week", _new_defects(project.weeks, coming, first_day))]
    if project.summary.open_defects is not None:
        caption = "All that was open in the project. A report counts until it is closed or rejected."
        layers = _open_defects(project.weeks, coming, first_day)
        charts.insert(0, chart("Open defects", caption, "Open at the week's end", layers))
    return charts


def _open_defects(
    weeks: Sequence[ProjectWeek], coming: Sequence[ProjectForecast], first_day: date
) -> list[Layer]:
    weeks = [each for each in weeks if each.is_complete] or weeks
    every = [
        Point(_end_of(x, first_day), known(x.open_defects) + known(x.open_until_rejected)) for x in weeks
    ]
    critical = [
        Point(_end_of(x, first_day), known(x.open_critical) + known(x.critical_until_rejected)) for x in weeks
    ]
    layers = [
        Layer("dash_dot", VERMILION, "Critical", critical if any(each.y for each in critical) else []),
        Layer("line", INK, "Open", every),
    ]
    if coming:
        now = every[-1]
        band = [Point(_end_of(each, first_day), each.open_high, known(each.open_low)) for each in coming]
        median = [Point(_end_of(each, first_day), each.open_median) for each in coming]
        layers.append(
            Layer(
                "band", PALE_BLUE, f"{percent(coming[0].level)} range", [now._replace(base=now.y or 0), *band]
            )
        )
        layers.append(Layer("dashes", INK, "Forecast", [now, *median]))
    return layers


def _new_defects(
    weeks: Sequence[ProjectWeek], coming: Sequence[ProjectForecast], first_day: date
) -> list[Layer]:
    defects = [Point(_end_of(each, first_day) - 0.5, each.defects) for each in weeks]
    pending = [
        Point(at.x, each.defects + each.pending, each.defects)
        for at, each in zip(defects, weeks, strict=True)
        if each.pending
    ]
    layers = [
        Layer("bars", BLUE, "Defects", defects),
        Layer("bars", ORANGE, "Pending: not analysed yet", pending),
    ]
    if coming:
        total, count = coming[-1], len(coming)
        span = (_end_of(coming[0], first_day) - 1, _end_of(total, first_day))
        band = [Point(x, total.cum_high / count, total.cum_low / count) for x in span]
        layers.append(Layer("band", PALE_BLUE, f"{percent(total.level)} range of the average", band))
        layers.append(
            Layer("dashes", INK, "Forecast average", [Point(x, total.cum_median / count) for x in span])
        )
    return layers


def _end_of(week: ProjectWeek | ProjectForecast, first_day: date) -> float:
    return (week.week_start - first_day).days / 7 + 1


def ship_day(release: ReleaseSummary) -> date | None:
    return release.qa_end if release.phase == "ended" else release.planned_end or release.qa_end


def _ship_days(releases: Sequence[ReleaseSummary], first_day: date) -> Iterator[tuple[float, str]]:
    for each in releases:
        if day := ship_day(each):
            version = each.release_id.removeprefix(f"{each.project} ")
            yield ((day - first_day).days + 1) / 7, readable(shortened(version, 16))
