"""Periodic routing with tips (iolab-uniud/pvrpif-instances), through the fleet's search.

    python -m benchmarks.periodic DATA [NAME ...] [--seconds S] [--peer]

Each customer gets evenly spaced days. Travel time counts, and service only against the shift. The
days need not be even. Routes are checked and priced here.

The peer is plain PyVRP, on one core. It cannot choose days, so it is given those that routeapp
chose, and an equal share of the time for each. Its rows show only how good each day's routes are.
"""

import json
from collections import Counter, defaultdict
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


class Instance(NamedTuple):
    """The arrays have an entry for each place."""

    days: int
    trucks: int
    shift: int
    capacity: int
    travel: np.ndarray
    frequencies: np.ndarray
    loads: np.ndarray
    service: np.ndarray
    customers: list[int]
    tips: list[int]

    @classmethod
    def read(cls, path):
        content = json.loads(path.read_text())
        info, places = content["info"], [each["properties"] for each in content["features"]]

        def whole(values):
            assert np.array_equal(values, np.round(values))
            return np.array(values, dtype=np.int64)

        return cls(
            days=info["planningHorizon"],
            trucks=info["numVehicles"],
            shift=info["maxDuration"],
            capacity=info["maxCapacity"],
            travel=whole(content["duration"]),
            frequencies=whole([place["frequency"] for place in places]),
            loads=whole([place["demand"] for place in places]),
            service=whole([place["service"] for place in places]),
            customers=[each["id"] for each in places if each["type"] == "customer"],
            tips=[each["id"] for each in places if each["type"] == "intermediateFacility"],
        )

    def schedules(self, customer):
        """The lists of days that it may have."""
        step = self.days // self.frequencies[customer]
        return [list(range(first, self.days, step)) for first in range(step)]


def week_of(instance):
    from routeapp.fleet.problem import FleetProblem, Job, Tip, VehicleType, Way

    customers = in_tour_order(instance.travel, instance.customers)
    truck = VehicleType(
        distances=Tables(instance.travel, instance.travel),
        start=0,
        end=0,
        tips=tuple(Tip(tip, int(instance.service[tip])) for tip in instance.tips),
        count=instance.trucks,
        capacity=(instance.capacity, 0),
        shift=instance.shift,
    )
    jobs = tuple(
        Job(
            ways=(Way((place,), int(instance.service[place])),),
            load=(int(instance.loads[place]), 0),
            patterns=tuple(sum(1 << day for day in days) for days in instance.schedules(place)),
        )
        for place in customers
    )
    borders = nearest_borders(instance.travel, customers)
    return FleetProblem(jobs, (truck,), instance.days, borders=borders)


def by_peer(instance, workdays, seconds, seed):
    tips = {tip: {"service_duration": instance.service[tip]} for tip in instance.tips}
    trucks = {
        "num_available": instance.trucks,
        "capacity": [instance.capacity],
        "tw_late": instance.shift,
    }
    for day in sorted({day for day, _ in workdays}):
        clients = {
            place: {"pickup": [instance.loads[place]], "service_duration": instance.service[place]}
            for place in instance.customers
            if any(place in route for its_day, route in workdays if its_day == day)
        }
        tables, day_s = (instance.travel, instance.travel), seconds / instance.days
        for route in peer_routes(*tables, tips, clients, trucks, day_s, seed):
            yield day, route


def travel_time(instance, route):
    return instance.travel[route[:-1], route[1:]].sum()


def broken_rules(instance, workdays):
    days = defaultdict(list)
    for day, route in workdays:
        for place in route:
            days[place].append(day)
    routes = [route for _, route in workdays]
    rules = {
        "days": all(sorted(days[each]) in instance.schedules(each) for each in instance.customers),
        "trucks": max(Counter(day for day, _ in workdays).values()) <= instance.trucks,
        "home empty": all(
            route[0] == route[-1] == 0 and route[-2] in instance.tips for route in routes
        ),
        "capacity": all(
            np.bincount(np.isin(route, instance.tips).cumsum(), instance.loads[route]).max()
            <= instance.capacity
            for route in routes
        ),
        "shift": all(
            travel_time(instance, route) + instance.service[route].sum() <= instance.shift
            for route in routes
        ),
    }
    return {rule for rule, is_kept in rules.items() if not is_kept}


def results(row, folder, options):
    instance = Instance.read(folder / f"{row['instance']}.geojson")
    ours, took_s = planned_routes(week_of(instance), options.seconds, options.seed)
    found = [("routeapp", ours, took_s)]
    if options.peer:
        theirs = list(by_peer(instance, ours, options.seconds, options.seed))
        found.append(("plain PyVRP, on those days", theirs, options.seconds))
    for method, workdays, took_s in found:
        total = sum(travel_time(instance, route) for _, route in workdays)
        most = max(Counter(day for day, _ in workdays).values())
        trucks = f"{len(workdays)} workdays of {most} trucks, with {instance.trucks} allowed"
        broken = broken_rules(instance, workdays)
        yield method, total, int(row["best_known"]), broken, trucks, f"{took_s:.0f} s"


if __name__ == "__main__":
    report(__doc__, "periodic", seconds=30, results=results)
