"""The route cut into parts, each of which fits one page with its map."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QSizeF

from routeapp.arrays import Floats
from routeapp.gui.map.mercator import Box
from routeapp.gui.map.shapes.route import RouteShapes
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.printing.blocks import PageBlock, balance, count_fitting
from routeapp.route.directions.instructions import Instruction

LEAST_MAP_PX = 480
COARSEST_M_PER_PX = 4.0
"""Beyond this the map shows no street names, and turns run together."""
FEWEST_ROWS = 16
"""A part keeps these however far apart they lie, or a rural route would get a page a turn."""
CROWDED_PX = 30
"""A stretch that is drawn shorter than this is hidden by its numbers."""
MOST_CROWDED = 1
"""A coarse part that collects more crowded stretches than this ends before `FEWEST_ROWS`."""
MOST_ROWS = 120
KEPT_TOGETHER = 5
"""The fewest rows on the last page, and how far back a page break may move to reach a turn."""


@dataclass(frozen=True)
class SheetPart:
    rows: Sequence[Instruction]
    blocks: Sequence[PageBlock]
    first_step: int
    last_step: int
    """Exclusive."""

    def points(self, shapes: RouteShapes) -> Floats:
        """Return the part's track, in world units."""
        starts = shapes.route.track.step_starts
        return shapes.lines.xy[starts[self.first_step] : starts[self.last_step] + 1]

    def view(self, shapes: RouteShapes, room: QSizeF) -> Viewport:
        """Fit the part's map into all the room that its list leaves."""
        height = room.height() - balance(self.blocks)[1]
        return Viewport.fitting(Box.around(self.points(shapes)), room.width(), height)


def split(
    rows: Sequence[Instruction], blocks: Sequence[PageBlock], shapes: RouteShapes, room: QSizeF
) -> list[SheetPart]:
    """Cut a round's instructions into parts, each of which fits a page.

    `blocks` are the rows as printed, and `room` is what a page has for them and the map.
    """
    steps = [*(row.steps_before for row in rows), len(shapes.route.steps)]

    def part(start: int, end: int) -> SheetPart:
        return SheetPart(rows[start:end], blocks[start:end], steps[start], steps[end])

    parts, start = [], 0
    while start < len(rows):
        end = start + count_fitting(blocks[start : start + MOST_ROWS], room.height() - LEAST_MAP_PX)
        while _is_too_coarse(part(start, end), shapes, room):
            end -= 1
        end = _good_break(rows, start, end)
        parts.append(part(start, end))
        start = end
    return parts


def _is_too_coarse(part: SheetPart, shapes: RouteShapes, room: QSizeF) -> bool:
    """Tell whether a part should be shorter, because its map's scale is too small to read."""
    metres_per_px = part.view(shapes, room).metres_per_px
    if metres_per_px <= COARSEST_M_PER_PX:
        return False
    collected_px = [row.distance_m / metres_per_px for row in part.rows if row.kerbside]
    crowded = sum(length_px < CROWDED_PX for length_px in collected_px)
    return len(part.rows) > FEWEST_ROWS or crowded > MOST_CROWDED


def _good_break(rows: Sequence[Instruction], start: int, end: int) -> int:
    """Move a part's end to before a turn if one is near, and keep the last page from being bare.

    That page never holds only the arrival.
    """
    if end == len(rows):
        return end
    end = max(min(end, len(rows) - KEPT_TOGETHER), start + 1)
    nearby = range(end, max(end - KEPT_TOGETHER, start), -1)
    return next((place for place in nearby if rows[place].turn), end)
