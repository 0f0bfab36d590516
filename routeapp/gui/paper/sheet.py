"""The driver's sheet: an overview, a page for each part of the route, and what is left out."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter

from routeapp.gui.look.theme import LIGHT
from routeapp.gui.map.overlays.legend import Entry, legend_entries
from routeapp.gui.map.route_shapes import RouteShapes
from routeapp.gui.map.scene import Scene
from routeapp.gui.paper.columns import Block, column_width, count_fitting, paint_columns
from routeapp.gui.paper.heading import cautions, credit, paint_heading
from routeapp.gui.paper.itinerary import itinerary
from routeapp.gui.paper.maps import key_height, paint_detail, paint_key, paint_overview
from routeapp.gui.paper.marks import badge, stop_dot
from routeapp.gui.paper.notes import note_blocks, paragraph
from routeapp.gui.paper.parts import Part, split
from routeapp.gui.paper.profile import has_profile, paint_profile
from routeapp.gui.paper.rows import row_block
from routeapp.gui.paper.text import FINE, HEADING, MUTED, RIGHT, Style
from routeapp.planning.summary import format_length
from routeapp.progress import Watcher

DOTS_PER_INCH = 100
"""So that the map's pixel sizes suit paper. An A4 page is then 827 by 1169."""
CONTENT = QRectF(44, 40, 739, 1070)
PAGE_HEADING_PX = 30
PART_KEY_PX = 28
PROFILE_PX = 130
WARNINGS_ON_COVER = 4
WARNING = Style(11, LIGHT.danger)
PART_KEY = (
    Entry("Turn, then the distance to drive", lambda painter, at: badge(painter, at, "1")),
    Entry("Stop: whose waste waits there, and how far after the turn", stop_dot),
)


def paint_sheet(
    painter: QPainter,
    scene: Scene,
    shapes: RouteShapes,
    new_page: Callable[[], object],
    watcher: Watcher,
) -> None:
    watcher.report("Laying out the driver's sheet")
    pages = _Sheet(painter, scene, shapes).pages()
    for number, paint_page in enumerate(pages, 1):
        watcher.report("Drawing the driver's sheet", (number - 1) / len(pages))
        if number > 1:
            new_page()
        paint_page()
        footer = QRectF(CONTENT.left(), CONTENT.bottom() + 12, CONTENT.width(), 14)
        about = f"{scene.project.network.name} · {credit(shapes.route)}"
        FINE.line(painter, footer.adjusted(0, 0, -110, 0), about)
        MUTED.line(painter, footer, f"Page {number} of {len(pages)}", RIGHT)


class _Sheet:
    """Laid out before it is painted, since every page names how many there are."""

    def __init__(self, painter: QPainter, scene: Scene, shapes: RouteShapes) -> None:
        self._painter, self._scene, self._shapes = painter, scene, shapes
        self._route = route = shapes.route
        self._room = QSizeF(CONTENT.width(), CONTENT.height() - PAGE_HEADING_PX - PART_KEY_PX)
        width, rows = column_width(CONTENT.width()), itinerary(route)
        blocks = [row_block(painter, row, width) for row in rows]
        self._parts = split(rows, blocks, shapes, self._room)
        self._notes = note_blocks(painter, route, cautions(route)[WARNINGS_ON_COVER:], width)

    def pages(self) -> list[Callable[[], None]]:
        parts = (partial(self._part, *numbered) for numbered in enumerate(self._parts, 1))
        notes = (partial(self._note_page, blocks) for blocks in _by_page(self._notes))
        return [self._cover, *parts, *notes]

    def _cover(self) -> None:
        """Filled from both ends. The map gets what is left."""
        painter, rect = self._painter, QRectF(CONTENT)
        rect.setTop(paint_heading(painter, rect, self._route))
        for block in reversed(self._cover_warnings()):
            block.paint(painter, _cut_foot(rect, block.height))
        if has_profile(self._route):
            paint_profile(painter, _cut_foot(rect, PROFILE_PX).adjusted(0, 6, 0, -4), self._route)
        entries = legend_entries(self._scene)
        if len(self._parts) > 1:
            entries.append(Entry("Part", lambda painter, at: badge(painter, at, "1")))
        key = _cut_foot(rect, key_height(entries, rect.width()) + 8)
        paint_key(painter, key.adjusted(0, 5, 0, 0), entries)
        paint_overview(painter, rect, self._scene, self._shapes, self._parts)

    def _cover_warnings(self) -> list[Block]:
        texts = cautions(self._route)[:WARNINGS_ON_COVER]
        if self._notes:
            texts.append(f"See also page {len(self._parts) + 2}: {self._notes_title().lower()}.")
        return [paragraph(self._painter, WARNING, text, CONTENT.width(), 4) for text in texts]

    def _part(self, number: int, part: Part) -> None:
        painter, track = self._painter, self._route.track
        start_m, end_m = track.distance_m[track.step_starts[[part.first_step, part.last_step]]]
        stretch = f"From {format_length(start_m)} to {format_length(end_m)}"
        rect = self._titled(f"Part {number} of {len(self._parts)}", stretch)
        view = part.view(self._shapes, self._room)
        paint_detail(painter, rect.topLeft(), self._scene, self._shapes, part, view)
        rect.setTop(rect.top() + view.height)
        paint_key(painter, rect.adjusted(0, 4, 0, 0), PART_KEY)
        paint_columns(painter, rect.translated(QPointF(0, PART_KEY_PX)), part.blocks)

    def _note_page(self, blocks: Sequence[Block]) -> None:
        aside = "These streets are not collected" if self._route.unreachable else ""
        paint_columns(self._painter, self._titled(self._notes_title(), aside), blocks)

    def _notes_title(self) -> str:
        if len(cautions(self._route)) <= WARNINGS_ON_COVER:
            return "Streets out of reach"
        return "More warnings" + (", and streets out of reach" if self._route.unreachable else "")

    def _titled(self, title: str, aside: str) -> QRectF:
        """Paint a page's heading, and return the room below it."""
        line = QRectF(CONTENT.left(), CONTENT.top(), CONTENT.width(), PAGE_HEADING_PX - 6)
        HEADING.line(self._painter, line, title)
        MUTED.line(self._painter, line, aside, RIGHT)
        return CONTENT.adjusted(0, PAGE_HEADING_PX, 0, 0)


def _cut_foot(rect: QRectF, height: float) -> QRectF:
    """Shorten `rect`, and return the strip that it lost."""
    rect.setBottom(rect.bottom() - height)
    return QRectF(rect.left(), rect.bottom(), rect.width(), height)


def _by_page(blocks: Sequence[Block]) -> Iterator[Sequence[Block]]:
    while blocks:
        count = count_fitting(blocks, CONTENT.height() - PAGE_HEADING_PX)
        yield blocks[:count]
        blocks = blocks[count:]
