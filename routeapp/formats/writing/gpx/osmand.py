"""GPX from which OsmAnd speaks our own instructions, in their order.

From a plain track OsmAnd works out turns of its own. It takes them from the file's first route
instead if the creator is `OsmAndRouter`. Each point of that route then names a point of the track,
by its `offset`. The form is read in OsmAnd's `GPXRouteParams` and `RouteProvider`.

Its `VoiceRouter` says a turn and its `street-name`. It says no description, and nothing for going
straight on. So the work that follows a turn is spoken as a part of that turn's street name.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element
from xml.sax.saxutils import escape

from gpxpy.gpx import GPX, GPXRoute, GPXRoutePoint

from routeapp.driving.roads import TURN_DEG
from routeapp.formats.writing.gpx.elements import (
    gpx_track,
    gpx_waypoints,
    location,
    route_name,
    type_and_times,
)
from routeapp.formats.writing.gpx.legs import TrackLeg
from routeapp.formats.writing.safe_files import xml_text
from routeapp.route.directions.instructions import Instruction, instructions
from routeapp.route.directions.manoeuvres import ManoeuvreKind, NextRoad
from routeapp.route.reports.round_words import name_of_round
from routeapp.route.route import Route
from routeapp.words import Plural, in_words, tr, tr_plural, translatable

_CREATOR = "OsmAndRouter"
_NAMESPACE = "https://osmand.net"
_STRAIGHT = "C"
_TURN_CODES: dict[ManoeuvreKind | None, str] = {
    "slight-left": "KL",
    "left": "TL",
    "sharp-left": "TSHL",
    "slight-right": "KR",
    "right": "TR",
    "sharp-right": "TSHR",
}
_ANNOUNCEMENTS: dict[str, tuple[str, Plural]] = {
    "stop": (
        translatable("stop {number}"),
        Plural("stop {number} in {count} metre", "stop {number} in {count} metres"),
    ),
    "tip": (
        translatable("empty the truck"),
        Plural("empty the truck in {count} metre", "empty the truck in {count} metres"),
    ),
    "break": (
        translatable("take your break"),
        Plural("take your break in {count} metre", "take your break in {count} metres"),
    ),
    "wait": (translatable("wait"), Plural("wait in {count} metre", "wait in {count} metres")),
    "collect": (
        translatable("collect"),
        Plural("collect in {count} metre", "collect in {count} metres"),
    ),
    "collect-no-more": (
        translatable("end of collecting"),
        Plural("end of collecting in {count} metre", "end of collecting in {count} metres"),
    ),
}
"""For each kind of work, what is said if it begins at the turn, and if it lies further on.

