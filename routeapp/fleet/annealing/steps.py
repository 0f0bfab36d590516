"""The annealer's compiled loop."""

import math

from routeapp.cover.compiled import kernel, outlined, plain
from routeapp.cover.search.rng import below, uniform
from routeapp.fleet.annealing.changes import settle, touch
from routeapp.fleet.annealing.merging import merged
from routeapp.fleet.annealing.neighbours import find_neighbours
from routeapp.fleet.annealing.orienting import orient_changed
from routeapp.fleet.annealing.pricing import present_growth, priced, standing
from routeapp.fleet.annealing.reading import any_near, end_of, is_visit, start_of
from routeapp.fleet.annealing.recreate import recreate
from routeapp.fleet.annealing.rewire import rewire, shake
from routeapp.fleet.annealing.rewriting import copy_part, link_up, retip
from routeapp.fleet.annealing.ruin import ruin
from routeapp.fleet.annealing.state import NEVER, NONE, Record, Searches
from routeapp.fleet.annealing.times import write
from routeapp.fleet.annealing.tipping import append

_REWIRINGS = 16
"""Tried in each step. Most are turned down at a glance."""
_CREDIT = 300
"""What each step adds to the credit, which keeps rewriting to a share of the time."""
_SHAKE = 4.0
"""A step shakes a round with the odds of this to the number of its visits."""
_SHORT = 30
"""Rounds of up to so many visits get new tips as part of a step."""
_ORIENT = 0.8
_STEPS_IN_ONE_PLACE = 16
"""Neighbours read the same parts of the tables, which are then in the processor's cache."""
_STRICTER = 1.2
_MILDER = 0.93


@kernel
def begin(searches: Searches) -> None:
    """Make the lists from `best`. All events have to be `OUT`."""
    search = searches[0]
    cluster, links, sequence = search.cluster, search.now.links, search.sequences[0]
    first = plain(0)
    for round_no in range(cluster.round_count):
        vehicle, totals = cluster.rounds[round_no], search.now.totals[round_no]
        start, end = start_of(search, round_no), end_of(search, round_no)
        links[start].round_no = links[end].round_no = round_no
        links[start].client, links[end].client = vehicle.start_client, vehicle.end_client
        links[end].trip = end
        totals.early_until, totals.late_from = start, end
        write(search.early[start], (0.0, 0.0, 0.0, NEVER))
        write(search.late[end], (min(vehicle.shift, cluster.break_latest), 0.0, vehicle.shift, 0.0))
        touch(search, round_no, start, end)
        sequence.size = 0
        copy_part(search.best, first, first + search.best_sizes[round_no], sequence)
        first += sequence.size
        link_up(search, round_no, sequence)
    search.best_breach = search.best_price = math.inf
    search.credit, search.growth = 0, 1.0
    settle(search, priced(search) < math.inf)
    find_neighbours(search)


@kernel
def anneal(searches: Searches, steps: int, temperature: float) -> None:
    """Take so many steps. Each tries rewirings near one item, then ruins and recreates there."""
    search = searches[0]
    cluster, centre = search.cluster, plain(0)
    _record_if_best(search)
    for step in range(steps):
        search.steps += 1
        if search.steps % (8 + cluster.focus_count // 4) == 0:
            _adapt_penalties(search)
        if step % _STEPS_IN_ONE_PLACE == 0 or cluster.is_small:
            centre = cluster.focus[below(search.rng, cluster.focus_count)]
        else:
            centre = any_near(search, centre)
        present = _rewire_near(search, centre, temperature)
        most = present - temperature * math.log(uniform(search.rng))
        settle(search, _rebuild_near(search, centre, most) and priced(search) <= most)
        if cluster.is_small or step % 32 == 31:
            _record_if_best(search)


@merged
def _rewire_near(search: Record, centre: int, temperature: float) -> float:
    """Try some rewirings near an item, and return the price afterwards."""
    present = priced(search)
    search.credit = min(search.credit + _CREDIT, 10 * _CREDIT)
    round_no = search.now.links[search.cluster.items[centre].first_event].round_no
    shakes = uniform(search.rng) * (search.now.totals[round_no].visits + 2 * _SHAKE) < _SHAKE
    shakes &= not search.cluster.has_parts
    for attempt in range(_REWIRINGS):
        if search.credit < 0:
            break
        allowance = -temperature * math.log(uniform(search.rng))
        if shakes and attempt == 0:
            is_changed = shake(search, centre)
        else:
            is_changed = rewire(search, any_near(search, centre), allowance)
        if is_changed:
            is_allowed = search.now.placement_price < math.inf
            settle(search, is_allowed and priced(search) <= present + allowance)
            present = priced(search)
    return present


@merged
def _rebuild_near(search: Record, centre: int, most: float) -> bool:
    """Ruin and recreate near an item. Return False if that is given up."""
    round_no = search.now.links[search.cluster.items[centre].first_event].round_no
    is_short = search.now.totals[round_no].visits <= _SHORT and not search.cluster.has_parts
    ruin(search, centre)
    if not recreate(search, math.inf if is_short else most):
        return False
    if search.cluster.has_choices and uniform(search.rng) < _ORIENT:
        orient_changed(search)
    if is_short and priced(search) > most:
        for index in range(1, search.touched[0] + 1):
            if search.now.totals[search.touched[index]].visits <= 2 * _SHORT:
                retip(search, search.touched[index])
        search.credit = max(search.credit, 0)
    return True


@merged
def _adapt_penalties(search: Record) -> None:
    """Make a limit dearer while it is broken, and cheaper while it is kept."""
    priced(search)
    search.growth = present_growth(search)
    for round_no in range(search.cluster.round_count):
        totals = search.now.totals[round_no]
        load = search.load_penalty[round_no] * (_STRICTER if totals.overload else _MILDER)
        time = search.time_penalty[round_no] * (_STRICTER if totals.lateness else _MILDER)
        search.load_penalty[round_no] = min(max(load, search.least_penalty), search.most_penalty)
        search.time_penalty[round_no] = min(max(time, search.least_penalty), search.most_penalty)


@outlined
def _record_if_best(search: Record) -> None:
    if not search.is_recording:
        return
    priced(search)
    breach, price = standing(search)
    if breach > search.best_breach or (breach == search.best_breach and price >= search.best_price):
        return
    search.best_breach, search.best_price = breach, price
    links, best = search.now.links, search.best
    best.size = 0
    for round_no in range(search.cluster.round_count):
        first, event = best.size, links[start_of(search, round_no)].after
        while event != end_of(search, round_no):
            append(best, event if is_visit(search, event) else NONE, links[event].client)
            event = links[event].after
        search.best_sizes[round_no] = best.size - first
