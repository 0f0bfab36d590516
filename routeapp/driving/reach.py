"""Which requirements a truck can do from the depot, and why it cannot do the others."""

from copy import copy
from itertools import compress
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools
from routeapp.arrays.ragged import Entries, Groups, marked, row_of_each
from routeapp.driving.graph import NONE, DrivingGraph
from routeapp.driving.layout import Layout
from routeapp.driving.requirements import Requirement, RequirementTable
from routeapp.driving.roads import Roads
from routeapp.driving.turning.kinds import MAP_EDGE, REVERSING


class Members:
    """The vertices that meet a requirement."""

    def __init__(self, graph: DrivingGraph, roads: Roads, on_a_tour: Bools, usable: Bools) -> None:
        self.usable = usable
        """For each vertex, whether the one lap that serves the most can visit it."""
        nodes = np.where(graph.spot != NONE, roads.spot_node[graph.spot], NONE)
        node_count, arc_count = roads.rules.links.node_count, len(roads.tail)
        self._at_node = Groups(np.where(on_a_tour, nodes, NONE), node_count)
        self._on_arc = Groups(np.where(on_a_tour, graph.arc, NONE), arc_count)
        self.usable_nodes = marked(node_count, nodes[usable])
        self.usable_arcs = marked(arc_count, graph.arc[usable])

    def shared_with(self, others: "list[Members]") -> "Members":
        """These, with only the nodes and arcs usable that some of the others can use too."""
        shared = copy(self)
        shared.usable_nodes = self.usable_nodes & np.any([o.usable_nodes for o in others], axis=0)
        shared.usable_arcs = self.usable_arcs & np.any([o.usable_arcs for o in others], axis=0)
        return shared

    def at(self, node: int) -> list[int]:
        return self._at_node.of(node)

    def on(self, arc: int) -> list[int]:
        return self._on_arc.of(arc)

    def of(self, requirement: Requirement) -> list[int]:
        return [
            *(vertex for node in requirement.nodes for vertex in self._at_node.of(node)),
            *(vertex for arc in requirement.arcs for vertex in self._on_arc.of(arc)),
        ]

    def at_each(self, nodes: Entries) -> Entries:
        """For rows of nodes, the same rows of vertices."""
        entry, vertex = self._at_node.of_each(nodes.value)
        return Entries(nodes.row[entry], vertex)

    def of_each(self, requirements: RequirementTable) -> Entries:
        """A row of vertices for each requirement. The entries are in no order."""
        at_nodes = self.at_each(requirements.nodes)
        entry, vertex = self._on_arc.of_each(requirements.arcs.value)
        return Entries(
            row=np.append(at_nodes.row, requirements.arcs.row[entry]),
            value=np.append(at_nodes.value, vertex),
        )

    def can_meet(self, requirement: Requirement) -> bool:
        at_a_node = any(self.usable_nodes[node] for node in requirement.nodes)
        return at_a_node or any(self.usable_arcs[arc] for arc in requirement.arcs)


class Reach(NamedTuple):
    requirements: tuple[Requirement, ...]
    """Those that can be done."""
    unreachable: dict[int, str]
    """The streets that cannot be served, or only in part, each with the reason."""


def reach_of(layout: Layout, members: Members) -> Reach:
    table, demand, count = (
        layout.all_requirements,
        row_of_each(layout.requirements),
        len(layout.requirements),
    )
    possible = table.met_by(members.usable_nodes, members.usable_arcs)[: len(demand)]
    by_driving = marked(len(table), table.arcs.row)[: len(demand)]
    falls_short = marked(count, demand[~possible])
    # Half a street can be driven, but its residents cannot be sent too far to walk.
    done = possible & (by_driving | ~falls_short[demand])
    in_part = marked(count, demand[done])
    unreachable = {
        int(layout.roads.demand.street[index]): _reason(layout, index, in_part[index], members)
        for index in np.flatnonzero(falls_short).tolist()
    }
    return Reach(tuple(compress(table.requirements, done.tolist())), unreachable)


def _reason(layout: Layout, demand: int, in_part: bool, members: Members) -> str:
    roads = layout.roads
    street, at_corners = (
        int(roads.demand.street[demand]),
        bool(layout.requirements[demand][0].nodes),
    )
    obstacles = roads.rules.obstacles(street)
    reached = members.usable_nodes[roads.rules.links.shapes.ends[street]]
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
    arcs = roads.arcs_of(street)
    kinds = turning.kind[arcs][roads.drivable[arcs] & ~turning.allowed[arcs]]
    if MAP_EDGE in kinds:
        return "it leaves the map, and no truck is sent to turn round there"
    if REVERSING in kinds:
        return "it is too narrow to turn in, and too long to reverse along"
    return ""
