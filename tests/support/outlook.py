"""Forecasts and decides one release from its weeks, with no tracker or warehouse."""

from benchmarks.forecast_simulation import decided
from srgm_engine.config.criteria import CriteriaSettings
from srgm_engine.forecast.job import ForecastJob
from srgm_engine.forecast.stage import forecast_releases
from srgm_engine.tables.decisions import Outlook, ReleaseCriterion


def job_for(series, basis="execution", stage_dates=(), **criteria):
    return ForecastJob(series, series.usable_basis(basis), CriteriaSettings(**criteria), stage_dates)


def tables_for(series, continues=None, **settings):
    job = job_for(series, **settings)
    tables = forecast_releases([job])
    rows = decided(job, tables["stored_forecasts"].forecast[0], continues)
    return tables | {
        "release_outlook": Outlook.frame([rows.outlook]),
        "release_criteria": ReleaseCriterion.frame(rows.criteria),
    }


def outlook_for(series, **settings):
    return tables_for(series, **settings)["release_outlook"].iloc[0]
