"""A route's figures as plain data, for `--json`, GeoJSON and the workbook's summary.

What a table has too goes through `json_fields`, and so has the same key and kind here.
"""

from collections.abc import Mapping
from typing import Any, get_args

from routeapp.driving.cut_off.group import CutOff
from routeapp.formats.writing.columns import json_fields
from routeapp.project.calendar.clock import has_a_clock
from routeapp.project.notices import Notice
from routeapp.project.today import Baseline
from routeapp.project.week import cycle_of
from routeapp.route.changes import ChangeKind
from routeapp.route.reports.board import busiest_day, overrun_s, running_cost, territories_price
from routeapp.route.reports.round_words import has_days, round_times, type_name
from routeapp.route.route import Route
from routeapp.words import in_words
from routeapp.words.quantities import format_time


def route_figures(route: Route) -> dict[str, Any]:
    """Return what `--json` prints of a route."""
    network = route.project.network
    depot = network.locate(route.depot)
    figures = {
        **json_fields(cost=route.cost),
        "cost_unit": route.project.settings.cost_unit,
        **json_fields(lower_bound=route.lower_bound),
        "gap": route.gap,
        "optimal": route.optimal,
        "bound_trucks": route.bound_trucks,
        "stopped": route.stopped,
        **json_fields(
            paper_cost=route.paper.cost if route.paper else None,
            length_m=route.length_m,
            climb_m=route.climb_m,
            duration_s=route.duration_s,
            fuel_l=route.fuel_l,
        ),
        "streets": route.streets_to_collect,
        "covered": len(route.covered),
        "unreachable": len(route.unreachable),
        "cut_off": [_cut_off(route, group) for group in route.cut_off],
        "stops": len(route.stops),
        **json_fields(longest_walk_m=route.longest_walk_m),
        "u_turns": route.u_turns,
        "dead_end_turns": route.dead_end_turns,
        "turn_rounds": [
            json_fields(kind=kind, lat=at.lat, lon=at.lon) for kind, at in route.turn_rounds
        ],
        "malformed_restrictions": network.malformed_restrictions,
        "depot": json_fields(lat=depot.lat, lon=depot.lon),
        "warnings": [in_words(warning) for warning in route.warnings],
        "notices": [_notice(route, notice) for notice in (*route.violations, *route.notices)],
        "changed": _changed(route),
        "today": route.project.today and _baseline(route.project.today),
    }
    if points := len(route.project.points):
        figures["points"] = points
        figures["points_served"] = route.points_served
        figures["points_unserved"] = points - route.points_served
    if route.project.settings.fleet.in_use:
        figures["trucks"] = list(map(_round_of_the_fleet, route.by_truck)) if route.shifts else []
        figures |= _week_figures(route)
    return figures


def _changed(route: Route) -> dict[str, Any] | None:
    """Count the changes, and those of each kind. An earlier release stored no kinds."""
    if route.changed is None:
        return None
    kinds = {
        kind: route.changes and route.changes.counts_of(kind)._asdict()
        for kind in get_args(ChangeKind)
    }
    return route.changed._asdict() | kinds


def _baseline(today: Baseline) -> dict[str, Any]:
    rounds = [
        json_fields(
            name=kept.round_key.name or None,
            truck=kept.round_key.truck,
            day=kept.round_key.day,
            week=kept.round_key.week,
            shift=kept.round_key.shift,
            fraction=kept.round_key.fraction,
            length_m=figures.length_m,
            duration_s=figures.duration_s,
            load_kg=figures.load_kg,
            fuel_l=figures.fuel_l,
        )
        | {"overrun_s": figures.overrun_s}
        for kept, figures in zip(today.rounds, today.figures, strict=True)
    ]
    return {
        **json_fields(length_m=today.length_m, duration_s=today.duration_s, fuel_l=today.fuel_l),
        "truck_count": today.truck_count,
        "round_count": len(rounds),
        "overruns": len(today.overruns),
        "rounds": rounds,
    }


