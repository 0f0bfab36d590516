"""The paper's problem on a digraph with its own names and costs, and the answer in those terms."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from routeapp.arrays import Ints
from routeapp.arrays.graphs import on_closed_walks
from routeapp.cover import Digraph, Problem, Requirements, Solution, Tour

LARGEST_COST = 1e12
_SCALED_UP_TO = 1e10
_PRECISION = 1e-7
"""Costs with very many digits are solved rounded, which proves a tour optimal only so far."""


@dataclass(frozen=True, eq=False)
class NamedProblem:
    problem: Problem
    names: Sequence[Hashable]
    """Of each vertex."""
    costs: list[float]
    """Of each arc, as written, but all in one unit."""
    scale: int
    """The solver's costs are these times the scale, rounded down so that its bound holds."""
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(
        cls, names: Sequence[Hashable], ends: Ints, costs: list[float], root: int
    ) -> "NamedProblem":
        """Pose the problem of visiting an end of each arc. `ends` has each one's tail and head."""
        whole, scale = _whole_costs(costs)
        graph = Digraph(len(names), ends[:, 0], ends[:, 1], np.array(whole, dtype=np.int64))
        streets = np.unique(np.sort(ends, axis=1), axis=0)
        return cls(Problem(graph, root, Requirements.of(streets.tolist())), names, costs, scale)

    def out_of_reach(self) -> Ints:
        """Return the arcs that no closed walk from the root touches."""
        graph, root = self.problem.graph, self.problem.root
        visitable = on_closed_walks(graph.vertex_count, graph.tails, graph.heads, root)
        return np.flatnonzero(~visitable[graph.tails] & ~visitable[graph.heads])

    def figures(self, solution: Solution) -> dict[str, Any]:
        """Return a solution in the graph's own names and costs, as plain data for `--json`."""
        tour = solution.tour
        cost = self._cost_of(tour)
        bound = min(tour.lower_bound / self.scale, cost)
        return {
            "cost": cost,
            "lower_bound": bound if bound or not cost else None,
            "gap": (cost - bound) / bound if bound else None if cost else 0.0,
            "optimal": bool(tour.optimal and cost <= tour.cost / self.scale * (1 + _PRECISION)),
            "stopped": solution.stopped,
            "paper_cost": self._cost_of(solution.paper_tour) if solution.paper_tour else None,
            "walk": [self.names[vertex] for vertex in tour.vertices(self.problem)],
        }

    def _cost_of(self, tour: Tour) -> float:
        cost = math.fsum(self.costs[arc] for arc in tour.arcs)
        return int(cost) if cost.is_integer() else cost


def _whole_costs(costs: list[float]) -> tuple[list[int], int]:
    """Return the costs as integers, and the power of ten by which they were multiplied."""
    exact = [Decimal(repr(cost)).normalize() for cost in costs]
    decimals = max(-int(cost.as_tuple().exponent) for cost in exact)
    room = math.floor(math.log10(_SCALED_UP_TO / max(*costs, 1e-12)))
    scale = 10 ** max(min(decimals, room), 0)
    return [int(cost * scale) for cost in exact], scale
