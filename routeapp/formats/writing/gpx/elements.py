"""The tracks and waypoints that every kind of GPX file is made of."""

import math

from gpxpy.gpx import GPXTrack, GPXTrackPoint, GPXTrackSegment, GPXWaypoint

from routeapp.formats.writing.columns import DEGREE_DECIMALS
from routeapp.formats.writing.gpx.legs import TrackLeg
from routeapp.formats.writing.gpx.waypoints import loading_waypoints
from routeapp.formats.writing.safe_files import xml_text
from routeapp.route.reports.round_words import (
    has_days,
    has_names,
    has_shifts,
    name_of_round,
    round_times,
    type_name,
)
from routeapp.route.route import Route
from routeapp.words import tr


def location(route: Route, point: int) -> tuple[float, float, float | None]:
    """Return the latitude, longitude and height of a point of the route's track."""
    track = route.track
    return _rounded(float(track.lat[point]), float(track.lon[point]), float(track.height_m[point]))


def _rounded(lat: float, lon: float, height_m: float) -> tuple[float, float, float | None]:
    lon = -180.0 if lon == 180 else lon  # The schema leaves out +180.
    return (
        round(lat, DEGREE_DECIMALS),
        round(lon, DEGREE_DECIMALS),
        None if math.isnan(height_m) else round(height_m, 1),
    )


def gpx_track(route: Route, leg: TrackLeg, name: str, description: str) -> GPXTrack:
    track = GPXTrack(xml_text(name), xml_text(description) or None)
    points = [GPXTrackPoint(*location(route, point)) for point in range(leg.first, leg.last + 1)]
    track.segments.append(GPXTrackSegment(points))
    return track


def route_name(route: Route) -> str:
    """Name the file by its map, and by its round if it has just one with a day, shift or name."""
    name = route.project.network.name
    if len(route.shifts) == 1 and (has_days(route) or has_shifts(route) or has_names(route)):
        return tr("{round}: {map}", round=name_of_round(route), map=name)
    return tr("Collection route: {map}", map=name)


def type_and_times(round_route: Route) -> str:
    """Word one round's type of truck and its clock times. Return '' if it has neither."""
    times = round_times(round_route)
    truck_type = (
        type_name(round_route.project, round_route.round_key.truck) if round_route.shifts else ""
    )
    return "; ".join(filter(None, (truck_type, times and times.in_words)))


def gpx_waypoints(route: Route, most: int | None = None) -> list[GPXWaypoint]:
    """Return the depot, the tips and the places to load, which are merged to keep within `most`."""
    found = [GPXWaypoint(*location(route, 0), name=tr("Depot"), type="depot")]
    for steps in {trip.tip: trip.tip_step for trip in route.trips}.values():
        at = location(route, route.track.step_starts[steps])
        found.append(GPXWaypoint(*at, name=tr("Tip"), type="tip"))
    for waypoint in loading_waypoints(route, None if most is None else most - len(found)):
        found.append(
            GPXWaypoint(
                *_rounded(waypoint.lat, waypoint.lon, waypoint.height_m),
                name=waypoint.name,
                description=xml_text(waypoint.description),
                type=waypoint.kind,
            )
        )
    return found
