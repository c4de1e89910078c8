"""What a release's field defects are forecast from: the last releases' fields, and the project around it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple, Self

import numpy as np

from srgm_engine.config.criteria import FEWEST_WEEKS
from srgm_engine.group.project_history import ProjectHistory
from srgm_engine.group.records import FIELD_WEEKS, Record
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.field_model import FieldModel, Signals

# The weeks before ship day whose new defects are the signals `arrivals` and `half_year_arrivals`.
WINDOWS = np.array([13, 26])
_MOST_RELEASES = 12
# Past counts are rounded to steps of this size on the log scale, which is about 2%.
_LOG_STEP = 0.02
# Fewer reports after testing than this share of those before are testers' stragglers, and not the field.
_STRAY_SHARE = 0.01


def is_seasoned(record: Record) -> bool:
    return len(record.field) >= 7 * FEWEST_WEEKS


def has_field_reports(records: Sequence[Record]) -> bool:
    """Whether the tracker seems to hold the field's reports on those that have been out for some weeks."""
    seasoned = list(filter(is_seasoned, records))
    strays = _STRAY_SHARE * sum(each.found_in_testing for each in seasoned if not each.is_from_customers)
    return bool(sum(each.field.sum() for each in seasoned) >= max(strays, 2))


class ProjectState(NamedTuple):
    """A project at the end of a day. The figures are rounded, so that a small edit refits no release."""

    # Its new defects on each day of the last half year.
    found: Floats
    # NaN where the source cannot tell.
    backlog: float

    @classmethod
    def on(cls, day: date, project: ProjectHistory) -> Self:
        quarters = _daily(project, day).reshape(2, -1)
        rounded = np.exp(np.round(np.log1p(quarters.sum(axis=1)) / _LOG_STEP) * _LOG_STEP) - 1
        found = np.repeat(rounded / quarters.shape[1], quarters.shape[1])
        return cls(found, _backlog(project, project.open_on(day)[0], day, day))

    @classmethod
    def now(cls, project: ProjectHistory) -> Self:
        """With the new defects of the complete weeks, and today's backlog."""
        day = project.running_week_start - timedelta(days=1)
        found = np.repeat(_daily(project, day).reshape(-1, 7).sum(axis=1).round() / 7, 7)
        return cls(found, _backlog(project, project.backlog.open_defects, day, project.last_day))

    def arrivals(self, weeks_left: float = 0.0, weekly: float = 0.0) -> Floats:
        """For each of WINDOWS, if it ends `weeks_left` later, and those weeks each bring `weekly`."""
        totals = np.cumsum(np.append(0.0, self.found[::-1]))
        seen = np.interp(7 * (WINDOWS - weeks_left), np.arange(len(totals)), totals)
        return np.asarray(seen + weekly * np.minimum(WINDOWS, weeks_left))

    @property
    def weekly(self) -> float:
        return float(self.arrivals()[0] / WINDOWS[0])


def _daily(project: ProjectHistory, day: date) -> Floats:
    """The half year up to that day. The days before the first report are taken to be like the others."""
    days, stop = 7 * WINDOWS[-1], max((day - project.first_day).days + 1, 0)
    found = project.found[max(stop - days, (project.first_report_on - project.first_day).days) : stop]
    return np.append(np.full(days - len(found), found.sum() / max(len(found), 14)), found)


def _backlog(project: ProjectHistory, open_defects: int, day: date, through: date) -> float:
    """Closing a defect without a fix makes no release better, so it counts for another quarter."""
    unfixed = project.in_days(project.closed - project.fixed, through, 7 * WINDOWS[0] + (through - day).days)
    return open_defects + unfixed if project.backlog.is_known and project.has_closing_dates else np.nan


class Shipped(NamedTuple):
    release_id: str
    day: date
    record: Record
    state: ProjectState
    # The day on which the next release shipped, or is to.
    succeeded_on: date | None


@dataclass(frozen=True)
class FieldHistory:
    # The releases that it learns from, the newest first, with their weekly field defects and their signals.
    names: tuple[str, ...]
    fields: tuple[Floats, ...]
    signals: Signals
    # The most defects that any of them had of its own in the quarter before its ship day.
    most_own_arrivals: int
    # The project on the release's ship day or, until then, as the running week began.
    state: ProjectState
    # The weeks from the release's ship day to the planned end of the next one; NaN if either is unknown.
    weeks_as_newest: float

    @classmethod
    def of(
        cls, shipped: Sequence[Shipped], state: ProjectState, ship_day: date | None, next_planned: date | None
    ) -> Self | None:
        """None if the releases, which come newest first, have no field to learn from."""
        shipped = [each for each in shipped if is_seasoned(each.record)][:_MOST_RELEASES]
        if not has_field_reports([each.record for each in shipped]):
            return None

        def weeks_between(day: date | None, later: date | None) -> float:
            return (later - day) / timedelta(weeks=1) if day and later else np.nan

        signals = [
            (
                *each.state.arrivals(),
                each.state.backlog,
                weeks_between(each.day, next_planned and (each.succeeded_on or ship_day)),
            )
            for each in shipped
        ]
        fields = (each.record.field for each in shipped)
        return cls(
            tuple(each.release_id for each in shipped),
            tuple(each[: len(each) // 7 * 7].reshape(-1, 7).sum(axis=1) for each in fields),
            Signals(*np.array(signals).T),
            round(max(x.record.found[: x.record.test_days][-7 * WINDOWS[0] :].sum() for x in shipped)),
            state,
            weeks_between(ship_day, next_planned),
        )

    def model(self, weeks: int) -> FieldModel:
        return FieldModel.of(self.fields, self.signals, weeks, FIELD_WEEKS)

    def signals_after(self, weeks_left: float) -> Signals:
        """If the project goes on as it is for that long."""
        arrivals, half_year = self.state.arrivals(weeks_left, self.state.weekly)
        return Signals(arrivals, half_year, self.state.backlog, self.weeks_as_newest)
