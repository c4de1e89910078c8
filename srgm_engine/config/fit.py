"""The [fit] section: which models run, and with what settings."""

from collections import Counter
from datetime import date
from difflib import get_close_matches
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import AfterValidator, Field, PositiveFloat

from srgm_engine.config.section import Section, Share

if TYPE_CHECKING:
    from srgm_engine.stats.curves.curve import Curve

Method = Literal["ls", "ml", "classical_ls"]
IntervalChoice = Literal["auto", "none", "t", "poisson", "likelihood", "profile"]
Amount = Annotated[float, Field(gt=0, allow_inf_nan=False)]

# A nightly run fits these only where they are named.
ON_REQUEST_MODELS = ("jelinski_moranda", "geometric", "power_law", "covariate")
# The models that are more than a curve. They work on defects only.
SPECIAL_MODELS = ("multi_stage", "hyperexponential", "weibull_arrival", "bemar", *ON_REQUEST_MODELS)
INFLECTION_MODELS = ("inflection_s", "hossain_dahiya")


def known_model(name: str) -> str:
    # Imported here because the curves bring in SciPy, which most commands never need.
    from srgm_engine.stats.curves.models import CURVES

    names = [*CURVES, *SPECIAL_MODELS]
    if name in names:
        return name
    near = get_close_matches(name.lower(), names, n=1)
    hint = f"did you mean {near[0]}?" if near else f"choose from {', '.join(names)}"
    raise ValueError(f"unknown model {name!r}; {hint}")


def _known_model_or_all(name: str) -> str:
    return name if name == "all" else known_model(name)


class ModelOptions(Section):
    """What the models are told, whether the series comes from a tracker or from a file."""

    interval: IntervalChoice = "auto"
    interval_level: Share = 0.9

    inflection_rate: Annotated[float, Field(gt=0, le=1)] | None = None

    debugging_index: PositiveFloat | None = None
    counts_failures: bool = False

    clusters: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    min_cluster_defects: Annotated[float, Field(ge=0)] = 20

    expected_low: PositiveFloat | None = None
    expected_high: PositiveFloat | None = None
    failure_mode_weeks: tuple[Annotated[int, Field(ge=2)], ...] = ()
    target_share: Share = 0.95
    target_rate: PositiveFloat = 1.0

    bemar_max_gap: Annotated[int, Field(ge=2, le=1000)] = 20


class SeriesFitOptions(ModelOptions):
    """For series from a file or a frame: also the facts that a tracker would give. Weeks are rows."""

    expected_defects: PositiveFloat | None = None
    stage_weeks: tuple[Annotated[int, Field(ge=2)], ...] = ()
    # The earlier release that each release continues, and how many weeks they share.
    continues: dict[str, str] = Field(default_factory=dict)
    overlap: Annotated[int, Field(ge=0)] = 0
    components: bool = False
    planned_weeks: Annotated[int, Field(ge=1)] | None = None
    # The mean and the standard deviation of the gap between failed intervals.
    gap_prior: tuple[PositiveFloat, PositiveFloat] | None = None

    # Both are in the data's own unit of time.
    mission_time: Amount | None = None
    target_mtbf: Amount | None = None

    # For covariate: the efforts of each further period. The last is repeated up to `planned_periods`.
    planned_effort: tuple[dict[str, Annotated[float, Field(ge=0, allow_inf_nan=False)]], ...] = ()
    planned_periods: Annotated[int, Field(ge=1, le=1000)] | None = None
    budget: Amount | None = None
    effort_costs: dict[str, Amount] = Field(default_factory=dict)


class FitSettings(ModelOptions):
    model: Annotated[str, AfterValidator(known_model)] = "goel_okumoto"
    method: Method = "ls"
    time_basis: Literal["execution", "calendar", "test_cases"] = "execution"
    series: Literal["defects", "reports"] = "defects"

    compare_models: tuple[Annotated[str, AfterValidator(_known_model_or_all)], ...] = ("all",)
    # Empty means the headline's method.
    compare_methods: tuple[Literal["ls", "ml"], ...] = ()
    history: Literal["headline", "standard", "all"] = "standard"

    stage_dates: tuple[date, ...] = ()
    continues: Annotated[str, Field(min_length=1)] | None = None

    bemar_interval: Literal["day", "week"] = "day"
    bemar_prior: Literal["uniform", "learnt"] = "uniform"


def check_model_options(options: ModelOptions) -> None:
    """Raises ValueError for options that contradict each other."""
    if options.expected_low and options.expected_high and options.expected_low > options.expected_high:
        raise ValueError("expected_low is above expected_high; swap them")
    listed = Counter(name for members in options.clusters.values() for name in set(members))
    if twice := sorted(name for name, times in listed.items() if times > 1):
        raise ValueError(f"the component {twice[0]!r} is in more than one of the clusters; keep it in one")


def check_method(model: str, method: str) -> None:
    if method == "classical_ls" and model != "goel_okumoto":
        raise ValueError(f"the method classical_ls fits only goel_okumoto; use ls or ml for {model}")


def curve_of(model: str, inflection_rate: float | None) -> "Curve":
    from srgm_engine.stats.curves.models import CURVES, inflection_s_with_rate

    return (
        inflection_s_with_rate(inflection_rate)
        if inflection_rate and model in INFLECTION_MODELS
        else CURVES[model]
    )


def intervals_of(model: str, method: str, inflection_rate: float | None) -> tuple[str, ...]:
    """The kinds of interval that the model has when it is fitted by this method."""
    from srgm_engine.stats.curves.intervals import interval_kinds

    if model in ("jelinski_moranda", "covariate"):
        return ("profile",)
    return () if model in SPECIAL_MODELS else interval_kinds(curve_of(model, inflection_rate), method)


def check_interval(model: str, method: str, options: ModelOptions) -> None:
    if (interval := options.interval) in ("auto", "none"):
        return
    if interval not in (kinds := intervals_of(model, method, options.inflection_rate)):
        choices = ", ".join(["auto", "none", *kinds])
        raise ValueError(f"{model} by {method} has no {interval} interval; choose from {choices}")


def check_fit_settings(settings: FitSettings) -> None:
    """Raises ValueError for keys that contradict each other."""
    check_model_options(settings)
    check_method(settings.model, settings.method)
    check_interval(settings.model, settings.method, settings)
    if settings.series == "reports" and settings.model in SPECIAL_MODELS:
        raise ValueError(f'{settings.model} works on defects, not on reports; set series = "defects"')
