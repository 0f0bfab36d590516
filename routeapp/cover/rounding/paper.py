"""Nguyen (2011), section 4: at most 2 log2(n) times the LP value, for sets of two vertices."""

from collections.abc import Callable

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.cover.graph.circulation import flow_through
from routeapp.cover.graph.instance import ROOT, Instance
from routeapp.cover.rounding.cycle_covers import repeated_cycle_covers
from routeapp.cover.steps import Steps

HALF = 0.5 - 1e-4


def round_flow(
    instance: Instance,
    relaxed: Floats,
    tour_of: Callable[[Instance, Ints], Steps[Ints]] = repeated_cycle_covers,
) -> Steps[Ints]:
    """Round the LP's flow to a tour (steps 2 to 4). `tour_of` orders the stops by path costs."""
    stops = half_visited(instance, relaxed)
    order = yield from tour_of(instance, stops)
    return (yield from flow_through(instance, order))


def half_visited(instance: Instance, relaxed: Floats) -> Ints:
    """Return the root and every vertex with an outflow of 1/2 or more.

    A set of three or more vertices may hold none of those, and then adds its most visited one.
    """
    outflow = np.bincount(instance.tails, relaxed, instance.vertex_count)
    chosen = outflow >= HALF
    chosen[ROOT] = True
    first, members = instance.members
    for number in np.flatnonzero(~np.logical_or.reduceat(chosen[members], first[:-1])).tolist():
        vertices = instance.members.at(number)
        if not chosen[vertices].any():
            chosen[vertices[np.argmax(outflow[vertices])]] = True
    return np.flatnonzero(chosen)
