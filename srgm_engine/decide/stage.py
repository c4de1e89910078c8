"""The decide stage: each night, decides every release from its forecast, its open reports and its gaps."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.settings import Settings
from srgm_engine.decide.blockers import Blockers, blockers_of, only_counts
from srgm_engine.decide.evidence import Evidence
from srgm_engine.decide.gaps import GapFinder
from srgm_engine.decide.rows import DecisionRows, rows_of
from srgm_engine.decide.rule import decide
from srgm_engine.forecast.blockers import RatesOf
from srgm_engine.forecast.result import ReleaseForecast
from srgm_engine.group.stage import Grouped
from srgm_engine.tables.blockers import Pace


@dataclass(frozen=True)
class Decided:
    rows: Mapping[str, DecisionRows]
    # For the releases whose staleness deserves an alert, the day of their last data.
    silent_since: Mapping[str, date]
    gaps: GapFinder
    blockers: Mapping[str, Blockers]


def decide_releases(
    timelines: Mapping[str, Timeline],
    forecasts: Mapping[str, ReleaseForecast],
    grouped: Grouped,
    gaps: GapFinder,
    rates_of: RatesOf,
    settings: Settings,
) -> Decided:
    """`forecasts` has every release, whether it was fitted tonight or earlier."""
    rows, silent_since, blockers = {}, {}, {}
    for name, timeline in timelines.items():
        series, evidence = (
            grouped.series.get(name),
            evidence_on(timeline, forecasts[name], grouped, gaps, settings),
        )
        decision = decide(evidence)
        rows[name] = rows_of(name, decision, evidence)
        # Of a release that is long over, only the reports that can block it one by one are at hand.
        has_all_blockers = decision.exceeded and "max_open_defects" not in decision.exceeded
        if (name in grouped.reports.active or has_all_blockers) and evidence.backlog.is_known:
            blockers[name] = blockers_of(timeline, decision, evidence, rates_of(name), gaps.staleness.as_of)
        else:
            blockers[name] = Blockers(Pace.blank(**only_counts(evidence)), {})
        is_silent = any(gap.reason in ("release_silent", "no_reports") for gap in evidence.gaps)
        if is_silent and series and (day := gaps.staleness.silent_since(timeline, series)):
            silent_since[name] = day
    return Decided(rows, silent_since, gaps, blockers)


def evidence_on(
    timeline: Timeline, forecast: ReleaseForecast, grouped: Grouped, gaps: GapFinder, settings: Settings
) -> Evidence:
    name, series = timeline.release_id, grouped.series.get(timeline.release_id)
    idle_waivers = grouped.reports.idle_waivers.get(name, ())
    return Evidence(
        timeline.phase,
        settings.criteria_for(name),
        grouped.backlogs[name],
        forecast,
        tuple(gaps.gaps(timeline, forecast)),
        days_since_testing=timeline.days_since_testing(gaps.staleness.as_of),
        is_field_from_customers=bool(settings.classify.customer_sources),
        continues=settings.fit_for(name).continues,
        has_too_few_logs=series is not None and series.has_too_few_logs,
        other_names=grouped.projects.assigned.other_names.get(name, ()),
        criteria_json=settings.criteria_as_json(name),
        reports=grouped.reports.of(name),
        waivers={key: why for key, why in settings.waivers_for(name).items() if key not in idle_waivers},
        idle_waivers=idle_waivers if name in grouped.reports.active else (),
    )
