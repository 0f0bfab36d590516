"""Which duties a truck can do from the depot, and why it cannot do the others."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools
from routeapp.driving.duties import Duty
from routeapp.driving.graph import NONE, DrivingGraph
from routeapp.driving.layout import Layout
from routeapp.driving.roads import Roads
from routeapp.driving.turn_rounds import MAP_EDGE, REVERSING


class Members:
    """The vertices that meet a duty."""

    def __init__(self, graph: DrivingGraph, roads: Roads, on_a_tour: Bools, usable: Bools) -> None:
        self.usable = usable
        """For each vertex, whether the one lap that serves the most can visit it."""
        self._at_node: dict[int, list[int]] = defaultdict(list)
        self._on_arc: dict[int, list[int]] = defaultdict(list)
        nodes = np.where(graph.spot != NONE, roads.spot_node[graph.spot], NONE)
        visited = np.flatnonzero(on_a_tour)
        rows = zip(
            visited.tolist(), nodes[visited].tolist(), graph.arc[visited].tolist(), strict=True
        )
        for vertex, node, arc in rows:
            self._at_node[node].append(vertex)
            self._on_arc[arc].append(vertex)
        self.usable_nodes = frozenset(nodes[usable].tolist())
        self.usable_arcs = frozenset(graph.arc[usable].tolist())

    def at(self, node: int) -> list[int]:
        return list(self._at_node[node])

    def of(self, duty: Duty) -> list[int]:
        return [
            *(vertex for node in duty.nodes for vertex in self._at_node[node]),
            *(vertex for arc in duty.arcs for vertex in self._on_arc[arc]),
        ]

    def can_meet(self, duty: Duty) -> bool:
        nowhere = self.usable_nodes.isdisjoint(duty.nodes)
        return not (nowhere and self.usable_arcs.isdisjoint(duty.arcs))


class Reach(NamedTuple):
    duties: tuple[Duty, ...]
    """Those that can be done."""
    unreachable: dict[int, str]
    """The streets that cannot be served, or only in part, each with the reason."""


def reach_of(layout: Layout, members: Members) -> Reach:
    done, unreachable = [], {}
    for index, asked in enumerate(layout.duties):
        possible = [duty for duty in asked if members.can_meet(duty)]
        if len(possible) < len(asked):
            # Half a street can be driven, but its residents cannot be sent too far to walk.
            possible = [duty for duty in possible if duty.arcs]
            street = int(layout.roads.demand.street[index])
            unreachable[street] = _reason(layout, index, bool(possible), members)
        done += possible
    return Reach(tuple(done), unreachable)


def _reason(layout: Layout, demand: int, in_part: bool, members: Members) -> str:
    roads = layout.roads
    street, at_corners = int(roads.demand.street[demand]), bool(layout.duties[demand][0].nodes)
    obstacles = roads.rules.obstacles(street)
    ends = roads.rules.links.shapes.ends[street].tolist()
    reached = np.array([end in members.usable_nodes for end in ends])
    if at_corners and (reached & roads.demand.corners[demand]).any():
        return "Only one end can be reached, and the walk to it is over the limit."
    if at_corners and reached.any():
        return "The end that can be reached is no place to stop, or is outside the district."
    if obstacles and not at_corners:
        cause = "; ".join(obstacles)
    elif reached.any():
        cause = (
            _no_turning(layout, street) or "one-ways or turn rules leave no way in and out again"
        )
    else:
        also = "".join(f" The street itself: {obstacle}." for obstacle in obstacles[:1])
        return f"The truck cannot get to either end from the depot and back.{also}"
    return f"{'Part of it' if in_part else 'It'} cannot be driven: {cause}."


def _no_turning(layout: Layout, street: int) -> str:
    roads, turning = layout.roads, layout.turn_rules.turning_round
    arcs = slice(*np.searchsorted(roads.moves.street, [street, street + 1]))
    kinds = turning.kind[arcs][roads.drivable[arcs] & ~turning.allowed[arcs]]
    if MAP_EDGE in kinds:
        return "it leaves the map, and no truck is sent to turn round there"
    if REVERSING in kinds:
        return "it is too narrow to turn in, and too long to reverse along"
    return ""
