"""Gives the tour a reason to prefer few stops for carried points.

Merely passing a candidate serves nobody. So each vertex at one gets a side vertex, the halt, which
costs a stop's price to go through, and a point's requirement is the halts within its walk.
"""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from routeapp.arrays import Ints
from routeapp.arrays.ragged import Entries
from routeapp.cover import Digraph
from routeapp.driving.graph import NONE
from routeapp.driving.model import DrivingModel
from routeapp.planning.tour.few_stops import NO_STOP, few_stops


class Halts:
    def __init__(self, model: DrivingModel, digraph: Digraph) -> None:
        """Add halts to `digraph`, which has the vertices and edges of the model's graph."""
        self.stop_sets = least_sets(requirement.nodes for requirement in model.point_reach.stops)
        """Nodes, at one of each of which the truck must halt."""
        self._edge_count, first_new = digraph.arc_count, digraph.vertex_count
        # The truck stands at a pinned stop anyway, so whoever can walk there asks for nothing.
        self.stop_sets = [
            nodes for nodes in self.stop_sets if model.pinned.keys().isdisjoint(nodes)
        ]
        self._choices = Entries.of(self.stop_sets)
        nodes = np.unique(self._choices.value)
        self._node, vertex = model.members.at_each(Entries(nodes, nodes))
        self.passing = model.members.at_each(self._choices)
        """For each of `stop_sets`, the vertices at its nodes."""
        self._first_halt, halt = first_new, first_new + np.arange(len(vertex))
        self.halt_of = np.full(first_new, NONE)
        """For each vertex of the model's graph."""
        self.halt_of[vertex] = halt

        # A vertex keeps the edges that enter it, and those that leave it start from a new one.
        # The root is where a tour begins and ends, so there the halt leads back to it.
        is_root = vertex == model.root
        onward = np.where(is_root, vertex, halt + len(halt))
        leaves_from = self._leaves_from = np.arange(first_new)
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

    def driven(self, edges: Ints) -> Ints:
        """Drop the edges of a tour's halts, which leaves a tour of the model's graph."""
        return np.compress(edges < self._edge_count, edges)

    def made(self, edges: Ints) -> set[int]:
        """Return the nodes at which a tour halts."""
        halt = self.digraph.heads[edges] - self._first_halt
        return set(self._node[halt[(halt >= 0) & (halt < len(self._node))]].tolist())

    def added_to(self, walk: Ints, earlier: Ints) -> Ints:
        """Turn a walk of the model's graph into one of this, with few halts for all it can serve.

        `earlier` are the nodes at which it halted before, under whatever limit held then.
        """
        halt = self.halt_of[walk]
        can_halt = np.flatnonzero(halt != NONE)
        passed, first = np.unique(self._node[halt[can_halt] - self._first_halt], return_index=True)
        choices = self._choices.take(np.isin(self._choices.value, passed))
        kept = np.intersect1d(earlier, passed)
        unmet = ~np.isin(choices.row, choices.row[np.isin(choices.value, kept)])
        kept = np.union1d(kept, self._few_of(choices.take(unmet)))
        stops = min(kept, self._few_of(choices), key=len)

        halting = can_halt[first[np.isin(passed, stops)]]
        longer = np.full((len(walk), 3), NONE)  # Each vertex, its halt, and the way on from those.
        longer[:, 0] = walk
        longer[halting, 1] = halt[halting]
        longer[can_halt, 2] = self._leaves_from[walk[can_halt]]
        return np.extract(longer != NONE, longer)

    def _few_of(self, choices: Entries) -> Ints:
        stops = few_stops(choices, len(self.stop_sets))
        return np.unique(stops[stops != NO_STOP])


def least_sets(sets: Iterable[tuple[int, ...]]) -> list[frozenset[int]]:
    """Drop repeated sets, and any set that holds another, since that one meets it."""
    kept: list[frozenset[int]] = []
    by_least: dict[int, list[frozenset[int]]] = defaultdict(list)
    for candidate in sorted(dict.fromkeys(map(frozenset, sets)), key=len):
        if not any(
            other <= candidate for member in candidate for other in by_least.get(member, ())
        ):
            kept.append(candidate)
            by_least[min(candidate)].append(candidate)
    return kept
