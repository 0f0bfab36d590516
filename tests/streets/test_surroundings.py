import gzip
import json
import re
from xml.etree import ElementTree

import numpy as np
import osmium
import pytest
import shapely

from routeapp.errors import InputError, ServiceError, StoppedError
from routeapp.intake import limits
from routeapp.project.map_points import points_from_map
from routeapp.runtime.progress import Watcher
from routeapp.streets.geo import BoundingBox, LatLon
from routeapp.streets.online.overpass import download_surroundings
from routeapp.streets.samples import load_sample_surroundings
from routeapp.streets.surroundings.matching import AddressBook
from routeapp.streets.surroundings.model import Addresses, Surroundings
from routeapp.streets.surroundings.read import read_surroundings
from tests.loopback import Answer, Loopback
from tests.maps import Sketch


def address(number, street="High Street"):
    return {"addr:housenumber": number, "addr:street": street}


class Village(Sketch):
    def __init__(self):
        super().__init__(a=(0, 0), b=(500, 0))
        self.way("a b", name="High Street")

    def point(self, x, y, tags=None):
        name = f"p{len(self.points)}"
        self.points[name], self.ids[name] = (x, y), len(self.points) + 1
        self.node_tags[name] = tags or {}
        return name

    def outline(self, x, tags, side_m=10):
        """A square whose south-west corner is at x, 10."""
        steps = (0, 0), (side_m, 0), (side_m, side_m), (0, side_m)
        corners = [self.point(x + east, 10 + north) for east, north in steps]
        names = " ".join([*corners, corners[0]])
        self.ways[names] = tags
        return names


@pytest.fixture(scope="module")
def village():
    v = Village()
    flats = v.outline(0, {"building": "apartments", "building:flats": "12", **address("1")})
    v.node(flats.split()[0], address("1 A"), entrance="yes")
    v.node(flats.split()[1], address("1 B"), entrance="yes")
    v.point(5, 15, {"shop": "bakery", **address("1")})
    v.point(2, 12, address("40", "Corner Lane"))
    v.point(5, -40, address("1", "High St"))

    v.outline(50, {"building": "terrace", **address("3-5")})
    v.point(52, 15, address("3"))
    v.point(58, 15, address("5"))

    v.outline(100, {"building": "house"})
    v.point(105, 5, address("7"))
    v.outline(112, {"building": "garage", **address("7a")}, side_m=6)

    v.outline(150, {"building": "yes"})
    v.outline(150, {"building": "yes"})
    v.point(155, 16, {"building": "house"})
    v.outline(170, {"building": "yes"}, side_m=3)
    v.outline(200, {"building": "church"})

    v.point(250, 10, address("9"))
    v.point(252, 10, address("9"))

    ring = v.outline(300, {})
    tags = {"type": "multipolygon", "building": "residential", **address("11")}
    v.relations.append(([("way", ring, "outer")], tags))
    v.point(305, 15, address("11"))

    v.point(400, 5, {"amenity": "recycling", "recycling:glass": "yes", "recycling:cans": "no"})
    v.point(410, 5, {"amenity": "recycling", "recycling_type": "centre"})
    v.point(420, 5, {"amenity": "waste_basket"})
    north = [v.point(500, y) for y in (50, 100, 150, 200)]
    v.way(f"b {north[0]} missing {north[1]} {north[2]}", highway="footway")
    v.way(f"{north[2]} {north[3]}", highway="cycleway", foot="no")
    v.way(f"a {north[3]}", highway="service", service="parking_aisle")
    return v


@pytest.fixture(scope="module")
def found(village, tmp_path_factory):
    return read_surroundings(village.write(tmp_path_factory.mktemp("village") / "village.osm"))


def test_no_home_is_counted_twice_and_no_garage_at_all(found):
    points = points_from_map(found, containers=False)
    assert sorted(points.number) == ["", "1", "11", "3", "5", "7", "9"]
    flats = points.number.tolist().index("1")
    assert points.count[flats] == 12
    assert points.location(flats).distance_m(Sketch(centre=(5, 15)).at("centre")) < 0.1


