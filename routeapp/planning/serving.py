"""Decides where along a single tour each street's waste is picked up."""

import heapq
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from routeapp.arrays import Ints
from routeapp.planning.assembly import Halt, Itinerary
from routeapp.planning.duties import Duty
from routeapp.planning.formulation import Formulation


def serve(formulation: Formulation, arcs: Ints) -> Itinerary:
    """Each stop is made, and each kerb emptied, the first time that the truck passes."""
    roads = formulation.roads
    first_visit = {formulation.depot: 0}
    for count, node in enumerate(roads.spot_node[roads.head[arcs]].tolist(), 1):
        first_visit.setdefault(node, count)
    served = _few_stops(
        [duty for duty in formulation.duties if duty.nodes], first_visit, formulation.pinned
    )
    halts = [
        Halt(node, first_visit[node], tuple(served[node]), node in formulation.pinned)
        for node in sorted(served, key=first_visit.__getitem__)
    ]
    first_pass = np.full(len(roads.tail), len(arcs))
    np.minimum.at(first_pass, arcs, np.arange(len(arcs)))
    firsts = first_pass.tolist()
    passes = {
        min(firsts[arc] for arc in duty.arcs): duty for duty in formulation.duties if duty.arcs
    }
    return Itinerary(arcs, halts, passes)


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
