"""Puts the loose items back one by one, each when, where and how it adds least."""

import math

from routeapp.cover.compiled import inner, outlined, plain
from routeapp.cover.search.rng import below, uniform
from routeapp.fleet.annealing.changes import add_trip, put_in
from routeapp.fleet.annealing.merging import merged
from routeapp.fleet.annealing.pricing import (
    added_overload,
    busy_day_price,
    lateness_price,
    overload,
    priced,
    unevenness_price,
)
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
from routeapp.fleet.annealing.times import is_timed, lateness_with, plain_return_time

_NEIGHBOURS_TRIED = 14
_BLINK = 0.02
"""The odds that a better place is overlooked."""
_LOOK_FAR = 0.1
"""The odds that rounds are tried that come nowhere near the item."""
_TRIP_BETWEEN = 0.2
"""The odds that a trip of its own is tried before each trip, and not just after the last."""
_HEAVIEST_FIRST, _FARTHEST_FIRST, _HOURS_FIRST, _AS_TAKEN_OUT = range(4)
_ORDERS = 6
"""The others are random."""


@merged
def recreate(search: Record, most: float) -> bool:
    """Put the loose items back.

    Return False on giving up: an item has no place, or the price is already above `most`.
    """
    _sort_loose(search)
    total = priced(search)
    for index in range(1, search.loose[0] + 1):
        total += _insert(search, search.loose[index])
        if total > most or total == math.inf:
            return False
    return True


@inner
def _sort_loose(search: Record) -> None:
    cluster, loose, keys = search.cluster, search.loose, search.keys
    order = below(search.rng, plain(_ORDERS))
    if order == _AS_TAKEN_OUT:
        return
    for count in range(1, loose[0] + 1):
        item, index = loose[count], count
        load, link = cluster.items[item].load, search.kept.links[cluster.items[item].first_event]
        if order == _HEAVIEST_FIRST:
            keys[item] = -load[0] * cluster.per_load[0] - load[1] * cluster.per_load[1]
        elif order == _FARTHEST_FIRST:
            keys[item] = -leg(search, cluster.rounds[link.round_no].start_client, link.client)[0]
        else:
            keys[item] = uniform(search.rng)
            if order == _HOURS_FIRST and cluster.clients[link.client].hours:
                keys[item] -= 1
        while index > 1 and keys[loose[index - 1]] > keys[item]:
            loose[index] = loose[index - 1]
            index -= 1
        loose[index] = item


@merged
def _insert(search: Record, item: int) -> float:
    """Put in all of an item's loose visits, and return about what that adds to the price."""
    cluster, links, record = search.cluster, search.now.links, search.cluster.items[item]
    placed, wanted = _days_of(search, record)
    _find_places(search, item, wanted)
    days = 1 if record.visits == 1 else _best_pattern(search, record, placed) & ~placed
    added, event = 0.0 if days else math.inf, record.first_event
    for day in range(cluster.day_count):
        if days >> day & 1:
            while links[event].round_no != OUT:
                event += 1
            added += _take_place(search, event, search.places[day])
    return added


@inner
def _days_of(search: Record, item: Record) -> tuple[int, int]:
    """Return the days on which an item is placed, and those on which a loose visit might be."""
    cluster, placed, wanted = search.cluster, 0, 0
    if item.visits == 1:
        return placed, -1
    for event in range(item.first_event, item.first_event + item.visits):
        if search.now.links[event].round_no != OUT:
            placed |= 1 << cluster.rounds[search.now.links[event].round_no].day
    for index in range(item.first_pattern, item.end_pattern):
        if cluster.patterns[index] & placed == placed:
            wanted |= cluster.patterns[index] & ~placed
    return placed, wanted


@inner
def _best_pattern(search: Record, item: Record, placed: int) -> int:
    """Pick the item's best pattern that holds the days `placed`, or 0 if none has places."""
    cluster = search.cluster
    least, best = math.inf, 0
    for index in range(item.first_pattern, item.end_pattern):
        pattern, added = cluster.patterns[index], 0.0
        if pattern & placed == placed:
            for day in range(cluster.day_count):
                if (pattern & ~placed) >> day & 1:
                    added += search.places[day].added
            if added < least and (best == 0 or uniform(search.rng) > _BLINK):
                least, best = added, pattern
    return best


