"""What every section of the configuration shares."""

from datetime import date
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, hide_input_in_errors=True)


def config_folder(info: ValidationInfo) -> Path:
    """The folder of the configuration file being loaded, where relative paths start."""
    return Path((info.context or {}).get("folder", Path.cwd()))


def _from_config_folder(path: Path, info: ValidationInfo) -> Path:
    return config_folder(info) / path.expanduser()


ConfigPath = Annotated[Path, AfterValidator(_from_config_folder)]
Share = Annotated[float, Field(gt=0, lt=1)]


def _not_a_number(value: Any) -> Any:
    # pydantic would read 20260301 as seconds since 1970.
    if isinstance(value, int | float) or (isinstance(value, str) and value.isdecimal()):
        raise ValueError("write a date as 2026-03-01")
    return value


Day = Annotated[date, BeforeValidator(_not_a_number), Field(ge=date(1970, 1, 1), le=date(2100, 1, 1))]
