"""The `[forecast]` section."""

from srgm_engine.config.section import Section


class ForecastSettings(Section):
    learn_from_history: bool = True
