"""What follows from a fleet's truck types: the limits of each, and the project as each sees it."""

import math
from dataclasses import replace
from typing import NamedTuple

from routeapp.arrays import Bools, Floats
from routeapp.project.project import Project
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.truck import Truck
from routeapp.project.settings.truck_type import SIZES, TruckType

_OWN_TRUCK = TruckType("truck")


class TypeLimits(NamedTuple):
    """A truck type with the fleet's figures filled in. Where there is no limit, it is infinite."""

    truck_type: TruckType
    first_truck: int
    """The number of the first truck of this type."""
    trucks: float
    """How many there are."""
    capacity_kg: float
    capacity_l: float
    shift_s: float


def type_limits(fleet: Fleet) -> tuple[TypeLimits, ...]:
    """Return the limits of each of the fleet's types; with none, those of the project's truck."""
    limits, first_truck = [], 1
    for truck_type in fleet.types or (_OWN_TRUCK,):
        limits.append(
            TypeLimits(
                truck_type=truck_type,
                first_truck=first_truck,
                trucks=truck_type.count if fleet.types else fleet.trucks or math.inf,
                capacity_kg=truck_type.capacity_kg or fleet.capacity_kg or math.inf,
                capacity_l=1000 * (truck_type.capacity_m3 or math.inf),
                shift_s=3600 * (truck_type.shift_h or fleet.shift_h or math.inf),
            )
        )
        first_truck += truck_type.count
    return tuple(limits)


def limits_of(fleet: Fleet, truck: int) -> TypeLimits:
    """Return the limits of the truck with this number."""
    return type_limits(fleet)[fleet.type_index(truck)]


def longest_round_s(fleet: Fleet, truck: int, shift: int) -> float:
    """Return how long after its shift's start a truck must be home. Both count from 1."""
    until_the_next_s = fleet.shift_limits_s[min(shift, len(fleet.starts_s)) - 1]
    return min(limits_of(fleet, truck).shift_s, until_the_next_s)


def least_capacity_kg(fleet: Fleet) -> float:
    return min(limits.capacity_kg for limits in type_limits(fleet))


def fits_every_truck(fleet: Fleet, load_kg: Floats, volume_l: Floats) -> Bools:
    """Return a mask of the loads that the smallest truck takes at once. Others may be split."""
    least_l = min(limits.capacity_l for limits in type_limits(fleet))
    return (load_kg <= least_capacity_kg(fleet)) & (volume_l <= least_l)


def trucks_of_types(project: Project) -> list[Truck]:
    """Return the project's own truck in the size of each type."""
    own = project.settings.truck
    return [
        _resized(own, {name: getattr(truck_type, name) or getattr(own, name) for name in SIZES})
        for truck_type in project.settings.fleet.types
    ]


def smallest_truck(trucks: list[Truck]) -> Truck:
    """Return a truck that gets wherever any of these does. It need not be among them."""
    lightest = min(trucks, key=lambda truck: truck.weight_t)
    sizes = {name: min(getattr(truck, name) for truck in trucks) for name in SIZES}
    return replace(lightest, **sizes)


def largest_truck(trucks: list[Truck]) -> Truck:
    return max(trucks, key=lambda truck: [getattr(truck, name) for name in SIZES])


def with_truck(project: Project, truck: Truck) -> Project:
    if truck == project.settings.truck:
        return project
    return replace(project, settings=replace(project.settings, truck=truck))


def with_smallest_truck(project: Project) -> Project:
    """Return the project for a truck that can drive what any of its types can."""
    trucks = trucks_of_types(project)
    return with_truck(project, smallest_truck(trucks)) if trucks else project


def _resized(truck: Truck, sizes: dict[str, float]) -> Truck:
    """Return a truck with other sizes. Its empty weight changes in step with its full weight."""
    empty_t = truck.empty_weight_t * (sizes["weight_t"] / truck.weight_t)
    return replace(truck, **sizes, empty_weight_t=min(max(empty_t, 0.1), 100))
