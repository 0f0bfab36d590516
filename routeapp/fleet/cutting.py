"""Cuts one long order of visits into trips and shifts. This is where every plan starts."""

from collections.abc import Sequence
from itertools import count, pairwise

from routeapp.fleet.measuring import legs_between
from routeapp.fleet.paths import Leg, Paths
from routeapp.fleet.problem import UNLIMITED, Plan, Task, Visit, Work
from routeapp.fleet.tips import with_best_tips
from routeapp.progress import UNWATCHED, Watcher


def in_tour_order(work: Work, tour: Sequence[int]) -> list[Visit]:
    """Each task where a walk, given by its vertices, first can do it."""
    first = {vertex: index for index, vertex in reversed(list(enumerate(tour)))}
    indices = (min(first[v] for v in task.options if v in first) for task in work.tasks)
    return [Visit(task, tour[index]) for index, task in sorted(zip(indices, count(), strict=False))]


def alone(paths: Paths, task: Task) -> tuple[int, int]:
    """The least time that a truck is out for this task and no other, and the vertex for that."""
    driving, vertex = min((paths.time_out_and_home.item(option), option) for option in task.options)
    return driving + task.duration, vertex


def cut(paths: Paths, work: Work, order: Sequence[Visit], shift: int) -> Plan:
    """Go to the tip when the next load does not fit, and home when the next task would be late.

    Late means after `shift` even by the quickest tips. Cheaper ones are taken where there is time.
    """
    trucks: list[list[list[Visit]]] = []
    at = load = elapsed = 0
    pairs = pairwise(visit.vertex for visit in order)
    known = dict(zip(pairs, map(Leg, *legs_between(paths, order).tolist()), strict=True))

    def in_time(visit: Visit, there: Leg) -> bool:
        back = paths.time_home.item(visit.vertex)
        total = elapsed + there.duration + work.tasks[visit.task].duration + back
        return total <= min(shift, UNLIMITED - 1)

    def reach(vertex: int) -> Leg:
        if full:
            return paths.quickest_by_tip(at, vertex).leg
        return known.get((at, vertex)) or paths.leg(at, vertex)

    for visit in order:
        task = work.tasks[visit.task]
        full = load + task.load > work.capacity
        if trucks and not reach(visit.vertex).exists:  # Such as the start, once it has been left.
            visit = visit._replace(vertex=min(task.options, key=reach))
        if not trucks or not in_time(visit, there := reach(visit.vertex)):
            trucks.append([[]])
            load = elapsed = 0
            if not in_time(visit, paths.leg(paths.roadmap.start, visit.vertex)):
                visit = visit._replace(vertex=alone(paths, task)[1])
            there = paths.leg(paths.roadmap.start, visit.vertex)
        elif full:
            trucks[-1].append([])
            load = 0
        trucks[-1][-1].append(visit)
        at, load, elapsed = visit.vertex, load + task.load, elapsed + there.duration + task.duration
    return tuple(with_best_tips(paths, work, trips) for trips in trucks)


def cut_evenly(
    paths: Paths,
    work: Work,
    order: Sequence[Visit],
    trucks: int,
    longest: int,
    watcher: Watcher = UNWATCHED,
) -> Plan:
    """Cut with the shortest shift, up to `longest`, at which so many trucks are enough."""
    watcher.check()
    low, high, plan = 0, longest, cut(paths, work, order, longest)
    while len(plan) <= trucks and high - low > high // 500 + 1:
        watcher.check()
        middle = (low + high) // 2
        if len(shorter := cut(paths, work, order, middle)) <= trucks:
            high, plan = middle, shorter
        else:
            low = middle
    return plan
