"""Finds out whom to tell that the configuration does not load."""

import json
import os
import re
import tomllib
from contextlib import suppress
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from srgm_engine.config.alerts import AlertSettings
from srgm_engine.config.loading import (
    SecretReader,
    read_text,
    set_from_environment,
    setting_variables,
    with_secrets,
)
from srgm_engine.config.settings import Settings
from srgm_engine.errors import InputError, SrgmError

# The keys of [alerts] that reach the operator, and can hold no secret.
_REMEMBERED = {"to", "operator", "sender", "outbox", "ehlo_name", "ca_file"}
_STATEMENT = re.compile(r"(?m)^(?=[ \t]*(?:\[+[a-z]|[\w.]+[ \t]*=))")
_ALERTS_HEADING = re.compile(r"(?im)^[ \t\[]*alerts?[ \t\]]*$")
_MAIL_SERVER = re.compile(r"(?m)^[^#\n]*?(smtp[\w+]*://[^\s\"'\u201d]+)")


def remember_whom_to_tell(path: Path, settings: Settings) -> None:
    """Notes beside the configuration who was to be told when it last loaded, and where its report is."""
    alerts = settings.alerts
    known = alerts.model_dump(mode="json", include=_REMEMBERED, exclude_unset=True)
    if alerts.smtp_url and "@" not in (url := alerts.smtp_url.get_secret_value()):
        known["smtp_url"] = url
    if settings.report.folder:
        known["report_folder"] = str(settings.report.folder.absolute())
    with suppress(OSError):
        if path.is_file() and known != _remembered(path):
            _note(path).write_text(json.dumps(known), encoding="utf-8")


def remembered_report(path: Path) -> Path | None:
    folder = _remembered(path).get("report_folder")
    return Path(folder) if folder else None


def salvage_alerts(path: Path, read_secret: SecretReader | None = None) -> AlertSettings:
    """What is sound in `[alerts]`, and for the rest what was remembered."""
    try:
        text = read_text(path)
    except InputError:
        text = path.read_text("utf-8", "replace") if os.access(path, os.R_OK) and path.is_file() else ""
    values = _sound_statements(text)
    for name, value in setting_variables().items():
        with suppress(InputError):
            set_from_environment(values, name, value)
    # A login is never remembered, but its line may only have a wrong key or lack a quote.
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
    text = _ALERTS_HEADING.sub("[alerts]", text)
    with suppress(tomllib.TOMLDecodeError):
        return tomllib.loads(text)
    sound, is_section_lost = "", False
    for statement in _STATEMENT.split(text):
        is_heading, lines = statement.lstrip().startswith("["), statement.split("\n")
        if is_section_lost and not is_heading:
            continue
        # A broken line that is no statement of its own has been joined to the end of this one.
        longer = (sound + "\n".join([*lines[:count], ""]) for count in range(len(lines), 0, -1))
        found = next(filter(_is_toml, longer), None)
        # The keys under a broken heading must not pass for those of the section before.
        sound, is_section_lost = found or sound, is_heading and not found
    return tomllib.loads(sound)


def _is_toml(text: str) -> bool:
    with suppress(tomllib.TOMLDecodeError):
        tomllib.loads(text)
        return True
    return False


def _note(path: Path) -> Path:
    return path.with_name(f".{path.name}.alerts")


def _remembered(path: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads(_note(path).read_bytes()))
    return {}
