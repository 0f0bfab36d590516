"""Words a refusal: the place, the rule that it runs into, and the mends that were found to work."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from routeapp.fleet.construction.building import RoundBuilder
from routeapp.fleet.problem import ANY_TRUCK, FleetPlan, FleetProblem, Job, Slot, bits_of
from routeapp.planning.fleet.problem.formulation import FleetFormulation
from routeapp.planning.fleet.refusing import remedies
from routeapp.planning.fleet.refusing.obstacles import (
    Cause,
    UnplannablePickup,
    hours_in_words,
    place_of,
    trouble,
)
from routeapp.project.notices import RefusalError
from routeapp.project.settings.fleet import Fleet
from routeapp.project.truck_types import type_limits
from routeapp.route.route import Route
from routeapp.words.quantities import counted, sentence

_BY_HAND = {
    Cause.NO_TIP: "Add it to a tip's fractions.",
    Cause.NO_WAY_TO_A_TIP: "Move the tip, or mend the one-ways and turn bans around it.",
    Cause.TOO_MUCH: "Check its waste, and the capacity.",
    Cause.SHORT_HOURS: "Check its hours, and its time for loading.",
}
"""What to look at, for the causes that no change of the fleet's settings mends."""
_MOST_RIVALS = 200

Trial = Callable[[Fleet], bool]
"""Tells whether a plan is found for the project with another fleet."""


def for_obstacles(posed: FleetFormulation, works: Trial) -> RefusalError:
    """Name the worst of the first cause, and count the others."""
    model, obstacles = posed.model, posed.maker.obstacles
    counts = Counter(each.cause for each in obstacles)
    alike = [each for each in obstacles if each.cause == obstacles[0].cause]
    worst = max(alike, key=lambda each: each.size)
    where = place_of(model, worst.pickup)
    name = where.text if where.streets else sentence(where.text)
    tally = "; ".join(f"places {cause.value}: {count:,}" for cause, count in counts.items())
    candidates = remedies.for_obstacles(model.project, alike)
    found = remedies.mends_that_work(model.project.settings.fleet, candidates, works)
    parts = f"{name} {trouble(model, worst)} ({tally}).", _offer(found), _BY_HAND.get(worst.cause)
    text = " ".join(filter(None, parts))
    has_a_rest = bool(posed.rows) and all(each.pickup.requirements for each in obstacles)
    return RefusalError(text, where.streets, where.location, can_plan_the_rest=has_a_rest)


def for_too_few_trucks(
    posed: FleetFormulation, plan: FleetPlan, least: int, works: Trial
) -> RefusalError:
    """Say how many the plan takes. That it cannot be done is said only where that is proven."""
    model, fleet = posed.model, posed.model.project.settings.fleet
    only = counted(fleet.truck_count or 0, "truck")
    left_out = plan.trimmed.left_out if plan.trimmed else ()
    timed = [job for job in left_out if posed.problem.jobs[job].windows]
    clash = _clash(posed, timed[0]) if timed else ""
    if least > (fleet.truck_count or 0):
        text = f"There is no plan with only {only}: it takes at least {least} trucks."
    elif clash:
        text = f"No plan was found with only {only}."
    else:
        text = f"No plan was found with only {only}, though a longer search may find one."
    where = None
    if left_out:
        obstacle = left_over(posed, (timed or left_out)[0])
        where, places = place_of(model, obstacle.pickup), counted(len(left_out), "place")
        text += (
            f" That leaves {places} over. For one, {where.text} {trouble(model, obstacle)}{clash}."
        )
    candidates = remedies.for_too_few_trucks(fleet, _workload(posed, plan))
    found = [_trucks_needed(fleet, plan), *remedies.mends_that_work(fleet, candidates, works)]
    return RefusalError(
        f"{text} {_offer(found)}",
        where.streets if where else (),
        where.location if where else None,
        can_plan_the_rest=bool(left_out),
    )


def left_over(posed: FleetFormulation, job: int) -> UnplannablePickup:
    """Describe a job of the problem's that no truck has time for."""
    pickup = posed.rows[posed.free[job]].pickup
    return UnplannablePickup(pickup, Cause.NO_TRUCK_LEFT, hours=pickup.schedule.hours)


def out_of_limits(route: Route) -> RefusalError:
    """For a route that breaks a limit, though the planner has fixed nothing that explains it."""
    first = route.violations[0]
    text = f"No plan was found that keeps every limit. In the nearest one: {first.text}"
    return RefusalError(text, first.streets, first.location)


def _offer(found: Iterable[str]) -> str:
    texts = list(found)
    if not texts:
        return ""
    others = "".join(f", or {text}" for text in texts[1:])
    return f"{sentence(texts[0])} would be enough{others}."


def _trucks_needed(fleet: Fleet, plan: FleetPlan) -> str:
    needed = Counter[int]()
    for slot, _ in plan.rounds:
        needed[slot.vehicle_type] = max(needed[slot.vehicle_type], slot.number + 1)
    return " and ".join(
        f"{needed[index]} trucks"
        + (f" of the type '{each.truck_type.name}'" if fleet.types else "")
        for index, each in enumerate(type_limits(fleet))
        if needed[index] > each.trucks
    )


def _workload(posed: FleetFormulation, plan: FleetPlan) -> float:
    """Return the time of the rounds over that of the shifts, for the type that is most short."""
    problem, times = posed.problem, Counter[int]()
    for planned in posed.rounds(plan.rounds):
        times[planned.slot.vehicle_type] += (
            posed.duration_ms(planned) * planned.slot.days.bit_count()
        )
    rest = problem.rest.duration if problem.rest else 0
    shifts = problem.day_count * len(problem.shifts)
    return max(
        (times[index] / (each.count * shifts) + rest) / min(each.shift, max(problem.shifts))
        for index, each in enumerate(problem.vehicle_types)
    )


def _clash(posed: FleetFormulation, job: int) -> str:
    """Name another job with windows that no one truck can do together with this one, if any."""
    problem = posed.problem
    own = problem.jobs[job]
    rivals = (index for index, each in enumerate(problem.jobs) if each.windows and index != job)
    for rival in sorted(rivals, key=lambda index: abs(index - job))[:_MOST_RIVALS]:
        other = problem.jobs[rival]
        if other.fraction == own.fraction and _are_rivals(problem, own, other):
            pickup = left_over(posed, rival).pickup
            name, hours = place_of(posed.model, pickup).text, hours_in_words(pickup.schedule.hours)
            return f", since one truck cannot do both it and {name}, which is open {hours}"
    return ""


def _are_rivals(problem: FleetProblem, first: Job, second: Job) -> bool:
    """Tell whether two jobs must share a day, and cannot share a round on it."""
    if not all(mine & theirs for mine in first.patterns for theirs in second.patterns):
        return False
    slots = [
        Slot(vehicle_type, ANY_TRUCK, 1 << day, shift)
        for vehicle_type in range(len(problem.vehicle_types))
        for day in bits_of(first.patterns[0] & second.patterns[0])
        for shift in range(len(problem.shifts))
    ]
    builders = (RoundBuilder(problem, slot, first.fraction) for slot in slots)
    return not any(
        _does(each, order) for each in builders for order in ((first, second), (second, first))
    )


def _does(builder: RoundBuilder, jobs: Sequence[Job]) -> bool:
    first, second = jobs
    way = first.ways[builder.slot.vehicle_type]
    begun = (
        builder.extended(builder.empty, 0, first, each)
        for each in range(len(way.vertices) if way else 0)
    )
    return any(each and builder.extended(each, 1, second) for each in begun)
