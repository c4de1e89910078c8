"""Asks about each role that a file's headings leave open, where a column of the file could have it."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from srgm_engine.config.known_trackers import KnownTracker, known_tracker
from srgm_engine.config.pasting import UNDECIDED, toml
from srgm_engine.errors import InputError
from srgm_engine.extract.columns import RELEASES, REPORTS, SourceTable, listed
from srgm_engine.extract.lookalikes import Column
from srgm_engine.files.origin import quoted
from srgm_engine.files.table import Table, header_key

Found = Mapping[str, list[int]]

_ROLE_NAMES = {"release_id": "version", "issue_type": "issue type", "team": "kind of work"}


class Question(NamedTuple):
    role: str
    # The columns that could have the role.
    headings: Sequence[str]
    # Whether "" is an answer, and whether a single heading is more than a guess.
    is_optional: bool = True
    is_likely: bool = True

    @property
    def line(self) -> str:
        """To paste."""
        none = '"" to number the rows' if self.role == "report_id" else '"" to do without'
        if len(self.headings) == 1 and self.is_likely:
            return f"{self.role} = {toml(self.headings[0])}" + f"  # or {none}" * self.is_optional
        if self.role == "report_id" and not self.headings:
            return f'{self.role} = ""  # numbers the rows; or the heading of their ids'
        choices = [
            *(f"{toml(each)} to use it" for each in self.headings),
            none if self.is_optional else "the heading that has it",
        ]
        return f"{self.role} = {toml(UNDECIDED)}  # {', or '.join(choices)}"


def questions(
    table: Table, wanted: SourceTable, tracker: KnownTracker, found: Found, settled: Collection[str]
) -> list[Question]:
    """The roles in `settled` are the user's own word."""
    free = _free_columns(table, tracker, found)
    asked = []
    for role, fits in _judges(wanted, found):
        is_needed, candidates = role in wanted.needed_in_a_file, free
        if role in settled or (found.get(role) and role not in ("severity", "release_id")):
            continue
        own = [Column(table, position) for position in found.get(role, ())]
        if own:
            # A column that is mostly empty, or a priority, stands in only where there is nothing better.
            is_stand_in = role == "severity" and not _names_severity(own[0].heading)
            candidates = [
                x
                for x in free
                if (is_stand_in and _names_severity(x.heading))
                or (x.is_headed(role) and x.filled > 2 * own[0].filled)
            ]
        fitting = [column for column in candidates if fits(column)]
        headed = [column for column in fitting if column.is_headed(role)]
        if is_needed or role == "status":
            fitting = headed or fitting
        # One version for all rows is as good as none.
        if role == "release_id" and not (is_needed or own) and all(len(x.counts) == 1 for x in fitting):
            continue
        if fitting or (is_needed and not own):
            headings = list(dict.fromkeys(x.heading for x in (*fitting[:6], *own)))
            asked.append(
                Question(
                    role, headings, not is_needed or role == "report_id", bool(headed) or role == "report_id"
                )
            )
        if len(fitting) == 1:
            free.remove(fitting[0])
    return asked


def closing_date(table: Table) -> str | None:
    """A heading for `resolved_at`. No count of defects depends on it, so it stops no run."""
    columns = (Column(table, position) for position in range(len(table.headers)))
    return next(
        (each.heading for each in columns if each.is_headed("resolved_at") and each.holds_dates()), None
    )


def refusal(
    table: Table,
    wanted: SourceTable,
    tracker: KnownTracker,
    asked: Sequence[Question],
    settled: Mapping[str, str],
) -> InputError:
    lines = []
    if missing := [each.role for each in asked if each.role in wanted.needed_in_a_file]:
        usual = [own[0] for role in missing if tracker.marks and (own := tracker.headings.get(role))]
        export = f" In {tracker.name}, export the column {' and '.join(usual)} too." if usual else ""
        lines.append(
            f"{table.name} has no column {' or '.join(missing)}; it has {listed(table.headers)}.{export}"
        )
    for role, headings, *_ in asked:
        name = _ROLE_NAMES.get(role, role)
        if role not in missing and len(headings) > 1:
            lines.append(f"{table.name}: {' and '.join(map(quoted, headings))} could each be the {name}.")
        elif role not in missing:
            values = listed(list(Column(table, table.headers.index(headings[0])).counts.index[:4]))
            lines.append(
                f"{table.name}: {quoted(headings[0])} is not read, but looks like the {name} ({values})."
            )
    place = ", in place of the columns named there now" if settled else ""
    lines += [
        f"Say how to read it, with these lines in the configuration{place}:",
        "",
        f"[{wanted.section}.columns]",
    ]
    lines += [f"{role} = {toml(heading)}" for role, heading in settled.items()]
    lines += [
        *(question.line for question in asked),
        "",
        "Then run `srgm check`, which asks about unknown words.",
    ]
    return InputError("\n".join(lines))


def _free_columns(table: Table, tracker: KnownTracker, found: Found) -> list[Column]:
    # Where a tracker has no field for the version that a bug was found in, its fix version may stand in.
    stands_in = tracker.key == "redmine" or "release_id" not in tracker.headings
    roles = ("summary", "status_category", *(() if stands_in else ("fix_version",)))
    known = {"", *(header_key(heading) for role in roles for heading in tracker.unread.get(role, ()))}
    known |= {header_key(heading) for role in tracker.merged for heading in tracker.headings[role]}
    used = {position for positions in found.values() for position in positions}
    columns = (Column(table, n) for n, key in enumerate(table.keys) if n not in used and key not in known)
    return [column for column in columns if len(column.cells)]


def _judges(wanted: SourceTable, found: Found) -> Iterator[tuple[str, Callable[[Column], bool]]]:
    if wanted is RELEASES:
        yield "release_id", Column.holds_versions
    elif wanted is REPORTS:
        yield "reported_at", Column.holds_first_dates
        yield "report_id", Column.holds_ids
        if not found.keys() & {"issue_type", "labels"}:
            yield "issue_type", Column.holds_types
            yield "labels", Column.holds_labels
        yield "severity", Column.holds_severities
        yield "status", Column.holds_statuses
        yield "resolution", Column.holds_resolutions
        yield "release_id", Column.holds_shared_versions
        if "release_id" in found:
            yield "project", Column.holds_projects
    else:
        yield "logged_at", Column.holds_dates
        yield "hours", Column.holds_hours
        yield "team", Column.holds_other_work
        yield "release_id", Column.holds_shared_versions


def _names_severity(heading: str) -> bool:
    names = set(known_tracker("mantis").headings["severity"]) - {"Impact"}
    return any(header_key(name) in header_key(heading) for name in names)
