"""Reads the labels of periods, such as "Sprint 3", "2024-W07", "Sep 2023" or a date, as steps."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from srgm_engine.files.origin import Origin
from srgm_engine.files.patterns import floats, groups, matches
from srgm_engine.files.times import parse_times
from srgm_engine.stats.arrays import Floats

# Failing all else, a label's first number or its last one, with the words before it.
_NUMBERED = (r"(?P<words>\D*)(?P<number>\d{1,6})(?:\D.*)?", r"(?P<words>.*\D)(?P<number>\d{1,6})\D*")
_IN_A_YEAR = (
    r"\pL* ?(?P<year>(?:19|20)\d\d)[-/ .]?\pL{0,2} ?(?P<number>\d\d?)",
    r"\pL* ?(?P<number>\d\d?)[-/ .](?P<year>(?:19|20)\d\d)",
)
# After these, quarters, months, sprints and weeks start again at 1.
_LASTS = (4, 12, 13, 26, 27, 52, 53)
_LASTS_BY_UNIT = {"week": (52, 53), "month": (12,), "day": (28, 29, 30, 31)}
# What a date may lack: its day, or its year.
_COMPLETIONS = (("", ""), ("1 ", ""), ("", " 2024"), ("", "/2024"), ("1 ", " 2024"))
_YEAR = 366
# The end of a range, a remark in brackets, and the words before a date.
_ASIDES = "(?i) +(?:-|to) +.*| *[(\N{EN DASH}].*|^(?:week (?:of|[a-z]+ing)|w/?[ce]) +"


def steps_between(labels: pd.Series, heading: str) -> tuple[Floats, bool] | None:
    """From each label to the next, in the reading that leaves them most in order; and whether in days."""
    labels = labels.str.replace(_ASIDES, "", regex=True).str.replace(r"\.-\d.*", ".", regex=True)
    readings = [(steps, False) for steps in _in_years(labels) if heading != "date"]
    readings += [] if matches(labels, r"\d{1,4}").all() else [(steps, True) for steps in _dated(labels)]
    if not readings and heading != "date":
        readings = [(steps, False) for steps in _numbered(labels, heading)]
    return min(readings, key=lambda each: _disorder(each[0]), default=None)


def looks_like_periods(labels: pd.Series, place: int) -> bool:
    """Dates that run one way do in any column; numbers only in the first two, as counts fall too."""
    has_digit = matches(labels, r".*\d.*")
    labels = labels[has_digit] if has_digit.mean() > 0.5 else labels
    are_numbers = matches(labels, r"[\d.,]{1,7}").all()
    if len(labels) < 3 or (are_numbers and place >= 2) or (reading := steps_between(labels, "")) is None:
        return False
    steps, is_dated = reading
    if are_numbers or not is_dated:
        regular = max((steps == step).mean() for step in (1, -1, 7))
        return bool(place < 2 and regular >= (0.8 if place else 0.6))
    return bool(max((steps > 0).mean(), (steps < 0).mean()) >= 0.8)


def _in_years(labels: pd.Series) -> Iterator[Floats]:
    for pattern in _IN_A_YEAR:
        parts = groups(labels, pattern)
        years, numbers = floats(parts["year"]), floats(parts["number"])
        if not np.isnan(numbers).any():
            is_new_year = np.isin(numbers[:-1], _LASTS) & (numbers[1:] == 1) & (np.diff(years) == 1)
            yield np.where(is_new_year, 1, np.diff(numbers + max(numbers.max(), 52) * years))


def _numbered(labels: pd.Series, heading: str) -> Iterator[Floats]:
    """From "Alpha 3" to "Beta 1" is taken for a usual step."""
    lasts = next((lasts for unit, lasts in _LASTS_BY_UNIT.items() if unit in heading), (12, 26, 27, 52, 53))
    for pattern in _NUMBERED:
        parts = groups(labels, pattern)
        numbers = floats(parts["number"])
        words = parts["words"].str.lower().str.replace(r"\W", "", regex=True)
        goes_on = (words == words.shift()).to_numpy()[1:]
        if not np.isnan(numbers).any() and goes_on.mean() >= 0.5:
            steps = np.where(np.isin(numbers[:-1], lasts) & (numbers[1:] == 1), 1, np.diff(numbers))
            yield np.where(goes_on, steps, np.median(steps[goes_on]))


def _completions(labels: pd.Series) -> tuple[tuple[str, str], ...]:
    """Only those that could make dates of the labels, as each attempt is slow."""
    # "3.1" is a sprint rather than a day.
    if matches(labels, r"[\d.,-]*\d").all():
        return _COMPLETIONS[:1]
    # A bare word, such as "March", lacks both the day and the year.
    return _COMPLETIONS[-1:] if matches(labels, r"\D*\pL\D*").any() else _COMPLETIONS


def _dated(labels: pd.Series) -> list[Floats]:
    readings = []
    for before, after in _completions(labels):
        dates = before + labels.str.rstrip(".") + after
        order_matters = dates.str.contains(r"\d[-/.]\D*\d\d?[-/.]").any()
        for day_first in (True, False) if order_matters else (True,):
            times, unreadable = parse_times(dates, "UTC", day_first, Origin(""))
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
