"""The fleet's search, against a check and a brute force that share no code with it."""

from collections import Counter
from dataclasses import replace

import pytest

from routeapp.fleet.budget import Budget
from routeapp.fleet.problem import NO_BORDERS, Job, Slot, TimeWindow, Way
from routeapp.fleet.search import plan_fleet
from tests.fleet.problems import (
    SITES,
    check,
    cost_of,
    driven,
    every_round,
    full_problem,
    slots_of,
    tiny_problem,
    town_problem,
)


def planned(problem, start=(), iterations=10, seed=0, **options):
    plan = plan_fleet(problem, start, Budget(600, seed, iteration_limit=iterations, **options))
    check(problem, plan)
    return plan


def border_weight(problem, plan):
    """Of the borders between two rounds."""
    slots = slots_of(plan)
    return sum(
        weight
        for first, second, weight in zip(*problem.borders, strict=True)
        if slots[first] != slots[second]
    )


@pytest.mark.parametrize("seed", range(12))
def test_a_tiny_round_is_as_cheap_as_brute_force_finds(seed):
    problem = tiny_problem(seed, count=3)
    figures = (driven(problem, each) for each in every_round(problem, Slot(0, 0), range(3)))
    costs = [cost for cost, home in figures if home is not None]
    plan = planned(problem)
    assert plan.is_within_limits == bool(costs)
    assert not costs or cost_of(problem, plan) == min(costs)


@pytest.mark.parametrize("seed", range(4))
def test_a_week_with_every_feature_keeps_its_limits(seed):
    assert planned(full_problem(seed, count=40), iterations=20).is_within_limits


def test_a_seed_gives_the_same_plan_on_any_number_of_cores():
    problem = full_problem(0, count=30)
    assert planned(problem, cores=1) == planned(problem, cores=2)


def test_compactness_shortens_the_borders():
    problem = town_problem(0, side=14, shift=3000)
    free = planned(problem, iterations=25)
    compact = planned(replace(problem, compactness=0.5), iterations=25)
    assert free.is_within_limits
    assert compact.is_within_limits
    assert border_weight(problem, compact) < 0.9 * border_weight(problem, free)
    assert 0 <= compact.territories_cost[0] < 0.2 * cost_of(problem, compact)


def test_days_are_even():
    problem = town_problem(0, side=14, days=4, even_days=True)
    times = Counter()
    for each in planned(problem, iterations=25).rounds:
        times[each.slot.days] += driven(problem, each)[1]
    assert times.most_common(1)[0][1] <= 1.05 * times.total() / problem.weekdays


def test_a_vehicle_too_many_is_hired_only_if_that_is_allowed():
    problem = town_problem(0, side=6, count=1, shift=1200)
    hired = planned(problem)
    assert hired.is_within_limits
    assert len(hired.rounds) > 1
    alone = planned(replace(problem, may_hire=False))
    assert not alone.is_within_limits
    assert len(alone.rounds) == 1


def test_new_jobs_leave_the_others_where_they_were():
    problem = town_problem(0, side=10, days=2, shift=2500, even_days=True, compactness=0.5)
    before = planned(problem)
    slots = slots_of(before)
    kept = [job._replace(earlier=tuple(slots[index])) for index, job in enumerate(problem.jobs)]
    after = planned(replace(problem, jobs=(*kept, *problem.jobs[40:42])), before.rounds)
    assert after.is_within_limits
    assert all(slots_of(after)[index] == slots[index] for index in slots)


@pytest.mark.parametrize(("other_setup", "fits"), [(1, True), (0, False)])
def test_a_setup_is_shared_only_with_a_visit_that_has_one(other_setup, fits):
    """The second visit ends at 400 if it shares the setup, and else at 900 or later."""
    problem = town_problem(0, side=2, count=1, shift=800, may_hire=False)
    jobs = (
        Job((Way((SITES,), 100, other_setup),), (1, 0), windows=(TimeWindow(0, 100),)),
        Job((Way((SITES,), 100, 500),), (1, 0), windows=(TimeWindow(300, 400),)),
    )
    problem = replace(problem, jobs=jobs, borders=NO_BORDERS)
    assert planned(problem).is_within_limits == fits


def test_a_stop_gives_the_whole_first_plan():
    problem = town_problem(0, side=8, days=3, shift=2000)
    planned(problem, should_stop=lambda: True)
