"""The public Python API: DataFrames in, DataFrames out. Every other module is internal."""

from srgm_engine.api.fitting import fit
from srgm_engine.api.forecasting import backtest, forecast
from srgm_engine.errors import InputError
from srgm_engine.guess.series import SeriesOptions

__all__ = ["InputError", "SeriesOptions", "backtest", "fit", "forecast"]
