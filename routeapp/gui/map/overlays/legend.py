"""The legend, which explains what the map shows at the moment, and nothing else."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from routeapp.arrays import Floats
from routeapp.driving.turning.kinds import TurnRound
from routeapp.gui.look.theme import OTHER_COLOUR, Theme, translucent
from routeapp.gui.map.layers import points, review
from routeapp.gui.map.layers.changes import change_marks
from routeapp.gui.map.layers.day_zones import ZONE_DASHES
from routeapp.gui.map.layers.district import BORDER_DASHES
from routeapp.gui.map.layers.edits import GIVEN_DASHES, closed_streets, no_entry_sign
from routeapp.gui.map.layers.heat import BANDS
from routeapp.gui.map.layers.mends import turning_sign
from routeapp.gui.map.layers.paper_tour import PAPER_DASHES
from routeapp.gui.map.layers.roads import EXCLUDED_DASHES
from routeapp.gui.map.layers.service import UNREACHABLE_DASHES, paler
from routeapp.gui.map.layers.u_turns import CAPTIONS, sign_colours, turn_round_sign
from routeapp.gui.map.overlays.pins import depot_pin, stop_pin, tip_pin
from routeapp.gui.map.paint import disc, pen
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.shapes.day_sets import DaySet, DaySets, days_in
from routeapp.gui.map.shapes.route import RouteShapes
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.week.descriptions import CHANGE_TITLES, truck_name, weekdays_in_words
from routeapp.route.changes import ChangeKind
from routeapp.route.reports.board import working_days
from routeapp.route.route import Route
from routeapp.words import tr
from routeapp.words.quantities import format_weekday

MOST_TRUCKS_LISTED = 8


class LegendEntry(NamedTuple):
    text: str
    symbol: Callable[[QPainter, QPointF], None] | None
    """Paints the entry's symbol round a centre. A heading has none."""


class Detail(NamedTuple):
    """Which details are drawn. A map of several rounds leaves them out from afar."""

    drives: bool = True
    """The lines driven, with their stops and the signs of their turns."""
    served_points: bool = True

    @classmethod
    def of(cls, scene: Scene, view: Viewport) -> "Detail":
        return cls(not scene.is_overview(view), not points.hides_served_points(scene, view))


def legend_entries(scene: Scene, detail: Detail | None = None) -> list[LegendEntry]:
    drives, served_points = detail or Detail()
    by_service = scene.colouring == "service"
    streets = _service_entries(scene, drives) if by_service else _heat_entries(scene)
    kinds = scene.changes.counts if scene.changes else ()
    return [
        *streets,
        *(_change_entry(kind, scene.theme) for kind in kinds),
        *_point_entries(scene, served_points),
        *_mark_entries(scene, drives),
    ]


def _line(text: str, colour: str, width: float, dashes: tuple[float, ...] = ()) -> LegendEntry:
    def symbol(painter: QPainter, at: QPointF) -> None:
        painter.setPen(pen(colour, width, dashes))
        painter.drawLine(at - QPointF(10, 0), at + QPointF(10, 0))

    return LegendEntry(text, symbol)


def _sign(kind: TurnRound, scene: Scene) -> LegendEntry:
    def symbol(painter: QPainter, at: QPointF) -> None:
        turn_round_sign(painter, at, kind, *sign_colours(kind, scene.theme), size=0.9)

    return LegendEntry(tr(CAPTIONS[kind]), symbol)


def _change_entry(kind: ChangeKind, theme: Theme) -> LegendEntry:
    return LegendEntry(
        tr(CHANGE_TITLES[kind]),
        lambda painter, at: change_marks(painter, _pixels(at), kind, 4.6, theme),
    )


def _turning_mark(can_turn: bool, theme: Theme) -> LegendEntry:
    def symbol(painter: QPainter, at: QPointF) -> None:
        painter.save()
        painter.translate(at)
        painter.scale(0.45, 0.45)
        turning_sign(painter, QPointF(), theme, can_turn, marked=True)
        painter.restore()

    return LegendEntry(tr("Marked: can turn") if can_turn else tr("Marked: cannot turn"), symbol)


