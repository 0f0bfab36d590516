"""Tells a file's format by its first bytes, whatever its name is."""

import re
from typing import Literal, TypeAlias

from routeapp.formats.reading.vector.reading import GEOPACKAGE_MARK, SHAPEFILE_MARK
from routeapp.formats.tables.markup import is_markup_table
from routeapp.formats.tables.workbooks import OLD_EXCEL_MARK
from routeapp.intake.archives import ZIP_MARK
from routeapp.intake.decoding import glimpse

FileFormat: TypeAlias = Literal[
    "zip", "table", "json", "gpx", "kml", "shapefile", "geopackage", "other"
]

HEAD_BYTES = 1 << 16
"""How much of a file is looked at to tell what it is."""
_MARKS: dict[bytes, FileFormat] = {
    ZIP_MARK: "zip",
    OLD_EXCEL_MARK: "table",
    SHAPEFILE_MARK: "shapefile",
    GEOPACKAGE_MARK: "geopackage",
}
_XML_ROOTS: dict[str, FileFormat] = {"gpx": "gpx", "kml": "kml"}


def format_of(content: bytes) -> FileFormat:
    """Return the format that a file's first `HEAD_BYTES` show. An .xlsx or .ods file is a zip."""
    for mark, file_format in _MARKS.items():
        if content.startswith(mark):
            return file_format
    text = glimpse(content[:HEAD_BYTES]).lstrip()
    if re.match(r'(?:(?:```|//).*\n\s*)?(?:\{\s*["}]|\[\s*[\]\[{"\d-])', text):
        return "json"
    if is_markup_table(text):
        return "table"
    if re.match(r"<[?!\w]", text):
        root = re.search(r"<(?:\w+:)?([A-Za-z]\w*)", re.sub(r"(?s)<!--.*?-->", "", text))
        return _XML_ROOTS.get(root[1] if root else "", "other")
    return "other" if text.count("\0") > 2 or text.startswith("%PDF") else "table"


def is_vector_json(text: str) -> bool:
    """Tell whether some text of a JSON file shows it to be GeoJSON or Esri's JSON."""
    marks = r'"type"\s*:\s*"Feature(Collection)?"|"wkid"|"features"\s*:\s*\[\s*\{\s*"(attr|geom)'
    return text.lstrip().startswith("{") and bool(re.search(marks, text))
