"""Shares whole trips out among some number of trucks."""

import heapq
from collections.abc import Sequence

from routeapp.fleet.measuring import measure_schedule
from routeapp.fleet.paths import Paths
from routeapp.fleet.problem import Plan, Visit, Work
from routeapp.fleet.tips import with_best_tips


def repacked(paths: Paths, work: Work, plan: Plan, trucks: int) -> Plan:
    """The longest trip first, each to the truck with the least to do. Shifts may be too long."""
    timed = [
        (measure_schedule(paths, work, (trip,)).duration, trip.visits)
        for schedule in plan
        for trip in schedule
    ]
    trips: list[list[tuple[Visit, ...]]] = [[] for _ in range(trucks)]
    busy = [(0, truck) for truck in range(trucks)]
    for duration, visits in sorted(timed, reverse=True):
        total, truck = busy[0]
        trips[truck].append(visits)
        heapq.heapreplace(busy, (total + duration, truck))

    def can_follow_a_tip(visits: Sequence[Visit]) -> bool:
        """Not if it begins at the start itself, to which there may be no way back."""
        return paths.leg(paths.roadmap.tips[0], visits[0].vertex).exists

    return tuple(
        with_best_tips(paths, work, sorted(each, key=can_follow_a_tip)) for each in trips if each
    )
