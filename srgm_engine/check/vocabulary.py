"""The resolutions, statuses and severities in a tracker, and the configuration that settles unknown ones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from srgm_engine.classify.rules import SMOKE, Rules
from srgm_engine.config.classify import MEANINGS, ClassifySettings, bare_number, word_key
from srgm_engine.config.pasting import UNDECIDED, toml
from srgm_engine.extract.rows import Rows
from srgm_engine.extract.values import whole_numbers_plain

_LEVELS = "0 (no impact), 1 (minor), 2 (major), 3 (critical)"


class Word(NamedTuple):
    # Empty for the reports that have none.
    text: str
    reports: int
    meaning: str
    is_unknown: bool = False


@dataclass(frozen=True)
class Words:
    resolutions: Sequence[Word]
    statuses: Sequence[Word]
    severities: Sequence[Word]

    @property
    def has_unknown(self) -> bool:
        return any(word.is_unknown for word in (*self.resolutions, *self.statuses, *self.severities))


def find_words(reports: Rows, preset: str, settings: ClassifySettings) -> Words:
    """The words of all bugs read, since one that has no version today may be given one tomorrow."""
    rules = Rules.of(settings, reports.vocabulary_under(preset))
    words = pd.DataFrame({name: reports.text(name) for name in ("resolution", "status", "severity")})
    words = words.assign(report=reports.report_numbers)[reports.kept].drop_duplicates()
    resolutions, statuses = (words[name].fillna("") for name in ("resolution", "status"))
    severities = whole_numbers_plain(words["severity"]).fillna("")

    unresolved = [text for text in resolutions.unique() if rules.resolutions.get(word_key(text), "") is None]
    decided = _counts(statuses[resolutions.isin(unresolved)])
    pairs = pd.DataFrame({"resolution": resolutions, "status": statuses}).drop_duplicates().to_numpy()
    overruled = [pair for pair in pairs if rules.status_overrules(*pair)]
    yielding, overruling = ({pair[side] for pair in overruled} for side in (0, 1))
    found = _counts(severities)
    levels = rules.levels(filter(None, found), numbers_are_wood_scale=reports.numbers_are_wood_scale)
    levels[""] = settings.severities.get("")
    return Words(
        [
            Word(text, count, "by its status")
            if text in unresolved
            else _resolution(text, count, text in yielding, rules)
            for text, count in _counts(resolutions).items()
        ],
        [
            _status(text, count, count if text in overruling else decided.get(text, 0), rules)
            for text, count in _counts(statuses).items()
        ],
        [_severity(text, count, levels.get(text), settings) for text, count in found.items()],
    )


def section_to_paste(
    words: Words, settings: ClassifySettings, proposed: Mapping[str, Mapping[str, str]] | None = None
) -> str | None:
    """The whole `[classify]` section, as TOML allows no second one. None when every word is known.

    It does not load until the user has given each unknown word its meaning. `proposed` has ready-made
    lines for some words, by the name of their table.
    """
    proposed = proposed or {}
    unknown = {name: _unknown(getattr(words, name)) for name in (*MEANINGS, "severities")}
    if not any([*unknown.values(), *proposed.values()]):
        return None
    values = settings.model_dump(exclude_unset=True)
    given = {"severities": values.pop("severities", {})}
    lines = ["[classify]", *(f"{key} = {toml(value)}" for key, value in values.items())]
    for name, own in unknown.items():
        table = given.get(name, {}) | dict.fromkeys(own, UNDECIDED)
        entries = {word_key(word): f"{toml(word)} = {toml(meaning)}" for word, meaning in table.items()}
        entries |= {word_key(word): line for word, line in proposed.get(name, {}).items()}
        if entries:
            choices = ", ".join(map(toml, MEANINGS[name])) if name in MEANINGS else _LEVELS
            lines += [f"[classify.{name}]", f"# Each is one of {choices}."]
            lines += entries.values()
    return "\n".join(lines)


def _counts(texts: "pd.Series[str]") -> Mapping[str, int]:
    """The most common first."""
    counts = {str(text): int(count) for text, count in texts.value_counts().items()}
    return dict(sorted(counts.items(), key=lambda item: (-item[1], item[0])))


def _resolution(text: str, count: int, yields: bool, rules: Rules) -> Word:
    outcome = rules.classify(text, None)
    return Word(
        text,
        count,
        outcome.report_class + ", unless its status rejects it" * yields,
        outcome.unknown is not None,
    )


def _status(text: str, count: int, unresolved: int, rules: Rules) -> Word:
    if not unresolved:
        return Word(text, count, "by its resolution")
    outcome = rules.classify(None, text)
    scope = f" for the {unresolved:,} with no resolution" if unresolved < count else ""
    state = "" if outcome.report_class in SMOKE else f"; {rules.state(None, text) or 'open until resolved'}"
    return Word(text, count, outcome.report_class + scope + state, outcome.unknown is not None)


def _severity(text: str, count: int, level: int | None, settings: ClassifySettings) -> Word:
    if level is not None:
        counted = "counted" if level in settings.counted_severities else "not counted"
        return Word(text, count, f"level {level}, {counted}")
    meaning = "counted" if bare_number(text) is None else "a bare number, which needs a level"
    return Word(text, count, meaning, is_unknown=bool(text))


def _unknown(words: Sequence[Word]) -> list[str]:
    """One spelling of each, so that no word can be given two meanings."""
    return sorted({word_key(word.text): word.text for word in reversed(words) if word.is_unknown}.values())
