"""Fits `multi_stage`: Goel-Okumoto on time that is translated at the start of each stage."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from srgm_engine.fit.curves import Recipe, Request, fit_requests
from srgm_engine.fit.estimates import Estimate, Estimates, join_notes
from srgm_engine.fit.task import Model, Task
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.multi_stage import map_time, translate
from srgm_engine.stats.series import Series, Stages


@dataclass
class _StagedFit:
    """One week's fit, as it works through the stages."""

    series: Series
    stages: Stages
    recipe: Recipe
    # Where each stage ends, in weeks of the whole history.
    ends: list[int]
    # The stages taken in so far, on translated time.
    merged: Series
    note: str | None = None
    stopped: Estimate | None = None

    def stage(self, number: int) -> Series:
        weeks = slice(self.ends[number - 1], self.ends[number])
        return Series(self.stages.observed.effort[weeks], self.stages.observed.counts[weeks])

    def found_earlier(self) -> Floats:
        """The defects of earlier releases by each of the series' own weeks."""
        both = self.stages.observed.cum_counts[self.stages.lead : self.ends[-1]]
        return both - self.series.cum_counts[: len(both)]

    def request(self, observed: Series) -> Request:
        return Request(self.recipe, observed, len(observed))


def estimate_multi_stage(tasks: Sequence[Task]) -> Estimates:
    cases = [_start(task, week) for task in tasks for week in task.weeks]
    for number in range(1, max(len(case.ends) for case in cases)):
        going = [case for case in cases if number < len(case.ends) and not case.stopped]
        before = fit_requests([case.request(case.merged) for case in going])
        alone = fit_requests([case.request(case.stage(number)) for case in going])
        for case, earlier, own in zip(going, before, alone, strict=True):
            _merge_stage(case, number, earlier, own)
    final = fit_requests([case.request(case.merged) for case in cases])
    return Estimates.of(
        [
            replace(case.stopped or _finish(case, fit), found_earlier=float(case.found_earlier()[-1]))
            for case, fit in zip(cases, final, strict=True)
        ]
    )


MODEL = Model(
    estimate_multi_stage,
    "all_stages",
    lambda s, _: bool(s.stages and s.stages.starts),
    ("stage_weeks", "continues"),
)


def _start(task: Task, week: int) -> _StagedFit:
    stages = task.series.stages or Stages.of(task.series, ())
    whole, last = stages.observed, stages.lead + week
    ends = [start for start in stages.starts if 0 < start < last] + [last]
    first = Series(whole.effort[: ends[0]], whole.counts[: ends[0]])
    note = "one stage so far" if len(ends) == 1 else None
    return _StagedFit(task.series, stages, Recipe("goel_okumoto", task.method), ends, first, note)


def _merge_stage(case: _StagedFit, number: int, earlier: Estimate, own: Estimate) -> None:
    merged, stage, name = case.merged, case.stage(number), f"stage {number + 1}"
    counts = np.concatenate([merged.counts, stage.counts])
    # A stage whose defects all came at once has a total, but no rate to translate by.
    if not own.parameters.get("b", 0) > 0:
        if number == len(case.ends) - 1:
            status = "too_few_data" if own.status == "ok" else own.status
            case.stopped = Estimate(status, f"{name} has no estimate of its own yet")
        else:
            case.merged = Series(np.concatenate([merged.effort, stage.effort]), counts)
            case.note = join_notes(case.note, f"{name} has no estimate, so it joins the one before")
        return

    if earlier.curve:
        fitted = earlier.curve(merged.cum_time)
    else:
        fitted = merged.cum_counts
        case.note = join_notes(case.note, f"no estimate before {name}, so the counts found stand in")
    time = translate(fitted, merged.found(len(merged)), stage.cum_time, own.total, own.parameters["b"])
    if time is None:
        case.stopped = Estimate("failed", f"the fit before {name} exceeds the whole defect content")
    else:
        case.merged = Series(np.diff(time, prepend=0).clip(0), counts)


def _finish(case: _StagedFit, fit: Estimate) -> Estimate:
    if not fit.curve:
        return replace(fit, note=join_notes(case.note, fit.note))
    translated = case.merged.cum_time[case.stages.lead :]
    own_time = case.series.cum_time[: len(translated)]
    return Estimate(
        "ok",
        join_notes(case.note, fit.note),
        fit.total,
        {**fit.parameters, "stages": len(case.ends)},
        partial(_own_curve, fit.curve, own_time, translated, case.found_earlier()),
        # Each translation rests on two more fitted parameters.
        fit.free_parameters * len(case.ends),
    )


def _own_curve(
    curve: Callable[[Floats], Floats], own_time: Floats, translated: Floats, earlier: Floats, time: Floats
) -> Floats:
    """The fitted curve on the newest release's own clock, without the defects of earlier releases."""
    before = np.interp(time, np.append(0.0, own_time), np.append(0.0, earlier))
    return np.asarray(np.maximum(curve(map_time(time, own_time, translated)) - before, 0))
