"""The route as GeoJSON, for a GIS. Each feature's `kind` says what it is."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from routeapp.arrays import Floats
from routeapp.formats.writing.point_table import point_columns
from routeapp.formats.writing.round_cells import calendar_columns, round_key_cells, time_cells
from routeapp.formats.writing.route_json import round_figures, route_figures, unreachable_streets
from routeapp.formats.writing.safe_files import replacing
from routeapp.route.directions.lift_words import stop_in_words
from routeapp.route.reports.round_words import name_of_round
from routeapp.route.reports.territories import territories
from routeapp.route.route import Route, Stop
from routeapp.route.timetable import timetable
from routeapp.streets.network import StreetNetwork
from routeapp.streets.positions import Position, as_arrays


def write_geojson(route: Route, path: Path) -> None:
    credit = json.dumps(route.project.network.credits, ensure_ascii=False)
    features = (json.dumps(each, ensure_ascii=False, allow_nan=False) for each in _features(route))
    with replacing(path) as draft, draft.open("w", encoding="utf-8", errors="replace") as file:
        file.write(f'{{"type": "FeatureCollection", "attribution": {credit}, "features": [\n')
        file.write(",\n".join(features))
        file.write("\n]}\n")


def _features(route: Route) -> Iterator[dict[str, Any]]:
    network = route.project.network
    if route.steps:
        yield _feature(route.track.lat, route.track.lon, kind="route", **route_figures(route))
    yield _point(network, route.depot, kind="depot")
    for part in route.by_truck if route.shifts else ():
        figures = {"name": name_of_round(part), **round_figures(part)}
        yield _feature(part.track.lat, part.track.lon, kind="truck", **figures)
    for tip in dict.fromkeys(trip.tip for trip in route.trips):
        yield _point(network, tip, kind="tip")
    round_keys = _round_keys_of_stops(route)
    for number, stop in enumerate(route.stops, route.first_stop):
        yield _point(
            network,
            stop.position,
            kind="stop",
            number=number,
            streets=[network.streets[street].name for street in stop.streets],
            street_ids=[network.streets[street].id for street in stop.streets],
            longest_walk_m=round(stop.longest_walk_m, 1),
            load_kg=round(stop.load_kg, 1),
            pinned=stop.pinned,
            **_lifted_at(route, stop),
            **next(round_keys, {}),
        )
    for index, facts in zip(route.unreachable, unreachable_streets(route), strict=True):
        nodes = network.streets[index].nodes
        yield _feature(network.lat[nodes], network.lon[nodes], kind="unreachable", **facts)
    if len(route.project.points):
        yield from _collection_points(route)
    if len(route.shifts) > 1:
        yield from _territories(route)


def _round_keys_of_stops(route: Route) -> Iterator[dict[str, Any]]:
    """Who makes each of a fleet's stops, and when."""
    names = ("truck", "day", "week", "fraction", *calendar_columns(route))
    for part in route.by_truck if route.shifts else ():
        cells = round_key_cells(part)
        round_key = {name: cells[name] or None for name in names}
        for time in time_cells(part, timetable(part).stop_s):
            yield {**round_key, "time": time}


def _territories(route: Route) -> Iterator[dict[str, Any]]:
    for part, area in zip(route.by_truck, territories(route), strict=True):
        rounded = shapely.set_precision(area, 1e-7)
        if not rounded.is_empty:
            figures = {key: value for key, value in round_figures(part).items() if key != "trips"}
            yield {
                "type": "Feature",
                "geometry": shapely.geometry.mapping(shapely.orient_polygons(rounded)),
                "properties": {"kind": "territory", "name": name_of_round(part), **figures},
            }


def _lifted_at(route: Route, stop: Stop) -> dict[str, Any]:
    points = route.project.points
    if not len(points):
        return {}
    return {
        "point_ids": [points.id[lift.point] for lift in stop.lifts],
        "lift": stop_in_words(route, stop),
    }


def _collection_points(route: Route) -> Iterator[dict[str, Any]]:
    """The rows of the point table. One with no location has no geometry.

    A GIS gives each property one type for all features, and a stop's `number` is an integer.
    """
    columns = point_columns(route)
    names = ["house_number" if name == "number" else name for name in columns]
    for cells in zip(*columns.values(), strict=True):
        row = dict(zip(names, cells, strict=True))
        lat, lon = row.pop("lat"), row.pop("lon")
        geometry = None if lat is None else {"type": "Point", "coordinates": [lon, lat]}
        yield {"type": "Feature", "geometry": geometry, "properties": {"kind": "point", **row}}


def _point(network: StreetNetwork, position: Position, **properties: Any) -> dict[str, Any]:
    return _feature(*network.lat_lon_at(*as_arrays([position])), **properties)


def _feature(lat: Floats, lon: Floats, **properties: Any) -> dict[str, Any]:
    parts = line_parts(lat, lon)
    geometry: dict[str, Any]
    if len(lat) == 1:
        geometry = {"type": "Point", "coordinates": parts[0][0]}
    elif len(parts) == 1:
        geometry = {"type": "LineString", "coordinates": parts[0]}
    else:
        geometry = {"type": "MultiLineString", "coordinates": parts}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def line_parts(lat: Floats, lon: Floats) -> list[list[list[float]]]:
    """As longitudes and latitudes. It is cut at 180°, or a GIS would draw it round the world."""
    points = np.column_stack([lon, lat]).round(7)
    parts = np.split(points, np.flatnonzero(np.abs(np.diff(points[:, 0])) > 180) + 1)
    lines = [parts[0].tolist()]
    for part in parts[1:]:
        (last_lon, last_lat), (next_lon, next_lat) = lines[-1][-1], part[0].tolist()
        share = (180 - abs(last_lon)) / max(360 - abs(last_lon) - abs(next_lon), 1e-12)
        edge = 180.0 if last_lon > 0 else -180.0
        at_lat = round(last_lat + share * (next_lat - last_lat), 7)
        lines[-1].append([edge, at_lat])
        lines.append([[-edge, at_lat], *part.tolist()])
    return lines
