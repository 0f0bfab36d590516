"""Chooses how each consignment of a string is done: in which direction, or from which street."""

import math

from routeapp.cover.compiled import outlined, plain
from routeapp.fleet.annealing.changes import join
from routeapp.fleet.annealing.state import Record


@outlined
def orient(search: Record, start: int, end: int) -> None:
    """Take the cheapest clients for the items between two of a trip, by dynamic programming."""
    cluster, links, least = search.cluster, search.trips.links, search.keys
    item, first_source = start, plain(links[start].client)
    end_source = first_source + 1
    least[first_source] = 0
    while item != end:
        item = links[item].after
        first, last = cluster.first_client[item], cluster.first_client[item + 1]
        for client in range(first, last):
            least[client] = math.inf
            for source in range(first_source, end_source):
                cost = least[source] + cluster.cost[source, client]
                if cost < least[client]:
                    least[client], search.came_from[client] = cost, source
        first_source, end_source = first, last
    while item != start:
        before = plain(links[item].before)
        links[before].client = search.came_from[links[item].client]
        join(search, before, item)
        item = before


@outlined
def orient_moved(search: Record) -> None:
    """Choose again for each consignment that now follows another item than it did."""
    links = search.trips.links
    for index in range(1, search.changed[0] + 1):
        item = search.changed[index]
        link = links[item]
        if item < search.cluster.consignments and link.before != search.kept.links[item].before:
            orient(search, plain(link.before), plain(link.after))
