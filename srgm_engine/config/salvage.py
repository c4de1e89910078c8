"""Finds out whom to tell that the configuration does not load."""

import json
import re
import tomllib
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from pydantic import ValidationError

from srgm_engine.config.alerts import AlertSettings
from srgm_engine.config.loading import (
    SecretReader,
    read_text,
    set_from_environment,
    setting_variables,
    with_secrets,
)
from srgm_engine.errors import InputError, SrgmError

# The keys of [alerts] that reach the operator, and can hold no secret.
_REMEMBERED = {"to", "operator", "sender", "outbox", "ehlo_name", "ca_file"}
_STATEMENT = re.compile(r"(?m)^(?=[ \t]*(?:\[+[a-z]|[\w.]+[ \t]*=))")
_MAIL_SERVER = re.compile(r"(?m)^[ \t]*smtp_url\W*(smtp[\w+]*://[^\s\"'\u201d]+)")


def remember_alerts(path: Path, alerts: AlertSettings) -> None:
    """Notes beside the configuration who was to be told when it last loaded."""
    known = alerts.model_dump(mode="json", include=_REMEMBERED, exclude_unset=True)
    if alerts.smtp_url and not urlsplit(url := alerts.smtp_url.get_secret_value()).username:
        known["smtp_url"] = url
    with suppress(OSError):
        if path.is_file() and known != _remembered(path):
            _note(path).write_text(json.dumps(known), encoding="utf-8")


def salvage_alerts(path: Path, read_secret: SecretReader | None = None) -> AlertSettings:
    """What is sound in `[alerts]`, and for the rest what was remembered."""
    text = ""
    with suppress(InputError):
        text = read_text(path)
    values = _sound_statements(text)
    for name, value in setting_variables().items():
        with suppress(InputError):
            set_from_environment(values, name, value)
    # A login is never remembered, but its line may only lack a quote or its section's heading.
    in_text = {"smtp_url": found[1]} if (found := _MAIL_SERVER.search(text)) else {}
    layers = [each for each in (values.get("alerts"), _remembered(path), in_text) if isinstance(each, dict)]
    usable: dict[str, Any] = {}
    # In this order, a key comes after those that it needs.
    for key in ("to", *AlertSettings.model_fields):
        for layer in (each for each in layers if key in each and key not in usable):
            with suppress(SrgmError, ValidationError):
                value = with_secrets(layer[key], read_secret)
                AlertSettings.model_validate(usable | {key: value})
                usable[key] = value
    return AlertSettings.model_validate(usable, context={"folder": path.absolute().parent})


def _sound_statements(text: str) -> dict[str, Any]:
    """The TOML without the statements that break it."""
    with suppress(tomllib.TOMLDecodeError):
        return tomllib.loads(text)
    sound, is_section_lost = "", False
    for statement in _STATEMENT.split(text):
        is_heading = statement.lstrip().startswith("[")
        try:
            if is_heading or not is_section_lost:
                tomllib.loads(f"{sound}{statement}\n")
                sound, is_section_lost = f"{sound}{statement}\n", False
        except tomllib.TOMLDecodeError:
            # The keys under a broken heading must not pass for those of the section before.
            is_section_lost = is_heading
    return tomllib.loads(sound)


def _note(path: Path) -> Path:
    return path.with_name(f".{path.name}.alerts")


def _remembered(path: Path) -> Any:
    with suppress(OSError, ValueError):
        return json.loads(_note(path).read_bytes())
    return {}
