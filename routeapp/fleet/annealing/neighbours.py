"""Finds the items that lie nearest to each one."""

import math

from routeapp.cover.compiled import inner, outlined
from routeapp.fleet.annealing.reading import clients_of
from routeapp.fleet.annealing.state import Record

_CLIENTS_COMPARED = 2


@outlined
def find_neighbours(search: Record) -> None:
    """List each item's nearest, measured with the type of vehicle that now does it.

    A leg to a street's kerb includes that street, so a long one would seem far from all others.
    Nearness is therefore what a leg costs beyond the cheapest one to the same item.
    """
    cluster, approach = search.cluster, search.keys
    for item in range(cluster.item_count):
        approach[item] = math.inf
        for rank in range(cluster.neighbours):
            cluster.near[item, rank], search.nearness[item, rank] = item, math.inf
        search.nearness[item, 0] = -math.inf
    for is_ranking in (False, True):
        for item in range(cluster.item_count):
            round_no = search.now.links[cluster.items[item].first_event].round_no
            first, end = clients_of(search, item, round_no)
            for source in range(first, min(end, first + _CLIENTS_COMPARED)):
                _look_from(search, item, round_no, cluster.clients[source].row, is_ranking)


@inner
def _look_from(search: Record, item: int, round_no: int, row: int, is_ranking: bool) -> None:
    cluster, approach, last = search.cluster, search.keys, search.cluster.neighbours - 1
    for other in range(cluster.item_count):
        first, end = clients_of(search, other, round_no)
        if other == item or first == end:
            continue
        cost = cluster.legs[row + cluster.clients[first].column].cost + 0.0
        cost = min(cost, cluster.legs[row + cluster.clients[end - 1].column].cost)
        if not is_ranking:
            approach[other] = min(approach[other], cost)
            continue
        cost -= approach[other]
        if cost < search.nearness[item, last]:
            _rank(search, item, other, cost)
        if cost < search.nearness[other, last]:
            _rank(search, other, item, cost)


@outlined
def _rank(search: Record, item: int, other: int, between: float) -> None:
    near, nearness = search.cluster.near[item], search.nearness[item]
    rank = 1
    while rank < search.cluster.neighbours - 1 and near[rank] != other:
        rank += 1
    if between >= nearness[rank]:
        return
    while nearness[rank - 1] > between:
        near[rank], nearness[rank] = near[rank - 1], nearness[rank - 1]
        rank -= 1
    near[rank], nearness[rank] = other, between
