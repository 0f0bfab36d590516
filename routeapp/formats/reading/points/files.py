"""Finds out by its content which format a list has, and reads it."""

import io
import json
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from routeapp.errors import InputError, damage_in_words
from routeapp.formats.reading.file_formats import HEAD_BYTES, format_of, is_vector_json
from routeapp.formats.reading.points.feature_lists import read_feature_list
from routeapp.formats.reading.points.json_lists import read_json_list
from routeapp.formats.reading.points.raw_list import (
    RawList,
    columns_of,
    no_rows_error,
    numbered,
    unique_headers,
)
from routeapp.formats.reading.points.vocabulary import LIST_TABLE
from routeapp.formats.tables.reader import read_table
from routeapp.formats.tables.workbooks import is_workbook
from routeapp.intake import limits
from routeapp.intake.archives import files_in, open_zip
from routeapp.intake.decoding import decode, decode_xml, guess_notes
from routeapp.intake.xml_trees import xml_root
from routeapp.runtime.garbage_collection import collector_paused
from routeapp.words import Message, tr, translatable

_FORMATS_READ = translatable(
    "Use CSV, .xlsx, .xls, .ods, GeoJSON, JSON, a Shapefile's .shp, GeoPackage, KML, KMZ or GPX."
)


def read_list(path: Path) -> RawList:
    """Read any file of points into headers and cells, as they are written."""
    content = limits.read_limited(path, limits.POINTS_BYTES)
    try:
        with collector_paused():
            return _read(path, content)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # json, expat, zlib, GDAL and GEOS each have their own.
        raise InputError(
            tr(
                "{name} is damaged, or is no list of points ({cause}). {advice}",
                name=path.name,
                cause=damage_in_words(error),
                advice=tr(_FORMATS_READ),
            )
        ) from error


def read_table_list(content: bytes, name: str, most_rows: int | None = None) -> RawList:
    """Read a list that is a table. `most_rows` is for a quick look at its top."""
    table = read_table(content, name, LIST_TABLE, most_rows)
    if table is None:
        raise no_rows_error(name)
    notes = guess_notes(table.guess, "list")
    if table.title_rows:
        notes.append(Message("list-title-rows", rows=table.title_rows))
    if not any(table.headers):
        notes.append(Message("list-without-header"))
    headers, overfull = unique_headers(table.headers), Message("list-row-overfull")
    return RawList(
        name=name,
        columns=dict(zip(headers, table.columns, strict=True)),
        rows=np.array(table.row_numbers, np.int64),
        delimiter=table.delimiter,
        faults={at: overfull for at, row in enumerate(table.row_numbers) if row in table.overfull},
        notes=(*notes, *table.notes),
        units={header: unit for header, unit in zip(headers, table.units, strict=True) if unit},
    )


def _read(path: Path, content: bytes) -> RawList:
    file_format = format_of(content)
    if file_format == "other":
        raise InputError(
            tr("{name} is no list of points. {advice}", name=path.name, advice=tr(_FORMATS_READ))
        )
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
    return replace(raw, notes=(*raw.notes, *guess_notes(guess, "list")))


def _table_in_zip(content: bytes, name: str) -> bytes | None:
    """Return the archive itself if it is a workbook, its only file if that is CSV, or None."""
    with open_zip(io.BytesIO(content), name, limits.POINTS_BYTES) as archive:
        if is_workbook(archive.namelist()):
            return content
        files = files_in(archive)
        is_one_csv = len(files) == 1 and bool(files_in(archive, (".csv",)))
        return archive.read(files[0]) if is_one_csv else None


def _parsed(text: str) -> Any:
    """Parse one JSON value, or one on each line."""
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
        raise InputError(
            tr("{name} has no waypoints. A track or a route is no list of points.", name=name)
        )
    return RawList(name, columns_of(records, name), numbered(len(records)))
