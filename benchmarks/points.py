"""Planning for porto-alegre's addresses: reading, placing, the first route, the gap, and a peer.

    python -m benchmarks.points DATA [SECTION ...] [--seconds 60] [--seeds 0]

The peer chooses the fewest stops first (set cover by HiGHS), and then tours them with PyVRP.
The same stops are also toured by routeapp's solver, to tell the choice of stops from the touring.
"""

import argparse
import json
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from pathlib import Path

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from benchmarks.routes import apart, compiled, show
from routeapp import cover
from routeapp.api import Project, Settings, load_map, plan
from routeapp.demand.points import point_demand_of
from routeapp.formats.reading.points.conversion import read_points
from routeapp.planning.tour.formulation import formulate
from routeapp.planning.tour.serving import serve
from routeapp.route.evaluate import Evaluator
from routeapp.route.itinerary import Itinerary
from routeapp.streets.surroundings.read import read_surroundings

SECTIONS = ("read", "plan", "peer")
MAP, ADDRESSES = "maps/porto-alegre.osm.pbf", "points/porto-alegre-addresses.geojson"
SCATTER_DEG = 1e-4
"""About 10 m: how far the copies of an address lie from it."""
COVER_SHARE = 0.25
"""Of the peer's time, at most. HiGHS leaves the rest, and what it does not need, to PyVRP."""


def write_copies(source, path, times):
    features, rng = (
        json.loads(source.read_text(encoding="utf-8"))["features"],
        np.random.default_rng(0),
    )
    copies = []
    for feature in features * times:
        moved = feature["geometry"]["coordinates"] + rng.normal(0, SCATTER_DEG, 2)
        copies.append(feature | {"geometry": {"type": "Point", "coordinates": moved.tolist()}})
    path.write_text(json.dumps({"type": "FeatureCollection", "features": copies}), encoding="utf-8")
    return []


def with_addresses(network, data, addresses, **settings):
    surroundings = read_surroundings(data / MAP)
    points, _ = read_points(addresses, network, surroundings)
    return Project(network, settings=Settings(**settings), points=points, surroundings=surroundings)


def read_and_place(data, addresses):
    """The map is open. Its footpaths and rivers are read too, as they are for a first list."""
    network = load_map(data / MAP)
    began = time.monotonic()
    demand = point_demand_of(with_addresses(network, data, addresses))
    return [f"{len(demand):,} points", f"{time.monotonic() - began:.1f} s"]


def read_by_geopandas(data, addresses):
    """The peer reads the list and joins each point to the nearest street, with no rules."""
    import geopandas
    import shapely

    network = load_map(data / MAP)
    shapes = network.streets.shapes
    lines = geopandas.GeoDataFrame(
        geometry=shapely.linestrings(network.xy[shapes.nodes], indices=shapes.street)
    )
    began = time.monotonic()
    places = geopandas.read_file(addresses).geometry
    xy = network.plane.xy(places.y.to_numpy(), places.x.to_numpy())
    geopandas.GeoDataFrame(geometry=shapely.points(xy)).sjoin_nearest(lines)
    return [f"{len(places):,} points", f"{time.monotonic() - began:.1f} s"]


def figures(route):
    return [
        f"{route.points_served:,} served",
        f"{route.length_m / 1000:,.1f} km",
        f"{len(route.stops):,} stops",
        f"cost {route.cost / 1000:,.1f} km",
    ]


def planned(data, **settings):
    project = with_addresses(load_map(data / MAP), data, data / ADDRESSES, **settings)
    began, seen = time.monotonic(), []
    route = plan(project, lambda progress: progress.route and seen.append(time.monotonic()))
    took = f"{time.monotonic() - began:.1f} s"
    # At the kerb every route makes the same halts, whose price would flatter the gap.
    slack = f"{(route.cost - route.lower_bound) / route.length_m:.2%} of the distance"
    return [*figures(route), f"gap {route.gap:.2%}", slack, f"first {seen[0] - began:.1f} s", took]


def fewest_stops(stop_sets, seconds):
    nodes = np.array(sorted(set().union(*stop_sets)))
    rows = np.repeat(np.arange(len(stop_sets)), [len(each) for each in stop_sets])
    columns = np.searchsorted(nodes, [node for each in stop_sets for node in each])
    ones = np.ones(len(nodes))
    result = milp(
        ones,
        integrality=ones,
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(csr_array((np.ones(len(rows)), (rows, columns))), lb=1),
        options={"time_limit": seconds},
    )
    return nodes[result.x > 0.5].tolist()


