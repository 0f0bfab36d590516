import json
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import shapely

from routeapp.errors import InputError
from routeapp.formats.project_file import load_project, save_project
from routeapp.intake import limits
from routeapp.planning.planner import plan
from routeapp.project.project import DirectionEdit, StreetEdit
from routeapp.project.settings import Fleet, Settings, Truck
from routeapp.streets.geo import LatLon


def contents(network):
    streets = [
        (s.id, s.name, s.road_class, s.one_way, s.minor, s.has_waste, [*s.nodes], [*s.offsets_m])
        for s in network.streets
    ]
    links = [
        (k.way.id, k.way.tags, k.first, k.last, k.aligned) for s in network.streets for k in s.links
    ]
    heights = [([*p.offsets_m], [*p.heights_m]) for p in network.heights.profiles]
    nodes = np.array([network.node_ids, network.lat, network.lon]).tolist()
    return network.name, streets, links, heights, nodes, network.barriers, network.restrictions


def rewritten(path, name, content):
    with zipfile.ZipFile(path) as archive:
        parts = {part: archive.read(part) for part in archive.namelist()} | {name: content}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for part, held in parts.items():
            archive.writestr(part, held)
    return path


@pytest.fixture
def saved(route, tmp_path):
    save_project(route.project, route, tmp_path / "town.routeapp")
    return tmp_path / "town.routeapp"


def test_everything_comes_back(route, saved):
    project, stored = load_project(saved)
    assert contents(project.network) == contents(route.project.network)
    assert replace(project, network=route.project.network) == route.project
    assert replace(stored, project=route.project, paper=None) == replace(route, paper=None)
    assert (stored.paper.steps, stored.paper.cost) == (route.paper.steps, route.paper.cost)
    assert plan(project).cost == route.cost


def test_a_route_for_other_input_is_not_saved(route, tmp_path):
    changed = replace(route.project, district=shapely.box(8.9, 44.9, 9.1 + 1e-11, 45.1))
    save_project(changed, route, tmp_path / "a.routeapp")
    project, stored = load_project(tmp_path / "a.routeapp")
    assert (project.district, stored) == (changed.district, None)


def test_a_file_of_version_1_opens_whole():
    project, route = load_project(Path(__file__).with_name("version-1.routeapp"))
    network = project.network
    assert (len(network.streets), len(network.restrictions), len(network.barriers)) == (9, 1, 1)
    assert network.streets[1].name == "Rue de l'Église 渋谷"
    assert max(profile.heights_m.max() for profile in network.heights.profiles) == 10
    assert project.settings == Settings(
        objective="time",
        max_walk_m=150,
        truck=Truck(weight_t=18),
        fleet=Fleet(200, 0.4, tipping_s=120),
        time_limit_s=2,
    )
    edit = StreetEdit(DirectionEdit(2.5), DirectionEdit(closed=True), True, "kerbside", 12.5)
    assert list(project.edits.values()) == [edit]
    assert project.depot == LatLon(45.0, 9.0012683)
    assert (len(project.pinned_stops), len(project.tips), project.district.area > 0) == (1, 1, True)
    assert (len(route.covered), len(route.unreachable)) == (8, 1)
    assert sum(trip.load_kg for trip in route.trips) == pytest.approx(452.5, abs=0.1)


def test_a_file_from_a_newer_version_is_refused(saved):
    rewritten(saved, "format.json", json.dumps({"format": "routeapp project", "version": 2}))
    with pytest.raises(InputError, match="newer routeapp"):
        load_project(saved)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("project.json", "{}"),
        ("network.json", "[" * 100_000),
        ("nodes.npy", "x"),
        ("format.json", "[]"),
    ],
)
def test_a_damaged_part_is_refused(saved, name, content):
    with pytest.raises(InputError, match="damaged"):
        load_project(rewritten(saved, name, content))


def test_pickled_arrays_are_never_loaded(saved, tmp_path):
    np.save(tmp_path / "a.npy", np.array([{}], dtype=object))
    with pytest.raises(InputError, match="damaged"):
        load_project(rewritten(saved, "extra.npy", (tmp_path / "a.npy").read_bytes()))


def test_an_archive_that_unpacks_beyond_the_limit_is_refused(saved, monkeypatch):
    monkeypatch.setattr(limits, "PROJECT_BYTES", 1_000_000)
    with pytest.raises(InputError, match="over 1 MB unpacked"):
        load_project(rewritten(saved, "lat.npy", bytes(2_000_000)))
