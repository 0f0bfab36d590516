"""Checks a route's loads, and a fleet's trips and shifts."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence, Set
from itertools import pairwise

from routeapp.arrays import Bools, Floats, Ints
from routeapp.demand.fractions import fractions_of
from routeapp.demand.streets import StreetDemand
from routeapp.driving.model import DrivingModel
from routeapp.project.notices import Notice, ViolationKind
from routeapp.project.project import Project
from routeapp.project.settings.point_defaults import kg_per_l
from routeapp.project.truck_types import fits_every_truck, limits_of, longest_round_s
from routeapp.project.week import Occasion
from routeapp.route.check.collection import rounds_by_street_fraction
from routeapp.route.check.naming import about_streets
from routeapp.route.pricing.volumes import trip_volumes_l
from routeapp.route.route import Route, Shift
from routeapp.streets.positions import Position
from routeapp.words import Message, Quantity

_SLACK_KG = 1e-6
_SLACK_L = _SLACK_S = 1e-3


def load_violations(model: DrivingModel, route: Route) -> Iterator[Notice]:
    """Check that all waste that is covered is picked up as often as it is due, and no more."""
    project, demand = model.project, model.roads.demand
    for index, share, parts in rounds_by_street_fraction(route):
        due = model.schedules.street_collections(index)
        load_kg = share * demand.load_kg
        yield from _miscounted(demand, load_kg * due[demand.street], route, parts)
        density = kg_per_l(fractions_of(project)[index].name, project.point_defaults)
        fits = fits_every_truck(project.settings.fleet, load_kg, load_kg / density)
        yield from _repeated_stops(demand, fits, due, parts)
        if project.settings.fleet.in_use:
            yield from _repeated_passes(project, set(demand.street[fits].tolist()), due, parts)


def _miscounted(
    demand: StreetDemand, load_kg: Floats, route: Route, parts: Sequence[Route]
) -> Iterator[Notice]:
    """Hold some rounds' loads against `load_kg`, which has all collections of each demand."""
    covered = [street in route.covered for street in demand.street.tolist()]
    partly = {*route.unreachable, *set(demand.street.tolist()) - route.covered}
    stops = [stop for part in parts for stop in part.stops]
    steps = (step for part in parts for step in part.steps if step.street not in partly)
    picked_kg = sum(step.load_kg for step in steps) + sum(stop.load_kg for stop in stops)
    picked_kg -= sum(lift.load_kg for part in parts for lift in part.lifts)
    in_part = any(street in partly for stop in stops for street in stop.streets)
    due_kg = float(load_kg[covered].sum())
    if not in_part and not math.isclose(picked_kg, due_kg, rel_tol=1e-9, abs_tol=1e-3):
        picked, due = Quantity(picked_kg, "kg"), Quantity(due_kg, "kg")
        yield Notice("load", Message("waste-not-collected-once", picked=picked, due=due))


def _repeated_stops(
    demand: StreetDemand, fits: Bools, due: Ints, parts: Sequence[Route]
) -> Iterator[Notice]:
    """Check that only what is too much for a truck is fetched from one corner in several loads."""
    earlier: dict[tuple[int, Occasion | None], list[Position]] = defaultdict(list)
    for part in parts:
        streets = part.project.network.streets
        for stop in part.stops:
            for index in (demand.index_of[key] for key in stop.demands if key in demand.index_of):
                street = demand.street.item(index)
                before = earlier[index, part.round_key.occasion if due[street] > 1 else None]
                if fits[index] and any(streets.coincide(stop.position, at) for at in before):
                    message = Message("street-twice-at-one-corner", street=streets[street].label)
                    yield Notice("load", message, (street,))
                before.append(stop.position)


def _repeated_passes(
    project: Project, fitting: Set[int], due: Ints, parts: Sequence[Route]
) -> Iterator[Notice]:
    """Check the same of kerbs. `fitting` has the streets that every truck takes at once.

    Beside side loaders, a truck that lifts on both sides may take just the far kerb. A street's two
    kerbs are then two passes in one direction.
    """
    most = 2 if project.settings.fleet.has_side_and_rear_loaders else 1
    passes = Counter(
        (step.move, part.round_key.occasion if due[step.street] > 1 else None)
        for part in parts
        for step in part.steps
        if step.kerbside and step.street in fitting
    )
    twice = {move.street for (move, _), count in passes.items() if count > most}
    yield from about_streets(project, twice, "load", "streets-twice-at-one-kerb")


def fleet_violations(route: Route) -> Iterator[Notice]:
    """Check that trips follow one another, and keep within the capacity and the shift."""
    fleet, trips = route.project.settings.fleet, route.trips
    if not trips:
        if fleet.in_use and (route.stops or any(step.kerbside for step in route.steps)):
            yield Notice("trips", Message("route-without-trips"))
        return
    if not fleet.in_use:
        yield Notice("trips", Message("trips-without-a-fleet"))
    for stop in route.stops:
        if not trips[stop.trip].first_step <= stop.steps_before <= trips[stop.trip].tip_step:
            location = route.project.network.locate(stop.position)
            yield Notice("trips", Message("stop-outside-its-trip"), location=location)
    has_volumes = any(truck_type.capacity_m3 for truck_type in fleet.types)
    volumes_l = iter(trip_volumes_l(route) if has_volumes else [0.0] * len(trips))
    for shift in route.shifts:
        for kind, message in _broken_limits(route, shift, volumes_l):
            yield Notice(kind, message, rounds=(shift.round_key,))


def _broken_limits(
    route: Route, shift: Shift, volumes_l: Iterator[float]
) -> Iterator[tuple[ViolationKind, Message]]:
    """Check one round's trips and its duration. Each trip takes the next of `volumes_l`."""
    fleet, round_key = route.project.settings.fleet, shift.round_key
    name, title = round_key.name_in(fleet), round_key.title_in(fleet)
    limits, last = limits_of(fleet, round_key.truck), shift.trips[-1]
    if any(step.kerbside for step in route.steps[last.tip_step : last.last_step]):
        yield "trips", Message("round-goes-home-loaded", round=title)
    if any(trip.tip_step != after.first_step for trip, after in pairwise(shift.trips)):
        yield "trips", Message("trip-begins-away-from-tip", round=name)
    for number, trip in enumerate(shift.trips, 1):
        if trip.load_kg > limits.capacity_kg + _SLACK_KG:
            load = Quantity(trip.load_kg, "kg")
            yield "capacity", Message("trip-over-weight", trip=number, round=name, load=load)
        if (volume_l := next(volumes_l)) > limits.capacity_l + _SLACK_L:
            m3 = volume_l / 1000
            yield "capacity", Message("trip-over-volume", trip=number, round=name, volume_m3=m3)
    home_s = shift.delay_s + shift.duration_s
    if home_s > longest_round_s(fleet, round_key.truck, round_key.shift) + _SLACK_S:
        duration = Quantity(home_s, "s")
        yield "shift", Message("round-longer-than-shift", round=title, duration=duration)
