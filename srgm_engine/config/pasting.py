"""Lines of configuration for the user to paste, and the mark on what only the user can decide."""

from collections.abc import Iterator
from typing import Any

# No configuration that holds it loads, so no guess can run unchanged.
UNDECIDED = "?"


def toml(value: Any) -> str:
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(toml, value))}]"
    if not isinstance(value, str):
        return repr(value).lower()
    text = value.replace("\\", "\\\\").replace('"', '\\"')
    return '"' + "".join(char if char.isprintable() else f"\\U{ord(char):08X}" for char in text) + '"'


def undecided_keys(values: Any, path: tuple[str, ...] = ()) -> Iterator[str]:
    if isinstance(values, dict):
        for key, value in values.items():
            yield from undecided_keys(value, (*path, key))
    elif values == UNDECIDED and path[-1] != "version_separator":
        yield f"{path[-1]!r} under [{'.'.join(path[:-1])}]"
