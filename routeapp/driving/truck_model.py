"""The time and fuel that a truck takes. docs/reference/costs.md gives the method and sources."""

from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats
from routeapp.project.settings.truck import Truck
from routeapp.streets import measures
from routeapp.streets.tags import Tags, value

GRAVITY_M_S2 = 9.81
AIR_KG_M3 = 1.2
REFERENCE_KMH = 30.0
"""The speed of the "level driving" in which penalties and fixed costs are given."""

_CLASS_KMH = {
    "motorway": 80.0,
    "trunk": 60.0,
    "primary": 45.0,
    "secondary": 40.0,
    "tertiary": 35.0,
    "unclassified": 30.0,
    "residential": 25.0,
    "road": 25.0,
    "busway": 25.0,
    "service": 15.0,
    "track": 10.0,
    "living_street": 7.0,
    "pedestrian": 5.0,
}
_SLIP_ROAD_SHARE = 0.75
_CRAWL_KMH = 3.0


class TimeAndFuel(NamedTuple):
    duration_s: Floats
    fuel_l: Floats

    def plus(self, other: "TimeAndFuel") -> "TimeAndFuel":
        return TimeAndFuel(self.duration_s + other.duration_s, self.fuel_l + other.fuel_l)


def level_speed_kmh(tags: Tags, as_drawn: bool, truck: Truck) -> float:
    """Return the usual speed of a road's class, held to the posted limits and the truck's own."""
    road_class, slip, _ = value(tags, "highway").partition("_link")
    side = "forward" if as_drawn else "backward"
    keys = (f"maxspeed:hgv:{side}", "maxspeed:hgv", f"maxspeed:{side}", "maxspeed")
    posted = (measures.kmh(tags[key]) for key in keys if key in tags)
    usual_kmh = _CLASS_KMH[road_class] * (_SLIP_ROAD_SHARE if slip else 1)
    return max(_CRAWL_KMH, min(usual_kmh, truck.top_speed_kmh, *filter(None, posted)))


def driving(truck: Truck, length_m: Floats, rise_m: Floats, level_kmh: Floats) -> TimeAndFuel:
    """Return the time and fuel for stretches of even grade, each at a steady speed.

    Uphill the engine's power sets the speed.
    """
    angle = np.arctan2(rise_m, length_m)
    weight_n = truck.mass_kg * GRAVITY_M_S2
    road_n = weight_n * (truck.rolling_resistance * np.cos(angle) + np.sin(angle))
    level_m_s = level_kmh / 3.6
    # A smooth minimum of the level speed and the speed at which the climb takes all the power.
    climb_n = np.maximum(weight_n * np.sin(angle), 0)
    speed_m_s = 1 / np.hypot(1 / level_m_s, climb_n / (1000 * truck.power_kw))
    drag_n = AIR_KG_M3 * truck.drag * truck.frontal_area_m2 * speed_m_s**2 / 2
    duration_s = length_m / speed_m_s
    work_j = np.maximum(road_n + drag_n, 0) * length_m
    return TimeAndFuel(duration_s, _fuel_l(truck, work_j, duration_s))


def standing(truck: Truck, duration_s: Floats, pull_aways: Floats) -> TimeAndFuel:
    """Return the time and fuel for standing or manoeuvring at idle, and pulling away so often."""
    return TimeAndFuel(duration_s, _fuel_l(truck, pull_aways * _kinetic_j(truck), duration_s))


def stop_duration_s(
    truck: Truck, streets: int, pinned: bool, points_s: Floats | tuple[()]
) -> float:
    """Return how long a stop takes for so many streets, and points with these service times.

    A pinned stop takes as long as a street's waste, and the truck has then halted anyway.
    """
    duration_s = truck.stop_s * (streets + pinned)
    if len(points_s):
        duration_s += float(np.sum(points_s)) + truck.halt_s * (not pinned)
    return duration_s


def kerbside(truck: Truck, length_m: Floats, driving_s: Floats) -> TimeAndFuel:
    """Return the time and fuel that collecting along a stretch takes on top of driving it."""
    extra_s = np.maximum(length_m / (truck.collecting_speed_kmh / 3.6) - driving_s, 0)
    # From halt to halt the speed rises to twice its mean.
    peak_j = truck.mass_kg * (2 * truck.collecting_speed_kmh / 3.6) ** 2 / 2
    return TimeAndFuel(extra_s, _fuel_l(truck, length_m / truck.halt_spacing_m * peak_j, extra_s))


def _kinetic_j(truck: Truck) -> float:
    return truck.mass_kg * (truck.pull_away_kmh / 3.6) ** 2 / 2


def _fuel_l(truck: Truck, work_j: Floats, duration_s: Floats) -> Floats:
    useful_j_per_l = truck.efficiency * truck.fuel_kwh_per_l * 3.6e6
    return work_j / useful_j_per_l + truck.idle_l_per_h * duration_s / 3600
