"""One report in a list, as every output words it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from srgm_engine.wording.formats import chance, counted, readable, shortened

if TYPE_CHECKING:
    from srgm_engine.tables.blockers import ReleaseReport

_STAYS = "Chance still open on ship day"
_SEVERITIES = ("No impact", "Minor", "Major", "Critical")
# From how many days an age is given in each unit, and that unit's length.
_UNITS = ((731, "year", 365.25), (183, "month", 30.4), (28, "week", 7), (0, "day", 1))


def severity(report: "ReleaseReport") -> str:
    """The tracker's own word, unless that is only a number."""
    word = report.severity_name or ""
    if any(map(str.isalpha, word)):
        return shortened(word, 30)
    return "Unrated" if report.severity is None else _SEVERITIES[report.severity]


def age(days: int | None) -> str:
    if days is None:
        return "unknown"
    unit, length = next((unit, length) for since, unit, length in _UNITS if days >= since)
    return counted(days // length, unit)


def marks(report: "ReleaseReport") -> str:
    words = [
        report.is_must_fix and report.is_open and "must-fix",
        report.is_put_off and f"put off to {shortened(report.fix_version or '', 30)}",
        not report.is_open and f"closed without a fix{f' on {report.closed_on}' if report.closed_on else ''}",
        report.waiver and f"waived: {report.waiver}",
    ]
    return "; ".join(word for word in words if word)


def cells(report: "ReleaseReport") -> dict[str, str]:
    """By heading, all but the id and the link."""
    stays = report.probability_open_on_ship_day
    texts = {
        "Title": shortened(report.title or "", 120),
        "Severity": severity(report),
        "Age": age(report.age_days),
        "Component": shortened(report.component or "", 40),
        _STAYS: "" if stays is None else chance(stays),
        "Note": marks(report),
    }
    return {heading: readable(text) for heading, text in texts.items()}


def headings(reports: Sequence["ReleaseReport"]) -> list[str]:
    """Those of `cells` under which some report has something."""
    rows = list(map(cells, reports))
    return [heading for heading in (rows[0] if rows else ()) if any(row[heading] for row in rows)]


def facts(report: "ReleaseReport") -> str:
    """The cells but for the title, as a clause."""
    own = cells(report)
    own |= {"Title": "", "Age": "" if report.age_days is None else f"{own['Age']} old"}
    if stays := own[_STAYS]:
        own[_STAYS] = f"{stays} likely to be open on ship day"
    return ", ".join(filter(None, own.values()))


def line(report: "ReleaseReport") -> str:
    title = cells(report)["Title"]
    return " ".join(
        filter(None, [readable(report.report_id), title and f'"{title}"', f"({facts(report)})", report.url])
    )
