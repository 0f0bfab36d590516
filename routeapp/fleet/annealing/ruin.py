"""Takes strings of visits out of the trips that pass near one place.

This and `recreate` follow the string removals of Christiaens and Vanden Berghe (2020).
"""

from routeapp.cover.compiled import outlined, plain
from routeapp.cover.search.rng import below, uniform
from routeapp.fleet.annealing.changes import take_out
from routeapp.fleet.annealing.merging import merged
from routeapp.fleet.annealing.reading import (
    any_visit,
    end_of,
    is_visit,
    start_of,
)
from routeapp.fleet.annealing.state import OUT, Record

_MOST_STRINGS = 3
_LONGEST_STRING = 10
_AGAIN = 0.2
"""The odds of another string from a trip that has lost one. A long trip passes a place often."""
_ALL_DAYS = 0.5
"""The odds that a string's items lose their other visits too, and so may change their days."""


@outlined
def ruin(search: Record, centre: int) -> None:
    cluster, links = search.cluster, search.now.links
    strings = 1 + below(search.rng, plain(_MOST_STRINGS))
    for rank in range(cluster.neighbours):
        event = any_visit(search, plain(cluster.near[centre, rank]))
        if links[event].round_no == OUT:
            continue
        if search.is_changed[links[event].trip] and uniform(search.rng) > _AGAIN:
            continue
        _take_string_around(search, event)
        strings -= 1
        if strings == 0:
            break


@merged
def _take_string_around(search: Record, event: int) -> None:
    """Take out a string of visits around an event. It may reach over a tipping."""
    cluster, links = search.cluster, search.now.links
    round_no = links[event].round_no
    length = 1 + below(search.rng, plain(_LONGEST_STRING))
    on_all_days = uniform(search.rng) < _ALL_DAYS
    for _ in range(below(search.rng, length)):
        if links[event].before != start_of(search, round_no):
            event = links[event].before
    while length > 0 and event != end_of(search, round_no):
        if is_visit(search, event):
            take_out(search, event)
            length -= 1
            item = cluster.items[cluster.item_of[event]]
            if on_all_days and item.end_pattern - item.first_pattern > 1:
                for other in range(item.first_event, item.first_event + item.visits):
                    if links[other].round_no != OUT:
                        take_out(search, other)
                        length -= 1
        event = links[event].after
