"""Capacitated arc-routing instances, through the code that plans a fleet.

    python -m benchmarks.carp DATA [eglese | large | NAME ...] [--seconds S] [--cores N ...]
        [--peer]

Eglese's get 30 s each, and the large ones 60 s. Each run is a process of its own, and its trips are
checked and priced here, on the instance's own graph. The peer is plain PyVRP with client groups, on
the one core that it can use. Its tables are made before its clock starts.
"""

import argparse
import csv
import math
import re
import resource
import statistics
import time
from collections import defaultdict
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import numpy as np

from benchmarks.routes import apart, show

SETS = {"eglese": ("carp", 30), "large": ("carp-large", 60)}
"""The folder of each, and its seconds."""
EDGE = r"\(\s*(\d+),\s*(\d+)\)\s*coste?\s*(\d+)(?: +demanda?\s*(\d+))?"


class Edge(NamedTuple):
    ends: tuple[int, int]
    cost: int
    demand: int | None


class Instance(NamedTuple):
    """A solution is a list of trips, each a list of services.

    Service `2 * n` is the required edge `n` from its first end, and `2 * n + 1` from its second.
    """

    edges: list[Edge]
    capacity: int
    depot: int

    @classmethod
    def read(cls, path):
        text = path.read_text(encoding="latin-1")
        edges = [
            Edge((int(u), int(v)), int(cost), int(demand) if demand else None)
            for u, v, cost, demand in re.findall(EDGE, text)
        ]
        capacity = re.search(r"(?:CAPACIDAD|CAPACITY)\s*:\s*(\d+)", text)[1]
        depot = re.search(r"(?:DEPOSITO|DEPOT)\s*:\s*(\d+)", text)[1]
        return cls(edges, int(capacity), int(depot))

    @property
    def required(self):
        return [edge for edge in self.edges if edge.demand is not None]

    @property
    def vertex_count(self):
        return 1 + max(max(edge.ends) for edge in self.edges)


