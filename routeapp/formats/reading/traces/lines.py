"""Lists in which a row is a whole line, as lists with a row for each fix."""

import json
import re
from dataclasses import replace

import numpy as np
import shapely
from shapely.errors import ShapelyError

from routeapp.arrays import Floats, Ints
from routeapp.errors import InputError
from routeapp.formats.reading.points.raw_list import RawList, require_within_limits
from routeapp.words import Message, tr

_STARTS_A_LINE = re.compile(r"(?i)\[\s*\[\s*-?\d|(SRID=\d+;)?(MULTI)?LINESTRING")


def is_line(cell: str) -> bool:
    """Tell whether a cell starts as a line in WKT does, or as a JSON list of pairs of x and y."""
    return bool(_STARTS_A_LINE.match(cell))


def lines_in(raw: RawList, header: str) -> list[Floats]:
    """Return each row's line as pairs of x and y."""
    lines = []
    for row, cell in zip(raw.rows.tolist(), raw.columns[header], strict=True):
        try:
            lines.append(_line(cell))
        except (ValueError, TypeError, IndexError, RecursionError, ShapelyError) as error:
            raise InputError(
                tr(
                    "{name}, row {row}: {header} starts '{start}', and is no whole line. Use WKT, "
                    "or a list such as [[lon,lat],[lon,lat]].",
                    name=raw.name,
                    row=row,
                    header=header,
                    start=cell[:40],
                )
            ) from error
    return lines


def _line(cell: str) -> Floats:
    if cell in ("", "[]"):
        return np.zeros((0, 2))
    if cell.startswith("["):
        return np.array(json.loads(cell), dtype=np.float64)[:, [0, 1]]
    xy: Floats = shapely.get_coordinates(shapely.from_wkt(cell.rpartition(";")[2]))
    return xy


def fix_by_fix(raw: RawList, lines: list[Floats]) -> tuple[RawList, Ints]:
    """Repeat each row for each point of its line. Return that list, and each new row's line."""
    counts = [len(line) for line in lines]
    require_within_limits(raw.name, sum(counts), len(raw.columns))
    line = np.repeat(np.arange(len(lines)), counts)
    columns = {
        header: np.array(column, object)[line].tolist() for header, column in raw.columns.items()
    }
    notes = raw.notes
    if empty := counts.count(0):
        first = raw.rows[counts.index(0)]
        notes += (Message("fixes-empty-lines", rows=empty, first=int(first)),)
    rows, xy = raw.rows[line], np.vstack(lines)
    return replace(raw, columns=columns, rows=rows, geometry=xy, faults={}, notes=notes), line
