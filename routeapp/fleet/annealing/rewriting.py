"""Turns a round into a sequence, which is easy to rearrange, and a sequence into a round."""

import math

from routeapp.cover.compiled import inner, outlined, plain
from routeapp.cover.search.rng import uniform
from routeapp.fleet.annealing.changes import RANK_STEP, note, spare_tipping, touch
from routeapp.fleet.annealing.merging import merged
from routeapp.fleet.annealing.pricing import overload, placement_price
from routeapp.fleet.annealing.reading import (
    clients_of,
    end_of,
    first_tipping,
    is_visit,
    leg,
    start_of,
    tips_of,
)
from routeapp.fleet.annealing.state import NONE, OUT, Record
from routeapp.fleet.annealing.tipping import append, place_tips

_TIPPED = 4
"""The sequence that is this file's own. The others are its callers'."""
_HURRY = 0.3
"""The odds that time counts in the choice of tips although the round is not late."""


@outlined
def unlink(search: Record, round_no: int, sequence: Record) -> None:
    """Write a round into a sequence, and free its tippings. It then has to be linked again.

    `index_of` gets the number of entries up to each event.
    """
    links, event = search.now.links, start_of(search, round_no)
    touch(search, round_no, event, end_of(search, round_no))
    sequence.size = search.index_of[event] = 0
    while links[event].after != end_of(search, round_no):
        event = links[event].after
        append(sequence, event if is_visit(search, event) else NONE, links[event].client)
        search.index_of[event] = sequence.size
        if not is_visit(search, event):
            note(search, event)
            links[event].round_no = OUT
    search.credit -= sequence.size


@outlined
def relink(search: Record, round_no: int, sequence: Record) -> None:
    """Make a sequence the round. It gets new tips if its own will not do.

    If the round may not have one of the visits, the price becomes infinite.
    """
    if not _adopt(search, round_no, sequence):
        search.now.placement_price = math.inf
        return
    if not _has_fitting_tips(search, round_no, sequence):
        time_price = 0.0
        if search.kept.totals[round_no].lateness > 0 or uniform(search.rng) < _HURRY:
            time_price = search.time_penalty[round_no] / search.cluster.unit_duration
        search.credit -= 2 * sequence.size
        place_tips(search, round_no, sequence, search.sequences[_TIPPED], time_price)
        sequence = search.sequences[_TIPPED]
    link_up(search, round_no, sequence)


@merged
def retip(search: Record, round_no: int) -> None:
    """Give a round new tips, by taking its last one away."""
    sequence = search.sequences[0]
    unlink(search, round_no, sequence)
    sequence.size = max(sequence.size - 1, 0)
    relink(search, round_no, sequence)


@inner
def _adopt(search: Record, round_no: int, sequence: Record) -> bool:
    """Give the visits that come from another type clients of this one. False if one is barred."""
    cluster = search.cluster
    for index in range(sequence.size):
        entry = sequence.entries[index]
        if entry.event != NONE and search.now.links[entry.event].round_no != round_no:
            item = cluster.item_of[entry.event]
            if cluster.bias[item * cluster.round_count + round_no] == math.inf:
                return False
            first, end = clients_of(search, item, round_no)
            old_first, _ = clients_of(search, item, search.now.links[entry.event].round_no)
            entry.client = first + (entry.client - old_first) % (end - first)
    return True


@inner
def _has_fitting_tips(search: Record, round_no: int, sequence: Record) -> bool:
    """Tell whether each trip has visits, a load that fits, and a tip of this type."""
    cluster, (first_tip, end_tip) = search.cluster, tips_of(search, round_no)
    first_load, second_load, visits = 0.0, 0.0, 0
    for index in range(sequence.size):
        entry = sequence.entries[index]
        if entry.event != NONE:
            load = cluster.items[cluster.item_of[entry.event]].load
            first_load, second_load, visits = (
                first_load + load[0],
                second_load + load[1],
                visits + 1,
            )
            continue
        if visits == 0 or not first_tip <= entry.client < end_tip:
            return False
        excess = overload(cluster, first_load, second_load, cluster.rounds[round_no].capacity)
        if excess and not cluster.has_parts:
            return False
        first_load, second_load, visits = 0.0, 0.0, 0
    return visits == 0


@outlined
def link_up(search: Record, round_no: int, sequence: Record) -> None:
    """Make the links and the totals of a round, from its end to its start."""
    cluster, links, totals = search.cluster, search.now.links, search.now.totals[round_no]
    totals.visits = totals.with_hours = 0
    totals.cost = totals.busy = totals.load[0] = totals.load[1] = 0.0
    after, trip = end_of(search, round_no), first_tipping(search)
    note(search, after)
    links[after].rank = (sequence.size + 1) * RANK_STEP
    for index in range(sequence.size - 1, -1, -1):
        event, client = sequence.entries[index].event, sequence.entries[index].client
        if event == NONE:
            event = trip = spare_tipping(search, trip)
        else:
            _count_in(search, round_no, event, trip)
        link = links[event]
        link.round_no, link.trip, link.client = round_no, trip, client
        link.rank = (index + 1) * RANK_STEP
        totals.with_hours += cluster.clients[client].hours != 0
        _lead(search, event, after)
        after = event
    start = start_of(search, round_no)
    note(search, start)
    _lead(search, start, after)
    if sequence.size == 0:
        links[start].cost = links[start].drive = totals.cost = totals.busy = 0.0
    search.credit -= sequence.size


@inner
def _count_in(search: Record, round_no: int, event: int, trip: int) -> None:
    item, totals = search.cluster.item_of[event], search.now.totals[round_no]
    note(search, event)
    totals.visits += 1
    for measure in range(2):
        totals.load[measure] += search.cluster.items[item].load[measure]
        search.now.links[trip].load[measure] += search.cluster.items[item].load[measure]
    old = search.now.links[event].round_no
    if old != round_no:
        search.credit -= 4
        search.now.placement_price += placement_price(search, item, round_no)
        if old != OUT:
            search.now.placement_price -= placement_price(search, item, old)


@inner
def _lead(search: Record, event: int, after: int) -> None:
    """Link an event to the next. An unchanged leg is kept, which saves a look at the table."""
    link, following = search.now.links[event], search.now.links[after]
    old, totals = search.kept.links[event], search.now.totals[link.round_no]
    is_same = old.after == after and old.client == link.client and is_visit(search, event)
    if is_same and search.kept.links[after].client == following.client:
        link.cost, link.drive, link.stay = old.cost, old.drive, old.stay
    else:
        link.cost, link.drive, link.stay = leg(search, link.client, following.client)
    link.after, following.before = after, event
    totals.cost += link.cost
    totals.busy += link.drive + link.stay


@outlined
def copy_part(source: Record, first: int, end: int, target: Record) -> None:
    """Append some entries of one sequence to another."""
    for index in range(first, end):
        append(target, source.entries[index].event, source.entries[index].client)


@inner
def toggle_tip(search: Record, event: int, tip: int) -> None:
    """Have a tipping at this tip after a visit; or none, if there is just that one."""
    round_no, old, new = search.now.links[event].round_no, search.sequences[0], search.sequences[1]
    unlink(search, round_no, old)
    index, new.size = search.index_of[event], 0
    following = old.entries[index]
    copy_part(old, plain(0), index, new)
    if following.client != tip or index + 1 == old.size:
        append(new, plain(NONE), tip)
    copy_part(old, index + (following.event == NONE), old.size, new)
    link_up(search, round_no, new)
