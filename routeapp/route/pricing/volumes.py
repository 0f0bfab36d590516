"""How much room the waste of each trip takes, as it lay in the bins."""

from routeapp.project.settings.point_defaults import kg_per_l, volumes_l
from routeapp.route.route import Route


def trip_volumes_l(route: Route) -> list[float]:
    """Return the volume of each of the route's `trips`. Street waste has its fraction's density."""
    points, defaults = route.project.points, route.project.point_defaults
    of_point_l = volumes_l(points, defaults)
    lifts = [
        [lift for step in route.steps[trip.first_step : trip.last_step] for lift in step.lifts]
        for trip in route.trips
    ]
    for stop in route.stops:
        lifts[stop.trip] += stop.lifts
    fractions = (shift.round_key.fraction for shift in route.shifts for _ in shift.trips)
    return [
        sum(of_point_l.item(lift.point) * lift.share for lift in lifted)
        + (trip.load_kg - sum(lift.load_kg for lift in lifted)) / kg_per_l(fraction, defaults)
        for trip, lifted, fraction in zip(route.trips, lifts, fractions, strict=True)
    ]
