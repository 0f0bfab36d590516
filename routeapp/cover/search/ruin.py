"""Take a few strings of stops out of one neighbourhood (Christiaens and Vanden Berghe's SISR)."""

from routeapp.cover.compiled import inner, plain
from routeapp.cover.graph.dijkstra import NONE
from routeapp.cover.graph.instance import ROOT
from routeapp.cover.search.rng import below
from routeapp.cover.search.state import SearchState, push
from routeapp.cover.search.stops import shorten, unlink

MAX_STRINGS = 3
MAX_STRING_STOPS = 6
WANDER_RANKS = 6


@inner
def wander(search: SearchState, vertex: int) -> int:
    """Pick a vertex close by.

    Sharing a set counts as close, though two ways along a street are a long drive apart.
    """
    rng, sets_of, members = search.rng, search.stops.sets_of, search.members
    way = below(rng, plain(3))
    sets = sets_of.first[vertex + 1] - sets_of.first[vertex]
    if way == 0 and sets:
        number = sets_of.items[sets_of.first[vertex] + below(rng, sets)]
        size = members.first[number + 1] - members.first[number]
        return int(members.items[members.first[number] + below(rng, size)])
    near = search.ahead.vertices if way == 1 else search.behind.vertices
    return int(near[vertex, below(rng, min(near.shape[1], WANDER_RANKS))])


@inner
def _remove_string(search: SearchState, stop: int, length: int) -> None:
    stops = search.stops
    anchor = stops.before[stop]
    for _ in range(below(search.rng, length)):
        if anchor != ROOT:
            anchor = stops.before[anchor]
    for _ in range(length):
        vertex = stops.after[anchor]
        if vertex in (ROOT, anchor):
            break
        unlink(stops, vertex)
        for at in range(stops.sets_of.first[vertex], stops.sets_of.first[vertex + 1]):
            if stops.held[stops.sets_of.items[at]] == 0:
                push(search.unmet, stops.sets_of.items[at])
    shorten(stops, search.distances, anchor)
    push(search.gaps, anchor)


@inner
def ruin(search: SearchState, centre: int) -> None:
    search.gaps[0] = search.unmet[0] = 0
    strings = 1 + below(search.rng, plain(MAX_STRINGS))
    longest = 1 + below(search.rng, plain(MAX_STRING_STOPS))
    vertex = centre
    for _ in range(8 * strings):
        if search.stops.after[vertex] != NONE:
            _remove_string(search, vertex, 1 + below(search.rng, longest))
            if search.gaps[0] == strings:
                break
        vertex = wander(search, vertex)