Units are spelt out, to be read aloud.
"""
_NOW_M = 20
"""Work that begins nearer than this to a turn is told without a distance."""
_MOST_STOPS_TOLD = 2


@dataclass
class _Place:
    """All that happens at one point of the track, for which OsmAnd has one instruction."""

    point: int
    time_s: float
    """From the start of the first round."""
    rows: list[Instruction] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)

    @property
    def driving_on(self) -> Instruction | None:
        return next((row for row in reversed(self.rows) if row.onto), None)


def fill_for_osmand(gpx: GPX, route: Route) -> None:
    """Add one track, and one GPX route with our instructions.

    Several rounds follow one another, since OsmAnd reads only one route from a file.
    """
    gpx.creator = _CREATOR
    name, places = route_name(route), _places(route)
    codes = [_turn_code(route, place.driving_on) for place in places]
    spoken_at = [index for index, code in enumerate(codes) if code != _STRAIGHT or index == 0]
    until = dict(zip(spoken_at, [*spoken_at[1:], len(places)], strict=True))
    gpx.routes.append(GPXRoute(xml_text(name)))
    for index, place in enumerate(places):
        onto = place.driving_on.onto if place.driving_on else None
        work = _work_ahead(route, places, index, until.get(index, index + 1))
        next_s = places[index + 1].time_s if index + 1 < len(places) else place.time_s
        values = {
            "offset": place.point,
            "time": round(next_s) - round(place.time_s),
            "turn": codes[index],
            "turn-angle": round(-onto.left_deg) if onto else 0,
            "street-name": ", ".join([in_words(onto.street), *work] if onto else work),
        }
        point = GPXRoutePoint(*location(route, place.point))
        point.description = xml_text(". ".join(place.texts))
        point.extensions.extend(
            _extension(tag, value) for tag, value in values.items() if value != ""
        )
        gpx.routes[0].points.append(point)
    about = type_and_times(route) if len(route.shifts) == 1 else ""
    gpx.tracks.append(gpx_track(route, TrackLeg(0, len(route.track.lat) - 1), name, about))
    gpx.waypoints.extend(gpx_waypoints(route))


def _extension(tag: str, value: object) -> Element:
    """Make an element in a namespace, as GPX demands, but with no prefix, as OsmAnd expects."""
    element = Element(tag, xmlns=_NAMESPACE)
    element.text = escape(xml_text(str(value)))  # gpxpy writes an extension's text as it is.
    return element


def _places(route: Route) -> list[_Place]:
    """Group the instructions of all rounds by the point of the track at which they are given."""
    places: dict[int, _Place] = {}
    earlier_s = 0.0
    for round_route, (first_step, _) in zip(route.by_truck, route.truck_spans, strict=True):
        for row in instructions(round_route):
            point = int(route.track.step_starts[first_step + row.steps_before])
            place = places.setdefault(point, _Place(point, earlier_s + row.time_s))
            if row.turn == "depart" and len(route.shifts) > 1:
                place.texts.append(in_words(name_of_round(round_route)))
            place.rows.append(row)
            place.texts.append(in_words(row.in_words))
        earlier_s += round_route.duration_s
    return sorted(places.values(), key=lambda place: place.point)


def _turn_code(route: Route, row: Instruction | None) -> str:
    """Return OsmAnd's code for an instruction's turn."""
    if row is None or row.onto is None:
        return _STRAIGHT
    keeps_left = route.project.settings.driving_side == "left"
    if row.turn == "u-turn":
        return "TRU" if keeps_left else "TU"
    if row.turn == "roundabout" and row.onto.exit_number:
        return f"{'RNLB' if keeps_left else 'RNDB'}{row.onto.exit_number}"
    if row.turn == "roundabout":
        return _plain_turn(row.onto)
    return _TURN_CODES.get(row.turn, _STRAIGHT)


def _plain_turn(onto: NextRoad) -> str:
    """Return the code for a mini-roundabout, whose exits are not counted: a turn by its angle."""
    if abs(onto.left_deg) <= TURN_DEG:
        return _STRAIGHT
    return _TURN_CODES["left" if onto.left_deg > 0 else "right"]


def _work_ahead(route: Route, places: Sequence[_Place], first: int, end: int) -> list[str]:
    """Return what is said at `places[first]`: the work until the turn at `places[end]`.

    Work that is done standing at that turn comes before it, and so is told too.
    """
    distance_m = route.track.distance_m
    told: list[str] = []
    stops: list[int] = []
    is_collecting = False
    for index, row in _rows_between(places, first, end):
        ahead_m = float(distance_m[places[index].point] - distance_m[places[first].point])
        if row.turn is None:
            stops.append(row.number)
            if len(stops) <= _MOST_STOPS_TOLD:
                told.append(_announcement("stop", ahead_m, number=row.number))
        elif row.turn in ("tip", "break", "wait"):
            told.append(_announcement(row.turn, ahead_m))
        elif row.onto:
            if row.onto.is_reversing:
                told.append(tr("in reverse"))
            if row.kerbside != is_collecting:
                is_collecting = not is_collecting
                told.append(
                    _announcement("collect" if is_collecting else "collect-no-more", ahead_m)
                )
    if len(stops) > _MOST_STOPS_TOLD:
        told.append(tr("and on to stop {number}", number=stops[-1]))
    return told


def _announcement(work: str, ahead_m: float, **arguments: int) -> str:
    """Word one of `_ANNOUNCEMENTS`, with a round distance unless the work begins at once."""
    at_once, further_on = _ANNOUNCEMENTS[work]
    if ahead_m < _NOW_M:
        return tr(at_once, **arguments)
    metres = int(round(ahead_m, -1 if ahead_m < 1000 else -2))
    return tr_plural(*further_on, count=metres, **arguments)


def _rows_between(
    places: Sequence[_Place], first: int, end: int
) -> Iterator[tuple[int, Instruction]]:
    """Yield the instructions that are announced at `places[first]`, each with its place's index.

    Work that is done standing is announced from the turn before. The very first place has none
    before it, and so announces its own.
    """
    for index in range(first, min(end + 1, len(places))):
        for row in places[index].rows:
            is_driving = row.onto is not None
            if (index < end) if is_driving else (index > first or first == 0):
                yield index, row
