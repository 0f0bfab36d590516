"""Tells what a file holds that the user has dropped, opened or named.

Suffixes overlap: a .csv file may hold points, traces, street edits or trucks, and a .json file a
map, zones or points. So the content decides wherever the name does not.
"""

import re
import zipfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from routeapp.formats.reading.file_formats import HEAD_BYTES, format_of, is_vector_json
from routeapp.formats.reading.file_kinds import FileKind, kind_by_name
from routeapp.formats.reading.points import recognition as point_columns
from routeapp.formats.reading.points.files import read_list, read_table_list
from routeapp.formats.reading.points.raw_list import RawList
from routeapp.formats.reading.points.vocabulary import POINT_HEADERS, says_where
from routeapp.formats.reading.street_table import has_edit_columns
from routeapp.formats.reading.traces import columns as trace_columns
from routeapp.formats.reading.traces.options import TraceOptions
from routeapp.formats.reading.truck_table import read_truck_types
from routeapp.formats.suffixes import TABLE_SUFFIXES, ZONE_SUFFIXES
from routeapp.formats.tables.workbooks import OLD_EXCEL_MARK, is_workbook
from routeapp.intake import limits
from routeapp.intake.archives import files_in, open_zip
from routeapp.intake.decoding import decode, glimpse
from routeapp.streets.reading.unpacking import MAP_SUFFIXES

_ROWS_TO_TELL_POINTS = 50
_ROWS_TO_TELL_TRACES = 200
_ZIP_PARTS_LOOKED_AT = 20
_LARGEST_READ_WHOLE_BYTES = 20 * limits.MB
"""A larger workbook or JSON file is not parsed only to see whether it holds traces."""
_LARGEST_TRUCK_TABLE_BYTES = limits.MB

_SHAPE_TYPE_AT = 32
_POINT_SHAPE_TYPES = (1, 8, 11, 18, 21, 28)
"""Point and MultiPoint, each also with Z and with M, in a Shapefile's header."""
_MARKS_OF_SHAPES = ('"esriGeometry', '"rings"', '"paths"', '"FeatureCollection"', '"coordinates"')
_MARK_OF_A_MAP = '"elements"'
"""The key of the nodes and ways in OpenStreetMap's JSON."""

_WORDS_OF_STREET_EDITS = frozenset({"factor", "fixed", "closed", "opened", "collect"})
_COLUMNS_OF_STREET_COSTS = frozenset({"id", "forward_cost", "backward_cost"})
_COLUMNS_OF_BINS = frozenset({"count", "volume_l", "fraction", "per_week"})
_COLUMN_OF_EXPORTED_POINTS = "stop_lat"
_WORDS_OF_OTHER_TIMES = frozenset(
    {"created", "updated", "modified", "edited", "installed", "emptied"}
)
"""Under these stands the time of something that happened to a bin, and not that of a GPS fix."""


def identify(path: Path) -> FileKind:
    """Return the kind of a file. This may read it, so the window calls it on a worker.

    It never raises, and mostly parses only the file's start. A file that is damaged or of no known
    kind gets the likeliest kind for its name, whose reader then says what is wrong with it.
    """
    if kind := kind_by_name(path):
        return kind
    # In this order, because traces also have locations, and points may also be shapes.
    tests: dict[FileKind, Callable[[Path], bool]] = {
        FileKind.TRACES: _holds_traces,
        FileKind.POINTS: _holds_points,
        FileKind.MAP: _holds_zipped_map,
        FileKind.ZONES: _holds_shapes_in_json,
        FileKind.TRUCK_TABLE: _holds_truck_types,
    }
    for kind, holds in tests.items():
        with suppress(Exception):  # Each parser has errors of its own.
            if holds(path):
                return kind
    name = path.name.lower()
    if name.endswith(ZONE_SUFFIXES):
        return FileKind.ZONES
    return FileKind.STREET_TABLE if name.endswith(TABLE_SUFFIXES) else FileKind.MAP


