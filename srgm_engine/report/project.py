"""What the report says of a project as a whole, whatever version its reports name."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any, NamedTuple

import sqlalchemy as sa

from srgm_engine.publish.declared import TABLES
from srgm_engine.report.answers import Answer
from srgm_engine.tables.declaration import known
from srgm_engine.tables.projects import ProjectForecast, ProjectSummary, ProjectWeek
from srgm_engine.wording.formats import counted, number, open_count, percent, span

SHOWN_WEEKS = 104
_WEEKS_AHEAD = 13


class WholeProject(NamedTuple):
    summary: ProjectSummary
    # From SHOWN_WEEKS before its last change.
    weeks: Sequence[ProjectWeek]
    forecasts: Sequence[ProjectForecast]

    @property
    def has_more_than_its_releases(self) -> bool:
        return self.summary.assign_by == "date" or any(each.without_version for each in self.weeks)

    @property
    def line(self) -> str:
        """For the overview and `srgm status`."""
        summary = self.summary
        recent = f"The last four weeks brought {counted(known(summary.new_defects), 'new defect')}"
        doubt = " Data may be missing." if summary.data_problem else ""
        if summary.open_defects is None:
            return f"{recent}.{doubt}"
        critical = f", {summary.open_critical:,} of them critical" if summary.open_critical else ""
        fixes = f"{summary.fixed_defects:,} fix{'' if summary.fixed_defects == 1 else 'es'}"
        return f"{open_count(summary.open_defects)} open{critical}. {recent} and {fixes}.{doubt}"

    @property
    def tiles(self) -> list[tuple[str, Answer]]:
        summary, details = self.summary, []
        still_open = Answer("Unknown", detail="The source cannot tell open from closed.")
        if summary.open_defects is not None:
            critical = (
                f"{summary.open_critical:,} critical."
                if summary.open_critical
                else "None is known to be critical."
            )
            still_open = Answer(
                open_count(summary.open_defects), "", critical, "doubt" if summary.open_critical else "plain"
            )
            details.append(f"{summary.fixed_defects:,} fixed.")
        if summary.usual_new_defects is not None:
            details.append(
                f"The half year before averaged {number(summary.usual_new_defects)} in four weeks."
            )
        recent = Answer(number(known(summary.new_defects)), detail=" ".join(details))
        tiles = [("Open now", still_open), ("New in the last four weeks", recent)]
        for ahead in self.forecasts[_WEEKS_AHEAD - 1 : _WEEKS_AHEAD]:
            day, of_range = ahead.week_start + timedelta(days=6), f"({percent(ahead.level)} range)."
            tiles.append(
                (
                    f"New defects by {day}",
                    Answer(
                        number(ahead.cum_median), detail=f"{span(ahead.cum_low, ahead.cum_high)} {of_range}"
                    ),
                )
            )
            if ahead.open_median is not None:
                detail = f"{span(known(ahead.open_low), ahead.open_high)} {of_range}"
                tiles.append((f"Open on {day}", Answer(number(ahead.open_median), detail=detail)))
        return tiles

    @property
    def on_assigning(self) -> str:
        year = self.weeks[-52:]
        reports, without = sum(each.reports for each in year), sum(each.without_version for each in year)
        if self.summary.assign_by == "date":
            return (
                "Each report counts in the release that was in test when it was filed. "
                "A release ships with all that is open."
            )
        if not without:
            return "Each report counts in the releases that it names."
        return (
            f"Each report counts in the releases that it names. {without:,} of the last year's {reports:,} "
            "name none. They count only here, unless they are critical and open."
        )


def read_projects(connection: sa.Connection) -> dict[str, WholeProject]:
    """The projects that have a report, by name."""
    summaries, weeks, forecasts = (
        TABLES[each.name] for each in (ProjectSummary, ProjectWeek, ProjectForecast)
    )
    coming: dict[str, list[Any]] = defaultdict(list)
    for row in connection.execute(forecasts.select().order_by(*forecasts.primary_key)):
        coming[row.project].append(row)
    found = {}
    for row in connection.execute(summaries.select().where(summaries.c.last_change_on.is_not(None))).all():
        summary: Any = row
        first_day: date = summary.last_change_on - timedelta(weeks=SHOWN_WEEKS)
        query = weeks.select().where(weeks.c.project == summary.project, weeks.c.week_start > first_day)
        rows: list[Any] = list(connection.execute(query.order_by(weeks.c.week_start).limit(2 * SHOWN_WEEKS)))
        found[summary.project] = WholeProject(summary, rows, coming[summary.project])
    return found
