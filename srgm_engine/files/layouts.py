"""Which columns of a series file hold the release, the time and the defects."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Literal

from srgm_engine.errors import InputError
from srgm_engine.files.numbers import DecimalMark, WorkWeek
from srgm_engine.files.origin import Setting, listed, quoted
from srgm_engine.files.patterns import matches
from srgm_engine.files.periods import looks_like_periods
from srgm_engine.files.table import Table, header_key

Accumulation = Literal["cumulative", "per-period"]


def _cumulative_names(words: tuple[str, ...]) -> tuple[str, ...]:
    forms = ("cum{}", "cumulative{}", "{}cum", "{}cumulative")
    return tuple(form.format(word) for word in words for form in forms)


# Header keys, the preferred first. The short ones are SFRAT's.
_COUNTS = ("defects", "failures", "faults", "bugs", "fault")
_HOURS = ("hours", "testhours")
_DEFECTS = (*_cumulative_names(_COUNTS), "cfc", "fc", *_COUNTS)
_TIMES = (*_cumulative_names((*_HOURS, "time")), "t", *_HOURS, "time")
_FAILURE_TIMES = ("failuretime", "failuretimes", "ft", "if")
_RELEASES = ("release", "releaseid", "releases")
_NUMBERED_PERIODS = ("week", "weeks", "weekno", "weeknumber", "testweek", "period", "day", "month")
_PERIODS = (*_NUMBERED_PERIODS, "weekstart", "weekstarting", "weekending", "weekof", "date")
_CUMULATIVE = ("cfc", "t", "ft", "failuretime", "failuretimes", *_NUMBERED_PERIODS)
_PER_PERIOD = ("fc", "if", *_COUNTS, *_HOURS)
_NO_COLUMN = "none"
# Beside `time`, pysrat and Rsrat mark the periods that end in a failure.
_AT_THE_END = ("indicator", "type")


@dataclass(frozen=True)
class SeriesOptions:
    """What a series file cannot say for itself. Everything left out is found from the file."""

    sheet: str | None = None
    encoding: str | None = None
    decimal: DecimalMark | None = None
    defects_are: Accumulation | None = None
    time_is: Accumulation | None = None
    # "none" reads the file as if it had no release column, or no time column.
    release_column: str | None = None
    defects_column: str | None = None
    time_column: str | None = None
    hours_per_day: float | None = None
    days_per_week: float | None = None

    def __post_init__(self) -> None:
        kinds = ("cumulative", "per-period")
        for name, allowed in (("decimal", (".", ",")), ("defects_are", kinds), ("time_is", kinds)):
            if (value := getattr(self, name)) not in (None, *allowed):
                raise InputError(f"{name} must be {allowed[0]!r} or {allowed[1]!r}, not {value!r}.")
        for name, most in (("hours_per_day", 24), ("days_per_week", 7)):
            if (value := getattr(self, name)) is not None and not 0 < value <= most:
                raise InputError(f"{name} must be above 0 and at most {most}, not {value!r}.")


@dataclass(frozen=True)
class Measure:
    """A column of counts or of time."""

    position: int
    # The option that says whether it is cumulative.
    option: Literal["defects_are", "time_is"]
    # None where neither its name nor that option tells.
    kind: Accumulation | None
    # Per period by its name alone, and people also put running totals under that name.
    doubtful: bool
    decimal: DecimalMark | None
    week: WorkWeek


@dataclass(frozen=True)
class SeriesLayout:
    release: int | None
    time: Measure | None
    defects: Measure | None
    # Whether `time` holds the time of each failure.
    exact: bool
    # The columns that number or date the rows: weeks, or SFRAT's failure numbers.
    counters: tuple[int, ...]
    observed_until: int | None = None
    # Counts per period beside cumulative ones, which must agree.
    increments: Measure | None = None
    # 1 where the period ends in a failure that `defects` does not hold.
    at_the_end: Measure | None = None
    # The columns with each period's effort of one kind.
    covariates: tuple[Measure, ...] = ()

    @property
    def roles(self) -> dict[int, str]:
        """What each column that is read is taken for."""
        time = "time of each failure" if self.exact else "test time"
        measures = {
            "defects": self.defects,
            time: self.time,
            "a check": self.increments,
            "further failures": self.at_the_end,
        }
        roles = {each.position: f"{role} ({each.kind})" for role, each in measures.items() if each}
        roles = {each.position: "an effort" for each in self.covariates} | roles
        others = {self.release: "release", self.observed_until: "end of observation"}
        # The measures come first, and keep their role where a column has two.
        return (
            roles
            | dict.fromkeys(self.counters, "order of the rows")
            | {n: role for n, role in others.items() if n is not None}
            | roles
        )


def columns_needed(setting: Setting) -> str:
    return (
        "A series needs a column cum_defects, defects or failure_time, or SFRAT's FC, CFC, FT or IF. "
        "Head the time of each failure failure_time, and the time since the last one IF. "
        f"For counts under another name, set {setting('defects_column', 'NAME')}. "
        "For a tracker's export, with a row for each report, start with `srgm init`."
    )


def is_series_header(keys: list[str], options: SeriesOptions) -> bool:
    names = (*_DEFECTS, *_FAILURE_TIMES, header_key(options.defects_column or "defects"))
    return any(name in keys for name in names) or ("time" in keys and "indicator" in keys)


def find_layout(table: Table, options: SeriesOptions, covariates: Sequence[str] | None) -> SeriesLayout:
    """`covariates` names the columns of effort. If it is empty, a file of C-SFRAT's has all of its own."""
    layout = _layout(table, options)
    if covariates is None or layout.exact or not layout.defects:
        return layout
    positions = [n for name in covariates if (n := _column(table, (), name)) is not None]
    counts = [each.position for each in (layout.defects, layout.increments) if each]
    if wrong := [table.headers[n] for n in positions if n in (*counts, layout.release)]:
        raise InputError(f"{table.name}: {quoted(wrong[0])} is no effort, so it cannot explain the defects.")
    if not covariates and table.keys[layout.defects.position] in ("fc", "cfc"):
        # An effort may rise as evenly as a week's number does, so only a name makes a column the periods.
        taken = layout.roles.keys() - set(layout.counters)
        others = (
            n
            for n, key in enumerate(table.keys)
            if n not in taken and key not in (*_PERIODS, "t", "fn", "fc", "cfc")
        )
        positions = [n for n in others if matches(table.column(n), r"[^\pL]*\d.*").any()]
    counters = tuple(n for n in layout.counters if n not in positions)
    effort = replace(layout.defects, option="time_is", kind="per-period", doubtful=False)
    efforts = tuple(replace(effort, position=n) for n in dict.fromkeys(positions))
    return replace(layout, counters=counters, covariates=efforts)


