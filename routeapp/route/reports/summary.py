"""A route's totals and trips as rows of text, for the window, the terminal and print."""

from collections import Counter

from routeapp.driving.turning.kinds import EXPECTED, WHERE
from routeapp.project.calendar.clock import has_a_clock
from routeapp.route.reports.board import busiest_day, running_cost, territories_price
from routeapp.route.reports.round_words import (
    has_days,
    has_fractions,
    has_shifts,
    has_weeks,
    short_day,
)
from routeapp.route.route import Changed, Route
from routeapp.route.timetable import trip_ends_s
from routeapp.words.quantities import (
    counted,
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
        return "breaks some rules, so how near the best possible is not known"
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
    return rows + _prices(route)


def _served(route: Route) -> list[tuple[str, str]]:
    has_points, rows = len(route.project.points) > 0, []
    if has_points:
        count = route.points_served + len(route.unserved)  # For one truck of several, its own.
        rows.append(("Points served", f"{route.points_served:,} of {count:,}"))
    if route.streets_to_collect or not has_points:
        rows.append(("Streets covered", f"{len(route.covered):,} of {route.streets_to_collect:,}"))
    return rows


def _point_totals(route: Route) -> list[tuple[str, str]]:
    """The mean is over all lifts, also those at the kerb. A fleet has its own waste row."""
    walked_m = sum(lift.walk_m for lift in route.lifts)
    mean_walk = format_length(walked_m / max(len(route.lifts), 1))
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
    """Such as " (12 at dead ends)": the commonest of the turn-rounds that any round has."""
    counts = Counter(step.turn_round for step in route.steps if step.turn_round in EXPECTED)
    return "".join(f" ({n:,} {WHERE[kind]})" for kind, n in counts.most_common(1) if kind)


def _fleet_totals(route: Route) -> list[tuple[str, str]]:
    rows = [
        ("Waste", format_load(sum(trip.load_kg for trip in route.trips))),
        ("Trips", f"{len(route.trips):,}"),
    ]
    if len(route.shifts) > 1:
        durations_s = [shift.duration_s for shift in route.shifts]
        spread = " to ".join(format_duration(end(durations_s)) for end in (min, max))
        rows.append(("Trucks", f"{route.truck_count:,}"))
        rows += [("Fewest trucks", _bound_on_trucks(route))] if route.least_trucks else []
        rows += _week_totals(route) if has_days(route) else []
        if has_shifts(route) and not has_days(route):
            rows.append(("Rounds", f"{len(route.shifts):,}"))
        rows.append(("Shifts", spread))
    if route.changed is not None:
        rows.append(("Changed", _changed_in_words(route.changed)))
    return rows


def _bound_on_trucks(route: Route) -> str:
    """A plan that breaks a limit may well have fewer, and so meets no bound."""
    if route.truck_count == route.least_trucks and not route.violations:
        return f"{route.least_trucks:,}: no plan has fewer"
    return f"at least {route.least_trucks:,}"


def _week_totals(route: Route) -> list[tuple[str, str]]:
    rows = [
        ("Rounds", f"{len(route.shifts):,}"),
        ("Days", f"{len({shift.round_key.day for shift in route.shifts})}"),
    ]
    name, above_mean = busiest_day(route)
    return [*rows, ("Busiest day", f"{name}, {above_mean:.1%} above the mean")]


def _changed_in_words(changed: Changed) -> str:
    counts = (changed.streets, "street"), (changed.points, "point")
    moved = " and ".join(counted(count, noun) for count, noun in counts if count)
    return f"the truck or day of {moved}" if moved else "no truck or day"


def _prices(route: Route) -> list[tuple[str, str]]:
    rows = []
    if (price := territories_price(route)) is not None:
        # The plan without them comes from a short search, so the true price may be higher.
        more, none = f"add at least {price:.1%} to the cost", "no cheaper plan found without them"
        rows.append(("Territories", more if price >= 0.0005 else none))
    if route.shifts and (money := running_cost(route)) is not None:
        rows.append(("Running cost", f"{money:,.{0 if money >= 1000 else 2}f}{_period(route)}"))
    return rows


def _period(route: Route) -> str:
    if len(route.shifts) == 1 or not has_days(route):
        return ""
    return ", each round once" if has_weeks(route) else " a week"


TRIP_HEADINGS = ("Truck", "Trip", "Load", "Distance", "Time")
"""Those that every fleet has. `trip_headings` adds what a week and a clock call for."""


def trip_headings(route: Route) -> tuple[str, ...]:
    """Of the cells of `trip_rows`."""
    day = ("Day",) * has_days(route) + ("Shift",) * has_shifts(route)
    fraction = ("Fraction",) * has_fractions(route)
    return (*TRIP_HEADINGS, *day, *fraction, *("From", "To") * has_a_clock(route.project))


def trip_rows(route: Route) -> list[tuple[str, ...]]:
    """One for each of the route's `trips`."""
    headings, rows = trip_headings(route), []
    for shift, part in zip(route.shifts, route.by_truck, strict=False):
        ends_s = trip_ends_s(part)
        for number, trip in enumerate(shift.trips, 1):
            cells = {
                "Truck": str(shift.round_key.truck),
                "Trip": str(number),
                "Load": format_load(trip.load_kg),
                "Distance": format_length(trip.length_m),
                "Time": format_duration(trip.duration_s),
                "Day": short_day(shift.round_key),
                "Shift": str(shift.round_key.shift),
                "Fraction": shift.round_key.fraction,
                "From": part.clock_time(ends_s[number - 1]),
                "To": part.clock_time(ends_s[number]),
            }
            rows.append(tuple(cells[heading] for heading in headings))
    return rows
