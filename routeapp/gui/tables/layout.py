"""A table's columns and filters, each known by a code, and the rows that they select."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Generic, NamedTuple

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.arrays.columns import Texts, distinct
from routeapp.gui.widgets.ordered_model import Listed, TableColumn, order_by
from routeapp.intake.plain_text import without_accents
from routeapp.words import code_of, tr

_LETTERS_SORTED = 48


class RowFilter(NamedTuple, Generic[Listed]):
    title: str
    """A `translatable` template."""
    mask: Callable[[Listed], Bools]
    """Gives a mask of the indices that pass."""
    is_occasional: bool = False
    """It is on offer only while it is chosen, or some row passes it."""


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

    def filters_on_offer(self, data: Listed | None, chosen: str = "") -> dict[str, str]:
        """Return the translated title of each filter that is of use for the data, by its code."""
        return {
            code: tr(choice.title)
            for code, choice in self.filters.items()
            if not choice.is_occasional
            or code == chosen
            or (data is not None and choice.mask(data).any())
        }

    def order(self, data: Listed, query: RowQuery, among: Bools | bool = True) -> Ints:
        """Return the index for each row that a query asks for, `among` those in a mask."""
        shown = self.filters[query.filter].mask(data) & among
        if query.sort_by is None:
            return np.flatnonzero(shown)
        return order_by(self.columns[query.sort_by].key(data), shown, query.descending)


def text_ranks(texts: Texts) -> Floats:
    """Rank users' text or codes, with 9 before 10. Empty text gets NaN, and so sorts last."""
    values, indices = distinct(texts)
    padded = (re.sub(r"\d+", lambda run: run[0].zfill(12), value) for value in values)
    keys = np.array([without_accents(text)[:_LETTERS_SORTED] for text in padded], dtype=str)
    ranks = np.where(keys == "", np.nan, np.unique(keys, return_inverse=True)[1])
    return np.asarray(ranks[indices])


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
