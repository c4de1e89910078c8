"""How much each status, resolution, severity and issue type makes a report count against a release."""

from srgm_engine.classify.rules import Rules
from srgm_engine.config.classify import MEANINGS, WORD_TABLES, word_key
from srgm_engine.config.pasting import toml
from srgm_engine.config.settings import Settings
from srgm_engine.extract.columns import REPORTS
from srgm_engine.extract.extracted import SourceFacts
from srgm_engine.extract.issue_types import counts_as_bug, is_other_type


class WordWeights:
    def __init__(self, settings: Settings, source: SourceFacts) -> None:
        self._own, self._bug_types = settings.classify, settings.tracker.reports.bug_types
        self._rules, self._is_wood_scale = (
            Rules.of(self._own, source.vocabulary),
            source.numbers_are_wood_scale,
        )

    def of(self, role: str, word: str) -> int | None:
        """A severity's level, or 1 for a word that makes a defect. None where no rule knows the word."""
        rules, key = self._rules, word_key(word)
        if role == "issue_type":
            return 1 if counts_as_bug(word, self._bug_types) else 0 if is_other_type(word) else None
        if role == "severity":
            return rules.levels([word], numbers_are_wood_scale=self._is_wood_scale)[word]
        if role == "resolution":
            return int(rules.resolutions[key] == "defect") if key in rules.resolutions else None
        # A status rightly gives way to any other as work goes on.
        return 0 if key in rules.statuses or key in rules.states else None

    def as_configured(self, role: str, word: str) -> str:
        return f"{word_key(word)} = {self.of(role, word)}"

    def configured(self, role: str) -> list[str]:
        """The words of this role that the configuration lists, each with its weight."""
        lists = {name for names in MEANINGS.get(WORD_TABLES.get(role, ""), {}).values() for name in names}
        words = (
            self._own.severities if role == "severity" else [x for n in lists for x in getattr(self._own, n)]
        )
        return sorted({self.as_configured(role, word) for word in words})

    def remedy(self, role: str, word: str, like: str | None) -> str:
        """How to explain a new word. `like` is the old one whose meaning it probably has."""
        if role == "issue_type":
            return (
                f"If those are bugs, list them in bug_types under [{REPORTS.section}]. "
                "If not, run once with --allow-shrink."
            )
        table = WORD_TABLES[role]
        choices = (
            "0 (no impact) to 3 (critical)" if role == "severity" else ", ".join(map(toml, MEANINGS[table]))
        )
        how = f", as in {toml(word)} = {self._meaning(role, like)}" if like else f": {choices}"
        as_it_is = " If it means what it usually does, run once with --allow-shrink."
        return f"Say what it means under [classify.{table}]{how}." + as_it_is * (
            self.of(role, word) is not None
        )

    def _meaning(self, role: str, word: str) -> str:
        """What a known word means, as the configuration would write it."""
        rules, key = self._rules, word_key(word)
        if role == "severity":
            return str(self.of(role, word))
        report_class = (rules.statuses if role == "status" else rules.resolutions).get(key)
        state = rules.states.get(key) if role == "status" else "closed" if report_class == "defect" else None
        if report_class in ("duplicate", "non_defect"):
            return toml(report_class)
        if state == "closed":
            return toml("unfixed" if key in rules.unfixed else "fixed")
        if role == "resolution":
            return toml("unresolved")
        return toml("open_defect" if state or report_class == "defect" else "pending")
