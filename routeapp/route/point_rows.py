"""What becomes of each of a project's points on a route: its stop, walk, side, truck and time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from routeapp.arrays import Floats, Ints, starts_of, sums
from routeapp.columns import Columns, Texts
from routeapp.project.point_defaults import service_times_s
from routeapp.route.route import Lift, Route, Stop
from routeapp.streets.positions import as_arrays

SERVED = "served"
MISSED = "not on the route"
"""The status of a point that could be served, on a route that leaves it to another truck."""


@dataclass(frozen=True, eq=False)
class PointRows(Columns):
    """Row i is about `route.project.points[i]`. What does not apply is NaN, 0 or ''."""

    status: Texts
    """`SERVED`, or why not: a `Status`, or `MISSED`."""
    reason: Texts
    """Why not, as a sentence."""
    stop_lat: Floats
    """Where the truck is when it lifts the point: at its stop, or abreast of it at the kerb."""
    stop_lon: Floats
    stop_street: Texts
    """The name of the street that the truck is then on."""
    stop: Ints
    """The number by which people know its stop, counted from 1; 0 at the kerb."""
    walk_m: Floats
    """0 at the kerb."""
    side: Texts
    """'left' or 'right' as the driver sees it; '' straight ahead or on the road."""
    load_kg: Floats
    truck: Ints
    """Counted from 1."""
    time_s: Floats
    """From the start of that truck's shift until it reaches the point or its stop."""


def point_rows(route: Route) -> PointRows:
    count = len(route.project.points)
    missed = PointRows.of(status=[MISSED], reason=["The route does not collect it."])
    columns = {name: np.repeat(cell, count) for name, cell in missed.columns().items()}
    for point, (status, reason) in route.unserved.items():
        columns["status"][point] = status
        columns["reason"][point] = reason
    for truck, part in enumerate(route.by_truck if route.lifts else (), 1):
        points = [lift.point for lift in part.lifts]
        if points:
            for name, column in _served(part, truck).columns().items():
                columns[name][points] = column
    return PointRows(**columns)


def _served(route: Route, truck: int) -> PointRows:
    """A row for each of one truck's `lifts`."""
    lifts = route.lifts
    step = np.repeat(np.arange(len(route.steps)), [len(each.lifts) for each in route.steps])
    stop = np.repeat(np.arange(len(route.stops)), [len(each.lifts) for each in route.stops])
    stop_street, _ = as_arrays([each.position for each in route.stops])
    street = np.concatenate([route.moves.street[step], stop_street[stop]])
    network = route.project.network
    offset_m = np.array([lift.offset_m for lift in lifts])
    stop_lat, stop_lon = network.lat_lon_at(street, offset_m)
    clock = _Clock(route)
    return PointRows.of(
        status=[SERVED] * len(lifts),
        stop_lat=stop_lat,
        stop_lon=stop_lon,
        stop_street=network.names_at(street, offset_m),
        stop=np.concatenate([np.zeros_like(step), route.first_stop + stop]),
        walk_m=[lift.walk_m for lift in lifts],
        side=[lift.side or "" for lift in lifts],
        load_kg=[lift.load_kg for lift in lifts],
        truck=np.full(len(lifts), truck),
        time_s=np.concatenate([clock.at_kerbs_s(lifts[: len(step)], step), clock.at_stops_s[stop]]),
    )


class _Clock:
    """Times within the steps of one truck's route.

    A step's duration includes the loading along it, and the stops and the tipping at its end.
    """

    def __init__(self, route: Route) -> None:
        self._route, settings = route, route.project.settings
        self._service_s = service_times_s(route.project.points, route.project.point_defaults)
        # Entry n of these arrays is about the moment at which n steps have been driven.
        moments = len(route.steps) + 1
        moment = np.array([stop.steps_before for stop in route.stops], np.int64)
        loading_s = np.array([self._loading_s(stop) for stop in route.stops])
        tipped = np.array([trip.tip_step for trip in route.trips], np.int64)
        standing_s = sums(moment, loading_s, moments)
        standing_s += np.bincount(tipped, minlength=moments) * settings.fleet.tipping_s
        self._leaves_s = np.cumsum([0.0, *(step.duration_s for step in route.steps)])
        self._leaves_s[0] = standing_s[0]
        self._arrives_s = self._leaves_s - standing_s

        trip = np.array([stop.trip for stop in route.stops], np.int64)
        first = np.searchsorted(moment, moment)
        loaded_s = np.cumsum(loading_s) - loading_s
        tippings = np.maximum(trip - np.searchsorted(tipped, moment), 0)
        waited_s = loaded_s - loaded_s[first] + tippings * settings.fleet.tipping_s
        self.at_stops_s: Floats = self._arrives_s[moment] + waited_s

    def at_kerbs_s(self, lifts: Sequence[Lift], step: Ints) -> Floats:
        """For the lifts of all steps in turn. A step's driving is spread evenly along it."""
        moves = self._route.moves
        service_s = self._service_s[[lift.point for lift in lifts]]
        driving_s = self._arrives_s[1:] - self._leaves_s[:-1]
        driving_s = np.maximum(driving_s - sums(step, service_s, len(driving_s)), 0)
        along_m = np.abs(np.array([lift.offset_m for lift in lifts]) - moves.from_m[step])
        lifted_s = np.cumsum(service_s) - service_s
        lifted_s -= lifted_s[starts_of(np.bincount(step))[step]]
        driven_s = driving_s[step] * along_m / moves.length_m[step]
        times_s: Floats = self._leaves_s[step] + driven_s + lifted_s
        return times_s

    def _loading_s(self, stop: Stop) -> float:
        truck = self._route.project.settings.truck
        duration_s = truck.stop_s * (len(stop.demands) + stop.pinned)
        if stop.lifts:
            duration_s += float(self._service_s[[lift.point for lift in stop.lifts]].sum())
            duration_s += truck.halt_s * (not stop.pinned)
        return duration_s
