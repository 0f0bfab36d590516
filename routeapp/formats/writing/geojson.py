"""The route as GeoJSON, for a GIS. Each feature's `kind` says what it is."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from routeapp.arrays import Floats
from routeapp.formats.writing.columns import DEGREE_DECIMALS, json_fields
from routeapp.formats.writing.point_table import point_table
from routeapp.formats.writing.round_columns import further_keys
from routeapp.formats.writing.route_json import round_figures, route_figures, unreachable_streets
from routeapp.formats.writing.route_tables import stop_table
from routeapp.formats.writing.safe_files import replacing
from routeapp.route.reports.round_words import round_name_as_data
from routeapp.route.reports.territories import territories
from routeapp.route.route import Route
from routeapp.streets.network import StreetNetwork
from routeapp.streets.positions import Position, as_arrays
from routeapp.words import in_words

_EMPTY_AS_TEXT = ("week", "fraction", "time")
"""A point has '' for these, where a stop has null. Released programs expect each as it is."""


def write_geojson(route: Route, path: Path) -> None:
    credit = json.dumps(in_words(route.project.network.credits), ensure_ascii=False)
    lines = (
        json.dumps(feature, ensure_ascii=False, allow_nan=False) for feature in _features(route)
    )
    with replacing(path) as draft, draft.open("w", encoding="utf-8", errors="replace") as file:
        file.write(f'{{"type": "FeatureCollection", "attribution": {credit}, "features": [\n')
        file.write(",\n".join(lines))
        file.write("\n]}\n")


def _features(route: Route) -> Iterator[dict[str, Any]]:
    network = route.project.network
    if route.steps:
        yield _feature(route.track.lat, route.track.lon, kind="route", **route_figures(route))
    yield _point(network, route.depot, kind="depot")
    for round_route in route.by_truck if route.shifts else ():
        track = round_route.track
        yield _feature(track.lat, track.lon, kind="truck", **_round_properties(round_route))
    for tip in dict.fromkeys(trip.tip for trip in route.trips):
        yield _point(network, tip, kind="tip")
    yield from _stops(route)
    for index, facts in zip(route.unreachable, unreachable_streets(route), strict=True):
        nodes = network.streets[index].nodes
        yield _feature(network.lat[nodes], network.lon[nodes], kind="unreachable", **facts)
    if len(route.project.points):
        yield from _collection_points(route)
    if len(route.shifts) > 1:
        yield from _territories(route)


def _round_properties(round_route: Route) -> dict[str, Any]:
    properties = json_fields(name=round_name_as_data(round_route)) | round_figures(round_route)
    if own_name := round_route.round_key.name:
        properties |= json_fields(round_name=own_name)
    return properties


def _stops(route: Route) -> Iterator[dict[str, Any]]:
    """Yield each stop, with those columns of the table of stops that apply to this route."""
    network = route.project.network
    keys = ["longest_walk_m", "load_kg", "pinned"]
    if len(route.project.points):
        keys += ["point_ids", "lift"]
    if route.shifts:
        keys += ["truck", "day", "week", "fraction", *further_keys(route), "time"]
    for stop, row in zip(route.stops, stop_table(route).json_rows(), strict=True):
        yield _point(
            network,
            stop.position,
            kind="stop",
            number=row["stop"],
            streets=[network.streets[street].name for street in stop.streets],
            street_ids=row["collected_ids"],
            **{key: row[key] for key in keys},
        )


def _territories(route: Route) -> Iterator[dict[str, Any]]:
    for round_route, area in zip(route.by_truck, territories(route), strict=True):
        rounded = shapely.set_precision(area, 10**-DEGREE_DECIMALS)
        if not rounded.is_empty:
            properties = {"kind": "territory", **_round_properties(round_route)}
            del properties["trips"]
            geometry = shapely.geometry.mapping(shapely.orient_polygons(rounded))
            yield {"type": "Feature", "geometry": geometry, "properties": properties}


def _collection_points(route: Route) -> Iterator[dict[str, Any]]:
    """Yield the rows of the point table. One with no location has no geometry.

    `number` becomes `house_number`, since a GIS gives each property one type for all features, and
    a stop's `number` is an integer.
    """
    for fields in point_table(route).json_rows():
        row = {"house_number" if key == "number" else key: value for key, value in fields.items()}
        row |= {key: row[key] or "" for key in _EMPTY_AS_TEXT if key in row}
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
    """Return a line's longitudes and latitudes, in several parts if it crosses 180°.

    A GIS would otherwise draw it round the world.
    """
    points = np.column_stack([lon, lat]).round(DEGREE_DECIMALS)
    parts = np.split(points, np.flatnonzero(np.abs(np.diff(points[:, 0])) > 180) + 1)
    lines = [parts[0].tolist()]
    for part in parts[1:]:
        (last_lon, last_lat), (next_lon, next_lat) = lines[-1][-1], part[0].tolist()
        share = (180 - abs(last_lon)) / max(360 - abs(last_lon) - abs(next_lon), 1e-12)
        edge = 180.0 if last_lon > 0 else -180.0
        at_lat = round(last_lat + share * (next_lat - last_lat), DEGREE_DECIMALS)
        lines[-1].append([edge, at_lat])
        lines.append([[-edge, at_lat], *part.tolist()])
    return lines
