"""Chooses where a truck tips: at the cheapest tips that keep it within its shift."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from routeapp.fleet.measuring import Goal, measure_schedule
from routeapp.fleet.paths import Leg, Paths, TipWay
from routeapp.fleet.problem import UNLIMITED, Schedule, Trip, Visit, Work


class _Choice(NamedTuple):
    """The tips of a truck's first trips, and its whole shift if the rest take their cheapest."""

    total: Leg
    tips: tuple[int, ...]


def with_best_tips(
    paths: Paths, work: Work, trips: Sequence[Sequence[Visit]], goal: Goal | None = None
) -> Schedule:
    """One truck's trips, each given by its visits, with the tip after each.

    Of the choices that fit the shift, this is the cheapest, or the best by `goal` if there is one.
    If none fits, it is the quickest.
    """
    goal = goal or Goal(work.shift)
    targets = [visits[0].vertex for visits in trips[1:]] + [paths.roadmap.end]
    ways = [
        paths.ways_by_tip(visits[-1].vertex, target)
        for visits, target in zip(trips, targets, strict=True)
    ]

    def schedule(tips: Iterable[int]) -> Schedule:
        return tuple(Trip(tuple(visits), tip) for visits, tip in zip(trips, tips, strict=True))

    cheapest = schedule(each[0].tip for each in ways)
    if work.shift == UNLIMITED or all(len(each) == 1 for each in ways):
        return cheapest
    total = measure_schedule(paths, work, cheapest)
    if total.duration <= min(work.shift, goal.usual or UNLIMITED):
        return cheapest
    best = min(
        _choices(total, ways),
        key=lambda choice: (max(choice.total.duration - work.shift, 0), goal.rank([choice.total])),
    )
    return schedule(best.tips)


def with_quickest_tips(paths: Paths, work: Work, schedule: Schedule) -> Schedule:
    return with_best_tips(paths, replace(work, shift=0), [trip.visits for trip in schedule])


def _choices(by_cheapest_tips: Leg, ways: Sequence[Sequence[TipWay]]) -> list[_Choice]:
    """Every choice of one way after each trip that no other beats in both cost and duration."""
    choices = [_Choice(by_cheapest_tips, ())]
    for after_trip in ways:
        cheapest = after_trip[0].leg
        extended = sorted(
            _Choice(
                total.then(Leg(leg.cost - cheapest.cost, leg.duration - cheapest.duration)),
                (*tips, tip),
            )
            for total, tips in choices
            for leg, tip in after_trip
        )
        choices = extended[:1]
        for choice in extended[1:]:
            if choice.total.duration < choices[-1].total.duration:
                choices.append(choice)
    return choices
