"""How a table is declared: as a class whose fields are its columns, and whose instances are its rows."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from datetime import datetime
from inspect import get_annotations
from typing import (
    TYPE_CHECKING,
    Any,
    ClassVar,
    Literal,
    NamedTuple,
    Self,
    TypeVar,
    cast,
    dataclass_transform,
    get_args,
)

if TYPE_CHECKING:
    import pandas as pd

T = TypeVar("T")
# A quiet night needs dozens of empty frames, and each takes pandas milliseconds to make.
_EMPTY_FRAMES: dict[type, "pd.DataFrame"] = {}


class Column(NamedTuple):
    kind: type
    is_nullable: bool
    meaning: str
    is_key: bool = False
    is_stamp: bool = False

    @property
    def dtype(self) -> Any:
        if self.kind in (int, bool):
            return object if self.is_nullable else self.kind
        return {float: float, str: "str", datetime: "datetime64[us]"}.get(self.kind, object)


def column(meaning: str) -> Any:
    return field(metadata={"meaning": meaning})


def key(meaning: str) -> Any:
    return field(metadata={"meaning": meaning, "is_key": True})


def stamp(meaning: str, *, is_key: bool = False, init: Literal[False] = False) -> Any:
    """A column that no stage fills: it is added on the way into the warehouse."""
    return field(init=init, metadata={"meaning": meaning, "is_key": is_key, "is_stamp": True})


@dataclass_transform(frozen_default=True, field_specifiers=(column, key, stamp))
class Table:
    """A subclass without a `name` is a group of columns that tables share.

    A column with a type alone has the meaning of its namesake in the tables that it is `like`.
    """

    name: ClassVar[str]
    columns: ClassVar[dict[str, Column]]
    _filled: ClassVar[list[str]]
    _nulls: ClassVar[dict[str, None]]

    def __init_subclass__(cls, name: str = "", like: Sequence[type["Table"]] = ()) -> None:
        others = {label: each for table in reversed(like) for label, each in table.columns.items()}
        for label in get_annotations(cls).keys() - cls.__dict__.keys():
            setattr(cls, label, column(others[label].meaning))
        declared: Any = dataclass(cls, frozen=True, eq=False, repr=False)
        cls.name, cls.columns = name, {}
        for each in fields(declared):
            kind, *or_none = cast(tuple[type, ...], get_args(each.type) or (each.type,))
            cls.columns[each.name] = Column(kind, bool(or_none), **each.metadata)
        cls._filled = [label for label, each in cls.columns.items() if not each.is_stamp]
        cls._nulls = {label: None for label in cls._filled if cls.columns[label].is_nullable}

    @classmethod
    def filled(cls) -> list[str]:
        """The columns that a stage must fill."""
        return list(cls._filled)

    @classmethod
    def blank(cls, **values: Any) -> Self:
        """A row with these values, and NULL wherever else it may be."""
        return cls(**cls._nulls | values)

    @classmethod
    def taken_from(cls, other: "Table", **values: Any) -> Self:
        """A row with these values, and the other row's in its further columns."""
        return cls(**{name: getattr(other, name) for name in cls.filled() if name not in values}, **values)

    @classmethod
    def frame(cls, rows: Iterable[Self] = ()) -> "pd.DataFrame":
        if rows := list(rows):
            return _frame(cls, rows)
        if cls not in _EMPTY_FRAMES:
            _EMPTY_FRAMES[cls] = _frame(cls, ())
        return _EMPTY_FRAMES[cls].copy(deep=False)

    @classmethod
    def joined(cls, parts: Iterable[Mapping[str, Any]]) -> "pd.DataFrame":
        """From groups of rows, by column: an array, or one value for the group."""
        import numpy as np
        import pandas as pd

        parts = list(parts)
        sizes = [max(len(each) for each in part.values() if isinstance(each, np.ndarray)) for part in parts]

        def values(name: str) -> Any:
            own: list[Any] = [part[name] for part in parts]
            if any(isinstance(each, np.ndarray) for each in own):
                return np.concatenate(list(map(np.broadcast_to, own, sizes)))
            return np.array(own, dtype=object).repeat(sizes)

        return pd.DataFrame(
            {name: pd.Series(values(name), dtype=cls.columns[name].dtype) for name in cls.filled()}
        )

    @classmethod
    def rows(cls, frame: "pd.DataFrame") -> list[Self]:
        return [
            cls(*values)
            for values in frame[cls.filled()].astype(object).where(frame.notna(), None).to_numpy()
        ]

    @classmethod
    def checked(cls, frame: "pd.DataFrame") -> "pd.DataFrame":
        """The frame itself, which must have every column that a stage fills, and no undeclared one."""
        unknown = [name for name in frame.columns if name not in cls.columns]
        missing = [name for name in cls.filled() if name not in frame.columns]
        if unknown or missing:
            raise TypeError(f"{cls.__name__} has the unknown columns {unknown}, and lacks {missing}.")
        return frame


def _frame(table: type[Table], rows: Sequence[Table]) -> "pd.DataFrame":
    # Imported here because `srgm status` and `srgm gate` need only the rows.
    import pandas as pd

    return pd.DataFrame(
        {
            name: pd.Series([getattr(row, name) for row in rows], dtype=table.columns[name].dtype)
            for name in table.filled()
        }
    )


def known(value: T | None) -> T:
    """For a column that is NULL only together with one that was already tested."""
    assert value is not None
    return value


def by_name(frames: Mapping[type[Table], "pd.DataFrame"]) -> dict[str, "pd.DataFrame"]:
    return {table.name: table.checked(frame).reset_index(drop=True) for table, frame in frames.items()}


class OfRelease(Table):
    release_id: str = key("The release.")


class OfWeek(OfRelease):
    week: int = key("The week of testing; week 1 holds qa_start.")


class Written(Table):
    run_id: str = stamp("The run that wrote the row.")
