import io
import json
import shutil
import zipfile
from dataclasses import fields, replace
from pathlib import Path
from typing import get_args

import numpy as np
import pytest
import shapely

from routeapp.errors import InputError
from routeapp.formats.project_file import VERSION, load_project, save_project, schema
from routeapp.intake import limits
from routeapp.planning.planner import plan
from routeapp.project.notices import AdviceKind, Notice
from routeapp.project.project import DirectionEdit, Project, StreetEdit
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.general import Settings
from routeapp.project.settings.truck import Truck
from routeapp.route.route import Route, Shift, Step, Stop, Trip
from routeapp.streets.geo import LatLon
from tests.route.by_hand import lap, priced, with_bins


def contents(network):
    streets = [
        (s.id, s.name, s.road_class, s.one_way, s.minor, s.has_waste, [*s.nodes], [*s.offsets_m])
        for s in network.streets
    ]
    links = [s.links for s in network.streets]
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
    rewritten(
        saved, "format.json", json.dumps({"format": "routeapp project", "version": VERSION + 1})
    )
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


def edited(path, part, change):
    with zipfile.ZipFile(path) as archive:
        document = json.loads(archive.read(part))
    change(document)
    return rewritten(path, part, json.dumps(document))


@pytest.fixture
def old(tmp_path):
    return Path(shutil.copy(Path(__file__).with_name("version-1.routeapp"), tmp_path))


@pytest.mark.parametrize("version", ["saved", "old"])
@pytest.mark.parametrize(
    ("part", "within", "named"),
    [
        ("project.json", lambda whole: whole, "colour"),
        ("project.json", lambda whole: whole["settings"]["truck"], "settings.truck.colour"),
        ("project.json", lambda whole: whole["route"]["steps"][0], "route.steps.0.colour"),
        ("network.json", lambda whole: whole, "colour"),
        ("format.json", lambda whole: whole, "colour"),
    ],
)
def test_an_unknown_field_is_refused_by_name(request, version, part, within, named):
    path = request.getfixturevalue(version)
    with pytest.raises(InputError, match=f"a field '{named}' that this routeapp does not know"):
        load_project(edited(path, part, lambda whole: within(whole).update(colour="red")))


def test_an_unknown_part_is_refused_by_name(saved):
    with pytest.raises(InputError, match=r"a part 'bins\.json'"):
        load_project(rewritten(saved, "bins.json", "{}"))


@pytest.mark.parametrize(
    "value", [Settings, Truck, Fleet, StreetEdit, DirectionEdit, Step, Stop, Trip, Shift, Notice]
)
def test_the_schema_has_every_field_of_the_program_s_values(value):
    read_from = {
        field.validation_alias.choices[0] if field.validation_alias else name
        for name, field in getattr(schema, value.__name__).model_fields.items()
    }
    assert read_from == {field.name for field in fields(value)}


def test_the_schema_has_all_of_a_project_and_a_route():
    assert schema.Contents.model_fields.keys() ^ {f.name for f in fields(Project)} == {
        "network",
        "points",
        "surroundings",
        "traces",
        "route",
    }
    assert schema.Route.model_fields.keys() ^ {f.name for f in fields(Route)} == {
        "project",
        "violations",
    }
    assert get_args(schema.Notice.model_fields["kind"].annotation) == get_args(AdviceKind)


def test_a_stored_route_that_breaks_a_rule_is_kept_with_its_violations(route, saved):
    street = route.project.network.streets[route.steps[0].street]
    shut = {"factor": 1, "fixed_cost_m": None, "closed": True}
    edit = {"forward": shut, "backward": shut, "opened": False, "collect": None, "waste_kg": None}
    project, stored = load_project(
        edited(saved, "project.json", lambda whole: whole["edits"].update({street.id: edit}))
    )
    assert (stored.steps, stored.cost) == (route.steps, route.cost)
    closed = [each for each in stored.violations if each.kind == "closed-road"]
    assert [each.streets for each in closed] == [(street.index,)]
    assert any(closed[0].text in warning for warning in stored.warnings)
    save_project(project, stored, saved)
    assert load_project(saved)[1].violations == stored.violations
    assert street.index not in plan(project, previous=stored).driven


def test_version_1_keeps_its_depot_at_the_junction_and_collects_what_was_opened(old):
    def change(whole):
        whole["depot"]["lon"] += 0.0003  # 24 m along the street.
        for edit in whole["edits"].values():
            edit["collect"] = None

    def make_private(whole):
        whole["tags"].append({"highway": "residential", "access": "private"})
        whole["streets"][opened][4] = True

    before, stored = load_project(old)
    opened = before.network.index_of[next(iter(before.edits))]
    with zipfile.ZipFile(old) as archive:
        links = np.load(io.BytesIO(archive.read("links.npy")))
    links[before.network.streets.links.of(opened), 1] = links[:, 1].max() + 1
    np.save(packed := io.BytesIO(), links)
    rewritten(old, "links.npy", packed.getvalue())
    project, _ = load_project(
        edited(edited(old, "project.json", change), "network.json", make_private)
    )
    route = plan(project)
    assert project.network.streets.coincide(route.depot, stored.depot)
    assert opened in route.covered
    moved = plan(replace(project, depot=replace(project.depot, lon=project.depot.lon + 1e-5)))
    assert not project.network.streets.coincide(moved.depot, stored.depot)


@pytest.mark.parametrize(
    ("name", "streets", "edits", "trucks", "length_m"),
    [("v1-one-truck", 592, 5, 0, 46_147), ("v1-fleet", 770, 0, 3, 57_475)],
)
def test_released_projects_open_as_they_were_and_survive_saving(
    data, tmp_path, name, streets, edits, trucks, length_m
):
    path = data / "released" / f"{name}.routeapp"
    with zipfile.ZipFile(path) as archive:
        was = json.loads(archive.read("project.json"))["route"]
    save_project(*load_project(path), tmp_path / "again.routeapp")
    for project, route in map(load_project, (path, tmp_path / "again.routeapp")):
        assert (len(project.network.streets), len(project.edits)) == (streets, edits)
        assert (len(route.shifts), round(route.length_m)) == (trucks, length_m)
        assert route.track.nodes[0] == route.track.nodes[-1] == was["depot"]
        for figure in ("cost", "lower_bound", "optimal", "duration_s", "fuel_l"):
            assert getattr(route, figure) == was[figure]
        assert (len(route.stops), route.covered) == (len(was["stops"]), set(was["covered"]))
        assert not {"depot", "tip", "pinned-stop", "jump"} & {v.kind for v in route.violations}


def test_the_whole_calendar_comes_back(tmp_path):
    columns = {"week": ["C"], "hours": ["17:00-18:00"], "waste_kg": [150]}
    fleet = {"work_days": "Su-Th", "shift_starts": ("06:00", "14:00"), "per_week": 2}
    project = with_bins(1, columns, capacity_kg=100, **fleet)
    round_key = {"day": 7, "week": "C", "shift": 2, "four_weekly": True}
    route = priced(project, *(lap(project, {0: [0]}, truck=n, **round_key) for n in (1, 2)))
    assert (route.violations, route.shifts[0].delay_s, route.lifts[0].share) == ((), 10_800, 0.5)
    save_project(project, route, tmp_path / "calendar.routeapp")
    again, stored = load_project(tmp_path / "calendar.routeapp")
    assert replace(again, network=project.network) == project
    assert replace(stored, project=project) == route
