"""A network finds its map's addresses again, and no project can send it anywhere else."""

import zipfile
from dataclasses import replace

import pytest
import shapely

from routeapp.errors import InputError, NoSurroundingsError
from routeapp.formats.project_file import load_project, save_project
from routeapp.project.map_edits.mending import draw_road
from routeapp.project.map_edits.newer_map import use_newer_map
from routeapp.project.project import Project
from routeapp.streets.load import load_map
from routeapp.streets.online.download import download_map
from routeapp.streets.samples import load_sample, load_sample_surroundings
from routeapp.streets.surroundings.origin import surroundings_of
from tests.loopback import Answer, Loopback
from tests.maps import Sketch
from tests.planning.helpers import points_at


def town(number="5", east_m=0):
    sketch = Sketch(a=(east_m, 0), b=(east_m + 200, 0), h=(east_m + 50, 10), z=(east_m, 90))
    return sketch.way("a b").node("h", {"addr:street": "Elm Street", "addr:housenumber": number})


def reopened(network, folder):
    save_project(Project(network), None, folder / "p.routeapp")
    return load_project(folder / "p.routeapp")[0].network


def numbers(surroundings):
    return surroundings.addresses.number.tolist()


def test_a_file_is_found_again_after_edits_and_saving_from_another_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    town().write(tmp_path / "town.osm")
    project = draw_road(Project(load_map("town.osm")), [town().at("a"), town().at("z")])
    monkeypatch.chdir(tmp_path.parent)
    assert numbers(surroundings_of(reopened(project.network, tmp_path))) == ["5"]


def test_a_sample_is_found_again(tmp_path):
    network = reopened(load_sample("hill-town"), tmp_path)
    assert surroundings_of(network) == load_sample_surroundings("hill-town")


def test_a_project_from_elsewhere_holds_no_path_and_opens_no_file(tmp_path, monkeypatch):
    path = town().write(tmp_path / "town.osm")
    reopened(load_map(path), tmp_path)
    with zipfile.ZipFile(tmp_path / "p.routeapp") as archive:
        assert tmp_path.name.encode() not in archive.read("network.json")
    monkeypatch.setenv("ROUTEAPP_HOME", str(tmp_path / "another user"))
    monkeypatch.chdir(tmp_path)
    network = load_project("p.routeapp")[0].network
    with pytest.raises(NoSurroundingsError, match=r"not known where town\.osm is.*--map FILE"):
        surroundings_of(network)
    assert numbers(surroundings_of(network, map_file=path)) == ["5"]


def test_a_key_that_is_no_hash_is_damage(tmp_path):
    network = reopened(load_map(town().write(tmp_path / "town.osm")), tmp_path)
    with (
        zipfile.ZipFile(tmp_path / "p.routeapp") as old,
        zipfile.ZipFile(tmp_path / "q.routeapp", "w") as new,
    ):
        for part in old.namelist():
            new.writestr(part, old.read(part).replace(network.origin.key.encode(), b"../town.osm"))
    with pytest.raises(InputError, match="damaged"):
        load_project(tmp_path / "q.routeapp")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda path: path.unlink(), "there is no file"),
        (lambda path: path.write_text("notes"), "not an OpenStreetMap file"),
        (lambda path: town(east_m=9000).write(path), "another area"),
    ],
)
def test_a_file_that_has_gone_or_changed_is_named(tmp_path, change, cause):
    network = load_map(path := town().write(tmp_path / "town.osm"))
    change(path)
    with pytest.raises(NoSurroundingsError, match=cause):
        surroundings_of(network)


def test_an_unknown_origin_says_what_to_do():
    with pytest.raises(NoSurroundingsError, match="--map FILE"):
        surroundings_of(replace(town().network(), origin=None))


def test_a_download_is_made_only_when_allowed_and_then_comes_from_the_cache(tmp_path, monkeypatch):
    with Loopback() as server:
        monkeypatch.delenv("ROUTEAPP_OFFLINE")
        for name, value in server.environment().items():
            monkeypatch.setenv(name, value)
        server.script("/overpass", Answer(town().xml()))
        area, services = shapely.box(8.999, 44.999, 9.003, 45.001), server.services()
        network = reopened(download_map(area, "Town", services, heights=False), tmp_path)
        for refused in (None, replace(services, offline=True)):
            with pytest.raises(NoSurroundingsError) as caught:
                surroundings_of(network, services=refused)
            assert (caught.value.downloadable, len(server.seen)) == (True, 1)
        assert numbers(surroundings_of(network, services=services)) == ["5"]
        assert (numbers(surroundings_of(network)), len(server.seen)) == (["5"], 2)


def test_a_newer_map_brings_its_addresses_unless_it_has_only_roads(tmp_path):
    project = Project(
        town().network(), points=points_at((50, 10)), surroundings=town().surroundings()
    )
    newer = load_map(town("7").write(tmp_path / "newer.osm"))
    assert numbers(use_newer_map(project, newer).surroundings) == ["7"]
    roads = load_map(town().node("h").write(tmp_path / "roads.osm"))
    assert numbers(use_newer_map(project, roads).surroundings) == ["5"]
