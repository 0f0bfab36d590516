"""GPX that fits a Garmin unit: no more tracks, points or waypoints than it holds."""

from bisect import bisect_left
from functools import cache

from gpxpy.gpx import GPX

from routeapp.errors import InputError
from routeapp.formats.writing.gpx.legs import TrackLeg, legs_of
from routeapp.formats.writing.gpx.options import GarminLimits
from routeapp.formats.writing.gpx.parts import gpx_track, gpx_waypoints, type_and_times
from routeapp.project.calendar.weekdays import short_day_name
from routeapp.route.reports.round_words import has_days, has_shifts, name_of_round
from routeapp.route.route import Route
from routeapp.words.quantities import format_length

_LEGS_A_ROUND = 20
"""The driver chooses each leg by hand, and a unit should have room for a truck's five days."""
_USUAL_LEG_M = 5000
"""A very long round may have a leg for every so many metres."""
_OVERLAPS_M = (0.0, *(25 * 1.25**power for power in range(50)), None)
"""How far a leg may run over itself: each that is tried, from the best to the worst."""


def fill_for_garmin(gpx: GPX, route: Route, memory: GarminLimits) -> None:
    for part, legs in zip(route.by_truck, _fitting_legs(route, memory), strict=True):
        about = type_and_times(part)
        for number, leg in enumerate(legs, 1):
            start, end = map(format_length, part.track.distance_m[list(leg)])
            where = f"{name_of_round(part)}, leg {number} of {len(legs)}, from {start} to {end}"
            name = f"{_short_name(part)} {number:0{len(str(len(legs)))}}"
            gpx.tracks.append(gpx_track(part, leg, name, "; ".join(filter(None, (where, about)))))
    gpx.waypoints.extend(gpx_waypoints(route, memory.waypoints))
    tips = [waypoint for waypoint in gpx.waypoints if waypoint.type == "tip"]
    for number, tip in enumerate(tips[1:], 2):  # A unit knows a waypoint by its name.
        tip.name = f"Tip {number}"


def _fitting_legs(route: Route, memory: GarminLimits) -> list[list[TrackLeg]]:
    """For each round. They run over themselves as little as their number allows."""

    @cache
    def legs(overlap_m: float | None) -> list[list[TrackLeg]]:
        return [legs_of(part.track, memory.points, overlap_m) for part in route.by_truck]

    def count(overlap_m: float | None) -> int:
        return sum(map(len, legs(overlap_m)))

    if (fewest := count(None)) > memory.tracks:
        advice = "Share the work among more rounds, or write GPX for another navigator."
        if len(route.shifts) > 1:
            advice = "Export a folder, which has a file for each round."
        raise InputError(
            f"This Garmin holds {memory.tracks} tracks of {memory.points:,} points, "
            f"and the route needs {fewest:,}. {advice}"
        )
    wanted = max(_LEGS_A_ROUND * len(route.by_truck), route.length_m / _USUAL_LEG_M, fewest)
    most = min(wanted, memory.tracks)
    least_overlap = bisect_left(_OVERLAPS_M, True, key=lambda overlap_m: count(overlap_m) <= most)
    return legs(_OVERLAPS_M[least_overlap])


def _short_name(part: Route) -> str:
    """Return such as 'T2 TueB', or 'T2-3 TueB' in its third shift.

    Units cut long names short, which would take the leg's number off.
    """
    if not part.shifts:
        return "Leg"
    round_key = part.round_key
    shift = f"-{round_key.shift}" if has_shifts(part) else ""
    day = short_day_name(round_key.day) + round_key.week if has_days(part) else "leg"
    return f"T{round_key.truck}{shift} {day}"
