"""Chooses where a sequence of visits is cut into trips, and the tip for each.

It is a shortest path over the cuts, in which too much load has its price. Vidal (2016) shows how a
queue makes that linear.
"""

import math

from routeapp.cover.compiled import inner, outlined, plain
from routeapp.fleet.annealing.merging import merged
from routeapp.fleet.annealing.pricing import overload
from routeapp.fleet.annealing.reading import leg, tips_of
from routeapp.fleet.annealing.state import NONE, Record
from routeapp.fleet.annealing.times import first_start


@inner
def append(sequence: Record, event: int, client: int) -> None:
    entry = sequence.entries[sequence.size]
    entry.event, entry.client = event, client
    sequence.size += 1


@outlined
def place_tips(
    search: Record, round_no: int, sequence: Record, tipped: Record, time_price: float
) -> None:
    """Write the sequence's visits into `tipped`, with new tippings. It loses its own."""
    count = 0
    for index in range(sequence.size):
        if sequence.entries[index].event != NONE:
            sequence.entries[count] = sequence.entries[index]
            count += 1
    sequence.size = count
    _find_cuts(search, round_no, sequence, time_price)
    cut = count
    for index in range(count + 1):
        search.queue[index] = False
    while cut > 0:
        search.queue[cut] = True
        cut = search.cuts[cut].previous
    tipped.size = 0
    for index in range(count):
        append(tipped, sequence.entries[index].event, sequence.entries[index].client)
        if search.queue[index + 1]:
            append(tipped, plain(NONE), search.cuts[index + 1].tip)


@merged
def _find_cuts(search: Record, round_no: int, visits: Record, time_price: float) -> None:
    """Fill `cuts`: for each number of visits, the best way to have tipped just after them."""
    cluster, cuts, queue = search.cluster, search.cuts, search.queue
    start = cluster.rounds[round_no].start_client
    cuts[0].price = cuts[0].detours = cuts[0].load[0] = cuts[0].load[1] = 0.0
    queue[0] = head = tail = 0
    overloaded, source, clock = plain(0), start, 0.0
    for count in range(1, visits.size + 1):
        cut, entry = cuts[count], visits.entries[count - 1]
        load = cluster.items[cluster.item_of[entry.event]].load
        cut.load[0] = cuts[count - 1].load[0] + load[0]
        cut.load[1] = cuts[count - 1].load[1] + load[1]
        # The queue holds the cuts from which the load fits. Of the others, only the best is kept.
        cut.previous = overloaded
        cut.price = cuts[overloaded].price + _penalty(search, round_no, overloaded, count)
        while head <= tail:
            penalty = _penalty(search, round_no, queue[head], count)
            if cuts[queue[head]].price + penalty <= cut.price:
                cut.previous, cut.price = queue[head], cuts[queue[head]].price + penalty
                overloaded = queue[head] if penalty else overloaded
            if not penalty:
                break
            head += 1
        _, drive, stay = leg(search, source, entry.client)
        source, clock = entry.client, clock + drive + stay
        following = (
            visits.entries[count].client
            if count < visits.size
            else cluster.rounds[round_no].end_client
        )
        _add_best_tip(search, round_no, cut, source, following, clock, time_price)
        while head <= tail and cuts[queue[tail]].price >= cut.price:
            tail -= 1
        tail += 1
        queue[tail] = count


@inner
def _penalty(search: Record, round_no: int, first: int, last: int) -> float:
    """Return the penalty for the load of the trip between two cuts."""
    earlier, later = search.cuts[first].load, search.cuts[last].load
    capacity = search.cluster.rounds[round_no].capacity
    excess = overload(search.cluster, later[0] - earlier[0], later[1] - earlier[1], capacity)
    return float(search.load_penalty[round_no] * excess)


@merged
def _add_best_tip(
    search: Record,
    round_no: int,
    cut: Record,
    source: int,
    target: int,
    clock: float,
    time_price: float,
) -> None:
    """Record the best tip for a cut between two clients.

    `clock` is when the first is left, but for tippings and waiting.
    """
    cluster, vehicle = search.cluster, search.cluster.rounds[round_no]
    direct_cost, direct_drive, direct_stay = leg(search, source, target)
    detours, least = search.cuts[cut.previous].detours, math.inf
    first, end = tips_of(search, round_no)
    for tip in range(first, end):
        cost, drive, stay = leg(search, source, tip)
        on_cost, on_drive, on_stay = leg(search, tip, target)
        detour = drive + stay + on_drive + on_stay - direct_drive - direct_stay
        price = vehicle.cost_factor * (cost + on_cost - direct_cost)
        hours = plain(cluster.clients[tip].hours)
        if hours:
            arrival = clock + detours + drive
            arrival += cluster.break_duration * (arrival > cluster.break_latest)
            begin, lateness = first_start(cluster, hours, vehicle.period, arrival)
            detour += max(begin - arrival, 0.0)
            price += search.time_penalty[round_no] * lateness / cluster.unit_duration
        price += time_price * detour
        if price < least:
            least, cut.tip, cut.detours = price, tip, detours + detour
    cut.price += least
