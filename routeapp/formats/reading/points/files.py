"""Finds out by its content what kind of file a list is, and reads it."""

import io
import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from routeapp.errors import InputError, damage_in_words
from routeapp.formats.reading.file_formats import HEAD_BYTES, format_of, is_vector_json
from routeapp.formats.reading.points.feature_lists import read_feature_list
from routeapp.formats.reading.points.json_lists import read_json_list
from routeapp.formats.reading.points.raw_list import RawList, columns_of, numbered
from routeapp.formats.reading.points.table_lists import read_table_list
from routeapp.formats.tables.workbooks import is_workbook
from routeapp.intake import limits
from routeapp.intake.archives import files_in, open_zip
from routeapp.intake.decoding import decode, decode_xml, guess_in_words
from routeapp.intake.xml_trees import xml_root
from routeapp.runtime.garbage_collection import collector_paused

_FORMATS_READ = (
    "Use CSV, .xlsx, .xls, .ods, GeoJSON, JSON, a Shapefile's .shp, GeoPackage, KML, KMZ or GPX."
)


def read_list(path: Path) -> RawList:
    """Any file of points, as it is written."""
    content = limits.read_limited(path, limits.POINTS_BYTES)
    try:
        with collector_paused():
            return _read(path, content)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # json, expat, zlib, GDAL and GEOS each have their own.
        raise InputError(
            f"{path.name} is damaged, or is no list of points ({damage_in_words(error)}). "
            f"{_FORMATS_READ}"
        ) from error


def _read(path: Path, content: bytes) -> RawList:
    file_format = format_of(content)
    if file_format == "other":
        raise InputError(f"{path.name} is no list of points. {_FORMATS_READ}")
    if file_format == "table":
        return read_table_list(content, path.name)
    if file_format == "zip" and (table := _table_in_zip(content, path.name)):
        return read_table_list(table, path.name)
    if file_format not in ("json", "gpx"):
        return read_feature_list(path)
    text, guess = decode_xml(content) if file_format == "gpx" else decode(content)
    if file_format == "gpx":
        raw = _waypoints(text, path.name)
    elif is_vector_json(text[:HEAD_BYTES] + text[-HEAD_BYTES:]):
        del text
        return read_feature_list(path)
    else:
        raw = read_json_list(_parsed(text), path.name)
    return replace(raw, notes=(*raw.notes, *guess_in_words("The list", guess)))


def _table_in_zip(content: bytes, name: str) -> bytes | None:
    """The archive itself if it is a workbook, or the CSV file that is all that it holds."""
    with open_zip(io.BytesIO(content), name, limits.POINTS_BYTES) as archive:
        if is_workbook(archive.namelist()):
            return content
        files = files_in(archive)
        return (
            archive.read(files[0]) if len(files) == 1 == len(files_in(archive, (".csv",))) else None
        )


def _parsed(text: str) -> Any:
    """One JSON value, or one on each line."""
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise
        return [json.loads(line) for line in text.split("\n") if line.strip()]


def _waypoints(text: str, name: str) -> RawList:
    records = []
    for waypoint in xml_root(text, "GPX").iterfind("{*}wpt"):
        leaves = (element for element in waypoint.iterfind(".//*") if not len(element))
        record = {leaf.tag.rpartition("}")[2]: leaf.text for leaf in leaves}
        records.append(record | {"lat": waypoint.get("lat"), "lon": waypoint.get("lon")})
    if not records:
        raise InputError(f"{name} has no waypoints. A track or a route is no list of points.")
    return RawList(name, columns_of(records, name), numbered(len(records)))
