"""Quick painting of lines, symbols and text from arrays."""

import numpy as np
from PySide6.QtCore import QByteArray, QDataStream, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen

from routeapp.arrays import Bools, Floats, Ints
from routeapp.gui.app.ui_priority import wait_for_ui
from routeapp.gui.look.theme import Theme
from routeapp.gui.map.shapes.lines import Lines
from routeapp.gui.map.viewport import Viewport

POINTS_PER_CALL = 200
"""Qt holds Python's lock while it paints, so long calls on a worker would stall the window."""
MOST_ROUNDED_LINES = 1500
"""Round ends take Qt seven times as long as square ones, and show only from close by."""
_ELEMENT = np.dtype([("is_line", ">i4"), ("xy", ">f8", 2)])


def pen(colour: str | QColor, width: float, dashes: tuple[float, ...] = ()) -> QPen:
    """Make a pen with round joins. `dashes` are lengths of line and gap, in widths of the pen."""
    result = QPen(QColor(colour), width)
    result.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    result.setCapStyle(Qt.PenCapStyle.FlatCap if dashes else Qt.PenCapStyle.RoundCap)
    if dashes:
        result.setDashPattern(list(dashes))
    return result


def font(size_px: int, bold: bool = False) -> QFont:
    """Make a font sized in pixels, so that text is in proportion to the map on paper too."""
    result = QFont()
    result.setPixelSize(size_px)
    result.setBold(bold)
    return result


def path_of(pixels: Floats, starts: Bools | None = None) -> QPainterPath:
    """Join pixels into a path, which begins a new line at each of `starts`.

    It is read from Qt's stream format, which spares one Python call for each point.
    """
    elements = np.empty(len(pixels), dtype=_ELEMENT)
    elements["is_line"] = True if starts is None else ~starts
    elements["is_line"][:1] = False
    elements["xy"] = pixels
    data = QByteArray(len(pixels).to_bytes(4, "big") + elements.tobytes() + bytes(8))
    path = QPainterPath()
    QDataStream(data) >> path
    return path


def stroke(painter: QPainter, view: Viewport, lines: Lines, chosen: Bools, *pens: QPen) -> None:
    """Draw those of the chosen lines that are in view, once with each pen."""
    visible = np.flatnonzero(chosen & lines.touching(view.grown(10).box))
    if not len(visible):
        return
    xy, starts = lines.gather(visible)
    pixels, starts = _thinned(view.to_screen(xy), starts)
    paths = [
        path_of(pixels[at : at + POINTS_PER_CALL + 1], starts[at : at + POINTS_PER_CALL + 1])
        for at in range(0, len(pixels), POINTS_PER_CALL)
    ]
    for line in map(QPen, pens):
        if len(visible) > MOST_ROUNDED_LINES or line.widthF() < 2:
            line.setJoinStyle(Qt.PenJoinStyle.BevelJoin)
            if line.isSolid():
                line.setCapStyle(Qt.PenCapStyle.SquareCap)
        for path in paths:
            wait_for_ui()
            painter.strokePath(path, line)


def segments(painter: QPainter, starts: Floats, ends: Floats, line: QPen) -> None:
    """Draw a straight line from each pixel of `starts` to its own in `ends`."""
    pixels = np.stack([starts, ends], axis=1).reshape(-1, 2)
    for at in range(0, len(pixels), POINTS_PER_CALL):
        some = pixels[at : at + POINTS_PER_CALL]
        wait_for_ui()
        painter.strokePath(path_of(some, np.arange(len(some)) % 2 == 0), line)


def dots(painter: QPainter, pixels: Floats, radius: float, colour: str) -> None:
    """Draw a dot at each pixel, as a line of next to no length with round ends."""
    segments(painter, pixels, pixels + 0.01, pen(colour, 2 * radius))


def _thinned(pixels: Floats, starts: Bools) -> tuple[Floats, Bools]:
    """Drop the inner points of lines that fall next to the point before."""
    cells = np.floor(pixels / 2)
    keep = starts | np.roll(starts, -1) | (cells != np.roll(cells, 1, axis=0)).any(axis=1)
    return pixels[keep], starts[keep]


def spread_out(view: Viewport, xy: Floats, spacing_px: float) -> Ints:
    """Return the indices of the points in view, less those that crowd an earlier one.

    Panning keeps the same choice.
    """
    visible = np.flatnonzero(view.shows(xy))
    # Two grids, half a cell apart, also catch most neighbours across a cell's edge.
    for shift in (0, 0.5):
        cells = np.floor(xy[visible] * view.scale / spacing_px + shift).astype(np.int64)
        visible = visible[np.sort(np.unique((cells[:, 0] << 32) + cells[:, 1], True)[1])]
    return visible


def arrowheads(
    painter: QPainter, pixels: Floats, headings: Floats, size: float, fill: str, edge: str
) -> None:
    outline = size * np.array([(1, 0), (-0.7, 0.78), (-0.7, -0.78), (1, 0)])
    sideways = headings[:, ::-1] * np.array([-1, 1])
    corners = (
        pixels[:, None] + outline[:, :1] * headings[:, None] + outline[:, 1:] * sideways[:, None]
    )
    rim = pen(edge, 1.4)
    rim.setJoinStyle(Qt.PenJoinStyle.BevelJoin)
    for at in range(0, len(corners), 40):
        points = corners[at : at + 40].reshape(-1, 2)
        path = path_of(points, np.arange(len(points)) % len(outline) == 0)
        path.setFillRule(Qt.FillRule.WindingFill)
        wait_for_ui()
        painter.strokePath(path, rim)
        painter.fillPath(path, QColor(fill))


def disc(painter: QPainter, at: QPointF, radius: float, fill: str, rim: QPen) -> None:
    wait_for_ui()
    painter.setPen(rim)
    painter.setBrush(QColor(fill))
    painter.drawEllipse(at, radius, radius)


def card(painter: QPainter, rect: QRectF, theme: Theme, radius: float = 8) -> None:
    painter.setPen(pen(theme.border, 1))
    painter.setBrush(QColor(theme.panel))
    painter.drawRoundedRect(rect.adjusted(0.5, 0.5, -0.5, -0.5), radius, radius)


def tag(painter: QPainter, centre: QPointF, text: str, fill: str, ink: str) -> None:
    """Draw a short text on a pill."""
    painter.setFont(font(11, bold=True))
    rect = QRectF(0, 0, max(QFontMetricsF(painter.font()).horizontalAdvance(text) + 10, 18), 18)
    rect.moveCenter(centre)
    painter.setPen(pen(ink, 1.2))
    painter.setBrush(QColor(fill))
    painter.drawRoundedRect(rect, 9, 9)
    painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, text)
