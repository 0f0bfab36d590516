"""A route as arrays to draw. Built once for each route, on a worker."""

from dataclasses import dataclass

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.gui.map.lines import Lines
from routeapp.gui.map.street_shapes import StreetShapes
from routeapp.route.route import Route
from routeapp.streets.positions import as_arrays


@dataclass(frozen=True, eq=False)
class RouteShapes:
    route: Route
    lines: Lines
    """One for each step."""
    kerbside: Bools
    """For each step, like the next."""
    step_truck: Ints
    driven: Bools
    """For each street, like the next three."""
    covered: Bools
    unreachable: Bools
    street_truck: Ints
    """The truck that collects it, or -1."""
    stops: Floats
    stop_truck: Ints
    u_turns: Floats
    """Away from dead ends."""
    dead_end_turns: Floats
    loads: tuple[Floats, Floats] | None
    """Distances in metres and the kilograms on board, where loads are planned."""

    @classmethod
    def of(cls, route: Route, streets: StreetShapes) -> "RouteShapes":
        track, starts = route.track, route.track.step_starts
        lines = Lines.of(streets.to_world(track.lat, track.lon), starts[:-1], starts[1:])
        stops = route.project.network.lat_lon_at(*as_arrays([s.position for s in route.stops]))
        flags = [
            (step.kerbside, step.u_turn, step.turn_round != "junction") for step in route.steps
        ]
        kerbside, u_turn, expected = np.array(flags, dtype=bool).reshape(-1, 3).T
        step_truck, stop_truck = _trucks(route)
        street_truck = np.full(len(streets.rank), -1)
        street_truck[[step.street for step in route.steps if step.kerbside]] = step_truck[kerbside]
        served = [street for stop in route.stops for street in stop.streets]
        street_truck[served] = np.repeat(stop_truck, [len(stop.streets) for stop in route.stops])
        return cls(
            route=route,
            lines=lines,
            kerbside=kerbside,
            step_truck=step_truck,
            driven=streets.mask(route.driven),
            covered=streets.mask(route.covered),
            unreachable=streets.mask(route.unreachable),
            street_truck=street_truck,
            stops=streets.to_world(*stops),
            stop_truck=stop_truck,
            u_turns=lines.xy[lines.first[u_turn & ~expected]],
            dead_end_turns=lines.xy[lines.first[u_turn & expected]],
            loads=route.load_profile() if route.shifts else None,
        )

    @property
    def trucks(self) -> int:
        return max(len(self.route.shifts), 1)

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


def _trucks(route: Route) -> tuple[Ints, Ints]:
    """The truck of each step, and of each stop."""
    step_ends = [shift.last_step for shift in route.shifts[:-1]]
    trip_ends = np.cumsum([len(shift.trips) for shift in route.shifts[:-1]])
    return (
        np.searchsorted(step_ends, np.arange(len(route.steps)), side="right"),
        np.searchsorted(trip_ends, [stop.trip for stop in route.stops], side="right"),
    )
