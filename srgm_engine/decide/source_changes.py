"""Finds what has changed in the sources since the last publication, and would change the figures."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from srgm_engine.classify.rules import Rules
from srgm_engine.config.classify import MEANINGS, word_key
from srgm_engine.config.pasting import toml
from srgm_engine.config.settings import Settings
from srgm_engine.decide.losses import ACCEPT
from srgm_engine.decide.source_record import WORD_ROLES, ColumnRecord, SourceRecord
from srgm_engine.extract.columns import REPORTS
from srgm_engine.extract.extracted import Extracted
from srgm_engine.extract.issue_types import counts_as_bug
from srgm_engine.files.origin import quoted
from srgm_engine.wording.formats import counted, in_a_row

# All of these are judgement. A column has emptied, and a word has gone, if at most this share is left.
_LEFT_OF_A_COLUMN, _LEFT_OF_A_WORD = 0.5, 0.2
# A new word is common from this share of the column, or from half of what has gone. Fewer rows tell nothing.
_COMMON, _FEW_ROWS = 0.05, 3
# Where only new reports get the new word, it shows among this many of the newest.
_NEWEST = 30
# These dates rightly come and go, so only the loss of their whole column counts.
_MAY_EMPTY = ("planned_end",)
_TABLES = {"status": "statuses", "resolution": "resolutions", "severity": "severities"}


class SourceChange(NamedTuple):
    source: str
    role: str
    # "column_lost" or "word_replaced", and the heading or the new words.
    problem: str
    subject: str
    text: str

    @property
    def key(self) -> str:
        return f"{self.source}: {self.problem}: {self.role}, {self.subject}"


def source_changes(
    last: SourceRecord, tonight: SourceRecord, extracted: Extracted, settings: Settings
) -> Iterator[SourceChange]:
    vocabulary = _Vocabulary(settings, extracted)
    for source, columns in tonight.columns.items():
        for role, now in columns.items():
            before = last.columns.get(source, {}).get(role)
            # Whoever names another column, or none, knows that it differs.
            if before is None or (now.named != before.named and now.named is not None):
                continue
            if loss := _loss(role, before, now):
                text = f"In the {source.replace('_', ' ')}, {loss} {ACCEPT}"
                yield SourceChange(source, role, "column_lost", before.heading or role, text)
            elif before.words:
                newest = _newest_words(extracted, role)
                yield from _replaced_words(role, before, now, newest, vocabulary)


def next_record(
    last: SourceRecord,
    tonight: SourceRecord,
    changes: list[SourceChange],
    extracted: Extracted,
    settings: Settings,
) -> SourceRecord:
    """A change goes on being held against the column as it was, until it is undone or explained."""
    record, vocabulary = tonight.model_copy(deep=True), _Vocabulary(settings, extracted)
    for role, column in record.columns[REPORTS.setting].items():
        # An unknown word stays new, however slowly it spreads.
        if (before := last.columns.get(REPORTS.setting, {}).get(role)) and before.words:
            words = column.words.items()
            column.words = {
                x: n for x, n in words if x in before.words or vocabulary.weight(role, x) is not None
            }
    for source, role, problem, *_ in changes:
        record.columns[source][role] = last.columns[source][role]
        if problem == "column_lost" and (in_use := record.files.get(source)):
            # When the column comes back, it is read again.
            lost = (role, "labels") if role == "issue_type" else (role,)
            headings = {each: own for each, own in in_use.headings.items() if own or each not in lost}
            record.files[source] = in_use._replace(headings=headings)
    return record


def _loss(role: str, before: ColumnRecord, now: ColumnRecord) -> str | None:
    column = f"the column {quoted(before.heading)}" if before.heading else f"the column for {role}"
    expected = before.filled * min(now.rows / max(before.rows, 1), 1)
    # Jira leaves out a column of links that no issue has.
    if before.heading and not now.heading and before.filled and role != "duplicate_of":
        return f"{column} is gone, from which {role} was read."
    lost = expected - now.filled
    if role not in _MAY_EMPTY and now.filled <= _LEFT_OF_A_COLUMN * expected and lost >= _FEW_ROWS:
        return (
            f"{column} has emptied. It has {counted(now.filled, 'usable value')}, and had {before.filled:,}."
        )
    return None


class _Vocabulary:
    def __init__(self, settings: Settings, extracted: Extracted) -> None:
        self._rules = Rules.of(settings.classify, extracted.source.vocabulary)
        self._bug_types, self._is_wood_scale = (
            settings.tracker.reports.bug_types,
            extracted.source.numbers_are_wood_scale,
        )
        own = settings.classify
        lists = {name for meanings in MEANINGS.values() for names in meanings.values() for name in names}
        self._own = {
            word_key(x) for x in (*own.severities, *(x for name in lists for x in getattr(own, name)))
        }

    def weight(self, role: str, word: str) -> int | None:
        """How much a report with this word counts against a release. None where no rule knows the word."""
        rules, key = self._rules, word_key(word)
        if role == "issue_type":
            return int(counts_as_bug(word, self._bug_types))
        if role == "severity":
            return rules.levels([word], numbers_are_wood_scale=self._is_wood_scale)[word]
        if role == "resolution":
            return int(rules.resolutions[key] in ("defect", None)) if key in rules.resolutions else None
        # A status rightly gives way to any other as work goes on.
        return 0 if key in rules.statuses or key in rules.states else None

    def meaning(self, role: str, word: str) -> str:
        """What a known word means, as the configuration would write it."""
        rules, key = self._rules, word_key(word)
        if role == "severity":
            return str(self.weight(role, word))
        report_class = (rules.statuses if role == "status" else rules.resolutions).get(key)
        is_closed = role != "status" or rules.states.get(key) == "closed"
        if report_class == "defect" or (role == "status" and is_closed and not report_class):
            return toml("unfixed" if key in rules.unfixed else "fixed" if is_closed else "open_defect")
        return toml(report_class or ("pending" if role == "status" else "unresolved"))

    def is_explained(self, role: str, word: str) -> bool:
        return role != "issue_type" and word_key(word) in self._own and self.weight(role, word) is not None


def _newest_words(extracted: Extracted, role: str) -> Mapping[str, int]:
    if role not in WORD_ROLES:
        return {}
    reports = extracted.reports[[role, "reported_at", "resolved_at"]].dropna(subset=role)
    times = (
        reports["reported_at"]
        if role == "severity"
        else reports["resolved_at"].fillna(reports["reported_at"])
    )
    return {
        str(word): n for word, n in reports.loc[times.nlargest(_NEWEST).index, role].value_counts().items()
    }


def _replaced_words(
    role: str, before: ColumnRecord, now: ColumnRecord, newest: Mapping[str, int], vocabulary: _Vocabulary
) -> Iterator[SourceChange]:
    weights = {word: vocabulary.weight(role, word) for word in before.words.keys() | now.words.keys()}
    known = {word: count for word, count in before.words.items() if weights[word] is not None}
    scale = min(now.rows / max(before.rows, 1), 1)
    # A word that differs only in case or punctuation is the same to the rules.
    spelt_alike = {word_key(word) for word in now.words.keys() - before.words.keys()}
    gone = {
        word: count * scale - now.words.get(word, 0)
        for word, count in known.items()
        if now.words.get(word, 0) <= _LEFT_OF_A_WORD * count * scale and word_key(word) not in spelt_alike
    }

    def rows_weighing(words: Mapping[str, int], least: int) -> int:
        return sum(count for word, count in words.items() if (weights[word] or 0) >= least)

    # A known word is a change only if reports now weigh less, as when Critical becomes High.
    heaviest = max(
        (
            weight
            for word, lost in gone.items()
            if (weight := weights[word] or 0)
            and rows_weighing(now.words, weight) < rows_weighing(before.words, weight) * scale - lost / 2
        ),
        default=0,
    )
    new = [
        word
        for word, count in now.words.items()
        if before.words.get(word, 0) <= _LEFT_OF_A_WORD * count
        and count >= _FEW_ROWS
        and count >= min(_COMMON * now.filled, sum(gone.values()) / 2)
        and (weights[word] is None or (weights[word] or 0) < heaviest)
        and not vocabulary.is_explained(role, word)
    ]
    if not (new and sum(gone.values()) >= _FEW_ROWS):
        # The old reports may keep their word, while it is no longer given.
        usual = {
            word: count / sum(before.words.values()) * sum(newest.values()) for word, count in known.items()
        }
        gone = {x: due for x, due in usual.items() if due >= 2 * _FEW_ROWS and newest.get(x, 0) <= due / 2}
        new = [
            x
            for x, count in newest.items()
            if x not in before.words and weights.get(x) is None and count >= _NEWEST / 3
        ]
    if new and gone:
        old = in_a_row([f'"{word}"' for word in sorted(gone, key=gone.__getitem__, reverse=True)[:3]])
        counts = in_a_row([f'"{word}" ({counted(now.words.get(word, 0), "report")})' for word in new[:5]])
        example = vocabulary.meaning(role, max(gone, key=gone.__getitem__))
        remedy = (
            f"If those are bugs, list them in bug_types under [{REPORTS.section}]. If not, run once with "
            "--allow-shrink."
            if role == "issue_type"
            else f"Say what it means under [classify.{_TABLES[role]}], as in {toml(new[0])} = {example}."
        )
        text = f"The {role.replace('_', ' ')} {counts} is new, and seems to have replaced {old}. {remedy}"
        yield SourceChange(REPORTS.setting, role, "word_replaced", ", ".join(sorted(new)), text)
