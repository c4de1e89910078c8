"""Questions about which reports are open, and which are bugs."""

import re
from collections.abc import Iterator, Mapping

import pandas as pd

from srgm_engine.classify.rules import CRITICAL, SMOKE, Rules
from srgm_engine.config.classify import word_key
from srgm_engine.config.pasting import UNDECIDED, toml
from srgm_engine.config.settings import Settings
from srgm_engine.extract.columns import REPORTS
from srgm_engine.extract.issue_types import NO_TYPE
from srgm_engine.extract.rows import Rows, Suspect
from srgm_engine.files.origin import listed, quoted
from srgm_engine.guess.question import HoldsBack, Question
from srgm_engine.wording.formats import counted

# Labels of no known level that may stand for the gravest: P0, severity::1 and release-blocker.
# The label ad-blocker is not one of them.
_GRAVE = re.compile(r"(?i)\D*[01](?!\d).*|(?:release|launch|ship)\W(?:blocker|critical)")
_ENDINGS = 'how it ended: "fixed", "unfixed", "non_defect" or "duplicate"'


def about_statuses(rows: Rows, settings: Settings) -> Iterator[Question]:
    """A bug that is sent back may keep its resolution and date, so only its status shows that it is open."""
    preset = settings.tracker.preset
    if "status" not in rows.frame:
        return
    rules = Rules.of(settings.classify, rows.vocabulary_under(preset))
    statuses = [x for x in rows.frame["status"].dropna().unique() if rules.state(None, x) is None]
    statuses = [x for x in statuses if rules.statuses.get(word_key(x)) not in SMOKE]
    if preset == "generic" and not rows.files:
        # In the generic tables, resolved_at is documented to close a report with any known status.
        statuses = [x for x in statuses if word_key(x) not in rules.statuses]
    is_unclear = rows.frame["status"].isin(statuses) & rows.kept
    if not is_unclear.any():
        return
    reports = pd.DataFrame({x: rows.text(x) for x in ("status", "resolution", "resolved_at", "severity")})
    reports = reports[is_unclear & rows.is_first].fillna("")
    closing = [x for x in reports["resolution"].unique() if rules.state(x, None) == "closed"]
    reopening = [x for x in reports["resolution"].unique() if rules.state(x, None) == "open"]
    is_closed = reports["resolution"].isin(closing) | (reports["resolved_at"] != "")
    categories, own = _categories(rows, rules), set(map(word_key, settings.classify.defect_statuses))
    for word, closed in reports[is_closed & ~reports["resolution"].isin(reopening)].groupby("status"):
        status, category = str(word), categories.get(str(word))
        if category == "closed" or (word_key(status) in own and not category):
            continue
        levels = rules.levels(closed["severity"].unique(), numbers_are_wood_scale=False).values()
        holds_back: HoldsBack = "always" if category else "if_new"
        seems_open = category or (word_key(status) in rules.statuses and CRITICAL in levels)
        evidence = "its Status Category is not Done" if category else "that status may mean that it is not"
        # On a board, a finished card may stay in whatever column it was in.
        is_board = (
            rows.files
            and "resolution" not in rows.frame
            and len(closed) > (reports["status"] == status).sum() / 4
        )
        otherwise = (
            f' If only the date shows what is closed, set status = "" under [{REPORTS.section}.columns].'
        )
        yield Question(
            REPORTS,
            "doubtful_status",
            status,
            f"{counted(len(closed), 'report')} with the status {quoted(status)} would count as closed, for "
            f"having a resolution or a closing date. But {evidence}."
            + otherwise
            * bool(is_board and not category),
            "classify.statuses",
            [
                f'{toml(status)} = "open_defect"  # or "fixed", if it is closed'
                if category
                else f'{toml(status)} = {toml(UNDECIDED)}  # "open_defect", or {_ENDINGS}'
            ],
            stops_first_run=bool(seems_open and rows.files),
            holds_back=holds_back if {CRITICAL, None} & set(levels) else "never",
        )


