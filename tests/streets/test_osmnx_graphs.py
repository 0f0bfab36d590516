import networkx as nx
import osmnx
import pytest

from routeapp import api
from routeapp.project.road_rules import road_rules_of
from tests.maps import Sketch, grid


def streets_of(network):
    """By id: the name, the length, and how much a truck may drive in each direction."""
    links = network.streets.links
    drivable = road_rules_of(api.Project(network), links).drivable
    open_m = [links.per_street(links.length_m * column).round(1) for column in drivable.T]
    return {
        street.id: (street.name, round(street.length_m, 1), *(m[street.index] for m in open_m))
        for street in network.streets
    }


def test_a_network_comes_back_from_its_graph():
    network = api.load_sample()
    again = api.network_from_osmnx(api.network_to_osmnx(network), "Helsinki")
    assert streets_of(again) == streets_of(network)
    assert (again.name, len(again.barriers)) == ("Helsinki", len(network.barriers))
    assert again.warnings[0].code == "graph-lacks-rules"


def test_a_tag_for_one_direction_keeps_its_direction():
    for way in ("a b", "b a"):
        network = Sketch(a=(0, 0), b=(100, 0)).way(way, **{"hgv:forward": "no"}).network()
        again = api.network_from_osmnx(api.network_to_osmnx(network))
        assert streets_of(again) == streets_of(network)


def test_osmnx_can_work_with_the_graph():
    sketch = Sketch(a=(0, 0), b=(300, 0), c=(300, 400)).way("a b c")
    network = sketch.way("a c", oneway="-1").network()
    graph = api.network_to_osmnx(network)
    a, c = sorted(graph, key=lambda node: graph.nodes[node]["y"])
    for ends, length_m in (((a, c), 700), ((c, a), 500)):
        edges = osmnx.routing.route_to_gdf(graph, osmnx.shortest_path(graph, *ends))
        assert edges["length"].sum() == pytest.approx(length_m, abs=1)
        assert set(edges["street_id"]) <= set(network.index_of)
    assert osmnx.basic_stats(graph)["street_length_total"] == pytest.approx(1200, abs=1)


@pytest.mark.parametrize("simplify", [True, False])
def test_a_projected_graph_that_osmnx_built(tmp_path, simplify):
    sketch = grid(3, 3).way("b1 b2", oneway="yes")
    sketch.write(tmp_path / "town.osm")
    graph = osmnx.project_graph(osmnx.graph_from_xml(tmp_path / "town.osm", simplify=simplify))
    ours, theirs = (
        sorted((round(street.length_m), street.one_way) for street in network.streets)
        for network in (sketch.network(), api.network_from_osmnx(graph))
    )
    assert theirs == ours


def one_edge(kind=nx.MultiDiGraph, ends=(1, 2), **tags):
    graph = kind()
    graph.add_nodes_from((end, {"x": 9 + n / 1000, "y": 45}) for n, end in enumerate(ends))
    graph.add_edge(*ends, **tags)
    return graph


def test_an_edge_with_no_reverse_is_one_way_unless_it_says_otherwise():
    for tags, expected in (({}, True), ({"oneway": False}, False)):
        (street,) = api.network_from_osmnx(one_edge(highway="residential", **tags)).streets
        assert street.one_way == expected


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        (one_edge(nx.Graph, highway="residential"), "undirected"),
        (one_edge(ends="ab", highway="residential"), "whole numbers"),
        (one_edge(highway="footway"), "no drivable roads"),
        (nx.path_graph(2, nx.DiGraph), "no positions"),
    ],
)
def test_a_bad_graph_is_refused_with_its_cause(graph, cause):
    with pytest.raises(api.InputError, match=cause):
        api.network_from_osmnx(graph)