def _service_entries(scene: Scene, with_drives: bool) -> Iterator[LegendEntry]:
    theme, route = scene.theme, scene.route
    if route is None:
        return
    if scene.by_round:
        yield from _round_entries(scene, route, with_drives)
    else:
        yield _line(tr("Driven"), theme.route, 4)
        if route.kerbside.any():
            yield _line(tr("Collected at the kerb"), theme.kerbside, 4)
    if with_drives and (route.covered & ~route.driven).any():
        yield _line(
            tr("Collected from a corner"),
            paler(scene, scene.round_colour(0)) if scene.by_round else theme.corner,
            2.2,
        )
    if route.unreachable.any():
        yield _line(_unreachable_caption(route.route), theme.unreachable, 3, UNREACHABLE_DASHES)
    if with_drives and len(route.stops):
        rim = pen(scene.round_colour(0), 1.8)
        yield LegendEntry(tr("Stop"), lambda painter, at: disc(painter, at, 3.6, theme.panel, rim))


def _unreachable_caption(route: Route) -> str:
    if not route.left_out.streets:
        return tr("Out of reach")
    if len(route.left_out.streets) == len(route.unreachable):
        return tr("Left out")
    return tr("Out of reach or left out")


def point_entry(text: str, colour: str, theme: Theme) -> LegendEntry:
    return LegendEntry(
        text, lambda painter, at: points.point_dots(painter, _pixels(at), 4, colour, theme)
    )


def _point_entries(scene: Scene, with_served: bool) -> Iterator[LegendEntry]:
    theme, shown = scene.theme, list(filter(None, (scene.points, scene.preview)))
    styles = points.styles_in_use(scene)
    labels, colours = points.style_labels(scene), points.style_colours(scene)
    for style in styles:
        if with_served and style != points.UNSERVED:
            yield point_entry(labels[style], colours[style], theme)
    if scene.preview:
        yield point_entry(tr("Point of the new list"), theme.text, theme)
    if points.UNSERVED in styles:
        yield LegendEntry(
            labels[points.UNSERVED],
            lambda painter, at: points.crosses(painter, _pixels(at), 4, theme),
        )
    if any(shapes.doubtful.any() for shapes in shown):
        yield LegendEntry(
            tr("Doubtful address"), lambda painter, at: points.doubt_mark(painter, at, theme)
        )


def _pixels(at: QPointF) -> Floats:
    return np.array([(at.x(), at.y())])


def _swatch(text: str, colour: str) -> LegendEntry:
    def symbol(painter: QPainter, at: QPointF) -> None:
        painter.setPen(pen(colour, 1.6))
        painter.setBrush(translucent(colour, 0.45))
        painter.drawRoundedRect(QRectF(at.x() - 10, at.y() - 5.5, 20, 11), 2, 2)

    return LegendEntry(text, symbol)


def _round_entries(scene: Scene, route: RouteShapes, with_drives: bool) -> Iterator[LegendEntry]:
    """Yield an entry for each colour of the rounds: a set of days, a shift or a truck."""

    def stripes(painter: QPainter, at: QPointF) -> None:
        for truck in range(4):
            stripe = QRectF(at.x() - 12 + 6 * truck, at.y() - 2, 6, 4)
            painter.fillRect(stripe, QColor(scene.theme.truck(truck)))

    round_keys, fleet = route.round_keys, route.route.project.settings.fleet
    if len(route.filled_fractions) < len({round_key.fraction for round_key in round_keys}):
        if fraction := route.filled_fractions[0]:
            yield LegendEntry(tr("Territories: {fraction}", fraction=fraction), None)
        else:
            yield LegendEntry(tr("Territories: unnamed fraction"), None)
    if route.day_sets:
        # The other fractions show only in their drives.
        shown = route.filled_day_sets.union(route.day_sets.of_round if with_drives else ())
        if len({round_key.truck for round_key in round_keys}) > 1:
            has_repeats = any(days.bit_count() > 1 for days in route.filled_day_sets)
            heading = tr("Days · first day's truck") if has_repeats else tr("Day · truck")
            yield LegendEntry(heading, None)
        yield from _day_entries(scene, route, route.day_sets, shown)
        return
    if fleet.days > 1:
        yield LegendEntry(format_weekday(round_keys[0].day), None)
    if route.by_shift:
        for shift in sorted({round_key.shift for round_key in round_keys}):
            name = tr("Truck {truck}, shift {shift}", truck=round_keys[0].truck, shift=shift)
            yield _swatch(name, scene.theme.truck(shift - 1))
        return
    trucks = sorted({round_key.truck for round_key in round_keys})
    if len(trucks) > MOST_TRUCKS_LISTED:
        yield LegendEntry(tr("Trucks {first} to {last}", first=trucks[0], last=trucks[-1]), stripes)
        return
    for truck in trucks:
        yield _swatch(truck_name(fleet, truck), scene.theme.truck(truck - 1))


