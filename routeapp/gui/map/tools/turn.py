"""Look at the turns from one road at a junction, and ban or allow them."""

from typing import NamedTuple

import numpy as np
import shapely
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from routeapp.arrays import Floats
from routeapp.gui.map.layers.edits import no_entry_sign
from routeapp.gui.map.paint import arrowheads, disc, pen
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.tools.tool import Pointer, Tool
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.streets.mend_commands import edit_turn
from routeapp.project.map_edits.turn_edits import Turn, banned_after, edit_of_turn, links_after
from routeapp.project.project import Project
from routeapp.streets.positions import reverse
from routeapp.words import tr, translatable

REACH_PX = 14
SIGN_PX = 46
"""From the junction to the sign of each turn."""
SIGN_RADIUS_PX = 12
FREE_TURNS = translatable(
    "Turns are free in this project, so bans count only once turns are set to legal."
)


class _Sign(NamedTuple):
    turn: Turn
    at: QPointF
    heading: Floats
    banned: bool


class TurnTool(Tool):
    label = translatable("Ban or allow turns")
    icon = "turn-left"
    key = "N"
    hint = translatable(
        "Click the road that leads into a junction, then a sign to ban or allow that turn."
    )

    _approach: int | None = None
    """The directed link by which the truck arrives."""
    _hovered: int | None = None

    def hover(self, pointer: Pointer) -> None:
        self._hovered = None if self._sign_under(pointer) else _approach_under(pointer)

    def leave(self) -> None:
        self._hovered = None

    def reset(self) -> None:
        super().reset()
        self._approach = None

    def click(self, pointer: Pointer) -> None:
        self.leave()
        project = pointer.scene.project
        if sign := self._sign_under(pointer):
            self.document.do(edit_turn(edit_of_turn(project.network, sign.turn, sign.banned)))
            if project.settings.turns == "free":
                self.workspace.messages.tell(tr(FREE_TURNS))
        else:
            self._approach = _approach_under(pointer)

    def paint(self, painter: QPainter, scene: Scene, view: Viewport) -> None:
        theme = scene.theme
        if self._hovered is not None and self._hovered != self._approach:
            painter.setOpacity(0.45)
            _paint_approach(painter, scene, view, self._hovered)
            painter.setOpacity(1)
        if self._approach is None:
            return
        junction = _paint_approach(painter, scene, view, self._approach)
        for sign in self.signs(scene, view):
            if sign.turn.after != reverse(sign.turn.before):
                painter.setPen(pen(theme.unreachable if sign.banned else theme.good, 3))
                painter.drawLine(junction, sign.at)
            disc(painter, sign.at, SIGN_RADIUS_PX, theme.panel, pen(theme.text, 1))
            if sign.banned:
                no_entry_sign(painter, sign.at, theme)
            else:
                pixel = np.array([[sign.at.x(), sign.at.y()]])
                arrowheads(painter, pixel, sign.heading[np.newaxis], 7, theme.good, theme.panel)

    def signs(self, scene: Scene, view: Viewport) -> list[_Sign]:
        """Return a sign for each way on that one-ways allow.

        The U-turn's stands beside the road.
        """
        if (before := self._approach) is None:
            return []
        project = scene.project
        signs: list[_Sign] = []
        links = project.network.streets.links
        banned = banned_after(links, project.restrictions, before)
        for after in links_after(links, before):
            if _is_legal(project, after):
                junction, heading = _link_start(scene, view, after)
                at = junction + SIGN_PX * heading
                if after == reverse(before):
                    at += 2 * SIGN_RADIUS_PX * np.array([-heading[1], heading[0]])
                # Roads that fork at a narrow angle must not hide one another's sign.
                while any(_touches(sign, QPointF(*at), 2 * SIGN_RADIUS_PX) for sign in signs):
                    at += SIGN_RADIUS_PX * heading
                signs.append(_Sign(Turn(before, after), QPointF(*at), heading, after in banned))
        return signs

    def _sign_under(self, pointer: Pointer) -> _Sign | None:
        signs = self.signs(pointer.scene, pointer.view)
        return next((s for s in signs if _touches(s, pointer.pixel, SIGN_RADIUS_PX)), None)


def _touches(sign: _Sign, pixel: QPointF, within_px: float) -> bool:
    away = sign.at - pixel
    return QPointF.dotProduct(away, away) <= within_px**2


def _is_legal(project: Project, directed: int) -> bool:
    street = project.network.streets.links.street[directed // 2]
    return bool(project.legal_directions[street, directed % 2])


def _approach_under(pointer: Pointer) -> int | None:
    """Return the directed link under the pointer that ends at the nearest junction."""
    scene = pointer.scene
    street = scene.streets.street_at(pointer.point, REACH_PX / pointer.view.scale)
    if street is None:
        return None
    links, line = scene.project.network.streets.links, scene.streets.tree.geometries[street]
    share = shapely.line_locate_point(line, shapely.Point(pointer.point), normalized=True)
    offset_m = share * links.shapes.length_m[street]
    degrees = np.bincount(links.nodes.ravel())
    ahead_m = {}
    for link in links.of(street):
        for directed, sense in ((2 * link, 1), (2 * link + 1, -1)):
            if (
                _is_legal(scene.project, directed)
                and degrees[links.nodes.ravel()[reverse(directed)]] > 2
            ):
                ahead_m[directed] = sense * (links.directed.to_m[directed] - offset_m)
    ahead = (directed for directed in ahead_m if ahead_m[directed] >= 0)
    return min(ahead, key=ahead_m.__getitem__, default=None)


def _link_start(scene: Scene, view: Viewport, directed: int) -> tuple[Floats, Floats]:
    """Return the pixel at which a directed link starts, and a unit vector towards its sign."""
    network = scene.project.network
    (move,) = network.streets.links.directed.take(np.array([directed])).each()
    reach_m = SIGN_PX * view.metres_per_px
    ahead_m = move.from_m + np.clip(move.to_m - move.from_m, -reach_m, reach_m)
    lat, lon = network.lat_lon_at(np.full(2, move.street), np.array([move.from_m, ahead_m]))
    start, ahead = view.to_screen(scene.streets.to_world(lat, lon))
    length_px = float(np.hypot(*(ahead - start)))
    return start, (ahead - start) / length_px if length_px else np.array([1.0, 0.0])


def _paint_approach(painter: QPainter, scene: Scene, view: Viewport, directed: int) -> QPointF:
    """Paint an arrow into the junction, and return the junction's pixel."""
    junction, back = _link_start(scene, view, reverse(directed))
    for colour, width in ((scene.theme.panel, 9), (scene.theme.text, 5)):
        painter.setPen(pen(colour, width))
        painter.drawLine(QPointF(*(junction + 60 * back)), QPointF(*(junction + 14 * back)))
    tip = (junction + 12 * back)[np.newaxis]
    arrowheads(painter, tip, -back[np.newaxis], 11, scene.theme.text, scene.theme.panel)
    return QPointF(*junction)
