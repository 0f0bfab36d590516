"""Chooses the best clients for the visits around those that have just been put in."""

import math

from routeapp.cover.compiled import inner, outlined
from routeapp.fleet.annealing.changes import join, touch
from routeapp.fleet.annealing.merging import merged
from routeapp.fleet.annealing.reading import clients_of, is_visit, leg
from routeapp.fleet.annealing.state import Record


@outlined
def orient_changed(search: Record) -> None:
    """Choose the best clients anew for each run of several visits whose links have changed."""
    links = search.now.links
    for index in range(1, search.changed[0] + 1):
        event = search.changed[index]
        is_first = _is_open(search, event) and not _is_open(search, links[event].before)
        if is_first and _is_open(search, links[event].after):
            _orient_from(search, event)


@inner
def _is_open(search: Record, event: int) -> bool:
    return is_visit(search, event) and search.is_changed[event]


@merged
def _orient_from(search: Record, event: int) -> None:
    """Choose a run's clients by a shortest path, from the event before it to that after it."""
    links, least, came_from = search.now.links, search.keys, search.came_from
    before, round_no = links[event].before, links[event].round_no
    first, end = links[before].client, links[before].client + 1
    least[first], present, is_past = 0.0, 0.0, False
    event = before
    while not is_past:
        present += links[event].cost
        event = links[event].after
        is_past = not _is_open(search, event)
        next_first, next_end = links[event].client, links[event].client + 1
        if not is_past:
            next_first, next_end = clients_of(search, search.cluster.item_of[event], round_no)
        for target in range(next_first, next_end):
            cheapest = math.inf
            for source in range(first, end):
                cost = least[source] + leg(search, source, target)[0]
                if cost < cheapest:
                    cheapest, came_from[target] = cost, source
            least[target] = cheapest
        first, end = next_first, next_end
    if least[first] < present:
        touch(search, round_no, before, event)
        while event != before:
            previous = links[event].before
            links[previous].client = came_from[links[event].client]
            join(search, previous, event)
            event = previous
