"""Runs the forecast stage on one release."""

from srgm_engine.config.criteria import CriteriaSettings
from srgm_engine.forecast.job import ForecastJob
from srgm_engine.forecast.stage import forecast_releases


def job_for(series, basis="execution", stage_dates=(), continues=None, **criteria):
    return ForecastJob(
        series, series.usable_basis(basis), CriteriaSettings(**criteria), stage_dates, continues
    )


def tables_for(series, **settings):
    return forecast_releases([job_for(series, **settings)])


def outlook_for(series, **settings):
    return tables_for(series, **settings)["release_outlook"].iloc[0]