def _day_entries(
    scene: Scene, route: RouteShapes, sets: DaySets, shown: set[DaySet]
) -> Iterator[LegendEntry]:
    """Yield the sets of days that have a colour, in the order of the working week."""
    fleet, week = route.route.project.settings.fleet, list(working_days(route.route))
    for day_set in sorted(
        shown & sets.colours.keys(), key=lambda days: sorted(map(week.index, days_in(days)))
    ):
        days = days_in(day_set)
        text = weekdays_in_words(days, fleet) if days[1:] else format_weekday(days[0])
        yield _swatch(text, scene.theme.truck(sets.colour_number(day_set)))
    if shown - sets.colours.keys():
        yield _swatch(tr("Other days"), scene.theme.truck(OTHER_COLOUR))


def _review_entries(scene: Scene) -> Iterator[LegendEntry]:
    if (shapes := scene.review) is None:
        return
    theme = scene.theme
    if shapes.missed.streets.any():
        yield _line(tr("Missed"), theme.unreachable, 4.5)
    if len(shapes.missed.points):
        yield LegendEntry(
            tr("Missed"), lambda painter, at: points.crosses(painter, _pixels(at), 4, theme)
        )
    if scene.route:
        return
    yield _line(tr("Driven"), theme.kerbside, 2.2)
    if shapes.planned:
        yield _line(tr("Planned"), review.planned_colour(theme), 8)
    if shapes.served.streets.any() and scene.project.settings.collect == "corner":
        yield _line(tr("Served from a corner"), theme.corner, 2.2)
    if len(shapes.served.points):
        yield point_entry(tr("Served"), theme.corner, theme)
    if shapes.unknown.streets.any():
        yield _line(tr("Unknown"), theme.muted, 4, review.UNKNOWN_DASHES)
    if len(shapes.unknown.points):
        yield point_entry(tr("Unknown"), theme.panel, theme)
    if shapes.twice.has_any:
        yield _line(tr("Passed twice"), theme.edited, 6)
    if len(shapes.gaps):
        yield LegendEntry(
            tr("End of a gap"), lambda painter, at: review.gap_sign(painter, at, theme)
        )
    if len(shapes.breaches):
        yield LegendEntry(
            tr("Rule broken"), lambda painter, at: review.breach_sign(painter, at, theme)
        )


def _heat_entries(scene: Scene) -> Iterator[LegendEntry]:
    bands = BANDS[scene.colouring]
    yield LegendEntry(tr(bands.title), None)
    for label, colour in zip(bands.labels, scene.theme.ramp, strict=True):
        yield _line(tr(label), colour, 5)
    if scene.route:
        yield _line(tr("Driven"), scene.theme.text, 1.2)


def _mark_entries(scene: Scene, with_turns: bool) -> Iterator[LegendEntry]:
    theme, project, foot = scene.theme, scene.project, QPointF(0, 8)
    yield from _review_entries(scene)
    if scene.depot:
        yield LegendEntry(
            tr("Depot"), lambda painter, at: depot_pin(painter, at + foot, theme, 0.48)
        )
    if project.tips:
        yield LegendEntry(tr("Tip"), lambda painter, at: tip_pin(painter, at + foot, theme, 0.48))
    if project.pinned_stops:
        yield LegendEntry(
            tr("Pinned stop"), lambda painter, at: stop_pin(painter, at + foot, theme, 0.45)
        )
    for kind in scene.route.turn_rounds if scene.route and with_turns else ():
        yield _sign(kind, scene)
    if scene.paper:
        yield _line(tr("The paper's tour"), theme.paper, 2, PAPER_DASHES)
    for can_turn in sorted({mark.can_turn for mark in project.turning_marks}):
        yield _turning_mark(can_turn, theme)
    if scene.edited_streets or (project.turn_edits and scene.review is None):
        yield _line(tr("Edited"), theme.edited, 8)
    if scene.given_streets:
        yield _line(tr("Given a day or a truck"), theme.text, 2.4, GIVEN_DASHES)
    if closed_streets(scene):
        yield LegendEntry(tr("Closed"), lambda painter, at: no_entry_sign(painter, at, theme))
    if scene.facts and scene.facts.excluded.any():
        yield _line(tr("Not open to the truck"), theme.faint, 1.6, EXCLUDED_DASHES)
    if project.day_zones:
        yield _line(tr("Zone with a fixed day"), theme.text, 1.3, ZONE_DASHES)
    if project.district is not None:
        yield _line(tr("District"), theme.muted, 1.6, BORDER_DASHES)
