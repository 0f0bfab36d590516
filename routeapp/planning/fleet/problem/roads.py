"""Each truck type's roads, on which streets with hours are driven only where they must be."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import breadth_first_order

from routeapp.arrays import Bools, Ints
from routeapp.arrays.graphs import adjacency
from routeapp.arrays.ragged import marked
from routeapp.cover import Digraph
from routeapp.driving.model import DrivingModel
from routeapp.driving.open_hours import hours_on_arcs
from routeapp.fleet.paths.cheapest import Paths, RoutingGraph
from routeapp.planning.fleet.problem.graph import fleet_graph
from routeapp.project.calendar.hours import ALWAYS, Hours
from routeapp.runtime.memo import remembered
from routeapp.streets.network import StreetNetwork

_TIMED_STREET_M = 20_000.0
"""What a search pays on top for each arc with hours."""
_MARGIN_MS = 120_000
"""For a way in or out that is not the one from the depot."""


class AccessHours(NamedTuple):
    """The hours of the streets that a truck cannot avoid on its way to a vertex, and back."""

    hours: Hours = ALWAYS
    way_in_ms: int = 0
    """From the first of them to the vertex."""
    way_out_ms: int = 0

    def intersection(self, other: "AccessHours") -> "AccessHours":
        return AccessHours(
            hours=self.hours.intersection(other.hours),
            way_in_ms=max(self.way_in_ms, other.way_in_ms),
            way_out_ms=max(self.way_out_ms, other.way_out_ms),
        )


def in_solver_units(model: DrivingModel, level_m: float) -> float:
    """Return the cost of so much level driving."""
    return level_m * model.roads.cost_model.per_metre * model.roads.cost_model.scale


class TypeRoads:
    def __init__(self, model: DrivingModel) -> None:
        """Build the routing graph of one truck type, whose model is given."""
        self.model, self.graph, self._hours = model, fleet_graph(model), hours_on_arcs(model.roads)
        routing = self.graph.routing
        self._is_timed = np.isin(self.graph.drives, list(self._hours))
        dearer = routing.graph.costs + self._is_timed * int(in_solver_units(model, _TIMED_STREET_M))
        arcs = np.stack([routing.graph.tails, routing.graph.heads, dearer, routing.durations])
        sites = routing.graph.vertex_count, routing.start, routing.end, routing.tips
        self.paths = _paths(model.project.network, arcs, sites)
        tails, heads = routing.graph.tails[~self._is_timed], routing.graph.heads[~self._is_timed]
        self._is_free = self._reached(tails, heads, routing.start)
        self._is_free &= self._reached(heads, tails, routing.end)
        self.longest_entry_ms = np.zeros(routing.graph.vertex_count, dtype=np.int64)
        """For each vertex, the time of the slowest edge into it."""
        np.maximum.at(self.longest_entry_ms, routing.graph.heads, routing.durations)
        self._tips_at: dict[int, list[int]] = defaultdict(list)
        for vertex, position in self.graph.tips.items():
            self._tips_at[model.node_at(position)].append(vertex)

    def at_node(self, node: int) -> list[int]:
        """List the vertices at which a truck can stop there. Those of sites come last."""
        vertices = self._usable(self.model.members.at(node))
        vertices.sort(key=lambda vertex: vertex == self.model.root)
        at_a_tip = [tip for tip in self._tips_at.get(node, ()) if self._is_free[tip]]
        return list(dict.fromkeys([*vertices, *at_a_tip])) if vertices else []

    def on_arcs(self, arcs: Iterable[int]) -> list[int]:
        return self._usable(vertex for arc in arcs for vertex in self.model.members.on(arc))

    def access(self, vertices: Iterable[int]) -> AccessHours:
        """Return the hours and drives that hold for the way to all of these vertices."""
        found, routing = AccessHours(), self.graph.routing
        for vertex in (vertex for vertex in vertices if not self._is_free[vertex]):
            edges, (_, there, _) = self.paths.walk([routing.start, vertex, routing.end])
            timed = np.flatnonzero(self._is_timed[edges])
            for arc in set(self.graph.drives[edges[timed]].tolist()):
                found = found.intersection(AccessHours(self._hours[arc]))
            way_in_ms = routing.durations[edges[timed.min(initial=there) : there]].sum()
            way_out_ms = routing.durations[edges[there : timed.max(initial=-1) + 1]].sum()
            found = found.intersection(
                AccessHours(ALWAYS, int(way_in_ms) + _MARGIN_MS, int(way_out_ms) + _MARGIN_MS)
            )
        return found

    def without_hours(self, vertices: list[int]) -> list[int]:
        """Keep the vertices that can be got to at any time; or all, if none can."""
        return [vertex for vertex in vertices if self._is_free[vertex]] or vertices

    def _usable(self, vertices: Iterable[int]) -> list[int]:
        return self.without_hours(
            [vertex for vertex in vertices if self.model.members.usable[vertex]]
        )

    def _reached(self, tails: Ints, heads: Ints, source: int) -> Bools:
        count = self.graph.routing.graph.vertex_count
        graph = adjacency(count, tails, heads)
        return marked(count, breadth_first_order(graph, source, return_predecessors=False))


@remembered(latest=3)
def _paths(
    _network: StreetNetwork, arcs: Ints, sites: tuple[int, int, int, tuple[int, ...]]
) -> Paths:
    """Kept with their hierarchy, since giving an area to another truck changes no road."""
    tails, heads, costs, durations = arcs
    vertex_count, start, end, tips = sites
    graph = Digraph(vertex_count, tails, heads, costs)
    return Paths(RoutingGraph(graph, durations, start, end, tips))


def roads_of_types(model: DrivingModel) -> list[TypeRoads]:
    """Return the roads for each of `type_limits`. Types of one size share theirs."""
    models = model.types or (model,)
    made = {of_type: TypeRoads(of_type) for of_type in dict.fromkeys(models)}
    return [made[of_type] for of_type in models]
