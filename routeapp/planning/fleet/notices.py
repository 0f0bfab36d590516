"""What a planner is told of a fleet's plan: where it had to give way, and what a choice costs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from routeapp.driving.model import DrivingModel
from routeapp.fleet.construction.days import are_in_step
from routeapp.fleet.problem import NO_HOUSEHOLD, FleetRound
from routeapp.planning.fleet.problem.formulation import FleetFormulation
from routeapp.planning.fleet.problem.pickups import Pickup
from routeapp.planning.fleet.refusing.obstacles import place_of
from routeapp.project.notices import Notice
from routeapp.route.route import Route
from routeapp.words import Listing, Message, Quantity

_LIMITS_NAMED = 3


def cost_of_the_change(earlier: Route, as_given: Route) -> Notice:
    """Say what an assignment by hand costs. `as_given` has nothing else in other rounds."""
    unit = as_given.project.settings.cost_unit
    change = Quantity(as_given.cost - earlier.cost, unit, is_change=True)
    named = as_given.violations[:_LIMITS_NAMED]
    if not named:
        return Notice("changes", Message("change-keeps-limits", change=change))
    limits = Listing(tuple(violation.message for violation in named), "sentences")
    return Notice("changes", Message("change-breaks-limits", change=change, limits=limits))


def notices_on(posed: FleetFormulation, rounds: Iterable[FleetRound]) -> Iterator[Notice]:
    """Yield a notice for each way in which a plan departs from what was asked for."""
    model = posed.model
    keeps_right = model.project.settings.driving_side == "right"
    for code, pickups in (
        ("bins-on-the-right" if keeps_right else "bins-on-the-left", posed.maker.lifted_offside),
        ("another-truck-steps-in", posed.maker.stepped_in),
        ("fractions-on-different-days", _on_several_weekdays(posed, rounds)),
    ):
        streets = sorted({street for pickup in pickups for street in _streets(model, pickup)})
        if streets:
            yield Notice("week", Message(code, streets=len(streets)), tuple(streets))
    if split := list(dict.fromkeys(row.pickup for row in posed.rows if row.pickup.loads > 1)):
        first = place_of(model, split[0])
        message = Message(
            "fetched-in-loads", places=len(split), first=first.name, count=split[0].loads
        )
        yield Notice("week", message, first.streets, first.location)


def _on_several_weekdays(posed: FleetFormulation, rounds: Iterable[FleetRound]) -> list[Pickup]:
    """List a pickup of each household that has no job whose weekdays are in step with all."""
    problem = posed.problem
    households: dict[int, dict[int, int]] = defaultdict(lambda: defaultdict(int))
    for slot, trips in rounds:
        for job, _ in (visit for trip in trips for visit in trip.visits):
            households[problem.jobs[job].household][job] |= slot.days
    households.pop(NO_HOUSEHOLD, None)
    return [
        posed.rows[posed.free[min(days)]].pickup
        for days in households.values()
        if not any(all(are_in_step(problem, a, b) for b in days.values()) for a in days.values())
    ]


def _streets(model: DrivingModel, pickup: Pickup) -> list[int]:
    if (points := model.layout.points) and pickup.points:
        streets: list[int] = points.street[list(pickup.points)].tolist()
        return streets
    return pickup.streets(model)
