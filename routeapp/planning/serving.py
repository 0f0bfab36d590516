"""Decides where along a single tour each duty is done."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Ints
from routeapp.driving.duties import Duty
from routeapp.driving.model import DrivingModel
from routeapp.planning.point_stops import duties_at_stops
from routeapp.route.itinerary import Call, Round, Tipping
from routeapp.streets.positions import Move


class StopPlan(NamedTuple):
    """The duties that are done at one node, before it is known when or by which truck."""

    node: int
    duties: tuple[Duty, ...]
    pinned: bool


class Timed(NamedTuple):
    stop: StopPlan
    arcs_before: int
    trip: int = 0


class Service(NamedTuple):
    """One truck's round, in the terms of the driving model."""

    arcs: Ints
    stops: Sequence[Timed]
    passes: Mapping[int, Duty]
    """By the index in `arcs` of the one that collects at the kerb."""
    tippings: Sequence[Tipping] = ()

    def as_round(self, model: DrivingModel) -> Round:
        moves = model.roads.moves.take(self.arcs).each()
        return Round(
            moves=moves,
            collecting=self.passes.keys(),
            calls=[call_for(model, timed, moves) for timed in self.stops],
            tippings=self.tippings,
        )


def call_for(model: DrivingModel, timed: Timed, moves: Sequence[Move] = ()) -> Call:
    stop, done = timed.stop, timed.arcs_before
    reached = moves[done - 1].end if done else model.depot
    return Call(
        position=model.pinned.get(stop.node, reached),
        moves_before=done,
        demands=tuple(model.roads.demand.ids[d.demand] for d in stop.duties if not d.points),
        pinned=stop.pinned,
        trip=timed.trip,
        points=tuple(row for duty in stop.duties for row in duty.points),
    )


def serve(model: DrivingModel, arcs: Ints, halts: Set[int]) -> Service:
    """Each stop is made, and each kerb emptied, the first time that the truck passes.

    `halts` are the nodes at which the tour stops for carried points.
    """
    roads, duties = model.roads, model.reach.duties
    first_visit = {model.node_at(model.depot): 0}
    for count, node in enumerate(roads.spot_node[roads.head[arcs]].tolist(), 1):
        first_visit.setdefault(node, count)
    served = _few_stops([duty for duty in duties if duty.nodes], first_visit, model.pinned)
    for node, duty in duties_at_stops(model, _passed(halts, first_visit.keys())).items():
        served.setdefault(node, []).append(duty)
    stops = [
        Timed(StopPlan(node, tuple(served[node]), node in model.pinned), first_visit[node])
        for node in sorted(served, key=first_visit.__getitem__)
    ]
    first_pass = np.full(len(roads.tail), len(arcs))
    np.minimum.at(first_pass, arcs, np.arange(len(arcs)))
    firsts = first_pass.tolist()
    passes = {min(firsts[arc] for arc in duty.arcs): duty for duty in model.passes}
    return Service(arcs, stops, passes)


def _passed(halts: Set[int], visited: Set[int]) -> Set[int]:
    """A tour that had to be mended may have lost a halt; then any node that it passes will do."""
    return halts if halts <= visited else visited


def _few_stops(
    duties: list[Duty], visited: dict[int, int], pinned: Iterable[int]
) -> dict[int, list[Duty]]:
    """Give each duty to a visited corner: first to stops that must be, then to the busiest."""
    waiting: dict[int, list[Duty]] = defaultdict(list)
    forced = set(pinned)
    for duty in duties:
        corners = [node for node in duty.nodes if node in visited]
        forced.update(corners if len(corners) == 1 else ())
        for node in corners:
            waiting[node].append(duty)
    served: dict[int, list[Duty]] = {node: [] for node in pinned}
    done: set[Duty] = set()
    queue = [(node not in forced, -len(each), node) for node, each in waiting.items()]
    heapq.heapify(queue)
    while queue:
        optional, count, node = heapq.heappop(queue)
        left = [duty for duty in waiting[node] if duty not in done]
        if optional and 0 < len(left) < -count:
            heapq.heappush(queue, (optional, -len(left), node))
        elif left:
            served[node] = left
            done.update(left)
    return served
