"""Small questions about a cluster and its lists."""

from routeapp.cover.compiled import inner
from routeapp.cover.search.rng import below
from routeapp.fleet.annealing.state import FAR, Record


@inner
def start_of(search: Record, round_no: int) -> int:
    return int(search.cluster.visit_count + round_no)


@inner
def end_of(search: Record, round_no: int) -> int:
    return int(search.cluster.visit_count + search.cluster.round_count + round_no)


@inner
def first_tipping(search: Record) -> int:
    """Return the event with which the pool of tippings begins."""
    return int(search.cluster.visit_count + 2 * search.cluster.round_count)


@inner
def is_visit(search: Record, event: int) -> bool:
    return bool(event < search.cluster.visit_count)


@inner
def clients_of(search: Record, item: int, round_no: int) -> tuple[int, int]:
    """Return the range of clients with which the round's type can do the item."""
    cluster = search.cluster
    index = cluster.rounds[round_no].first_clients + item
    return cluster.first_client[index], cluster.first_client[index + 1]


@inner
def tips_of(search: Record, round_no: int) -> tuple[int, int]:
    """Return the range of clients that are the round's tips."""
    vehicle = search.cluster.rounds[round_no]
    return vehicle.first_tip, vehicle.end_tip


@inner
def leg(search: Record, source: int, target: int) -> tuple[float, float, float]:
    """Return the cost and time of the drive between two clients, and the time of the stay."""
    first, second = search.cluster.clients[source], search.cluster.clients[target]
    entry = search.cluster.legs[first.row + second.column]
    cost, stay = min(entry.cost, FAR) + second.cost, second.duration
    if first.last_vertex == second.first_vertex:
        if second.passing and first.pass_key != second.pass_key:
            return cost + second.loop_cost, second.loop_duration + 0.0, stay + second.setup
        if first.ends_set_up:
            return cost, 0.0, stay
    return cost, min(entry.duration, FAR), stay + second.setup


@inner
def any_visit(search: Record, item: int) -> int:
    record = search.cluster.items[item]
    return int(record.first_event + below(search.rng, record.visits))


@inner
def any_near(search: Record, item: int) -> int:
    """Pick a random item near this one. The nearer ones are the likelier."""
    rank = below(search.rng, 1 + below(search.rng, search.cluster.neighbours))
    return int(search.cluster.near[item, min(rank + 1, search.cluster.neighbours - 1)] + 0)
