"""A route's figures in words, the same in the window, the terminal and on paper."""

import math

from routeapp.planning.route import Route


def format_length(length_m: float) -> str:
    return f"{length_m:,.0f} m" if round(length_m) < 1000 else f"{length_m / 1000:,.1f} km"


def format_duration(duration_s: float) -> str:
    if round(duration_s) < 60:
        return f"{duration_s:.0f} s"
    hours, minutes = divmod(round(duration_s / 60), 60)
    return f"{hours:,} h {minutes:02} min" if hours else f"{minutes} min"


def format_fuel(fuel_l: float) -> str:
    return f"{fuel_l:,.1f} L" if fuel_l >= 1 else f"{fuel_l:.2f} L"


def format_load(load_kg: float) -> str:
    return f"{load_kg:,.0f} kg" if load_kg < 99_999.5 else f"{load_kg / 1000:,.1f} t"


def format_cost(cost: float, unit: str) -> str:
    return {"m": format_length, "s": format_duration, "L": format_fuel}[unit](cost)


def format_difference(new: Route, old: Route) -> str:
    """The change in cost; or in distance, where the two costs are not measured alike."""
    ours, theirs = new.project.settings, old.project.settings
    alike = (ours.objective, ours.climb_weight) == (theirs.objective, theirs.climb_weight)
    change = new.cost - old.cost if alike else new.length_m - old.length_m
    unit = ours.cost_unit if alike else "m"
    size = format_cost(abs(change), unit)
    return "no change" if size == format_cost(0, unit) else f"{'+' if change > 0 else '−'}{size}"


def guarantee(route: Route) -> str:
    return gap_in_words(route.gap, route.optimal)


def gap_in_words(gap: float | None, optimal: bool) -> str:
    if optimal:
        return "proven the best possible"
    if gap is None:
        return "how near the best possible is not known"
    # Rounded up, so that "at most" stays true.
    return f"at most {max(math.ceil(gap * 1000), 1) / 10:,.1f}% above the best possible"


def totals(route: Route) -> list[tuple[str, str]]:
    """Labels and values."""
    project = route.project
    rows = [
        ("Distance", format_length(route.length_m)),
        ("Climb", f"{route.climb_m:,.0f} m" if project.network.heights else "no heights"),
        ("Time", format_duration(route.duration_s)),
        ("Fuel", format_fuel(route.fuel_l)),
        ("Streets covered", f"{len(route.covered):,} of {route.streets_to_collect:,}"),
        ("Stops", f"{len(route.stops):,}"),
        ("Longest walk", format_length(route.longest_walk_m)),
    ]
    at_dead_ends = f" ({route.dead_end_turns:,} at dead ends)" if route.dead_end_turns else ""
    rows.append(("U-turns", f"{route.u_turns:,}{at_dead_ends}"))
    rows += _fleet_totals(route) if route.shifts else []
    rows.append(("Cost", format_cost(route.cost, project.settings.cost_unit)))
    return rows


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
            *(str(truck), str(number), format_load(trip.load_kg)),
            *(format_length(trip.length_m), format_duration(trip.duration_s)),
        )
        for truck, shift in enumerate(route.shifts, 1)
        for number, trip in enumerate(shift.trips, 1)
    ]
