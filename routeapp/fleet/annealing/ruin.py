"""Takes strings of consignments out of the trips that pass near one place.

This and `recreate` follow the string removals of Christiaens and Vanden Berghe (2020).
"""

from routeapp.cover.compiled import inner, outlined, plain
from routeapp.cover.search.rng import below, uniform
from routeapp.fleet.annealing.changes import push, take_out
from routeapp.fleet.annealing.state import OUT, Record

_MOST_STRINGS = 3
_LONGEST_STRING = 10
_AGAIN = 0.1
"""The odds of another string from a trip that has lost one. A long trip passes a place often."""


@outlined
def ruin(search: Record, centre: int) -> None:
    cluster, links = search.cluster, search.trips.links
    for trip in range(cluster.trips):
        search.is_ruined[trip] = False
    strings = 1 + below(search.rng, plain(_MOST_STRINGS))
    for rank in range(cluster.neighbours):
        item = cluster.near[centre, rank]
        trip = links[item].trip
        if trip == OUT or (search.is_ruined[trip] and uniform(search.rng) > _AGAIN):
            continue
        search.is_ruined[trip] = True
        _take_string_around(search, item)
        if search.gaps[0] == strings:
            break


@inner
def _take_string_around(search: Record, item: int) -> None:
    links, consignments = search.trips.links, search.cluster.consignments
    length = 1 + below(search.rng, plain(_LONGEST_STRING))
    for _ in range(below(search.rng, length)):
        if links[item].before < consignments:
            item = links[item].before
    push(search.gaps, plain(links[item].before))
    for _ in range(length):
        if item < consignments:
            take_out(search, plain(item))
            item = links[item].after
