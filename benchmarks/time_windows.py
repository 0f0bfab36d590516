"""Kim, Kim and Sahoo's waste routes, with time windows and a lunch, through the fleet's search.

    python -m benchmarks.time_windows DATA [NAME ...] [--seconds S] [--peer]

The miles count, with any number of trucks. Routes are checked and priced here. Lunch starts between
11:00 and 12:00, at a stop or along a leg, unless the truck is home by 12:00. The limits on a day's
load and stops have no use for a planner; the search gets them as `daily_limit`.

The peer is plain PyVRP, on one core. It cannot express the lunch, those two limits, or the hours of
the last tip. So it solves an easier problem, and its rows name the rules that it breaks.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from benchmarks.matrix_weeks import (
    Tables,
    in_tour_order,
    nearest_borders,
    peer_routes,
    planned_routes,
    report,
)

FEET_PER_MILE = 5280
LUNCH_S = (11 * 3600, 12 * 3600)
STOP, LANDFILL = 1, 2
FINE = 1000
"""The searches get whole numbers: thousandths of seconds and of yards."""
PEER_TRUCKS = 30


class Instance(NamedTuple):
    """Times are seconds of the day. The arrays have an entry for each place."""

    capacity: float
    daily_load: float
    daily_stops: float
    lunch_s: float
    feet_per_s: float
    feet: np.ndarray
    opens: np.ndarray
    closes: np.ndarray
    service_s: np.ndarray
    loads: np.ndarray
    kinds: np.ndarray

    @classmethod
    def read(cls, path):
        lines = path.read_text().splitlines()
        capacity, daily_load, daily_stops, lunch_s, mph = (
            float(line.split()[0]) for line in lines[:5]
        )
        _, x, y, opens, closes, service_s, loads, kinds = np.loadtxt(lines[6:]).T
        return cls(
            capacity=capacity,
            daily_load=daily_load,
            daily_stops=daily_stops,
            lunch_s=lunch_s,
            feet_per_s=mph * FEET_PER_MILE / 3600,
            feet=np.abs(x[:, None] - x) + np.abs(y[:, None] - y),
            opens=opens // 100 * 3600 + opens % 100 * 60,
            closes=closes // 100 * 3600 + closes % 100 * 60,
            service_s=service_s,
            loads=loads * (kinds == STOP),
            kinds=kinds,
        )

    def places(self, kind):
        return np.flatnonzero(self.kinds == kind).tolist()

    def tables(self):
        durations = np.ceil(self.feet / self.feet_per_s * FINE)
        return self.feet.round().astype(np.int64), durations.astype(np.int64)

    def after_start(self, time_s):
        return max(fine(time_s - self.opens[0]), 0)

    def window(self, place):
        return self.after_start(self.opens[place]), self.after_start(self.closes[place])


def fine(value):
    return round(value * FINE)


def week_of(instance):
    from routeapp.fleet.problem import Break, FleetProblem, Job, TimeWindow, Tip, VehicleType, Way

    def windows(place):
        is_always_open = (
            instance.window(place)[0] == 0 and instance.closes[place] >= instance.closes[0]
        )
        return () if is_always_open else (TimeWindow(*instance.window(place)),)

    costs, durations = instance.tables()
    stops = in_tour_order(costs, instance.places(STOP))
    truck = VehicleType(
        distances=Tables(costs, durations),
        start=0,
        end=0,
        tips=tuple(
            Tip(place, fine(instance.service_s[place]), windows(place))
            for place in instance.places(LANDFILL)
        ),
        capacity=(fine(instance.capacity), len(stops)),
        daily_limit=(fine(instance.daily_load), int(instance.daily_stops)),
        shift=instance.window(0)[1],
    )
    jobs = tuple(
        Job(
            ways=(Way((place,), fine(instance.service_s[place])),),
            load=(fine(instance.loads[place]), 1),
            windows=windows(place),
        )
        for place in stops
    )
    lunch = Break(*map(instance.after_start, LUNCH_S), fine(instance.lunch_s))
    return FleetProblem(jobs, (truck,), rest=lunch, borders=nearest_borders(costs, stops))


def by_peer(instance, seconds, seed):
    def options(place):
        early, late = instance.window(place)
        return {
            "tw_early": early,
            "tw_late": late,
            "service_duration": fine(instance.service_s[place]),
        }

    tips = {place: options(place) for place in instance.places(LANDFILL)}
    clients = {
        place: options(place) | {"pickup": [fine(instance.loads[place])]}
        for place in instance.places(STOP)
    }
    trucks = {
        "num_available": PEER_TRUCKS,
        "capacity": [fine(instance.capacity)],
        "tw_late": instance.window(0)[1],
    }
    return peer_routes(*instance.tables(), tips, clients, trucks, seconds, seed)


def is_on_time(instance, route, lunch_leg):
    """With lunch on one leg; or with none, if that is None."""
    time_s = instance.opens[0]
    for index, (source, target) in enumerate(pairwise(route)):
        left_s = time_s
        time_s += instance.feet[source, target] / instance.feet_per_s
        if index == lunch_leg:
            time_s = (
                max(time_s, LUNCH_S[0]) + instance.lunch_s if left_s <= LUNCH_S[1] else math.inf
            )
        if time_s > instance.closes[target] + 1e-6:
            return False
        time_s = max(time_s, instance.opens[target]) + instance.service_s[target]
    return lunch_leg is not None or time_s <= LUNCH_S[1]


def broken_rules(instance, routes):
    served = sorted(place for route in routes for place in route if instance.kinds[place] == STOP)
    broken = {"each stop once"} if served != instance.places(STOP) else set()
    for route in routes:
        kinds, loads = instance.kinds[route], instance.loads[route]
        trip_loads = np.bincount(np.cumsum(kinds == LANDFILL), loads)
        rules = {
            "home empty": route[0] == route[-1] == 0 and kinds[-2] == LANDFILL,
            "capacity": trip_loads.max() <= instance.capacity + 1e-6,
            "day's load": loads.sum() <= instance.daily_load + 1e-6,
            "day's stops": (kinds == STOP).sum() <= instance.daily_stops,
            "windows with lunch": any(
                is_on_time(instance, route, leg) for leg in [None, *range(len(route) - 1)]
            ),
        }
        broken |= {rule for rule, is_kept in rules.items() if not is_kept}
    return broken


def results(row, folder, options):
    instance = Instance.read(folder / f"{row['instance']}.txt")
    workdays, took_s = planned_routes(week_of(instance), options.seconds, options.seed)
    found = [("routeapp", [route for _, route in workdays], took_s)]
    if options.peer:
        found.append(
            ("plain PyVRP", by_peer(instance, options.seconds, options.seed), options.seconds)
        )
    for method, routes, took_s in found:
        miles = sum(instance.feet[route[:-1], route[1:]].sum() for route in routes) / FEET_PER_MILE
        trucks = f"{len(routes)} trucks, best known {row['vehicles']}"
        known = float(row["best_known_miles"])
        yield method, miles, known, broken_rules(instance, routes), trucks, f"{took_s:.0f} s"


if __name__ == "__main__":
    report(__doc__, "time-windows", seconds=120, results=results)
