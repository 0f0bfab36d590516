"""The tables of a truck's trips and of a fleet's trucks. Each cell says what it is."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from routeapp.gui.look.theme import LIGHT
from routeapp.gui.map.paint import pen
from routeapp.gui.printing.columns import PageBlock
from routeapp.gui.printing.text import RIGHT, SMALL, STRONG
from routeapp.route.reports.summary import trip_headings, trip_rows
from routeapp.route.route import Route
from routeapp.words.quantities import format_duration, format_length, format_load

ROW_PX = 20


def trip_table(truck: Route) -> list[PageBlock]:
    """The page's heading has the truck, the day and the fraction."""
    blocks = []
    for row in trip_rows(truck):
        cells = dict(zip(trip_headings(truck), row, strict=True))
        time = f"{cells['From']}–{cells['To']}" if "From" in cells else cells["Time"]
        blocks.append(_row(f"Trip {cells['Trip']}", [cells["Load"], cells["Distance"], time]))
    return blocks


def truck_table(fleet: Route, first_pages: Sequence[int]) -> list[PageBlock]:
    """`first_pages` are those of the trucks' own sheets, if these are in the same file."""
    return [
        _row(
            f"Truck {shift.round_key.truck}",
            [
                format_load(sum(trip.load_kg for trip in shift.trips)),
                format_length(shift.length_m),
                format_duration(shift.duration_s),
                *(f"page {page}" for page in first_pages[index : index + 1]),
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
