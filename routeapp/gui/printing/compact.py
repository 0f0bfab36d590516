"""The compact sheet: one round's streets and turns in three columns, with no maps."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from routeapp.gui.look.icons import icon_image
from routeapp.gui.look.theme import LIGHT, blend
from routeapp.gui.map.overlays.legend import LegendEntry
from routeapp.gui.map.paint import pen
from routeapp.gui.printing.blocks import PageBlock, paint_stack, stack_height
from routeapp.gui.printing.front_page import WARNING
from routeapp.gui.printing.heading import name_cut_from_title
from routeapp.gui.printing.maps import LEGEND_ROW_PX, paint_legend_rows
from routeapp.gui.printing.marks import stop_dot
from routeapp.gui.printing.notes import paragraph
from routeapp.gui.printing.page import BELOW_HEADING, CONTENT, Page, paint_page_heading
from routeapp.gui.printing.rows import ROW_COLOURS
from routeapp.gui.printing.text import BODY, RIGHT, Style, isolated, unbroken
from routeapp.route.directions.instructions import Instruction, instructions
from routeapp.route.directions.manoeuvres import ManoeuvreKind
from routeapp.route.reports.round_words import round_times, type_name
from routeapp.route.route import Route
from routeapp.words import Listing, Message, in_words, tr, tr_plural
from routeapp.words.quantities import format_duration, format_length, format_load

COLUMNS = 3
GUTTER_PX = 12
COLUMN_PX = (CONTENT.width() - (COLUMNS - 1) * GUTTER_PX) / COLUMNS
LINE_PX = 14
TIME_PX = 32
ICON_PX = 13
DISTANCE_PX = 42
BAR_PX = 3
MOST_STOPS_IN_A_LINE = 8
PLAIN = Style(10)
COLLECTING = Style(10, bold=True)
ASIDE = Style(10, LIGHT.muted)
_SHADE = blend(LIGHT.kerbside, LIGHT.panel, 0.9)


class _Line(NamedTuple):
    turn: ManoeuvreKind | None
    """None for stops."""
    time: str
    text: str
    distance: str = ""
    is_collecting: bool = False
    lifts: str = ""


class CompactPages:
    """One round's compact sheet.

    `round_name` is empty for a lone truck. `painter` only measures the text.
    """

    def __init__(self, painter: QPainter, route: Route, round_name: str = "") -> None:
        self._painter, self._route = painter, route
        self._title = " · ".join(filter(None, [in_words(round_name), route.project.network.name]))
        self._blocks = [_block(painter, line) for line in _lines(route)]

    def pages(self, warnings: Sequence[str]) -> list[Page]:
        """Lay out the pages. The first begins with the round's figures, `warnings` and a legend."""
        texts = [(BODY, _figures(self._route)), *((WARNING, text) for text in warnings)]
        lead = [
            paragraph(self._painter, style, text, CONTENT.width(), space_above=2)
            for style, text in texts
        ]
        lead.append(PageBlock(LEGEND_ROW_PX + 4, self._paint_legend))
        sheets: list[tuple[list[PageBlock], list[list[PageBlock]]]] = []
        blocks = self._blocks
        while blocks:
            above = [] if sheets else lead
            columns = _in_columns(blocks, BELOW_HEADING.height() - stack_height(above))
            sheets.append((above, columns))
            blocks = blocks[sum(map(len, columns)) :]
        return [
            partial(
                self._paint,
                tr("List {number} of {total}", number=number, total=len(sheets)),
                above,
                columns,
            )
            for number, (above, columns) in enumerate(sheets, 1)
        ]

    def _paint(
        self,
        aside: str,
        above: Sequence[PageBlock],
        columns: Sequence[Sequence[PageBlock]],
        painter: QPainter,
    ) -> None:
        paint_page_heading(painter, self._title, aside)
        paint_stack(painter, BELOW_HEADING, above)
        top = BELOW_HEADING.top() + stack_height(above)
        for number, column in enumerate(columns):
            left = CONTENT.left() + number * (COLUMN_PX + GUTTER_PX)
            paint_stack(painter, QRectF(left, top, COLUMN_PX, 0), column)

    def _paint_legend(self, painter: QPainter, rect: QRectF) -> None:
        def turn(painter: QPainter, at: QPointF) -> None:
            _paint_icon(painter, at - QPointF(ICON_PX, ICON_PX) / 2, "left")

        def band(painter: QPainter, at: QPointF) -> None:
            _paint_band(painter, QRectF(at.x() - 10, at.y() - 6, 20, 12))

        entries = [LegendEntry(tr("Turn on to this street, then drive so far"), turn)]
        if any(step.kerbside for step in self._route.steps):
            entries.append(LegendEntry(in_words(Message("collect-at-kerb")), band))
        if self._route.stops:
            entries.append(LegendEntry(tr("Stop, so far after the turn"), stop_dot))
        paint_legend_rows(painter, rect.translated(0, 2), entries)


def _figures(route: Route) -> str:
    times = round_times(route)
    figures = [times.in_words if times else format_duration(route.duration_s)]
    figures.append(format_length(route.length_m))
    if route.shifts:
        figures[:0] = [
            isolated(name_cut_from_title(route)),
            type_name(route.project, route.round_key.truck),
        ]
        load = format_load(sum(trip.load_kg for trip in route.trips))
        figures.append(
            tr_plural(
                "{load} in {count:,} trip",
                "{load} in {count:,} trips",
                count=len(route.trips),
                load=load,
            )
        )
    if route.stops:
        figures.append(tr_plural("{count:,} stop", "{count:,} stops", count=len(route.stops)))
    return " · ".join(filter(None, figures))


