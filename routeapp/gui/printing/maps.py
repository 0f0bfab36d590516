"""The overview and the detail maps."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from routeapp.gui.look.theme import LIGHT
from routeapp.gui.map.mercator import Box
from routeapp.gui.map.overlays.legend import Detail, LegendEntry, legend_entries
from routeapp.gui.map.paint import pen
from routeapp.gui.map.picture import paint_map
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.shapes.points import LiftShapes
from routeapp.gui.map.shapes.route import RouteShapes
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.printing.blocks import (
    PageBlock,
    balance,
    paint_columns,
    paint_stack,
    stack_height,
)
from routeapp.gui.printing.cut_off import cut_off_rows, lettered_groups
from routeapp.gui.printing.marks import Labeller, badge, stop_dot
from routeapp.gui.printing.parts import SheetPart
from routeapp.gui.printing.text import SMALL
from routeapp.route.directions.manoeuvres import ManoeuvreKind
from routeapp.words import tr, translatable

LEGEND_ROW_PX = 20
SYMBOL_PX = 30
MOST_PART_NUMBERS = 24
TWO_COLUMNS_PX = 1000
"""Under a map this wide, two causes fit side by side."""
LEAST_REACH = 500.0
"""How far the overview may reach beyond the route, in world units: metres at the equator."""
STANDING_BADGES: dict[ManoeuvreKind | None, tuple[str, str]] = {
    "tip": (translatable("{number} Tip"), LIGHT.danger),
    "break": (translatable("{number} Break"), LIGHT.good),
    "wait": (translatable("{number} Wait"), LIGHT.good),
}
"""The text and the colour that mark an instruction at which the truck stands."""


def overview_box(scene: Scene, shapes: RouteShapes, with_unreachable: bool) -> Box:
    """Frame the route and the streets that it serves, though not all of a long road out of town.

    `with_unreachable`, the box also has at least one end of every street that is out of reach.
    """
    driven, streets = shapes.lines.xy, scene.streets.lines
    unreachable = shapes.unreachable & with_unreachable
    ends = streets.xy[streets.first[unreachable]], streets.xy[streets.last[unreachable]]
    first_away, last_away = (np.hypot(*(xy - driven.mean(axis=0)).T) for xy in ends)
    needed = np.vstack([driven, np.where((first_away <= last_away)[:, None], *ends)])
    reach = max(0.1 * np.ptp(needed, axis=0).max(), LEAST_REACH)
    wanted = streets.boxes[shapes.covered | unreachable].reshape(-1, 2)
    near = wanted.clip(needed.min(axis=0) - reach, needed.max(axis=0) + reach)
    return Box.around(np.vstack([needed, near]))


def paint_overview(
    painter: QPainter,
    rect: QRectF,
    scene: Scene,
    shapes: RouteShapes,
    parts: Sequence[SheetPart] = (),
) -> None:
    """Paint the whole route, with its legend at the foot of `rect`.

    A driver's has the numbers of its `parts` half-way along them: every nth, if they are many. One
    without parts is the planner's, and has all that is out of reach, with the main causes.
    """
    box = overview_box(scene, shapes, with_unreachable=not parts)
    causes = [] if parts else cut_off_rows(shapes.route)
    rect = rect.adjusted(0, 0, 0, -causes_height(causes, rect.width()))
    paint_causes = paint_columns if rect.width() >= TWO_COLUMNS_PX else paint_stack
    paint_causes(painter, rect.translated(0, rect.height()), causes)

    # The legend takes room from the map, whose scale decides what the legend has to explain.
    entries = legend_entries(scene, Detail.of(scene, _overview(box, rect)))
    if len(parts) > 1:
        entries.append(LegendEntry(tr("Part"), lambda painter, at: badge(painter, at, "1")))
    rect.setBottom(rect.bottom() - legend_height(entries, rect.width()) - 8)
    paint_legend_rows(painter, rect.translated(0, rect.height() + 5), entries)

    view = _overview(box, rect)
    with framed_map(painter, rect.topLeft(), scene, view):
        labeller = _labeller(painter, shapes, view)
        numbered = list(enumerate(parts, 1)) if len(parts) > 1 else []
        for number, part in numbered[:: len(parts) // MOST_PART_NUMBERS + 1]:
            points = part.points(shapes)
            labeller.badge(view.to_screen(points[len(points) // 2]), str(number))
        for letter, group in lettered_groups(shapes.route) if causes else ():
            at = view.pixel_of(group.location)
            pixel = np.clip([at.x(), at.y()], 0, [view.width, view.height])
            labeller.badge(pixel, letter)


def causes_height(causes: Sequence[PageBlock], width: float) -> float:
    height = balance(causes)[1] if width >= TWO_COLUMNS_PX else stack_height(causes)
    return height + 6 if causes else height


def _overview(box: Box, rect: QRectF) -> Viewport:
    return Viewport.fitting(box, rect.width(), rect.height(), margin=26)


def paint_detail(
    painter: QPainter,
    corner: QPointF,
    scene: Scene,
    shapes: RouteShapes,
    part: SheetPart,
    view: Viewport,
) -> None:
    """Paint the map of one part by itself, so that no earlier or later pass lies over it."""
    own = _shapes_of(part, scene, shapes)
    with framed_map(painter, corner, replace(scene, route=own, only_lifted=True), view):
        starts = shapes.route.track.step_starts[[row.steps_before for row in part.rows]]
        places = list(zip(part.rows, view.to_screen(shapes.lines.xy[starts]), strict=True))
        labeller = _labeller(painter, own, view)
        for row, (x, y) in places:
            labeller.reserve(QRectF(x - 3, y - 3, 6, 6))
            if not row.turn:
                stop_dot(painter, QPointF(x, y))
        for word, point in zip((tr("Start"), tr("End")), own.lines.xy[[0, -1]], strict=True):
            labeller.badge(view.to_screen(point), word, LIGHT.good)
        for row, pixel in places:
            if row.turn in STANDING_BADGES:
                template, colour = STANDING_BADGES[row.turn]
                labeller.badge(pixel, tr(template, number=row.number), colour)
            elif row.turn:
                labeller.badge(pixel, str(row.number))
            else:
                labeller.stop_number(pixel, str(row.number))


def legend_height(entries: Sequence[LegendEntry], width: float) -> float:
    return max((y for _, y in _legend_places(entries, width)), default=0) + LEGEND_ROW_PX


def paint_legend_rows(painter: QPainter, rect: QRectF, entries: Sequence[LegendEntry]) -> None:
    """Paint the legend in rows, to stand below a map and so cover none of it."""
    for (text, symbol), (x, y) in zip(entries, _legend_places(entries, rect.width()), strict=True):
        line = QRectF(rect.left() + x, rect.top() + y, rect.width() - x, LEGEND_ROW_PX)
        if symbol:
            symbol(painter, QPointF(line.left() + 12, line.center().y()))
        SMALL.line(painter, line.adjusted(SYMBOL_PX, 0, 0, 0), text)


def _legend_places(entries: Sequence[LegendEntry], width: float) -> Iterator[tuple[float, float]]:
    x = y = 0.0
    for entry in entries:
        needed = SYMBOL_PX + SMALL.width(entry.text)
        if x + needed > width:
            x, y = 0, y + LEGEND_ROW_PX
        yield x, y
        x += needed + 12


def _shapes_of(part: SheetPart, scene: Scene, shapes: RouteShapes) -> RouteShapes:
    """Return the shapes of only one part's steps and stops."""
    route = shapes.route
    stops = [route.stops[row.number - route.first_stop] for row in part.rows if not row.turn]
    stretch = replace(
        route,
        depot=route.position_after(part.first_step),
        steps=route.steps[part.first_step : part.last_step],
        stops=(),
        shifts=(),
        covered=frozenset(street for stop in stops for street in stop.streets),
    )
    # The whole route goes back in, so that the depot's pin stays at the depot.
    return replace(
        RouteShapes.of(stretch, scene.streets), route=route, lifts=_lifts_of(part, shapes)
    )


