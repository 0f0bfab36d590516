"""The choice of tips, on a star: the depot in the middle, and tasks and tips on its arms."""

from itertools import product
from random import Random

import numpy as np
import pytest

from routeapp.cover import Digraph
from routeapp.fleet import replanning
from routeapp.fleet.batches import consignments_of
from routeapp.fleet.clusters import HOME_QUICKLY, stints_of, with_way_home
from routeapp.fleet.cutting import alone, cut
from routeapp.fleet.improving import Budget, improve
from routeapp.fleet.measuring import Goal, measure, measure_schedule
from routeapp.fleet.paths import Leg, Paths
from routeapp.fleet.problem import Roadmap, Task, Trip, Visit, Work
from routeapp.fleet.tips import with_best_tips
from routeapp.fleet.vrp_model import VrpModel
from routeapp.progress import UNWATCHED

STREET, NEAR, MIDDLE, FAR = 1, 2, 3, 4
ARMS = [Leg(1, 1), Leg(10, 50), Leg(20, 30), Leg(40, 10)]
TASK = Task(options=(STREET,), load=1, duration=8)
"""With the drive there and back it takes 10. Tipping adds 100, 60 or 20."""


def star(arms=ARMS):
    ends = np.arange(1, len(arms) + 1)
    middle = np.zeros_like(ends)
    costs, durations = np.array(arms + arms).T
    graph = Digraph(len(arms) + 1, np.append(middle, ends), np.append(ends, middle), costs)
    return Paths(Roadmap(graph, durations, start=0, end=0, tips=tuple(ends[1:].tolist())))


def loads(count, shift):
    """The work of so many full loads, and a visit for each."""
    return Work((TASK,) * count, 1, shift), [Visit(task, STREET) for task in range(count)]


def tips_of(plan):
    return [sorted(trip.tip for trip in schedule) for schedule in plan]


def test_a_task_alone_is_timed_by_the_quickest_tip():
    assert alone(star(), TASK) == (30, STREET)


def test_a_tip_that_is_dearer_and_slower_than_another_is_no_choice():
    ways = star([*ARMS, Leg(25, 35)]).ways_by_tip(STREET, 0)
    assert [way.tip for way in ways] == [NEAR, MIDDLE, FAR]


@pytest.mark.parametrize(
    ("shift", "tips"),
    [
        (220, [[NEAR, NEAR]]),
        (219, [[NEAR, MIDDLE]]),
        (140, [[MIDDLE, MIDDLE]]),
        (139, [[MIDDLE, FAR]]),
        (60, [[FAR, FAR]]),
        (59, [[FAR], [FAR]]),
    ],
)
def test_cutting_takes_quicker_tips_before_another_truck(shift, tips):
    work, order = loads(2, shift)
    assert tips_of(cut(star(), work, order, shift)) == tips


@pytest.mark.parametrize("seed", range(20))
def test_the_tips_are_the_cheapest_that_fit_or_else_the_quickest(seed):
    rng = Random(seed)
    costs = rng.sample(range(1, 50), 4)
    paths = star([Leg(1, 1)] + [Leg(cost, 60 - cost + rng.randint(-9, 9)) for cost in costs])
    work, order = loads(4, shift=rng.randint(100, 450))
    trips = [(visit,) for visit in order]
    every = [
        measure_schedule(paths, work, tuple(map(Trip, trips, tips)))
        for tips in product(paths.roadmap.tips, repeat=len(trips))
    ]
    fitting = [total for total in every if total.duration <= work.shift]
    best = min(fitting) if fitting else min(every, key=lambda total: (total.duration, total.cost))
    assert measure_schedule(paths, work, with_best_tips(paths, work, trips)) == best


@pytest.mark.parametrize(("price", "tip"), [(0.1, NEAR), (0.75, MIDDLE), (2, FAR)])
def test_a_price_on_long_shifts_buys_a_quicker_tip(price, tip):
    work, order = loads(1, shift=500)
    goal = Goal(work.shift, usual=30, price=price)
    assert with_best_tips(star(), work, [order], goal)[0].tip == tip


def test_the_model_of_a_truck_that_needs_a_quicker_tip_is_feasible_and_gives_it_back():
    paths, rng = star(), Random(0)
    work, order = loads(1, shift=70)
    plan = cut(paths, work, order, work.shift)
    stints = [with_way_home(paths, work, stint, rng) for stint in stints_of(paths, work, plan)]
    consignments = consignments_of(paths, work, plan[0], 10, rng)
    model = VrpModel(paths, work, Goal(work.shift), stints, consignments, UNWATCHED)
    assert stints[0].end == HOME_QUICKLY
    assert model.start.is_feasible()
    assert tips_of(model.trips(model.start)) == [[MIDDLE]]


@pytest.mark.parametrize("clients", [1, replanning.CLIENTS])
def test_improving_saves_a_truck_by_quicker_tips(clients, monkeypatch):
    monkeypatch.setattr(replanning, "CLIENTS", clients)
    paths = star()
    work, order = loads(2, shift=110)
    one_each = tuple((Trip((visit,), NEAR),) for visit in order)
    plan = improve(paths, work, one_each, Budget(time_limit_s=600))
    assert measure(paths, work, plan) == [Leg(cost=124, duration=100)]
