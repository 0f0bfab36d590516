"""All that the street table's cells are worked out from, with an entry for each street."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.gui.map.shapes.street_facts import StreetFacts
from routeapp.gui.map.shapes.streets import StreetShapes
from routeapp.gui.map.shapes.visits import VisitIndex
from routeapp.gui.state.document import PlannedRoute
from routeapp.gui.tables.changes import RowChanges
from routeapp.project.project import Project


class StreetStatus(IntEnum):
    """What a route does with a street. The table sorts them in this order."""

    LEFT_OUT = 0
    OUT_OF_REACH = 1
    DRIVEN = 2
    FROM_A_CORNER = 3
    NOT_COLLECTED = 4
    NOT_OPEN = 5
    UNPLANNED = 6
    NOT_DRIVEN = 7


@dataclass(frozen=True, eq=False)
class StreetTableData:
    project: Project
    streets: StreetShapes
    facts: StreetFacts
    planned: PlannedRoute | None
    """None unless it was planned for this very project."""

    @cached_property
    def edited(self) -> Bools:
        return self.streets.mask([self.project.network.index_of[key] for key in self.project.edits])

    @cached_property
    def status(self) -> Ints:
        """Return each street's `StreetStatus`."""
        excluded = self.facts.excluded
        if self.planned is None:
            return np.where(excluded, StreetStatus.NOT_OPEN, StreetStatus.UNPLANNED)
        route, has_points = self.planned.shapes, len(self.project.points) > 0
        cases = {
            StreetStatus.LEFT_OUT: self.streets.mask(route.route.left_out.streets),
            StreetStatus.OUT_OF_REACH: route.unreachable,
            StreetStatus.DRIVEN: route.driven if has_points else route.driven & route.covered,
            StreetStatus.FROM_A_CORNER: route.covered,
            StreetStatus.NOT_OPEN: excluded,
        }
        otherwise = StreetStatus.NOT_DRIVEN if has_points else StreetStatus.NOT_COLLECTED
        return np.select(list(cases.values()), list(cases), default=otherwise)

    @cached_property
    def stop(self) -> Floats:
        """Return the index of the first stop that collects each street, or NaN."""
        numbers = np.full(len(self.edited), np.nan)
        if self.planned:
            for street, stops in self.planned.route.stops_of.items():
                numbers[street] = stops[0]
        return numbers

    @cached_property
    def changes(self) -> RowChanges:
        return RowChanges.of(self.project, self.planned, of_streets=True)

    @property
    def schedule(self) -> VisitIndex | None:
        return self.planned.schedule if self.planned else None

    def blank_column_codes(self) -> set[str]:
        """Return the codes of the columns that say nothing in this project."""
        fleet, edits = self.project.settings.fleet, self.project.edits.values()
        blank = {
            "day": not fleet.has_days and not any(edit.day for edit in edits),
            "truck": not fleet.in_use and not any(edit.truck for edit in edits),
            "hours": not any(edit.hours for edit in edits),
            "round": not any(edit.round for edit in edits),
            "change": not self.changes.by_index,
        }
        return {code for code, is_blank in blank.items() if is_blank}
