import bz2
import gzip

import numpy as np
import osmium
import osmnx as ox
import pytest

from routeapp.errors import InputError, StoppedError
from routeapp.runtime.progress import Watcher
from routeapp.streets import link_batches
from routeapp.streets.load import load_map
from tests.maps import Sketch, grid


def line():
    return Sketch(a=(0, 0), b=(100, 0), c=(200, 0), d=(300, 0), n=(100, 100), m=(200, 100))


def shapes(sketch):
    network = sketch.network()
    return sorted(sketch.spell(network, street.nodes) for street in network.streets)


def outline(network):
    return [(s.id, s.name, s.one_way, round(s.length_m, 3)) for s in network.streets]


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        *[({"oneway": word}, "a b") for word in ("yes", "true", "1", "Yes")],
        *[({"oneway": word}, "b a") for word in ("-1", "reverse")],
        *[({"oneway": word}, None) for word in ("no", "false", "0", "alternating")],
        ({"junction": "roundabout"}, "a b"),
        ({"junction": "circular"}, "a b"),
        ({"junction": "roundabout", "oneway": "no"}, None),
        ({"highway": "motorway"}, "a b"),
        ({"highway": "motorway", "oneway": "no"}, None),
        ({"oneway": "yes", "oneway:bicycle": "no"}, "a b"),
        ({"oneway": "yes", "oneway:hgv": "no"}, None),
        ({"oneway:motor_vehicle": "-1"}, "b a"),
    ],
)
def test_one_way_spellings(tags, expected):
    sketch = line().way("a b", tags)
    network = sketch.network()
    (street,) = network.streets
    assert (sketch.spell(network, street.nodes) if street.one_way else None) == expected


def test_a_name_a_bridge_or_a_driveway_does_not_end_a_street():
    sketch = line().way("a b", name="Old").way("c b", name="New", bridge="yes")
    sketch.way("c d", name="New").way("b n", highway="service", service="driveway")
    sketch.way("c m", highway="service", service="alley")
    assert shapes(sketch) == ["a b c d", "b n", "c m"]
    street = sketch.network().streets[0]
    assert (street.name, street.length_m) == ("New", pytest.approx(300, abs=0.1))
    assert [link.aligned for link in street.links] == [True, False, True]


def test_a_side_street_or_the_start_of_a_one_way_ends_a_street():
    assert shapes(line().way("a b c").way("b n").way("c d", oneway="yes")) == [
        *("a b", "b c", "b n", "c d")
    ]


def test_parallel_streets_and_loops_are_kept():
    assert shapes(line().way("a b c d").way("b n m c")) == ["a b", "b c", "b n m c", "c d"]
    assert shapes(line().way("a b c m n b")) == ["a b", "b c m n b"]


@pytest.mark.parametrize("ways", [["b c m n b"], ["b c m", "m n b"], ["b c", "c m", "m n b"]])
@pytest.mark.parametrize("oneway", ["yes", "no"])
def test_a_ring_with_no_junction_is_kept(ways, oneway):
    sketch = line()
    for way in ways:
        sketch.way(way, oneway=oneway)
    assert shapes(sketch) == ["b c m n b"]


def test_a_missing_node_leaves_a_hole_and_a_warning():
    sketch = line().way("a b gone c d")
    assert shapes(sketch) == ["a b", "c d"]
    [warning] = sketch.network().warnings
    assert (warning.code, warning.arguments) == ("map-lacks-parts-of-roads", {"roads": 1})
    assert warning == "Roads of which the map lacks a part: 1. Their known parts are kept."


def test_only_roads_are_read():
    sketch = line().way("a b").way("b n", highway="footway")
    sketch.way("n m c n", highway="", building="yes").way(
        "c d m c", highway="pedestrian", area="yes"
    )
    assert shapes(sketch) == ["a b"]


@pytest.mark.parametrize(
    "tags", [{"highway": "motorway"}, {"highway": "primary_link"}, {"tunnel": "yes"}]
)
def test_roads_that_are_only_driven_through(tags):
    assert not line().way("a b", tags).network().streets[0].has_waste


def test_a_street_with_an_underpass_is_collected():
    assert line().way("a b").way("b c d", tunnel="yes").network().streets[0].has_waste