@outlined
def _take_place(search: Record, event: int, place: Record) -> float:
    """Put a visit in its place. The totals are estimates until the next pricing."""
    if place.added == math.inf:
        return math.inf
    round_no = search.now.links[place.before].round_no
    totals = search.now.totals[round_no]
    busy = totals.busy
    if place.tip != NONE:
        add_trip(search, place.tip, place.before)
    put_in(search, event, place.client, place.before)
    totals.lateness = place.lateness
    totals.duration += totals.busy - busy
    search.day_duration[search.cluster.rounds[round_no].day] += totals.busy - busy
    return float(place.added)


@merged
def _find_places(search: Record, item: int, days: int) -> None:
    """Fill `places`: the best on each of the days; or, first, a single visit's best of all."""
    cluster, links = search.cluster, search.now.links
    load, is_single = cluster.items[item].load, cluster.items[item].visits == 1
    for day in range(cluster.day_count):
        search.places[day].added = math.inf
    _price_entries(search, item, days)
    tries_between = uniform(search.rng) < _TRIP_BETWEEN
    for index in range(_list_candidates(search, item)):
        before = search.candidates[index]
        search.is_candidate[before] = False
        link = links[before]
        vehicle, entry = cluster.rounds[link.round_no], search.entry_price[link.round_no]
        place, penalty = (
            search.places[0 if is_single else vehicle.day],
            search.load_penalty[link.round_no],
        )
        is_last = link.after == end_of(search, link.round_no)
        if not is_last:
            trip = links[links[link.after].trip]
            price = entry + penalty * added_overload(cluster, trip.load, load, vehicle.capacity)
            if price < place.added:
                _try_in_trip(search, item, before, price, place)
        if is_last or (tries_between and not is_visit(search, before)):
            price = entry + penalty * overload(cluster, load[0], load[1], vehicle.capacity)
            if price < place.added:
                _try_own_trip(search, item, before, price, place)


@inner
def _price_entries(search: Record, item: int, days: int) -> None:
    """Fill `entry_price`: what a visit costs in each round, wherever in it."""
    cluster, prices = search.cluster, search.entry_price
    extra = 0
    for round_no in range(cluster.round_count):
        prices[round_no] = cluster.bias[item * cluster.round_count + round_no]
        search.day_pull[cluster.rounds[round_no].day] = 0.0
        extra += cluster.rounds[round_no].is_extra and search.now.totals[round_no].visits > 0
    all_borders = 0.0
    for border in range(cluster.first_border[item], cluster.first_border[item + 1]):
        neighbour, weight = (
            cluster.items[cluster.border_item[border]],
            cluster.border_weight[border],
        )
        for event in range(neighbour.first_event, neighbour.first_event + neighbour.visits):
            other = search.now.links[event].round_no
            if other != OUT:
                all_borders += weight * (cluster.round_border_price + cluster.day_border_price)
                prices[other] -= weight * cluster.round_border_price
                search.day_pull[cluster.rounds[other].day] += weight * cluster.day_border_price
    for round_no in range(cluster.round_count):
        vehicle, totals = cluster.rounds[round_no], search.now.totals[round_no]
        excess = added_overload(cluster, totals.load, cluster.items[item].load, vehicle.daily_limit)
        prices[round_no] += all_borders - search.day_pull[vehicle.day]
        prices[round_no] += search.load_penalty[round_no] * excess
        if totals.visits == 0:
            is_barred = vehicle.is_extra and extra >= cluster.most_extra
            prices[round_no] += math.inf if is_barred else vehicle.price
        if not days >> vehicle.day & 1:
            prices[round_no] = math.inf
    prices[OUT] = math.inf


@merged
def _try_in_trip(search: Record, item: int, before: int, price: float, place: Record) -> None:
    link = search.now.links[before]
    following = search.now.links[link.after].client
    factor = search.cluster.rounds[link.round_no].cost_factor
    first, end = clients_of(search, item, link.round_no)
    for client in range(first, end):
        cost, drive, stay = leg(search, link.client, client)
        on_cost, on_drive, on_stay = leg(search, client, following)
        added = price + factor * (cost + on_cost - link.cost)
        if added < place.added:
            busy = drive + stay + on_drive + on_stay
            _offer(search, place, before, client, plain(NONE), added, busy)


