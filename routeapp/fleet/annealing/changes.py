"""The small changes to the lists. Each is noted, so that a step can be kept or taken back."""

from routeapp.cover.compiled import inner, outlined
from routeapp.fleet.annealing.pricing import placement_price
from routeapp.fleet.annealing.reading import (
    end_of,
    first_tipping,
    is_visit,
    leg,
    start_of,
)
from routeapp.fleet.annealing.state import OUT, Record
from routeapp.fleet.annealing.times import outdate

RANK_STEP = 2**44
"""Between neighbours in a round that has just been numbered."""


@inner
def push(stack: Record, value: int) -> None:
    stack[0] += 1
    stack[stack[0]] = value


@inner
def note(search: Record, event: int) -> None:
    """Record that an event's link changes, so that the step can be kept or taken back."""
    if not search.is_changed[event]:
        search.is_changed[event] = True
        push(search.changed, event)


@outlined
def touch(search: Record, round_no: int, before: int, after: int) -> None:
    """Record a change that is about to be made between two events of a round."""
    search.now.totals[round_no].is_priced = False
    if not search.is_touched[round_no]:
        search.is_touched[round_no] = True
        push(search.touched, round_no)
    if search.cluster.has_hours:
        outdate(search.now, round_no, before, after)
        outdate(search.kept, round_no, before, after)


@outlined
def settle(search: Record, keep: bool) -> None:
    """Keep the changes, or take them back."""
    source, target = (search.now, search.kept) if keep else (search.kept, search.now)
    for index in range(1, search.changed[0] + 1):
        event = search.changed[index]
        target.links[event] = source.links[event]
        search.is_changed[event] = False
    for index in range(1, search.touched[0] + 1):
        round_no = search.touched[index]
        target.totals[round_no] = source.totals[round_no]
        search.is_touched[round_no] = False
    for index in range(1, search.loose[0] + 1):
        search.is_loose[search.loose[index]] = False
    target.placement_price = source.placement_price
    search.changed[0] = search.touched[0] = search.loose[0] = search.gaps[0] = 0


@outlined
def join(search: Record, before: int, after: int) -> None:
    """Replace the leg that leaves one event by that to another. An unused vehicle drives none."""
    link, following = search.now.links[before], search.now.links[after]
    totals = search.now.totals[link.round_no]
    note(search, before)
    note(search, after)
    cost, drive, stay = leg(search, link.client, following.client)
    if before == start_of(search, link.round_no) and after == end_of(search, link.round_no):
        cost = drive = stay = 0.0
    totals.cost += cost - link.cost
    totals.busy += drive + stay - link.drive - link.stay
    link.cost, link.drive, link.stay = cost, drive, stay
    link.after, following.before = after, before


@outlined
def _detach(search: Record, event: int) -> None:
    link = search.now.links[event]
    totals = search.now.totals[link.round_no]
    touch(search, link.round_no, link.before, link.after)
    note(search, event)
    totals.cost -= link.cost
    totals.busy -= link.drive + link.stay
    totals.with_hours -= search.cluster.clients[link.client].hours != 0
    join(search, link.before, link.after)
    link.round_no = OUT


@outlined
def _attach(search: Record, event: int, client: int, before: int) -> None:
    links = search.now.links
    link, after, round_no = links[event], links[before].after, links[before].round_no
    touch(search, round_no, before, after)
    link.round_no, link.client = round_no, client
    link.cost = link.drive = link.stay = 0.0
    link.rank = (links[before].rank + links[after].rank) // 2
    search.now.totals[round_no].with_hours += search.cluster.clients[client].hours != 0
    join(search, before, event)
    join(search, event, after)
    if link.rank == links[before].rank:
        _renumber(search, round_no)


@inner
def _renumber(search: Record, round_no: int) -> None:
    links, event = search.now.links, start_of(search, round_no)
    while event != end_of(search, round_no):
        rank, event = links[event].rank + RANK_STEP, links[event].after
        note(search, event)
        links[event].rank = rank


@inner
def _count_visit(search: Record, event: int, sign: float) -> None:
    """Add a visit to the sums of its trip and round; or, with a sign of -1, take it off them."""
    link, item = search.now.links[event], search.cluster.item_of[event]
    totals, load = search.now.totals[link.round_no], search.cluster.items[item].load
    note(search, link.trip)
    totals.visits += int(sign)
    for measure in range(2):
        totals.load[measure] += sign * load[measure]
        search.now.links[link.trip].load[measure] += sign * load[measure]
    search.now.placement_price += sign * placement_price(search, item, link.round_no)


@outlined
def take_out(search: Record, event: int) -> None:
    """Take out a visit, and the tipping of its trip if that has no other."""
    link, item = search.now.links[event], search.cluster.item_of[event]
    _count_visit(search, event, -1.0)
    _detach(search, event)
    if not is_visit(search, link.before) and link.after == link.trip:
        _detach(search, link.trip)
    push(search.gaps, link.before)
    if not search.is_loose[item]:
        search.is_loose[item] = True
        push(search.loose, item)


@inner
def put_in(search: Record, event: int, client: int, before: int) -> None:
    links = search.now.links
    _attach(search, event, client, before)
    links[event].trip = links[links[event].after].trip
    _count_visit(search, event, 1.0)


@inner
def spare_tipping(search: Record, event: int) -> int:
    """Return the first unused tipping from this one on, ready to end a trip with no load."""
    links = search.now.links
    while links[event].round_no != OUT:
        event += 1
    note(search, event)
    links[event].trip = event
    links[event].load[0] = links[event].load[1] = 0.0
    return event


@inner
def add_trip(search: Record, tip: int, before: int) -> None:
    """Add an empty trip after a start or a tipping."""
    _attach(search, spare_tipping(search, first_tipping(search)), tip, before)
