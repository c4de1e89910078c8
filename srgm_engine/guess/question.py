"""The one form of a question about a source: what was seen, and the lines of configuration that settle it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from srgm_engine.config.pasting import toml
from srgm_engine.config.tracker import TrackerSettings
from srgm_engine.extract.columns import SourceTable

# Whether no release is ready while it is unanswered. "if_new" spares what a job has had from the start.
HoldsBack = Literal["never", "if_new", "always"]


@dataclass(frozen=True)
class Question:
    source: SourceTable
    # The code in data_issues, and the role, word or setting that it is about.
    problem: str
    subject: str
    text: str
    section: str = ""
    lines: Sequence[str] = ()
    # False where the source is probably read right as it is.
    stops_first_run: bool = True
    holds_back: HoldsBack = "never"

    @property
    def key(self) -> str:
        """The same on every night."""
        return f"{self.source.setting}: {self.problem}: {self.subject}"


def as_message(questions: Sequence[Question], tracker: TrackerSettings) -> str:
    """The questions, and then the lines to paste."""
    sections: dict[str, list[str]] = {}
    for each in (each for each in questions if each.lines):
        if each.section not in sections and each.section.endswith(".columns"):
            # With the lines that are there already, the section can be pasted over the old one.
            named = getattr(tracker, each.source.setting).columns
            asked = {
                line.split()[0]
                for other in questions
                if other.section == each.section
                for line in other.lines
            }
            sections[each.section] = [
                f"{x} = {toml(heading)}" for x, heading in named.items() if x not in asked
            ]
        sections.setdefault(each.section, []).extend(each.lines)
    parts = ["\n".join(each.text for each in questions)]
    if sections:
        parts[0] += (
            "\nSay how to read it with these lines. Put them into the section, if you have it already:"
        )
        parts += ["\n".join([f"[{name}]", *lines]) for name, lines in sections.items()]
        parts.append("Then run `srgm check`, which asks about unknown words.")
    return "\n\n".join(parts)
