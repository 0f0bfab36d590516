"""A district from GeoJSON, KML, GeoPackage or Shapefile, in any coordinate system."""

import io
import json
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import pyproj
import shapely

from routeapp.errors import InputError, damage_in_words
from routeapp.intake import limits
from routeapp.intake.archives import ZIP_MARK, files_in, open_zip
from routeapp.intake.decoding import decode
from routeapp.streets.areas import Area, cut_at_180, mended

_FORMATS_READ = "Use GeoJSON, KML, KMZ, GeoPackage or a Shapefile (zipped or not)."


def read_district(path: Path) -> Area:
    """All the polygons of a file as one area, in longitude and latitude."""
    content = limits.read_limited(path, limits.DISTRICT_BYTES)
    try:
        with warnings.catch_warnings(action="ignore"):
            layers = list(_layers(path, content))
            shapes = [part for found, crs in layers for part in _in_degrees(found, crs, path.name)]
            area = shapely.union_all(shapes)
    except InputError:
        raise
    except Exception as error:  # GDAL, PROJ, GEOS and the parsers each have errors of their own.
        raise InputError(
            f"{path.name} is damaged, or is no district ({damage_in_words(error)}). {_FORMATS_READ}"
        ) from error
    if area.is_empty:
        raise InputError(f"{path.name} has no polygon. A district is an area, not points or lines.")
    return area


def _layers(path: Path, content: bytes) -> Iterator[tuple[Any, str | None]]:
    """GDAL sees only formats that we recognise: some of its others name files and servers."""
    if content.startswith(ZIP_MARK):
        yield from _archive_layers(content, path.name)
    elif content.startswith((b"SQLite format 3", b"\x00\x00\x27\x0a")):
        if content.startswith(b"\x00") and not any(path.parent.glob("*.[sS][hH][xX]")):
            raise InputError(f"{path.name} needs its .shx and .prj files beside it.")
        yield from _gdal_layers(path)
    elif (text := decode(content)[0].strip()).startswith("{"):
        yield _geojson(json.loads(text))
    else:
        yield _kml(text)


def _archive_layers(content: bytes, name: str) -> Iterator[tuple[Any, str | None]]:
    with (
        open_zip(io.BytesIO(content), name, limits.DISTRICT_BYTES) as archive,
        tempfile.TemporaryDirectory() as folder,
    ):
        files = [Path(archive.extract(part, folder)) for part in files_in(archive)]
        for file in files:
            known = file.suffix.lower() in (".shp", ".kml", ".gpkg", ".geojson", ".json")
            if known and not (inner := file.read_bytes()).startswith(b"PK"):
                yield from _layers(file, inner)


def _gdal_layers(path: Path) -> Iterator[tuple[Any, str | None]]:
    import pyogrio  # Slow to import, and seldom needed.

    for layer, geometry_type in pyogrio.list_layers(path):
        if geometry_type:
            meta, _, shapes, _ = pyogrio.raw.read(path, layer=layer, columns=[], force_2d=True)
            yield shapely.from_wkb(shapes, on_invalid="fix"), meta["crs"]


def _geojson(document: dict[str, Any]) -> tuple[Any, str | None]:
    features = document.get("features", [document])
    geometries = filter(None, (feature.get("geometry", feature) for feature in features))
    crs = (document.get("crs") or {}).get("properties", {}).get("name")
    return [shapely.geometry.shape(geometry) for geometry in geometries], crs


def _kml(text: str) -> tuple[Any, str | None]:
    if "<!ENTITY" in text:
        raise ValueError("KML has no use for entities, and they can expand without end")

    def rings(polygon: ElementTree.Element, side: str) -> Iterator[list[list[float]]]:
        for ring in polygon.iterfind(f"{{*}}{side}BoundaryIs//{{*}}coordinates"):
            points = ",".join(part.strip() for part in (ring.text or "").split(",")).split()
            yield [[float(number) for number in point.split(",")[:2]] for point in points]

    return [
        shapely.Polygon(next(rings(polygon, "outer")), list(rings(polygon, "inner")))
        for polygon in ElementTree.fromstring(text).iterfind(".//{*}Polygon")
    ], None


def _in_degrees(shapes: Any, crs: str | None, name: str) -> Iterator[Any]:
    for polygon in _polygons(shapes):
        if crs and not (system := pyproj.CRS(crs)).is_engineering:
            to_degrees = pyproj.Transformer.from_crs(system, 4326, always_xy=True).transform
            if system.is_projected:  # A long straight edge bends in degrees.
                polygon = shapely.segmentize(polygon, polygon.length / 200 or 1)
            polygon = shapely.transform(polygon, to_degrees, interleaved=False)
        west, south, east, north = polygon.bounds
        if not (-360 <= west <= east <= 360 and -90 <= south <= north <= 90):
            raise InputError(
                f"{name} is not in degrees, and does not name a coordinate system that fits. "
                "Export it again in WGS 84 (EPSG:4326), or with its .prj file."
            )
        if east - west > 180:  # It lies across 180 degrees.
            polygon = shapely.transform(polygon, lambda xy: np.c_[xy[:, 0] % 360, xy[:, 1]])
        within_world = west >= -180 and polygon.bounds[2] <= 180
        yield from [mended(polygon)] if within_world else cut_at_180(mended(polygon))


def _polygons(shapes: Any) -> Iterator[Any]:
    for shape in shapes:
        if isinstance(shape, shapely.Polygon) and not shape.is_empty:
            yield shapely.force_2d(shape)
        elif isinstance(shape, shapely.MultiPolygon | shapely.GeometryCollection):
            yield from _polygons(shape.geoms)
