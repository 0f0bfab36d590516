"""Esri JSON, as ArcGIS and its servers write it: a feature set, a feature or a bare geometry."""

from typing import Any

import pyproj
import shapely

from routeapp.errors import InputError
from routeapp.formats.reading.vector.features import Feature, Layer, as_text, point_at
from routeapp.formats.reading.vector.rings import nested
from routeapp.words import tr

_OWN_KEYS = {"spatialReference", "geometryType", "attributes", "rings", "paths", "curveRings"}


def is_esri_json(document: dict[str, Any]) -> bool:
    """Tell Esri's JSON from GeoJSON, which has `features` too but gives everything a `type`."""
    if "type" in document:
        return False
    first = (document.get("features") or [document])[0]
    keys = {*document, *first, *(first.get("geometry") or ())}
    return "error" in document or not _OWN_KEYS.isdisjoint(keys)


def esri_layer(document: dict[str, Any], name: str) -> Layer:
    """Read a document as a layer. `name` is the file's, for errors."""
    if "error" in document:
        raise InputError(
            tr("{name} holds a server's error reply, and no shapes. Download it again.", name=name)
        )
    if document.get("exceededTransferLimit"):
        raise InputError(
            tr(
                "{name} is incomplete: its server sent only the first features "
                "(exceededTransferLimit). Download the whole layer, or ask for fewer.",
                name=name,
            )
        )
    features, reference = [], document.get("spatialReference")
    for row in document.get("features", [document]):
        geometry = row.get("geometry", row) or {}
        reference = reference or geometry.get("spatialReference")
        features.append(Feature(_shape(geometry, name), as_text(row.get("attributes"))))
    return Layer(features, _crs(reference or {}))


def _shape(geometry: dict[str, Any], name: str) -> shapely.Geometry | None:
    def flat(points: list[list[float]]) -> list[list[float]]:
        """Drop the heights and measures that may follow x and y."""
        return [point[:2] for point in points]

    if "curveRings" in geometry or "curvePaths" in geometry:
        raise InputError(
            tr(
                "{name} has true curves, which are not read. Export it again without them "
                "(returnTrueCurves=false), or as GeoJSON.",
                name=name,
            )
        )
    if rings := geometry.get("rings"):
        return nested([shapely.LinearRing(flat(ring)) for ring in rings])
    if paths := geometry.get("paths"):
        return shapely.MultiLineString([flat(path) for path in paths])
    if points := geometry.get("points"):
        return shapely.MultiPoint(flat(points))
    if geometry.get("xmin") not in (None, "NaN"):
        return shapely.box(geometry["xmin"], geometry["ymin"], geometry["xmax"], geometry["ymax"])
    return point_at([geometry.get("x"), geometry.get("y")])


def _crs(reference: dict[str, Any]) -> str | None:
    """Name a coordinate system. Its id is EPSG's where EPSG has that number, and else Esri's."""
    number = reference.get("latestWkid") or reference.get("wkid")
    if not number:
        return reference.get("wkt") or None
    try:
        return pyproj.CRS(f"EPSG:{number}").srs
    except pyproj.exceptions.CRSError:
        return f"ESRI:{number}"
