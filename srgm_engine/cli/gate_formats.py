"""The gate's answer as text, as JSON for a pipeline, and as Markdown for a pull request."""

import json
import re
from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import TYPE_CHECKING, Any, NamedTuple

from srgm_engine.cli.output import say
from srgm_engine.wording import reports
from srgm_engine.wording.formats import readable, release_title

if TYPE_CHECKING:
    from srgm_engine.publish.listings import Listing, ReportList
    from srgm_engine.tables.views import ReleaseStatus

_STATUS_COLUMNS = (
    *("as_of", "planned_end", "ship_date", "probability_by_planned_end"),
    *("open_defects", "open_critical", "open_must_fix", "unfixed_critical"),
    *("fixes_per_week", "fixes_per_week_needed", "fixes_to_ready", "probability_if_fixed", "way_to_ready"),
)


class GateFormat(StrEnum):
    text = "text"
    json = "json"
    markdown = "markdown"

    @property
    def most_reports(self) -> int | None:
        """In each list. A program gets them all."""
        return None if self is GateFormat.json else 20


class Answer(NamedTuple):
    release_id: str
    is_ready: bool
    # The decision in words, where it is shown, and its reasons.
    verdict: str | None
    reasons: Sequence[str]
    status: "ReleaseStatus | None" = None
    listing: "Listing | None" = None

    @property
    def headline(self) -> str:
        if self.is_ready and self.status:
            return f"{release_title(self.release_id)} is ready, as of {self.status.as_of}."
        return f"{release_title(self.release_id)} is not ready."

    @property
    def lists(self) -> list["ReportList"]:
        return self.listing.for_a_terminal(self.status.ship_reason) if self.status and self.listing else []

    @property
    def way_to_ready(self) -> list[str]:
        return ((self.status and self.status.way_to_ready) or "").splitlines()


def print_answer(answer: Answer, output: GateFormat) -> None:
    if output is GateFormat.json:
        print(json.dumps(_for_programs(answer), indent=2, default=str))
    elif output is GateFormat.markdown:
        print("\n\n".join(_markdown(answer)))
    else:
        lines = [answer.headline, *filter(None, [answer.verdict]), *answer.reasons, *answer.way_to_ready]
        say("\n".join(map(readable, [*lines, *(line for each in answer.lists for line in each.lines)])))


def _for_programs(answer: Answer) -> dict[str, Any]:
    """A stored "ready" that the gate refuses is shown nowhere, so that no field can be mistaken for it."""
    from srgm_engine.tables.blockers import ReleaseReport

    status, listing = answer.status, answer.listing
    decision = {
        "decision": "cannot_tell",
        "decision_label": "Cannot tell",
        "ship_reason": "out_of_date" if status else None,
    }
    if status and answer.verdict:
        decision = {name: getattr(status, name) for name in decision}
    columns = [
        name for name in ReleaseReport.columns if name not in ("release_id", "position", "is_unannounced")
    ]
    blocking, set_aside = (
        [{name: getattr(row, name) for name in columns} for row in rows]
        for rows in ((listing.blocking.rows, listing.set_aside.rows) if listing else ((), ()))
    )
    return {
        "release_id": answer.release_id,
        "is_ready": answer.is_ready,
        **decision,
        "reasons": list(answer.reasons),
        **{name: getattr(status, name, None) for name in _STATUS_COLUMNS},
        "blocking_reports": blocking,
        "set_aside_reports": set_aside,
    }


def _markdown(answer: Answer) -> Iterator[str]:
    yield f"## {_escaped(answer.headline)}"
    if answer.verdict:
        yield f"**{_escaped(answer.verdict)}**"
    yield "\n".join(f"- {_escaped(each)}" for each in (*answer.reasons, *answer.way_to_ready))
    for listed in answer.lists:
        headings = reports.headings(listed.rows)
        rows = [["Report", *headings], ["---"] * (len(headings) + 1)]
        for report in listed.rows:
            name, cells = _escaped(report.report_id), reports.cells(report)
            rows.append(
                [f"[{name}]({report.url})" if report.url else name, *(_escaped(cells[x]) for x in headings)]
            )
        yield f"### {listed.title}"
        yield "\n".join(f"| {' | '.join(row)} |" for row in rows)
        yield from filter(None, [_escaped(listed.rest)])


def _escaped(text: str) -> str:
    """A word joiner, which has no width, keeps a tracker's text from making a mention or a link."""
    text = re.sub(r"(?i)(?<=@)(?=\w)|(?<=:)(?=//)|(?<=\bwww)(?=\.)", "\N{WORD JOINER}", readable(text))
    text = re.sub(r"[\\`*\[\]|~$#&]|(?<![^\W_])_|_(?![^\W_])|^[-+]", r"\\\g<0>", text)
    return text.replace("<", "&lt;").replace(">", "&gt;")
