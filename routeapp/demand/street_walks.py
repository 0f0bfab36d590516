"""How far waste that lies along a street is carried to its stops."""

from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.arrays.ragged import Groups


class Spans(NamedTuple):
    """Where waste lies: each is between two offsets along the street of its demand."""

    demand: Ints
    from_m: Floats
    to_m: Floats


def longest_walks_m(spans: Spans, stop_demand: Ints, stop_m: Floats, demand_count: int) -> Floats:
    """Return each demand's walk from the furthest point of its spans to the nearest of its stops.

    Each stop is given by its demand and its offset. A demand with no stop or no span gets 0.
    """
    in_order = np.lexsort((stop_m, stop_demand))
    stop_demand, stop_m = stop_demand[in_order], stop_m[in_order]

    # The furthest point is the end of a span, or lies midway between two stops.
    pairs = np.flatnonzero(stop_demand[:-1] == stop_demand[1:])
    pair, span = Groups(spans.demand, demand_count).of_each(stop_demand[pairs])
    midway_m = (stop_m[pairs[pair]] + stop_m[pairs[pair] + 1]) / 2
    inside = (spans.from_m[span] < midway_m) & (midway_m < spans.to_m[span])
    demand = np.concatenate([spans.demand, spans.demand, spans.demand[span[inside]]])
    at_m = np.concatenate([spans.from_m, spans.to_m, midway_m[inside]])

    point, stop = Groups(stop_demand, demand_count).of_each(demand)
    nearest_m = np.full(len(demand), np.inf)
    np.minimum.at(nearest_m, point, np.abs(at_m[point] - stop_m[stop]))
    longest_m = np.zeros(demand_count)
    np.maximum.at(longest_m, demand[point], nearest_m[point])
    return longest_m
