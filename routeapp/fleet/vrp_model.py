"""A cluster as PyVRP's data, and PyVRP's solutions as trips."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np
import pyvrp
from pyvrp import Activity, ActivityType
from pyvrp.constants import MAX_VALUE

from routeapp.arrays import Ints
from routeapp.fleet.batches import Consignment
from routeapp.fleet.clusters import HOME, HOME_QUICKLY, Stint
from routeapp.fleet.measuring import Goal, along
from routeapp.fleet.paths import Paths
from routeapp.fleet.problem import UNLIMITED, Schedule, Trip, Visit, Work
from routeapp.fleet.tips import with_best_tips
from routeapp.progress import Watcher

COST_UNITS = 16
"""PyVRP's prices are whole numbers. Finer units let a unit of time cost a fraction of ours."""
_SPARE_TRIPS = 2
_HOMES = (HOME, HOME_QUICKLY)


class VrpModel:
    """PyVRP's locations are its depots, then its clients.

    A client is a batch, entered at one end and left at the other. The depots are the start, the
    tips and the two homes. The way to a home passes a tip, so that no truck goes home loaded.
    """

    def __init__(
        self,
        paths: Paths,
        work: Work,
        goal: Goal,
        stints: Sequence[Stint],
        consignments: Sequence[Sequence[Consignment]],
        watcher: Watcher,
    ) -> None:
        """`consignments` are those of the stints' trips, in order."""
        self._paths, self._work, self._stints = paths, work, stints
        self._goal = goal
        self._depots = list(dict.fromkeys((paths.roadmap.start, *paths.roadmap.tips, *_HOMES)))
        flat = [consignment for each in consignments for consignment in each]
        self._batches = [batch for consignment in flat for batch in consignment.batches]
        firsts = [0, *accumulate(len(consignment.batches) for consignment in flat)]
        clients, groups = self._clients(flat, firsts)
        kinds = Counter((stint.start, stint.end) for stint in stints)
        if work.shift == UNLIMITED:
            tips = {stint.trips[0].tip for stint in stints}
            kinds.update([(tip, tip) for tip in tips] * _SPARE_TRIPS)
        self._kinds = list(kinds)
        costs, durations = self._matrices(watcher)
        self.data = pyvrp.ProblemData(
            [pyvrp.Location(0, 0) for _ in costs],
            clients,
            [pyvrp.Depot(location) for location in range(len(self._depots))],
            [self._vehicles(start, end, count, goal) for (start, end), count in kinds.items()],
            [costs],
            [durations],
            groups,
        )
        self.start = pyvrp.Solution(self.data, list(self._routes(iter(consignments), iter(firsts))))

    def _clients(
        self, consignments: list[Consignment], firsts: list[int]
    ) -> tuple[list[pyvrp.Client], list[pyvrp.ClientGroup]]:
        clients = []
        groups: list[pyvrp.ClientGroup] = []
        for consignment, first in zip(consignments, firsts, strict=False):
            group = len(groups) if len(consignment.batches) > 1 else None
            if group is not None:
                groups.append(
                    pyvrp.ClientGroup(list(range(first, first + len(consignment.batches))))
                )
            clients += [
                pyvrp.Client(
                    len(self._depots) + client,
                    pickup=[sum(self._work.tasks[visit.task].load for visit in batch)],
                    service_duration=along(self._paths, self._work, batch).duration,
                    required=group is None,
                    group=group,
                )
                for client, batch in enumerate(consignment.batches, first)
            ]
        return clients, groups

    def _matrices(self, watcher: Watcher) -> Ints:
        """A matrix of costs on top of one of durations, between all locations."""
        paths, end = self._paths, self._paths.roadmap.end
        depots = [end if depot in _HOMES else depot for depot in self._depots]
        exits = depots + [batch[-1].vertex for batch in self._batches]
        entries = depots + [batch[0].vertex for batch in self._batches]
        table = paths.hierarchy(watcher).table(exits, entries, watcher)
        table[1, :, : len(depots)] += paths.roadmap.tipping
        for home, by_tip in ((HOME, paths.cheapest_by_tip), (HOME_QUICKLY, paths.quickest_by_tip)):
            legs = [by_tip(vertex, end).leg for vertex in exits]
            table[:, :, self._depots.index(home)] = np.transpose(legs)
        # A path that does not exist is merely very dear, so that no sum overflows.
        for matrix in table:
            missing = matrix >= MAX_VALUE
            matrix[missing] = min(1000 * (int(matrix[~missing].max(initial=0)) + 1), MAX_VALUE)
            np.fill_diagonal(matrix, 0)
        return table

    def _vehicles(self, start: int, end: int, count: int, goal: Goal) -> pyvrp.VehicleType:
        depot = self._depots.index
        vehicles = pyvrp.VehicleType(
            count, [self._work.capacity], depot(start), depot(end), unit_distance_cost=COST_UNITS
        )
        if self._work.shift == UNLIMITED:
            return vehicles
        usual = min(goal.usual or goal.limit, goal.limit)
        return vehicles.replace(
            reload_depots=[depot(tip) for tip in self._paths.roadmap.tips],
            shift_duration=usual,
            max_overtime=goal.limit - usual,
            unit_overtime_cost=round(goal.price * COST_UNITS),
        )

    def _routes(
        self, consignments: Iterator[Sequence[Consignment]], clients: Iterator[int]
    ) -> Iterator[pyvrp.Route]:
        for stint in self._stints:
            activities = []
            for trip in stint.trips:
                activities += [
                    Activity(ActivityType.CLIENT, next(clients)) for _ in next(consignments)
                ]
                activities.append(Activity(ActivityType.DEPOT, self._depots.index(trip.tip)))
            yield pyvrp.Route(
                self.data, activities[:-1], self._kinds.index((stint.start, stint.end))
            )

    def trips(self, solution: pyvrp.Solution) -> list[Schedule]:
        """The new trips of each stint. A spare trip follows a stint that ends at its tip."""
        stints = self._stints
        kinds = [(stint.start, stint.end) for stint in stints]
        schedules: list[list[Trip]] = [[] for _ in stints]
        spares: list[Trip] = []
        for route in solution.routes():
            kind = self._kinds[route.vehicle_type()]
            free = (n for n, schedule in enumerate(schedules) if kinds[n] == kind and not schedule)
            if (index := next(free, None)) is None:
                spares += self._trips_of(route)
            else:
                schedules[index] += self._trips_of(route)
        for trip in spares:
            schedules[[stint.trips[0].tip for stint in stints].index(trip.tip)].append(trip)
        return [self._retipped(schedule) for schedule in schedules]

    def _retipped(self, trips: list[Trip]) -> Schedule:
        """A whole truck's trips get their best tips: the model knows only two ways home."""
        if self._work.shift == UNLIMITED or not trips:
            return tuple(trips)
        return with_best_tips(self._paths, self._work, [trip.visits for trip in trips], self._goal)

    def _trips_of(self, route: pyvrp.Route) -> Iterator[Trip]:
        visits: list[Visit] = []
        for activity in route:
            if activity.is_client():
                visits += self._batches[activity.idx]
            elif visits:
                if (tip := self._depots[activity.idx]) in _HOMES:
                    ways = self._paths.ways_by_tip(visits[-1].vertex, self._paths.roadmap.end)
                    tip = ways[0 if tip == HOME else -1].tip
                yield Trip(tuple(visits), tip)
                visits = []
