"""Questions about test hours that cannot be right: their unit, a running total, and other kinds of work."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from srgm_engine.config.known_trackers import is_other_work, is_testing
from srgm_engine.config.pasting import UNDECIDED, toml
from srgm_engine.config.settings import Settings
from srgm_engine.extract.columns import TEST_HOURS
from srgm_engine.extract.rows import Rows
from srgm_engine.extract.times import read_times
from srgm_engine.extract.values import WITHOUT_UNIT, read_hours
from srgm_engine.files.patterns import matches
from srgm_engine.guess.question import Question
from srgm_engine.guess.split_columns import further_hours, split_column

_UNIT_IN_HEADING = {
    "milliseconds": "ms|milli.*",
    "seconds": "secs?|se[ckg][ou]nd.*",
    "minutes": "mins?|minut.*",
    "days": "[pm]d|(?:man|person)?days|tage|jours",
}
_FEWEST_RISES = 5


def about_hours(rows: Rows, settings: Settings) -> Iterator[Question]:
    if not rows.text("hours").count():
        return
    for file in rows.files:
        position = file.found["hours"][0]
        if problem := split_column(file.table, position):
            yield Question(TEST_HOURS, "doubtful_hours", "split column", problem)
        unused = [n for n in range(len(file.table.headers)) if n not in file.used]
        if "hours" not in file.settings.columns and (doubt := further_hours(file.table, position, unused)):
            line = f"hours = {toml(file.table.headers[position])}  # if the others do not count"
            section = f"{TEST_HOURS.section}.columns"
            yield Question(
                TEST_HOURS, "doubtful_hours", "further columns", doubt, section, [line], stops_first_run=False
            )
    logs = pd.DataFrame({name: rows.text(name) for name in ("project", "release_id", "team")}).assign(
        logged_at=read_times(rows, "logged_at", rows.text("logged_at"), settings.calendar.timezone).values,
        hours=read_hours(rows, "hours"),
    )
    logs = logs[rows.kept & logs["logged_at"].notna() & (logs["hours"] >= 0)]
    origin, heading = rows.origins["hours"], rows.headings.get("hours", "")
    bare = logs.loc[matches(rows.text("hours")[logs.index], WITHOUT_UNIT) & (logs["hours"] > 0), "hours"]
    if not rows.settings.hours_unit and len(bare) and (unit := _other_unit(heading, bare, logs)):
        day = f" with {origin.setting('hours_per_day', 8)}" if unit == "days" else ""
        yield _question(
            "hours_unit",
            f"{origin.column} may be in {unit}: a usual log is {bare.median():,.10g}. "
            f"Set {origin.setting('hours_unit', unit)}{day}, or {origin.setting('hours_unit', 'hours')}.",
            f'{toml(unit)} or "hours"',
        )
    elif not rows.settings.hours_are and len(logs) and _is_running_total(heading, logs):
        yield _question(
            "hours_are",
            f"{origin.column} looks like a running total. Set {origin.setting('hours_are', 'cumulative')}, "
            f"or {origin.setting('hours_are', 'per-period')}.",
            '"cumulative" or "per-period"',
        )
    yield from _about_other_work(rows, sorted(logs["team"].dropna().unique()), settings)


def _question(key: str, text: str, answers: str) -> Question:
    """Too many hours make the defects seem to have run out."""
    line = f"{key} = {toml(UNDECIDED)}  # {answers}"
    return Question(TEST_HOURS, "doubtful_hours", key, text, TEST_HOURS.section, [line], holds_back="if_new")


def _other_unit(heading: str, bare: pd.Series, logs: pd.DataFrame) -> str | None:
    words = [word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+", heading)]
    for unit, name in _UNIT_IN_HEADING.items():
        if any(re.fullmatch(name, word) for word in words):
            return unit
    weeks = len(np.unique(logs["logged_at"].to_numpy().astype("datetime64[W]")))
    # A large team may log 2,000 hours for a week, but not for a day.
    usual, are_daily = bare.median(), len(bare) > 2.5 * weeks * max(logs["release_id"].nunique(), 1)
    if usual >= 900 and ((bare % 60 == 0).mean() > 0.9 or (usual > 1800 and are_daily)):
        return "milliseconds" if usual >= 900_000 else "seconds"
    is_unnamed = not any(word in ("hours", "hrs", "h") for word in words)
    return "minutes" if is_unnamed and usual >= 45 and (bare % 15 == 0).all() else None


def _is_running_total(heading: str, logs: pd.DataFrame) -> bool:
    series = ["project", "release_id", "team"]
    totals = logs.groupby([*series, "logged_at"], dropna=False)["hours"].sum().groupby(series, dropna=False)
    steps = totals.diff()
    rises, falls = int((steps > 0).sum()), int((steps < 0).sum())
    has_grown = rises > steps.count() / 2 and (totals.last() >= 3 * totals.first()).any()
    is_named_so = re.search("(?i)cum|kum|running|to date", heading)
    return bool(is_named_so or (has_grown and rises >= _FEWEST_RISES + 20 * falls))


def _about_other_work(rows: Rows, teams: list[str], settings: Settings) -> Iterator[Question]:
    if not rows.files or any(each.teams for each in (settings.grouping, *settings.releases.values())):
        return
    testing = [team for team in teams if is_testing(team)]
    # Where the user mapped `team`, it was to tell testing from the rest.
    if any(map(is_other_work, teams)) or (
        0 < len(testing) < len(teams) and rows.settings.columns.get("team")
    ):
        yield Question(
            TEST_HOURS,
            "doubtful_hours",
            "teams",
            f"The hours hold other work than testing: {', '.join(teams[:20])}. List the kinds that count.",
            "grouping",
            [f"teams = {toml(testing or UNDECIDED)}"],
            holds_back="if_new",
        )
