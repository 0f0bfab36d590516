"""Each kind of turning round is priced, counted and worded as what it is."""

from dataclasses import replace

import pytest

from routeapp.formats.writing.route_json import route_figures
from routeapp.planning.planner import plan
from routeapp.project.map_edits.mends import TurningMark
from routeapp.project.project import StreetEdit
from routeapp.project.settings.truck import Truck
from routeapp.route.check import RouteChecker
from routeapp.route.directions.turns import directions
from routeapp.streets.load import load_map
from routeapp.streets.map_edge import map_edge_nodes
from tests.maps import Sketch, grid
from tests.planning.helpers import drive, project_of, reasons
from tests.words.messages import codes_in

KERB, NONE = StreetEdit(collect="kerbside"), StreetEdit(collect="none")


def kinds(route):
    return [kind for kind, _ in route.turn_rounds]


def said(route):
    return [direction.text for direction in directions(route)]


def objections(route, project):
    return [violation.code for violation in RouteChecker(project).violations(route)]


def lane(length_m=200, **tags):
    """Draw a one-way ring from a, and a lane north from it at b."""
    points = {"m": (100, length_m / 2), "z": (100, length_m)}
    sketch = Sketch(a=(0, 0), b=(100, 0), c=(200, 0), d=(100, -100), **points)
    return sketch.way("a b c d a", oneway="yes").way("b m z", name="Lane", **tags)


@pytest.mark.parametrize("kind", ["turning_circle", "turning_loop", "mini_roundabout"])
def test_a_turning_place_is_free_also_in_mid_street_and_when_u_turns_are_forbidden(kind):
    sketch = lane(2000).node("m", highway=kind)
    sketch.points["p"], sketch.ids["p"] = (100, 50), 99
    route, walk = drive(sketch, "a", collect="none", pinned="p", forbid_u_turns=True)
    assert (walk, kinds(route)) == ("a b · m · b c d a", ["turning-place"])
    assert route.cost == pytest.approx(route.length_m, abs=0.1)
    at = sketch.at("m")
    assert route_figures(route)["turn_rounds"] == [
        {"kind": "turning-place", "lat": at.lat, "lon": at.lon}
    ]


def test_a_dead_end_that_must_be_served_is_no_penalty():
    route, _ = drive(lane(), "a", collect="kerbside", forbid_u_turns=True)
    assert (kinds(route), route.optimal) == (["dead-end"], True)
    assert route.cost == pytest.approx(route.length_m, abs=0.1)


def banned_left(**spur):
    """Draw a banned left turn at b. The way round is a spur at c, or a block beyond d."""
    points = {"a": (0, 0), "b": (100, 0), "c": (150, 0), "d": (250, 0), "n": (100, 100)}
    sketch = Sketch(**points, s=(150, -15), e=(330, 0), f=(330, -60))
    sketch.way("a b").way("b c d").way("d e f d").way("b n").way("c s", **spur)
    return sketch.restrict("no_left_turn", "a b", "b", "b n")


@pytest.mark.parametrize("spur", [{}, {"width": 2.8}])
def test_no_stub_is_entered_merely_to_turn(spur):
    sketch = banned_left(**spur)
    options = {"collect": "none", "pinned": "n", "u_turn_penalty_m": 600}
    assert "s" not in drive(sketch, "a", **options)[1].split()
    options |= {"u_turn_penalty_m": 0, "forbid_u_turns": True}
    assert "s" not in drive(sketch, "a", **options)[1].split()


def test_the_check_refuses_a_dead_end_that_need_not_be_entered():
    sketch = banned_left()
    route, walk = drive(sketch, "a", collect="none", pinned="n s", forbid_u_turns=True)
    assert "c s c" in walk
    stricter = replace(route.project, pinned_stops=(sketch.at("n"),))
    assert "turns-in-needless-dead-end" in objections(route, stricter)


def test_a_dead_end_is_turned_in_where_nothing_else_would_do_for_a_corner():
    sketch = lane(400).way("m c2").way("a b c d a")
    sketch.points["c2"], sketch.ids["c2"] = (140, 200), 99
    route, walk = drive(sketch, "a", forbid_u_turns=True)
    assert ("b m c2 m b" in walk, route.unreachable) == (True, {})


@pytest.mark.parametrize("narrow", [{"width": 2.8}, {"lanes": 1}, {"narrow": "yes"}])
@pytest.mark.parametrize("collect", ["kerbside", "both-sides"])
def test_a_long_narrow_dead_end_is_served_from_its_mouth(narrow, collect):
    sketch = lane(**narrow)
    route, walk = drive(sketch, "a", collect=collect)
    (stop,) = route.stops
    assert (walk, route.unreachable) == ("a b c d a", {})
    assert (stop.longest_walk_m, stop.load_kg) == pytest.approx((200, 80), abs=0.1)
    (notice,) = (notice for notice in route.notices if notice.kind == "narrow")
    assert notice.streets == stop.streets == (sketch.street(route.project.network, "b m z"),)


