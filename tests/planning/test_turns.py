import pytest

from routeapp.project.project import StreetEdit
from tests.maps import Sketch, grid
from tests.planning.helpers import drive, reasons
from tests.words.messages import notice_arguments


def crossing():
    """Four dead ends round o."""
    sketch = Sketch(o=(0, 0), s=(0, -100), w=(-100, 0), n=(0, 200), e=(300, 0))
    return sketch.way("s o").way("o w").way("o n").way("o e")


def to_the_west(sketch, **settings):
    return drive(sketch, "s", collect="none", pinned="w", **settings)[1]


DIRECT, ROUND_ABOUT = "s o w o s", "s o n o w o s"


@pytest.mark.parametrize(
    ("kind", "to", "tags", "expected"),
    [
        ("no_left_turn", "o w", {}, ROUND_ABOUT),
        ("no_entry", "o w", {}, ROUND_ABOUT),
        ("only_straight_on", "o n", {}, ROUND_ABOUT),
        ("only_right_turn", "o e", {}, "s o e o w o s"),
        (None, "o w", {"restriction:hgv": "no_left_turn"}, ROUND_ABOUT),
        ("no_left_turn", "o w", {"type": "restriction:hgv"}, ROUND_ABOUT),
        (None, "o w", {"restriction:conditional": "no_left_turn @ (07:00-09:00)"}, ROUND_ABOUT),
        ("no_left_turn", "o w", {"except": "psv;bicycle"}, ROUND_ABOUT),
        ("no_left_turn", "o w", {"except": "psv; hgv"}, DIRECT),
        (None, "o w", {"restriction:bus": "no_left_turn"}, DIRECT),
        ("no_left_turn_on_red", "o w", {}, DIRECT),
    ],
)
def test_restrictions_through_a_node(kind, to, tags, expected):
    sketch = crossing().restrict(kind, "s o", "o", to, tags)
    assert to_the_west(sketch) == expected
    assert sketch.network().malformed_restrictions == 0
    assert to_the_west(sketch, turns="free") == DIRECT


@pytest.mark.parametrize(
    "relation",
    [
        ("no_left_turn", "s o", None, "o w"),
        ("no_left_turn", "s o", "o", None),
        ("no_left_turn", "s o", "n", "o w"),
        ("only_straight_on", "s o", "o", "not in the file"),
        ("no_parking", "s o", "o", "o w"),
        (None, "s o", "o", "o w"),
    ],
)
def test_a_malformed_restriction_is_counted_and_skipped(relation):
    route, walk = drive(crossing().restrict(*relation), "s", collect="none", pinned="w")
    assert walk == DIRECT
    assert list(notice_arguments(route, "turn-restrictions-skipped").values()) == [1]


def test_a_way_that_is_not_split_at_the_via_node_bans_only_the_turn_named():
    sketch = crossing()
    del sketch.ways["s o"], sketch.ways["o n"]
    assert (
        to_the_west(sketch.way("s o n").restrict("no_left_turn", "s o n", "o", "o w"))
        == ROUND_ABOUT
    )


def test_an_only_restriction_into_a_driveway_leaves_the_truck_no_way_on():
    sketch = crossing().way("o n", highway="service", service="driveway")
    sketch.restrict("only_straight_on", "o w", "o", "o n")
    route, walk = drive(sketch, "s", collect="kerbside")
    assert (walk, list(reasons(sketch, route))) == ("s o e o s", ["o w"])


def staggered():
    sketch = Sketch(
        s=(0, -100), a=(0, 0), m=(25, 0), b=(50, 0), t=(50, -100), w=(-70, 0), e=(150, 0)
    )
    return sketch.way("s a").way("a m").way("b m").way("b t").way("w a").way("b e")


def test_a_ban_through_ways_binds_only_those_who_came_by_its_first_way():
    sketch = staggered().restrict("no_u_turn", "s a", ["b m", "a m"], "b t")
    assert drive(sketch, "s", collect="none", pinned="t")[1] == "s a w a m b t b m a s"
    assert drive(sketch, "w", collect="none", pinned="t")[1] == "w a m b t b m a w"


