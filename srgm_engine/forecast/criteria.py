"""Judges a release's criteria, and withholds `met` where the evidence may mislead."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from srgm_engine.config.criteria import ABOUT_OPEN_DEFECTS, FEWEST_WEEKS, Criterion
from srgm_engine.forecast.doubts import Doubt, recent_fall
from srgm_engine.forecast.evidence import has_new_code
from srgm_engine.forecast.forecaster import Forecaster
from srgm_engine.forecast.judgement import Judgement
from srgm_engine.forecast.shipping_criteria import like_past_releases, of_field, of_open
from srgm_engine.forecast.spikes import is_spike, spike_in
from srgm_engine.forecast.testing_criteria import of_testing
from srgm_engine.tables.forecasts import Spike


def judge_criteria(
    now: Forecaster, spikes: Sequence[Spike], doubts: Sequence[Doubt]
) -> dict[Criterion, Judgement]:
    job, evidence = now.job, _Evidence.of(now, spikes, doubts)
    judgements = {name: evidence.judge(name, target, now) for name, target in job.criteria.targets.items()}
    ready = [name for name, each in judgements.items() if each.verdict == "met" and not each.is_counted]
    if ready and (fall := recent_fall(job.series, job.time_basis, job.signs)):
        evidence = _Evidence.of(now, spikes, [*doubts, fall])
        judgements |= {name: evidence.judge(name, job.criteria.targets[name], now) for name in ready}
    return judgements


@dataclass(frozen=True)
class _Evidence:
    """Each text is a key of SHIP_REASONS."""

    # Why there is no verdict at all, and why there is no `met` for now.
    lacking: str | None
    unsettled: str | None = None
    # Where the newest weeks may be quiet for want of data: the reason, and the last week before them.
    before_quiet: Sequence[tuple[str, int]] = ()

    @classmethod
    def of(cls, now: Forecaster, spikes: Sequence[Spike], doubts: Sequence[Doubt]) -> Self:
        job, series, basis = now.job, now.job.series, now.job.time_basis
        if now.own is None:
            return cls("no_testing")
        worked = (np.flatnonzero(series.testing(basis)) + 1).tolist()
        new_code = "new_code" if has_new_code(series, basis, job.stage_dates) else None
        grave = next((doubt.reason for doubt in doubts if doubt.is_grave), None)

        unsettled = None
        if is_spike(series.running_defects, now.own, now.plan.pace):
            unsettled = "running_spike"
        elif series.was_left_idle:
            unsettled = "idle"
        # The forecast takes one such week for a cluster; only a further week of testing can tell it from
        # new code, however long that takes to come.
        elif any(spike.week >= worked[-1] for spike in spikes) or (
            worked[-1] < series.weeks and spike_in(series, basis, worked[-1])
        ):
            unsettled = "spike"

        # Quiet weeks are evidence only where somebody is known to have tested, and the source to have worked.
        trusted = [(doubt.reason, doubt.week - 1) for doubt in doubts if not doubt.is_grave]
        if not series.has_logs and not now.finished:
            trusted.insert(0, ("idle", series.last_reported_week))
        if job.signs.source_week is not None:
            trusted.append(("reports_stopped", job.signs.source_week))
        before_quiet = [(reason, max(week, worked[0])) for reason, week in trusted if week < worked[-1]]
        return cls(_too_little(now) or new_code or grave, unsettled, before_quiet)

    def judge(self, name: Criterion, target: float, now: Forecaster) -> Judgement:
        is_spiking = self.unsettled == "running_spike"
        if name in ABOUT_OPEN_DEFECTS:
            judgement = of_open(name, target, now, is_foreseen=not self.lacking and not is_spiking)
            # Few enough open defects may be a gap in the data.
            if judgement.verdict == "met" and (obstacle := self.lacking or self.unsettled):
                return replace(judgement, verdict="cannot_tell", reason=obstacle)
            return judgement
        if self.lacking:
            return Judgement("cannot_tell", self.lacking)
        judgement = _by_forecast(name, target, now)
        if judgement.verdict == "met" and (
            reason := self.unsettled or self._owed_to_quiet(name, target, now)
        ):
            return Judgement("cannot_tell", reason, judgement.value)
        if judgement.verdict == "not_met" and is_spiking and not now.finished:
            return Judgement(
                "not_met",
                "running_spike",
                judgement.value,
                judgement.probability,
                comparison=judgement.comparison,
            )
        return judgement

    def _owed_to_quiet(self, name: Criterion, target: float, now: Forecaster) -> str | None:
        for reason, week in self.before_quiet:
            before = now.after(week)
            if _too_little(before) or _by_forecast(name, target, before).verdict != "met":
                return reason
        return None


def _too_little(now: Forecaster) -> str | None:
    if now.worked_weeks < FEWEST_WEEKS:
        return "too_few_weeks"
    return "too_few_defects" if now.own and now.own.found < now.job.criteria.min_defects else None


def _by_forecast(name: Criterion, target: float, now: Forecaster) -> Judgement:
    if name == "like_past_releases":
        return like_past_releases(now)
    return of_field(target, now) if name == "max_field_defects" else of_testing(name, target, now)
