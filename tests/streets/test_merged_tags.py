"""GraphML edges that osmnx has merged from ways with different tags."""

import osmnx as ox
import pytest

from routeapp.streets.access import Vehicle, way_access
from routeapp.streets.load import load_map
from routeapp.streets.reading.merged_tags import merged_tags
from tests.maps import Sketch

TRUCK = Vehicle(weight_t=26, height_m=3.6, width_m=2.5)


@pytest.mark.parametrize(
    ("key", "strict", "lenient"),
    [
        ("maxweight", "7.5", "30"),
        ("maxweight", "7500 kg", "12"),
        ("maxweight", "9 st", "8.5"),
        ("maxweight", "unsigned;7", "none"),
        ("maxweight:hgv", "7.5", "18"),
        ("maxweight:conditional", "7.5 @ wet", "12 @ wet"),
        ("maxweightrating", "3.5", "26"),
        ("maxaxleload", "8", "11.5"),
        ("maxlength", "9", "12"),
        ("maxlength", "30 ft", "12"),
        ("maxheight", "9'6\"", "4"),
        ("maxheight:physical", "3", "14 ft"),
        ("maxwidth", "220 cm", "2.6"),
        ("width", "2", "10"),
        ("maxspeed", "30", "100"),
        ("maxspeed", "30", "20 mph"),
        ("maxspeed", "walk", "30"),
        ("access", "no", "destination"),
        ("access", "private", "permissive"),
        ("access", "destination", "designated"),
        ("hgv", "no", "delivery"),
        ("motor_vehicle", "no", "designated"),
        ("highway", "residential", "primary"),
        ("highway", "residential", "motorway_link"),
        ("highway", "track", "service"),
        ("service", "emergency_access", "alley"),
    ],
)
def test_the_strictest_value_is_taken(key, strict, lenient):
    for texts in ([strict, lenient], [lenient, strict]):
        assert merged_tags({key: texts}) == {key: strict}


def test_every_conditional_ban_holds():
    bans = ["no @ (weight>30)", "no @ (weight>7.5)", "yes @ delivery"]
    tags = merged_tags({"highway": ["residential"], "hgv:conditional": bans})
    assert way_access(tags, TRUCK, as_drawn=True).closed


def test_a_one_way_for_trucks_on_a_part_closes_that_direction():
    tags = merged_tags({"highway": ["residential"], "oneway:hgv": ["no", "yes"]})
    assert not way_access(tags, TRUCK, as_drawn=True).closed
    assert way_access(tags, TRUCK, as_drawn=False).closed


def with_merged_edge(tmp_path, key, texts):
    """Three streets meet at o, a junction only while the one to e is public. It gets `texts`."""
    sketch = Sketch(o=(0, 0), n=(0, 100), e=(100, 0), w=(-100, 0))
    for end in "new":
        sketch.way(f"o {end}")
    graph = ox.graph_from_xml(sketch.write(tmp_path / "a.osm"))
    for tail, head, attributes in graph.edges(data=True):
        if sketch.ids["e"] in (tail, head):
            attributes[key] = texts
    ox.save_graphml(graph, tmp_path / "a.graphml")
    network = load_map(tmp_path / "a.graphml")
    return network, network.streets[sketch.street(network, "o e")].links[0].tags


@pytest.mark.parametrize(
    ("key", "texts", "reason"),
    [
        ("maxweight", ["7.5", "30"], "weight limit 7.5 t"),
        ("hgv", ["destination", "no"], "hgv=no"),
        ("access", ["destination", "private"], "access=private"),
        ("highway", ["residential", "track"], "highway=track"),
        ("highway", ["residential", "service"], "highway=service"),
        ("highway", ["residential", "steps"], "highway=steps"),
    ],
)
def test_a_part_that_is_closed_closes_the_edge_and_no_id_changes(key, texts, reason, tmp_path):
    network, tags = with_merged_edge(tmp_path, key, texts)
    for as_drawn in (True, False):
        assert reason in way_access(tags, TRUCK, as_drawn).closed
    lenient, _ = with_merged_edge(tmp_path, key, min(texts))
    assert [street.id for street in network.streets] == [street.id for street in lenient.streets]
