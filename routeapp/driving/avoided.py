"""Avoids roads with hours, and awkward places to turn, unless something needs them.

A price would not do, since a long enough detour outweighs any. So they are left out of the graph,
but for those along which there is waste, and the fewest that bring the other requirements into
reach.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from routeapp.arrays import Bools, Floats, Ints
from routeapp.arrays.graphs import on_closed_walks, strong_parts
from routeapp.arrays.ragged import marked
from routeapp.driving.graph import NONE, DrivingGraph
from routeapp.driving.layout import Layout
from routeapp.driving.requirements import NO_DEMAND, Requirement


class AvoidedArcs(NamedTuple):
    """Marks the arcs that a truck may use in some way, but is kept from since nothing needs it."""

    driving: Bools
    """Along it, since it has hours."""
    turning_round: Bools
    """At its end."""

    def edges(self, graph: DrivingGraph) -> Bools:
        """Mark the graph's edges that drive an avoided arc, or turn round at the end of one."""
        before = graph.arc[graph.digraph.tails]
        turns = graph.turns_round & self.turning_round[before]
        avoided: Bools = turns | ((graph.drives != NONE) & self.driving[graph.drives])
        return avoided


def avoided_arcs(layout: Layout, graph: DrivingGraph, root: int) -> AvoidedArcs:
    """Find the roads with hours and the awkward turn-rounds that no requirement or site needs."""
    roads = layout.roads
    avoided = AvoidedArcs(
        driving=(roads.ban_index > 0) & ~layout.required,
        turning_round=layout.turn_rules.turning_round.only_if_needed & ~layout.must_turn_round,
    )
    edges = avoided.edges(graph)
    if not edges.any():
        return avoided
    for edge in _needed_edges(layout, graph, root, edges):
        avoided.driving[graph.drives[edge]] = False
        if graph.turns_round[edge]:
            avoided.turning_round[graph.arc[graph.digraph.tails[edge]]] = False
    return avoided


def _needed_edges(layout: Layout, graph: DrivingGraph, root: int, avoided: Bools) -> list[int]:
    """Return the avoided edges on the best ways to and from each requirement that needs some."""
    digraph, is_legal = graph.digraph, layout.roads.project.settings.turns == "legal"
    # With legal turns the root is the truck inside the depot, through which no way may lead.
    at_the_root = ((digraph.tails == root) | (digraph.heads == root)) & is_legal
    core = _core(graph, root, avoided, at_the_root)
    node = np.where(graph.endpoint != NONE, layout.roads.endpoint_node[graph.endpoint], NONE)
    lost = _requirements_beyond(layout, np.append(node[core], node[root]), graph.arc[core])
    if not lost:
        return []

    price = float(digraph.costs.sum()) + 1  # Of one avoided edge: more than any detour.
    weights = digraph.costs + 1.0 + price * (avoided + 100 * at_the_root)
    out = _Tree(digraph.tails, digraph.heads, weights, core, avoided)
    back = _Tree(digraph.heads, digraph.tails, weights, core, avoided)
    total = out.distance + back.distance
    dearest_first = np.argsort(-total[np.isfinite(total)])
    vertices = np.flatnonzero(np.isfinite(total))[dearest_first]
    vertices = vertices[total[vertices] > 0]  # Those of the core meet no lost requirement.
    at_node = dict(zip(node[vertices].tolist(), vertices.tolist(), strict=True))
    on_arc = dict(zip(graph.arc[vertices].tolist(), vertices.tolist(), strict=True))
    needed = []
    for requirement in lost:
        members = [*map(at_node.get, requirement.nodes), *map(on_arc.get, requirement.arcs)]
        if reached := [vertex for vertex in members if vertex is not None]:
            best = min(reached, key=total.__getitem__)
            needed += out.new_avoided_edges(best) + back.new_avoided_edges(best)
    return needed


def _requirements_beyond(layout: Layout, nodes: Ints, arcs: Ints) -> list[Requirement]:
    """Return the requirements that none of these nodes and arcs meets. Each site counts as one."""
    table, links = layout.all_requirements, layout.roads.rules.links
    at_hand = marked(links.node_count, nodes)
    met = table.met_by(at_hand, marked(len(layout.roads.tail), arcs))
    sites = links.nodes_at_each([site.position for site in layout.sites])
    return [
        *(table.requirements[index] for index in np.flatnonzero(~met).tolist()),
        *(Requirement(NO_DEMAND, 0, nodes=(node,)) for node in sites[~at_hand[sites]].tolist()),
    ]


def _core(graph: DrivingGraph, root: int, avoided: Bools, at_the_root: Bools) -> Ints:
    """Return the largest set of vertices that a truck from the depot can drive round at will."""
    count, tails, heads = graph.digraph.vertex_count, graph.digraph.tails, graph.digraph.heads
    on_a_tour = on_closed_walks(count, tails[~avoided], heads[~avoided], root)
    inner = ~avoided & ~at_the_root
    part = strong_parts(count, tails[inner], heads[inner])
    on_a_cycle = inner & (part[tails] == part[heads]) & on_a_tour[tails]
    if not on_a_cycle.any():
        return np.array([root])
    return np.flatnonzero(part == np.argmax(np.bincount(part[tails[on_a_cycle]])))


class _Tree:
    """The cheapest paths from some sources."""

    def __init__(self, tails: Ints, heads: Ints, weights: Floats, sources: Ints, avoided: Bools):
        count = int(max(tails.max(), heads.max(), sources.max())) + 1
        outward = np.flatnonzero(~marked(count, sources)[heads])
        order = outward[np.lexsort((weights[outward], heads[outward], tails[outward]))]
        keys = (tails * count + heads)[order]
        first = np.diff(keys, prepend=-1) != 0  # The lightest of parallel edges.
        self._keys, self._edges, self._count = keys[first], order[first], count
        edges = self._edges
        matrix = csr_array((weights[edges], (tails[edges], heads[edges])), shape=(count, count))
        self.distance, self._previous, _ = dijkstra(
            matrix, indices=sources, return_predecessors=True, min_only=True
        )
        self._avoided, self._seen = avoided, set[int]()

    def new_avoided_edges(self, vertex: int) -> list[int]:
        """Return those on the path to a vertex, back to where an earlier call has been."""
        keys = []
        while vertex not in self._seen and (previous := int(self._previous[vertex])) >= 0:
            self._seen.add(vertex)
            keys.append(previous * self._count + vertex)
            vertex = previous
        edges = self._edges[np.searchsorted(self._keys, np.array(keys, dtype=np.int64))]
        return [int(edge) for edge in edges[self._avoided[edges]]]
