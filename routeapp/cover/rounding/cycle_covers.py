"""Frieze, Galbiati and Maffioli's tour: at most log2(n) times the Held-Karp bound."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from routeapp.arrays import Ints
from routeapp.arrays.graphs import adjacency
from routeapp.cover.graph.circulation import euler_walk
from routeapp.cover.graph.instance import Arcs, Instance, Memberships, build
from routeapp.cover.rounding.assignment import cheapest_cycle_cover
from routeapp.cover.steps import Steps


def repeated_cycle_covers(instance: Instance, stops: Ints) -> Steps[Ints]:
    """Cover the stops by cycles, keep one stop of each, and repeat. `stops[0]` is the root."""
    tails, heads = [stops[:0]], [stops[:0]]
    while len(stops) > 1:
        successor = yield from cheapest_cycle_cover(instance, stops)
        tails.append(stops)
        heads.append(stops[successor])
        _, cycle = connected_components(adjacency(len(stops), np.arange(len(stops)), successor))
        stops = stops[np.sort(np.unique(cycle, return_index=True)[1])]
    links = Arcs(np.concatenate(tails), np.concatenate(heads), np.concatenate(tails) * 0)
    union, _ = build(instance.vertex_count, links, Memberships(stops[:0], stops[:0]))
    return shortcut(union, np.ones(union.arc_count, dtype=np.int64))


def shortcut(instance: Instance, flow: Ints) -> Ints:
    """List the vertices of an Euler walk, each at its first visit."""
    walk = np.concatenate(([0], instance.heads[euler_walk(instance, flow)]))
    return walk[np.sort(np.unique(walk, return_index=True)[1])]
