"""Reads kept rounds back as the search's, with what is still there to collect."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from routeapp.driving.graph import NONE
from routeapp.driving.model import DrivingModel
from routeapp.fleet.problem import FleetRound, FleetTrip, Slot, VehicleType, Visit
from routeapp.planning.fleet.kept.activities import FoundActivity, FoundRound
from routeapp.planning.fleet.problem.jobs import JobRow
from routeapp.planning.fleet.problem.roads import TypeRoads

NO_VERTEX = -1
"""Of a visit that the round's truck can no longer make, or a tip that is gone."""


class Resumer:
    """For one fraction. No job goes to two rounds on one day, or to more than its days."""

    def __init__(
        self,
        model: DrivingModel,
        rows: Sequence[JobRow],
        fraction: int,
        rounds: Sequence[FoundRound],
    ) -> None:
        """Index one fraction's jobs. `rounds` are all that will be asked for."""
        self._rows, self._fraction = rows, fraction
        self._of_point: dict[int, list[int]] = defaultdict(list)
        self._pinned: dict[int, list[int]] = defaultdict(list)
        self._at_stops: dict[tuple[int, int], list[int]] = defaultdict(list)
        self._on_sections: dict[int, list[int]] = defaultdict(list)
        own = (
            (index, row.pickup) for index, row in enumerate(rows) if row.job.fraction == fraction
        )
        for index, pickup in own:
            if pickup.pinned:
                self._pinned[pickup.node].append(index)
            for point in pickup.points:
                self._of_point[point].append(index)
            for requirement in (
                requirement for requirement in pickup.requirements if not requirement.points
            ):
                if pickup.is_a_pass:
                    self._on_sections[requirement.arcs[0] // 2].append(index)
                else:
                    self._at_stops[requirement.demand, pickup.node].append(index)
        passes = (
            activity for kept in rounds for activity in kept.activities if activity.kind == "pass"
        )
        self._passes_left = Counter(arc // 2 for activity in passes for arc in activity.arcs)
        self._unmarked = self._unmarked_by_street(model, rounds)
        self._days: dict[int, int] = defaultdict(int)
        """Of each job, those on which it has been placed."""

    def _unmarked_by_street(
        self, model: DrivingModel, rounds: Sequence[FoundRound]
    ) -> dict[int, list[int]]:
        """List each street's jobs that no activity points at, as when its rule or its stop is new.

        They go with the rounds that collected the street.
        """
        activities = (activity for kept in rounds for activity in kept.activities)
        stops = {(demand, activity.node) for activity in activities for demand in activity.demands}
        marked = {job for stop in stops for job in self._at_stops.get(stop, ())}
        marked.update(job for section in self._passes_left for job in self._on_sections[section])
        every = {
            job for jobs in (*self._at_stops.values(), *self._on_sections.values()) for job in jobs
        }
        by_street = defaultdict(list)
        for job in sorted(every - marked):
            for street in self._rows[job].pickup.streets(model):
                by_street[street].append(job)
        return by_street

    def unrouted(self, kept: FoundRound, slot: Slot) -> list[int]:
        """List the jobs of a round that has no order yet, in the order of the rows."""
        return sorted(
            job for activity in kept.activities for job in self._jobs_of(activity, slot.days, False)
        )

    def round(
        self, kept: FoundRound, slot: Slot, roads: TypeRoads, vehicle: VehicleType, one_side: bool
    ) -> FleetRound:
        """Read a kept round back as the search's. It may be left with no trips."""
        tips = [tip.vertex for tip in vehicle.tips_for(self._fraction)]
        stages: list[tuple[int | None, list[int]]] = []
        for activity in kept.activities:
            if activity.kind == "tipping":
                there = [
                    v for v in tips if roads.model.node_at(roads.graph.tips[v]) == activity.node
                ]
                stages.append((None, there or tips))
            else:
                jobs = self._jobs_of(activity, slot.days, one_side)
                stages += [(job, self._vertices(job, activity, slot, roads)) for job in jobs]
        trips, visits = [], []
        stages.append((None, tips))  # For a round whose last tipping was on a street that is gone.
        for (job, _), vertex in zip(stages, _cheapest(roads, stages), strict=True):
            if job is not None:
                visits.append(Visit(job, vertex))
            elif visits:
                trips.append(FleetTrip(tuple(visits), vertex))
                visits = []
        return FleetRound(slot, tuple(trips))

    def _jobs_of(self, activity: FoundActivity, days: int, one_side: bool) -> Iterator[int]:
        if activity.kind == "stop":
            yield from self._take(self._due(self._pinned.get(activity.node, []), days)[:1], days)
        for demand in activity.demands:
            yield from self._take(self._due(self._at_stops[demand, activity.node], days)[:1], days)
        for arc in activity.arcs if activity.kind == "pass" else ():
            on_it = self._on_sections[arc // 2]
            due = [
                n
                for n in self._due(on_it, days)
                if arc in self._rows[n].pickup.requirements[0].arcs
            ]
            near = [job for job in due if arc in self._rows[job].pickup.kerb_arcs]
            far = [job for job in due if job not in near]
            due = near if one_side and near else near + far
            rounds_wanted = sum(map(self._days_wanted, on_it)) / days.bit_count()
            yield from self._take(
                due[: math.ceil(rounds_wanted / self._passes_left[arc // 2])], days
            )
            self._passes_left[arc // 2] -= 1
        for street in activity.streets:
            yield from self._take(self._due(self._unmarked.get(street, []), days), days)
        for point in activity.points:
            open_jobs = [job for job in self._of_point[point] if not self._days[job] & days]
            yield from self._take(open_jobs[:1], days)

    def _days_wanted(self, job: int) -> int:
        return max(self._rows[job].job.patterns[0].bit_count() - self._days[job].bit_count(), 0)

    def _due(self, jobs: list[int], days: int) -> list[int]:
        return [job for job in jobs if self._days_wanted(job) and not self._days[job] & days]

    def _take(self, jobs: list[int], days: int) -> list[int]:
        for job in jobs:
            self._days[job] |= days
        return jobs

    def _vertices(
        self, job: int, activity: FoundActivity, slot: Slot, roads: TypeRoads
    ) -> list[int]:
        """List those by which the truck arrives as it did; failing that, any."""
        way = self._rows[job].job.ways[slot.vehicle_type]
        vertices, arcs = list(way.vertices) if way else [], activity.arcs or (NONE,)
        return [vertex for vertex in vertices if roads.graph.arc[vertex] in arcs] or vertices


def _cheapest(roads: TypeRoads, stages: list[tuple[int | None, list[int]]]) -> Iterator[int]:
    """Yield a vertex for each stage: of several, the cheapest between its neighbours."""
    paths, routing = roads.paths, roads.graph.routing
    at = routing.start
    for (_, vertices), (_, following) in zip(stages, [*stages[1:], (None, [])], strict=True):
        if len(vertices) > 1:
            is_last = following is stages[-1][1] or not following
            onward = [routing.end] if is_last else following
            costs = [
                paths.leg(at, vertex).cost
                + min(paths.leg(vertex, target).cost for target in onward)
                for vertex in vertices
            ]
            vertices = [vertices[costs.index(min(costs))]]
        at = vertices[0] if vertices else at
        yield vertices[0] if vertices else NO_VERTEX
