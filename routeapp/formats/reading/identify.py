"""Tells a list of points from the other files that are dropped on the window."""

import re
import zipfile
from pathlib import Path

from routeapp.formats.reading.points.files import HEAD_BYTES, is_vector_json, kind_of
from routeapp.formats.reading.points.headers import header_words, says_where
from routeapp.formats.reading.points.recognition import is_placed, recognise_columns
from routeapp.formats.reading.points.table_lists import read_table_list
from routeapp.formats.tables.workbooks import OLD_EXCEL_MARK, is_workbook
from routeapp.intake import limits
from routeapp.intake.archives import files_in, open_zip
from routeapp.intake.decoding import glimpse

_SHAPE_TYPE_AT = 32
_POINT_SHAPE_TYPES = (1, 8, 11, 18, 21, 28)
"""Point and MultiPoint, each also with Z and with M, in a Shapefile's header."""
_STREET_EDITS = frozenset({"factor", "fixed", "closed", "opened", "collect"})
_STREET_COSTS = frozenset({"id", "forward_cost", "backward_cost"})
_ROWS_LOOKED_AT = 50


def looks_like_points(path: Path) -> bool:
    """False for a district, a street table, a map, a raster, a project and what cannot be read.

    It parses only the start of the file, so `read_list` may still find fault with the rest.
    """
    try:
        with path.open("rb") as file:
            head = file.read(HEAD_BYTES)
        kind = kind_of(head)
        if kind == "geopackage":
            return _has_point_layer(path)
        if kind == "zip":
            return _zip_has_points(path)
        if head.startswith(OLD_EXCEL_MARK):
            head = limits.read_limited(path, limits.POINTS_BYTES)
        return _starts_like_points(head)
    except Exception:  # The reader that the file goes to instead will say what is wrong with it.
        return False


def _starts_like_points(head: bytes) -> bool:
    kind = kind_of(head[:HEAD_BYTES])
    if kind == "table":
        return _is_table_of_points(head)
    if kind == "shapefile":
        return head[_SHAPE_TYPE_AT] in _POINT_SHAPE_TYPES
    text = glimpse(head)
    if kind == "gpx":
        return "<wpt" in text and "<trk" not in text
    if kind == "kml" or (kind == "json" and is_vector_json(text)):
        points = re.findall(r'[<:]Point>|<Point |"(?:Multi|esriGeometry)?[Pp]oint"|"x"\s*:', text)
        # A district's label is a point too, so one for each polygon is not enough.
        return len(points) > len(re.findall(r'</?(?:\w+:)?Polygon\b|Polygon"|"rings"', text))
    if kind != "json" or re.search(r'"(elements|osm3s|place_id)"\s*:|Polygon"', text):
        return False
    keys = set(re.findall(r'"(\w[\w .-]{0,39})"', text))
    has_pairs = bool(re.search(r"\[\s*-?\d+\.\d+\s*,\s*-?\d+\.\d+\s*[],]", text))
    return has_pairs or says_where(keys)


def _is_table_of_points(content: bytes) -> bool:
    raw = read_table_list(content, "", _ROWS_LOOKED_AT)
    if set(raw.headers) >= _STREET_COSTS:  # They can pass for latitude and longitude.
        return False
    choice = recognise_columns(raw)
    if is_placed(choice):
        return True
    words = {word for header in raw.headers for word in header_words(header)}
    is_street_table = "id" in words and not _STREET_EDITS.isdisjoint(words)
    return not is_street_table and bool({"address", "street"} & choice.keys())


def _zip_has_points(path: Path) -> bool:
    with open_zip(path, path.name, limits.POINTS_BYTES) as archive:
        if is_workbook(archive.namelist()):
            return _is_table_of_points(path.read_bytes())
        parts = files_in(archive, (".shp", ".kml", ".geojson", ".csv"))
        return any(_starts_like_points(_head_of(archive, part)) for part in parts[:20])


def _head_of(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> bytes:
    with archive.open(part) as file:
        return file.read(HEAD_BYTES)


def _has_point_layer(path: Path) -> bool:
    import pyogrio  # Slow to import, and seldom needed.

    return any("Point" in (kind or "") for _, kind in pyogrio.list_layers(path))
