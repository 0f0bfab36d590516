"""Words a refusal: the place, the rule that it runs into, and the remedies that work."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from routeapp.fleet.construction.building import RoundBuilder
from routeapp.fleet.problem import ANY_TRUCK, FleetPlan, FleetProblem, Job, Slot, bits_of
from routeapp.planning.fleet.problem.formulation import FleetFormulation
from routeapp.planning.fleet.problem.pickups import Pickup
from routeapp.planning.fleet.refusing import remedies
from routeapp.planning.fleet.refusing.obstacles import (
    Cause,
    UnplannablePickup,
    place_of,
    trouble,
)
from routeapp.project.calendar.descriptions import hours_in_words
from routeapp.project.notices import RefusalError
from routeapp.project.settings.fleet import Fleet
from routeapp.project.truck_types import type_limits
from routeapp.route.route import Route
from routeapp.words import Listing, Message, paragraph

_BY_HAND = {
    Cause.NO_TIP: "add-fraction-to-tip",
    Cause.NO_WAY_TO_A_TIP: "move-the-tip",
    Cause.TOO_MUCH: "check-waste-and-capacity",
    Cause.SHORT_HOURS: "check-hours-and-loading",
}
"""The code of the advice for each cause that no change of the fleet's settings mends."""
_MOST_RIVALS = 200

Trial = Callable[[Fleet], bool]
"""Tells whether a plan is found for the project with another fleet."""


def for_obstacles(posed: FleetFormulation, works: Trial) -> RefusalError:
    """Name the worst of the first cause, and count the others."""
    model, obstacles = posed.model, posed.maker.obstacles
    counts = Counter(obstacle.cause for obstacle in obstacles)
    alike = [obstacle for obstacle in obstacles if obstacle.cause == obstacles[0].cause]
    worst = max(alike, key=lambda obstacle: obstacle.size)
    place = place_of(model, worst.pickup)
    tally = tuple(Message(cause.value, places=count) for cause, count in counts.items())
    candidates = remedies.for_obstacles(model.project, alike)
    sentences = [
        Message(
            "street-unplannable" if place.streets else "place-unplannable",
            trouble=trouble(model, worst, place.name),
            tally=Listing(tally, "semicolons"),
        ),
        *_offer(remedies.those_that_work(model.project.settings.fleet, candidates, works)),
    ]
    if worst.cause in _BY_HAND:
        sentences.append(Message(_BY_HAND[worst.cause]))
    has_a_rest = bool(posed.rows) and all(obstacle.pickup.requirements for obstacle in obstacles)
    return RefusalError(
        paragraph(sentences), place.streets, place.location, can_plan_the_rest=has_a_rest
    )


def for_too_few_trucks(
    posed: FleetFormulation, plan: FleetPlan, least: int, works: Trial
) -> RefusalError:
    """Say how many the plan takes. That it cannot be done is said only where that is proven."""
    model, fleet = posed.model, posed.model.project.settings.fleet
    trucks = fleet.truck_count or 0
    left_out = plan.trimmed.left_out if plan.trimmed else ()
    timed = [job for job in left_out if posed.problem.jobs[job].windows]
    rival = _rival_of(posed, timed[0]) if timed else None
    if least > trucks:
        sentences = [Message("too-few-trucks-proven", count=trucks, least=least)]
    else:
        sentences = [Message("too-few-trucks" if rival else "too-few-trucks-so-far", count=trucks)]
    place = None
    if left_out:
        obstacle = left_over(posed, (timed or left_out)[0])
        place = place_of(model, obstacle.pickup)
        why = trouble(model, obstacle, place.name)
        if rival:
            other, hours = place_of(model, rival).name, hours_in_words(rival.schedule.hours)
            why = Message("clashes-with-other-place", trouble=why, other=other, hours=hours)
        sentences.append(Message("places-left-over", count=len(left_out), trouble=why))
    candidates = remedies.for_too_few_trucks(fleet, _workload(posed, plan))
    found = [_trucks_needed(fleet, plan), *remedies.those_that_work(fleet, candidates, works)]
    return RefusalError(
        paragraph([*sentences, *_offer(found)]),
        place.streets if place else (),
        place.location if place else None,
        can_plan_the_rest=bool(left_out),
    )


def left_over(posed: FleetFormulation, job: int) -> UnplannablePickup:
    """Describe a job of the problem's that no truck has time for."""
    pickup = posed.rows[posed.free[job]].pickup
    return UnplannablePickup(pickup, Cause.NO_TRUCK_LEFT, hours=pickup.schedule.hours)


def out_of_limits(route: Route) -> RefusalError:
    """Refuse a route that breaks a limit, though the planner has fixed nothing to explain it."""
    first = route.violations[0]
    message = Message("no-plan-within-limits", violation=first.message)
    return RefusalError(message, first.streets, first.location)


def _offer(found: Iterable[Message]) -> list[Message]:
    """Return the sentence that offers some remedies, or no sentence if there are none."""
    offered = list(found)
    if not offered:
        return []
    choice = offered[-1]
    for earlier in reversed(offered[1:-1]):
        choice = Message("one-remedy-or-another", one=earlier, another=choice)
    if len(offered) == 1:
        return [Message("remedy-would-do", remedy=choice)]
    return [Message("remedies-would-do", remedy=offered[0], others=choice)]


def _trucks_needed(fleet: Fleet, plan: FleetPlan) -> Message:
    """Name the trucks that a plan takes, of each type of which it takes too many."""
    needed = Counter[int]()
    for slot, _ in plan.rounds:
        needed[slot.vehicle_type] = max(needed[slot.vehicle_type], slot.number + 1)
    if not fleet.types:
        return Message("remedy-trucks", count=needed[0])
    short = [
        Message("remedy-trucks-of-type", count=needed[index], name=limits.truck_type.name)
        for index, limits in enumerate(type_limits(fleet))
        if needed[index] > limits.trucks
    ]
    return Message("remedy-several", remedies=Listing(tuple(short), "and"))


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
        (times[index] / (vehicle.count * shifts) + rest) / min(vehicle.shift, max(problem.shifts))
        for index, vehicle in enumerate(problem.vehicle_types)
    )


def _rival_of(posed: FleetFormulation, job: int) -> Pickup | None:
    """Find another pickup with windows that no one truck can do together with this job."""
    problem = posed.problem
    own = problem.jobs[job]
    rivals = (
        index for index, candidate in enumerate(problem.jobs) if candidate.windows and index != job
    )
    for rival in sorted(rivals, key=lambda index: abs(index - job))[:_MOST_RIVALS]:
        other = problem.jobs[rival]
        if other.fraction == own.fraction and _are_rivals(problem, own, other):
            return left_over(posed, rival).pickup
    return None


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
        _does(builder, order)
        for builder in builders
        for order in ((first, second), (second, first))
    )


def _does(builder: RoundBuilder, jobs: Sequence[Job]) -> bool:
    first, second = jobs
    way = first.ways[builder.slot.vehicle_type]
    begun = (
        builder.extended(builder.empty, 0, first, option)
        for option in range(len(way.vertices) if way else 0)
    )
    return any(partial and builder.extended(partial, 1, second) for partial in begun)
