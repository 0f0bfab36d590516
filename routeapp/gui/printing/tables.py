"""The tables of a round's trips and of a fleet's trucks. Their cells need no headings."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from routeapp.gui.look.theme import LIGHT
from routeapp.gui.map.paint import pen
from routeapp.gui.printing.blocks import PageBlock
from routeapp.gui.printing.text import RIGHT, SMALL, STRONG
from routeapp.route.reports.trips import trip_figures
from routeapp.route.route import Route
from routeapp.words import tr
from routeapp.words.quantities import format_duration, format_length, format_load

ROW_PX = 20


def trip_table(route: Route) -> list[PageBlock]:
    """Return a row for each trip of one round. The page's heading has its truck and day."""
    blocks = []
    for figures in trip_figures(route):
        time = figures["time"].text
        if "from" in figures:
            time = tr("{start}–{end}", start=figures["from"].value, end=figures["to"].value)
        name = tr("Trip {trip}", trip=figures["trip"].value)
        blocks.append(_row(name, [figures["load"].text, figures["distance"].text, time]))
    return blocks


def truck_table(fleet: Route, first_pages: Sequence[int]) -> list[PageBlock]:
    """Return a row for each truck, with the number of its first page if `first_pages` has it."""
    return [
        _row(
            tr("Truck {truck}", truck=shift.round_key.truck),
            [
                format_load(sum(trip.load_kg for trip in shift.trips)),
                format_length(shift.length_m),
                format_duration(shift.duration_s),
                *(tr("page {page}", page=page) for page in first_pages[index : index + 1]),
            ],
        )
        for index, shift in enumerate(fleet.shifts)
    ]


def _row(name: str, figures: Sequence[str]) -> PageBlock:
    return PageBlock(ROW_PX, partial(_paint_row, name, figures))


def _paint_row(name: str, figures: Sequence[str], painter: QPainter, rect: QRectF) -> None:
    painter.setPen(pen(LIGHT.border, 0.6))
    painter.drawLine(rect.bottomLeft(), rect.bottomRight())
    STRONG.line(painter, rect, name)
    width = rect.width() / (len(figures) + 1)
    for place, figure in enumerate(figures, 1):
        cell = QRectF(rect.left() + place * width, rect.top(), width, rect.height())
        SMALL.line(painter, cell, figure, RIGHT)
