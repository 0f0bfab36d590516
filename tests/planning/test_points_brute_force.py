"""Points on small random maps, against exhaustive search over routes and over sets of stops."""

import math
import random
from dataclasses import replace
from itertools import combinations, pairwise

import networkx as nx
import pytest

from routeapp.driving.points import candidates
from routeapp.planning.planner import plan
from tests.planning.helpers import points_at
from tests.planning.oracle import Oracle
from tests.planning.test_brute_force import random_case

HALT_M = 5 * 30 / 3.6
SET_BACK_M = 4


def case(seed, rule, **settings):
    """Five points, each just beside the middle part of a hop that the truck may drive."""
    sketch, bans, project = random_case(seed, "corner")
    rng, beside = random.Random(seed), []
    hops = [names.split() for names, tags in sketch.ways.items() if "maxweight" not in tags]
    for a, b in rng.choices(hops, k=5):
        (ax, ay), (bx, by), share = sketch.points[a], sketch.points[b], rng.uniform(0.2, 0.8)
        left = rng.choice([1, -1]) * SET_BACK_M / math.dist((ax, ay), (bx, by))
        place = ax + share * (bx - ax) - left * (by - ay), ay + share * (by - ay) + left * (bx - ax)
        beside.append((a, b, share, left > 0, place))
    settings = replace(project.settings, collect=rule, forbid_u_turns=False, **settings)
    points = points_at(*(place for *_, place in beside))
    return sketch, bans, beside, replace(project, settings=settings, points=points, pinned_stops=())


def on_the_map(sketch, route):
    return "·" not in sketch.spell_positions(route.project.network, [route.depot])


@pytest.mark.parametrize("rule", ["kerbside", "both-sides"])
@pytest.mark.parametrize("seed", range(20))
def test_at_the_kerb(rule, seed):
    sketch, bans, beside, project = case(seed, rule, u_turn_penalty_m=0, turns="legal")
    route = plan(project)
    oracle = Oracle.for_route(sketch, bans, route)
    depot, requirements = oracle.walk_of(route)[0], {}
    if not on_the_map(sketch, route):
        pytest.skip("the depot divides a hop")
    for row, (a, b, _, is_left, _) in enumerate(beside):
        hops = {hop for hop in ((a, b), (b, a)) if oracle.roads.has_edge(*hop)}
        if rule == "both-sides" and len(hops) == 2:
            hops = {(b, a) if is_left else (a, b)}
        if oracle.cheapest(depot, [hops]) is not None:
            requirements[row] = hops
    optimum = oracle.cheapest(depot, list(requirements.values()))
    served = {lift.point for lift in route.lifts}
    if optimum is None:
        assert served <= requirements.keys()
        return
    assert served == requirements.keys()
    assert route.length_m == pytest.approx(optimum, abs=0.2)


@pytest.mark.parametrize("seed", range(25))
def test_with_a_walk(seed, monkeypatch):
    """With candidates at junctions only, so that the oracle can try every set of stops."""
    monkeypatch.setattr(candidates, "SPACING_M", 1e6)
    monkeypatch.setattr(candidates, "_LEAST_SPACING_M", 1e6)
    limit_m = random.Random(seed).uniform(150, 260)
    sketch, bans, beside, project = case(seed, "corner", max_walk_m=limit_m)
    route = plan(project)
    oracle = Oracle.for_route(sketch, bans, route)
    walk, paths = oracle.walk_of(route), nx.Graph()
    for a, b in map(str.split, sketch.ways):
        paths.add_edge(a, b, weight=sketch.length_m(f"{a} {b}"))
    far_m = dict(nx.all_pairs_dijkstra_path_length(paths))
    ends = {s[end] for s in oracle.streets for end in (0, -1) if any(
        oracle.roads.has_edge(a, b) or oracle.roads.has_edge(b, a) for a, b in pairwise(s)
    )}  # fmt: skip

    def walk_m(row, stop):
        a, b, share, *_ = beside[row]
        hop_m = paths[a][b]["weight"]
        by_ends = ((a, share * hop_m), (b, (1 - share) * hop_m))
        return SET_BACK_M + min(
            to_end_m + far_m[end].get(stop, math.inf) for end, to_end_m in by_ends
        )

    in_range = [{stop for stop in ends if walk_m(row, stop) <= limit_m} for row in range(5)]
    if not all(in_range):
        pytest.skip("a point has a stop of its own, which is no junction")
    reachable = {stop for stop in ends if oracle.cheapest(walk[0], [{stop}]) is not None}
    servable = {row for row in range(5) if in_range[row] & reachable}
    assert {lift.point for lift in route.lifts} == servable
    costs = [
        driving_m + HALT_M * count
        for count in range(len(servable) + 1)
        for stops in combinations(sorted(reachable), count)
        if all(in_range[row] & set(stops) for row in servable)
        if (driving_m := oracle.cheapest(walk[0], [{stop} for stop in stops])) is not None
    ]
    assert route.cost == pytest.approx(min(costs), abs=0.2)
    assert (route.lower_bound or 0) <= min(costs) + 0.2
    stops = sketch.spell_positions(project.network, [stop.position for stop in route.stops]).split()
    for lift in route.lifts:
        assert lift.walk_m == pytest.approx(
            min(walk_m(lift.point, each) for each in stops), abs=0.3
        )