def test_an_only_restriction_through_ways_is_followed_to_its_end():
    sketch = staggered().restrict("only_straight_on", "s a", ["a m", "b m"], "b e")
    assert drive(sketch, "s", collect="none", pinned="w")[1] == "s a m b e b m a w a s"


@pytest.mark.parametrize("method", ["best", "paper"])
def test_the_depot_is_no_excuse_for_a_banned_turn(method):
    sketch = crossing().restrict("no_right_turn", "o w", "o", "s o")
    sketch.restrict("no_left_turn", "s o", "o", "o w")
    walk = drive(sketch, "o", collect="none", pinned="w s", method=method)[1]
    assert "w o s" not in walk
    assert "s o w" not in walk
    assert {"w", "s"} < set(walk.split())


def test_a_grid_is_circled_where_that_is_cheaper_than_turning_round():
    assert drive(grid(3, 3), "b1", turns="free")[0].u_turns > 0
    assert drive(grid(3, 3), "b1")[0].u_turns == 0


def test_a_u_turn_is_free_at_a_dead_end_that_must_be_served_and_priced_elsewhere():
    route, _ = drive(crossing(), "s", collect="none", pinned="w", forbid_u_turns=True)
    assert (route.u_turns, route.dead_end_turns) == (1, 1)
    assert route.cost == pytest.approx(400, abs=0.1)
    route, walk = drive(crossing(), "s", u_turn_penalty_m=50)
    assert (walk, route.dead_end_turns, route.cost) == ("s o s", 0, pytest.approx(250, abs=0.1))
    assert drive(crossing(), "s", u_turn_penalty_m=0, forbid_u_turns=True)[1] == DIRECT


@pytest.mark.parametrize(("side", "walk"), [("right", "a b e d a"), ("left", "a d e b a")])
def test_turning_across_traffic_depends_on_the_driving_side(side, walk):
    sketch = Sketch(a=(0, 0), b=(0, 100), e=(100, 100), d=(100, 0))
    for corner, (x, y) in list(sketch.points.items()):
        sketch.points[f"{corner}2"] = 5 * x - 200, 5 * y - 200
        sketch.ids[f"{corner}2"] = len(sketch.ids) + 1
        sketch.way(f"{corner} {corner}2")
    sketch.way("a b e d a")
    assert drive(sketch, "a", cross_traffic_penalty_m=40, driving_side=side)[1] == walk


def test_the_nose_of_a_dual_carriageway_is_no_free_u_turn():
    sketch = Sketch(a=(0, 0), p=(100, 6), q=(100, -6), b=(200, 0), c=(260, 0), z=(-50, 0))
    sketch.way("z a").way("a q b", oneway="yes").way("b p a", oneway="yes").way("b c")
    route, walk = drive(sketch, "z")  # The stub beyond is no cheaper a place to turn.
    assert (walk, route.cost) == ("z a q b p a z", pytest.approx(route.length_m + 300, abs=0.1))
    sketch.node("c", highway="turning_circle")
    assert drive(sketch, "z")[1] == "z a q b c b p a z"
    assert drive(sketch, "z", u_turn_penalty_m=0)[1] == "z a q b p a z"


def test_a_street_that_bans_cut_off_is_listed_and_the_rest_is_planned():
    sketch = crossing()
    for way in ("s o", "o n", "o e"):
        sketch.restrict("no_entry", way, "o", "o w")
    route, _ = drive(sketch, "s", collect="kerbside")
    assert list(reasons(sketch, route)) == ["o w"]
    assert "turn rules" in reasons(sketch, route)["o w"]
    assert len(route.covered) == 3
    assert not drive(sketch, "s", collect="kerbside", edits={"o w": StreetEdit(collect="corner")})[
        0
    ].unreachable
