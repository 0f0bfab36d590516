"""Meet the bared sets again, in random order, each by its cheapest insertion."""

import numpy as np

from routeapp.cover.compiled import inner, plain
from routeapp.cover.graph.dijkstra import NONE
from routeapp.cover.search.distances import distance_below
from routeapp.cover.search.rng import below, uniform
from routeapp.cover.search.state import SearchState
from routeapp.cover.search.stops import INSERTED, Stops, insert, shorten, unlink

NEAR_STOPS = 4


@inner
def _cheapest_place(search: SearchState, vertex: int, limit: int) -> tuple[int, int]:
    """Find where a vertex is cheapest to put in: after a stop near it, or at a fresh gap.

    Return the extra cost, and the stop to follow.

    The stop is NONE if none costs less than the limit.
    """
    stops, distances = search.stops, search.distances
    best, place = limit, NONE
    tried = 0
    for rank in range(search.behind.vertices.shape[1]):
        stop = search.behind.vertices[vertex, rank]
        if stops.after[stop] != NONE:
            extra = search.behind.distances[vertex, rank] - stops.leg[stop]
            if extra < best:
                extra += distance_below(distances, vertex, stops.after[stop], best - extra)
                if extra < best:
                    best, place = extra, stop
            tried += 1
            if tried == NEAR_STOPS:
                break
    tried = 0
    for rank in range(search.ahead.vertices.shape[1]):
        if stops.after[search.ahead.vertices[vertex, rank]] != NONE:
            stop = stops.before[search.ahead.vertices[vertex, rank]]
            extra = search.ahead.distances[vertex, rank] - stops.leg[stop]
            if extra < best:
                extra += distance_below(distances, stop, vertex, best - extra)
                if extra < best:
                    best, place = extra, stop
            tried += 1
            if tried == NEAR_STOPS:
                break
    # A place that neither list holds is at least this far there and back.
    beyond = search.behind.distances[vertex, -1] + search.ahead.distances[vertex, -1]
    for at in range(1, search.gaps[0] + 1):
        stop = search.gaps[at]
        if stops.after[stop] != NONE and beyond - stops.leg[stop] < best:
            leg = stops.leg[stop]
            extra = distance_below(distances, stop, vertex, best + leg) - leg
            if extra < best:
                extra += distance_below(distances, vertex, stops.after[stop], best - extra)
                if extra < best:
                    best, place = extra, stop
    return best, place


@inner
def _sets_held(stops: Stops, vertex: int, times: int) -> int:
    """Count how many of the vertex's sets hold exactly this many stops."""
    count = 0
    for at in range(stops.sets_of.first[vertex], stops.sets_of.first[vertex + 1]):
        count += stops.held[stops.sets_of.items[at]] == times
    return count


@inner
def _meet(search: SearchState, number: int, noise: float, ceiling: float) -> bool:
    """Put in a member of a set. Return False if none keeps the cost under the ceiling."""
    best, chosen, chosen_place = np.inf, NONE, NONE
    for at in range(search.members.first[number], search.members.first[number + 1]):
        vertex = search.members.items[at]
        gain = 1 + _sets_held(search.stops, vertex, plain(0))
        limit = int(min(best * gain, ceiling - search.stops.cost[0])) + 1
        extra, place = _cheapest_place(search, vertex, limit)
        score = (extra + noise * uniform(search.rng)) / gain
        if place != NONE and score < best:
            best, chosen, chosen_place = score, vertex, place
    if chosen == NONE:
        return False
    insert(search.stops, search.distances, chosen_place, chosen)
    return True


@inner
def _drop_needless(search: SearchState) -> None:
    """Drop the stops whose every set the new stops have met a second time."""
    stops, members = search.stops, search.members
    for row in range(stops.edit_count[0]):
        if stops.edits[row, 0] != INSERTED:
            continue
        vertex = stops.edits[row, 2]
        for entry in range(stops.sets_of.first[vertex], stops.sets_of.first[vertex + 1]):
            number = stops.sets_of.items[entry]
            if stops.held[number] < 2:
                continue
            for at in range(members.first[number], members.first[number + 1]):
                stop = members.items[at]
                if stops.after[stop] in (NONE, stop) or _sets_held(stops, stop, plain(1)):
                    continue
                previous = stops.before[stop]
                unlink(stops, stop)
                shorten(stops, search.distances, previous)


@inner
def recreate(search: SearchState, noise: float, ceiling: float) -> bool:
    """Meet the sets that the ruin left unmet. Return False on passing the ceiling of cost."""
    stops, unmet = search.stops, search.unmet
    while unmet[0]:
        at = 1 + below(search.rng, unmet[0])
        number, unmet[at] = unmet[at], unmet[unmet[0]]
        unmet[0] -= 1
        if stops.held[number] == 0 and not _meet(search, number, noise, ceiling):
            return False
    _drop_needless(search)
    return True
