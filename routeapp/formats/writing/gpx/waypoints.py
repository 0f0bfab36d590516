"""The waypoints at which a crew loads: one for each stop, and one for each run along a kerb."""

import math
from collections.abc import Iterator
from itertools import count
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats
from routeapp.project.calendar.clock import has_a_clock
from routeapp.route.directions.lift_words import kerb_runs, lifts_in_words, stop_in_words
from routeapp.route.reports.round_words import has_days, has_names, name_of_round
from routeapp.route.route import Route
from routeapp.route.timetable import timetable
from routeapp.streets.positions import Side
from routeapp.words import Listing, in_words, tr, translatable

_KERB_NAMES: dict[Side | None, str] = {
    "left": translatable("Kerb {number} left"),
    "right": translatable("Kerb {number} right"),
    None: translatable("Kerb {number}"),
}


class Waypoint(NamedTuple):
    lat: float
    lon: float
    height_m: float
    """NaN if it is not known."""
    name: str
    description: str
    kind: str
    time_s: float
    """From the start of its round."""


def loading_waypoints(route: Route, most: int | None = None) -> list[Waypoint]:
    """Return the waypoints round by round, in driving order.

    If they would be more than `most`, some that follow one another share the place of the first.
    Each round keeps at least one.
    """
    kerb_numbers = count(1)
    by_round = [_of_one_round(round_route, kerb_numbers) for round_route in route.by_truck]
    size = 1
    while most is not None and size < max(map(len, by_round)):
        if sum(math.ceil(len(waypoints) / size) for waypoints in by_round) <= most:
            break
        size += 1
    found = []
    is_timed = bool(route.shifts) and has_a_clock(route.project)
    says_more = len(route.project.points) > 0 or has_days(route) or has_names(route) or is_timed
    is_named = len(by_round) > 1 and says_more
    for round_route, waypoints in zip(route.by_truck, by_round, strict=True):
        whose = in_words(name_of_round(round_route)) if is_named else ""
        for first in range(0, len(waypoints), size):
            joined = _joined(waypoints[first : first + size])
            when = tr("At {time}", time=round_route.clock_time(joined.time_s)) if is_timed else ""
            description = ". ".join(filter(None, (whose, when, joined.description)))
            found.append(joined._replace(description=description))
    return found


def _of_one_round(route: Route, kerb_numbers: Iterator[int]) -> list[Waypoint]:
    # A stop after n steps comes before the kerbs of step n, which is the next one driven.
    times = timetable(route)
    in_turn = [*_at_stops(route, times.stop_s), *_at_kerbs(route, kerb_numbers, times.lift_s)]
    return [waypoint for _, waypoint in sorted(in_turn, key=itemgetter(0))]


def _at_stops(route: Route, stop_s: Floats) -> Iterator[tuple[int, Waypoint]]:
    """Yield each stop's waypoint, with the number of steps that are driven before it."""
    streets, track = route.project.network.streets, route.track
    for number, stop in enumerate(route.stops, route.first_stop):
        labels = {streets[street].name: streets[street].label for street in stop.streets}
        names = str(Listing(tuple(labels.values()), "semicolons"))
        work = ". ".join(filter(None, (stop_in_words(route, stop), names)))
        point = track.step_starts[stop.steps_before]
        waypoint = Waypoint(
            lat=float(track.lat[point]),
            lon=float(track.lon[point]),
            height_m=float(track.height_m[point]),
            name=tr("Stop {number}", number=number),
            description=work or tr("Pinned stop"),
            kind="stop",
            time_s=float(stop_s[number - route.first_stop]),
        )
        yield stop.steps_before, waypoint


def _at_kerbs(
    route: Route, numbers: Iterator[int], lift_s: Floats
) -> Iterator[tuple[int, Waypoint]]:
    """Yield a waypoint where each run along a kerb begins, with the index of its step."""
    runs, network = kerb_runs(route), route.project.network
    street = np.array([route.steps[run.step].street for run in runs], np.int64)
    offset_m = np.array([run.lifts[0].offset_m for run in runs])
    lat, lon = network.lat_lon_at(street, offset_m)
    height_m = network.heights_at(street, offset_m)
    # A point that is lifted in parts is passed more than once.
    at_kerbs = ((at, lift.point) for at, step in enumerate(route.steps) for lift in step.lifts)
    time_of = dict(zip(at_kerbs, lift_s.tolist(), strict=False))
    for index, run in enumerate(runs):
        work = lifts_in_words(route.project.points, run.lifts, run.street)
        if run.street:
            description = tr("{work} along {street}", work=work, street=run.street)
        else:
            description = tr("{work} along an unnamed road", work=work)
        waypoint = Waypoint(
            lat=float(lat[index]),
            lon=float(lon[index]),
            height_m=float(height_m[index]),
            name=tr(_KERB_NAMES[run.side], number=next(numbers)),
            description=description,
            kind="kerb",
            time_s=time_of[run.step, run.lifts[0].point],
        )
        yield run.step, waypoint


def _joined(waypoints: list[Waypoint]) -> Waypoint:
    """Merge waypoints into one at the place of the first, named like 'Stop 7 +2'."""
    first, *others = waypoints
    if not others:
        return first
    return first._replace(
        name=f"{first.name} +{len(others)}",
        description=". ".join(
            tr("{name}: {work}", name=waypoint.name, work=waypoint.description)
            for waypoint in waypoints
        ),
    )
