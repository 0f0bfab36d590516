"""The areas that a file's features enclose: its polygons or, if it has none, its closed lines."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import shapely

from routeapp.errors import InputError
from routeapp.formats.reading.district.zones import ZonePart
from routeapp.formats.reading.vector import Feature, Layer, in_degrees
from routeapp.formats.reading.vector.rings import nested
from routeapp.streets.areas import cut_at_180, valid_area
from routeapp.streets.geo import WGS84
from routeapp.words import (
    Message,
    Quantity,
    tr,
)

WIDEST_GAP_M, WIDEST_GAP_SHARE = 20.0, 0.02
"""A line that is drawn by hand is closed if its ends are this near, also for its length."""


def parts_of(layers: Sequence[Layer], name: str) -> tuple[list[ZonePart], str]:
    """Return the areas, and a warning if open lines are left out. `name` is the file's."""
    polygons = [_part(shapes, row) for shapes, row in _features(layers, shapely.Polygon, name)]
    if parts := _with_area(polygons):
        return parts, ""
    parts, open_lines = _enclosed(list(_features(layers, shapely.LineString, name)))
    if parts and open_lines:
        return parts, Message("zones-open-lines-left-out", name=name, count=len(open_lines))
    if parts:
        return parts, ""
    if open_lines:
        line = max(open_lines, key=lambda line: line.length)
        lon, lat = line.coords[-1]
        raise InputError(
            tr(
                "{name} has no polygon, and its line is not closed: it ends at {location}, {gap} "
                "from its start. Join the ends.",
                name=name,
                location=f"{lat:.5f},{lon:.5f}",
                gap=Quantity(_gap_m(line), "m"),
            )
        )
    raise InputError(
        tr("{name} has no polygon and no closed line. A district is an area.", name=name)
    )


def _features(
    layers: Sequence[Layer], kind: type, name: str
) -> Iterator[tuple[list[Any], Mapping[str, str]]]:
    """Yield each feature's shapes of this kind, in degrees, with its attributes, if it has any."""
    for layer in layers:
        for feature in layer.features:
            if own := list(_single(feature.shape, kind)):
                shapes = [in_degrees(shape, layer.crs, name) for shape in own]
                yield shapes, _attributes(feature, layer if len(layers) > 1 else None)


def _attributes(feature: Feature, layer: Layer | None) -> Mapping[str, str]:
    """Return a feature's attributes with its layer's name, which may be all that tells it apart."""
    return {"layer": layer.name, **feature.attributes} if layer else feature.attributes


def _single(shape: Any, kind: type) -> Iterator[Any]:
    """Yield the shapes of one kind that a geometry has, at any depth."""
    if isinstance(shape, kind):
        yield from () if shapely.is_empty(shape) else [shape]
    else:
        for member in getattr(shape, "geoms", ()):
            yield from _single(member, kind)


def _enclosed(
    features: Sequence[tuple[list[Any], Mapping[str, str]]],
) -> tuple[list[ZonePart], list[shapely.LineString]]:
    """Return what the lines enclose, by feature and then all together, and the lines left over."""
    parts, loose = [], []
    for lines, attributes in features:
        rings, open_lines = _joined(lines)
        parts.append(_part(nested(rings).geoms, attributes))
        loose += open_lines
    rings, open_lines = _joined(loose)
    parts += [_part([shapely.Polygon(ring)], {}) for ring in rings]
    # Lines that cross near their ends, or that neighbouring zones share, enclose areas too.
    faces = shapely.polygonize(shapely.get_parts(shapely.union_all(open_lines))).geoms
    parts += [_part([face], {}) for face in faces]
    edges = shapely.union_all([face.boundary for face in faces])
    unused = [line for line in open_lines if not _runs_along(line, edges)]
    return _with_area(parts), unused


def _runs_along(line: shapely.LineString, edges: shapely.Geometry) -> bool:
    middle = line.interpolate(0.5, normalized=True)
    return bool(shapely.dwithin(middle, edges, 1e-9))


def _joined(lines: Sequence[Any]) -> tuple[list[shapely.LinearRing], list[shapely.LineString]]:
    """Return the rings that these lines make, alone or end to end, and the lines that stay open."""
    closed = [line for line in lines if _is_closed(line)]
    pieces = shapely.MultiLineString([line for line in lines if not _is_closed(line)])
    merged = list(_single(shapely.line_merge(pieces), shapely.LineString))
    closed += [line for line in merged if _is_closed(line)]
    rings = [shapely.LinearRing(line.coords) for line in closed]
    return rings, [line for line in merged if not _is_closed(line)]


def _is_closed(line: shapely.LineString) -> bool:
    widest_m = min(WIDEST_GAP_M, WIDEST_GAP_SHARE * WGS84.geometry_length(line))
    return len(line.coords) > 3 and _gap_m(line) <= widest_m


def _gap_m(line: shapely.LineString) -> float:
    return WGS84.geometry_length(shapely.LineString([line.coords[0], line.coords[-1]]))


def _part(polygons: Sequence[shapely.Polygon], attributes: Mapping[str, str]) -> ZonePart:
    pieces = [piece for polygon in polygons for piece in _within_world(polygon)]
    return ZonePart(shapely.union_all(pieces), attributes)


def _with_area(parts: Sequence[ZonePart]) -> list[ZonePart]:
    return [part for part in parts if not part.area.is_empty]


def _within_world(polygon: shapely.Polygon) -> list[Any]:
    west, _, east, _ = polygon.bounds
    if east - west > 180:  # It lies across 180 degrees.
        polygon = shapely.transform(polygon, lambda xy: np.c_[xy[:, 0] % 360, xy[:, 1]])
    within_world = west >= -180 and polygon.bounds[2] <= 180
    return [valid_area(polygon)] if within_world else cut_at_180(valid_area(polygon))
