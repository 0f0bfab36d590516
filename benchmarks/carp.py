"""Eglese's capacitated arc-routing instances, through the code that plans a fleet.

    python -m benchmarks.carp DATA [--seconds 30] [--peer] [NAME ...]

The peer is plain PyVRP with client groups, given the same time on one core.
"""

import argparse
import csv
import re
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from routeapp import cover
from routeapp.fleet.cutting import cut, in_tour_order
from routeapp.fleet.improving import TOUR_SHARE, Budget, improve
from routeapp.fleet.measuring import measure, visits_of
from routeapp.fleet.paths import Paths
from routeapp.fleet.problem import Roadmap, Task, Work


def read_instance(path):
    """An edge with a demand gets a vertex in the middle of each of its directions."""
    text = path.read_text(encoding="latin-1")
    count, capacity, depot = (
        int(re.search(rf"{key}\s*:\s*(\d+)", text)[1])
        for key in ("VERTICES", "CAPACIDAD", "DEPOSITO")
    )
    count, arcs, tasks = count + 1, [], []
    for *numbers, demand in re.findall(
        r"\(\s*(\d+),\s*(\d+)\)\s*coste\s*(\d+)(?: +demanda\s*(\d+))?", text
    ):
        u, v, cost = map(int, numbers)
        if demand:
            arcs += [(u, count, cost), (count, v, 0), (v, count + 1, cost), (count + 1, u, 0)]
            tasks.append(Task((count, count + 1), int(demand), 0))
            count += 2
        else:
            arcs += [(u, v, cost), (v, u, cost)]
    graph = cover.Digraph(count, *np.array(arcs).T)
    return Roadmap(graph, np.zeros(len(arcs), int), depot, depot, (depot,)), Work(
        tuple(tasks), capacity
    )


def ours(roadmap, work, seconds, seed):
    began, paths = time.monotonic(), Paths(roadmap)
    sets = cover.Requirements.of(task.options for task in work.tasks)
    problem = cover.Problem(roadmap.graph, roadmap.start, sets)
    tour = cover.solve(problem, cover.SolveOptions("best", TOUR_SHARE * seconds, seed)).tour
    start = cut(paths, work, in_tour_order(work, list(tour.vertices(problem))), work.shift)
    plan = improve(paths, work, start, Budget(seconds - (time.monotonic() - began), seed))
    assert sorted(visit.task for visit in visits_of(plan)) == list(range(len(work.tasks)))
    for trip in plan[0]:
        assert sum(work.tasks[visit.task].load for visit in trip.visits) <= work.capacity
    return [sum(shift.cost for shift in measure(paths, work, each)) for each in (start, plan)]


def peer(roadmap, work, seconds, seed):
    vertices = [roadmap.start, *(vertex for task in work.tasks for vertex in task.options)]
    costs, durations = Paths(roadmap).table(vertices, vertices)
    clients = [
        pyvrp.Client(1 + 2 * group + side, [task.load], required=False, group=group)
        for group, task in enumerate(work.tasks)
        for side in (0, 1)
    ]
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in vertices],
        clients,
        [pyvrp.Depot(0)],
        [pyvrp.VehicleType(len(work.tasks), [work.capacity])],
        [costs],
        [durations],
        [pyvrp.ClientGroup([2 * group, 2 * group + 1]) for group in range(len(work.tasks))],
    )
    return pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False).cost()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--peer", action="store_true")
    options = parser.parse_args()
    with (options.data / "carp" / "best-known.csv").open() as file:
        known = {row["instance"]: int(row["best_known"]) for row in csv.DictReader(file)}
    instances = {
        n: read_instance(options.data / "carp" / f"{n}.dat") for n in options.names or known
    }
    cover.warm_up()
    results = {"tour cut into trips": {}, "routeapp": {}}
    for name, instance in instances.items():
        began = time.monotonic()
        costs = ours(*instance, options.seconds, options.seed)
        results["tour cut into trips"][name], results["routeapp"][name] = costs
        print(name, known[name], *costs, f"{time.monotonic() - began:.1f} s", flush=True)
    if options.peer:
        with ThreadPoolExecutor(2) as pool:
            costs = pool.map(
                lambda each: peer(*each, options.seconds, options.seed), instances.values()
            )
            results["plain PyVRP"] = dict(zip(instances, costs, strict=True))
    for method, costs in results.items():
        excess = [100 * (cost / known[name] - 1) for name, cost in costs.items()]
        print(
            f"{method}: mean {statistics.mean(excess):.2f}% above the best known, worst "
            f"{max(excess):.2f}%, matched on {sum(each <= 0 for each in excess)} of {len(excess)}"
        )


if __name__ == "__main__":
    main()
