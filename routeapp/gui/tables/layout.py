"""A table's columns and filters, each known by a code, and the rows that they select."""

from collections.abc import Callable, Mapping, Sequence
from typing import Generic, NamedTuple

import numpy as np

from routeapp.arrays import Bools, Ints
from routeapp.arrays.columns import distinct
from routeapp.gui.widgets.ordered_model import Listed, TableColumn, order_by
from routeapp.words import code_of


class RowFilter(NamedTuple, Generic[Listed]):
    title: str
    """A `translatable` template."""
    mask: Callable[[Listed], Bools]
    """Gives a mask of the indices that pass."""


class RowQuery(NamedTuple):
    """Which rows the user wants to see, and in what order."""

    filter: str
    """The code of a filter."""
    sort_by: str | None
    """The code of a column, or None for the order of the indices."""
    descending: bool


class TableLayout(NamedTuple, Generic[Listed]):
    columns: Mapping[str, TableColumn[Listed]]
    """By code, from left to right."""
    filters: Mapping[str, RowFilter[Listed]]
    """By code. The first is chosen at the start."""

    def order(self, data: Listed, query: RowQuery, among: Bools | bool = True) -> Ints:
        """Return the index for each row that a query asks for, `among` those in a mask."""
        shown = self.filters[query.filter].mask(data) & among
        if query.sort_by is None:
            return np.flatnonzero(shown)
        return order_by(self.columns[query.sort_by].key(data), shown, query.descending)


def reason_ranks(reasons: Sequence[str]) -> Ints:
    """Rank reasons so that alike ones stand together, in the same order in every language.

    They go by their codes, and then by where each first occurs. An empty one has the rank 0, and
    the others count from 1.
    """
    values, indices = distinct(reasons)
    in_order = sorted(range(len(values)), key=lambda at: code_of(values[at]) or "")
    ranks = np.zeros(len(values), np.int64)
    for rank, at in enumerate(in_order, 1):
        ranks[at] = rank if values[at] else 0
    return ranks[indices]
