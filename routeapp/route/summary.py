"""A route's totals and trips as rows of text, for the window, the terminal and print."""

from collections import Counter

from routeapp.driving.turn_rounds import EXPECTED, WHERE
from routeapp.route.route import Route
from routeapp.words import (
    format_cost,
    format_duration,
    format_fuel,
    format_length,
    format_load,
    gap_in_words,
)


def guarantee(route: Route) -> str:
    """What is proven of the route's cost, and no more."""
    if route.violations:
        return "planned under earlier rules, some of which have changed"
    words = gap_in_words(route.gap, route.optimal)
    return f"{words} for one truck" if route.bound_trucks == 1 else words


def totals(route: Route) -> list[tuple[str, str]]:
    """Labels and values."""
    project = route.project
    rows = [
        ("Distance", format_length(route.length_m)),
        ("Climb", f"{route.climb_m:,.0f} m" if project.network.heights else "no heights"),
        ("Time", format_duration(route.duration_s)),
        ("Fuel", format_fuel(route.fuel_l)),
        *_served(route),
    ]
    if route.stops or not len(project.points):  # At the kerb, "no stops" would mislead.
        rows.append(("Stops", f"{len(route.stops):,}"))
        rows.append(("Longest walk", format_length(route.longest_walk_m)))
    rows += _point_totals(route) if len(project.points) else []
    rows.append(("U-turns", f"{route.u_turns:,}{_commonest_kind(route)}"))
    rows += _fleet_totals(route) if route.shifts else []
    rows.append(("Cost", format_cost(route.cost, project.settings.cost_unit)))
    return rows


def _served(route: Route) -> list[tuple[str, str]]:
    has_points, rows = len(route.project.points) > 0, []
    if has_points:
        count = route.points_served + len(route.unserved)  # For one truck of several, its own.
        rows.append(("Points served", f"{route.points_served:,} of {count:,}"))
    if route.streets_to_collect or not has_points:
        rows.append(("Streets covered", f"{len(route.covered):,} of {route.streets_to_collect:,}"))
    return rows


def _point_totals(route: Route) -> list[tuple[str, str]]:
    """The mean is over all points served, also those at the kerb. A fleet has its own waste row."""
    walked_m = sum(lift.walk_m for lift in route.lifts)
    mean_walk = format_length(walked_m / max(route.points_served, 1))
    rows = [("Mean walk", mean_walk)] if route.stops else []
    if not route.shifts:
        load_kg = sum(step.load_kg for step in route.steps)
        load_kg += sum(stop.load_kg for stop in route.stops)
        rows.append(("Waste", format_load(load_kg)))
    return rows


def turn_rounds_in_words(route: Route) -> str:
    """Such as "12 at dead ends, 3 at junctions"."""
    counts = Counter(step.turn_round for step in route.steps)
    return ", ".join(f"{counts[kind]:,} {where}" for kind, where in WHERE.items() if counts[kind])


def _commonest_kind(route: Route) -> str:
    """Of those that are part of any round; there is no room for all."""
    counts = Counter(step.turn_round for step in route.steps if step.turn_round in EXPECTED)
    return "".join(f" ({n:,} {WHERE[kind]})" for kind, n in counts.most_common(1) if kind)


def _fleet_totals(route: Route) -> list[tuple[str, str]]:
    rows = [
        ("Waste", format_load(sum(trip.load_kg for trip in route.trips))),
        ("Trips", f"{len(route.trips):,}"),
    ]
    if len(route.shifts) == 1:
        return rows
    durations_s = [shift.duration_s for shift in route.shifts]
    spread = " to ".join(format_duration(end(durations_s)) for end in (min, max))
    return [*rows, ("Trucks", f"{len(route.shifts):,}"), ("Shifts", spread)]


TRIP_HEADINGS = ("Truck", "Trip", "Load", "Distance", "Time")


def trip_rows(route: Route) -> list[tuple[str, ...]]:
    return [
        (
            str(truck),
            str(number),
            format_load(trip.load_kg),
            format_length(trip.length_m),
            format_duration(trip.duration_s),
        )
        for truck, shift in enumerate(route.shifts, 1)
        for number, trip in enumerate(shift.trips, 1)
    ]
