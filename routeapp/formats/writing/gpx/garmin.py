"""GPX that fits a Garmin unit: no more tracks, points or waypoints than it holds."""

from bisect import bisect_left
from functools import cache

from gpxpy.gpx import GPX

from routeapp.errors import InputError
from routeapp.formats.writing.gpx.elements import gpx_track, gpx_waypoints, type_and_times
from routeapp.formats.writing.gpx.legs import TrackLeg, legs_of
from routeapp.formats.writing.gpx.options import GarminLimits
from routeapp.route.reports.round_words import has_days, has_shifts, name_of_round
from routeapp.route.route import Route
from routeapp.words import tr, tr_plural
from routeapp.words.quantities import format_length, format_short_weekday

_LEGS_A_ROUND = 20
"""The driver chooses each leg by hand, and a unit should have room for a truck's five days."""
_USUAL_LEG_M = 5000
"""A very long round may have a leg for every so many metres."""
_OVERLAPS_M = (0.0, *(25 * 1.25**power for power in range(50)), None)
"""The limits that are tried for how far a leg may run over itself, from the best to the worst."""


def fill_for_garmin(gpx: GPX, route: Route, memory: GarminLimits) -> None:
    """Add each round's legs as tracks, and as many waypoints as the unit holds."""
    for round_route, legs in zip(route.by_truck, _fitting_legs(route, memory), strict=True):
        about = type_and_times(round_route)
        for number, leg in enumerate(legs, 1):
            start, end = map(format_length, round_route.track.distance_m[list(leg)])
            where = tr(
                "{round}, leg {number} of {total}, from {start} to {end}",
                round=name_of_round(round_route),
                number=number,
                total=len(legs),
                start=start,
                end=end,
            )
            name = _short_name(round_route, leg=f"{number:0{len(str(len(legs)))}}")
            gpx.tracks.append(
                gpx_track(round_route, leg, name, "; ".join(filter(None, (where, about))))
            )
    gpx.waypoints.extend(gpx_waypoints(route, memory.waypoints))
    tips = [waypoint for waypoint in gpx.waypoints if waypoint.type == "tip"]
    for number, tip in enumerate(tips[1:], 2):  # A unit knows a waypoint by its name.
        tip.name = tr("Tip {number}", number=number)


def _fitting_legs(route: Route, memory: GarminLimits) -> list[list[TrackLeg]]:
    """Cut each round into legs that overlap themselves as little as the unit's limits allow."""

    @cache
    def legs(overlap_m: float | None) -> list[list[TrackLeg]]:
        return [
            legs_of(round_route.track, memory.points, overlap_m) for round_route in route.by_truck
        ]

    def count(overlap_m: float | None) -> int:
        return sum(map(len, legs(overlap_m)))

    if (fewest := count(None)) > memory.tracks:
        raise InputError(_too_many_tracks(route, memory, fewest))
    wanted = max(_LEGS_A_ROUND * len(route.by_truck), route.length_m / _USUAL_LEG_M, fewest)
    most = min(wanted, memory.tracks)
    least_overlap = bisect_left(_OVERLAPS_M, True, key=lambda overlap_m: count(overlap_m) <= most)
    return legs(_OVERLAPS_M[least_overlap])


def _too_many_tracks(route: Route, memory: GarminLimits, needed: int) -> str:
    fault = tr_plural(
        "This Garmin holds {count} track of {points:,} points, and the route needs {needed:,}.",
        "This Garmin holds {count} tracks of {points:,} points, and the route needs {needed:,}.",
        count=memory.tracks,
        points=memory.points,
        needed=needed,
    )
    if len(route.shifts) > 1:
        advice = tr("Export a folder, which has a file for each round.")
    else:
        advice = tr("Share the work among more rounds, or write GPX for another navigator.")
    return f"{fault} {advice}"


def _short_name(round_route: Route, leg: str) -> str:
    """Name a leg, such as 'T2 TueB 07', or 'T2-3 TueB 07' in the truck's third shift.

    Units cut long names short, which would take the leg's number off.
    """
    if not round_route.shifts:
        return tr("Leg {leg}", leg=leg)
    round_key = round_route.round_key
    truck = f"{round_key.truck}-{round_key.shift}" if has_shifts(round_route) else round_key.truck
    if not has_days(round_route):
        return tr("T{truck} leg {leg}", truck=truck, leg=leg)
    day = format_short_weekday(round_key.day)
    return tr("T{truck} {day}{week} {leg}", truck=truck, day=day, week=round_key.week, leg=leg)
