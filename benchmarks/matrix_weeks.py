"""What the benchmarks of the fleet's search share: tables as distances, the peer, and the report.

A route is a list of places from the depot, which is place 0, back to it.
"""

import argparse
import csv
import statistics
import time
from collections import defaultdict
from pathlib import Path

import numpy as np

from benchmarks.routes import show


class Tables:
    """Distances from a matrix of costs and one of durations."""

    def __init__(self, costs, durations):
        self.tables = np.array([costs, durations], dtype=np.int64)

    def leg(self, source, target):
        from routeapp.fleet.problem import Leg

        return Leg(self.tables.item(0, source, target), self.tables.item(1, source, target))

    def legs(self, sources, targets):
        return self.tables[:, sources, targets]

    def fill(self, matrices, sources, targets, watcher):
        for matrix, table in zip(matrices, self.tables, strict=False):
            matrix[:] = table[sources][:, targets]
        return True


def nearest_borders(costs, places, neighbours=5):
    """Between each of the places and its nearest others."""
    from routeapp.fleet.problem import Borders

    apart = costs[np.ix_(places, places)].astype(float)
    np.fill_diagonal(apart, np.inf)
    nearest = np.argsort(apart, axis=1)[:, :neighbours]
    pairs = np.column_stack([np.repeat(np.arange(len(places)), neighbours), nearest.ravel()])
    first, second = np.unique(np.sort(pairs), axis=0).T
    return Borders(first, second, np.full(len(first), 1 / neighbours))


def in_tour_order(costs, places):
    """From the depot, always to the nearest place that is left."""
    left, order = list(places), [0]
    while left:
        order.append(left.pop(int(costs[order[-1], left].argmin())))
    return order[1:]


def planned_routes(week, seconds, seed):
    """The day and the route of each workday, and the seconds that the search took."""
    from routeapp.fleet.budget import Budget
    from routeapp.fleet.search import plan_fleet
    from routeapp.fleet.warmup import KERNELS

    KERNELS.wait(lambda: False)
    began, routes = time.monotonic(), []
    for slot, trips in plan_fleet(week, (), Budget(seconds, seed)).rounds:
        places = [[*(visit.vertex for visit in trip.visits), trip.tip] for trip in trips]
        routes.append(
            (slot.days.bit_length() - 1, [0, *(place for trip in places for place in trip), 0])
        )
    return routes, time.monotonic() - began


def peer_routes(costs, durations, tips, clients, vehicles, seconds, seed):
    """By plain PyVRP, with the tips as reload depots, and a way home that leads past a tip.

    `tips` and `clients` give PyVRP's options for each place, and `vehicles` those of its one type.
    """
    import pyvrp
    from pyvrp.stop import MaxRuntime

    places, home = [0, *tips, *clients], len(costs)
    by_tip = np.array([costs[:, tip] + costs[tip, 0] for tip in tips])
    last_tips = np.array(list(tips))[by_tip.argmin(axis=0)]
    tipping = np.array([tips[tip].get("service_duration", 0) for tip in last_tips])
    matrices = []
    for table, standing in ((costs, 0), (durations, tipping)):
        matrix = np.pad(table, (0, 1))
        matrix[:home, home] = table[np.arange(home), last_tips] + standing + table[last_tips, 0]
        matrix[0, home] = 0
        matrices.append([matrix])
    depots = [pyvrp.Depot(0), *(pyvrp.Depot(tip, **tips[tip]) for tip in tips), pyvrp.Depot(home)]
    reloads = list(range(1, len(tips) + 1))
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in range(home + 1)],
        [pyvrp.Client(place, **options) for place, options in clients.items()],
        depots,
        [pyvrp.VehicleType(end_depot=len(depots) - 1, reload_depots=reloads, **vehicles)],
        *matrices,
    )
    routes = []
    for route in pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False).best.routes():
        *order, _home = route
        visited = [places[each.idx + (1 + len(tips)) * each.is_client()] for each in order]
        last_tip = [] if visited[-1] in tips else [int(last_tips[visited[-1]])]
        routes.append([*visited, *last_tip, 0])
    return routes


def report(description, folder, seconds, results):
    """Print a row for each instance and method, and each method's mean.

    `results` takes an instance's row of best-known.csv, its folder and the options. For each method
    it gives the name, the value, the best known value, the rules that are broken, and remarks.
    """
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path)
    parser.add_argument("names", nargs="*", help="all, if none is given")
    parser.add_argument("--seconds", type=float, default=seconds)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--peer", action="store_true")
    options = parser.parse_args()
    with (options.data / folder / "best-known.csv").open() as file:
        rows = {row["instance"]: row for row in csv.DictReader(file)}
    if unknown := set(options.names) - set(rows):
        parser.error(f"there is no instance {', '.join(sorted(unknown))}")
    outcomes = defaultdict(list)
    for name in options.names or rows:
        for method, value, known, broken, *remarks in results(
            rows[name], options.data / folder, options
        ):
            outcomes[method].append((value / known - 1, not broken))
            rules = f"breaks: {', '.join(sorted(broken))}" if broken else "every rule kept"
            show(name, method, f"{value:,.1f}", f"{value / known - 1:+.2%}", rules, *remarks)
    for method, each in outcomes.items():
        excesses, kept = zip(*each, strict=True)
        mean, worst = f"mean {statistics.mean(excesses):+.2%}", f"worst {max(excesses):+.2%}"
        show("all", method, mean, worst, f"every rule kept on {sum(kept)} of {len(kept)}")
