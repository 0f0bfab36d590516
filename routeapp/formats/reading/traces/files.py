"""Finds out by its content what kind of file holds some traces, and reads it."""

import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely

from routeapp.arrays import Ints
from routeapp.errors import InputError, damage_in_words
from routeapp.formats.reading.points import recognition
from routeapp.formats.reading.points.files import HEAD_BYTES, is_vector_json, kind_of, read_list
from routeapp.formats.reading.points.headers import header_words
from routeapp.formats.reading.points.raw_list import RawList, columns_of, numbered
from routeapp.formats.reading.points.recognition import Choice
from routeapp.formats.reading.points.table_lists import read_table_list
from routeapp.formats.reading.traces import gpx
from routeapp.formats.reading.traces.columns import recognise_columns
from routeapp.formats.reading.traces.lines import fix_by_fix, lines_in
from routeapp.formats.reading.traces.options import TraceOptions
from routeapp.formats.reading.vector import read_layers
from routeapp.formats.tables.workbooks import OLD_EXCEL_MARK
from routeapp.intake import limits
from routeapp.intake.decoding import decode
from routeapp.runtime.garbage_collection import collector_paused

_FORMATS_READ = "Use GPX, CSV, .xlsx, .xls, .ods, JSON, or the points or lines of a GIS."
_ROWS_LOOKED_AT = 200
_OF_POINTS = frozenset({"count", "volume_l", "fraction", "per_week"})
_OF_A_POINT_TABLE = "stop_lat"
_NOT_OF_A_FIX = frozenset({"created", "updated", "modified", "edited", "installed", "emptied"})
_SMALL_BYTES = 20 * limits.MB


class RawFixes(NamedTuple):
    """A row for each fix."""

    raw: RawList
    choice: Choice
    line: Ints | None = None
    """Where the file has a row for each line: the index of that."""


def read_fixes(path: Path, options: TraceOptions) -> RawFixes:
    content = limits.read_limited(path, limits.POINTS_BYTES)
    kind = kind_of(content[:HEAD_BYTES])
    if kind == "other":
        raise InputError(f"{path.name} holds no GPS traces. {_FORMATS_READ}")
    try:
        with collector_paused():
            if kind == "gpx":
                return RawFixes(gpx.read_gpx(content, path.name), gpx.CHOICE)
            if _may_hold_shapes(content) and (drawn := _drawn_lines(path, options)):
                return drawn
    except (InputError, MemoryError):
        raise
    except Exception as error:  # expat, zlib, GDAL and GEOS each have their own.
        raise InputError(
            f"{path.name} is damaged, or holds no GPS traces ({damage_in_words(error)}). "
            f"{_FORMATS_READ}"
        ) from error
    raw = read_list(path)
    choice = recognise_columns(raw, options)
    if "line" not in choice:
        return RawFixes(raw, choice)
    lines = lines_in(raw, choice["line"])
    used = {header: raw.columns[header] for name, header in choice.items() if name != "line"}
    raw, line = fix_by_fix(replace(raw, columns=used), lines)
    return RawFixes(raw, choice, line)


def _may_hold_shapes(content: bytes) -> bool:
    kind = kind_of(content[:HEAD_BYTES])
    if kind == "json":
        return is_vector_json(decode(content[:HEAD_BYTES])[0])
    if kind == "zip":
        return bool(re.search(rb"(?i)\.(shp|kml|geojson)", content[-HEAD_BYTES:]))
    return kind != "table"


def _drawn_lines(path: Path, options: TraceOptions) -> RawFixes | None:
    """The first layer that has lines, if any has."""
    for layer in read_layers(path, limits.POINTS_BYTES):
        kinds = (shapely.LineString, shapely.MultiLineString)
        if features := [each for each in layer.features if isinstance(each.shape, kinds)]:
            attributes = columns_of([each.attributes for each in features], path.name)
            raw = RawList(path.name, attributes, numbered(len(features)), crs=layer.crs)
            raw, line = fix_by_fix(raw, [shapely.get_coordinates(each.shape) for each in features])
            return RawFixes(raw, recognise_columns(raw, options), line)
    return None


def looks_like_traces(path: Path) -> bool:
    """True for a GPX track, and for a list of places with times that says nothing of bins.

    The lines of a GIS may outline a district, and so do not count.
    """
    try:
        with path.open("rb") as file:
            head = file.read(HEAD_BYTES)
        kind = kind_of(head)
        if kind == "gpx":
            text = decode(limits.read_limited(path, limits.POINTS_BYTES))[0]
            return bool(re.search(r"<(\w+:)?(trk|rte)pt\b", text))
        if kind == "table" and not head.startswith(OLD_EXCEL_MARK):
            return _has_fixes(read_table_list(head, path.name, _ROWS_LOOKED_AT))
        is_a_map = kind == "other" or b'"elements"' in head
        return not is_a_map and path.stat().st_size <= _SMALL_BYTES and _has_fixes(read_list(path))
    except Exception:  # The reader that the file goes to instead will say what is wrong with it.
        return False


def _has_fixes(raw: RawList) -> bool:
    choice = recognise_columns(raw, TraceOptions())
    if "line" in choice:
        return not {"time", "vehicle", "trip"}.isdisjoint(choice)
    has_points = raw.geometry is not None and not any("no single point" in n for n in raw.notes)
    if "time" not in choice or not (has_points or recognition.is_placed(choice)):
        return False
    if _OF_A_POINT_TABLE in raw.headers or _NOT_OF_A_FIX & set(header_words(choice["time"])):
        return False
    is_varied = len(np.unique(raw.columns[choice["time"]])) > len(raw.rows) / 20 + 1
    as_points = recognition.recognise_columns(raw)
    is_an_opening_time = choice["time"] in (as_points.get("earliest"), as_points.get("latest"))
    return is_varied and not is_an_opening_time and _OF_POINTS.isdisjoint(as_points)
