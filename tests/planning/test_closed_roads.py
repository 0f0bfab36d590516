"""A short cut that the truck must not use, and a long way round it."""

import json

import pytest

from routeapp.cli import main
from routeapp.project.project import StreetEdit
from routeapp.project.settings.truck import Truck
from tests.maps import Sketch
from tests.planning.helpers import drive

CLOSED_WAYS = [
    "maxlength=8",
    "maxaxleload=8",
    "maxgcweight=12",
    "maxheight=below_default",
    "motorcar=no",
    "goods=no",
    "access=hov",
    "hov=designated",
    "smoothness=impassable",
    "impassable=yes",
    "ford=yes",
]
CLOSED_NODES = [
    "barrier=ditch",
    "barrier=height_restrictor",
    "ford=yes",
    "access=no",
    "motorcar=no",
    "maxlength=8",
    "maxweight:hgv=12",
]


def town(on_way="", on_node=""):
    """From the yard to two closes: straight through `cut`, or round by `p` and `q`."""
    sketch = Sketch(
        yard=(0, 0),
        a=(100, 0),
        cut=(200, 0),
        b=(300, 0),
        p=(100, 200),
        q=(300, 200),
        far=(400, 0),
        north=(400, 100),
        south=(400, -100),
    )
    for names in ("yard a", "a p q b", "b far", "far north", "far south"):
        sketch.way(names)
    sketch.way("a cut b", dict(tag.split("=") for tag in on_way.split()))
    return sketch.node("cut", dict(tag.split("=") for tag in on_node.split()))


def takes_the_short_cut(sketch, **options):
    route, passed = drive(sketch, "yard", **options)
    assert "far" in passed
    assert not route.unreachable
    return "cut" in passed


@pytest.mark.parametrize("tag", CLOSED_WAYS)
def test_a_closed_way_sends_the_truck_round(tag):
    assert not takes_the_short_cut(town(on_way=tag))


@pytest.mark.parametrize("tag", CLOSED_NODES)
def test_a_closed_node_sends_the_truck_round(tag):
    assert not takes_the_short_cut(town(on_node=tag))


@pytest.mark.parametrize(
    "sketch", [town(on_way="maxheight=below_default"), town(on_node="barrier=height_restrictor")]
)
def test_the_planner_may_open_it(sketch):
    assert takes_the_short_cut(sketch, edits={"a cut b": StreetEdit(opened=True)})


@pytest.mark.parametrize(
    ("tags", "truck"),
    [
        ("motorcar=no hgv=yes", Truck()),
        ("maxlength=8", Truck(length_m=8)),
        ("maxaxleload=8", Truck(axle_load_t=8)),
        ("maxaxleload=8", Truck(weight_t=7.5)),
    ],
)
def test_a_truck_that_is_allowed_drives_through(tags, truck):
    assert takes_the_short_cut(town(on_way=tags), truck=truck)


def test_the_command_line_sets_length_and_axle_load(tmp_path, capsys):
    sketch = town(on_way="maxlength=8 maxaxleload=8")
    path, yard = sketch.write(tmp_path / "town.osm"), sketch.at("yard")

    def length_m(*options):
        assert main(["plan", str(path), f"--depot={yard.lat},{yard.lon}", "--json", *options]) == 0
        return json.loads(capsys.readouterr().out)["length_m"]

    direct_m = length_m("--length", "8", "--axle-load", "8")
    detour_m = sketch.length_m("a p q b") - sketch.length_m("a cut b")
    for one_limit_met in (("--length", "8"), ("--axle-load", "8")):
        assert length_m(*one_limit_met) == pytest.approx(direct_m + 2 * detour_m, abs=1)