def test_a_short_one_is_reversed_and_a_short_truck_turns():
    route, walk = drive(lane(18, width=2.8), "a", collect="kerbside")
    assert ("b m z m b" in walk, kinds(route)) == (True, ["reversing"])
    assert "Too narrow to turn: reverse back along Lane" in said(route)
    stricter = replace(route.project, settings=replace(route.project.settings, max_reverse_m=17))
    assert "turns-in-narrow-dead-end" in objections(route, stricter)
    assert kinds(drive(lane(width=2.8), "a", collect="kerbside", max_reverse_m=201)[0]) == [
        "reversing"
    ]
    van = Truck(length_m=5.5)
    assert kinds(drive(lane(width=2.8), "a", collect="kerbside", truck=van)[0]) == ["dead-end"]


def test_a_narrow_lane_is_driven_as_far_as_its_turning_circle():
    route, walk = drive(lane(width=3).node("m", highway="turning_circle"), "a", collect="kerbside")
    assert "b m b" in walk
    assert [(s.longest_walk_m, s.load_kg) for s in route.stops] == [
        pytest.approx((100, 40), abs=0.1)
    ]


def test_the_walking_limit_holds_at_a_mouth():
    sketch = lane(width=3)
    route, _ = drive(sketch, "a", max_walk_m=90)
    assert "undrivable-narrow-dead-end" in codes_in(reasons(sketch, route)["b m z"])


@pytest.mark.parametrize(
    ("tags", "feature", "can_turn", "expected"),
    [
        ({"width": 3}, {}, True, ["turning-place"]),
        ({}, {}, False, []),
        ({}, {"highway": "turning_circle"}, False, []),
    ],
)
def test_the_planner_s_mark_overrules_the_map(tags, feature, can_turn, expected):
    sketch = lane(**tags).node("z", feature)
    project = project_of(sketch, "a", collect="kerbside")
    beside = replace(sketch.at("z"), lon=sketch.at("z").lon + 5e-5)
    marked = replace(project, turning_marks=(TurningMark(beside, can_turn),))
    route = plan(marked)
    assert (kinds(route), route.unreachable) == (expected, {})
    assert objections(plan(project), marked) if not can_turn else objections(route, project)


def dual(gap_m=12):
    """Draw two carriageways from b to c, with a gap at each end and a block beyond the far one."""
    points = {"a": (-60, 0), "b": (0, 0), "c": (300, 0), "d": (300, gap_m), "e": (0, gap_m)}
    sketch = Sketch(**points, s=(300, -200), t=(500, -200), u=(500, 200), v=(300, 200))
    sketch.way("b c", oneway="yes", name="Avenue").way("d e", oneway="yes", name="Avenue")
    return sketch.way("s c d v").way("v u t s").way("e b a")


ONLY_THE_AVENUE = {"collect": "none", "edits": {"b c": KERB, "d e": KERB}}


def test_a_gap_in_a_median_is_one_u_turn():
    route, walk = drive(dual(), "a", **ONLY_THE_AVENUE)
    assert (walk, kinds(route), route.u_turns) == ("a b c d e b a", ["median"], 1)
    assert (route.cost, route.optimal) == (pytest.approx(route.length_m + 300, abs=0.1), True)
    assert said(route)[2] == "Make a U-turn round the median on to Avenue"
    assert said(route)[3] == "Continue on Avenue"  # Collecting begins again.
    forbidden = replace(route.project.settings, forbid_u_turns=True)
    assert "turns-round-median" in objections(route, replace(route.project, settings=forbidden))


@pytest.mark.parametrize("options", [{"forbid_u_turns": True}, {"u_turn_penalty_m": 2000}])
def test_it_is_avoided_by_going_round_the_block(options):
    route, walk = drive(dual(), "a", **ONLY_THE_AVENUE, **options)
    assert ("c s t u v d" in walk, kinds(route)) == (True, [])


def test_carriageways_far_apart_leave_room_for_two_turns():
    route, walk = drive(dual(40), "a", forbid_u_turns=True, **ONLY_THE_AVENUE)
    assert ("c d" in walk, kinds(route)) == (True, [])


def nose(**beyond):
    points = {"a": (0, 0), "q": (100, -6), "b": (200, 0), "p": (100, 6), "c": (360, 0)}
    sketch = Sketch(**points, z=(-50, 0), r=(380, 20), s=(380, -20))
    sketch.way("a q b", oneway="yes").way("b p a", oneway="yes").way("z a")
    return sketch.way("b c", **beyond).way("c s r c", junction="roundabout")


