"""What a plan has changed for each street or point, as either table shows and filters it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import Any

import numpy as np

from routeapp.arrays import Bools, Floats
from routeapp.gui.map.shapes.changes import CHANGE_KINDS
from routeapp.gui.state.document import PlannedRoute
from routeapp.gui.tables.layout import RowFilter
from routeapp.gui.week.descriptions import CHANGE_TITLES, round_titles
from routeapp.gui.widgets.ordered_model import TableColumn
from routeapp.project.project import Project
from routeapp.project.settings.fleet import Fleet
from routeapp.route.changes import Change
from routeapp.words import Listing, tr, translatable

_CHANGED = "changed"
_CHANGED_IN = {kind: f"changed_{kind}" for kind in CHANGE_KINDS}
CHANGE_FILTERS = frozenset({_CHANGED, *_CHANGED_IN.values()})
"""Their codes."""


@dataclass(frozen=True, eq=False)
class RowChanges:
    """The changes of all of a project's streets, or of all its points."""

    kind: Floats
    """For each, the index in `CHANGE_KINDS`, or NaN if it has not changed."""
    by_index: Mapping[int, Change]
    fleet: Fleet

    @classmethod
    def of(cls, project: Project, planned: PlannedRoute | None, of_streets: bool) -> "RowChanges":
        kind = np.full(len(project.network.streets if of_streets else project.points), np.nan)
        by_index: Mapping[int, Change] = {}
        if planned and (shapes := planned.views.changes) and (changes := planned.route.changes):
            chosen = shapes.is_street == of_streets
            kind[shapes.index[chosen]] = shapes.kind[chosen]
            by_index = changes.streets if of_streets else changes.points
        return cls(kind, by_index, project.settings.fleet)

    def text(self, index: int) -> str:
        """Word one's change, such as 'Another day. Was: Truck 1 on Monday'."""
        change = self.by_index.get(index)
        if change is None or change.kind is None:
            return ""
        before = Listing(round_titles(self.fleet, change.before), "semicolons")
        return tr("{kind}. Was: {rounds}", kind=tr(CHANGE_TITLES[change.kind]), rounds=before)


def change_column() -> TableColumn[Any]:
    """Make the column for a table whose data has its `RowChanges` as `changes`."""
    return TableColumn(
        title=translatable("Change"),
        width_px=380,
        text=lambda data, index: data.changes.text(index),
        key=attrgetter("changes.kind"),
    )


def change_filters() -> dict[str, RowFilter[Any]]:
    """Make the filters for such a table. Each is on offer only while some row passes it."""
    masks: dict[str, tuple[str, Callable[[Any], Bools]]] = {
        _CHANGED: (translatable("Changed"), lambda data: ~np.isnan(data.changes.kind))
    }
    for number, kind in enumerate(CHANGE_KINDS):
        masks[_CHANGED_IN[kind]] = CHANGE_TITLES[kind], partial(_is_of_kind, number)
    return {code: RowFilter(*parts, is_occasional=True) for code, parts in masks.items()}


def _is_of_kind(number: int, data: Any) -> Bools:
    return np.asarray(data.changes.kind == number)
