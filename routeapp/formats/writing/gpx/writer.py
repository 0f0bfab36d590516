"""The route as GPX 1.1: plain, or as one navigator needs it."""

from collections.abc import Iterator
from pathlib import Path

from gpxpy.gpx import GPX, GPXTrack

from routeapp import __version__
from routeapp.formats.writing.gpx.elements import (
    gpx_track,
    gpx_waypoints,
    route_name,
    type_and_times,
)
from routeapp.formats.writing.gpx.garmin import fill_for_garmin
from routeapp.formats.writing.gpx.legs import legs_of
from routeapp.formats.writing.gpx.options import GARMINS, WHOLE, GpxOptions
from routeapp.formats.writing.gpx.osmand import fill_for_osmand
from routeapp.formats.writing.safe_files import replacing, xml_text
from routeapp.route.reports.figures import figures_of
from routeapp.route.reports.guarantee import guarantee
from routeapp.route.reports.round_words import has_days, has_names, name_of_round, round_times
from routeapp.route.route import Route
from routeapp.words import Listing, in_words, tr


def write_gpx(route: Route, path: Path, options: GpxOptions = WHOLE) -> None:
    gpx = GPX()
    gpx.creator = f"routeapp {__version__}"
    gpx.name = xml_text(route_name(route))
    gpx.description = xml_text(_description(route))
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


def _description(route: Route) -> str:
    figures = [
        tr("{caption}: {value}", caption=figure.caption, value=figure.text)
        for figure in figures_of(route)
    ]
    facts = Listing((*figures, guarantee(route)), "semicolons")
    return f"{facts}. {route.project.network.credits}"


def _plain_tracks(route: Route, options: GpxOptions) -> Iterator[GPXTrack]:
    for round_route in route.by_truck:
        legs = legs_of(round_route.track, options.max_points, overlap_m=0 if options.legs else None)
        times, about = round_times(round_route), type_and_times(round_route)
        is_named = len(route.shifts) > 1 or bool(times) or has_days(route) or has_names(route)
        for number, leg in enumerate(legs, 1):
            names = [in_words(name_of_round(round_route))] if is_named else []
            if len(legs) > 1:
                # Never translated: the reader of traces joins a round's legs again by these words.
                names.append(f"Leg {number} of {len(legs)}")
            elif times:
                names.append(in_words(times.span))
            yield gpx_track(round_route, leg, ", ".join(names) or route_name(route), about)