def _lifts_of(part: SheetPart, shapes: RouteShapes) -> LiftShapes:
    route, lifts = shapes.route, shapes.lifts
    stops = [row.number - route.first_stop for row in part.rows if not row.turn]
    steps = route.steps[part.first_step : part.last_step]
    at_the_kerb = [lift.point for step in steps for lift in step.lifts]
    return lifts.subset(np.isin(lifts.stop, stops) | np.isin(lifts.point, at_the_kerb))


@contextmanager
def framed_map(painter: QPainter, corner: QPointF, scene: Scene, view: Viewport) -> Iterator[None]:
    """Paint the map, and leave the painter in its pixels for whatever goes on top."""
    painter.save()
    painter.translate(corner)
    paint_map(painter, scene, view, legend=False)
    yield
    painter.setPen(pen(LIGHT.faint, 0.8))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(view.rect)
    painter.restore()


def _labeller(painter: QPainter, shapes: RouteShapes, view: Viewport) -> Labeller:
    """Return a labeller that keeps clear of the route, the depot, the scale and U-turn signs."""
    along = np.arange(0, shapes.lines.along[-1], 5 / view.scale)
    labeller = Labeller(painter, view, view.to_screen(shapes.lines.at(along)))
    depot = view.pixel_of(shapes.route.project.network.locate(shapes.route.depot))
    labeller.reserve(QRectF(depot.x() - 14, depot.y() - 36, 28, 36))
    scale_and_credit = QRectF(view.width - 170, view.height - 48, 170, 48)
    labeller.reserve(scale_and_credit)
    for place in shapes.u_turns:
        at = view.pixel(place)
        labeller.reserve(QRectF(at.x(), at.y() - 18, 18, 18))
    return labeller
