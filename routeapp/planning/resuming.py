"""Reads a fleet's route back as its plan, so that a search can go on from there."""

from collections import defaultdict
from collections.abc import Iterator

from routeapp.driving.duties import Duty
from routeapp.driving.graph import NONE
from routeapp.fleet.problem import Schedule, Trip, Visit
from routeapp.planning.dispatch import Assignment, Dispatcher, Pickup
from routeapp.planning.point_stops import duty_for
from routeapp.planning.serving import StopPlan
from routeapp.route.route import Route, Stop


def assignment_of(dispatcher: Dispatcher, route: Route) -> Assignment | None:
    """Of a route that has passed its check. None if it is not made of this graph's edges."""
    reader = _Reader(dispatcher, route)
    try:
        plan = tuple(map(reader.schedule, route.by_truck))
    except LookupError:
        return None
    work = dispatcher.work_of(reader.pickups)
    visits = (visit for schedule in plan for trip in schedule for visit in trip.visits)
    if any(visit.vertex not in work.tasks[visit.task].options for visit in visits):
        return None
    return Assignment(reader.pickups, work, plan)


class _Reader:
    def __init__(self, dispatcher: Dispatcher, route: Route) -> None:
        self._model, self._graph, self._whole = dispatcher.model, dispatcher.graph, route
        self.pickups: list[Pickup] = []
        self._duty_on = {arc: duty for duty in self._model.passes for arc in duty.arcs}
        digraph = self._graph.roadmap.graph
        edges = zip(digraph.tails.tolist(), self._graph.drives.tolist(), strict=True)
        self._reached: dict[tuple[int, int], list[int]] = defaultdict(list)
        """The vertices to which a vertex leads by driving an arc, or by `NONE`."""
        for edge, head in zip(edges, digraph.heads.tolist(), strict=True):
            self._reached[edge].append(head)

    def schedule(self, truck: Route) -> Schedule:
        arcs, _ = self._model.roads.along(truck.moves)
        if len(arcs) != len(truck.steps):
            raise LookupError("a step is not one arc")
        stops = defaultdict(list)
        for stop in truck.stops:
            stops[stop.trip, stop.steps_before].append(stop)
        at, trips = self._graph.roadmap.start, []
        for number, trip in enumerate(truck.trips):
            visits = list(self._visits(stops[number, trip.first_step], at))
            for index in range(trip.first_step, trip.tip_step):
                at = self._reached[at, int(arcs[index])][0]
                if (step := truck.steps[index]).kerbside:
                    duty = self._duty_on[int(arcs[index])]
                    visits.append(self._visit(duty._replace(load_kg=step.load_kg), at))
                if self._model.graph.spot[at] == NONE:  # The middle of an arc, with free turns.
                    at = self._reached[at, NONE][0]
                visits += self._visits(stops[number, index + 1], at)
            tips = self._graph.tips.keys() & {at, *self._reached[at, NONE]}
            if not (visits and tips):
                raise LookupError("a trip is empty, or ends at no tip")
            at = min(tips)
            trips.append(Trip(tuple(visits), at))
        return tuple(trips)

    def _visits(self, stops: list[Stop], vertex: int) -> Iterator[Visit]:
        demand = self._model.roads.demand
        for stop in stops:
            node, duties = self._model.node_at(stop.position), []
            for index in (demand.index_of[each] for each in stop.demands):
                shares = len(self._whole.stops_of[int(demand.street[index])])
                duties.append(Duty(index, float(demand.load_kg[index]) / shares, nodes=(node,)))
            if stop.lifts:
                duties.append(duty_for(self._model, node, (lift.point for lift in stop.lifts)))
            yield self._visit(StopPlan(node, tuple(duties), stop.pinned), vertex)

    def _visit(self, pickup: Pickup, vertex: int) -> Visit:
        self.pickups.append(pickup)
        return Visit(len(self.pickups) - 1, vertex)
