"""Blocks that are decoded in bulk must read exactly as osmium reads them."""

import numpy as np
import osmium
import pytest
from osmium.osm.mutable import Node, Relation, Way

from routeapp.errors import InputError
from routeapp.intake import limits
from routeapp.runtime.progress import UNWATCHED
from routeapp.streets.geo import BoundingBox
from routeapp.streets.load import load_map
from routeapp.streets.reading import pbf
from routeapp.streets.reading.map_file import read_map
from routeapp.streets.reading.protobuf import ProtobufMessage, Repeated, signed
from tests.damage import outcomes

NODE_TAGS = [{}, {}, {"barrier": "gate", "note": ""}, {"highway": "turning_circle"}, {"a": "b"}]
WAY_TAGS = [
    {},
    {"building": "highway"},
    {"highway": "footway"},
    {"highway": "residential", "name": "Улица " * 30},
    {"oneway": "yes", "highway": "primary", "ref": ""},
]
ACROSS_180 = BoundingBox(south=-0.5, north=0.5, middle_lon=179.9, half_width_deg=0.4)


def scattered(folder, form="pbf", count=300):
    """Random nodes on both sides of the equator and of 180 degrees, with ids of every size."""
    rng, path = np.random.default_rng(count), folder / "scattered.pbf"
    ids = (rng.integers(-(2**61), 2**61, count) >> rng.integers(0, 50, count)).tolist()
    with osmium.SimpleWriter(osmium.io.File(str(path), form), overwrite=True) as writer:
        for node in ids[5:]:
            location = rng.choice([-1, 1]) * rng.uniform(179, 180), rng.uniform(-1, 1)
            writer.add(Node(id=node, location=location, tags=rng.choice(NODE_TAGS), version=2))
        for way in ids[:100]:
            nodes = [ids[index] for index in rng.integers(0, count, rng.choice([0, 1, 2, 3, 60]))]
            writer.add(Way(id=way, nodes=nodes, tags=rng.choice(WAY_TAGS), user="a"))
        for relation, kind in enumerate(["restriction", "restriction:hgv", "route"]):
            writer.add(Relation(id=relation, members=[("n", 1, "via")], tags={"type": kind}))
    return path


def contents(path, window=None):
    data = read_map(path, UNWATCHED, window)
    return vars(data) | {"nodes": [column.tolist() for column in data.nodes]}


def by_osmium_alone(path, window=None):
    def refuse(_block):
        raise ValueError

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pbf, "PbfBlock", refuse)
        return contents(path, window)


def in_bulk_alone(path, window=None):
    with pytest.MonkeyPatch.context() as patch:
        patch.delattr(pbf._OsmiumReader, "read_nodes")
        return contents(path, window)


@pytest.mark.parametrize("window", [None, ACROSS_180])
@pytest.mark.parametrize(
    "form",
    ["pbf", "pbf,pbf_compression=none", "pbf,add_metadata=false", "pbf,locations_on_ways=true"],
)
def test_usual_blocks_are_read_in_bulk_as_osmium_reads_them(form, window, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "SMALL_MAP_BYTES", 0)
    found = in_bulk_alone(path := scattered(tmp_path, form), window)
    assert found == by_osmium_alone(path, window)
    assert all(found[part] for part in ("roads", "other_highways", "barriers", "features"))
    assert list(found["relations"]) == [0, 1]


def test_a_district_is_found_across_blocks(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "SMALL_MAP_BYTES", 0)
    found = in_bulk_alone(path := scattered(tmp_path, count=8500), ACROSS_180)
    assert found == by_osmium_alone(path, ACROSS_180)
    assert 0 < len(found["roads"]) < len(contents(path)["roads"])


@pytest.mark.parametrize("form", ["pbf,pbf_dense_nodes=false", "pbf,pbf_compression=lz4"])
def test_unusual_blocks_are_left_to_osmium(form, tmp_path):
    assert contents(scattered(tmp_path, form)) == contents(scattered(tmp_path))


def test_a_deleted_node_in_a_history_file_is_missing(tmp_path):
    with osmium.SimpleWriter(str(path := tmp_path / "a.osh.pbf")) as writer:
        for node in (1, 2, 3):
            writer.add(Node(id=node, location=(node / 1000, 0), visible=node < 3))
        writer.add(Way(id=1, nodes=[1, 2, 3], tags={"highway": "road"}))
    assert load_map(path).node_ids.tolist() == [1, 2]


def test_damage_that_no_checksum_reveals_gives_a_map_or_our_own_error(tmp_path):
    path = scattered(tmp_path, "pbf,pbf_compression=none", count=40)
    assert outcomes(path, load_map, tries=150) == {False, True}


def test_too_many_nodes_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAP_NODES", 100)
    with pytest.raises(InputError, match="over 100 nodes"):
        load_map(scattered(tmp_path))


def test_a_real_map_is_read_in_bulk_as_osmium_reads_it(data):
    path = data / "maps" / "sao-paulo.osm.pbf"
    assert in_bulk_alone(path) == by_osmium_alone(path)


def test_a_block_of_countless_empty_parts_is_not_decoded():
    content = memoryview(b"\x1a\x00" * 300_000)
    with pytest.raises(ValueError, match="garbled"):
        ProtobufMessage(content)
    with pytest.raises(ValueError, match="garbled"):
        Repeated(content, 3)


def test_numbers_of_every_length():
    packed = b"\x00\x01\x96\x01" + b"\xff" * 9 + b"\x01"
    numbers = ProtobufMessage(memoryview(b"\x0a\x0e" + packed)).packed(1)
    assert signed(numbers).tolist() == [0, -1, 75, -(2**63)]


@pytest.mark.parametrize(
    "way",
    [b"\x12\x05\x01", b"\x12\x01\x80", b"\x12\x01\x01" * 2, b"\x10\x01", b"\x15\x01", b"\x08\x80"],
    ids=["too long", "open number", "twice", "not packed", "other type", "cut off"],
)
def test_a_garbled_or_unusual_message_is_not_guessed_at(way):
    with pytest.raises((ValueError, IndexError)):
        Repeated(memoryview(bytes([0x1A, len(way)]) + way), 3).packed(2, np.array([0]))
