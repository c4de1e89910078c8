"""Says what a series was read from, and asks about an unused column that would change it."""

import logging
import re

import numpy as np

from srgm_engine.config.known_trackers import known_words
from srgm_engine.errors import InputError
from srgm_engine.files.layouts import SeriesLayout, SeriesOptions, differs
from srgm_engine.files.origin import listed, quoted
from srgm_engine.files.patterns import floats, matches
from srgm_engine.files.table import Table
from srgm_engine.guess.split_columns import further_hours, split_column
from srgm_engine.stats.arrays import Floats

log = logging.getLogger(__name__)

_EFFORT = re.compile(r"(?i)hour|hrs|time|effort|days|\bh\b")
# Numbers under these headings count reports, or are worked out from them.
_NO_EFFORT = re.compile(
    "defect|bug|fail|fault|error|report|issue|found|fix|clos|open|resol|backlog|pending|dup|smoke|reject|"
    "sev|prio|block|regress|verif|question|rate|percent|share|fit|predict|expect|remain|residual|year|build|version|^(?:c?fc|id|no|total|[ps]\\d)$"
)


def what_was_read(table: Table, layout: SeriesLayout) -> str:
    roles = layout.roles
    read = ", ".join(f"{quoted(table.headers[n])} as {role}" for n, role in roles.items())
    text = f"{table.name}: read {read}."
    if not layout.time:
        text += " With no test time, each row is one period."
    if unused := [table.headers[n] or f"column {n + 1}" for n in _unused(table, layout)]:
        text += f" Not used: {listed(unused)}."
    is_sfrat = layout.time and table.keys[layout.time.position] == "t"
    if is_sfrat and not layout.covariates and (effort := table.find("e")):
        column = table.setting("time_column", table.headers[effort[0]])
        kind = table.setting("time_is", "per-period")
        text += f" To fit on C-SFRAT's execution time, set {column} {kind}."
        text += " The model covariate takes all of its efforts."
    return text


def ask_about_columns(table: Table, layout: SeriesLayout, options: SeriesOptions) -> None:
    for measure in (layout.time, layout.defects):
        if measure and (problem := split_column(table, measure.position)):
            raise InputError(problem)
    if layout.defects and not (layout.exact or layout.at_the_end or options.defects_column):
        _refuse_failed_tests(table, layout.defects.position)
    # Whoever names the efforts has said that the rows are periods.
    if not (options.time_column or layout.covariates):
        (_refuse_planned_hours if layout.time else _refuse_unused_effort)(table, layout)
        if layout.time and (doubt := further_hours(table, layout.time.position, _unused(table, layout))):
            log.warning("%s", doubt)


def _refuse_failed_tests(table: Table, chosen: int) -> None:
    """Beside bugs or faults, "failures" may be failed test cases."""
    for other in table.find(*(table.keys[chosen].replace("failures", word) for word in ("bugs", "faults"))):
        if differs(table, other, chosen):
            first, second = (table.setting("defects_column", table.headers[n]) for n in (other, chosen))
            raise InputError(
                f"{table.name} has two columns that could be the defects. Set {first} or {second}."
            )


def _refuse_unused_effort(table: Table, layout: SeriesLayout) -> None:
    """Test time under a name that is not known must not quietly become one period a row."""
    assert layout.defects
    if not (unused := _unused(table, layout)):
        return
    defects, severities = _numbers(table, layout.defects.position), known_words("severity")
    candidates = []
    for position in unused:
        key, cells = table.keys[position], table.column(position).dropna()
        amounts = matches(cells, r"\d[\d.,: ]*\pL{0,8}\.?|(?:\d[\d.,]* ?[wdhms] ?)+").mean()
        if amounts <= (0 if _EFFORT.search(table.headers[position]) else 0.5):
            continue
        numbers = _numbers(table, position)
        follows_defects = np.array_equal(numbers, defects) or any(
            _is_running_total(*pair) for pair in ((numbers, defects), (defects, numbers))
        )
        is_other = _NO_EFFORT.search(key) or key in severities or follows_defects or cells.nunique() == 1
        if _EFFORT.search(table.headers[position]) or not (is_other or "%" in table.headers[position]):
            candidates.append(position)
    # Columns that add up to the defects are their parts.
    parts = np.sum([_numbers(table, position) for position in candidates], axis=0)
    if len(candidates) > 1 and (np.allclose(parts, defects) or _is_running_total(defects, parts)):
        return
    if unnamed := [n + 1 for n in candidates if not table.keys[n]]:
        raise InputError(
            f"{table.name}, column {unnamed[0]}, has no heading, and may be the test time. Head it hours, or "
            f"set {table.setting('time_column', 'none')} to count each row as one period."
        )
    if candidates:
        raise InputError(
            f"{table.name} has no column cum_hours, cum_time or hours, but "
            f"{' or '.join(quoted(table.headers[n]) for n in candidates[:5])} may be the test time. Set "
            f"{', or '.join(_to_use(table, n) for n in candidates[:5])}, or "
            f"{table.setting('time_column', 'none')} to count each row as one period."
        )


def _refuse_planned_hours(table: Table, layout: SeriesLayout) -> None:
    """Beside actual hours, plain ones are the plan."""
    for position in _unused(table, layout):
        if layout.time and "actual" in table.keys[position] and _EFFORT.search(table.keys[position]):
            raise InputError(
                f"{table.name} has two columns that could be the test time. Set {_to_use(table, position)}, "
                f"or {table.setting('time_column', table.headers[layout.time.position])}."
            )


def _is_running_total(totals: Floats, counts: Floats) -> bool:
    """It may start again in any row, as it does with each release."""
    goes_on = np.isclose(np.diff(totals, prepend=0), counts)
    # The first row may have a total from before, and no count.
    return bool((goes_on | np.isclose(totals, counts))[1:].all() and goes_on.mean() > 0.5)


def _unused(table: Table, layout: SeriesLayout) -> list[int]:
    roles = layout.roles
    return [n for n in range(len(table.headers)) if n not in roles and table.filled(n).any()]


def _to_use(table: Table, position: int) -> str:
    """Values that often fall cannot be cumulative. Others may be either, which is then asked."""
    setting = table.setting("time_column", table.headers[position])
    often_falls = (np.diff(_numbers(table, position)) < 0).mean() > 0.15
    is_per_period = often_falls and "cum" not in table.keys[position]
    return f"{setting} {table.setting('time_is', 'per-period')}" if is_per_period else setting


def _numbers(table: Table, position: int) -> Floats:
    text = table.column(position).str.replace(",", ".")
    return floats(text.where(matches(text, r"\d+(?:\.\d+)?")))
