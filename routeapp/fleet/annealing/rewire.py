"""Cuts two legs that lie near one another, and joins their ends in another way.

Where trips touch, such a change is often free, and moves more work than a ruin can. Each is first
estimated from the legs that change, and made only if it may add no more than the `allowance`. The
legs are those that leave `item` and `other`.
"""

import math

from routeapp.cover.compiled import inner, outlined, plain
from routeapp.cover.search.rng import below, uniform
from routeapp.fleet.annealing.changes import load_price, put_in, take_out
from routeapp.fleet.annealing.orienting import orient
from routeapp.fleet.annealing.state import Record

_NEIGHBOURS_TRIED = 10
_MOVING_SHARE = 0.3
_LONGEST_MOVED = 50
_FORWARDS, _BACKWARDS = range(2)


@outlined
def rewire(search: Record, item: int, allowance: float) -> bool:
    """Whether a change was made near the item. The caller prices it exactly."""
    cluster, links, rng = search.cluster, search.trips.links, search.rng
    other = plain(cluster.near[item, below(rng, min(cluster.neighbours, _NEIGHBOURS_TRIED))])
    if uniform(rng) < 0.5:
        item = links[item].before
    if uniform(rng) < 0.5:
        other = links[other].before
    if item == other:
        return False
    if uniform(rng) < _MOVING_SHARE:
        return _move_string(search, item, other, allowance)
    if links[item].trip == links[other].trip:
        return _reverse_between(search, item, other, allowance)
    if uniform(rng) < 0.5:
        return _swap_tails(search, item, other, allowance)
    return _swap_tail_for_head(search, item, other, allowance)


@inner
def _move_string(search: Record, item: int, other: int, allowance: float) -> bool:
    """Of the strings that follow `item`, the one that it is best to move follows `other`."""
    cluster, links = search.cluster, search.trips.links
    link, other_link = links[item], links[other]
    entering = cluster.cost[other_link.client, links[link.after].client]
    following = links[other_link.after].client
    last, load, least, end = link.after, 0.0, allowance, item
    for _ in range(_LONGEST_MOVED):
        if last >= cluster.consignments or last == other:
            break
        last_link = links[last]
        load += cluster.load[last]
        added = entering - link.cost - other_link.cost - last_link.cost
        added += cluster.cost[last_link.client, following]
        added += cluster.cost[link.client, links[last_link.after].client]
        if added < allowance and link.trip != other_link.trip:
            added += _price_of_moving(search, link.trip, other_link.trip, load)
        if added < least:
            least, end = added, last_link.after
        last = last_link.after
    if end == item:
        return False
    _take_between(search, item, end)
    _put_after(search, other, plain(0), plain(_FORWARDS))
    return True


@inner
def _reverse_between(search: Record, item: int, other: int, allowance: float) -> bool:
    links = search.trips.links
    if _reversing_adds(search, item, other) > allowance:
        return False
    at = item
    while at != other and links[at].after != at:
        at = links[at].after
    if at != other:
        item, other = other, item
    _take_between(search, item, plain(links[other].after))
    _put_after(search, item, plain(0), plain(_BACKWARDS))
    return True


@inner
def _swap_tails(search: Record, item: int, other: int, allowance: float) -> bool:
    cluster, links = search.cluster, search.trips.links
    link, other_link = links[item], links[other]
    added = cluster.cost[link.client, links[other_link.after].client] - link.cost
    added += cluster.cost[other_link.client, links[link.after].client] - other_link.cost
    if added > allowance:
        return False
    moved = _load_after(search, item) - _load_after(search, other)
    if added + _price_of_moving(search, link.trip, other_link.trip, moved) > allowance:
        return False
    first_end = cluster.consignments + cluster.trips
    tail = _take_between(search, item, first_end + link.trip)
    _take_between(search, other, first_end + other_link.trip)
    _put_after(search, item, tail, plain(_FORWARDS))
    _put_after(search, other, plain(0), plain(_FORWARDS))
    return True


@inner
def _swap_tail_for_head(search: Record, item: int, other: int, allowance: float) -> bool:
    """What follows `item` and what leads up to `other` change trips, and are driven backwards."""
    cluster, links = search.cluster, search.trips.links
    trip, other_trip = links[item].trip, links[other].trip
    added = _reversing_adds(search, item, other)
    if added > allowance:
        return False
    other_head = search.trips.load[other_trip] - _load_after(search, other)
    moved = _load_after(search, item) - other_head
    if added + _price_of_moving(search, trip, other_trip, moved) > allowance:
        return False
    other_start = cluster.consignments + other_trip
    tail = _take_between(search, item, cluster.consignments + cluster.trips + trip)
    _take_between(search, other_start, plain(links[other].after))
    _put_after(search, item, tail, plain(_BACKWARDS))
    _put_after(search, other_start, plain(0), plain(_BACKWARDS))
    return True


@inner
def _reversing_adds(search: Record, item: int, other: int) -> float:
    """To join the two, and the two that follow them, if a string costs the same either way."""
    cluster, links = search.cluster, search.trips.links
    link, other_link = links[item], links[other]
    there = back = math.inf
    for client in range(cluster.first_client[other], cluster.first_client[other + 1]):
        there = min(there, cluster.cost[link.client, client])
    for client in range(cluster.first_client[link.after], cluster.first_client[link.after + 1]):
        back = min(back, cluster.cost[client, links[other_link.after].client])
    # A leg includes the approach to its second item, and those two items change roles.
    approaches = cluster.approach[link.after] - cluster.approach[other]
    return float(there + back + approaches - link.cost - other_link.cost)


@inner
def _load_after(search: Record, item: int) -> float:
    links, load = search.trips.links, 0.0
    while links[item].after < search.cluster.consignments:
        item = links[item].after
        load += search.cluster.load[item]
    return load


@inner
def _price_of_moving(search: Record, from_trip: int, to_trip: int, load: float) -> float:
    giving, taking = search.trips.load[from_trip], search.trips.load[to_trip]
    before = load_price(search, giving) + load_price(search, taking)
    return load_price(search, giving - load) + load_price(search, taking + load) - before


@outlined
def _take_between(search: Record, before: int, end: int) -> int:
    """Gives the number of consignments that are then loose."""
    links = search.trips.links
    while links[before].after != end:
        take_out(search, plain(links[before].after))
    return plain(search.loose[0])


@outlined
def _put_after(search: Record, before: int, left_loose: int, direction: int) -> None:
    """Put in the loose consignments that were taken out last, as one string."""
    loose, at, end = search.loose, before, plain(search.trips.links[before].after)
    for index in range(left_loose + 1, loose[0] + 1):
        put_in(search, plain(loose[index]), at)
        if direction == _FORWARDS:
            at = loose[index]
    loose[0] = left_loose
    if direction == _BACKWARDS:
        orient(search, before, end)
