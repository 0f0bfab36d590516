"""The problems of the solver's benchmark, and one measured run of a method on one of them."""

import csv
import resource
import time
from dataclasses import dataclass

import numpy as np

from routeapp.cover import Digraph, Problem, Requirements, SolveOptions, solve, warm_up


@dataclass(frozen=True)
class Run:
    """`kind` is graph or atsp."""

    kind: str
    name: str
    method: str
    limit_s: float
    seed: int


def read_table(path, key):
    with path.open(encoding="utf-8") as file:
        return {row[key]: row for row in csv.DictReader(file)}


def street_graph(data, name):
    depot = int(read_table(data / "graphs" / "reference.csv", "graph")[name]["depot"])
    arcs = np.loadtxt(data / "graphs" / f"{name}.csv", delimiter=",", skiprows=1, dtype=np.int64)
    graph = Digraph(int(arcs[:, :2].max()) + 1, *arcs.T)
    return Problem(graph, depot, Requirements.of(arcs[:, :2].tolist()))


def atsp(data, name):
    text = (data / "atsp" / f"{name}.atsp").read_text(encoding="ascii")
    costs = np.array(text.split("EDGE_WEIGHT_SECTION")[1].replace("EOF", "").split(), dtype=int)
    count = round(len(costs) ** 0.5)
    graph = Digraph(count, *np.divmod(np.arange(len(costs)), count), costs)
    return Problem(graph, 0, Requirements.of([vertex] for vertex in range(count)))


def measure(data, run):
    """Call this in a process of its own, so that the peak memory is the run's."""
    problem = (street_graph if run.kind == "graph" else atsp)(data, run.name)
    figures = cover_then_pyvrp(problem, run) if run.method == "pyvrp" else ours(problem, run)
    return {**figures, "peak_mb": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024}


def ours(problem, run):
    warm_up()
    trace, began = [], time.monotonic()

    def note(tour):
        elapsed_s = round(time.monotonic() - began, 3)
        trace.append((elapsed_s, tour.cost, tour.lower_bound))

    options = SolveOptions(run.method, run.limit_s, run.seed)
    solution = solve(problem, options, lambda progress: note(progress.tour))
    note(solution.tour)
    time_s, cost, bound = trace[-1]
    figures = {"cost": cost, "bound": bound, "time_s": time_s, "unfinished": solution.unfinished}
    return {**figures, "trace": trace}


def minimum_vertex_cover(problem):
    """By HiGHS's MIP solver; its best after 5 s if it has no proof by then."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_array

    sets, count = problem.requirements, problem.graph.vertex_count
    holds = csr_array((np.ones(len(sets.members)), sets.members, sets.starts), (len(sets), count))
    result = milp(
        np.ones(count),
        integrality=1,
        bounds=Bounds(np.arange(count) == problem.root, 1),
        constraints=LinearConstraint(holds, 1),
        options={"time_limit": 5},
    )
    return np.flatnonzero(result.x > 0.5)


def nearest_first(distances):
    """Every place but the depot, which is place 0, each the nearest to the one before."""
    order, left = [0], np.arange(1, len(distances))
    while len(left):
        nearest = np.argmin(distances[order[-1], left])
        order.append(int(left[nearest]))
        left = np.delete(left, nearest)
    return order[1:]


def cover_then_pyvrp(problem, run):
    """PyVRP gets the whole limit in processor time; the cover and the distances come on top.

    From its own random start it would need minutes to untangle a tour of thousands of stops.
    """
    import pyvrp
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    began, graph = time.monotonic(), problem.graph
    stops = [problem.root, *np.setdiff1d(minimum_vertex_cover(problem), [problem.root])]
    order = np.lexsort((graph.costs, graph.heads, graph.tails))
    pairs = np.array([graph.tails, graph.heads])[:, order]
    cheapest = order[np.unique(pairs, axis=1, return_index=True)[1]]
    matrix = csr_array((graph.costs[cheapest], (graph.tails[cheapest], graph.heads[cheapest])))
    distances = dijkstra(matrix, indices=stops)[:, stops].astype(np.int64)
    model = pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in stops],
        [pyvrp.Client(place) for place in range(1, len(stops))],
        [pyvrp.Depot(0)],
        [pyvrp.VehicleType(1)],
        [distances],
        [np.zeros_like(distances)],
    )
    start = pyvrp.Solution(model, [[place - 1 for place in nearest_first(distances)]])
    deadline = time.process_time() + run.limit_s
    result = pyvrp.solve(
        model,
        lambda _cost: time.process_time() > deadline,
        run.seed,
        collect_stats=False,
        initial_solution=start,
    )
    assert result.best.is_complete()
    return {"cost": int(result.cost()), "time_s": time.monotonic() - began}
