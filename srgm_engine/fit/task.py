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
    # Where it is not 0, the series is taken to end with this week.
    last_week: int = 0

    @property
    def weeks(self) -> range:
        last = self.last_week or len(self.series)
        return range(last - self.history + 1, last + 1)

    def from_week(self, first: int) -> "Task":
        return self._replace(history=max(len(self.series) - first + 1, 1))


class Tasks(list[Task]):
    # Not in a run, whose processes keep the cores busy.
    may_use_threads = False

    @cached_property
    def prefixes(self) -> Prefixes:
        history, last_weeks = [task.history for task in self], [task.last_week for task in self]
        return Prefixes([task.series for task in self], history, last_weeks)


class Model(NamedTuple):
    # Returns one estimate for each week of each task, in order.
    estimator: Callable[[Tasks], Estimates]
    total_kind: str = "eventual"
    # Whether the series has the model's inputs, and the options of which a file's series needs one for that.
    applies: Callable[[Series, ModelOptions], bool] = lambda series, options: True
    needs: tuple[str, ...] = ()
    # A model with a method of its own takes no other.
    own_method: str | None = None
    is_on_calendar: bool = False
    # Whether `ml` maximises the likelihood of the series itself, so that its AIC compares with others'.
    has_likelihood: bool = False
    variants: Callable[[Series, ModelOptions], Iterable[str]] | None = None
