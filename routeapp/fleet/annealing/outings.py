"""Takes a plan apart into clusters of trips that lie near one another, and puts it together."""

import math
from collections.abc import Iterator, Mapping, Sequence
from random import Random
from typing import NamedTuple

import numpy as np

from routeapp.fleet.annealing.state import MOST_TRIPS
from routeapp.fleet.batches import client_count
from routeapp.fleet.paths import Leg, Paths
from routeapp.fleet.problem import Plan, Trip, Visit, Work
from routeapp.fleet.tips import with_best_tips

_USUAL_CLIENTS = 2_500
_SPARE_TRIPS = 4
MOST_OUTINGS = MOST_TRIPS - _SPARE_TRIPS
_FEWEST_TRIPS = 3
_SAMPLED_VISITS = 12
_NEAREST_VISITS = 4


class Outing(NamedTuple):
    """A trip, with its place in the plan."""

    truck: int
    start: int
    trip: Trip
    share: float
    """Of its truck's time to spare, or of the time by which that truck is late."""
    shift: int
    """How long its truck is out."""

    def spare(self) -> "Outing":
        """An empty trip to follow this one."""
        tip = self.trip.tip
        return self._replace(start=tip, trip=Trip((), tip), share=0)


def outings_of(paths: Paths, plan: Plan, shifts: Sequence[Leg]) -> list[Outing]:
    outings = []
    for truck, schedule in enumerate(plan):
        start = paths.roadmap.start
        for trip in schedule:
            outings.append(Outing(truck, start, trip, 1 / len(schedule), shifts[truck].duration))
            start = trip.tip
    return outings


def with_time_to_spare(outings: Sequence[Outing], rng: Random) -> list[int]:
    """The indices of one outing each of the trucks that are out least. They may get a new trip."""
    shuffled = rng.sample(range(len(outings)), len(outings))
    one_each = {outings[index].truck: index for index in shuffled}
    return sorted(one_each.values(), key=lambda index: outings[index].shift)[:_SPARE_TRIPS]


def joined(
    paths: Paths, work: Work, outings: Sequence[Outing], new: Mapping[int, Sequence[Trip]]
) -> Plan:
    """The plan in which some outings, by their index, have given way to new trips."""
    trucks: dict[int, list[tuple[Visit, ...]]] = {}
    for index, outing in enumerate(outings):
        for trip in new.get(index, [outing.trip]):
            if trip.visits:
                trucks.setdefault(outing.truck, []).append(trip.visits)
    return tuple(with_best_tips(paths, work, trips) for trips in trucks.values())


def clusters(
    paths: Paths, work: Work, outings: Sequence[Outing], width: int, rng: Random
) -> Iterator[list[int]]:
    """Share all outings out, by their indices, into clusters of about one size.

    If there are trips enough, their number is a multiple of `width`.
    """
    sizes = np.array([client_count(work, [outing.trip]) for outing in outings])
    needed = max(sizes.sum() / _USUAL_CLIENTS, len(outings) / MOST_OUTINGS)
    count = min(width * math.ceil(needed / width), len(outings) // _FEWEST_TRIPS)
    left = rng.sample(range(len(outings)), len(outings))
    while left:
        if count > 1 or len(left) > MOST_OUTINGS:
            left = _nearest_first(paths, outings, left, rng)
        filled = np.cumsum(sizes[left])
        taken = int(np.abs(filled - filled[-1] / max(count, 1)).argmin()) + 1
        taken = min(max(taken, _FEWEST_TRIPS), MOST_OUTINGS)
        yield left[:taken]
        left, count = left[taken:], count - 1


def _nearest_first(
    paths: Paths, outings: Sequence[Outing], indices: list[int], rng: Random
) -> list[int]:
    """In order of how near they come to one visit of any of them."""
    centre = rng.choice(outings[rng.choice(indices)].trip.visits).vertex
    vertices = [
        visit.vertex
        for index in indices
        for visit in rng.choices(outings[index].trip.visits, k=_SAMPLED_VISITS)
    ]
    costs = paths.legs([centre] * len(vertices), vertices)[0].reshape(len(indices), -1)
    nearness = np.sort(costs, axis=1)[:, :_NEAREST_VISITS].sum(axis=1)
    return [indices[rank] for rank in nearness.argsort(kind="stable")]
