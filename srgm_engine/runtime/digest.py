"""Fingerprints, by which a run knows what has not changed."""

import hashlib
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd
from pydantic import BaseModel

import srgm_engine
from srgm_engine.runtime.version import ENGINE_VERSION

_SCALARS = (str, int, float, date, type(None))


def digest(*values: Any) -> str:
    return hashlib.sha256(_encoded(values)).hexdigest()[:32]


@cache
def engine_digest() -> str:
    """A fingerprint of the code, because two installs from git can differ under one version number."""
    sources = sorted(
        path for path in Path(srgm_engine.__file__).parent.rglob("*") if path.suffix in (".py", ".j2")
    )
    return digest(ENGINE_VERSION, *(path.read_bytes() for path in sources))


def digests_by_release(rows: pd.DataFrame) -> dict[str, str]:
    """A fingerprint of each release's rows. It depends on their order, which at worst costs a rewrite."""
    content = rows.drop(columns="release_id")
    # In parts, as text is hashed as Python's own strings, which take much memory.
    parts = (content.iloc[first : first + 100_000] for first in range(0, len(rows) + 1, 100_000))
    hashes = np.concatenate(list(map(_row_hashes, parts)))
    return {str(name): digest(hashes[own]) for name, own in rows.groupby("release_id").indices.items()}


def _row_hashes(rows: pd.DataFrame) -> Any:
    """Each distinct text is hashed once. Ids hardly repeat, so to look for the distinct ones is slower."""
    repeating = rows.select_dtypes(["str", "object"]).columns.difference(["report_id"])
    distinct = {name: rows[name].factorize() for name in repeating}
    coded = {name: pd.Categorical.from_codes(own, pd.Index(texts)) for name, (own, texts) in distinct.items()}
    return pd.util.hash_pandas_object(rows.assign(**coded), index=False, categorize=False)


def _values(instance: Any) -> list[Any]:
    return [getattr(instance, field.name) for field in fields(instance)]


# A series or a record is in many jobs. Such classes are frozen, and equal only to themselves.
_SHARED: "WeakKeyDictionary[Any, str]" = WeakKeyDictionary()


def _shared_digest(instance: Any) -> str:
    if instance not in _SHARED:
        _SHARED[instance] = digest(*_values(instance))
    return _SHARED[instance]


def _encoded(value: Any) -> bytes:
    """Stored fingerprints depend on these bytes. The commonest types are tested first, for speed."""
    if isinstance(value, _SCALARS):
        data = repr(value).encode()
    elif isinstance(value, list | tuple):
        return b"[%d:" % len(value) + b"".join(map(_encoded, value))
    elif isinstance(value, np.ndarray | bytes):
        data = value if isinstance(value, bytes) else value.tobytes()
    elif is_dataclass(value):
        is_shared = type(value).__eq__ is object.__eq__
        return _encoded(_shared_digest(value) if is_shared else _values(value))
    elif isinstance(value, BaseModel):
        return _encoded(value.model_dump_json())
    elif isinstance(value, Mapping):
        return _encoded(sorted(value.items()))
    else:
        raise TypeError(f"The text of a {type(value).__name__} may not show all of it, so it has no digest.")
    return b"%d:%b" % (len(data), data)
