"""A route's rounds by ids, which outlast it."""

from routeapp.project.week import ActivityKind, KeptActivity, KeptRound
from routeapp.route.route import Lift, Route
from routeapp.route.timetable import Events
from routeapp.streets.positions import Move


def kept_round(route: Route) -> KeptRound:
    """Record a route with one round, such as each of `by_truck`, by ids of streets and points."""
    street_ids, point_ids = route.project.network.streets.ids, route.project.points.id

    def activity(
        kind: ActivityKind, steps: int, demands: tuple[str, ...], lifts: tuple[Lift, ...]
    ) -> KeptActivity:
        """Record what is done at the last of so many steps."""
        depot = route.depot
        at_the_depot = Move(depot.street, depot.offset_m, depot.offset_m)
        street, from_m, to_m = route.steps[steps - 1].move if steps else at_the_depot
        points = tuple(point_ids[lift.point] for lift in lifts)
        return KeptActivity(kind, street_ids[street], from_m, to_m, demands, points)

    events = Events.of_round(route)
    activities = {}
    for steps, (event, step) in enumerate(zip(events.step.tolist(), route.steps, strict=True), 1):
        if step.kerbside:
            activities[event] = activity("pass", steps, (), step.lifts)
    for event, stop in zip(events.stop.tolist(), route.stops, strict=True):
        activities[event] = activity("stop", stop.steps_before, stop.demands, stop.lifts)
    for event, trip in zip(events.tipping.tolist(), route.trips, strict=True):
        activities[event] = activity("tipping", trip.tip_step, (), ())
    return KeptRound(route.round_key, tuple(activities[event] for event in sorted(activities)))


def kept_rounds(route: Route) -> tuple[KeptRound, ...]:
    return tuple(map(kept_round, route.by_truck)) if route.shifts else ()
