"""A tag on each round's territory, since colours repeat in a large fleet and on one day."""

import numpy as np
import shapely
from PySide6.QtGui import QPainter

from routeapp.arrays import Bools, Floats
from routeapp.gui.app.ui_priority import wait_for_ui
from routeapp.gui.look.theme import readable_on
from routeapp.gui.map.paint import spread_out, tag
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.shapes.day_sets import days_in
from routeapp.gui.map.shapes.route import RouteShapes
from routeapp.gui.map.shapes.territories import TerritoryPiece
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.week.descriptions import shift_start, weekdays_in_words
from routeapp.route.reports.round_words import short_week
from routeapp.words import tr

MOST_NAMED = 8
"""With more tags than this, the word "Truck" on each would hide the map."""
MOST_WITH_DAYS = 20
"""With more than this, tags leave out the days and shifts too. The colours still tell the days."""
SMALLEST_TAGGED_PX = 22
"""Among more than `MOST_WITH_DAYS` over a week, a piece that is narrower than this has no tag."""
LETTER_PX = 7
MARK_PX = 8
DEPOT_PIN_PX = (10, 26)
"""How far above the depot its pin stands."""


def paint_round_tags(painter: QPainter, scene: Scene, view: Viewport) -> None:
    route = scene.route
    if route is None or route.round_count < 2 or scene.colouring != "service":
        return
    pieces = sorted(route.territory_pieces, key=lambda piece: -piece.area.area)
    seen = [(piece, scene.streets.to_world(*piece.inner_places.T[::-1])) for piece in pieces]
    seen = [(piece, places) for piece, places in seen if view.grown(100).shows(places).any()]
    taken = [route.lines.xy[0] - np.array([0, up_px / view.scale]) for up_px in DEPOT_PIN_PX]
    marks = _change_marks(scene, view)
    for piece, places in seen:
        is_small = np.ptp(places, axis=0).min() * view.scale < SMALLEST_TAGGED_PX
        if is_small and route.by_day and len(seen) > MOST_WITH_DAYS:
            continue
        text = tag_text(route, piece, len(seen))
        room = np.array([LETTER_PX * len(text) + 14, 22]) / view.scale
        is_too_wide = room[0] > 2 * np.ptp(places[:, 0]) and len(seen) > MOST_WITH_DAYS
        if is_too_wide and route.round_keys[piece.round].name:
            continue  # A city's long names would hide its map.
        free = (np.abs(places[:, None] - np.array(taken)) > room).any(axis=2).all(axis=1)
        if marks:
            free &= ~_would_hide(marks, places, room / 2)
        if free.any():
            taken.append(places[free][0])
            colour = scene.ink(scene.territory_colour(piece))
            wait_for_ui()
            tag(painter, view.pixel(taken[-1]), text, colour, readable_on(colour))


def _change_marks(scene: Scene, view: Viewport) -> shapely.STRtree | None:
    """Index the marks of changes. Tags give way to them, since from afar one would hide dozens."""
    if scene.changes is None:
        return None
    xy = scene.changes.xy
    return shapely.STRtree(shapely.points(xy[spread_out(view.grown(100), xy, MARK_PX)]))


def _would_hide(marks: shapely.STRtree, places: Floats, reach: Floats) -> Bools:
    """Flag the places that have a mark within `reach`, across and down."""
    hidden = marks.query(shapely.box(*(places - reach).T, *(places + reach).T))[0]
    return np.isin(np.arange(len(places)), hidden)


def tag_text(route: RouteShapes, piece: TerritoryPiece, count: int) -> str:
    """Return a tag such as 'Mon, Thu · 2'. The more tags are in view, by `count`, the shorter.

    The town's name for a round stands for its truck and its shift.
    """
    round_key, fleet = route.round_keys[piece.round], route.route.project.settings.fleet
    has_one_truck = len({key.truck for key in route.round_keys}) == 1
    if round_key.name and not (route.by_day and count <= MOST_NAMED):
        return round_key.name
    if count > MOST_WITH_DAYS and not has_one_truck:
        return str(round_key.truck)
    days = weekdays_in_words(days_in(piece.days), fleet)
    if round_key.week:
        days = tr("{day} {week}", day=days, week=short_week(round_key))
    if round_key.name:
        return f"{round_key.name} · {days}"
    is_named = count <= MOST_NAMED
    if route.by_day and has_one_truck:
        facts = [days]
    elif route.by_day and is_named:
        facts = [tr("{day}, truck {truck}", day=days, truck=round_key.truck)]
    elif route.by_day:
        facts = [days, str(round_key.truck)]
    else:
        facts = [tr("Truck {truck}", truck=round_key.truck) if is_named else str(round_key.truck)]
    if len({key.shift for key in route.round_keys}) > 1:
        facts.append(shift_start(fleet, round_key.shift))
    return (", " if is_named else " · ").join(facts)
