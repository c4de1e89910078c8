"""Every model, and the tasks that a choice of models and methods makes."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from srgm_engine.config.fit import INFLECTION_MODELS, ModelOptions
from srgm_engine.fit import bemar, classical, covariate, hyperexponential, multi_stage, weibull_arrival
from srgm_engine.fit.curves import estimate_curves
from srgm_engine.fit.quality import estimate_with_quality
from srgm_engine.fit.task import Model, Task
from srgm_engine.stats.curves.models import CURVES
from srgm_engine.stats.series import Series

MODELS: dict[str, Model] = {
    **{
        name: Model(estimate_curves, "eventual" if c.bounded else "finite_horizon", has_likelihood=True)
        for name, c in CURVES.items()
    },
    "generalized_exponential": Model(estimate_with_quality, has_likelihood=True),
    "multi_stage": multi_stage.MODEL,
    "hyperexponential": hyperexponential.MODEL,
    "weibull_arrival": weibull_arrival.MODEL,
    "bemar": bemar.MODEL,
    **classical.MODELS,
    "covariate": covariate.MODEL,
}


def expand(names: Iterable[str], not_among_all: Collection[str] = ()) -> list[str]:
    """The names without repeats, and with every model in place of "all"."""
    everything = [name for name in MODELS if name != "hossain_dahiya" and name not in not_among_all]
    return list(dict.fromkeys(model for name in names for model in (everything if name == "all" else [name])))


def method_for(model: str, wanted: str) -> str:
    """The wanted method, or the nearest one that the model has."""
    if wanted == "classical_ls" and model != "goel_okumoto":
        wanted = "ls"
    return MODELS[model].own_method or wanted


def main_variant(model: str, options: ModelOptions) -> str:
    rate = options.inflection_rate
    return f"r={rate:g}" if rate and model in INFLECTION_MODELS else ""


def tasks_for(
    series: Series, options: ModelOptions, models: Sequence[str], methods: Sequence[str]
) -> Iterator[Task]:
    """Each variant of each model by each method."""
    for model in expand(models):
        own = MODELS[model].variants
        for method in dict.fromkeys(method_for(model, method) for method in methods):
            for variant in own(series, options) if own else [main_variant(model, options)]:
                yield Task(series, options, model, variant, method)


def applies(task: Task) -> bool:
    return MODELS[task.model].applies(task.series, task.options)
