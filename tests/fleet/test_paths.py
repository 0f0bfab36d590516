"""Tables, legs and walks, against networkx."""

from itertools import product

import numpy as np
import pytest

from routeapp.cover import Digraph
from routeapp.errors import StoppedError
from routeapp.fleet.paths import hierarchy, hubs
from routeapp.fleet.paths.cheapest import Paths, RoutingGraph
from routeapp.fleet.problem import UNLIMITED
from routeapp.runtime.progress import UNWATCHED, Watcher
from tests.fleet.towns import all_legs, town


def tangle(seed):
    """Random arcs: loops, parallel ones and free ones, and vertices that cannot be reached."""
    rng = np.random.default_rng(seed)
    tails, heads = rng.integers(40, size=(2, 90))
    graph = Digraph(40, tails, heads, rng.integers(3, size=90))
    return RoutingGraph(graph, rng.integers(4, size=90), start=0, end=0, tips=(0,))


@pytest.mark.parametrize("draw", [town, tangle])
@pytest.mark.parametrize("seed", range(5))
def test_tables_and_legs_are_the_cheapest_and_then_the_quickest(draw, seed):
    routing = draw(seed)
    paths, legs = Paths(routing), all_legs(routing)
    rng = np.random.default_rng(seed)
    sources, targets = (rng.integers(40, size=size).tolist() for size in (9, 70))
    pairs = list(product(sources, targets))
    expected = np.transpose([legs.get(pair, (UNLIMITED, UNLIMITED)) for pair in pairs]).tolist()
    table = np.empty((2, len(sources), len(targets)), dtype=np.int64)
    assert paths.fill(table, sources, targets, UNWATCHED)
    assert table.reshape(2, -1).tolist() == expected
    assert paths.legs(*np.transpose(pairs)).tolist() == expected


@pytest.mark.parametrize("seed", range(3))
def test_a_table_by_hubs_is_never_too_cheap_and_is_exact_at_sites(seed, monkeypatch):
    monkeypatch.setattr(hierarchy, "_MANY_ARCS", 0)
    monkeypatch.setattr(hierarchy, "_DENSE", 0)
    monkeypatch.setattr(hubs, "_HUBS", 40)
    routing, vertices = town(seed, side=20), list(range(400))
    legs, table = all_legs(routing), np.empty((2, 400, 400), dtype=np.int64)
    assert not Paths(routing).fill(table, vertices, vertices, UNWATCHED)
    exact = np.array([[legs[source, target][0] for target in vertices] for source in vertices])
    assert (table[0] >= exact).all()
    assert (table[0] > exact).any()
    assert table[0].sum() < 1.1 * exact.sum()
    is_exact = table[0] == exact
    assert is_exact[0].all()
    assert is_exact[:, 0].all()
    assert (table[0, routing.graph.tails, routing.graph.heads] <= routing.graph.costs).all()


def test_a_loop_is_the_cheapest_way_round_to_a_vertex():
    routing = town(0)
    graph, legs, paths = routing.graph, all_legs(routing), Paths(routing)
    leaving = np.flatnonzero(graph.tails == 27)
    least = min(graph.costs[arc] + legs[graph.heads[arc], 27][0] for arc in leaving)
    walk = paths.walk([27, 27], loops={1})
    assert paths.loop(27).cost == graph.costs[walk.arcs].sum() == least
    assert graph.tails[walk.arcs[0]] == graph.heads[walk.arcs[-1]] == 27


def test_a_walk_passes_its_vertices_at_the_least_cost():
    routing, vertices = town(0), [5, 5, 40, 63, 2]
    graph, walk = routing.graph, Paths(routing).walk(vertices)
    passed = np.append(vertices[0], graph.heads[walk.arcs])
    assert graph.tails[walk.arcs].tolist() == passed[:-1].tolist()
    assert passed[walk.arcs_before].tolist() == vertices
    legs = all_legs(routing)
    assert graph.costs[walk.arcs].sum() == legs[5, 40][0] + legs[40, 63][0] + legs[63, 2][0]


def test_building_the_hierarchy_can_be_stopped():
    with pytest.raises(StoppedError):
        Paths(town(0)).fill([np.empty((1, 1))], [0], [1], Watcher(should_stop=lambda: True))
