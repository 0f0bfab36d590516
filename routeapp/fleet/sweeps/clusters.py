"""Groups nearby rounds for a sweep, and gives each group spare trucks and a share of the days."""

import math
from collections.abc import Iterator, Mapping
from enum import IntEnum
from random import Random
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats, sums
from routeapp.fleet.annealing.state import MOST_ROUNDS, MOST_VISITS
from routeapp.fleet.problem import ANY_TRUCK, Slot, bits_of
from routeapp.fleet.state.neighbours import membership
from routeapp.fleet.state.objective import Objective, day_durations
from routeapp.fleet.state.roster import Roster
from routeapp.fleet.state.rounds import MeasuredRound, Rounds, stops_in, visits_of
from routeapp.fleet.state.streams import Stream
from routeapp.fleet.sweeps.pieces import Pieces

_USUAL_STOPS = 1_400
_SHARED_STOPS = 500
"""With fewer, each core searches all of the plan."""
_MOST_USED = 64
"""Rounds of a cluster. The rest of its room is for spare ones."""
_ALONE = 0.25
"""The odds that a sweep may plan large rounds one by one, and so with fewer batches."""
_HIRE_FACTOR = 100
"""A round of a truck too many costs as much as so many whole plans."""
_AIM = 0.8
"""The share of the days' tolerance that a cluster may use. The mean falls as the plan improves."""


class Reserve(IntEnum):
    """Which trucks are called on, whatever they cost, because limits are broken."""

    NONE = 0
    OWN = 1
    HIRED = 2


class PricedSlot(NamedTuple):
    slot: Slot
    price: float
    """Of using it, as far as that steers the search: low enough for penalties to outweigh it."""
    full_price: float
    is_extra: bool
    """Whether the cluster has to give up another such to use it."""


class Cluster(NamedTuple):
    rounds: Rounds
    """All of one stream."""
    slots: list[PricedSlot]
    """Those of the rounds, and then spare ones."""
    most_extra: int
    day_targets: Floats
    """How long its rounds may take on each of the stream's groups of days, at no price."""
    has_parts: bool
    """Whether some of its rounds are only parts of one."""

    @property
    def stream(self) -> Stream:
        return self.rounds[0].stream


def clusters_of(
    objective: Objective,
    plan: Rounds,
    pieces: Mapping[Stream, Pieces],
    reserve: Reserve,
    width: int,
    rng: Random,
) -> list[Cluster]:
    """Group the pieces of some streams. Those that break the limits most get spare trucks first."""
    groups = [
        group
        for own in pieces.values()
        for group in _groups(
            own.all, _group_count(own.all, width if len(pieces) == 1 else 1, rng), rng
        )
    ]
    groups.sort(key=lambda group: -objective.breach(group))
    garage, clusters = _Garage(objective, plan, reserve), []
    for group in groups:
        is_part = pieces[group[0].stream].is_part
        slots = [
            PricedSlot(planned.slot, 0.0, 0.0, is_extra=False)
            if is_part(planned)
            else garage.in_use(planned)
            for planned in group
        ]
        more, has_parts = garage.more_for(group), any(map(is_part, group))
        most_extra = sum(slot.is_extra for slot in slots) + more
        if not has_parts:
            slots += garage.spares(group, is_relief=more > 0)[: MOST_ROUNDS - len(group)]
        clusters.append(Cluster(group, slots, most_extra, garage.day_targets(group), has_parts))
    return clusters


def _group_count(rounds: list[MeasuredRound], width: int, rng: Random) -> int:
    stops, visits = stops_in(rounds), rounds[0].stream.visits
    count = math.ceil(stops / (_USUAL_STOPS * rng.uniform(0.7, 1.4)))
    # A job changes its days only in a cluster that holds all of its visits.
    if stops > _SHARED_STOPS and (count > 1 or visits.max() == 1 or rng.random() < 0.5):
        count = math.ceil(count / width) * width
    most = len(rounds) if stops > _USUAL_STOPS and rng.random() < _ALONE else len(rounds) // 2
    return max(min(count, most), math.ceil(len(rounds) / _MOST_USED))


def _groups(rounds: list[MeasuredRound], count: int, rng: Random) -> Iterator[Rounds]:
    """Grow each from the edge of what is left, along the longest borders, with some noise."""
    stream = rounds[0].stream
    members = membership(*visits_of(rounds), (stream.count, len(rounds)))
    ties = (members.T @ stream.neighbourhood.weights @ members + members.T @ members).toarray()
    ties = np.sqrt(ties) * np.random.default_rng(rng.getrandbits(32)).random(ties.shape) ** 2
    np.fill_diagonal(ties, 0)
    sizes = np.array([planned.stops for planned in rounds])
    unbatched = np.array([np.count_nonzero(stream.hours[planned.jobs]) for planned in rounds])
    left = list(range(len(rounds)))
    while left:
        target = sizes[left].sum() / max(count, 1)
        group = [left.pop(int(np.argmin(ties[np.ix_(left, left)].sum(axis=1))))]
        while left and len(group) < _MOST_USED:
            nearest = left[int(np.argmax(ties[np.ix_(group, left)].sum(axis=0)))]
            is_full = count > 1 and sizes[group].sum() + sizes[nearest] / 2 > target
            if is_full or unbatched[[*group, nearest]].sum() > MOST_VISITS // 2:
                break
            group.append(nearest)
            left.remove(nearest)
        count -= 1
        yield tuple(rounds[index] for index in group)


