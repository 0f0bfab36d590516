"""The route as GPX 1.1, whole or in legs that navigators can follow."""

import math
import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from gpxpy.gpx import GPX, GPXTrack, GPXTrackPoint, GPXTrackSegment, GPXWaypoint

from routeapp import __version__
from routeapp.formats.files import replacing
from routeapp.formats.gpx_options import WHOLE, GpxOptions
from routeapp.route.route import Route
from routeapp.route.summary import guarantee, totals
from routeapp.route.track import Track

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_gpx(route: Route, path: Path, options: GpxOptions = WHOLE) -> None:
    network = route.project.network
    gpx = GPX()
    gpx.creator = f"routeapp {__version__}"
    gpx.name = name = _text(f"Collection route: {network.name}")
    figures = "; ".join(f"{label}: {value}" for label, value in totals(route))
    gpx.description = _text(f"{figures}; {guarantee(route)}. {network.credits}")
    gpx.waypoints.extend(_waypoints(route))
    for truck, part in enumerate(route.by_truck, 1):
        legs = list(pairwise(_cuts(part.track, options)))
        for number, (first, last) in enumerate(legs, 1):
            words = [f"Truck {truck}"] * (len(route.shifts) > 1)
            words += [f"Leg {number} of {len(legs)}"] * (len(legs) > 1)
            points = [GPXTrackPoint(*_point(part, point)) for point in range(first, last + 1)]
            gpx.tracks.append(GPXTrack(", ".join(words) or name))
            gpx.tracks[-1].segments.append(GPXTrackSegment(points))
    with replacing(path) as draft:
        draft.write_text(gpx.to_xml("1.1"), encoding="utf-8")


def _point(route: Route, point: int) -> tuple[float, float, float | None]:
    lat, lon = float(route.track.lat[point]), float(route.track.lon[point])
    lon = -180.0 if lon == 180 else lon  # The schema leaves out +180.
    height_m = float(route.track.height_m[point])
    return round(lat, 7), round(lon, 7), None if math.isnan(height_m) else round(height_m, 1)


def _waypoints(route: Route) -> Iterator[GPXWaypoint]:
    streets, point_after = route.project.network.streets, route.track.step_starts
    yield GPXWaypoint(*_point(route, 0), name="Depot", type="depot")
    for steps in {trip.tip: trip.tip_step for trip in route.trips}.values():
        yield GPXWaypoint(*_point(route, point_after[steps]), name="Tip", type="tip")
    for number, stop in enumerate(route.stops, route.first_stop):
        names = dict.fromkeys(streets[street].label for street in stop.streets)
        yield GPXWaypoint(
            *_point(route, point_after[stop.steps_before]),
            name=f"Stop {number}",
            description=_text("; ".join(names)) or "Pinned stop",
            type="stop",
        )


def _text(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", text)


def _cuts(track: Track, options: GpxOptions) -> Iterator[int]:
    """The points at which tracks begin and end. Each track starts where the last one ended."""
    yield (first := 0)
    driven: set[frozenset[tuple[float, float]]] = set()
    points = list(zip(track.lat.tolist(), track.lon.tolist(), strict=True))
    for point, ends in enumerate(pairwise(points)):
        full = options.max_points is not None and point - first + 2 > options.max_points
        if full or (options.legs and frozenset(ends) in driven):
            yield (first := point)
            driven.clear()
        driven.add(frozenset(ends))
    yield len(points) - 1