def test_ids_do_not_depend_on_the_rest_of_the_map_or_its_order(tmp_path):
    sketch = grid(3, 3)
    before = outline(sketch.network())
    head, osm, *body, end = sketch.xml().splitlines()
    (tmp_path / "a.osm").write_text("\n".join([head, osm, *reversed(body), end]))
    assert outline(load_map(tmp_path / "a.osm")) == before
    sketch.points |= {"y": (900, 900), "z": (999, 999)}
    sketch.ids |= {"y": -1, "z": -2}
    assert set(outline(sketch.way("y z").network())) > set(before)


def tangle(seed):
    """Random ways of every kind over a few points, with loops, twins and rings among them."""
    rng = np.random.default_rng(seed)
    sketch = Sketch(**{f"p{n}": tuple(rng.uniform(0, 500, 2)) for n in range(25)})
    for _ in range(12):
        sketch.way(
            " ".join(rng.choice(list(sketch.points), rng.integers(2, 5))),
            highway=str(rng.choice(["residential", "residential", "service"])),
            oneway=str(rng.choice(["no", "no", "yes", "-1"])),
        )
    return sketch


@pytest.mark.parametrize("seed", range(10))
def test_streets_do_not_depend_on_where_the_batches_part(seed, tmp_path, monkeypatch):
    whole = outline(load_map(path := tangle(seed).write(tmp_path / "a.osm")))
    monkeypatch.setattr(link_batches, "_BATCH_LINKS", 2)
    assert outline(load_map(path)) == whole


def test_the_streets_are_the_edges_of_the_graph_that_osmnx_makes_of_the_file(tmp_path):
    path = grid(4, 4).way("a1 b2 c3", oneway="yes").write(tmp_path / "a.osm")
    network = load_map(path)
    ends = network.node_ids[network.streets.shapes.ends]
    edges = np.vstack([ends, ends[~network.streets.one_way, ::-1]])
    assert sorted(map(tuple, edges.tolist())) == sorted(ox.graph_from_xml(path).edges(keys=False))


def test_joining_tells_how_far_it_is_and_can_be_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr(link_batches, "_BATCH_LINKS", 5)
    shares = []

    def note(stage, share):
        if stage.code == "finding-junctions" and share:
            shares.append(share)

    with pytest.raises(StoppedError):
        load_map(grid(4, 4).write(tmp_path / "a.osm"), Watcher(note, lambda: len(shares) > 1))
    assert 0 < shares[0] < shares[1] < 1


def written_as(suffix, folder):
    plain, path = grid(3, 3).write(folder / "plain.osm"), folder / f"Town{suffix}"
    if suffix.lower().endswith("pbf"):
        with osmium.SimpleWriter(osmium.io.File(str(path), "pbf")) as writer:
            for item in osmium.FileProcessor(plain):
                writer.add(item)
    else:
        pack = {".osm.gz": gzip.compress, ".osm.bz2": bz2.compress}.get(suffix.lower(), bytes)
        path.write_bytes(pack(plain.read_bytes()))
    return path


FORMATS = [".osm", ".osm.gz", ".osm.bz2", ".osm.pbf", ".OSM.PBF"]


@pytest.mark.parametrize("suffix", FORMATS)
def test_every_format_gives_the_same_streets(suffix, tmp_path):
    network = load_map(written_as(suffix, tmp_path))
    assert (network.name, outline(network)) == ("Town", outline(grid(3, 3).network()))


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_cut_off_file_is_refused(suffix, tmp_path):
    path = written_as(suffix, tmp_path)
    path.write_bytes(path.read_bytes()[:-30])
    with pytest.raises(InputError, match="cut off"):
        load_map(path)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "does not exist"),
        ("", "is empty"),
        ("hello", "not an OpenStreetMap file"),
        (line().way("a b", highway="footway").xml(), "no drivable roads"),
        (line().way("x y").xml(), "not their nodes"),
    ],
)
def test_bad_files_name_their_cause(content, cause, tmp_path):
    if content is not None:
        (tmp_path / "map.osm").write_text(content)
    with pytest.raises(InputError, match=cause):
        load_map(tmp_path / "map.osm")


def test_loading_can_be_stopped(tmp_path):
    with pytest.raises(StoppedError):
        load_map(grid(2, 2).write(tmp_path / "map.osm"), Watcher(should_stop=lambda: True))
