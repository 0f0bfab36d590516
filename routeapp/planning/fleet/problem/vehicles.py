"""A fleet's truck types, its tips and its break, as the search knows them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import mean

from routeapp.demand.fractions import fractions_of
from routeapp.driving.model import DrivingModel
from routeapp.driving.open_hours import tip_terms_at
from routeapp.driving.truck_model import REFERENCE_KMH
from routeapp.fleet.problem import UNLIMITED, Break, Tip, VehicleType
from routeapp.planning.fleet.problem.calendar import Calendar, thousandths
from routeapp.planning.fleet.problem.roads import TypeRoads, in_solver_units
from routeapp.project.calendar.hours import Hours
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.fraction import is_among
from routeapp.project.settings.truck_type import TruckType
from routeapp.project.truck_types import TypeLimits, type_limits
from routeapp.route.pricing.opening_hours import tip_hours
from routeapp.route.pricing.pricer import tipping_cost
from routeapp.streets.positions import Position

_ROUND_M = 200_000.0
"""What one more round counts as, unless the types have costs: more than it could ever save."""
_TIPPING_SHARE = 0.02
"""Where the objective does not count time, a tipping costs this share of driving for as long."""


def vehicle_types(
    model: DrivingModel, roads: Sequence[TypeRoads], calendar: Calendar
) -> tuple[VehicleType, ...]:
    fleet = model.project.settings.fleet

    def vehicle_type(own: TypeRoads, limits: TypeLimits) -> VehicleType:
        round_m, cost_factor = _prices(fleet, limits.truck_type)
        return VehicleType(
            distances=own.paths,
            start=own.graph.routing.start,
            end=own.graph.routing.end,
            tips=tuple(_tips(model, own, calendar)),
            count=int(min(limits.trucks, UNLIMITED)),
            capacity=(thousandths(limits.capacity_kg), thousandths(limits.capacity_l)),
            shift=thousandths(limits.shift_s),
            round_price=in_solver_units(model, round_m),
            cost_factor=cost_factor,
        )

    return tuple(map(vehicle_type, roads, type_limits(fleet)))


def break_of(fleet: Fleet, longest_pass_ms: int) -> Break | None:
    """Return the break, if a round can last until it is due.

    It cannot begin in the middle of a pass, so its window opens later by the longest.
    """
    longest_s = min(max(limits.shift_s for limits in type_limits(fleet)), max(fleet.shift_limits_s))
    if not fleet.break_s or longest_s <= fleet.break_window_s.to_s:
        return None
    from_ms, to_ms = map(thousandths, fleet.break_window_s)
    earliest = min(from_ms + longest_pass_ms, (from_ms + to_ms) // 2)
    return Break(earliest, to_ms, math.ceil(1000 * fleet.break_s))


def is_taken_at(model: DrivingModel, position: Position, fraction: str) -> bool:
    """Tell whether the tip at a position takes a fraction. The depot takes all."""
    terms = tip_terms_at(model.project, model.sites, position)
    return not terms or any(is_among(fraction, tip_terms.fractions) for tip_terms in terms)


def _prices(fleet: Fleet, truck_type: TruckType) -> tuple[float, float]:
    """Return a round of the type's in metres of driving, and what its driving counts as."""
    day_costs = [truck_type.day_cost for truck_type in fleet.types if truck_type.day_cost]
    km_costs = [truck_type.km_cost for truck_type in fleet.types if truck_type.km_cost]
    factor = truck_type.km_cost / mean(km_costs) if truck_type.km_cost else 1.0
    if not day_costs:
        return _ROUND_M, factor
    day_cost = mean(day_costs) if truck_type.day_cost is None else truck_type.day_cost
    return day_cost * (1000 / mean(km_costs) if km_costs else _ROUND_M / mean(day_costs)), factor


def _tips(model: DrivingModel, roads: TypeRoads, calendar: Calendar) -> Iterator[Tip]:
    """Yield one for each vertex of each tip, and each set of fractions that has the same hours."""
    tipping_s, cost_model = model.project.settings.fleet.tipping_s, roads.model.roads.cost_model
    tipping_ms = math.ceil(1000 * tipping_s - 1e-6)
    least_cost = in_solver_units(model, _TIPPING_SHARE * tipping_s * REFERENCE_KMH / 3.6)
    cost = round(max(tipping_cost(roads.model.roads) * cost_model.scale, least_cost))
    for position in dict.fromkeys(roads.graph.tips.values()):
        fractions: dict[Hours, int] = defaultdict(int)
        for index, fraction in enumerate(fractions_of(model.project)):
            if is_taken_at(model, position, fraction.name):
                fractions[tip_hours(model, position, fraction.name)] |= 1 << index
        for vertex in _vertices_at(roads, position):
            access = roads.access([vertex])
            after_ms = access.way_out_ms and access.way_out_ms + tipping_ms
            for hours, mask in fractions.items():
                windows = calendar.windows(
                    hours.intersection(access.hours), access.way_in_ms, after_ms
                )
                if windows is not None:
                    yield Tip(vertex, tipping_ms, windows, cost, mask)


def _vertices_at(roads: TypeRoads, position: Position) -> list[int]:
    routing, paths = roads.graph.routing, roads.paths
    vertices = [
        vertex
        for vertex, at in roads.graph.tips.items()
        if at == position
        and paths.leg(routing.start, vertex).exists
        and paths.leg(vertex, routing.end).exists
    ]
    # One in the depot's yard serves only before the truck leaves, so others are needed too.
    in_the_yard = [vertex for vertex in vertices if paths.leg(routing.start, vertex).duration == 0]
    on_the_road = [vertex for vertex in vertices if vertex not in in_the_yard]
    return [*roads.without_hours(on_the_road), *in_the_yard]