def test_containers_are_points_and_litter_baskets_if_asked_for(found):
    assert points_from_map(found, homes=False).fraction.tolist() == ["glass"]
    assert len(points_from_map(found, homes=False, litter_baskets=True)) == 2
    assert not len(points_from_map(Surroundings()))


def test_footpaths_meet_roads_at_their_nodes_and_break_where_one_is_missing(village, found):
    at = {village.ids[name]: xy for name, xy in village.points.items()}
    ends = (found.footpaths.node_id[rows] for rows in found.footpaths.segments())
    assert [(at[start], at[end]) for start, end in zip(*ends, strict=True)] == [
        ((500, 0), (500, 50)),
        ((500, 100), (500, 150)),
        ((0, 0), (500, 200)),
    ]


def as_pbf(xml, path):
    with osmium.SimpleWriter(path) as writer:
        for item in osmium.FileProcessor(osmium.io.FileBuffer(xml.encode(), "osm")):
            writer.add(item)
    return path


def as_json(xml):
    def element(item):
        return {
            "type": item.tag,
            **item.attrib,
            "tags": {tag.get("k"): tag.get("v") for tag in item.iter("tag")},
            "nodes": [node.get("ref") for node in item.iter("nd")],
            "members": [member.attrib for member in item.iter("member")],
        }

    return json.dumps({"elements": list(map(element, ElementTree.fromstring(xml)))})


def test_every_format_gives_the_same(village, found, tmp_path):
    (tmp_path / "v.json").write_text(as_json(village.xml()))
    (tmp_path / "v.osm.gz").write_bytes(gzip.compress(village.xml().encode()))
    as_pbf(village.xml(), tmp_path / "v.osm.pbf")
    assert [read_surroundings(path) for path in tmp_path.iterdir()] == [found] * 3


def test_a_pbf_with_negative_ids(village, found, tmp_path):
    xml = re.sub(r'(<node id|<nd ref)="', r'\1="-', village.xml())
    negative = read_surroundings(as_pbf(xml, tmp_path / "v.osm.pbf"))
    assert sorted(negative.buildings.lon) == sorted(found.buildings.lon)
    assert negative.footpaths.node_id.tolist() == (-found.footpaths.node_id).tolist()


def test_a_window_keeps_its_part_of_a_large_map(village, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "SMALL_MAP_BYTES", 0)
    west = village.at("a")
    window = BoundingBox.around(np.array([west.lat]), np.array([west.lon]), 30)
    for path in village.write(tmp_path / "v.osm"), as_pbf(village.xml(), tmp_path / "v.osm.pbf"):
        assert points_from_map(read_surroundings(path, window=window)).number.tolist() == ["1"]


def test_reading_can_be_stopped(village, tmp_path):
    with pytest.raises(StoppedError):
        read_surroundings(village.write(tmp_path / "v.osm"), Watcher(should_stop=lambda: True))


def test_surroundings_come_back_from_storage_unless_damaged(found):
    arrays, texts = found.to_arrays()
    assert Surroundings.from_arrays(arrays, json.loads(json.dumps(texts))) == found
    for key, change in ("addresses_building", 99), ("footpaths_lat", 99), ("buildings_use", 99):
        with pytest.raises(InputError, match="damaged"):
            Surroundings.from_arrays(arrays | {key: arrays[key] + change}, texts)
    with pytest.raises(InputError, match="is missing"):
        Surroundings.from_arrays(arrays, {})


def test_a_download_is_the_same_as_the_file_and_a_partial_one_is_refused(village, found):
    area = shapely.box(9, 45, 9.01, 45.01)
    partial = "<osm><remark>runtime error: out of memory</remark></osm>"
    with Loopback() as server:
        # A query that runs out of memory is tried once more, with more.
        server.script("/overpass", Answer(partial), Answer(partial), Answer(village.xml()))
        with pytest.raises(ServiceError, match="before it had sent every address"):
            download_surroundings(area, "Village", server.services())
        assert download_surroundings(area, "Village", server.services()) == found
        assert 'nwr["addr:housenumber"](poly:' in server.seen[-1].fields["data"]
        assert download_surroundings(area, "Village", server.services(offline=True)) == found


