"""The sections that say where and how a run works: `[warehouse]`, `[run]`, `[report]`."""

from pydantic import Field, SecretStr, field_validator

from srgm_engine.config.section import ConfigPath, Section
from srgm_engine.config.urls import DatabaseUrl


class WarehouseSettings(Section):
    url: DatabaseUrl = Field(SecretStr("sqlite:///warehouse.db"), validate_default=True)
    schema_name: str | None = Field(None, alias="schema", min_length=1, max_length=63)
    lock_wait_seconds: float = Field(60, ge=0)
    # For each statement.
    timeout_seconds: float = Field(300, gt=0, le=86_400)

    @property
    def briefly(self) -> "WarehouseSettings":
        """The same with a short time-out, for work that is not worth a long wait."""
        return self.model_copy(update={"timeout_seconds": min(self.timeout_seconds, 5)})

    @field_validator("url")
    @classmethod
    def _supported(cls, url: SecretStr) -> SecretStr:
        if url.get_secret_value().split(":")[0] not in ("sqlite", "sqlite+pysqlite", "postgresql+psycopg"):
            raise ValueError("the warehouse must be sqlite:///file.db or postgresql://user@host/database")
        return url


class RunSettings(Section):
    retries: int = Field(2, ge=0, le=10)
    retry_delay_seconds: float = Field(3, ge=0)
    deadline_minutes: float = Field(120, gt=0, le=10_080)
    workers: int | None = Field(None, ge=1, le=256)
    dask_scheduler: str | None = None


class ReportSettings(Section):
    folder: ConfigPath | None = None
    url: str | None = Field(None, pattern=r"^https?://\S+$")
