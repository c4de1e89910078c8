"""Checks a series file's rows against the columns that number or date them."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NoReturn

import numpy as np

from srgm_engine.errors import InputError
from srgm_engine.files.layouts import is_named_period
from srgm_engine.files.origin import quoted
from srgm_engine.files.patterns import matches
from srgm_engine.files.periods import steps_between
from srgm_engine.files.releases import Releases
from srgm_engine.files.table import Table, refuse_cell
from srgm_engine.stats.arrays import Floats, Ints

log = logging.getLogger(__name__)


def check_order(table: Table, positions: tuple[int, ...], releases: Releases, *, evenly: bool) -> None:
    """Stops at a period that is repeated or out of order, or, if `evenly`, that follows a missing one.

    Of the columns named as periods, one in order is enough: daily rows repeat their week. One that only
    looks like periods may repeat itself too. But a gap may show in any.
    """
    if all(_counts_up(table.numbers(position), releases) for position in positions):
        return
    errors, in_order = [], []
    for position in positions:
        column = _Periods(table, position, is_named_period(table.keys[position]))
        try:
            in_order.append((column, column.steps(releases)))
        except InputError as error:
            errors.append(error)
    if not any(steps for column, steps in in_order if column.is_named) and errors:
        raise errors[0]
    for rank, (column, every) in enumerate(in_order if evenly else ()):
        for rows, steps, is_dated in every:
            # Daily dates skip weekends, and months differ in length. A second column may date any day.
            usual = steps.min() if not rank else 1.2 * np.median(steps)
            if (gaps := steps > (4 if is_dated and usual < 2 else 1.5 * usual)).any():
                column.refuse_gap(rows, int(gaps.argmax()))


def _counts_up(numbers: Floats | None, releases: Releases) -> bool:
    return numbers is not None and bool((numbers >= 0).all() and (releases.steps(numbers) == 1).all())


@dataclass(frozen=True)
class _Periods:
    table: Table
    position: int
    is_named: bool

    @cached_property
    def _labels(self) -> np.ndarray:
        return self.table.column(self.position).to_numpy()

    def steps(self, releases: Mapping[str, Ints]) -> list[tuple[Ints, Floats, bool]]:
        """For each release whose labels can be read: its rows, their steps, and whether those are days."""
        text, key = self.table.column(self.position), self.table.keys[self.position]
        numbered = matches(text, r".*\d.*")
        if 0.5 < numbered.mean() < 1:
            if self.is_named:
                problem = "names no period, unlike the others. Fill in the period, or remove the row."
                refuse_cell(self.table, self.position, int(numbered.argmin()), problem)
            # A sprint may be called "Hardening", but so may a row of targets.
            log.warning(
                "%s is read as a period.",
                self.table.origin(self.position).cell(text.fillna(""), int(numbered.argmin())),
            )
            releases = {name: rows[numbered[rows]] for name, rows in releases.items()}
        order, found, start = np.concatenate(list(releases.values())), [], 0
        labels = text.iloc[order]
        reading = steps_between(labels, key) if len(order) > 1 and labels.notna().all() else None
        for rows in releases.values():
            if reading and len(rows) > 1:
                steps = reading[0][start : start + len(rows) - 1]
                if (back := steps <= 0 if self.is_named else steps < 0).any():
                    self._refuse_step_back(rows, int(back.argmax()))
                found += [(rows, steps, reading[1])] if steps.min() > 0 else []
            # Names of weekdays tell nothing: they come round again.
            elif numbered.all() and self.is_named:
                self._refuse_repeat(rows)
            start += len(rows)
        return found

    def _refuse_repeat(self, rows: Ints) -> None:
        seen: dict[str, int] = {}
        for row in rows:
            if (first := seen.setdefault(self._labels[row], row)) != row:
                self._refuse(row, f"is also in {self.table.row_name(first)}. Keep one row for each period")

    def _refuse_step_back(self, rows: Ints, step: int) -> NoReturn:
        before, row = rows[step : step + 2]
        self._refuse_repeat(rows[: step + 2])
        place = f"{quoted(self._labels[before])} in {self.table.row_name(before)}"
        self._refuse(row, f"comes after {place}. Put the rows in order with the oldest first")

    def _refuse(self, row: int, problem: str) -> NoReturn:
        setting = self.table.setting("release_column", "NAME")
        refuse_cell(
            self.table, self.position, row, f"{problem}, or, if a release starts here, set {setting}."
        )

    def refuse_gap(self, rows: Ints, step: int) -> NoReturn:
        before, row = rows[step : step + 2]
        name, accept = (self.table.setting("time_column", value) for value in ("NAME", "none"))
        problem = (
            f"follows {quoted(self._labels[before])}, and without a time column each row is one period. "
            f"Add the missing rows, name a time column with {name}, or accept the gap with {accept}."
        )
        refuse_cell(self.table, self.position, row, problem)
