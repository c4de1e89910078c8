"""Gathers, for each release, exactly what its fits depend on."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from srgm_engine.config.fit import SPECIAL_MODELS, FitSettings
from srgm_engine.config.stability import StabilitySettings
from srgm_engine.errors import InputError
from srgm_engine.fit.bemar_intervals import PriorBook
from srgm_engine.fit.catalogue import MODELS, main_variant, method_for
from srgm_engine.group.series import ReleaseSeries, TimeBasis
from srgm_engine.stats.bemar import GapPrior
from srgm_engine.wording.formats import release_title


class ModelKey(NamedTuple):
    model: str
    variant: str
    method: str
    time_basis: TimeBasis
    series: str


@dataclass(frozen=True)
class EarlierRelease:
    series: ReleaseSeries
    # Weeks of its own in which new code arrived.
    stage_weeks: tuple[int, ...]


@dataclass(frozen=True)
class FitJob:
    series: ReleaseSeries
    settings: FitSettings
    stability: StabilitySettings
    # The releases that this one continues, oldest first.
    earlier: tuple[EarlierRelease, ...] = ()
    # Bemar's learnt prior for each week; empty when the uniform one is wanted.
    priors: tuple[GapPrior | None, ...] = ()
    # Why the release cannot be fitted.
    problem: str | None = None

    @property
    def headline(self) -> ModelKey:
        """The headline as it is really fitted."""
        settings = self.settings
        return self.key(settings.model, settings.method)

    def key(self, model: str, method: str) -> ModelKey:
        """The model on the headline's time basis and series, or on the nearest that it can use."""
        basis, series = self.series.usable_basis(self.settings.time_basis), self.settings.series
        if MODELS[model].is_on_calendar:
            basis = "calendar"
        if model == "multi_stage" and any(e.series.usable_basis(basis) != basis for e in self.earlier):
            basis = "calendar"
        if model in SPECIAL_MODELS:
            series = "defects"
        return ModelKey(model, main_variant(model, self.settings), method_for(model, method), basis, series)


def plan_fits(
    releases: Mapping[str, ReleaseSeries], settings: Mapping[str, FitSettings], stability: StabilitySettings
) -> dict[str, FitJob]:
    """One job for each release. Never raises: a job whose dependencies are wrong fails when it is fitted."""
    book = PriorBook(releases.values())
    jobs = {}
    for release_id, series in releases.items():
        own = settings[release_id]
        priors = book.priors(series, own.bemar_interval) if own.bemar_prior == "learnt" else ()
        try:
            jobs[release_id] = FitJob(
                series, own, stability, _earlier(release_id, releases, settings), priors
            )
        except InputError as error:
            jobs[release_id] = FitJob(series, own, stability, problem=str(error))
    return jobs


def stage_weeks(series: ReleaseSeries, settings: FitSettings) -> tuple[int, ...]:
    return tuple(series.week_of(day) for day in settings.stage_dates)


def _earlier(
    release_id: str, releases: Mapping[str, ReleaseSeries], settings: Mapping[str, FitSettings]
) -> tuple[EarlierRelease, ...]:
    chain = [release_id]
    while (name := settings[chain[-1]].continues) is not None:
        claim, fix = (
            f"{release_title(chain[-1])} continues {name}",
            f'correct `continues` in [releases."{chain[-1]}"]',
        )
        if name not in releases:
            raise InputError(f"{claim}, which is not among the releases read; {fix}.")
        if name in chain:
            raise InputError(f"{claim}, which makes a circle; {fix}.")
        if releases[name].qa_start > releases[chain[-1]].qa_start:
            raise InputError(f"{claim}, whose testing starts later; {fix}.")
        chain.append(name)
    return tuple(
        EarlierRelease(releases[name], stage_weeks(releases[name], settings[name])) for name in chain[:0:-1]
    )
