"""Tables, legs and walks, against networkx."""

from itertools import product

import numpy as np
import pytest

from routeapp.cover import Digraph
from routeapp.errors import StoppedError
from routeapp.fleet.paths import Paths
from routeapp.fleet.problem import UNLIMITED, Roadmap
from routeapp.progress import Watcher
from tests.fleet.towns import all_legs, town


def tangle(seed):
    """Random arcs: loops, parallel ones and free ones, and vertices that cannot be reached."""
    rng = np.random.default_rng(seed)
    tails, heads = rng.integers(40, size=(2, 90))
    graph = Digraph(40, tails, heads, rng.integers(3, size=90))
    return Roadmap(graph, rng.integers(4, size=90), start=0, end=0, tips=(0,))


@pytest.mark.parametrize("draw", [town, tangle])
@pytest.mark.parametrize("seed", range(5))
def test_tables_and_legs_are_the_cheapest_and_then_the_quickest(draw, seed):
    roadmap = draw(seed)
    paths, legs = Paths(roadmap), all_legs(roadmap)
    rng = np.random.default_rng(seed)
    sources, targets = (rng.integers(40, size=size).tolist() for size in (9, 70))
    pairs = list(product(sources, targets))
    expected = np.transpose([legs.get(pair, (UNLIMITED, UNLIMITED)) for pair in pairs]).tolist()
    assert paths.hierarchy().table(sources, targets).reshape(2, -1).tolist() == expected
    assert paths.legs(*np.transpose(pairs)).tolist() == expected


def test_a_walk_passes_its_vertices_at_the_least_cost():
    roadmap, vertices = town(0), [5, 5, 40, 63, 2]
    graph, walk = roadmap.graph, Paths(roadmap).walk(vertices)
    passed = np.append(vertices[0], graph.heads[walk.arcs])
    assert graph.tails[walk.arcs].tolist() == passed[:-1].tolist()
    assert passed[walk.arcs_before].tolist() == vertices
    legs = all_legs(roadmap)
    assert graph.costs[walk.arcs].sum() == legs[5, 40][0] + legs[40, 63][0] + legs[63, 2][0]


def test_building_the_hierarchy_can_be_stopped():
    with pytest.raises(StoppedError):
        Paths(town(0)).hierarchy(Watcher(should_stop=lambda: True))
