"""The independent check of a fleet's loads, trips and shifts."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from routeapp.project.project import Project
from routeapp.route.route import Route, Shift

_SLACK = 1e-6


def load_faults(project: Project, route: Route) -> Iterator[str]:
    """Each street's waste is picked up once: no more, and no less."""
    picked_kg: dict[int, float] = defaultdict(float)
    for step in route.steps:
        picked_kg[step.street] += step.load_kg
    for stop in route.stops:
        shares_kg = [project.waste_kg(s) / len(route.stops_of[s]) for s in stop.streets]
        if not math.isclose(sum(shares_kg), stop.load_kg, abs_tol=_SLACK):
            yield "a stop's load is not that of its streets"
        for street, share_kg in zip(stop.streets, shares_kg, strict=True):
            picked_kg[street] += share_kg
    for street, stops in route.stops_of.items():
        fits = project.waste_kg(street) <= (project.settings.fleet.capacity_kg or math.inf)
        if fits and len({route.stops[stop].node for stop in stops}) < len(stops):
            yield f"{project.network.streets[street].label} is collected twice at one corner"
    for street in route.covered:
        if not math.isclose(picked_kg[street], project.waste_kg(street), abs_tol=_SLACK):
            yield f"the waste of {project.network.streets[street].label} is not collected just once"


def fleet_faults(project: Project, route: Route) -> Iterator[str]:
    fleet, trips = project.settings.fleet, route.trips
    if not trips:
        if fleet.in_use and (route.covered or route.stops):
            yield "it has no trips"
        return
    if len(route.shifts) > (fleet.trucks or math.inf):
        yield "it takes too many trucks"
    joints = [0, *(trip.last_step for trip in trips)]
    if [*(trip.first_step for trip in trips), len(route.steps)] != joints:
        yield "its trips do not follow on from each other"
    loads_kg = [sum(s.load_kg for s in route.steps[t.first_step : t.tip_step]) for t in trips]
    for stop in route.stops:
        loads_kg[stop.trip] += stop.load_kg
        if not trips[stop.trip].first_step <= stop.steps_before <= trips[stop.trip].tip_step:
            yield "a stop lies outside its trip"
    for trip, load_kg in zip(trips, loads_kg, strict=True):
        if any(step.kerbside for step in route.steps[trip.tip_step : trip.last_step]):
            yield "a truck goes home loaded"
        if not math.isclose(load_kg, trip.load_kg, abs_tol=_SLACK):
            yield "a trip's load is not that of its stops"
        if load_kg > (fleet.capacity_kg or math.inf) + _SLACK:
            yield "a trip is over the capacity"
    if len({trip.tip for trip in trips}) > max(len(project.tips), 1):
        yield "it tips where there is no tip"
    for shift in route.shifts:
        yield from _shift_faults(project, route, shift)


def _shift_faults(project: Project, route: Route, shift: Shift) -> Iterator[str]:
    streets, steps = project.network.streets, route.steps[shift.first_step : shift.last_step]
    passed = [route.depot, *(streets[step.street].nodes[step.leave] for step in steps)]
    for trip in shift.trips:
        at_tip = passed[trip.tip_step - shift.first_step] == trip.tip
        if not at_tip or (not project.tips and trip.tip != route.depot):
            yield "a trip does not end at a tip"
    if any(trip.tip_step != after.first_step for trip, after in pairwise(shift.trips)):
        yield "a trip does not begin at a tip"
    duration_s = sum(step.duration_s for step in steps) if steps else shift.duration_s
    if not math.isclose(duration_s, shift.duration_s, abs_tol=_SLACK):
        yield "a shift's time is not that of its steps"
    if duration_s > 3600 * (project.settings.fleet.shift_h or math.inf) + 1e-3:
        yield "a truck is out for longer than its shift"
