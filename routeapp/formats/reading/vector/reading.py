"""Tells the vector formats apart by their content, and reads each."""

import io
import json
import tempfile
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import shapely

from routeapp.errors import InputError
from routeapp.formats.reading.vector.esri_json import esri_layer, is_esri_json
from routeapp.formats.reading.vector.features import Feature, Layer, as_text, point_at
from routeapp.formats.reading.vector.kml import kml_layer
from routeapp.intake import limits
from routeapp.intake.archives import ZIP_MARK, files_in, open_zip
from routeapp.intake.code_pages import WESTERN, code_page_of
from routeapp.intake.decoding import decode_in, decode_xml
from routeapp.words import tr, translatable

FORMATS_READ = translatable(
    "Use GeoJSON, Esri JSON, KML, KMZ, GeoPackage or a Shapefile (zipped or not)."
)
GEOPACKAGE_MARK = b"SQLite format 3"
SHAPEFILE_MARK = b"\x00\x00\x27\x0a"


def read_layers(path: Path, limit_bytes: int) -> list[Layer]:
    """Read all the layers of a file, in their own coordinates.

    A damaged file raises whatever GDAL, GEOS or a parser does. The caller knows what the file was
    meant to be, and so words that error.
    """
    content = limits.read_limited(path, limit_bytes)
    with warnings.catch_warnings(action="ignore"):
        if content.startswith(ZIP_MARK):
            return list(_archive_layers(content, path.name, limit_bytes))
        return list(_layers(path, content))


def _layers(path: Path, content: bytes) -> Iterator[Layer]:
    """Yield a file's layers. GDAL gets only known formats: some others name files and servers."""
    if content.startswith((GEOPACKAGE_MARK, SHAPEFILE_MARK)):
        if content.startswith(SHAPEFILE_MARK) and not any(path.parent.glob("*.[sS][hH][xX]")):
            raise InputError(tr("{name} needs its .shx and .prj files beside it.", name=path.name))
        yield from _gdal_layers(path)
        return
    text, guess = decode_xml(content)
    if (text := text.strip()).startswith("{"):
        document = json.loads(text)
        layer = esri_layer(document, path.name) if is_esri_json(document) else _geojson(document)
    else:
        layer = kml_layer(text)
    yield layer._replace(name=path.stem, guess=guess)


def _archive_layers(content: bytes, name: str, limit_bytes: int) -> Iterator[Layer]:
    with (
        open_zip(io.BytesIO(content), name, limit_bytes) as archive,
        tempfile.TemporaryDirectory() as folder,
    ):
        files = [Path(archive.extract(part, folder)) for part in files_in(archive)]
        for file in files:
            known = file.suffix.lower() in (".shp", ".kml", ".gpkg", ".geojson", ".json")
            if known and not (inner := file.read_bytes()).startswith(b"PK"):
                yield from _layers(file, inner)


def _gdal_layers(path: Path) -> Iterator[Layer]:
    import pyogrio  # Slow to import, and seldom needed.

    for name, geometry_type in pyogrio.list_layers(path):
        if not geometry_type:
            continue
        options = {"layer": name, "force_2d": True, "datetime_as_string": True}
        try:
            meta, _, shapes, columns = pyogrio.raw.read(path, **options)
        except UnicodeDecodeError:  # A Shapefile's .cpg file may be wrong.
            meta, _, shapes, columns = pyogrio.raw.read(path, encoding="ISO-8859-1", **options)
        recoded, guess = _recoded(columns)
        features = []
        for row, shape in enumerate(shapely.from_wkb(shapes, on_invalid="fix")):
            values = (column[row] for column in recoded)
            features.append(Feature(shape, as_text(dict(zip(meta["fields"], values, strict=True)))))
        yield Layer(features, meta["crs"], name, guess)


def _recoded(columns: Sequence[Any]) -> tuple[list[Any], str]:
    """Return the columns with their text in the likeliest code page, and that page's name.

    GDAL takes a Shapefile that names no encoding for Latin-1, though many are in another. The
    Western code page is returned as an empty name.
    """
    values = (value for column in columns if column.dtype == object for value in column)
    texts = dict.fromkeys(text for text in values if isinstance(text, str) and not text.isascii())
    latin = [text for text in texts if max(text) <= "\xff"]
    page = code_page_of("\n".join(latin).encode("latin-1")) if len(latin) == len(texts) else WESTERN
    right = {text: decode_in(page, text.encode("latin-1")) for text in latin}
    recoded = [
        [right.get(cell, cell) if isinstance(cell, str) else cell for cell in column]
        if right and column.dtype == object
        else column
        for column in columns
    ]
    return recoded, "" if page is WESTERN else page.name


def _geojson(document: dict[str, Any]) -> Layer:
    features = []
    for row in document.get("features", [document]):
        geometry = row.get("geometry", row)
        if geometry and geometry.get("type") == "Point":
            shape = point_at(geometry.get("coordinates"))
        else:
            shape = shapely.geometry.shape(geometry) if geometry else None
        features.append(Feature(shape, as_text(row.get("properties"))))
    return Layer(features, crs=(document.get("crs") or {}).get("properties", {}).get("name"))
