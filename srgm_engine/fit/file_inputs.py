"""Gives the series of a file or a frame what the options say about them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from srgm_engine.config.fit import SeriesFitOptions
from srgm_engine.errors import InputError
from srgm_engine.stats.bemar import GapPrior
from srgm_engine.stats.series import BemarIntervals, Component, Series, Stages

WHOLE_PRODUCT = "all components"
_INPUTS = ("components", "clusters", "continues", "stage_weeks", "expected_defects", "planned_weeks")


def with_inputs(series: Sequence[Series], options: SeriesFitOptions) -> Sequence[Series]:
    if any(each.exact for each in series):
        if options.components:
            raise InputError("Components need counts for each period, not failure times.")
        return series

    if not any(getattr(options, key) for key in _INPUTS):
        return series
    observed = {each.release: each for each in series}
    components: dict[str, Component] = {}
    if options.components:
        whole, components = _add_components(series)
        observed = {WHOLE_PRODUCT: whole}
    require_known([*options.continues, *options.continues.values()], list(observed))
    require_known([name for names in options.clusters.values() for name in names], list(components))
    has_stages = options.continues or options.stage_weeks
    return [
        replace(
            each,
            stages=_stages([name], observed, options) if has_stages else None,
            components=components,
            expected_total=options.expected_defects,
            intervals=_intervals(each, options),
        )
        for name, each in observed.items()
    ]


def require_known(names: Sequence[str], known: Sequence[str]) -> None:
    if unknown := [name for name in names if name not in known]:
        shown = ", ".join(" ".join(name.split()) for name in known[:10]) + (
            ", ..." if len(known) > 10 else ""
        )
        raise InputError(f"There is no series {unknown[0]!r}. Choose from: {shown}.")


def _add_components(series: Sequence[Series]) -> tuple[Series, dict[str, Component]]:
    """Their sum, at the times when all of them were counted."""
    # Times that were added up from different periods may differ in their last digits.
    scale = max(each.cum_time[-1] for each in series) or 1.0
    ticks = [np.round(each.cum_time / scale, 9) for each in series]
    for each, own in zip(series, ticks, strict=True):
        if own[-1] != max(other[-1] for other in ticks):
            raise InputError(
                f"Components must end at the same time, but {each.release} ends at {each.cum_time[-1]:g} "
                f"and another at {scale:g}. Add its last count at that time, or leave it out."
            )
    shared = reduce(np.intersect1d, ticks, ticks[0])
    components = {
        each.release: Component(each, np.searchsorted(own, shared, "right"))
        for each, own in zip(series, ticks, strict=True)
    }
    found = np.sum([part.observed.cum_counts[part.rows - 1] for part in components.values()], axis=0)
    time = series[0].cum_time[components[series[0].release].rows - 1]
    return Series.of_totals(WHOLE_PRODUCT, time, found), components


def _stages(chain: list[str], observed: Mapping[str, Series], options: SeriesFitOptions) -> Stages:
    """The history of the last release in `chain`, which the ones before it continue."""
    name = chain[-1]
    own, earlier = Stages.of(observed[name], options.stage_weeks), options.continues.get(name)
    if earlier is None:
        return own
    if earlier in chain:
        raise InputError(f"{name} cannot continue {earlier}: that makes a circle.")
    after_weeks = len(observed[earlier]) - options.overlap
    if after_weeks < 1:
        raise InputError(
            f"The overlap must be shorter than {earlier}, which has {len(observed[earlier])} rows."
        )
    # Without a time column each row is one period, which releases tested side by side share.
    shared_clock = all((observed[each].effort == 1).all() for each in (name, earlier))
    history = _stages([*chain, earlier], observed, options)
    return history.continued_by(own, after_weeks, shared_clock=shared_clock)


def _intervals(observed: Series, options: SeriesFitOptions) -> BemarIntervals | None:
    if options.planned_weeks is None:
        return None
    priors = [GapPrior(*options.gap_prior)] * len(observed) if options.gap_prior else []
    return BemarIntervals(observed.counts, np.arange(1, len(observed) + 1), options.planned_weeks, priors)
