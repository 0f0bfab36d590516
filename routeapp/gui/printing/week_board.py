"""The board of trucks by days, and its summary, in blocks as wide as the page."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from routeapp.gui.look.theme import LIGHT, blend
from routeapp.gui.map.paint import pen
from routeapp.gui.map.scene import Scene
from routeapp.gui.printing.blocks import PageBlock
from routeapp.gui.printing.text import MUTED, STRONG, Style
from routeapp.gui.week.descriptions import shift_start
from routeapp.gui.week.focus import EVERYTHING, Focus
from routeapp.project.calendar.clock import has_a_clock
from routeapp.project.week import cycle_of
from routeapp.route.reports.board import board, working_days
from routeapp.route.reports.round_words import (
    has_days,
    has_fractions,
    has_names,
    has_shifts,
    has_weeks,
    round_times,
    short_week,
    type_name,
)
from routeapp.route.route import Route, Shift
from routeapp.words import tr, tr_plural
from routeapp.words.quantities import (
    format_duration,
    format_length,
    format_load,
    format_weekday,
)

TRUCKS_PX = 108
HEADINGS_PX = 20
LINE_PX = 13
PADDING_PX = 4
STRIPE_PX = 4
CARD = Style(10)
_BETWEEN = " · "


class _Card(NamedTuple):
    """One round on the board."""

    lines: list[str]
    colour: str

    @property
    def height(self) -> float:
        return len(self.lines) * LINE_PX + 2 * PADDING_PX


def needs_a_board(route: Route) -> bool:
    """Tell whether a route's rounds differ in more than a plain table of trucks can say."""
    project = route.project
    has_types = bool(project.settings.fleet.types)
    has_more = (
        has_days(route)
        or has_shifts(route)
        or has_fractions(route)
        or has_names(route)
        or has_types
        or has_a_clock(project)
    )
    return len(route.shifts) > 1 and has_more


def board_blocks(
    scene: Scene, route: Route, width: float, first_pages: Sequence[int] = ()
) -> list[PageBlock]:
    """Return the days' names, and then a row for each truck.

    Each round gives the number of its first page, if `first_pages` has it.
    """
    columns = _columns(route)
    cards = []
    for index, round_route in enumerate(route.by_truck):
        facts = [
            *_facts(round_route),
            *(tr("page {page}", page=page) for page in first_pages[index : index + 1]),
        ]
        name = round_route.round_key.name
        cards.append(_card(facts, scene.round_colour(index), width, len(columns), name))
    blocks = [_headings(columns)]
    for truck, by_day in board(route).items():
        own = [index for cell in by_day for index in cell]
        cells = [
            [cards[index] for index in own if focus.holds(route.shifts[index].round_key)]
            for focus in columns
        ]
        blocks.append(
            _row(tr("Truck {truck}", truck=truck), type_name(route.project, truck), cells)
        )
    return blocks


def summary_blocks(route: Route, width: float) -> list[PageBlock]:
    """Sum up each day of a board that is too large to show: by week, by shift or else as one."""
    columns, round_keys = _columns(route), [shift.round_key for shift in route.shifts]
    fleet, rows = route.project.settings.fleet, [(EVERYTHING, tr("All trucks"), "")]
    if has_weeks(route):
        rows = [
            (Focus(week=week), tr("Week {week}", week=week), "") for week in cycle_of(round_keys)
        ]
    elif has_shifts(route) and has_days(route):
        rows = [
            (
                Focus(shift=shift),
                tr("Shift {shift}", shift=shift),
                tr("from {time}", time=shift_start(fleet, shift)),
            )
            for shift in sorted({round_key.shift for round_key in round_keys})
        ]
    blocks = [_headings(columns)]
    for focus, title, remark in rows:
        own = [shift for shift in route.shifts if focus.holds(shift.round_key)]
        by_column = (
            [shift for shift in own if column.holds(shift.round_key)] for column in columns
        )
        cells = [
            [_card(_sums(shifts), LIGHT.muted, width, len(columns))] if shifts else []
            for shifts in by_column
        ]
        blocks.append(_row(title, remark, cells))
    return blocks


def _columns(route: Route) -> dict[Focus, str]:
    """Return the days with their names or, in a plan for one day, the shifts."""
    if has_days(route):
        return {Focus(day=day): format_weekday(day) for day in working_days(route)}
    if has_shifts(route):
        shifts = sorted({shift.round_key.shift for shift in route.shifts})
        return {Focus(shift=shift): tr("Shift {shift}", shift=shift) for shift in shifts}
    return {EVERYTHING: ""}


