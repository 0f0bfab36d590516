"""A district as PyVRP's data, and PyVRP's solutions as trips."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np
import pyvrp
from pyvrp import Activity, ActivityType
from pyvrp.constants import MAX_VALUE

from routeapp.arrays import Ints
from routeapp.fleet.districts import HOME, Piece
from routeapp.fleet.jobs import Job
from routeapp.fleet.measuring import Goal, along
from routeapp.fleet.paths import Paths
from routeapp.fleet.problem import UNLIMITED, Shift, Trip, Visit, Work
from routeapp.progress import Watcher

COST_UNITS = 16
"""PyVRP's prices are whole numbers. Finer units let a unit of time cost a fraction of ours."""
_SPARE_TRIPS = 2


class VrpModel:
    """Locations are the depots, then the clients: runs, entered at one end and left at the other.

    The last depot is `HOME`: the way to it passes a tip, so that no truck goes home loaded.
    """

    def __init__(
        self,
        paths: Paths,
        work: Work,
        goal: Goal,
        pieces: Sequence[Piece],
        jobs: Sequence[Sequence[Job]],
        watcher: Watcher,
    ) -> None:
        """`jobs` are those of the pieces' trips, in order."""
        self._paths, self._work, self._pieces = paths, work, pieces
        self._depots = [*dict.fromkeys((paths.site.start, *paths.site.tips)), HOME]
        flat = [job for each in jobs for job in each]
        self._runs = [run for job in flat for run in job.runs]
        firsts = [0, *accumulate(len(job.runs) for job in flat)]
        clients, groups = self._clients(flat, firsts)
        kinds = Counter((piece.start, piece.end) for piece in pieces)
        if work.shift == UNLIMITED:
            kinds.update([(tip, tip) for tip in {p.trips[0].tip for p in pieces}] * _SPARE_TRIPS)
        self._kinds = list(kinds)
        costs, durations = self._matrices(watcher)
        self.data = pyvrp.ProblemData(
            [pyvrp.Location(0, 0) for _ in costs],
            clients,
            [pyvrp.Depot(location) for location in range(len(self._depots))],
            [self._vehicles(*kind, count, goal) for kind, count in kinds.items()],
            [costs],
            [durations],
            groups,
        )
        self.start = pyvrp.Solution(self.data, list(self._routes(iter(jobs), iter(firsts))))

    def _clients(
        self, jobs: list[Job], firsts: list[int]
    ) -> tuple[list[pyvrp.Client], list[pyvrp.ClientGroup]]:
        clients = []
        groups: list[pyvrp.ClientGroup] = []
        for job, first in zip(jobs, firsts, strict=False):
            group = len(groups) if len(job.runs) > 1 else None
            if group is not None:
                groups.append(pyvrp.ClientGroup(list(range(first, first + len(job.runs)))))
            clients += [
                pyvrp.Client(
                    len(self._depots) + client,
                    pickup=[sum(self._work.tasks[visit.task].load for visit in run)],
                    service_duration=along(self._paths, self._work, run).duration,
                    required=group is None,
                    group=group,
                )
                for client, run in enumerate(job.runs, first)
            ]
        return clients, groups

    def _matrices(self, watcher: Watcher) -> Ints:
        paths, site, home = self._paths, self._paths.site, len(self._depots) - 1
        depots = [*self._depots[:-1], site.end]
        exits = [*depots, *(run[-1].vertex for run in self._runs)]
        table = paths.table(exits, [*depots, *(run[0].vertex for run in self._runs)], watcher)
        table[1, :, :home] += site.tipping
        table[:, :, home] = np.transpose([paths.by_tip(vertex, site.end)[0] for vertex in exits])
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
            reload_depots=[depot(tip) for tip in self._paths.site.tips],
            shift_duration=usual,
            max_overtime=goal.limit - usual,
            unit_overtime_cost=round(goal.price * COST_UNITS),
        )

    def _routes(
        self, jobs: Iterator[Sequence[Job]], clients: Iterator[int]
    ) -> Iterator[pyvrp.Route]:
        for piece in self._pieces:
            activities = []
            for trip in piece.trips:
                activities += [Activity(ActivityType.CLIENT, next(clients)) for _ in next(jobs)]
                activities.append(Activity(ActivityType.DEPOT, self._depots.index(trip.tip)))
            yield pyvrp.Route(self.data, activities[:-1], self._kinds.index(piece[1:3]))

    def trips(self, solution: pyvrp.Solution) -> list[Shift]:
        """The new trips of each piece. A spare trip follows a piece that ends at its tip."""
        pieces = self._pieces
        shifts: list[list[Trip]] = [[] for _ in pieces]
        spares: list[Trip] = []
        for route in solution.routes():
            kind = self._kinds[route.vehicle_type()]
            free = (n for n, piece in enumerate(pieces) if piece[1:3] == kind and not shifts[n])
            if (place := next(free, None)) is None:
                spares += self._trips_of(route)
            else:
                shifts[place] += self._trips_of(route)
        for trip in spares:
            shifts[[piece.trips[0].tip for piece in pieces].index(trip.tip)].append(trip)
        return list(map(tuple, shifts))

    def _trips_of(self, route: pyvrp.Route) -> Iterator[Trip]:
        visits: list[Visit] = []
        for activity in route:
            if activity.is_client():
                visits += self._runs[activity.idx]
            elif visits:
                if (tip := self._depots[activity.idx]) == HOME:
                    tip = self._paths.by_tip(visits[-1].vertex, self._paths.site.end)[1]
                yield Trip(tuple(visits), tip)
                visits = []
