"""What the annealer minimises: legs, rounds, borders, uneven work, and penalties for limits."""

import math

from routeapp.cover.compiled import inner, outlined
from routeapp.fleet.annealing.reading import first_tipping, start_of
from routeapp.fleet.annealing.state import FAR, OUT, Record
from routeapp.fleet.annealing.times import is_timed, plain_return_time, return_time

STEEPENING = 3.0
"""A large excess costs this much more for each unit than a small one. So a round that is far too
long passes work to one that is just full, which passes it on."""
_LATENESS_SCALE = 20.0
"""In times of an average visit: the lateness that is neither small nor large."""
_LEAST_EXCESS = 0.3
"""Of an average visit: what the slightest excess counts as."""


@inner
def _steepened(excess: float, scale: float) -> float:
    return excess + STEEPENING * excess * excess / (excess + scale)


@inner
def overload(cluster: Record, first: float, second: float, limit: Record) -> float:
    """Return how far a load is over its limit in both measures, in loads of an average visit."""
    excess = max(first - limit[0], 0.0) * cluster.per_load[0]
    excess += max(second - limit[1], 0.0) * cluster.per_load[1]
    return float(excess + _LEAST_EXCESS if excess > 0 else 0.0)


@inner
def added_overload(cluster: Record, load: Record, more: Record, limit: Record) -> float:
    heavier = overload(cluster, load[0] + more[0], load[1] + more[1], limit)
    return heavier - overload(cluster, load[0], load[1], limit) if heavier else 0.0


@inner
def lateness_price(search: Record, round_no: int, lateness: float) -> float:
    if lateness <= 0:
        return 0.0
    excess = _steepened(lateness / search.cluster.unit_duration, _LATENESS_SCALE)
    return float(search.time_penalty[round_no] * (excess + _LEAST_EXCESS))


@inner
def unevenness_price(cluster: Record, duration: float) -> float:
    return float(cluster.unevenness_price * max(duration - cluster.usual_duration, 0.0))


@inner
def busy_day_price(cluster: Record, day: int, duration: float, growth: float) -> float:
    excess = duration - growth * cluster.day_target[day]
    if excess <= 0:
        return 0.0
    return float(cluster.busy_day_price * _steepened(excess, cluster.busy_day_scale))


@outlined
def placement_price(search: Record, item: int, round_no: int) -> float:
    """Price a visit's place in a round: its bias, and its borders with other rounds' visits."""
    cluster = search.cluster
    price, day = cluster.bias[item * cluster.round_count + round_no], cluster.rounds[round_no].day
    for border in range(cluster.first_border[item], cluster.first_border[item + 1]):
        neighbour = cluster.items[cluster.border_item[border]]
        for event in range(neighbour.first_event, neighbour.first_event + neighbour.visits):
            other = search.now.links[event].round_no
            if other != round_no and other != OUT:
                price += cluster.border_weight[border] * cluster.round_border_price
                if cluster.rounds[other].day != day:
                    price += cluster.border_weight[border] * cluster.day_border_price
    return float(price)


@inner
def _reprice(search: Record, round_no: int) -> None:
    cluster, links, totals = search.cluster, search.now.links, search.now.totals[round_no]
    vehicle = cluster.rounds[round_no]
    totals.is_priced = True
    totals.overload = overload(cluster, totals.load[0], totals.load[1], vehicle.daily_limit)
    tipping = links[links[start_of(search, round_no)].after].trip
    while tipping >= first_tipping(search):
        load = links[tipping].load
        totals.overload += overload(cluster, load[0], load[1], vehicle.capacity)
        tipping = links[links[tipping].after].trip
    if is_timed(search, round_no):
        totals.duration, totals.lateness = return_time(search, round_no)
    else:
        totals.duration, totals.lateness = plain_return_time(cluster, round_no, totals.busy)
    waiting = max(totals.duration - totals.busy - cluster.break_duration, 0.0)
    totals.price = vehicle.cost_factor * totals.cost + cluster.waiting_price * waiting
    totals.price += unevenness_price(cluster, totals.duration)


@inner
def _shared_price(search: Record, growth: float) -> float:
    """Return the part of the price that belongs to no one round."""
    price = search.now.placement_price
    for day in range(search.cluster.day_count):
        price += busy_day_price(search.cluster, day, search.day_duration[day], growth)
    return float(price)


@outlined
def priced(search: Record) -> float:
    """Return the price of the lists as they are now, and bring all totals up to date."""
    cluster = search.cluster
    price, extra = 0.0, 0
    for day in range(cluster.day_count):
        search.day_duration[day] = 0.0
    for round_no in range(cluster.round_count):
        totals, vehicle = search.now.totals[round_no], cluster.rounds[round_no]
        if not totals.is_priced:
            _reprice(search, round_no)
        if totals.visits:
            price += totals.price + vehicle.price + search.load_penalty[round_no] * totals.overload
            price += lateness_price(search, round_no, totals.lateness)
            search.day_duration[vehicle.day] += totals.duration
            extra += vehicle.is_extra
    return math.inf if extra > cluster.most_extra else price + _shared_price(search, search.growth)


@inner
def present_growth(search: Record) -> float:
    """Return how long all rounds take, as a factor of their first time. Call `priced` first."""
    duration = 1.0
    for day in range(search.cluster.day_count):
        duration += search.day_duration[day]
    return float(duration / (search.cluster.first_duration + 1))


@inner
def standing(search: Record) -> tuple[float, float]:
    """Return by how many average visits limits are broken, and the price. Call `priced` first."""
    cluster = search.cluster
    breach, price = 0.0, _shared_price(search, present_growth(search))
    for round_no in range(cluster.round_count):
        totals = search.now.totals[round_no]
        if totals.visits:
            breach += totals.overload + totals.lateness / cluster.unit_duration
            breach += cluster.visit_count * (totals.cost >= FAR)
            price += totals.price + cluster.rounds[round_no].full_price
    return breach, price