@merged
def _try_own_trip(search: Record, item: int, before: int, price: float, place: Record) -> None:
    link = search.now.links[before]
    following = search.now.links[link.after].client
    factor = search.cluster.rounds[link.round_no].cost_factor
    first, end = clients_of(search, item, link.round_no)
    first_tip, end_tip = tips_of(search, link.round_no)
    for client in range(first, end):
        cost, drive, stay = leg(search, link.client, client)
        for tip in range(first_tip, end_tip):
            tip_cost, tip_drive, tip_stay = leg(search, client, tip)
            on_cost, on_drive, on_stay = leg(search, tip, following)
            added = price + factor * (cost + tip_cost + on_cost - link.cost)
            if added < place.added:
                busy = drive + stay + tip_drive + tip_stay + on_drive + on_stay
                _offer(search, place, before, client, tip, added, busy)


@outlined
def _offer(
    search: Record, place: Record, before: int, client: int, tip: int, added: float, busy: float
) -> None:
    """Add the price of time, and note the place if it is still the best.

    `busy` is the time that takes the place of the leg from `before`.
    """
    cluster, link = search.cluster, search.now.links[before]
    round_no, longer = link.round_no, busy - link.drive - link.stay
    totals, day = search.now.totals[round_no], cluster.rounds[round_no].day
    added += unevenness_price(cluster, totals.duration + longer)
    added -= unevenness_price(cluster, totals.duration)
    added += busy_day_price(cluster, day, search.day_duration[day] + longer, search.growth)
    added -= busy_day_price(cluster, day, search.day_duration[day], search.growth)
    has_hours = cluster.clients[client].hours or (tip != NONE and cluster.clients[tip].hours)
    if has_hours or is_timed(search, round_no):
        lateness = lateness_with(search, before, client, tip)
    else:
        lateness = plain_return_time(cluster, round_no, totals.busy + longer)[1]
    added += lateness_price(search, round_no, lateness)
    added -= lateness_price(search, round_no, totals.lateness)
    if added < place.added and (place.added == math.inf or uniform(search.rng) > _BLINK):
        place.added, place.lateness = added, lateness
        place.before, place.client, place.tip = before, client, tip


@inner
def _list_candidates(search: Record, item: int) -> int:
    """List the legs where an item might go, and return their number.

    They are those at its neighbours, the gaps, and those to and from tips.

    Those last are long, and may pass the item without ending near it.
    """
    cluster, links = search.cluster, search.now.links
    looks_far = uniform(search.rng) < _LOOK_FAR
    for round_no in range(cluster.round_count):
        search.is_near[round_no] = looks_far or search.now.totals[round_no].visits == 0
    count = plain(0)
    for rank in range(1, min(cluster.neighbours, _NEIGHBOURS_TRIED)):
        neighbour = cluster.items[cluster.near[item, rank]]
        for event in range(neighbour.first_event, neighbour.first_event + neighbour.visits):
            count = _listed(search, count, event)
            count = _listed(search, count, links[event].before)
    for index in range(1, search.gaps[0] + 1):
        count = _listed(search, count, search.gaps[index])
    for round_no in range(cluster.round_count):
        if search.is_near[round_no] and search.entry_price[round_no] < math.inf:
            count = _listed(search, count, start_of(search, round_no))
            tipping = links[links[start_of(search, round_no)].after].trip
            while tipping >= first_tipping(search):
                count = _listed(search, count, links[tipping].before)
                count = _listed(search, count, tipping)
                tipping = links[links[tipping].after].trip
    return count


@inner
def _listed(search: Record, count: int, event: int) -> int:
    """List an event as a candidate if the item may join its round, and return the new count."""
    round_no = search.now.links[event].round_no
    is_new = (search.entry_price[round_no] < math.inf) & (not search.is_candidate[event])
    search.candidates[count] = event
    search.is_candidate[event] |= is_new
    search.is_near[round_no] = True
    return int(count + is_new)
