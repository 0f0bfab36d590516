"""The kinds of file that a user may give. Light enough to import before the window shows."""

from enum import Enum, auto
from pathlib import Path

from routeapp.formats.suffixes import (
    HEIGHTS_SUFFIXES,
    LIST_SUFFIXES,
    SIDECAR_SUFFIXES,
    is_project_file,
)
from routeapp.streets.reading.unpacking import MAP_SUFFIXES

_ZIPPED_MAP_SUFFIXES = tuple(f"{suffix}.zip" for suffix in MAP_SUFFIXES)


class FileKind(Enum):
    PROJECT = auto()
    MAP = auto()
    HEIGHTS = auto()
    POINTS = auto()
    TRACES = auto()
    ZONES = auto()
    STREET_TABLE = auto()
    TRUCK_TABLE = auto()
    SIDECAR = auto()
    """A file that belongs to a raster or a Shapefile, and is read along with that."""


def kind_by_name(path: Path) -> FileKind | None:
    """Return the kind that a file's name settles, or None if `identify` must look inside."""
    name = path.name.lower()
    if is_project_file(path):
        return FileKind.PROJECT
    if name.endswith(HEIGHTS_SUFFIXES):
        return FileKind.HEIGHTS
    if name.endswith(SIDECAR_SUFFIXES):
        return FileKind.SIDECAR
    if name.endswith(_ZIPPED_MAP_SUFFIXES):
        return FileKind.MAP
    return None if name.endswith(LIST_SUFFIXES) or not path.suffix else FileKind.MAP
