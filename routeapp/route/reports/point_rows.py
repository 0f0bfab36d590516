"""What becomes of each of a project's points on a route: its stop, walk, side, truck and time."""

from dataclasses import dataclass

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.arrays.columns import Columns, Texts
from routeapp.project.calendar.weekdays import WEEK_DAYS, WEEK_NAMES
from routeapp.route.reports.board import working_days
from routeapp.route.route import Route
from routeapp.route.timetable import timetable
from routeapp.streets.positions import as_arrays
from routeapp.words import Message

SERVED = "served"
MISSED = "not on the route"
"""The status of a point that could be served, on a route that leaves it to another truck."""


@dataclass(frozen=True, eq=False)
class PointRows(Columns):
    """Each row is about one point, on one round. What does not apply is NaN, 0 or ''."""

    point: Ints
    """Its index in the project's points."""
    status: Texts
    """`SERVED`, or why not: a `Status`, or `MISSED`. These are codes, and stay in English."""
    reason: Texts
    """Why not: a `Message`, or a sentence that an earlier release stored."""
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
    """Counted from 1, like the day."""
    day: Ints
    week: Texts
    four_weekly: Bools
    shift: Ints
    fraction: Texts
    """That of the round."""
    round_name: Texts
    time_s: Floats
    """From the start of that round until it reaches the point or its stop."""
    start_s: Floats
    """That round's `Route.start_s`. With `time_s` added, it is the time by the clock."""


def point_rows(route: Route) -> PointRows:
    """Return a row for each of the project's points, in order, at its first collection."""
    rows = collection_rows(route)
    return rows.subset(np.unique(rows.point, return_index=True)[1])


def collection_rows(route: Route) -> PointRows:
    """Return a row for each collection, and one for a point with none; by point, then by day."""
    tables = [_unserved(route), *(_served(part) for part in route.by_truck if part.lifts)]
    columns = [table.columns() for table in tables]
    rows = PointRows(
        **{name: np.concatenate([table[name] for table in columns]) for name in columns[0]}
    )
    days = working_days(route)
    place_in_week = np.zeros(WEEK_DAYS + 1, np.int64)
    place_in_week[list(days)] = range(len(days))
    week = np.searchsorted(WEEK_NAMES, rows.week.astype(str))
    clock_s = rows.start_s + rows.time_s
    return rows.subset(np.lexsort((clock_s, place_in_week[rows.day], week, rows.point)))


def _unserved(route: Route) -> PointRows:
    lifted = np.array([lift.point for lift in route.lifts], np.int64)
    points = np.setdiff1d(np.arange(len(route.project.points)), lifted).tolist()
    missed = (MISSED, Message("point-not-on-route"))
    whys = [route.unserved.get(point, missed) for point in points]
    return PointRows.of(
        point=points,
        status=[status for status, _ in whys],
        reason=[reason for _, reason in whys],
    )


def _served(route: Route) -> PointRows:
    """Return a row for each of one round's `lifts`."""
    lifts, round_key = route.lifts, route.round_key
    at_step = np.repeat(np.arange(len(route.steps)), [len(step.lifts) for step in route.steps])
    at_stop = np.repeat(np.arange(len(route.stops)), [len(stop.lifts) for stop in route.stops])
    stop_street, _ = as_arrays([stop.position for stop in route.stops])
    street = np.concatenate([route.moves.street[at_step], stop_street[at_stop]])
    network = route.project.network
    offset_m = np.array([lift.offset_m for lift in lifts])
    stop_lat, stop_lon = network.lat_lon_at(street, offset_m)
    return PointRows.of(
        point=[lift.point for lift in lifts],
        status=[SERVED] * len(lifts),
        stop_lat=stop_lat,
        stop_lon=stop_lon,
        stop_street=network.names_at(street, offset_m),
        stop=np.concatenate([np.zeros_like(at_step), route.first_stop + at_stop]),
        walk_m=[lift.walk_m for lift in lifts],
        side=[lift.side or "" for lift in lifts],
        load_kg=[lift.load_kg for lift in lifts],
        truck=np.full(len(lifts), round_key.truck),
        day=np.full(len(lifts), round_key.day),
        week=[round_key.week] * len(lifts),
        four_weekly=np.full(len(lifts), round_key.four_weekly),
        shift=np.full(len(lifts), round_key.shift),
        start_s=np.full(len(lifts), route.start_s),
        fraction=[round_key.fraction] * len(lifts),
        round_name=[round_key.name] * len(lifts),
        time_s=timetable(route).lift_s,
    )
