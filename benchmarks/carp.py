"""Capacitated arc-routing instances, through the code that plans a fleet.

    python -m benchmarks.carp DATA [eglese | large | NAME ...] [--seconds S] [--cores N ...]
        [--peer] [--against CHECKOUT]

Eglese's get 30 s each, and the large ones 60 s. Each run is a process of its own, and its trips are
checked and priced here, on the instance's own graph. The peer is plain PyVRP with client groups, on
the one core that it can use. Its tables are made before its clock starts.
"""

import argparse
import csv
import re
import resource
import statistics
import time
from collections import defaultdict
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
    """As a roadmap and work. Each service is a vertex in the middle of one direction of an edge."""
    from routeapp.cover import Digraph
    from routeapp.fleet import problem

    count, arcs, tasks = instance.vertex_count, [], []
    for (u, v), cost, demand in instance.edges:
        if demand is None:
            arcs += [(u, v, cost), (v, u, cost)]
        else:
            arcs += [(u, count, cost), (count, v, 0), (v, count + 1, cost), (count + 1, u, 0)]
            tasks.append(problem.Task((count, count + 1), demand, 0))
            count += 2
    kind = getattr(problem, "Roadmap", None) or problem.Site  # Its name in version 1.
    graph, depot = Digraph(count, *np.array(arcs).T), instance.depot
    roadmap = kind(graph, np.zeros(len(arcs), int), depot, depot, (depot,))
    return roadmap, problem.Work(tuple(tasks), instance.capacity)


def ours(instance, seconds, seed, **cores):
    from routeapp import cover
    from routeapp.fleet.cutting import cut, in_tour_order
    from routeapp.fleet.improving import TOUR_SHARE, Budget, improve
    from routeapp.fleet.paths import Paths

    def solved(roadmap, work, seconds):
        deadline, paths = time.monotonic() + seconds, Paths(roadmap)
        sets = cover.Requirements.of(task.options for task in work.tasks)
        problem = cover.Problem(roadmap.graph, roadmap.start, sets)
        options = cover.SolveOptions("best", TOUR_SHARE * seconds, seed, **cores)
        tour = cover.solve(problem, options).tour
        start = cut(paths, work, in_tour_order(work, list(tour.vertices(problem))), work.shift)
        return improve(paths, work, start, Budget(deadline - time.monotonic(), seed, **cores))

    solved(*posed(Instance([Edge((0, 1), 1, 1)], 1, 0)), seconds=1)  # Compiles, on a first run.
    began = time.monotonic()
    [schedule] = solved(*posed(instance), seconds)
    first = instance.vertex_count
    trips = [[int(visit.vertex) - first for visit in trip.visits] for trip in schedule]
    return [trips, time.monotonic() - began]


def peer(instance, seconds, seed, memory_gb):
    import pyvrp
    from pyvrp.stop import MaxRuntime

    from routeapp.fleet.paths import Paths

    roadmap, work = posed(instance)
    vertices = [roadmap.start, *(vertex for task in work.tasks for vertex in task.options)]
    clients = [
        pyvrp.Client(1 + 2 * group + side, [task.load], required=False, group=group)
        for group, task in enumerate(work.tasks)
        for side in (0, 1)
    ]
    vehicles = 2 * sum(task.load for task in work.tasks) // work.capacity + 1
    hierarchy = Paths(roadmap).hierarchy()
    resource.setrlimit(resource.RLIMIT_DATA, (memory_gb * 2**30,) * 2)
    began = time.monotonic()
    try:
        costs, durations = hierarchy.table(vertices, vertices)
        data = pyvrp.ProblemData(
            [pyvrp.Location(0, 0) for _ in vertices],
            clients,
            [pyvrp.Depot(0)],
            [pyvrp.VehicleType(vehicles, [work.capacity])],
            [costs],
            [durations],
            [pyvrp.ClientGroup([2 * group, 2 * group + 1]) for group in range(len(work.tasks))],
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
    parser.add_argument("--against", type=Path, help="a checkout of another commit, to run beside")
    options = parser.parse_args()
    methods = {f"routeapp, cores: {cores}": (ours, {"cores": cores}) for cores in options.cores}
    if options.against:
        methods["the other checkout"] = ours, {"checkout": str(options.against)}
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
