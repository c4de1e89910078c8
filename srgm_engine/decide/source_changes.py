"""Finds what has changed in the sources since the last publication, and would change the figures."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from srgm_engine.classify.rules import CRITICAL
from srgm_engine.config.classify import word_key
from srgm_engine.decide.losses import ACCEPT
from srgm_engine.decide.source_record import ColumnRecord, SourceRecord
from srgm_engine.decide.word_weights import WordWeights
from srgm_engine.extract.columns import REPORTS
from srgm_engine.files.origin import quoted
from srgm_engine.wording.formats import counted, some_of

# All of these are judgement. A column has emptied, and a word has gone, if at most this share is left.
_LEFT_OF_A_COLUMN, _LEFT_OF_A_WORD = 0.5, 0.2
# A new word is common from this share of the column, or from half of what has gone. Fewer rows tell nothing.
_COMMON, _FEW_ROWS = 0.05, 3
# Where old reports keep their word, an unknown one has taken over from this many reports.
_TAKING_OVER = 10
# These dates rightly come and go, so only the loss of their whole column counts.
_MAY_EMPTY = ("planned_end",)


class SourceChange(NamedTuple):
    source: str
    role: str
    # "column_lost" or "word_replaced", and the heading or the new words.
    problem: str
    subjects: Sequence[str]
    text: str
    # Whether the old reports have the new words too.
    is_rename: bool = False
    # The old word, where the counts show that the one new word is just another name for it.
    stands_for: str | None = None

    @property
    def key(self) -> str:
        return f"{self.source}: {self.problem}: {self.role}, {', '.join(self.subjects)}"


def source_changes(last: SourceRecord, tonight: SourceRecord, weights: WordWeights) -> Iterator[SourceChange]:
    for source, columns in tonight.columns.items():
        for role, now in columns.items():
            before = last.columns.get(source, {}).get(role)
            if before is None or _is_other_column(before, now):
                continue
            if role == "status" and now.heading == before.heading:
                before = _without_the_resolved(before, last.columns[source], columns)
            change = _rename(role, before, now, weights) if before.words else None
            # Those of an earlier format are only some of the words, so the others are not new.
            if before.words and not (change or before.is_partial or now.from_labels):
                change = _takeover(role, before, now, weights)
            if loss := _loss(role, before, now) or (
                not change and _lost_criticals(role, before, now, weights)
            ):
                text = f"In the {source.replace('_', ' ')}, {loss} {ACCEPT}"
                yield SourceChange(source, role, "column_lost", [before.heading or role], text)
            elif change:
                yield change


def next_record(
    last: SourceRecord, tonight: SourceRecord, changes: Sequence[SourceChange], weights: WordWeights
) -> SourceRecord:
    """A change goes on being held against the column as it was, until it is undone or explained."""
    record = tonight.model_copy(deep=True)
    for role, column in record.columns[REPORTS.setting].items():
        column.configured = weights.configured(role) if column.words else []
        before = last.columns.get(REPORTS.setting, {}).get(role)
        if before and before.words and not (before.is_partial or _is_other_column(before, column)):
            # An unknown word stays new, however slowly it spreads.
            usual = before.words.get(_usual_word(role, before, weights), 0)
            for word in _new_unknown_words(role, before, column, weights):
                column.usual_when_new[word] = before.usual_when_new.get(word, usual)
                del column.words[word]
            # A status may well be out of use for a night.
            column.words = dict.fromkeys(before.words, 0) | column.words
    for source, role, problem, *_ in changes:
        record.columns[source][role] = last.columns[source][role]
        if problem == "column_lost" and source in record.files.keys() & last.files.keys():
            # When the column comes back, it is read again.
            record.files[source] = last.files[source]
    return record


def _is_other_column(before: ColumnRecord, now: ColumnRecord) -> bool:
    """Whoever names another column, or none, knows that it differs."""
    # An earlier format did not store which column it read.
    is_same = before.is_partial or word_key(now.heading or "") == word_key(before.heading or "")
    return now.named == "" or (now.named is not None and now.named != before.named and not is_same)


def _without_the_resolved(
    statuses: ColumnRecord, last: Mapping[str, ColumnRecord], tonight: Mapping[str, ColumnRecord]
) -> ColumnRecord:
    """In some sources only an open report has a status, which it loses when it is resolved."""
    resolved = [tonight[x].filled - last[x].filled for x in ("resolution", "resolved_at") if x in last]
    return statuses.model_copy(update={"filled": max(statuses.filled - max([0, *resolved]), 0)})


def _scale(before: ColumnRecord, now: ColumnRecord) -> float:
    """The loss of whole rows has a rule of its own."""
    return min(now.rows / max(before.rows, 1), 1)


def _loss(role: str, before: ColumnRecord, now: ColumnRecord) -> str | None:
    column = f"the column {quoted(before.heading)}" if before.heading else f"the column for {role}"
    expected = before.filled * _scale(before, now)
    # Jira leaves out a column of links that no issue has.
    if before.heading and not now.heading and before.filled and role != "duplicate_of":
        return f"{column} is gone, from which {role} was read."
    is_replaced = before.heading and now.heading and word_key(before.heading) != word_key(now.heading)
    if is_replaced and any(
        now.words.get(x, 0) < n * _scale(before, now) / 2 for x, n in before.words.items()
    ):
        return (
            f"{column} is gone, and {quoted(str(now.heading))}, which has other values, is read in its place."
        )
    # A few links can leave a rolling export in one night.
    few = _TAKING_OVER if role in ("duplicate_of", "is_rerun") else _FEW_ROWS
    if role not in _MAY_EMPTY and now.filled <= min(_LEFT_OF_A_COLUMN * expected, expected - few):
        return (
            f"{column} has emptied. It has {counted(now.filled, 'usable value')}, and had {before.filled:,}."
        )
    return None


def _lost_criticals(role: str, before: ColumnRecord, now: ColumnRecord, weights: WordWeights) -> str | None:
    """For where the word that replaced a critical one cannot be seen: in labels, and after an upgrade."""
    if role != "severity" or not (before.critical or now.from_labels):
        return None
    earlier, tonight = (
        {
            word: count
            for word, count in each.words.items()
            if count and weights.of(role, word) in (CRITICAL, None)
        }
        for each in (before, now)
    )
    expected, left = (before.critical or sum(earlier.values())) * _scale(before, now), sum(tonight.values())
    if left > _LEFT_OF_A_WORD * expected or expected - left < _FEW_ROWS:
        return None
    words = f" had {some_of(list(map(quoted, earlier)))}" if earlier else " were critical"
    return (
        f"{expected:,.0f}{words}, and only {left:,} may be critical now, so a severity may have been renamed."
    )


def _rename(role: str, before: ColumnRecord, now: ColumnRecord, weights: WordWeights) -> SourceChange | None:
    """A word is new and common, while a known one has gone."""
    scale, weight = (
        _scale(before, now),
        {x: weights.of(role, x) for x in before.words.keys() | now.words.keys()},
    )
    # An unknown severity may be critical, so it matters when one gives way to a milder word.
    at_most = {x: CRITICAL if role == "severity" and own is None else own for x, own in weight.items()}
    respelt = {word_key(word) for word in now.words.keys() - before.words.keys()}
    gone = {
        word: count * scale - now.words.get(word, 0)
        for word, count in before.words.items()
        if now.words.get(word, 0) <= _LEFT_OF_A_WORD * count * scale
        and count
        and at_most[word] is not None
        and word_key(word) not in respelt
    }

    def rows_weighing(words: Mapping[str, int], least: int) -> int:
        return sum(count for word, count in words.items() if (at_most[word] or 0) >= least)

    # A known word is a change only if reports now weigh less, as when Critical becomes High.
    lightened = [
        least
        for word, lost in gone.items()
        if (least := at_most[word] or 0)
        and rows_weighing(now.words, least) < rows_weighing(before.words, least) * scale - lost / 2
    ]
    explained = set(weights.configured(role)) - set(before.configured)
    new = [
        word
        for word, count in now.words.items()
        if before.words.get(word, 0) <= _LEFT_OF_A_WORD * count
        and count >= max(_FEW_ROWS, min(_COMMON * now.filled, sum(gone.values()) / 2))
        and (weight[word] is None or (weight[word] or 0) < max(lightened, default=0))
        # An issue type that is left out changes nothing, unless it took the place of a bug's.
        and (lightened or role != "issue_type")
        and not (role == "status" and word in before.words)
        and weights.as_configured(role, word) not in explained
    ]
    if not new or sum(gone.values()) < _FEW_ROWS:
        return None
    old = sorted(gone, key=gone.__getitem__, reverse=True)
    # A meaning is only suggested where the counts show whose it is.
    is_plain = len(new) == 1 and 0.75 < now.words[new[0]] / gone[old[0]] < 1.5 and weight[old[0]] is not None
    like = old[0] if is_plain else None
    return _change(role, new, now, old, weights.remedy(role, new[0], like))._replace(
        is_rename=True, stands_for=like
    )


def _takeover(
    role: str, before: ColumnRecord, now: ColumnRecord, weights: WordWeights
) -> SourceChange | None:
    """The old reports keep the usual word, but since an unknown one came, hardly any more have got it."""
    usual = _usual_word(role, before, weights)
    new = [
        word
        for word in _new_unknown_words(role, before, now, weights)
        for at_first in [before.usual_when_new.get(word, before.words.get(usual, 0))]
        if now.words[word] >= max(_TAKING_OVER, 2 * (now.words.get(usual, 0) - at_first))
    ]
    return _change(role, new, now, [usual], weights.remedy(role, new[0], None)) if new and usual else None


def _usual_word(role: str, column: ColumnRecord, weights: WordWeights) -> str:
    """The commonest that is known, and for an issue type, that of a bug."""
    least = int(role == "issue_type")
    known = [x for x in column.words if (weight := weights.of(role, x)) is not None and weight >= least]
    return max(known, key=column.words.__getitem__, default="")


def _new_unknown_words(role: str, before: ColumnRecord, now: ColumnRecord, weights: WordWeights) -> list[str]:
    return [word for word in now.words if word not in before.words and weights.of(role, word) is None]


def _change(
    role: str, new: Sequence[str], now: ColumnRecord, old: Sequence[str], remedy: str
) -> SourceChange:
    counts = some_of([f'"{word}" ({counted(now.words[word], "report")})' for word in new])
    replaced = some_of([f'"{word}"' for word in old])
    text = f"The {role.replace('_', ' ')} {counts} is new, and seems to have replaced {replaced}. {remedy}"
    return SourceChange(REPORTS.setting, role, "word_replaced", sorted(new), text)
