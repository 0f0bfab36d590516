"""Gives the tour a reason to prefer few stops for carried points.

Merely passing a candidate serves nobody. So each vertex at one gets a side vertex, the halt, which
costs a stop's price to go through, and a point's requirement is the halts within its walk.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from routeapp.arrays import Ints
from routeapp.cover import Digraph
from routeapp.driving.model import DrivingModel


class Halts:
    def __init__(self, model: DrivingModel, digraph: Digraph) -> None:
        """`digraph` has the vertices and edges of the model's graph."""
        self._members = model.members
        self.stop_sets = least_sets(duty.nodes for duty in model.point_reach.stops)
        """Nodes, at one of each of which the truck must halt."""
        self._edge_count, first_new = digraph.arc_count, digraph.vertex_count
        # The truck stands at a pinned stop anyway, so whoever can walk there asks for nothing.
        self.stop_sets = [each for each in self.stop_sets if model.pinned.keys().isdisjoint(each)]
        nodes = sorted({node for each in self.stop_sets for node in each})
        pairs = [(node, vertex) for node in nodes for vertex in model.members.at(node)]
        self._node, vertex = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
        self._first_halt, halt = first_new, first_new + np.arange(len(vertex))
        self._halt_of = dict(zip(vertex.tolist(), halt.tolist(), strict=True))

        # A vertex keeps the edges that enter it, and those that leave it start from a new one.
        # The root is where a tour begins and ends, so there the halt leads back to it.
        is_root = vertex == model.root
        onward = np.where(is_root, vertex, halt + len(halt))
        self._onward_of = dict(zip(vertex.tolist(), onward.tolist(), strict=True))
        leaves_from = np.arange(first_new)
        leaves_from[vertex] = onward
        nothing = np.zeros_like(vertex)
        self.digraph = Digraph(
            vertex_count=first_new + 2 * len(halt),
            tails=np.concatenate([leaves_from[digraph.tails], vertex, halt, vertex[~is_root]]),
            heads=np.concatenate([digraph.heads, halt, onward, onward[~is_root]]),
            costs=np.concatenate(
                [digraph.costs, nothing + model.roads.halt_cost, nothing, nothing[~is_root]]
            ),
        )

    def requirements(self) -> list[list[int]]:
        return [[self._halt_of[v] for v in self.vertices_of(each)] for each in self.stop_sets]

    def vertices_of(self, nodes: Iterable[int]) -> list[int]:
        return [vertex for node in nodes for vertex in self._members.at(node)]

    def driven(self, edges: Ints) -> Ints:
        """A tour's edges without those of its halts: a tour of the model's graph."""
        return np.compress(edges < self._edge_count, edges)

    def made(self, edges: Ints) -> set[int]:
        """The nodes at which a tour halts."""
        halt = self.digraph.heads[edges] - self._first_halt
        return set(self._node[halt[(halt >= 0) & (halt < len(self._node))]].tolist())

    def added_to(self, walk: list[int], earlier: set[int]) -> list[int]:
        """A walk of the model's graph as one of this, with few halts for all whom it can serve.

        `earlier` are the nodes at which it halted before, under whatever limit held then.
        """
        node_of = dict(zip(self._halt_of, self._node.tolist(), strict=True))
        passed = {node_of[vertex] for vertex in walk if vertex in node_of}
        afresh = few_of(passed, self.stop_sets)
        kept = earlier & passed
        kept |= few_of(passed, [each for each in self.stop_sets if kept.isdisjoint(each)])
        waiting, longer = min(kept, afresh, key=len), []
        for vertex in walk:
            longer.append(vertex)
            if vertex in node_of:
                if node_of[vertex] in waiting:
                    waiting.remove(node_of[vertex])
                    longer.append(self._halt_of[vertex])
                longer.append(self._onward_of[vertex])
        return longer


def few_of(nodes: set[int], sets: list[frozenset[int]]) -> set[int]:
    """Greedily, some of the nodes that meet every set that all of them meet."""
    serves = defaultdict(set)
    for number, each in enumerate(sets):
        for node in each & nodes:
            serves[node].add(number)
    busiest, chosen, met = [(-len(each), node) for node, each in serves.items()], set(), set[int]()
    heapq.heapify(busiest)
    while busiest:
        count, node = heapq.heappop(busiest)
        serves[node] -= met
        if len(serves[node]) == -count:
            chosen.add(node)
            met |= serves[node]
        elif serves[node]:
            heapq.heappush(busiest, (-len(serves[node]), node))
    return chosen


def least_sets(sets: Iterable[tuple[int, ...]]) -> list[frozenset[int]]:
    """Without repeats, and without any set that holds another, since that one meets it."""
    kept: list[frozenset[int]] = []
    by_least: dict[int, list[frozenset[int]]] = defaultdict(list)
    for candidate in sorted(dict.fromkeys(map(frozenset, sets)), key=len):
        if not any(
            other <= candidate for member in candidate for other in by_least.get(member, ())
        ):
            kept.append(candidate)
            by_least[min(candidate)].append(candidate)
    return kept
