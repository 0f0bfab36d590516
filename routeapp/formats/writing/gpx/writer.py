"""The route as GPX 1.1: plain, or as one navigator needs it."""

from collections.abc import Iterator
from pathlib import Path

from gpxpy.gpx import GPX, GPXTrack

from routeapp import __version__
from routeapp.formats.writing.gpx.garmin import fill_for_garmin
from routeapp.formats.writing.gpx.legs import legs_of
from routeapp.formats.writing.gpx.options import GARMINS, WHOLE, GpxOptions
from routeapp.formats.writing.gpx.osmand import fill_for_osmand
from routeapp.formats.writing.gpx.parts import gpx_track, gpx_waypoints, route_name, type_and_times
from routeapp.formats.writing.safe_files import replacing, xml_text
from routeapp.route.reports.round_words import has_days, name_of_round, round_times
from routeapp.route.reports.summary import guarantee, totals
from routeapp.route.route import Route


def write_gpx(route: Route, path: Path, options: GpxOptions = WHOLE) -> None:
    gpx = GPX()
    gpx.creator = f"routeapp {__version__}"
    gpx.name = xml_text(route_name(route))
    figures = "; ".join(f"{label}: {value}" for label, value in totals(route))
    gpx.description = xml_text(f"{figures}; {guarantee(route)}. {route.project.network.credits}")
    if options.navigator == "osmand":
        fill_for_osmand(gpx, route)
    elif options.navigator:
        memory = GARMINS[options.navigator]
        fill_for_garmin(gpx, route, memory._replace(points=options.max_points or memory.points))
    else:
        most = options.max_waypoints if len(route.project.points) else None
        gpx.waypoints.extend(gpx_waypoints(route, most))
        gpx.tracks.extend(_plain_tracks(route, options))
    with replacing(path) as draft:
        draft.write_text(gpx.to_xml("1.1"), encoding="utf-8")


def _plain_tracks(route: Route, options: GpxOptions) -> Iterator[GPXTrack]:
    for part in route.by_truck:
        legs = legs_of(part.track, options.max_points, overlap_m=0 if options.legs else None)
        times, about = round_times(part), type_and_times(part)
        for number, leg in enumerate(legs, 1):
            words = [name_of_round(part)] * bool(len(route.shifts) > 1 or times or has_days(route))
            words += [f"Leg {number} of {len(legs)}"] * (len(legs) > 1)
            words += [f"{times.start}–{times.end}"] if times and len(legs) == 1 else []
            yield gpx_track(part, leg, ", ".join(words) or route_name(route), about)