def _headings(columns: dict[Focus, str]) -> PageBlock:
    names = list(columns.values())
    return PageBlock(HEADINGS_PX if any(names) else 0, partial(_paint_headings, names))


def _card(facts: Sequence[str], colour: str, page_px: float, columns: int, name: str = "") -> _Card:
    """Make a card, whose first line is the round's own name if it has one."""
    width = (page_px - TRUCKS_PX) / columns - STRIPE_PX - 3 * PADDING_PX
    lead = [CARD.shortened(name, width + PADDING_PX)] if name else []
    return _Card([*lead, *_in_lines(facts, width)], colour)


def _row(title: str, remark: str, cells: Sequence[Sequence[_Card]]) -> PageBlock:
    tallest = max(sum(card.height + 2 for card in cell) for cell in cells)
    height = max(tallest + 3, (2 if remark else 1) * LINE_PX + 2 * PADDING_PX + 4)
    return PageBlock(height, partial(_paint_row, title, remark, cells))


def _facts(round_route: Route) -> list[str]:
    round_key, times = round_route.round_key, round_times(round_route)
    facts = (
        round_key.week and tr("Week {week}", week=short_week(round_key)),
        round_key.fraction,
        times.span if times else format_duration(round_route.duration_s),
        format_load(sum(trip.load_kg for trip in round_route.trips)),
        format_length(round_route.length_m),
    )
    return [fact for fact in facts if fact]


def _sums(shifts: Sequence[Shift]) -> list[str]:
    trucks = len({shift.round_key.truck for shift in shifts})
    rounds = tr_plural("{count:,} round", "{count:,} rounds", count=len(shifts))
    facts = (
        tr_plural("{count:,} truck", "{count:,} trucks", count=trucks),
        rounds if len(shifts) > trucks else "",
        tr("{hours:,.1f} h", hours=sum(shift.duration_s for shift in shifts) / 3600),
        format_load(sum(trip.load_kg for shift in shifts for trip in shift.trips)),
        format_length(sum(shift.length_m for shift in shifts)),
    )
    return [fact for fact in facts if fact]


def _in_lines(facts: Sequence[str], width: float) -> list[str]:
    """Join the facts into lines, with as many on each as fit."""
    lines = [facts[0]]
    for fact in facts[1:]:
        if CARD.width(longer := lines[-1] + _BETWEEN + fact) <= width:
            lines[-1] = longer
        else:
            lines.append(fact)
    return lines


def _day_cells(rect: QRectF, days: int) -> list[QRectF]:
    width = (rect.width() - TRUCKS_PX) / days
    lefts = (rect.left() + TRUCKS_PX + day * width for day in range(days))
    return [QRectF(left, rect.top(), width - PADDING_PX, rect.height()) for left in lefts]


def _paint_headings(names: Sequence[str], painter: QPainter, rect: QRectF) -> None:
    for name, cell in zip(names, _day_cells(rect, len(names)), strict=True):
        STRONG.line(painter, cell, name)


def _paint_row(
    title: str, remark: str, cells: Sequence[Sequence[_Card]], painter: QPainter, rect: QRectF
) -> None:
    painter.setPen(pen(LIGHT.border, 0.6))
    painter.drawLine(rect.topLeft(), rect.topRight())
    name = QRectF(rect.left(), rect.top() + 2 + PADDING_PX, TRUCKS_PX - PADDING_PX, LINE_PX)
    STRONG.line(painter, name, title)
    MUTED.line(painter, name.translated(0, LINE_PX + 1), remark)
    for cards, cell in zip(cells, _day_cells(rect, len(cells)), strict=True):
        top = cell.top() + 2
        for card in cards:
            _paint_card(painter, QRectF(cell.left(), top, cell.width(), card.height), card)
            top += card.height + 2


def _paint_card(painter: QPainter, rect: QRectF, card: _Card) -> None:
    painter.fillRect(rect, QColor(blend(card.colour, LIGHT.panel, 0.88)))
    painter.fillRect(QRectF(rect.left(), rect.top(), STRIPE_PX, rect.height()), QColor(card.colour))
    line = rect.adjusted(STRIPE_PX + PADDING_PX, PADDING_PX, 0, 0)
    line.setHeight(LINE_PX)
    for number, text in enumerate(card.lines):
        CARD.line(painter, line.translated(0, number * LINE_PX), text)
