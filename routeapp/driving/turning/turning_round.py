"""What it means to turn round at the end of each arc, and whether a truck may."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import dijkstra

from routeapp.arrays import Bools, Ints
from routeapp.arrays.graphs import adjacency
from routeapp.demand.stopping import may_stop_at
from routeapp.driving.roads import Roads
from routeapp.driving.turning.kinds import DEAD_END, JUNCTION, MAP_EDGE, REVERSING, TURNING_PLACE
from routeapp.driving.turning.places import TurningPlaces
from routeapp.project.map_readings import map_edge
from routeapp.streets.positions import Position
from routeapp.streets.roadside import is_too_narrow_to_turn
from routeapp.streets.tags import is_main_road


@dataclass(frozen=True, eq=False)
class TurningRound:
    """The rules for turning round at the end of each arc. Arrays have an entry for each."""

    kind: Ints
    """Its index in `TURN_ROUNDS`."""
    allowed: Bools
    only_if_needed: Bools
    """Allowed only where something could not be served without it."""
    dead_end_entrances: dict[int, int]
    """For each section of a dead end that is too narrow to turn in and too long to reverse along:
    the node at which a truck has to stay."""


def turning_round(
    roads: Roads, known: TurningPlaces, depot_and_tips: list[Position]
) -> TurningRound:
    """Classify the end of each arc as a place to turn round, and say whether a truck may."""
    settings, links = roads.project.settings, roads.rules.links

    def ends_at(positions: list[Position]) -> Bools:
        return np.isin(roads.endpoint_node[roads.head], links.nodes_at_each(positions))

    no_way_on, at_a_junction = roads.ways_on == 0, roads.is_junction[roads.head]
    barred = ends_at(known.barred)
    has_room = ends_at(known.places) | (
        ends_at(depot_and_tips) & (no_way_on | ~at_a_junction) & ~barred
    )
    narrow = links.where(is_too_narrow_to_turn, truck_length_m=settings.truck.length_m)
    kind = np.select(
        condlist=[
            has_room,
            ~no_way_on,
            _leads_off_the_map(roads)[roads.head] & ~barred,
            narrow[roads.last_link] | barred,
        ],
        choicelist=[TURNING_PLACE, JUNCTION, MAP_EDGE, REVERSING],
        default=DEAD_END,
    )
    if settings.turns == "free":
        nowhere = np.zeros(len(kind), dtype=bool)
        return TurningRound(kind, allowed=~nowhere, only_if_needed=nowhere, dead_end_entrances={})

    may_u_turn = not settings.forbid_u_turns
    allowed = np.select(
        condlist=[kind == JUNCTION, kind == MAP_EDGE],
        choicelist=[
            may_u_turn & at_a_junction & ~barred,
            may_u_turn & ~links.where(is_main_road)[roads.last_link],
        ],
        default=True,
    )
    entrances, may_stop = {}, may_stop_at(roads.project, links)
    length_m, ends_with_room = roads.moves.length_m, at_a_junction | has_room
    for arc in np.flatnonzero((kind == REVERSING) & roads.drivable).tolist():
        dead_end = _dead_end_arcs(roads, arc, ends_with_room)
        if length_m[dead_end].sum() > settings.max_reverse_m:
            allowed[arc] = False
            entrance = int(roads.endpoint_node[roads.tail[dead_end[-1]]])
            if (
                may_stop[entrance]
                and roads.drivable[dead_end].all()
                and roads.ways_in[roads.head[arc]] == 1
            ):
                entrances.update(dict.fromkeys((inner // 2 for inner in dead_end), entrance))
    only_if_needed = np.isin(kind, [MAP_EDGE, REVERSING] + [DEAD_END] * settings.forbid_u_turns)
    return TurningRound(kind, allowed, only_if_needed & allowed, entrances)


def _dead_end_arcs(roads: Roads, last: int, ends_with_room: Bools) -> list[int]:
    """Return the arcs of a street from its dead end back to where a truck could turn."""
    dead_end, back = [last], 2 if last % 2 else -2
    while 0 <= (before := dead_end[-1] + back) < len(roads.tail):
        same_street = roads.moves.street[before] == roads.moves.street[last]
        joins = same_street and roads.head[before] == roads.tail[dead_end[-1]]
        if not joins or ends_with_room[before]:
            break
        dead_end.append(before)
    return dead_end


def _leads_off_the_map(roads: Roads) -> Bools:
    """Mark the endpoints at the map's edge, and those from which one-ways lead only to there."""
    at_the_edge = np.isin(roads.endpoint_node, map_edge(roads.project.network))
    if not at_the_edge.any():
        return at_the_edge
    away = roads.drivable & ~roads.leads_back
    backward = adjacency(len(at_the_edge), roads.head[away], roads.tail[away])
    steps = dijkstra(backward, indices=np.flatnonzero(at_the_edge), min_only=True)
    leads_off: Bools = np.isfinite(steps)
    return leads_off