def test_the_nose_of_a_dual_carriageway_is_a_u_turn():
    options = {"collect": "none", "edits": {"a q b": KERB}}
    route, walk = drive(nose(), "z", **options)
    assert (walk, kinds(route)) == ("z a q b p a z", ["median"])
    assert "b c s r c b" in drive(nose(), "z", forbid_u_turns=True, **options)[1]


def test_a_mountain_hairpin_stays_drivable():
    options = {"collect": "none", "edits": {"a q b": KERB}, "forbid_u_turns": True}
    route, walk = drive(nose(highway="unclassified"), "z", u_turn_penalty_m=0, **options)
    assert (walk, kinds(route)) == ("z a q b p a z", [])
    two_way = Sketch(a=(0, 0), b=(200, 5), c=(0, 20), x=(230, 5)).way("a b c").way("b x")
    route, walk = drive(two_way, "a", collect="none", pinned="c", forbid_u_turns=True)
    assert (walk, kinds(route)) == ("a b c b a", ["dead-end"])


def leaving(**tags):
    sketch = lane(**tags)
    sketch.ways["b m z gone"] = sketch.ways.pop("b m z")
    return sketch


def test_a_side_street_that_leaves_the_map_is_turned_in_only_to_collect_it():
    route, _ = drive(leaving(), "a", collect="kerbside")
    assert kinds(route) == ["map-edge"]
    assert "map-edge" in [notice.kind for notice in route.notices]
    assert any(text.startswith("The map ends here") for text in said(route))
    route, walk = drive(leaving(), "a", collect="kerbside", forbid_u_turns=True)
    assert walk == "a b c d a"
    assert "undrivable-at-map-edge" in codes_in(reasons(leaving(), route)["b m z"])


def test_no_truck_is_sent_along_a_main_road_to_the_edge():
    sketch = leaving(highway="primary")
    route, walk = drive(sketch, "a", collect="kerbside")
    assert (walk, list(reasons(sketch, route))) == ("a b c d a", ["b m z"])
    driven, _ = drive(lane(highway="primary"), "a", collect="kerbside")
    assert "turns-at-map-edge" in objections(driven, route.project)


def test_the_edge_is_known_from_a_file_s_bounds_or_from_the_rim_of_a_town(tmp_path):
    sketch, path = lane(), tmp_path / "a.osm"
    bounds = f'<bounds minlat="44" minlon="8" maxlat="{sketch.at("m").lat}" maxlon="10"/>'
    path.write_text(sketch.xml().replace("<node", f"{bounds}<node", 1))
    network = load_map(path)
    assert sketch.spell(network, map_edge_nodes(network)) == "z"

    loose = {"out": (-300, 500), "cul": (1400, 500), "end": (500, 1400), "inner": (550, 550)}
    town = Sketch(**grid(12, 12).points, **loose)
    town.ways = grid(12, 12).ways
    town.way("a6 out", highway="primary").way("l6 cul").way("f6 inner", highway="primary")
    town.way("f12 end", highway="primary").node("end", noexit="yes")
    network = town.network()
    assert town.spell(network, map_edge_nodes(network)) == "out"


def roundabout():
    ring = {"s": (0, -20), "e": (20, 0), "n": (0, 20), "w": (-20, 0)}
    sketch = Sketch(**ring, **{f"{name}2": (9 * x, 9 * y) for name, (x, y) in ring.items()})
    return sketch.way("s e n w s", junction="roundabout").way("s s2").way("w w2", name="West")


@pytest.mark.parametrize(
    ("east", "number"),
    [
        ({"highway": "service"}, 2),
        ({"hgv": "no"}, 2),
        ({"oneway": "-1"}, 1),
        ({"highway": "service", "service": "driveway"}, 1),
    ],
)
def test_every_way_off_a_roundabout_that_a_driver_sees_is_counted(east, number):
    route, _ = drive(roundabout().way("e e2", east), "s2", collect="none", pinned="w2")
    assert said(route)[1] == f"At the roundabout take exit {number} on to West"


def test_a_mini_roundabout_is_named():
    sketch = Sketch(a=(0, 0), o=(100, 0), b=(200, 0), n=(100, 100)).node(
        "o", highway="mini_roundabout"
    )
    sketch.way("a o b", name="High Street").way("o n", name="Church Lane")
    lines = said(drive(sketch, "a", collect="none", pinned="b")[0])
    assert lines[1] == "At the mini-roundabout continue on High Street"
    assert "At the mini-roundabout turn left on to Church Lane" in said(
        drive(sketch, "a", collect="none", pinned="n")[0]
    )
    assert "Go round the mini-roundabout and back along High Street" in said(drive(sketch, "a")[0])
