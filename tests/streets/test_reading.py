"""Maps as people have them, maps beyond the limits, and damaged maps."""

import gzip
import io
import json
import lzma
import re
import zipfile
from xml.etree import ElementTree

import numpy as np
import osmium
import osmnx as ox
import pytest

from routeapp.errors import InputError, StoppedError
from routeapp.intake import limits
from routeapp.planning.planner import plan
from routeapp.project.project import Project
from routeapp.project.settings.general import Settings
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.geo import BoundingBox
from routeapp.streets.load import load_map
from routeapp.streets.reading.map_file import read_map
from tests.damage import outcomes
from tests.limits import counted
from tests.maps import grid
from tests.streets.test_load import outline, written_as


def town():
    sketch = grid(3, 3).way("a2 b2", name="Rue de l'Église", oneway="yes")
    return sketch.restrict("no_left_turn", "a2 b2", "b2", "b2 b3")


def as_json(xml, geometry=False):
    root, elements = ElementTree.fromstring(xml), []
    places = {n.get("id"): {k: float(n.get(k)) for k in ("lat", "lon")} for n in root.iter("node")}
    for item in reversed(root):
        tags = {tag.get("k"): tag.get("v") for tag in item.iter("tag")}
        element = {"type": item.tag, "id": int(item.get("id")), "tags": tags}
        refs = [nd.get("ref") for nd in item.iter("nd")]
        element |= {
            "nodes": list(map(int, refs)),
            "members": [m.attrib for m in item.iter("member")],
        }
        if item.tag == "node" and not geometry:
            elements.append(element | places[item.get("id")])
        elif item.tag != "node":
            elements.append(element | ({"geometry": [places[r] for r in refs]} if geometry else {}))
    return json.dumps({"elements": elements})


def with_geometry(xml):
    places = dict(re.findall(r'<node id="(\d+)" ([^>]*)>', xml))
    xml = re.sub(r"<node .*</node>\n", "", xml)
    return re.sub(r'<nd ref="(\d+)"', lambda found: f"{found[0]} {places[found[1]]}", xml)


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


DELETED = '<way id="-7" action="delete"><nd ref="1"/><nd ref="9"/><tag k="highway" v="road"/></way>'
FORMS = {
    "josm": lambda xml: xml.replace("</osm>", f"{DELETED}</osm>").encode(),
    "out geom": lambda xml: with_geometry(xml).encode(),
    "json": lambda xml: as_json(xml).encode(),
    "json, out geom": lambda xml: as_json(xml, geometry=True).encode(),
    "packed json": lambda xml: gzip.compress(as_json(xml).encode("utf-16")),
    "xz": lambda xml: lzma.compress(xml.encode()),
    "zip": lambda xml: zipped({"README": "", "a/b.OSM": xml, "__MACOSX/a/._b.OSM": ""}),
    "notepad": lambda xml: ("\r\n" + xml).encode("utf-8-sig"),
    "utf-16": lambda xml: xml.encode("utf-16"),
    "code page": lambda xml: xml.replace("UTF-8", "windows-1252").encode("cp1252"),
}


def loaded(tmp_path, content, **options):
    (path := tmp_path / "карта 1.OSM").write_bytes(content)
    return load_map(path, **options)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_network(form, tmp_path):
    network, clean = loaded(tmp_path, FORMS[form](town().xml())), town().network()
    assert (outline(network), network.restrictions) == (outline(clean), clean.restrictions)
    assert (network.name, network.warnings) == ("карта 1", ())


@pytest.mark.parametrize("write", [str, lambda xml: as_json(xml).replace("\\u00c9", "É")])
def test_a_code_page_that_is_not_declared_is_guessed_with_a_warning(write, tmp_path):
    network = loaded(tmp_path, write(town().xml()).encode("cp1252"))
    assert "Rue de l'Église" in {street.name for street in network.streets}
    assert [warning.code for warning in network.warnings] == ["map-encoding-guessed"]


@pytest.mark.parametrize(
    ("names", "cause"), [(["a.shp"], "holds no OpenStreetMap"), (["a.osm", "b.osm"], "2 maps")]
)
def test_a_zip_must_hold_one_map(names, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        loaded(tmp_path, zipped(dict.fromkeys(names, town().xml())))


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda pbf: zipped({"a.osm.pbf": pbf})])
def test_a_pbf_is_the_same_packed(pack, tmp_path):
    network = loaded(tmp_path, pack(written_as(".osm.pbf", tmp_path).read_bytes()))
    clean = load_map(tmp_path / "plain.osm")
    assert (outline(network), network.restrictions) == (outline(clean), clean.restrictions)


def test_a_pbf_that_ends_inside_a_block_is_refused(tmp_path):
    with pytest.raises(InputError, match="ends inside a block"):
        loaded(tmp_path, written_as(".osm.pbf", tmp_path).read_bytes()[:-1])


def test_a_long_read_tells_how_far_it_is_and_can_be_stopped(tmp_path):
    degrees = np.random.default_rng(0).random((40_000, 2)).tolist()
    with osmium.SimpleWriter(str(path := tmp_path / "a.osm.pbf")) as writer:
        for node, location in enumerate(degrees, 1):
            writer.add_node(osmium.osm.mutable.Node(id=node, location=tuple(location)))
    shares = []
    with pytest.raises(StoppedError):
        read_map(
            path, Watcher(lambda _, share: shares.append(share), lambda: len(shares) > 1), None
        )
    assert 0 < shares[0] < shares[1] < 1


