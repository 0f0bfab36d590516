"""Finds out by its content which format a file of traces has, and reads it."""

import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import shapely

from routeapp.arrays import Ints
from routeapp.errors import InputError, damage_in_words
from routeapp.formats.reading.file_formats import HEAD_BYTES, format_of, is_vector_json
from routeapp.formats.reading.points.files import read_list
from routeapp.formats.reading.points.raw_list import RawList, columns_of, numbered
from routeapp.formats.reading.points.recognition import ColumnChoice
from routeapp.formats.reading.traces import gpx
from routeapp.formats.reading.traces.columns import recognise_columns
from routeapp.formats.reading.traces.lines import fix_by_fix, lines_in
from routeapp.formats.reading.traces.options import TraceOptions
from routeapp.formats.reading.vector import read_layers
from routeapp.intake import limits
from routeapp.intake.decoding import decode
from routeapp.runtime.garbage_collection import collector_paused
from routeapp.words import tr, translatable

_FORMATS_READ = translatable(
    "Use GPX, CSV, .xlsx, .xls, .ods, JSON, or the points or lines of a GIS."
)


class RawFixes(NamedTuple):
    """A row for each fix."""

    raw: RawList
    choice: ColumnChoice
    line: Ints | None = None
    """Where the file has a row for each whole line: the index of each fix's line."""


def read_fixes(path: Path, options: TraceOptions) -> RawFixes:
    content = limits.read_limited(path, limits.POINTS_BYTES)
    file_format = format_of(content)
    if file_format == "other":
        raise InputError(
            tr("{name} holds no GPS traces. {advice}", name=path.name, advice=tr(_FORMATS_READ))
        )
    try:
        with collector_paused():
            if file_format == "gpx":
                return RawFixes(gpx.read_gpx(content, path.name), gpx.CHOICE)
            if _may_hold_shapes(content) and (drawn := _drawn_lines(path, options)):
                return drawn
    except (InputError, MemoryError):
        raise
    except Exception as error:  # expat, zlib, GDAL and GEOS each have their own.
        raise InputError(
            tr(
                "{name} is damaged, or holds no GPS traces ({cause}). {advice}",
                name=path.name,
                cause=damage_in_words(error),
                advice=tr(_FORMATS_READ),
            )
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
    file_format = format_of(content)
    if file_format == "json":
        return is_vector_json(decode(content[:HEAD_BYTES])[0])
    if file_format == "zip":
        return bool(re.search(rb"(?i)\.(shp|kml|geojson)", content[-HEAD_BYTES:]))
    return file_format != "table"


def _drawn_lines(path: Path, options: TraceOptions) -> RawFixes | None:
    """Read the first layer that has lines, or return None if none has."""
    for layer in read_layers(path, limits.POINTS_BYTES):
        kinds = (shapely.LineString, shapely.MultiLineString)
        if features := [feature for feature in layer.features if isinstance(feature.shape, kinds)]:
            attributes = columns_of([feature.attributes for feature in features], path.name)
            raw = RawList(path.name, attributes, numbered(len(features)), crs=layer.crs)
            lines = [shapely.get_coordinates(feature.shape) for feature in features]
            raw, line = fix_by_fix(raw, lines)
            return RawFixes(raw, recognise_columns(raw, options), line)
    return None
