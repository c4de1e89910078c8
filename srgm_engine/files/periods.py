"""Reads the labels of periods, such as "Sprint 3", "2024-W07", "Sep 2023" or a date, as steps."""

import numpy as np
import pandas as pd

from srgm_engine.files.origin import Origin
from srgm_engine.files.patterns import floats, groups, matches
from srgm_engine.files.times import parse_times
from srgm_engine.stats.arrays import Floats

_NUMBERED = r"(?P<year>)[\pL ]*[ .#-]*(?P<number>\d{1,6})(?:[.,]0+)?"
_IN_A_YEAR = (
    r"\pL* ?(?P<year>(?:19|20)\d\d)[-/ .]?\pL{0,2} ?(?P<number>\d\d?)",
    r"\pL* ?(?P<number>\d\d?)[-/ .](?P<year>(?:19|20)\d\d)",
)
# After these, quarters, months, sprints, days and weeks start again at 1.
_LASTS = (4, 12, 13, 26, 27, 28, 29, 30, 31, 52, 53)
_LASTS_BY_UNIT = {"week": (52, 53), "month": (12,), "day": (28, 29, 30, 31)}
# What a date may lack: its day, or its year.
_COMPLETIONS = (("", ""), ("1 ", ""), ("", " 2024"), ("", "/2024"), ("1 ", " 2024"))
_YEAR = 366
_END_OF_RANGE = " +(?:-|to) +.*| *\N{EN DASH}.*"


def steps_between(labels: pd.Series, heading: str) -> tuple[Floats, bool] | None:
    """From each label to the next, in the reading that leaves them most in order; and whether in days."""
    labels = labels.str.replace(_END_OF_RANGE, "", regex=True)
    readings = [(steps, False) for steps in _numbered(labels, heading) if heading != "date"]
    readings += [] if matches(labels, r"\d{1,4}").all() else [(steps, True) for steps in _dated(labels)]
    return min(readings, key=lambda each: _disorder(each[0]), default=None)


def looks_like_periods(labels: pd.Series, is_first: bool) -> bool:
    """Dates that run one way do in any column; numbers only in the first, as builds have them too."""
    has_digit = matches(labels, r".*\d.*")
    labels = labels[has_digit] if has_digit.mean() > 0.5 else labels
    if len(labels) < 3 or (reading := steps_between(labels, "")) is None:
        return False
    steps, is_dated = reading
    if not is_dated or matches(labels, r"[\d.,]{1,7}").all():
        return is_first and max((steps == 1).mean(), (steps == -1).mean(), (steps == 7).mean()) >= 0.6
    return bool(max((steps > 0).mean(), (steps < 0).mean()) >= 0.8)


def _numbered(labels: pd.Series, heading: str) -> list[Floats]:
    readings = []
    for pattern in (*_IN_A_YEAR, _NUMBERED):
        parts = groups(labels, pattern)
        years, numbers = floats(parts["year"], 0), floats(parts["number"])
        if not np.isnan(numbers).any():
            lasts = next((lasts for unit, lasts in _LASTS_BY_UNIT.items() if unit in heading), (12, 52, 53))
            is_new_year = np.isin(numbers[:-1], _LASTS if years.any() else lasts) & (numbers[1:] == 1)
            is_new_year &= np.diff(years) == years.any()
            readings.append(np.where(is_new_year, 1, np.diff(numbers + max(numbers.max(), 52) * years)))
    return readings


def _dated(labels: pd.Series) -> list[Floats]:
    readings = []
    for before, after in _COMPLETIONS:
        for day_first in (True, False):
            times, unreadable = parse_times(
                before + labels.str.rstrip(".") + after, "UTC", day_first, Origin("")
            )
            if not unreadable.any():
                steps = np.diff(times.to_numpy()) / np.timedelta64(1, "D")
                readings.append(np.where(steps < -300, steps + _YEAR, steps) if after else steps)
        if readings and not (before or after):
            break
    return readings


def _disorder(steps: Floats) -> tuple[int, float]:
    """Against the way that most run, so that a file with the newest first is still read right."""
    against = min((steps <= 0).sum(), (steps >= 0).sum() + 0.5)
    return int(2 * against), float(np.ptp(steps) / (np.abs(steps).mean() or 1))