def _in_columns(blocks: Sequence[PageBlock], height: float) -> list[list[PageBlock]]:
    """Fill one page's columns with as many of the first blocks as they hold."""
    columns: list[list[PageBlock]] = [[]]
    filled = 0.0
    for block in blocks:
        if columns[-1] and filled + block.height > height:
            if len(columns) == COLUMNS:
                break
            columns.append([])
            filled = 0.0
        columns[-1].append(block)
        filled += block.height
    return columns


def _lines(route: Route) -> Iterator[_Line]:
    for are_stops, rows in groupby(instructions(route), key=lambda row: row.turn is None):
        if are_stops:
            yield from _stop_lines(list(rows))
        else:
            yield from (_turn_line(route, row) for row in rows)


def _turn_line(route: Route, row: Instruction) -> _Line:
    """Return a turn's line, which has only the street where the arrow says the rest."""
    text = row.text
    if row.onto and row.turn != "depart":
        step = route.steps[row.steps_before]
        is_mini_roundabout = row.turn == "roundabout" and not row.onto.exit_number
        if not (is_mini_roundabout or step.turn_round in ("reversing", "map-edge")):
            text = row.onto.street
            if step.hours:
                text = tr("{street} ({hours})", street=text, hours=step.hours)
            if row.onto.exit_number:
                text = tr("Exit {number}: {street}", number=row.onto.exit_number, street=text)
    return _Line(
        turn=row.turn,
        time=row.time,
        text=text,
        distance=format_length(row.distance_m) if row.distance_m else "",
        is_collecting=row.kerbside,
        lifts=row.lifts,
    )


def _stop_lines(rows: list[Instruction]) -> Iterator[_Line]:
    """Yield the lines of stops that follow one another. They share one unless they lift points."""
    size = 1 if any(row.lifts for row in rows) else MOST_STOPS_IN_A_LINE
    for first in range(0, len(rows), size):
        run = rows[first : first + size]
        yield _Line(None, run[0].time, _stops_in_words(run), lifts=run[0].lifts)


def _stops_in_words(stops: Sequence[Instruction]) -> str:
    """Number some stops, and say how far after the last turn each is."""
    distances = Listing(tuple(unbroken(format_length(stop.distance_m)) for stop in stops))
    first, last = stops[0].number, stops[-1].number
    if len(stops) == 1:
        return tr("Stop {number} at {distance}", number=first, distance=distances)
    return tr("Stops {first}–{last} at {distances}", first=first, last=last, distances=distances)


def _text_from_px(line: _Line) -> float:
    return BAR_PX + 2 + (TIME_PX if line.time else 0) + ICON_PX + 3


def _text_px(line: _Line) -> float:
    return COLUMN_PX - _text_from_px(line) - (DISTANCE_PX if line.distance else 0)


def _style(line: _Line) -> Style:
    """Return bold for work and pauses, so that they also stand out in black and white."""
    return COLLECTING if line.is_collecting or line.turn in ROW_COLOURS else PLAIN


def _block(painter: QPainter, line: _Line) -> PageBlock:
    text_px = _style(line).height(painter, _text_px(line), line.text)
    lifts_px = PLAIN.height(painter, COLUMN_PX - _text_from_px(line), line.lifts)
    height = max(text_px + (lifts_px if line.lifts else 0) + 2, LINE_PX)
    return PageBlock(height, partial(_paint_line, line, text_px))


def _paint_line(line: _Line, text_px: float, painter: QPainter, rect: QRectF) -> None:
    if line.turn in ROW_COLOURS:
        painter.fillRect(rect, QColor(ROW_COLOURS[line.turn]))
    elif line.is_collecting:
        _paint_band(painter, rect)
    first_line = QRectF(rect.left() + BAR_PX + 2, rect.top(), rect.width() - BAR_PX - 3, LINE_PX)
    ASIDE.line(painter, first_line, line.time)
    words = rect.adjusted(_text_from_px(line), 1, 0, 0)
    icon = QPointF(words.left() - ICON_PX - 3, rect.top() + 0.5)
    if line.turn:
        painter.setPen(pen(LIGHT.border, 0.5))
        painter.drawLine(rect.topLeft(), rect.topRight())
        _paint_icon(painter, icon, line.turn)
    else:
        stop_dot(painter, icon + QPointF(ICON_PX, ICON_PX) / 2)
    text = QRectF(words.left(), words.top(), _text_px(line), text_px)
    _style(line).paragraph(painter, text, line.text)
    PLAIN.line(painter, first_line, line.distance, RIGHT)
    if line.lifts:
        PLAIN.paragraph(painter, words.adjusted(0, text_px, 0, 0), line.lifts)


def _paint_icon(painter: QPainter, corner: QPointF, turn: ManoeuvreKind) -> None:
    image = icon_image(f"turn-{turn}", LIGHT.text, 6 * ICON_PX)
    painter.drawImage(QRectF(corner.x(), corner.y(), ICON_PX, ICON_PX), image)


def _paint_band(painter: QPainter, rect: QRectF) -> None:
    painter.fillRect(rect, QColor(_SHADE))
    painter.fillRect(QRectF(rect.left(), rect.top(), BAR_PX, rect.height()), QColor(LIGHT.kerbside))