def in_order(costs, groups, seconds, seed):
    """The order of the table's rows. Row 0 is the depot, and one row of each group is visited."""
    clients = [
        pyvrp.Client(row, required=False, group=number)
        for number, group in enumerate(groups)
        for row in group
    ]
    problem = pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in costs],
        clients,
        [pyvrp.Depot(0)],
        [pyvrp.VehicleType(1)],
        [costs],
        [np.zeros_like(costs)],
        [pyvrp.ClientGroup([row - 1 for row in group]) for group in groups],
    )
    result = pyvrp.solve(problem, MaxRuntime(seconds), seed, collect_stats=False)
    (tour,) = result.best.routes()
    return result.cost(), [visit.idx + 1 for visit in tour if visit.is_client()]


def edges_through(digraph, graph, vertices):
    pairs = zip(digraph.tails.tolist(), digraph.heads.tolist(), strict=True)
    edge_of, edges = {pair: edge for edge, pair in enumerate(pairs)}, []
    for source, target in pairwise(vertices):
        before = dijkstra(graph, indices=source, return_predecessors=True)[1]
        path = [target]
        while path[-1] != source:
            path.append(int(before[path[-1]]))
        edges += [edge_of[pair] for pair in pairwise(reversed(path))]
    return np.array(edges)


def toured_by_pyvrp(model, choices, seconds, seed):
    """The table of costs is not timed. Two seeds run on the two cores, and the better is taken."""
    vertices, groups = [model.root], []
    for each in choices:
        groups.append(range(len(vertices), len(vertices) + len(each)))
        vertices += each
    digraph = model.toll.tolled()
    graph = csr_array((digraph.costs + 1e-6, (digraph.tails, digraph.heads)))
    costs = np.array([dijkstra(graph, indices=v)[vertices] for v in vertices]).astype(np.int64)
    seeds = 2 * seed, 2 * seed + 1
    with ThreadPoolExecutor(2) as pool:
        _, order = min(pool.map(lambda each: in_order(costs, groups, seconds, each), seeds))
    return edges_through(digraph, graph, [vertices[row] for row in (0, *order, 0)])


def toured_by_routeapp(model, choices, seconds, seed):
    problem = cover.Problem(model.toll.tolled(), model.root, cover.Requirements.of(choices))
    return cover.solve(problem, cover.SolveOptions("best", seconds, seed)).tour.arcs


def stops_first(data, toured, seconds, seed):
    """On routeapp's own candidates and turn graph, untimed; priced and checked as any route is."""
    formulation = formulate(with_addresses(load_map(data / MAP), data, data / ADDRESSES))
    model, began = formulation.model, time.monotonic()
    stops = fewest_stops(formulation.halts.stop_sets, COVER_SHARE * seconds)
    choosing_s = time.monotonic() - began
    choices = [model.members.at(node) for node in stops]
    choices += [model.members.of(requirement) for requirement in model.point_reach.passes]
    edges = toured(model, choices, seconds - choosing_s, seed)
    arcs = formulation.arcs_of(model.toll.mend(edges, formulation.passing))
    driven = serve(model, arcs, set(stops)).as_round(model)
    evaluation = Evaluator(model).evaluate(Itinerary(model.depot, [driven]))
    assert not evaluation.violations, evaluation.violations
    return [*figures(evaluation.route), f"HiGHS took {choosing_s:.1f} s"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("sections", nargs="*", default=SECTIONS)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seeds", type=int, nargs="+", default=[0])
    options = parser.parse_args()
    data, seconds = options.data, options.seconds
    apart(compiled)
    if "read" in options.sections:
        with tempfile.TemporaryDirectory() as folder:
            apart(write_copies, data / ADDRESSES, tenfold := Path(folder) / "tenfold.geojson", 10)
            for addresses in (data / ADDRESSES, tenfold):
                show("routeapp", *apart(read_and_place, data, addresses))
                show("geopandas", *apart(read_by_geopandas, data, addresses))
    for seed in options.seeds:
        if "plan" in options.sections:
            for collect in ("kerbside", "corner"):
                row = apart(planned, data, collect=collect, time_limit_s=seconds, seed=seed)
                show(collect, f"seed {seed}", *row)
        if "peer" in options.sections:
            for toured in (toured_by_pyvrp, toured_by_routeapp):
                row = apart(stops_first, data, toured, seconds, seed)
                show(f"fewest stops, {toured.__name__}", f"seed {seed}", *row)


if __name__ == "__main__":
    main()
