"""The independent check of a tour. It reads the problem as posed and shares no solver code."""

import numpy as np

from routeapp.cover.problem import Problem
from routeapp.cover.tour import Tour
from routeapp.errors import CheckError


def check_tour(problem: Problem, tour: Tour) -> None:
    """Raise CheckError unless the tour is a closed walk from the root that meets every set."""
    graph, arcs = problem.graph, tour.arcs
    if np.any((arcs < 0) | (arcs >= graph.arc_count)):
        raise CheckError("the tour uses an arc that is not in the graph")

    arrivals = np.concatenate(([problem.root], graph.heads[arcs]))
    departures = np.concatenate((graph.tails[arcs], [problem.root]))
    if len(breaks := np.flatnonzero(arrivals != departures)):
        raise CheckError(f"the tour is not a closed walk from the root: see step {breaks[0]}")

    visited = np.zeros(graph.vertex_count, dtype=np.bool_)
    visited[arrivals] = True
    if len(missed := np.flatnonzero(~problem.requirements.met_by(visited))):
        raise CheckError(f"the tour misses {len(missed)} requirements, first number {missed[0]}")

    if (cost := int(graph.costs[arcs].sum())) != tour.cost:
        raise CheckError(f"the tour claims to cost {tour.cost}, but its arcs cost {cost}")
    if not 0 <= tour.lower_bound <= cost:
        raise CheckError(f"the lower bound {tour.lower_bound} is not between 0 and the cost {cost}")
