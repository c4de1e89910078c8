"""Simulated series, and a slow fitter that shares no code or parameterisation with the product's."""

import warnings
from dataclasses import replace

import numpy as np
from scipy import optimize, special

from srgm_engine.stats.curves.batch import Batch


def _truncated_normal(t, b, shift):
    start = np.log(shift)
    return -np.expm1(special.log_ndtr(-start - b * t) - special.log_ndtr(-start))


# The textbook curves over their scale, on positive parameters, for time that ends at 1.
TEXTBOOK = {
    "goel_okumoto": lambda t, b: -np.expm1(-b * t),
    "delayed_s": lambda t, b: special.gammainc(2, b * t),
    "log_poisson": lambda t, b: np.log1p(b * t),
    "inflection_s": lambda t, b, c: -np.expm1(-b * t) / (1 + c * np.exp(-b * t)),
    "gompertz": lambda t, b, c: np.exp(-c * np.exp(-b * t)),
    "logistic": lambda t, b, c: 1 / (1 + c * np.exp(-b * t)),
    "pareto": lambda t, b, c: -np.expm1(-c * np.log1p(t / b)),
    "weibull": lambda t, b, c: -np.expm1(-((b * t) ** c)),
    "yamada_exponential": lambda t, b, r: -np.expm1(r * np.expm1(-b * t)),
    "yamada_rayleigh": lambda t, b, r: -np.expm1(r * np.expm1(-b * t**2 / 2)),
    "generalized_exponential": lambda t, b, c: (-np.expm1(-b * t)) ** c,
    "gamma": lambda t, b, c: special.gammainc(c, b * t),
    "lognormal": lambda t, b, c: special.ndtr(c * np.log(b * t)),
    "loglogistic": lambda t, b, c: special.expit(c * np.log(b * t)),
    "truncated_normal": _truncated_normal,
}


def weekly(new):
    """The cumulative series of these defects per week."""
    return np.arange(1.0, len(new) + 1), np.cumsum(new, dtype=float)


def simulate(count, seed, weeks=(5, 40)):
    """Series of every temper: concave, S-shaped, level, rising, in two waves; sparse, large, bursty."""
    random = np.random.default_rng(seed)
    series = []
    while len(series) < count:
        n = random.integers(weeks[0], weeks[1] + 1)
        time = np.cumsum(random.gamma(4, 25, n))
        u = time / time[-1]
        waves = [
            random.uniform(0.3, 1) * special.gammainc(power, power * u / random.uniform(0.1, 1.2))
            for power in np.exp(random.uniform(-1, [1.5, 4]))
        ]
        shape = [waves[0], -np.expm1(-random.uniform(0.1, 6) * u), sum(waves), waves[1], u][
            random.integers(5)
        ]
        expected = np.diff(shape, prepend=0).clip(0) / shape[-1] * np.exp(random.uniform(2, 7))
        if random.random() < 0.4:
            expected *= random.gamma(1.5, 1 / 1.5, n)
        new = random.poisson(expected)
        if np.count_nonzero(new) >= 3:
            series.append((time, np.cumsum(new).astype(float)))
    return series


def criterion(method, mean, counts):
    """The sum of squared errors, or minus the Poisson log-likelihood, of fitted cumulative counts."""
    if method == "ls":
        return ((mean - counts) ** 2).sum(axis=-1)
    new, expected = np.diff(counts, prepend=0), np.diff(mean, prepend=0, axis=-1)
    return (expected - special.xlogy(new, expected) + special.gammaln(new + 1)).sum(axis=-1)


def slow_fit(model, method, time, counts, total=None, valleys=4):
    """(criterion, scale), by a dense grid and Nelder-Mead from its best valleys. `total` fixes the scale."""
    formula, u = TEXTBOOK[model], time / time[-1]
    dimensions = formula.__code__.co_argcount - 1

    def evaluate(logs):
        share = formula(u, *np.exp(logs)[..., None])
        unit = share / share[..., -1:]
        level = counts[-1] if method == "ml" else (unit * counts).sum(-1) / (unit * unit).sum(-1)
        if total is not None:
            level = total * share[..., -1]
        value = criterion(method, unit * np.asarray(level)[..., None], counts)
        # Where the formula underflows it is only rounding noise, which an optimiser would exploit.
        return np.where(np.isfinite(value) & (share[..., -1] > 1e-200), value, np.inf), level / share[..., -1]

    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        grid = np.array(np.meshgrid(*[np.linspace(-7, 7, 57)] * dimensions, indexing="ij"))
        values, starts = evaluate(grid)[0].ravel(), []
        grid = grid.reshape(dimensions, -1).T
        while len(starts) < valleys and np.isfinite(values.min()):
            starts.append(grid[values.argmin()])
            values[np.abs(grid - starts[-1]).max(axis=1) < 6.4 / valleys] = np.inf
        runs = [
            optimize.minimize(
                lambda logs: float(evaluate(logs)[0]),
                start,
                method="Nelder-Mead",
                bounds=[(-60, 60)] * dimensions,
                options={
                    "xatol": 1e-5,
                    "fatol": 1e-8,
                    "maxfev": 400,
                    "initial_simplex": start + 0.2 * np.eye(dimensions + 1, dimensions),
                },
            )
            for start in starts
        ]
        value, scale = evaluate(min(runs, key=lambda run: run.fun).x)
    return float(value), float(scale)


def failure_time_batch(series):
    """From pairs of cumulative failure times and the end of observation."""
    counted = Batch.of([(times, np.arange(1.0, len(times) + 1)) for times, _ in series])
    return replace(counted, exact=True, observed_until=np.array([until for _, until in series], float))
