"""Moves that keep long strings whole: exchanging two of them, moving one, or reversing one.

Each is judged by its new legs first. Only one that passes is made, and then priced in full.
A string is given by the event before it and its own last one, which are the same if it is empty.
"""

import math

from routeapp.cover.compiled import inner, outlined, plain
from routeapp.cover.search.rng import below, uniform
from routeapp.fleet.annealing.merging import merged
from routeapp.fleet.annealing.reading import (
    any_near,
    any_visit,
    clients_of,
    end_of,
    is_visit,
    leg,
    start_of,
    tips_of,
)
from routeapp.fleet.annealing.rewriting import copy_part, relink, retip, toggle_tip, unlink
from routeapp.fleet.annealing.state import NONE, Record
from routeapp.fleet.annealing.tipping import append

_MOVE, _REVERSE, _SWAP, _SWAP_TRIP_ENDS, _SWAP_ENDS = range(5)
_KINDS = 7
"""The others are moves too."""
_LONGEST_SWAPPED = 30
_BETWEEN_TYPES = 0.03
"""The odds that a move between two types of vehicle is made. Its legs cannot be judged at once."""
_REVERSAL_SLACK = 3.0
"""In costs of an average visit: how far a reversal may fall behind before it is given up."""


@merged
def rewire(search: Record, item: int, allowance: float) -> bool:
    """Lead from a visit of the item to one nearby. False if nothing is changed."""
    links = search.now.links
    first, near = any_visit(search, item), any_visit(search, any_near(search, item))
    second, kind = links[near].before, below(search.rng, plain(_KINDS))
    if first in (second, near):
        return False
    if kind == _REVERSE:
        return _try_reversal(search, first, near, allowance)
    first_last = first
    if kind == _SWAP_ENDS:
        first_last = links[end_of(search, links[first].round_no)].before
        second_last = links[end_of(search, links[near].round_no)].before
    elif kind == _SWAP_TRIP_ENDS:
        first_last, second_last = links[links[first].trip].before, links[links[near].trip].before
    elif kind == _SWAP:
        for _ in range(1 + below(search.rng, plain(_LONGEST_SWAPPED))):
            if is_visit(search, links[first_last].after):
                first_last = links[first_last].after
        second_last = links[_visit_near(search, first_last)].before
    elif is_visit(search, links[first].after):
        second_last = _visit_near(search, links[first].after)
    else:
        second_last = links[links[near].trip].before
    if not _are_apart(search, first, first_last, second, second_last):
        return False
    if not _is_promising(search, first, first_last, second, second_last, allowance):
        return False
    _exchange(search, first, first_last, second, second_last)
    return True


@merged
def shake(search: Record, item: int) -> bool:
    """Change a round's tips, or trade whole trips with any other. False if nothing is changed."""
    links, event = search.now.links, any_visit(search, item)
    round_no, kind = links[event].round_no, below(search.rng, plain(5))
    if kind == 0:
        retip(search, round_no)
        return True
    if kind == 1:
        first_tip, end_tip = tips_of(search, round_no)
        if uniform(search.rng) < 0.5:
            event = links[links[event].trip].before
        toggle_tip(search, event, first_tip + below(search.rng, end_tip - first_tip))
        return True
    other = below(search.rng, search.cluster.round_count)
    first, first_last = _some_trips(search, round_no)
    second, second_last = _some_trips(search, other)
    if kind == 2:
        first, first_last = start_of(search, round_no), links[end_of(search, round_no)].before
    if first == first_last or not _are_apart(search, first, first_last, second, second_last):
        return False
    _exchange(search, first, first_last, second, second_last)
    return True


@outlined
def _some_trips(search: Record, round_no: int) -> tuple[int, int]:
    """Pick a random string of whole trips, which may be empty."""
    links, end = search.now.links, end_of(search, round_no)
    before = start_of(search, round_no)
    while links[before].after != end and uniform(search.rng) < 0.5:
        before = links[links[before].after].trip
    last = before
    while links[last].after != end and uniform(search.rng) < 0.6:
        last = links[links[last].after].trip
    return before, last


@inner
def _visit_near(search: Record, event: int) -> int:
    return any_visit(search, any_near(search, search.cluster.item_of[event]))


@inner
def _are_apart(search: Record, first: int, first_last: int, second: int, second_last: int) -> bool:
    """Tell whether these are two strings that do not overlap. The first is known to be one."""
    links = search.now.links
    if links[second_last].round_no != links[second].round_no:
        return False
    if links[second_last].rank < links[second].rank:
        return False
    return bool(
        links[first].round_no != links[second].round_no
        or links[first_last].rank <= links[second].rank
        or links[second_last].rank <= links[first].rank
    )


