"""An obstacle in a planner's words, with its place and its mend."""

from collections.abc import Hashable, Sequence

import numpy as np

from routeapp.driving.cut_off.detours import Obstacle
from routeapp.driving.cut_off.group import CutOff
from routeapp.driving.graph import NONE
from routeapp.driving.roads import Roads
from routeapp.project.map_edits.mends import Mend, TurnEdit, TurningMark
from routeapp.streets.geo import LatLon
from routeapp.streets.positions import Position
from routeapp.streets.table import Street
from routeapp.words.quantities import counted


def identity(roads: Roads, obstacle: Obstacle) -> Hashable:
    """Equal for one obstacle, from whichever side it is met."""
    kind, before, after, _ = obstacle
    if kind == "banned-turn":
        return kind, before, after
    if kind in ("barrier", "no-turning", "map-edge"):
        return kind, _node(roads, obstacle)
    return kind, int(roads.moves.street[after])


def group_behind(
    roads: Roads, obstacle: Obstacle, on_the_way: Sequence[Obstacle], streets: tuple[int, ...]
) -> CutOff:
    """`on_the_way` are all obstacles between the reached part and the nearest of the streets.

    The mend takes in those of them that have the same cause, such as the rest of a closed road.
    """
    kind, before, after, way_in = obstacle
    street = _street(roads, before if after == NONE else after)
    location, name = _location(roads, obstacle), _name(street)
    alike = [
        _street(roads, each.after).id
        for each in (obstacle, *on_the_way)
        if each.kind == kind != "map-edge" and _rule(roads, each) == _rule(roads, obstacle)
    ]
    ids = tuple(dict.fromkeys(alike))
    these = (street.name or "the road") if len(ids) == 1 else counted(len(ids), "street")
    mend = None
    match kind:
        case "barrier":
            rule = _rule(roads, obstacle)
            cause = f"{rule[:-2]}{name}" if rule.endswith(" blocks it") else f"{rule}, on {name}"
            mend = Mend(f"Open {these} to the truck", opened=ids)
        case "closed-road":
            cause = f"{name} is not open to the truck ({_rule(roads, obstacle)})"
            mend = Mend(f"Open {these} to the truck", opened=ids)
        case "own-closure":
            cause = f"{name} is closed by you"
            mend = Mend(f"Reopen {these}", reopened=ids)
        case "one-way":
            cause = f"{name} is one-way, which leaves no way {'in' if way_in else 'out'}"
            mend = Mend(f"Make {these} two-way", two_way=ids)
        case "banned-turn":
            origin = _street(roads, before)
            way = (
                f"on {name}" if origin.name == street.name else f"from {_name(origin)} into {name}"
            )
            cause = f"the turn {way} is banned"
            edit = TurnEdit(
                junction=location,
                from_street=origin.id,
                from_forward=before % 2 == 0,
                to_street=street.id,
                to_forward=after % 2 == 0,
                allowed=True,
            )
            mend = Mend("Allow the turn", turn_edit=edit)
        case "no-turning" if not roads.reverses(np.array([before]), np.array([after]))[0]:
            cause = f"U-turns are forbidden, and the way is round the median of {name}"
        case "no-turning":
            cause = f"the truck may not turn round on {name}"
            mend = Mend("Mark a turning place", turning_mark=TurningMark(location))
        case _:
            cause = f"the way {'in' if way_in else 'out'} is by {name}, over the edge of the map"
    return CutOff(kind, cause, location, streets, mend)


def _street(roads: Roads, arc: int) -> Street:
    return roads.project.network.streets[int(roads.moves.street[arc])]


def _name(street: Street) -> str:
    return street.name or "an unnamed road"


def _node(roads: Roads, obstacle: Obstacle) -> int:
    spot = roads.head[obstacle.before] if obstacle.after == NONE else roads.tail[obstacle.after]
    return int(roads.spot_node[spot])


def _location(roads: Roads, obstacle: Obstacle) -> LatLon:
    arc = obstacle.before ^ 1 if obstacle.after == NONE else obstacle.after
    position = Position(int(roads.moves.street[arc]), float(roads.moves.from_m[arc]))
    return roads.project.network.locate(position)


def _rule(roads: Roads, obstacle: Obstacle) -> str:
    """What the map says of a barrier or a closed road; nothing for other obstacles."""
    if obstacle.kind == "barrier":
        return roads.rules.barriers[_node(roads, obstacle)].closed
    if obstacle.kind == "closed-road":
        link = int(roads.last_link[obstacle.after ^ 1])
        return roads.rules.why_closed(link, obstacle.after % 2)
    return ""
