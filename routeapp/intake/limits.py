"""How large an input may be before it is refused, as listed in docs/reference/files.md."""

from pathlib import Path
from typing import Literal

from routeapp.errors import InputError
from routeapp.words import tr

MB = 1_000_000

MAP_BYTES = 2000 * MB
"""A map that is read whole, as XML. A packed file counts 10 times its size, and a PBF 20 times."""
SMALL_MAP_BYTES = 60 * MB
"""Counted likewise. Up to this size a map is read whole even for a district."""
EXTRACT_BYTES = 10_000 * MB
"""A map of which only a district is kept, as stored and unpacked."""
UNPACKING = 100
"""How many times its size a packed map may grow. Real ones grow some 10 to 20 times."""
MAP_JSON_BYTES = 100 * MB
MAP_NODES = 15_000_000
DISTRICT_NODES = 6_000_000
ROAD_NODES = 2_000_000
LINKS = 300_000
"""Stretches of road between side roads, barriers and the ends of ways."""
BUILDINGS = 1_500_000
NESTING = 32
"""How deep the elements of XML may lie."""
XML_TAG_BYTES = 2 * MB
OBJECT_PARTS = 100_000
"""The nodes, tags and members of one object in XML."""

TABLE_BYTES = 100 * MB
"""A table as stored, and a workbook unpacked."""
TABLE_ROWS = 500_000
SHEET_CELLS = 10_000_000
"""From the first cell of an .ods sheet to its last filled row and column."""
POINTS_BYTES = 250 * MB
"""A list of points as stored, and unpacked."""
POINT_ROWS = 1_000_000
POINT_CELLS = 30_000_000
TILE_BYTES = 700 * MB
"""An .hgt tile, unpacked."""
ASCII_GRID_PIXELS = 100_000_000
DISTRICT_BYTES = 50 * MB
PROJECT_BYTES = 500 * MB
"""A project file, unpacked."""
PROJECT_TEXT_BYTES = 80 * MB
"""Each JSON part of a project, which takes far more room once parsed."""


def require_size(
    name: str, size_bytes: int, limit_bytes: int, state: Literal["stored", "unpacked"] = "stored"
) -> None:
    """Raise `InputError` if a file is over a limit. `state` says which of its sizes is given."""
    if size_bytes <= limit_bytes:
        return
    if state == "unpacked":
        raise InputError(
            tr(
                "{name} is too large: over {megabytes:,} MB unpacked, which is the most that "
                "routeapp reads of such a file. Check that it is the right file.",
                name=name,
                megabytes=limit_bytes // MB,
            )
        )
    raise InputError(
        tr(
            "{name} is too large: over {megabytes:,} MB, which is the most that routeapp reads of "
            "such a file. Check that it is the right file.",
            name=name,
            megabytes=limit_bytes // MB,
        )
    )


def read_limited(path: Path, limit_bytes: int) -> bytes:
    """Read a whole file. Raise `InputError` if it is unreadable, empty or too large."""
    try:
        require_size(path.name, path.stat().st_size, limit_bytes)
        with path.open("rb") as file:
            content = file.read(limit_bytes + 1)  # A pipe or a device has no size to ask for.
    except OSError as error:
        raise InputError.unreadable(path, error) from error
    require_size(path.name, len(content), limit_bytes)
    if not content or content.isspace():
        raise InputError(tr("{name} is empty. Download, export or save it again.", name=path.name))
    return content
