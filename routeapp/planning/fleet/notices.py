"""What a planner is told of a fleet's plan: where it had to give way, and what a choice costs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from routeapp.driving.model import DrivingModel
from routeapp.fleet.construction.days import are_in_step
from routeapp.fleet.problem import NO_HOUSEHOLD, FleetRound
from routeapp.planning.fleet.problem.formulation import FleetFormulation
from routeapp.planning.fleet.problem.pickups import Pickup
from routeapp.planning.fleet.refusing.obstacles import place_of
from routeapp.project.notices import Notice
from routeapp.route.route import Route
from routeapp.words.quantities import format_change


def cost_of_the_change(earlier: Route, as_given: Route) -> Notice:
    """`as_given` has only what was moved by hand in other rounds than before."""
    unit = as_given.project.settings.cost_unit
    change = format_change(as_given.cost - earlier.cost, unit, if_none="nothing")
    limits = " ".join(each.text for each in as_given.violations[:3])
    broken = f"breaks these limits: {limits}" if limits else "keeps every limit."
    return Notice("changes", f"With nothing else moved, your change costs {change}, and {broken}")


def notices_on(posed: FleetFormulation, rounds: Iterable[FleetRound]) -> Iterator[Notice]:
    model = posed.model
    side = model.project.settings.driving_side
    for pickups, words in (
        (
            posed.maker.lifted_offside,
            f"Streets on which all bins must be put out on the driver's {side}, as only trucks "
            "that lift on one side can get there, and in one direction",
        ),
        (
            posed.maker.stepped_in,
            "Streets on which another truck steps in, as the one that they were given to cannot "
            "collect there",
        ),
        (
            _on_several_weekdays(posed, rounds),
            "Streets with houses whose fractions are collected on different weekdays, for want of "
            "trucks or because their days are fixed so",
        ),
    ):
        if streets := tuple(sorted({s for pickup in pickups for s in _streets(model, pickup)})):
            yield Notice("week", f"{words}: {len(streets):,}.", streets)
    if split := list(dict.fromkeys(row.pickup for row in posed.rows if row.pickup.loads > 1)):
        first = place_of(model, split[0])
        text = (
            f"Places with more waste than a truck holds: {len(split):,}. The first, {first.text}, "
            f"is fetched in {split[0].loads} loads."
        )
        yield replace(first, kind="week", message=text)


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
