"""One round's pages of the full sheet, which can be handed to its driver by themselves."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSizeF
from PySide6.QtGui import QPainter

from routeapp.gui.look.theme import LIGHT
from routeapp.gui.map.overlays.legend import LegendEntry, point_entry
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.shapes.route import RouteShapes
from routeapp.gui.printing.blocks import paint_columns
from routeapp.gui.printing.front_page import FrontPage
from routeapp.gui.printing.maps import paint_detail, paint_legend_rows
from routeapp.gui.printing.marks import badge, stop_dot
from routeapp.gui.printing.page import BELOW_HEADING, COLUMN_PX, Page, paint_page_heading
from routeapp.gui.printing.parts import SheetPart, split
from routeapp.gui.printing.rows import row_block
from routeapp.gui.printing.tables import trip_table
from routeapp.route.directions.instructions import instructions
from routeapp.words import in_words, tr
from routeapp.words.quantities import format_length

LEGEND_PX = 28
ROOM = QSizeF(BELOW_HEADING.width(), BELOW_HEADING.height() - LEGEND_PX)
"""What a page has for a part's map and list together."""


class RoundPages:
    """A round's first page, and a page with a map for each of its parts.

    `round_name` is empty for a lone truck. `painter` only measures the text.
    """

    def __init__(
        self, painter: QPainter, scene: Scene, shapes: RouteShapes, round_name: str = ""
    ) -> None:
        self._scene, self._shapes, self._round_name = scene, shapes, in_words(round_name)
        rows = instructions(shapes.route)
        self._parts = split(
            rows, [row_block(painter, row, COLUMN_PX) for row in rows], shapes, ROOM
        )

    def pages(self, warnings: Sequence[str]) -> list[Page]:
        title = " · ".join(filter(None, [self._round_name, self._scene.project.network.name]))
        table = trip_table(self._shapes.route)
        # Clusters would hide the numbers of the parts, whose own maps show the points.
        overview = replace(self._scene, points=None)
        front = FrontPage(title, overview, self._shapes, table, warnings, self._parts)
        parts = (
            partial(self._paint_part, number, part) for number, part in enumerate(self._parts, 1)
        )
        return [*front.pages(), *parts]

    def _legend(self, part: SheetPart) -> Sequence[LegendEntry]:
        has_stops = not all(row.turn for row in part.rows)
        turn = tr("Turn, then the distance to drive")
        entries = [LegendEntry(turn, lambda painter, at: badge(painter, at, "1"))]
        if self._scene.points is None:
            if has_stops:
                stop = tr("Stop: whose waste waits there, and how far after the turn")
                entries.append(LegendEntry(stop, stop_dot))
        elif has_stops:
            entries += [
                LegendEntry(tr("Stop: what to lift, and how far after the turn"), stop_dot),
                point_entry(tr("Point: darker for a longer walk"), LIGHT.ramp[2], LIGHT),
            ]
        else:
            entries.append(point_entry(tr("Point at the kerb"), LIGHT.corner, LIGHT))
        return entries

    def _paint_part(self, number: int, part: SheetPart, painter: QPainter) -> None:
        track = self._shapes.route.track
        start_m, end_m = track.distance_m[track.step_starts[[part.first_step, part.last_step]]]
        part_name = tr("Part {number} of {total}", number=number, total=len(self._parts))
        title = " · ".join(filter(None, [self._round_name, part_name]))
        aside = tr("From {start} to {end}", start=format_length(start_m), end=format_length(end_m))
        if part.rows[0].time:
            times = tr("{start}–{end}", start=part.rows[0].time, end=part.rows[-1].time)
            aside = f"{times} · {aside}"
        paint_page_heading(painter, title, aside)
        view = part.view(self._shapes, ROOM)
        paint_detail(painter, BELOW_HEADING.topLeft(), self._scene, self._shapes, part, view)
        below_map = BELOW_HEADING.adjusted(0, view.height, 0, 0)
        paint_legend_rows(painter, below_map.translated(0, 4), self._legend(part))
        paint_columns(painter, below_map.translated(0, LEGEND_PX), part.blocks)
