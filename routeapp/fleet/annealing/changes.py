"""The changes that can be made to the trips, what they are worth, and how they are taken back."""

from routeapp.arrays import Ints
from routeapp.cover.compiled import inner, plain
from routeapp.fleet.annealing.state import OUT, Record


@inner
def push(stack: Ints, item: int) -> None:
    stack[0] += 1
    stack[stack[0]] = item


@inner
def _note(search: Record, item: int) -> None:
    if not search.is_changed[item]:
        search.is_changed[item] = True
        push(search.changed, item)


@inner
def join(search: Record, item: int, following: int) -> None:
    """Replace the leg that leaves an item."""
    cluster, trips = search.cluster, search.trips
    _note(search, item)
    _note(search, following)
    link, next_link = trips.links[item], trips.links[following]
    link.after, next_link.before = following, item
    trips.cost -= link.cost
    link.cost = cluster.cost[link.client, next_link.client]
    trips.cost += link.cost
    if cluster.timed:
        truck = cluster.truck[link.trip]
        trips.duration[truck] -= link.duration
        link.duration = cluster.duration[link.client, next_link.client]
        trips.duration[truck] += link.duration


@inner
def take_out(search: Record, item: int) -> None:
    """Move a consignment from its trip to the loose ones. It remembers what came after it."""
    cluster, trips = search.cluster, search.trips
    _note(search, item)
    link = trips.links[item]
    join(search, plain(link.before), plain(link.after))
    trips.cost -= link.cost
    trips.duration[cluster.truck[link.trip]] -= link.duration
    trips.load[link.trip] -= cluster.load[item]
    link.trip, link.cost, link.duration = OUT, 0, 0
    push(search.loose, item)


@inner
def put_in(search: Record, item: int, before: int) -> None:
    """Make a loose consignment follow the item `before`."""
    links = search.trips.links
    links[item].trip = links[before].trip
    search.trips.load[links[item].trip] += search.cluster.load[item]
    join(search, item, plain(links[before].after))
    join(search, before, item)


@inner
def load_price(search: Record, load: float) -> float:
    return float(search.load_penalty * max(load - search.cluster.capacity, 0.0))


@inner
def time_price(search: Record, truck: int, duration: float) -> float:
    cluster = search.cluster
    late = search.time_penalty * max(duration - cluster.limit[truck], 0.0)
    return float(late + cluster.price * max(duration - cluster.usual[truck], 0.0))


@inner
def priced(search: Record) -> float:
    """The cost of the trips, with the prices of their loads and durations."""
    trips = search.trips
    total = float(trips.cost)
    for trip in range(search.cluster.trips):
        total += load_price(search, trips.load[trip])
    for truck in range(search.cluster.trucks):
        total += time_price(search, truck, trips.duration[truck])
    return total


@inner
def settle(search: Record, is_accepted: bool) -> None:
    """Keep the changes since the last call, or take them back."""
    source, target = (search.trips, search.kept) if is_accepted else (search.kept, search.trips)
    for index in range(1, search.changed[0] + 1):
        item = search.changed[index]
        target.links[item] = source.links[item]
        search.is_changed[item] = False
    search.changed[0] = search.loose[0] = search.gaps[0] = 0
    target.cost = source.cost
    for trip in range(search.cluster.trips):
        target.load[trip] = source.load[trip]
    for truck in range(search.cluster.trucks):
        target.duration[truck] = source.duration[truck]
