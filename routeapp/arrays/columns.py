"""Frozen tables that hold one array for each column, and no object for a row."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from routeapp.arrays import Bools, Floats, Ints
from routeapp.errors import InputError, damage_in_words
from routeapp.words import tr

Texts: TypeAlias = NDArray[np.object_]
"""An array of `str`."""


class _Kind(NamedTuple):
    dtype: Any
    blank: object
    stored_as: str
    """The `dtype.kind` of a stored array."""


_KINDS: dict[object, _Kind] = {
    Texts: _Kind(object, "", "O"),
    Floats: _Kind(np.float64, np.nan, "f"),
    Ints: _Kind(np.int64, 0, "i"),
    Bools: _Kind(np.bool_, False, "b"),
}


class StoredColumns(NamedTuple):
    """A value in the form that a project file holds."""

    arrays: dict[str, NDArray[Any]]
    """Numbers only, so that nothing is pickled."""
    texts: dict[str, list[str]]
    """Ready for JSON."""


@dataclass(frozen=True, eq=False)
class Columns:
    """Base of a table whose fields are all `Texts`, `Floats`, `Ints` or `Bools` of one length."""

    def __post_init__(self) -> None:
        for name, column in self.columns().items():
            if column.shape != (len(self),):
                raise ValueError(f"the column {name} does not have one value for each row")
            column.flags.writeable = False

    @classmethod
    def _kinds(cls) -> dict[str, _Kind]:
        return {field.name: _KINDS[field.type] for field in fields(cls)}

    @classmethod
    def of(cls, **given: Sequence[Any] | NDArray[Any]) -> Self:
        """Make a table of copies of these columns. The others are blank: '', NaN, 0 or False."""
        size = len(next(iter(given.values()), ()))
        kinds = cls._kinds()
        columns = {name: np.array(column, kinds[name].dtype) for name, column in given.items()}
        for name in kinds.keys() - given.keys():
            columns[name] = np.empty(size, kinds[name].dtype)
            columns[name].fill(kinds[name].blank)
        return cls(**columns)

    def columns(self) -> dict[str, NDArray[Any]]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def __len__(self) -> int:
        return len(getattr(self, fields(self)[0].name))

    def __eq__(self, other: object) -> bool:
        """Compare two tables. Columns that they share, as after an edit, are not looked at."""
        if not isinstance(other, type(self)):
            return NotImplemented
        return all(
            mine is theirs or np.array_equal(mine, theirs, equal_nan=mine.dtype.kind == "f")
            for mine, theirs in zip(self.columns().values(), other.columns().values(), strict=True)
        )

    def __hash__(self) -> int:
        return len(self)

    def subset(self, rows: Ints | Bools) -> Self:
        """Return the rows at some indices, or where a mask is true."""
        return type(self)(**{name: column[rows] for name, column in self.columns().items()})

    def to_arrays(self, prefix: str = "") -> StoredColumns:
        """Text goes out as its distinct values, and each row's index among them."""
        stored = StoredColumns({}, {})
        for name, column in self.columns().items():
            if column.dtype == object:
                stored.texts[prefix + name], column = distinct(column)
            stored.arrays[prefix + name] = column
        return stored

    @classmethod
    def from_arrays(
        cls, arrays: Mapping[str, NDArray[Any]], texts: Mapping[str, object], prefix: str = ""
    ) -> Self:
        """Read what `to_arrays` gave. Raise `InputError` for anything that it could not give."""
        try:
            kinds = cls._kinds().items()
            return cls(**{name: _read(prefix + name, kind, arrays, texts) for name, kind in kinds})
        except (KeyError, ValueError, TypeError) as error:
            cause = damage_in_words(error) if isinstance(error, KeyError) else error
            raise InputError(
                tr(
                    "The stored {table} are damaged: {cause}.",
                    table=cls.__name__.lower(),
                    cause=cause,
                )
            ) from error


def _read(
    key: str, kind: _Kind, arrays: Mapping[str, NDArray[Any]], texts: Mapping[str, object]
) -> NDArray[Any]:
    column = arrays[key]
    is_text = kind.dtype is object
    if column.ndim != 1 or column.dtype.kind != ("i" if is_text else kind.stored_as):
        raise ValueError(f"{key} is of the wrong kind")
    if not is_text:
        return column.astype(kind.dtype)
    values = texts[key]
    if not isinstance(values, list) or not all(isinstance(value, str) for value in values):
        raise ValueError(f"{key} is not text")
    if ((column < 0) | (column >= len(values))).any():
        raise ValueError(f"{key} points beyond its text")
    found: Texts = np.array(values, object)[column]
    return found


def cells_differ(first: NDArray[Any], second: NDArray[Any]) -> Bools:
    """Compare two columns cell by cell. Two numbers that are not given are alike."""
    if first.dtype == object:
        return np.asarray(first != second)
    return np.asarray((first != second) & ~(np.isnan(first) & np.isnan(second)))


def distinct(cells: Iterable[str]) -> tuple[list[str], Ints]:
    """List the different values as they first occur, and each cell's index in that list."""
    index_of: dict[str, int] = {}
    indices = np.fromiter((index_of.setdefault(cell, len(index_of)) for cell in cells), np.int32)
    return list(index_of), indices


def require_on_earth(lat: Floats, lon: Floats) -> None:
    if not ((np.abs(lat) <= 90) & (np.abs(lon) <= 180)).all():
        raise ValueError("a location is not on earth")
