"""Takes a plan apart into clusters that can be planned on their own, and puts it together."""

from collections.abc import Iterator, Mapping, Sequence
from random import Random
from typing import NamedTuple

from routeapp.fleet.paths import Paths
from routeapp.fleet.problem import UNLIMITED, Plan, Schedule, Visit, Work
from routeapp.fleet.tips import with_best_tips

HOME = -1
"""The end of a stint that goes on to the depot by way of the cheapest tip."""
HOME_QUICKLY = -2
"""Likewise, by way of the quickest tip."""
_HURRIED_SHARE = 1 / 3
"""Of the trucks that have time for the cheapest tip, those that try a plan with the quickest."""
_SAMPLED_VISITS = 12


class Stint(NamedTuple):
    """What one of PyVRP's vehicles stands for.

    With a shift limit that is a whole truck. Without one it is a single trip, since the trips of a
    truck then do not constrain each other.
    """

    truck: int
    start: int
    end: int
    trips: Schedule

    @property
    def visits(self) -> list[Visit]:
        return [visit for trip in self.trips for visit in trip.visits]


def stints_of(paths: Paths, work: Work, plan: Plan) -> list[Stint]:
    """The plan as a stint for each truck, or for each trip if there is no shift limit."""
    start = paths.roadmap.start
    if work.shift < UNLIMITED:
        return [Stint(truck, start, HOME, schedule) for truck, schedule in enumerate(plan)]
    stints = []
    for truck, schedule in enumerate(plan):
        tips = [trip.tip for trip in schedule[:-1]]
        for trip, first, last in zip(schedule, [start, *tips], [*tips, HOME], strict=True):
            stints.append(Stint(truck, first, last, (trip,)))
    return stints


def with_way_home(paths: Paths, work: Work, stint: Stint, rng: Random) -> Stint:
    """The stint, ending at `HOME_QUICKLY` if it needs a quicker tip than the cheapest.

    Now and then it ends there anyway, since the time saved may make room for another truck's work.
    """
    if work.shift == UNLIMITED or len(paths.roadmap.tips) == 1:
        return stint
    last = stint.trips[-1]
    hurried = last.tip != paths.cheapest_by_tip(last.visits[-1].vertex, paths.roadmap.end).tip
    return stint._replace(end=HOME_QUICKLY) if hurried or rng.random() < _HURRIED_SHARE else stint


def joined(paths: Paths, work: Work, stints: Sequence[Stint], new: Mapping[int, Schedule]) -> Plan:
    """The plan in which some stints, by their index, have new trips."""
    trucks: dict[int, Schedule] = {}
    for index, stint in enumerate(stints):
        trucks[stint.truck] = trucks.get(stint.truck, ()) + new.get(index, stint.trips)
    schedules = filter(None, trucks.values())
    if work.shift < UNLIMITED:
        return tuple(schedules)
    return tuple(
        with_best_tips(paths, work, [trip.visits for trip in schedule]) for schedule in schedules
    )


def clusters(paths: Paths, stints: Sequence[Stint], size: int, rng: Random) -> Iterator[list[int]]:
    """Share all stints out, by their indices, into groups of `size` that lie near one another."""
    left = rng.sample(range(len(stints)), len(stints))
    while len(left) > size + 1:
        centre = rng.choice(stints[left[0]].visits).vertex
        samples = [rng.choices(stints[index].visits, k=_SAMPLED_VISITS) for index in left]
        vertices = [visit.vertex for each in samples for visit in each]
        costs = paths.legs([centre] * len(vertices), vertices)[0]
        nearest = costs.reshape(len(left), -1).min(axis=1).argsort(kind="stable")[:size]
        cluster = [left[n] for n in nearest]
        yield cluster
        left = [index for index in left if index not in cluster]
    yield left
