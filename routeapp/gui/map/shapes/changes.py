"""The streets and points that a plan has changed, as arrays to draw. Built on a worker."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import get_args

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.gui.map.mercator import Box
from routeapp.gui.map.shapes.streets import StreetShapes
from routeapp.project.week import RoundKey
from routeapp.route.changes import Change, Changed, ChangeKind
from routeapp.route.route import Route

CHANGE_KINDS: tuple[ChangeKind, ...] = get_args(ChangeKind)
"""The gravest first."""


@dataclass(frozen=True, eq=False)
class ChangeShapes:
    """Each array has one entry for each changed street or point."""

    index: Ints
    """That of the street or the point in the project."""
    is_street: Bools
    xy: Floats
    """Where its mark stands: on the point, or in the middle of the street."""
    kind: Ints
    """The index in `CHANGE_KINDS`."""
    change: Ints
    """The index in `distinct`."""
    distinct: tuple[Change, ...]
    """A city's thousands of changes are between only a few hundred sets of rounds."""

    @classmethod
    def of(cls, route: Route, streets: StreetShapes) -> "ChangeShapes | None":
        """Return the shapes, or None if the route lists no changes."""
        if (changes := route.changes) is None or not any(changes.counts):
            return None
        of_streets = np.fromiter(changes.streets, np.int64)
        of_points = np.fromiter(changes.points, np.int64)
        numbers: dict[Change, int] = {}
        every = (*changes.streets.values(), *changes.points.values())
        number = np.array([numbers.setdefault(change, len(numbers)) for change in every])
        kinds = np.array([CHANGE_KINDS.index(change.kind) for change in numbers])
        lines, points = streets.lines, route.project.points
        middles = lines.at(lines.middles(of_streets))
        return cls(
            index=np.concatenate([of_streets, of_points]),
            is_street=np.arange(len(every)) < len(of_streets),
            xy=np.vstack([middles, streets.to_world(points.lat[of_points], points.lon[of_points])]),
            kind=kinds[number],
            change=number,
            distinct=tuple(numbers),
        )

    def of_rounds(self, holds: Callable[[RoundKey], bool]) -> "ChangeShapes | None":
        """Return what has left or joined the rounds for which `holds` is true; None if nothing."""
        is_held = np.array([any(map(holds, (*one.before, *one.after))) for one in self.distinct])
        if not (chosen := is_held[self.change]).any():
            return None
        return replace(
            self,
            index=self.index[chosen],
            is_street=self.is_street[chosen],
            xy=self.xy[chosen],
            kind=self.kind[chosen],
            change=self.change[chosen],
        )

    @property
    def counts(self) -> dict[ChangeKind, Changed]:
        """Count the streets and points of each kind that there is, the gravest first."""
        streets, points = (
            np.bincount(self.kind[chosen], minlength=len(CHANGE_KINDS)).tolist()
            for chosen in (self.is_street, ~self.is_street)
        )
        counts = zip(CHANGE_KINDS, map(Changed, streets, points), strict=True)
        return {kind: count for kind, count in counts if any(count)}

    def are(self, kind: ChangeKind) -> Bools:
        return np.asarray(self.kind == CHANGE_KINDS.index(kind))

    def box(self, streets: StreetShapes, kind: ChangeKind | None = None) -> Box:
        """Return the box around all the changes, or around those of one kind."""
        chosen = self.are(kind) if kind else np.ones(len(self.kind), bool)
        corners = streets.lines.boxes[self.index[chosen & self.is_street]].reshape(-1, 2)
        return Box.around(np.vstack([corners, self.xy[chosen]]))
