"""Puts the loose consignments back one by one, each where and how it adds least."""

import math

from routeapp.cover.compiled import inner, outlined, plain
from routeapp.cover.search.rng import below, uniform
from routeapp.fleet.annealing.changes import load_price, priced, put_in, time_price
from routeapp.fleet.annealing.state import OUT, Record

_NEIGHBOURS_TRIED = 16
_BLINK = 0.02
"""The odds that a better place is overlooked."""
_HEAVIEST_FIRST, _FARTHEST_FIRST, _AS_TAKEN_OUT = range(3)
_ORDERS = 5
"""The others are random."""


@outlined
def recreate(search: Record, most: float) -> bool:
    """False if it gives up, because the trips are already priced above `most`."""
    _sort_loose(search)
    total = priced(search)
    for index in range(1, search.loose[0] + 1):
        total += _insert(search, plain(search.loose[index]))
        if total > most:
            return False
    return True


@inner
def _sort_loose(search: Record) -> None:
    cluster, loose, keys = search.cluster, search.loose, search.keys
    order = below(search.rng, plain(_ORDERS))
    if order == _AS_TAKEN_OUT:
        return
    start = cluster.first_client[cluster.consignments]
    for count in range(1, loose[0] + 1):
        item, index = loose[count], count
        if order == _HEAVIEST_FIRST:
            keys[item] = -cluster.load[item]
        elif order == _FARTHEST_FIRST:
            keys[item] = -cluster.cost[start, cluster.first_client[item]]
        else:
            keys[item] = uniform(search.rng)
        while index > 1 and keys[loose[index - 1]] > keys[item]:
            loose[index] = loose[index - 1]
            index -= 1
        loose[index] = item


@inner
def _insert(search: Record, item: int) -> float:
    """Gives what that adds."""
    cluster, trips = search.cluster, search.trips
    least, best_before, best_client = math.inf, 0, 0
    for index in range(_list_candidates(search, item)):
        before = search.candidates[index]
        search.is_candidate[before] = False
        link = trips.links[before]
        load = trips.load[link.trip]
        heavier = load_price(search, load + cluster.load[item]) - load_price(search, load)
        if heavier >= least:
            continue
        following = trips.links[link.after].client
        for client in range(cluster.first_client[item], cluster.first_client[item + 1]):
            added = heavier - link.cost + cluster.cost[link.client, client]
            added += cluster.cost[client, following]
            if added < least and cluster.timed:
                added += _price_of_delay(search, link, client)
            if added < least and (least == math.inf or uniform(search.rng) > _BLINK):
                least, best_before, best_client = added, before, client
    trips.links[item].client = best_client
    put_in(search, item, best_before)
    return least


@inner
def _price_of_delay(search: Record, link: Record, client: int) -> float:
    cluster, trips = search.cluster, search.trips
    truck = plain(cluster.truck[link.trip])
    duration = trips.duration[truck]
    longer = duration - link.duration + cluster.duration[link.client, client]
    longer += cluster.duration[client, trips.links[link.after].client]
    return time_price(search, truck, longer) - time_price(search, truck, duration)


@inner
def _list_candidates(search: Record, item: int) -> int:
    """The gaps, the legs at its neighbours, and the first and last legs of trips with room.

    Those last are long, and may pass the item without ending near it. Gives their number.
    """
    cluster, links = search.cluster, search.trips.links
    count = _listed(search, plain(0), cluster.consignments)
    for index in range(1, search.gaps[0] + 1):
        count = _listed(search, count, search.gaps[index])
    for trip in range(cluster.trips):
        if search.trips.load[trip] + cluster.load[item] <= cluster.capacity:
            start = cluster.consignments + trip
            count = _listed(search, count, start)
            count = _listed(search, count, links[start + cluster.trips].before)
    for rank in range(1, min(cluster.neighbours, _NEIGHBOURS_TRIED)):
        neighbour = cluster.near[item, rank]
        count = _listed(search, count, neighbour)
        count = _listed(search, count, links[neighbour].before)
    return count


@inner
def _listed(search: Record, count: int, item: int) -> int:
    """The count once the item is a candidate, unless it is loose. No branch has to be guessed."""
    search.candidates[count] = item
    is_new = (search.trips.links[item].trip != OUT) & (not search.is_candidate[item])
    search.is_candidate[item] |= is_new
    return int(count + is_new)