@inner
def _is_promising(
    search: Record, first: int, first_last: int, second: int, second_last: int, allowance: float
) -> bool:
    links, rounds = search.now.links, search.cluster.rounds
    vehicle = rounds[links[first].round_no]
    if vehicle.vehicle_type != rounds[links[second].round_no].vehicle_type:
        return uniform(search.rng) < _BETWEEN_TYPES
    if second == second_last:
        return False
    added = _redirected(search, first, second) + _redirected(search, second_last, first_last)
    if first == first_last:
        added += _redirected(search, second, second_last)
    else:
        added += _redirected(search, second, first) + _redirected(search, first_last, second_last)
    return bool(vehicle.cost_factor * added < allowance)


@inner
def _redirected(search: Record, event: int, other: int) -> float:
    """Return what it adds to lead from an event to that which now follows another."""
    links = search.now.links
    cost = leg(search, links[event].client, links[links[other].after].client)[0]
    return float(cost - links[event].cost)


@outlined
def _exchange(search: Record, first: int, first_last: int, second: int, second_last: int) -> None:
    links, index_of = search.now.links, search.index_of
    one, other = links[first].round_no, links[second].round_no
    if one == other and links[first_last].rank > links[second].rank:
        first, first_last, second, second_last = second, second_last, first, first_last
    old, new = search.sequences[0], search.sequences[1]
    other_old, other_new = search.sequences[2], search.sequences[3]
    unlink(search, one, old)
    new.size = other_new.size = 0
    copy_part(old, plain(0), index_of[first], new)
    if one == other:
        copy_part(old, index_of[second], index_of[second_last], new)
        copy_part(old, index_of[first_last], index_of[second], new)
        copy_part(old, index_of[first], index_of[first_last], new)
        copy_part(old, index_of[second_last], old.size, new)
        relink(search, one, new)
        return
    unlink(search, other, other_old)
    copy_part(other_old, index_of[second], index_of[second_last], new)
    copy_part(old, index_of[first_last], old.size, new)
    copy_part(other_old, plain(0), index_of[second], other_new)
    copy_part(old, index_of[first], index_of[first_last], other_new)
    copy_part(other_old, index_of[second_last], other_old.size, other_new)
    relink(search, one, new)
    relink(search, other, other_new)
    is_same_day = search.cluster.rounds[one].day == search.cluster.rounds[other].day
    if not (is_same_day or _keeps_patterns(search)):
        search.now.placement_price = math.inf


@inner
def _keeps_patterns(search: Record) -> bool:
    cluster = search.cluster
    for index in range(1, search.changed[0] + 1):
        if not is_visit(search, search.changed[index]):
            continue
        item, days = cluster.items[cluster.item_of[search.changed[index]]], 0
        for event in range(item.first_event, item.first_event + item.visits):
            days |= 1 << cluster.rounds[search.now.links[event].round_no].day
        is_allowed = item.visits == 1
        for pattern in range(item.first_pattern, item.end_pattern):
            is_allowed |= cluster.patterns[pattern] == days
        if not is_allowed:
            return False
    return True


@merged
def _try_reversal(search: Record, one: int, other: int, allowance: float) -> bool:
    """Try reversing the string whose reversal makes two visits neighbours."""
    links, round_no = search.now.links, search.now.links[one].round_no
    if links[other].round_no != round_no:
        return False
    before, last = (one, other) if links[one].rank < links[other].rank else (other, one)
    if uniform(search.rng) < 0.5:
        before, last = links[before].before, links[last].before
    allowance /= search.cluster.rounds[round_no].cost_factor
    if _reversal_cost(search, before, last, allowance) >= allowance:
        return False
    old, new = search.sequences[0], search.sequences[1]
    unlink(search, round_no, old)
    new.size = 0
    copy_part(old, plain(0), search.index_of[before], new)
    for index in range(search.index_of[last] - 1, search.index_of[before] - 1, -1):
        entry = old.entries[index]
        append(
            new, entry.event, entry.client if entry.event == NONE else search.chosen[entry.event]
        )
    copy_part(old, search.index_of[last], old.size, new)
    relink(search, round_no, new)
    return True


@inner
def _reversal_cost(search: Record, before: int, last: int, allowance: float) -> float:
    """Return what reversing a string adds, with the cheapest next client each time.

    Those clients are left in `chosen`.
    """
    links = search.now.links
    first, following = links[before].after, links[links[last].after].client
    closing, (first_client, end_client) = math.inf, _choices(search, first)
    for client in range(first_client, end_client):
        closing = min(closing, leg(search, client, following)[0])
    added, source, event = closing - links[last].cost, links[before].client, last
    opening = links[before].cost
    while event != before:
        least, (first_client, end_client) = math.inf, _choices(search, event)
        for client in range(first_client, end_client):
            cost = leg(search, source, client)[0]
            if cost < least:
                least, search.chosen[event] = cost, client
        source, event = search.chosen[event], links[event].before
        added += least - opening
        opening = links[event].cost
        if added > allowance + _REVERSAL_SLACK * search.cluster.unit_cost:
            return math.inf
    return float(added - closing + leg(search, source, following)[0])


@inner
def _choices(search: Record, event: int) -> tuple[int, int]:
    link = search.now.links[event]
    if is_visit(search, event):
        return clients_of(search, search.cluster.item_of[event], link.round_no)
    return link.client, link.client + 1
