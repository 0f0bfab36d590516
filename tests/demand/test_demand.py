"""What is collected, and where a truck may stop for it."""

from dataclasses import replace

import pytest
import shapely

from routeapp.demand.project_demand import project_demand
from routeapp.errors import InputError
from routeapp.planning.planner import plan
from routeapp.project.project import StreetEdit
from routeapp.project.settings.general import Settings
from routeapp.route.check import RouteChecker
from tests.maps import Sketch, grid
from tests.planning.helpers import drive, points_at, project_of


def road(tags):
    """Draw a village street, and then a kilometre of another road."""
    sketch = Sketch(a=(0, 0), b=(100, 0), c=(1100, 0), x=(100, 50))
    return sketch.way("a b").way("b x").way("b c", tags)


def waste_kg(project):
    return project_demand(project).streets.load_kg.sum()


@pytest.mark.parametrize(
    "tags",
    [
        {"bridge": "yes"},
        {"bridge": "viaduct", "highway": "secondary"},
        {"junction": "roundabout"},
        {"highway": "trunk"},
        {"highway": "secondary", "expressway": "yes"},
        {"highway": "primary", "foot": "no"},
    ],
)
def test_a_road_with_no_homes_has_no_waste_unless_it_is_given_a_rule(tags):
    assert waste_kg(project_of(road(tags), "a")) == pytest.approx(60, abs=0.1)
    edits = {"b c": StreetEdit(collect="kerbside")}
    assert waste_kg(project_of(road(tags), "a", edits)) == pytest.approx(460, abs=0.1)


def test_a_street_has_either_points_or_waste_by_the_kilometre():
    sketch = road({})
    project = project_of(sketch, "a", collect="kerbside", guess_empty_streets=True)
    demand = project_demand(replace(project, points=points_at((600, 8))))
    village, spur, with_the_bin = (sketch.street(project.network, s) for s in ("a b", "b x", "b c"))
    assert set(demand.streets.street) == {village, spur}
    assert demand.points.street.tolist() == [with_the_bin]
    assert demand.streets_with_waste.tolist() == sorted([village, spur, with_the_bin])
    assert demand.street_rules() == ("kerbside",) * 3
    assert len(demand.schedules.of_point) == 1


def test_a_bridge_in_a_street_is_driven_without_collecting():
    sketch = Sketch(a=(0, 0), b=(100, 0), c=(400, 0), d=(500, 0))
    route, _ = drive(sketch.way("a b").way("b c", bridge="yes").way("c d"), "a", collect="kerbside")
    assert [round(step.load_kg) for step in route.steps[:3]] == [40, 0, 40]
    assert [step.kerbside for step in route.steps[:3]] == [True, False, True]


def test_collection_is_switched_by_road_class_and_the_planner_is_told():
    sketch = road({"highway": "trunk"})
    route, _ = drive(sketch, "a")
    (notice,) = (notice for notice in route.notices if notice.kind == "no-waste")
    facts = notice.message.arguments
    assert (notice.code, facts["road_class"]) == ("road-class-switched-off", "trunk")
    assert facts["length"].value == pytest.approx(1000, abs=1)
    assert waste_kg(project_of(sketch, "a", skipped_classes=())) == pytest.approx(460, abs=0.1)
    only_trunk = project_of(sketch, "a", skipped_classes=["residential"])
    assert waste_kg(only_trunk) == pytest.approx(400, abs=0.1)
    with pytest.raises(InputError, match="'footway'; use one of trunk"):
        Settings(skipped_classes=("footway",))


@pytest.mark.parametrize("turns", ["legal", "free"])
@pytest.mark.parametrize(
    "tags", [{"junction": "roundabout"}, {"highway": "trunk", "oneway": "yes"}]
)
def test_no_stop_is_made_on_a_roundabout_or_an_expressway(tags, turns):
    sketch = Sketch(a=(-100, 0), w=(0, 0), e=(40, 0), s=(20, -20), z=(140, 0))
    sketch.way("a w").way("e z")
    route, _ = drive(sketch.way("w s e w", tags), "a", turns=turns)
    stops = sketch.spell_positions(route.project.network, [stop.position for stop in route.stops])
    assert (stops, route.unreachable) == ("a z", {})
    careless, _ = drive(sketch.way("w s e w", oneway="yes"), "a", turns=turns)
    assert "stop" in {broken.kind for broken in RouteChecker(route.project).violations(careless)}


@pytest.mark.parametrize(
    ("tags", "passes"),
    [
        ({"lanes": 4}, 2),
        ({"maxspeed": 70}, 2),
        ({"width": 14}, 2),
        ({"lanes": 2, "maxspeed": 50}, 1),
    ],
)
def test_a_wide_or_fast_road_is_collected_one_side_at_a_time(tags, passes):
    sketch = road(tags)
    street = sketch.street(sketch.network(), "b c")

    def collecting(**options):
        route, _ = drive(sketch, "a", collect="kerbside", **options)
        return [step.load_kg for step in route.steps if step.kerbside and step.street == street]

    assert collecting() == pytest.approx([400 / passes] * passes, abs=0.1)
    assert len(collecting(edits={"b c": StreetEdit(collect="kerbside")})) == 1


def test_a_long_walk_is_told():
    def told(**options):
        return [
            notice
            for notice in drive(road({}), "a", **options)[0].notices
            if notice.kind == "long-walk"
        ]

    assert told()[0].message.arguments["longest"].value == pytest.approx(1000, abs=1)
    assert told(max_walk_m=1500)[0].code == "long-walk-with-limit"
    assert told(max_walk_m=300) == []


def outline(*corners):
    sketch = Sketch(**{f"p{n}": corner for n, corner in enumerate(corners)})
    return shapely.Polygon([(at.lon, at.lat) for at in map(sketch.at, sketch.points)])


def test_streets_along_a_hand_drawn_boundary_are_all_collected_and_reported():
    district = outline((98, 102), (303, 97), (298, 303), (102, 299))
    route = plan(replace(project_of(grid(5, 5), "c3", collect="kerbside"), district=district))
    (notice,) = (notice for notice in route.notices if notice.kind == "boundary")
    assert (len(route.covered), len(notice.streets)) == (12, 8)


@pytest.mark.parametrize("inside_m", [300, 700])
@pytest.mark.parametrize("collect", ["kerbside", "corner"])
def test_of_a_street_across_the_boundary_the_inside_is_collected(inside_m, collect):
    sketch, east = road({}), 100 + inside_m
    district = outline((-50, -100), (east, -100), (east, 100), (-50, 100))
    route = plan(replace(project_of(sketch, "a", collect=collect), district=district))
    picked_kg = sum(part.load_kg for part in (*route.steps, *route.stops))
    assert picked_kg == pytest.approx(0.4 * (150 + inside_m), abs=0.5)
    assert route.longest_walk_m == pytest.approx(inside_m * (collect == "corner"), abs=1.5)
    crossing = (sketch.street(route.project.network, "b c"),)
    assert [notice.streets for notice in route.notices if notice.kind == "boundary"] == [crossing]
