"""Which requirements a truck can meet from the depot, and why it cannot meet the others."""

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
from routeapp.streets.access.timed_bans import in_one_line
from routeapp.words import Message


class Members:
    """Finds the vertices that meet a requirement: those at its nodes, and those on its arcs."""

    def __init__(self, graph: DrivingGraph, roads: Roads, on_a_tour: Bools, usable: Bools) -> None:
        self.usable = usable
        """For each vertex, whether the one legal tour that serves the most can visit it."""
        nodes = np.where(graph.endpoint != NONE, roads.endpoint_node[graph.endpoint], NONE)
        node_count, arc_count = roads.rules.links.node_count, len(roads.tail)
        self._at_node = Groups(np.where(on_a_tour, nodes, NONE), node_count)
        self._on_arc = Groups(np.where(on_a_tour, graph.arc, NONE), arc_count)
        self.usable_nodes = marked(node_count, nodes[usable])
        self.usable_arcs = marked(arc_count, graph.arc[usable])

    def shared_with(self, others: "list[Members]") -> "Members":
        """Return a copy in which a node or an arc is usable only if some other can use it too."""
        shared = copy(self)
        shared.usable_nodes = self.usable_nodes & np.any([o.usable_nodes for o in others], axis=0)
        shared.usable_arcs = self.usable_arcs & np.any([o.usable_arcs for o in others], axis=0)
        return shared

    def at(self, node: int) -> list[int]:
        """Return the vertices at a node that a tour can visit."""
        return self._at_node.of(node)

    def on(self, arc: int) -> list[int]:
        """Return the vertices on an arc that a tour can visit."""
        return self._on_arc.of(arc)

    def of(self, requirement: Requirement) -> list[int]:
        return [
            *(vertex for node in requirement.nodes for vertex in self._at_node.of(node)),
            *(vertex for arc in requirement.arcs for vertex in self._on_arc.of(arc)),
        ]

    def at_each(self, nodes: Entries) -> Entries:
        """Turn rows of nodes into the same rows of vertices."""
        entry, vertex = self._at_node.of_each(nodes.value)
        return Entries(nodes.row[entry], vertex)

    def of_each(self, requirements: RequirementTable) -> Entries:
        """Return a row of vertices for each requirement. The entries are in no order."""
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
    unreachable: dict[int, Message]
    """The streets that cannot be served, or only in part, each with the reason."""


def reach_of(layout: Layout, members: Members) -> Reach:
    """Sort the streets' requirements into those that a truck can meet, and reasons for the rest."""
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


def _reason(layout: Layout, demand: int, in_part: bool, members: Members) -> Message:
    """Say why a demand cannot be served. With `in_part`, some of its street can be driven."""
    roads = layout.roads
    street = int(roads.demand.street[demand])
    at_corners = bool(layout.requirements[demand][0].nodes)
    obstacles = roads.rules.obstacles(street)
    reached = members.usable_nodes[roads.rules.links.shapes.ends[street]]
    if at_corners and (reached & roads.demand.corners[demand]).any():
        return Message("street-end-too-far")
    if at_corners and reached.any():
        return Message("street-end-no-stop")
    if obstacles and not at_corners:
        return Message(
            "street-partly-closed-to-truck" if in_part else "street-closed-to-truck",
            obstacles=in_one_line(obstacles),
        )
    if reached.any():
        why = _why_undrivable(layout, street)
        return Message("street-partly-undrivable" if in_part else "street-undrivable", why=why)
    if obstacles:
        return Message("street-unreached-and-closed", obstacle=obstacles[0])
    return Message("street-ends-unreached")


def _why_undrivable(layout: Layout, street: int) -> Message:
    """Say why an open street, to one end of which a truck can get, still cannot be driven."""
    roads, turning = layout.roads, layout.turn_rules.turning_round
    arcs = roads.arcs_of(street)
    kinds = turning.kind[arcs][roads.drivable[arcs] & ~turning.allowed[arcs]]
    if MAP_EDGE in kinds:
        return Message("undrivable-at-map-edge")
    if REVERSING in kinds:
        return Message("undrivable-narrow-dead-end")
    return Message("undrivable-by-turn-rules")