def _round_of_the_fleet(route: Route) -> dict[str, Any]:
    """Add the town's name for a round to its figures, and by how much it overruns."""
    return round_figures(route) | {
        **json_fields(name=route.round_key.name or None),
        "overrun_s": overrun_s(route.shifts[0], route.project.settings.fleet),
    }


def _week_figures(route: Route) -> dict[str, Any]:
    fleet = route.project.settings.fleet
    shift_starts = [format_time(start_s) for start_s in fleet.starts_s]
    return {
        "truck_count": route.truck_count,
        "least_trucks": route.least_trucks,
        "days": fleet.days,
        "busiest_day_above_mean": busiest_day(route).above_mean if has_days(route) else None,
        **json_fields(cost_without_territories=route.cost_without_territories),
        "territories_price": territories_price(route),
        "running_cost": running_cost(route),
        "work_days": list(fleet.weekdays),
        "shift_starts": shift_starts if has_a_clock(route.project) else None,
        "cycle_weeks": len(cycle_of(shift.round_key for shift in route.shifts)),
        "left_out": left_out(route),
    }


def left_out(route: Route) -> dict[str, list[dict[str, str]]]:
    """Return the `points` and the `streets` that were given up in order to plan the rest."""
    ids = route.project.points.id
    points = sorted(route.left_out.points.items())
    return {
        "points": [json_fields(id=ids[index], reason=reason) for index, reason in points],
        "streets": _streets_with_reasons(route, route.left_out.streets),
    }


def _cut_off(route: Route, group: CutOff) -> dict[str, Any]:
    ids = route.project.network.streets.ids
    return {
        "streets": len(group.streets),
        "kind": group.kind,
        "cause": in_words(group.cause),
        **json_fields(lat=group.location.lat, lon=group.location.lon),
        "street_ids": [ids[street] for street in group.streets],
        "mend": in_words(group.mend.text) if group.mend else None,
    }


def _notice(route: Route, notice: Notice) -> dict[str, Any]:
    ids, location = route.project.network.streets.ids, notice.location
    return {
        "kind": notice.kind,
        "text": in_words(notice.text),
        "streets": [ids[street] for street in notice.streets],
        **json_fields(lat=location and location.lat, lon=location and location.lon),
    }


def round_figures(route: Route) -> dict[str, Any]:
    """Return the figures of a route with one round, such as each of `by_truck`."""
    (shift,), times = route.shifts, round_times(route)
    round_key = shift.round_key
    return {
        **json_fields(
            duration_s=shift.duration_s,
            length_m=shift.length_m,
            cost=shift.cost,
            fuel_l=shift.fuel_l,
        ),
        "trips": [
            json_fields(load_kg=trip.load_kg, length_m=trip.length_m, duration_s=trip.duration_s)
            for trip in shift.trips
        ],
        **json_fields(
            truck=round_key.truck,
            day=round_key.day,
            week=round_key.week,
            type=type_name(route.project, round_key.truck),
            fraction=round_key.fraction,
            start=times and times.start,
            end=times and times.end,
            break_start=times and times.break_start,
            break_end=times and times.break_end,
        ),
        "wait_s": sum((pause.duration_s for pause in shift.pauses if pause.kind == "wait"), 0.0),
        **json_fields(shift=round_key.shift, every_weeks=round_key.every_weeks),
        "delay_s": shift.delay_s,
    }


def unserved_points(route: Route) -> list[dict[str, str]]:
    ids = route.project.points.id
    return [
        json_fields(id=ids[index], status=status, reason=reason)
        for index, (status, reason) in sorted(route.unserved.items())
    ]


def unreachable_streets(route: Route) -> list[dict[str, str]]:
    return _streets_with_reasons(route, route.unreachable)


def _streets_with_reasons(route: Route, reasons: Mapping[int, str]) -> list[dict[str, str]]:
    streets = route.project.network.streets
    return [
        json_fields(id=streets[index].id, name=streets[index].name, reason=reason)
        for index, reason in reasons.items()
    ]
