"""Change the order of the tour: split the ring at a gap, and join the two rings elsewhere.

The join is often free, at a junction that both rings pass, and may be far from the split.
"""

from routeapp.cover.compiled import inner, plain
from routeapp.cover.graph.dijkstra import NONE
from routeapp.cover.search.distances import distance_below
from routeapp.cover.search.rng import below
from routeapp.cover.search.state import SearchState, push
from routeapp.cover.search.stops import Stops, exchange

SPLIT_CHOICES = 4
JOIN_RANKS = 8
# Stops of the smaller ring that are tried for the join.
MIN_SCANNED, MAX_SCANNED = 10, 200


@inner
def split(search: SearchState) -> bool:
    """Lead the last gap to another stop near it. The last two gaps are then on different rings."""
    stops = search.stops
    one = search.gaps[search.gaps[0]]
    skip = below(search.rng, plain(SPLIT_CHOICES))
    for rank in range(search.ahead.vertices.shape[1]):
        target = search.ahead.vertices[one, rank]
        if stops.after[target] == NONE or target == stops.after[one]:
            continue
        if skip == 0:
            other = stops.before[target]
            exchange(stops, search.distances, one, other)
            push(search.gaps, other)
            return True
        skip -= 1
    return False


@inner
def _still_on_ring(stops: Stops, stop: int) -> int:
    """Return the stop; or, if it has been dropped since, one that was on its ring."""
    while stops.after[stop] == NONE:
        stop = stops.before[stop]
    return stop


@inner
def _mark_smaller_ring(search: SearchState, mark: int) -> int:
    """Mark the stops of the smaller of two rings, and return one of them."""
    after, last = search.stops.after, search.gaps[0]
    one = _still_on_ring(search.stops, search.gaps[last - 1])
    other = _still_on_ring(search.stops, search.gaps[last])
    walker, rival = after[one], after[other]
    while walker != one and rival != other:
        walker, rival = after[walker], after[rival]
    stop = one if walker == one else other
    while search.side[stop] != mark:
        search.side[stop] = mark
        stop = after[stop]
    return stop


@inner
def rejoin(search: SearchState, ceiling: float) -> bool:
    """Join the rings by the cheapest exchange seen. False if none stays under the ceiling."""
    stops, distances = search.stops, search.distances
    mark = search.rng[0]
    stop = first = _mark_smaller_ring(search, mark)
    best, one, other = ceiling - stops.cost[0], NONE, NONE
    for step in range(MAX_SCANNED):
        for rank in range(min(JOIN_RANKS, search.ahead.vertices.shape[1])):
            target = search.ahead.vertices[stop, rank]
            if stops.after[target] == NONE or search.side[target] == mark:
                continue
            previous = stops.before[target]
            extra = search.ahead.distances[stop, rank] - stops.leg[stop] - stops.leg[previous]
            if extra < best:
                limit = int(best - extra) + 1
                extra += distance_below(distances, previous, stops.after[stop], limit)
                if extra < best:
                    best, one, other = extra, stop, previous
        stop = stops.after[stop]
        if stop == first or (one != NONE and best <= 0 and step > MIN_SCANNED):
            break
    if one != NONE:
        exchange(stops, distances, one, other)
    return one != NONE