def _layout(table: Table, options: SeriesOptions) -> SeriesLayout:
    def measure(position: int | None, option: Literal["defects_are", "time_is"]) -> Measure | None:
        return None if position is None else _measure(table, position, option, options)

    release = _column(table, _RELEASES, options.release_column)
    defects = measure(_column(table, _DEFECTS, options.defects_column), "defects_are")
    time = measure(_column(table, _TIMES, options.time_column), "time_is")
    failures = measure(_column(table, _FAILURE_TIMES), "time_is")
    if failures and not (defects and (time or options.time_column or options.defects_column)):
        times = time if options.time_column and time else failures
        return SeriesLayout(
            release, times, defects, True, tuple(table.find("fn")), _column(table, ("observeduntil",))
        )
    marks = next(
        (n for n in table.find(*_AT_THE_END) if matches(table.column(n), r"[01](?:\.0+)?").all()), None
    )
    counted = table.keys[defects.position] if defects else "fault"
    if (
        time
        and table.keys[time.position] == "time"
        and (counted == "fault" or (counted == "faults" and marks is not None))
    ):
        time = replace(time, kind=time.kind or "per-period", doubtful=marks is None and not time.kind)
        if marks is not None:
            at_the_end = replace(
                time, position=marks, option="defects_are", kind="per-period", doubtful=False
            )
            return SeriesLayout(
                release, time, defects and replace(defects, doubtful=False), False, (), at_the_end=at_the_end
            )
    if not defects:
        raise InputError(f"{table.name} has {listed(table.headers)}. {columns_needed(table.setting)}")
    increments = None
    if defects.kind == "cumulative" and not (options.defects_column or options.defects_are):
        twin = {"cfc": "fc", "cumdefects": "defects"}.get(table.keys[defects.position])
        increments = measure(_column(table, (twin,)), "defects_are") if twin else None
    # SFRAT's layout has no periods but T, and ignores other columns.
    is_sfrat = time and table.keys[time.position] == "t"
    taken = {each.position for each in (time, defects, increments) if each}
    periods = () if is_sfrat else _periods(table, release, taken)
    return SeriesLayout(release, time, defects, False, periods, increments=increments)


def _measure(
    table: Table, position: int, option: Literal["defects_are", "time_is"], options: SeriesOptions
) -> Measure:
    key, kind, doubtful = table.keys[position], getattr(options, option), False
    if not kind and (key in _CUMULATIVE or key.startswith("cum") or key.endswith(("cum", "cumulative"))):
        kind = "cumulative"
    elif not kind:
        kind, doubtful = "per-period" if key in _PER_PERIOD else None, key not in ("fc", "if")
    week = WorkWeek(options.hours_per_day, options.days_per_week)
    return Measure(position, option, kind, doubtful, options.decimal, week)


def _column(table: Table, names: tuple[str, ...], chosen: str | None = None) -> int | None:
    found = table.find(chosen) if chosen else table.find(*names)
    if chosen and not found and chosen.lower() != _NO_COLUMN:
        near = get_close_matches(chosen, table.headers, 1)
        hint = f"Did you mean {quoted(near[0])}?" if near else f"It has {listed(table.headers)}."
        raise InputError(f"{table.name} has no column {quoted(chosen)}. {hint}")
    if not found:
        return None
    if len(found) == 1:
        return found[0]
    first = next((position for position in found if table.filled(position).any()), found[0])
    for other in table.find(table.headers[first]):
        if differs(table, other, first):
            raise InputError(
                f"{table.name} has two different columns called {quoted(table.headers[first])} "
                f"(columns {first + 1} and {other + 1}). Rename or remove one."
            )
    return first


def differs(table: Table, other: int, chosen: int) -> bool:
    return (
        other != chosen
        and bool(table.filled(other).any())
        and not table.column(other).equals(table.column(chosen))
    )


def is_named_period(key: str) -> bool:
    return key in _PERIODS


def _periods(table: Table, release: int | None, taken: set[int]) -> tuple[int, ...]:
    """The columns that are named as periods, and those whose values are."""
    named = table.find(*_PERIODS)
    filled = [n for n in range(len(table.headers)) if n != release and table.filled(n).any()]
    others = [n for n in filled if n not in (*taken, *named) and "build" not in table.keys[n]]
    return (
        *named,
        *(n for n in others if looks_like_periods(table.leading(n, 200), filled.index(n))),
    )