@pytest.mark.parametrize("projected", [False, True])
def test_graphml_from_osmnx(projected, tmp_path):
    graph = ox.graph_from_xml(town().write(tmp_path / "a.osm"))
    ox.save_graphml(ox.project_graph(graph) if projected else graph, tmp_path / "a.graphml")
    network = load_map(tmp_path / "a.graphml")

    def shapes(network):
        return sorted((s.one_way, len(s.nodes), round(s.length_m)) for s in network.streets)

    assert shapes(network) == shapes(town().network())
    assert "Rue de l'Église" in {street.name for street in network.streets}
    assert network.warnings[0].code == "graphml-lacks-rules"


ENTITIES = '<!DOCTYPE osm [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]><osm>&b;</osm>'


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (
            lambda xml: xml.replace("</osm>", "<remark>runtime error: late</remark></osm>"),
            "error reply",
        ),
        (lambda xml: as_json(xml)[:-1] + ', "remark": "runtime error"}', "error reply"),
        (lambda xml: "<!DOCTYPE html><html><body>504</body></html>", "error or status page"),
        (lambda xml: re.sub("<tag [^>]*>", "", xml), "no tags"),
        (lambda xml: '{"type": "FeatureCollection", "features": []}', "GeoJSON"),
        (lambda xml: ENTITIES, "entities"),
        (lambda xml: "<osm>" + "<a>" * 1000, "nests over"),
        (lambda xml: "[" * 1_000_000, "nests too deep"),
        (lambda xml: '{"elements": [{"type": "node", "lat": null, "lon": 1}]}', "value is empty"),
        (lambda xml: '<osm><node id="' + "1" * 3_000_000, "has a tag of over"),
    ],
)
def test_what_is_no_map_is_recognised(make, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        loaded(tmp_path, make(town().xml()).encode())


@pytest.mark.parametrize("pack", [gzip.compress, lzma.compress, lambda xml: zipped({"a.osm": xml})])
def test_an_archive_that_expands_without_end_is_refused(pack, tmp_path):
    with pytest.raises(InputError, match="100 times when unpacked"):
        loaded(tmp_path, pack(b"<osm>" + b" " * 20_000_000))


@pytest.mark.parametrize("limit", ["MAP_BYTES", "ROAD_NODES", "LINKS"])
def test_a_map_beyond_a_limit_is_refused_with_the_way_to_a_district(limit, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, limit, 10)
    with pytest.raises(InputError, match="--area"):
        loaded(tmp_path, town().xml().encode())


@pytest.mark.parametrize("suffix", [".osm.pbf", ".osm.gz"])
def test_of_a_large_map_only_the_district_is_kept(suffix, tmp_path, monkeypatch):
    corner, path = grid(3, 3).at("a1"), written_as(suffix, tmp_path)
    window = BoundingBox.around(np.array([corner.lat]), np.array([corner.lon]), 150)
    assert len(load_map(path, window=window).node_ids) == 9
    monkeypatch.setattr(limits, "SMALL_MAP_BYTES", 3000)
    monkeypatch.setattr(limits, "MAP_BYTES", 3000)
    network = load_map(path, window=window)
    assert (network.node_ids.tolist(), network.warnings) == ([1, 2, 4, 5], ())


@pytest.mark.parametrize("suffix", [".osm", ".osm.gz", ".osm.bz2", ".osm.pbf", ".json", ".graphml"])
def test_damage_gives_a_map_or_our_own_error(suffix, tmp_path):
    path = written_as(suffix, tmp_path)
    if suffix == ".json":
        path.write_text(as_json(town().xml()))
    elif suffix == ".graphml":
        ox.save_graphml(ox.graph_from_xml(tmp_path / "plain.osm"), path)
    assert read_map(path, UNWATCHED, None).roads
    assert False in outcomes(path, load_map, tries=100)


# Roundabouts with the stumps of their arms, and scattered ways: little of either can be collected.
SCRAPS = {"josm-deleted-and-negative-ids.osm": (2, 28), "overpass-ways-before-nodes.osm": (9, 160)}


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("josm-deleted-and-negative-ids.osm", None),
        ("osmnx-rovaniemi.graphml", None),
        ("overpass-piedmont.json", None),
        ("overpass-ways-before-nodes.osm", None),
        ("west-oakland.osm.bz2", None),
        ("nominatim-no-match.json", "place search"),
        ("nominatim-salzburg.json", "place search"),
        ("overpass-bad-request.html", "error or status page"),
        ("overpass-status.txt", "error or status page"),
        ("overpass-empty.osm", "no drivable roads"),
        ("overpass-runtime-error.json", "error reply"),
        ("overpass-runtime-error.osm", "error reply"),
        ("overpass-skel-no-tags-paris.json", "no tags"),
    ],
)
def test_real_saved_files(data, name, cause):
    if cause:
        with pytest.raises(InputError, match=cause):
            load_map(data / "saved" / name)
    else:
        project = Project(load_map(data / "saved" / name), settings=Settings(**counted(0)))
        route = plan(project)
        if name in SCRAPS:
            assert (len(route.covered), route.streets_to_collect) == SCRAPS[name]
        else:
            assert len(route.covered) > 10
