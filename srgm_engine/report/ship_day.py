"""What a release is expected to ship with, beside its last releases and the record of such forecasts."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from srgm_engine.plain_language import counted, number, percent, span, trust
from srgm_engine.report.data import Brief
from srgm_engine.tables.declaration import known
from srgm_engine.tables.runs import BacktestScore

_SETTLED = {
    "stable": "The forecast of the defects found has settled.",
    "unstable": "The forecast of the defects found has not settled: it has moved in the last weeks.",
}


class Figure(NamedTuple):
    label: str
    value: str
    limits: str
    # The median of the last shipped releases, and how such forecasts did in the backtest.
    past: str
    record: str


class ShipDay(NamedTuple):
    title: str
    figures: Sequence[Figure]
    note: str


def ship_day_of(release: Brief, scores: Sequence[BacktestScore]) -> ShipDay | None:
    summary, outlook = release.summary, release.outlook
    if outlook is None or outlook.forecast_end is None:
        return None
    is_planned = outlook.forecast_end in (summary.planned_end, summary.qa_end)
    records = {each.question: each for each in scores if each.project == (summary.project or "")}

    def figures() -> Iterator[Figure]:
        for name, label, past, question in (
            ("end_defects", "Defects found by then", None, "to_release" if is_planned else "next_12_weeks"),
            (
                "end_open",
                "Still open then",
                outlook.past_open_defects if is_planned else None,
                "open_at_release" if is_planned else "",
            ),
            (
                "field",
                f"In the field, {counted(outlook.field_weeks or 0, 'week')}",
                outlook.past_field_defects,
                "field",
            ),
        ):
            low, median, high = (getattr(outlook, f"{name}_{part}") for part in ("low", "median", "high"))
            if median is not None:
                yield Figure(
                    label,
                    number(median),
                    span(low, high),
                    "" if past is None else number(past),
                    _record(records[question]) if question in records else "",
                )

    return ShipDay(
        f"If it ships on {outlook.forecast_end}" if is_planned else f"By {outlook.forecast_end}",
        list(figures()),
        f"{known(outlook.forecast_note)} {_SETTLED.get(str(outlook.forecast_state), '')}".strip(),
    )


def _record(score: BacktestScore) -> str:
    held = f"{percent(round(score.coverage, 2))} of {counted(score.cases, 'case')} inside"
    return f"{trust(score).capitalize()} ({held})"
