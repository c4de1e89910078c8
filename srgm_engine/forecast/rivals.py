"""The simple rivals that a backtest sets beside the forecasts, with ranges from their own past errors."""

from datetime import timedelta

import numpy as np
import pandas as pd
from scipy.special import ndtri

from srgm_engine.forecast.forecaster import Forecaster
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.own_record import log_count
from srgm_engine.stats.predictive.steady_arrivals import HALF_LIVES

_MOST_WEEKS = 156


def recent_pace(now: Forecaster, weeks: float) -> Floats:
    """Further defects in that many weeks, at the geometric mean of a short and a long moving average."""
    counts = now.job.series.defects
    if now.project:
        history = now.project.history
        counts = history.found[: 7 * history.complete_weeks].reshape(-1, 7).sum(axis=1)
    counts, span = counts[-_MOST_WEEKS:] if len(counts) else np.zeros(1), max(round(weeks), 1)
    short, long = (pd.Series(counts).ewm(halflife=each).mean().to_numpy() for each in HALF_LIVES)
    rates, totals = np.sqrt(short * long), np.cumsum(counts)
    errors = log_count(totals[span:] - totals[:-span]) - log_count(span * rates[:-span])
    return _limits(log_count(weeks * rates[-1]), errors, span, 0.3, now)


def todays_count(now: Forecaster, weeks: float) -> Floats:
    """Open defects after that many weeks: as many as today."""
    job, span = now.job, max(round(weeks), 1)
    if now.project:
        history = now.project.history
        past = range(min(history.complete_weeks, _MOST_WEEKS), -1, -1)
        counts = [history.open_on(history.last_day - timedelta(weeks=ago))[0] for ago in past]
    else:
        assert job.history.record is not None
        counts = [job.history.record.open_after(7 * week) for week in range(job.series.weeks + 1)]
    logs = log_count(np.array(counts))
    return _limits(log_count(np.array(job.backlog.open_defects)), logs[span:] - logs[:-span], span, 0.15, now)


def last_releases(now: Forecaster) -> Floats | None:
    """Field defects: those of the last releases, scaled by how busy the project is."""
    if (model := now.field.model) is None:
        return None
    return _limits(np.median(model.rival(now.field.signals)), model.rival_errors, 1, 0.55, now)


def _limits(centre: Floats | np.float64, errors: Floats, span: int, usual: float, now: Forecaster) -> Floats:
    """Errors of overlapping spans count as 1 / span each, and the `usual` error as two."""
    spread = np.sqrt((errors @ errors / span + 2 * usual**2) / (len(errors) / span + 2))
    score = ndtri((1 + now.job.criteria.level) / 2)
    return np.asarray(np.rint(np.exp(centre + spread * np.array([-score, 0, score])) - 2).clip(0))
