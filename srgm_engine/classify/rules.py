"""What the tracker's words mean: its vocabulary, with the configured words on top."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from srgm_engine.config.classify import (
    RESOLUTION_LISTS,
    STATUS_LISTS,
    ClassifySettings,
    bare_number,
    without_rank,
    word_key,
)
from srgm_engine.config.known_trackers import known_tracker, known_words

CRITICAL = 3
SMOKE = ("duplicate", "non_defect")
# These resolutions give a report its class, and do not close it.
_MERELY_ANALYSED = ("defect", "confirmed")


class Classification(NamedTuple):
    report_class: str
    reason: str
    # "resolution" or "status", when that word is one that no rule knows.
    unknown: str | None = None


@dataclass(frozen=True)
class Rules:
    """All mappings are by `word_key`."""

    resolutions: Mapping[str, str | None]
    statuses: Mapping[str, str | None]
    severities: Mapping[str, int]
    # "open" or "closed" for the statuses that tell, the words for no fix, and the user's own smoke statuses.
    states: Mapping[str, str | None]
    unfixed: Collection[str]
    own_smoke: Collection[str]

    @classmethod
    def of(cls, settings: ClassifySettings, vocabulary: str) -> "Rules":
        trackers = (known_tracker("generic"), known_tracker(vocabulary))
        layers: list[Callable[[str], Iterable[str]]] = [
            *(x.listed for x in trackers),
            partial(getattr, settings),
        ]

        def meanings(lists: Mapping[str, str | None]) -> dict[str, str | None]:
            return {
                word_key(word): meaning
                for listed in layers
                for name, meaning in lists.items()
                for word in listed(name)
            }

        severities = {word: level for each in trackers for word, level in each.levels.items()}
        severities |= {word_key(word): level for word, level in settings.severities.items()}
        unfixed = meanings({"unfixed_resolutions": "defect"})
        return cls(
            {
                **dict.fromkeys(map(word_key, settings.unfixed_resolutions), "defect"),
                **meanings(RESOLUTION_LISTS),
                "": None,
            },
            meanings(STATUS_LISTS),
            severities,
            meanings({"open_statuses": "open", "closed_statuses": "closed"}),
            unfixed.keys(),
            set(map(word_key, (*settings.duplicate_statuses, *settings.non_defect_statuses))),
        )

    def state(self, resolution: str | None, status: str | None) -> str | None:
        """Whether the words say "open" or "closed", if they say either."""
        resolution_key, status_key = word_key(resolution or ""), word_key(status or "")
        if resolution_key == "unresolved":
            return self.states.get(status_key, "open")
        # A resolution that no rule knows may be "Not fixed".
        is_resolved = self.resolutions.get(resolution_key) and resolution_key not in _MERELY_ANALYSED
        return self.states.get(status_key) or (
            "closed" if is_resolved or status_key in self.unfixed else None
        )

    def status_overrules(self, resolution: str, status: str) -> bool:
        resolution_key, status_key = word_key(resolution), word_key(status)
        return (
            self.statuses.get(status_key) in SMOKE
            and self.resolutions.get(resolution_key) == "defect"
            # Some workflows give "Done" to every report that ends.
            and (resolution_key in known_words("done_resolutions") or status_key in self.own_smoke)
        )

    def classify(self, resolution: str | None, status: str | None) -> Classification:
        """The class that a report's own words give it. The resolution comes before the status."""
        resolution_key, status_key = word_key(resolution or ""), word_key(status or "")
        if resolution_key not in self.resolutions:
            return Classification("pending", f'no rule knows the resolution "{resolution}"', "resolution")
        is_reopened = self.states.get(status_key) == "open" and self.statuses.get(status_key) not in SMOKE
        if is_reopened and self.resolutions[resolution_key] in SMOKE:
            return Classification("pending", f'reopened after the resolution "{resolution}"')
        if self.status_overrules(resolution or "", status or ""):
            return Classification(
                str(self.statuses[status_key]), f'status "{status}", despite the resolution'
            )
        if report_class := self.resolutions[resolution_key]:
            return Classification(report_class, f'resolution "{resolution}"')
        if not status_key:
            return Classification("pending", "no resolution or status")
        if report_class := self.statuses.get(status_key):
            return Classification(report_class, f'status "{status}" and no resolution')
        return Classification("pending", f'no resolution, and no rule knows the status "{status}"', "status")

    def levels(self, words: Iterable[str], *, numbers_are_wood_scale: bool) -> dict[str, int | None]:
        """The level, 0 to 3, of each severity found in a tracker; None where no rule gives one."""
        numbers = {word: bare_number(word) for word in words}
        # One number that is outside Wood's scale, or mapped off it, shows that the others are not on it.
        on_scale = (
            numbers_are_wood_scale
            and all(number in (None, 0, 1, 2, 3) for number in numbers.values())
            and all(bare_number(word) in (None, level) for word, level in self.severities.items())
        )
        return {
            word: self.severities.get(
                word_key(word),
                int(number) if on_scale and number is not None else self.severities.get(without_rank(word)),
            )
            for word, number in numbers.items()
        }