class _Garage:
    """Prices the slots, and hands out the free ones, each to one cluster."""

    def __init__(self, objective: Objective, plan: Rounds, reserve: Reserve) -> None:
        self._objective, self._problem, self._reserve = objective, objective.problem, reserve
        self._roster = Roster(self._problem, (planned.slot for planned in plan))
        """With the spare slots that have been handed out."""
        self._unpriced = Roster(self._problem, (planned.slot for planned in plan))
        """Without the rounds that have been priced as trucks too many."""
        types = range(len(self._problem.vehicle_types))
        self._trucks = [self._roster.trucks(vehicle) for vehicle in types]
        self._is_uneven = objective.busy_days_price(plan) > 0
        self._dearest = max(
            objective.round_price(vehicle) + objective.truck_price(vehicle) for vehicle in types
        )
        self._hire_price = _HIRE_FACTOR * len(plan) * (objective.round_cost + self._dearest)
        self._relief = math.ceil(sum(map(_shifts_over, plan))) if reserve else 0
        aim = _AIM if self._is_uneven or objective.is_afresh else 1
        self._day_slack = objective.day_slack(plan, aim * objective.tolerance)
        self._day_durations = day_durations(self._problem, plan)

    def more_for(self, group: Rounds) -> int:
        """Return how many more extra rounds a cluster may use than it does."""
        more = min(math.ceil(sum(map(_shifts_over, group))), self._relief)
        self._relief -= more
        return more

    def in_use(self, planned: MeasuredRound) -> PricedSlot:
        slot = planned.slot
        is_hired = slot.number == ANY_TRUCK and self._unpriced.is_overfull(slot)
        if is_hired:
            self._unpriced.remove(slot)
        return self._priced(planned.stream, slot, adds_a_truck=False, is_hired=is_hired)

    def spares(self, group: Rounds, is_relief: bool) -> list[PricedSlot]:
        """Offer one of each type in each shift. A large cluster has its own types only."""
        stream, spares = group[0].stream, []
        slots = sorted({planned.slot._replace(number=ANY_TRUCK) for planned in group})
        if is_relief or self._is_uneven or stops_in(group) <= _SHARED_STOPS:
            slots += [
                Slot(vehicle_type, ANY_TRUCK, days, shift)
                for vehicle_type, ways in enumerate(stream.ways)
                if ways.option_counts.any()
                for days in stream.days
                for shift in range(len(self._problem.shifts))
            ]
        for slot in dict.fromkeys(slots):
            is_hired = self._roster.is_full(slot)
            if is_hired and not (is_relief and self._reserve == Reserve.HIRED):
                continue
            self._roster.add(slot)
            adds_a_truck = self._roster.out_with(slot) > self._trucks[slot.vehicle_type]
            spare = self._priced(stream, slot, adds_a_truck, is_hired)
            spares.append(spare._replace(price=spare.price / 10) if is_relief else spare)
        return spares

    def _priced(self, stream: Stream, slot: Slot, adds_a_truck: bool, is_hired: bool) -> PricedSlot:
        objective, usual = self._objective, self._objective.prices[stream].round_cost
        price = objective.round_price(slot.vehicle_type)
        if adds_a_truck:
            price += objective.truck_price(slot.vehicle_type) / stream.repeats
        if is_hired:
            return PricedSlot(slot, 2 * usual, price + self._hire_price, is_extra=True)
        if price > usual:
            return PricedSlot(slot, usual * min(price / self._dearest, 1), price, is_extra=True)
        is_cheap = self._problem.vehicle_types[slot.vehicle_type].round_price <= usual
        is_welcome = self._is_uneven or (objective.is_afresh and is_cheap)
        return PricedSlot(slot, price, price, is_extra=not is_welcome)

    def day_targets(self, group: Rounds) -> Floats:
        """Share each day's slack, or excess, by the clusters' time on it."""
        stream = group[0].stream
        if not (self._objective.busy_day_price and stream.has_choice_of_days):
            return np.full(len(stream.days), math.inf)
        indices = np.array([stream.day_index(planned.slot) for planned in group])
        own = sums(indices, np.array([planned.duration for planned in group]), len(stream.days))
        slack = np.array([self._day_slack[bits_of(days)].min() for days in stream.days])
        everyone = np.array([self._day_durations[bits_of(days)].max() for days in stream.days])
        shares = np.divide(own, everyone, out=np.ones(len(own)), where=everyone > 0)
        return np.asarray(own + slack * shares)


def _shifts_over(planned: MeasuredRound) -> float:
    if planned.is_within_limits:
        return 0
    late = planned.lateness / max(planned.duration, 1)
    return max(late, planned.overload / len(planned.jobs), 1e-6)