def _categories(rows: Rows, rules: Rules) -> Mapping[str, str]:
    """By status, "open" or "closed" as the export's own column of status categories has it."""
    states = {}
    for file in rows.files:
        headings = (*file.tracker.unread.get("status_category", ()), "Status Category")
        if "status" in file.found and (found := file.table.find(*headings)):
            columns = [file.table.column(position) for position in (file.found["status"][0], found[0])]
            for status, category in pd.concat(columns, axis=1).dropna().drop_duplicates().to_numpy():
                is_waiting = rules.statuses.get(word_key(category)) == "pending"
                if state := "open" if is_waiting else rules.state(None, category):
                    states[status] = state
    return states


def about_untyped(rows: Rows) -> Iterator[Question]:
    untyped = next((each.rows for each in rows.issue_types if each.word == NO_TYPE), 0)
    if untyped and rows.settings.untyped_are_bugs is None:
        yield Question(
            REPORTS,
            "doubtful_type",
            NO_TYPE,
            f"{rows.origins['issue_type'].column} is empty in {counted(untyped, 'row')}, which count as "
            "bugs.",
            REPORTS.section,
            [f"untyped_are_bugs = {toml(UNDECIDED)}  # true if rows with no issue type are bugs, or false"],
            # A few are slips. Many show that a type is given only to some issues.
            stops_first_run=untyped >= 0.25 * sum(each.rows for each in rows.issue_types)
            and not all(each.is_bug for each in rows.issue_types),
        )


def about_suspects(rows: Rows, settings: Settings) -> Iterator[Question]:
    """An open issue that lacks only its label must not let a release pass, if it may be critical."""
    if not rows.suspects:
        return
    rules = Rules.of(settings.classify, rows.vocabulary_under(settings.tracker.preset))
    levels = rules.levels({x.severity for x in rows.suspects if x.severity}, numbers_are_wood_scale=False)

    def may_be_critical(each: Suspect) -> bool:
        if (level := levels[each.severity] if each.severity else None) is not None:
            return level == CRITICAL
        return each.is_like_a_bug or bool(_GRAVE.fullmatch(each.severity or ""))

    grave = [each.report_id for each in rows.suspects if may_be_critical(each)]
    if not (ids := grave or [each.report_id for each in rows.suspects if each.is_like_a_bug]):
        return
    yield Question(
        REPORTS,
        "doubtful_type",
        "left out",
        f"No label says that these open issues are bugs, but they may be{' critical ones' * bool(grave)}: "
        f"{listed(ids)}. Label each as a bug or as a feature. Or, under [{REPORTS.section}], add its label "
        "to bug_types, or set untyped_are_bugs = false.",
        stops_first_run=False,
        holds_back="always" if grave else "never",
    )


def about_hidden_areas(rows: Rows) -> Iterator[Question]:
    ignored = rows.settings.ignored_hidden_areas
    keys = {area.strip().casefold() for area in ignored}
    if areas := [x for own in rows.hidden_areas.values() for x in own or () if x.casefold() not in keys]:
        yield Question(
            REPORTS,
            "hidden_area",
            ", ".join(areas),
            f"The token may not view the work items in {', '.join(areas)}, and a critical bug may be among "
            'them. Allow its account to "View work items in this node" there. Or, if the product has no bugs '
            "there, set ignored_hidden_areas.",
            REPORTS.section,
            [
                f"ignored_hidden_areas = {toml(UNDECIDED)}  # {toml(list(ignored))} once it is allowed, or "
                f"else {toml([*ignored, *areas])}"
            ],
            holds_back="always",
        )
    for project in (name for name, own in rows.hidden_areas.items() if own is None):
        yield Question(
            REPORTS,
            "hidden_area",
            project,
            f"The server does not say whether the token may view every area of {project}. Compare the areas "
            "that `srgm check` lists with your own. If none is missing, one run with --allow-shrink accepts "
            "this.",
            stops_first_run=False,
            holds_back="if_new",
        )
