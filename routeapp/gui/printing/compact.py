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
from routeapp.gui.printing.columns import PageBlock, paint_stack, stack_height
from routeapp.gui.printing.front_page import WARNING
from routeapp.gui.printing.maps import KEY_ROW_PX, paint_key
from routeapp.gui.printing.marks import stop_dot
from routeapp.gui.printing.notes import paragraph
from routeapp.gui.printing.page import BELOW_HEADING, CONTENT, Page, paint_page_heading
from routeapp.gui.printing.rows import GROUNDS
from routeapp.gui.printing.text import BODY, RIGHT, Style
from routeapp.route.directions.instructions import COLLECT, Instruction, instructions
from routeapp.route.directions.lift_words import stop_in_words
from routeapp.route.directions.narrator import Kind
from routeapp.route.reports.round_words import round_times, type_name
from routeapp.route.route import Route
from routeapp.words.quantities import counted, format_duration, format_length, format_load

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
    turn: Kind | None
    """None for stops."""
    time: str
    text: str
    distance: str = ""
    is_collecting: bool = False
    lifts: str = ""


class CompactPages:
    """`truck` is its name in a fleet, or empty. `painter` only measures the text."""

    def __init__(self, painter: QPainter, route: Route, truck: str = "") -> None:
        self._painter, self._route = painter, route
        self._title = " · ".join(filter(None, [truck, route.project.network.name]))
        self._blocks = [_block(painter, line) for line in _lines(route)]

    def pages(self, warnings: Sequence[str]) -> list[Page]:
        texts = [(BODY, _figures(self._route)), *((WARNING, text) for text in warnings)]
        lead = [paragraph(self._painter, *each, CONTENT.width(), space_above=2) for each in texts]
        lead.append(PageBlock(KEY_ROW_PX + 4, self._paint_key))
        sheets: list[tuple[list[PageBlock], list[list[PageBlock]]]] = []
        blocks = self._blocks
        while blocks:
            above = [] if sheets else lead
            columns = _in_columns(blocks, BELOW_HEADING.height() - stack_height(above))
            sheets.append((above, columns))
            blocks = blocks[sum(map(len, columns)) :]
        return [
            partial(self._paint, f"List {number} of {len(sheets)}", above, columns)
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

    def _paint_key(self, painter: QPainter, rect: QRectF) -> None:
        def turn(painter: QPainter, at: QPointF) -> None:
            _paint_icon(painter, at - QPointF(ICON_PX, ICON_PX) / 2, "left")

        def band(painter: QPainter, at: QPointF) -> None:
            _paint_band(painter, QRectF(at.x() - 10, at.y() - 6, 20, 12))

        entries = [LegendEntry("Turn on to this street, then drive so far", turn)]
        if any(step.kerbside for step in self._route.steps):
            entries.append(LegendEntry(COLLECT, band))
        if self._route.stops:
            entries.append(LegendEntry("Stop, so far after the turn", stop_dot))
        paint_key(painter, rect.translated(0, 2), entries)


def _figures(route: Route) -> str:
    times = round_times(route)
    figures = [times.in_words if times else format_duration(route.duration_s)]
    figures.append(format_length(route.length_m))
    if route.shifts:
        figures.insert(0, type_name(route.project, route.round_key.truck))
        load = format_load(sum(trip.load_kg for trip in route.trips))
        figures.append(f"{load} in {counted(len(route.trips), 'trip')}")
    if route.stops:
        figures.append(counted(len(route.stops), "stop"))
    return " · ".join(filter(None, figures))


def _in_columns(blocks: Sequence[PageBlock], height: float) -> list[list[PageBlock]]:
    """As many of the first blocks as a page's columns hold."""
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
            yield from _stop_lines(route, list(rows))
        else:
            yield from (_turn_line(route, row) for row in rows)


def _turn_line(route: Route, row: Instruction) -> _Line:
    """Only the street, where the arrow says the rest."""
    text = row.text
    if row.onto and row.turn != "depart":
        step = route.steps[row.steps_before]
        is_a_mini = row.turn == "roundabout" and not row.onto.exit_number
        if not (is_a_mini or step.turn_round in ("reversing", "map-edge")):
            way_out = f"Exit {row.onto.exit_number}: " if row.onto.exit_number else ""
            text = way_out + row.onto.street + (f" ({step.hours})" if step.hours else "")
    return _Line(
        turn=row.turn,
        time=row.time,
        text=text,
        distance=format_length(row.distance_m) if row.distance_m else "",
        is_collecting=bool(row.at_the_kerb),
        lifts="" if row.at_the_kerb == COLLECT else row.at_the_kerb,
    )


def _stop_lines(route: Route, rows: list[Instruction]) -> Iterator[_Line]:
    """Stops that follow one another share a line, unless they have points to lift."""
    lifts = [stop_in_words(route, route.stops[row.number - route.first_stop]) for row in rows]
    size = 1 if any(lifts) else MOST_STOPS_IN_A_LINE
    for first in range(0, len(rows), size):
        run = rows[first : first + size]
        name = f"Stops {run[0].number}–{run[-1].number}" if run[1:] else f"Stop {run[0].number}"
        lengths = (format_length(row.distance_m).replace(" ", "\N{NO-BREAK SPACE}") for row in run)
        yield _Line(None, run[0].time, f"{name} at {', '.join(lengths)}", lifts=lifts[first])


def _text_from_px(line: _Line) -> float:
    return BAR_PX + 2 + TIME_PX * bool(line.time) + ICON_PX + 3


def _text_px(line: _Line) -> float:
    return COLUMN_PX - _text_from_px(line) - DISTANCE_PX * bool(line.distance)


def _style(line: _Line) -> Style:
    """Bold, so that the work also stands out in black and white."""
    return COLLECTING if line.is_collecting or line.turn in GROUNDS else PLAIN


def _block(painter: QPainter, line: _Line) -> PageBlock:
    text_px = _style(line).height(painter, _text_px(line), line.text)
    lifts_px = PLAIN.height(painter, COLUMN_PX - _text_from_px(line), line.lifts)
    height = max(text_px + lifts_px * bool(line.lifts) + 2, LINE_PX)
    return PageBlock(height, partial(_paint_line, line, text_px))


def _paint_line(line: _Line, text_px: float, painter: QPainter, rect: QRectF) -> None:
    if line.turn in GROUNDS:
        painter.fillRect(rect, QColor(GROUNDS[line.turn]))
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


def _paint_icon(painter: QPainter, corner: QPointF, turn: Kind) -> None:
    image = icon_image(f"turn-{turn}", LIGHT.text, 6 * ICON_PX)
    painter.drawImage(QRectF(corner.x(), corner.y(), ICON_PX, ICON_PX), image)


def _paint_band(painter: QPainter, rect: QRectF) -> None:
    painter.fillRect(rect, QColor(_SHADE))
    painter.fillRect(QRectF(rect.left(), rect.top(), BAR_PX, rect.height()), QColor(LIGHT.kerbside))
