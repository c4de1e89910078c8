"""Ranks a file's unused columns for each role that the configuration leaves open."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import pandas as pd

from srgm_engine.config.pasting import UNDECIDED, toml
from srgm_engine.extract.columns import RELEASES, REPORTS, TEST_HOURS
from srgm_engine.extract.issue_types import is_bug, is_other_type, labels_in
from srgm_engine.extract.source_file import SourceFile
from srgm_engine.files.origin import listed, quoted
from srgm_engine.files.table import header_key
from srgm_engine.guess.headings import HeadingFit
from srgm_engine.guess.profile import ColumnProfile, ValueFit
from srgm_engine.guess.question import Question

# An earlier role takes its column away from the later ones.
_ROLES = {
    REPORTS: (
        *("report_id", "reported_at", "resolved_at", "issue_type", "labels", "severity", "status"),
        *("resolution", "duplicate_of", "release_id", "project"),
    ),
    TEST_HOURS: ("logged_at", "hours", "team", "release_id"),
    RELEASES: ("release_id", "qa_start", "planned_end", "qa_end"),
}
_ROLE_NAMES = {
    "report_id": "id",
    "reported_at": "date of filing",
    "resolved_at": "date of closing",
    "release_id": "version",
    "issue_type": "issue type",
    "duplicate_of": "link to a duplicate's original",
    "team": "kind of work",
    "qa_start": "start of testing",
    "qa_end": "day of shipping",
    "planned_end": "planned day of shipping",
}
_MOST_OFFERED = 6


class Choice(NamedTuple):
    role: str
    # The candidates, the best first.
    headings: Sequence[str]
    # What `srgm init` writes: one of the headings, "" for none, or UNDECIDED.
    answer: str
    stops_first_run: bool = True

    def line(self, file: SourceFile) -> str:
        is_needed = self.role in file.wanted.needed_in_a_file
        others = [f"{toml(each)} to use it" for each in self.headings if each != self.answer]
        if self.answer and (self.role == "report_id" or not is_needed):
            others.append('"" to number the rows' if is_needed else '"" to do without')
        elif not self.headings:
            others.append("the heading that has it")
        start = "" if self.answer == UNDECIDED else "or "
        return f"{self.role} = {toml(self.answer)}" + f"  # {start}{', or '.join(others)}" * bool(others)

    def question(self, file: SourceFile) -> Question:
        subject, text = f"{self.role}, {', '.join(sorted(self.headings))}", self._text(file)
        section, lines = f"{file.wanted.section}.columns", [self.line(file)]
        return Question(file.wanted, "doubtful_column", subject, text, section, lines, self.stops_first_run)

    def _text(self, file: SourceFile) -> str:
        table, name = file.table, _ROLE_NAMES.get(self.role, self.role)
        if self.role in file.missing:
            usual = file.tracker.headings.get(self.role) if file.tracker.marks else None
            export = f" In {file.tracker.name}, export the column {usual[0]} too." if usual else ""
            if self.role == "hours" and len(self.headings) > 1:
                export = " If several of them count, add them up in one column first."
            return f"{table.name} has no column {self.role}; it has {listed(table.headers)}.{export}"
        if len(self.headings) > 1:
            return f"{table.name}: {' and '.join(map(quoted, self.headings))} could each be the {name}."
        position = table.headers.index(self.headings[0])
        values = listed(list(table.sample(position).value_counts().index[:4]))
        if position in file.found.get(self.role, ()):
            return f"{table.name}: {quoted(self.headings[0])} is free text, and no {name} ({values})."
        return f"{table.name}: {quoted(self.headings[0])} is not read, but looks like the {name} ({values})."


def choices(file: SourceFile) -> list[Choice]:
    return list(_Ranking(file).choices())


class _Ranking:
    def __init__(self, file: SourceFile) -> None:
        self._file, self._free = file, _free_columns(file)
        # The column of each role that has one, or is about to get one.
        self._chosen = {
            role: ColumnProfile(file.table, positions[0]) for role, positions in file.found.items()
        }

    def choices(self) -> Iterator[Choice]:
        file = self._file
        for role in dict.fromkeys([*_ROLES[file.wanted], *file.passed_over]):
            if role in file.settings.columns and role not in file.missing:
                continue
            if choice := self._new_column(role) or (role in _ROLES[file.wanted] and self._choice(role)):
                yield choice
                if choice.answer in choice.headings or (choice.answer and len(choice.headings) == 1):
                    self._take(role, choice.headings[0])

    def _take(self, role: str, heading: str) -> None:
        if column := next((each for each in self._free if each.heading == heading), None):
            self._chosen[role] = column
            self._free.remove(column)

    def _new_column(self, role: str) -> Choice | None:
        """A first run would read this column, but the last publication did not."""
        table, positions = self._file.table, self._file.passed_over.get(role)
        if not positions or not table.filled(positions[0]).any():
            return None
        new, old = table.headers[positions[0]], self._chosen.get(role)
        return Choice(role, [new, old.heading], UNDECIDED) if old else Choice(role, [new], new)

    def _choice(self, role: str) -> Choice | None:
        own = self._chosen.get(role)
        if own and role in ("status", "resolution") and own.holds_free_text:
            return Choice(role, [own.heading], "", stops_first_run=False)
        if not self._needs_column(role):
            return None
        fits = {each: fit for each in self._free if (fit := self._fit(each, role))}
        ranked = sorted(fits, key=lambda x: (fits[x], x.heading_fit(role), x.filled), reverse=True)
        if own:
            return self._rivals(role, own, ranked)
        is_needed = role in self._file.missing
        if not ranked:
            return Choice(role, [], "" if role == "report_id" else UNDECIDED) if is_needed else None
        if is_needed or role in ("status", "resolved_at"):
            ranked = [each for each in ranked if each.is_headed(role)] or ranked
        best, headings = ranked[0], list(dict.fromkeys(each.heading for each in ranked))[:_MOST_OFFERED]
        if fits[best] == ValueFit.FAINT and not is_needed:
            is_only_hope = role == "status" and best.value_fit(role) == ValueFit.FAINT
            return Choice(role, headings, UNDECIDED if is_only_hope else "", stops_first_run=False)
        is_ahead = all(
            each.heading == best.heading
            or (each.heading_fit(role) < best.heading_fit(role) and each.filled < 2 * best.filled)
            or fits[each] < fits[best]
            for each in ranked
        )
        # Of two severities, only the team knows which one it goes by, unless one of them has that name.
        needed = HeadingFit.PREFERRED if role == "severity" and len(headings) > 1 else HeadingFit.AKIN
        is_sure = is_ahead and (best.heading_fit(role) >= needed or role == "report_id")
        return Choice(role, headings, best.heading if is_sure else UNDECIDED, self._matters(role, best))

    def _needs_column(self, role: str) -> bool:
        """Whether a further column could add anything for this role."""
        chosen = self._chosen
        if role == "labels" and (types := chosen.get("issue_type")):
            # GitLab calls everything an issue, and has its types and severities in labels.
            return "labels" not in chosen and not any(
                is_bug(x) or is_other_type(x) for x in types.counts.index
            )
        if role == "issue_type" and "labels" in chosen:
            return False
        if role == "project":
            return "release_id" in chosen and role not in chosen
        return role not in chosen or role in ("severity", "release_id")

    def _fit(self, column: ColumnProfile, role: str) -> ValueFit:
        """The fit of its values, in the light of the other columns."""
        fit, file = column.value_fit(role), self._file
        if not fit or role in file.missing:
            return fit
        if role == "release_id":
            # One version for all rows is as good as none, and so is one for each row.
            is_shared = len(column.counts) <= max(0.7 * len(column.cells), 2)
            return fit if is_shared and (len(column.counts) > 1 or role in self._chosen) else ValueFit.NONE
        if role == "status" and fit == ValueFit.FAINT:
            # Any tick may mark the closed reports, where nothing else does.
            words = self._chosen.get("resolution")
            tells_closed = "resolved_at" in self._chosen or (words and len(words.counts) > 2)
            return ValueFit.NONE if tells_closed else fit
        if role == "duplicate_of":
            return fit if self._links_to_earlier_reports(column) else ValueFit.NONE
        has_types = "issue_type" in file.tracker.headings and "labels" not in file.tracker.headings
        is_doubtful = {
            # A tracker with its own types and projects seldom has those in labels or custom fields.
            "labels": has_types
            and not any(is_other_type(x) for y in column.counts.index for x in labels_in(y)),
            "project": file.tracker.key == "jira" and "(" in column.heading,
            "status": "resolution" in self._chosen and not (column.is_headed(role) or column.rejected_share),
        }
        return ValueFit.FAINT if is_doubtful.get(role) else fit

    def _links_to_earlier_reports(self, column: ColumnProfile) -> bool:
        """A duplicate links to an earlier report. The other end of the link may have a column too."""
        if not (ids := self._chosen.get("report_id")):
            return False
        cells = self._file.table.column(ids.position)[column.cells.index]
        own, linked = (pd.to_numeric(x.str.extract(r"(\d{1,15})(?:\.0)?$")[0]) for x in (cells, column.cells))
        is_like_ids = column.cells.str.contains(r"[^\W\d]").any() or not cells.str.contains(r"[^\W\d]").any()
        return bool((linked < own)[linked > 0].mean() >= 0.5 or not is_like_ids)

    def _matters(self, role: str, column: ColumnProfile) -> bool:
        """Whether the figures would be wrong without that column."""
        chosen, words = self._chosen, [self._chosen[x] for x in ("status", "resolution") if x in self._chosen]
        if role == "resolved_at":
            return not words
        if role == "duplicate_of":
            return not any(each.rejected_share for each in words)
        if role in ("qa_start", "planned_end") or (role == "qa_end" and not column.is_headed(role)):
            return chosen.keys().isdisjoint(("qa_start", "qa_end", "planned_end"))
        return True

    def _rivals(self, role: str, own: ColumnProfile, ranked: Sequence[ColumnProfile]) -> Choice | None:
        """A priority, or a column that is mostly empty, stands in only where there is nothing better."""
        is_default = role == "severity" and own.counts.max() >= 0.9 * len(own.cells)
        rivals = [
            each
            for each in ranked
            if each.heading_fit(role) == HeadingFit.PREFERRED > own.heading_fit(role)
            or (each.is_headed(role) and each.filled > 2 * own.filled)
        ]
        if not rivals:
            # A field that is left at its default may not be the one that the team goes by.
            others = [each.heading for each in ranked[:_MOST_OFFERED] if is_default and len(each.counts) > 1]
            return Choice(role, [*others, own.heading], UNDECIDED, stops_first_run=False) if others else None
        is_in_use = any(each.filled >= own.filled / 5 or each.has_critical for each in rivals)
        headings = list(dict.fromkeys(each.heading for each in (*rivals[:_MOST_OFFERED], own)))
        return Choice(role, headings, UNDECIDED if is_in_use else own.heading, is_in_use)


def _free_columns(file: SourceFile) -> list[ColumnProfile]:
    tracker = file.tracker
    # Jira and MantisBT have a field for the version that a bug was found in.
    # In other trackers, a milestone may stand in for it.
    stands_in = tracker.key not in ("jira", "mantis")
    roles = ("summary", "status_category", *(() if stands_in else ("fix_version",)))
    known = {"", *(header_key(heading) for role in roles for heading in tracker.unread.get(role, ()))}
    known |= {header_key(x) for role in tracker.merged if role in file.found for x in tracker.headings[role]}
    is_spare = stands_in and "fix_version" not in file.settings.columns
    used = {n for role, own in file.found.items() for n in own if role != "fix_version" or not is_spare}
    positions = (n for n, key in enumerate(file.table.keys) if n not in used and key not in known)
    return [column for column in (ColumnProfile(file.table, n) for n in positions) if column.filled]
