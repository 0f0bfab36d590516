"""A sign on each turn-round, by its kind. Those that a crew expects show only from close by."""

from collections.abc import Mapping

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter, QPainterPath

from routeapp.driving.turning.kinds import EXPECTED, TurnRound
from routeapp.gui.look.theme import Theme
from routeapp.gui.map.paint import disc, pen, spread_out
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport
from routeapp.words import translatable

EXPECTED_WITHIN_M_PER_PX = 1.5
SIGN_OFFSET = QPointF(11, -11)
"""Beside the junction, where there is often a stop."""
CAPTIONS: Mapping[TurnRound, str] = {
    "turning-place": translatable("Turning place"),
    "dead-end": translatable("Turn at a dead end"),
    "reversing": translatable("Reversing"),
    "junction": translatable("U-turn"),
    "median": translatable("U-turn round a median"),
    "map-edge": translatable("Turn at the map's edge"),
}


def paint_u_turns(painter: QPainter, scene: Scene, view: Viewport) -> None:
    if scene.route is None or scene.is_overview(view):
        return
    size, offset = view.by_zoom(0.6, 0.9, 1.1), SIGN_OFFSET * view.by_zoom(0, 0.6, 1.4)
    for kind, points in scene.route.turn_rounds.items():
        if kind not in EXPECTED or view.metres_per_px < EXPECTED_WITHIN_M_PER_PX:
            fill, ink = map(scene.ink, sign_colours(kind, scene.theme))
            for point in points[spread_out(view, points, 22)]:
                turn_round_sign(painter, view.pixel(point) + offset, kind, fill, ink, size)


def sign_colours(kind: TurnRound, theme: Theme) -> tuple[str, str]:
    """Return the colours of a sign's disc and of its arrow."""
    if kind in EXPECTED:
        return theme.panel, theme.good if kind == "turning-place" else theme.muted
    fills = {"reversing": theme.danger, "map-edge": theme.unreachable}
    return fills.get(kind, theme.text), theme.panel


def turn_round_sign(
    painter: QPainter, at: QPointF, kind: TurnRound, fill: str, ink: str, size: float
) -> None:
    painter.save()
    painter.translate(at)
    painter.scale(size, size)
    disc(painter, QPointF(), 8, fill, pen(ink, 1))
    painter.strokePath(_emblem(kind), pen(ink, 1.4))
    painter.restore()


def _emblem(kind: TurnRound) -> QPainterPath:
    """Return an arrow that bends back (round a bar for a median), or points back for reversing."""
    if kind == "reversing":
        arrow, tip_x = QPainterPath(QPointF(0, -4.5)), 0.0
    else:
        half_width = 3.2 if kind == "median" else 2.5
        arrow, tip_x = QPainterPath(QPointF(0.5 + half_width, 4)), 0.5 - half_width
        arrow.lineTo(0.5 + half_width, -1.5)
        arrow.arcTo(tip_x, -1.5 - half_width, 2 * half_width, 2 * half_width, 0, 180)
    arrow.lineTo(tip_x, 3.5)
    arrow.moveTo(tip_x - 2, 1.5)
    arrow.lineTo(tip_x, 3.7)
    arrow.lineTo(tip_x + 2, 1.5)
    if kind == "median":
        arrow.moveTo(0.9, -1)
        arrow.lineTo(0.9, 5.5)
    return arrow