def _head_of(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(HEAD_BYTES)


def _head_of_part(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> bytes:
    with archive.open(part) as file:
        return file.read(HEAD_BYTES)


def _holds_traces(path: Path) -> bool:
    """Tell whether a file has a GPX track, or places with times and nothing about bins.

    The lines of a GIS may outline a district, and so do not count.
    """
    head = _head_of(path)
    file_format = format_of(head)
    if file_format == "gpx":
        text = decode(limits.read_limited(path, limits.POINTS_BYTES)).text
        return bool(re.search(r"<(\w+:)?(trk|rte)pt\b", text))
    if file_format == "table" and not head.startswith(OLD_EXCEL_MARK):
        return _has_fixes(read_table_list(head, path.name, _ROWS_TO_TELL_TRACES))
    if file_format == "other" or _MARK_OF_A_MAP.encode() in head:
        return False
    return path.stat().st_size <= _LARGEST_READ_WHOLE_BYTES and _has_fixes(read_list(path))


def _has_fixes(raw: RawList) -> bool:
    choice = trace_columns.recognise_columns(raw, TraceOptions())
    if "line" in choice:
        return not {"time", "vehicle", "trip"}.isdisjoint(choice)
    has_points = raw.geometry is not None and not raw.has_larger_shapes
    if "time" not in choice or not (has_points or point_columns.has_coordinates(choice)):
        return False
    time = choice["time"]
    is_another_time = not _WORDS_OF_OTHER_TIMES.isdisjoint(POINT_HEADERS.words(time))
    if is_another_time or _COLUMN_OF_EXPORTED_POINTS in raw.headers:
        return False
    is_varied = len(set(raw.columns[time])) > len(raw.rows) / 20 + 1
    as_points = point_columns.recognise_columns(raw)
    is_an_opening_time = time in map(as_points.get, ("earliest", "latest", "start"))
    return is_varied and not is_an_opening_time and _COLUMNS_OF_BINS.isdisjoint(as_points)


def _holds_points(path: Path) -> bool:
    head = _head_of(path)
    file_format = format_of(head)
    if file_format == "geopackage":
        return _has_point_layer(path)
    if file_format == "zip":
        return _zip_has_points(path)
    if head.startswith(OLD_EXCEL_MARK):
        return _is_table_of_points(limits.read_limited(path, limits.POINTS_BYTES))
    return _starts_like_points(head)


def _starts_like_points(head: bytes) -> bool:
    file_format = format_of(head)
    if file_format == "table":
        return _is_table_of_points(head)
    if file_format == "shapefile":
        return head[_SHAPE_TYPE_AT] in _POINT_SHAPE_TYPES
    text = glimpse(head)
    if file_format == "gpx":
        return "<wpt" in text and "<trk" not in text
    if file_format == "kml" or (file_format == "json" and is_vector_json(text)):
        points = re.findall(r'[<:]Point>|<Point |"(?:Multi|esriGeometry)?[Pp]oint"|"x"\s*:', text)
        # A district's label is a point too, so one for each polygon is not enough.
        return len(points) > len(re.findall(r'</?(?:\w+:)?Polygon\b|Polygon"|"rings"', text))
    if file_format != "json" or re.search(r'"(elements|osm3s|place_id)"\s*:|Polygon"', text):
        return False
    keys = set(re.findall(r'"(\w[\w .-]{0,39})"', text))
    has_pairs = bool(re.search(r"\[\s*-?\d+\.\d+\s*,\s*-?\d+\.\d+\s*[],]", text))
    return has_pairs or says_where(keys)


def _is_table_of_points(content: bytes) -> bool:
    raw = read_table_list(content, "", _ROWS_TO_TELL_POINTS)
    if set(raw.headers) >= _COLUMNS_OF_STREET_COSTS:  # They can pass for latitude and longitude.
        return False
    choice = point_columns.recognise_columns(raw)
    if point_columns.has_coordinates(choice):
        return True
    return not _has_street_edits(raw) and bool({"address", "street"} & choice.keys())


def _has_street_edits(raw: RawList) -> bool:
    words = {word for header in raw.headers for word in POINT_HEADERS.words(header)}
    return "id" in words and not _WORDS_OF_STREET_EDITS.isdisjoint(words)


def _zip_has_points(path: Path) -> bool:
    with open_zip(path, path.name, limits.POINTS_BYTES) as archive:
        if is_workbook(archive.namelist()):
            return _is_table_of_points(path.read_bytes())
        parts = files_in(archive, (".shp", ".kml", ".geojson", ".csv"))[:_ZIP_PARTS_LOOKED_AT]
        return any(_starts_like_points(_head_of_part(archive, part)) for part in parts)


def _has_point_layer(path: Path) -> bool:
    import pyogrio  # Slow to import, and seldom needed.

    return any("Point" in (geometry or "") for _, geometry in pyogrio.list_layers(path))


def _holds_zipped_map(path: Path) -> bool:
    """Tell whether a zip has a map and no shapes. A Shapefile may bring an .xml file along."""
    with open_zip(path, path.name, limits.EXTRACT_BYTES) as archive:
        if is_workbook(archive.namelist()) or files_in(archive, ZONE_SUFFIXES):
            return False
        parts = files_in(archive, MAP_SUFFIXES)[:_ZIP_PARTS_LOOKED_AT]
        heads = [_head_of_part(archive, part) for part in parts]
        return bool(heads) and not any(map(_shows_shapes, heads))


def _holds_shapes_in_json(path: Path) -> bool:
    return path.suffix.lower() == ".json" and _shows_shapes(_head_of(path))


def _shows_shapes(head: bytes) -> bool:
    """Tell whether the start of a JSON file shows the shapes of a GIS, and not a map."""
    text = glimpse(head)
    return _MARK_OF_A_MAP not in text and any(mark in text for mark in _MARKS_OF_SHAPES)


def _holds_truck_types(path: Path) -> bool:
    """Tell whether a file reads as trucks. Its header is not enough: streets have a length too."""
    if path.stat().st_size > _LARGEST_TRUCK_TABLE_BYTES:
        return False
    return bool(read_truck_types(path)) and not has_edit_columns(path)
