"""Small random maps under every rule, against exhaustive search."""

import random
from dataclasses import replace
from itertools import pairwise

import networkx as nx
import pytest

from routeapp.planning.planner import plan
from routeapp.streets.geo import LatLon
from tests.maps import grid
from tests.planning.helpers import project_of
from tests.planning.oracle import Oracle

AT_POINTS = 25
"""From this seed on, the depot and the pin are put anywhere, and so stand in mid-street."""
PLAIN = 35
"""From this one on, the map has awkward places."""
WITH_HOURS = {"hgv:conditional": "no @ (07:00-19:00)"}


def random_case(seed, rule):
    rng = random.Random(f"{rule} {seed}")
    sketch = grid(3, 2 if rule == "both-sides" else 3)
    for name, (x, y) in sketch.points.items():
        sketch.points[name] = x + rng.uniform(-15, 15), y + rng.uniform(-15, 15)
    kept = rng.sample(list(sketch.ways), min(len(sketch.ways), rng.randint(6, 10)))
    sketch.ways, way_of = {}, {}
    for names in kept:
        a, b = rng.sample(names.split(), 2)
        way_of[a, b] = way_of[b, a] = f"{a} {b}"
        sketch.way(
            f"{a} {b}", rng.choices([{}, {"oneway": "yes"}, {"maxweight": 7}], [12, 4, 1])[0]
        )
    bans = []
    for _ in range(rng.randint(0, 4)):
        points = list(rng.choice(list(way_of)))
        for _ in range(rng.randint(1, 2)):
            points += rng.choices([b for a, b in way_of if a == points[-1]])
        ways = [way_of[hop] for hop in pairwise(points)]
        against = any("oneway" in sketch.ways.get(f"{b} {a}", {}) for a, b in pairwise(points))
        if not against and (len(ways) == 2 or len(set(ways)) == 3):
            only = rng.random() < 0.3
            via = points[1] if len(ways) == 2 else ways[1:2]
            sketch.restrict("only_straight_on" if only else "no_left_turn", ways[0], via, ways[-1])
            bans.append((only, tuple(points)))
    settings = {
        "collect": "corner" if rule == "walk" else rule,
        "max_walk_m": rng.uniform(45, 160) if rule == "walk" else None,
        "turns": rng.choices(["legal", "free"], [4, 1])[0],
        "u_turn_penalty_m": rng.choice([0, 120, 700]),
        "forbid_u_turns": rng.random() < 0.4,
    }
    depot, pin = rng.choices(sorted({a for a, _ in way_of}), k=2)
    if seed >= PLAIN:
        add_awkward_places(sketch, rng)
        settings |= {"max_reverse_m": rng.choice([20, 130]), "destination_penalty_m": 0}
    project = project_of(sketch, depot, pinned=pin * (seed % 3 == 0), **settings)
    if AT_POINTS <= seed < PLAIN:
        depot, pin = (anywhere(sketch, rng) for _ in range(2))
        project = replace(project, depot=depot, pinned_stops=(pin,) * (seed % 2))
    return sketch, bans, project


def anywhere(sketch, rng):
    a, b = (sketch.at(point) for point in rng.sample(list(sketch.points), 2))
    share = rng.random()
    return LatLon(a.lat + share * (b.lat - a.lat), a.lon + share * (b.lon - a.lon))


def add_awkward_places(sketch, rng):
    """Narrow roads, roads with hours, turning circles, and roads that leave the map."""
    for tags in sketch.ways.values():
        tags.update(rng.choices([{}, {"width": 3}, WITH_HOURS], [3, 3, 1])[0])
    for point in sorted({point for names in sketch.ways for point in names.split()}):
        if (luck := rng.random()) < 0.12:
            sketch.node(point, highway="turning_circle")
        elif luck < 0.3:
            sketch.way(f"{point} gone")


def possible_requirements(oracle, depot):
    """Those that can be done, each by itself; and the streets that can be served."""
    requirements, servable = [{pin} for pin in oracle.pins], set()
    for index, street in enumerate(oracle.streets):
        asked = oracle.requirements(street)
        possible = [
            requirement
            for requirement in asked
            if oracle.cheapest(depot, [requirement]) is not None
        ]
        if possible == asked:
            servable.add(index)
        else:
            possible = [
                requirement
                for requirement in possible
                if not isinstance(next(iter(requirement)), str)
            ]
        requirements += possible
    return requirements, servable


@pytest.mark.parametrize("rule", ["corner", "walk", "kerbside", "both-sides"])
@pytest.mark.parametrize("seed", range(48))
def test_the_route_is_the_cheapest_legal_one(rule, seed):
    sketch, bans, project = random_case(seed, rule)
    route = plan(project)
    oracle = Oracle.for_route(sketch, bans, route)
    walk = oracle.walk_of(route)
    oracle.expect(
        [requirement for street in oracle.streets for requirement in oracle.requirements(street)]
    )
    oracle.last_resorts = True
    requirements, servable = possible_requirements(oracle, walk[0])
    least = oracle.cheapest(walk[0], requirements)
    oracle.last_resorts = False
    optimum = oracle.cheapest(walk[0], requirements)

    oracle.last_resorts = optimum is None
    turns = [oracle.turn_cost(walk[:n], walk[n]) for n in range(1, len(walk))]
    waived = oracle.waived([walk])
    assert route.cost == pytest.approx(oracle.metres(walk) + sum(turns) - waived, abs=0.2)
    if least is None:  # Each can be served, but bans at the depot allow no one lap for all.
        assert route.covered <= servable
        return
    assert route.covered == servable
    if optimum is None:  # It takes some last resort, and there may be a choice of them.
        assert route.cost >= least - waived - 0.2
        return
    optimum -= waived
    assert route.cost == pytest.approx(optimum, abs=0.2)
    assert (route.lower_bound or 0) <= optimum + 0.2

    paper = plan(replace(project, settings=replace(project.settings, method="paper")))
    assert (paper.lower_bound or 0) - 0.2 <= optimum <= paper.cost + 0.2


@pytest.mark.parametrize("seed", range(5))
def test_both_sides_with_free_turns_is_the_directed_postman_tour(seed):
    rng, sketch = random.Random(seed), grid(6, 6)
    for names, tags in sketch.ways.items():
        inner = not any(point[0] in "af" or point[1] in "16" for point in names.split())
        if inner and names[0] == names[3]:
            tags["oneway"] = rng.choice(["yes", "-1", "no"])
    heights = {point: rng.uniform(0, 8) for point in sketch.points}
    route = plan(project_of(sketch, "c3", heights=heights, collect="both-sides", turns="free"))

    roads = nx.DiGraph()
    for names, tags in sketch.ways.items():
        a, b = names.split()
        hops = {"yes": [(a, b)], "-1": [(b, a)]}.get(tags.get("oneway"), [(a, b), (b, a)])
        for u, v in hops:
            cost_m = sketch.at(u).distance_m(sketch.at(v)) + 20 * max(heights[v] - heights[u], 0)
            roads.add_edge(u, v, weight=round(100 * cost_m))
    for point in roads:
        roads.nodes[point]["demand"] = roads.out_degree(point) - roads.in_degree(point)
    optimum_m = (roads.size("weight") + nx.min_cost_flow_cost(roads)) / 100
    assert (route.cost, route.optimal) == (pytest.approx(optimum_m, abs=0.1), True)
