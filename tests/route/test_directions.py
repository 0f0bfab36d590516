from dataclasses import replace

import pytest

from routeapp.route.directions.turns import directions
from routeapp.route.reports import summary
from tests.maps import Sketch
from tests.planning.helpers import drive


def test_a_figure_of_eight_can_be_read_off_the_directions():
    sketch = Sketch(
        o=(0, 0), a=(100, 0), b=(100, 100), c=(0, 100), d=(0, -90), e=(-90, 0), z=(200, 0)
    )
    sketch.way("o a b c o", oneway="yes", name="North Loop").way("a z", name="Yard Lane")
    sketch.way("o d e o", oneway="yes", name="South Loop")
    route, _ = drive(sketch, "z", collect="kerbside")
    listed = directions(route)
    assert [(each.text, each.kerbside) for each in listed] == [
        ("Leave the depot heading west on Yard Lane", True),
        ("Turn right on to North Loop", True),
        ("Continue on to South Loop", True),
        ("Continue on to North Loop", True),
        ("Continue on to Yard Lane", False),
        ("Arrive at the depot", False),
    ]
    assert sum(each.length_m for each in listed) == pytest.approx(route.length_m)


def test_roundabout_exits_are_counted_and_every_stop_is_listed_once():
    ring = {"s": (0, -20), "e": (20, 0), "n": (0, 20), "w": (-20, 0)}
    sketch = Sketch(**ring, **{f"{name}2": (9 * x, 9 * y) for name, (x, y) in ring.items()})
    sketch.way("s e n w s", junction="roundabout")
    for name in ring:
        sketch.way(f"{name} {name}2", name=f"{name.upper()} Road")
    route, _ = drive(sketch, "s2", collect="none", pinned="w2")
    listed = directions(route)
    assert [each.text for each in listed[1:4]] == [
        "At the roundabout take exit 3 on to W Road",
        "Turn round at the dead end and go back along W Road",
        "At the roundabout take exit 1 on to S Road",
    ]
    assert [stop for each in listed for stop in each.stops] == list(range(len(route.stops)))


def test_the_guarantee_is_rounded_up():
    route, _ = drive(Sketch(a=(0, 0), b=(500, 0)).way("a b"), "a", collect="kerbside")
    loose = replace(route, optimal=False, cost=1012.1, lower_bound=1000)
    assert summary.guarantee(loose) == "at most 1.3% above the best possible"
