"""The toll that keeps a tour of the turn graph from passing through the depot's vertex on the way.

That vertex joins every street at the depot to every other, so a tour that used it twice could make
a banned turn there. Leaving it therefore carries a toll, dearer than the legal way round. A legal
route pays the toll exactly once, so the solver's bound less the toll is a bound on legal routes.
Should a tour pay twice all the same, `mend` joins its loops by legal paths.
"""

from itertools import pairwise

import networkx as nx
import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from routeapp.arrays import Bools, Ints
from routeapp.arrays.graphs import on_closed_walks, strong_parts
from routeapp.cover import Digraph, Requirements


class DepotToll:
    def __init__(self, graph: Digraph, root: int, useful: Bools) -> None:
        """Work out the toll. `useful` marks the vertices that meet some requirement."""
        self._graph, self._root = graph, root
        inner = (graph.tails != root) & (graph.heads != root)
        # A cost of zero would be no edge at all to scipy.
        self._matrix = csr_array(
            (graph.costs[inner] + 1e-6, (graph.tails[inner], graph.heads[inner])),
            shape=(graph.vertex_count,) * 2,
        )
        self._stage = self._stages(inner, useful)
        self.usable: Bools = self._stage >= 0
        """Vertices that one legal tour can all visit. The root is one of them."""
        self.toll = self._toll()

    def _stages(self, inner: Bools, useful: Bools) -> Ints:
        """Number the strongly connected parts along the most useful way from the root and back.

        There is nearly always just one. More arise when bans leave a street at the depot that can
        only be driven first, or only last.
        """
        graph, root = self._graph, self._root
        part = strong_parts(graph.vertex_count, graph.tails[inner], graph.heads[inner])
        on_a_tour = on_closed_walks(graph.vertex_count, graph.tails, graph.heads, root)
        worth = np.bincount(part, useful + 1e-6)
        between = on_a_tour[graph.tails] & on_a_tour[graph.heads]
        between &= part[graph.tails] != part[graph.heads]
        order = nx.DiGraph()
        for tail, head in zip(graph.tails[between], graph.heads[between], strict=True):
            after = "home" if head == root else part[head]
            order.add_edge(part[tail], after, weight=worth[part[head]])
        stage = np.full(len(worth), -1)
        for number, label in enumerate(nx.dag_longest_path(order)[:-1] or [part[root]]):
            stage[label] = number
        return stage[part]

    def _toll(self) -> int:
        """Return a price above that of any legal way from arriving at the depot to leaving it."""
        graph = self._graph
        homes = graph.tails[(graph.heads == self._root) & self.usable[graph.tails]]
        outs = graph.heads[(graph.tails == self._root) & self.usable[graph.heads]]
        if not len(homes):
            return 0
        distances = dijkstra(self._matrix, indices=homes)
        if np.isfinite(distances[:, outs]).all():
            return int(distances[:, outs].max()) + 1
        return 2 * int(distances[np.isfinite(distances)].max()) + 1

    def tolled(self) -> Digraph:
        """Return the graph with the toll on every edge that leaves the root."""
        graph = self._graph
        costs = graph.costs + self.toll * (graph.tails == self._root)
        return Digraph(graph.vertex_count, graph.tails, graph.heads, costs)

    def mend(self, edges: Ints, requirements: Requirements) -> Ints:
        """Return the edges of a tour that meets the same requirements, and leaves the root once."""
        graph, root = self._graph, self._root
        vertices = graph.heads[edges]
        if np.count_nonzero(vertices == root) < 2:
            return edges
        visits = vertices[self.usable[vertices] & (vertices != root)].tolist()
        seen = {root, *visits}
        missed = (members for members in requirements if seen.isdisjoint(members))
        visits += [next(v for v in members if self.usable[v]) for members in missed]
        visits.sort(key=self._stage.__getitem__)

        pairs = zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)
        edge_of = {pair: edge for edge, pair in enumerate(pairs)}
        walk = [root]
        for vertex in (*visits, root):
            walk += [vertex] if (walk[-1], vertex) in edge_of else self._path(walk[-1], vertex)
        return np.array([edge_of[pair] for pair in pairwise(walk)], dtype=np.int64)

    def _path(self, source: int, target: int) -> list[int]:
        """Return the vertices after `source` on the cheapest path to `target`.

        The path may start or end at the root, but not pass through it.
        """
        graph, root = self._graph, self._root
        sources = graph.heads[graph.tails == root] if source == root else [source]
        distance, previous, _ = dijkstra(
            self._matrix, indices=sources, return_predecessors=True, min_only=True
        )
        path = [target]
        if target == root:
            homes = graph.tails[graph.heads == root]
            path.append(int(homes[np.argmin(distance[homes])]))
        while previous[path[-1]] >= 0:
            path.append(int(previous[path[-1]]))
        return [vertex for vertex in reversed(path) if vertex != source]
