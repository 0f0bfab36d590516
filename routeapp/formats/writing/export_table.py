"""A table on its way into a file, whose columns are all in the registry."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, Self, TypeAlias

from routeapp.formats.writing.columns import column_of

ColumnValues: TypeAlias = dict[str, Sequence[Any]]
"""The definition of a table: each column's key in the registry, in order, with its values."""


class ExportTable:
    """Turns plain values into cells, as their columns say. An empty cell is None or ''."""

    def __init__(self, values: Mapping[str, Sequence[Any]]) -> None:
        """Take each column's values by its key. Raise `LookupError` if one is not registered."""
        self.values = values
        self.columns = tuple(map(column_of, values))
        self.header = tuple(column.name for column in self.columns)
        if len({len(own_values) for own_values in values.values()}) > 1:
            raise ValueError("The columns of a table differ in length.")

    @classmethod
    def stacked(cls, sections: Iterable[ColumnValues]) -> Self:
        """Make one table of sections with the same columns, such as one for each round."""
        values: dict[str, list[Any]] = {}
        for section in sections:
            for key, own_values in section.items():
                values.setdefault(key, []).extend(own_values)
        return cls(values)

    def __len__(self) -> int:
        return len(next(iter(self.values.values()), ()))

    @cached_property
    def cells(self) -> dict[str, list[object]]:
        """Return each column's cells, under its header."""
        pairs = zip(self.columns, self.values.values(), strict=True)
        return {column.name: list(map(column.cell, values)) for column, values in pairs}

    def rows(self) -> Iterator[tuple[object, ...]]:
        return zip(*self.cells.values(), strict=True)

    def json_rows(self) -> Iterator[dict[str, Any]]:
        """Yield each row as the fields of a JSON object, with measures rounded as in its cells."""
        pairs = zip(self.columns, self.values.values(), strict=True)
        by_column = [
            map(column.cell if column.kind == "real" else column.json_value, values)
            for column, values in pairs
        ]
        for row in zip(*by_column, strict=True):
            yield dict(zip(self.header, row, strict=True))

    def without_empty_columns(self) -> "ExportTable":
        """Return the table without the columns in which every cell is empty."""
        pairs = zip(self.values.items(), self.cells.values(), strict=True)
        return ExportTable(
            {key: values for (key, values), cells in pairs if set(cells) - {None, ""}}
        )