def test_the_helsinki_sample_has_its_addresses():
    sample = load_sample_surroundings()
    assert len(sample.addresses) == 1470
    assert min(len(sample.buildings), len(sample.containers), len(sample.footpaths)) > 0
    first = points_from_map(sample).location(0)
    assert first.distance_m(LatLon(60.17, 24.94)) < 2000


KNOWN = [
    ("North Charles Street", "100"),
    ("North Charles Street", "104"),
    ("North Charles Street", "105"),
    ("Müllerstraße", "5a"),
    ("Rua 24 de Outubro", "7-11"),
    ("Avenida São João", "3"),
    ("Aleksanterinkatu", "15"),
    ("5th Avenue", "1"),
    ("Calle de Leganitos", "47"),
    ("Jungmannova", "737/16"),
    ("Church Road", "1"),
    ("Church Road", "2"),
]
BOOK = AddressBook(
    Addresses.of(
        street=[street for street, _ in KNOWN],
        number=[number for _, number in KNOWN],
        lat=[45] * (len(KNOWN) - 1) + [45.1],
        lon=[9] * len(KNOWN),
    )
)


@pytest.mark.parametrize(
    ("cell", "address"),
    [
        ("100 N. CHARLES ST, Baltimore", 0),
        ("Muellerstr.5 A", 3),
        ("Muller Strasse 5a, 69117 Heidelberg", 3),
        ("R. 24 Outubro, nº 9", 4),
        ("av sao joao 3", 5),
        ("Aleksanterink. 15", 6),
        ("1 Fifth Ave", 7),
        ("LEGANITOS, 47 frente al cine", 8),
        ("Jungmannova 16", 9),
    ],
)
def test_addresses_match_however_they_are_written(cell, address):
    assert BOOK.match(*BOOK.split(cell)) == (address, "", "")


@pytest.mark.parametrize(
    ("cell", "address", "code", "arguments"),
    [
        ("Müllerstraße 5b", 3, "address-number-guessed", {"number": "5b", "taken": "5a"}),
        ("106 N Charles St", 1, "address-number-guessed", {"number": "106", "taken": "104"}),
        (
            "Aleksantrinkatu 15",
            6,
            "address-street-guessed",
            {"street": "Aleksantrinkatu", "taken": "Aleksanterinkatu"},
        ),
        (
            "Plaza Leganitos 47",
            8,
            "address-street-guessed",
            {"street": "Plaza Leganitos", "taken": "Calle de Leganitos"},
        ),
        ("1 Church Rd", 10, "address-street-in-several-places", {"street": "Church Road"}),
    ],
)
def test_a_doubtful_match_says_why(cell, address, code, arguments):
    match = BOOK.match(*BOOK.split(cell))
    assert (match.address, match.problem) == (address, "")
    assert (match.doubt.code, match.doubt.arguments) == (code, arguments)


def test_several_doubts_are_told_together():
    assert BOOK.match("Aleksantrinkatu", "17").doubt == (
        "'Aleksantrinkatu' was taken for Aleksanterinkatu; the map lacks number 17, so 15 was taken"
    )


@pytest.mark.parametrize(
    ("cell", "code", "arguments"),
    [
        ("1 6th Avenue", "address-street-unknown", {"street": "6th Avenue"}),
        (
            "900 N Charles St",
            "address-number-unknown",
            {"number": "900", "street": "North Charles Street"},
        ),
        ("Rua 24 de Outubro", "address-lacks-number", {}),
    ],
)
def test_an_address_that_is_not_there_says_why(cell, code, arguments):
    problem = BOOK.match(*BOOK.split(cell)).problem
    assert (problem.code, problem.arguments) == (code, arguments)
