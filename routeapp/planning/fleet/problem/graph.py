"""The graph on which a fleet is planned: the tour's own, with durations and with tips."""

from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.cover import Digraph
from routeapp.driving.graph import NONE
from routeapp.driving.model import DrivingModel
from routeapp.fleet.paths.cheapest import RoutingGraph
from routeapp.streets.positions import Position


class FleetGraph(NamedTuple):
    routing: RoutingGraph
    drives: Ints
    """For each of its edges, the arc that it drives, or `NONE`."""
    tips: dict[int, Position]
    """By the vertex at which a truck tips."""
    arc: Ints
    """For each vertex, the arc by which a truck has come to it, or `NONE`."""


class _Edges(NamedTuple):
    tails: Ints
    heads: Ints
    costs: Ints
    durations_ms: Ints
    drives: Ints

    @classmethod
    def standing_still(cls, tail: int, head: int) -> "_Edges":
        return cls(
            tails=np.array([tail]),
            heads=np.array([head]),
            costs=np.array([0]),
            durations_ms=np.array([0]),
            drives=np.array([NONE]),
        )

    @classmethod
    def joined(cls, parts: "list[_Edges]") -> "_Edges":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def copied(self, tail: int, new_tail: int) -> "_Edges":
        """Copy the edges that leave one vertex, as if they left another."""
        leaving = _Edges(*(column[self.tails == tail] for column in self))
        return leaving._replace(tails=np.full(len(leaving.tails), new_tail))


def milliseconds(duration_s: Floats) -> Ints:
    """Rounded up, so that a plan in whole numbers is also in time on the road."""
    return np.ceil(1000 * duration_s - 1e-6).astype(np.int64)


def fleet_graph(model: DrivingModel) -> FleetGraph:
    graph, root = model.graph, model.root
    edges = _Edges(
        tails=graph.digraph.tails,
        heads=graph.digraph.heads,
        costs=graph.digraph.costs,
        durations_ms=milliseconds(graph.duration_s),
        drives=graph.drives,
    )
    tips = {
        vertex: position
        for position in model.tipping_places
        for vertex in model.members.at(model.node_at(position))
    }
    end, vertex_count = root, graph.digraph.vertex_count
    arc = graph.arc
    if model.toll:
        # The way home ends in a vertex of its own, so that no path leads through the depot's yard.
        end = vertex_count
        edges = edges._replace(heads=np.where(edges.heads == root, end, edges.heads))
        edges = _Edges.joined([edges, _Edges.standing_still(root, end)])
        # So does each arrival at a tip: the truck leaves it as it would have left the junction, and
        # the street that it came by lies behind it, not to be collected without driving it again.
        parts, arrivals, tips = [edges], tips, {}
        for tip, arrival in enumerate(sorted(arrivals), end + 1):
            parts += [_Edges.standing_still(arrival, tip), edges.copied(arrival, tip)]
            tips[tip] = arrivals[arrival]
        arc = np.concatenate([arc, [NONE], arc[sorted(arrivals)]]).astype(np.int64)
        edges, vertex_count = _Edges.joined(parts), end + 1 + len(tips)
    routing = RoutingGraph(
        graph=Digraph(vertex_count, edges.tails, edges.heads, edges.costs),
        durations=edges.durations_ms,
        start=root,
        end=end,
        tips=tuple(sorted(tips)),
    )
    return FleetGraph(routing, edges.drives, tips, arc)
