"""What `srgm init` proposes: the way of assigning, ship days, and a question on the gate."""

import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from srgm_engine.check.assigning import (
    ProjectFacts,
    VersionUsage,
    is_many_releases,
    project_facts,
    ship_days_of,
)
from srgm_engine.check.ship_day_guesses import Guess, guess_ship_days
from srgm_engine.config.pasting import UNDECIDED, toml
from srgm_engine.config.settings import Settings
from srgm_engine.errors import InputError
from srgm_engine.extract.columns import REPORTS, SourceTable
from srgm_engine.extract.extracted import Extracted
from srgm_engine.extract.rows import Rows
from srgm_engine.extract.stage import check_rows
from srgm_engine.pipeline.steps import into_weeks
from srgm_engine.runtime.runner import Runner
from srgm_engine.wording.formats import readable

_MOST_PROJECTS = 10
_ONLY_MILESTONES = "A bug's milestone says when it is to be fixed, and the newest bugs have none yet."


class Proposal(NamedTuple):
    """Lines for three places in the configuration, and whether it can limit the must-fix reports."""

    tracker: Sequence[str] = ()
    criteria: Sequence[str] = ()
    releases: Sequence[str] = ()
    has_fix_versions: bool = False
    # Whether the tracker could not be read yet, for want of a login.
    is_unread: bool = False


def comment(text: str) -> list[str]:
    return [f"# {line}" for line in textwrap.wrap(readable(text), 108)]


def propose(rows: Rows, by_fix_version: Callable[[], Rows | None]) -> Proposal:
    """It proposes nothing for a file that cannot be read without another setting."""
    try:
        extracted = _extracted(rows)
    except InputError:
        return Proposal()
    try:
        guesses = list(guess_ship_days(_extracted(fixes))) if (fixes := by_fix_version()) else []
    except InputError:
        guesses = []
    ship_days = {each.release_id: each.shipped_on for each in guesses if each.shipped_on}
    usage = VersionUsage.of(extracted, ship_days)
    if usage.better_way != "date" or not (
        guesses or "release_id" in rows.frame or is_many_releases(extracted)
    ):
        return Proposal(releases=list(_sections(guesses, is_active=False)))
    return Proposal(
        _by_date(usage, ship_days),
        list(_question_on_the_gate(_in_projects(extracted, _settings(ship_days))[0])),
        list(_sections(guesses, is_active=True)),
    )


def propose_with_ship_days(read: Mapping[SourceTable, Rows], by_date: Settings) -> Proposal:
    """An API or a list of releases tells the ship days, so none is guessed."""
    reports, copies = read[REPORTS], {table: rows.copy() for table, rows in read.items()}
    extracted = check_rows(copies, by_date.tracker, "UTC", by_date.calendar.today())
    projects, ship_days = _in_projects(extracted, by_date)
    usage = VersionUsage.of(extracted, ship_days)
    proposal = Proposal(has_fix_versions=True)
    is_fix_version = reports.headings.get("release_id") == reports.headings.get("fix_version")
    names_none = not reports.text("release_id").count()
    if not (usage.better_way == "date" or is_fix_version or names_none):
        return proposal
    reason = usage if usage.better_way == "date" or names_none else _ONLY_MILESTONES
    tracker, criteria = _by_date(reason, ship_days), list(_question_on_the_gate(projects))
    return proposal._replace(tracker=tracker, criteria=criteria)


def _by_date(reason: VersionUsage | str, ship_days: Mapping[str, date]) -> list[str]:
    lines = comment(f"{reason} So each is assigned to the release that was in test when it was filed.")
    if not ship_days:
        lines += comment("That needs ship days: see [tracker.releases] below.")
    return [*lines, 'assign_by = "date"']


def _in_projects(extracted: Extracted, settings: Settings) -> tuple[list[ProjectFacts], dict[str, date]]:
    """With the releases' ship days. Both are empty where a run would need another setting first."""
    today, runner = settings.calendar.today(), Runner(settings.run)
    try:
        classified, grouped = into_weeks(extracted, settings, today, runner, is_now=True)
    except InputError:
        return [], {}
    return list(project_facts(grouped.projects, classified.snapshot)), ship_days_of(classified.snapshot)


def _settings(ship_days: dict[str, date]) -> Settings:
    releases = {name: {"qa_end": day} for name, day in ship_days.items()}
    return Settings.model_validate({"tracker": {"file": "export", "assign_by": "date"}, "releases": releases})


def _extracted(rows: Rows) -> Extracted:
    settings = _settings({})
    return check_rows({REPORTS: rows.copy()}, settings.tracker, "UTC", settings.calendar.today())


def _sections(guesses: Sequence[Guess], *, is_active: bool) -> Iterator[str]:
    if not any(each.shipped_on for each in guesses):
        return
    yield from comment(
        "Each qa_end below is a guess from Fix Version: the day by which 95% of its bugs were resolved. Many "
        "are off by weeks. Correct at least the last three, or remove them all and set git "
        "under [tracker.releases]."
    )
    mark = "" if is_active else "# "
    for name, day in guesses:
        yield f"{mark}[releases.{toml(name)}]"
        yield (
            f"{mark}qa_end = {day}  # a guess"
            if day
            else "# planned_end = YYYY-MM-DD  # It seems to be in test. When is it to ship?"
        )


def _question_on_the_gate(facts: Sequence[ProjectFacts]) -> Iterator[str]:
    """The default of 0 would refuse most real releases, but only the team may loosen it."""
    projects = [
        each
        for each in facts
        if each.backlog.is_known
        and (
            each.backlog.open_critical
            or each.backlog.open_unrated
            or any(each.critical_when_shipped.values())
        )
    ]
    if not projects:
        return
    yield from comment("By date, a release ships with all that is open in its project.")
    for each in projects[:_MOST_PROJECTS]:
        yield from comment(_critical_defects(each))
    choices = "0, a larger number, or false for no limit"
    yield f"max_open_critical = {toml(UNDECIDED)}  # how many may be open: {choices}"


def _critical_defects(project: ProjectFacts) -> str:
    backlog, name = project.backlog, f"{project.name}: " * bool(project.name)
    text = f"{name}{backlog.open_critical:,} critical defects are open now."
    if project.shipped_with and (backlog.open_critical or not backlog.open_unrated):
        text += f" On the last ship days there were {project.shipped_with}."
    if backlog.open_unrated:
        text += f" {backlog.open_unrated:,} have no known severity, so they may be critical"
        text += ', unless you set "" = 2 (major) under [classify.severities].'
    return text
