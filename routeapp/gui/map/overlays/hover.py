"""The street under the pointer, and a card of its facts."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from routeapp.gui.look.theme import Theme, translucent
from routeapp.gui.map.paint import card, font, path_of, pen
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.streets.descriptions import access_warning, cost_lines, outcome, outline, title_of
from routeapp.gui.week.descriptions import visit_lines
from routeapp.words import in_words

ROW_PX = 18
WIDEST_PX = 380


def hover_lines(scene: Scene, street: int) -> list[str]:
    shapes = (scene.route.whole or scene.route) if scene.route and not scene.outdated else None
    lines = [
        title_of(scene.project.network.streets[street]),
        outline(scene.project, scene.facts, street),
        *cost_lines(scene.project, scene.facts, street),
        access_warning(scene.facts, street),
        outcome(shapes.route if shapes else None, street),
        *visit_lines(shapes.schedule if shapes else None, street),
    ]
    return [in_words(line) for line in lines if line]


def paint_hover(painter: QPainter, scene: Scene, view: Viewport, street: int, at: QPointF) -> None:
    theme = scene.theme
    shape = path_of(view.to_screen(scene.streets.lines.points(street)))
    painter.strokePath(shape, pen(translucent(theme.selected, 0.6), view.by_zoom(6, 9, 14)))
    paint_card(painter, theme, view, hover_lines(scene, street), at)


def paint_card(
    painter: QPainter, theme: Theme, view: Viewport, lines: list[str], at: QPointF
) -> None:
    """Paint lines of text on a card beside the pointer, with the first as its title."""
    fonts = [font(13, bold=True), *[font(12)] * (len(lines) - 1)]
    texts = [
        QFontMetricsF(face).elidedText(line, Qt.TextElideMode.ElideRight, WIDEST_PX)
        for face, line in zip(fonts, lines, strict=True)
    ]
    width = max(QFontMetricsF(f).horizontalAdvance(t) for f, t in zip(fonts, texts, strict=True))
    rect = QRectF(at.x() + 16, at.y() + 18, round(width) + 24, ROW_PX * len(lines) + 16)
    if rect.right() > view.width - 4:
        rect.moveRight(max(at.x() - 12, rect.width()))
    if rect.bottom() > view.height - 4:
        # It slides no further than it must: the notes at the top of the map would cover it.
        rect.moveBottom(view.height - 4)
    card(painter, rect, theme)
    for row, (face, text) in enumerate(zip(fonts, texts, strict=True)):
        painter.setFont(face)
        painter.setPen(QColor(theme.muted if row else theme.text))
        painter.drawText(QPointF(rect.left() + 12, rect.top() + 21 + row * ROW_PX), text)
