"""What a model is asked, and how it is declared."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import NamedTuple

from srgm_engine.config.fit import ModelOptions
from srgm_engine.fit.estimates import Estimates
from srgm_engine.stats.prefixes import Prefixes
from srgm_engine.stats.series import Series


class Task(NamedTuple):
    """One model on one series, fitted afresh at the end of each of its last `history` weeks."""

    series: Series
    options: ModelOptions
    model: str
    variant: str
    method: str
    history: int = 1

    @property
    def weeks(self) -> range:
        return range(len(self.series) - self.history + 1, len(self.series) + 1)

    def from_week(self, first: int) -> "Task":
        return self._replace(history=max(len(self.series) - first + 1, 1))


class Tasks(list[Task]):
    # Not in a run, whose processes keep the cores busy.
    may_use_threads = False

    @cached_property
    def prefixes(self) -> Prefixes:
        return Prefixes([task.series for task in self], [task.history for task in self])


class Model(NamedTuple):
    # Returns one estimate for each week of each task, in order.
    estimator: Callable[[Tasks], Estimates]
    total_kind: str = "eventual"
    # Whether the series has the model's inputs, and the options of which a file's series needs one for that.
    applies: Callable[[Series, ModelOptions], bool] = lambda series, options: True
    needs: tuple[str, ...] = ()
    # A model with a method of its own takes no other, and counts time by the calendar.
    own_method: str | None = None
    variants: Callable[[Series, ModelOptions], Iterable[str]] | None = None
