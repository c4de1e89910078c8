"""Loads the configuration from its TOML file and the environment, and explains what is wrong with it."""

import codecs
import json
import logging
import os
import re
import tomllib
from collections.abc import Callable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from srgm_engine.config import DEFAULT_CONFIG
from srgm_engine.config.pasting import undecided_keys
from srgm_engine.config.settings import Settings
from srgm_engine.errors import InputError

log = logging.getLogger(__name__)

# Gives the value of the Secret block of that name. Only the flows can, as it takes Prefect.
SecretReader = Callable[[str], Any]
_SECRET_BLOCK = re.compile(r"\{\{\s*prefect\.blocks\.secret\.([\w-]+)\s*\}\}")


def setting_variables() -> dict[str, str]:
    """The environment's SRGM_SECTION__KEY variables."""
    return {
        name: value
        for name, value in sorted(os.environ.items())
        if name.upper().startswith("SRGM_") and "__" in name and value
    }


def load_settings(path: Path, read_secret: SecretReader | None = None) -> Settings:
    variables = setting_variables()
    environment_only = bool(variables) and path == DEFAULT_CONFIG and not path.exists()
    if environment_only:
        log.warning("There is no %s in this folder, so only %s are set.", path, ", ".join(variables))
    values = {} if environment_only else _read_toml(path)
    for name, value in variables.items():
        set_from_environment(values, name, value)
    values = with_secrets(values, read_secret)
    if undecided := list(undecided_keys(values)):
        raise InputError(
            f'{path} still has "?" for {", ".join(undecided)}. Replace each, as its comment says.'
        )
    name = f"{path} (with {', '.join(variables)})" if variables else str(path)
    return validated(values, path, name, "the environment" if environment_only else str(path.absolute()))


def validated(values: dict[str, Any], path: Path, name: str, origin: str = "") -> Settings:
    """Relative paths start beside `path`. An error calls the values `name`."""
    try:
        return Settings.model_validate(values, context={"folder": path.absolute().parent, "origin": origin})
    except ValidationError as error:
        problems = dict.fromkeys(_explain(problem) for problem in error.errors())
        raise InputError(f"{name}: " + "\n  ".join(problems)) from None


def with_secrets(value: Any, read_secret: SecretReader | None) -> Any:
    if isinstance(value, dict):
        return {key: with_secrets(each, read_secret) for key, each in value.items()}
    if isinstance(value, list):
        return [with_secrets(each, read_secret) for each in value]
    if not (isinstance(value, str) and (block := _SECRET_BLOCK.search(value))):
        return value
    if block[0] != value.strip() or not read_secret:
        raise InputError(f"The Secret block {block[1]} must stand for a whole value, such as a whole URL.")
    return read_secret(block[1])


def read_text(path: Path) -> str:
    try:
        raw = path.read_bytes()
        is_utf16 = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return raw.decode("utf-16" if is_utf16 else "utf-8-sig").replace("\r\n", "\n").replace("\r", "\n")
    except FileNotFoundError:
        raise InputError(
            f"{path.absolute()} does not exist. Change to the folder of your configuration, "
            "name it with --config, or write one with `srgm init`."
        ) from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    except UnicodeDecodeError as error:
        line = raw[: error.start].count(b"\n") + 1
        raise InputError(f"{path}, line {line}: not UTF-8 text. Save the file as UTF-8.") from None


def _read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f"{path} is not valid TOML: {error}. Text needs straight quotes, and a path with "
            "backslashes needs single ones."
        ) from None


def set_from_environment(values: dict[str, Any], name: str, text: str) -> None:
    # pydantic-settings would lower the case of release names and pass over misspelt sections.
    section: Any = values
    location: list[str] = []
    for part in name[len("SRGM_") :].split("__"):
        if location:
            section = section.setdefault(location[-1], {})
        if not isinstance(section, dict):
            raise InputError(f"{name}: {'.'.join(location)} is a value, not a section.")
        spelt = part if location == ["releases"] else part.lower()
        location.append(next((key for key in section if key.lower() == part.lower()), spelt))
    is_json = text.lstrip().startswith(("[", "{")) and not _SECRET_BLOCK.match(text.lstrip())
    try:
        section[location[-1]] = json.loads(text) if is_json else text
    except json.JSONDecodeError:
        raise InputError(f'{name} is not valid JSON. Write a list as ["a", "b"].') from None


def _explain(problem: ErrorDetails) -> str:
    location = [str(part) for part in problem["loc"]]
    key = ".".join(f'"{part}"' if "." in part or " " in part else part for part in location)
    if problem["type"] == "extra_forbidden":
        return f"unknown key {key}. {_suggest(location)}"
    if problem["type"] == "missing" and location == ["tracker"]:
        return "no source of reports. Set url, api or file under [tracker]."
    message = {
        "tuple_type": 'should be a list, as in ["a", "b"]',
        "model_type": f"should be a section, as in [{key}]",
    }.get(problem["type"], problem["msg"].removeprefix("Value error, "))
    return f"{key}: {message}" if key else message


def _suggest(location: Sequence[str]) -> str:
    *section, key = location
    if len(section) == 2 and section[0] == "releases" and key[:1].isdigit():
        return f'Quote a release name that holds a dot: [releases."{section[1]}.{key}"].'
    known = list(all_keys(Settings, ()))
    beside = [
        path[-1]
        for path in known
        if len(path) == len(location) and all(a in (b, "*") for a, b in zip(path, section, strict=False))
    ]
    if near := get_close_matches(key.lower(), beside, n=1):
        return f"Did you mean {near[0]}?"
    if elsewhere := [path for path in known if path[-1] == key and len(path) > 1 and "*" not in path]:
        return f"It belongs under [{'.'.join(elsewhere[0][:-1])}]."
    return f"The keys here are: {', '.join(beside)}."


def all_keys(annotation: Any, path: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    """The path of every key below a section; * stands for a name or position that the user chooses."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield (*path, field.alias or name)
            yield from all_keys(field.annotation, (*path, field.alias or name))
        return
    is_collection = get_origin(annotation) in (Mapping, dict, list, tuple)
    for argument in get_args(annotation):
        yield from all_keys(argument, (*path, "*") if is_collection else path)