def checked_cost(instance, trips):
    """Uses nothing of routeapp's."""
    required, graph, total = instance.required, nx.Graph(), 0
    for edge in sorted(instance.edges, key=lambda edge: -edge.cost):
        graph.add_edge(*edge.ends, weight=edge.cost)
    assert sorted(service // 2 for trip in trips for service in trip) == [*range(len(required))]
    for trip in trips:
        assert sum(required[service // 2].demand for service in trip) <= instance.capacity
        at = instance.depot
        for service in trip:
            edge, first = required[service // 2], service % 2
            total += nx.bidirectional_dijkstra(graph, at, edge.ends[first])[0] + edge.cost
            at = edge.ends[1 - first]
        total += nx.bidirectional_dijkstra(graph, at, instance.depot)[0]
    return total


def posed(instance):
    """As a graph, and each task's two vertices: one in the middle of each direction of its edge."""
    from routeapp.cover import Digraph

    count, arcs, tasks = instance.vertex_count, [], []
    for (u, v), cost, demand in instance.edges:
        if demand is None:
            arcs += [(u, v, cost), (v, u, cost)]
        else:
            arcs += [(u, count, cost), (count, v, 0), (v, count + 1, cost), (count + 1, u, 0)]
            tasks.append((count, count + 1))
            count += 2
    return Digraph(count, *np.array(arcs).T), tasks


def paths_of(instance, graph):
    from routeapp.fleet.paths.cheapest import Paths, RoutingGraph

    depot = instance.depot
    return Paths(RoutingGraph(graph, np.zeros(graph.arc_count, int), depot, depot, (depot,)))


def borders_of(edges):
    """Between those that share an end."""
    from routeapp.fleet.problem import Borders

    meeting = defaultdict(list)
    for index, edge in enumerate(edges):
        for end in set(edge.ends):
            meeting[end].append(index)
    pairs = [pair for each in meeting.values() for pair in combinations(each, 2)]
    return Borders(*np.array(pairs, dtype=np.int64).reshape(-1, 2).T, np.full(len(pairs), 0.5))


def ours(instance, seconds, seed, cores=None):
    from routeapp import cover
    from routeapp.fleet.budget import Budget
    from routeapp.fleet.problem import UNLIMITED, FleetProblem, Job, Tip, VehicleType, Way
    from routeapp.fleet.search import plan_fleet
    from routeapp.planning.fleet.planner import TOUR_SHARE

    def solved(instance, seconds):
        deadline, (graph, tasks), depot = (
            time.monotonic() + seconds,
            posed(instance),
            instance.depot,
        )
        tour_problem = cover.Problem(graph, depot, cover.Requirements.of(tasks))
        options = cover.SolveOptions("best", TOUR_SHARE * seconds, seed, cores=cores)
        tour = cover.solve(tour_problem, options).tour.vertices(tour_problem)
        first = {vertex: step for step, vertex in reversed(list(enumerate(tour)))}
        tasks = [sorted(task, key=lambda vertex: first.get(vertex, math.inf)) for task in tasks]
        order = sorted(
            zip(tasks, instance.required, strict=True), key=lambda each: first[each[0][0]]
        )
        jobs = tuple(Job((Way(tuple(task), 0),), (edge.demand, 0)) for task, edge in order)
        capacity = instance.capacity, UNLIMITED
        truck = VehicleType(paths_of(instance, graph), depot, depot, (Tip(depot, 0),), 1, capacity)
        problem = FleetProblem(jobs, (truck,), borders=borders_of([edge for _, edge in order]))
        return plan_fleet(problem, (), Budget(deadline - time.monotonic(), seed, cores=cores))

    solved(Instance([Edge((0, 1), 1, 1)], 1, 0), seconds=1)  # Compiles, on a first run.
    began = time.monotonic()
    [planned] = solved(instance, seconds).rounds
    first = instance.vertex_count
    trips = [[int(visit.vertex) - first for visit in trip.visits] for trip in planned.trips]
    return [trips, time.monotonic() - began]


def peer(instance, seconds, seed, memory_gb):
    import pyvrp
    from pyvrp.stop import MaxRuntime

    from routeapp.runtime.progress import UNWATCHED

    graph, tasks = posed(instance)
    vertices = [instance.depot, *(vertex for task in tasks for vertex in task)]
    clients = [
        pyvrp.Client(1 + 2 * group + side, [edge.demand], required=False, group=group)
        for group, edge in enumerate(instance.required)
        for side in (0, 1)
    ]
    vehicles = 2 * sum(edge.demand for edge in instance.required) // instance.capacity + 1
    resource.setrlimit(resource.RLIMIT_DATA, (memory_gb * 2**30,) * 2)
    began = time.monotonic()
    try:
        costs, durations = np.empty((2, len(vertices), len(vertices)), dtype=np.int64)
        paths_of(instance, graph).fill([costs, durations], vertices, vertices, UNWATCHED)
        data = pyvrp.ProblemData(
            [pyvrp.Location(0, 0) for _ in vertices],
            clients,
            [pyvrp.Depot(0)],
            [pyvrp.VehicleType(vehicles, [instance.capacity])],
            [costs],
            [durations],
            [pyvrp.ClientGroup([2 * group, 2 * group + 1]) for group in range(len(tasks))],
        )
        del costs, durations
        best = pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False).best
    except MemoryError:
        return [f"over {memory_gb} GB", time.monotonic() - began]
    trips = [[each.idx for each in route if each.is_client()] for route in best.routes()]
    return [trips if best.is_feasible() else "not feasible", time.monotonic() - began]


def chosen(options):
    """The path, the best known cost and the seconds of each instance that is asked for."""
    for name, (folder, seconds) in SETS.items():
        with (options.data / folder / "best-known.csv").open() as file:
            for row in csv.DictReader(file):
                if {name, row["instance"]} & set(options.names):
                    path = next((options.data / folder).glob(f"{row['instance']}.*"))
                    yield name, path, int(row["best_known"]), options.seconds or seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("names", nargs="*", default=list(SETS))
    parser.add_argument("--seconds", type=float)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--cores", type=int, nargs="+", default=[2], help="a run for each number")
    parser.add_argument("--peer", action="store_true")
    parser.add_argument("--memory-gb", type=int, default=8, help="the most that the peer may take")
    options = parser.parse_args()
    methods = {f"routeapp, cores: {cores}": (ours, {"cores": cores}) for cores in options.cores}
    if options.peer:
        methods["plain PyVRP"] = peer, {"memory_gb": options.memory_gb}
    excesses = defaultdict(list)
    for name, path, known, seconds in chosen(options):
        instance = Instance.read(path)
        for method, (function, extras) in methods.items():
            trips, took_s, memory = apart(function, instance, seconds, options.seed, **extras)
            result = trips
            if not isinstance(trips, str):
                cost = checked_cost(instance, trips)
                excesses[name, method].append(cost / known - 1)
                result = f"{cost:,}, {cost / known - 1:+.2%}"
            show(path.stem, method, result, f"{took_s:.1f} s", memory)
    for (name, method), excess in excesses.items():
        matched = f"matched on {sum(each <= 0 for each in excess)} of {len(excess)}"
        show(
            name,
            method,
            f"mean {statistics.mean(excess):+.2%}",
            f"worst {max(excess):+.2%}",
            matched,
        )


if __name__ == "__main__":
    main()
