"""Makes a `Route` of a tour: its steps, its stops and its totals."""

import heapq
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.cover import Tour
from routeapp.errors import CheckError
from routeapp.planning import truck_model
from routeapp.planning.duties import Duty
from routeapp.planning.posing import Posed
from routeapp.planning.route import Route, Step, Stop
from routeapp.planning.truck_model import Effort
from routeapp.planning.warnings import warnings_for


class Assembler:
    """Loading takes the same time and fuel on every tour, so the solver is not told of it.

    It is added here, to the cost and the bound alike.
    """

    def __init__(self, posed: Posed) -> None:
        self._posed, roads = posed, posed.roads
        truck = roads.project.settings.truck
        self._at_corners = [duty for duty in posed.duties if duty.nodes]
        self._along = [duty for duty in posed.duties if duty.arcs]
        self._per_stop = truck_model.halting(truck, np.full(1, truck.stop_s), np.ones(1))
        quickest_s = np.full(len(roads.section_arcs), np.inf)
        np.minimum.at(quickest_s, roads.section, roads.duration_s)
        self._per_arc = truck_model.kerbside(truck, roads.length_m, quickest_s[roads.section])
        self._covered = frozenset(duty.street for duty in posed.duties) - posed.unreachable.keys()
        self._warnings = warnings_for(posed)

    def route(self, tour: Tour) -> Route:
        posed, roads, turns = self._posed, self._posed.roads, self._posed.turns
        tariff = roads.tariff
        arcs, whole_cost, whole_bound = posed.drive(tour)
        taken = np.array([turns.index[pair] for pair in pairwise(arcs.tolist())], dtype=np.int64)

        def at_turns(values: Floats) -> Floats:
            return np.append(0, values[taken])[: len(arcs)]

        whole = roads.cost[arcs] + at_turns(turns.cost.astype(np.float64))
        if whole.sum() != whole_cost:
            raise CheckError(f"The tour costs {whole_cost}, but its streets sum to {whole.sum()}.")
        stops, kerbside = self._stops(arcs), self._kerbside_passes(arcs)
        loading = self._loading(arcs, stops, kerbside)
        loading_cost = tariff.of(loading)
        duration_s = roads.duration_s[arcs] + at_turns(turns.duration_s)
        fuel_l = roads.fuel_l[arcs] + at_turns(turns.fuel_l)
        columns = (
            *(each[arcs] for each in (roads.street, roads.enter, roads.leave)),
            roads.length_m[arcs],
            roads.climb_m[arcs],
            whole / tariff.scale + loading_cost[: len(arcs)],
            duration_s + loading.duration_s[: len(arcs)],
            fuel_l + loading.fuel_l[: len(arcs)],
            *(at_turns(each.astype(np.float64)) > 0 for each in (turns.u_turn, turns.dead_end)),
            kerbside > 0,
        )
        toll = posed.lap.toll if posed.lap and len(arcs) else 0
        optimal = tour.optimal and whole_cost + toll <= tour.cost
        cost = whole_cost / tariff.scale + float(loading_cost.sum())
        bound = whole_bound / tariff.scale + float(loading_cost.sum()) if whole_bound else None
        return Route(
            project=roads.project,
            depot=posed.depot,
            steps=tuple(map(Step, *(column.tolist() for column in columns))),
            stops=stops,
            covered=self._covered,
            unreachable=posed.unreachable,
            cost=cost,
            lower_bound=cost if optimal else bound,
            optimal=optimal,
            duration_s=float(duration_s.sum() + loading.duration_s.sum()),
            fuel_l=float(fuel_l.sum() + loading.fuel_l.sum()),
            warnings=self._warnings,
        )

    def _stops(self, arcs: Ints) -> tuple[Stop, ...]:
        """Each stop is made the first time that the truck passes."""
        posed = self._posed
        first_visit = {posed.depot: 0}
        for count, node in enumerate(posed.roads.spot_node[posed.roads.head[arcs]].tolist(), 1):
            first_visit.setdefault(node, count)
        served = _few_stops(self._at_corners, first_visit, posed.pinned)
        return tuple(
            Stop(
                node,
                first_visit[node],
                tuple(duty.street for duty in served[node]),
                max((duty.walk_m for duty in served[node]), default=0.0),
                node in posed.pinned,
            )
            for node in sorted(served, key=first_visit.__getitem__)
        )

    def _kerbside_passes(self, arcs: Ints) -> Floats:
        """1 for each step that is the first to do a duty of driving, else 0."""
        first_pass = np.full(len(self._posed.roads.tail), len(arcs))
        np.minimum.at(first_pass, arcs, np.arange(len(arcs)))
        firsts, passes = first_pass.tolist(), np.zeros(len(arcs))
        passes[[min(firsts[arc] for arc in duty.arcs) for duty in self._along]] = 1
        return passes

    def _loading(self, arcs: Ints, stops: tuple[Stop, ...], kerbside: Floats) -> Effort:
        """For each step; or one entry, for the depot, if the truck never moves."""
        piles = np.zeros(max(len(arcs), 1))
        for stop in stops:
            piles[max(stop.steps_before - 1, 0)] += len(stop.streets) + stop.pinned
        totals = []
        for per_stop, per_arc in zip(self._per_stop, self._per_arc, strict=True):
            totals.append(piles * per_stop)
            totals[-1][: len(arcs)] += kerbside * per_arc[arcs]
        return Effort(*totals)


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
