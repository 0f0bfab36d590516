"""An obstacle in a planner's words, with its place and its mend."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from routeapp.driving.cut_off.detours import Obstacle
from routeapp.driving.cut_off.group import CutOff
from routeapp.driving.graph import NONE
from routeapp.driving.roads import Roads
from routeapp.project.map_edits.mends import Mend, TurnEdit, TurningMark
from routeapp.streets.geo import LatLon
from routeapp.streets.positions import Position, reverse
from routeapp.streets.table import Street
from routeapp.words import Message, fact_of


class _MendCodes(NamedTuple):
    """The codes of one mend's text: for a street by name, one without a name, and several."""

    named: str
    unnamed: str
    several: str

    def message(self, first: Street, count: int) -> Message:
        if count != 1:
            return Message(self.several, count=count)
        return Message(self.named, street=first.name) if first.name else Message(self.unnamed)


_OPEN = _MendCodes("mend-open-street", "mend-open-unnamed-road", "mend-open-streets")
_REOPEN = _MendCodes("mend-reopen-street", "mend-reopen-unnamed-road", "mend-reopen-streets")
_TWO_WAY = _MendCodes("mend-two-way-street", "mend-two-way-unnamed-road", "mend-two-way-streets")


def identity(roads: Roads, obstacle: Obstacle) -> Hashable:
    """Return a key that is the same for one obstacle, from whichever side it is met."""
    kind, before, after, _ = obstacle
    if kind == "banned-turn":
        return kind, before, after
    if kind in ("barrier", "no-turning", "map-edge"):
        return kind, _node(roads, obstacle)
    return kind, int(roads.moves.street[after])


def group_behind(
    roads: Roads, obstacle: Obstacle, on_the_way: Sequence[Obstacle], streets: tuple[int, ...]
) -> CutOff:
    """Return the group of some streets that lie behind an obstacle, with its cause and its mend.

    `on_the_way` are all obstacles between the reached part and the nearest of the streets. The mend
    takes in those of them that have the same cause, such as the rest of a closed road.
    """
    return CutOff(
        kind=obstacle.kind,
        cause=_cause(roads, obstacle),
        location=_location(roads, obstacle),
        streets=streets,
        mend=_mend(roads, obstacle, on_the_way),
    )


def name_in_a_cause(street: Street) -> str:
    return street.name or Message("cause-unnamed-road")


def _cause(roads: Roads, obstacle: Obstacle) -> Message:
    kind, before, after, way_in = obstacle
    street = _street(roads, before if after == NONE else after)
    name, reason = name_in_a_cause(street), _closure(roads, obstacle)
    match kind:
        case "barrier" if isinstance(reason, Message) and reason.code == "barrier-blocks-road":
            return Message("cause-barrier", barrier=reason.arguments["barrier"], street=name)
        case "barrier":
            return Message("cause-closed-node", reason=reason, street=name)
        case "closed-road":
            return Message("cause-closed-road", street=name, reason=reason)
        case "own-closure":
            return Message("cause-own-closure", street=name)
        case "one-way":
            code = "cause-one-way-no-way-in" if way_in else "cause-one-way-no-way-out"
            return Message(code, street=name)
        case "banned-turn" if _street(roads, before).name == street.name:
            return Message("cause-banned-turn-on", street=name)
        case "banned-turn":
            origin = name_in_a_cause(_street(roads, before))
            return Message("cause-banned-turn-into", origin=origin, street=name)
        case "no-turning":
            code = "cause-no-turning" if _goes_back(roads, obstacle) else "cause-median-u-turn"
            return Message(code, street=name)
    return Message("cause-way-in-over-edge" if way_in else "cause-way-out-over-edge", street=name)


def _mend(roads: Roads, obstacle: Obstacle, on_the_way: Sequence[Obstacle]) -> Mend | None:
    """Return the change that would lift an obstacle, or None if no edit can."""
    kind, before, after, _ = obstacle
    if kind == "map-edge":
        return None
    street, closure = _street(roads, after), fact_of(_closure(roads, obstacle))
    alike = (
        _street(roads, other.after).id
        for other in (obstacle, *on_the_way)
        if other.kind == kind and fact_of(_closure(roads, other)) == closure
    )
    ids = tuple(dict.fromkeys(alike))
    match kind:
        case "barrier" | "closed-road":
            return Mend(_OPEN.message(street, len(ids)), opened=ids)
        case "own-closure":
            return Mend(_REOPEN.message(street, len(ids)), reopened=ids)
        case "one-way":
            return Mend(_TWO_WAY.message(street, len(ids)), two_way=ids)
        case "banned-turn":
            edit = TurnEdit(
                junction=_location(roads, obstacle),
                from_street=_street(roads, before).id,
                from_forward=before % 2 == 0,
                to_street=street.id,
                to_forward=after % 2 == 0,
                allowed=True,
            )
            return Mend(Message("mend-allow-turn"), turn_edit=edit)
        case "no-turning" if _goes_back(roads, obstacle):
            mark = TurningMark(_location(roads, obstacle))
            return Mend(Message("mend-mark-turning-place"), turning_mark=mark)
    return None


def _goes_back(roads: Roads, obstacle: Obstacle) -> bool:
    """Tell whether a turn goes back along the same road, and not round a median."""
    return bool(roads.reverses(np.array([obstacle.before]), np.array([obstacle.after]))[0])


def _street(roads: Roads, arc: int) -> Street:
    return roads.project.network.streets[int(roads.moves.street[arc])]


def _node(roads: Roads, obstacle: Obstacle) -> int:
    endpoint = roads.head[obstacle.before] if obstacle.after == NONE else roads.tail[obstacle.after]
    return int(roads.endpoint_node[endpoint])


def _location(roads: Roads, obstacle: Obstacle) -> LatLon:
    arc = reverse(obstacle.before) if obstacle.after == NONE else obstacle.after
    position = Position(int(roads.moves.street[arc]), float(roads.moves.from_m[arc]))
    return roads.project.network.locate(position)


def _closure(roads: Roads, obstacle: Obstacle) -> str:
    """Return why the map closes a barrier or a road; '' for other obstacles."""
    if obstacle.kind == "barrier":
        return roads.rules.barriers[_node(roads, obstacle)].closed
    if obstacle.kind == "closed-road":
        link = int(roads.last_link[reverse(obstacle.after)])
        return roads.rules.why_closed(link, obstacle.after % 2)
    return ""
