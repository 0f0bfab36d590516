"""A route as arrays to draw. Built once for each route, on a worker."""

from dataclasses import dataclass

import numpy as np

from routeapp.arrays import Bools, Floats
from routeapp.gui.map.lines import Lines
from routeapp.gui.map.street_shapes import StreetShapes
from routeapp.planning.route import Route


@dataclass(frozen=True, eq=False)
class RouteShapes:
    route: Route
    lines: Lines
    """One for each step."""
    kerbside: Bools
    """For each step."""
    driven: Bools
    """For each street, like the next two."""
    covered: Bools
    unreachable: Bools
    stops: Floats
    u_turns: Floats
    """Away from dead ends."""
    dead_end_turns: Floats

    @classmethod
    def of(cls, route: Route, streets: StreetShapes) -> "RouteShapes":
        starts = route.track.step_starts
        lines = Lines.of(streets.node_xy[route.track.nodes], starts[:-1], starts[1:])
        flags = [(step.kerbside, step.u_turn, step.dead_end) for step in route.steps]
        kerbside, u_turn, dead_end = np.array(flags, dtype=bool).reshape(-1, 3).T
        return cls(
            route,
            lines,
            kerbside,
            streets.mask(route.driven),
            streets.mask(route.covered),
            streets.mask(route.unreachable),
            streets.node_xy[[stop.node for stop in route.stops]],
            lines.xy[lines.first[u_turn & ~dead_end]],
            lines.xy[lines.first[dead_end]],
        )

    def along(self, distance_m: float) -> float:
        """A distance driven, as a distance along `lines`."""
        return float(np.interp(distance_m, self.route.track.distance_m, self.lines.along))

    def point_at(self, distance_m: float) -> Floats:
        point: Floats = self.lines.at(np.array([self.along(distance_m)]))[0]
        return point

    def stretch(self, start_m: float, end_m: float) -> Floats:
        """The points between two distances driven."""
        first, last = np.searchsorted(self.route.track.distance_m, [start_m, end_m])
        return np.vstack([self.point_at(start_m), self.lines.xy[first:last], self.point_at(end_m)])
